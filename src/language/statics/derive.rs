//! A program goes in, and the judgements that the checker made about it come out: as derivation trees, or as
//! a type for each place. Types are read off at the end, when the unknowns have been solved.

use super::checker::{Checker, Context};
use super::export::Exporter;
use super::mismatch::past_limit;
use super::record::{Judgement, Record};
use super::solver::{Scheme, Slot};
use crate::language::abt::{Literal, Program, Term, Type, Variable, View, free_variables};
use crate::language::derivation::Derivation;
use crate::language::source::{Diagnostic, Span, Status};
use crate::language::syntax::{Notation, print_term, print_type};

/// The most bytes that the judgements about one program may take. Each one repeats its term and its context.
const TEXT_SIZE: usize = 32 << 20;

/// One derivation for each item that has a term. If the program is rejected, the last one goes as far as the
/// checker did, with `???` for the types that were not found.
pub fn derive(program: &Program, notation: Notation) -> (Vec<Derivation>, Option<Diagnostic>) {
    let (context, record, fault) = recorded(program, notation);
    let mut reader = Reader { context, record: &record, notation, exporter: Exporter::default(), written: 0 };
    let mut derivations = Vec::new();
    for &root in &record.roots {
        match reader.item(root) {
            Ok(derivation) => derivations.push(derivation),
            Err(limit) => return (derivations, fault.or(Some(limit))),
        }
    }
    (derivations, fault)
}

/// The type of each subterm that the checker finished, outer terms first.
pub fn types_of_parts(program: &Program) -> Vec<(Term, Type)> {
    let (mut context, record, _) = recorded(program, Notation::Infix);
    let (mut exporter, mut types) = (Exporter::default(), Vec::new());
    for (index, Judgement { term, found, .. }) in record.judgements.iter().enumerate() {
        if record.roots.binary_search(&index).is_ok() {
            exporter.forget_unknowns();
        }
        let plain = found.and_then(|found| exporter.export(&mut context.solver, found).ok());
        types.extend(plain.map(|plain| (term.clone(), plain)));
    }
    types
}

fn recorded(program: &Program, notation: Notation) -> (Context, Record, Option<Diagnostic>) {
    let mut checker =
        Checker { record: Some(Record::default()), ..Checker::new(Context::default(), notation) };
    let fault = checker.program(program).err();
    (checker.context, checker.record.unwrap_or_default(), fault)
}

struct Reader<'a> {
    context: Context,
    record: &'a Record,
    notation: Notation,
    exporter: Exporter,
    written: usize,
}

