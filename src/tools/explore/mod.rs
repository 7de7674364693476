//! The explorer: a program goes in, and one web page that shows all its stages comes out.
//!
//! The files here gather what the stages say into a [`PageData`], which is written into the page as JSON. The
//! scripts in `page/` draw it. Every piece of every stage has a span, and that is all that links them.

mod binding;
mod cut;
mod derivations;
mod environments;
mod listings;
#[cfg(unix)]
mod native;
mod outcome;
mod source;
mod steps;
mod subject;
mod testing;

use serde::Serialize;

use crate::language::abt::Program;
use crate::language::inputs;
use crate::language::load::{Stage, outline};
use crate::language::source::{Colour, Diagnostic, FileId, Sources, Span, Status};
use crate::language::statics::{self, Effects};
use crate::language::syntax;
use crate::language::syntax::Scope;
use crate::semantics::RunSettings;
use cut::Shown;
#[cfg(unix)]
pub use native::NATIVE;
use subject::Part;
#[cfg(any(target_family = "wasm", test))]
pub use subject::{EngineEnding, Host};
pub use subject::{Subject, Wanted};

/// The scripts share one scope, and the last starts the page.
const SCRIPTS: [&str; 12] = [
    include_str!("page/elements.js"),
    include_str!("page/linking.js"),
    include_str!("page/source.js"),
    include_str!("page/result.js"),
    include_str!("page/listings.js"),
    include_str!("page/binding.js"),
    include_str!("page/derivations.js"),
    include_str!("page/stepping.js"),
    include_str!("page/steps.js"),
    include_str!("page/environments.js"),
    include_str!("page/panes.js"),
    include_str!("page/start.js"),
];
const STYLES: [&str; 2] = [include_str!("page/frame.css"), include_str!("page/stages.css")];

/// The most remarks of each kind that a page shows.
const MOST_REMARKS: usize = 100;

/// What the scripts are given: see `page/data.d.ts`. A stage is `None` if it was not reached, or not wanted.
#[derive(Default, Serialize)]
pub struct PageData {
    strategy: &'static str,
    engine: &'static str,
    source: Shown<source::ShownFile>,
    types: Vec<(Span, String)>,
    error: Option<ShownError>,
    remarks: Vec<Remark>,
    /// Whether the checker has accepted it.
    is_typed: bool,
    outcome: Option<outcome::BothRuns>,
    tests: Option<testing::ShownTests>,
    tokens: Option<listings::ShownLines>,
    syntax: Option<listings::ShownLines>,
    binding: Option<Shown<binding::Node>>,
    typing: Option<Shown<derivations::ShownTree>>,
    compiled: Option<listings::Compiled>,
    steps: Option<Shown<steps::SideBySide>>,
    evaluation: Option<Shown<derivations::ShownTree>>,
    environments: Option<environments::ShownEnvironments>,
    #[serde(skip)]
    pub failure: Option<Diagnostic>,
    #[serde(skip)]
    pub warnings: Vec<Diagnostic>,
}

#[derive(Serialize)]
struct ShownError {
    /// The command's exit status.
    status: u8,
    heading: &'static str,
    message: String,
    /// The item that was running, or else the error's own place.
    item: Span,
    /// The message as the terminal shows it.
    report: String,
}

/// Something to be shown in the source.
#[derive(Serialize)]
struct Remark {
    kind: RemarkKind,
    message: String,
    labels: Vec<(Span, String)>,
    help: Vec<String>,
}

#[derive(Clone, Copy, Serialize)]
#[serde(rename_all = "lowercase")]
enum RemarkKind {
    Error,
    /// A test that fails.
    Test,
    Warning,
}

/// Takes the program, or the reason why it could not be read.
pub fn explore(subject: &Subject, program: Result<Program, Diagnostic>) -> PageData {
    let Subject { sources, written_in, host, options, .. } = *subject;
    let mut page =
        PageData { strategy: steps::name(options.strategy), engine: host.engine, ..PageData::default() };
    page.failure = program.and_then(|program| page.follow(subject, &program)).err().map(host.advise);
    page.error = page.failure.as_ref().map(|failure| ShownError::of(failure, sources));
    let listed =
        |stage| outline(stage, sources, FileId(0), written_in, &Scope::closed()).ok().map(listings::listing);
    (page.tokens, page.syntax) = (listed(Stage::Tokens), listed(Stage::Tree));

    let errors = Vec::from_iter(page.failure.iter().cloned().flat_map(Diagnostic::apart));
    let complaints = page.tests.as_ref().map_or(&[][..], |tests| &tests.complaints);
    for (kind, diagnostics) in [
        (RemarkKind::Error, &errors[..]),
        (RemarkKind::Test, complaints),
        (RemarkKind::Warning, &page.warnings),
    ] {
        let advised = diagnostics.iter().take(MOST_REMARKS).cloned().map(host.advise);
        page.remarks.extend(advised.map(|diagnostic| Remark::of(diagnostic, kind)));
    }
    let labels = Vec::from_iter(page.remarks.iter().flat_map(|remark| remark.labels.clone()));
    page.source = source::files(subject, &labels);
    page
}

