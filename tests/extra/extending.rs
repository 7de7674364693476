//! Follows `docs/extending.md` in a copy of the project, builds that, and uses the new operator and the new pass.

use std::fs;
use std::path::Path;
use std::process::Command;

use crate::support::{Scratch, finish};

/// One change to one file. Its lines start with a space if they stay, and otherwise with `-` or `+`.
fn apply(root: &Path, hunk: &str) {
    let (file, lines) = hunk.split_once('\n').unwrap();
    let without = |sign: char| {
        let kept: Vec<&str> =
            lines.lines().filter(|line| !line.starts_with(sign)).map(|line| &line[1..]).collect();
        kept.join("\n")
    };
    let (old, new, path) = (without('+'), without('-'), root.join(file));
    if old.is_empty() {
        return fs::write(path, new).unwrap();
    }
    let text = fs::read_to_string(&path).unwrap();
    assert_eq!(text.matches(&old).count(), 1, "{file} does not have this once:\n{old}");
    fs::write(path, text.replace(&old, &new)).unwrap();
}

#[test]
fn the_manual_adds_an_operator_in_five_edits_and_then_a_pass() {
    let (root, scratch) = (Path::new(env!("CARGO_MANIFEST_DIR")), Scratch::new());
    let parts = [
        "Cargo.toml",
        "Cargo.lock",
        "README.md",
        "build.rs",
        "benches",
        "grammar",
        "runtime",
        "src",
        "tests",
    ];
    finish(Command::new("cp").arg("-R").args(parts).arg(scratch.path()).current_dir(root), b"").success();

    let page = fs::read_to_string(root.join("docs/extending.md")).unwrap();
    let (operator, _) = page.split_once("## A pass").unwrap();
    assert_eq!(operator.matches("\n--- ").count(), 5);
    for block in page.split("```diff").skip(1).map(|rest| rest.split("\n```").next().unwrap()) {
        block.split("\n--- ").skip(1).for_each(|hunk| apply(scratch.path(), hunk));
    }

    // The libraries that are already built serve for the copy too. Its own library and executable must not replace
    // ours, so it gets another version, and the executable another name.
    let manifest = fs::read_to_string(scratch.path().join("Cargo.toml")).unwrap();
    let version = format!("version = \"{}", env!("CARGO_PKG_VERSION"));
    let manifest = manifest.replacen(&version, &format!("{version}-extended"), 1);
    scratch
        .write("Cargo.toml", manifest.replace("[[bin]]\nname = \"bigstep\"", "[[bin]]\nname = \"extended\""));
    let built = Path::new(env!("CARGO_BIN_EXE_bigstep")).parent().unwrap();
    let mut cargo = Command::new(env!("CARGO"));
    cargo
        .args(["build", "--quiet", "--offline", "--bin", "extended", "--target-dir"])
        .arg(built.parent().unwrap());
    finish(cargo.current_dir(scratch.path()), b"").success();
    let run =
        |arguments: &[&str]| finish(Command::new(built.join("extended")).args(arguments), b"").success();

    let program = "input n : num = -3; [odd n, odd (n * 100000000000000000000)]";
    assert_eq!(run(&["run", "--verify", "-e", program]), "[true, false]\n");
    assert_eq!(run(&["run", "-e", "{odd? 7}"]), "true\n");
    assert!(run(&["trace", "-e", "odd 7"]).contains("E-Odd"));
    assert!(run(&["emit", "opt", "--after", "double", "-e", "input n : num; n * 2"]).contains("n + n"));
    let summary = run(&["difftest", "--random", "200"]);
    assert!(summary.contains("`odd`") && summary.contains(" double"), "{summary}");
}
