//! Runs every program in `tests/cases/` on every engine: the interpreter, the JIT at both levels, and an
//! executable. `run` itself fails if an object is live at the end.
//!
//! For another machine, `CASES_LINKER` links the executables and `CASES_EMULATOR` runs them. Either `CASES_TARGET`
//! and `CASES_RUNTIME` are set, and only executables are tried; or `CASES_COMPILER` is a `bigstep` for that machine,
//! and runs under the emulator too.

use std::collections::BTreeMap;
use std::path::Path;
use std::process::Command;
use std::{env, fs};

use serde::Deserialize;

use crate::support::{self, Outcome, Scratch};

const FOLDER: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/cases");

#[derive(Deserialize)]
struct File {
    case: Vec<Case>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Case {
    name: String,
    #[serde(default)]
    program: String,
    /// A file beside the cases, in place of `program`.
    file: Option<String>,
    stdout: Option<String>,
    /// The last line of the output, in place of all of it.
    ends: Option<String>,
    #[serde(default)]
    status: i32,
    /// Texts that the message must hold.
    #[serde(default)]
    stderr: Vec<String>,
    /// Texts that it must not hold.
    #[serde(default)]
    lacks: Vec<String>,
    suffix: Option<String>,
    /// Other files to put beside the program, by their names.
    #[serde(default)]
    files: BTreeMap<String, String>,
    #[serde(default)]
    inputs: Vec<String>,
    #[serde(default)]
    flags: Vec<String>,
    #[serde(default)]
    stdin: String,
    /// The one command to run, in place of every engine.
    command: Option<Vec<String>>,
    /// It is too long for the interpreter.
    #[serde(default)]
    native: bool,
    /// It must fit in this much heap, and as much stack.
    megabytes: Option<usize>,
}

fn emulated(program: &Path) -> Command {
    let Some(emulator) = env::var_os("CASES_EMULATOR") else { return Command::new(program) };
    let mut command = Command::new(emulator);
    command.arg(program);
    command
}

fn compiler(scratch: &Scratch, arguments: &[&str]) -> Command {
    let Some(foreign) = env::var_os("CASES_COMPILER") else { return scratch.command(arguments) };
    let mut command = emulated(foreign.as_ref());
    command.args(arguments).current_dir(scratch.path());
    command
}

impl Case {
    fn outcomes(&self) -> Vec<(String, Outcome)> {
        let (scratch, own) = (Scratch::new(), format!("case{}", self.suffix.as_deref().unwrap_or(".e")));
        scratch.write(&own, &self.program);
        self.files.iter().for_each(|(name, text)| _ = scratch.write(name, text));
        let source = self.file.as_ref().map_or(own, |file| format!("{FOLDER}/{file}"));
        let limit = self.megabytes.map(|megabytes| format!("{}M", megabytes / 2));
        let foreign = env::var("CASES_TARGET").ok();
        let engines = match &self.command {
            _ if foreign.is_some() => Vec::new(),
            Some(command) => vec![command.join(" ")],
            None => ["run -O0", "run -O1", "eval"][..if self.native { 2 } else { 3 }]
                .iter()
                .map(|engine| engine.to_string())
                .collect(),
        };
        let mut outcomes = Vec::new();
        for engine in engines {
            let mut command = compiler(&scratch, &engine.split(' ').collect::<Vec<_>>());
            command.args(limit.iter().flat_map(|limit| ["--max-stack", limit, "--max-memory", limit]));
            command.args(&self.flags);
            let outcome = match engine.as_str() {
                "repl" => support::finish(&mut command, self.program.as_bytes()),
                _ => support::finish(command.arg(&source).args(&self.inputs), self.stdin.as_bytes()),
            };
            outcomes.push((engine, outcome));
        }
        if self.command.is_none() {
            let mut build = compiler(&scratch, &["build", &source, "-o", "case"]);
            let mut executable = emulated(&scratch.path().join("case"));
            if let Some(target) = foreign {
                build.args(["--target", &target, "--runtime", &env::var("CASES_RUNTIME").unwrap()]);
            }
            build.envs(env::var_os("CASES_LINKER").map(|linker| ("CC", linker)));
            let built = support::finish(build.args(&self.flags), b"");
            executable.envs(
                limit.iter().flat_map(|limit| [("BIGSTEP_MAX_STACK", limit), ("BIGSTEP_MAX_MEMORY", limit)]),
            );
            let outcome = if built.status == 0 {
                support::finish(executable.args(&self.inputs), self.stdin.as_bytes())
            } else {
                built
            };
            outcomes.push(("build".into(), outcome));
        }
        outcomes
    }

    fn faults(&self) -> Vec<String> {
        let is_right = |outcome: &Outcome| {
            let has_output = match &self.ends {
                Some(line) => outcome.stdout.lines().last() == Some(line),
                None => self.stdout.as_ref() == Some(&outcome.stdout),
            };
            has_output
                && outcome.status == self.status
                && self.stderr.iter().all(|text| outcome.stderr.contains(text))
                && !self.lacks.iter().any(|text| outcome.stderr.contains(text))
        };
        let wrong = self.outcomes().into_iter().filter(|(_, outcome)| !is_right(outcome));
        wrong.map(|(engine, outcome)| format!("{} [{engine}]: {outcome:?}", self.name)).collect()
    }
}

#[test]
fn every_case_gives_its_result_on_every_engine() {
    let mut cases = Vec::new();
    for path in fs::read_dir(FOLDER).unwrap().map(|entry| entry.unwrap().path()).filter(|path| path.is_file())
    {
        cases.extend(toml::from_str::<File>(&fs::read_to_string(path).unwrap()).unwrap().case);
    }
    assert!(cases.len() > 100);
    let (workers, cases) = (std::thread::available_parallelism().unwrap().get(), &cases);
    let faults: Vec<String> = std::thread::scope(|scope| {
        let share = |first| {
            scope.spawn(move || {
                cases.iter().skip(first).step_by(workers).flat_map(Case::faults).collect::<Vec<_>>()
            })
        };
        (0..workers)
            .map(share)
            .collect::<Vec<_>>()
            .into_iter()
            .flat_map(|worker| worker.join().unwrap())
            .collect()
    });
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}
