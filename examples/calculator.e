// The tutorial's interpreter: sums, products and variables.
data expr = Num num | Var str | Add expr expr | Mul expr expr | Let str expr expr;

let rec eval env e = case e {
    Num n => n
  | Var x => case lookup x env { Some n => n | None => fail ("unbound: " ^ x) }
  | Add a b => eval env a + eval env b
  | Mul a b => eval env a * eval env b
  | Let x a b => eval ((x, eval env a) :: env) b
};

test eval [] (Add (Num 1) (Num 2)) == 3;
test eval [] (Let "x" (Num 1) (Let "x" (Num 2) (Var "x"))) == 2;
test eval [] (Var "y") == fail "unbound";

input n : num = 6;
eval [] (Let "x" (Add (Num n) (Num 1)) (Mul (Var "x") (Var "x")))
