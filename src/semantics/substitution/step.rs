//! One step, `e → e′`, with its justification: the way down to the redex, and the instruction there.
//!
//! The structural dynamics reads that way down as a chain of search rules, and the contextual dynamics reads
//! it as an evaluation context.

use super::inspection::along;
use super::instruction::Instruction;
use super::rewriter::Demand;
use crate::language::abt::{Term, Variable, View};
use crate::language::derivation::Derivation;
use crate::semantics::common::names;

#[derive(Clone, Debug)]
pub struct Transition {
    /// The evaluation context, from the redex out to the root.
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

    /// What replaced which variable. A function that is shown by its name replaces that very name, and is left out.
    pub fn substitutions(&self) -> impl Iterator<Item = &(Variable, Term)> {
        let is_named =
            |term: &Term, name: &str| matches!(term.view(), View::Variable(shown) if shown.name() == name);
        self.instruction.replacements.iter().filter(move |(variable, term)| !is_named(term, variable.name()))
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

    /// Applies `change` to the terms that the step starts from. The change must keep the path to the redex.
    pub fn map_before(mut self, mut change: impl FnMut(&Term) -> Term) -> Transition {
        self.frames.iter_mut().for_each(|frame| frame.term = change(&frame.term));
        (self.focus, self.instruction.redex) = (change(&self.focus), change(&self.instruction.redex));
        self
    }

    /// Applies `change` to the contractum and to the terms that the step substitutes.
    pub fn map_after(mut self, mut change: impl FnMut(&Term) -> Term) -> Transition {
        self.instruction.contractum = change(&self.instruction.contractum);
        self.instruction.replacements.iter_mut().for_each(|(_, term)| *term = change(term));
        self
    }

    /// The step's derivation tree, whose text is quadratic in the number of frames. `derive::step` adds a limit.
    /// `stores` has the text of the store before the step and after it.
    pub fn derivation(&self, print: impl Fn(&Term) -> String, stores: [&str; 2]) -> Derivation {
        let judge = |rule, before: &Term, after: &Term, premises| {
            let conclusion = format!("{}{} → {}{}", print(before), stores[0], print(after), stores[1]);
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
