//! No text makes `check`, the prompt or the explorer panic. Valid programs in every notation are damaged at random, and
//! each must get a result, or a message with a place.

use std::fs;
use std::ops::Range;
use std::panic::{self, AssertUnwindSafe};
use std::path::Path;

use fastrand::Rng;

use super::explore::{NATIVE, Subject, Wanted, explore};
use super::prompt::Prompt;
use crate::compiler::codegen::{Processor, Target};
use crate::compiler::pipeline::{Level, Options};
use crate::language::abt::{Program, Strategy};
use crate::language::limits::Limits;
use crate::language::load::load;
use crate::language::source::{Colour, Diagnostic, Sources, Status};
use crate::language::syntax::tests::NOTATIONS;
use crate::language::syntax::tests::seeds;
use crate::language::syntax::{Notation, Scope, print_program, read};
use crate::language::{stack, statics};
use crate::tools::generate::{self, Recipe};

/// A damaged program may never end.
const FUEL: u64 = 3000;
const MEMORY: usize = 64 << 20;

const BRACKETS: &str = "( ) [ ] { } < > |";
const TYPES: &str = "num str bool list option nosuch T 'a ''a ? {} Number Listof";
const FRAGMENTS: &str = "; , : . \" \\ \\u{ /* */ // #| |# - − λ _ -> => ==> = 0 x z str[ num[ lam{ data type test and as of :: \
    Some record get define-type match( rec let in fun with case define input print error nil ' ` 语 “ \r \n \t \0 \
    \u{feff} \u{200b} \u{202e} e\u{301}";

/// A program's text, and a file name that tells its notation.
type Sample = (String, String);

/// The examples, and the programs of the cases.
fn written_programs() -> Vec<Sample> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let folders = ["examples", "tests/cases", "tests/cases/plait", "tests/cases/racket"]
        .map(|name| fs::read_dir(root.join(name)).unwrap());
    let mut paths = Vec::from_iter(folders.into_iter().flatten().map(|entry| entry.unwrap().path()));
    paths.sort();
    let mut samples = Vec::new();
    for path in paths.iter().filter(|path| path.is_file()) {
        let (text, suffix) = (fs::read_to_string(path).unwrap(), path.extension().unwrap().to_str().unwrap());
        if suffix != "toml" {
            samples.push((text, format!("damaged.{suffix}")));
            continue;
        }
        for case in text.parse::<toml::Table>().unwrap()["case"].as_array().unwrap() {
            let field = |name| case.get(name).and_then(toml::Value::as_str);
            let name = format!("damaged{}", field("suffix").unwrap_or(".e"));
            samples.extend(field("program").map(|text| (text.to_owned(), name)));
        }
    }
    samples
}

/// A written program as it is, or a written or a random one in any notation.
fn sample(rng: &mut Rng, written: &[Sample]) -> Sample {
    let (text, name) = rng.choice(written).unwrap().clone();
    let mut sources = Sources::default();
    let file = sources.add(&name, text.clone());
    let program = match rng.u8(..3) {
        0 => generate::program(rng.u64(..), 0, &Recipe::default()),
        1 if let Ok((program, _)) = read(&sources, file, None, &mut Scope::closed()) => program,
        _ => return (text, name),
    };
    let (notation, suffix) = rng.choice(NOTATIONS.into_iter().zip(["e", "abt", "plai"])).unwrap();
    (print_program(&program, notation, 60), format!("damaged.{suffix}"))
}

/// The runs of characters that are all `wanted`.
fn runs(text: &str, wanted: impl Fn(char) -> bool) -> Vec<Range<usize>> {
    let start = |part: &str| part.as_ptr().addr() - text.as_ptr().addr();
    let parts = text.split(|character| !wanted(character)).filter(|part| !part.is_empty());
    parts.map(|part| start(part)..start(part) + part.len()).collect()
}

/// Changes a name, a type or a bracket; repeats, moves or drops a line; or splices in a piece of another text.
fn damage(rng: &mut Rng, text: &mut String, other: &str) -> Option<()> {
    let one_of =
        |rng: &mut Rng, words: &str| rng.choice(Vec::from_iter(words.split(' '))).unwrap().to_owned();
    let piece = |rng: &mut Rng, text: &str| {
        let (start, longest) = (rng.usize(..=text.len()), [0, 1, 3, 12, 300][rng.usize(..5)]);
        text.floor_char_boundary(start)..text.floor_char_boundary(start + rng.usize(..=longest))
    };
    let names = runs(text, |character| character.is_alphanumeric() || "_'".contains(character));
    let is_type = |name: &Range<usize>| TYPES.split(' ').any(|word| word == &text[name.clone()]);
    let types = Vec::from_iter(names.iter().filter(|name| is_type(name)).cloned());
    let brackets =
        Vec::from_iter(text.match_indices(|sign| "()[]{}".contains(sign)).map(|(at, _)| at..at + 1));
    let lines = runs(text, |character| character != '\n');
    let (place, replacement) = match rng.u8(..12) {
        0 | 1 => (rng.choice(names.clone())?, text[rng.choice(names)?].to_owned()),
        2 => (rng.choice(names)?, one_of(rng, "nosuch NoSuch _ ")),
        3 => (rng.choice(types)?, one_of(rng, TYPES)),
        4 => (rng.choice(types)?, text[rng.choice(names)?].to_owned()),
        5 => (rng.choice(brackets)?, if rng.bool() { one_of(rng, BRACKETS) } else { String::new() }),
        6 => (rng.choice(lines)?, String::new()),
        7 | 8 => {
            let at = rng.choice(lines.clone())?.start;
            (at..at, format!("{}\n", &text[rng.choice(lines)?]))
        }
        9 | 10 => (piece(rng, text), one_of(rng, FRAGMENTS)),
        _ => (piece(rng, text), other[piece(rng, other)].to_owned()),
    };
    text.replace_range(place, &replacement);
    Some(())
}

