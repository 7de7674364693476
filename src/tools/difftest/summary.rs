//! Counts of what was tested, so that "no difference" can be weighed. Its size does not grow with the run.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt;

use super::case::WIDTH;
use super::contrast::{cause, count};
use super::outcome::{Ending, Origin, Stage, Verdict};
use super::trial::Trial;
use crate::compiler::pipeline::Tuning;
use crate::language::abt::{Constructor, Form, Item, Literal, Operator, Term};

#[derive(Default)]
pub struct Summary {
    pub programs: usize,
    /// By how the program ended.
    agreed: BTreeMap<&'static str, usize>,
    /// By the stage and its limit, with the first such program.
    inconclusive: BTreeMap<(Stage, &'static str), (usize, Origin)>,
    differed: usize,
    sizes: BTreeMap<usize, usize>,
    steps: BTreeMap<u64, usize>,
    /// How many programs have each construct.
    constructs: BTreeMap<&'static str, usize>,
    /// How many programs were compiled in each unusual way.
    tunings: BTreeMap<&'static str, usize>,
    /// How many programs each stage worked on, in the order in which the stages were first seen.
    pub stages: Vec<(Stage, usize)>,
}

impl Summary {
    pub fn add(&mut self, trial: &Trial) {
        self.programs += 1;
        match (&trial.verdict, &trial.expected.outcome.ending) {
            (Verdict::Agreed, Ending::Stopped(fault)) => {
                *self.agreed.entry(cause(fault.cause)).or_default() += 1
            }
            (Verdict::Agreed, _) => *self.agreed.entry("a value").or_default() += 1,
            (Verdict::Inconclusive(stage, limit), _) => {
                self.inconclusive.entry((*stage, cause(*limit))).or_insert((0, trial.origin.clone())).0 += 1;
            }
            (Verdict::Differed(_), _) => self.differed += 1,
        }
        let program = trial.case.typed.program();
        *self.sizes.entry(program.size()).or_default() += 1;
        *self.steps.entry(trial.expected.steps).or_default() += 1;

        let mut constructs = BTreeSet::new();
        program.items.iter().for_each(|item| note_item(item, &mut constructs));
        constructs.into_iter().for_each(|construct| *self.constructs.entry(construct).or_default() += 1);

        let Tuning { skipped, lowered } = &trial.case.tuning;
        let departures = [("without some passes", skipped.len()), ("with lower thresholds", lowered.len())];
        for (departure, _) in departures.into_iter().filter(|(_, count)| *count > 0) {
            *self.tunings.entry(departure).or_default() += 1;
        }

        for (stage, _) in &trial.activity {
            if !self.stages.iter().any(|(known, _)| known == stage) {
                self.stages.push((*stage, 0));
            }
        }
        for (stage, programs) in &mut self.stages {
            *programs += usize::from(trial.activity.contains(&(*stage, true)));
        }
    }

    pub fn agreed(&self) -> usize {
        self.agreed.values().sum()
    }

    pub fn inconclusive(&self) -> usize {
        self.inconclusive.values().map(|(programs, _)| programs).sum()
    }

    pub fn median_size(&self) -> usize {
        let mut smaller = 0;
        let is_median = |(_, programs): &(&usize, &usize)| {
            smaller += **programs;
            2 * smaller >= self.programs
        };
        self.sizes.iter().find(is_median).map_or(0, |(size, _)| *size)
    }

