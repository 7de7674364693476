;; Racket's procedures and constants that we have, all of which are in `#lang plai`. A row has one or more names, a `=`,
;; and the definitions in `library/` that stand for each. A call goes to the first that takes its number of arguments.

;; Any value
[eq? = is_eq] [eqv? = is_eqv] [equal? = is_equal] [not false? = negation] [identity = identity] [void = ignore_all]
[boolean? = is_boolean] [symbol? = is_symbol] [string? = is_string] [char? = is_character] [void? = is_void]
[procedure? = is_procedure] [box? = is_box] [vector? = is_vector] [hash? = is_hash] [eof-object? = is_eof]
[true = yes] [false = no] [eof = eof] [boolean=? = same_boolean]

;; Numbers
[+ = add add_all] [- = subtract subtract_all] [* = multiply multiply_all] [/ = divide divide_all]
[= = equals all_related] [< = less all_related] [> = greater all_related] [<= = at_most all_related]
[>= = at_least all_related] [min max = extreme extreme_of_all] [add1 = add1] [sub1 = sub1] [abs = absolute]
[quotient = quotient] [remainder = remainder] [modulo = modulo] [gcd lcm = common]
[floor ceiling truncate round = rounded] [sqr = square] [sqrt = square_root] [expt = power] [pi = pi]
[numerator denominator = term_of_fraction] [number? real? complex? = is_number] [rational? = is_rational]
[integer? = is_integer] [exact-integer? = is_exact_integer]
[natural? exact-nonnegative-integer? natural-number/c = is_natural] [exact-positive-integer? = is_counting]
[zero? = is_zero] [positive? = is_positive] [negative? = is_negative] [even? = is_even] [odd? = is_odd]
[exact? = is_exact] [inexact? = is_inexact] [exact->inexact = to_inexact] [inexact->exact = to_exact]
[number->string = number_to_text number_in_radix] [string->number = text_to_number more_arguments]

;; Pairs and lists
[null empty = null] [cons = cons] [list = list_of] [list* = ending_in] [car = car] [cdr = cdr]
[caar cadr cdar cddr caaar caadr cadar caddr cdaar cdadr cddar cdddr caaaar caaadr caadar caaddr cadaar cadadr caddar
 cadddr cdaaar cdaadr cdadar cdaddr cddaar cddadr cdddar cddddr = along_path]
[null? empty? = is_null] [pair? cons? = is_pair] [list? = is_list] [first = first] [rest = others] [second = second]
[third = third] [fourth = fourth] [fifth sixth seventh eighth ninth tenth = later_element] [last = last]
[length = length_of] [list-ref = list_ref] [list-tail drop = list_tail] [take = list_head] [list-set = list_set]
[reverse = reversed] [append = appended append_all] [flatten = flatten] [build-list = build_list]
[make-list = make_list] [range = range_to range_between range_by] [sort = sorted] [map = map_one map_all]
[for-each = for_each_one for_each] [foldl = fold_left fold_all] [foldr = fold_right fold_all] [andmap ormap = map_until]
[append-map = append_map] [filter = kept] [filter-not = filter_not] [filter-map = filter_map] [count = count]
[findf = first_where] [member = tail_with tail_with_by] [memq memv = tail_with] [memf = tail_where]
[index-of = index_of more_arguments] [assoc = entry_with entry_with_by] [assq assv = entry_with]
[remove = remove remove_by] [remq remv = remove] [remove* = remove_all more_arguments]
[remove-duplicates = remove_duplicates remove_duplicates_by] [check-duplicates = check_duplicates check_duplicates_by]

;; Text
[string-append = concatenate concatenate_all] [string-length = string_length] [string-ref = string_ref]
[substring = string_between string_from] [string->list = string_to_list] [list->string = list_to_string]
[string = string_of] [make-string = make_string more_arguments] [non-empty-string? = is_non_empty_string]
[string=? = same_text texts_related] [string<? = text_before texts_related]
[string>? string<=? string>=? = texts_related] [string-contains? = has_part] [string-prefix? = has_prefix]
[string-suffix? = has_suffix] [string-join = joined joined_by] [string-split = words pieces]
[string-trim = trimmed more_arguments] [string-replace = string_replace] [string-upcase string-downcase = recased_text]
[char-upcase char-downcase = recased] [char=? = same_character characters_related]
[char<? char>? char<=? char>=? = characters_related]
[char-whitespace? char-upper-case? char-lower-case? char-alphabetic? char-numeric? = is_in_class]
[char->integer = character_code] [integer->char = character_with_code] [symbol->string = symbol_name]
[string->symbol = symbol] [symbol=? = same_symbol] [symbol<? = symbols_ascend] [gensym = new_symbol new_symbol_from]
[format = format] [~a ~s ~v = in_style]

