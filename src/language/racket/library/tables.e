// A map from numbers, as a trie: each level branches on one more digit of the key, in base 4. A leaf has the digits
// that are left.

let rec find (key : num) (t : table 'a) : option 'a = case t {
    Empty => None
  | Leaf own x => if own == key then Some x else None
  | Branch a b c d => find (key / 4) (case key % 4 { 0 => a | 1 => b | 2 => c | _ => d })
};

let rec insert (key : num) (x : 'a) (t : table 'a) : table 'a = case t {
    Empty => Leaf key x
  | Leaf own other =>
      if own == key then Leaf key x else insert key x (insert own other (Branch Empty Empty Empty Empty))
  | Branch a b c d => case key % 4 {
        0 => Branch (insert (key / 4) x a) b c d
      | 1 => Branch a (insert (key / 4) x b) c d
      | 2 => Branch a b (insert (key / 4) x c) d
      | _ => Branch a b c (insert (key / 4) x d)
    }
};

let branch (a : table 'a) (b : table 'a) (c : table 'a) (d : table 'a) : table 'a =
  case (a, b, c, d) { (Empty, Empty, Empty, Empty) => Empty | _ => Branch a b c d };

let rec delete (key : num) (t : table 'a) : table 'a = case t {
    Empty => Empty
  | Leaf own _ => if own == key then Empty else t
  | Branch a b c d => case key % 4 {
        0 => branch (delete (key / 4) a) b c d
      | 1 => branch a (delete (key / 4) b) c d
      | 2 => branch a b (delete (key / 4) c) d
      | _ => branch a b c (delete (key / 4) d)
    }
};

// All that the table holds, before `rest`.
let rec contents (t : table 'a) (rest : list 'a) : list 'a = case t {
    Empty => rest
  | Leaf _ x => x :: rest
  | Branch a b c d => contents a (contents b (contents c (contents d rest)))
};

let or_empty (found : option (list 'a)) : list 'a = case found { Some xs => xs | None => [] };

// The keys and values of a hash table.
let entries (v : dynamic) : list (dynamic * dynamic) =
  case v { Hash _ _ cell => concat (contents (snd !cell) []) | _ => [] };
