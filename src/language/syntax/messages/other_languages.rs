//! What students bring from OCaml, SML, Haskell, Python, C and Racket. An error goes in, and comes out with advice if
//! the text at its place shows a habit. The first row of the table that fits is taken.
//!
//! A row's last word is where the error must be. If the row ends in `…`, the error may be anywhere from its first word
//! to the end of the item. A name that the program binds starts no habit.
//!
//! | In a row | Stands for |
//! |---|---|
//! | `a¦b` | either word; the broken bar is not the language's `\|` |
//! | `START` | the start of the item |
//! | `NAME`, `NUMBER`, `ANY` | one name, one number, and any one word |
//! | `PATTERN` | any number of names, numbers, brackets, commas and colons |
//! | `CONDITION` | any number of words but `then` |
//! | `…` | any number of words |
//! | `"`, `'…'`, `'a`, `#…` | any string, anything in single quotes, any type variable, and a comment of Python's |

use super::unsupported;
use crate::language::source::{Diagnostic, Span};
use crate::language::syntax::lexer::{self, lex};
use crate::language::syntax::notation::Notation;
use crate::language::syntax::resolve::scope::{BUILT_IN_TYPES, Scope};
use crate::language::syntax::text::{LINE_ENDS, Text, continues_name};
use crate::language::syntax::token::{Token, infix_words};

type Habits = &'static [(&'static str, &'static str)];

pub const ITEM_WORD: &str = "this word is a keyword at the start of an item: give the variable another name, or put the item in brackets";
const COMMENT: &str = "a comment stands after `//`, or between `/*` and `*/`";
const DATA: &str = "a datatype is declared by `data tree = Leaf | Node tree num tree;`";
const FUNCTION: &str = "a function is written `fun x => x + 1`";
const LOOP: &str = "a loop is `for a b (fun i => ...)`, or `each (fun x => ...) xs`";
const HANDLER: &str = "a handler is written `try a with b`, or `try a with m => b`";
const CASE: &str = "a value is taken apart by `case xs { [] => 0 | x :: rest => 1 }`";
const GUARD: &str = "a pattern has no guard: put an `if` in its arm, after the `=>`";
const OPERATOR: &str = "an operator is not a value: write `fun a b => a + b`";
const CLAUSES: &str =
    "a function has one clause, with names for parameters; choose inside it by `if` or `case`";
const COMPREHENSION: &str = "there are no comprehensions: write `map (fun x => x * 2) xs`, or `filter`";
const SLICE: &str = "a part of a list is `take n xs` or `drop n xs`";
const CONDITIONAL: &str = "write `if a then b else c`";

