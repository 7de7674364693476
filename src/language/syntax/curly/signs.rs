//! Whether a text that starts with a bracket is curly or infix. Its tokens go in, and a notation comes out.
//!
//! Each bracketed group is looked at by its own words, the outer before the inner, and the first that shows a sign of
//! either notation decides. If none does, the first bracket decides: `{` is curly.

use super::forms::FORMS;
use crate::language::syntax::lexer::{is_name, lex};
use crate::language::syntax::notation::Notation;
use crate::language::syntax::resolve::scope::Scope;
use crate::language::syntax::text::Text;
use crate::language::syntax::token::{PREFIXES, infix_words, meaning};

const OPENERS: [&str; 3] = ["(", "[", "{"];

/// Beside the prefix words, these start a form of either notation.
const SHARED: [&str; 5] = ["case", "error", "false", "fix", "true"];

/// The characters of the infix notation's operators.
const OPERATORS: &str = "+-*/%^=<>!−∗×≤≥≠⇒→";

/// `scope` has the names that are defined before the text.
pub fn curly_or_infix(text: Text<'_>, scope: &Scope) -> Notation {
    let groups = groups(text);
    let (outside, inside) = groups.split_first().expect("the text is a group");
    // As in `(a) + b` and `{1} :: []`.
    let is_operand = outside.iter().take(2).any(|word| *word != ";" && joins(word) || *word == ":");
    let head = inside.first().and_then(|group| group.get(1));
    let is_sequence = has_semicolon_in_brackets(text) && !head.is_some_and(|head| is_curly_only(head, scope));
    (is_operand || is_sequence)
        .then_some(Notation::Infix)
        .or_else(|| sign(inside.first()?, scope))
        .or_else(|| outside.iter().any(|word| joins(word)).then_some(Notation::Infix))
        .or_else(|| inside.iter().find_map(|group| sign(group, scope)))
        .unwrap_or(if outside.first() == Some(&"{") { Notation::Curly } else { Notation::Infix })
}

/// Whether the first line may have a sequence, such as `(a; b)`. As a comment, that `;` would hide a closing bracket.
fn has_semicolon_in_brackets(text: Text<'_>) -> bool {
    let line = text.all.trim_start().lines().next().unwrap_or_default();
    let nesting =
        |notation| lex(Text { all: line, notation, ..text }).map(|(token, _)| token.nesting()).sum::<isize>();
    line.starts_with('(') && nesting(Notation::Curly) > 0 && nesting(Notation::Infix) == 0
}

/// Whether the word starts a curly form and no infix term, as `define` and `+` do.
fn is_curly_only(word: &str, scope: &Scope) -> bool {
    meaning(&FORMS, word).is_some() && scope.find(word).is_none() && infix_words().all(|own| own != word)
}

/// The words outside all brackets, and then each group: its opening bracket and its own words. A group that is inside
/// another is one word there, its opening bracket.
fn groups(text: Text<'_>) -> Vec<Vec<&str>> {
    let (mut groups, mut open) = (vec![Vec::new()], vec![0]);
    for (token, span) in lex(Text { notation: Notation::Curly, ..text }) {
        if token.closes() {
            open.pop_if(|group| *group > 0);
            // This `;` more likely ends an infix item than starts a comment.
            if open == [0] && text.at(span) != "}" && text.after(span).starts_with(';') {
                groups[0].push(";");
            }
            continue;
        }
        groups[open[open.len() - 1]].push(text.at(span));
        if token.nesting() > 0 {
            open.push(groups.len());
            groups.push(vec![text.at(span)]);
        }
    }
    groups
}

