//! The names that may be used at a place in a program: of variables, of constructors and of types.

use rustc_hash::FxHashMap;

use crate::language::abt::{Datatype, Item, Label, Operator, Term, Type, Variable};
use crate::language::persistent::PersistentMap;
use crate::language::source::Span;

/// Each book has its own names for the base types, and every notation reads them all.
pub const BUILT_IN_TYPES: [&str; 21] = [
    "num", "nat", "Nat", "number", "Number", "str", "string", "String", "bool", "Bool", "boolean", "Boolean",
    "unit", "Unit", "list", "listof", "Listof", "ref", "Ref", "array", "Array",
];

/// The default has nothing in it, not even the prelude.
#[derive(Clone, Debug, Default)]
pub struct Scope {
    /// For each name, its binders, the innermost last.
    binders: PersistentMap<Box<str>, Vec<Variable>>,
    /// The names that stand for an operator: constructors, and the primitives of the prelude.
    operators: PersistentMap<Variable, Operator>,
    types: PersistentMap<Box<str>, NamedType>,
    /// In the curly notation, the number of parameters that a function is written with.
    pub arities: PersistentMap<Variable, usize>,
    /// For each label, the variant types that have been written with it, the latest last.
    pub variants: PersistentMap<Label, Vec<Datatype>>,
    /// Functions that are defined further down. Any binder hides them.
    pub later: FxHashMap<Box<str>, Variable>,
    /// What is in scope wherever nothing here hides it.
    pub prelude: Option<&'static Prelude>,
    /// Whether it is for open terms, which have no prelude.
    pub is_open: bool,
    /// Whether a name without a binder is a free variable. Otherwise it is refused.
    pub has_free_variables: bool,
    /// Whether it is for the library of untyped values, which alone may declare their type.
    pub is_library: bool,
}

#[derive(Debug)]
pub struct Prelude {
    pub scope: Scope,
    pub definitions: FxHashMap<Variable, Term>,
}

impl Prelude {
    pub fn new(scope: Scope, items: Vec<Item>) -> Prelude {
        let definition =
            |item: Item| if let Item::Let(variable, term) = item { Some((variable, term)) } else { None };
        Prelude { scope, definitions: items.into_iter().filter_map(definition).collect() }
    }
}

/// What the name of a type stands for.
#[derive(Clone, Debug)]
pub struct NamedType {
    pub parameters: usize,
    /// With variables for the parameters.
    pub body: Type,
    pub is_alias: bool,
    /// How many declarations of this name it hides.
    pub hides: usize,
}

impl Scope {
    pub fn over(prelude: &'static Prelude) -> Scope {
        Scope { prelude: Some(prelude), ..Scope::default() }
    }

    /// For open terms: a name without a binder is a free variable, the same one wherever it is read.
    pub fn open() -> Scope {
        Scope { is_open: true, has_free_variables: true, ..Scope::default() }
    }

    pub fn with_free_variables(self, has_free_variables: bool) -> Scope {
        Scope { has_free_variables, ..self }
    }

    /// Whether the program has put no name in it yet.
    pub fn is_empty(&self) -> bool {
        self.binders.values().all(Vec::is_empty)
    }

    /// The names that the program has put in scope, sorted.
    pub fn own_names(&self) -> Vec<&str> {
        let mut names: Vec<&str> =
            self.binders.values().filter_map(|all| all.last()).map(Variable::name).collect();
        names.sort_unstable();
        names
    }

    /// Those, and the prelude's.
    pub fn names(&self) -> Vec<&str> {
        let mut names: Vec<&str> = self.layers().flat_map(Scope::own_names).collect();
        names.sort_unstable();
        names.dedup();
        names
    }

    pub fn constructor_names(&self) -> impl Iterator<Item = &str> {
        let operators = self.layers().flat_map(|scope| &scope.operators);
        operators
            .filter(|(_, operator)| matches!(operator, Operator::Construct(_)))
            .map(|(name, _)| name.name())
    }

