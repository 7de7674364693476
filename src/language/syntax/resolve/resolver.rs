//! What every notation needs to turn its syntax tree into a binding tree. Above all, a name goes in, and the variable
//! of the nearest binder with that name comes out.

use std::fmt::Display;
use std::hash::Hash;

use rustc_hash::{FxHashMap, FxHashSet};

use super::imports::Imports;
use super::scope::Scope;
use crate::language::abt::{Abstractor, Item, Literal, Operator, Program, Term, Variable, View, WRONG};
use crate::language::limits::ERRORS;
use crate::language::source::{Diagnostic, Span};
use crate::language::syntax::literal::{number, unescape};
use crate::language::syntax::messages::scope_errors;
use crate::language::syntax::messages::warnings::warnings;
use crate::language::syntax::nesting::check_depth;
use crate::language::syntax::sugar;
use crate::language::syntax::text::Text;

#[derive(Default)]
pub struct Resolver<'a> {
    pub text: Text<'a>,
    pub scope: Scope,
    pub program: Program,
    /// Those of the items that were passed over.
    pub errors: Vec<Diagnostic>,
    /// The names of the types and constructors that those items were to declare.
    pub lost: FxHashSet<&'a str>,
    /// The scope before the first item.
    outer: Scope,
    /// The variables that nothing binds, where the scope allows such.
    pub free: FxHashSet<Variable>,
    imports: Imports,
    pub type_variables: TypeVariables<'a>,
    /// The size of all the types that abbreviations have stood for.
    pub expanded: usize,
    /// The levels that flat lists and tuples have added to the current pattern.
    pub pattern_levels: usize,
}

/// What has become of a text.
pub struct Resolution {
    /// The items that could be read, after what they use of the prelude.
    pub program: Program,
    /// Those of the other items.
    pub errors: Vec<Diagnostic>,
    /// The scope at the end.
    pub scope: Scope,
}

impl Resolution {
    /// The program, if it has no errors. `scope` then gains its definitions.
    pub fn into_program(self, scope: &mut Scope) -> Resolved<Program> {
        Diagnostic::together(self.errors)?;
        *scope = self.scope;
        Ok(self.program)
    }
}

/// The type variables of the current item, each with its number.
#[derive(Default)]
pub struct TypeVariables<'a> {
    pub numbers: FxHashMap<&'a str, u32>,
    pub others: OtherVariables,
}

/// What becomes of a type variable that the item has not had yet.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum OtherVariables {
    #[default]
    Numbered,
    /// The declaration of a type has only its parameters.
    Refused,
}

pub type Resolved<T = Term> = Result<T, Diagnostic>;

