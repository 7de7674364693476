// Huffman codes by way of a leftist heap: records, an ordering passed as a function, and options.
input n : num = 5000;

data heap 'a = Empty | Heap {rank : num, top : 'a, left : heap 'a, right : heap 'a};
data code = Symbol num | Branch code code;
type entry = {weight : num, code : code};

let rank heap = case heap { Empty => 0 | Heap h => h.rank };
let make top a b =
  if rank a >= rank b then Heap {rank = rank b + 1, top = top, left = a, right = b}
  else Heap {rank = rank a + 1, top = top, left = b, right = a};
let rec merge order a b = case (a, b) {
    (Empty, _) => b
  | (_, Empty) => a
  | (Heap x, Heap y) =>
      if order x.top y.top <= 0 then make x.top x.left (merge order x.right b)
      else make y.top y.left (merge order a y.right)
};
let push order heap item = merge order (make item Empty Empty) heap;
let pop order heap = case heap { Empty => None | Heap h => Some (h.top, merge order h.left h.right) };

let by_weight (a : entry) (b : entry) = compare a.weight b.weight;
let combine (a : entry) (b : entry) = {weight = a.weight + b.weight, code = Branch a.code b.code};
let rec huffman (heap : heap entry) = case pop by_weight heap {
    None => error "no symbols"
  | Some (first, rest) => case pop by_weight rest {
        None => first.code
      | Some (second, rest) => huffman (push by_weight rest (combine first second))
    }
};
let rec lengths depth code = case code {
    Symbol symbol => [(symbol, depth)]
  | Branch zero one => append (lengths (depth + 1) zero) (lengths (depth + 1) one)
};

let frequency seed symbol = 1 + (seed + symbol) * (symbol + 17) * 48271 % 10007;
let bits seed =
  let entries = map (fun symbol => {weight = frequency seed symbol, code = Symbol symbol}) (range 0 256) in
  let code = huffman (foldl (push by_weight) Empty entries) in
  sum (map (fun (symbol, size) => frequency seed symbol * size) (lengths 0 code));
foldl (fun total seed => (total * 31 + bits seed) % 1000000007) 0 (range 0 n)
