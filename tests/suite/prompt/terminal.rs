//! Keys go into a pseudo-terminal, as a user would press them.

use rexpect::process::WaitStatus;
use rexpect::session::{PtySession, spawn_command};

use crate::support::Scratch;

const CTRL_C: &str = "\x03";
const CTRL_D: &str = "\x04";
const UP: &str = "\x1b[A";
const LEFT: &str = "\x1b[D";
/// The editor turns on bracketed paste when it is ready for keys.
const READY: &str = "\x1b[?2004h";

struct User(PtySession);

impl User {
    fn start(scratch: &Scratch) -> User {
        let mut command = scratch.command(&["repl"]);
        command.env("TERM", "xterm").env("NO_COLOR", "1").env("XDG_STATE_HOME", scratch.path());
        let mut user = User(spawn_command(command, Some(120_000)).expect("the prompt starts"));
        user.sees(":help").sees(READY);
        user
    }

    fn presses(&mut self, keys: &str) -> &mut User {
        self.0.send(keys).and_then(|_| self.0.flush()).expect("the keys are sent");
        self
    }

    #[track_caller]
    fn sees(&mut self, text: &str) -> &mut User {
        self.0.exp_string(text).expect("the text appears");
        self
    }

    #[track_caller]
    fn enters(&mut self, keys: &str, answer: &str) -> &mut User {
        self.presses(keys).presses("\r").sees(answer).sees(READY)
    }

    /// Pastes as a terminal does, between two marks, and presses Enter.
    fn pastes(&mut self, lines: &[&str]) -> &mut User {
        self.presses(&format!("\x1b[200~{}\x1b[201~\r", lines.join("\r")))
    }

    /// Presses Ctrl-C once the entry has printed a line, and so is running.
    #[track_caller]
    fn interrupts(&mut self, term: &str) -> &mut User {
        self.presses(&format!("40 + 2; {term}\r")).sees("42 : num");
        self.presses(CTRL_C).sees("interrupted").sees(READY)
    }

    fn leaves(&mut self) {
        self.presses(CTRL_D).0.exp_eof().expect("the output ends");
        assert!(matches!(self.0.process().wait(), Ok(WaitStatus::Exited(_, 0))));
    }
}

#[test]
fn ctrl_c_stops_a_run_and_loses_nothing() {
    User::start(&Scratch::new())
        .enters("let words = [show 12]", "words : list str")
        .enters("let rec spin xs = spin xs", "spin :")
        .enters("let lazy never = 1 + spin [words]", "never : num")
        .interrupts("spin 0")
        .interrupts("never")
        .interrupts("let words = never")
        .interrupts("|show (pow 2 (pow 2 28))|")
        .enters("words", r#"["12"] : list str"#)
        .leaves();
}

#[test]
fn ctrl_c_stops_the_printing_of_an_enormous_value() {
    User::start(&Scratch::new())
        .enters("let rec copies n x = ifz n then [] else x :: copies (n - 1) x", "copies :")
        .presses("copies 9999 (copies 9999 (copies 9999 7))\r")
        .sees("7, 7, 7")
        .presses(CTRL_C)
        .sees("interrupted")
        .sees(READY)
        .enters("copies 2 1", "[1, 1] : list num")
        .leaves();
}

#[test]
fn lines_can_be_edited_completed_continued_and_recalled() {
    let scratch = Scratch::new();
    scratch.write("library.e", "let thousand = 1000");
    User::start(&scratch)
        .enters(":lo\t lib\t", "thousand : num")
        .enters(&format!("tho\t + 3{LEFT}2"), "1023 : num")
        .enters("(1 +", "\n")
        .presses(CTRL_C)
        .sees(READY)
        .enters("6 *", "\n")
        .enters("7", "42 : num")
        .enters(UP, "42 : num")
        .leaves();
    User::start(&scratch).enters(UP, "42 : num").leaves();
}

#[test]
fn a_pasted_block_is_taken_line_by_line() {
    User::start(&Scratch::new())
        .pastes(&["let id x = x", "1 + 1", "1 / 0", "6 *", "\t7", ":notation curly", "(+ 1 2)", "(+ 2"])
        .sees("id : 'a -> 'a")
        .sees("2 : num")
        .sees("division by zero")
        .sees("42 : num")
        .sees("3 : number")
        .sees(READY)
        .enters("3)", "5 : number")
        .leaves();
}

#[test]
fn lines_that_are_typed_ahead_are_all_answered() {
    User::start(&Scratch::new())
        .presses("let x = 6\rx *\r7\rx + ")
        .sees("x : num")
        .sees("42 : num")
        .sees(READY)
        .enters("1", "7 : num")
        .leaves();
}

#[test]
fn a_file_with_a_control_character_in_its_name_is_not_offered() {
    let scratch = Scratch::new();
    scratch.write("library.e", "let thousand = 1000").write("lib\x1b[2J.e", "");
    User::start(&scratch).enters(":load lib\t", "thousand : num").leaves();
}
