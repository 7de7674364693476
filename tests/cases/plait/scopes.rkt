#lang plait
(require "parts/shapes.rkt" "parts/sizes.rkt")

;; Types may mention later ones, and abbreviations that mention them.
(define-type Value
  [num (n : Number)]
  [closure (body : (Value -> Value)) (env : Env)])
(define-type-alias Env (Listof Entry))
(define-type-alias Entry (Symbol * Value))

;; A test that comes too early fails, as its name has no value yet.
(test (double 1) 2)
(define (double n) (* factor n))
(define factor 2)
(test (double 1) 2)

;; A variant's functions hide the library's, and a parameter does not hide them.
(define-type Count [zero] [string (length : Number)])
(test (zero? (string 1)) #f)
(test ((λ (string) (string-length string)) (string 7)) 7)
(test (filter 1) 1)
(define (filter n) n)

;; A value may hold a function that uses it.
(define steps (list (λ (n) (if (= n 0) 'done ((first steps) (- n 1))))))
(test ((first steps) 3) 'done)

;; A declaration does not narrow, and an inner definition is polymorphic.
(same : (Number -> Number))
(define (same x) x)
(test (same "a") "a")
(define (both)
  (local [(define (id [x : 'a]) : 'a x)] (pair (id 1) (id "a"))))

(module+ test
  (define factor 100)
  (test (both) (pair 1 "a"))
  (test (double factor) 200))

(module+ test
  ;; Values that may hold functions are compared, as long as no two functions meet.
  (test (list (num factor)) (list (num 100)))
  (test (member (num 1) (list (closure identity empty) (num 1))) #t)
  (test (area (square 3)) (size (square 9)))
  ;; These two are faults, which `test/exn` does not accept.
  (test/exn (first empty) "")
  (test/exn (num-n (closure identity empty)) ""))
