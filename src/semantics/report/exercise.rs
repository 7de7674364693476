//! Checking a student's steps: a program and a file with a term on each line go in, and the first wrong line comes out.
//!
//! Terms are compared up to the renaming of bound variables, and without their annotations. A function may be written
//! by its name, as a trace shows it, or in full.

use num_traits::Signed;
use rustc_hash::{FxHashMap, FxHashSet};

use super::trace::{TraceOptions, Tracer};
use crate::language::abt::{
    Form, Item, Literal, Operator, Program, Strategy, Substitution, Term, Unary, Variable, View,
    alpha_equivalent, free_variables,
};
use crate::language::inputs::Inputs;
use crate::language::source::{Diagnostic, FileId, Sources, Span, Status};
use crate::language::syntax::{self, Scope};
use crate::semantics::common::items::{Role, items};
use crate::semantics::common::presenter::without_subscript;
use crate::semantics::common::stop::Evaluated;
use crate::semantics::substitution::rewriter::Demand;
use crate::semantics::substitution::step::Transition;

/// What may stand between two terms, at the start of a line or at its end. The longer of two that overlap comes first.
const ARROWS: [&str; 11] = ["→", "⟶", "↦", "⟼", "⇒", "|-->", "|->", "-->", "->", "=>", "="];
/// How the lines start that `trace` writes between its terms, so that its output can be edited and checked.
const REMARKS: [&str; 8] =
    ["^", "E-", "substituting ", "or by ", "redex: ", "rules: ", "context: ", "instruction: "];
/// A wrong term is looked for among this many later ones.
const FORESIGHT: usize = 50;
/// A longer term is not quoted in a message.
const LONGEST_QUOTED: usize = 2000;

/// The places of the terms in a file of steps, for a program with these items.
pub fn lines(sources: &Sources, file: FileId, items: &[Item]) -> Vec<Span> {
    let defined = FxHashSet::from_iter(items.iter().flat_map(Item::variables).map(Variable::name));
    // In a trace, `x =` heads the steps of a definition.
    let is_heading = |line: &str| line.strip_suffix(" =").is_some_and(|name| defined.contains(name));
    let (mut start, mut lines) = (sources.start(file), Vec::new());
    for line in sources.text(file).split_inclusive('\n') {
        let written = line.trim_start_matches('\u{feff}').trim_start();
        let is_remark =
            is_heading(written.trim_end()) || REMARKS.iter().any(|remark| written.starts_with(remark));
        let rest =
            ARROWS.iter().find_map(|arrow| written.strip_prefix(arrow)).unwrap_or(written).trim_start();
        let term = without_final_arrow(rest.trim_end());
        if !term.is_empty() && !is_comment(term) && !is_remark {
            let from = start + (line.len() - rest.len()) as u32;
            lines.push(Span { start: from, end: from + term.len() as u32 });
        }
        start += line.len() as u32;
    }
    lines
}

fn without_final_arrow(line: &str) -> &str {
    match line.rsplit_once(' ') {
        Some((term, last)) if ARROWS.contains(&last) => term.trim_end(),
        _ => line,
    }
}

fn is_comment(line: &str) -> bool {
    let is_block = line.starts_with("/*") && line.split_once("*/").is_some_and(|(_, rest)| rest.is_empty());
    is_block || line.starts_with("//") || line.starts_with(';')
}

#[derive(Clone, Copy)]
pub struct Exercise<'a> {
    pub sources: &'a Sources,
    /// Those that are still to be checked.
    pub lines: &'a [Span],
    /// With the program's definitions.
    pub scope: &'a Scope,
    pub options: TraceOptions<'a>,
}

/// What a name of a function means on a student's line.
#[derive(Clone, Copy, PartialEq)]
enum Naming {
    /// What it does at the end of the program.
    AsDefined,
    /// What it does in a trace.
    AsShown,
    /// The latest function that a trace shows by it, with any subscript.
    Latest,
}

/// Whether the student writes the steps of definitions too.
#[derive(Clone, Copy, PartialEq)]
enum Definitions {
    /// Those of each definition whose term stands on the next line.
    WhereBegun,
    LeftOut,
}

/// A line of the student's.
struct Answer {
    /// Its term by each [`Naming`], with the functions and the program's definitions substituted.
    readings: Vec<Term>,
    span: Span,
}