const INFIX: Habits = &[
    ("( * ) …", OPERATOR),
    ("( * NUMBER ) …", OPERATOR),
    ("# NUMBER …", "the parts of a pair are `fst p` and `snd p`"),
    // Comments.
    ("( *¦** …", COMMENT),
    ("{ - NAME NAME¦- …", COMMENT),
    ("--¦---¦#¦#… …", COMMENT),
    ("// …", "`//` starts a comment, so the rest of its line is not read; `/` divides integers"),
    // Definitions.
    ("START data¦type¦test¦import :¦= …", ITEM_WORD),
    ("START val¦var¦const NAME¦( …", "a definition starts with `let`: `let x = 1;`"),
    ("START def¦function¦func¦fn NAME PATTERN :¦=¦{ …", "a function is defined by `let f x = x + 1;`"),
    ("START fun NAME PATTERN = …", "a function is defined by `let f x = x + 1;`, or by `let rec`"),
    ("let val¦fun¦mut NAME …", "`let` takes no second word: `let x = 1 in x`, `let f x = x in f 1`"),
    ("START datatype¦newtype¦enum¦class¦struct ANY …", DATA),
    ("START data¦type … of …", DATA),
    ("START type … |", DATA),
    ("START data¦type 'a …", "the parameters of a type follow its name: `data tree 'a = ...`"),
    ("START data¦type NAME NAME", "the parameter of a type has a quote: `data tree 'a = ...`"),
    (": num¦int¦bool¦str¦string¦'a list¦option …", "a type's argument follows it: `list num`"),
    (": [", "`x :: xs` puts an element before a list, and the type of a list is written `list num`"),
    (": ( NAME ,", "the type of a pair is written `num * str`"),
    ("{ NAME = ANY ; NAME = …", "commas separate the fields of a record"),
    ("let¦rec NAME PATTERN NUMBER¦[ PATTERN = …", CLAUSES),
    ("let¦rec NAME PATTERN |", CLAUSES),
    ("deriving …", "nothing needs deriving: all data can be printed and compared"),
    ("START NAME :: … ->", "types are written in the definition: `let f (x : num) : num = x + 1;`"),
    (
        "START import¦open¦from¦module¦include NAME¦\" …",
        "there are no modules; the prelude is always in scope",
    ),
    ("where NAME …", "local definitions come first: `let y = 1 in x + y`"),
    ("START ;", "one `;` ends an item"),
    ("return …", "there is no `return`: a function's body is an expression, and gives its value"),
    ("begin¦end¦endif¦done", "round brackets group terms, and `let` and `if` need no word to close them"),
    ("[ … | NAME <- …", COMPREHENSION),
    ("[ … for NAME in …", COMPREHENSION),
    ("for NAME in¦= …", LOOP),
    ("for ( … ; …", LOOP),
    ("while …", "there is no `while`: use `let rec`, or `for a b (fun i => ...)`"),
    ("try … with PATTERN ->", HANDLER),
    ("try … catch¦except¦handle …", HANDLER),
    ("] <-", "an element of an array is changed by `a.[i] := e`"),
    (". ( …", "an element of an array is `a.[i]`"),
    ("( NAME =", "`r := e` changes a cell, and `a == b` compares"),
    (
        "+=¦-=¦*=",
        "a variable never changes: `let x = x + 1` defines a new one, and `r := !r + 1` changes a cell",
    ),
    // Functions.
    ("function |", "write `fun x => case x { ... }`"),
    ("fn¦function …", FUNCTION),
    ("\\¦λ¦lambda¦fun PATTERN ->¦=>", FUNCTION),
    ("START¦=¦( NAME =>", FUNCTION),
    ("lambda :", FUNCTION),
    ("lambda NAME : PATTERN +¦-¦*¦/¦)¦;¦,¦<¦>¦==", FUNCTION),
    ("lambda NAME : NAME * NUMBER", FUNCTION),
    ("\\¦λ¦lambda NAME ,¦NAME", "a function of two parameters is written `fun x y => x + y`"),
    ("$", "there is no `$`: put the argument in brackets"),
    ("|>", "there is no `|>`: write the function first, as in `f (g x)`"),
    ("( +¦/¦::¦^¦==¦<¦>", OPERATOR),
    ("( -¦% ) …", OPERATOR),
    ("`", "a function stands before its arguments; `a / b` and `a % b` are a quotient and a remainder"),
    // Choices.
    ("match¦switch …", CASE),
    ("case … of¦with … ->", CASE),
    ("case … {¦|¦of PATTERN if", GUARD),
    ("case … {¦|¦of PATTERN when …", GUARD),
    ("elif¦elsif¦elseif …", "write `else if`"),
    ("if CONDITION :", CONDITIONAL),
    ("NAME¦NUMBER¦)¦\" if CONDITION else …", CONDITIONAL),
    ("?", CONDITIONAL),
    // Operators.
    ("<>¦/=¦=/=¦~=¦!==", "inequality is `!=`"),
    ("===", "equality is `==`"),
    ("=<", "write `<=`"),
    ("&&¦&¦andalso", "write `a and b`"),
    ("||¦orelse", "write `a or b`"),
    ("~", "a negative number is written `-1`"),
    ("mod¦rem¦modulo", "the remainder is `a % b`"),
    ("div¦quot", "the quotient is `a / b`"),
    ("**", "the power is `pow a b`"),
    ("+.¦-.¦*.¦/.", "every number is an integer, and its operators have no dot"),
    ("\" ++", "`^` joins strings"),
    ("] ++", "`append xs ys` joins lists"),
    ("@", "`append xs ys` joins lists"),
    ("++", "`append xs ys` joins lists, and `^` joins strings"),
    ("!!", "`nth xs 0` is the first element of a list"),
    ("..¦...", "`range a b` lists the numbers from `a` up to `b`, without `b`"),
    (
        "( NAME : xs¦ys¦rest¦tail",
        "the first element of a list and its rest are `x :: xs`, in an arm of a `case`",
    ),
    ("{ NAME¦\" :", "a record is written `{x = 1, y = 2}`"),
    ("[ NUMBER :", SLICE),
    ("[ :", SLICE),
    (":", "`x :: xs` puts an element before a list, and an annotation has brackets: `(e : num)`"),
    ("'…'", "a string stands in double quotes, as \"a\" does; there is no type of characters"),
    // Libraries.
    ("List", "there are no modules: write `map`, `filter` and `length` by themselves; the type is `list`"),
    ("String . …", "there are no modules: `|s|` is the length of a string, and `^` joins two"),
    ("head¦tail¦hd¦tl¦car¦cdr¦null", CASE),
    ("len", "`length xs` is the length of a list, and `|s|` that of a string"),
    ("str¦toString¦string_of_int", "`show` turns a number into a string"),
    ("print_string¦print_endline¦println¦putStrLn¦printf", "`print \"text\"` writes a line"),
    ("print_int", "an expression that is an item prints its value"),
    ("failwith¦throw¦undefined", "`fail \"why\"` stops the program"),
    ("rev¦reversed", "write `reverse`"),
    ("sorted", "write `sort`"),
    ("elem¦mem", "write `member`"),
    ("fold_left¦fold_right¦reduce¦fold", "the folds are `foldl` and `foldr`"),
    ("Just¦Nothing¦Maybe¦SOME¦NONE", "an `option` is `None` or `Some x`"),
    (": int¦Int¦Integer¦integer", "the type of integers is `num`"),
];

