//! The typing rules: a term goes in, its type comes out (PFPL 4.2, TAPL 8.2 and 22.7, PLAI 25).

use super::checker::Checker;
use super::export::Exporter;
use super::mismatch::{Expected, Reason, past_limit};
use super::record::Record;
use super::solver::{BOOL, NUM, STR, Scheme, Shape, Slot};
use crate::language::abt::{
    Binary, Item, Literal, Operator, Program, Sort, Term, Type, Unary, Variable, View,
};
use crate::language::source::{Diagnostic, cite};

type Inferred<T = Slot> = Result<T, Diagnostic>;

impl Checker {
    /// The type of each item.
    pub fn program(&mut self, program: &Program) -> Inferred<Vec<Type>> {
        self.context.solver.allow_for(program.size());
        let (mut types, mut exporter) = (Vec::new(), Exporter::default());
        for item in &program.items {
            let found = self.item(item)?;
            self.context.solver.decide_all();
            exporter.forget_unknowns();
            let span =
                item.variable().map(Variable::span).or(item.term().map(Term::span)).unwrap_or_default();
            types.push(
                exporter.export(&mut self.context.solver, found).map_err(|clash| past_limit(clash, span))?,
            );
        }
        Ok(types)
    }

    fn item(&mut self, item: &Item) -> Inferred {
        match item {
            Item::Expression(term) => self.infer(term, None),
            Item::Print(text) => self.check(text, Expected(STR, Reason::Print)),
            Item::Let(variable, value) | Item::LetLazy(variable, value) => {
                let scheme = self.generalised(value)?;
                self.context.schemes.insert(variable.clone(), scheme);
                Ok(scheme.body)
            }
            Item::Input { variable, annotation, default, span } => {
                let declared = self.assume(variable, annotation);
                if let Some(default) = default {
                    let term = Term::literal(default.clone(), *span);
                    self.agree(&term, literal(default), Expected(declared, Reason::Default))?;
                }
                Ok(declared)
            }
        }
    }

    /// Adds `variable : annotation` to the context for good.
    pub fn assume(&mut self, variable: &Variable, annotation: &Type) -> Slot {
        let declared = self.context.solver.annotation(annotation);
        self.context.schemes.insert(variable.clone(), Scheme::monomorphic(declared));
        declared
    }

    /// Γ ⊢ term : τ
    fn infer(&mut self, term: &Term, expected: Option<Expected<'_>>) -> Inferred {
        let judgement = self.record.as_mut().map(|record| record.open(term));
        let found = self.rule(term, expected);
        if let (Some(record), Some(judgement), Ok(found)) = (&mut self.record, judgement, &found) {
            record.close(judgement, *found);
        }
        found
    }

    fn check(&mut self, term: &Term, expected: Expected<'_>) -> Inferred {
        let found = self.infer(term, Some(expected))?;
        self.agree(term, found, expected)
    }

    fn agree(&mut self, term: &Term, found: Slot, expected: Expected<'_>) -> Inferred {
        match self.context.solver.unify(found, expected.0, term.span()) {
            Ok(()) => Ok(expected.0),
            Err(clash) => Err(self.mismatch(clash, term, found, expected)),
        }
    }

    fn rule(&mut self, term: &Term, expected: Option<Expected<'_>>) -> Inferred {
        match term.view() {
            View::Variable(variable) => self.variable(variable, term),
            View::Literal(value) => Ok(literal(value)),
            View::Error => Ok(self.unknown()),
            View::Unary(side @ (Unary::Fst | Unary::Snd), pair) => self.projection(side, pair),
            View::Unary(unary, operand) => self.unary(unary, operand),
            View::Binary(binary, left, right) => self.binary(binary, left, right),
            View::If(test, yes, no) if is_connective(term) => [test, yes, no]
                .into_iter()
                .try_fold(BOOL, |_, part| self.check(part, Expected(BOOL, Reason::Connective))),
            View::If(test, yes, no) => self.conditional(BOOL, test, yes, no),
            View::Ifz(test, yes, no) => self.conditional(NUM, test, yes, no),
            View::Let(value, variable, body) | View::LetLazy(value, variable, body) => self
                .generalised(value)
                .and_then(|scheme| self.under(variable, scheme, |checker| checker.infer(body, expected))),
            View::Lam(annotation, parameter, body) => self.function(annotation, parameter, body, expected),
            View::Rec(annotation, itself, function) => self.recursive(annotation, itself, function),
            View::Ap(function, argument) => self.application(function, argument),
            View::Pair(first, second) => self.pair(first, second),
            View::Nil => Ok(self.list_of_unknown().1),
            View::Cons(head, tail) => self.cons(head, tail, expected),
            View::Case { list, if_nil, head, tail, if_cons } => {
                self.case(list, if_nil, [head, tail], if_cons)
            }
            View::Ascribe(inner, annotation) => {
                let written = self.context.solver.annotation(annotation);
                self.check(inner, Expected(written, Reason::Annotation(term.span())))
            }
        }
    }

