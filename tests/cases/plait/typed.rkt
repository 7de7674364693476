#lang plai-typed
(require plai-typed/s-exp-match)

(define-type (Tree 'a) [leaf] [node (item : 'a) (more : (listof (Tree 'a)))])
(define-type-alias Anything (listof 'a))

(define (count [t : (Tree 'a)]) : number
  (type-case (Tree 'b) t
    [leaf () 0]
    [node (item more) (foldl + 1 (map count more))]))
(define (both [x : 'a] [y : 'a]) (pair x y))
(define (size [xs : Anything]) (length xs))

(test (count (node 'a (list (leaf) (node 'b empty)))) 2)
(test (both 1 "a") (values 1 "a"))
(test (size (list true false)) 2)
(test (s-exp->list '(1 "a" b)) (list '1 '"a" `b))
(test (to-string (pair 1 'a)) "'#(1 a)")
(test (to-string (pair (leaf) '(a 1))) "(vector (leaf) '(a 1))")
(test (to-string (list '1 `a)) "'(1 a)")
(test/exn (s-exp->symbol '(a)) "not a symbol: '(a)")
(test/exn (s-exp-match? '(1) '(1)) "bad pattern: 1")
