;; The derived forms of `#lang plai`.

(define-syntax-rule (when test first more ...) (if test (let () first more ...) #%void))
(define-syntax-rule (unless test first more ...) (if test #%void (let () first more ...)))

;; Inside an `if` the `begin` is an expression, so a `define` among `more` is rejected, as in Racket.
(define-syntax-rule (begin0 first more ...)
  (call-with-values (lambda () first) (lambda results (if #t (begin more ... (apply values results)) #f))))

(define-syntax do
  (syntax-rules ()
    [(do ([name start next ...] ...) (test result ...) command ...)
     (let loop ([name start] ...)
       (if test (begin #%void result ...) (begin command ... (loop (#%next name next ...) ...))))]))
(define-syntax #%next (syntax-rules () [(do name) name] [(do name next) next]))

;; The `lambda` is never called. It is there to refuse a name that comes twice.
(define-syntax-rule (let-values ([(name ...) value] ...) first more ...)
  (let ([unused (lambda (name ... ...) #%void)]) (#%let-values ([(name ...) value] ...) first more ...)))
(define-syntax #%let-values
  (syntax-rules ()
    [(let-values () first more ...) (let () first more ...)]
    [(let-values ([(name ...) value] binding ...) first more ...)
     (let ([results (#%results (length '(name ...)) (lambda () value))])
       (#%let-values (binding ...) (define-values (name ...) (apply values results)) (let () first more ...)))]))

(define-syntax let*-values
  (syntax-rules ()
    [(let*-values () first more ...) (let () first more ...)]
    [(let*-values (binding later ...) first more ...)
     (let-values (binding) (let*-values (later ...) first more ...))]))

(define-syntax-rule (thunk first more ...) (lambda () first more ...))
(define-syntax-rule (let/cc name first more ...) (call/cc (lambda (name) first more ...)))
(define-syntax-rule (let/ec name first more ...) (call/cc (lambda (name) first more ...)))
(define-syntax-rule (time first more ...) (#%time (lambda () first more ...)))

(define-syntax-rule (parameterize ([parameter value] ...) first more ...)
  (#%parameterize (list (cons parameter value) ...) (lambda () first more ...)))

(define-syntax-rule (with-handlers ([test handler] ...) first more ...)
  (#%with-handlers (append (list test handler) ...) (lambda () first more ...)))

(define-syntax-rule (test/pred actual predicate) (#%test/pred (lambda () actual) (lambda () predicate)))

(define-syntax ->
  (syntax-rules (any)
    [(-> argument ... any) (#%->any argument ...)]
    [(-> argument ... result) (#%-> argument ... result)]))

;; A function's calls of itself do not cross its contract.
(define-syntax define/contract
  (syntax-rules ()
    [(define/contract (name . parameters) contract first more ...)
     (define/contract name contract (lambda parameters first more ...))]
    [(define/contract name contract value)
     (define name
       (#%guard (symbol->string 'name) "a value that keeps its contract" contract (letrec ([name value]) name)))]))

(define-syntax-rule (match-lambda clause ...) (lambda (subject) (match subject clause ...)))

(define-syntax-rule (match-let ([pattern value] ...) first more ...)
  (match (list value ...) [(list pattern ...) first more ...]))

;; The first operand of `#%second` is thrown away. Expanding it fails unless each clause has a pattern for each value.
(define-syntax-rule (match* (value ...) [(pattern ...) first more ...] ...)
  (#%second (((pattern value) ...) ...) (match (list value ...) [(list pattern ...) first more ...] ...)))
(define-syntax-rule (#%second dropped form) form)

(define-syntax-rule (define/match (name parameter ...) clause ...)
  (define (name parameter ...) (match* (parameter ...) clause ...)))
