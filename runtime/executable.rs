//! What an executable does: reads its inputs and limits, runs the program, and reports how it ended.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use super::contract::{Allocation, Reason, Site};
use super::machine::{Code, Initial, Machine, Stop};
use super::manifest::{self, Record};
use super::streams::Console;
use super::text::is_numeral;

/// A message for standard error, and the exit status.
#[derive(Debug, PartialEq, Eq)]
pub struct Failure(pub i32, pub String);

pub struct Program<'a> {
    files: Vec<&'a str>,
    globals: Vec<Initial<'a>>,
    inputs: Vec<Input<'a>>,
    allocation: Allocation,
}

struct Input<'a> {
    name: &'a str,
    global: usize,
    required: bool,
    given: bool,
}

/// A limit in bytes, and the environment variable that sets it.
#[derive(Clone, Copy)]
pub struct Limit {
    variable: &'static str,
    bytes: usize,
}

impl<'a> Program<'a> {
    pub fn read(bytes: &'a [u8]) -> Program<'a> {
        let (mut files, mut globals, mut inputs) = (Vec::new(), Vec::new(), Vec::new());
        let mut allocation = Allocation::Pages;
        for (record, text) in manifest::read(bytes) {
            match record {
                Record::File => files.push(text),
                Record::Input | Record::RequiredInput => {
                    let required = record == Record::RequiredInput;
                    inputs.push(Input { name: text, global: globals.len(), required, given: false });
                }
                Record::Number => globals.push(Initial::Number(text)),
                Record::Text => globals.push(Initial::Text(text)),
                Record::Bool => globals.push(Initial::Bool(text == "true")),
                Record::Unset => globals.push(Initial::Unset),
                Record::Malloc => allocation = Allocation::Malloc,
            }
        }
        Program { files, globals, inputs, allocation }
    }

    /// Takes the inputs' values from arguments of the form `x=VALUE`.
    pub fn bind(&mut self, arguments: impl Iterator<Item = &'a [u8]>) -> Result<(), Failure> {
        let names: Vec<&str> = self.inputs.iter().map(|input| input.name).collect();
        let known = if names.is_empty() { "none".into() } else { names.join(", ") };
        let wrong =
            |message: String| Failure(2, format!("{message}\n  = help: this program's inputs: {known}"));
        for argument in arguments {
            let shown = String::from_utf8_lossy(argument);
            let argument = str::from_utf8(argument).map_err(|_| wrong(format!("`{shown}` is not UTF-8")))?;
            let (name, text) =
                argument.split_once('=').ok_or_else(|| wrong(format!("`{shown}` is not NAME=VALUE")))?;
            if !names.contains(&name) {
                return Err(wrong(format!("there is no input called `{name}`")));
            }
            for input in self.inputs.iter_mut().filter(|input| input.name == name) {
                if core::mem::replace(&mut input.given, true) {
                    return Err(wrong(format!("the input `{name}` is given twice")));
                }
                let global = &mut self.globals[input.global];
                *global = like(*global, text)
                    .map_err(|wanted| wrong(format!("the input `{name}` must be {wanted}, not `{text}`")))?;
            }
        }
        match self.inputs.iter().find(|input| input.required && !input.given) {
            Some(Input { name, .. }) => {
                Err(wrong(format!("the input `{name}` needs a value, as {name}=VALUE")))
            }
            None => Ok(()),
        }
    }

    /// # Safety
    /// The code was compiled together with this manifest.
    pub unsafe fn run(
        &self,
        (small, general): (Option<Code>, Code),
        (stack, memory): (Limit, Limit),
        console: &mut dyn Console,
    ) -> Result<(), Failure> {
        let finished = Machine::new(stack.bytes, memory.bytes, self.allocation).and_then(|mut machine| {
            unsafe { machine.run_versions(&self.globals, small, || Some(general), console)? };
            // Whoever asks for `malloc` is checking the counts, and should be told of a leak.
            Ok((self.allocation == Allocation::Malloc).then(|| {
                machine.release_globals(0);
                machine.live_objects()
            }))
        });
        match finished {
            Ok(None | Some(0)) => Ok(()),
            Ok(Some(live)) => Err(Failure(5, format!("{live} objects are still live at the end"))),
            Err(stop) => Err(self.failure(stop, stack, memory)),
        }
    }

    fn failure(&self, stop: Stop, stack: Limit, memory: Limit) -> Failure {
        let written = |site: Site| {
            let (file, line, column) = site.place()?;
            Some(format!("{}:{line}:{column}", self.files.get(file)?))
        };
        let mut place = written(stop.site).map_or(String::new(), |place| format!("\n --> {place}"));
        // An executable shows no source, so it names the item even if the error is inside that.
        if let Some(item) = written(stop.item).filter(|_| stop.item != stop.site) {
            place += &format!("\n  = note: the item at {item} was running");
        }
        let reached = |what: &str, Limit { variable, bytes }| {
            let unit = [(30, "GiB"), (20, "MiB"), (10, "KiB")]
                .into_iter()
                .find(|unit| bytes.trailing_zeros() >= unit.0);
            let (shift, unit) = unit.unwrap_or((0, "bytes"));
            let size = bytes >> shift;
            Failure(
                4,
                format!("out of {what} (the limit is {size} {unit}){place}\n  = help: {variable} sets it"),
            )
        };
        match stop.reason {
            Reason::DivisionByZero => Failure(3, format!("division by zero{place}")),
            Reason::Error if let Some(remark) = stop.remark => Failure(3, remark + &place),
            Reason::Error => Failure(3, format!("the program raised `error`{place}")),
            Reason::Stack => reached("stack", stack),
            Reason::Memory => reached("memory", memory),
            Reason::StartAgain | Reason::Interrupted => {
                unreachable!("an executable's general version has neither")
            }
            Reason::Output => Failure(2, "cannot write the output".into()),
            Reason::Input => Failure(2, "cannot read the standard input".into()),
        }
    }
}

/// The value in `text`, of the same type as `model`; or what that type looks like.
fn like<'a>(model: Initial, text: &'a str) -> Result<Initial<'a>, &'static str> {
    match model {
        Initial::Number(_) if is_numeral(text) => Ok(Initial::Number(text)),
        Initial::Number(_) => Err("a whole number"),
        Initial::Bool(_) => text.parse().map(Initial::Bool).map_err(|_| "`true` or `false`"),
        Initial::Text(_) | Initial::Unset => Ok(Initial::Text(text)),
    }
}

