//! The prompt's commands: an entry's text goes in, and what it asks for comes out.

use std::path::{Path, PathBuf};

use crate::compiler::pipeline::Dump;
use crate::language::abt::Strategy;
use crate::language::source::{Diagnostic, cite, nearest, usage};
use crate::language::syntax::Notation;
use crate::semantics::report::derive::Judgement;

/// What a command that only looks at a term shows of it.
#[derive(Clone, Copy, PartialEq)]
pub enum Inspection {
    Tokens,
    Tree,
    Binding,
    Type,
    Trace,
    Derive(Judgement),
    Compiled(Dump),
}

pub enum Action<'a> {
    Run(&'a str),
    Inspect(Inspection, &'a str),
    Load(PathBuf),
    /// A setting is `None` if it is only to be shown. The notation `Some(None)` is `auto`.
    By(Option<Strategy>),
    Notation(Option<Option<Notation>>),
    Help,
    Quit,
}

/// Each command's name, arguments and purpose.
const COMMANDS: [(&str, &str, &str); 9] = [
    (":type", "TERM", "print the term's type, without running it"),
    (":trace", "TERM", "show each step, with its redex and its rules"),
    (":derive", "[JUDGEMENT] TERM", "draw a derivation: typing, step, evaluation, environment or cost"),
    (":emit", "STAGE TERM", "show a stage: tokens, ast, abt, anf, closed, opt, rc, clif or asm"),
    (":by", "[value|name]", "choose when bindings and arguments are evaluated"),
    (":notation", "[NOTATION]", "read entries as infix, abstract or curly; auto goes by how each starts"),
    (":load", "FILE", "run a program, and keep its definitions"),
    (":help", "", "print this"),
    (":quit", "", "leave, as Ctrl-D does"),
];

pub const STRATEGIES: [(&str, Strategy); 2] = [("value", Strategy::ByValue), ("name", Strategy::ByName)];

pub const NOTATIONS: [(&str, Option<Notation>); 4] = [
    ("infix", Some(Notation::Infix)),
    ("abstract", Some(Notation::Abstract)),
    ("curly", Some(Notation::Curly)),
    ("auto", None),
];

const JUDGEMENTS: [(&str, Judgement); 5] = [
    ("typing", Judgement::Typing),
    ("step", Judgement::Step),
    ("evaluation", Judgement::Evaluation),
    ("environment", Judgement::Environment),
    ("cost", Judgement::Cost),
];

const STAGES: [(&str, Inspection); 9] = [
    ("tokens", Inspection::Tokens),
    ("ast", Inspection::Tree),
    ("abt", Inspection::Binding),
    ("anf", Inspection::Compiled(Dump::Lowered)),
    ("closed", Inspection::Compiled(Dump::Closed)),
    ("opt", Inspection::Compiled(Dump::Optimised)),
    ("rc", Inspection::Compiled(Dump::Counted)),
    ("clif", Inspection::Compiled(Dump::Clif)),
    ("asm", Inspection::Compiled(Dump::Assembly)),
];

impl Action<'_> {
    pub fn parse(entry: &str) -> Result<Action<'_>, Diagnostic> {
        if !entry.trim_start().starts_with(':') {
            return Ok(Action::Run(entry));
        }
        let (word, rest) = first_word(entry);
        let (name, arguments, _) = named(word)?;
        let incomplete = || usage(format!("`{name}` needs more")).help(format!("write `{name} {arguments}`"));
        let inspect = |inspection, term| (!str::is_empty(term)).then_some(Action::Inspect(inspection, term));
        let (choice, term) = first_word(rest);
        let command = match name {
            ":type" => inspect(Inspection::Type, rest),
            ":trace" => inspect(Inspection::Trace, rest),
            ":derive" => match choose(&JUDGEMENTS, choice) {
                Ok(judgement) => inspect(Inspection::Derive(judgement), term),
                Err(_) => inspect(Inspection::Derive(Judgement::Typing), rest),
            },
            ":emit" => inspect(choose(&STAGES, choice)?, term),
            ":by" => Some(Action::By(setting(&STRATEGIES, rest)?)),
            ":notation" => Some(Action::Notation(setting(&NOTATIONS, rest)?)),
            ":load" => (!rest.is_empty()).then(|| Action::Load(path(rest))),
            ":help" => Some(Action::Help),
            ":quit" => Some(Action::Quit),
            _ => unreachable!("`{name}` is among the commands, but has no arm"),
        };
        command.ok_or_else(incomplete)
    }
}

/// The command that starts with `word`. Of several, it is the first: `:t` is `:type`.
fn named(word: &str) -> Result<(&'static str, &'static str, &'static str), Diagnostic> {
    COMMANDS.into_iter().find(|(name, ..)| word.len() > 1 && name.starts_with(word)).ok_or_else(|| {
        let advice =
            nearest(word, COMMANDS.map(|(name, ..)| name)).map(|meant| format!("did you mean `{meant}`?"));
        usage(format!("there is no command {}", cite(word)))
            .help(advice.unwrap_or("`:help` lists them".into()))
    })
}

