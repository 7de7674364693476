// A search tree that maps keys to values, with its tests: try `bigstep test examples/tree.e`.
data tree 'k 'v = Leaf | Node (tree 'k 'v) 'k 'v (tree 'k 'v);

let rec insert (key : ''k) (value : 'v) (tree : tree ''k 'v) : tree ''k 'v = case tree {
    Leaf => Node Leaf key value Leaf
  | Node left here old right => case compare key here {
        -1 => Node (insert key value left) here old right
      | 1 => Node left here old (insert key value right)
      | _ => Node left key value right
    }
};

let rec find (key : ''k) (tree : tree ''k 'v) : option 'v = case tree {
    Leaf => None
  | Node left here value right =>
      if key == here then Some value else find key (if compare key here < 0 then left else right)
};

// The entries in the order of their keys, before those of `rest`.
let rec entries (tree : tree 'k 'v) (rest : list ('k * 'v)) : list ('k * 'v) = case tree {
    Leaf => rest
  | Node left key value right => entries left ((key, value) :: entries right rest)
};

let count (keys : list ''k) : tree ''k num =
  let add tree key = insert key (case find key tree { None => 1 | Some sofar => sofar + 1 }) tree in
  foldl add Leaf keys;

test find 2 (count [1, 2, 2]) == Some 2;
test find 3 (count [1, 2, 2]) == None;
test map (fun (key, _) => key) (entries (count [3, 1, 2]) []) == [1, 2, 3];

count [2, 1];
entries (count (explode "mississippi")) []
