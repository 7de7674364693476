//! The structural properties of typing (PFPL, chapter 9).

use rustc_hash::FxHashMap;

use super::specimen::Specimen;
use super::split::{Split, has_variable};
use super::verdict::quoted;
use super::{Verdict, measure};
use crate::language::abt::{Constructor, Operator, Term, Type, Variable, substitute};
use crate::language::source::Span;
use crate::language::statics::infer;
use crate::language::syntax::{Notation, print_type};

/// There is at most one τ with e : τ. The book claims it of a language without `error`, and without the
/// functions and the empty list that inference makes polymorphic.
pub fn unicity(specimen: &Specimen) -> Verdict {
    use Operator::{Construct, Error, Lam, Rec};
    let polymorphic =
        specimen.has(|operator| matches!(operator, Error | Construct(Constructor::NIL) | Lam(_) | Rec(_)));
    let Some(found) = specimen.typed.as_ref().filter(|_| !polymorphic) else { return Verdict::Vacuous };
    let has = |other: &Type| {
        infer(&[], &Term::new(Operator::Ascribe(other.clone()), [specimen.term.clone()], Span::NOWHERE))
            .is_ok()
    };
    let other = [Type::Num, Type::Str, Type::Bool].into_iter().find(|other| other != found && has(other));
    Verdict::unless(match other {
        Some(other) => Some(format!("it has the types {} and {}", named(found), named(&other))),
        None => has_variable(found).then(|| format!("it has every type of the form {}", named(found))),
    })
}

/// If Γ ⊢ e′ : τ′, then Γ, y : τ ⊢ e′ : τ′ for a new y.
pub fn weakening(specimen: &Specimen) -> Verdict {
    for_typed_clients(specimen, |split, expected| {
        let context =
            [split.hypothesis[0].clone(), (Variable::fresh("y", Span::NOWHERE), Type::list(Type::Str))];
        lacks_type(&context, &split.client, expected)
    })
}

/// If Γ, x : τ ⊢ e′ : τ′ and Γ ⊢ e : τ, then Γ ⊢ `[e/x]e′` : τ′.
pub fn substitution(specimen: &Specimen) -> Verdict {
    for_typed_clients(specimen, |Split { hypothesis: [(x, of_x)], part, client, .. }, expected| {
        let closed = lacks_type(&[], &substitute(client, x, part), expected);
        // Then with a variable that the client binds too, and would capture if substitution let it.
        closed.or_else(|| {
            let y = measure::nodes(client)
                .flat_map(Term::arguments)
                .flat_map(|argument| &argument.binders)
                .next()?;
            let open = substitute(client, x, &Term::variable(y.clone(), Span::NOWHERE));
            lacks_type(&[(y.clone(), of_x.clone())], &open, expected)
        })
    })
}

/// If Γ ⊢ `[e/x]e′` : τ′ and Γ ⊢ e : τ, then Γ, x : τ ⊢ e′ : τ′. This needs τ to be e's only type.
pub fn decomposition(specimen: &Specimen) -> Verdict {
    let Some(expected) = specimen.typed.as_ref().filter(|_| !specimen.splits().is_empty()) else {
        return Verdict::Vacuous;
    };
    let mut doubtful = specimen.splits().iter().filter(|split| split.client_type.as_ref() != Some(expected));
    Verdict::unless(doubtful.find_map(|split| lacks_type(&split.hypothesis, &split.client, expected)))
}

fn for_typed_clients(specimen: &Specimen, refute: impl Fn(&Split, &Type) -> Option<String>) -> Verdict {
    let mut typed =
        specimen.splits().iter().filter_map(|split| Some((split, split.client_type.as_ref()?))).peekable();
    match typed.peek() {
        None => Verdict::Vacuous,
        Some(_) => Verdict::unless(typed.find_map(|(split, expected)| refute(split, expected))),
    }
}

/// A complaint, unless `expected` is one of the term's types.
fn lacks_type(context: &[(Variable, Type)], term: &Term, expected: &Type) -> Option<String> {
    (!has_type(context, term, expected))
        .then(|| format!("{} lacks the type {}", quoted(term), named(expected)))
}

pub fn has_type(context: &[(Variable, Type)], term: &Term, expected: &Type) -> bool {
    infer(context, term).is_ok_and(|general| is_instance(&general, expected, &mut FxHashMap::default()))
}

fn is_instance<'a>(general: &Type, special: &'a Type, chosen: &mut FxHashMap<u32, &'a Type>) -> bool {
    match (general, special) {
        (Type::Variable(variable), _) => *chosen.entry(*variable).or_insert(special) == special,
        (Type::Arrow(a, b), Type::Arrow(c, d)) => is_instance(a, c, chosen) && is_instance(b, d, chosen),
        (Type::Data(first, these), Type::Data(second, those)) if first == second => {
            these.iter().zip(&**those).all(|(this, that)| is_instance(this, that, chosen))
        }
        _ => general == special,
    }
}

pub fn named(found: &Type) -> String {
    format!("`{}`", print_type(found, Notation::Infix))
}
