//! The compiler's own speed: how soon a small program answers, beside OCaml; each stage on large programs;
//! and how many programs `difftest` gets through.
//!
//! `cargo bench --bench compiler [-- start|stages|difftest]`

use std::fs;
use std::path::Path;
use std::process::{Command, Stdio};

#[path = "../tests/support/large.rs"]
pub mod large;
pub mod support;

use support::{BIGSTEP, is_installed, measure, median};

fn main() {
    let folder = tempfile::tempdir().expect("a scratch folder");
    let wanted = support::wanted();
    for (name, part) in [("start", start as fn(&Path)), ("stages", stages), ("difftest", difftest)] {
        if wanted.is_empty() || wanted.iter().any(|wanted| wanted == name) {
            part(folder.path());
            println!();
        }
    }
}

/// The input is so small that only compiling takes time.
fn start(folder: &Path) {
    if !is_installed("ocaml") || !is_installed("ocamlopt") {
        return println!("OCaml is not installed, so there is nothing to compare the start with.");
    }
    println!(
        "| Program | Lines | `bigstep run` | `ocaml` | `bigstep build` | `ocamlopt` |\n|---|---|---|---|---|---|"
    );
    for name in ["fib", "queens", "mergesort", "counts"] {
        let ours = format!("{}/benches/programs/{name}.e", env!("CARGO_MANIFEST_DIR"));
        let read = |path: &Path| fs::read_to_string(path).expect("the program");
        let theirs = read(&Path::new(&ours).with_extension("ml")) + "let () = print_endline (main 1)\n";
        fs::write(folder.join("peer.ml"), theirs).expect("the file is written");
        let commands: [&[&str]; 4] = [
            &[BIGSTEP, "run", &ours, "n=1"],
            &["ocaml", "peer.ml"],
            &[BIGSTEP, "build", &ours, "-o", "ours"],
            &["ocamlopt", "peer.ml", "-o", "theirs"],
        ];
        let time = |words: &[&str]| {
            1000.0 * measure(Command::new(words[0]).args(&words[1..]).current_dir(folder)).wall_seconds
        };
        let rounds: Vec<[f64; 4]> = (0..21).map(|_| commands.map(time)).collect();
        let cells =
            [0, 1, 2, 3].map(|column| format!("{:.1} ms", median(rounds.iter().map(|round| round[column]))));
        println!("| {name} | {} | {} |", read(Path::new(&ours)).lines().count(), cells.join(" | "));
    }
}

fn stages(folder: &Path) {
    println!(
        "| Program | Size | read | check | lower | passes | count | generate | Peak MB |\n|---|---|---|---|---|---|---|---|---|"
    );
    for shape in large::SHAPES {
        for size in [1_000, 10_000, 100_000] {
            fs::write(folder.join("large.e"), (shape.program)(size)).expect("the file is written");
            let timings = fs::File::create(folder.join("timings")).expect("the file is made");
            let mut command = Command::new(BIGSTEP);
            let built = measure(
                command
                    .args(["build", "--object", "--timings", "large.e", "-o", "large.o"])
                    .current_dir(folder)
                    .stderr(timings),
            );
            let timings = fs::read_to_string(folder.join("timings")).expect("the timings");
            let mut columns = [0.0; 6];
            for (stage, milliseconds) in
                timings.lines().filter_map(|line| line.strip_suffix(" ms")?.split_once(' '))
            {
                let column = ["read", "check", "lower", "", "count", "generate"]
                    .iter()
                    .position(|name| *name == stage);
                columns[column.unwrap_or(3)] += milliseconds.trim().parse::<f64>().expect("a time");
            }
            println!(
                "| {} | {size} | {} | {:.0} |",
                shape.name,
                columns.map(|time| format!("{time:.0}")).join(" | "),
                built.megabytes
            );
        }
    }
}

fn difftest(_: &Path) {
    const PROGRAMS: u32 = 3000;
    for strategy in ["value", "name"] {
        let mut command = Command::new(BIGSTEP);
        let run = measure(
            command
                .args(["difftest", "--seed", "1", "--by", strategy, "--random", &PROGRAMS.to_string()])
                .stderr(Stdio::null()),
        );
        let size = run.output.lines().find(|line| line.starts_with("Median size")).expect("a summary");
        println!(
            "difftest by {strategy}: {:.0} programs a second. {size}",
            f64::from(PROGRAMS) / run.wall_seconds
        );
    }
}
