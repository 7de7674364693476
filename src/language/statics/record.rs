//! The judgements that the checker has made, kept for whoever wants to see them.

use super::solver::{Scheme, Slot};
use crate::language::abt::{Term, Variable};

/// What the checker has done. Judgements and assumptions refer to each other by index.
#[derive(Default)]
pub struct Record {
    pub judgements: Vec<Judgement>,
    pub roots: Vec<usize>,
    /// The judgements that are being derived, the innermost last.
    unfinished: Vec<usize>,
    pub assumptions: Vec<Assumption>,
    innermost: Option<usize>,
}

pub struct Judgement {
    pub term: Term,
    /// Its innermost local assumption.
    pub context: Option<usize>,
    pub found: Option<Slot>,
    pub premises: Vec<usize>,
}

pub struct Assumption {
    pub variable: Variable,
    pub scheme: Scheme,
    pub outer: Option<usize>,
}

impl Record {
    pub fn open(&mut self, term: &Term) -> usize {
        let index = self.judgements.len();
        match self.unfinished.last() {
            Some(&conclusion) => self.judgements[conclusion].premises.push(index),
            None => self.roots.push(index),
        }
        self.judgements.push(Judgement {
            term: term.clone(),
            context: self.innermost,
            found: None,
            premises: Vec::new(),
        });
        self.unfinished.push(index);
        index
    }

    pub fn close(&mut self, judgement: usize, found: Slot) {
        self.judgements[judgement].found = Some(found);
        self.unfinished.pop();
    }

    pub fn assume(&mut self, variable: &Variable, scheme: Scheme) {
        let outer = self.innermost.replace(self.assumptions.len());
        self.assumptions.push(Assumption { variable: variable.clone(), scheme, outer });
    }

    pub fn discharge(&mut self) {
        self.innermost = self.innermost.and_then(|index| self.assumptions[index].outer);
    }
}
