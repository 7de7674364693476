//! A program as the prompt would get it: each item is an entry, which is compiled by itself.
//!
//! A pass then sees only a part of the program. It must not assume that it knows every closure, or every constructor.

use std::sync::atomic::AtomicBool;

use crate::compiler::anf::{self, Count, Earlier};
use crate::compiler::codegen::{Finish, Retention, Session};
use crate::compiler::pipeline::{Compilation, Observer, Options, Unobserved};
use crate::language::abt::{Item, Program, Term};
use crate::language::console::Console;
use crate::language::limits::Limits;
use crate::language::source::Diagnostic;
use crate::language::statics::{Context, Typed};
use crate::language::syntax::Notation;

/// The program's items as entries, or `None` if an item has no type without those that follow it. Each input must have
/// a default, which becomes its value.
pub fn entries(program: &Program, notation: Notation) -> Option<Vec<Typed>> {
    let without_input = |item: &Item| match item {
        Item::Input { variable, default, span, .. } => {
            Some(Item::Let(variable.clone(), Term::literal(default.clone()?, *span)))
        }
        _ => Some(item.clone()),
    };
    let items: Vec<Item> = program.items.iter().map(without_input).collect::<Option<_>>()?;
    let mut context = Context::default();
    // What the prelude supplies goes with the item that follows it.
    let entries = items.split_inclusive(|item| !item.is_supplied());
    entries.map(|items| context.check_more(Program::new(items.to_vec()), notation).ok()).collect()
}

/// The counted ANF of each entry, and what an observer of its own has seen of it.
pub fn compile<O: Observer + Default>(
    entries: &[Typed],
    options: &Options,
) -> Result<(Vec<anf::Program<Count>>, Vec<O>), Diagnostic> {
    let options = &options.clone().for_entries();
    let has_handlers = entries.iter().any(|entry| entry.program().has_handlers());
    let mut earlier = if has_handlers { Earlier::with_handlers() } else { Earlier::default() };
    let compile_next = |entry: &Typed| {
        let (lowered, later) = anf::lower_entry(entry, options.strategy, options.thresholds, &earlier);
        if entry.program().defines_something() || entry.has_effects() {
            earlier = later;
        }
        let mut observer = O::default();
        Ok((Compilation { options, observer: &mut observer }.finish(lowered)?.general, observer))
    };
    entries.iter().map(compile_next).collect()
}

/// Compiles the entries, and runs their machine code as far as the first that fails.
pub fn run(
    entries: &[Typed],
    options: &Options,
    limits: Limits,
    console: &mut dyn Console,
) -> Result<Finish, Diagnostic> {
    static NEVER_INTERRUPTED: AtomicBool = AtomicBool::new(false);
    let mut session = match Session::new(options.settings, limits, &NEVER_INTERRUPTED) {
        Ok(session) => session,
        Err(fault) => return Ok(Err(fault)),
    };
    for (entry, program) in entries.iter().zip(compile::<Unobserved>(entries, options)?.0) {
        if let Err(fault) = session.run(&program, options.settings.effort, Retention::of(entry), console)? {
            return Ok(Err(fault));
        }
    }
    Ok(Ok(session.close()))
}
