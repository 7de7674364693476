//! Definitional equivalence, `e ≡ e′` (PFPL 10.3): the least congruence that contains the instructions.
//!
//! Two terms are equivalent when they have the same normal form, which is what is left after every
//! instruction has been carried out, also under binders and in the branches of an undecided conditional.
//!
//! ```text
//! fun x => (fun y => y + x) (1 + 2)     becomes     fun x => 3 + x
//! ```

use super::inspection::part_at;
use super::instruction::is_error;
use super::live_terms;
use super::rewriter::{Demand, Extension, Rewriter};
use crate::language::abt::{Abstractor, Form, Group, Literal, Operator, Term, Unary, View};
use crate::semantics::common::settings::RunSettings;
use crate::semantics::common::stop::{Evaluated, Stop};

/// The normal form of a term, open or closed. It has no annotations, and writes numbers as numerals.
pub fn normal_form(term: &Term, settings: RunSettings) -> Result<Term, Stop> {
    let rewriter = Rewriter::new(settings, Some(Extension::OpenTerms));
    Normaliser { rewriter, pending: Vec::new(), written: 0 }.normalise(term).map_err(|stop| *stop)
}

struct Normaliser {
    rewriter: Rewriter<'static>,
    /// The terms whose operands are being reduced.
    pending: Vec<Term>,
    /// The bytes of the normal form so far.
    written: usize,
}

impl Normaliser {
    /// The root is reduced first, so that a branch which is not taken is not looked at. It may never finish.
    fn normalise(&mut self, term: &Term) -> Evaluated<Term> {
        let reduced = self.reduce(term)?;
        self.normalise_arguments(&reduced)
    }

    /// Carries out the instructions at the root and in its operands, until none applies.
    fn reduce(&mut self, term: &Term) -> Evaluated<Term> {
        self.rewriter.meter.descend(term.span())?;
        let mut term = term.bare().clone();
        while !self.rewriter.is_value(&term, Demand::Head)? {
            for index in self.rewriter.operands(&term, Demand::Head).0 {
                self.pending.push(term.clone());
                let operand = self.reduce(&term.arguments()[index].body)?;
                self.pending.pop();
                term = self.rewriter.replace(&term, index, operand);
                if is_error(&term.arguments()[index].body) {
                    break;
                }
            }
            term = self.reduce_needed_parts(term)?;
            let Some(instruction) = self.rewriter.instruction(&term, Demand::Head)? else { break };
            self.rewriter.meter.step(term.span())?;
            term = instruction.contractum.bare().clone();
            self.rewriter.hold(self.pending.len(), self.pending.iter().chain([&term]), term.span())?;
        }
        Ok(term)
    }

    /// By name, reduces the parts of its operands that a `case` or a comparison gets to.
    fn reduce_needed_parts(&mut self, mut term: Term) -> Evaluated<Term> {
        // An operand itself has been reduced already.
        while let Some(path) = self.rewriter.needed_part(&term)?.filter(|path| path.len() > 1) {
            self.pending.push(term.clone());
            let part = self.reduce(part_at(&term, &path))?;
            self.pending.pop();
            term = self.rewriter.replace_at(&term, &path, part.clone());
            if !self.rewriter.is_value(&part, Demand::Head)? {
                break;
            }
        }
        Ok(term)
    }

    /// The rules of congruence, PFPL 10.9d to 10.9f, for a term that has been reduced.
    fn normalise_arguments(&mut self, term: &Term) -> Evaluated<Term> {
        let term = term.bare();
        self.rewriter.meter.descend(term.span())?;
        // Sharing is lost here, so every node is paid for again.
        self.written += live_terms::bytes(term);
        self.rewriter.meter.work(live_terms::bytes(term), term.span())?;
        self.rewriter.meter.hold(self.written, term.span())?;
        let Form::Operation(operator, arguments) = term.form() else { return Ok(term.clone()) };
        if arguments.is_empty() {
            return Ok(term.clone());
        }
        if let View::Member(group, index) = term.view() {
            let functions =
                group.functions().map(|function| self.normalise(function)).collect::<Evaluated<_>>()?;
            let itself = Term::variable(group.variables()[index].clone(), term.span());
            return Ok(Group::term(group.variables().to_vec(), functions, itself, term.span()));
        }
        let (operands, _) = self.rewriter.operands(term, Demand::Head);
        let mut normal = Vec::new();
        for (index, Abstractor { binders, body }) in arguments.iter().enumerate() {
            let body = if operands.contains(&index) {
                self.normalise_arguments(body)?
            } else {
                self.normalise(body)?
            };
            normal.push(Abstractor::new(binders.clone(), body));
        }
        let operator = match (operator, normal[0].body.view()) {
            (Operator::Unary(Unary::Succ), View::Literal(Literal::Num(number))) => {
                return Ok(Term::literal(Literal::Num(number + 1), term.span()));
            }
            (Operator::Lam(_), _) => Operator::Lam(None),
            (Operator::Rec(_), _) => Operator::Rec(None),
            (Operator::Shuffle(constructor, _), _) if self.has_no_order(term)? => {
                Operator::Construct(*constructor)
            }
            _ => operator.clone(),
        };
        Ok(Term::new(operator, normal, term.span()))
    }

    /// Whether it makes no difference in which order a record's fields were written.
    fn has_no_order(&mut self, record: &Term) -> Evaluated<bool> {
        self.rewriter.is_value(record, Demand::Head)
    }
}
