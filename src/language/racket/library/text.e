// Strings, characters, symbols, `format` and `error`.

let as_character (at : num) (who : str) (v : dynamic) : num =
  case v { Character c => c | _ => violation at who "a character" v };
let as_name (at : num) (who : str) (v : dynamic) : str =
  case v { Symbol _ name _ => name | _ => violation at who "a symbol" v };

// Strings

let string_length (text : str) : num = |text|;
let is_non_empty_string (v : dynamic) : bool = case v { String _ text _ => text != "" | _ => false };
let concatenate (a : str) (b : str) : str = a ^ b;
let concatenate_all (at : num) (who : str) (rest : list dynamic) : str = join "" (map (as_text at who) rest);

// Finding a character in a text that is not ASCII takes a scan. So a short part of a long string comes from its index.
let part_of (v : dynamic) (start : num) (end : num) : str = case v {
    String _ text (Long cell) =>
      if start <= short_string + 8 * (end - start) then substring text start end
      else (
        if size !cell == 0 then cell := to_array (map ord (explode text)) else ();
        foldl (fun (sofar : str) (i : num) => sofar ^ chr (!cell).[i]) "" (range start end))
  | String _ text _ => substring text start end
  | _ => ""
};

let string_ref (at : num) (who : str) (v : dynamic) (index : num) : dynamic =
  if 0 <= index and index < |as_text at who v| then Character (ord (part_of v index (index + 1)))
  else fault at who ("the index " ^ show index ^ " is outside " ^ cited v);

let string_between (at : num) (who : str) (v : dynamic) (start : num) (end : num) : str =
  if end <= |as_text at who v| and 0 <= start and start <= end then part_of v start end
  else fault at who (show start ^ " to " ^ show end ^ " is outside " ^ cited v);
let string_from (at : num) (who : str) (v : dynamic) (start : num) : str =
  string_between at who v start (|as_text at who v|);

let string_to_list (text : str) : list dynamic = map (fun (c : str) => Character (ord c)) (explode text);
let list_to_string (at : num) (who : str) (characters : list dynamic) : str =
  foldl (fun (sofar : str) (c : dynamic) => sofar ^ chr (as_character at who c)) "" characters;
let string_of (at : num) (who : str) (rest : list dynamic) : str = list_to_string at who rest;
let make_string (at : num) (who : str) (count : num) (c : dynamic) : str =
  let _ = as_character at who c in list_to_string at who (make_list at who count c);

let has_part (text : str) (part : str) : bool = contains text part;
let has_prefix (text : str) (start : str) : bool = starts_with text start;
let has_suffix (text : str) (end : str) : bool = |end| <= |text| and after (|text| - |end|) text == end;

let joined_by (at : num) (who : str) (texts : list dynamic) (between : str) : str =
  join between (map (as_text at who) texts);
let joined (at : num) (who : str) (texts : list dynamic) : str = joined_by at who texts " ";

let trimmed (text : str) : str =
  let rec skip (cs : list str) : list str =
    case cs { c :: rest => if is_whitespace (ord c) then skip rest else cs | [] => [] } in
  join "" (reverse (skip (reverse (skip (explode text)))));

let words (text : str) : list dynamic =
  let spaced = join "" (map (fun (c : str) => if is_whitespace (ord c) then " " else c) (explode text)) in
  map of_text (filter (fun (word : str) => word != "") (split " " spaced));

let cut_at (between : str) (text : str) : list str =
  if between == "" then "" :: append (explode text) [""] else split between text;

// One separator is trimmed from each end first.
let pieces (text : str) (between : str) : list dynamic =
  let start = if starts_with text between then |between| else 0 in
  let end = if has_suffix text between then |text| - |between| else |text| in
  if start >= end and between != "" then [] else map of_text (cut_at between (substring text start end));

let string_replace (text : str) (old : str) (new : str) : str = join new (cut_at old text);

// Characters. Only those of ASCII have classes and cases here.

let ascii (at : num) (who : str) (c : num) : num = if c < 128 then c else unsupported at ("`" ^ who ^ "` beyond ASCII");
let is_upper (c : num) : bool = 65 <= c and c <= 90;
let is_lower (c : num) : bool = 97 <= c and c <= 122;

let is_in_class (at : num) (who : str) (v : dynamic) : bool =
  let c = as_character at who v in
  case who {
      "char-whitespace?" => is_whitespace c
    | "char-upper-case?" => is_upper (ascii at who c)
    | "char-lower-case?" => is_lower (ascii at who c)
    | "char-alphabetic?" => is_upper (ascii at who c) or is_lower c
    | _ => 48 <= ascii at who c and c <= 57
  };

let recased (at : num) (who : str) (v : dynamic) : dynamic =
  let c = ascii at who (as_character at who v) in
  Character (if contains who "up" then (if is_lower c then c - 32 else c) else if is_upper c then c + 32 else c);
let recased_text (at : num) (who : str) (text : str) : str =
  list_to_string at who (map (recased at who) (string_to_list text));

let character_code (at : num) (who : str) (v : dynamic) : num = as_character at who v;
let character_with_code (at : num) (who : str) (c : num) : dynamic =
  if 0 <= c and c < 55296 or 57344 <= c and c < 1114112 then Character c
  else violation at who "the code of a character" (Integer c);

// Symbols

let symbol_name (at : num) (who : str) (v : dynamic) : str = as_name at who v;

let new_symbol_from (at : num) (base : dynamic) : dynamic =
  let own = stamp () in
  if is_symbol base or is_string base then Symbol (-own) (displayed base ^ show own) Doubtful
  else violation at "gensym" "a symbol or a string" base;
let new_symbol (at : num) : dynamic = new_symbol_from at (of_text "g");

