// An AVL map: record nodes, pair keys through `compare`, and a search that returns an option.
input n : num = 500000;

data tree 'k 'v = Leaf | Node {left : tree 'k 'v, key : 'k, value : 'v, right : tree 'k 'v, height : num};

let height tree = case tree { Leaf => 0 | Node t => t.height };
let node left key value right =
  Node {left = left, key = key, value = value, right = right, height = 1 + max (height left) (height right)};
let slope tree = case tree { Leaf => 0 | Node t => height t.left - height t.right };
let rotate_left tree = case tree {
    Node {left = a, key = k, value = v, right = Node r, height = _} =>
      node (node a k v r.left) r.key r.value r.right
  | _ => tree
};
let rotate_right tree = case tree {
    Node {left = Node l, key = k, value = v, right = c, height = _} =>
      node l.left l.key l.value (node l.right k v c)
  | _ => tree
};
let balance left key value right =
  let tilt = height left - height right in
  if tilt > 1 then rotate_right (node (if slope left < 0 then rotate_left left else left) key value right)
  else if tilt < -1 then
    rotate_left (node left key value (if slope right > 0 then rotate_right right else right))
  else node left key value right;

let rec insert key value tree = case tree {
    Leaf => node Leaf key value Leaf
  | Node t =>
      let order = compare key t.key in
      if order < 0 then balance (insert key value t.left) t.key t.value t.right
      else if order > 0 then balance t.left t.key t.value (insert key value t.right)
      else node t.left key value t.right
};
let rec find key tree = case tree {
    Leaf => None
  | Node t =>
      let order = compare key t.key in
      if order < 0 then find key t.left else if order > 0 then find key t.right else Some t.value
};
let rec smallest tree = case tree {
    Leaf => None
  | Node t => if height t.left == 0 then Some (t.key, t.value) else smallest t.left
};
let rec remove key tree = case tree {
    Leaf => Leaf
  | Node t =>
      let order = compare key t.key in
      if order < 0 then balance (remove key t.left) t.key t.value t.right
      else if order > 0 then balance t.left t.key t.value (remove key t.right)
      else case smallest t.right { None => t.left | Some (k, v) => balance t.left k v (remove k t.right) }
};

let names = ["apple", "banana", "cherry", "damson", "elder", "fig", "grape"];
let step (stock, seed, total) i =
  let key = (nth names (seed % 7), seed / 7 % 2000) in
  let (rest, x) = case find key stock { None => (insert key i stock, 0) | Some v => (remove key stock, v) } in
  (rest, seed * 48271 % 2147483647, total + x);
let (stock, _, total) = foldl step (Leaf, 1, 0) (range 0 n);
total + height stock
