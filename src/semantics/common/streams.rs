//! What every dynamics does for `write`, `print` and `read_line`.

use super::primitives::Budget;
use super::stop::{Evaluated, Stop};
use crate::language::abt::{Literal, Procedure};
use crate::language::console::Console;
use crate::language::limits::Cause;

/// A line as the input has it, with its ending. At the end of the input it is empty.
#[derive(Clone, Debug, Default)]
pub struct Line(Vec<u8>);

impl Line {
    pub fn read(console: &mut dyn Console, Budget { meter, held, span }: Budget<'_>) -> Evaluated<Line> {
        let mut bytes = Vec::new();
        console.read_line(&mut bytes, meter.limits().memory).map_err(|_| Stop::fault(Cause::Input, span))?;
        meter.hold(held + bytes.len(), span)?;
        meter.work(bytes.len(), span)?;
        Ok(Line(bytes))
    }

    /// What `read_line` gives for it, or the text of its failure.
    pub fn text(&self) -> Result<Option<Literal>, &'static str> {
        let line = str::from_utf8(&self.0).map_err(|_| Procedure::ReadLine.complaint())?;
        Ok(line.lines().next().map(|text| Literal::Str(text.into())))
    }
}

/// What `print` or `write` sends to the output for this operand.
pub fn written(procedure: Procedure, operand: &str) -> String {
    [operand, if procedure == Procedure::Print { "\n" } else { "" }].concat()
}

pub fn write(console: &mut dyn Console, text: &str, Budget { meter, span, .. }: Budget<'_>) -> Evaluated<()> {
    meter.work(text.len(), span)?;
    console.write_all(text.as_bytes()).map_err(|_| Stop::fault(Cause::Output, span))
}
