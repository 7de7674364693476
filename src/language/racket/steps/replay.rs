//! The reports of a run go in, and traces come out. The reports nest, so they are first made into trees.

use rustc_hash::{FxHashMap, FxHashSet};

use super::text::Progress;
use super::{Role, Site, Sort};
use crate::language::abt::{Log, ShownStep, ShownTrace};
use crate::language::console::Record;
use crate::language::source::{Sources, Span};

/// How the text of a procedure without a name starts. Its stamp follows.
const NAMELESS: &str = "#<procedure>";

/// One run of one expression.
struct Evaluation<'a> {
    site: &'a Site,
    values: Vec<&'a str>,
    inner: Vec<Evaluation<'a>>,
    /// It has none if an error, an escape or a limit has ended it.
    result: Option<&'a str>,
    /// How much the program had written when it started, and when it ended.
    written: [usize; 2],
}

/// The evaluations at the top of the program.
fn evaluations<'a>(sites: &'a [Site], log: &'a Log) -> Vec<Evaluation<'a>> {
    let (mut ended, mut running, mut values) = (Vec::new(), Vec::<Evaluation>::new(), Vec::new());
    let mut end = |running: &mut Vec<Evaluation<'a>>, result, now| {
        let mut innermost = running.pop().expect("only what has started ends");
        (innermost.result, innermost.written[1]) = (result, now);
        running.last_mut().map_or(&mut ended, |outer| &mut outer.inner).push(innermost);
    };
    for &(now, ref bytes) in &log.records {
        let Record { word, place, texts: [text, _] } = Record::read(bytes);
        match word {
            "value" => values.push(text),
            "starts" => {
                let (site, values) = (&sites[place], std::mem::take(&mut values));
                running.push(Evaluation { site, values, inner: Vec::new(), result: None, written: [now; 2] });
            }
            "gives" => end(&mut running, Some(text), now),
            "is-left" => end(&mut running, None, now),
            // The tests report too.
            _ => {}
        }
    }
    while !running.is_empty() {
        end(&mut running, None, log.output.len());
    }
    ended
}

impl<'a> Evaluation<'a> {
    /// A form such as `do` runs a part of itself again and again. Its text cannot show that, so it is one step.
    fn is_loop(&self) -> bool {
        let mut seen = FxHashSet::default();
        self.inner.iter().any(|part| part.site.role != Role::Body && !seen.insert(part.site.syntax.span))
    }

    /// The inner evaluation that replaces this one in the next step: the chosen branch of an `if`, or the body of a
    /// called function.
    fn successor(&self) -> Option<&Evaluation<'a>> {
        let (last, others) = self.inner.split_last()?;
        let is_alone = || others.iter().all(|other| other.site.role == Role::Operand);
        match last.site.role {
            Role::Result => Some(last),
            Role::Body => (self.site.sort != Sort::LibraryCall && last.result == self.result && is_alone())
                .then_some(last),
            Role::Delayed => {
                (last.result.is_some() && last.result == self.result && is_alone()).then_some(last)
            }
            Role::Operand => None,
        }
    }
}

struct Replay<'a> {
    sources: &'a Sources,
    output: &'a [u8],
    /// How much of the output the steps so far have shown.
    written: usize,
    /// How many more bytes the terms may have.
    room: usize,
    /// The text of each `lambda` that has been evaluated, by what the program calls it.
    functions: FxHashMap<&'a str, String>,
    steps: Vec<ShownStep>,
}

/// The traces, and the place of the item at which they have passed `most_text` bytes, if they have.
pub fn replay(
    sites: &[Site],
    log: &Log,
    sources: &Sources,
    most_text: usize,
) -> (Vec<ShownTrace>, Option<Span>) {
    let (functions, steps) = Default::default();
    let mut replay = Replay { sources, output: &log.output, written: 0, room: most_text, functions, steps };
    let (mut traces, all) = (Vec::new(), evaluations(sites, log));
    // The library may call a function outside any written expression, as to check a contract.
    for item in all.iter().filter(|item| item.site.role == Role::Operand) {
        let last = replay.follow(item, "", "");
        let (defines, steps) = (item.site.defines.clone(), std::mem::take(&mut replay.steps));
        let is_cut = last.is_none();
        traces.push(ShownTrace { span: item.site.syntax.span, defines, steps, last });
        if is_cut {
            return (traces, Some(item.site.syntax.span));
        }
    }
    (traces, None)
}

impl<'a> Replay<'a> {
    fn value(&self, text: &str) -> String {
        let plain = if text.starts_with(NAMELESS) { NAMELESS } else { text };
        self.functions.get(text).map_or(plain, String::as_str).to_owned()
    }

    /// Adds the steps of an evaluation that stands between two texts. Gives its last text, unless there is no more room.
    fn follow(&mut self, mut evaluation: &Evaluation<'a>, before: &str, after: &str) -> Option<String> {
        loop {
            let Evaluation { site, values, inner, result, written } = evaluation;
            let mut variables = FxHashMap::default();
            for (places, value) in site.mentions.iter().zip(values) {
                variables.extend(places.iter().map(|place| (*place, self.value(value))));
            }
            let mut progress = Progress {
                sources: self.sources,
                syntax: &site.syntax,
                variables,
                parts: FxHashMap::default(),
            };
            let (inner, successor) =
                if evaluation.is_loop() { (&[][..], None) } else { (&inner[..], evaluation.successor()) };
            for part in &inner[..inner.len() - usize::from(successor.is_some())] {
                let place = part.site.syntax.span;
                if let (Role::Operand | Role::Delayed, (text, Some(hole))) =
                    (part.site.role, progress.text(place))
                {
                    let (before, after) =
                        ([before, &text[..hole.start]].concat(), [&text[hole.end..], after].concat());
                    progress.parts.insert(place, self.follow(part, &before, &after)?);
                }
            }
            let (text, _) = progress.text(Span::NOWHERE);
            if let Some(next) = successor {
                self.step(site, [before, &text, after], next.written[0])?;
                evaluation = next;
                continue;
            }
            let Some(result) = result else { return Some(text) };
            if site.sort == Sort::Function {
                self.functions.insert(result, text.clone());
            }
            let value = self.value(result);
            if value != text {
                self.step(site, [before, &text, after], written[1])?;
            }
            return Some(value);
        }
    }

    /// A step is named by the word that heads its redex.
    fn step(&mut self, site: &Site, parts @ [before, redex, _]: [&str; 3], written: usize) -> Option<()> {
        let term = parts.concat();
        self.room = self.room.checked_sub(term.len())?;
        let head = site.syntax.list().map_or("variable", |parts| parts[0].word());
        self.steps.push(ShownStep {
            redex: before.len()..before.len() + redex.len(),
            span: site.syntax.span,
            term,
            rule: if head.is_empty() { "call" } else { head }.to_owned(),
            output: String::from_utf8_lossy(&self.output[self.written..written]).into_owned(),
        });
        self.written = written;
        Some(())
    }
}
