// What the translation of an untyped term needs: see `untyped/mod.rs`. `Data` has the number of a datatype, the tag of
// a constructor, and its fields. Lists are datatype 0.
//
// All this must work by name too. There `case e { x => ... }` is the way to evaluate `e` first, and once.

let rec list_of_texts (texts : list str) : dynamic =
  case texts { [] => Data 0 0 [] | text :: rest => Data 0 1 [Text text, list_of_texts rest] };

let rec elements_of (v : dynamic) : option (list dynamic) = case v {
    Data 0 0 _ => Some []
  | Data 0 1 [x, rest] => case elements_of rest { Some xs => Some (x :: xs) | None => None }
  | _ => None
};

// Being stuck is a `fail` here, but no `try` may catch it. So the failure is kept, and a handler that finds
// it repeats it.
let stuck_failure : ref (option (unit -> dynamic)) = ref None;
let get_stuck (failure : unit -> dynamic) : dynamic = (stuck_failure := Some failure; failure ());
let stay_stuck (_ : unit) : unit = case !stuck_failure { Some failure => (let _ = failure () in ()) | None => () };

// `None` if the comparison meets a function, or two parts of different kinds.
let rec order_of (left : dynamic) (right : dynamic) : option num =
  case left { a => case right { b => case (a, b) {
      (Integer m, Integer n) => Some (compare m n)
    | (Text s, Text t) => Some (compare s t)
    | (Boolean p, Boolean q) => Some (compare p q)
    | (Data kind tag these, Data other_kind other_tag those) =>
        if kind != other_kind then None
        else if tag != other_tag then Some (compare tag other_tag)
        else order_of_fields these those
    | _ => None
  } } }
and order_of_fields (these : list dynamic) (those : list dynamic) : option num = case (these, those) {
    ([this], [that]) => order_of this that
  | (this :: these, that :: those) => case order_of this that { Some 0 => order_of_fields these those | found => found }
  | _ => Some 0
};

let escaped_character (c : str) : str =
  let digit (n : num) : str = substring "0123456789abcdef" n (n + 1) in
  case c { "\"" => "\\\"" | "\\" => "\\\\" | "\n" => "\\n" | "\t" => "\\t" | "\r" => "\\r" | c =>
    case ord c { n =>
      if n >= 32 and n < 127 or n >= 160 then c
      else "\\u{" ^ (if n < 16 then "" else digit (n / 16)) ^ digit (n % 16) ^ "}" } };

let rec with_escaped (before : str) (characters : list str) : str = case before { text =>
  case characters { [] => text | c :: rest => with_escaped (text ^ escaped_character c) rest } };

// A value as the reference prints it. For a datatype and a tag, `look` tells whether the constructor is applied to its
// fields, and gives the texts before, between and after them.
let value_text (look : num -> num -> bool * list str) (whole : dynamic) : str =
  let needs_brackets (v : dynamic) : bool =
    case v { Integer n => n < 0 | Data kind tag _ => fst (look kind tag) | _ => false } in
  let rec with_value (before : str) (v : dynamic) : str = case before { text => case v {
      Integer n => text ^ show n
    | Boolean b => text ^ (if b then "true" else "false")
    | Text s => with_escaped (text ^ "\"") (explode s) ^ "\""
    | Cell _ => text ^ "<ref>"
    | Row _ => text ^ "<array>"
    | Data 0 1 [x, rest] => with_tail (with_value (text ^ "[") x) rest
    | Data kind tag fields => case look kind tag { (is_applied, texts) => with_fields is_applied text texts fields }
    | _ => text ^ "<fun>"
  } }
  and with_tail (before : str) (v : dynamic) : str = case before { text => case v {
      Data 0 0 _ => text ^ "]"
    | Data 0 1 [x, rest] => with_tail (with_value (text ^ ", ") x) rest
    | last => with_value (text ^ " | ") last ^ "]"
  } }
  and with_fields (is_applied : bool) (before : str) (texts : list str) (fields : list dynamic) : str =
    case before { text => case (texts, fields) {
        (next :: texts, field :: fields) => case field { v =>
          with_fields is_applied
            (if is_applied and needs_brackets v then with_value (text ^ next ^ "(") v ^ ")"
             else with_value (text ^ next) v)
            texts fields }
      | (last :: _, []) => text ^ last
      | ([], _) => text
    } } in
  with_value "" whole;
