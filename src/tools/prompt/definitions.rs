//! What lasts from entry to entry: a program goes in and is run by the JIT, and its definitions are kept,
//! in the scope and on the heap.

use std::io::{self, Write};
use std::sync::atomic::Ordering;

use rustc_hash::FxHashSet;

use super::output::{say, unwritable};
use crate::compiler::pipeline::Options;
use crate::language::abt::{Constructor, Item, Program, Strategy, Term, Type, Variable, needed_by};
use crate::language::inputs;
use crate::language::limits::{Cause, Fault, Limits};
use crate::language::source::{Diagnostic, Status};
use crate::language::statics::Typed;
use crate::language::syntax::{Notation, Scope, print_type};
use crate::tools::entries::{Entries, INTERRUPTED, Runs, entries_of};

pub struct Definitions {
    entries: Entries,
    /// In order, with those whose names have been defined again: a later one may still use them.
    items: Vec<Item>,
    scope: Scope,
}

impl Definitions {
    pub fn new(options: Options, limits: Limits) -> Result<Definitions, Diagnostic> {
        Ok(Definitions { entries: Entries::new(options, limits)?, items: Vec::new(), scope: Scope::closed() })
    }

    pub fn options(&self) -> &Options {
        &self.entries.options
    }

    pub fn limits(&self) -> Limits {
        self.entries.limits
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

    /// Runs well-typed items as far as it can, and keeps what they have defined.
    pub fn run(
        &mut self,
        items: &[Item],
        notation: Notation,
        output: &mut dyn Write,
    ) -> Result<(), Diagnostic> {
        let items: Vec<Item> = items.iter().map(without_input).collect::<Result<_, _>>()?;
        entries_of(&items).try_for_each(|together| self.run_together(together, notation, output))
    }

    /// The same names, evaluated afresh by another strategy: code of one cannot use values of the other.
    pub fn replayed(&self, strategy: Strategy) -> Result<Definitions, Diagnostic> {
        let mut fresh = Definitions::new(Options { strategy, ..self.options().clone() }, self.limits())?;
        let mut seen = FxHashSet::default();
        let variables = self.items.iter().rev().flat_map(Item::variables);
        let visible = variables.filter(|variable| is_named(variable) && seen.insert(variable.name()));
        fresh.run(&self.needed_by(visible.cloned()), Notation::Infix, &mut io::sink())?;
        fresh.scope = self.scope.clone();
        Ok(fresh)
    }

    /// The definitions of these variables and of all that those use, in order.
    pub fn needed_by(&self, variables: impl Iterator<Item = Variable>) -> Vec<Item> {
        needed_by(&self.items, variables)
    }

    /// Runs one expression, or definitions that are all kept or none.
    fn run_together(
        &mut self,
        items: &[Item],
        notation: Notation,
        output: &mut dyn Write,
    ) -> Result<(), Diagnostic> {
        let entry = self.entries.check(Program::new(items.to_vec()), notation)?;
        let typed = &entry.typed;
        let suffix = matches!(items, [Item::Expression(_)])
            .then(|| format!(" : {}\n", print_type(typed.item_type(0), notation)));
        let mut answer = AnswerWriter { output, suffix, is_in_a_line: false };
        if let Err(fault) = self.entries.run(&entry, Runs::Often, &mut answer)? {
            return Err(answer.abandon(fault)?.diagnostic(&self.limits()));
        }
        let mut lines = String::new();
        for (index, item) in
            items.iter().enumerate().filter(|(_, item)| !item.prints() && !matches!(item, Item::Test(_)))
        {
            self.items.push(item.clone());
            self.scope.enter_item(item);
            for (variable, of) in
                announced(item, typed.item_type(index)).into_iter().filter(|(name, _)| is_named(name))
            {
                lines += &format!("{} : {}\n", variable.name(), print_type(&of, notation));
            }
        }
        say(output, &lines)
    }
}

/// The names that an item of this type defines, each with its own type.
fn announced<'a>(item: &'a Item, of_item: &Type) -> Vec<(&'a Variable, Type)> {
    let of_constructor = |constructor: Constructor| {
        let fields = constructor.row().fields.iter().cloned();
        (
            &constructor.row().variable,
            fields.rfold(constructor.datatype.generic_type(), |to, from| Type::arrow(from, to)),
        )
    };
    match item {
        Item::Data(datatypes, _) => {
            datatypes.iter().flat_map(|datatype| datatype.constructors()).map(of_constructor).collect()
        }
        Item::LetRec(variables, _) => variables.iter().zip(of_item.parts().into_iter().cloned()).collect(),
        _ => item.variables().iter().map(|variable| (variable, of_item.clone())).collect(),
    }
}

/// At the prompt no value arrives from outside, so an input is the definition of its default.
fn without_input(item: &Item) -> Result<Item, Diagnostic> {
    let Item::Input { variable, span, .. } = item else { return Ok(item.clone()) };
    let default = inputs::default_of(item).ok_or_else(|| {
        Diagnostic::new(Status::Usage, format!("the input `{}` has no value", variable.name()))
            .at(*span, "declared here, without a default")
            .help("at the prompt an input needs a default, as in `input n : num = 30`")
    })?;
    Ok(Item::Let(variable.clone(), Term::literal(default, *span)))
}

/// `_` binds nothing. It also names the pair that `let (x, y)` takes apart. What comes from the
/// prelude keeps its name there.
fn is_named(variable: &Variable) -> bool {
    variable.name() != "_" && !variable.is_supplied()
}

/// Passes on what the code prints, and puts the type before the newline that ends a value.
struct AnswerWriter<'a> {
    output: &'a mut dyn Write,
    suffix: Option<String>,
    is_in_a_line: bool,
}

impl AnswerWriter<'_> {
    /// Ends the line of a value that was cut short, and says why it was.
    fn abandon(self, fault: Fault) -> Result<Fault, Diagnostic> {
        if self.is_in_a_line {
            writeln!(self.output).map_err(unwritable)?;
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
        let chunk = &bytes[..bytes.len().min(CHUNK)];
        self.is_in_a_line = !chunk.ends_with(b"\n");
        match (chunk.strip_suffix(b"\n"), &self.suffix) {
            (Some(value), Some(suffix)) => self.output.write_all(&[value, suffix.as_bytes()].concat())?,
            _ => self.output.write_all(chunk)?,
        }
        Ok(chunk.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.output.flush()
    }
}
