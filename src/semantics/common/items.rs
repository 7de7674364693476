//! What all the dynamics share above the level of a term: running a program's items in order, and
//! printing a value.

use num_bigint::BigUint;

use super::primitives::Budget;
use super::sizes::{printed_length, printing_work};
use super::stop::{Evaluated, Stop};
use crate::language::abt::{
    Constructor, Datatype, Item, Literal, PRINT_NEEDS, Program, Strategy, Term, Variable,
};
use crate::language::console::Console;
use crate::language::inputs::Inputs;
use crate::language::limits::Cause;
use crate::language::source::Span;
use crate::language::syntax::print_literal;

pub trait Interpreter {
    /// A value, or what stands for one of its parts.
    type Value: Clone;

    /// Defines a name for the rest of the program.
    fn define(&mut self, variable: &Variable, term: &Term, strategy: Strategy) -> Evaluated<()>;
    /// Evaluates an expression item, and starts its cost from 0.
    fn value_of(&mut self, term: &Term) -> Evaluated<Self::Value>;
    /// Evaluates `value` if it is waiting, and takes it apart.
    fn outermost(&mut self, value: &Self::Value) -> Evaluated<Outermost<Self::Value>>;
    fn cost(&self) -> BigUint;
    /// What the run has left to spend on the term at `span`.
    fn budget(&mut self, span: Span) -> Budget<'_>;
    fn console(&mut self) -> &mut dyn Console;
}

/// The outermost constructor of a value.
pub enum Outermost<V> {
    Constant(Literal),
    Function,
    /// A cell or an array.
    Mutable(Datatype),
    Data(Constructor, Vec<V>),
}

impl<V> Outermost<V> {
    /// Whether the value needs brackets as the argument of a constructor: `Some (Some (-1))`.
    fn needs_brackets(&self) -> bool {
        match self {
            Outermost::Constant(constant) => constant.is_negative(),
            Outermost::Function | Outermost::Mutable(_) => false,
            Outermost::Data(constructor, _) => constructor.is_applied(),
        }
    }
}

/// Whether each value is followed by a line `cost: N`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cost {
    Hidden,
    Shown,
}

/// What is done with an item's term.
#[derive(Clone, Copy, Debug)]
pub enum Role<'a> {
    /// The term's value is printed.
    Expression,
    /// The term's value is a string, which is printed without quotes.
    Print,
    Definition(&'a Variable, Strategy),
}

impl Role<'_> {
    pub fn is_supplied(self) -> bool {
        matches!(self, Role::Definition(variable, _) if variable.is_supplied())
    }
}

/// The term of each item, in order. An input is the definition of a constant, and a group defines each of its members.
pub fn items<'a>(
    program: &'a Program,
    inputs: &'a Inputs,
    strategy: Strategy,
) -> impl Iterator<Item = (Role<'a>, Term)> {
    let mut inputs = inputs.0.iter();
    program.items.iter().flat_map(move |item| match item {
        Item::Expression(term) => vec![(Role::Expression, term.clone())],
        Item::Print(term) => vec![(Role::Print, term.clone())],
        Item::Let(variable, term) => vec![(Role::Definition(variable, strategy), term.clone())],
        Item::LetLazy(variable, term) => vec![(Role::Definition(variable, Strategy::ByName), term.clone())],
        Item::LetRec(variables, term) => {
            let group = term.group().expect("the item's term is its group");
            let member = |(index, variable)| (Role::Definition(variable, strategy), group.member(index));
            variables.iter().enumerate().map(member).collect()
        }
        Item::Input { variable, span, .. } => {
            let constant = |(_, literal): &(Variable, Literal)| Term::literal(literal.clone(), *span);
            Vec::from_iter(
                inputs.next().map(|input| (Role::Definition(variable, Strategy::ByValue), constant(input))),
            )
        }
        Item::Data(..) | Item::Test(_) => Vec::new(),
    })
}

