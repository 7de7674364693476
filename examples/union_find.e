// Disjoint sets, with union by size and path compression.

type sets = {parent : array num, members : array num};

let singletons n : sets = {parent = to_array (range 0 n), members = array n 1};

// On its way back, it points each element straight at the root.
let rec find (sets : sets) x =
  if sets.parent.[x] == x then x
  else let root = find sets sets.parent.[x] in (sets.parent.[x] := root; root);

let union (sets : sets) x y =
  let (a, b) = (find sets x, find sets y) in
  let (small, large) = if sets.members.[a] < sets.members.[b] then (a, b) else (b, a) in
  if a == b then ()
  else (sets.parent.[small] := large; sets.members.[large] := sets.members.[a] + sets.members.[b]);

let islands = singletons 8;
each (fun (x, y) => union islands x y) [(0, 1), (2, 3), (1, 3), (5, 6)];

map (find islands) (range 0 8);

test find islands 0 == find islands 2;
test find islands 4 != find islands 5
