//! The stages that are lines of text: a typed program goes in, and what each pass made of it comes out.

use std::time::Instant;

use serde::Serialize;
use similar::{Algorithm, ChangeTag, capture_diff_slices_deadline, group_diff_ops};

use super::cut::{Shown, abridge};
use super::subject::{Part, Subject};
use crate::compiler::anf::{self, Line, Numbers};
use crate::compiler::codegen::{self, Versions};
use crate::compiler::pipeline::{self, Ir, SPLIT};
use crate::language::source::{Diagnostic, Span};
use crate::language::statics::Typed;

const MOST_LINES: usize = 5000;
const LONGEST_LINE: usize = 300;
/// The nodes in the largest program whose passes and machine code are listed.
const LARGEST_LISTED: usize = 20_000;
/// The unchanged lines that are shown on either side of a change.
const CONTEXT: usize = 12;

/// The stages that always run, and so are not in the table of passes.
const STAGES: [(&str, &str); 3] = [
    (
        "close",
        "Converts closures: a function takes the variables that it uses as parameters, and moves to the top.",
    ),
    ("count", "Inserts a dup where a value is shared, and a drop where it dies."),
    (SPLIT.name, SPLIT.purpose),
];

pub type ShownLines = Shown<Line>;

#[derive(Serialize)]
pub struct Compiled {
    anf: ShownLines,
    passes: Shown<PassRun>,
    counted: ShownLines,
    clif: ShownLines,
    assembly: ShownLines,
}

/// One run of a pass.
#[derive(Serialize)]
struct PassRun {
    name: &'static str,
    purpose: &'static str,
    /// Empty if it changed nothing.
    changes: Shown<(String, Span, Change)>,
}

#[derive(Clone, Copy, Serialize)]
#[serde(rename_all = "lowercase")]
enum Change {
    Kept,
    Added,
    Removed,
    /// Stands for lines between two changes.
    Skipped,
}

/// The program as a pass left it.
struct Snapshot {
    pass: &'static str,
    numbers: Numbers,
    lines: Vec<Line>,
}

pub fn listing(lines: Vec<Line>) -> ShownLines {
    let abridged = lines.into_iter().map(|(text, span)| (abridge(&text, LONGEST_LINE), span));
    Shown::first(MOST_LINES, "lines", abridged)
}

/// Compiles the program, and lists the version of it that runs first.
pub fn compile(typed: &Typed, subject: &Subject) -> Result<(Versions, Compiled), Diagnostic> {
    let is_listed = typed.program().size() <= LARGEST_LISTED;
    let lists_passes = is_listed && subject.wanted.has(Part::Passes);
    let mut snapshots = Vec::new();
    let versions = pipeline::compile(typed, subject.options, &mut |pass, ir: Ir| {
        if lists_passes || snapshots.is_empty() {
            snapshots.push(Snapshot { pass, numbers: ir.numbers(), lines: ir.lines() });
        }
    })?;
    let first = versions.first();
    let lowered = listing(snapshots[0].lines.clone());
    let (passes, clif, assembly) = if is_listed {
        let code = match subject.wanted.has(Part::MachineCode) {
            true => codegen::listing(first, subject.options.settings, subject.target)?,
            false => codegen::Listing::default(),
        };
        (Shown { parts: passes(snapshots, subject), cut: None }, listing(code.clif), listing(code.assembly))
    } else {
        (unlisted(), unlisted(), unlisted())
    };
    let counted = listing(anf::lines(first));
    Ok((versions, Compiled { anf: lowered, passes, counted, clif, assembly }))
}

fn unlisted<T>() -> Shown<T> {
    let note =
        format!("Cut: this pane takes programs of up to {LARGEST_LISTED} nodes. `bigstep emit` takes any.");
    Shown { parts: Vec::new(), cut: Some(note) }
}

fn passes(mut snapshots: Vec<Snapshot>, subject: &Subject) -> Vec<PassRun> {
    // Some passes run on the general version, and then again on the small one. Only the small one's are shown.
    if let Some(small) = snapshots.iter().position(|snapshot| snapshot.numbers == Numbers::Small) {
        let mut later = snapshots.split_off(small);
        // The small version's passes stand between two snapshots of `speculate`, of which the first is only a copy to
        // start from. The general version went through as many passes just before.
        let repeated = later[1..].iter().take_while(|snapshot| snapshot.pass != "speculate").count();
        snapshots.truncate(small - repeated);
        later.retain(|snapshot| snapshot.numbers == Numbers::Small);
        snapshots.extend(later.into_iter().skip(1));
    }
    let described = subject.options.passes.described();
    let pass = |[before, after]: &[Snapshot; 2]| {
        let description = described.iter().chain(&STAGES).find(|(name, _)| *name == after.pass);
        let purpose = description.map_or("", |(_, purpose)| purpose);
        let changes = changes(&before.lines, &after.lines, (subject.host.diff_deadline)());
        PassRun { name: after.pass, purpose, changes }
    };
    snapshots.array_windows().map(pass).collect()
}

fn changes(before: &[Line], after: &[Line], deadline: Option<Instant>) -> Shown<(String, Span, Change)> {
    let [old, new] =
        [before, after].map(|lines| lines.iter().map(|(text, _)| text.as_str()).collect::<Vec<_>>());
    let operations = capture_diff_slices_deadline(Algorithm::Myers, &old, &new, deadline);
    let mut lines = Vec::new();
    for group in group_diff_ops(operations, CONTEXT) {
        if group.first().is_some_and(|operation| operation.old_range().start > 0) {
            lines.push(("…".to_owned(), Span::NOWHERE, Change::Skipped));
        }
        for line in group.iter().flat_map(|operation| operation.iter_changes(before, after)) {
            let (text, span) = line.value();
            let change = match line.tag() {
                ChangeTag::Equal => Change::Kept,
                ChangeTag::Insert => Change::Added,
                ChangeTag::Delete => Change::Removed,
            };
            lines.push((abridge(&text, LONGEST_LINE), span, change));
        }
    }
    Shown::first(MOST_LINES, "lines", lines)
}
