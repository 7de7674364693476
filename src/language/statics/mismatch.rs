//! An equation without a solution goes in. A message comes out: what was expected, what was found, where the
//! expectation came from, and what a beginner may have meant.

use super::checker::Checker;
use super::export::Exporter;
use super::solver::{Clash, Former, TYPE_SIZE, TypeId};
use crate::language::abt::{Binary, Datatype, Operator, Term, Unary, Variable, View};
use crate::language::source::{Diagnostic, Span, Status, cite};
use crate::language::syntax::{Notation, operator_name, print_type};

/// The type that a term's place calls for, and why. A function or a construction is told this beforehand.
/// That changes no type, but a mismatch is then found at the part that is wrong and not at the whole.
#[derive(Clone, Copy)]
pub struct Expected<'a>(pub TypeId, pub Reason<'a>);

/// Why a place calls for a type.
#[derive(Clone, Copy)]
pub enum Reason<'a> {
    /// It is an operand of this operator.
    Operand(&'a Operator),
    /// It is an operand of `and` or `or`.
    Connective,
    /// It is compared with the term here.
    Compared(Span),
    Condition,
    /// The other branch is here.
    Branch(Span),
    /// It is applied to the term here.
    Applied(Span),
    /// It is passed to this function, of this type.
    Argument(&'a Term, TypeId),
    /// The list's first element is here.
    Element(Span),
    /// It follows the head that is here.
    Tail(Span),
    /// A `case` looks at it.
    Examined,
    Annotation(Span),
    /// It is the result of this recursive function.
    Recursion(&'a Variable),
    Print,
    /// It is an input's default.
    Default,
}

pub fn past_limit(clash: Clash, span: Span) -> Diagnostic {
    let message = match clash {
        Clash::NoStack => "out of memory: there is no room for a type nested this deeply".to_owned(),
        _ => format!("a type is too large (the limit on the size of a type is {TYPE_SIZE} constructors)"),
    };
    Diagnostic::new(Status::Limit, message)
        .at(span, "while inferring the type of this")
        .help("a type can double with each definition that uses the one before it twice")
}

impl Checker {
    pub fn mismatch(
        &mut self,
        clash: Clash,
        term: &Term,
        found: TypeId,
        Expected(wanted, reason): Expected<'_>,
    ) -> Diagnostic {
        if matches!(clash, Clash::TooLarge | Clash::NoStack) {
            return past_limit(clash, term.span());
        }
        let solver = &mut self.solver;
        let formers = (solver.former(wanted), solver.former(found));
        let mut exporter = Exporter::default();
        let mut show = |id| match exporter.export(solver, id) {
            Ok(plain) => cite(&print_type(&plain, self.notation)),
            Err(_) => "a very large type".to_owned(),
        };
        let (wanted, found) = (show(wanted), show(found));
        let message = match (clash, reason) {
            (Clash::Infinite, _) => format!("infinite type: {wanted} cannot equal {found}"),
            (_, Reason::Applied(_)) => format!("expected a function, found {found}"),
            (Clash::NotComparable, _) if formers.0 == Former::Comparable => {
                format!("expected a number, a string or a boolean, found {found}")
            }
            _ => format!("expected {wanted}, found {found}"),
        };
        let demand = match reason {
            Reason::Operand(operator) if clash == Clash::Different => {
                format!(", but `{}` takes {wanted}", operator_name(operator, self.notation))
            }
            Reason::Connective => format!(", but `and` and `or` take {wanted}"),
            Reason::Condition => format!(", but this condition must be {wanted}"),
            _ => String::new(),
        };
        let mut diagnostic =
            Diagnostic::rejected(message, blame(term).span(), format!("this has type {found}{demand}"));
        const MUST_AGREE: &str = "must have the same type as this one";
        let origin = match reason {
            Reason::Compared(other) => Some((other, format!("it is compared with this {wanted}"))),
            Reason::Branch(other) => Some((other, format!("both branches {MUST_AGREE}"))),
            Reason::Applied(argument) => Some((argument, "but it is applied to this".into())),
            Reason::Argument(function, id) => {
                Some((function.span(), format!("this function has type {}", show(id))))
            }
            Reason::Element(first) => Some((first, format!("all elements {MUST_AGREE}"))),
            Reason::Tail(head) => Some((head, format!("what follows this element must be {wanted}"))),
            Reason::Annotation(span) => Some((span, "expected because of this annotation".into())),
            Reason::Recursion(itself) => Some((itself.span(), format!("its own calls need {wanted} here"))),
            Reason::Operand(_) | Reason::Connective | Reason::Condition => None,
            Reason::Examined | Reason::Print | Reason::Default => None,
        };
        diagnostic.labels.extend(origin);
        diagnostic.labels.extend(self.history(blame(term)));
        diagnostic.help.extend(advice(clash, reason, formers, self.notation).map(String::from));
        diagnostic
    }

    /// Where a variable got its type: from an earlier use, or else from its binder.
    fn history(&self, term: &Term) -> Option<(Span, String)> {
        let View::Variable(variable) = term.view() else { return None };
        let name = cite(variable.name());
        let scheme = self.schemes.get(variable);
        match scheme.and_then(|scheme| self.solver.decided_at(scheme.body)) {
            Some(span) if span != term.span() => Some((span, format!("{name} got its type here"))),
            _ => (variable.name() != "_").then(|| (variable.span(), format!("{name} is bound here"))),
        }
    }
}

/// The part of a term that gives it its type.
fn blame(mut term: &Term) -> &Term {
    while let View::Let(_, _, body) | View::LetLazy(_, _, body) = term.view() {
        term = body;
    }
    term
}

/// `formers` are those of the expected and the found type.
fn advice(
    clash: Clash,
    reason: Reason<'_>,
    formers: (Former, Former),
    notation: Notation,
) -> Option<&'static str> {
    let infix = notation == Notation::Infix;
    Some(match (reason, formers) {
        _ if clash == Clash::Infinite => {
            "no type contains itself; is a function applied to itself, or an argument missing?"
        }
        _ if clash == Clash::NotComparable => "only numbers, strings and booleans can be tested for equality",
        (Reason::Applied(_), _) if infix => {
            "two terms side by side are an application; is an operator or a `;` missing?"
        }
        (Reason::Applied(_), _) => "are there too many arguments, or brackets around a term that needs none?",
        (Reason::Condition, (Former::Bool, Former::Num)) => match notation {
            Notation::Curly => "`if` tests a boolean; `if0` tests whether a number is 0",
            _ => "`if` tests a boolean; `ifz` tests whether a number is 0",
        },
        (Reason::Condition, (Former::Num, Former::Bool)) => {
            "this form tests a number for 0; `if` tests a boolean"
        }
        (Reason::Print, (_, found)) if found != Former::Num => {
            "`print` takes a string; any other term prints by itself"
        }
        (Reason::Operand(Operator::Binary(Binary::Minus)), (_, Former::Arrow(..))) if infix => {
            "a negative argument needs brackets: `f (-1)`"
        }
        (_, (Former::Num | Former::Str | Former::Bool, Former::Arrow(..))) => {
            "this is a function; is an argument missing?"
        }
        (Reason::Operand(Operator::Binary(Binary::Plus)), (_, Former::Str)) => match notation {
            Notation::Abstract => "`cat` joins strings",
            _ => "`^` joins strings",
        },
        (Reason::Operand(Operator::Unary(Unary::Len)), (_, Former::Data(Datatype::List, _))) => {
            "this is the length of a string; count a list by recursion"
        }
        (_, (Former::Str, Former::Num)) => "`show` turns a number into a string",
        (Reason::Examined, _) => "only a list can be taken apart in this way",
        (Reason::Default, _) => "an input's default must have the input's type",
        (Reason::Argument(..), (_, Former::Data(Datatype::Pair, _))) if infix => {
            "a function of two parameters is called as `f a b`"
        }
        _ => return None,
    })
}