    /// Writes a heading and its counts, as many to a line as fit.
    fn list<Name: fmt::Display>(
        formatter: &mut fmt::Formatter<'_>,
        heading: &str,
        counts: impl IntoIterator<Item = (Name, usize)>,
    ) -> fmt::Result {
        let entries: Vec<String> =
            counts.into_iter().map(|(name, programs)| format!("{programs} {name}")).collect();
        let mut column = WIDTH;
        for (index, entry) in entries.iter().enumerate() {
            let comma = if index + 1 < entries.len() { "," } else { "" };
            if index == 0 {
                write!(formatter, "\n{heading}:")?;
            }
            if column + entry.len() + 2 > WIDTH {
                formatter.write_str("\n   ")?;
                column = 3;
            }
            write!(formatter, " {entry}{comma}")?;
            column += entry.len() + 2;
        }
        Ok(())
    }
}

impl fmt::Display for Summary {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (agreed, inconclusive, differed) = (self.agreed(), self.inconclusive(), self.differed);
        let programs = count(self.programs, "program");
        write!(formatter, "{programs}: {agreed} agreed, {inconclusive} inconclusive, {differed} differed")?;
        if differed > 0 || self.programs == 0 {
            return Ok(());
        }
        write!(formatter, "\nMedian size: {}", count(self.median_size(), "node"))?;
        Summary::list(
            formatter,
            "Agreed",
            self.agreed.iter().map(|(ending, n)| (format!("on {ending}"), *n)),
        )?;
        let limits = self.inconclusive.iter();
        let limits = limits
            .map(|((stage, limit), (n, first))| (format!("with {limit} in {stage} (first: {first})"), *n));
        Summary::list(formatter, "Inconclusive", limits)?;
        Summary::list(
            formatter,
            "By steps",
            self.steps.iter().map(|(steps, n)| (format!("up to {steps}"), *n)),
        )?;
        Summary::list(
            formatter,
            "By construct",
            self.constructs.iter().map(|(name, n)| (format!("`{name}`"), *n)),
        )?;
        Summary::list(formatter, "Compiled", self.tunings.iter().map(|(departure, n)| (departure, *n)))?;
        let passes = self.stages.iter().filter_map(|(stage, n)| match stage {
            Stage::Pass(name) => Some((name, *n)),
            _ => None,
        });
        Summary::list(formatter, "Changed by each pass", passes)?;
        let native = self.stages.iter().filter(|(stage, _)| matches!(stage, Stage::Native(_)));
        Summary::list(formatter, "Run as machine code", native.map(|(stage, n)| (format!("by {stage}"), *n)))
    }
}

fn note_item(item: &Item, constructs: &mut BTreeSet<&'static str>) {
    constructs.extend(match item {
        Item::Expression(_) => None,
        Item::Print(_) => Some("print"),
        Item::Let(..) => Some("let"),
        Item::LetLazy(..) => Some("let lazy"),
        Item::Input { .. } => Some("input"),
    });
    item.term().into_iter().for_each(|term| note_term(term, constructs));
}

fn note_term(term: &Term, constructs: &mut BTreeSet<&'static str>) {
    if let Form::Operation(operator, arguments) = term.form() {
        constructs.insert(construct(operator));
        arguments.iter().for_each(|argument| note_term(&argument.body, constructs));
    }
}

fn construct(operator: &Operator) -> &'static str {
    match operator {
        Operator::Literal(Literal::Num(_)) => "num",
        Operator::Literal(Literal::Str(_)) => "str",
        Operator::Literal(Literal::Bool(_)) => "bool",
        Operator::Unary(unary) => unary.row().infix,
        Operator::Binary(binary) => binary.row().infix,
        Operator::Error => "error",
        Operator::If => "if",
        Operator::Ifz => "ifz",
        Operator::Let => "let",
        Operator::LetLazy => "let lazy",
        Operator::Lam(_) => "fun",
        Operator::Rec(_) => "rec",
        Operator::Ap => "f e",
        Operator::Construct(Constructor::PAIR) => "(e, e)",
        Operator::Construct(Constructor::NIL) => "[]",
        Operator::Construct(Constructor::CONS) => "::",
        Operator::Construct(constructor) => constructor.row().name,
        Operator::Project(field) => field.projection().name,
        Operator::Case(_) => "case",
        Operator::Ascribe(_) => "(e : T)",
    }
}
