//! What a beginner may have meant by a term that has the wrong type. These are the habits that only types can tell; the
//! others are in `syntax/messages/other_languages.rs`.

use std::ptr;

use super::checker::Checker;
use super::expected::Reason;
use super::solver::{Clash, Former};
use crate::language::abt::{
    Binary, Constructor, Datatype, Literal, Operator, Procedure, Sort, Term, Unary, View,
};
use crate::language::source::{Diagnostic, cite};
use crate::language::syntax::{Notation, counted};

impl Checker {
    /// `formers` are those of the expected type and of the `term`'s.
    pub fn advice(
        &mut self,
        clash: Clash,
        term: &Term,
        reason: Reason<'_>,
        formers: (Former, Former),
    ) -> Option<String> {
        match (reason, &formers) {
            _ if clash != Clash::Different => without_solution(clash, formers).map(String::from),
            (Reason::Applied(argument), (_, found)) => Some(self.not_a_function(term, argument, found)),
            // The left operand has passed as a string. So it is one, unless it is a variable whose type only this `^`
            // decided.
            (Reason::Operand(Operator::Binary(Binary::Cat), [left, right]), (_, Former::Num))
                if (ptr::eq(term, *left) || matches!(left.view(), View::Variable(_)))
                    && !self.is_text(left)
                    && !self.is_text(right) =>
            {
                Some("this joins strings; the power of a number is `pow`".into())
            }
            (Reason::Operand(Operator::Binary(Binary::Minus), [left, _]), (_, Former::Arrow(..)))
                if ptr::eq(term, *left) && self.notation == Notation::Infix =>
            {
                Some("a negative argument needs brackets: `f (-1)`".into())
            }
            _ => self.of_other_types(term, reason, formers).map(String::from),
        }
    }

    fn not_a_function(&self, term: &Term, argument: &Term, found: &Former) -> String {
        let (mut head, mut taken) = (term, 0);
        while let View::Ap(function, _) = head.view() {
            (head, taken) = (function, taken + 1);
        }
        let advice = match (head.view(), argument.view(), self.notation) {
            (View::Variable(function), ..) if taken > 0 => {
                return format!(
                    "{} takes {}, and is given more",
                    cite(function.name()),
                    counted(taken, "argument")
                );
            }
            (_, View::Construct(list, _), Notation::Infix)
                if list.datatype == Datatype::List && matches!(found, Former::Data(Datatype::List, _)) =>
            {
                "`nth xs 0` is the first element of a list"
            }
            (_, View::Construct(Constructor::CONS, _), Notation::Infix)
                if matches!(found, Former::Data(Datatype::Array, _)) =>
            {
                "an element of an array is `a.[i]`, with a dot"
            }
            (.., Notation::Infix) => {
                "two terms side by side are an application; is an operator or a `;` missing?"
            }
            (_, View::Lam(_, parameter, _), Notation::Curly) if parameter.span() == argument.span() => {
                "an operator stands first in its brackets: `{+ 1 2}`"
            }
            _ => TOO_MANY,
        };
        advice.into()
    }

    /// Whether the term is a string for some other reason than that it stands here.
    fn is_text(&mut self, term: &Term) -> bool {
        match term.view() {
            View::Literal(literal) => matches!(literal, Literal::Str(_)),
            View::Unary(unary, _) => unary.row().gives == Sort::Str,
            View::Binary(binary, ..) => binary.row().gives == Sort::Str,
            View::Variable(variable) => self.schemes.get(variable).is_some_and(|scheme| {
                self.solver.decided_at(scheme.body) != Some(term.span())
                    && self.solver.former(scheme.body) == Former::Str
            }),
            _ => false,
        }
    }

