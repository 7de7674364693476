type ('k, 'v) tree =
  | Leaf
  | Node of {left : ('k, 'v) tree; key : 'k; value : 'v; right : ('k, 'v) tree; height : int}

let height = function Leaf -> 0 | Node t -> t.height
let node left key value right =
  Node {left; key; value; right; height = 1 + Int.max (height left) (height right)}
let slope = function Leaf -> 0 | Node t -> height t.left - height t.right
let rotate_left = function
  | Node {left; key; value; right = Node r; _} -> node (node left key value r.left) r.key r.value r.right
  | tree -> tree
let rotate_right = function
  | Node {left = Node l; key; value; right; _} -> node l.left l.key l.value (node l.right key value right)
  | tree -> tree
let balance left key value right =
  let tilt = height left - height right in
  if tilt > 1 then rotate_right (node (if slope left < 0 then rotate_left left else left) key value right)
  else if tilt < -1 then
    rotate_left (node left key value (if slope right > 0 then rotate_right right else right))
  else node left key value right

let rec insert key value = function
  | Leaf -> node Leaf key value Leaf
  | Node t ->
      let order = compare key t.key in
      if order < 0 then balance (insert key value t.left) t.key t.value t.right
      else if order > 0 then balance t.left t.key t.value (insert key value t.right)
      else node t.left key value t.right
let rec find key = function
  | Leaf -> None
  | Node t ->
      let order = compare key t.key in
      if order < 0 then find key t.left else if order > 0 then find key t.right else Some t.value
let rec smallest = function
  | Leaf -> None
  | Node t -> if height t.left = 0 then Some (t.key, t.value) else smallest t.left
let rec remove key = function
  | Leaf -> Leaf
  | Node t ->
      let order = compare key t.key in
      if order < 0 then balance (remove key t.left) t.key t.value t.right
      else if order > 0 then balance t.left t.key t.value (remove key t.right)
      else match smallest t.right with None -> t.left | Some (k, v) -> balance t.left k v (remove k t.right)

let names = ["apple"; "banana"; "cherry"; "damson"; "elder"; "fig"; "grape"]
let step (stock, seed, total) i =
  let key = (List.nth names (seed mod 7), seed / 7 mod 2000) in
  let rest, x = match find key stock with None -> (insert key i stock, 0) | Some v -> (remove key stock, v) in
  (rest, seed * 48271 mod 2147483647, total + x)
let main n =
  let stock, _, total = List.fold_left step (Leaf, 1, 0) (List.init n Fun.id) in
  string_of_int (total + height stock)
