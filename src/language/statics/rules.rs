//! The typing rules: a term goes in, its type comes out (PFPL 9.1, TAPL 8.2 and 22.7, PLAI 25).
//! Those for data are in `data_rules.rs` and `labels.rs`, and those for effects in `state_rules.rs`.

use super::advice::blame_result_annotation;
use super::checker::{Checker, Inferred};
use super::expected::{Expected, Reason};
use super::export::Exporter;
use super::mismatch::past_limit;
use super::solver::{BOOL, Former, NUM, Rank, STR, Scheme, TypeId};
use crate::language::abt::{
    DataKind, Group, Item, Literal, Operator, PrimitiveRow, Program, Sort, Term, Type, Variable, View,
};
use crate::language::limits::ERRORS;
use crate::language::source::{Diagnostic, Status, cite};

impl Checker {
    /// Each item, typed and with its type; or else the error of each that has none. A derivation ends at the first.
    pub fn program(&mut self, program: &Program) -> Inferred<Vec<(Item, Type)>> {
        self.solver.allow_for(program.size());
        let (mut items, mut errors) = (Vec::new(), Vec::new());
        for item in &program.items {
            match self.typed_item(item) {
                Ok(typed) => items.push(typed),
                Err(error) => {
                    let is_last = error.status != Status::Rejected || self.log.is_some();
                    errors.push(error.explained_by(&program.warnings));
                    if is_last || errors.len() == ERRORS {
                        break;
                    }
                    self.pass_over(item);
                }
            }
        }
        Diagnostic::together(errors)?;
        // The types are read off last, since a later item may decide what an earlier one's cell holds.
        let mut exporter = Exporter::default();
        let with_type = |(item, Scheme { body, generic_from }): (Item, Scheme)| {
            let span = item.variables().first().map(Variable::span).or(item.term().map(Term::span));
            exporter.begin_item(generic_from);
            let plain = exporter.export(&mut self.solver, body);
            Ok((item, plain.map_err(|clash| past_limit(clash, span.unwrap_or_default()))?))
        };
        items.into_iter().map(with_type).collect()
    }

    /// Gives the type `∀'a. 'a` to each name that the item defines, so that its uses bring no errors of their own.
    fn pass_over(&mut self, item: &Item) {
        self.waiting.clear();
        self.overloaded.clear();
        self.trusts_selections = true;
        let start = self.solver.begin_item();
        let any = Scheme::generalised(self.unknown(), start);
        self.schemes.extend(item.variables().iter().map(|variable| (variable.clone(), any)));
    }

    fn typed_item(&mut self, item: &Item) -> Inferred<(Item, Scheme)> {
        let start = self.solver.begin_item();
        let found = self.item(item, start)?;
        // `e.x` and `<x = e>` wait until their types are known, but no longer than their item.
        self.settle_labels(0, Rank::default())?;
        Ok((self.elaborate(item)?, Scheme::generalised(found, start)))
    }