const CURLY: Habits = &[
    ("defun¦def¦defn", "a function is defined by `(define (f x) body)`"),
    ("fn", "a function is written `(lambda (x) body)`"),
    ("match", "a value is taken apart by `type-case`"),
    ("struct¦define-struct", "a datatype is declared by `define-type`"),
    ("quotient", "`(/ a b)` is the quotient of two integers"),
    ("null¦nil", "the empty list is `empty`"),
    ("check-equal?¦check-expect", "a test is written `(test actual expected)`"),
    ("displayln¦printf¦println", "an expression at the top level prints its value"),
    (
        "for¦for/list¦for-each¦while¦do",
        "there is no such loop: use recursion, or `map`, `filter` and `foldl`",
    ),
    (
        "when¦require¦equal?¦eq?¦string-append¦modulo¦remainder¦add1¦sub1¦even?¦odd?",
        "a file that starts with `#lang plait` has this",
    ),
    ("expt", "the power is `pow`"),
];

/// Only so many words before the error are looked at, since the search may go back on its steps.
const MOST_WORDS: usize = 80;

/// The characters of which other languages make their operators.
const SIGNS: &str = "+-*/<>=!&|^%~@$.:?#";

/// `item` is the text of the error's item, and `scope` has what is bound at the error.
pub fn advise(error: Diagnostic, item: Text<'_>, scope: &Scope) -> Diagnostic {
    let habits = match item.notation {
        Notation::Infix => INFIX,
        Notation::Curly => CURLY,
        Notation::Abstract => return error,
    };
    let (words, spans, at) = words_around(error.place(), item);
    let is_type = |word: &str| BUILT_IN_TYPES.contains(&word) || scope.find_type(word).is_some();
    let splits_name = |(three, spans): (&[&str; 3], &[Span; 3])| {
        three[1] == ":" && spans[0].end + 1 == spans[2].start && is_name(three[2]) && !is_type(three[2])
    };
    if item.notation == Notation::Curly && words.array_windows().zip(spans.array_windows()).any(splits_name) {
        return error.help("a colon is never part of a name: it starts an annotation");
    }
    let context = Surroundings { words: &words, at, scope };
    match habits.iter().find(|(row, _)| context.shows(&Vec::from_iter(row.split(' ')))) {
        Some((_, advice)) => Diagnostic { help: vec![advice.to_string()], ..error },
        None => error,
    }
}

