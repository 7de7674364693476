//! The explorer: a program goes in, and one web page that shows all its stages comes out.
//!
//! The files here gather what the stages say into a [`PageData`], which is written into the page as JSON. The
//! scripts in `page/` draw it. Every piece of every stage has a span, and that is all that links them.

mod binding;
mod cut;
mod derivations;
mod listings;
mod outcome;
mod source;
mod steps;
mod subject;

use serde::{Serialize, Serializer};

use crate::language::abt::Program;
use crate::language::inputs;
use crate::language::source::{Colour, Diagnostic, FileId, Sources, Span, Status};
use crate::language::statics;
use crate::language::syntax;
use crate::language::syntax::Scope;
use crate::semantics::RunSettings;
use cut::Shown;
pub use subject::Subject;

/// The scripts share one scope, and the last starts the page.
const SCRIPTS: [&str; 8] = [
    include_str!("page/elements.js"),
    include_str!("page/linking.js"),
    include_str!("page/source.js"),
    include_str!("page/listings.js"),
    include_str!("page/binding.js"),
    include_str!("page/derivations.js"),
    include_str!("page/steps.js"),
    include_str!("page/panes.js"),
];
const STYLES: [&str; 2] = [include_str!("page/frame.css"), include_str!("page/stages.css")];

/// A finished page, and what went wrong with its program.
pub struct Explored {
    pub html: String,
    pub failure: Option<Diagnostic>,
}

/// What the scripts are given: see `page/data.d.ts`. A stage that the program did not reach is `None`.
#[derive(Default, Serialize)]
struct PageData {
    strategy: &'static str,
    source: Shown<source::ShownFile>,
    types: Vec<(Span, String)>,
    error: Option<ShownError>,
    outcome: Option<outcome::BothRuns>,
    tokens: Option<listings::ShownLines>,
    syntax: Option<listings::ShownLines>,
    binding: Option<Shown<binding::Node>>,
    typing: Option<Shown<derivations::ShownTree>>,
    compiled: Option<listings::Compiled>,
    steps: Option<Shown<steps::SideBySide>>,
    evaluation: Option<Shown<derivations::ShownTree>>,
}

#[derive(Serialize)]
struct ShownError {
    heading: &'static str,
    message: String,
    labels: Vec<(Span, String)>,
    /// As the terminal shows it.
    report: String,
}

/// Takes the program, or the reason why it could not be read. Only a wrong call gets no page.
pub fn explore(subject: &Subject, program: Result<Program, Diagnostic>) -> Result<Explored, Diagnostic> {
    let mut page = PageData { strategy: steps::name(subject.options.strategy), ..PageData::default() };
    let failure = match program.and_then(|program| page.follow(subject, &program)) {
        Err(wrong) if wrong.status == Status::Usage || subject.sources.names().next().is_none() => {
            return Err(wrong);
        }
        followed => followed.err(),
    };
    let Subject { sources, written_in, .. } = *subject;
    page.tokens =
        syntax::tokens(sources, FileId(0), written_in, &Scope::closed()).ok().map(listings::listing);
    page.syntax = syntax::tree(sources, FileId(0), written_in, &Scope::closed()).ok().map(listings::listing);
    page.source = source::files(subject, failure.as_ref());
    page.error = failure.as_ref().map(|failure| ShownError::of(failure, sources));
    Ok(Explored { html: page.html(), failure })
}

impl PageData {
    /// Fills in the stages for as far as the program gets.
    fn follow(&mut self, subject: &Subject, program: &Program) -> Result<(), Diagnostic> {
        let notation = subject.print_as;
        let opening = cut::Opening::of(program);
        self.binding = Some(binding::trees(program));
        self.types = source::types(program, notation);
        self.typing = Some(derivations::typing(&opening, notation));
        let typed = statics::check(program.clone(), notation)?;
        let inputs = inputs::bind(program, subject.assignments)?;

        let settings = RunSettings { strategy: subject.options.strategy, limits: subject.limits };
        self.steps = Some(steps::comparisons(&opening, &inputs, subject));
        self.evaluation = Some(derivations::evaluation(&opening, &inputs, settings, notation));

        let (versions, compiled) = listings::compile(&typed, subject)?;
        self.compiled = Some(compiled);
        let (outcome, ending) = outcome::run(&typed, &versions, &inputs, subject);
        self.outcome = Some(outcome);
        ending
    }

    fn html(&self) -> String {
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
            Status::Failed | Status::Usage => "The program fails",
        };
        let Diagnostic { message, labels, .. } = failure.clone();
        ShownError { heading, message, labels, report: failure.render(sources, Colour::Plain) }
    }
}

/// As `[start, end]`. The scripts only compare spans, and never index text by them.
impl Serialize for Span {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        [self.start, self.end].serialize(serializer)
    }
}
