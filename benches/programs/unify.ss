;; A variable is a string, and an application is a list that starts with its name. Failure is #f.
(define (walk subst term)
  (let ([binding (and (string? term) (assoc term subst))])
    (if binding (walk subst (cdr binding)) term)))
(define (occurs? subst name term)
  (let ([term (walk subst term)])
    (if (string? term)
        (string=? name term)
        (exists (lambda (argument) (occurs? subst name argument)) (cdr term)))))
(define (bind subst name term) (and (not (occurs? subst name term)) (cons (cons name term) subst)))
(define (unify subst a b)
  (let ([a (walk subst a)] [b (walk subst b)])
    (cond [(equal? a b) subst]
          [(string? a) (bind subst a b)]
          [(string? b) (bind subst b a)]
          [else (and (string=? (car a) (car b)) (unify-all subst (cdr a) (cdr b)))])))
(define (unify-all subst xs ys)
  (cond [(and (null? xs) (null? ys)) subst]
        [(or (null? xs) (null? ys)) #f]
        [else (let ([subst (unify subst (car xs) (car ys))])
                (and subst (unify-all subst (cdr xs) (cdr ys))))]))
(define (resolve subst term)
  (let ([term (walk subst term)])
    (if (string? term) term (cons (car term) (map (lambda (argument) (resolve subst argument)) (cdr term))))))
(define (size term) (if (string? term) 1 (+ 1 (fold-left + 0 (map size (cdr term))))))

(define (next seed) (remainder (* seed 48271) 2147483647))
(define letters (map string (string->list "abcdefghijklmnopqrstuvwxyz")))
(define (generate depth seed holes)
  (cond [(and (< depth 4) (eqv? (remainder holes 7) 0))
         (string-append (list-ref letters (remainder seed 26)) (list-ref letters depth))]
        [(eqv? depth 0) (list (if (even? seed) "zero" "nil"))]
        [else (cons (list-ref '("succ" "cons" "node") (remainder seed 3))
                    (map (lambda (i) (generate (- depth 1) (next (+ seed i)) (next (+ holes i))))
                         (iota (+ 1 (remainder seed 3)))))]))
(define (solve seed)
  (let* ([a (generate 5 seed (next seed))] [subst (unify '() a (generate 5 seed (next (+ seed 1))))])
    (if subst (+ (length subst) (size (resolve subst a))) 0)))
(define (main n)
  (fold-left (lambda (total seed) (remainder (+ (* total 31) (solve seed)) 1000000007)) 0 (iota n)))