impl PageData {
    /// Fills in the stages for as far as the program gets.
    fn follow(&mut self, subject: &Subject, program: &Program) -> Result<(), Diagnostic> {
        let notation = subject.print_as;
        self.binding = Some(binding::trees(program));
        self.types = source::types(program, notation);
        self.typing = Some(derivations::typing(&cut::FirstItems::of(program), notation));
        let (program, typed) = match statics::check(program.clone(), notation) {
            Ok(typed) => (typed.program().clone(), Some(typed)),
            Err(_) if subject.is_untyped => (statics::without_types(program.clone()), None),
            Err(error) => return Err(statics::suggest_untyped(error)),
        };
        let strategy = subject.options.strategy;
        Effects::of(&program).check(strategy)?;
        self.is_typed = typed.is_some();
        self.warnings = match &typed {
            Some(typed) if !subject.is_untyped => typed.check_strategy(strategy)?,
            _ => syntax::untyped_warnings(&program),
        };
        let inputs = inputs::bind(&program, subject.assignments)?;

        let (first_items, settings) =
            (cut::FirstItems::of(&program), RunSettings { strategy, limits: subject.limits });
        let wanted = subject.wanted;
        self.steps = match &program.foreign {
            _ if !wanted.has(Part::Steps) => None,
            Some(source) => Some(steps::of_foreign(&**source, subject)?),
            None => Some(steps::comparisons(&first_items, &inputs, subject)),
        };
        self.evaluation = wanted
            .has(Part::Evaluation)
            .then(|| derivations::evaluation(&first_items, &inputs, settings, notation));
        self.environments = wanted
            .has(Part::Environments)
            .then(|| environments::diagrams(&first_items, &inputs, settings, notation));

        let Some(typed) = typed else {
            let (outcome, ending) = outcome::run_untyped(&program, &inputs, subject);
            self.outcome = Some(outcome);
            self.tests = testing::not_run(&program);
            return ending;
        };
        let (versions, compiled) = listings::compile(&typed, subject)?;
        self.compiled = Some(compiled);
        let (outcome, ending) = outcome::run(&typed, &versions, &inputs, subject);
        self.outcome = Some(outcome);
        self.tests = testing::run(&typed, &inputs, subject)?;
        ending
    }

    pub fn html(&self) -> String {
        // Without a `<`, no text of the program's can end the element that holds the data.
        let data =
            serde_json::to_string(self).expect("the page has only string keys").replace('<', "\\u003c");
        // The data goes in last, so that it is never searched for a placeholder.
        include_str!("page/page.html")
            .replacen("/* STYLES */", &STYLES.join("\n"), 1)
            .replacen("/* SCRIPTS */", &SCRIPTS.join("\n"), 1)
            .replacen("/* DATA */", &data, 1)
    }
}

impl ShownError {
    fn of(failure: &Diagnostic, sources: &Sources) -> ShownError {
        let heading = match failure.status {
            Status::Rejected => "The program is rejected",
            Status::Limit => "A limit was reached",
            Status::Difference => "The compiler is wrong",
            Status::Usage => "An input is missing or wrong",
            Status::Failed => "The program fails",
        };
        let item = if failure.running == Span::NOWHERE { failure.place() } else { failure.running };
        ShownError {
            status: failure.status as u8,
            heading,
            message: failure.message.clone(),
            item,
            report: failure.render(sources, Colour::Plain),
        }
    }
}

impl Remark {
    fn of(Diagnostic { message, mut labels, help, running, .. }: Diagnostic, kind: RemarkKind) -> Remark {
        if running != Span::NOWHERE {
            labels.push((running, "this item was running".to_owned()));
        }
        Remark { kind, message, labels, help }
    }
}