/// For an infix syntax error. A keyword in capitals, or a word of TAPL's later chapters, is read as a name, so the error
/// may come well after its cause.
pub fn earlier_cause(error: Diagnostic, item: Text<'_>, scope: &Scope) -> Diagnostic {
    let (words, spans, at) = words_around(error.place(), item);
    let context = Surroundings { words: &words, at, scope };
    let unbound = words.iter().zip(&spans).take(at + 1).skip(1).filter(|(word, _)| !context.is_bound(word));
    let mut telling = unbound.clone().filter(|(word, _)| !word.starts_with(char::is_lowercase));
    if let Some(refusal) = telling.find_map(|(word, span)| unsupported::tapl_name(word, *span)) {
        return refusal;
    }
    match (
        &words[..words.len().min(at + 1)],
        unbound.filter(|_| !words.contains(&"data")).filter_map(|(word, _)| capitals(word)).next_back(),
    ) {
        ([.., "[", name, "->"], _) if name.starts_with(char::is_uppercase) => {
            unsupported::type_argument(spans[at - 1])
        }
        (_, Some(advice)) => Diagnostic { help: vec![advice], ..error },
        (_, None) => error,
    }
}

/// Advice if `word` is a word of the infix notation but for its capitals.
pub fn capitals(word: &str) -> Option<String> {
    let lowercase = word.to_lowercase();
    (lowercase != word && infix_words().any(|known| known == lowercase))
        .then(|| format!("keywords are in lower case: write `{lowercase}`, not `{word}`"))
}

/// The tokens near a place as the table spells them, their spans, and the index of the one at that place. Signs that
/// touch are one word, as another language's operator is.
fn words_around<'a>(place: Span, item: Text<'a>) -> (Vec<&'a str>, Vec<Span>, usize) {
    let is_sign = |word: &str| item.notation == Notation::Infix && word.ends_with(|c| SIGNS.contains(c));
    let (mut words, mut depth) = (vec![("START", Span { end: item.start, ..item.span() })], 0);
    for (token, span) in lex(item) {
        let (word, (last, last_span)) = (item.at(span), words[words.len() - 1]);
        depth += token.nesting();
        match token {
            Token::String => words.push(("\"", span)),
            Token::TypeVariable => words.push(("'a", span)),
            Token::Faulty(_) if word.starts_with("# ") => words.push(("#…", span)),
            Token::Faulty(_) if word.len() > 1 && word.starts_with('\'') => words.push(("'…'", span)),
            _ if is_sign(word) && is_sign(last) && last_span.end == span.start => {
                words.pop();
                words.push((item.at(last_span.to(span)), last_span.to(span)));
            }
            _ => words.push((word, span)),
        }
        if item.notation == Notation::Infix && is_code_in_comment(word, item.after(span), depth) {
            words.push(("//", Span { start: span.end, end: span.end + 1 }));
        }
    }
    let at = words.partition_point(|(_, span)| span.end <= place.start);
    let first = at.saturating_sub(MOST_WORDS);
    let (words, spans) = words.into_iter().skip(first).take(2 * MOST_WORDS).unzip();
    (words, spans, at - first)
}

