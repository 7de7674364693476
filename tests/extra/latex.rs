//! The LaTeX that `trace` and `derive` write compiles as it is, and stays on the page.
//!
//! This needs `pdflatex` with `ebproof`: on Debian, `texlive-latex-base` and `texlive-science`.

use std::process::Command;

use crate::support::{Scratch, finish};

const COMMANDS: [&str; 7] = [
    "trace",
    "trace --semantics contextual",
    "derive typing",
    "derive step",
    "derive evaluation",
    "derive environment",
    "derive cost",
];

#[track_caller]
fn compiles(flags: &str, program: &str) {
    let scratch = Scratch::new();
    for command in COMMANDS {
        let words = command.split(' ').chain(flags.split_whitespace());
        let arguments: Vec<&str> = words.chain(["--format", "latex", "-e", program]).collect();
        let latex = scratch.bigstep(&arguments);
        scratch.write("out.tex", latex.stdout);
        let mut pdflatex = Command::new("pdflatex");
        pdflatex.args(["-interaction=nonstopmode", "-halt-on-error", "out.tex"]).current_dir(scratch.path());
        let log = finish(&mut pdflatex, b"");
        assert!(log.status == 0 && scratch.path().join("out.pdf").exists(), "{command}:\n{}", log.stdout);
        assert!(!log.stdout.contains("Overfull"), "{command}:\n{}", log.stdout);
    }
}

#[test]
fn special_characters_in_names_and_strings() {
    compiles(
        "",
        r#"let größe_λ' = "_ ^ % { \\ } $ & # ~ !` ⇓^ 语😀 ß ð" in let 长 = 7 % 2 in (größe_λ' ^ "é", [长])"#,
    );
    compiles("", "{with {a_b^c%? 1} {{fun {x} {+ x a_b^c%?}} 2}}");
}

#[test]
fn trees_larger_than_a_page() {
    compiles("", "let rec f n = if n < 2 then n else f (n - 1) + f (n - 2) in f 4");
    compiles("--by name", &format!("[{}]", ["1 + 1"; 12].join(", ")));
    compiles("", &format!("|\"{}\"|", "long".repeat(2000)));
}

#[test]
fn programs_that_fail() {
    compiles("", "1 + 2 / 0");
    compiles("--untyped", "1 + succ true");
}

#[test]
fn fragments_and_blanks_go_into_one_handout() {
    let scratch = Scratch::new();
    let program = "let rec f x₁ = if x₁ then 1 else f true; f false";
    for (name, command) in [("a", "trace"), ("b", "derive cost"), ("c", "derive typing --blank both")] {
        let arguments =
            Vec::from_iter(command.split(' ').chain(["--format", "latex", "--fragment", "-e", program]));
        scratch.write(&format!("{name}.tex"), scratch.bigstep(&arguments).success());
    }
    // The handout has a `\remark` of its own, and needs it afterwards.
    let handout = r"\documentclass{article}\usepackage{amssymb,ebproof,graphicx}\newtheorem{remark}{Remark}
        \begin{document}\input{a}\input{b}\input{c}\input{a}\begin{remark}Done.\end{remark}\end{document}";
    let log = finish(
        &mut scratch
            .write("out.tex", handout)
            .shell("pdflatex -interaction=nonstopmode -halt-on-error out.tex"),
        b"",
    );
    assert!(log.status == 0 && !log.stdout.contains("Overfull"), "{}", log.stdout);
}
