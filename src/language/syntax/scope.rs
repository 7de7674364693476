//! Name resolution: a name goes in, and the variable of the nearest binder with that name comes out.

use rustc_hash::FxHashMap;

use super::lexer::Text;
use super::literal::{number, scan_string};
use super::nesting::check_depth;
use super::slips;
use crate::language::abt::{Abstractor, Literal, Term, Variable};
use crate::language::source::{Diagnostic, Span, cite, nearest};

/// The names that may be used.
#[derive(Clone, Debug)]
pub struct Scope {
    /// For each name, its binders, the innermost last.
    binders: FxHashMap<Box<str>, Vec<Variable>>,
    unknown: Unknown,
}

/// What becomes of a name without a binder.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Unknown {
    Rejected,
    Free,
}

impl Scope {
    /// For programs: every name needs a binder.
    pub fn closed() -> Scope {
        Scope { binders: FxHashMap::default(), unknown: Unknown::Rejected }
    }

    /// For open terms: a name without a binder is a free variable, the same one wherever it is read.
    pub fn open() -> Scope {
        Scope { unknown: Unknown::Free, ..Scope::closed() }
    }

    /// The names in scope, sorted.
    pub fn names(&self) -> Vec<&str> {
        let mut names: Vec<&str> =
            self.binders.values().filter_map(|all| all.last()).map(Variable::name).collect();
        names.sort_unstable();
        names
    }

    pub(super) fn is_open(&self) -> bool {
        self.unknown == Unknown::Free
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
        self.binders.get_mut(variable.name()).and_then(Vec::pop);
    }
}

/// What every notation needs to turn its syntax tree into a binding tree.
pub struct Resolver<'a> {
    pub text: Text<'a>,
    pub scope: Scope,
}

pub type Resolved<T = Term> = Result<T, Diagnostic>;

impl Resolver<'_> {
    /// A new variable for the name at `span`.
    pub fn binder(&self, span: Span) -> Variable {
        Variable::fresh(self.text.at(span), span)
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
        Ok(Abstractor { binders, body })
    }

    /// The use of the name at `span`. The notation's own `words` are suggested beside the names in scope.
    pub fn variable(&mut self, span: Span, words: impl Iterator<Item = &'static str>) -> Resolved {
        let name = self.text.at(span);
        if let Some(variable) = self.scope.find(name) {
            return Ok(Term::variable(variable.clone(), span));
        }
        if name == "_" {
            return Err(Diagnostic::rejected("`_` has no value", span, "used here")
                .help("`_` binds nothing; give the binder a name in order to use it"));
        }
        if self.scope.is_open() {
            let variable = self.binder(span);
            self.scope.enter(&variable);
            return Ok(Term::variable(variable, span));
        }
        let mut unbound =
            Diagnostic::rejected(format!("{} is not defined", cite(name)), span, "not in scope here");
        let mut candidates = self.scope.names();
        words.for_each(|word| candidates.push(word));
        let suggestion = nearest(name, candidates).map(|meant| format!("did you mean {}?", cite(meant)));
        unbound.help.extend(suggestion.map(|suggestion| slips::capitals(name).unwrap_or(suggestion)));
        Err(unbound)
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
