//! What the benchmarks share: the programs, and timing a process.

use std::fs;
use std::io::Read;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Instant;

use wait4::Wait4;

pub const BIGSTEP: &str = env!("CARGO_BIN_EXE_bigstep");

pub struct Program {
    pub name: String,
    pub path: PathBuf,
    /// The default of its input `n`.
    pub size: String,
    strategy: &'static str,
}

/// The words on the command line, without Cargo's own flags.
pub fn wanted() -> Vec<String> {
    std::env::args().skip(1).filter(|argument| !argument.starts_with('-')).collect()
}

/// The programs that the command line names, or all of them.
pub fn programs() -> Vec<Program> {
    let wanted = wanted();
    let folder =
        fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/benches/programs")).expect("the programs' folder");
    let mut paths: Vec<PathBuf> = folder.map(|entry| entry.expect("an entry").path()).collect();
    paths.retain(|path| path.extension().is_some_and(|suffix| suffix == "e"));
    paths.sort();
    let read = |path: PathBuf| {
        let text = fs::read_to_string(&path).expect("the program");
        let size = text
            .split("input n : num = ")
            .nth(1)
            .and_then(|rest| rest.split(';').next())
            .expect("an input n")
            .into();
        let name = path.file_stem().expect("a name").to_string_lossy().into();
        Program { name, path, size, strategy: if text.contains("--by name") { "name" } else { "value" } }
    };
    paths
        .into_iter()
        .map(read)
        .filter(|program| wanted.is_empty() || wanted.contains(&program.name))
        .collect()
}

impl Program {
    pub fn by_name(&self) -> Program {
        Program {
            name: format!("{} by name", self.name),
            path: self.path.clone(),
            size: self.size.clone(),
            strategy: "name",
        }
    }

    pub fn build(&self, executable: &Path, flags: &[&str]) {
        measure(
            Command::new(BIGSTEP)
                .args(["build", "--by", self.strategy])
                .args(flags)
                .arg(&self.path)
                .arg("-o")
                .arg(executable),
        );
    }
}

pub struct Measurement {
    pub output: String,
    /// User and system time.
    pub processor_seconds: f64,
    pub wall_seconds: f64,
    pub megabytes: f64,
}

/// Runs a command, which must succeed.
pub fn measure(command: &mut Command) -> Measurement {
    measure_ending(command, 0)
}

/// Runs a command, which must end with this status.
pub fn measure_ending(command: &mut Command, status: i32) -> Measurement {
    let (start, mut output) = (Instant::now(), String::new());
    let mut child =
        command.stdout(Stdio::piped()).spawn().unwrap_or_else(|error| panic!("{command:?}: {error}"));
    child.stdout.take().expect("a pipe").read_to_string(&mut output).expect("text");
    let ended = child.wait4().expect("the command ends");
    assert!(ended.status.code() == Some(status), "{command:?} ended with {}", ended.status);
    let processor_seconds = (ended.rusage.utime + ended.rusage.stime).as_secs_f64();
    Measurement {
        output,
        processor_seconds,
        wall_seconds: start.elapsed().as_secs_f64(),
        megabytes: ended.rusage.maxrss as f64 / 1048576.0,
    }
}

pub fn is_installed(tool: &str) -> bool {
    std::env::split_paths(&std::env::var_os("PATH").unwrap_or_default())
        .any(|folder| folder.join(tool).is_file())
}

pub fn median(figures: impl Iterator<Item = f64>) -> f64 {
    let mut figures: Vec<f64> = figures.collect();
    figures.sort_by(f64::total_cmp);
    figures[figures.len() / 2]
}

pub fn geometric_mean(ratios: &[f64]) -> f64 {
    (ratios.iter().map(|ratio| ratio.ln()).sum::<f64>() / ratios.len() as f64).exp()
}