    /// T-Var: any instance of the variable's scheme.
    fn variable(&mut self, variable: &Variable, term: &Term) -> Inferred {
        let Some(&scheme) = self.context.schemes.get(variable) else {
            let message = format!("{} has no type in this context", cite(variable.name()));
            return Err(Diagnostic::rejected(message, term.span(), "a free variable"));
        };
        self.context.solver.instantiate(scheme).map_err(|clash| past_limit(clash, term.span()))
    }

    /// T-Proj1 and T-Proj2
    fn projection(&mut self, side: Unary, operand: &Term) -> Inferred {
        // The unknowns are made last: the youngest are solved without a look at the solution.
        let found = self.infer(operand, None)?;
        let (first, second) = (self.unknown(), self.unknown());
        let pair = self.add(Shape::Product(first, second));
        self.agree(operand, found, Expected(pair, Reason::Operand(&Operator::Unary(side))))?;
        Ok(if side == Unary::Fst { first } else { second })
    }

    fn unary(&mut self, unary: Unary, operand: &Term) -> Inferred {
        let takes = self.of_sort(unary.row().takes);
        self.check(operand, Expected(takes, Reason::Operand(&Operator::Unary(unary))))?;
        Ok(self.of_sort(unary.row().gives))
    }

    fn binary(&mut self, binary: Binary, left: &Term, right: &Term) -> Inferred {
        let (row, reason) = (binary.row(), Reason::Operand(&Operator::Binary(binary)));
        let takes = self.of_sort(row.takes);
        self.check(left, Expected(takes, reason))?;
        let reason = if row.takes == Sort::Comparable { Reason::Compared(left.span()) } else { reason };
        self.check(right, Expected(takes, reason))?;
        Ok(self.of_sort(row.gives))
    }

    fn of_sort(&mut self, sort: Sort) -> Slot {
        match sort {
            Sort::Num => NUM,
            Sort::Str => STR,
            Sort::Bool => BOOL,
            Sort::Comparable => self.add(Shape::Comparable),
            Sort::Pair | Sort::Part => unreachable!("a projection has a rule of its own"),
        }
    }

    /// T-If and T-Ifz: the branches agree.
    fn conditional(&mut self, tested: Slot, test: &Term, yes: &Term, no: &Term) -> Inferred {
        self.check(test, Expected(tested, Reason::Condition))?;
        let result = self.infer(yes, None)?;
        self.check(no, Expected(result, Reason::Branch(yes.span())))
    }

    /// The first premise of T-Let.
    fn generalised(&mut self, value: &Term) -> Inferred<Scheme> {
        let start = self.context.solver.now();
        self.infer(value, None).map(|found| self.context.solver.generalise(found, start))
    }

    /// T-Abs
    fn function(
        &mut self,
        annotation: Option<&Type>,
        parameter: &Variable,
        body: &Term,
        expected: Option<Expected<'_>>,
    ) -> Inferred {
        let (from, result) =
            match expected.map(|Expected(slot, reason)| (self.context.solver.shape(slot), reason)) {
                Some((Shape::Arrow(from, to), reason)) => (from, Some(Expected(to, reason))),
                _ => (self.unknown(), None),
            };
        let from = annotation.map_or(from, |annotation| self.context.solver.annotation(annotation));
        let to = self.under(parameter, Scheme::monomorphic(from), |checker| match result {
            Some(result) => checker.check(body, result),
            None => checker.infer(body, None),
        })?;
        Ok(self.add(Shape::Arrow(from, to)))
    }

    /// T-Rec: inside itself, the function has one type.
    fn recursive(&mut self, annotation: Option<&Type>, itself: &Variable, function: &Term) -> Inferred {
        let expected = match annotation {
            Some(annotation) => {
                Expected(self.context.solver.annotation(annotation), Reason::Annotation(itself.span()))
            }
            None => Expected(self.skeleton(function), Reason::Recursion(itself)),
        };
        self.under(itself, Scheme::monomorphic(expected.0), |checker| checker.check(function, expected))
    }

