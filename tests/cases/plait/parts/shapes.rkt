#lang plait

(define-type Shape [square (side : Number)])
(define (area s) (* (square-side s) (square-side s)))

;; This runs once, although two files require this one. The next does not run.
(test (area (square 2)) 4)
(module+ test (test 1 2))
