// An interpreter with closures and environments, for PLAI's language of numbers and functions.
data term = Num num | Add term term | IfZero term term term | Var str | Fun str term | Call term term;
data value = Number num | Closure str term env and env = Empty | Bind str value env;

let rec find (name : str) (env : env) : value = case env {
    Empty => fail ("unbound name: " ^ name)
  | Bind key value outer => if key == name then value else find name outer
};

let number (value : value) : num = case value { Number n => n | Closure _ _ _ => error "not a number" };

let rec interpret (term : term) (env : env) : value = case term {
    Num n => Number n
  | Add left right => Number (number (interpret left env) + number (interpret right env))
  | IfZero subject zero other => interpret (ifz number (interpret subject env) then zero else other) env
  | Var name => find name env
  | Fun parameter body => Closure parameter body env
  | Call function argument => apply (interpret function env) (interpret argument env)
}
and apply (function : value) (argument : value) : value = case function {
    Closure parameter body saved => interpret body (Bind parameter argument saved)
  | Number _ => error "not a function"
};

let with (name : str) (bound : term) (body : term) : term = Call (Fun name body) bound;
let adder = Fun "x" (Fun "y" (Add (Var "x") (Var "y")));

// A function sees the `x` of the place where it was written, and not that of its caller.
test interpret (with "f" (Call adder (Num 3)) (with "x" (Num 5) (Call (Var "f") (Num 4)))) Empty == Number 7;
test interpret (IfZero (Num 0) (Num 1) (Var "unbound")) Empty == Number 1;

interpret (Call adder (Num 3)) Empty;

// The sum of 1 to 10, by a function that is given itself.
let again = Call (Call (Var "self") (Var "self")) (Add (Var "n") (Num (-1)));
let summer = Fun "self" (Fun "n" (IfZero (Var "n") (Num 0) (Add (Var "n") again)));
interpret (Call (Call summer summer) (Num 10)) Empty
