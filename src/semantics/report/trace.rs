//! Traces: a program in, and for each item every step from its term to where it ends.

use crate::language::abt::{Program, Strategy, Term, Variable};
use crate::language::inputs::Inputs;
use crate::language::limits::Limits;
use crate::language::source::{Diagnostic, Span, Status};
use crate::language::syntax::Notation;
use crate::semantics::common::items::{Role, items};
use crate::semantics::common::settings::RunSettings;
use crate::semantics::common::stop::{Stop, length_within};
use crate::semantics::substitution::rewriter::{Demand, Extension};
use crate::semantics::substitution::step::Transition;
use crate::semantics::substitution::stepper::{Stepper, Stepping};

/// The nodes and characters in all the terms of a program's traces, unless the caller says otherwise.
pub const MOST_TEXT: usize = 2_000_000;

#[derive(Clone, Copy, Debug)]
pub struct TraceOptions {
    pub settings: RunSettings,
    pub stepping: Stepping,
    pub extension: Option<Extension>,
    /// The traces are cut when their terms have this many nodes and characters in all.
    pub most_text: usize,
}

impl TraceOptions {
    /// By the structural dynamics, with the books' rules only.
    pub fn new(settings: RunSettings) -> TraceOptions {
        TraceOptions { settings, stepping: Stepping::Structural, extension: None, most_text: MOST_TEXT }
    }
}

#[derive(Clone, Debug)]
pub struct Trace {
    /// The name that the item defines, if it is a definition.
    pub defines: Option<Variable>,
    /// The item's term with the definitions before it substituted, and then the term after each step.
    pub terms: Vec<Term>,
    /// `steps[i]` leads from `terms[i]` to `terms[i + 1]`.
    pub steps: Vec<Transition>,
}

/// Why the last trace does not end in a value.
#[derive(Clone, Debug)]
pub enum Cut {
    Stopped(Stop),
    /// The next term would have passed this size.
    TooLong(usize, Span),
}

impl From<Box<Stop>> for Cut {
    fn from(stop: Box<Stop>) -> Cut {
        Cut::Stopped(*stop)
    }
}

impl Cut {
    pub fn diagnostic(&self, limits: &Limits, notation: Notation) -> Diagnostic {
        match self {
            Cut::Stopped(stop) => stop.diagnostic(limits, notation),
            Cut::TooLong(size, span) => {
                let message = format!("the trace is too long (the size limit is {size} symbols)");
                Diagnostic::new(Status::Limit, message)
                    .at(*span, "while tracing this")
                    .help("trace a smaller example, or count the steps with `eval --cost`")
            }
        }
    }
}

/// A trace for each of its own items, as far as the program gets. A definition that waits takes no steps.
pub fn traces(program: &Program, inputs: &Inputs, options: TraceOptions) -> (Vec<Trace>, Option<Cut>) {
    let stepper = Stepper::new(options.settings, options.stepping, options.extension);
    let mut tracer = Tracer { stepper, most_text: options.most_text, written: 0 };
    let mut traces = Vec::new();
    for (role, term) in items(program, inputs, options.settings.strategy) {
        if let Role::Definition(variable, _) = role
            && variable.is_supplied()
        {
            let function = tracer.stepper.rewriter.close(&term);
            tracer.stepper.rewriter.define(variable, function);
            continue;
        }
        let (defines, demand) = match role {
            Role::Definition(variable, Strategy::ByValue) => (Some(variable.clone()), Some(Demand::Head)),
            Role::Definition(variable, Strategy::ByName) => (Some(variable.clone()), None),
            Role::Expression | Role::Print => (None, Some(Demand::Whole)),
        };
        let mut trace = Trace { defines, terms: Vec::new(), steps: Vec::new() };
        let cut = tracer.follow(&term, demand, &mut trace).err();
        if !trace.terms.is_empty() {
            traces.push(trace);
        }
        if cut.is_some() {
            return (traces, cut);
        }
    }
    (traces, None)
}

struct Tracer {
    stepper: Stepper,
    most_text: usize,
    written: usize,
}

impl Tracer {
    /// Adds to the trace every step from the item's term, or with no `demand` just the term.
    fn follow(&mut self, item: &Term, demand: Option<Demand>, trace: &mut Trace) -> Result<(), Cut> {
        let mut term = self.stepper.rewriter.close(item);
        self.write(&term, item.span(), trace)?;
        if let Some(demand) = demand {
            self.stepper.rewriter.hold(0, trace.terms.iter(), term.span())?;
            while let Some(step) = self.stepper.step(&term, demand)? {
                term = step.result();
                self.write(&term, item.span(), trace)?;
                trace.steps.push(step);
                self.stepper.rewriter.hold(0, trace.terms.iter(), term.span())?;
            }
            self.stepper.finish(&term, demand)?;
        }
        if let Some(variable) = &trace.defines {
            self.stepper.rewriter.define(variable, term);
        }
        Ok(())
    }

    fn write(&mut self, term: &Term, item: Span, trace: &mut Trace) -> Result<(), Cut> {
        let room = self.most_text - self.written;
        self.written += length_within(term, room).ok_or(Cut::TooLong(self.most_text, item))?;
        trace.terms.push(term.clone());
        Ok(())
    }
}