impl<'a> Resolver<'a> {
    pub fn new(text: Text<'a>, scope: Scope) -> Resolver<'a> {
        Resolver { text, outer: scope.clone(), scope, ..Resolver::default() }
    }

    /// Ends an item, and brings what it defines into scope.
    pub fn add(&mut self, item: Item) -> Resolved<()> {
        if let Some(term) = item.term() {
            check_depth(term.depth(), term.span())?;
        }
        self.scope.enter_item(&item);
        self.program.items.push(item);
        self.start_item();
        Ok(())
    }

    pub fn start_item(&mut self) {
        self.type_variables = TypeVariables::default();
        self.pattern_levels = 0;
    }

    /// `outcome` has the error that stopped the walk of the syntax tree, if one did.
    pub fn finish(mut self, outcome: Resolved<()>) -> Resolution {
        self.errors.extend(outcome.err());
        let mut program = self.program;
        // Such a definition would turn the items that start with its name into calls.
        let is_item_word = |variable: &&Variable| ["test", "import"].contains(&variable.name());
        let defined = program.items.iter().flat_map(Item::variables);
        self.errors.extend(defined.filter(is_item_word).take(ERRORS).map(scope_errors::item_word));
        if !self.scope.is_library {
            program.warnings.extend(warnings(&program.items, self.text, self.outer, &self.free));
        }
        program.warnings.sort_by_key(Diagnostic::place);
        program.warnings.dedup_by_key(|warning| warning.place());
        program.items.splice(0..0, self.imports.items);
        Resolution { program, errors: self.errors, scope: self.scope }
    }

    /// Resolves a term in the scope of some binders.
    pub fn under(
        &mut self,
        binders: Vec<Variable>,
        body: impl FnOnce(&mut Self) -> Resolved,
    ) -> Resolved<Abstractor> {
        binders.iter().for_each(|binder| self.scope.enter(binder));
        let body = body(self)?;
        binders.iter().for_each(|binder| self.scope.leave(binder));
        Ok(Abstractor::new(binders, body))
    }

    /// A `try`, from the syntax trees of its parts and the name for the failure's text. `term` resolves a part.
    pub fn handler<Tree>(
        &mut self,
        body: &Tree,
        text: Option<Span>,
        handler: &Tree,
        term: fn(&mut Resolver<'_>, &Tree) -> Resolved,
        span: Span,
    ) -> Resolved {
        let body = term(self, body)?;
        if let Some(name) = text.filter(|name| self.text.at(*name).starts_with(char::is_uppercase)) {
            return Err(scope_errors::capital_in_handler(self.text.at(name), name));
        }
        let text = text.map_or(Variable::fresh("_", span), |name| self.text.binder(name));
        let handler = self.under(vec![text], |resolver| term(resolver, handler))?;
        Ok(Term::new(Operator::Try, [body.into(), handler], span))
    }

    /// Resolves functions that may call each other. `function` is given the index of each.
    pub fn group(
        &mut self,
        variables: Vec<Variable>,
        mut function: impl FnMut(&mut Self, usize) -> Resolved,
    ) -> Resolved<(Vec<Variable>, Vec<Term>)> {
        check_variables("this definition", &variables)?;
        variables.iter().for_each(|variable| self.scope.enter(variable));
        let functions: Vec<Term> =
            (0..variables.len()).map(|index| function(self, index)).collect::<Resolved<_>>()?;
        variables.iter().for_each(|variable| self.scope.leave(variable));
        check_functions(&functions).map(|()| (variables, functions))
    }

    /// For parameters, of which a later one may hide an earlier.
    pub fn warn_of_repeats<'v>(&mut self, variables: impl Iterator<Item = &'v Variable>) {
        self.program.warnings.extend(check_variables("this name", variables).err());
    }

    /// The operator that the name at `span` stands for, if it does.
    pub fn operator(&self, span: Span) -> Option<Operator> {
        self.scope.find_operator(self.text.at(span)).cloned()
    }

    /// The use of the name at `span`. The notation's own `words` are suggested beside the names in scope.
    pub fn variable(&mut self, span: Span, words: impl Iterator<Item = &'static str>) -> Resolved {
        let name = self.text.at(span);
        if let Some(operator) = self.operator(span) {
            return Ok(sugar::operator_as_function(operator, span));
        }
        if let Some(variable) = self.scope.find(name) {
            let imported =
                self.scope.prelude.and_then(|prelude| self.imports.import(prelude, variable, span));
            return Ok(Term::variable(imported.unwrap_or_else(|| variable.clone()), span));
        }
        if self.scope.has_free_variables && !self.scope.is_open && name == WRONG.name() {
            return Ok(Term::variable(WRONG.clone(), span));
        }
        if self.scope.has_free_variables && name != "_" {
            let variable = self.text.binder(span);
            self.scope.enter(&variable);
            self.free.insert(variable.clone());
            return Ok(Term::variable(variable, span));
        }
        if name.starts_with(char::is_uppercase) && self.find_type(span).is_some() {
            return Err(scope_errors::type_as_value(name, span));
        }
        let mut built_in = self.scope.names();
        for word in words {
            built_in.push(word);
        }
        Err(scope_errors::unbound(name, span, self.scope.own_names(), built_in))
    }

    /// The numeral at `span`, which may have a sign, perhaps with blanks or comments after it.
    pub fn number(&self, span: Span) -> Literal {
        let text = self.text.at(span);
        let digits = &text[text.trim_end_matches(|c: char| c.is_ascii_digit()).len()..];
        let magnitude = number(digits).expect("a numeral ends in digits");
        Literal::Num(if text.starts_with(['-', '−']) { -magnitude } else { magnitude })
    }

    /// The quoted string at `span`.
    pub fn string(&self, span: Span) -> Resolved<Literal> {
        Ok(Literal::Str(unescape(self.text, span)?.into()))
    }
}

/// A flat piece of syntax, such as a list, can stand for a deep term.
pub fn within_limit(term: Term) -> Resolved {
    check_depth(term.depth(), term.span()).map(|()| term)
}

/// Refuses the first name that repeats an earlier one. `what` says what these names are.
pub fn check_distinct<Name: Display + Eq + Hash + Copy>(
    what: &str,
    names: impl IntoIterator<Item = (Name, Span)>,
) -> Resolved<()> {
    let mut seen = FxHashMap::default();
    for (name, span) in names {
        if let Some(first) = seen.insert(name, span) {
            return Err(scope_errors::repeated(what, &name.to_string(), first, span));
        }
    }
    Ok(())
}

/// The same for variables, any number of which may be `_`.
pub fn check_variables<'v>(what: &str, variables: impl IntoIterator<Item = &'v Variable>) -> Resolved<()> {
    let named = variables.into_iter().filter(|variable| variable.name() != "_");
    check_distinct(what, named.map(|variable| (variable.name(), variable.span())))
}

/// For the values of definitions that need each other.
pub fn check_functions(values: &[Term]) -> Resolved<()> {
    match values.iter().find(|value| !matches!(value.bare().view(), View::Lam(..))) {
        Some(value) => Err(scope_errors::recursive_value(value.span())),
        None => Ok(()),
    }
}
