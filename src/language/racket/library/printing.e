// The text of a value. `display` is for people, `write` is for `read`, and `print` gives an expression that would make
// the value: `'(1 2)` if a quote can say it, and otherwise `(list (some 1))`.

// `Quoted` is `print` inside a quote.
data style = Display | Write | Print | Quoted;

// Atoms

// Control characters, and those that only steer the layout or are for private use.
let is_invisible (c : num) : bool =
  let is_within (span : num * num) : bool = fst span <= c and c <= snd span in
  c < 32 or c >= 127 and any is_within [
    (127, 159), (173, 173), (8203, 8207), (8232, 8238), (8288, 8303), (57344, 63743), (65279, 65279), (65529, 65531),
    (65534, 65535), (917504, 917759), (983040, 1114111)];

let is_whitespace (c : num) : bool =
  c == 32 or 9 <= c and c <= 13
    or c > 127 and (8192 <= c and c <= 8202 or member c [133, 160, 5760, 8232, 8233, 8239, 8287, 12288]);

let code_point (c : num) : str =
  let digits = in_radix 16 "0123456789ABCDEF" c in
  if c < 65536 then "u" ^ repeated "0" (4 - |digits|) ^ digits else "U" ^ repeated "0" (8 - |digits|) ^ digits;

let written_string (out : str) (text : str) : str =
  let escaped (c : str) : str =
    let code = ord c in
    if 7 <= code and code <= 13 then "\\" ^ substring "abtnvfr" (code - 7) (code - 6)
    else if code == 27 then "\\e"
    else if c == "\"" or c == "\\" then "\\" ^ c
    else if is_invisible code then "\\" ^ code_point code
    else c in
  foldl (fun (out : str) (c : str) => out ^ escaped c) (out ^ "\"") (explode text) ^ "\"";

let written_character (c : num) : str = "#\\" ^ case c {
    0 => "nul" | 8 => "backspace" | 9 => "tab" | 10 => "newline" | 11 => "vtab" | 12 => "page" | 13 => "return"
  | 32 => "space" | 127 => "rubout"
  | _ => if is_invisible c or is_whitespace c then code_point c else chr c
};

let is_delimiter (c : str) : bool = is_whitespace (ord c) or contains "()[]{}\",'`;" c;

let written_symbol (name : str) : str =
  let is_special (c : str) : bool = is_delimiter c or c == "|" or c == "\\" in
  let starts_with_hash = starts_with name "#" and not (starts_with name "#%") in
  let is_other_datum =
    name == "" or name == "." or starts_with_hash or is_real_numeral name or is_complex_numeral name in
  if contains name "|" then
    (if starts_with_hash then "\\" else "")
      ^ join "" (map (fun (c : str) => if is_special c then "\\" ^ c else c) (explode name))
  else if is_other_datum or any is_special (explode name) then "|" ^ name ^ "|"
  else name;

let exception_name (kind : exception) : str = case kind {
    ProgramError => "exn:plai" | UserError => "exn:fail:user" | Violation => "exn:fail:contract"
  | ZeroDivisor => "exn:fail:contract:divide-by-zero" | Failure => "exn:fail"
};

// The survey. Before anything is written, one walk finds what can be quoted, and what is shared. If there is a cycle,
// all that is shared gets a label, as in `#0=(1 . #0#)`.

data mark = Entered | Quotable | Unquotable;

let marks : ref (table mark) = ref Empty;
let has_cycle = ref false;
// The label of each shared value, and whether that has been written yet.
let labels : ref (table (num * bool)) = ref Empty;
let next_label = ref 0;

let parts (v : dynamic) : list dynamic = case v {
    Cons _ a b => [a, b]
  | Pair _ a b => [a, b]
  | Instance _ number _ _ _ => if number < 0 then [] else fields v
  | Box _ _ cell => [!cell]
  | Vector _ _ elements => to_list elements
  | Hash _ _ _ => concat (map (fun (entry : dynamic * dynamic) => [fst entry, snd entry]) (entries v))
  | Set table => map fst (entries table)
  | Tuple _ elements => elements
  | _ => []
};

