#lang plait
;; A homework file as a student writes it. Try `bigstep test` on it.

(define-type Exp
  [numE (n : Number)]
  [idE (name : Symbol)]
  [plusE (left : Exp) (right : Exp)]
  [letE (name : Symbol) (value : Exp) (body : Exp)])

(define (parse [s : S-Exp]) : Exp
  (cond
    [(s-exp-number? s) (numE (s-exp->number s))]
    [(s-exp-symbol? s) (idE (s-exp->symbol s))]
    [(s-exp-match? `{+ ANY ANY} s) (plusE (parse (part s 1)) (parse (part s 2)))]
    [(s-exp-match? `{let SYMBOL ANY ANY} s) (letE (s-exp->symbol (part s 1)) (parse (part s 2)) (parse (part s 3)))]
    [else (error 'parse "invalid input")]))

(define (part [s : S-Exp] [index : Number]) : S-Exp
  (list-ref (s-exp->list s) index))

(define (interp [e : Exp] [env : (Hashof Symbol Number)]) : Number
  (type-case Exp e
    [(numE n) n]
    [(idE name)
     (type-case (Optionof Number) (hash-ref env name)
       [(some n) n]
       [(none) (error name "free variable")])]
    [(plusE left right) (+ (interp left env) (interp right env))]
    [(letE name value body) (interp body (hash-set env name (interp value env)))]))

(define (run [s : S-Exp]) : Number
  (interp (parse s) (hash empty)))

(run `{let x 20 {+ x {+ x 2}}})

(module+ test
  (test (parse `{+ 1 x}) (plusE (numE 1) (idE 'x)))
  (test (run `{let x 1 {let x {+ x 1} x}}) 2)
  (test/exn (run `{+ 1 y}) "y: free variable"))