// Comparisons. The relation is what stands in the name, as `<=` does in `string<=?`.

let relation_in (who : str) (kind : str) : str = substring who (|kind|) (|who| - 1);

let texts_related (at : num) (who : str) (first : dynamic) (rest : list dynamic) : bool =
  let relates (a : str) (b : str) : bool = holds (relation_in who "string") (compare a b) in
  is_chain relates (map (as_text at who) (first :: rest));
let characters_related (at : num) (who : str) (first : dynamic) (rest : list dynamic) : bool =
  let relates (a : num) (b : num) : bool = holds (relation_in who "char") (compare a b) in
  is_chain relates (map (as_character at who) (first :: rest));
let symbols_ascend (at : num) (who : str) (first : dynamic) (rest : list dynamic) : bool =
  is_chain (fun (a : str) (b : str) => compare a b < 0) (map (as_name at who) (first :: rest));

let same_text (a : str) (b : str) : bool = a == b;
let text_before (a : str) (b : str) : bool = compare a b < 0;
let same_character (at : num) (who : str) (a : dynamic) (b : dynamic) : bool =
  as_character at who a == as_character at who b;
let same_symbol (at : num) (who : str) (a : dynamic) (b : dynamic) : bool =
  as_name at who a == as_name at who b and is_eqv a b;
let same_boolean (at : num) (who : str) (a : dynamic) (b : dynamic) : bool =
  if not (is_boolean a) then violation at who "a boolean" a
  else if is_boolean b then is_eqv a b
  else violation at who "a boolean" b;

// `format`

data piece = Literal str | Directive str;

// The end of a message about a template. The arguments share the width of one value, and too many are not shown.
let most_listed = 50;
let listing (arguments : list dynamic) : str =
  let count = length arguments in
  if count == 0 or count > most_listed then ""
  else "; arguments were: " ^ join " " (map (text_within (nearest cited_width count) Print) arguments);

// A mistake in the template raises an exception of this `kind`.
let formatted (at : num) (kind : exception) (who : str) (template : str) (arguments : list dynamic) : str =
  let wrong (why : str) : list piece = raise_error at kind (who ^ ": " ^ why ^ listing arguments) in
  // Each of the `parts` follows a tilde.
  let rec read (parts : list str) : list piece = case parts {
      [] => []
    | [""] => wrong "ill-formed pattern string\n  explanation: cannot end in `~`"
    | "" :: next :: rest => Literal ("~" ^ next) :: read rest
    | part :: rest =>
        let letter = substring part 0 1 in
        if contains "aAsSvVeE" letter then Directive letter :: Literal (after 1 part) :: read rest
        else if contains "nN%" letter then Literal ("\n" ^ after 1 part) :: read rest
        else if contains ".cCbBoOxX" letter or is_whitespace (ord letter) then
          unsupported at ("`~" ^ letter ^ "` in a template")
        else wrong ("ill-formed pattern string\n  explanation: tag `~" ^ letter ^ "` not allowed")
  } in
  let rec fill (out : str) (left : list piece) (values : list dynamic) : str = case (left, values) {
      (Literal text :: rest, _) => fill (out ^ text) rest values
    | (Directive letter :: rest, v :: more) =>
        let style = if contains "aA" letter then Display else if contains "sS" letter then Write else Print in
        fill (out ^ (if contains "eE" letter then cited v else text_of style v)) rest more
    | _ => out
  } in
  let all = case split "~" template { start :: rest => Literal start :: read rest | [] => [] } in
  let wanted = length (filter (fun (one : piece) => case one { Directive _ => true | Literal _ => false }) all) in
  if wanted == length arguments then fill "" all arguments
  else
    let why = "format string requires " ^ show wanted ^ " arguments, given " ^ show (length arguments) in
    fill "" (wrong why) [];

let format (at : num) (who : str) (template : str) (rest : list dynamic) : str =
  formatted at Violation who template rest;
let print_formatted (at : num) (who : str) (template : str) (rest : list dynamic) : unit =
  write (format at who template rest);

// `~a`, `~s` or `~v`
let in_style (who : str) (rest : list dynamic) : str = case who {
    "~a" => join "" (map displayed rest)
  | "~s" => join " " (map (text_of Write) rest)
  | _ => join " " (map printed rest)
};

// `error`

let error_of_kind (kind : exception) (at : num) (arguments : list dynamic) : dynamic =
  // The mistakes in a call of PLAI's `error` are raised as the program's own errors too.
  let of_mistake = case kind { ProgramError => kind | _ => Violation } in
  let misused (wanted : str) (given : dynamic) : dynamic =
    raise_error at of_mistake ("error: contract violation\n  expected: " ^ wanted ^ "\n  given: " ^ cited given) in
  case arguments {
      [Symbol _ name _] => raise_error at kind ("error: " ^ name)
    | Symbol _ name _ :: String _ template _ :: rest =>
        raise_error at kind (name ^ ": " ^ formatted at of_mistake "error" template rest)
    | String _ text _ :: rest => raise_error at kind (join " " (text :: map cited rest))
    | Symbol _ _ _ :: other :: _ => misused "string?" other
    | other :: _ => misused "(or/c symbol? string?)" other
    | [] =>
        let why = "the expected number of arguments does not match the given number" in
        raise_error at of_mistake ("error: arity mismatch;\n " ^ why ^ "\n  expected: at least 1\n  given: 0")
  };

let plai_error (at : num) (rest : list dynamic) : dynamic = error_of_kind ProgramError at rest;
let racket_error (at : num) (rest : list dynamic) : dynamic = error_of_kind Failure at rest;
let user_error (at : num) (rest : list dynamic) : dynamic = error_of_kind UserError at rest;
