//! The *pool* of constants: one text, which the library's `decode` makes into an array when the program starts.

use rustc_hash::FxHashMap;

use crate::language::abt::{Origin, Variable};
use crate::language::racket::syntax::{Datum, Number, Syntax};
use crate::language::source::Span;

pub struct Pool {
    pub variable: Variable,
    pub words: Vec<String>,
    size: usize,
    /// The index of each symbol and string, by its word. Racket too keeps one string for equal literals.
    atoms: FxHashMap<String, usize>,
}

impl Pool {
    pub fn new() -> Pool {
        Pool {
            variable: Variable::supplied(Origin::Library, "constants", Span::NOWHERE),
            words: Vec::new(),
            size: 0,
            atoms: FxHashMap::default(),
        }
    }

    /// Adds a datum, given its words, and gives its index.
    pub fn add(&mut self, mut words: Vec<String>) -> usize {
        if let [word] = &words[..] {
            let index = *self.atoms.entry(word.clone()).or_insert(self.size);
            if index < self.size {
                return index;
            }
        }
        self.words.append(&mut words);
        self.size += 1;
        self.size - 1
    }
}

/// Whether it is plain that `write` gives the symbol no bars.
fn is_plain(name: &str) -> bool {
    let is_sign = |c: char| "!$%&*+-/:<=>?^_~".contains(c);
    let may_start_number = |c: char| c.is_ascii_digit() || "+-.".contains(c);
    let is_no_number = !name.starts_with(may_start_number) || name.chars().all(is_sign) || name == "...";
    !name.is_empty() && is_no_number && name.chars().all(|c| c.is_alphanumeric() || is_sign(c) || c == '.')
}

/// The words for `decode`, unless the datum holds something that it cannot make.
pub fn encode(syntax: &Syntax, words: &mut Vec<String>) -> Option<()> {
    let word = match &syntax.datum {
        Datum::Number(Number::Integer(integer)) => format!("n{integer}"),
        Datum::Symbol(name) if is_plain(&name.text) => format!("y{}", name.text),
        Datum::String(text) => format!("s{text}"),
        Datum::Boolean(truth) => format!("b{}", if *truth { 't' } else { 'f' }),
        Datum::List(elements) => {
            elements.iter().try_for_each(|element| encode(element, words))?;
            format!("({}", elements.len())
        }
        _ => return None,
    };
    words.push(word);
    Some(())
}
