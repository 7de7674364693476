// A triple, and a tree whose five constructors have up to three fields.
input n : num = 40;
data tree 'a = Node (tree 'a) 'a (tree 'a) | Leaf | Twig (tree 'a) 'a | Bud | Fork 'a (tree 'a) (tree 'a);
data triple 'a = Triple 'a num 'a;

let rec insert x t = case t {
    Node l y r => if x < y then Node (insert x l) y r else Node l y (insert x r)
  | Leaf => Twig Bud x
  | Twig l y => if x < y then Twig (insert x l) y else Fork y l (Twig Leaf x)
  | Bud => Node Leaf x Bud
  | Fork y l r => if x < y then Node (insert x l) y r else Fork y l (insert x r)
};
let rec build i = ifz i then Leaf else insert (i * 37 % 101) (build (pred i));
let rec map f t = case t {
    Node l x r => Fork (f x) (map f r) (map f l)
  | Leaf => Bud
  | Twig l x => Twig (map f l) (f x)
  | Bud => Leaf
  | Fork x l r => Node (map f l) (f x) (map f r)
};
let rec sum t = case t {
    Node l x r => sum l + x + sum r
  | Leaf => 0
  | Twig l x => x + sum l
  | Bud => 1
  | Fork x l r => sum r + sum l
};
let rec spine t = case t { Node l x _ => x :: spine l | Twig l x => x :: spine l | Fork _ _ r => spine r | _ => [] };
let rec chain i = ifz i then Bud else Node (Twig (chain (pred i)) i) i Leaf;

// Unique trees, then a shared one.
build n;
map (fun x => (show x, [x])) (build n);
spine (map (fun x => show x ^ "s") (build n));
let t = build n in (sum (insert 50 t), map (fun x => x > n) t, sum t);
chain 3;
// A tuple that is returned in registers, and one that is passed in them.
let rec count i = ifz i then Triple "a" 0 "b" else case count (pred i) { Triple a k b => Triple b (k + i) a };
let rec turn t = case t { Triple a k b => ifz k then a else turn (Triple b (pred k) (a ^ "c")) };
(count n, turn (Triple "a" n "b"));
// A switch on what has just been built, and numbers that outgrow a word.
case if n < 0 then Leaf else if n > 5 then Twig Bud n else Bud { Leaf => 1 | Twig _ x => x | Bud => 2 | _ => 3 };
sum (map (fun x => x * 4611686018427387903) (build n))
