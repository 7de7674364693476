type term = Var of string | App of string * term list

let rec walk subst term = match term with
  | Var name -> (match List.assoc_opt name subst with Some bound -> walk subst bound | None -> term)
  | _ -> term
let rec occurs subst name term = match walk subst term with
  | Var other -> name = other
  | App (_, arguments) -> List.exists (occurs subst name) arguments
let bind subst name term = if occurs subst name term then None else Some ((name, term) :: subst)
let rec unify subst a b =
  let a = walk subst a and b = walk subst b in
  if a = b then Some subst
  else match a, b with
    | Var name, _ -> bind subst name b
    | _, Var name -> bind subst name a
    | App (f, xs), App (g, ys) -> if f = g then unify_all subst xs ys else None
and unify_all subst xs ys = match xs, ys with
  | [], [] -> Some subst
  | x :: xs, y :: ys -> (match unify subst x y with None -> None | Some subst -> unify_all subst xs ys)
  | _ -> None
let rec resolve subst term = match walk subst term with
  | App (f, arguments) -> App (f, List.map (resolve subst) arguments)
  | variable -> variable
let rec size = function Var _ -> 1 | App (_, arguments) -> 1 + List.fold_left (+) 0 (List.map size arguments)

let next seed = seed * 48271 mod 2147483647
let letters = List.init 26 (fun i -> String.make 1 (Char.chr (97 + i)))
let rec generate depth seed holes =
  if depth < 4 && holes mod 7 = 0 then Var (List.nth letters (seed mod 26) ^ List.nth letters depth)
  else if depth = 0 then App ((if seed mod 2 = 0 then "zero" else "nil"), [])
  else
    let child i = generate (depth - 1) (next (seed + i)) (next (holes + i)) in
    App (List.nth ["succ"; "cons"; "node"] (seed mod 3), List.map child (List.init (1 + seed mod 3) Fun.id))
let solve seed =
  let a = generate 5 seed (next seed) in
  match unify [] a (generate 5 seed (next (seed + 1))) with
  | None -> 0
  | Some subst -> List.length subst + size (resolve subst a)
let main n =
  let step total seed = (total * 31 + solve seed) mod 1000000007 in
  string_of_int (List.fold_left step 0 (List.init n Fun.id))
