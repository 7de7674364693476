//! Counts of what was tested, so that "no difference" can be weighed. Its size does not grow with the run.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt;

use super::case::WIDTH;
use super::contrast::{cause, count};
use super::outcome::{Ending, Origin, Stage, Verdict};
use super::trial::Trial;
use crate::compiler::pipeline::Tuning;
use crate::language::abt::{Constructor, DataKind, Form, Item, Literal, Operator, Program, Term};

const A_VALUE: &str = "a value";

#[derive(Default)]
pub struct Summary {
    pub programs: usize,
    /// The programs that agreed, counted by how they ended.
    agreed: BTreeMap<&'static str, usize>,
    /// The inconclusive programs, counted by the stage and its limit, with the first such program.
    inconclusive: BTreeMap<(Stage, &'static str), (usize, Origin)>,
    differed: usize,
    pub with_effects: usize,
    /// See [`Trial::suggests_wrong_notation`].
    pub suggests_wrong_notation: bool,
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
        self.suggests_wrong_notation |=
            trial.suggests_wrong_notation(self.agreed.get(A_VALUE).copied().unwrap_or(0));
        self.programs += 1;
        match (&trial.verdict, &trial.expected.outcome.ending) {
            (Verdict::Agreed, Ending::Stopped(fault)) => tally(&mut self.agreed, cause(fault.cause)),
            (Verdict::Agreed, Ending::Stuck(..)) => tally(&mut self.agreed, "a stuck term"),
            (Verdict::Agreed, _) => tally(&mut self.agreed, A_VALUE),
            (Verdict::Inconclusive(stage, limit), _) => {
                self.inconclusive.entry((*stage, cause(*limit))).or_insert((0, trial.origin.clone())).0 += 1;
            }
            (Verdict::Differed(_), _) => self.differed += 1,
        }
        let program = &trial.case.source;
        self.with_effects += usize::from(program.has_effects());
        tally(&mut self.sizes, program.size());
        tally(&mut self.steps, trial.expected.steps);

        for construct in constructs(program) {
            tally(&mut self.constructs, construct);
        }
        let Tuning { skipped, lowered } = &trial.case.tuning;
        if !skipped.is_empty() {
            tally(&mut self.tunings, "without some passes");
        }
        if !lowered.is_empty() {
            tally(&mut self.tunings, "with lower thresholds");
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
        let mut so_far = 0;
        for (&size, programs) in &self.sizes {
            so_far += programs;
            if 2 * so_far >= self.programs {
                return size;
            }
        }
        0
    }
}

/// Writes a heading and its entries, as many to a line as fit. Without entries it writes nothing.
fn list(
    formatter: &mut fmt::Formatter<'_>,
    heading: &str,
    entries: impl Iterator<Item = String>,
) -> fmt::Result {
    /// With the space that every entry has before it, this makes four.
    const INDENT: &str = "   ";
    let mut entries = entries.peekable();
    if entries.peek().is_some() {
        write!(formatter, "\n{heading}:")?;
    }
    let mut column = WIDTH;
    while let Some(entry) = entries.next() {
        let width = entry.len() + ", ".len();
        if column + width > WIDTH {
            write!(formatter, "\n{INDENT}")?;
            column = INDENT.len();
        }
        let comma = if entries.peek().is_some() { "," } else { "" };
        write!(formatter, " {entry}{comma}")?;
        column += width;
    }
    Ok(())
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
        if self.with_effects > 0 {
            write!(formatter, "\nWith effects: {}", count(self.with_effects, "program"))?;
        }
        list(formatter, "Agreed", self.agreed.iter().map(|(ending, n)| format!("{n} on {ending}")))?;
        let limits = self
            .inconclusive
            .iter()
            .map(|((stage, limit), (n, first))| format!("{n} with {limit} in {stage} (first: {first})"));
        list(formatter, "Inconclusive", limits)?;
        list(formatter, "By steps", self.steps.iter().map(|(steps, n)| format!("{n} up to {steps}")))?;
        list(formatter, "By construct", self.constructs.iter().map(|(name, n)| format!("{n} `{name}`")))?;
        list(formatter, "Compiled", self.tunings.iter().map(|(departure, n)| format!("{n} {departure}")))?;
        let passes = self.stages.iter().filter_map(|(stage, n)| match stage {
            Stage::Pass(name) => Some(format!("{n} {name}")),
            _ => None,
        });
        list(formatter, "Changed by each pass", passes)?;
        let native = self.stages.iter().filter(|(stage, _)| matches!(stage, Stage::Native(_)));
        list(formatter, "Run as machine code", native.map(|(stage, n)| format!("{n} by {stage}")))
    }
}

fn tally<Key: Ord>(counts: &mut BTreeMap<Key, usize>, key: Key) {
    *counts.entry(key).or_default() += 1;
}

pub fn constructs(program: &Program) -> BTreeSet<&'static str> {
    let keyword = |item: &Item| match item {
        Item::Expression(_) => None,
        Item::Print(_) => Some("print"),
        Item::Let(..) => Some("let"),
        Item::LetLazy(..) => Some("let lazy"),
        Item::LetRec(..) => Some("rec and"),
        Item::Data(..) => Some("data"),
        Item::Test(_) => Some("test"),
        Item::Input { .. } => Some("input"),
    };
    let mut constructs: BTreeSet<_> = program.items.iter().filter_map(keyword).collect();
    for term in program.items.iter().filter_map(Item::term).flat_map(Term::all_parts) {
        if let Form::Operation(operator, _) = term.form() {
            constructs.insert(construct(operator));
        }
    }
    constructs
}

fn construct(operator: &Operator) -> &'static str {
    match operator {
        Operator::Literal(Literal::Num(_)) => "num",
        Operator::Literal(Literal::Str(_)) => "str",
        Operator::Literal(Literal::Bool(_)) => "bool",
        Operator::Unary(unary) => unary.row().infix,
        Operator::Binary(binary) => binary.row().infix,
        Operator::Error(_) => "error",
        Operator::If | Operator::Connective(_) => "if",
        Operator::Ifz => "ifz",
        Operator::Let => "let",
        Operator::LetLazy => "let lazy",
        Operator::Lam(_) => "fun",
        Operator::Rec(_) => "rec",
        Operator::Ap => "f e",
        Operator::Construct(Constructor::PAIR) => "(e, e)",
        Operator::Construct(Constructor::NIL) => "[]",
        Operator::Construct(Constructor::CONS) => "::",
        Operator::Construct(constructor) if constructor.kind() == DataKind::Declared => "C e",
        Operator::Construct(_) | Operator::Shuffle(..) => "{x = e}",
        Operator::Select(_) => "e.x",
        Operator::Fix(_) => "fix",
        Operator::LetRec(_) | Operator::GroupScope | Operator::GroupFunctions(_) => "rec and",
        Operator::Project(field) => field.projection().name,
        Operator::Case(_) => "case",
        Operator::Ascribe(_) => "(e : T)",
        Operator::Procedure(procedure) => procedure.row().infix,
        Operator::Try => "try",
        Operator::Location(_) => unreachable!("no program has a location"),
    }
}
