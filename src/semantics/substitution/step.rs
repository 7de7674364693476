//! One step, `e → e′`, with its justification: the way down to the redex, and the instruction there.
//!
//! The structural dynamics reads that way down as a chain of search rules, and the contextual dynamics reads
//! it as an evaluation context.

use super::inspection::along;
use super::instruction::Instruction;
use super::rewriter::Demand;
use crate::language::abt::{Term, View};
use crate::language::derivation::Derivation;
use crate::language::syntax::{Notation, print_term};
use crate::semantics::common::names;

#[derive(Clone, Debug)]
pub struct Transition {
    /// From the redex out to the root.
    pub frames: Vec<ContextFrame>,
    pub instruction: Instruction,
    /// The redex with any annotations around it.
    pub(super) focus: Term,
    /// How much of that is needed.
    pub(super) demand: Demand,
}

/// A term, with a hole for the argument at `index`.
#[derive(Clone, Debug)]
pub struct ContextFrame {
    /// The search rule that goes into the hole.
    pub rule: &'static str,
    pub term: Term,
    pub index: usize,
    /// How much of `term` is needed.
    pub demand: Demand,
}

impl ContextFrame {
    /// The frames from a term down to a part that it needs. Of the constructors between, only the outermost is needed.
    pub(super) fn along(term: &Term, path: &[usize], demand: Demand) -> Vec<ContextFrame> {
        let demands = [demand].into_iter().chain(std::iter::repeat(Demand::Head));
        let frame = |((outer, &index), demand): ((&Term, &usize), Demand)| ContextFrame {
            rule: names::of(outer.bare()).search_in(index),
            term: outer.clone(),
            index,
            demand,
        };
        along(term, path).zip(path).zip(demands).map(frame).collect()
    }

    /// An annotation has no rule of its own. It lasts until a step is taken inside it.
    pub fn fill(&self, argument: Term) -> Term {
        self.term.bare().with_part(&[self.index], argument)
    }
}

impl Transition {
    pub(super) fn at(term: &Term, demand: Demand, instruction: Instruction) -> Transition {
        Transition { frames: Vec::new(), instruction, focus: term.clone(), demand }
    }

    /// The term after the step.
    pub fn result(&self) -> Term {
        self.frames.iter().fold(self.instruction.contractum.clone(), |term, frame| frame.fill(term))
    }

    /// The rules of its derivation, from the root up.
    pub fn rules(&self) -> Vec<&'static str> {
        self.frames.iter().rev().map(|frame| frame.rule).chain([self.instruction.rule]).collect()
    }

    /// The argument indices that lead from the term before the step to the redex.
    pub fn path(&self) -> Vec<usize> {
        let mut path = Vec::new();
        let places = self.frames.iter().rev().map(|frame| (&frame.term, Some(frame.index)));
        for (mut term, index) in places.chain([(&self.focus, None)]) {
            while let View::Ascribe(inner, _) = term.view() {
                path.push(0);
                term = inner;
            }
            path.extend(index);
        }
        path
    }

    /// Its text is quadratic in the number of frames: `derive::step` is this with a limit.
    pub fn derivation(&self, notation: Notation) -> Derivation {
        let judge = |rule, before: &Term, after: &Term, premises| {
            let conclusion = format!("{} → {}", print_term(before, notation), print_term(after, notation));
            Derivation { rule, conclusion, premises, span: before.span() }
        };
        let mut after = self.instruction.contractum.clone();
        let mut tree = judge(self.instruction.rule, &self.focus, &after, Vec::new());
        for frame in &self.frames {
            after = frame.fill(after);
            tree = judge(frame.rule, &frame.term, &after, vec![tree]);
        }
        tree
    }
}