    /// What a function's type must look like, by its parameters and annotations alone.
    fn skeleton(&mut self, function: &Term) -> Slot {
        match function.view() {
            View::Lam(annotation, _, body) => {
                let from = self.context.solver.annotation(annotation.unwrap_or(&Type::Hole));
                let to = self.skeleton(body);
                self.add(Shape::Arrow(from, to))
            }
            View::Ascribe(_, annotation) => self.context.solver.annotation(annotation),
            _ => self.unknown(),
        }
    }

    /// T-App
    fn application(&mut self, function: &Term, argument: &Term) -> Inferred {
        let found = self.infer(function, None)?;
        let (from, to) = match self.context.solver.shape(found) {
            Shape::Arrow(from, to) => (from, to),
            _ => {
                let (from, to) = (self.unknown(), self.unknown());
                let arrow = self.add(Shape::Arrow(from, to));
                self.agree(function, found, Expected(arrow, Reason::Applied(argument.span())))?;
                (from, to)
            }
        };
        self.check(argument, Expected(from, Reason::Argument(function, found))).map(|_| to)
    }

    /// T-Pair
    fn pair(&mut self, first: &Term, second: &Term) -> Inferred {
        let pair = Shape::Product(self.infer(first, None)?, self.infer(second, None)?);
        Ok(self.add(pair))
    }

    /// T-Cons
    fn cons(&mut self, head: &Term, tail: &Term, expected: Option<Expected<'_>>) -> Inferred {
        let (element, reason) = match expected
            .map(|Expected(slot, reason)| (self.context.solver.shape(slot), reason))
        {
            Some((Shape::List(element), reason)) => (self.check(head, Expected(element, reason))?, reason),
            _ => (self.infer(head, None)?, Reason::Element(head.span())),
        };
        let list = self.add(Shape::List(element));
        let found = self.infer(tail, Some(Expected(list, reason)))?;
        self.agree(tail, found, Expected(list, Reason::Tail(head.span())))
    }

    /// T-Case
    fn case(&mut self, list: &Term, if_nil: &Term, [head, tail]: [&Variable; 2], if_cons: &Term) -> Inferred {
        let found = self.infer(list, None)?;
        let (element, elements) = self.list_of_unknown();
        self.agree(list, found, Expected(elements, Reason::Examined))?;
        let result = Expected(self.infer(if_nil, None)?, Reason::Branch(if_nil.span()));
        self.under(head, Scheme::monomorphic(element), |checker| {
            checker.under(tail, Scheme::monomorphic(elements), |checker| checker.check(if_cons, result))
        })
    }

    /// Derives a premise in Γ, variable : scheme.
    fn under(
        &mut self,
        variable: &Variable,
        scheme: Scheme,
        premise: impl FnOnce(&mut Self) -> Inferred,
    ) -> Inferred {
        let hidden = self.context.schemes.insert(variable.clone(), scheme);
        self.record.iter_mut().for_each(|record| record.assume(variable, scheme));
        let found = premise(self);
        self.record.iter_mut().for_each(Record::discharge);
        match hidden {
            Some(hidden) => self.context.schemes.insert(variable.clone(), hidden),
            None => self.context.schemes.remove(variable),
        };
        found
    }

    fn add(&mut self, shape: Shape) -> Slot {
        self.context.solver.add(shape)
    }

    fn unknown(&mut self) -> Slot {
        self.add(Shape::Unknown)
    }

    /// An unknown, and the lists of it.
    fn list_of_unknown(&mut self) -> (Slot, Slot) {
        let element = self.unknown();
        (element, self.add(Shape::List(element)))
    }
}

/// Whether an `if` was written as `and` or `or`: then its constant branch has no place of its own.
fn is_connective(term: &Term) -> bool {
    let mut branches = term.arguments()[1..].iter().map(|branch| &branch.body);
    branches.any(|branch| {
        matches!(branch.view(), View::Literal(Literal::Bool(_))) && branch.span() == term.span()
    })
}

fn literal(literal: &Literal) -> Slot {
    match literal {
        Literal::Num(_) => NUM,
        Literal::Str(_) => STR,
        Literal::Bool(_) => BOOL,
    }
}
