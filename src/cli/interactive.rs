//! Commands.

use super::Terminal;
use crate::source::Diagnostic;

#[derive(clap::Subcommand)]
pub enum Command {}

impl Command {
    pub fn run(self, _terminal: &mut Terminal) -> Result<(), Diagnostic> {
        match self {}
    }
}
