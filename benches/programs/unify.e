// First-order unification: a substitution in an association list, options, and `==` on terms.
input n : num = 65000;

data term = Var str | App str (list term);

let rec walk subst term = case term {
    Var name => case lookup name subst { Some bound => walk subst bound | None => term }
  | _ => term
};
let rec occurs subst name term = case walk subst term {
    Var other => name == other
  | App _ arguments => any (occurs subst name) arguments
};
let bind subst name term = if occurs subst name term then None else Some ((name, term) :: subst);
let rec unify subst a b =
  let a = walk subst a in
  let b = walk subst b in
  if a == b then Some subst
  else case (a, b) {
      (Var name, _) => bind subst name b
    | (_, Var name) => bind subst name a
    | (App f xs, App g ys) => if f == g then unify_all subst xs ys else None
  }
and unify_all subst xs ys = case (xs, ys) {
    ([], []) => Some subst
  | (x :: xs, y :: ys) => case unify subst x y { None => None | Some subst => unify_all subst xs ys }
  | _ => None
};
let rec resolve subst term = case walk subst term {
    App f arguments => App f (map (resolve subst) arguments)
  | variable => variable
};
let rec size term = case term { Var _ => 1 | App _ arguments => 1 + sum (map size arguments) };

// Two terms with the same seed have the same shape, and `holes` decides where each has variables.
let next seed = seed * 48271 % 2147483647;
let letters = explode "abcdefghijklmnopqrstuvwxyz";
let rec generate depth seed holes =
  if depth < 4 and holes % 7 == 0 then Var (nth letters (seed % 26) ^ nth letters depth)
  else if depth == 0 then App (if seed % 2 == 0 then "zero" else "nil") []
  else
    let child i = generate (depth - 1) (next (seed + i)) (next (holes + i)) in
    App (nth ["succ", "cons", "node"] (seed % 3)) (map child (range 0 (1 + seed % 3)));
let solve seed =
  let a = generate 5 seed (next seed) in
  case unify [] a (generate 5 seed (next (seed + 1))) {
      None => 0
    | Some subst => length subst + size (resolve subst a)
  };
foldl (fun total seed => (total * 31 + solve seed) % 1000000007) 0 (range 0 n)
