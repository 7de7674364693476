// Unification with cells, as a type checker does it. An unknown is an empty cell, and to solve it is to fill it.

data shape = Num | Bool | Arrow shape shape | Unknown (ref (option shape));

let unknown () = Unknown (ref None);

let rec resolved shape = case shape {
    Unknown cell => case !cell { Some solution => resolved solution | None => shape }
  | _ => shape
};

let rec occurs cell shape = case resolved shape {
    Unknown other => same cell other
  | Arrow from to => occurs cell from or occurs cell to
  | _ => false
};

let rec text shape = case resolved shape {
    Num => "num"
  | Bool => "bool"
  | Arrow from to => "(" ^ text from ^ " -> " ^ text to ^ ")"
  | Unknown _ => "?"
};

let solve cell shape = if occurs cell shape then fail "a type would contain itself" else cell := Some shape;

let rec unify this that = case (resolved this, resolved that) {
    (Num, Num) => ()
  | (Bool, Bool) => ()
  | (Arrow a b, Arrow c d) => (unify a c; unify b d)
  | (Unknown cell, Unknown other) => if same cell other then () else cell := Some that
  | (Unknown cell, shape) => solve cell shape
  | (shape, Unknown cell) => solve cell shape
  | _ => fail (text this ^ " is not " ^ text that)
};

let unified this that = try (unify this that; text this) with why => why;

let a = unknown () in let b = unknown () in unified (Arrow a b) (Arrow Num (Arrow a Bool));
let a = unknown () in unified (Arrow a a) (Arrow Num Bool);
let a = unknown () in unified a (Arrow a Num)
