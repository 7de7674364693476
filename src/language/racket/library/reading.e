// `read`: lists, symbols, numbers, strings, booleans and quotes, from the standard input.

// What is left of the current line.
let unread : ref (list str) = ref [];

// The next character, which stays in the input. It is empty at the end.
let rec peek (at : num) : str = case !unread {
    c :: _ => c
  | [] => case (try read_line () with why => raise_error at Failure ("read: " ^ why)) {
        Some line => (unread := explode (line ^ "\n"); peek at)
      | None => ""
    }
};

let next (at : num) : str = let c = peek at in (unread := drop 1 !unread; c);

let misread (at : num) (why : str) : 'a = raise_error at Failure ("read: " ^ why);

// The first character that is no blank and in no comment.
let rec skip_blanks (at : num) : str =
  let c = peek at in
  if c == ";" then (unread := []; skip_blanks at)
  else if c != "" and is_whitespace (ord c) then (let _ = next at in skip_blanks at)
  else c;

let rec read_string (at : num) (sofar : str) : dynamic = case next at {
    "" => misread at "a string is not closed"
  | "\"" => of_text sofar
  | "\\" => read_string at (sofar ^ case next at {
        "n" => "\n" | "t" => "\t" | "r" => "\r" | "\"" => "\"" | "\\" => "\\"
      | other => unsupported at ("reading the escape `\\" ^ other ^ "`")
    })
  | c => read_string at (sofar ^ c)
};

let rec read_word (at : num) (sofar : str) : str =
  if peek at == "" or is_delimiter (peek at) then sofar else read_word at (sofar ^ next at);

let atom (at : num) (word : str) : dynamic =
  if member word ["#t", "#T", "#true"] then yes
  else if member word ["#f", "#F", "#false"] then no
  else case number_of word {
      Some v => v
    | None => if written_symbol word == word then symbol word else unsupported at ("reading `" ^ word ^ "`")
  };

let rec read_datum (at : num) : dynamic =
  let quoted (name : str) : dynamic = of_list [symbol name, read_datum at] in
  let _ = skip_blanks at in
  case next at {
      "" => misread at "the input ends inside a datum"
    | "(" => of_list (read_until at ")")
    | "[" => of_list (read_until at "]")
    | "{" => of_list (read_until at "}")
    | "\"" => read_string at ""
    | "'" => quoted "quote"
    | "`" => quoted "quasiquote"
    | "," => if peek at == "@" then (let _ = next at in quoted "unquote-splicing") else quoted "unquote"
    | c => if contains ")]}" c then misread at ("unexpected `" ^ c ^ "`") else atom at (read_word at c)
  }

and read_until (at : num) (closer : str) : list dynamic =
  if skip_blanks at == closer then (let _ = next at in []) else (let v = read_datum at in v :: read_until at closer);

let read (at : num) : dynamic = if skip_blanks at == "" then Eof () else read_datum at;
let read_a_line (at : num) : dynamic =
  if peek at == "" then Eof ()
  else (let line = join "" !unread in (unread := []; of_text (substring line 0 (|line| - 1))));

// The quoted data of a program come as one text, which is far quicker to compile than code that builds them. A word is
// a letter and its argument. `(3` makes a list of the three data before it.
let decode (separator : str) (text : str) : array dynamic =
  let number (digits : str) : num = case to_num digits { Some n => n | None => 0 } in
  // Equal literal strings are one string, as `eq?` can tell.
  let strings : ref (table (list (str * dynamic))) = ref Empty in
  let interned (literal : str) : dynamic =
    let code = hash_of_text literal in
    let bucket = or_empty (find code !strings) in
    case filter (fun (entry : str * dynamic) => fst entry == literal) bucket {
        (_, old) :: _ => old
      | [] => let new = of_text literal in (strings := insert code ((literal, new) :: bucket) !strings; new)
    } in
  let rec gather (count : num) (sofar : dynamic) (stack : list dynamic) : list dynamic = case stack {
      x :: rest => if count == 0 then sofar :: stack else gather (count - 1) (Cons (stamp ()) x sofar) rest
    | [] => [sofar]
  } in
  let push (stack : list dynamic) (word : str) : list dynamic =
    let argument = substring word 1 (|word|) in
    case substring word 0 1 {
        "n" => Integer (number argument) :: stack
      | "y" => Symbol (hash_of_text argument) argument Plain :: stack
      | "s" => interned argument :: stack
      | "b" => Boolean (argument == "t") :: stack
      | _ => gather (number argument) null stack
    } in
  to_array (reverse (foldl push [] (split separator text)));
