//! The typing rules: a term goes in, its type comes out (PFPL 9.1, TAPL 8.2 and 22.7, PLAI 25).

use super::checker::Checker;
use super::export::Exporter;
use super::mismatch::{Expected, Reason, past_limit};
use super::solver::{BOOL, Former, NUM, STR, Scheme, TypeId};
use crate::language::abt::{
    Abstractor, Constructor, Datatype, Field, Item, Literal, Operator, PrimitiveRow, Program, Sort, Term,
    Type, Variable, View,
};
use crate::language::source::{Diagnostic, Span, cite};

type Inferred<T = TypeId> = Result<T, Diagnostic>;
/// The types to which a datatype is applied, as far as they are known.
type TypeArguments = Vec<Option<TypeId>>;

impl Checker {
    /// The type of each item.
    pub fn program(&mut self, program: &Program) -> Inferred<Vec<Type>> {
        self.solver.allow_for(program.size());
        let mut types = Vec::new();
        let mut exporter = Exporter::default();
        for item in &program.items {
            let found = self.item(item)?;
            self.solver.decide_all();
            exporter.forget_unknowns();
            let span =
                item.variable().map(Variable::span).or(item.term().map(Term::span)).unwrap_or_default();
            let exported = exporter.export(&mut self.solver, found);
            types.push(exported.map_err(|clash| past_limit(clash, span))?);
        }
        Ok(types)
    }

