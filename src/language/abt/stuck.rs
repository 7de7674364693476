//! What is said of a term to which no rule applies, by an interpreter and by the translation of an untyped program.

use super::{Procedure, Sort, Term, View, WRONG};

pub const PRINT_NEEDS: &str = "`print` needs a string";

/// The text with which compiled code fails where its source is stuck.
pub fn stuck_message(needs: &str) -> String {
    format!("stuck: {needs}")
}

impl Term {
    /// What the rules for its operator ask for.
    pub fn needs(&self) -> &'static str {
        match self.view() {
            View::Unary(unary, _) => match unary.row().takes {
                Sort::Num => "this needs a number",
                Sort::Str => "this needs a string",
                Sort::Bool => "this needs a boolean",
                Sort::Strs | Sort::Comparable | Sort::Any => "this needs another kind of value",
            },
            View::Binary(binary, ..) => match binary.row().takes {
                Sort::Num => "this needs two numbers",
                Sort::Str => "this needs two strings",
                Sort::Bool => "this needs two booleans",
                Sort::Strs | Sort::Comparable | Sort::Any => {
                    "this needs two values of one kind, with no function in them"
                }
            },
            View::Procedure(Procedure::Deref | Procedure::Assign | Procedure::SetBox, _) => {
                "this needs a cell"
            }
            View::Procedure(..) => "an operand of this is of the wrong kind",
            View::If(..) => "the condition must be a boolean",
            View::Ifz(..) => "the condition must be a number",
            View::Ap(..) => "only a function can be applied",
            View::Project(..) => "this needs a pair",
            View::Select(..) => "this needs a record with that field",
            View::Case(..) => "the value must be of the patterns' kind, and match one of them",
            View::Variable(variable) if *variable != *WRONG => "nothing binds this name",
            _ => "this has no value",
        }
    }
}