// Whether a quote can say the value.
let rec survey (linked : dynamic) : bool =
  let v = follow linked in
  // An opaque struct shows no parts, so it never gets a label.
  let own = case v { Instance s number _ _ _ => if number < 0 then 0 else s | _ => stamp_of v } in
  let is_literal = case v {
      Instance _ number _ _ _ => number < 0
    | Tuple _ _ => false | Set _ => false | SExp _ _ => false | Exception _ _ _ => false
    | _ => true
  } in
  if own == 0 then is_literal
  else case find own !marks {
      None => (
        marks := insert own Entered !marks;
        let is_quotable = foldl (fun (sofar : bool) (part : dynamic) => survey part and sofar) is_literal (parts v) in
        (marks := insert own (if is_quotable then Quotable else Unquotable) !marks; is_quotable))
    | Some mark => (
        case find own !labels {
            None => (labels := insert own (!next_label, false) !labels; next_label := !next_label + 1)
          | Some _ => ()
        };
        case mark { Entered => (has_cycle := true; true) | Quotable => true | Unquotable => false })
  };

let label (v : dynamic) : option (num * bool) = if !has_cycle then find (stamp_of v) !labels else None;

// Writing

// The prefix that stands for a list such as `(quote x)`.
let abbreviation (v : dynamic) : str = case v {
    Cons _ (Symbol _ name _) (Cons _ inner (Null _)) =>
      let gap = case inner { Symbol _ next _ => if starts_with next "@" then " " else "" | _ => "" } in
      case name {
          "quote" => "'" | "quasiquote" => "`" | "unquote" => "," ^ gap | "unquote-splicing" => ",@"
        | "syntax" => "#'" | "quasisyntax" => "#`" | "unsyntax" => "#," ^ gap | "unsyntax-splicing" => "#,@" | _ => ""
      }
  | _ => ""
};

let is_abbreviated (style : style) (v : dynamic) : bool =
  case style { Display => false | Write => false | _ => abbreviation v != "" };

// The elements of a chain of pairs, and its end. A tail with a label or an abbreviation is written as an end.
let rec spine (style : style) (sofar : list dynamic) (v : dynamic) : list dynamic * dynamic = case halves v {
    None => (reverse sofar, v)
  | Some (element, tail) =>
      let is_apart = case label tail { Some _ => true | None => is_abbreviated style tail } in
      if is_apart then (reverse (element :: sofar), tail) else spine style (element :: sofar) tail
};

let needs_quote (v : dynamic) : bool = case v {
    Symbol _ _ _ => true
  | Null _ => true
  | Instance _ _ _ _ _ => false
  | _ => case find (stamp_of v) !marks { Some Quotable => true | _ => false }
};

// No more is written once the text is longer than this, unless it is negative.
let room = ref 0;

// Each of these appends to `out`.
let rec put (style : style) (out : str) (linked : dynamic) : str =
  let v = follow linked in
  if 0 <= !room and !room < |out| then out
  else case label v {
      None => put_unlabelled style out v
    | Some (number, true) => out ^ "#" ^ show number ^ "#"
    | Some (number, false) => (
        labels := insert (stamp_of v) (number, true) !labels;
        put_unlabelled style (out ^ "#" ^ show number ^ "=") v)
  }

and put_all (style : style) (out : str) (gap : str) (values : list dynamic) : str =
  case values { [] => out | v :: rest => put_all style (put style (out ^ gap) v) " " rest }

// `(name a b)` for `print`, and otherwise the `opening`, the parts and a bracket.
and put_form (style : style) (out : str) (name : str) (opening : str) (gap : str) (values : list dynamic) : str =
  case style {
      Print => put_all style (out ^ "(" ^ name) " " values
    | _ => put_all style (out ^ opening) gap values
  } ^ ")"

and put_pairs (style : style) (out : str) (v : dynamic) : str =
  let (elements, end) = spine style [] v in
  case elements {
      [_, inner] =>
        if is_null end and is_abbreviated style v then put style (out ^ abbreviation v) inner
        else put_chain style out elements end
    | _ => put_chain style out elements end
  }

and put_chain (style : style) (out : str) (elements : list dynamic) (end : dynamic) : str =
  let dotted (opening : str) : str = put style (put_all style (out ^ opening) "" elements ^ " . ") end ^ ")" in
  if is_null end then put_form style out "list" "(" "" elements
  else case style {
      // Racket does write `(list x . ''a)` for a list that ends in `quote` and `a`, though that is no expression.
      Print =>
        if is_abbreviated style end then dotted "(list "
        else put_form style out (if length elements == 1 then "cons" else "list*") "" "" (append elements [end])
    | _ => dotted "("
  }