impl Exercise<'_> {
    /// Follows each expression of the program in turn, and gives the number of steps.
    pub fn check(self, program: &Program, inputs: &Inputs) -> Result<usize, Diagnostic> {
        // Lines that seem to be a definition's may be those of an expression with the same term.
        self.follow(program, inputs, Definitions::WhereBegun)
            .or_else(|wrong| self.follow(program, inputs, Definitions::LeftOut).map_err(|_| wrong))
    }

    fn follow(
        mut self,
        program: &Program,
        inputs: &Inputs,
        definitions: Definitions,
    ) -> Result<usize, Diagnostic> {
        let (mut tracer, mut steps) = (Tracer::new(self.options), 0);
        let mut last = self.lines.first().copied().unwrap_or_default();
        for (role, item) in items(program, inputs, self.options.settings.strategy) {
            let mut term = tracer.stepper.rewriter.close(&item);
            if let Role::Definition(variable, strategy) = role
                && (strategy == Strategy::ByName
                    || definitions == Definitions::LeftOut
                    || !self.begins(&term, &mut tracer)?)
            {
                self.report(tracer.run_definition(variable, &item, strategy))?;
                continue;
            }
            // The term itself may be written first.
            if let Some(first) = self.answer(&mut tracer)?.filter(|first| says(first, &term)) {
                (last, self.lines) = (first.span, &self.lines[1..]);
            }
            while let Some((next, span)) = self.step(&term, last, &mut tracer)? {
                (term, last, steps) = (next, span, steps + 1);
            }
            if let Role::Definition(variable, _) = role {
                tracer.define(variable, term.clone());
            }
            // An error or a stuck term ends the program.
            if !self.report(tracer.stepper.rewriter.is_value(&term, Demand::Whole))? {
                break;
            }
        }
        match self.lines.first() {
            Some(extra) => {
                Err(self.wrong("there is no such step", *extra, "no rule applies to the term before this"))
            }
            None => Ok(steps),
        }
    }

    /// Whether the next line is the term of a definition that takes a step. Its steps need not be written.
    fn begins(&self, term: &Term, tracer: &mut Tracer) -> Result<bool, Diagnostic> {
        let takes_step = !self.report(tracer.stepper.rewriter.is_value(term, Demand::Head))?;
        Ok(takes_step && self.answer(tracer)?.is_some_and(|answer| says(&answer, term)))
    }

    /// Checks the next line against the steps that `term` can take, if it can take any. It was written at `last`.
    fn step(
        &mut self,
        term: &Term,
        last: Span,
        tracer: &mut Tracer,
    ) -> Result<Option<(Term, Span)>, Diagnostic> {
        let possible = self.report(tracer.stepper.steps(term, Demand::Whole))?;
        let Some(first) = possible.first() else { return Ok(None) };
        self.report(tracer.stepper.take(first))?;
        possible.iter().for_each(|step| tracer.presenter.introduce(&step.instruction.replacements));
        let Some(answer) = self.answer(tracer)? else {
            let unfinished = self.wrong("the steps end too soon", last, "this takes another step");
            return Err(with_right_steps(unfinished, &possible, tracer));
        };
        if let Some(next) = possible.iter().map(Transition::result).find(|next| says(&answer, next)) {
            self.lines = &self.lines[1..];
            return Ok(Some((next, answer.span)));
        }
        let mut wrong = with_right_steps(self.wrong("the step is wrong", answer.span, ""), &possible, tracer);
        wrong.labels[0].1 = match distance(&answer, term, tracer) {
            Some(0) => "this is the term before it again".to_owned(),
            Some(steps) => format!("this is {steps} steps on; write each of them"),
            None => "this does not follow by one step".to_owned(),
        };
        Err(wrong)
    }

    /// Reads the next line.
    fn answer(&self, tracer: &mut Tracer) -> Result<Option<Answer>, Diagnostic> {
        let Some(&span) = self.lines.first() else { return Ok(None) };
        let readings = [Naming::AsDefined, Naming::AsShown, Naming::Latest]
            .map(|naming| self.read(span, naming, tracer));
        Ok(Some(Answer { readings: readings.into_iter().collect::<Result<_, _>>()?, span }))
    }

    fn read(&self, span: Span, naming: Naming, tracer: &mut Tracer) -> Result<Term, Diagnostic> {
        let (mut scope, mut functions) = (self.scope.clone(), Substitution::default());
        for (name, function) in tracer.presenter.names().filter(|_| naming != Naming::AsDefined) {
            let variable =
                Variable::fresh(if naming == Naming::Latest { without_subscript(name) } else { name }, span);
            scope.enter_item(&Item::Let(variable.clone(), function.clone()));
            functions.insert(variable, function.clone());
        }
        let read = syntax::read_part(self.sources, span, Some(self.options.notation), &scope);
        // In the curly notation, the `…` of a folded term reads as a name.
        let is_folded = match &read {
            Ok((line, _)) => line.free_variables().iter().any(|free| free.name() == "…"),
            Err(error) => error.message.contains('…'),
        };
        if is_folded {
            return Err(Diagnostic::rejected("this term is folded", span, "`…` stands for a part of it")
                .help("write the whole term, as `trace --expand` does"));
        }
        let (line, _) = read?;
        let (supplied, own): (Vec<&Item>, Vec<&Item>) =
            line.items.iter().partition(|item| item.is_supplied());
        let [Item::Expression(term)] = own[..] else {
            return Err(Diagnostic::rejected("expected one term on this line", span, ""));
        };
        let rewriter = &mut tracer.stepper.rewriter;
        for item in supplied {
            if let Item::Let(variable, function) = item {
                let function = rewriter.close(function);
                rewriter.define(variable, function);
            }
        }
        Ok(functions.apply(&rewriter.close(term)))
    }

    fn wrong(&self, message: &str, span: Span, label: &str) -> Diagnostic {
        let line = self.sources.place(span).map(|place| format!("line {}: ", place.line));
        Diagnostic::new(Status::Difference, line.unwrap_or_default() + message).at(span, label)
    }

    fn report<T>(&self, result: Evaluated<T>) -> Result<T, Diagnostic> {
        result.map_err(|stop| stop.diagnostic(&self.options.settings.limits, self.options.notation))
    }
}