fn first_word(text: &str) -> (&str, &str) {
    let (word, rest) = text.trim().split_once(char::is_whitespace).unwrap_or((text.trim(), ""));
    (word, rest.trim_start())
}

fn choose<T: Copy>(table: &[(&'static str, T)], word: &str) -> Result<T, Diagnostic> {
    table.iter().find(|(known, _)| *known == word).map(|(_, meaning)| *meaning).ok_or_else(|| {
        let found = if word.is_empty() { "nothing".to_owned() } else { cite(word) };
        usage(format!("expected one of {}; found {found}", words(table).join(", ")))
    })
}

fn setting<T: Copy>(table: &[(&'static str, T)], word: &str) -> Result<Option<T>, Diagnostic> {
    (!word.is_empty()).then(|| choose(table, word)).transpose()
}

fn words<T>(table: &[(&'static str, T)]) -> Vec<&'static str> {
    table.iter().map(|(word, _)| *word).collect()
}

pub fn word_for<T: PartialEq>(table: &[(&'static str, T)], wanted: T) -> &'static str {
    table.iter().find(|(_, meaning)| *meaning == wanted).expect("every setting has a word").0
}

/// The rest of the line, quoted as for a shell or not. Standard input is taken, so `-` is a file's name here.
fn path(text: &str) -> PathBuf {
    let words = shlex::split(text).unwrap_or_default();
    let bare = if let [only] = words.as_slice() { only } else { text };
    match (bare.strip_prefix("~/"), std::env::home_dir()) {
        (Some(within), Some(home)) => home.join(within),
        _ if bare == "-" => Path::new(".").join(bare),
        _ => bare.into(),
    }
}

pub fn help() -> String {
    let line = |(name, arguments, purpose)| format!("  {:26}{purpose}\n", format!("{name} {arguments}"));
    format!(
        "Enter a term to see its value and type, or `let x = 1` to define a name.\n{}\
         An unfinished entry goes on in the next line. Tab completes a name, and Ctrl-C stops a run.",
        COMMANDS.map(line).concat()
    )
}

/// Where the word at the end of `line` starts, and what it could become; or nothing if it is a file's name.
pub fn completions(line: &str, names: &[String]) -> Option<(usize, Vec<String>)> {
    let (word, rest) = first_word(line);
    // A word is begun if the cursor stands at its end, and not after a space.
    let is_begun = !line.ends_with(char::is_whitespace);
    let is_second_word = if is_begun { first_word(rest).1.is_empty() } else { rest.is_empty() };
    let choices = match named(word).map_or("", |(name, ..)| name) {
        _ if word.starts_with(':') && rest.is_empty() && is_begun => COMMANDS.map(|(name, ..)| name).to_vec(),
        ":load" => return None,
        ":by" => words(&STRATEGIES),
        ":notation" => words(&NOTATIONS),
        ":emit" if is_second_word => words(&STAGES),
        ":derive" if is_second_word => {
            words(&JUDGEMENTS).into_iter().chain(names.iter().map(String::as_str)).collect()
        }
        _ => names.iter().map(String::as_str).collect(),
    };
    // A curly name may hold a `-`, where an infix one ends. So the longest ending that starts a name wins.
    let is_letter = |c: char| c.is_alphanumeric() || "_'".contains(c);
    let after_others = line.char_indices().filter(|&(_, c)| !is_letter(c)).map(|(at, c)| at + c.len_utf8());
    let found = std::iter::once(0).chain(after_others).find_map(|start| {
        let fitting = choices.iter().filter(|choice| choice.starts_with(&line[start..]));
        let fitting: Vec<String> = fitting.map(|choice| choice.to_string()).collect();
        (!fitting.is_empty()).then_some((start, fitting))
    });
    Some(found.unwrap_or_default())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn completion_offers_what_can_stand_there() {
        let names = ["is-even?", "square", "sum"].map(String::from);
        let completed = |line: &str| {
            let (start, words) = completions(line, &names)?;
            Some(words.iter().map(|word| format!("{}{word}", &line[..start])).collect::<Vec<_>>().join("|"))
        };
        assert_eq!(completed("1-s").unwrap(), "1-square|1-sum");
        assert_eq!(completed("{is-e").unwrap(), "{is-even?");
        assert_eq!(completed("λx→sq").unwrap(), "λx→square");
        assert_eq!(completed("xs").unwrap(), "");
        assert_eq!(completed(":t").unwrap(), ":type|:trace");
        assert_eq!(completed(":by ").unwrap(), ":by value|:by name");
        assert_eq!(completed(":emit as").unwrap(), ":emit ast|:emit asm");
        assert_eq!(completed(":emit asm sq").unwrap(), ":emit asm square");
        assert_eq!(completed(":load exa"), None);
    }
}