#[track_caller]
fn expect_message(failure: &Diagnostic, sources: &Sources) {
    let message = failure.render(sources, Colour::Plain);
    assert_ne!(failure.status, Status::Difference, "{message}");
    assert!(failure.status != Status::Rejected || message.contains("--> "), "{message}");
}

/// What is accepted prints in every notation, and reads back as a program that is accepted too.
fn check(program: Program, notation: Notation, sources: &mut Sources) -> Result<(), Diagnostic> {
    let typed = statics::check(program, notation)?;
    for warning in typed.check_strategy(Strategy::ByValue).unwrap() {
        expect_message(&warning, sources);
    }
    for notation in NOTATIONS {
        let file = sources.add("printed", print_program(typed.program(), notation, 60));
        let again = read(sources, file, Some(notation), &mut Scope::closed());
        let again = again.and_then(|(program, _)| statics::check(program, notation));
        assert!(again.is_ok(), "{}", again.unwrap_err().render(sources, Colour::Plain));
    }
    Ok(())
}

/// Gives whether the text was rejected.
fn try_everywhere((text, name): &Sample, is_untyped: bool) -> bool {
    let (options, mut sources) = (Options::new(Level::O1, Strategy::ByValue), Sources::default());
    let limits = Limits { fuel: Some(FUEL), memory: MEMORY, stack: MEMORY };
    let file = sources.add(name, text.clone());
    let loaded = load(&mut sources, file, None, &mut Scope::for_program(is_untyped));
    let subject = Subject {
        sources: &sources,
        written_in: None,
        print_as: loaded.as_ref().map_or(Notation::Infix, |(_, notation)| *notation),
        is_untyped,
        assignments: &[],
        options: &options,
        target: &Target::new(None, Processor::Baseline).unwrap(),
        limits,
        host: NATIVE,
        wanted: &Wanted::everything(),
    };
    let page = explore(&subject, loaded.clone().map(|(program, _)| program));
    assert!(page.html().contains("</html>"));
    page.failure.iter().for_each(|failure| expect_message(failure, &sources));

    let checked = loaded.and_then(|(program, notation)| check(program, notation, &mut sources));
    if let Err(failure) = &checked {
        expect_message(failure, &sources);
    }

    // The prompt has no fuel, so it gets only what the explorer has seen the end of.
    if page
        .failure
        .is_none_or(|failure| failure.status == Status::Rejected || failure.status == Status::Failed)
    {
        let no_files =
            |_: &Path, _, _: &mut Sources, _: &mut Scope| Err(Diagnostic::new(Status::Usage, "no files"));
        let mut prompt =
            Prompt::new(options, limits, None, Scope::for_program(is_untyped), no_files).unwrap();
        if let Err(failure) = prompt.enter(text, &mut Vec::new(), 80) {
            expect_message(&failure, prompt.sources());
        }
        // After a `#lang` line, the prompt reads that language until it is told otherwise.
        prompt.enter(":notation infix", &mut Vec::new(), 80).unwrap();
        let mut answer = Vec::new();
        prompt.enter("1 + 1", &mut answer, 80).unwrap();
        assert_eq!(answer, if is_untyped { &b"2\n"[..] } else { b"2 : num\n" });
    }
    checked.is_err()
}

#[test]
fn a_damaged_program_gets_a_result_or_a_message() {
    let seeds = seeds(600);
    let written = written_programs();
    let (mut rejected, mut panicked) = (0, Vec::new());
    stack::with_room(MEMORY, || {
        for seed in seeds.clone() {
            let mut rng = Rng::with_seed(seed);
            let mut damaged = sample(&mut rng, &written);
            for _ in 0..rng.u8(1..=2) {
                let (other, _) = rng.choice(&written).unwrap();
                while damage(&mut rng, &mut damaged.0, other).is_none() {}
            }
            let is_untyped = rng.u8(..8) == 0;
            match panic::catch_unwind(AssertUnwindSafe(|| try_everywhere(&damaged, is_untyped))) {
                Ok(is_rejected) => rejected += usize::from(is_rejected),
                Err(_) => panicked.push(format!("seed {seed}, {}:\n{}", damaged.1, damaged.0)),
            }
        }
    });
    assert!(panicked.is_empty(), "{}", panicked.join("\n\n"));
    // Both ways must have been tried.
    let count = seeds.count();
    assert!(
        count < 100 || (count / 2..count * 99 / 100).contains(&rejected),
        "{rejected} of {count} are rejected"
    );
}