/// Runs one item. An expression gives its line of output.
pub fn run_item(
    interpreter: &mut impl Interpreter,
    role: Role<'_>,
    term: &Term,
) -> Evaluated<Option<String>> {
    let line = match role {
        Role::Definition(variable, strategy) => interpreter.define(variable, term, strategy).map(|()| None),
        Role::Expression | Role::Print => line_of(interpreter, role, term).map(Some),
    };
    line.map_err(|stop| stop.during(term))
}

fn line_of(interpreter: &mut impl Interpreter, role: Role<'_>, term: &Term) -> Evaluated<String> {
    let value = interpreter.value_of(term)?;
    let mut text = String::new();
    match (role, interpreter.outermost(&value)?) {
        (Role::Print, Outermost::Constant(Literal::Str(string))) => text.push_str(&string),
        (Role::Print, _) => return Err(Stop::stuck_for(PRINT_NEEDS, term)),
        (_, outermost) => print_value(interpreter, outermost, term, &mut text)?,
    }
    Ok(text)
}

/// Runs the items, and writes a line for each expression.
pub fn run_items<'a>(
    interpreter: &mut impl Interpreter,
    items: impl Iterator<Item = (Role<'a>, Term)>,
    cost: Cost,
) -> Evaluated<()> {
    for (role, term) in items {
        let Some(mut text) = run_item(interpreter, role, &term)? else { continue };
        if cost == Cost::Shown {
            text += &format!("\ncost: {}", interpreter.cost());
        }
        text.push('\n');
        let console = interpreter.console();
        console.begin_value();
        let written = console.write_all(text.as_bytes()).and_then(|()| console.flush());
        written.map_err(|_| Stop::fault(Cause::Output, term.span()))?;
    }
    Ok(())
}

/// Appends the text of a value of `term`. Its parts are looked at from left to right.
fn print_value<I: Interpreter>(
    interpreter: &mut I,
    outermost: Outermost<I::Value>,
    term: &Term,
    text: &mut String,
) -> Evaluated<()> {
    /// Sharing can make a small value's text very long, so every part is paid for.
    const WORK_PER_PART: usize = 16;
    let Budget { meter, held, span } = interpreter.budget(term.span());
    meter.descend(span)?;
    let (length, work) = match &outermost {
        Outermost::Constant(literal) => (printed_length(literal), printing_work(literal)),
        _ => (0, 0),
    };
    meter.hold(held + text.capacity() + length, span)?;
    meter.work(WORK_PER_PART + work, span)?;
    match outermost {
        Outermost::Constant(literal) => text.push_str(&print_literal(&literal)),
        Outermost::Function => text.push_str("<fun>"),
        Outermost::Mutable(datatype) => text.extend(["<", &datatype.row().name, ">"]),
        Outermost::Data(Constructor::CONS, mut cell) => {
            text.push('[');
            loop {
                let head = interpreter.outermost(&cell[0])?;
                print_value(interpreter, head, term, text)?;
                cell = match interpreter.outermost(&cell[1])? {
                    Outermost::Data(Constructor::CONS, next) => next,
                    Outermost::Data(Constructor::NIL, _) => break,
                    // Only an untyped list can end in something else. Prolog writes it so.
                    end => {
                        text.push_str(" | ");
                        print_value(interpreter, end, term, text)?;
                        break;
                    }
                };
                text.push_str(", ");
            }
            text.push(']');
        }
        Outermost::Data(constructor, fields) => {
            let texts = &constructor.row().texts;
            for (before, field) in texts.iter().zip(&fields) {
                let field = interpreter.outermost(field)?;
                let [open, close] =
                    if constructor.is_applied() && field.needs_brackets() { ["(", ")"] } else { ["", ""] };
                text.extend([before, open]);
                print_value(interpreter, field, term, text)?;
                text.push_str(close);
            }
            text.push_str(&texts[fields.len()]);
        }
    }
    Ok(())
}
