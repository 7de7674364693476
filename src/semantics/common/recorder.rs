//! Writes down a derivation while a big-step interpreter runs: it is told when a judgement is begun, which
//! rule is used, and how the judgement ends.

use std::mem;

use super::presenter::Presenter;
use super::stop::{Evaluated, Stop};
use crate::language::derivation::{self, Derivation, UNKNOWN};
use crate::language::limits::Cause;
use crate::language::source::Span;

/// An interpreter whose judgements can be written down.
pub trait Recording {
    fn record(&mut self, recorder: Recorder);
    fn recorder(&mut self) -> Option<&mut Recorder>;
    /// Ends the open judgements after the first `kept`, since this has stopped them.
    fn abandon(&mut self, kept: usize, stop: &Stop) -> Evaluated<()>;
}

pub struct Recorder {
    pub presenter: Presenter,
    /// The judgements that are begun and not ended, the root first.
    open: Vec<Derivation>,
    /// The trees that are complete.
    trees: Vec<Derivation>,
    judgements: usize,
    bytes: usize,
}

impl Recorder {
    pub fn new(presenter: Presenter) -> Recorder {
        Recorder { presenter, open: Vec::new(), trees: Vec::new(), judgements: 0, bytes: 0 }
    }

    /// How many judgements are open.
    pub fn depth(&self) -> usize {
        self.open.len()
    }

    /// Begins a judgement with its left side, or with `None` if that is too long to write.
    pub fn begin(&mut self, subject: Option<String>, span: Span) -> Evaluated<()> {
        self.judgements += 1;
        let conclusion = self.pay_for(subject, span)?;
        self.open.push(Derivation { rule: UNKNOWN, conclusion, premises: Vec::new(), span });
        Ok(())
    }

    /// Names the rule of the innermost open judgement.
    pub fn name(&mut self, rule: &'static str) {
        if let Some(judgement) = self.open.last_mut() {
            judgement.rule = rule;
        }
    }

    /// Ends the innermost open judgement with the rest of its text.
    pub fn end(&mut self, ending: Option<String>) -> Evaluated<()> {
        let Some(mut judgement) = self.open.pop() else { return Ok(()) };
        judgement.conclusion += &self.pay_for(ending, judgement.span)?;
        match self.open.last_mut() {
            Some(parent) => parent.premises.push(judgement),
            None => self.trees.push(judgement),
        }
        Ok(())
    }

    /// Ends the open judgements after the first `kept` in `error`, or in `???` if the term is stuck. `store` is the text
    /// of the store that they end with.
    pub fn abandon(&mut self, kept: usize, arrow: &str, stop: &Stop, store: &str) -> Evaluated<()> {
        let (outcome, mut rule, propagation) = match stop {
            _ if stop.is_limit() => return Ok(()),
            Stop::Fault(fault) if fault.cause == Cause::Error => ("error", "B-Error", "B-Propagate"),
            Stop::Fault(_) => ("error", "B-DivZero", "B-Propagate"),
            Stop::Stuck(_) => (UNKNOWN, UNKNOWN, UNKNOWN),
        };
        while let Some(judgement) = self.open[kept..].last() {
            // A rule that has its name already was waiting only for its last premise.
            if judgement.rule == UNKNOWN {
                self.name(rule);
            }
            self.end(Some(format!(" {arrow} {outcome}{store}")))?;
            rule = propagation;
        }
        Ok(())
    }

    /// Takes the complete trees, and leaves it ready for the next item.
    pub fn take_trees(&mut self) -> Vec<Derivation> {
        (self.judgements, self.bytes) = (0, 0);
        mem::take(&mut self.trees)
    }

    /// Whether the run was stopped because the tree passed its limit.
    pub fn is_too_large(&self) -> bool {
        self.judgements > derivation::MOST_JUDGEMENTS || self.bytes > derivation::MOST_BYTES
    }

    fn pay_for(&mut self, text: Option<String>, span: Span) -> Evaluated<String> {
        self.bytes = self.bytes.saturating_add(text.as_ref().map_or(usize::MAX, String::len));
        text.filter(|_| !self.is_too_large()).ok_or_else(|| Stop::fault(Cause::Memory, span))
    }
}
