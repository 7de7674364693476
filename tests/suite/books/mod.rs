//! The commands that run the books' judgements, used as a student uses them.

mod agreement;
mod derive;
mod equiv;
mod exercises;
mod laws;
mod limits;
mod readable;
mod trace;

use crate::support::{self, Outcome};
use serde_json::Value;

const SEMANTICS: [&str; 4] = ["environment", "evaluation", "structural", "contextual"];

/// `bigstep COMMAND -e PROGRAM`, where the command may have flags.
fn run(command: &str, program: &str) -> Outcome {
    support::bigstep(&command.split(' ').chain(["-e", program]).collect::<Vec<_>>())
}

fn json_lines(output: &str) -> Vec<Value> {
    output.lines().map(|line| serde_json::from_str(line).expect("each line is JSON")).collect()
}

fn string(value: &Value) -> &str {
    value.as_str().expect("a string")
}

fn array(value: &Value) -> &[Value] {
    value.as_array().expect("an array")
}
