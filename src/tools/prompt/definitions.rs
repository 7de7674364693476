//! What lasts from entry to entry: a program goes in and is run by the JIT, and its definitions are kept,
//! in the scope, in the checker's context, and as values on the heap.

use std::io::{self, Write};
use std::sync::atomic::Ordering;

use rustc_hash::FxHashSet;

use super::output::{INTERRUPTED, say, unwritable};
use crate::compiler::anf::{self, Earlier};
use crate::compiler::codegen::Session;
use crate::compiler::pipeline::{Compilation, INTERRUPTIBLE, Options, Unobserved};
use crate::language::abt::{Item, Program, Strategy, Term, Variable, View, free_variables};
use crate::language::inputs;
use crate::language::limits::{Cause, Fault, Limits};
use crate::language::source::{Diagnostic, Status};
use crate::language::statics::{Context, Typed};
use crate::language::syntax::{Notation, Scope, print_type};

pub struct Definitions {
    options: Options,
    limits: Limits,
    /// In order, with those whose names have been defined again: a later one may still use them.
    items: Vec<Item>,
    scope: Scope,
    context: Context,
    earlier: Earlier,
    session: Session,
}

impl Definitions {
    pub fn new(mut options: Options, limits: Limits) -> Result<Definitions, Diagnostic> {
        // A version for small numbers would have to start the whole session again.
        options.passes.speculate = false;
        let session = Session::new(options.settings, limits, &INTERRUPTED)
            .map_err(|fault| fault.diagnostic(&limits))?;
        Ok(Definitions {
            options,
            limits,
            items: Vec::new(),
            scope: Scope::closed(),
            context: Context::default(),
            earlier: Earlier::default(),
            session,
        })
    }

    pub fn options(&self) -> &Options {
        &self.options
    }

    pub fn limits(&self) -> Limits {
        self.limits
    }

    pub fn scope(&self) -> &Scope {
        &self.scope
    }

    pub fn count(&self) -> usize {
        self.items.len()
    }

    /// Checks a program that follows the definitions, and keeps nothing of it.
    pub fn check(&self, program: Program, notation: Notation) -> Result<Typed, Diagnostic> {
        self.context.clone().check_more(program, notation)
    }

    /// A program that is rejected does nothing. Any other runs as far as it can, and keeps what it defined.
    pub fn run(
        &mut self,
        program: Program,
        notation: Notation,
        output: &mut dyn Write,
    ) -> Result<(), Diagnostic> {
        let typed = self.check(program, notation)?;
        let items: Vec<Item> = typed.program().items.iter().map(without_input).collect::<Result<_, _>>()?;
        // An expression has code of its own, which is freed after it. Functions are compiled together.
        for together in items.chunk_by(|first, second| defines_value(first) && defines_value(second)) {
            self.run_together(together, notation, output)?;
        }
        Ok(())
    }

    /// The same names, evaluated afresh by another strategy: code of one cannot use values of the other.
    pub fn replayed(&self, strategy: Strategy) -> Result<Definitions, Diagnostic> {
        let mut fresh = Definitions::new(Options { strategy, ..self.options.clone() }, self.limits)?;
        let mut seen = FxHashSet::default();
        let variables = self.items.iter().rev().filter_map(Item::variable);
        let visible = variables.filter(|variable| is_named(variable) && seen.insert(variable.name()));
        let items = self.needed_by(visible.cloned());
        fresh.run(Program { items }, Notation::Infix, &mut io::sink())?;
        Ok(fresh)
    }

    /// The definitions of these variables and of all that those use, in order.
    pub fn needed_by(&self, variables: impl Iterator<Item = Variable>) -> Vec<Item> {
        let mut wanted: FxHashSet<Variable> = variables.collect();
        let mut needed = Vec::new();
        for item in self.items.iter().rev() {
            if item.variable().is_some_and(|variable| wanted.remove(variable)) {
                wanted.extend(item.term().into_iter().flat_map(free_variables));
                needed.push(item.clone());
            }
        }
        needed.reverse();
        needed
    }

    /// Runs one expression, or definitions that are all kept or none.
    fn run_together(
        &mut self,
        items: &[Item],
        notation: Notation,
        output: &mut dyn Write,
    ) -> Result<(), Diagnostic> {
        let mut context = self.context.clone();
        let typed = context.check_more(Program { items: items.to_vec() }, notation)?;
        let type_of = |index| print_type(typed.item_type(index), notation);
        let (lowered, later) =
            anf::lower_entry(&typed, self.options.strategy, self.options.thresholds, &self.earlier);
        let mut options = self.options.clone();
        options.passes.improve.push(INTERRUPTIBLE);
        let versions = Compilation { options: &options, observer: &mut Unobserved }.finish(lowered)?;

        let suffix = matches!(items, [Item::Expression(_)]).then(|| format!(" : {}\n", type_of(0)));
        let mut answer = AnswerWriter { output, suffix, is_in_a_line: false };
        if let Err(fault) = self.session.run(&versions.general, &mut answer)? {
            return Err(answer.abandon(fault)?.diagnostic(&self.limits));
        }
        if items[0].variable().is_none() {
            return Ok(());
        }
        self.context = context;
        self.earlier = later;
        self.items.extend_from_slice(items);
        let mut lines = String::new();
        for (index, variable) in items.iter().filter_map(Item::variable).enumerate() {
            if is_named(variable) {
                self.scope.enter(variable);
                lines += &format!("{} : {}\n", variable.name(), type_of(index));
            }
        }
        say(output, &lines)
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

/// Whether the item is a definition that has nothing to evaluate.
fn defines_value(item: &Item) -> bool {
    let is_value =
        |term: &Term| matches!(term.bare().view(), View::Lam(..) | View::Rec(..) | View::Literal(_));
    item.variable().is_some() && item.term().is_some_and(is_value)
}

/// `_` binds nothing. It also names the pair that `let (x, y)` takes apart.
fn is_named(variable: &Variable) -> bool {
    variable.name() != "_"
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