/// Whether a comment follows this operand, and looks like the rest of a division: `// 2 == 0 then`, `// b)` or
/// `// length xs;`. `brackets` are open where it starts.
fn is_code_in_comment(operand: &str, after: &str, brackets: isize) -> bool {
    const LONGEST_DIVISOR: usize = 4;
    let Some(comment) = after.trim_start().strip_prefix("//").and_then(|rest| rest.split(LINE_ENDS).next())
    else {
        return false;
    };
    let count = |bracket| comment.matches(bracket).count();
    let words = Vec::from_iter(comment.split_whitespace());
    let ends_like_code = words.last().is_some_and(|last| last.ends_with(';') || *last == "in");
    let goes_on = words.first().is_some_and(|first| is_number(first))
        && (words.contains(&"then") || words.contains(&"else"));
    operand.ends_with(|last| continues_name(last) || ")|".contains(last))
        && (brackets > 0 && count(')') > count('(')
            || ends_like_code && words.len() <= LONGEST_DIVISOR
            || goes_on)
}

/// The advice for a word of the infix notation that is a habit by itself.
pub fn of_word(word: &str) -> Option<&'static str> {
    INFIX.iter().find(|(row, _)| !row.contains(' ') && is(row, word)).map(|(_, advice)| *advice)
}

/// The words around an error.
struct Surroundings<'a> {
    words: &'a [&'a str],
    /// The index of the word at the error.
    at: usize,
    scope: &'a Scope,
}

impl Surroundings<'_> {
    fn shows(&self, row: &[&str]) -> bool {
        let is_habit = |start: usize| {
            let own = if self.words[start] == "START" { start + 1 } else { start };
            let Some(word) = self.words.get(own) else { return true };
            !self.is_bound(word) && (own == self.at || !self.is_label_or_pattern(word))
        };
        (0..self.words.len()).take(self.at + 1).any(|start| self.fits(row, start) && is_habit(start))
    }

    /// As `while` is in `{while = 1}` and `r.while`, and `fn` in `(fn, x)`.
    fn is_label_or_pattern(&self, name: &str) -> bool {
        let shows_it =
            |pair: &[&str]| pair == [".", name] || pair[0] == name && ["=", ",", "=>"].contains(&pair[1]);
        is_name(name) && self.words.windows(2).any(shows_it)
    }

    /// Whether the row fits the words from `index` on.
    fn fits(&self, row: &[&str], index: usize) -> bool {
        let word = self.words.get(index).copied();
        match row {
            [] => index == self.at + 1,
            ["…"] => true,
            ["…", rest @ ..] => (index..self.words.len()).any(|next| self.fits(rest, next)),
            ["PATTERN", rest @ ..] => {
                self.fits(rest, index) || word.is_some_and(is_in_pattern) && self.fits(row, index + 1)
            }
            ["CONDITION", rest @ ..] => {
                self.fits(rest, index) || word.is_some_and(|word| word != "then") && self.fits(row, index + 1)
            }
            [wanted, rest @ ..] => word.is_some_and(|word| is(wanted, word)) && self.fits(rest, index + 1),
        }
    }

    /// An item with a fault of syntax has no scope of its own, so its binders are guessed.
    fn is_bound(&self, name: &str) -> bool {
        let mut binders = self.words.split(|word| ["let", "rec", "fun"].contains(word)).skip(1);
        self.scope.is_own_variable(name)
            || self.scope.find_operator(name).is_some()
            || binders.any(|after| after.iter().take_while(|word| is_name(word)).any(|word| *word == name))
    }
}

fn is(wanted: &str, word: &str) -> bool {
    wanted.split('¦').any(|one| match one {
        "ANY" => true,
        "NAME" => is_name(word),
        "NUMBER" => is_number(word),
        _ => one == word,
    })
}

fn is_name(word: &str) -> bool {
    lexer::is_name(word, Notation::Infix)
}

fn is_number(word: &str) -> bool {
    word.starts_with(|first: char| first.is_ascii_digit())
}

fn is_in_pattern(word: &str) -> bool {
    is_name(word) || is_number(word) || ["(", ")", "[", "]", ",", ":", "::"].contains(&word)
}
