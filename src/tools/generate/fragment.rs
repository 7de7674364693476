//! The part of the language that each book defines, and two larger ones.

use num_traits::Zero;

use crate::language::abt::build;
use crate::language::abt::{
    Binary, DataKind, Form, Item, Literal, Operator, Procedure, Program, Term, Type, Unary, View,
    are_list_arms,
};
use crate::language::statics;
use crate::language::syntax::Notation;

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Fragment {
    /// PFPL: numbers, strings, + * / ^ |e|, let, ifz, error
    E,
    /// TAPL: true, false, if, 0, succ, pred, iszero
    Arith,
    /// PLAI: numbers, + -, with, fun, application
    Fae,
    /// PLAI: that, with newbox, openbox, setbox and seqn
    Bcfae,
    /// The first three, with pairs, lists, rec and several items
    Full,
    /// The whole language: also data, records, patterns, groups and the prelude
    All,
}

impl Fragment {
    /// Whether a well-typed program keeps within it.
    pub fn holds_program(self, program: &Program) -> bool {
        self.holds_forms(program) && (self != Fragment::Full || compares_only_base_types(program))
    }

    /// Whether the program keeps within the fragment, as far as that can be told without types.
    pub fn holds_forms(self, program: &Program) -> bool {
        let is_plain = |item: &Item| {
            let is_beyond = matches!(item, Item::LetRec(..) | Item::Data(..) | Item::Test(_));
            !is_beyond && !item.is_supplied() && item.term().is_none_or(|term| self.holds(term))
        };
        match (self, &program.items[..]) {
            (Fragment::All, _) => true,
            (Fragment::Full, items) => items.iter().all(is_plain),
            (_, [Item::Expression(term)]) => self.holds(term),
            _ => false,
        }
    }

    pub fn holds(self, term: &Term) -> bool {
        let Form::Operation(operator, arguments) = term.form() else { return true };
        self.has(operator) && arguments.iter().all(|argument| self.holds(&argument.body))
    }

    pub fn has(self, operator: &Operator) -> bool {
        match self {
            Fragment::E => matches!(
                operator,
                Operator::Literal(Literal::Num(_) | Literal::Str(_))
                    | Operator::Binary(Binary::Plus | Binary::Times | Binary::Div | Binary::Cat)
                    | Operator::Unary(Unary::Len)
                    | Operator::Let
                    | Operator::Ifz
                    | Operator::Error(_)
            ),
            Fragment::Arith => match operator {
                Operator::Literal(Literal::Num(number)) => number.is_zero(),
                Operator::Literal(Literal::Bool(_)) | Operator::If | Operator::Connective(_) => true,
                _ => matches!(operator, Operator::Unary(Unary::Succ | Unary::Pred | Unary::IsZero)),
            },
            Fragment::Fae => matches!(
                operator,
                Operator::Literal(Literal::Num(_))
                    | Operator::Binary(Binary::Plus | Binary::Minus)
                    | Operator::Let
                    | Operator::Lam(None)
                    | Operator::Ap
            ),
            Fragment::Bcfae => match operator {
                Operator::Procedure(procedure) => {
                    matches!(procedure, Procedure::Ref | Procedure::Deref | Procedure::SetBox)
                }
                _ => Fragment::Fae.has(operator),
            },
            Fragment::Full => match operator {
                Operator::Procedure(_) | Operator::Try => false,
                Operator::Construct(constructor) => constructor.kind() == DataKind::BuiltIn,
                Operator::Case(patterns) => are_list_arms(patterns),
                Operator::Unary(unary) => !unary.row().is_in_prelude(),
                Operator::Binary(binary) => !binary.row().is_in_prelude(),
                Operator::Fix(_) | Operator::LetRec(_) | Operator::Shuffle(..) | Operator::Select(_) => false,
                _ => true,
            },
            // Only the prelude's functions of these names may use them, since they do not check their operands.
            Fragment::All => !matches!(operator, Operator::Unary(Unary::Ord | Unary::Chr)),
        }
    }
}

/// In `full`, an `==` that is not known to compare strings or booleans compares numbers. So `<` could stand for it.
fn compares_only_base_types(program: &Program) -> bool {
    fn with_less(term: &Term, settled: &[(Term, Type)]) -> Term {
        match term.view() {
            View::Binary(Binary::Equal | Binary::NotEqual, left, right)
                if !settled.iter().any(|(part, _)| part.is(left)) =>
            {
                build::binary(Binary::Less, with_less(left, settled), with_less(right, settled))
            }
            _ => term.map_arguments(|argument| with_less(argument, settled)),
        }
    }
    let mut settled = statics::types_of_parts(program);
    settled.retain(|(_, type_)| matches!(type_, Type::Str | Type::Bool));
    let items = program.items.iter().map(|item| item.with_term(|term| with_less(term, &settled)));
    statics::check(Program::new(items.collect()), Notation::Infix).is_ok()
}
