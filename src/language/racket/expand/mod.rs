//! Expansion: a file's S-expressions go in, and come out as the few forms of `tree.rs`.
//!
//! The files here each give the [`Expander`] the methods for some of the forms, and so call each other as those forms nest.

mod bodies;
mod conditionals;
mod datatypes;
mod expressions;
mod functions;
mod keywords;
mod macros;
mod modules;
mod patterns;
mod prelude;
mod quotes;
mod scopes;
mod shared;
mod type_case;
mod types;

use std::collections::BTreeSet;
use std::path::PathBuf;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::errors::{malformed, repeated};
use super::language::{CAPITALISED, Language};
use super::syntax::{Fallible, Name, Syntax};
use super::tree::{Datatype, Module, Variant, VariantId};
use crate::language::abt::Variable;
use crate::language::source::{Diagnostic, Span, cite};
use keywords::Form;
use scopes::{Binding, Meaning, ScopeId, Scopes, apart};

#[derive(Clone)]
pub struct Expander {
    /// Each comes after those that it requires.
    pub modules: Vec<Module>,
    pub datatypes: Vec<Datatype>,
    pub variants: Vec<Variant>,
    /// The variables that some `set!` assigns.
    pub assigned: FxHashSet<Variable>,
    /// Whether a call may have no result, or several.
    pub has_multiple_values: bool,

    language: Language,
    scopes: Scopes,
    /// The scope of the language's own macros, and the one with which a file starts.
    prelude: ScopeId,
    base: ScopeId,
    /// The top level of the current module.
    top: ScopeId,
    /// The top-level scope of each file that has been required, or `None` until it is finished.
    files: FxHashMap<PathBuf, Option<ScopeId>>,
    /// For each name, the last module that has imported it.
    imported: FxHashMap<Name, ScopeId>,
    /// For each variable at the top of a module, that module's scope.
    homes: FxHashMap<Variable, ScopeId>,
    /// What `define-type` and `struct` have defined to test for a type, and to assign a field.
    predicates: FxHashSet<Variable>,
    setters: FxHashMap<Variable, VariantId>,
    /// What `define/contract` has defined.
    contracted: FxHashSet<Variable>,
    /// How many expressions, and how many functions, are around the current one.
    depth: usize,
    functions: usize,
    /// The parts that have been read, and those that have been expanded.
    written: usize,
    expanded: usize,
}

/// A list with one of the expander's own forms at its head.
#[derive(Clone, Copy)]
struct Usage<'a> {
    form: Form,
    whole: &'a Syntax,
    operands: &'a [Syntax],
    scope: ScopeId,
}

impl Expander {
    /// The names at the top of the last module, sorted.
    pub fn names(&self) -> Vec<String> {
        let written = self.scopes.bindings(self.top).filter(|(name, _)| name.mark.is_none());
        Vec::from_iter(BTreeSet::from_iter(written.map(|(name, _)| name.text.to_string())))
    }

    fn malformed(&self, usage: Usage<'_>, span: Span) -> Diagnostic {
        malformed(
            usage.whole.unchained().0.first().unwrap_or(usage.whole).word(),
            usage.form.shape(self.language),
            span,
        )
    }

    /// Whether the syntax is the auxiliary `word`, and the program has not given that another meaning.
    fn is_auxiliary(&self, syntax: &Syntax, word: &str, scope: ScopeId) -> bool {
        syntax.word() == word
            && matches!(self.scopes.meaning(syntax, scope), Some(Meaning::Form(Form::Auxiliary)))
    }

    /// Gives a name a meaning in a scope, where it must not have been defined before.
    fn bind(&mut self, name: &Name, meaning: Meaning, span: Span, scope: ScopeId) -> Fallible<()> {
        let is_top_value = scope == self.top && !meaning.is_type();
        match self.scopes.insert(scope, name.clone(), Arc::new(Binding { meaning, owner: scope, span })) {
            Some(earlier) if earlier.owner == scope && scope != self.prelude => {
                Err(repeated(&name.text, earlier.span, span))
            }
            // A value at the top of a submodule does not hide a type of its module.
            Some(earlier)
                if is_top_value && earlier.meaning.is_type() && !self.imported.contains_key(name) =>
            {
                self.scopes.insert(scope, apart(name), earlier);
                Ok(())
            }
            _ => Ok(()),
        }
    }

    /// A new variable, which is not bound yet.
    fn variable_for(&mut self, name: &Name, span: Span, scope: ScopeId) -> Variable {
        let variable = Variable::fresh(&name.text, span);
        if scope == self.top {
            self.homes.insert(variable.clone(), scope);
        }
        variable
    }

    /// The name that a form is to bind.
    fn bindable<'a>(&self, usage: Usage<'_>, syntax: &'a Syntax) -> Fallible<&'a Name> {
        let name = syntax.name().ok_or_else(|| self.malformed(usage, syntax.span))?;
        let is_keyword = |word: &&str| self.language.spelling(word) == *name.text;
        if self.language != Language::Plai
            && CAPITALISED.iter().chain(&[":", "->", "*", "else"]).any(is_keyword)
        {
            return Err(Diagnostic::rejected(
                format!("{} is a keyword, and cannot be bound", cite(&name.text)),
                syntax.span,
                "",
            )
            .help("a parameter with its type needs brackets, as in `[x : type]`"));
        }
        Ok(name)
    }

    fn bind_variable(&mut self, usage: Usage<'_>, syntax: &Syntax, scope: ScopeId) -> Fallible<Variable> {
        let name = self.bindable(usage, syntax)?;
        let variable = self.variable_for(name, syntax.span, scope);
        self.bind(name, Meaning::Variable(variable.clone()), syntax.span, scope).map(|()| variable)
    }
}
