;; A regex is nothing, epsilon, a character, (seq a b), (alt a b) or (star a), so that equal? compares them.
(define (seq a b)
  (cond [(or (eq? a 'nothing) (eq? b 'nothing)) 'nothing]
        [(eq? a 'epsilon) b]
        [(eq? b 'epsilon) a]
        [else (list 'seq a b)]))
(define (choices regex)
  (if (and (pair? regex) (eq? (car regex) 'alt))
      (append (choices (cadr regex)) (choices (caddr regex)))
      (list regex)))
(define (alt a b)
  (cond [(eq? a 'nothing) b] [(or (eq? b 'nothing) (member b (choices a))) a] [else (list 'alt a b)]))
(define (nullable? regex)
  (if (pair? regex)
      (case (car regex)
        [(seq) (and (nullable? (cadr regex)) (nullable? (caddr regex)))]
        [(alt) (or (nullable? (cadr regex)) (nullable? (caddr regex)))]
        [else #t])
      (eq? regex 'epsilon)))
(define (derive regex c)
  (if (pair? regex)
      (case (car regex)
        [(seq) (let* ([a (cadr regex)] [b (caddr regex)] [first (seq (derive a c) b)])
                 (if (nullable? a) (alt first (derive b c)) first))]
        [(alt) (alt (derive (cadr regex) c) (derive (caddr regex) c))]
        [else (seq (derive (cadr regex) c) regex)])
      (if (eqv? regex c) 'epsilon 'nothing)))
(define (matches? regex text) (nullable? (fold-left derive regex (string->list text))))

(define (word text) (fold-right seq 'epsilon (string->list text)))
(define (one-of text) (fold-left alt 'nothing (string->list text)))
(define letter (one-of "abc"))
(define patterns
  `((seq (star ,letter) (seq ,(word "abca") (star ,letter)))
    (seq (star ,letter) (seq #\a (seq ,letter (seq ,letter ,letter))))
    (star (alt ,(one-of "bc") (seq #\a (seq (star ,(one-of "bc")) #\a))))))
(define (generate size seed)
  (if (eqv? size 0)
      ""
      (string-append (string (integer->char (+ 97 (remainder seed 3))))
                     (generate (- size 1) (remainder (* seed 48271) 2147483647)))))
(define (score text) (length (filter (lambda (pattern) (matches? pattern text)) patterns)))
(define (main n)
  (fold-left (lambda (total seed) (remainder (+ (* total 31) (score (generate 40 seed))) 1000000007))
             0 (map add1 (iota n))))
