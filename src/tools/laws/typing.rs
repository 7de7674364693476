//! The structural properties of typing (PFPL, chapter 9).

use super::sample::Sample;
use super::split::Split;
use super::verdict::quoted;
use super::{Verdict, measure};
use crate::language::abt::build;
use crate::language::abt::{Constructor, Operator, Term, Type, Unary, Variable, substitute};
use crate::language::statics::{infer, infer_after_steps};
use crate::language::syntax::{Notation, print_type};
use crate::tools::generate::types::{Instances, fit};

/// There is at most one τ with e : τ. The book claims it of a language without `error`, and without the
/// functions that inference makes polymorphic, or the constructors that leave a parameter open, as `[]` does.
pub fn unicity(sample: &Sample) -> Verdict {
    use Operator::{Construct, Error, Fix, Lam, Rec};
    let polymorphic = sample.has(|operator| match operator {
        Construct(constructor) => leaves_parameter_open(*constructor),
        _ => matches!(operator, Error(_) | Operator::Unary(Unary::Fail) | Lam(_) | Rec(_) | Fix(_)),
    });
    let Some(found) = sample.typed.as_ref().filter(|_| !polymorphic) else { return Verdict::Vacuous };
    let annotated = |other: &Type| build::operation(Operator::Ascribe(other.clone()), [sample.term.clone()]);
    let has = |other: &Type| infer(&[], &annotated(other)).is_ok();
    let other = [Type::Num, Type::Str, Type::Bool].into_iter().find(|other| other != found && has(other));
    Verdict::unless(match other {
        Some(other) => Some(format!("it has the types {} and {}", named(found), named(&other))),
        None => found.has_variables().then(|| format!("it has every type of the form {}", named(found))),
    })
}

fn leaves_parameter_open(constructor: Constructor) -> bool {
    let parts = || constructor.row().fields.iter().flat_map(Type::all_parts);
    (0..constructor.datatype.row().parameters)
        .any(|number| parts().all(|part| *part != Type::Variable(number)))
}

/// If Γ ⊢ e′ : τ′, then Γ, y : τ ⊢ e′ : τ′ for a new y.
pub fn weakening(sample: &Sample) -> Verdict {
    for_typed_clients(sample, |split, expected| {
        let context = [split.hypothesis[0].clone(), (build::fresh("y"), Type::list(Type::Str))];
        lacks_type(&context, &split.client, expected)
    })
}

/// If Γ, x : τ ⊢ e′ : τ′ and Γ ⊢ e : τ, then Γ ⊢ `[e/x]e′` : τ′.
pub fn substitution(sample: &Sample) -> Verdict {
    for_typed_clients(sample, |Split { hypothesis: [(x, of_x)], part, client, .. }, expected| {
        let closed = lacks_type(&[], &substitute(client, x, part), expected);
        // Then with a variable that the client binds too, and would capture if substitution let it.
        closed.or_else(|| {
            let mut arguments = measure::nodes(client).flat_map(Term::arguments);
            let y = arguments.find_map(|argument| argument.binders.first())?;
            let open = substitute(client, x, &build::variable(y));
            lacks_type(&[(y.clone(), of_x.clone())], &open, expected)
        })
    })
}

/// If Γ ⊢ `[e/x]e′` : τ′ and Γ ⊢ e : τ, then Γ, x : τ ⊢ e′ : τ′. This needs τ to be e's only type.
pub fn decomposition(sample: &Sample) -> Verdict {
    let Some(expected) = sample.typed.as_ref().filter(|_| !sample.splits().is_empty()) else {
        return Verdict::Vacuous;
    };
    let mut doubtful = sample.splits().iter().filter(|split| split.client_type.as_ref() != Some(expected));
    Verdict::unless(doubtful.find_map(|split| lacks_type(&split.hypothesis, &split.client, expected)))
}

fn for_typed_clients(sample: &Sample, refute: impl Fn(&Split, &Type) -> Option<String>) -> Verdict {
    let splits = sample.splits();
    if splits.iter().all(|split| split.client_type.is_none()) {
        return Verdict::Vacuous;
    }
    Verdict::unless(splits.iter().find_map(|split| refute(split, split.client_type.as_ref()?)))
}

/// A complaint, unless `expected` is one of the term's types.
fn lacks_type(context: &[(Variable, Type)], term: &Term, expected: &Type) -> Option<String> {
    (!has_type(context, term, expected))
        .then(|| format!("{} lacks the type {}", quoted(term), named(expected)))
}

pub fn has_type(context: &[(Variable, Type)], term: &Term, expected: &Type) -> bool {
    infer_after_steps(context, term)
        .is_ok_and(|general| fit(&general, expected, &|_| true, &mut Instances::default()))
}

pub fn named(found: &Type) -> String {
    format!("`{}`", print_type(found, Notation::Infix))
}
