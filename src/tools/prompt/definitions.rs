//! What lasts from entry to entry: a program goes in and is run by the JIT, and its definitions are kept,
//! in the scope and on the heap.

use std::io::{self, Write};
use std::sync::atomic::Ordering;

use rustc_hash::FxHashSet;

use super::output::say;
use crate::compiler::anf::Earlier;
use crate::compiler::pipeline::Options;
use crate::language::abt::{Item, Program, Strategy, Term, Variable, entries_of, free_variables, needed_by};
use crate::language::console::Console;
use crate::language::inputs::Inputs;
use crate::language::limits::{Cause, Fault, Limits};
use crate::language::source::{Diagnostic, Status, cannot_write};
use crate::language::stack;
use crate::language::statics::{self, Effects, Typed};
use crate::language::syntax::{Notation, Scope, print_type};
use crate::semantics::{RunSettings, reference};
use crate::tools::entries::{Entries, INTERRUPTED, Runs};

/// The steps that an untyped entry may take, which is about a second's worth, unless `--fuel` gives more.
const LEAST_FUEL: u64 = 10_000_000;

pub struct Definitions {
    entries: Entries,
    /// All the definitions in order. A shadowed one is kept, since a later definition may still use it.
    items: Vec<Item>,
    scope: Scope,
}

impl Definitions {
    /// If the `scope` has free variables, entries are run without types.
    pub fn new(options: Options, limits: Limits, scope: Scope) -> Result<Definitions, Diagnostic> {
        let earlier = match options.strategy {
            Strategy::ByValue => Earlier::with_handlers(),
            Strategy::ByName => Earlier::default(),
        };
        Ok(Definitions { entries: Entries::new(options, limits, earlier)?, items: Vec::new(), scope })
    }

    pub fn is_untyped(&self) -> bool {
        self.scope.has_free_variables
    }

    pub fn options(&self) -> &Options {
        &self.entries.options
    }

    pub fn limits(&self) -> Limits {
        self.entries.limits
    }

    pub fn effects(&self) -> Effects {
        self.entries.effects()
    }

    pub fn scope(&self) -> &Scope {
        &self.scope
    }

    /// Keeps the types that an entry has declared, as reading it left them in `scope`.
    pub fn adopt_types(&mut self, scope: &Scope) {
        self.scope.adopt_types(scope);
    }

    pub fn count(&self) -> usize {
        self.items.len()
    }

    /// Checks a program that follows the definitions, and keeps nothing of it.
    pub fn check(&self, program: Program, notation: Notation) -> Result<Typed, Diagnostic> {
        self.entries.check(program, notation).map(|entry| entry.typed)
    }

    /// Runs items as far as it can, and keeps what they have defined.
    pub fn run(
        &mut self,
        items: &[Item],
        notation: Notation,
        output: &mut (dyn Console + Send),
    ) -> Result<(), Diagnostic> {
        let items: Vec<Item> = items.iter().map(without_input).collect::<Result<_, _>>()?;
        if self.is_untyped() {
            return items.into_iter().try_for_each(|item| self.interpret(item, notation, output));
        }
        entries_of(&items).try_for_each(|together| self.run_together(together, notation, output))
    }

    /// Runs items that no later entry in one of the core's notations can see.
    pub fn run_silently(
        &mut self,
        items: &[Item],
        output: &mut (dyn Console + Send),
    ) -> Result<(), Diagnostic> {
        for together in entries_of(items) {
            let entry = self.entries.check(Program::new(together.to_vec()), Notation::Infix)?;
            let mut answer = AnswerWriter { output, suffix: None, is_in_a_line: false, is_in_value: false };
            if let Err(fault) = self.entries.run(&entry, Runs::Often, &mut answer)? {
                return Err(answer.abandon(fault)?.diagnostic(&self.limits()));
            }
        }
        Ok(())
    }

    /// The definitions evaluated afresh by another strategy. Code compiled for one strategy cannot use the other's
    /// values.
    pub fn replayed(&self, strategy: Strategy) -> Result<Definitions, Diagnostic> {
        let options = Options { strategy, ..self.options().clone() };
        let mut fresh = Definitions::new(options, self.limits(), self.scope.clone())?;
        let mut seen = FxHashSet::default();
        let variables = self.items.iter().rev().flat_map(Item::variables);
        let visible = variables.filter(|variable| variable.is_written() && seen.insert(variable.name()));
        fresh.run(&self.needed_by(visible.cloned()), Notation::Infix, &mut io::sink())?;
        fresh.scope = self.scope.clone();
        Ok(fresh)
    }

    /// The definitions of these variables and of all that those use, in order.
    pub fn needed_by(&self, variables: impl Iterator<Item = Variable>) -> Vec<Item> {
        needed_by(&self.items, variables)
    }

