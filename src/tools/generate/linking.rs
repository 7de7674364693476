//! Programs in two files. The library is one polymorphic function, and the program links it at several types.
//!
//! The library takes its first argument out of a record or a variant, and does not say of which type. Each input says,
//! with labels of its own beside the one that is needed:
//!
//! ```text
//! let f = ...;              input lib : {x : num} -> ...;          let g a = lib {x = a};        g 1;
//! fun r => f r.x            input lib : {a : str, x : bool} -> ...;  let g a = lib {a = "", x = a};  g true
//! ```

use super::entry::Entry;
use super::functions::Definition;
use super::generator::{Generator, Recipe};
use crate::language::abt::build;
use crate::language::abt::{
    Abstractor, Constructor, Datatype, Item, Label, Operator, Pattern, Program, Term, Type, Variable,
};
use crate::language::source::Span;

/// The name of the inputs that the library is for.
pub const LIBRARY_NAME: &str = "lib";
/// The label that the library knows of, and the others, which come before or after it.
const LABEL: &str = "x";
const OTHER_LABELS: [&str; 3] = ["a", "b", "y"];

#[derive(Clone)]
pub struct Linkable {
    pub program: Program,
    pub library: Program,
}

/// How the library wants its first argument.
#[derive(Clone, Copy, PartialEq)]
enum Wrapper {
    Bare,
    Record,
    Variant,
}

/// Like [`super::program`], for a recipe that allows the whole language.
pub fn linkable(seed: u64, index: u64, recipe: &Recipe) -> Linkable {
    let mut generator = Generator::new(seed, index, recipe);
    let declarations = generator.declare_types().into_iter().map(|types| Item::Data(types, Span::NOWHERE));
    // Two files that declare a type in the same words have the same type.
    let mut program = Program::new(declarations.collect());
    let mut library = program.clone();

    let definitions: [Definition; 3] =
        [Generator::function, Generator::recursive_function, Generator::comparing_function];
    let definition = *generator.dice.pick(&definitions);
    let (function, term) = generator.define(definition, None, recipe.size / 3);
    let wrapper = *generator.dice.pick(&[Wrapper::Bare, Wrapper::Record, Wrapper::Record, Wrapper::Variant]);
    library.items.push(Item::Let(function.variable.clone(), term));
    library.items.push(Item::Expression(unwrapping(&function.variable, wrapper)));
    // Where there are no labels to tell, one input serves at every type.
    let shared = (wrapper == Wrapper::Bare).then(|| declare_input(&mut program, Type::Hole));
    for _ in 0..generator.dice.between(2, 3) {
        generator.use_library(&mut program, shared.clone(), &function, wrapper);
    }
    Linkable { program, library }
}

fn declare_input(program: &mut Program, annotation: Type) -> Variable {
    let variable = build::fresh(LIBRARY_NAME);
    program.items.push(Item::Input {
        variable: variable.clone(),
        annotation,
        default: None,
        span: Span::NOWHERE,
    });
    variable
}

fn label(name: &str) -> Label {
    Label::Name(name.into())
}

/// `fun r => f r`, `fun r => f r.x` or `fun r => f (case r { <x = a> => a | _ => error })`
fn unwrapping(function: &Variable, wrapper: Wrapper) -> Term {
    let (wrapped, inner) = (build::fresh("r"), build::fresh("a"));
    let whole = build::variable(&wrapped);
    let argument = match wrapper {
        Wrapper::Bare => whole,
        Wrapper::Record => build::operation(Operator::Select(label(LABEL)), [whole]),
        Wrapper::Variant => {
            let variant = Constructor { datatype: Datatype::variant(&[label(LABEL)]), tag: 0 };
            let found = Abstractor::new([inner.clone()], build::variable(&inner));
            let otherwise = Abstractor::new([build::fresh("_")], build::error());
            let patterns = vec![Pattern::flat(variant, Span::NOWHERE), build::name()];
            build::matching(whole, patterns, vec![found, otherwise])
        }
    };
    build::lambda(None, wrapped, build::apply(build::variable(function), argument))
}

impl Generator {
    /// Adds a use at a new type: an input, unless one is `shared`; a function that wraps its argument; and a call of that.
    fn use_library(
        &mut self,
        program: &mut Program,
        shared: Option<Variable>,
        function: &Entry,
        wrapper: Wrapper,
    ) {
        let instance = self.instantiate(function, None);
        let Type::Arrow(from, to) = &instance else { unreachable!("the library is a function") };
        let parameter = build::fresh("a");
        let (wrapped, taken) = self.wrapped(build::variable(&parameter), from, wrapper);
        let input = shared.unwrap_or_else(|| declare_input(program, Type::arrow(taken, (**to).clone())));
        let adapter =
            build::lambda(Some((**from).clone()), parameter, build::apply(build::variable(&input), wrapped));

        let variable = self.name(&instance);
        let entry =
            Entry { variable: variable.clone(), type_: instance, quantified: Vec::new(), ..function.clone() };
        self.scope.push(entry.clone());
        program
            .items
            .extend([Item::Let(variable, adapter), self.expression(Some(&entry), self.recipe.size / 8)]);
    }

    /// The term as the library wants it, and the type of that.
    fn wrapped(&mut self, term: Term, of: &Type, wrapper: Wrapper) -> (Term, Type) {
        let mut parts = vec![(label(LABEL), of.clone(), term.clone())];
        for other in OTHER_LABELS {
            if self.dice.chance(50) {
                let type_ = self.base_type();
                parts.push((label(other), type_.clone(), build::literal(self.literal(&type_))));
            }
        }
        parts.sort_by(|(this, ..), (that, ..)| this.cmp(that));
        let (labels, types, fields): (Vec<_>, Vec<_>, Vec<_>) = parts.into_iter().collect();
        let (constructor, fields) = match wrapper {
            Wrapper::Bare => return (term, of.clone()),
            Wrapper::Record => (Constructor::record(&labels), fields),
            Wrapper::Variant => {
                (Datatype::variant(&labels).tagged(&label(LABEL)).expect("it is there"), vec![term])
            }
        };
        (build::construct(constructor, fields), Type::Data(constructor.datatype, types.into()))
    }
}