    fn of_other_types(
        &self,
        term: &Term,
        reason: Reason<'_>,
        formers: (Former, Former),
    ) -> Option<&'static str> {
        use Former::{Arrow, Bool, Data, Num, Str};
        let is_read = matches!(term.view(), View::Procedure(Procedure::Deref, _));
        let infix = self.notation == Notation::Infix;
        let operator = if let Reason::Operand(operator, _) = reason { Some(operator) } else { None };
        let is_unit = |former: &Former| matches!(former, Data(datatype, _) if *datatype == Constructor::unit().datatype);
        Some(match (reason, operator, formers) {
            (Reason::Argument(..), _, (wanted, _))
                if self.notation == Notation::Curly && is_unit(&wanted) =>
            {
                "a function without parameters takes no argument: call it as `{f}`"
            }
            (Reason::Argument(..), _, (_, found)) if self.notation == Notation::Curly && is_unit(&found) => {
                "a call without arguments passes `{record}`; the function itself is written without brackets"
            }
            (Reason::Condition, _, (Bool, Num)) => match self.notation {
                Notation::Curly => "`if` tests a boolean; `if0` tests whether a number is 0",
                _ => "`if` tests a boolean; `ifz` tests whether a number is 0",
            },
            (Reason::Condition, _, (Num, Bool)) => "this form tests a number for 0; `if` tests a boolean",
            (_, Some(Operator::Procedure(Procedure::Deref)), (_, Bool)) => {
                "`!` reads a cell; the negation is `not a`"
            }
            (_, Some(Operator::Procedure(Procedure::Size)), (_, Str | Data(Datatype::List, _))) => {
                "`length xs` is the length of a list, and `|s|` that of a string"
            }
            (_, Some(Operator::Procedure(Procedure::Assign)), _) if is_read => {
                "the left of `:=` is the cell itself, without `!`"
            }
            (_, Some(Operator::Binary(Binary::Less)), (_, Data(Datatype::Ref, _))) if infix => {
                "this is a cell; `r := e` changes it, and `!r` is what it holds"
            }
            (_, Some(Operator::Procedure(Procedure::Assign)), (_, Num | Str | Bool)) => {
                "only a cell can be changed: make one with `let r = ref e`, and read it with `!r`"
            }
            (_, _, (Num | Str | Bool, Data(Datatype::Ref, _))) if self.notation == Notation::Infix => {
                "this is a cell; `!r` is what it holds"
            }
            (Reason::Stored(_), ..) => "a cell or an array holds one type, which its first use decides",
            (Reason::Print, _, (_, found)) if found != Num => {
                "`print` takes a string; any other term prints by itself"
            }
            (_, _, (Num | Str | Bool, Arrow(..))) => "this is a function; is an argument missing?",
            (_, Some(Operator::Binary(Binary::Plus)), (_, Str)) => match self.notation {
                Notation::Abstract => "`cat` joins strings",
                _ => "`^` joins strings",
            },
            (_, Some(Operator::Binary(Binary::Plus | Binary::Cat)), (_, Data(Datatype::List, _))) => {
                "`append` joins lists"
            }
            (_, Some(Operator::Binary(Binary::Less | Binary::Greater)), (_, Str)) => {
                "this orders numbers; `compare a b` orders any two values of one type"
            }
            (_, Some(Operator::Unary(Unary::Len)), (_, Data(Datatype::List, _))) => {
                "this is the length of a string; that of a list is `length`"
            }
            (_, Some(Operator::Unary(Unary::Len)), (_, Num)) => {
                "this is the length of a string; the absolute value of a number is `abs`"
            }
            (Reason::Argument(function, _), _, (Data(Datatype::List, _), Str))
                if is_named(function, "length") =>
            {
                "this is the length of a list; that of a string is `|s|`"
            }
            (_, _, (Str, Num)) => "`show` turns a number into a string",
            // The reader makes such a variable for the `f` of `fix f`.
            (Reason::Argument(function, _), _, (Data(..), Arrow(..))) if is_named(function, "_") => {
                "`fix f` gives a function; for any other type, write `fix (lambda x:T. e)`"
            }
            (Reason::Default, ..) => "an input's default must have the input's type",
            (Reason::Argument(..), _, (_, Data(Datatype::Pair, _))) if infix => {
                "several arguments stand side by side, without commas: `f a b`"
            }
            _ => return None,
        })
    }
}

const TOO_MANY: &str = "are there too many arguments, or brackets around a term that needs none?";

fn without_solution(clash: Clash, formers: (Former, Former)) -> Option<&'static str> {
    Some(match (clash, formers) {
        (Clash::NotComparable, (_, Former::Data(Datatype::Ref, _))) => {
            "`!r == !s` compares what two cells hold, and `same r s` tells whether they are one cell"
        }
        (Clash::NotComparable, (_, Former::Data(Datatype::Array, _))) => {
            "compare two arrays by their `to_list`"
        }
        (Clash::NotComparable, _) => "functions cannot be compared, and neither can data that may hold one",
        (Clash::Infinite, (Former::Data(Datatype::List, _), _) | (_, Former::Data(Datatype::List, _))) => {
            "is a list used where one of its elements belongs? A type that contains itself is declared by `data`"
        }
        (Clash::Infinite, (Former::Data(..), _) | (_, Former::Data(..))) => {
            "a type that contains itself, as a tree's does, is declared by `data`"
        }
        (Clash::Infinite, _) => {
            "no type contains itself; is a function applied to itself, or an argument missing?"
        }
        _ => return None,
    })
}

/// For an error in the body of `fun x : T => e`, if that annotation is to blame.
#[inline(never)]
pub fn blame_result_annotation(mut error: Diagnostic, function: &Term, notation: Notation) -> Diagnostic {
    if let (View::Lam(None, parameter, body), Notation::Infix) = (function.view(), notation)
        && let View::Ascribe(inner, _) = body.view()
        // After several parameters, an annotation is plainly the result's.
        && function.span().start < parameter.span().start
        && body.span().end <= inner.span().start
        && error.labels.iter().any(|(span, _)| *span == body.span())
    {
        error.help =
            vec!["this annotation is the result's; that of a parameter has brackets: `(x : num)`".into()];
    }
    error
}

fn is_named(term: &Term, name: &str) -> bool {
    matches!(term.view(), View::Variable(variable) if variable.name() == name)
}
