;; A leaf is #f, and so is a failed search.
(define-record-type node (nongenerative) (sealed #t) (fields left key value right height))

(define (compare a b)
  (cond [(number? a) (cond [(< a b) -1] [(> a b) 1] [else 0])]
        [(string? a) (cond [(string=? a b) 0] [(string<? a b) -1] [else 1])]
        [else (let ([order (compare (car a) (car b))]) (if (eqv? order 0) (compare (cdr a) (cdr b)) order))]))
(define (height t) (if t (node-height t) 0))
(define (join left key value right) (make-node left key value right (+ 1 (max (height left) (height right)))))
(define (slope t) (if t (- (height (node-left t)) (height (node-right t))) 0))
(define (rotate-left t)
  (let ([r (node-right t)])
    (join (join (node-left t) (node-key t) (node-value t) (node-left r))
          (node-key r) (node-value r) (node-right r))))
(define (rotate-right t)
  (let ([l (node-left t)])
    (join (node-left l) (node-key l) (node-value l)
          (join (node-right l) (node-key t) (node-value t) (node-right t)))))
(define (balance left key value right)
  (let ([tilt (- (height left) (height right))])
    (cond [(> tilt 1) (rotate-right (join (if (< (slope left) 0) (rotate-left left) left) key value right))]
          [(< tilt -1)
           (rotate-left (join left key value (if (> (slope right) 0) (rotate-right right) right)))]
          [else (join left key value right)])))

(define (insert key value t)
  (if t
      (let ([order (compare key (node-key t))] [left (node-left t)] [right (node-right t)])
        (cond [(< order 0) (balance (insert key value left) (node-key t) (node-value t) right)]
              [(> order 0) (balance left (node-key t) (node-value t) (insert key value right))]
              [else (join left key value right)]))
      (join #f key value #f)))
(define (look-up key t)
  (and t (let ([order (compare key (node-key t))])
           (cond [(< order 0) (look-up key (node-left t))]
                 [(> order 0) (look-up key (node-right t))]
                 [else (node-value t)]))))
(define (smallest t) (and t (if (node-left t) (smallest (node-left t)) (cons (node-key t) (node-value t)))))
(define (delete key t)
  (and t (let ([order (compare key (node-key t))] [left (node-left t)] [right (node-right t)])
           (cond [(< order 0) (balance (delete key left) (node-key t) (node-value t) right)]
                 [(> order 0) (balance left (node-key t) (node-value t) (delete key right))]
                 [(smallest right) => (lambda (p) (balance left (car p) (cdr p) (delete (car p) right)))]
                 [else left]))))

(define names '("apple" "banana" "cherry" "damson" "elder" "fig" "grape"))
(define (main n)
  (let loop ([stock #f] [seed 1] [total 0] [steps (iota n)])
    (if (null? steps)
        (+ total (height stock))
        (let* ([key (cons (list-ref names (remainder seed 7)) (remainder (quotient seed 7) 2000))]
               [old (look-up key stock)]
               [next (remainder (* seed 48271) 2147483647)])
          (if old
              (loop (delete key stock) next (+ total old) (cdr steps))
              (loop (insert key (car steps) stock) next total (cdr steps)))))))
