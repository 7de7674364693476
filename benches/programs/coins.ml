let rec ways amount coins =
  if amount = 0 then 1 else if amount < 0 then 0
  else match coins with [] -> 0 | coin :: rest -> ways amount rest + ways (amount - coin) coins
let rec gcd a b = if b = 0 then a else gcd b (a mod b)
let rec sum f (low : int) high total = if low > high then total else sum f (low + 1) high (total + f low)
let main n = string_of_int (ways n [100; 50; 25; 10; 5; 2] + sum (fun a -> sum (gcd a) 1 (2 * n) 0) 1 (2 * n) 0)
