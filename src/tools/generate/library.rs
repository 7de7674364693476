//! Calls of the prelude's functions. Their definitions and types come from the prelude itself.

use std::sync::LazyLock;

use super::dice::when;
use super::entry::{Counter, Entry};
use super::steps::USUAL_LENGTH;
use super::types::{Instances, fit, result_of};
use super::{BUDGET, Generator};
use crate::language::abt::build;
use crate::language::abt::{Item, Program, Term, Type, free_variables, needed_by};
use crate::language::source::Sources;
use crate::language::statics;
use crate::language::syntax::{self, Notation, Scope};

/// What the generator must mind about a function.
#[derive(Clone, Copy, PartialEq)]
enum Caution {
    None,
    /// The function's result may be twice the size of an argument, so it is kept out of loops.
    Grows,
    Fails,
    /// The function's first two arguments must be near each other.
    Spans,
    /// The function's second argument must be small.
    Raises,
}

const NAMES: [(Caution, &str); 7] = [
    (
        Caution::None,
        "map filter all any foldl foldr reverse length sum zip take drop member lookup sort min max abs",
    ),
    (Caution::Grows, "append concat join"),
    (Caution::Fails, "nth ord chr"),
    (Caution::Spans, "range"),
    (Caution::Raises, "pow"),
    (Caution::None, "each to_list"),
    (Caution::Spans, "for"),
];
/// Only a program that has cells calls these.
const FOR_STATE: [&str; 3] = ["each", "to_list", "for"];
/// The steps that a call is expected to take on a list of the usual length.
const COST: u32 = 8 * USUAL_LENGTH;
const LARGEST_EXPONENT: u32 = 6;
/// The type variables of these functions start here, beyond any that the generator or the mutator makes.
const FIRST_VARIABLE: u32 = 1 << 24;

struct Library {
    definitions: Vec<Item>,
    functions: Vec<(Caution, Entry)>,
}

/// The prelude's functions, found by reading a program that has each name as an item.
static LIBRARY: LazyLock<Library> = LazyLock::new(|| {
    let names = NAMES.iter().flat_map(|&(caution, names)| names.split(' ').map(move |name| (caution, name)));
    let (cautions, names): (Vec<Caution>, Vec<&str>) = names.unzip();
    let mut sources = Sources::default();
    let file = sources.add("library", names.join("; "));
    let read = syntax::read(&sources, file, Some(Notation::Infix), &mut Scope::closed());
    let typed = read.and_then(|(program, notation)| statics::check(program, notation));
    let typed = typed.expect("the prelude has these names");
    let (definitions, uses) = typed.program().items.split_at(typed.program().items.len() - names.len());
    let function = |(caution, item): (Caution, &Item)| {
        let variable = item.term().into_iter().flat_map(free_variables).next()?;
        let index = definitions.iter().position(|definition| definition.variables().contains(&variable))?;
        let mut quantified = Vec::new();
        let type_ = renumbered(typed.item_type(index), &mut quantified);
        let counter = match caution {
            Caution::Spans => Some(Counter { position: 0, end: None, rises: true, reach: USUAL_LENGTH }),
            Caution::Raises => Some(Counter {
                position: 1,
                end: Some(build::number(0)),
                rises: false,
                reach: LARGEST_EXPONENT,
            }),
            Caution::None | Caution::Grows | Caution::Fails => None,
        };
        let cost = if matches!(caution, Caution::Grows | Caution::Raises) { BUDGET / 3 } else { COST };
        Some((caution, Entry { quantified, counter, cost, ..Entry::new(variable, type_) }))
    };
    let functions = cautions.into_iter().zip(uses).map(|it| function(it).expect("each has a definition"));
    Library { definitions: definitions.to_vec(), functions: functions.collect() }
});

fn renumbered(type_: &Type, quantified: &mut Vec<u32>) -> Type {
    let mut moved = |number: u32| {
        if !quantified.contains(&(FIRST_VARIABLE + number)) {
            quantified.push(FIRST_VARIABLE + number);
        }
        FIRST_VARIABLE + number
    };
    match type_ {
        Type::Variable(number) => Type::Variable(moved(*number)),
        Type::Comparable(number) => Type::Comparable(moved(*number)),
        _ => type_.map_parts(|part| renumbered(part, quantified)),
    }
}

/// The program after the definitions that it needs from the prelude, as the reader would give it.
pub fn with_prelude(program: Program) -> Program {
    let used = program.items.iter().filter_map(Item::term).flat_map(free_variables);
    let mut items = needed_by(&LIBRARY.definitions, used);
    let added = Vec::from_iter(items.iter().flat_map(Item::variables).cloned());
    items.extend(
        program.items.into_iter().filter(|item| !item.variables().iter().any(|it| added.contains(it))),
    );
    Program::new(items)
}

impl Generator {
    /// A term that depends on a call of one of them, and mostly of one that gives the goal.
    pub(super) fn library_call(&mut self, goal: &Type, size: usize) -> Term {
        let weighed = |(caution, entry): &'static (Caution, Entry)| {
            let gives_goal = fit(result_of(&entry.type_), goal, &|_| true, &mut Instances::default());
            let is_allowed = entry.cost.saturating_mul(self.repeats) <= BUDGET
                && (*caution != Caution::Fails || self.failures > 0)
                && (self.effects.cells > 0 || !FOR_STATE.contains(&entry.variable.name()));
            (when(is_allowed, if gives_goal { 3 } else { 1 }), entry)
        };
        let choices = Vec::from_iter(LIBRARY.functions.iter().map(weighed));
        match self.dice.try_weighted(&choices) {
            Some(entry) => self.using(entry, goal, size),
            None => self.operation(goal, size),
        }
    }
}
