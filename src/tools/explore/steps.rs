//! The steps: a program's first items go in, and each item's trace comes out, by value beside by name.

use std::io;

use serde::Serialize;

use super::cut::{FirstItems, Shown, abridge};
use super::derivations::{self, ShownTree};
use super::outcome;
use super::subject::Subject;
use crate::language::abt::{self, Foreign, Item, Program, ShownTrace, Strategy, Term, Variable};
use crate::language::inputs::Inputs;
use crate::language::limits::Limits;
use crate::language::source::{Diagnostic, Span, Status};
use crate::language::statics::Effects;
use crate::language::syntax::{Notation, print_as_written, print_folded};
use crate::semantics::report::derive;
use crate::semantics::report::foreign::foreign_traces;
use crate::semantics::report::trace::{self, Cut, Trace, TraceOptions};
use crate::semantics::{Cost, RunSettings};

/// For each strategy, over all items.
const MOST_STEPS: u64 = 500;
const MOST_TEXT: usize = 200_000;
/// The steps that the interpreter may take to find the cost of a trace that is cut.
const FUEL_FOR_COSTS: u64 = 500_000;
/// A step whose redex lies deeper than this is shown without its derivation.
const MOST_SEARCH_RULES: usize = 24;
const LONGEST_TEXT: usize = 1000;
/// A longer term is folded around its redex.
const FOLDED_WIDTH: usize = 200;
const LONGEST_TITLE: usize = 70;

#[derive(Serialize)]
pub struct SideBySide {
    title: String,
    span: Span,
    /// By value, then by name.
    runs: [StrategyRun; 2],
}

#[derive(Default, Serialize)]
struct StrategyRun {
    strategy: &'static str,
    /// A step that the playground has not asked for yet is `None`.
    steps: Vec<Option<ShownStep>>,
    /// The term after the last of them, unless the item was not reached.
    last: Option<String>,
    /// The number of all its steps, shown or not, if that is known.
    cost: Option<String>,
    /// Why the last term is not a value.
    ending: Option<String>,
}

#[derive(Serialize)]
struct ShownStep {
    /// The text before the redex, the redex, and the text after it with the store.
    term: [String; 3],
    span: Span,
    rule: String,
    replacements: Vec<String>,
    /// The tree, or why it is left out.
    derivation: Result<ShownTree, String>,
}

pub fn name(strategy: Strategy) -> &'static str {
    match strategy {
        Strategy::ByValue => "by value",
        Strategy::ByName => "by name",
    }
}

/// A pair of traces for each expression, and for each definition that takes a step.
pub fn comparisons(first_items: &FirstItems, inputs: &Inputs, subject: &Subject) -> Shown<SideBySide> {
    let [by_value, by_name] = [Strategy::ByValue, Strategy::ByName].map(|strategy| {
        runs(&first_items.program, inputs, RunSettings { strategy, limits: subject.limits }, subject)
    });
    let compare = |(item, runs): (&Item, (StrategyRun, StrategyRun))| {
        let term = item.term().filter(|_| item.prints() || !runs.0.steps.is_empty())?;
        Some(SideBySide {
            title: title(item, term, subject.print_as),
            span: term.bare().span(),
            runs: runs.into(),
        })
    };
    let parts = traced(&first_items.program).zip(by_value.into_iter().zip(by_name)).filter_map(compare);
    Shown { parts: parts.collect(), cut: first_items.cut.clone() }
}

/// The same for a program in a language of its own, whose steps are made of its own text.
pub fn of_foreign(source: &dyn Foreign, subject: &Subject) -> Result<Shown<SideBySide>, Diagnostic> {
    let limits = Limits { fuel: Some(FUEL_FOR_COSTS), ..subject.limits };
    let settings = RunSettings { strategy: Strategy::ByValue, limits };
    let options = TraceOptions { most_text: MOST_TEXT, ..TraceOptions::new(settings, subject.print_as) };
    let (traces, stop) = foreign_traces(source, options, &mut io::sink())?;
    let stop = stop.map(|stop| stop.diagnostic(&limits, subject.print_as));
    let shown = |step: &abt::ShownStep| ShownStep {
        term: [0..step.redex.start, step.redex.clone(), step.redex.end..step.term.len()]
            .map(|part| abridge(&step.term[part], LONGEST_TEXT)),
        span: step.span,
        rule: step.rule.clone(),
        replacements: Vec::new(),
        derivation: Err("A step of this language has no derivation.".to_owned()),
    };
    let side_by_side = |(index, trace): (usize, &ShownTrace)| {
        let ending = stop.as_ref().filter(|_| index + 1 == traces.len()).map(|stop| match stop.status {
            Status::Limit => "Cut: the page has no room for more steps.".to_owned(),
            _ => format!("It fails: {}.", stop.message),
        });
        let by_value = StrategyRun {
            strategy: name(Strategy::ByValue),
            steps: (0..)
                .zip(&trace.steps)
                .map(|(n, step)| (n < subject.wanted.steps).then(|| shown(step)))
                .collect(),
            last: trace.last.as_ref().map(|last| abridge(last, LONGEST_TEXT)),
            cost: None,
            ending,
        };
        let ending = Some("There are no steps: this language is evaluated by value.".to_owned());
        let by_name = StrategyRun { strategy: name(Strategy::ByName), ending, ..StrategyRun::default() };
        let words = Vec::from_iter(subject.sources.at(trace.span).split_whitespace());
        SideBySide {
            title: abridge(&words.join(" "), LONGEST_TITLE),
            span: trace.span,
            runs: [by_value, by_name],
        }
    };
    Ok(Shown { parts: traces.iter().enumerate().map(side_by_side).collect(), cut: None })
}

