//! What a name means at a place, with hygiene (Clinger and Rees, 1991).
//!
//! Each use of a macro puts a new *mark* on the names of its template. A marked name is another name, so its binders
//! capture nothing of the user's. If nothing binds it, it means what it meant where the macro was defined.

use std::sync::Arc;

use super::keywords::Form;
use crate::language::abt::Variable;
use crate::language::persistent::PersistentMap;
use crate::language::racket::syntax::{Mark, Name, Syntax};
use crate::language::racket::tree::{Builtin, DatatypeId, VariantId};
use crate::language::source::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ScopeId(usize);

pub struct Binding {
    pub meaning: Meaning,
    /// The scope in which it was made. An import keeps that of its own file.
    pub owner: ScopeId,
    pub span: Span,
}

pub enum Meaning {
    Variable(Variable),
    Constructor(VariantId),
    Builtin(Arc<Builtin>),
    Form(Form),
    Macro(Macro),
    Type(DatatypeId),
    Alias(Alias),
}

pub struct Macro {
    pub literals: Vec<Name>,
    /// Each pattern, with its template.
    pub rules: Vec<(Syntax, Syntax)>,
}

pub struct Alias {
    pub parameters: Vec<Arc<str>>,
    pub body: Syntax,
}

#[derive(Clone, Default)]
pub struct Scopes {
    /// A scope starts as a copy of the one around it. So all of a body's names are bound before any part of it is expanded.
    scopes: Vec<PersistentMap<Name, Arc<Binding>>>,
    /// For each mark, the one that its name had before, and the scope of the macro's definition.
    marks: Vec<(Option<Mark>, ScopeId)>,
}

/// The name for a type that shares its spelling with a value at the top of a module, as an alias may in plai-typed. It has
/// a space after it, so no program can write it.
pub fn apart(name: &Name) -> Name {
    name.with_text(&format!("{} ", name.text))
}

impl Meaning {
    pub fn is_type(&self) -> bool {
        matches!(self, Meaning::Type(_) | Meaning::Alias(_))
    }
}

impl Scopes {
    pub fn open(&mut self, outer: Option<ScopeId>) -> ScopeId {
        self.scopes.push(outer.map_or_else(PersistentMap::default, |outer| self.scopes[outer.0].clone()));
        ScopeId(self.scopes.len() - 1)
    }

    pub fn new_mark(&mut self, earlier: Option<Mark>, definition: ScopeId) -> Mark {
        self.marks.push((earlier, definition));
        Mark(self.marks.len() - 1)
    }

    /// Gives the binding that the name had.
    pub fn insert(&mut self, scope: ScopeId, name: Name, binding: Arc<Binding>) -> Option<Arc<Binding>> {
        self.scopes[scope.0].insert(name, binding)
    }

    pub fn find(&self, name: &Name, mut scope: ScopeId) -> Option<&Arc<Binding>> {
        let mut name = name.clone();
        loop {
            if let Some(binding) = self.scopes[scope.0].get(&name) {
                return Some(binding);
            }
            (name.mark, scope) = self.marks[name.mark?.0];
        }
    }

    /// What a form means, if it is a name.
    pub fn meaning(&self, syntax: &Syntax, scope: ScopeId) -> Option<&Meaning> {
        self.find(syntax.name()?, scope).map(|binding| &binding.meaning)
    }

    /// The binding of the name at the head of a form.
    pub fn of_head(&self, form: &Syntax, scope: ScopeId) -> Option<Arc<Binding>> {
        self.find(form.unchained().0.first()?.name()?, scope).cloned()
    }

    pub fn bindings(&self, scope: ScopeId) -> impl Iterator<Item = (&Name, &Arc<Binding>)> {
        self.scopes[scope.0].iter()
    }
}
