//! A message may quote an argument or a file's name, but must not pass on what a terminal would obey.

use crate::support::{Scratch, finish};

/// Two ways to clear the screen, a bell, and a return to the start of the line.
const CONTROLS: &str = "\x1b[2J\u{9b}2J\x07\r";
const SHOWN: &str = "␛[2J�2J␇";

/// Runs a script in which `$0` is the controls. It must fail with `status`, and quote them harmlessly.
#[track_caller]
fn check(status: i32, script: &str) {
    let scratch = Scratch::new();
    scratch.write(&format!("wrong{CONTROLS}.e"), "1 + true");
    scratch.write(&format!("fails{CONTROLS}.e"), "input n : num = 0; 1 / n");
    let message = finish(scratch.shell(script).arg(CONTROLS), b"").failure(status, &[SHOWN]);
    assert!(!message.contains(|character: char| character.is_control() && character != '\n'), "{message:?}");
}

#[test]
fn in_each_part_of_a_message() {
    check(2, r#"bigstep run "missing$0""#);
    check(1, r#"bigstep check "wrong$0.e""#);
    check(1, r#"bigstep check -e "1 + true // $0""#);
    check(1, r#"bigstep explore -e '1 + true' -o "page$0""#);
    check(2, r#"CC="sh -c 'echo \"$0\" >&2; exit 1'" bigstep build -e 1 -o p"#);
    check(0, r#"echo ":load wrong$0.e" | bigstep repl"#);
}

#[test]
fn in_an_error_about_the_command_line() {
    check(2, r#"bigstep "$0""#);
    check(2, r#"bigstep run "--$0""#);
    check(2, r#"bigstep run -e 1 --by "$0""#);
    check(2, r#"bigstep run -e 1 --max-stack "$0""#);
}

#[test]
fn in_the_messages_of_an_executable() {
    let build = r#"bigstep build "fails$0.e" -o p"#;
    check(3, &format!("{build} && ./p"));
    for run in [r#"./p "$0""#, r#"./p "$0=1""#, r#"./p "n=$0""#, r#"BIGSTEP_MAX_STACK="$0" ./p"#] {
        check(2, &format!("{build} && {run}"));
    }
}

#[test]
fn in_listings_and_reports() {
    let scratch = Scratch::new();
    scratch.write("loop\x1b[2J.e", "let rec f n = f n; f 0").write("string.e", "\"\x1b[2J\"");
    for arguments in [
        &["emit", "tokens", "string.e"][..],
        &["emit", "ast", "string.e"],
        &["difftest", ".", "--fuel", "99"],
    ] {
        let output = scratch.bigstep(arguments).success();
        assert!(output.contains("␛[2J") && !output.contains('\x1b'), "{output:?}");
    }
}

#[test]
fn a_mark_stands_under_its_text_after_a_control_character() {
    let outcome = Scratch::new().bigstep(&["check", "-e", "/* \x1b\u{9b} */ succ true"]);
    outcome.failure(1, &["| /* ␛� */ succ true\n", "|               ^^^^ "]);
}