pub fn title(item: &Item, term: &Term, notation: Notation) -> String {
    let defined = item.variables().first().map(|variable| format!("{} = ", variable.name()));
    abridge(&(defined.unwrap_or_default() + &print_as_written(term, notation)), LONGEST_TITLE)
}

/// The item of each trace. A group has a trace for each of its functions.
fn traced(program: &Program) -> impl Iterator<Item = &Item> {
    let traces = |item: &Item| if item.prints() { 1 } else { item.variables().len() };
    let own = program.own_items();
    own.flat_map(move |item| std::iter::repeat_n(item, traces(item)))
}

/// A run for each of those.
fn runs(program: &Program, inputs: &Inputs, settings: RunSettings, subject: &Subject) -> Vec<StrategyRun> {
    if let Err(refusal) = Effects::of(program).check(settings.strategy) {
        let ending = Some(format!("There are no steps: {}.", refusal.message));
        let refused = |_| StrategyRun {
            strategy: name(settings.strategy),
            ending: ending.clone(),
            ..StrategyRun::default()
        };
        return traced(program).map(refused).collect();
    }
    let notation = subject.print_as;
    let with_fuel = |fuel| RunSettings { limits: Limits { fuel: Some(fuel), ..settings.limits }, ..settings };
    let options = TraceOptions { most_text: MOST_TEXT, ..TraceOptions::new(with_fuel(MOST_STEPS), notation) };
    let (traces, stop) = trace::traces(program, inputs, options, &mut io::sink());
    let next = traced(program).nth(traces.len()).and_then(Item::term);
    let stopped_at = match stop {
        None => usize::MAX,
        // An item whose first term is too long has no trace.
        Some(Cut::TooLong(_, span)) if next.is_some_and(|term| term.span() == span) => traces.len(),
        Some(_) => traces.len().saturating_sub(1),
    };
    let stop = stop.map(|stop| stop.diagnostic(&options.settings.limits, notation));
    let (printed, _) = outcome::interpret(program, inputs, with_fuel(FUEL_FOR_COSTS), Cost::Shown);
    let mut costs =
        printed.items.iter().filter_map(|[_, text]| Some(text.rsplit_once("cost: ")?.1.trim_end()));

    let run = |(index, item): (usize, &Item)| {
        let trace = traces.get(index);
        let counted = trace.filter(|_| index < stopped_at).map(|trace| trace.steps.len().to_string());
        let evaluated = if item.prints() { costs.next() } else { None };
        let waits = settings.strategy == Strategy::ByName || matches!(item, Item::LetLazy(..));
        let ending = match stop.as_ref().filter(|_| index >= stopped_at) {
            Some(stop) if stop.status == Status::Limit => Some(too_long()),
            Some(stop) if trace.is_some() => Some(format!("It fails: {}.", stop.message)),
            Some(stop) => Some(format!("An earlier item fails: {}.", stop.message)),
            None if waits && !item.prints() => Some("It waits until it is needed.".to_owned()),
            None => None,
        };
        StrategyRun {
            strategy: name(settings.strategy),
            steps: trace.map_or(Vec::new(), |trace| transitions(trace, subject.wanted.steps, notation)),
            last: trace
                .and_then(|trace| Some(printed_short(trace.terms.last()?, notation) + trace.stores.last()?)),
            cost: counted.or(evaluated.map(|cost| abridge(cost, LONGEST_TITLE))),
            ending,
        }
    };
    traced(program).enumerate().map(run).collect()
}

fn too_long() -> String {
    format!(
        "Cut: the page holds the program's first {MOST_STEPS} steps, and {MOST_TEXT} symbols of their terms."
    )
}

fn transitions(trace: &Trace, wanted: usize, notation: Notation) -> Vec<Option<ShownStep>> {
    let transition = |index: usize| {
        let (term, step) = (&trace.terms[index], &trace.steps[index]);
        let stores = [index, index + 1].map(|index| trace.stores[index].as_str());
        let (text, redex) = print_folded(term, notation, &step.path(), FOLDED_WIDTH, FOLDED_WIDTH);
        let parts = [&text[..redex.start], &text[redex.clone()], &(text[redex.end..].to_owned() + stores[0])];
        let replacement = |(variable, term): &(Variable, Term)| {
            format!(
                "{} ← {}",
                variable.name(),
                abridge(&print_folded(term, notation, &[], LONGEST_TITLE, LONGEST_TITLE).0, LONGEST_TEXT)
            )
        };
        let derivation = if step.frames.len() <= MOST_SEARCH_RULES
            && let Some(derivation) =
                derive::step(term, step, |term| print_as_written(term, notation), stores)
        {
            Ok(derivations::tree(&derivation, 0, &mut derivations::room()))
        } else {
            Err(format!("Cut: a step's derivation may have {MOST_SEARCH_RULES} search rules."))
        };
        ShownStep {
            term: parts.map(|part| abridge(part, LONGEST_TEXT)),
            span: step.instruction.redex.span(),
            rule: step.instruction.rule.to_owned(),
            replacements: step.substitutions().map(replacement).collect(),
            derivation,
        }
    };
    (0..trace.steps.len()).map(|index| (index < wanted).then(|| transition(index))).collect()
}

fn printed_short(term: &Term, notation: Notation) -> String {
    abridge(&print_as_written(term, notation), LONGEST_TEXT)
}
