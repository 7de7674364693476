//! The typing judgements that the checker has made, from which `derive` builds a derivation.

use super::solver::{Scheme, TypeId};
use crate::language::abt::{Term, Variable};

/// Judgements and assumptions refer to each other by index.
#[derive(Clone, Default)]
pub struct JudgementLog {
    pub judgements: Vec<Typing>,
    pub roots: Vec<usize>,
    /// The judgements that are being derived, the innermost last.
    unfinished: Vec<usize>,
    assumptions: Vec<Assumption>,
    innermost: Option<usize>,
}

/// Γ ⊢ term : found
#[derive(Clone)]
pub struct Typing {
    pub term: Term,
    /// Γ, as the index of its innermost local assumption.
    context: Option<usize>,
    pub found: Option<TypeId>,
    pub premises: Vec<usize>,
}

#[derive(Clone)]
struct Assumption {
    variable: Variable,
    scheme: Scheme,
    outer: Option<usize>,
}

impl JudgementLog {
    pub fn open(&mut self, term: &Term) {
        let index = self.judgements.len();
        match self.unfinished.last() {
            Some(&conclusion) => self.judgements[conclusion].premises.push(index),
            None => self.roots.push(index),
        }
        let context = self.innermost;
        self.judgements.push(Typing { term: term.clone(), context, found: None, premises: Vec::new() });
        self.unfinished.push(index);
    }

    /// Ends the innermost unfinished judgement.
    pub fn close(&mut self, found: TypeId) {
        let index = self.unfinished.pop().expect("a judgement is open");
        self.judgements[index].found = Some(found);
    }

    pub fn assume(&mut self, variable: &Variable, scheme: Scheme) {
        let outer = self.innermost.replace(self.assumptions.len());
        self.assumptions.push(Assumption { variable: variable.clone(), scheme, outer });
    }

    /// The local assumptions under which a judgement was made, the outermost first.
    pub fn assumptions_of(&self, judgement: &Typing) -> Vec<(Variable, Scheme)> {
        let chain = std::iter::successors(judgement.context, |&index| self.assumptions[index].outer);
        let innermost_first: Vec<&Assumption> = chain.map(|index| &self.assumptions[index]).collect();
        innermost_first.iter().rev().map(|local| (local.variable.clone(), local.scheme)).collect()
    }

    pub fn discharge(&mut self) {
        self.innermost = self.innermost.and_then(|index| self.assumptions[index].outer);
    }
}