;; Input and output
[display = display more_arguments] [displayln = display_line more_arguments] [write = write_value more_arguments]
[writeln = write_line more_arguments] [print = print_value more_arguments] [println = print_line more_arguments]
[newline = newline more_arguments] [printf = print_formatted] [read = read more_arguments]
[read-line = read_a_line more_arguments]

;; State
[box = box] [box-immutable = constant_box] [unbox = unbox] [set-box! = set_box]
[make-parameter = make_parameter more_arguments] [vector = vector] [vector-immutable = constant_vector]
[make-vector = make_vector make_zeros] [build-vector = build_vector] [vector-length = vector_length]
[vector-ref = vector_ref] [vector-set! = vector_set] [vector-fill! = vector_fill] [vector->list = vector_to_list]
[list->vector = list_to_vector] [hash = hash] [make-hash make-immutable-hash = empty_hash make_hash]
[hash-copy = hash_copy] [hash-ref = hash_ref hash_ref_or] [hash-has-key? = hash_has_key] [hash-set = hash_set]
[hash-remove = hash_remove] [hash-set! = hash_store] [hash-remove! = hash_delete]
[hash-update hash-update! = hash_update] [hash-count = hash_count] [hash-empty? = is_hash_empty]
[hash-keys = hash_keys more_arguments] [hash-values = hash_values more_arguments]
[hash->list = hash_to_list more_arguments] [hash-map = hash_map more_arguments]
[hash-for-each = hash_for_each more_arguments] [set = set_of] [list->set = list_to_set] [set->list = set_members]
[set? = is_set] [set-count = set_count] [set-empty? = is_set_empty] [set-member? = set_has] [set-add = set_add]
[set-remove = set_remove] [set-union set-subtract = set_combine] [dict-ref = dict_ref dict_ref_or]
[dict-has-key? = dict_has_key] [dict-keys = dict_keys] [struct? = is_struct]

;; Control
[apply = spread] [values = values] [call-with-values = call_with_values] [compose = compose more_arguments]
[const = constantly]
[call/cc call-with-current-continuation call/ec call-with-escape-continuation = call_with_escape more_arguments]
[error = plai_error] [raise-user-error = user_error] [raise = raise more_arguments] [exn-message = exception_message]
[exn? exn:fail? = is_exception] [exn:plai? = is_program_error] [exn:fail:user? = is_user_error]
[exn:fail:contract? = is_violation] [exn:fail:contract:divide-by-zero? = is_zero_divisor]
[print-only-errors = print_only_errors]

;; Contracts
[any/c = anything] [false/c = no] [listof non-empty-listof = list_contract] [list/c = tuple_contract]
[cons/c = pair_contract] [or/c = either_contract] [and/c = both_contract] [not/c = opposite_contract]
[box/c = box_contract more_arguments]

;; What the forms expand into. No program can name these.
[#%cons = cons] [#%append = appended] [#%error = racket_error] [#%program-error = program_error] [#%void = void]
[#%is-variant = is_variant] [#%wrong-variant = wrong_variant] [#%wrong-type = wrong_type]
[#%wrong-type-displayed = wrong_type_displayed] [#%set-field = set_field] [#%guard = guard] [#%-> = function_contract]
[#%->any = arguments_contract] [#%link = link] [#%set-link = set_link] [#%fill = fill] [#%results = exactly_results]
[#%components = exactly_components] [#%has-length = has_length] [#%reaches = reaches] [#%item = item]
[#%item-from-end = item_from_end] [#%middle = middle] [#%all-match = all_match] [#%no-match = no_match]
[#%member = has_member] [#%with-handlers = with_handlers] [#%parameterize = parameterize] [#%time = time]
[#%stepping = stepping] [#%test = test_equal] [#%test/exn = test_error] [#%test/pred = test_predicate]
