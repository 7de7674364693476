// Tree recursion over a shared list, and Euclid's algorithm in a double loop.
input n : num = 900;

let rec ways amount coins =
  ifz amount then 1
  else if amount < 0 then 0
  else case coins { [] => 0 | coin :: rest => ways amount rest + ways (amount - coin) coins };
let rec gcd a b = ifz b then a else gcd b (a % b);
let rec sum f low high total = if low > high then total else sum f (low + 1) high (total + f low);
ways n [100, 50, 25, 10, 5, 2] + sum (fun a => sum (gcd a) 1 (2 * n) 0) 1 (2 * n) 0