/// The notation that one group shows, if it shows any.
fn sign(group: &[&str], scope: &Scope) -> Option<Notation> {
    let curly_if = |is_curly| Some(if is_curly { Notation::Curly } else { Notation::Infix });
    let [opener, head, operands @ ..] = group else { return Some(Notation::Infix) };
    let is_own = |word: &str| scope.is_own_variable(word);
    let is_prefix = |word: &str| meaning(&PREFIXES, word).is_some();
    let is_curly_word = |word: &str| {
        meaning(&FORMS, word).is_some() && !SHARED.contains(&word) && !is_prefix(word) && !is_own(word)
    };
    let is_function = |word: &str| !is_own(word) && (scope.find(word).is_some() || is_prefix(word));
    let is_joined = operands.iter().any(|word| joins(word));
    let may_be_infix = *opener != "{" || operands.contains(&",");
    match (*head, operands) {
        // `(fun (x) x)` is curly, and `(fun (x) => x)` is infix.
        ("fun" | "lambda" | "λ" | "let" | "letrec" | "rec", [first, ..]) if may_be_infix => {
            curly_if(OPENERS.contains(first) && !is_joined)
        }
        ("if", [_, ..]) if may_be_infix => curly_if(!operands.contains(&"then")),
        ("try", [_, ..]) if may_be_infix => curly_if(operands.contains(&"catch")),
        ("print", [_, _, ..]) if may_be_infix => Some(Notation::Infix),
        // `(- 5 2)` subtracts. `(- f x)` and `(- 5 -2)` start with a negation.
        ("-", [first, second, ..])
            if !is_joined && !is_function(first) && !second.starts_with(['+', '-']) =>
        {
            Some(Notation::Curly)
        }
        ("-", _) => None,
        ("defun", _) => Some(Notation::Curly),
        // As in `(with (x 1) x)`. In `(with + 1)` the word is a variable.
        (_, [first, ..]) if is_curly_word(head) && !joins(first) && *first != ":" => Some(Notation::Curly),
        // As in `(foldl + 0 xs)` and `(abs -1)`. Nobody adds to a function.
        (_, [first, ..]) if is_function(head) && first.starts_with(['+', '-', '*', '/', '^']) => {
            Some(Notation::Curly)
        }
        _ if group[1..].iter().any(|word| is_infix_only(word)) => Some(Notation::Infix),
        _ if *opener == "{" && starts_field(head, operands, scope) => Some(Notation::Infix),
        // Elsewhere an operator may be an argument, as in `{{fun {f} {f 1 2}} +}`.
        _ if *opener != "{" && (is_joined && !OPENERS.contains(head) || operands.contains(&":")) => {
            Some(Notation::Infix)
        }
        _ => {
            let shows = |word: &&str| is_curly_name(word, scope) || !scope.is_open && is_curly_word(word);
            group[1..].iter().any(shows).then_some(Notation::Curly)
        }
    }
}

/// Whether the word may join the parts of an infix form.
fn joins(word: &str) -> bool {
    word.chars().all(|c| OPERATORS.contains(c)) || ["and", "or"].contains(&word) || is_infix_only(word)
}

/// As `then` is. One curly word may also be several infix tokens, as `r.x` and `x=>x` are.
fn is_infix_only(word: &str) -> bool {
    let has_sign = [".", "=>", "==", "\\", "|"].iter().any(|sign| word.contains(sign));
    has_sign && !word.starts_with('"') || [",", ";", "then", "be", "in", "as", "of"].contains(&word)
}

/// As `x = 1` and `x=1` do.
fn starts_field(head: &str, operands: &[&str], scope: &Scope) -> bool {
    let label = head.split('=').next().unwrap_or(head);
    let has_sign = label != head || operands.first().is_some_and(|first| first.starts_with('='));
    has_sign
        && !head.ends_with('?')
        && (label == head || scope.find(head).is_none())
        && (is_name(label, Notation::Infix) || label.starts_with(char::is_numeric))
}

/// Whether the word is a name that only the curly notation can spell, such as `even?` or `add-one`.
fn is_curly_name(word: &str, scope: &Scope) -> bool {
    let is_unknown = |stem| is_name(stem, Notation::Infix) && !scope.may_be_variable(stem);
    let has_hyphen = word.split_once('-').is_some_and(|(stem, _)| is_unknown(stem));
    let is_bound = !is_name(word, Notation::Infix) && scope.find(word).is_some();
    is_bound || has_hyphen || word.ends_with('?') || word.starts_with('#') && word.len() > 1
}
