//! Traces: a program in, and for each item every step from its term to where it ends.

use crate::language::abt::{Program, Strategy, Term, Variable};
use crate::language::console::Console;
use crate::language::inputs::Inputs;
use crate::language::limits::Limits;
use crate::language::source::{Diagnostic, Span, Status};
use crate::language::syntax::Notation;
use crate::semantics::common::items::{Interpreter, Role, items};
use crate::semantics::common::presenter::{Detail, Presenter};
use crate::semantics::common::settings::RunSettings;
use crate::semantics::common::stop::{Evaluated, Stop, length_within};
use crate::semantics::substitution::rewriter::{Demand, Extension};
use crate::semantics::substitution::step::Transition;
use crate::semantics::substitution::stepper::{Stepper, Stepping};

/// The nodes and characters in all the terms of a program's traces, unless the caller says otherwise.
pub const MOST_TEXT: usize = 2_000_000;
/// The most other steps that are noted for one term.
const MOST_FORKS: usize = 3;

#[derive(Clone, Copy, Debug)]
pub struct TraceOptions<'a> {
    pub settings: RunSettings,
    pub notation: Notation,
    pub detail: Detail,
    pub stepping: Stepping,
    pub extensions: &'a [Extension],
    /// The traces are cut when their terms have this many nodes and characters in all.
    pub most_text: usize,
}

impl TraceOptions<'_> {
    /// Brief, and by the structural dynamics with the books' rules only.
    pub fn new(settings: RunSettings, notation: Notation) -> TraceOptions<'static> {
        let (detail, stepping) = (Detail::Brief, Stepping::Structural);
        TraceOptions { settings, notation, detail, stepping, extensions: &[], most_text: MOST_TEXT }
    }
}

/// The steps of one item. The terms are kept as they are shown, so they may have names in place of functions.
#[derive(Clone, Debug, Default)]
pub struct Trace {
    /// The name that the item defines, if it is a definition.
    pub defines: Option<Variable>,
    /// The item's term with the definitions before it substituted, and then the term after each step.
    pub terms: Vec<Term>,
    /// The text that follows each of those terms: ` | μ`, or nothing while the store is empty.
    pub stores: Vec<String>,
    /// `steps[i]` leads from `terms[i]` to `terms[i + 1]`.
    pub steps: Vec<Transition>,
    /// The other steps that a funny rule allows, each after the index of the term that it starts from.
    pub forks: Vec<(usize, Transition)>,
    /// Whether a limit has ended it.
    pub is_cut: bool,
}

impl Trace {
    /// A definition that takes no step is not.
    pub fn is_worth_showing(&self) -> bool {
        self.defines.is_none() || !self.steps.is_empty()
    }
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
    fn is_limit(&self) -> bool {
        match self {
            Cut::Stopped(stop) => stop.is_limit(),
            Cut::TooLong(..) => true,
        }
    }

    fn during(self, item: &Term) -> Cut {
        if let Cut::Stopped(stop) = self { Box::new(stop).during(item).into() } else { self }
    }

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
pub fn traces(
    program: &Program,
    inputs: &Inputs,
    options: TraceOptions,
    console: &mut dyn Console,
) -> (Vec<Trace>, Option<Cut>) {
    let mut tracer = Tracer::new(options);
    tracer.stepper = tracer.stepper.on(console);
    let mut traces = Vec::new();
    for (role, term) in items(program, inputs, options.settings.strategy) {
        if let Role::Definition(variable, _) = role
            && variable.is_supplied()
        {
            let function = tracer.stepper.rewriter.close(&term);
            tracer.define(variable, function);
            continue;
        }
        let (defines, demand) = match role {
            Role::Definition(variable, Strategy::ByValue) => (Some(variable.clone()), Some(Demand::Head)),
            Role::Definition(variable, Strategy::ByName) => (Some(variable.clone()), None),
            Role::Expression | Role::Print => (None, Some(Demand::Whole)),
        };
        let mut trace = Trace { defines, ..Trace::default() };
        let cut = tracer.follow(&term, demand, &mut trace).err();
        trace.is_cut = cut.as_ref().is_some_and(Cut::is_limit);
        if !trace.terms.is_empty() {
            traces.push(trace);
        }
        if cut.is_some() {
            return (traces, cut.map(|cut| cut.during(&term)));
        }
    }
    (traces, None)
}

pub(super) struct Tracer<'a> {
    pub stepper: Stepper<'a>,
    pub presenter: Presenter,
    most_text: usize,
    written: usize,
}

impl<'a> Tracer<'a> {
    pub fn new(options: TraceOptions) -> Tracer<'a> {
        Tracer {
            stepper: Stepper::new(options.settings, options.stepping, options.extensions),
            presenter: Presenter::new(options.notation, options.detail),
            most_text: options.most_text,
            written: 0,
        }
    }

    pub fn define(&mut self, variable: &Variable, value: Term) {
        let value = self.presenter.unshared(value);
        self.presenter.define(variable, &value);
        self.stepper.rewriter.define(variable, value);
    }

    /// Runs a definition without tracing it.
    pub fn run_definition(&mut self, variable: &Variable, term: &Term, strategy: Strategy) -> Evaluated<()> {
        self.stepper.define(variable, term, strategy)?;
        let value = self.stepper.rewriter.close(&Term::variable(variable.clone(), term.span()));
        self.define(variable, value);
        Ok(())
    }

    /// The step as it is shown. A recursive function gets its name once it has been substituted.
    pub fn shown(&mut self, step: Transition) -> Transition {
        let step = step.map_before(self.presenter.shortener());
        self.presenter.introduce(&step.instruction.replacements);
        step.map_after(self.presenter.shortener())
    }

    /// Adds to the trace every step from the item's term, or with no `demand` just the term.
    fn follow(&mut self, item: &Term, demand: Option<Demand>, trace: &mut Trace) -> Result<(), Cut> {
        let mut term = self.stepper.rewriter.close(item);
        self.write(&term, item.span(), trace)?;
        if let Some(demand) = demand {
            loop {
                self.stepper.rewriter.hold(0, trace.terms.iter().chain([&term]), term.span())?;
                let mut steps = self.stepper.steps(&term, demand)?.into_iter();
                let Some(step) = steps.next() else { break };
                self.stepper.take(&step)?;
                term = step.result();
                let (index, step) = (trace.steps.len(), self.shown(step));
                self.write(&term, item.span(), trace)?;
                trace.steps.push(step);
                trace.forks.extend(steps.take(MOST_FORKS).map(|other| (index, self.shown(other))));
            }
            self.stepper.finish(&term, demand)?;
        }
        if let Some(variable) = &trace.defines {
            self.define(variable, term);
        }
        Ok(())
    }

    fn write(&mut self, term: &Term, item: Span, trace: &mut Trace) -> Result<(), Cut> {
        let (shown, room) = (self.presenter.shortener()(term), self.most_text - self.written);
        let store = self.stepper.rewriter.store.text(&self.presenter);
        let length = room.checked_sub(store.len()).and_then(|room| length_within(&shown, room));
        self.written += store.len() + length.ok_or(Cut::TooLong(self.most_text, item))?;
        trace.terms.push(shown);
        trace.stores.push(store);
        Ok(())
    }
}
