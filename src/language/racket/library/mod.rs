//! The library of dynamic values, which is written in the infix notation and read once.
//!
//! A definition's annotations say how Racket calls it. A parameter called `at`, `who` or `line` is supplied by the
//! translation: the place of the call, the procedure's name, and the call's line. One called `rest` gets any further
//! arguments. Each other parameter takes one argument, through the adapter for its type.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;

use crate::language::abt::{
    Constructor, Datatype, Item, Origin, Program, Substitution, Term, Type, Variable, View,
};
use crate::language::source::{Colour, Sources, Span};
use crate::language::syntax::{self, Notation, Scope};

/// Each file uses only those before it.
const TEXT: &str = concat!(
    include_str!("values.e"),
    include_str!("tables.e"),
    include_str!("numerals.e"),
    include_str!("printing.e"),
    include_str!("control.e"),
    include_str!("numbers.e"),
    include_str!("equality.e"),
    include_str!("sets.e"),
    include_str!("lists.e"),
    include_str!("text.e"),
    include_str!("contracts.e"),
    include_str!("state.e"),
    include_str!("reading.e"),
    include_str!("typed.e"),
    include_str!("testing.e"),
    include_str!("steps.e"),
    include_str!("untyped.e"),
);

pub static LIBRARY: LazyLock<Library> = LazyLock::new(Library::read);

pub struct Library {
    /// The items that declare its datatypes.
    pub declarations: Vec<Item>,
    /// In the order of the text. A term may mention any of the variables, its own too.
    pub definitions: Vec<(Variable, Term)>,
    by_name: FxHashMap<String, Overload>,
    constructors: FxHashMap<&'static str, Constructor>,
}

/// How Racket calls one definition.
pub struct Overload {
    pub variable: Variable,
    /// A constant has none.
    pub parameters: Vec<Parameter>,
    pub result: Representation,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Parameter {
    Place,
    Name,
    Line,
    /// A `unit`, for a function that takes nothing else.
    Nothing,
    One(Representation),
    Rest,
}

/// The core type that stands for a dynamic value.
#[derive(Clone, Copy, PartialEq)]
pub enum Representation {
    Dynamic,
    Integer,
    Text,
    Truth,
    Void,
    List,
    /// With its number of arguments.
    Function(usize),
}

fn program() -> (Program, Sources) {
    let (mut sources, mut scope) = (Sources::default(), Scope::closed());
    let file = sources.add("library", TEXT.to_owned());
    scope.is_library = true;
    match syntax::read(&sources, file, Some(Notation::Infix), &mut scope) {
        Ok((program, _)) => (program, sources),
        Err(error) => panic!("the tests read the library: {}", error.render(&sources, Colour::Plain)),
    }
}

impl Library {
    fn read() -> Library {
        let (program, _) = program();
        let (mut declarations, mut constructors, mut written) =
            (Vec::new(), FxHashMap::default(), Vec::new());
        for item in program.items {
            match item {
                Item::Data(datatypes, _) => {
                    let all = datatypes.iter().flat_map(|datatype| datatype.constructors());
                    constructors.extend(all.map(|constructor| (constructor.name(), constructor)));
                    declarations.push(Item::Data(datatypes, Span::NOWHERE));
                }
                definition => written.extend(without_recursion(&definition)),
            }
        }
        let mut by_name = FxHashMap::default();
        for (variable, term) in written.iter().filter(|(variable, _)| variable.origin() != Origin::Prelude) {
            by_name.insert(variable.name().to_owned(), Overload::of(variable, term));
        }
        Library { declarations, definitions: written, by_name, constructors }
    }

    pub fn overload(&self, name: &str) -> &Overload {
        self.by_name.get(name).unwrap_or_else(|| panic!("the library defines `{name}`"))
    }

    pub fn constructor(&self, name: &str) -> Constructor {
        self.constructors[name]
    }
}

/// What an item defines, with each recursive function mentioning its own outer name.
fn without_recursion(item: &Item) -> Vec<(Variable, Term)> {
    let term = item.term().expect("the library has only definitions");
    let (inner, functions): (&[Variable], Vec<&Term>) = match (item, term.view()) {
        (Item::LetRec(..), _) if let Some(group) = term.group() => {
            (group.variables(), group.functions().collect())
        }
        (_, View::Rec(_, itself, function)) => (std::slice::from_ref(itself), vec![function]),
        _ => (&[], vec![term]),
    };
    let mut renaming = Substitution::default();
    for (inner, outer) in inner.iter().zip(item.variables()) {
        renaming.insert(inner.clone(), Term::variable(outer.clone(), Span::NOWHERE));
    }
    item.variables()
        .iter()
        .cloned()
        .zip(functions.into_iter().map(|function| renaming.apply(function)))
        .collect()
}

impl Overload {
    fn of(variable: &Variable, mut term: &Term) -> Overload {
        let mut parameters = Vec::new();
        while let View::Lam(Some(annotation), parameter, body) = term.view() {
            parameters.push(match (parameter.name(), Representation::of(annotation)) {
                ("at", _) => Parameter::Place,
                ("who", _) => Parameter::Name,
                ("line", _) => Parameter::Line,
                ("rest", _) => Parameter::Rest,
                (_, Representation::Void) => Parameter::Nothing,
                (_, representation) => Parameter::One(representation),
            });
            term = body;
        }
        let result = if let View::Ascribe(_, result) = term.view() {
            Representation::of(result)
        } else {
            Representation::Dynamic
        };
        Overload { variable: variable.clone(), parameters, result }
    }

    pub fn is_constant(&self) -> bool {
        self.parameters.is_empty()
    }

    /// The fewest arguments that it takes.
    pub fn least(&self) -> usize {
        self.parameters.iter().filter(|parameter| matches!(parameter, Parameter::One(_))).count()
    }

    pub fn is_variadic(&self) -> bool {
        self.parameters.contains(&Parameter::Rest)
    }

    pub fn takes(&self, count: usize) -> bool {
        count == self.least() || count > self.least() && self.is_variadic()
    }
}

impl Representation {
    fn of(annotation: &Type) -> Representation {
        match annotation {
            Type::Num => Representation::Integer,
            Type::Str => Representation::Text,
            Type::Bool => Representation::Truth,
            Type::Data(Datatype::List, _) => Representation::List,
            Type::Arrow(from, _) if **from == Type::unit() => Representation::Function(0),
            Type::Arrow(_, to) => Representation::Function(if let Type::Arrow(..) = **to { 2 } else { 1 }),
            _ if *annotation == Type::unit() => Representation::Void,
            _ => Representation::Dynamic,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::language::abt::Strategy;
    use crate::language::statics;

    /// A program is checked only with the parts that it uses.
    #[test]
    fn the_whole_library_is_well_typed_and_gets_no_warning() {
        let (program, sources) = program();
        let warnings = statics::check(program, Notation::Infix)
            .and_then(|typed| typed.check_strategy(Strategy::ByValue))
            .unwrap_or_else(|error| vec![error]);
        let texts = Vec::from_iter(warnings.iter().map(|one| one.render(&sources, Colour::Plain)));
        assert_eq!(texts.concat(), "");
    }

    #[test]
    fn no_name_is_defined_twice() {
        let own = LIBRARY.definitions.iter().filter(|(variable, _)| variable.origin() != Origin::Prelude);
        assert_eq!(own.count(), LIBRARY.by_name.len());
    }
}
