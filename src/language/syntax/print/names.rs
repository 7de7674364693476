//! Chooses the names in a printed term: binders and uses go in as they are written, spellings come out.
//!
//! A binder keeps the user's name unless it would capture, or the notation cannot read it. It captures when
//! it stands between a use of that same name and what the use means: an outer variable, or a built-in word.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::language::abt::Variable;
use crate::language::syntax::Notation;
use crate::language::syntax::lexer::{continues_name, is_name};

/// One place where a variable is bound. A shared subterm binds its variables anew wherever it is printed.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Binder(pub usize);

#[derive(Default)]
pub struct Namer<'a> {
    /// Each binder's own name.
    names: Vec<&'a str>,
    /// The binders that must give their names up.
    renamed: FxHashSet<Binder>,
    /// The enclosing binders of each variable, the innermost last.
    of_variable: FxHashMap<&'a Variable, Vec<Binder>>,
    /// The enclosing binders that still have each name, the innermost last.
    of_name: FxHashMap<&'a str, Vec<Binder>>,
    words: FxHashSet<&'a str>,
}

impl<'a> Namer<'a> {
    pub fn declare(&mut self, variable: &'a Variable) -> Binder {
        self.names.push(variable.name());
        Binder(self.names.len() - 1)
    }

    pub fn enter(&mut self, variable: &'a Variable, binder: Binder) {
        self.of_variable.entry(variable).or_default().push(binder);
        if !self.renamed.contains(&binder) {
            self.of_name.entry(self.names[binder.0]).or_default().push(binder);
        }
    }

    pub fn leave(&mut self, variable: &'a Variable) {
        if let Some(binder) = self.of_variable.entry(variable).or_default().pop() {
            self.of_name.entry(self.names[binder.0]).or_default().pop_if(|innermost| *innermost == binder);
        }
    }

    /// Notes a use of a variable, and gives its binder.
    pub fn use_variable(&mut self, variable: &'a Variable) -> Binder {
        let name = variable.name();
        let bound = self.of_variable.get(variable).and_then(|binders| binders.last().copied());
        let binder = bound.unwrap_or_else(|| self.declare(variable));
        if name == "_" || (bound.is_none() && self.words.contains(name)) {
            self.renamed.insert(binder);
        }
        // A free variable is as if bound around the whole term.
        if bound.is_none() {
            self.uncover(name, None);
            self.enter(variable, binder);
        }
        if !self.renamed.contains(&binder) {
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
            self.renamed.insert(hiding);
        }
    }

    /// The spelling of each binder. A new one is used nowhere else.
    pub fn spellings(&self, notation: Notation) -> Vec<String> {
        let readable = |name: &str| is_name(name, notation) && name != ":";
        let mut taken: FxHashSet<String> = self.names.iter().map(|name| name.to_string()).collect();
        let mut counters: FxHashMap<String, usize> = FxHashMap::default();
        let spell = |(index, &name): (usize, &&str)| {
            if !self.renamed.contains(&Binder(index)) && readable(name) {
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
        self.names.iter().enumerate().map(spell).collect()
    }
}