and put_unlabelled (style : style) (out : str) (v : dynamic) : str =
  let is_display = case style { Display => true | _ => false } in
  let is_print = case style { Print => true | _ => false } in
  if is_print and needs_quote v then put_unlabelled Quoted (out ^ "'") v
  else case v {
      Integer n => out ^ show n
    | Fraction n d => out ^ show n ^ "/" ^ show d
    | Float bits => out ^ text_of_float bits
    | Boolean b => out ^ (if b then "#t" else "#f")
    | Character c => out ^ (if is_display then chr c else written_character c)
    | Null _ => out ^ "()"
    | Eof _ => out ^ "#<eof>"
    | Symbol _ name Doubtful => out ^ (if is_display then name else written_symbol name)
    | Symbol _ name _ => out ^ name
    | String _ text _ => if is_display then out ^ text else written_string out text
    | Cons _ _ _ => put_pairs style out v
    | Pair _ _ _ => put_pairs style out v
    | Instance _ number _ _ _ =>
        let name = fst (variant_in !variants number) in
        if number < 0 then out ^ "#<" ^ name ^ ">" else put_form style out name ("#(struct:" ^ name) " " (fields v)
    | Procedure _ name _ => out ^ (if name == "" then "#<procedure>" else "#<procedure:" ^ name ^ ">")
    | Box _ _ cell => if is_print then put_form style out "box" "" "" [!cell] else put style (out ^ "#&") !cell
    | Vector _ _ _ => put_form style out "vector" "#(" "" (parts v)
    | Hash _ _ _ =>
        let entry (sofar : str * str) (pair : dynamic * dynamic) : str * str =
          (put style (put style (fst sofar ^ snd sofar ^ "(") (fst pair) ^ " . ") (snd pair) ^ ")", " ") in
        if is_print then put_form style out "hash" "" "" (parts v)
        else fst (foldl entry (out ^ "#hash(", "") (entries v)) ^ ")"
    | Set _ =>
        if is_print then put_form style out "set" "" "" (parts v)
        else put_all style (out ^ "#<set:") " " (parts v) ^ ">"
    | Tuple _ elements => put_form style out "values" "(values" " " elements
    | SExp _ datum => put Write (out ^ "`") datum
    | Exception _ kind message =>
        let opening = (if is_print then "(" else "#(struct:") ^ exception_name kind ^ " " in
        put style (out ^ opening) (of_text message) ^ " #<continuation-mark-set>)"
    | Contract _ is_flat _ _ => out ^ (if is_flat then "#<flat-contract>" else "#<chaperone-contract>")
    | _ => out ^ "#<void>"
  };

// The text, cut to `most` characters unless that is negative.
let text_within (most : num) (style : style) (v : dynamic) : str =
  let _ = survey v in
  let text = (room := most; put style "" v) in (
    marks := Empty; labels := Empty; next_label := 0; has_cycle := false;
    if 0 <= most and most < |text| then substring text 0 (most - 3) ^ "..." else text);

let text_of (style : style) (v : dynamic) : str = text_within (-1) style v;

// A value in a message, cut as Racket cuts it.
let cited_width = 256;
let cited (v : dynamic) : str = text_within cited_width Print v;

let displayed (v : dynamic) : str = text_of Display v;
let printed (v : dynamic) : str = text_of Print v;

let display (v : dynamic) : unit = write (displayed v);
let display_line (v : dynamic) : unit = print (displayed v);
let write_value (v : dynamic) : unit = write (text_of Write v);
let write_line (v : dynamic) : unit = print (text_of Write v);
let print_value (v : dynamic) : unit = write (printed v);
let print_line (v : dynamic) : unit = print (printed v);
let newline (_ : unit) : unit = write "\n";

// For an expression at the top of a file. The prompt puts its type after it.
let rec show_result (suffix : str) (v : dynamic) : unit =
  case v { Void _ => () | Values all => each (show_result suffix) all | _ => print (printed v ^ suffix) };
