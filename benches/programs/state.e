// A state monad, which numbers the leaves of a tree of calls.
input n : num = 35;

let return x = fun s => (x, s);
let bind m f = fun s => let (x, t) = m s in f x t;
let get = fun s => (s, s);
let put t = fun _ => (0, t);
let fresh = bind get (fun s => bind (put (s + 1)) (fun _ => return s));
let rec label k =
  if k < 2 then fresh
  else bind (label (k - 1)) (fun a => bind (label (k - 2)) (fun b => return ((a + 3 * b) % 1000003)));
fst (label n 0)
