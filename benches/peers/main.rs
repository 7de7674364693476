//! Times the programs beside the same programs in Chez Scheme, OCaml and C, and checks that all print the same.
//!
//! `cargo bench --bench peers [-- NAME... --chart]`. With `--chart` it redraws `docs/images/speed.svg`.

use std::fs;
use std::path::Path;
use std::process::Command;

mod chart;
#[path = "../support/mod.rs"]
pub mod support;

use support::{Measurement, Program, geometric_mean, is_installed, measure};

/// The quickest counts, since other work on the machine only ever adds time.
const RUNS: usize = 5;

struct Peer {
    name: &'static str,
    tool: &'static str,
    suffix: &'static str,
    /// What goes before and after a program's file, which defines only the work.
    frame: (&'static str, &'static str),
    /// Shell commands, in which `$0` is the framed file and `$1` is the input.
    compile: &'static str,
    run: &'static str,
}

const PEERS: [Peer; 3] = [
    Peer {
        name: "Chez Scheme",
        tool: "scheme",
        suffix: "ss",
        frame: (
            "(import (chezscheme))\n",
            "(display (main (string->number (cadr (command-line)))))(newline)\n",
        ),
        compile: r#"echo "(compile-program \"$0\" \"$0.so\")" | scheme -q --optimize-level 3"#,
        run: r#"exec scheme --program "$0.so" "$1""#,
    },
    Peer {
        name: "ocamlopt",
        tool: "ocamlopt",
        suffix: "ml",
        frame: ("", "let () = print_endline (main (int_of_string Sys.argv.(1)))\n"),
        compile: r#"ocamlopt -inline 200 -unsafe "$0" -o "$0.exe""#,
        // OCaml 4 recurses on the system's stack.
        run: r#"ulimit -s "$(ulimit -Hs)"; exec "./$0.exe" "$1""#,
    },
    Peer {
        name: "gcc -O2",
        tool: "gcc",
        suffix: "c",
        frame: (
            "#include <stdio.h>\n#include <stdlib.h>\n",
            "int main(int c, char **v) { printf(\"%ld\\n\", run(atol(v[1]))); }\n",
        ),
        compile: r#"gcc -O2 "$0" -o "$0.exe""#,
        run: r#"exec "./$0.exe" "$1""#,
    },
];

/// A program's name, and bigstep's time over each peer's.
type Row = (String, [Option<f64>; 3]);

fn main() {
    for peer in PEERS.iter().filter(|peer| !is_installed(peer.tool)) {
        println!(
            "{} is not installed (there is no `{}` on the PATH), so it is left out.\n",
            peer.name, peer.tool
        );
    }
    println!("| Program | bigstep | {} |\n|---|---|---|---|---|", PEERS.map(|peer| peer.name).join(" | "));
    let mut rows: Vec<Row> = support::programs().iter().map(compare).collect();
    let means = [0, 1, 2].map(|peer| {
        let ratios: Vec<f64> = rows.iter().filter_map(|(_, ratios)| ratios[peer]).collect();
        (!ratios.is_empty()).then(|| geometric_mean(&ratios))
    });
    println!(
        "| geometric mean | | {} |",
        means.map(|mean| mean.map_or(String::new(), |mean| format!("**{mean:.2}**"))).join(" | ")
    );
    rows.push(("geometric mean".into(), means));
    if std::env::args().any(|argument| argument == "--chart") {
        fs::write(concat!(env!("CARGO_MANIFEST_DIR"), "/docs/images/speed.svg"), chart::svg(&rows))
            .expect("the chart is written");
    }
}

/// The systems take turns, so that a change in the machine's load meets them all alike.
fn compare(program: &Program) -> Row {
    let folder = tempfile::tempdir().expect("a scratch folder");
    let ours = folder.path().join("bigstep");
    program.build(&ours, &[]);
    let mut commands = vec![Some(Command::new(ours))];
    commands.extend(PEERS.iter().map(|peer| peer.prepare(program, folder.path())));
    let mut runs: Vec<Vec<Measurement>> = commands.iter().map(|_| Vec::new()).collect();
    for _ in 0..RUNS {
        commands
            .iter_mut()
            .zip(&mut runs)
            .for_each(|(command, runs)| runs.extend(command.as_mut().map(measure)));
    }
    assert!(
        runs.iter().flatten().all(|run| run.output == runs[0][0].output),
        "{}: the outputs differ",
        program.name
    );

    let seconds = |system: usize| runs[system].iter().map(|run| run.processor_seconds).reduce(f64::min);
    let ratio = |system: usize| Some(seconds(0)? / seconds(system)?);
    let cell = |system: usize| {
        let ratio =
            ratio(system).filter(|_| system > 0).map_or(String::new(), |ratio| format!("**{ratio:.2}** of "));
        seconds(system).map_or(String::new(), |seconds| {
            format!("{ratio}{seconds:.2} s, {:.0} MB", runs[system][0].megabytes)
        })
    };
    println!("| {} | {} |", program.name, [0, 1, 2, 3].map(cell).join(" | "));
    (program.name.clone(), [1, 2, 3].map(ratio))
}

impl Peer {
    /// Compiles the peer's version of a program, if it has one, and gives the command that runs it.
    fn prepare(&self, program: &Program, folder: &Path) -> Option<Command> {
        let work = fs::read_to_string(program.path.with_extension(self.suffix))
            .ok()
            .filter(|_| is_installed(self.tool))?;
        let file = format!("peer.{}", self.suffix);
        fs::write(folder.join(&file), [self.frame.0, &work, self.frame.1].concat())
            .expect("the file is written");
        let shell = |script: &str| {
            let mut command = Command::new("sh");
            command.args(["-c", script, &file, &program.size]).current_dir(folder);
            command
        };
        measure(&mut shell(self.compile));
        Some(shell(self.run))
    }
}
