//! The text of an item goes in, and the names that it seems to define come out. They are wanted if it is faulty, so it
//! may be in any shape, and in the habits of another language.

use crate::language::source::Span;
use crate::language::syntax::Notation;
use crate::language::syntax::lexer::Text;
use crate::language::syntax::words::{Word, is_name, outside_brackets, words};

const DECLARING: [&str; 3] = ["data", "type", "datatype"];
const DEFINING: [&str; 9] = ["input", "fun", "val", "var", "const", "def", "function", "func", "fn"];

/// So many words are searched for a definition's names and its `=`.
const LONGEST_HEAD: usize = 200;

pub enum Defines {
    Values(Vec<Span>),
    /// Which of the names that a faulty declaration mentions are its own cannot be told.
    Types {
        mentioned: Vec<Span>,
        constructors: Vec<Span>,
    },
}

impl Defines {
    /// Those that an expression may use.
    pub fn values(&self) -> &[Span] {
        let (Defines::Values(names) | Defines::Types { constructors: names, .. }) = self;
        names
    }
}

pub fn defined_by(item: Span, text: Text<'_>) -> Defines {
    let words = words(text, item, Notation::Infix);
    let words = without_comments(&words, text);
    let Some((first, rest)) = words.split_first() else { return Defines::Values(Vec::new()) };
    if DECLARING.contains(&first.text) {
        let constructors = rest.array_windows().filter(|[sign, _]| ["=", "|"].contains(&sign.text));
        let constructors = constructors.map(|[_, name]| name.span).collect();
        return Defines::Types { mentioned: names(rest), constructors };
    }
    let has_sign = outside_brackets(words).any(|word| ["=", ":", "->"].contains(&word.text));
    let mut defined = match first.text {
        word if DEFINING.contains(&word) => binders(rest),
        word if is_name(word) && has_sign => vec![first.span],
        _ => Vec::new(),
    };
    // If a `;` is missing, the item has several definitions. One that has its `in` is local.
    let mut open = Vec::new();
    for (index, word) in words.iter().enumerate() {
        let after = &words[index + 1..words.len().min(index + LONGEST_HEAD)];
        match word.text {
            "let" | "letrec" => {
                let is_marked = after.first().is_some_and(|next| ["rec", "lazy"].contains(&next.text));
                open.push(binders(&after[usize::from(is_marked)..]));
            }
            "and" if let Some(group) = open.last_mut().filter(|_| starts_definition(after)) => {
                group.extend(binders(after))
            }
            "in" => _ = open.pop(),
            _ => {}
        }
    }
    defined.extend(open.concat());
    Defines::Values(defined)
}

/// What follows the comments of ML, Haskell or Python at the start of an item.
fn without_comments<'w, 'a>(mut words: &'w [Word<'a>], text: Text<'_>) -> &'w [Word<'a>] {
    loop {
        let length = match words {
            [Word { text: "(", .. }, Word { text: "*" | "**", .. }, ..]
            | [Word { text: "{", .. }, Word { text: "-", .. }, ..] => first_group(words).len(),
            [Word { text: "#" | "#…" | "--", span }, ..] => {
                let line = text.after(*span).split(['\n', '\r']).next().unwrap_or_default();
                words.partition_point(|word| word.span.end <= span.end + line.len() as u32)
            }
            _ => return words,
        };
        words = &words[length..];
    }
}

/// Whether a name and its parameters lead up to `=`.
fn starts_definition(words: &[Word<'_>]) -> bool {
    let is_parameter = |word: &&Word<'_>| is_name(word.text) || [")", "}"].contains(&word.text);
    outside_brackets(words)
        .find(|word| !is_parameter(word))
        .is_some_and(|word| ["=", ":"].contains(&word.text))
}

/// The name that comes first, or those of a pattern.
fn binders(words: &[Word<'_>]) -> Vec<Span> {
    names(first_group(words))
}

/// The first word, or if that is a bracket, all as far as its partner.
fn first_group<'w, 'a>(words: &'w [Word<'a>]) -> &'w [Word<'a>] {
    let Some(last) = outside_brackets(words).next() else { return words };
    &words[..words.partition_point(|word| word.span.end <= last.span.end)]
}

fn names(words: &[Word<'_>]) -> Vec<Span> {
    words.iter().filter(|word| is_name(word.text)).map(|word| word.span).collect()
}
