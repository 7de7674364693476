// By name, `1 + 2` is evaluated at each use: count the steps.
let x be 1 + 2 in x * x;

// By name, what is not used is not evaluated. Try it by value.
let unused be 1 / 0 in 42
