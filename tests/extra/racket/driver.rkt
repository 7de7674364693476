#lang racket/base
;; Runs each file on the command line as `racket FILE` would, but all in one process, since loading `plai` takes
;; far longer than a small program does. It reads FILE.stdin if that is there, and writes
;; FILE.stdout, FILE.stderr and FILE.status.

(require racket/file racket/pretty (only-in plai print-only-errors))

(define seconds-allowed 20)
(define bytes-allowed (* 512 1024 1024))

(define (run-module file)
  (define path (path->complete-path file))
  (define (run-submodule name)
    (define submodule `(submod ,path ,name))
    (when (module-declared? submodule #t)
      (dynamic-require submodule #f)))
  ;; bigstep shows no test that passes, and prints a value on one line.
  (print-only-errors #t)
  (pretty-print-columns 'infinity)
  (run-submodule 'configure-runtime)
  (dynamic-require path #f)
  (run-submodule 'main))

;; The status is 0 for success, 1 for an error, and 2 for a program that met a limit.
(define (status-of file)
  (define custodian (make-custodian))
  (define status 2)
  (define (fail raised)
    (eprintf "~a\n" (if (exn? raised) (exn-message raised) raised))
    (set! status 1))
  (define (run)
    (with-handlers ([(lambda (raised) #t) fail])
      (run-module file)
      (set! status 0)))
  (custodian-limit-memory custodian bytes-allowed)
  (sync/timeout seconds-allowed (parameterize ([current-custodian custodian]) (thread run)))
  (custodian-shutdown-all custodian)
  status)

(for ([file (current-command-line-arguments)])
  (define (save suffix content)
    (with-output-to-file (string-append file suffix) #:exists 'truncate (lambda () (display content))))
  (define-values (stdout stderr) (values (open-output-string) (open-output-string)))
  (define input (string-append file ".stdin"))
  (define stdin (open-input-string (if (file-exists? input) (file->string input) "")))
  (define status
    (parameterize ([current-input-port stdin] [current-output-port stdout] [current-error-port stderr])
      (status-of file)))
  (save ".stdout" (get-output-string stdout))
  (save ".stderr" (get-output-string stderr))
  (save ".status" status))
