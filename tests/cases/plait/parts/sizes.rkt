#lang plait
(require "shapes.rkt")

(define (size [s : Shape]) (square-side s))
