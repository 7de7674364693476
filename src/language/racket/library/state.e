// Boxes, vectors, and the links that `shared` and the setters of fields assign.

let box (v : dynamic) : dynamic = Box (stamp ()) Mutable (ref v);
let constant_box (v : dynamic) : dynamic = Box (stamp ()) Immutable (ref v);

// A value that goes into a box or comes out of it must keep the contracts that the box has met.
let rec checked (at : num) (who : str) (access : access) (v : dynamic) : dynamic = case access {
    Checked contract inner =>
      checked at who inner (guard at who "a value that keeps the contract of the box" contract v)
  | _ => v
};

let rec is_mutable (access : access) : bool =
  case access { Mutable => true | Checked _ inner => is_mutable inner | _ => false };

let unbox (at : num) (v : dynamic) : dynamic =
  case v { Box _ access cell => checked at "unbox" access !cell | _ => violation at "unbox" "a box" v };

let set_box (at : num) (v : dynamic) (new : dynamic) : unit = case v {
    Box _ access cell =>
      if is_mutable access then cell := checked at "set-box!" access new
      else violation at "set-box!" "a mutable box" v
  | _ => violation at "set-box!" "a box" v
};

let vector (rest : list dynamic) : dynamic = Vector (stamp ()) Mutable (to_array rest);
let constant_vector (rest : list dynamic) : dynamic = Vector (stamp ()) Immutable (to_array rest);
let list_to_vector (xs : list dynamic) : dynamic = vector xs;
let make_vector (at : num) (who : str) (count : num) (v : dynamic) : dynamic =
  Vector (stamp ()) Mutable (array (not_negative at who count) v);
let make_zeros (at : num) (who : str) (count : num) : dynamic = make_vector at who count (Integer 0);
let build_vector (at : num) (who : str) (count : num) (f : dynamic -> dynamic) : dynamic =
  vector (build_list at who count f);

let elements (at : num) (who : str) (v : dynamic) : array dynamic =
  case v { Vector _ _ all => all | _ => violation at who "a vector" v };
let vector_length (at : num) (who : str) (v : dynamic) : num = size (elements at who v);
let vector_to_list (at : num) (who : str) (v : dynamic) : list dynamic = to_list (elements at who v);

let outside (at : num) (who : str) (v : dynamic) (index : num) : 'a =
  fault at who ("the index " ^ show index ^ " is outside " ^ cited v);

let vector_ref (at : num) (who : str) (v : dynamic) (index : num) : dynamic =
  let all = elements at who v in
  if 0 <= index and index < size all then all.[index] else outside at who v index;

let vector_set (at : num) (who : str) (v : dynamic) (index : num) (new : dynamic) : unit = case v {
    Vector _ Mutable all => if 0 <= index and index < size all then all.[index] := new else outside at who v index
  | _ => violation at who "a mutable vector" v
};

let vector_fill (at : num) (who : str) (v : dynamic) (new : dynamic) : unit = case v {
    Vector _ Mutable all => for 0 (size all) (fun (index : num) => all.[index] := new)
  | _ => violation at who "a mutable vector" v
};

let link (v : dynamic) : dynamic = Link (ref v);
let set_link (linked : dynamic) (v : dynamic) : unit = case linked { Link cell => cell := v | _ => () };
let set_field (v : dynamic) (index : num) (new : dynamic) : unit = set_link (nth (fields v) index) new;

// `shared` first makes an empty box, vector or instance for each one in a cycle. This then copies the real one into it.
let fill (empty : dynamic) (real : dynamic) : unit = case (empty, real) {
    (Box _ _ cell, Box _ _ content) => cell := !content
  | (Vector _ _ all, Vector _ _ contents) => for 0 (size all) (fun (i : num) => all.[i] := contents.[i])
  | _ =>
      let copy (both : dynamic * dynamic) : unit = set_link (fst both) (follow (snd both)) in
      each copy (zip (fields empty) (fields real))
};
