// `eq?`, `equal?` and hash tables. These go together, since a table compares its keys, and tables are compared.

let identity_of (v : dynamic) : num = case v {
    String s _ _ => s | Procedure s _ _ => s | Exception s _ _ => s | Contract s _ _ _ => s | _ => stamp_of v
};

// Racket promises nothing of `eq?` on large numbers, fractions and floats. Here it is `eqv?`.
let is_eqv (a : dynamic) (b : dynamic) : bool = case (a, b) {
    (Integer m, Integer n) => m == n
  | (Symbol m s _, Symbol n t _) => m == n and s == t
  | (Boolean p, Boolean q) => p == q
  | (Null _, Null _) => true
  | (Void _, Void _) => true
  | (Eof _, Eof _) => true
  | (Character c, Character d) => c == d
  | (Fraction m c, Fraction n d) => m == n and c == d
  | (Float x, Float y) => x == y
  | (Vector s _ xs, Vector t _ ys) => s == t or size xs == 0 and size ys == 0
  | _ => identity_of a != 0 and identity_of a == identity_of b
};

// Racket wraps a box anew each time that a contract sees it, and we do not.
let is_eq (at : num) (a : dynamic) (b : dynamic) : bool =
  let unknown (_ : unit) : bool = is_eqv a b and unsupported at "`eq?` on a box that has a contract" in
  case (a, b) {
      (Box _ (Checked _ _) _, _) => unknown ()
    | (_, Box _ (Checked _ _) _) => unknown ()
    | _ => is_eqv a b
  };

// Equal values have the same hash. A cycle passes through something mutable, so only `crossings` of those are entered.
let rec hash_of (crossings : num) (v : dynamic) : num =
  let mix (sofar : num) (part : dynamic) : num = (sofar * 8191 + hash_of crossings part) % hash_range in
  let inside (sofar : num) (part : dynamic) : num =
    if crossings == 0 then sofar else (sofar * 8191 + hash_of (crossings - 1) part) % hash_range in
  case v {
      Integer n => if n >= 0 then n % hash_range else (-n) % hash_range + 1
    | Symbol n _ _ => abs n
    | String _ text _ => hash_of_text text
    | Character c => c
    | Boolean b => if b then 1 else 2
    | Fraction n d => abs (n * 31 + d) % hash_range
    | Float bits => abs bits % hash_range
    | Cons _ a b => mix (mix 3 a) b
    | Pair _ a b => mix (mix 3 a) b
    | Instance s number a b c => if number < 0 then s else mix (mix (mix number a) b) c
    | Link cell => inside 17 !cell
    | Box _ _ cell => inside 5 !cell
    | Vector _ _ elements => foldl inside 7 (to_list elements)
    | Hash _ _ cell => fst !cell
    | Set table => hash_of crossings table
    | Tuple _ elements => foldl mix 11 elements
    | SExp _ datum => mix 13 datum
    | _ => abs (identity_of v)
  };

let hash_code (v : dynamic) : num = hash_of 2 v;

// For each stamp, those whose values are assumed to equal its own. A comparison that comes back to such a pair has
// gone round a cycle and found no difference.
let assumed : ref (table (list num)) = ref Empty;

// `test` looks into opaque structs, and `equal?` does not.
let rec alike (sees_all : bool) (a : dynamic) (b : dynamic) : bool = case (a, b) {
    (Link cell, _) => assuming sees_all !cell (follow b)
  | (_, Link cell) => assuming sees_all a !cell
  | (String _ s _, String _ t _) => s == t
  | (Cons s x xs, Cons t y ys) => s == t or alike sees_all x y and alike sees_all xs ys
  | (Pair s x xs, Pair t y ys) => s == t or alike sees_all x y and alike sees_all xs ys
  | (Instance s m u v w, Instance t n x y z) =>
      s == t or m == n and (m >= 0 or sees_all) and alike sees_all u x and alike sees_all v y and alike sees_all w z
  | (Box _ _ x, Box _ _ y) => assuming sees_all !x !y
  | (Vector _ _ xs, Vector _ _ ys) => all_alike sees_all (to_list xs) (to_list ys)
  | (Tuple _ xs, Tuple _ ys) => all_alike sees_all xs ys
  | (Set x, Set y) => alike sees_all x y
  | (SExp _ x, SExp _ y) => alike sees_all x y
  | (Hash _ p x, Hash _ q y) =>
      let is_shared (entry : dynamic * dynamic) : bool =
        case look_up (snd !y) (fst entry) { Some v => assuming sees_all (snd entry) v | None => false } in
      let is_one_kind = case (p, q) { (Mutable, Mutable) => true | (Immutable, Immutable) => true | _ => false } in
      is_one_kind and fst !x == fst !y and all is_shared (entries a)
  | _ => is_eqv a b
}

