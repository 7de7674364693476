;; The empty heap is #f. A code is a number or a branch.
(define-record-type heap (nongenerative) (sealed #t) (fields rank top left right))
(define-record-type branch (nongenerative) (sealed #t) (fields zero one))
(define-record-type entry (nongenerative) (sealed #t) (fields weight code))

(define (rank heap) (if heap (heap-rank heap) 0))
(define (make top a b)
  (if (>= (rank a) (rank b)) (make-heap (+ (rank b) 1) top a b) (make-heap (+ (rank a) 1) top b a)))
(define (meld before? a b)
  (cond [(not a) b]
        [(not b) a]
        [(before? (heap-top a) (heap-top b))
         (make (heap-top a) (heap-left a) (meld before? (heap-right a) b))]
        [else (make (heap-top b) (heap-left b) (meld before? a (heap-right b)))]))
(define (push before? heap item) (meld before? (make item #f #f) heap))
(define (pop before? heap)
  (and heap (cons (heap-top heap) (meld before? (heap-left heap) (heap-right heap)))))

(define (lighter? a b) (<= (entry-weight a) (entry-weight b)))
(define (combine a b)
  (make-entry (+ (entry-weight a) (entry-weight b)) (make-branch (entry-code a) (entry-code b))))
(define (huffman heap)
  (let* ([first (or (pop lighter? heap) (error 'huffman "no symbols"))] [second (pop lighter? (cdr first))])
    (if second
        (huffman (push lighter? (cdr second) (combine (car first) (car second))))
        (entry-code (car first)))))
(define (lengths depth code)
  (if (branch? code)
      (append (lengths (+ depth 1) (branch-zero code)) (lengths (+ depth 1) (branch-one code)))
      (list (cons code depth))))

(define (frequency seed symbol) (+ 1 (remainder (* (+ seed symbol) (+ symbol 17) 48271) 10007)))
(define (bits seed)
  (let* ([entries (map (lambda (symbol) (make-entry (frequency seed symbol) symbol)) (iota 256))]
         [code (huffman (fold-left (lambda (heap entry) (push lighter? heap entry)) #f entries))])
    (fold-left + 0 (map (lambda (p) (* (frequency seed (car p)) (cdr p))) (lengths 0 code)))))
(define (main n)
  (fold-left (lambda (total seed) (remainder (+ (* total 31) (bits seed)) 1000000007)) 0 (iota n)))
