//! Compares `#lang plai` under bigstep with real Racket, which must be installed with its `plai` collection.
//!
//! `RACKET_PROGRAMS` sets the number of random programs, and `RACKET_SEED` the seed of the first.

mod generate;

use std::collections::BTreeMap;
use std::process::{Command, Stdio};
use std::{env, fs};

use serde::Deserialize;

use crate::support::{Outcome, Scratch};

const TESTS: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests");

const DEFAULT_PROGRAMS: u64 = 300;
/// Racket keeps every module that it has loaded, so one process runs only this many.
const BATCH: usize = 200;
/// The share of programs that may be refused, or be rejected by both, before the sample says too little.
const MOST_INCONCLUSIVE_PERCENT: u64 = 4;
/// More differences than this would only bury the first ones.
const MOST_SHOWN: usize = 5;

/// The statuses of `bigstep run` for a program that is rejected, and for one that fails while it runs.
const REJECTED: i32 = 1;
const FAULT: i32 = 3;
/// The status that `driver.rkt` gives for both.
const RACKET_ERROR: i32 = 1;

#[test]
fn random_programs_give_what_racket_gives() {
    let (first, count) = (setting("RACKET_SEED", 0), setting("RACKET_PROGRAMS", DEFAULT_PROGRAMS));
    let seeds = Vec::from_iter(first..first + count);
    let (mut agreed, mut rejected, mut refused, mut differences) = (0, 0, 0, Vec::new());
    for batch in seeds.chunks(BATCH) {
        let scratch = Scratch::new();
        let files = Vec::from_iter(batch.iter().map(|seed| format!("{seed}.rkt")));
        for (&seed, file) in batch.iter().zip(&files) {
            scratch.write(file, generate::program(seed));
        }
        for ((&seed, file), theirs) in batch.iter().zip(&files).zip(racket(&scratch, &files)) {
            let engine = engine(seed);
            let ours = scratch.bigstep(&[engine, &[file.as_str()]].concat());
            if ours.status != 0 && ours.stderr.contains("is not supported") {
                refused += 1;
            } else if !agree(&ours, &theirs) {
                let program = generate::program(seed);
                differences
                    .push(format!("seed {seed}:\n{program}Racket: {theirs:#?}\n{engine:?}: {ours:#?}"));
            } else if ours.status == REJECTED {
                rejected += 1;
            } else {
                agreed += 1;
            }
        }
    }
    let different = differences.len();
    let counts =
        format!("{agreed} agree, {different} differ, {rejected} are rejected by both, {refused} are refused");
    println!("{counts}");
    differences.truncate(MOST_SHOWN);
    assert!(differences.is_empty(), "{counts}\n{}", differences.join("\n\n"));
    assert!(rejected + refused <= (count * MOST_INCONCLUSIVE_PERCENT).div_ceil(100), "{counts}");
}

fn setting(name: &str, default: u64) -> u64 {
    env::var(name).map_or(default, |text| text.parse().unwrap_or_else(|_| panic!("{name} must be a number")))
}

/// Most programs go to the interpreter, which starts soonest. The choice depends only on the seed.
fn engine(seed: u64) -> &'static [&'static str] {
    match seed % 10 {
        0 => &["run"],
        1 => &["run", "-O0"],
        _ => &["eval"],
    }
}

/// Whether the two wrote the same output, ended in the same way, and reported as many failed tests.
fn agree(ours: &Outcome, theirs: &Outcome) -> bool {
    let reports = |outcome: &Outcome, openings: &[&str]| {
        outcome.stderr.lines().filter(|line| openings.iter().any(|opening| line.starts_with(opening))).count()
    };
    ours.stdout == theirs.stdout
        && matches!((ours.status, theirs.status), (0, 0) | (REJECTED | FAULT, RACKET_ERROR))
        && reports(ours, &["the test at line "])
            == reports(theirs, &["bad ", "exception ", "pred-exception "])
}

#[derive(Deserialize)]
struct Cases {
    case: Vec<Case>,
}

/// The part of a case in `tests/cases/` that matters here.
#[derive(Deserialize)]
struct Case {
    name: String,
    #[serde(default)]
    program: String,
    #[serde(default)]
    files: BTreeMap<String, String>,
    #[serde(default)]
    stdin: String,
    stdout: Option<String>,
    #[serde(default)]
    status: i32,
    #[serde(default)]
    stderr: Vec<String>,
    command: Option<Vec<String>>,
}

impl Case {
    /// Whether the case expects what `racket FILE` gives. One that pins our own message is a refusal.
    fn is_rackets(&self) -> bool {
        let is_refused = self.status != 0 && !self.stderr.is_empty();
        self.program.starts_with("#lang plai\n")
            && self.stdout.is_some()
            && self.command.is_none()
            && !is_refused
    }
}

#[test]
fn the_cases_of_plai_expect_what_racket_gives() {
    let read = |name: &str| {
        let text = fs::read_to_string(format!("{TESTS}/cases/{name}")).expect("the cases are there");
        toml::from_str::<Cases>(&text).expect("the cases are well formed").case
    };
    let all = ["racket.toml", "racket_library.toml"].into_iter().flat_map(read);
    let cases = Vec::from_iter(all.filter(Case::is_rackets));
    assert!(!cases.is_empty(), "no case is in `#lang plai`");

    let (scratch, mut files) = (Scratch::new(), Vec::new());
    for (index, case) in cases.iter().enumerate() {
        let own = [("case.rkt", &case.program), ("case.rkt.stdin", &case.stdin)];
        for (name, text) in case.files.iter().map(|(name, text)| (name.as_str(), text)).chain(own) {
            let path = scratch.path().join(index.to_string()).join(name);
            fs::create_dir_all(path.parent().expect("a folder")).expect("the folder is made");
            fs::write(path, text).expect("the file is written");
        }
        files.push(format!("{index}/case.rkt"));
    }
    let mut wrong = Vec::new();
    for (case, theirs) in cases.iter().zip(racket(&scratch, &files)) {
        let status = if case.status == 0 { 0 } else { RACKET_ERROR };
        if case.stdout.as_ref() != Some(&theirs.stdout) || theirs.status != status {
            wrong.push(format!("{}: {theirs:?}", case.name));
        }
    }
    assert!(wrong.is_empty(), "Racket gives other results:\n{}", wrong.join("\n"));
}

/// Runs these files of the folder in one Racket process.
fn racket(scratch: &Scratch, files: &[String]) -> Vec<Outcome> {
    let mut command = Command::new("racket");
    command.arg(format!("{TESTS}/extra/racket/driver.rkt")).args(files);
    let output = command.current_dir(scratch.path()).stdin(Stdio::null()).output();
    let output = output.unwrap_or_else(|error| panic!("this test needs `racket` on the PATH: {error}"));
    assert!(output.status.success(), "the driver fails: {}", String::from_utf8_lossy(&output.stderr));
    let outcome = |file: &String| {
        let read = |suffix: &str| {
            fs::read_to_string(scratch.path().join(format!("{file}.{suffix}")))
                .expect("the driver has written it")
        };
        Outcome {
            status: read("status").parse().expect("a status"),
            stdout: read("stdout"),
            stderr: read("stderr"),
        }
    };
    files.iter().map(outcome).collect()
}