fn with_right_steps(mut error: Diagnostic, possible: &[Transition], tracer: &Tracer) -> Diagnostic {
    for step in possible {
        let term = tracer.presenter.text_within(&step.result(), LONGEST_QUOTED);
        let term = term.unwrap_or("a term that is too long to show".into());
        error = error.help(format!("the right step is by {}, to\n{term}", step.rules().join(", ")));
    }
    error
}

/// After how many steps from `term` the answer would be right.
fn distance(answer: &Answer, term: &Term, tracer: &mut Tracer) -> Option<usize> {
    let mut term = term.clone();
    for steps in 0..FORESIGHT {
        if says(answer, &term) {
            return Some(steps);
        }
        let step = tracer.stepper.step(&term, Demand::Whole).ok()??;
        tracer.presenter.introduce(&step.instruction.replacements);
        term = step.result();
    }
    None
}

/// Whether the answer is that term. Free variables are known by their names.
fn says(answer: &Answer, term: &Term) -> bool {
    let free = free_variables(term);
    answer.readings.iter().any(|reading| {
        let mut names = Substitution::default();
        for written in free_variables(reading) {
            if let Some(meant) = free.iter().find(|variable| variable.name() == written.name()) {
                names.insert(written, Term::variable(meant.clone(), answer.span));
            }
        }
        let (written, mut known) = (names.apply(reading), FxHashMap::default());
        alpha_equivalent(&erased(&written, &mut known), &erased(term, &mut known))
    })
}

/// The term without its annotations, and with `succ 0` as `1`. `known` has the results so far by address, so that sharing is kept.
fn erased(term: &Term, known: &mut FxHashMap<usize, Term>) -> Term {
    let term = term.bare();
    if let Some(result) = known.get(&term.address()) {
        return result.clone();
    }
    let plain = term.map_arguments(|part| erased(part, known));
    let operator = match (plain.view(), plain.form()) {
        (View::Unary(Unary::Succ, operand), _)
            if let View::Literal(Literal::Num(number)) = operand.view()
                && !number.is_negative() =>
        {
            return Term::literal(Literal::Num(number + 1), term.span());
        }
        (View::Lam(..), _) => Operator::Lam(None),
        (View::Rec(..), _) => Operator::Rec(None),
        (View::Fix(..), _) => Operator::Fix(None),
        (_, Form::Operation(operator, _)) => operator.clone(),
        (_, Form::Variable(_)) => return plain,
    };
    let result = Term::new(operator, plain.arguments().to_vec(), term.span());
    known.insert(term.address(), result.clone());
    result
}
