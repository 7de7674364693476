;; The forms that all three languages derive in the same way.

(define-syntax-rule (test actual expected)
  (#%test (lambda (is-actual) (if is-actual actual expected))))

(define-syntax-rule (test/exn actual part-of-message)
  (#%test/exn (lambda () actual) (lambda () part-of-message)))
