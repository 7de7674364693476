type 'a heap = Empty | Heap of {rank : int; top : 'a; left : 'a heap; right : 'a heap}
type code = Symbol of int | Branch of code * code
type entry = {weight : int; code : code}

let rank = function Empty -> 0 | Heap h -> h.rank
let make top a b =
  if rank a >= rank b then Heap {rank = rank b + 1; top; left = a; right = b}
  else Heap {rank = rank a + 1; top; left = b; right = a}
let rec merge order a b = match a, b with
  | Empty, _ -> b
  | _, Empty -> a
  | Heap x, Heap y ->
      if order x.top y.top <= 0 then make x.top x.left (merge order x.right b)
      else make y.top y.left (merge order a y.right)
let push order heap item = merge order (make item Empty Empty) heap
let pop order = function Empty -> None | Heap h -> Some (h.top, merge order h.left h.right)

let by_weight a b = compare a.weight b.weight
let combine a b = {weight = a.weight + b.weight; code = Branch (a.code, b.code)}
let rec huffman heap = match pop by_weight heap with
  | None -> failwith "no symbols"
  | Some (first, rest) ->
      match pop by_weight rest with
      | None -> first.code
      | Some (second, rest) -> huffman (push by_weight rest (combine first second))
let rec lengths depth = function
  | Symbol symbol -> [(symbol, depth)]
  | Branch (zero, one) -> lengths (depth + 1) zero @ lengths (depth + 1) one

let frequency seed symbol = 1 + (seed + symbol) * (symbol + 17) * 48271 mod 10007
let bits seed =
  let entry symbol = {weight = frequency seed symbol; code = Symbol symbol} in
  let code = huffman (List.fold_left (push by_weight) Empty (List.map entry (List.init 256 Fun.id))) in
  List.fold_left (+) 0 (List.map (fun (symbol, size) -> frequency seed symbol * size) (lengths 0 code))
let main n =
  let step total seed = (total * 31 + bits seed) mod 1000000007 in
  string_of_int (List.fold_left step 0 (List.init n Fun.id))