    pub fn type_names(&self) -> impl Iterator<Item = &str> {
        self.layers().flat_map(|scope| scope.types.keys()).map(|name| &**name)
    }

    fn layers(&self) -> impl Iterator<Item = &Scope> {
        [self].into_iter().chain(self.prelude.map(|prelude| &prelude.scope))
    }

    pub fn find(&self, name: &str) -> Option<&Variable> {
        self.layers()
            .find_map(|scope| scope.binders.get(name).and_then(|all| all.last()).or(scope.later.get(name)))
    }

    /// Whether the name is that of a variable which the program binds.
    pub fn is_own_variable(&self, name: &str) -> bool {
        self.binders.get(name).is_some_and(|all| !all.is_empty()) && self.find_operator(name).is_none()
    }

    /// If only a function that is defined further down has this name: that function.
    pub fn only_later(&self, name: &str) -> Option<&Variable> {
        self.later.get(name).filter(|_| self.binders.get(name).is_none_or(Vec::is_empty))
    }

    /// Whether the name is a variable or a constructor. Among free variables, any name is that cannot be a type.
    pub fn may_be_variable(&self, name: &str) -> bool {
        let may_be_type = || {
            name.starts_with(char::is_uppercase)
                || BUILT_IN_TYPES.contains(&name)
                || self.find_type(name).is_some()
        };
        self.find(name).is_some() || self.has_free_variables && !may_be_type()
    }

    pub fn find_operator(&self, name: &str) -> Option<&Operator> {
        let variable = self.find(name)?;
        self.layers().find_map(|scope| scope.operators.get(variable))
    }

    pub fn find_arity(&self, name: &str) -> Option<usize> {
        let variable = self.find(name)?;
        self.layers().find_map(|scope| scope.arities.get(variable)).copied()
    }

    pub fn find_type(&self, name: &str) -> Option<&NamedType> {
        self.layers().find_map(|scope| scope.types.get(name))
    }

    /// Brings a variable into scope, where it hides any other of its name.
    pub fn enter(&mut self, variable: &Variable) {
        if variable.name() != "_" {
            self.binders.entry(variable.name().into()).or_default().push(variable.clone());
        }
    }

    pub fn leave(&mut self, variable: &Variable) {
        if let Some(binders) = self.binders.get_mut(variable.name()) {
            binders.pop();
        }
    }

    /// Ends the scope of every binder that is written in the `span`.
    pub fn leave_all_in(&mut self, span: Span) {
        self.binders.iter_mut().for_each(|(_, all)| all.retain(|binder| !span.contains(binder.span())));
    }

    pub fn enter_operator(&mut self, name: &Variable, operator: Operator) {
        self.enter(name);
        self.operators.insert(name.clone(), operator);
    }

    pub fn enter_type(&mut self, name: &str, named: NamedType) {
        self.types.insert(name.into(), named);
    }

    /// Takes back the types that have been named since it was the `earlier` scope, and all that have these names.
    pub fn forget_types<'n>(&mut self, earlier: &Scope, names: impl Iterator<Item = &'n str>) {
        self.types.clone_from(&earlier.types);
        names.for_each(|name| _ = self.types.remove(name));
    }

    /// Brings in the variables or the constructors that an item defines.
    pub fn enter_item(&mut self, item: &Item) {
        match item {
            Item::Data(datatypes, _) => {
                for constructor in datatypes.iter().flat_map(|datatype| datatype.constructors()) {
                    self.enter_operator(&constructor.row().variable, Operator::Construct(constructor));
                }
            }
            _ if item.is_supplied() => {}
            _ => item.variables().iter().for_each(|variable| self.enter(variable)),
        }
    }

    /// Takes over the names of types from a scope that has grown out of this one.
    pub fn adopt_types(&mut self, later: &Scope) {
        self.types.clone_from(&later.types);
        self.variants.clone_from(&later.variants);
    }

    /// The scope without the variables whose names are private.
    pub fn without_values(mut self, is_private: impl Fn(&str) -> bool) -> Scope {
        self.binders.retain(|name, _| !is_private(name));
        self
    }
}
