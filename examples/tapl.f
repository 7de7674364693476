/* Pierce's arithmetic expressions, and then his lambdas. */

if false then 0 else 1;
iszero (pred (succ 0));

twice = lambda f:Nat->Nat. lambda n:Nat. f (f n);
twice (lambda n:Nat. succ n) 0;

letrec even : Nat -> Bool =
  lambda n:Nat. if iszero n then true else if iszero (pred n) then false else even (pred (pred n))
in even 7;
