//! An equation without a solution goes in. A message comes out: what was expected, what was found, and where the
//! expectation came from.

use super::checker::{Checker, LabelConstraint};
use super::expected::{Expected, Reason};
use super::export::Exporter;
use super::solver::{Clash, Former, TypeId};
use crate::language::abt::{DataKind, Datatype, Term, View};
use crate::language::limits::TYPE_SIZE;
use crate::language::source::{Diagnostic, Span, Status, cite};
use crate::language::syntax::{Notation, operator_name, print_type};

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
        // A program that makes no cell need not hear of them.
        let has_cells = solver.has_imperative_unknowns();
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
                format!(
                    "expected a type that holds no {}, found {found}",
                    if has_cells { "cell, array or function" } else { "function" }
                )
            }
            _ => format!("expected {wanted}, found {found}"),
        };
        let demand = match reason {
            Reason::Operand(operator, _) if clash == Clash::Different => {
                format!(", but `{}` takes {wanted}", operator_name(operator, self.notation))
            }
            Reason::Connective => format!(", but `and` and `or` take {wanted}"),
            Reason::Condition => format!(", but this condition must be {wanted}"),
            Reason::Field(constructor) => format!(", but {} takes {wanted} here", cite(constructor.name())),
            Reason::Pattern => format!(", but the value that it is to match has type {wanted}"),
            Reason::Used => format!(", but it is used as {wanted}"),
            Reason::Test => format!(", but a test must be {wanted}"),
            _ => String::new(),
        };
        let mut diagnostic =
            Diagnostic::rejected(message, blame(term).span(), format!("this has type {found}{demand}"));
        const MUST_AGREE: &str = "must have the same type as this one";
        let origin = match reason {
            Reason::Compared(other) => Some((other, format!("it is compared with this {wanted}"))),
            Reason::Branch(other) => Some((other, format!("both branches {MUST_AGREE}"))),
            Reason::Handled(body) => Some((body, format!("the handler {MUST_AGREE}"))),
            Reason::Stored(cell) => Some((cell, format!("this holds {wanted}"))),
            Reason::Applied(argument) => Some((argument.span(), "but it is applied to this".into())),
            Reason::Argument(function, id) => {
                Some((function.span(), format!("this function has type {}", show(id))))
            }
            Reason::Element(first) => Some((first, format!("all elements {MUST_AGREE}"))),
            Reason::Tail(head) => Some((head, format!("what follows this element must be {wanted}"))),
            // A place that is the term's own comes from sugar, and was not written by the user.
            Reason::Annotation(span) if span == term.span() => None,
            Reason::Annotation(span) => Some((span, "expected because of this annotation".into())),
            Reason::Recursion(itself) => Some((itself.span(), format!("its own calls need {wanted} here"))),
            Reason::Operand(..) | Reason::Connective | Reason::Condition => None,
            Reason::Examined(pattern) => Some((pattern, format!("this pattern is for {wanted}"))),
            Reason::Field(_) | Reason::Pattern | Reason::Used => None,
            Reason::Print | Reason::Test | Reason::Default => None,
        };
        diagnostic.labels.extend(origin);
        diagnostic.labels.extend(self.history(blame(term)));
        for former in [&formers.0, &formers.1] {
            if let Former::Data(datatype, _) = former
                && datatype.constructors().len() == 0
                && datatype.row().kind != DataKind::BuiltIn
            {
                let name = cite(&datatype.row().name);
                diagnostic.help.push(format!("{name} is not declared, so it is a base type without values"));
            }
        }
        diagnostic.help.extend(self.advice(clash, term, reason, formers));
        if wanted == found {
            diagnostic
                .help
                .push("a type that is declared again is another type, although it has the same name".into());
        }
        diagnostic
    }

    pub fn no_such_field(
        &mut self,
        LabelConstraint { term, label, whole: record, .. }: &LabelConstraint,
    ) -> Diagnostic {
        let found = match Exporter::default().export(&mut self.solver, *record) {
            Ok(plain) => cite(&print_type(&plain, self.notation)),
            Err(limit) => return past_limit(limit, term.span()),
        };
        let message = format!("{found} has no field {}", cite(&label.to_string()));
        let missing = Diagnostic::rejected(message, term.span(), "selected here");
        match self.solver.former(*record) {
            Former::Data(Datatype::Pair, _) => missing.help("the parts of a pair are `fst` and `snd`"),
            _ => missing,
        }
    }

    /// Where a variable got its type: from an earlier use, or else from its binder.
    fn history(&mut self, term: &Term) -> Option<(Span, String)> {
        let View::Variable(variable) = term.view() else { return None };
        if variable.is_supplied() {
            return None;
        }
        let name = cite(variable.name());
        let scheme = self.schemes.get(variable);
        match scheme.and_then(|scheme| self.solver.decided_at(scheme.body)) {
            Some(span) if span != term.span() => Some((span, format!("{name} got its type here"))),
            _ => (variable.name() != "_").then(|| (variable.span(), format!("{name} is bound here"))),
        }
    }
}

impl LabelConstraint {
    pub fn of_unknown_record(&self, notation: Notation) -> Diagnostic {
        let example = match notation {
            Notation::Abstract => "lam{record(field[x](num); field[y](num))}(r. ...)",
            Notation::Curly => "{fun {r : (record (x : number) (y : number))} ...}",
            Notation::Infix => "(r : {x : num, y : num})",
        };
        let label = format!("a field {} is not enough to tell it", cite(&self.label.to_string()));
        Diagnostic::rejected("the type of this record is not known", self.term.span(), label)
            .help(format!("give it an annotation with all its fields, as in `{example}`"))
    }
}

/// The part of a term that gives it its type.
fn blame(mut term: &Term) -> &Term {
    while let View::Let(_, _, body) | View::LetLazy(_, _, body) = term.view() {
        term = body;
    }
    term
}
