//! Open terms, made by taking a closed subterm out of a term, and leaving a variable in its place.

use super::measure::places;
use crate::language::abt::{
    Abstractor, Binary, Constructor, Field, Form, Literal, Operator, Term, Type, Variable, free_variables,
};
use crate::language::source::Span;
use crate::language::statics::infer;

/// A specimen as `[e/x]e′`, where e has just one type.
pub struct Split {
    /// x : τ
    pub hypothesis: [(Variable, Type); 1],
    /// e
    pub part: Term,
    /// e′
    pub client: Term,
    /// The type of e′ under the hypothesis, if it has one.
    pub client_type: Option<Type>,
}

const MOST_SPLITS: usize = 3;

impl Split {
    pub fn all(term: &Term) -> Vec<Split> {
        let mut closed = places(term);
        closed.retain(|(_, part)| free_variables(part).is_empty());
        let spread = closed.iter().rev().step_by(closed.len().div_ceil(MOST_SPLITS).max(1));
        let split = |(path, part): &(Vec<usize>, &Term)| {
            let only_type = infer(&[], &without_equality(part)).ok().filter(|found| !has_variable(found))?;
            infer(&[], part).ok()?;
            let variable = Variable::fresh("x", Span::NOWHERE);
            let client = term.with_part(path, Term::variable(variable.clone(), Span::NOWHERE));
            let hypothesis = [(variable, only_type)];
            let client_type = infer(&hypothesis, &client).ok();
            Some(Split { hypothesis, part: Term::clone(part), client, client_type })
        };
        spread.filter_map(split).collect()
    }
}

pub fn has_variable(found: &Type) -> bool {
    matches!(found, Type::Variable(_) | Type::Hole) || found.parts().into_iter().any(has_variable)
}

/// The term with `fst (true, a :: b :: [])` for each `a == b`. It has the same types, but inference cannot
/// settle on `num` for operands that nothing else decides.
pub fn without_equality(term: &Term) -> Term {
    let Form::Operation(operator, arguments) = term.form() else { return term.clone() };
    let arguments = arguments
        .iter()
        .map(|argument| Abstractor::new(argument.binders.clone(), without_equality(&argument.body)));
    let span = term.span();
    if !matches!(operator, Operator::Binary(Binary::Equal | Binary::NotEqual)) {
        return Term::new(operator.clone(), arguments, span);
    }
    let cons =
        |tail, head: Abstractor| Term::new(Operator::Construct(Constructor::CONS), [head.body, tail], span);
    let list = arguments.rev().fold(Term::constant(Operator::Construct(Constructor::NIL), span), cons);
    let pair = Term::new(
        Operator::Construct(Constructor::PAIR),
        [Term::literal(Literal::Bool(true), span), list],
        span,
    );
    Term::new(Operator::Project(Field::FIRST), [pair], span)
}