impl Limit {
    /// `setting` is the variable's value, such as `512M`, if it is set.
    pub fn new(variable: &'static str, setting: Option<&str>, default: usize) -> Result<Limit, Failure> {
        let Some(setting) = setting else { return Ok(Limit { variable, bytes: default }) };
        let (digits, unit) = setting.split_at(setting.bytes().take_while(u8::is_ascii_digit).count());
        let shift = match unit.trim().to_ascii_uppercase().as_str() {
            "" | "B" => Some(0),
            "K" | "KB" | "KIB" => Some(10),
            "M" | "MB" | "MIB" => Some(20),
            "G" | "GB" | "GIB" => Some(30),
            _ => None,
        };
        match shift.and_then(|shift| digits.parse::<usize>().ok()?.checked_mul(1 << shift)) {
            Some(bytes @ 1..) => Ok(Limit { variable, bytes }),
            _ => Err(Failure(2, format!("{variable} must be a size such as 512M, not `{setting}`"))),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::super::machine::Context;
    use super::super::routines::bigstep_stop;
    use super::super::standard_streams::StandardStreams;
    use super::*;

    #[test]
    fn a_failure_names_its_file_line_and_column() {
        extern "C" fn fail(context: *mut Context) {
            unsafe { bigstep_stop(&mut *context, Reason::Stack, Site::at(1, 70_000_000, 3)) };
        }
        let mut bytes = Vec::new();
        for (record, text) in
            [(Record::File, "a"), (Record::File, "b"), (Record::RequiredInput, "n"), (Record::Number, "0")]
        {
            manifest::write(&mut bytes, record, text);
        }
        let mut program = Program::read(&bytes);
        assert!(matches!(program.bind([].into_iter()), Err(Failure(2, _))));
        program.bind([&b"n=-12"[..]].into_iter()).unwrap();
        let limit = Limit::new("LIMIT", Some("2m"), 0).unwrap();
        let code = Code { entry: fail, largest_frame: 0 };
        let failure = unsafe { program.run((None, code), (limit, limit), &mut StandardStreams::default()) }
            .unwrap_err();
        let message = "out of stack (the limit is 2 MiB)\n --> b:70000000:3\n  = help: LIMIT sets it";
        assert_eq!(failure, Failure(4, message.into()));
    }
}
