// Breadth-first search of the eight puzzle: a two-list queue, and a visited set of lists kept by `compare`.
input n : num = 55000;

data set 'a = Tip | Fork (set 'a) 'a (set 'a);
type queue 'a = {front : list 'a, back : list 'a};
type state = {board : list num, blank : num, moves : num};

let rec contains x set = case set {
    Tip => false
  | Fork left y right =>
      let order = compare x y in
      order == 0 or contains x (if order < 0 then left else right)
};
let rec add x set = case set {
    Tip => Fork Tip x Tip
  | Fork left y right =>
      let order = compare x y in
      if order < 0 then Fork (add x left) y right else if order > 0 then Fork left y (add x right) else set
};
let enqueue (queue : queue 'a) x = {front = queue.front, back = x :: queue.back};
let rec dequeue (queue : queue 'a) = case (queue.front, queue.back) {
    ([], []) => None
  | ([], back) => dequeue {front = reverse back, back = []}
  | (x :: front, back) => Some (x, {front = front, back = back})
};

let neighbours i =
  let inside j = j >= 0 and j < 9 and (j / 3 == i / 3 or j % 3 == i % 3) in
  filter inside [i - 3, i + 3, i - 1, i + 1];
let slide (state : state) place =
  let tile = nth state.board place in
  let board = map (fun t => if t == 0 then tile else if t == tile then 0 else t) state.board in
  {board = board, blank = place, moves = state.moves + 1};

// The sum of the distances of the first `count` positions.
let rec explore count total seen (queue : queue state) = case dequeue queue {
    None => total
  | Some (state, rest) =>
      if count == 0 then total
      else
        let successors = map (slide state) (neighbours state.blank) in
        let fresh = filter (fun (s : state) => not (contains s.board seen)) successors in
        let seen = foldl (fun seen (s : state) => add s.board seen) seen fresh in
        explore (count - 1) (total + state.moves) seen (foldl enqueue rest fresh)
};
let start = {board = [4, 1, 7, 2, 0, 8, 5, 3, 6], blank = 4, moves = 0};
explore n 0 (add start.board Tip) {front = [start], back = []}
