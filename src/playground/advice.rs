//! A message's advice may name a flag of the command. A page has controls instead, or nothing.

use crate::language::source::Diagnostic;
use crate::language::source::Status::{self, Limit, Rejected, Usage};

/// The status of a message, what its advice mentions, and what is said in place of that advice.
const INSTEAD: &[(Status, &str, &str)] = &[
    (
        Limit,
        "--max-stack",
        "a recursion may lack its base case; if not, the `bigstep` command goes far deeper than a browser",
    ),
    (Limit, "--max-memory", "a value may grow without end; if not, the `bigstep` command has more memory"),
    (Limit, "--fuel", "the program may never finish; if it does, the `bigstep` command has no such limit"),
    (Limit, "ulimit", "a browser has a small stack; the `bigstep` command takes deeper terms"),
    (Rejected, "add `--untyped`", "to run it without types, and see where it gets stuck, tick Untyped"),
    (Usage, "give it after the program", "type its value in the field above the program"),
    (Usage, "--link", "give it a definition in the program; only the `bigstep` command links files"),
];

pub fn for_a_page(mut diagnostic: Diagnostic) -> Diagnostic {
    for help in &mut diagnostic.help {
        let row = INSTEAD
            .iter()
            .find(|(status, mention, _)| *status == diagnostic.status && help.contains(mention));
        if let Some((.., instead)) = row {
            *help = instead.to_string();
        }
    }
    if diagnostic.message.starts_with("cannot require") {
        diagnostic.help =
            vec!["the playground has one file; paste the other's definitions into it".to_owned()];
    }
    Diagnostic { others: diagnostic.others.into_iter().map(for_a_page).collect(), ..diagnostic }
}
