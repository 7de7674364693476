//! Chooses the names in a printed term: binders and uses go in as they are written, spellings come out.
//!
//! A binder keeps the user's name unless it would capture, or the notation cannot read it. It captures when
//! it stands between a use of that same name and what the use means: an outer variable, or a built-in word.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::language::abt::Variable;
use crate::language::syntax::Notation;
use crate::language::syntax::lexer::{continues_name, is_name};

/// One place where a variable is bound. A shared subterm binds its variables anew wherever it is printed.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Binder(pub usize);

#[derive(Default)]
pub struct Names<'a> {
    /// Each binder's own name, and whether it must give that up.
    binders: Vec<(&'a str, bool)>,
    /// The enclosing binders of each variable, the innermost last.
    of_variable: FxHashMap<&'a Variable, Vec<Binder>>,
    /// The enclosing binders that still have each name, the innermost last.
    of_name: FxHashMap<&'a str, Vec<Binder>>,
    words: FxHashSet<&'a str>,
}

impl<'a> Names<'a> {
    pub fn declare(&mut self, variable: &'a Variable) -> Binder {
        self.binders.push((variable.name(), false));
        Binder(self.binders.len() - 1)
    }

    pub fn enter(&mut self, variable: &'a Variable, binder: Binder) {
        self.of_variable.entry(variable).or_default().push(binder);
        if let (name, false) = self.binders[binder.0] {
            self.of_name.entry(name).or_default().push(binder);
        }
    }

    pub fn leave(&mut self, variable: &'a Variable) {
        if let Some(binder) = self.of_variable.entry(variable).or_default().pop() {
            self.of_name
                .entry(self.binders[binder.0].0)
                .or_default()
                .pop_if(|innermost| *innermost == binder);
        }
    }

    /// Notes a use of a variable, and gives its binder.
    pub fn use_variable(&mut self, variable: &'a Variable) -> Binder {
        let name = variable.name();
        let binder =
            self.of_variable.get(variable).and_then(|binders| binders.last().copied()).unwrap_or_else(|| {
                // A free variable is as if bound around the whole term.
                let binder = self.declare(variable);
                self.binders[binder.0].1 = self.words.contains(name);
                self.uncover(name, None);
                self.enter(variable, binder);
                binder
            });
        self.binders[binder.0].1 |= name == "_";
        if !self.binders[binder.0].1 {
            self.uncover(name, Some(binder));
        }
        binder
    }

    /// Notes a use of a built-in word that a bound name would hide.
    pub fn use_word(&mut self, word: &'a str) {
        self.words.insert(word);
        self.uncover(word, None);
    }

    /// Takes the name from every binder that hides the one that is `meant`.
    fn uncover(&mut self, name: &str, meant: Option<Binder>) {
        let Some(binders) = self.of_name.get_mut(name) else { return };
        while let Some(hiding) = binders.pop_if(|binder| Some(*binder) != meant) {
            self.binders[hiding.0].1 = true;
        }
    }

    /// The spelling of each binder. A new one is used nowhere else.
    pub fn spellings(&self, notation: Notation) -> Vec<String> {
        let readable = |name: &str| is_name(name, notation) && name != ":";
        let mut taken: FxHashSet<String> = self.binders.iter().map(|(name, _)| name.to_string()).collect();
        let mut counters: FxHashMap<String, usize> = FxHashMap::default();
        let spell = |&(name, captures): &(&str, bool)| {
            if !captures && readable(name) {
                return name.to_owned();
            }
            let mut stem: String = name.chars().map(|c| if continues_name(c) { c } else { '_' }).collect();
            if stem.bytes().all(|byte| byte == b'_') || !readable(&format!("{stem}1")) {
                stem = "x".into();
            }
            let counter = counters.entry(stem.clone()).or_default();
            let mut candidate = stem.clone();
            while !readable(&candidate)
                || self.words.contains(candidate.as_str())
                || !taken.insert(candidate.clone())
            {
                *counter += 1;
                candidate = format!("{stem}{counter}");
            }
            candidate
        };
        self.binders.iter().map(spell).collect()
    }
}
