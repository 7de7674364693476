// Sets, each of which holds an immutable hash table of its members; and dictionaries, which are tables or lists
// of pairs.

let set_of (rest : list dynamic) : dynamic = Set (hash_of_pairs Immutable (map (fun (x : dynamic) => (x, yes)) rest));
let list_to_set (members : list dynamic) : dynamic = set_of members;
let is_set (v : dynamic) : bool = case v { Set _ => true | _ => false };

let table_of_set (at : num) (who : str) (v : dynamic) : dynamic = case v {
    Set table => table
  | _ => if is_list v then unsupported at ("`" ^ who ^ "` on a list") else violation at who "a set" v
};

let set_count (at : num) (who : str) (s : dynamic) : num = hash_count at who (table_of_set at who s);
let is_set_empty (at : num) (who : str) (s : dynamic) : bool = set_count at who s == 0;
let set_has (at : num) (who : str) (s : dynamic) (x : dynamic) : bool = hash_has_key at who (table_of_set at who s) x;
let set_members (at : num) (who : str) (s : dynamic) : list dynamic = hash_keys at who (table_of_set at who s);
let set_add (at : num) (who : str) (s : dynamic) (x : dynamic) : dynamic =
  Set (hash_set at who (table_of_set at who s) x yes);
let set_remove (at : num) (who : str) (s : dynamic) (x : dynamic) : dynamic =
  Set (hash_remove at who (table_of_set at who s) x);

// `set-union` or `set-subtract`
let set_combine (at : num) (who : str) (first : dynamic) (rest : list dynamic) : dynamic =
  let each_member = if who == "set-union" then set_add at who else set_remove at who in
  let with_set (sofar : dynamic) (other : dynamic) : dynamic = foldl each_member sofar (set_members at who other) in
  foldl with_set (Set (table_of_set at who first)) rest;

let dictionary_pairs (at : num) (who : str) (v : dynamic) : list (dynamic * dynamic) =
  if is_vector v then unsupported at ("`" ^ who ^ "` on a vector")
  else if is_list v and all is_pair (items v) then map (as_pair at who) (items v)
  else violation at who "a dictionary" v;

// Of two pairs with one key, the first counts.
let as_table (at : num) (who : str) (v : dynamic) : dynamic =
  if is_hash v then v else hash_of_pairs Immutable (reverse (dictionary_pairs at who v));

let dict_ref (at : num) (who : str) (d : dynamic) (key : dynamic) : dynamic = hash_ref at who (as_table at who d) key;
let dict_ref_or (at : num) (who : str) (d : dynamic) (key : dynamic) (default : dynamic) : dynamic =
  hash_ref_or at who (as_table at who d) key default;
let dict_has_key (at : num) (who : str) (d : dynamic) (key : dynamic) : bool =
  hash_has_key at who (as_table at who d) key;
let dict_keys (at : num) (who : str) (d : dynamic) : list dynamic =
  if is_hash d then hash_keys at who d else map fst (dictionary_pairs at who d);