    fn item(&mut self, item: &Item) -> Inferred {
        match item {
            Item::Expression(term) => self.infer(term, None),
            Item::Print(text) => self.check(text, Expected(STR, Reason::Print)),
            Item::Let(variable, value) | Item::LetLazy(variable, value) => {
                let scheme = self.generalised(value)?;
                self.schemes.insert(variable.clone(), scheme);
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
    pub fn assume(&mut self, variable: &Variable, annotation: &Type) -> TypeId {
        let declared = self.solver.annotation(annotation);
        self.schemes.insert(variable.clone(), Scheme::monomorphic(declared));
        declared
    }

    /// Γ ⊢ term : τ
    fn infer(&mut self, term: &Term, expected: Option<Expected<'_>>) -> Inferred {
        if let Some(ledger) = &mut self.ledger {
            ledger.open(term);
        }
        let found = self.rule(term, expected)?;
        if let Some(ledger) = &mut self.ledger {
            ledger.close(found);
        }
        Ok(found)
    }

    fn check(&mut self, term: &Term, expected: Expected<'_>) -> Inferred {
        let found = self.infer(term, Some(expected))?;
        self.agree(term, found, expected)
    }

    fn infer_or_check(&mut self, term: &Term, expected: Option<Expected<'_>>) -> Inferred {
        match expected {
            Some(expected) => self.check(term, expected),
            None => self.infer(term, None),
        }
    }

    fn agree(&mut self, term: &Term, found: TypeId, expected: Expected<'_>) -> Inferred {
        match self.solver.unify(found, expected.0, term.span()) {
            Ok(()) => Ok(expected.0),
            Err(clash) => Err(self.mismatch(clash, term, found, expected)),
        }
    }

    fn rule(&mut self, term: &Term, expected: Option<Expected<'_>>) -> Inferred {
        match term.view() {
            View::Variable(variable) => self.variable(variable, term),
            View::Literal(value) => Ok(literal(value)),
            View::Error => Ok(self.unknown()),
            View::Unary(unary, operand) => self.primitive(Operator::Unary(unary), unary.row(), &[operand]),
            View::Binary(binary, a, b) => self.primitive(Operator::Binary(binary), binary.row(), &[a, b]),
            View::If(test, yes, no) if is_connective(term) => {
                for operand in [test, yes, no] {
                    self.check(operand, Expected(BOOL, Reason::Connective))?;
                }
                Ok(BOOL)
            }
            View::If(test, yes, no) => self.conditional(BOOL, test, yes, no),
            View::Ifz(test, yes, no) => self.conditional(NUM, test, yes, no),
            View::Let(value, variable, body) | View::LetLazy(value, variable, body) => {
                let scheme = self.generalised(value)?;
                self.under(&[(variable, scheme)], |checker| checker.infer(body, expected))
            }
            View::Lam(annotation, parameter, body) => self.function(annotation, parameter, body, expected),
            View::Rec(annotation, itself, function) => self.recursive(annotation, itself, function),
            View::Ap(function, argument) => self.application(function, argument),
            View::Construct(constructor, fields) => self.construction(constructor, fields, expected),
            View::Project(field, subject) => self.projection(field, subject),
            View::Case(datatype, subject, arms) => self.case(datatype, subject, arms),
            View::Ascribe(inner, annotation) => {
                let written = self.solver.annotation(annotation);
                self.check(inner, Expected(written, Reason::Annotation(term.span())))
            }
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
    fn primitive(&mut self, operator: Operator, row: &PrimitiveRow, operands: &[&Term]) -> Inferred {
        let takes = self.of_sort(row.takes);
        let mut reason = Reason::Operand(&operator);
        for operand in operands {
            self.check(operand, Expected(takes, reason))?;
            if row.takes == Sort::Comparable {
                reason = Reason::Compared(operand.span());
            }
        }
        Ok(self.of_sort(row.gives))
    }

    fn of_sort(&mut self, sort: Sort) -> TypeId {
        match sort {
            Sort::Num => NUM,
            Sort::Str => STR,
            Sort::Bool => BOOL,
            Sort::Comparable => self.solver.add(Former::Comparable),
        }
    }

    /// T-If and T-Ifz: the branches agree.
    fn conditional(&mut self, tested: TypeId, test: &Term, yes: &Term, no: &Term) -> Inferred {
        self.check(test, Expected(tested, Reason::Condition))?;
        let result = self.infer(yes, None)?;
        self.check(no, Expected(result, Reason::Branch(yes.span())))
    }

    /// The first premise of T-Let.
    fn generalised(&mut self, value: &Term) -> Inferred<Scheme> {
        let start = self.solver.now();
        let found = self.infer(value, None)?;
        Ok(self.solver.generalise(found, start))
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

    /// T-Rec: inside itself, the function has one type.
    fn recursive(&mut self, annotation: Option<&Type>, itself: &Variable, function: &Term) -> Inferred {
        let expected = match annotation {
            Some(annotation) => {
                Expected(self.solver.annotation(annotation), Reason::Annotation(itself.span()))
            }
            None => Expected(self.skeleton(function), Reason::Recursion(itself)),
        };
        self.under(&[(itself, Scheme::monomorphic(expected.0))], |checker| checker.check(function, expected))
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
                self.agree(function, found, Expected(arrow, Reason::Applied(argument.span())))?;
                (from, to)
            }
        };
        self.check(argument, Expected(from, Reason::Argument(function, found)))?;
        Ok(to)
    }

    /// T-Pair, T-Nil and T-Cons: each field has the type that is declared for it.
    fn construction(
        &mut self,
        constructor: Constructor,
        terms: &[Abstractor],
        expected: Option<Expected<'_>>,
    ) -> Inferred {
        let mut arguments = no_arguments(constructor.datatype);
        let first = terms.first().map_or(Span::NOWHERE, |first| first.body.span());
        let mut reason = Reason::Element(first);
        // A tuple of the wrong type is blamed as a whole. In a list, it helps more to point at the element.
        if let Some(Expected(id, outer_reason)) = expected
            && !constructor.is_sole()
            && let Former::Data(datatype, given) = self.solver.former(id)
            && datatype == constructor.datatype
        {
            arguments = given.iter().copied().map(Some).collect();
            reason = outer_reason;
        }
        for (field, Abstractor { body, .. }) in constructor.fields().zip(terms) {
            match *field.declared_type() {
                // The field decides an argument that is not known yet. Solving an unknown for it would search the
                // field's type for that unknown, which takes quadratic time on nested data.
                Type::Variable(parameter) if arguments[parameter as usize].is_none() => {
                    arguments[parameter as usize] = Some(self.infer(body, None)?);
                }
                ref declared => {
                    let wanted = self.solver.declared(declared, &mut arguments);
                    let found = self.infer(body, Some(Expected(wanted, reason)))?;
                    let own_reason = if field.is_recursive() { Reason::Tail(first) } else { reason };
                    self.agree(body, found, Expected(wanted, own_reason))?;
                }
            }
        }
        Ok(self.solver.declared(&constructor.datatype.generic_type(), &mut arguments))
    }

    /// T-Proj1 and T-Proj2
    fn projection(&mut self, field: Field, subject: &Term) -> Inferred {
        let reason = Reason::Operand(&Operator::Project(field));
        let mut arguments = self.subject(field.constructor.datatype, subject, reason)?;
        Ok(self.solver.declared(field.declared_type(), &mut arguments))
    }

    /// T-Case: the arms agree.
    fn case(&mut self, datatype: Datatype, subject: &Term, arms: &[Abstractor]) -> Inferred {
        let mut arguments = self.subject(datatype, subject, Reason::Examined)?;
        let mut result = None;
        for (constructor, Abstractor { binders, body }) in datatype.constructors().zip(arms) {
            let mut assumptions = Vec::new();
            for (variable, field) in binders.iter().zip(constructor.fields()) {
                let of_field = self.solver.declared(field.declared_type(), &mut arguments);
                assumptions.push((variable, Scheme::monomorphic(of_field)));
            }
            let like_the_first = result.map(|first| Expected(first, Reason::Branch(arms[0].body.span())));
            result = Some(self.under(&assumptions, |checker| checker.infer_or_check(body, like_the_first))?);
        }
        Ok(result.expect("a datatype has a constructor"))
    }

    /// The premise that a term is of this datatype. Gives the datatype's arguments.
    fn subject(&mut self, datatype: Datatype, term: &Term, reason: Reason<'_>) -> Inferred<TypeArguments> {
        // The unknowns are made last. The solver then knows that they cannot occur in the term's type.
        let found = self.infer(term, None)?;
        let mut arguments = no_arguments(datatype);
        let wanted = self.solver.declared(&datatype.generic_type(), &mut arguments);
        self.agree(term, found, Expected(wanted, reason))?;
        Ok(arguments)
    }

    /// Derives a premise in Γ with more assumptions.
    fn under(
        &mut self,
        assumptions: &[(&Variable, Scheme)],
        premise: impl FnOnce(&mut Self) -> Inferred,
    ) -> Inferred {
        let Some((&(variable, scheme), others)) = assumptions.split_first() else { return premise(self) };
        let hidden = self.schemes.insert(variable.clone(), scheme);
        if let Some(ledger) = &mut self.ledger {
            ledger.assume(variable, scheme);
        }
        let found = self.under(others, premise);
        if let Some(ledger) = &mut self.ledger {
            ledger.discharge();
        }
        match hidden {
            Some(hidden) => self.schemes.insert(variable.clone(), hidden),
            None => self.schemes.remove(variable),
        };
        found
    }

    fn unknown(&mut self) -> TypeId {
        self.solver.add(Former::Unknown)
    }
}

fn no_arguments(datatype: Datatype) -> TypeArguments {
    vec![None; datatype.row().parameters as usize]
}

/// Whether an `if` was written as `and` or `or`: then its constant branch has no place of its own.
fn is_connective(term: &Term) -> bool {
    let is_constant = |branch: &Term| matches!(branch.view(), View::Literal(Literal::Bool(_)));
    term.subterms().skip(1).any(|branch| is_constant(branch) && branch.span() == term.span())
}

fn literal(literal: &Literal) -> TypeId {
    match literal {
        Literal::Num(_) => NUM,
        Literal::Str(_) => STR,
        Literal::Bool(_) => BOOL,
    }
}
