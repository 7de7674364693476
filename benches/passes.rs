//! What each pass is worth: the programs' time without it, over their time with it.
//!
//! `cargo bench --bench passes [-- NAME...]`

use std::fs;
use std::process::Command;

pub mod support;

use support::{BIGSTEP, Program, geometric_mean, measure};

fn main() {
    // `emit --help` lists the passes under `--after`, each as `- name: purpose`.
    let help = measure(Command::new(BIGSTEP).args(["emit", "--help"])).output;
    let listed = help
        .lines()
        .skip_while(|line| !line.contains("--after <"))
        .take_while(|line| !line.contains("--general"));
    let passes = listed.filter_map(|line| Some(line.trim().strip_prefix("- ")?.split_once(':')?.0));

    let mut programs = support::programs();
    // Two of the passes are for laziness.
    let lazy: Vec<Program> = programs
        .iter()
        .filter(|program| ["coins", "queens"].contains(&&*program.name))
        .map(Program::by_name)
        .collect();
    programs.extend(lazy);
    println!("| Without | Programs that change | Mean over all | Slowed most |\n|---|---|---|---|");
    for pass in passes {
        let mut ratios: Vec<(f64, &str)> = programs
            .iter()
            .filter_map(|program| Some((cost_of_skipping(pass, program)?, &*program.name)))
            .collect();
        ratios.sort_by(|first, second| second.0.total_cmp(&first.0));
        let all: Vec<f64> =
            (0..programs.len()).map(|index| ratios.get(index).map_or(1.0, |(ratio, _)| *ratio)).collect();
        let most: Vec<String> =
            ratios.iter().take(2).map(|(ratio, name)| format!("{name} {ratio:.2}")).collect();
        println!("| `{pass}` | {} | {:.2} | {} |", ratios.len(), geometric_mean(&all), most.join(", "));
    }
}

/// None if the executable is the same without the pass.
fn cost_of_skipping(pass: &str, program: &Program) -> Option<f64> {
    let folder = tempfile::tempdir().expect("a scratch folder");
    let (with, without) = (folder.path().join("with"), folder.path().join("without"));
    program.build(&with, &[]);
    program.build(&without, &["--skip", pass]);
    if fs::read(&with).ok() == fs::read(&without).ok() {
        return None;
    }
    let runs = [&with, &without, &with, &without].map(|executable| measure(&mut Command::new(executable)));
    assert_eq!(runs[0].output, runs[1].output, "{} without {pass}", program.name);
    let best = |first: usize| runs[first].processor_seconds.min(runs[first + 2].processor_seconds);
    Some(best(1) / best(0))
}
