;; What plait and plai-typed share, with the types spelled as in plait. A row has one or more names, their type, and
;; perhaps a `=` and their definitions in `library/`. Without those, each is Racket's procedure of that name.

(define-type (Optionof 'a) (none) (some [v : 'a]))

(#%procedures
 [+ - * / min max modulo remainder : (Number Number -> Number)]
 [add1 sub1 floor ceiling : (Number -> Number)]
 [= < > <= >= : (Number Number -> Boolean)]
 [zero? odd? even? : (Number -> Boolean)]
 [not : (Boolean -> Boolean)]
 [equal? eq? : ('a 'a -> Boolean)]
 [identity : ('a -> 'a)]
 [void : (-> Void)]
 [error : (Symbol String -> 'a)]
 [call/cc : ((('a -> 'b) -> 'a) -> 'a)]
 [print-only-errors : (Boolean -> Void)]
 [display : ('a -> Void)]
 [to-string : ('a -> String) = printed]

 [symbol=? : (Symbol Symbol -> Boolean)]
 [string=? : (String String -> Boolean)]
 [char=? : (Char Char -> Boolean)]
 [string->symbol : (String -> Symbol)]
 [symbol->string : (Symbol -> String)]
 [string-append : (String String -> String)]
 [string-length : (String -> Number)]
 [string-ref : (String Number -> Char)]
 [substring : (String Number Number -> String)]
 [string->list : (String -> (Listof Char))]
 [list->string : ((Listof Char) -> String)]

 [empty : (Listof 'a)]
 [list : (... Listof)]
 [cons : ('a (Listof 'a) -> (Listof 'a))]
 [empty? cons? : ((Listof 'a) -> Boolean)]
 [first second third fourth : ((Listof 'a) -> 'a)]
 [rest reverse : ((Listof 'a) -> (Listof 'a))]
 [list-ref : ((Listof 'a) Number -> 'a)]
 [length : ((Listof 'a) -> Number)]
 [append : ((Listof 'a) (Listof 'a) -> (Listof 'a))]
 [member : ('a (Listof 'a) -> Boolean) = has_member]
 [build-list : (Number (Number -> 'a) -> (Listof 'a))]
 [map : (('a -> 'b) (Listof 'a) -> (Listof 'b))]
 [map2 : (('a 'b -> 'c) (Listof 'a) (Listof 'b) -> (Listof 'c)) = map_two]
 [filter : (('a -> Boolean) (Listof 'a) -> (Listof 'a))]
 [foldl foldr : (('a 'b -> 'b) 'b (Listof 'a) -> 'b)]
 [fst : (('a * 'b) -> 'a) = first_component]
 [snd : (('a * 'b) -> 'b) = second_component]

 [box : ('a -> (Boxof 'a))]
 [unbox : ((Boxof 'a) -> 'a)]
 [set-box! : ((Boxof 'a) 'a -> Void)]
 [vector : (... Vectorof)]
 [make-vector : (Number 'a -> (Vectorof 'a))]
 [vector-ref : ((Vectorof 'a) Number -> 'a)]
 [vector-set! : ((Vectorof 'a) Number 'a -> Void)]
 [vector-length : ((Vectorof 'a) -> Number)]
 [hash make-hash : ((Listof ('a * 'b)) -> (Hashof 'a 'b)) = hash_of_tuples]
 [hash-ref : ((Hashof 'a 'b) 'a -> (Optionof 'b)) = hash_option]
 [hash-set : ((Hashof 'a 'b) 'a 'b -> (Hashof 'a 'b))]
 [hash-remove : ((Hashof 'a 'b) 'a -> (Hashof 'a 'b))]
 [hash-set! : ((Hashof 'a 'b) 'a 'b -> Void)]
 [hash-remove! : ((Hashof 'a 'b) 'a -> Void)]
 [hash-keys : ((Hashof 'a 'b) -> (Listof 'a))]
 [make-parameter : ('a -> (Parameterof 'a))]
 [parameter-ref : ((Parameterof 'a) -> 'a) = parameter_value]
 [parameter-set! : ((Parameterof 'a) 'a -> Void) = set_parameter]

 [#%test : ((Boolean -> 'a) -> Void)]
 [#%test/exn : ((-> 'a) (-> String) -> Void)]
 [#%time : ((-> 'a) -> 'a)]
 [#%try : ((-> 'a) (-> 'a) -> 'a) = or_else]
 [#%binding : ((Parameterof 'a) 'a -> Void) = cons]
 [#%parameterize : ((Listof Void) (-> 'a) -> 'a)]
 [#%as-void : ('a -> Void) = identity])

;; These have the type `Void`, and yet the value of their last expression.
(define-syntax-rule (when test first more ...) (if test (#%as-void (begin first more ...)) (void)))
(define-syntax-rule (unless test first more ...) (if test (void) (#%as-void (begin first more ...))))

(define-syntax-rule (let/cc name body) (call/cc (lambda (name) body)))
(define-syntax-rule (time body) (#%time (lambda () body)))

(define-syntax try
  (syntax-rules (lambda λ)
    [(try body (lambda () handler)) (#%try (lambda () body) (lambda () handler))]
    [(try body (λ () handler)) (#%try (lambda () body) (lambda () handler))]))

(define-syntax-rule (parameterize ([parameter value] ...) body)
  (#%parameterize (list (#%binding parameter value) ...) (lambda () body)))
