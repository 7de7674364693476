;; The empty set is #f.
(define-record-type fork (nongenerative) (sealed #t) (fields left item right))
(define-record-type queue (nongenerative) (sealed #t) (fields front back))
(define-record-type state (nongenerative) (sealed #t) (fields board blank moves))

(define (compare xs ys)
  (cond [(null? xs) (if (null? ys) 0 -1)]
        [(null? ys) 1]
        [(< (car xs) (car ys)) -1]
        [(> (car xs) (car ys)) 1]
        [else (compare (cdr xs) (cdr ys))]))
(define (contains? x set)
  (and set (let ([order (compare x (fork-item set))])
             (or (eqv? order 0) (contains? x (if (< order 0) (fork-left set) (fork-right set)))))))
(define (add x set)
  (if set
      (let ([order (compare x (fork-item set))])
        (cond [(< order 0) (make-fork (add x (fork-left set)) (fork-item set) (fork-right set))]
              [(> order 0) (make-fork (fork-left set) (fork-item set) (add x (fork-right set)))]
              [else set]))
      (make-fork #f x #f)))
(define (enqueue queue x) (make-queue (queue-front queue) (cons x (queue-back queue))))
(define (dequeue queue)
  (let ([front (queue-front queue)] [back (queue-back queue)])
    (cond [(pair? front) (cons (car front) (make-queue (cdr front) back))]
          [(pair? back) (dequeue (make-queue (reverse back) '()))]
          [else #f])))

(define (neighbours i)
  (define (inside? j)
    (and (<= 0 j 8) (or (= (quotient j 3) (quotient i 3)) (= (remainder j 3) (remainder i 3)))))
  (filter inside? (list (- i 3) (+ i 3) (- i 1) (+ i 1))))
(define (slide state place)
  (let* ([tile (list-ref (state-board state) place)]
         [board (map (lambda (t) (cond [(eqv? t 0) tile] [(= t tile) 0] [else t])) (state-board state))])
    (make-state board place (+ (state-moves state) 1))))

(define (explore count total seen queue)
  (let ([next (dequeue queue)])
    (if (or (not next) (eqv? count 0))
        total
        (let* ([state (car next)]
               [successors (map (lambda (place) (slide state place)) (neighbours (state-blank state)))]
               [fresh (filter (lambda (s) (not (contains? (state-board s) seen))) successors)]
               [seen (fold-left (lambda (seen s) (add (state-board s) seen)) seen fresh)])
          (explore (- count 1) (+ total (state-moves state)) seen (fold-left enqueue (cdr next) fresh))))))
(define start (make-state '(4 1 7 2 0 8 5 3 6) 4 0))
(define (main n) (explore n 0 (add (state-board start) #f) (make-queue (list start) '())))
