//! Programs as people save them, and programs that are too large.

use crate::support::{self, Scratch, bigstep, finish};

/// The comment ends at its line's end, whichever kind that is.
const CLEAN: &str = "// größe\nlet s = \"é − ∗\u{a0}\t“😀”\";\nprint s;\n7 - 2 * -3\n";
const OUTPUT: &str = "é − ∗\u{a0}\t“😀”\n13\n";

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

fn eval(name: &str, contents: impl AsRef<[u8]>) -> support::Outcome {
    Scratch::new().write(name, contents).bigstep(&["eval", name])
}

#[test]
fn every_way_of_saving_gives_the_clean_result() {
    let marked = format!("\u{feff}{CLEAN}");
    for contents in [
        marked.clone().into_bytes(),
        utf16(&marked.replace('\n', "\r\n"), u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        CLEAN.replace('\n', "\r\n").into_bytes(),
        CLEAN.replace('\n', "\r").into_bytes(),
        CLEAN.replace("7 - 2 * -3", "7\t−\u{a0}2\u{202f}∗ −3").into_bytes(),
        format!("#!/usr/bin/env -S bigstep run\n{CLEAN}").into_bytes(),
    ] {
        assert_eq!(eval("mon café 1.e", contents).success(), OUTPUT);
    }
}

#[test]
fn the_signs_of_a_pdf_are_read_in_every_notation() {
    assert_eq!(eval("a.PLAI", "\u{feff}(∗\u{a0}(− 2) −3)").success(), "6\n");
    assert_eq!(eval("a.Abt", "let(num[−1];\r\n\tx₁.\u{a0}pair(x₁; str[−]))").success(), "(-1, \"−\")\n");
}

#[test]
fn a_line_end_inside_a_string_is_kept_as_it_is() {
    assert_eq!(eval("a.e", "\"a\r\nb\nc\"").success(), "\"a\\r\\nb\\nc\"\n");
}

#[test]
fn an_encoding_is_never_guessed() {
    eval("a.e", b"1;\n\"caf\xe9\"").failure(1, &["a.e:2:5", "save the file as UTF-8"]);
    let (damaged_utf16, utf32) = (b"\xff\xfe1\0\x00\xd8".to_vec(), b"\xff\xfe\0\x001\0\0\0".to_vec());
    for contents in [utf16(CLEAN, u16::to_le_bytes), utf16("1", u16::to_be_bytes), damaged_utf16, utf32] {
        eval("a.e", contents).failure(1, &["save", "as UTF-8"]);
    }
}

#[test]
fn a_program_comes_from_a_file_the_standard_input_or_the_command_line() {
    let scratch = Scratch::new();
    assert_eq!(finish(&mut scratch.command(&["check", "-"]), b"{list 1}").success(), "(listof number)\n");
    assert_eq!(bigstep(&["check", "--print-as", "abstract", "-e", "-1 :: []"]).success(), "list(num)\n");
    assert_eq!(bigstep(&["check", "--notation", "curly", "-e", "(< 1 2)"]).success(), "boolean\n");
    assert_eq!(
        bigstep(&["eval", "-e", "input a : num; input b : str; (a, b)", "a=-1", "b=="]).success(),
        "(-1, \"=\")\n"
    );
}

#[test]
fn what_cannot_be_read_is_named() {
    bigstep(&["check", "absent.e"]).failure(2, &["absent.e", "no such file"]);
    bigstep(&["check", "."]).failure(2, &["folder"]);
    bigstep(&["check"]).failure(2, &["PROGRAM"]);
    bigstep(&["check", "-e", "1", "other.e"]).failure(2, &["other.e", "x=VALUE"]);
}

#[test]
fn a_wrong_input_is_named() {
    let run = |given: &[&str]| {
        bigstep(&[&["eval", "-e", "input size : num = 1; input ok : bool = true; size"], given].concat())
    };
    for malformed in ["size=", "size=+1", "size=1_0", "size= 1", "size=--1", "size=1.0"] {
        run(&[malformed]).failure(2, &["`size`", "integer"]);
    }
    run(&["ok=True"]).failure(2, &["`ok`", "`true` or `false`"]);
    run(&["sise=1"]).failure(2, &["`sise`", "did you mean `size`"]);
    run(&["size=1", "size=1"]).failure(2, &["`size`", "twice"]);
}

#[test]
fn a_source_past_the_size_limit_is_refused() {
    let blanks = vec![b' '; (64 << 20) + 1];
    eval("a.e", &blanks).failure(4, &["source size", "64 MiB"]);
    finish(&mut Scratch::new().command(&["check", "-"]), &blanks).failure(4, &["source size"]);
}

fn check(name: &str, contents: String) -> support::Outcome {
    Scratch::new().write(name, contents).bigstep(&["check", name])
}

fn nested(before: &str, middle: &str, after: &str, depth: usize) -> String {
    before.repeat(depth) + middle + &after.repeat(depth)
}

#[test]
fn nesting_is_accepted_up_to_its_limit() {
    assert_eq!(check("a.e", nested("succ ", "0", "", 250_000)).success(), "num\n");
}

#[test]
fn nesting_past_its_limit_is_refused_with_or_without_brackets() {
    for (name, before, middle, after) in [
        ("a.e", "(", "0", ")"),
        ("a.e", "-", "x", ""),
        ("a.e", "", "1", "+1"),
        ("a.abt", "s(", "z", ")"),
        ("a.plai", "{", "1", "}"),
    ] {
        check(name, nested(before, middle, after, 250_001)).failure(4, &["nesting", "250000"]);
    }
    check("a.plai", format!("{{list {}}}", "1 ".repeat(250_001))).failure(4, &["nesting"]);
    check("a.plai", format!("{{1 : ({}-> ?)}}", "? ".repeat(250_001))).failure(4, &["nesting"]);
}

#[test]
fn a_type_past_its_size_limit_is_refused() {
    let doublings: String = (1..40).map(|i| format!("let f{i} y = f{0} (f{0} y) in\n", i - 1)).collect();
    check("a.e", format!("let f0 y = (y, y) in {doublings} 0")).failure(4, &["size of a type"]);
}

#[test]
fn a_deep_term_without_room_gets_the_memory_message() {
    let scratch = Scratch::new();
    scratch.write("a.e", nested("succ ", "0", "", 200_000));
    let mut limited = std::process::Command::new("sh");
    limited.args(["-c", "ulimit -v 600000; exec \"$0\" check a.e", env!("CARGO_BIN_EXE_bigstep")]);
    finish(limited.current_dir(scratch.path()), b"").failure(4, &["memory"]);
}