    fn item(&mut self, item: &Item, start: Rank) -> Inferred {
        match item {
            Item::Expression(term) => self.infer(term, None),
            Item::Print(text) => self.check(text, Expected(STR, Reason::Print)),
            Item::Test(claim) => self.check(claim, Expected(BOOL, Reason::Test)),
            // The reader has checked a declaration, and it has no type to find.
            Item::Data(..) => Ok(self.unknown()),
            Item::Let(variable, value) | Item::LetLazy(variable, value) => {
                let scheme = self.generalised(value, start)?;
                self.schemes.insert(variable.clone(), scheme);
                Ok(scheme.body)
            }
            Item::LetRec(variables, tuple) => {
                let all = self.generalised(tuple, start)?.body;
                for (variable, own) in variables.iter().zip(self.solver.former(all).parts()) {
                    self.schemes.insert(variable.clone(), Scheme::generalised(own, start));
                }
                Ok(all)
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

    /// Adds `variable : annotation` to the context for the rest of the program.
    pub fn assume(&mut self, variable: &Variable, annotation: &Type) -> TypeId {
        let declared = self.solver.annotation(annotation);
        self.schemes.insert(variable.clone(), Scheme::monomorphic(declared));
        declared
    }

    /// Γ ⊢ term : τ
    pub fn infer(&mut self, term: &Term, expected: Option<Expected<'_>>) -> Inferred {
        if let Some(log) = &mut self.log {
            log.open(term);
        }
        let found = self.rule(term, expected)?;
        if let Some(log) = &mut self.log {
            log.close(found);
        }
        Ok(found)
    }

    pub fn check(&mut self, term: &Term, expected: Expected<'_>) -> Inferred {
        let found = self.infer(term, Some(expected))?;
        self.agree(term, found, expected)
    }

    pub fn infer_or_check(&mut self, term: &Term, expected: Option<Expected<'_>>) -> Inferred {
        match expected {
            Some(expected) => self.check(term, expected),
            None => self.infer(term, None),
        }
    }

    pub fn agree(&mut self, term: &Term, found: TypeId, expected: Expected<'_>) -> Inferred {
        match self.solver.unify(found, expected.0, term.span()) {
            Ok(()) => Ok(expected.0),
            Err(clash) => Err(self.mismatch(clash, term, found, expected)),
        }
    }

    fn rule(&mut self, term: &Term, expected: Option<Expected<'_>>) -> Inferred {
        match term.view() {
            View::Variable(variable) => self.variable(variable, term),
            View::Literal(value) => Ok(literal(value)),
            View::GroupPart => unreachable!("a part of a group is not an expression"),
            View::Error(_) => Ok(self.unknown()),
            View::Unary(unary, operand) => {
                self.primitive(term, Operator::Unary(unary), unary.row(), &[operand])
            }
            View::Binary(binary, a, b) => {
                self.primitive(term, Operator::Binary(binary), binary.row(), &[a, b])
            }
            View::If(test, yes, no) if term.connective().is_some() => {
                for operand in [test, yes, no] {
                    self.check(operand, Expected(BOOL, Reason::Connective))?;
                }
                Ok(BOOL)
            }
            View::If(test, yes, no) => self.conditional(BOOL, test, yes, no),
            View::Ifz(test, yes, no) => self.conditional(NUM, test, yes, no),
            View::Let(value, variable, body) | View::LetLazy(value, variable, body) => {
                let scheme = self.generalised(value, self.solver.now())?;
                self.under(&[(variable, scheme)], |checker| checker.infer(body, expected))
            }
            View::Lam(annotation, parameter, body) => self
                .function(annotation, parameter, body, expected)
                .map_err(|error| blame_result_annotation(error, term, self.notation)),
            View::Rec(annotation, itself, body) | View::Fix(annotation, itself, body) => {
                self.recursive(annotation, itself, body)
            }
            View::LetRec(group, _) | View::Member(group, _) => self.group(group, expected),
            View::Ap(function, argument) => self.application(function, argument),
            View::Construct(default, [inner]) if default.kind() == DataKind::Variant => {
                self.variant(term, default, &inner.body, expected)
            }
            View::Construct(constructor, _) => self.construction(constructor, term, expected),
            View::Project(field, subject) => self.projection(field, subject),
            View::Select(label, record) => self.selection(term, label, record),
            View::Case(subject, patterns, arms) => self.case(term, subject, patterns, arms),
            View::Ascribe(inner, annotation) => {
                let written = self.solver.annotation(annotation);
                self.check(inner, Expected(written, Reason::Annotation(term.span())))
            }
            View::Procedure(procedure, _) => self.procedure(procedure, term),
            View::Try(body, text, handler) => self.handler(body, text, handler),
            View::Location(location) => Ok(self.location(location)),
        }
    }

    /// T-Var: any instance of the variable's scheme.
    fn variable(&mut self, variable: &Variable, term: &Term) -> Inferred {
        let Some(&scheme) = self.schemes.get(variable) else {
            let message = format!("{} has no type in this context", cite(variable.name()));
            return Err(Diagnostic::rejected(message, term.span(), "a free variable"));
        };
        self.solver.instantiate(scheme).map_err(|clash| past_limit(clash, term.span()))
    }

    /// The rule of a primitive is its row in the table.
    fn primitive(
        &mut self,
        term: &Term,
        operator: Operator,
        row: &PrimitiveRow,
        operands: &[&Term],
    ) -> Inferred {
        let takes = self.of_sort(row.takes);
        let mut reason = Reason::Operand(&operator, operands);
        for operand in operands {
            self.check(operand, Expected(takes, reason))?;
            if row.takes == Sort::Comparable {
                reason = Reason::Compared(operand.span());
            }
        }
        if row.takes == Sort::Comparable {
            self.overloaded.push((term.clone(), takes));
        }
        Ok(self.of_sort(row.gives))
    }

    fn of_sort(&mut self, sort: Sort) -> TypeId {
        match sort {
            Sort::Num => NUM,
            Sort::Str => STR,
            Sort::Bool => BOOL,
            Sort::Strs => self.solver.annotation(&Type::list(Type::Str)),
            Sort::Comparable => self.solver.add(Former::Comparable),
            Sort::Any => self.unknown(),
        }
    }

    /// T-If and T-Ifz: the branches agree.
    fn conditional(&mut self, tested: TypeId, test: &Term, yes: &Term, no: &Term) -> Inferred {
        self.check(test, Expected(tested, Reason::Condition))?;
        let result = self.infer(yes, None)?;
        self.check(no, Expected(result, Reason::Branch(yes.span())))
    }

    /// The first premise of T-Let.
    fn generalised(&mut self, value: &Term, start: Rank) -> Inferred<Scheme> {
        let earlier = self.waiting.len();
        let found = self.infer(value, None)?;
        self.settle_labels(earlier, start)?;
        self.restrict(value, found, start)?;
        Ok(Scheme::generalised(found, start))
    }

    /// T-Abs
    fn function(
        &mut self,
        annotation: Option<&Type>,
        parameter: &Variable,
        body: &Term,
        expected: Option<Expected<'_>>,
    ) -> Inferred {
        let wanted = expected.map(|Expected(id, reason)| (self.solver.former(id), reason));
        let (from, result) = match wanted {
            Some((Former::Arrow(from, to), reason)) => (from, Some(Expected(to, reason))),
            _ => (self.unknown(), None),
        };
        let from = annotation.map_or(from, |annotation| self.solver.annotation(annotation));
        let assumption = (parameter, Scheme::monomorphic(from));
        let to = self.under(&[assumption], |checker| checker.infer_or_check(body, result))?;
        Ok(self.solver.add(Former::Arrow(from, to)))
    }

    /// T-Rec and T-Fix: the variable is monomorphic inside its own definition.
    fn recursive(&mut self, annotation: Option<&Type>, itself: &Variable, function: &Term) -> Inferred {
        let expected = match annotation {
            Some(annotation) => {
                Expected(self.solver.annotation(annotation), Reason::Annotation(itself.span()))
            }
            None => Expected(self.skeleton(function), Reason::Recursion(itself)),
        };
        self.under(&[(itself, Scheme::monomorphic(expected.0))], |checker| checker.check(function, expected))
    }

    /// T-LetRec: among themselves the functions have one type each, and in the body they are generalised.
    fn group(&mut self, group: Group<'_>, expected: Option<Expected<'_>>) -> Inferred {
        let (start, earlier) = (self.solver.now(), self.waiting.len());
        let skeletons = group.functions().map(|function| Scheme::monomorphic(self.skeleton(function)));
        let mut assumptions: Vec<(&Variable, Scheme)> = group.variables().iter().zip(skeletons).collect();
        self.under(&assumptions, |checker| {
            for (function, (itself, scheme)) in group.functions().zip(&assumptions) {
                checker.check(function, Expected(scheme.body, Reason::Recursion(itself)))?;
            }
            Ok(())
        })?;
        self.settle_labels(earlier, start)?;
        for (_, scheme) in &mut assumptions {
            *scheme = Scheme::generalised(scheme.body, start);
        }
        self.under(&assumptions, |checker| checker.infer(group.body(), expected))
    }

    /// What a function's type must look like, by its parameters and annotations alone.
    fn skeleton(&mut self, function: &Term) -> TypeId {
        match function.view() {
            View::Lam(annotation, _, body) => {
                let from = self.solver.annotation(annotation.unwrap_or(&Type::Hole));
                let to = self.skeleton(body);
                self.solver.add(Former::Arrow(from, to))
            }
            View::Ascribe(_, annotation) => self.solver.annotation(annotation),
            _ => self.unknown(),
        }
    }

    /// T-App
    fn application(&mut self, function: &Term, argument: &Term) -> Inferred {
        let found = self.infer(function, None)?;
        let (from, to) = match self.solver.former(found) {
            Former::Arrow(from, to) => (from, to),
            _ => {
                let (from, to) = (self.unknown(), self.unknown());
                let arrow = self.solver.add(Former::Arrow(from, to));
                self.agree(function, found, Expected(arrow, Reason::Applied(argument)))?;
                (from, to)
            }
        };
        self.check(argument, Expected(from, Reason::Argument(function, found)))?;
        Ok(to)
    }

    /// Derives a premise in Γ with more assumptions.
    pub fn under<T>(
        &mut self,
        assumptions: &[(&Variable, Scheme)],
        premise: impl FnOnce(&mut Self) -> Inferred<T>,
    ) -> Inferred<T> {
        let mut hidden = Vec::new();
        for &(variable, scheme) in assumptions {
            hidden.push((variable, self.schemes.insert(variable.clone(), scheme)));
            if let Some(log) = &mut self.log {
                log.assume(variable, scheme);
            }
        }
        let found = premise(self);
        for (variable, hidden) in hidden.into_iter().rev() {
            if let Some(log) = &mut self.log {
                log.discharge();
            }
            match hidden {
                Some(hidden) => self.schemes.insert(variable.clone(), hidden),
                None => self.schemes.remove(variable),
            };
        }
        found
    }

    pub fn unknown(&mut self) -> TypeId {
        self.solver.add(Former::Unknown)
    }
}

pub fn literal(literal: &Literal) -> TypeId {
    match literal {
        Literal::Num(_) => NUM,
        Literal::Str(_) => STR,
        Literal::Bool(_) => BOOL,
    }
}