    /// Only a typed program can be compiled, so an untyped item is run by the reference interpreter. That keeps nothing
    /// between runs, and evaluates again the definitions that the item needs.
    fn interpret(
        &mut self,
        item: Item,
        notation: Notation,
        output: &mut (dyn Console + Send),
    ) -> Result<(), Diagnostic> {
        let mut items = self.needed_by(item.term().into_iter().flat_map(free_variables));
        items.push(item.clone());
        let program = statics::without_types(Program::new(items));
        let strategy = self.options().strategy;
        Effects::of(&program).check(strategy)?;
        if !item.variables().is_empty() && !item.defines_value() {
            Effects::of(&program).refuse("without types, the prompt cannot keep a value that has effects")?;
        }
        // Ctrl-C cannot stop the interpreter, so an endless loop has to run out of fuel.
        let limits = Limits { fuel: self.limits().fuel.max(Some(LEAST_FUEL)), ..self.limits() };
        let run = || reference::run(&program, &Inputs::default(), strategy, limits, output);
        stack::with_room(RunSettings { strategy, limits }.stack_wanted(), run)
            .map_err(|stop| stop.diagnostic(&limits, notation))?;
        if item.prints() || matches!(item, Item::Test(_)) {
            return Ok(());
        }
        let named = item.variables().iter().filter(|variable| variable.is_written());
        let lines: String = named.map(|variable| format!("{} is defined\n", variable.name())).collect();
        self.scope.enter_item(&item);
        self.items.push(item);
        say(output, &lines)
    }

    /// Runs one expression, or definitions that are all kept or none.
    fn run_together(
        &mut self,
        items: &[Item],
        notation: Notation,
        output: &mut (dyn Console + Send),
    ) -> Result<(), Diagnostic> {
        let entry = self.entries.check(Program::new(items.to_vec()), notation)?;
        let typed = &entry.typed;
        let suffix = matches!(items, [Item::Expression(_)])
            .then(|| format!(" : {}\n", print_type(typed.item_type(0), notation)));
        let mut answer = AnswerWriter { output, suffix, is_in_a_line: false, is_in_value: false };
        if let Err(fault) = self.entries.run(&entry, Runs::Often, &mut answer)? {
            return Err(answer.abandon(fault)?.diagnostic(&self.limits()));
        }
        let mut lines = String::new();
        for (index, item) in
            items.iter().enumerate().filter(|(_, item)| !item.prints() && !matches!(item, Item::Test(_)))
        {
            self.items.push(item.clone());
            self.scope.enter_item(item);
            for (variable, of) in typed.definitions(index) {
                lines += &format!("{} : {}\n", variable.name(), print_type(&of, notation));
            }
        }
        say(output, &lines)
    }
}

/// At the prompt no value arrives from outside, so an input is the definition of its default.
fn without_input(item: &Item) -> Result<Item, Diagnostic> {
    let Item::Input { variable, default, span, .. } = item else { return Ok(item.clone()) };
    let default = default.clone().ok_or_else(|| {
        Diagnostic::new(Status::Usage, format!("the input `{}` has no value", variable.name()))
            .at(*span, "declared here, without a default")
            .help("at the prompt an input needs a default, as in `input n : num = 30`")
    })?;
    Ok(Item::Let(variable.clone(), Term::literal(default, *span)))
}

/// Passes on what the code prints, and puts the type before the newline that ends a value.
struct AnswerWriter<'a> {
    output: &'a mut dyn Console,
    suffix: Option<String>,
    is_in_value: bool,
    is_in_a_line: bool,
}

impl AnswerWriter<'_> {
    /// Ends the line that was cut short, and says why it was.
    fn abandon(self, fault: Fault) -> Result<Fault, Diagnostic> {
        if self.is_in_a_line {
            writeln!(self.output).map_err(cannot_write)?;
        }
        let is_interrupted = fault.cause == Cause::Output && INTERRUPTED.load(Ordering::Relaxed);
        Ok(if is_interrupted { Fault { cause: Cause::Interrupted, ..fault } } else { fault })
    }
}

impl Write for AnswerWriter<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        /// Printing can take longer than evaluating, so Ctrl-C is looked for after this many bytes.
        const CHUNK: usize = 4096;
        if INTERRUPTED.load(Ordering::Relaxed) {
            return Err(io::Error::other("interrupted"));
        }
        if bytes.is_empty() {
            return Ok(0);
        }
        let chunk = &bytes[..bytes.len().min(CHUNK)];
        self.is_in_a_line = !chunk.ends_with(b"\n");
        match (chunk.strip_suffix(b"\n"), &self.suffix) {
            (Some(value), Some(suffix)) if self.is_in_value => {
                self.output.write_all(&[value, suffix.as_bytes()].concat())?
            }
            _ => self.output.write_all(chunk)?,
        }
        Ok(chunk.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.output.flush()
    }
}

impl Console for AnswerWriter<'_> {
    fn read_line(&mut self, line: &mut Vec<u8>, most: usize) -> io::Result<()> {
        self.output.read_line(line, most)
    }

    fn begin_value(&mut self) {
        self.is_in_value = true;
    }

    fn write_error(&mut self, bytes: &[u8]) {
        self.output.write_error(bytes);
    }
}