impl Reader<'_> {
    /// Of the earlier items, an item's context shows those that it uses.
    fn item(&mut self, root: usize) -> Result<Derivation, Diagnostic> {
        let Judgement { term, found, .. } = &self.record.judgements[root];
        self.exporter.forget_unknowns();
        // The item's own type gets its letters first, so that it reads as `check` prints it.
        found.map(|found| self.show(found, term.span())).transpose()?;
        let scheme =
            |variable: Variable| self.context.schemes.get(&variable).map(|scheme| (variable, *scheme));
        let earlier: Vec<_> = free_variables(term).into_iter().filter_map(scheme).collect();
        self.derivation(root, &earlier)
    }

    fn derivation(&mut self, index: usize, earlier: &[(Variable, Scheme)]) -> Result<Derivation, Diagnostic> {
        let judgement @ Judgement { term, found, premises, .. } = &self.record.judgements[index];
        // As in the books, an annotation that holds is no step of the derivation.
        if let (View::Ascribe(..), Some(_)) = (term.view(), found) {
            return self.derivation(premises[0], earlier);
        }
        let conclusion = self.conclusion(judgement, earlier)?;
        let failed_here = found.is_none()
            && premises.iter().all(|&premise| self.record.judgements[premise].found.is_some());
        let premises =
            premises.iter().map(|&premise| self.derivation(premise, earlier)).collect::<Result<_, _>>()?;
        Ok(Derivation {
            rule: if failed_here { "???" } else { rule(term) },
            conclusion,
            premises,
            span: term.span(),
        })
    }

    fn conclusion(
        &mut self,
        judgement: &Judgement,
        earlier: &[(Variable, Scheme)],
    ) -> Result<String, Diagnostic> {
        let (assumptions, span) = (&self.record.assumptions, judgement.term.span());
        let local: Vec<usize> =
            std::iter::successors(judgement.context, |&index| assumptions[index].outer).collect();
        let local =
            local.iter().rev().map(|&index| (&assumptions[index].variable, assumptions[index].scheme));
        let mut entries = Vec::new();
        for (variable, scheme) in earlier.iter().map(|(variable, scheme)| (variable, *scheme)).chain(local) {
            let (name, scheme) = (variable.name(), self.scheme(scheme, span)?);
            entries.push(match self.notation {
                Notation::Curly => format!("{name} ← {scheme}"),
                _ => format!("{name} : {scheme}"),
            });
        }
        let context = match self.notation {
            _ if entries.is_empty() => "∅".to_owned(),
            Notation::Curly => format!("[{}]", entries.join(", ")),
            _ => entries.join(", "),
        };
        let found = judgement.found.map_or(Ok("???".to_owned()), |found| self.show(found, span))?;
        let term = self.counted(print_term(&judgement.term, self.notation), span)?;
        Ok(format!("{context} ⊢ {term} : {found}"))
    }

    /// `∀'a. 'a -> 'a`
    fn scheme(&mut self, Scheme { body, generic_from }: Scheme, span: Span) -> Result<String, Diagnostic> {
        let (shown, mut own) = (self.show(body, span)?, Exporter::default());
        own.export(&mut self.context.solver, body).map_err(|clash| past_limit(clash, span))?;
        own.unknowns.retain(|&unknown| self.context.solver.level(unknown) >= generic_from);
        let generic =
            own.unknowns.iter().map(|&unknown| self.show(unknown, span)).collect::<Result<Vec<_>, _>>()?;
        Ok(if generic.is_empty() { shown } else { format!("∀{}. {shown}", generic.join(" ")) })
    }

    fn show(&mut self, slot: Slot, span: Span) -> Result<String, Diagnostic> {
        let plain =
            self.exporter.export(&mut self.context.solver, slot).map_err(|clash| past_limit(clash, span))?;
        self.counted(print_type(&plain, self.notation), span)
    }

    fn counted(&mut self, text: String, span: Span) -> Result<String, Diagnostic> {
        self.written += text.len() + "x : , ".len();
        if self.written <= TEXT_SIZE {
            return Ok(text);
        }
        let message = format!(
            "the derivation is too large (the limit on its size is {})",
            crate::language::limits::size(TEXT_SIZE)
        );
        Err(Diagnostic::new(Status::Limit, message).at(span, "").help("derive the type of a smaller part"))
    }
}

/// TAPL's name for the rule that concludes about this term, or a name in that style.
fn rule(term: &Term) -> &'static str {
    match term.view() {
        View::Variable(_) => "T-Var",
        View::Literal(Literal::Num(number)) if *number == 0.into() => "T-Zero",
        View::Literal(Literal::Num(_)) => "T-Num",
        View::Literal(Literal::Str(_)) => "T-Str",
        View::Literal(Literal::Bool(true)) => "T-True",
        View::Literal(Literal::Bool(false)) => "T-False",
        View::Error => "T-Error",
        View::Unary(unary, _) => unary.row().typing_rule,
        View::Binary(binary, ..) => binary.row().typing_rule,
        View::If(..) => "T-If",
        View::Ifz(..) => "T-Ifz",
        View::Let(..) | View::LetLazy(..) => "T-Let",
        View::Lam(..) => "T-Abs",
        View::Rec(..) => "T-Rec",
        View::Ap(..) => "T-App",
        View::Construct(constructor, _) => constructor.row().typing_rule,
        View::Project(field, _) => field.projection().typing_rule,
        View::Case(..) => "T-Case",
        View::Ascribe(..) => "T-Ascribe",
    }
}
