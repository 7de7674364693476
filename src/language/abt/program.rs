//! A program: items that run in order, each definition in scope for all that follow it.

use super::{Literal, Term, Type, Variable};
use crate::language::source::Span;

#[derive(Clone, Debug, Default)]
pub struct Program {
    pub items: Vec<Item>,
}

#[derive(Clone, Debug)]
pub enum Item {
    /// `e`: prints the value.
    Expression(Term),
    /// `print e`: prints a string as it is.
    Print(Term),
    /// `let x = e`
    Let(Variable, Term),
    /// `let lazy x = e`
    LetLazy(Variable, Term),
    /// `input x : T = default`
    Input { variable: Variable, annotation: Type, default: Option<Literal>, span: Span },
}

impl Item {
    pub fn term(&self) -> Option<&Term> {
        match self {
            Item::Expression(term) | Item::Print(term) | Item::Let(_, term) | Item::LetLazy(_, term) => {
                Some(term)
            }
            Item::Input { .. } => None,
        }
    }

    /// The same item with its term changed, if it has one.
    pub fn with_term(&self, change: impl FnOnce(&Term) -> Term) -> Item {
        let mut item = self.clone();
        if let Item::Expression(term) | Item::Print(term) | Item::Let(_, term) | Item::LetLazy(_, term) =
            &mut item
        {
            *term = change(term);
        }
        item
    }

    /// The variable that it defines.
    pub fn variable(&self) -> Option<&Variable> {
        match self {
            Item::Let(variable, _) | Item::LetLazy(variable, _) | Item::Input { variable, .. } => {
                Some(variable)
            }
            Item::Expression(_) | Item::Print(_) => None,
        }
    }
}

impl Program {
    /// The number of nodes in all its terms.
    pub fn size(&self) -> usize {
        self.items.iter().filter_map(Item::term).fold(0, |size, term| size.saturating_add(term.size()))
    }
}

impl From<Term> for Program {
    fn from(term: Term) -> Program {
        Program { items: vec![Item::Expression(term)] }
    }
}
