//! The cost dynamics, `e ⇓ᵏ v` (PFPL 12.4). Its rules are those of the evaluation dynamics, each with a sum:
//! the cost of a conclusion is the costs of its premises, and what is given here.

use crate::language::abt::{Unary, View};

/// What the rule for this term adds to the costs of its premises.
pub fn added_by(term: View<'_>) -> u64 {
    match term {
        // 12.3a and 12.3c: a value costs nothing, and so does building one from values.
        View::Literal(_) | View::Location(_) | View::Lam(..) | View::Rec(..) | View::Member(..) => 0,
        View::Construct(..) | View::Unary(Unary::Succ, _) => 0,
        // 12.3b and 12.3d: k₁ + k₂ + 1.
        View::Unary(..) | View::Binary(..) | View::Procedure(..) | View::Try(..) => 1,
        View::If(..) | View::Ifz(..) | View::Project(..) | View::Select(..) | View::Case(..) => 1,
        // 12.3e: a substitution is one step, whatever it copies.
        View::Let(..) | View::LetLazy(..) | View::LetRec(..) | View::Fix(..) | View::Ap(..) => 1,
        View::Ascribe(..) | View::Variable(_) | View::Error(_) | View::GroupPart => 0,
    }
}
