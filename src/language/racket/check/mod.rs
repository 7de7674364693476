//! The type checker of plait and plai-typed: a module goes in, and is accepted or rejected. Its types are then erased.
//!
//! This is not the Hindley–Milner of `statics/`. Functions have arities, and recursion is polymorphic: each *use* of a
//! definition gets a type of its own, which must be an instance of the definition's. The uses are fitted to their
//! definitions again and again until nothing changes (Mycroft, 1984). That need not end, so the rounds are limited.

mod assumptions;
mod definitions;
mod rules;
mod solver;

use rustc_hash::FxHashMap;

use super::errors::too_large;
use super::expand::Expander;
use super::language::Language;
use super::syntax::Fallible;
use super::tree::{Kind, Module, Shape, Statement, Type, VariantId};
use crate::language::abt::{ShownType, Variable};
use crate::language::source::{Diagnostic, Span, cite};
use assumptions::{Assumption, Polymorphic, Scheme, TypeVariables};
use solver::{Clash, Context, Former, LARGEST, Printer, Solver, TypeId};

/// What is known of the modules that have been checked.
#[derive(Clone)]
pub struct Types {
    solver: Solver,
    variables: FxHashMap<Variable, Assumption>,
    polymorphic: Vec<Polymorphic>,
    /// The type of each variant's constructor, as `type-case` sees it.
    patterns: FxHashMap<VariantId, Scheme>,
}

struct Checker<'a> {
    types: &'a mut Types,
    program: &'a Expander,
    language: Language,
    context: Context,
    type_variables: TypeVariables,
}

/// What else a message points at, and what it says there.
type Reason = Option<(Span, String)>;

impl Types {
    pub fn new() -> Types {
        Types {
            solver: Solver::new(),
            variables: FxHashMap::default(),
            polymorphic: Vec::new(),
            patterns: FxHashMap::default(),
        }
    }

    /// Gives the types of the module's own definitions and expressions.
    pub fn check(&mut self, module: &Module, program: &Expander) -> Fallible<Vec<ShownType>> {
        let (first, context) = (self.polymorphic.len(), self.solver.inside(Context::ROOT));
        let mut checker =
            Checker { types: self, program, language: module.language, context, type_variables: Vec::new() };
        let found = checker.statements(&module.body)?;
        for (_, statements) in &module.submodules {
            checker.context = checker.types.solver.inside(context);
            checker.statements(statements)?;
        }
        checker.settle(first)?;
        Ok(module
            .body
            .iter()
            .zip(found)
            .flat_map(|(statement, found)| checker.shown(statement, found))
            .collect())
    }
}

impl Checker<'_> {
    /// A new instance of a type as it is written. In plait, its new variables stay in scope.
    fn written(&mut self, written: &Type) -> TypeId {
        let outer = self.type_variables.len();
        let instance = self.instance(written);
        if self.language == Language::PlaiTyped {
            self.type_variables.truncate(outer);
        }
        instance
    }

    fn instance(&mut self, written: &Type) -> TypeId {
        let (former, parts) = match &*written.shape {
            Shape::Variable(name)
                if let Some((_, known)) = self.type_variables.iter().find(|(own, _)| own == name) =>
            {
                return *known;
            }
            Shape::Variable(name) => {
                let unknown = self.types.solver.unknown();
                self.type_variables.push((name.clone(), unknown));
                return unknown;
            }
            Shape::Function(parts) => (Former::Function, parts),
            Shape::Tuple(parts) => (Former::Tuple, parts),
            Shape::Named(datatype, parts) => (Former::Named(*datatype), parts),
        };
        let parts = parts.iter().map(|part| self.instance(part)).collect();
        self.types.solver.made(former, parts)
    }

    fn written_or_unknown(&mut self, written: Option<&Type>) -> TypeId {
        match written {
            Some(written) => self.written(written),
            None => self.types.solver.unknown(),
        }
    }

    /// Does some work with other type variables in scope.
    fn with_type_variables<T>(&mut self, inner: TypeVariables, work: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.type_variables, inner);
        let result = work(self);
        self.type_variables = outer;
        result
    }

    fn printer(&mut self) -> Printer<'_> {
        Printer {
            solver: &mut self.types.solver,
            datatypes: &self.program.datatypes,
            generic: Vec::new(),
            lettered: Vec::new(),
        }
    }

    /// What stands at `span` has the type `found`, and must have the type `wanted`.
    fn expect(
        &mut self,
        wanted: TypeId,
        found: TypeId,
        span: Span,
        reason: impl FnOnce() -> Reason,
    ) -> Fallible<()> {
        let Err(clash) = self.types.solver.unify(wanted, found) else { return Ok(()) };
        let is_function =
            |checker: &mut Self, id| matches!(checker.types.solver.shape(id), Some((Former::Function, _)));
        let lacks_call = is_function(self, found) && !is_function(self, wanted);
        let mut printer = self.printer();
        let [wanted, found] = [wanted, found].map(|id| cite(&printer.print(id)));
        let message = match clash {
            Clash::Different => format!("expected {wanted}, found {found}"),
            Clash::Infinite => format!("infinite type: {wanted} cannot equal {found}"),
            Clash::TooLarge => return Err(oversized(span)),
        };
        let mut error = Diagnostic::rejected(message, span, format!("this has type {found}"));
        error
            .labels
            .extend(reason().filter(|(origin, _)| origin.start < origin.end && !origin.contains(span)));
        error.help.extend(lacks_call.then(|| {
            "this is a function; even a variant without fields is called, as in `(none)`".to_owned()
        }));
        Err(error)
    }

    /// `found` is the type of the statement, if that is an expression. A test has no type to show.
    fn shown(&mut self, statement: &Statement, found: Option<TypeId>) -> Vec<ShownType> {
        let defined = match (statement, found) {
            (Statement::Expression(expression), Some(found)) => {
                let is_test = matches!(&*expression.kind, Kind::Call(callee, _) if matches!(&*callee.kind, Kind::Builtin(own) if own.name.starts_with("#%test")));
                return Vec::from_iter((!is_test).then(|| ShownType {
                    name: None,
                    span: expression.span,
                    text: self.printer().print(found),
                }));
            }
            (Statement::Define(binder, _), _) => vec![&binder.variable],
            (Statement::DefineValues(binders, _), _) => {
                binders.iter().map(|binder| &binder.variable).collect()
            }
            (Statement::DefineType(datatype, _), _) => self.program.datatypes[datatype.0]
                .variants
                .iter()
                .map(|variant| &self.program.variants[variant.0].constructor)
                .collect(),
            _ => Vec::new(),
        };
        let shown = |variable: &Variable| {
            let Scheme { generic, body } = self.scheme(variable)?;
            let text = Printer { generic, ..self.printer() }.print(body);
            Some(ShownType { name: Some(variable.name().to_owned()), span: variable.span(), text })
        };
        defined.into_iter().filter_map(shown).collect()
    }
}

fn oversized(span: Span) -> Diagnostic {
    too_large("the type of this", LARGEST, span)
}
