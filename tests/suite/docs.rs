//! Runs the examples in the README and under `docs/`.
//!
//! In a `console` block, a line `$ COMMAND` runs in a folder that has a copy of `examples/`. The lines after it
//! are its standard output and then its standard error, where a line `...` stands for any lines.

use std::fs;
use std::path::Path;

use crate::support::{Scratch, finish};

#[test]
fn every_console_block_shows_what_its_commands_print() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let docs = fs::read_dir(root.join("docs")).unwrap().map(|entry| entry.unwrap().path());
    let (mut commands, mut wrong) = (0, Vec::new());
    for page in docs.filter(|path| path.is_file()).chain([root.join("README.md")]) {
        let scratch = Scratch::new();
        finish(scratch.shell("cp -R \"$0\" .").arg(root.join("examples")), b"").success();
        let text = fs::read_to_string(&page).unwrap();
        for block in text.split("```console").skip(1).map(|rest| rest.split("\n```").next().unwrap()) {
            for example in block.split("\n$ ").skip(1) {
                let (command, shown) = example.split_once('\n').unwrap_or((example, ""));
                let outcome = finish(&mut scratch.shell(command), b"");
                let printed = outcome.stdout + &outcome.stderr;
                if !fits(&lines(shown), &lines(&printed)) {
                    wrong.push(format!("{}: $ {command}\n{printed}", page.display()));
                }
                commands += 1;
            }
        }
    }
    assert!(commands > 30);
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

#[test]
fn every_file_that_a_page_names_exists() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let is_ours = |code: &&str| {
        ["src/", "runtime/", "grammar/", "tests/", "benches/"].iter().any(|top| code.starts_with(top))
    };
    let mut paths = 0;
    for page in fs::read_dir(root.join("docs"))
        .unwrap()
        .map(|entry| entry.unwrap().path())
        .filter(|path| path.is_file())
    {
        let text = fs::read_to_string(&page).unwrap();
        for path in text.split('`').filter(is_ours).filter(|code| !code.contains(' ')) {
            assert!(root.join(path).exists(), "{} names {path}", page.display());
            paths += 1;
        }
    }
    assert!(paths > 30);
}

fn lines(text: &str) -> Vec<&str> {
    text.trim_end().lines().map(str::trim_end).collect()
}

fn fits(shown: &[&str], printed: &[&str]) -> bool {
    match shown.split_first() {
        None => printed.is_empty(),
        Some((&"...", rest)) => (0..=printed.len()).any(|skipped| fits(rest, &printed[skipped..])),
        Some((line, rest)) => printed.first() == Some(line) && fits(rest, &printed[1..]),
    }
}
