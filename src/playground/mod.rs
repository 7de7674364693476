//! The playground's compiler: a program and the page's settings go in as JSON, and the explorer's data comes out.
//!
//! It is built as WebAssembly by `.ci/playground`. The editor, and the worker that calls this, are in `playground/`
//! at the top of the project.

mod advice;
#[cfg(target_family = "wasm")]
#[allow(unsafe_code)]
mod exports;
#[cfg(test)]
mod tests;

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::compiler::anf::{self, Ending, Evaluation};
use crate::compiler::codegen::{Processor, Target, Versions};
use crate::compiler::pipeline::{Level, Options};
use crate::language::abt::{Item, Program, Strategy};
use crate::language::inputs::{self, Inputs};
use crate::language::limits::Limits;
use crate::language::load::load;
use crate::language::source::Sources;
use crate::language::stack;
use crate::language::syntax::{self, Notation, Scope};
use crate::tools::explore::{EngineEnding, Host, PageData, Subject, Wanted, explore};

const BROWSER: Host =
    Host { engine: "compiled ANF", run: evaluate, advise: advice::for_a_page, diff_deadline: || None };

/// See `Question` in `playground/types.d.ts`.
#[derive(Deserialize)]
struct Question {
    program: String,
    notation: NotationChoice,
    #[serde(with = "StrategyChoice")]
    by: Strategy,
    #[serde(with = "LevelChoice")]
    level: Level,
    target: Architecture,
    untyped: bool,
    inputs: BTreeMap<String, String>,
    wanted: Wanted,
    /// The limit on the stack is halved this many times, for a browser whose own has run out.
    halvings: u32,
}

#[derive(Deserialize)]
#[serde(rename_all = "lowercase")]
enum NotationChoice {
    /// The text decides.
    Any,
    Infix,
    Abstract,
    Curly,
}

#[derive(Deserialize)]
#[serde(remote = "Strategy")]
enum StrategyChoice {
    #[serde(rename = "value")]
    ByValue,
    #[serde(rename = "name")]
    ByName,
}

#[derive(Deserialize)]
#[serde(remote = "Level")]
enum LevelChoice {
    O0,
    O1,
}

#[derive(Deserialize)]
#[serde(rename_all = "lowercase")]
enum Architecture {
    X86_64,
    Aarch64,
}

#[derive(Serialize)]
struct Answer {
    page: PageData,
    /// The program's inputs, or none if it could not be read.
    inputs: Option<Vec<InputField>>,
    colouring: Colouring,
}

/// The notation that the editor should take the text to be in.
#[derive(Serialize)]
#[serde(tag = "notation", rename_all = "lowercase")]
enum Colouring {
    Infix { keywords: Vec<&'static str> },
    Abstract,
    Curly,
}

#[derive(Serialize)]
struct InputField {
    name: String,
    r#type: String,
    default: Option<String>,
}

pub fn answer(question: &[u8]) -> serde_json::Result<Vec<u8>> {
    let question = serde_json::from_slice(question)?;
    stack::with_room(0, || serde_json::to_vec(&Answer::to(question)))
}

impl Answer {
    fn to(question: Question) -> Answer {
        let written_in = match question.notation {
            NotationChoice::Any => None,
            NotationChoice::Infix => Some(Notation::Infix),
            NotationChoice::Abstract => Some(Notation::Abstract),
            NotationChoice::Curly => Some(Notation::Curly),
        };
        let mut sources = Sources::default();
        let file = sources.add("program", question.program);
        let loaded = load(&mut sources, file, written_in, &mut Scope::for_program(question.untyped));
        let notation = match &loaded {
            Ok((_, notation)) => *notation,
            Err(_) => syntax::notation_of(&sources, file, written_in, &syntax::Scope::closed()),
        };
        let program = loaded.map(|(program, _)| program);
        let inputs = program.as_ref().ok().map(|program| input_fields(program, notation));
        // The page keeps the value of an input that has been deleted or renamed.
        let given =
            |InputField { name, .. }: &InputField| Some(format!("{name}={}", question.inputs.get(name)?));
        let triple = match question.target {
            Architecture::X86_64 => "x86_64-unknown-linux-gnu",
            Architecture::Aarch64 => "aarch64-unknown-linux-gnu",
        };
        let subject = Subject {
            sources: &sources,
            written_in,
            print_as: notation,
            is_untyped: question.untyped,
            assignments: &Vec::from_iter(inputs.iter().flatten().filter_map(given)),
            options: &Options::new(question.level, question.by),
            target: &Target::new(Some(triple), Processor::Baseline).expect("both are supported"),
            limits: Limits { stack: Limits::IN_A_PAGE.stack >> question.halvings, ..Limits::IN_A_PAGE },
            host: BROWSER,
            wanted: &question.wanted,
        };
        let colouring = match notation {
            Notation::Infix => Colouring::Infix { keywords: syntax::keywords() },
            Notation::Abstract => Colouring::Abstract,
            Notation::Curly => Colouring::Curly,
        };
        Answer { page: explore(&subject, program), inputs, colouring }
    }
}

fn input_fields(program: &Program, notation: Notation) -> Vec<InputField> {
    let field = |item: &Item| {
        let Item::Input { variable, annotation, default, .. } = item else { return None };
        let (name, r#type) = (variable.name().to_owned(), syntax::print_type(annotation, notation));
        Some(InputField { name, r#type, default: default.as_ref().map(inputs::as_argument) })
    };
    program.items.iter().filter_map(field).collect()
}

/// A browser cannot run machine code, so this runs the ANF from which that is generated. As in the runtime, the version
/// for small numbers goes first.
fn evaluate(versions: &Versions, inputs: &Inputs, subject: &Subject) -> (String, EngineEnding) {
    let limits = subject.limits;
    let run = |version| {
        stack::with_room(limits.stack, || {
            anf::evaluate(version, inputs, b"", limits.fuel.unwrap_or(u64::MAX))
        })
    };
    let small = versions.small.as_ref().map(run).filter(|small| small.ending != Err(Ending::Overflow));
    let Evaluation { output, ending, .. } = small.unwrap_or_else(|| run(&versions.general));
    let ending = match ending {
        Ok(()) => EngineEnding::Finished(Ok(())),
        Err(Ending::Fault(fault)) if fault.cause.is_checked_error() => {
            EngineEnding::Finished(Err(fault.diagnostic(&limits)))
        }
        Err(Ending::Fault(fault)) => EngineEnding::Stopped(fault.diagnostic(&limits)),
        Err(Ending::Defect(defect)) => EngineEnding::Broken(format!("goes wrong: {defect}")),
        Err(Ending::Overflow) => EngineEnding::Broken("gave up at a big number".to_owned()),
    };
    (output, ending)
}
