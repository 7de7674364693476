//! The warnings of the infix notation: what is read in one way here, and in another by someone used to Python, Haskell
//! or TAPL.

use super::tree::{Lambda, Phrase, Tree};
use crate::language::abt::{Operator, Variable};
use crate::language::source::{Diagnostic, Span, cite};
use crate::language::syntax::lexer::{Text, continues_name};
use crate::language::syntax::resolver::Resolver;
use crate::language::syntax::token::{KEYWORDS, meaning};

/// Looks at the root of this tree. A message is large, so this is kept out of the frames of the recursion.
#[inline(never)]
pub fn of_tree(resolver: &mut Resolver<'_>, tree: &Tree) {
    resolver.warn(match &*tree.phrase {
        Phrase::Name | Phrase::Number | Phrase::Select(..) => division(resolver, tree),
        Phrase::Negate(_) => two_minuses(resolver.text, tree.span),
        _ => None,
    });
}

/// `a // 2`, where all of the comment could be the rest of the line's code.
fn division(resolver: &Resolver<'_>, operand: &Tree) -> Option<Diagnostic> {
    let text = resolver.text;
    let after = text.after(operand.span).trim_start_matches([')', '|']);
    // After a wider gap it is plainly a comment.
    let from_sign = after.strip_prefix(' ').unwrap_or(after);
    let comment = from_sign.strip_prefix("//")?.split(['\n', '\r']).next()?.trim();

    // A comment that compares is rather the condition of its branch, unless it starts and ends with a number.
    let is_digit = |character: char| character.is_ascii_digit();
    let may_compare = comment.starts_with(is_digit) && comment.trim_end_matches(';').ends_with(is_digit);
    let signs = [" ()+-*/%;", if may_compare { "<>" } else { "" }].concat();
    let operands =
        if may_compare { comment.replace("==", " ").replace("!=", " ") } else { comment.to_owned() };
    let words = Vec::from_iter(operands.split(|c| signs.contains(c)).filter(|word| !word.is_empty()));
    // In `let x = 7 // 2 in x` and `let x = 7 // 2; x`, the `x` is not in scope yet.
    let line = text.before(operand.span).rsplit(['\n', '\r']).next()?;
    let ends_definition = words.contains(&"in") || comment.contains(';');
    let is_being_defined = |word: &str| ends_definition && line.contains(&format!("let {word} "));
    let is_operand = |word: &&str| match resolver.scope.find(word) {
        // By itself, the name of a constructor or of the prelude's function is rather a remark.
        Some(_) => words.len() > 1 || resolver.scope.is_own_variable(word),
        None => *word == "in" || word.chars().all(is_digit) || is_being_defined(word),
    };
    let starts_well = comment.starts_with(|first| continues_name(first) || first == '(');
    // `fact 5 // 120` notes a result.
    let is_result = matches!(*operand.phrase, Phrase::Number) && is_argument(text, operand.span);
    if !starts_well || words.is_empty() || !words.iter().all(is_operand) || is_result {
        return None;
    }
    let start = operand.span.end + (text.after(operand.span).len() - from_sign.len()) as u32;
    let sign = Span { start, end: start + "//".len() as u32 };
    Some(
        Diagnostic::rejected(
            "`//` starts a comment, and does not divide",
            sign,
            "the rest of the line is not read",
        )
        .help("`/` divides integers; if this is a comment, put two spaces before it"),
    )
}

/// Whether it follows an operand or an operator such as `succ`, with a space or a bracket between.
fn is_argument(text: Text<'_>, span: Span) -> bool {
    let has_brackets = text.after(span).starts_with(')');
    let before = text.before(span).trim_end_matches(|c| c == ' ' || has_brackets && c == '(');
    let word = &before[before.trim_end_matches(continues_name).len()..];
    before.ends_with([')', ']', '"']) || !word.is_empty() && meaning(KEYWORDS, word).is_none()
}

/// `a -- b`
fn two_minuses(text: Text<'_>, negation: Span) -> Option<Diagnostic> {
    let is_numeral = text.at(negation).strip_prefix('-')?.starts_with(|next: char| next.is_ascii_digit());
    let signs = Span { start: negation.start - 1, end: negation.start + 1 };
    (text.before(negation).ends_with('-') && !is_numeral).then(|| {
        Diagnostic::rejected("`--` does not start a comment", signs, "these are two minus signs")
            .help("a comment starts with `//`; to subtract a negation, write `a - -b`")
    })
}

/// An argument at the very start of a line was probably meant to start an item.
pub fn of_argument(resolver: &mut Resolver<'_>, argument: Span) {
    if !starts_line(resolver.text, argument) {
        return;
    }
    let above = resolver.text.before(argument).trim_end_matches('(').trim_end();
    let help = match above.ends_with(';') {
        true => "the `;` above is in a comment, which `//` starts; `/` divides integers",
        false => "end the item above with `;`; if this is an argument, indent it",
    };
    let warning =
        Diagnostic::rejected("this line goes on with the one above", argument, "this is read as an argument");
    resolver.warn(Some(warning.help(help)));
}

pub fn starts_line(text: Text<'_>, term: Span) -> bool {
    text.before(term).trim_end_matches('(').ends_with(['\n', '\r'])
}

/// `x = 2`, where an `x` is defined above and the new one is not used.
pub fn of_definition(resolver: &mut Resolver<'_>, variable: &Variable) {
    let (text, name) = (resolver.text, variable.name());
    let has_keyword = text.before(variable.span()).trim_end().ends_with("let");
    if let Some(earlier) = resolver.scope.find(name)
        && !resolver.free.contains(earlier)
        && resolver.scope.is_own_variable(name)
        && text.holds(earlier.span())
        && !has_keyword
    {
        let message = format!("this defines another {}, which is never used", cite(name));
        let warning = Diagnostic::rejected(message, variable.span(), "`=` defines")
            .help("`==` compares; a variable never changes, so what was defined above keeps the old value");
        resolver.warn_unless_used(variable, warning);
    }
}

/// `let f None = 0`, and `fun x : num => 1`, where nothing says that `x` is a number.
pub fn of_function(resolver: &mut Resolver<'_>, written: &Lambda, parameters: &[Variable]) {
    for parameter in parameters {
        if let Some(Operator::Construct(_)) = resolver.scope.find_operator(parameter.name()) {
            let message = format!("this parameter hides the constructor {}", cite(parameter.name()));
            let warning =
                Diagnostic::rejected(message, parameter.span(), "it is a name, and matches anything");
            resolver.warn_unless_used(parameter, warning.help("a value is taken apart by `case`"));
        }
    }
    let is_anonymous = |first: &Tree| resolver.text.before(first.span).trim_end().ends_with("fun");
    if let (Some(result), [only], [parameter]) = (&written.result, &written.parameters[..], parameters)
        && matches!(*only.phrase, Phrase::Name)
        && parameter.name() != "_"
        && is_anonymous(only)
    {
        let message = format!("this is the type of the result, and not of {}", cite(parameter.name()));
        let help = format!("write `fun ({} : {}) => ...`", parameter.name(), resolver.text.at(result.span));
        resolver.warn_unless_used(parameter, Diagnostic::rejected(message, result.span, "").help(help));
    }
}