and all_alike (sees_all : bool) (xs : list dynamic) (ys : list dynamic) : bool = case (xs, ys) {
    (x :: xs, y :: ys) => assuming sees_all x y and all_alike sees_all xs ys
  | ([], []) => true
  | _ => false
}

and assuming (sees_all : bool) (a : dynamic) (b : dynamic) : bool =
  let (s, t) = (stamp_of a, stamp_of b) in
  if s == 0 or t == 0 then alike sees_all a b
  else
    let others = or_empty (find s !assumed) in
    member t others or (assumed := insert s (t :: others) !assumed; alike sees_all a b)

and compared (sees_all : bool) (a : dynamic) (b : dynamic) : bool =
  if stamp_of a == 0 then alike sees_all a b
  else
    let before = !assumed in
    let answer = alike sees_all a b in
    (assumed := before; answer)

and look_up (buckets : table (list (dynamic * dynamic))) (key : dynamic) : option dynamic =
  let rec search (bucket : list (dynamic * dynamic)) : option dynamic = case bucket {
      [] => None
    | (own, v) :: rest => if compared false own key then Some v else search rest
  } in
  search (or_empty (find (hash_code key) buckets));

let is_equal (a : dynamic) (b : dynamic) : bool =
  case (a, b) { (Integer m, Integer n) => m == n | (Symbol _ _ _, _) => is_eqv a b | _ => compared false a b };

// Hash tables. Each holds the number of its keys, and a bucket for each hash.

type buckets = num * table (list (dynamic * dynamic));

// The table with another value for the key, or with none.
let changed (old : buckets) (key : dynamic) (new : option dynamic) : buckets =
  let ((count, t), code) = (old, hash_code key) in
  let bucket = or_empty (find code t) in
  let others = filter (fun (entry : dynamic * dynamic) => not (is_equal (fst entry) key)) bucket in
  let count = count - length bucket + length others in
  case (new, others) {
      (Some v, _) => (count + 1, insert code ((key, v) :: others) t)
    | (None, []) => (count, delete code t)
    | (None, _) => (count, insert code others t)
  };

let hash_of_pairs (access : access) (pairs : list (dynamic * dynamic)) : dynamic =
  let add (sofar : buckets) (entry : dynamic * dynamic) : buckets = changed sofar (fst entry) (Some (snd entry)) in
  Hash (stamp ()) access (ref (foldl add (0, Empty) pairs));

let hash_cell (at : num) (who : str) (v : dynamic) : ref buckets =
  case v { Hash _ _ cell => cell | _ => violation at who "a hash table" v };

let change (at : num) (who : str) (v : dynamic) (key : dynamic) (new : option dynamic) : dynamic = case v {
    Hash _ Immutable cell => Hash (stamp ()) Immutable (ref (changed !cell key new))
  | _ => violation at who "an immutable hash table" v
};

let change_in_place (at : num) (who : str) (v : dynamic) (key : dynamic) (new : option dynamic) : unit = case v {
    // Once the cell has let go of the old table, its nodes can be reused.
    Hash _ Mutable cell => let old = !cell in (cell := (0, Empty); cell := changed old key new)
  | _ => violation at who "a mutable hash table" v
};

