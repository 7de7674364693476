//! Which parts of a term another term may replace. Code that changes terms at random asks here first.

use crate::language::abt::{Form, Item, Operator, Term};

/// What the term around a part needs it to be. `abt/group.rs` has the shape of a group.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// Any term.
    Free,
    /// A `lam`, perhaps under annotations.
    Function,
    /// A `GroupScope`.
    Scope,
    /// A `GroupFunctions`.
    Functions,
    /// The term of a `let rec` item, and the `GroupScope` in that.
    Item,
    /// The body of that term, which lists the members, and its parts.
    Exports,
}

impl Role {
    /// The role of an item's whole term.
    pub fn in_item(item: &Item) -> Role {
        if matches!(item, Item::LetRec(..)) { Role::Item } else { Role::Free }
    }

    /// The role of an argument of `term`, where `self` is the role of `term`.
    pub fn of_argument(self, term: &Term, position: usize) -> Role {
        let Form::Operation(operator, _) = term.form() else { return Role::Free };
        match (self, operator, position) {
            (Role::Item, Operator::LetRec(_), _) => Role::Item,
            (Role::Item | Role::Scope, _, 0) => Role::Functions,
            (Role::Item | Role::Exports, ..) => Role::Exports,
            (Role::Functions, ..) | (Role::Function, Operator::Ascribe(_), _) | (_, Operator::Rec(_), _) => {
                Role::Function
            }
            (_, Operator::LetRec(_), _) => Role::Scope,
            _ => Role::Free,
        }
    }
}
