//! Checking a student's steps: a program and a file with a term on each line go in, and the first wrong line comes out.

mod answer;
mod sheet;

#[cfg(test)]
mod tests;

pub use sheet::Sheet;

use std::io;

use super::trace::{Trace, TraceOptions, Tracer, traces};
use super::transcript::rules_by;
use crate::language::abt::{Program, Strategy, Term, View};
use crate::language::inputs::Inputs;
use crate::language::source::{Diagnostic, Sources, Span, Status, cite};
use crate::language::syntax::Scope;
use crate::semantics::common::items::{Role, items};
use crate::semantics::common::stop::Evaluated;
use crate::semantics::substitution::rewriter::Demand;
use crate::semantics::substitution::step::Transition;
use crate::semantics::substitution::stepper::Stepping;
use answer::{Answer, Reader};
use sheet::{Citation, Cited, Line};

/// A wrong term is looked for among this many later ones.
const MOST_STEPS_AHEAD: usize = 50;
/// A longer term is not quoted in a message.
const LONGEST_QUOTED: usize = 2000;

#[derive(Clone, Copy)]
pub struct Exercise<'a> {
    sheet: &'a Sheet,
    /// The lines that are still to be checked.
    lines: &'a [Line],
    reader: Reader<'a>,
    options: TraceOptions<'a>,
}

/// Whether the student writes the steps of definitions too.
#[derive(Clone, Copy, PartialEq)]
enum Definitions {
    /// The student writes the steps of each definition whose term stands on the next line.
    WhereBegun,
    LeftOut,
}

impl Sheet {
    pub fn lacks_steps(&self, sources: &Sources) -> Diagnostic {
        Diagnostic::new(Status::Difference, format!("{} has no steps", cite(sources.name(self.file))))
    }
}

impl<'a> Exercise<'a> {
    /// The `scope` has the program's definitions.
    pub fn new(sheet: &'a Sheet, sources: &'a Sources, scope: &'a Scope, options: TraceOptions<'a>) -> Self {
        let reader = Reader { sources, scope, notation: options.notation };
        Exercise { sheet, lines: &sheet.lines, reader, options }
    }

    /// Follows each expression of the program in turn, and gives the number of steps.
    pub fn check(self, program: &Program, inputs: &Inputs) -> Result<usize, Diagnostic> {
        if let Some(effect) =
            program.all_parts().find(|part| part.is_effect() && !matches!(part.view(), View::Try(..)))
        {
            let message = "steps with a store, input or output cannot be checked";
            return Err(Diagnostic::rejected(message, effect.span(), "this is an effect"));
        }
        // An empty file is right only where the trace is empty too.
        if self.lines.is_empty()
            && traces(program, inputs, self.options, &mut io::sink()).0.iter().any(Trace::is_worth_showing)
        {
            return Err(self.sheet.lacks_steps(self.reader.sources));
        }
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
        let mut last = self.lines.first().map(|line| line.term).unwrap_or_default();
        for (role, item) in items(program, inputs, self.options.settings.strategy) {
            let mut term = tracer.stepper.rewriter.close(&item);
            if let Role::Definition(variable, strategy) = role {
                let is_value = self.report(tracer.stepper.rewriter.is_value(&term, Demand::Head))?;
                if role.is_supplied() || strategy == Strategy::ByName || is_value {
                    tracer.define(variable, term);
                    continue;
                }
                if self.report(tracer.stepper.steps(&term, Demand::Head))?.is_empty() {
                    break;
                }
                // The steps of a definition need not be written.
                if definitions == Definitions::LeftOut || !self.begins_with(&term, &mut tracer) {
                    self.report(tracer.run_definition(variable, &item, strategy))?;
                    continue;
                }
            }
            // The term itself may be written first.
            if self.begins_with(&term, &mut tracer) {
                self.cites_nothing(&self.lines[0].citations)?;
                (last, self.lines) = (self.lines[0].term, &self.lines[1..]);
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
        if let Some(extra) = self.answer(&mut tracer) {
            extra.readable()?;
            return Err(self.no_such_step(extra.span));
        }
        self.cites_nothing(&self.sheet.last_citations).map(|()| steps)
    }

    /// Reads the next line.
    fn answer(&self, tracer: &mut Tracer) -> Option<Answer<'a>> {
        self.lines.first().map(|line| self.reader.answer(line.term, tracer))
    }

    fn begins_with(&self, term: &Term, tracer: &mut Tracer) -> bool {
        self.answer(tracer).is_some_and(|answer| answer.says(term, tracer))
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
        let Some(answer) = self.answer(tracer) else {
            let unfinished = self.wrong("the steps end too soon", last, "this takes another step");
            return Err(with_right_steps(unfinished, &possible, tracer));
        };
        let taken =
            Vec::from_iter(possible.iter().filter(|step| answer.says(&step.result(), tracer)).cloned());
        if let Some(step) = taken.first() {
            for citation in &self.lines[0].citations {
                self.check_rules(citation, if citation.of == Cited::TheStep { &taken } else { &possible })?;
            }
            self.lines = &self.lines[1..];
            return Ok(Some((step.result(), answer.span)));
        }
        answer.readable()?;
        let mut wrong = with_right_steps(self.wrong("the step is wrong", answer.span, ""), &possible, tracer);
        wrong.labels[0].1 = match distance(&answer, term, tracer) {
            Some(0) => "this is the term before it again".to_owned(),
            Some(steps) => format!("this is {steps} steps on; write each of them"),
            None => "this does not follow by one step".to_owned(),
        };
        Err(wrong)
    }

    /// The names must be rules of one of the steps, in their order. Some may be left out, as a long chain's are in a
    /// trace. Both dynamics take the same steps, so the rules of either will do.
    fn check_rules(&self, citation: &Citation, steps: &[Transition]) -> Result<(), Diagnostic> {
        let first_wrong_name = |rules: Vec<&str>| {
            let mut rules = rules.into_iter();
            let mut names = citation.names.iter().copied();
            names.find(|name| !rules.any(|rule| rule.eq_ignore_ascii_case(self.reader.text(*name))))
        };
        let dynamics = [Stepping::Structural, Stepping::Contextual];
        let chains = steps.iter().flat_map(|step| dynamics.map(|stepping| rules_by(stepping, step)));
        let Some(wrong_names) = chains.map(first_wrong_name).collect::<Option<Vec<Span>>>() else {
            return Ok(());
        };
        // The chain that agrees for longest is the one that was meant.
        let name = wrong_names.into_iter().max().unwrap_or_default();
        let mut wrong = self.wrong("the rule is wrong", name, "the step does not use this rule here");
        for step in steps {
            wrong =
                wrong.help(format!("the step is by {}", rules_by(self.options.stepping, step).join(", ")));
        }
        Err(wrong)
    }

    /// For the rules that are cited where no step is taken.
    fn cites_nothing(&self, citations: &[Citation]) -> Result<(), Diagnostic> {
        citations.first().map_or(Ok(()), |citation| Err(self.no_such_step(citation.names[0])))
    }

    fn no_such_step(&self, span: Span) -> Diagnostic {
        self.wrong("there is no such step", span, "no rule applies to the term before this")
    }

    fn wrong(&self, message: &str, span: Span, label: &str) -> Diagnostic {
        let line = self.reader.sources.place(span).map(|place| format!("line {}: ", place.line));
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
    for steps in 0..MOST_STEPS_AHEAD {
        if answer.says(&term, tracer) {
            return Some(steps);
        }
        let step = tracer.stepper.step(&term, Demand::Whole).ok()??;
        tracer.presenter.introduce(&step.instruction.replacements);
        term = step.result();
    }
    None
}