let hash (at : num) (rest : list dynamic) : dynamic =
  let rec paired (xs : list dynamic) : list (dynamic * dynamic) = case xs {
      key :: v :: more => (key, v) :: paired more
    | [key] => fault at "hash" ("the key " ^ cited key ^ " has no value")
    | [] => []
  } in
  hash_of_pairs Immutable (paired rest);

let as_pair (at : num) (who : str) (v : dynamic) : dynamic * dynamic =
  case halves v { Some both => both | None => violation at who "a pair" v };

// `make-hash` or `make-immutable-hash`
let make_hash (at : num) (who : str) (pairs : list dynamic) : dynamic =
  hash_of_pairs (if who == "make-hash" then Mutable else Immutable) (map (as_pair at who) pairs);
let empty_hash (at : num) (who : str) : dynamic = make_hash at who [];

let hash_find (at : num) (who : str) (v : dynamic) (key : dynamic) : option dynamic =
  look_up (snd !(hash_cell at who v)) key;

let hash_ref (at : num) (who : str) (v : dynamic) (key : dynamic) : dynamic =
  case hash_find at who v key {
      Some found => found
    | None => fault at who ("there is no value for the key " ^ cited key)
  };
let hash_ref_or (at : num) (who : str) (v : dynamic) (key : dynamic) (default : dynamic) : dynamic =
  case hash_find at who v key {
      Some found => found
    | None => if is_procedure default then apply at default [] else default
  };
let hash_has_key (at : num) (who : str) (v : dynamic) (key : dynamic) : bool =
  case hash_find at who v key { Some _ => true | None => false };

let hash_set (at : num) (who : str) (v : dynamic) (key : dynamic) (new : dynamic) : dynamic =
  change at who v key (Some new);
let hash_remove (at : num) (who : str) (v : dynamic) (key : dynamic) : dynamic = change at who v key None;
let hash_store (at : num) (who : str) (v : dynamic) (key : dynamic) (new : dynamic) : unit =
  change_in_place at who v key (Some new);
let hash_delete (at : num) (who : str) (v : dynamic) (key : dynamic) : unit = change_in_place at who v key None;

// `hash-update` or `hash-update!`
let hash_update (at : num) (who : str) (v : dynamic) (key : dynamic) (f : dynamic -> dynamic)
    (rest : list dynamic) : dynamic =
  let in_place = who == "hash-update!" in
  let is_suitable = case v { Hash _ Mutable _ => in_place | Hash _ _ _ => not in_place | _ => false } in
  let old =
    if not is_suitable then violation at who (if in_place then "a mutable hash table" else "an immutable hash table") v
    else case rest {
        [] => hash_ref at who v key
      | [default] => single at (hash_ref_or at who v key default)
      | _ => wrong_arguments at who (3 + length rest)
    } in
  if in_place then (hash_store at who v key (f old); void) else hash_set at who v key (f old);

let hash_count (at : num) (who : str) (v : dynamic) : num = fst !(hash_cell at who v);
let is_hash_empty (at : num) (who : str) (v : dynamic) : bool = hash_count at who v == 0;
let hash_copy (at : num) (who : str) (v : dynamic) : dynamic = Hash (stamp ()) Mutable (ref !(hash_cell at who v));

let hash_map (at : num) (who : str) (v : dynamic) (f : dynamic -> dynamic -> dynamic) : list dynamic =
  let _ = hash_cell at who v in map (fun (entry : dynamic * dynamic) => f (fst entry) (snd entry)) (entries v);
let hash_for_each (at : num) (who : str) (v : dynamic) (f : dynamic) : unit =
  let (_, _) = (hash_cell at who v, taking 2 at who f) in
  each (fun (entry : dynamic * dynamic) => let _ = call2 at f (fst entry) (snd entry) in ()) (entries v);
let hash_keys (at : num) (who : str) (v : dynamic) : list dynamic =
  hash_map at who v (fun (key : dynamic) (_ : dynamic) => key);
let hash_values (at : num) (who : str) (v : dynamic) : list dynamic =
  hash_map at who v (fun (_ : dynamic) (held : dynamic) => held);
let hash_to_list (at : num) (who : str) (v : dynamic) : list dynamic = hash_map at who v cons;
