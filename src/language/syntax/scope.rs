//! Name resolution: a name goes in, and the variable of the nearest binder with that name comes out.

use rustc_hash::FxHashMap;

use super::lexer::Text;
use super::literal::{number, scan_string};
use super::nesting::check_depth;
use super::refusals;
use crate::language::abt::{Abstractor, Literal, Term, Variable};
use crate::language::source::{Diagnostic, Span};

/// The names that may be used.
#[derive(Clone, Debug)]
pub struct Scope {
    /// For each name, its binders, the innermost last.
    binders: FxHashMap<Box<str>, Vec<Variable>>,
    /// Whether a name without a binder is a free variable. Otherwise it is refused.
    pub(super) is_open: bool,
}

impl Scope {
    /// For programs: every name needs a binder.
    pub fn closed() -> Scope {
        Scope { binders: FxHashMap::default(), is_open: false }
    }

    /// For open terms: a name without a binder is a free variable, the same one wherever it is read.
    pub fn open() -> Scope {
        Scope { is_open: true, ..Scope::closed() }
    }

    /// The names in scope, sorted.
    pub fn names(&self) -> Vec<&str> {
        let mut names: Vec<&str> =
            self.binders.values().filter_map(|all| all.last()).map(Variable::name).collect();
        names.sort_unstable();
        names
    }

    pub(super) fn find(&self, name: &str) -> Option<&Variable> {
        self.binders.get(name)?.last()
    }

    /// Brings a variable into scope, where it hides any other of its name.
    pub fn enter(&mut self, variable: &Variable) {
        if variable.name() != "_" {
            self.binders.entry(variable.name().into()).or_default().push(variable.clone());
        }
    }

    pub(super) fn leave(&mut self, variable: &Variable) {
        if let Some(binders) = self.binders.get_mut(variable.name()) {
            binders.pop();
        }
    }
}

/// What every notation needs to turn its syntax tree into a binding tree.
pub struct Resolver<'a> {
    pub text: Text<'a>,
    pub scope: Scope,
}

pub type Resolved<T = Term> = Result<T, Diagnostic>;

impl Resolver<'_> {
    /// Resolves a term in the scope of some binders.
    pub fn under(
        &mut self,
        binders: Vec<Variable>,
        body: impl FnOnce(&mut Self) -> Resolved,
    ) -> Resolved<Abstractor> {
        binders.iter().for_each(|binder| self.scope.enter(binder));
        let body = body(self)?;
        binders.iter().for_each(|binder| self.scope.leave(binder));
        Ok(Abstractor { binders, body })
    }

    /// The use of the name at `span`. The notation's own `words` are suggested beside the names in scope.
    pub fn variable(&mut self, span: Span, words: impl Iterator<Item = &'static str>) -> Resolved {
        let name = self.text.at(span);
        if let Some(variable) = self.scope.find(name) {
            return Ok(Term::variable(variable.clone(), span));
        }
        if self.scope.is_open && name != "_" {
            let variable = self.text.binder(span);
            self.scope.enter(&variable);
            return Ok(Term::variable(variable, span));
        }
        let mut candidates = self.scope.names();
        for word in words {
            candidates.push(word);
        }
        Err(refusals::unbound(name, span, candidates))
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
        let (value, _) = scan_string(self.text.at(span), span.start)?;
        Ok(Literal::Str(value.into()))
    }
}

/// A flat piece of syntax, such as a list, can stand for a deep term.
pub fn within_limit(term: Term) -> Resolved {
    check_depth(term.depth(), term.span()).map(|()| term)
}
