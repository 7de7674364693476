// A type checker for the simply typed lambda calculus with booleans (TAPL, chapter 9): an arm for each rule.
data ty = Boolean | Arrow ty ty;
data term = Truth bool | If term term term | Var str | Abs str ty term | App term term;
data result 'a = Ok 'a | Wrong str;
type context = list (str * ty);

let and_then (result : result 'a) (next : 'a -> result 'b) : result 'b = case result {
    Ok value => next value
  | Wrong why => Wrong why
};

let rec type_of (context : context) (term : term) : result ty = case term {
    Truth _ => Ok Boolean
  | Var name => case lookup name context { Some found => Ok found | None => Wrong (name ^ " is not bound") }
  | Abs name from body => and_then (type_of ((name, from) :: context) body) (fun to => Ok (Arrow from to))
  | App function argument => and_then (type_of context function) (fun found => case found {
        Arrow from to => and_then (expect context argument from) (fun _ => Ok to)
      | Boolean => Wrong "a boolean is applied"
    })
  | If condition yes no =>
      and_then (expect context condition Boolean) (fun _ => and_then (type_of context yes) (expect context no))
}
and expect (context : context) (term : term) (wanted : ty) : result ty =
  and_then (type_of context term) (fun found => if found == wanted then Ok found else Wrong "the types differ");

let negation = Abs "b" Boolean (If (Var "b") (Truth false) (Truth true));

test type_of [] (App negation (Truth true)) == Ok Boolean;
test type_of [] (Var "x") == Wrong "x is not bound";

map (type_of []) [negation, App negation negation, Abs "f" Boolean (App (Var "f") (Var "f"))]
