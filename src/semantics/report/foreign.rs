//! The traces of a program in a language of its own. The reference runs it, and the language makes steps of its reports.

use std::io::{self, Write};

use serde_json::json;

use super::trace::{Cut, TraceOptions};
use super::transcript::{StepNotes, TraceLine, Transcript};
use crate::language::abt::{Foreign, Log, Purpose, ShownStep, ShownTrace};
use crate::language::console::Console;
use crate::language::inputs::Inputs;
use crate::language::source::Diagnostic;
use crate::language::syntax::quote;
use crate::semantics::common::settings::RunSettings;
use crate::semantics::reference;

struct Logger<'a> {
    input: &'a mut dyn Console,
    log: Log,
}

impl Console for Logger<'_> {
    fn read_line(&mut self, line: &mut Vec<u8>, most: usize) -> io::Result<()> {
        self.input.read_line(line, most)
    }

    fn write_error(&mut self, bytes: &[u8]) {
        self.log.records.push((self.log.output.len(), bytes.to_vec()));
    }
}

impl Write for Logger<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.log.output.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

pub fn foreign_traces(
    source: &dyn Foreign,
    options: TraceOptions,
    input: &mut dyn Console,
) -> Result<(Vec<ShownTrace>, Option<Cut>), Diagnostic> {
    let (program, RunSettings { strategy, limits }) = (source.translation(Purpose::Steps)?, options.settings);
    let mut logger = Logger { input, log: Log::default() };
    let stop = reference::run(&program, &Inputs::default(), strategy, limits, &mut logger).err();
    let translated = program.foreign.as_deref().expect("it is a translation");
    let (traces, too_long) = translated.traces(&logger.log, options.most_text);
    Ok((traces, too_long.map(|item| Cut::TooLong(options.most_text, item)).or(stop.map(Cut::Stopped))))
}

impl From<&ShownTrace> for Transcript {
    fn from(trace: &ShownTrace) -> Transcript {
        let line = |term: &String, step| TraceLine { term: term.clone(), store: String::new(), step };
        let with_notes = |ShownStep { term, redex, rule, output, .. }: &ShownStep| {
            let notes = Vec::from_iter((!output.is_empty()).then(|| ("writing", quote(output))));
            line(term, Some(StepNotes { redex: redex.clone(), rules: rule.clone(), notes }))
        };
        let lines = trace.steps.iter().map(with_notes).chain(trace.last.iter().map(|last| line(last, None)));
        Transcript { defines: trace.defines.clone(), lines: lines.collect() }
    }
}

/// As [`TraceOptions::json`].
pub fn foreign_json(trace: &ShownTrace) -> String {
    let terms = trace.steps.iter().map(|step| &step.term).chain(&trace.last);
    let entry = |(term, step): (&String, Option<&ShownStep>)| {
        let mut entry = json!({ "term": term, "rules": Vec::from_iter(step.map(|step| &step.rule)) });
        if let Some(step) = step.filter(|step| !step.output.is_empty()) {
            entry["output"] = step.output.as_str().into();
        }
        entry
    };
    let steps_to = [None].into_iter().chain(trace.steps.iter().map(Some));
    serde_json::Value::Array(terms.zip(steps_to).map(entry).collect()).to_string()
}
