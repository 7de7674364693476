//! Traces: a program in, and for each item every step from its term to where it ends.

use crate::language::abt::{Program, Strategy, Term, Variable};
use crate::language::inputs::Inputs;
use crate::language::limits::Limits;
use crate::language::source::{Diagnostic, Span, Status};
use crate::language::syntax::Notation;
use crate::semantics::common::items::{Role, items};
use crate::semantics::common::settings::Settings;
use crate::semantics::common::stop::{Evaluated, Stop, length_within};
use crate::semantics::substitution::machine::{Machine, Stepping};
use crate::semantics::substitution::rewriter::{Demand, Extension};
use crate::semantics::substitution::step::Step;

/// The nodes and characters in all the terms of a program's traces, unless the caller says otherwise.
pub const MOST_TEXT: usize = 2_000_000;

#[derive(Clone, Copy, Debug)]
pub struct Options {
    pub settings: Settings,
    pub stepping: Stepping,
    pub extension: Option<Extension>,
    /// The traces are cut when their terms have this many nodes and characters in all.
    pub most_text: usize,
}

impl Options {
    /// By the structural dynamics, with the books' rules only.
    pub fn new(settings: Settings) -> Options {
        Options { settings, stepping: Stepping::Structural, extension: None, most_text: MOST_TEXT }
    }
}

#[derive(Clone, Debug)]
pub struct Trace {
    /// The name that the item defines, if it is a definition.
    pub defines: Option<Variable>,
    /// The item's term with the definitions before it substituted, and then the term after each step.
    pub terms: Vec<Term>,
    /// `steps[i]` leads from `terms[i]` to `terms[i + 1]`.
    pub steps: Vec<Step>,
}

/// Why the last trace does not end in a value.
#[derive(Clone, Debug)]
pub enum Cut {
    Stopped(Stop),
    /// The next term would have passed this size.
    TooLong(usize, Span),
}

impl Cut {
    pub fn diagnostic(&self, limits: &Limits, notation: Notation) -> Diagnostic {
        match self {
            Cut::Stopped(stop) => stop.diagnostic(limits, notation),
            Cut::TooLong(size, span) => Diagnostic::new(
                Status::Limit,
                format!("the trace is too long (the size limit is {size} symbols)"),
            )
            .at(*span, "while tracing this")
            .help("trace a smaller example, or count the steps with `eval --cost`"),
        }
    }
}

/// A trace for each item, as far as the program gets. A definition that waits takes no steps.
pub fn traces(program: &Program, inputs: &Inputs, options: Options) -> (Vec<Trace>, Option<Cut>) {
    let machine = Machine::new(options.settings, options.stepping, options.extension);
    let mut tracer = Tracer { machine, room: options.most_text };
    let mut traces = Vec::new();
    for (role, term) in items(program, inputs, options.settings.strategy) {
        let (defines, demand) = match role {
            Role::Definition(variable, Strategy::ByValue) => (Some(variable.clone()), Some(Demand::Head)),
            Role::Definition(variable, Strategy::ByName) => (Some(variable.clone()), None),
            Role::Expression | Role::Print => (None, Some(Demand::Whole)),
        };
        let mut trace = Trace { defines, terms: Vec::new(), steps: Vec::new() };
        let cut = match tracer.follow(&term, demand, &mut trace) {
            Ok(Room::Enough) => None,
            Ok(Room::Exhausted) => Some(Cut::TooLong(options.most_text, term.span())),
            Err(stop) => Some(Cut::Stopped(*stop)),
        };
        traces.extend((!trace.terms.is_empty()).then_some(trace));
        if cut.is_some() {
            return (traces, cut);
        }
    }
    (traces, None)
}

struct Tracer {
    machine: Machine,
    room: usize,
}

enum Room {
    Enough,
    Exhausted,
}

impl Tracer {
    fn follow(&mut self, term: &Term, demand: Option<Demand>, trace: &mut Trace) -> Evaluated<Room> {
        let (mut term, mut step) = (self.machine.rewriter.close(term), None);
        loop {
            let Some(length) = length_within(&term, self.room) else { return Ok(Room::Exhausted) };
            self.room -= length;
            trace.terms.push(term.clone());
            trace.steps.extend(step);
            let Some(demand) = demand else { break };
            self.machine.rewriter.hold(0, trace.terms.iter(), term.span())?;
            step = self.machine.step(&term, demand)?;
            match &step {
                Some(step) => term = step.result(),
                None => break self.machine.finish(&term, demand)?,
            }
        }
        trace.defines.iter().for_each(|variable| self.machine.rewriter.define(variable, term.clone()));
        Ok(Room::Enough)
    }
}
