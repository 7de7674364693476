// Digits of pi by Machin's formula, pi = 16 arctan(1/5) - 4 arctan(1/239). Numbers have no size limit.
//   bigstep run examples/pi.e digits=10000

input digits : num = 60;

let rec power base n = ifz n then 1 else base * power base (n - 1);

// Fixed-point arithmetic, with ten digits to spare for rounding errors.
let spare = power 10 10;
let one = power 10 digits * spare;

// arctan(1/x) = 1/x - 1/(3 x^3) + 1/(5 x^5) - ...
let arctan x =
  let rec sum term k total = ifz term then total else sum (-term / (x * x)) (k + 2) (total + term / k) in
  sum (one / x) 1 0;

let pi = 16 * arctan 5 - 4 * arctan 239;

print "3." ^ show ((pi - 3 * one) / spare)
