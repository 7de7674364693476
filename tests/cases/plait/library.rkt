#| The library, and #| the forms |# around it. |# #;(not this)
#lang plait

(define-type Shape [dot] [ring (size : Number) (name : Symbol)])

;; Numbers
(test (list (modulo -7 2) (modulo 7 -2) (modulo 6 3) (remainder -7 2)) '(1 -1 0 -1))
(test (list (/ -6 3) (min 1 2) (max 1 2) (add1 +4) (sub1 0) (floor 3) (ceiling 3)) '(-2 1 2 5 -1 3 3))
(test (list (odd? -3) (even? -3) (zero? 0) (and) (or) (and #true) (or #false)) '(#t #f #t #t #f #t #f))
(test (foldl / 1 '(2 8)) 4)

;; Lists
(test (foldl cons empty '(1 2 3)) '(3 2 1))
(test (foldr - 0 '(1 2 3)) 2)
(test (map2 pair '(a b) '("x" "y")) (list (values 'a "x") (pair 'b "y")))
(test (map first '((1 2) (3))) '(1 3))
(test (list (second '(1 2)) (third '(1 2 3)) (fourth '(1 2 3 4)) (list-ref '(5 6) 1)) '(2 3 4 6))
(test (list (member 'b '(a b)) (member (dot) (list (ring 1 'a))) (cons? empty)) '(#t #f #f))
(test (length (append (build-list 1000 add1) (reverse '(1 2)))) 1002)

;; Hash tables
(define table (hash (list (pair "b" 1) (pair "a" 2) (pair "b" 3))))
(test (list (hash-ref table "b") (hash-ref table "c")) (list (some 3) (none)))
(test (hash-remove (hash-set table "c" 4) "a") (hash (list (pair "c" 4) (pair "b" 3))))
(test (length (hash-keys table)) 2)
(test (some-v (hash-ref (hash (list (pair (list (dot)) 'found))) (list (dot)))) 'found)

;; Strings and characters
(test (list (substring "λambda" 0 2) (list->string (reverse (string->list "a b")))) '("λa" "b a"))
(test (list (string-ref "a(;" 1) (string-ref "a(;" 2) (string-ref "\" " 0) (string-ref "\" " 1)) (list #\( #\; #\" #\space))
(test (string->symbol (string-append "1" "+")) '1+)
(test (list (eq? 'a 'a) (symbol=? 'a 'b) (char=? #\a #\a) (string=? "" "")) '(#t #f #t #t))

;; S-expressions
(test `{+ ,(number->s-exp 1) ,@(list `a `"b") #t} `(+ 1 a "b" #t))
(test `'a (list->s-exp (list `quote `a)))
(test `(1 `(2 ,(3 ,(symbol->s-exp 'x)))) `(1 (quasiquote (2 (unquote (3 x))))))
(test (quote (a b)) (list'a'b))
(test (map (λ (s) (s-exp-match? `(let ([SYMBOL ANY] ...) NUMBER ... STRING) s))
           (list `(let () "") `(let ([x 1] [y (2)]) 1 2 "") `(let ([1 1]) "") `(let ()) `let))
      '(#t #t #f #f #f))
(test (s-exp-match? `(1 "a" #t) `(1 "a" #t)) #t)
(test/exn (s-exp-match? `(a ... b ...) `a) "multiple")
(test/exn (s-exp-match? `(...) `a) "misplaced")
(test/exn (s-exp->number `(a 1)) "s-exp->number: not a number: `(a 1)")

;; to-string
(test (to-string (ring -1 'a)) "(ring -1 'a)")
(test (to-string (list empty (list (dot)))) "(list '() (list (dot)))")
(test (to-string '((a) () (quote b))) "'((a) () 'b)")
(test (to-string (values 1 "a\n\"" #\a)) "(values 1 \"a\\n\\\"\" #\\a)")
(test (to-string (list `a `(1 'b))) "(list `a `(1 (quote b)))")
(test (to-string (some (hash (list (pair 'a #t))))) "(some '#hash((a . #t)))")
(test (to-string (map string->symbol '("a b" "12" "-" ""))) "'(|a b| |12| - ||)")
(test (map to-string (list (void))) '("#<void>"))

;; Errors
(test/exn (error 'who (string-append "a~~b" "~n")) "who: a~b\n")
(test/exn (error 'who "a ~a") "requires 1 arguments")
(test/exn (cond [#f 1]) (string-append "cond: " "no matching"))
(test/exn (case 3 [(1 2) 'low]) "case: no matching clause")
(test/exn (+ 1 ....) "placeholder")

;; Forms
(test (case 'b [(a b) 1] [else 2]) 1)
(test (case '- ['+ 1] ['- 2]) 2)
(test (begin "ignored" (when #f (error 'a "b")) (unless #t (error 'a "b")) (has-type 1 : Number)) 1)
(test (let* ([x 1] [x (+ x 1)]) (let ([x 10] [y x]) (+ x y))) 12)
(test (letrec ([even (λ (n) (or (zero? n) (odd (sub1 n))))] [odd (λ (n) (and (> n 0) (even (sub1 n))))]) (even 10)) #t)
(test (local [(define-values (a [b : Symbol] c) (values 1 'b 3)) (define (sum) (+ a later)) (define later c)] (sum)) 4)
(test ((λ (_) (+ _ 1)) 1) 2)
(test (map (λ (make) (make)) (list dot)) (list (dot)))
(begin (test 1 1) (begin (test 2 2)))
