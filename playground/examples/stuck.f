/* Without types, a term may get stuck, as the last one does.
   Untick Untyped, and the checker rejects it before it runs. */

if iszero (pred (succ 0)) then 0 else false;
succ (if true then false else 0);
