type 'a set = Tip | Fork of 'a set * 'a * 'a set
type 'a queue = {front : 'a list; back : 'a list}
type state = {board : int list; blank : int; moves : int}

let rec contains x = function
  | Tip -> false
  | Fork (left, y, right) ->
      let order = compare x y in
      order = 0 || contains x (if order < 0 then left else right)
let rec add x set = match set with
  | Tip -> Fork (Tip, x, Tip)
  | Fork (left, y, right) ->
      let order = compare x y in
      if order < 0 then Fork (add x left, y, right)
      else if order > 0 then Fork (left, y, add x right)
      else set
let enqueue queue x = {queue with back = x :: queue.back}
let rec dequeue queue = match queue.front, queue.back with
  | [], [] -> None
  | [], back -> dequeue {front = List.rev back; back = []}
  | x :: front, back -> Some (x, {front; back})

let neighbours i =
  let inside j = j >= 0 && j < 9 && (j / 3 = i / 3 || j mod 3 = i mod 3) in
  List.filter inside [i - 3; i + 3; i - 1; i + 1]
let slide state place =
  let tile = List.nth state.board place in
  let board = List.map (fun t -> if t = 0 then tile else if t = tile then 0 else t) state.board in
  {board; blank = place; moves = state.moves + 1}

let rec explore count total seen queue = match dequeue queue with
  | None -> total
  | Some (state, rest) ->
      if count = 0 then total
      else
        let successors = List.map (slide state) (neighbours state.blank) in
        let fresh = List.filter (fun s -> not (contains s.board seen)) successors in
        let seen = List.fold_left (fun seen s -> add s.board seen) seen fresh in
        explore (count - 1) (total + state.moves) seen (List.fold_left enqueue rest fresh)
let start = {board = [4; 1; 7; 2; 0; 8; 5; 3; 6]; blank = 4; moves = 0}
let main n = string_of_int (explore n 0 (add start.board Tip) {front = [start]; back = []})
