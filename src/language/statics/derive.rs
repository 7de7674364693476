//! A program goes in, and the judgements that the checker made about it come out: as derivation trees, or as
//! a type for each place. Types are read off at the end, when the unknowns have been solved.

use super::checker::Checker;
use super::export::Exporter;
use super::judgements::{JudgementLog, Typing};
use super::mismatch::past_limit;
use super::solver::{Scheme, TypeId};
use crate::language::abt::{Literal, Program, Term, Type, Variable, View, free_variables};
use crate::language::derivation::{Derivation, UNKNOWN};
use crate::language::limits;
use crate::language::source::{Diagnostic, Span, Status};
use crate::language::syntax::{Notation, print_term, print_type};

/// The most bytes that the judgements about one program may take. Each one repeats its term and its context.
const TEXT_SIZE: usize = 32 << 20;

/// One derivation for each of its own items that has a term. If the program is rejected, the last one goes as far as the
/// checker did, with `???` for the types that were not found.
pub fn derive(program: &Program, notation: Notation) -> (Vec<Derivation>, Option<Diagnostic>) {
    let (checker, log, fault) = recorded(program, notation);
    let exporter = Exporter::default();
    let mut reader = Reader { checker, log: &log, earlier: Vec::new(), exporter, written: 0 };
    let mut derivations = Vec::new();
    let items = program.items.iter().filter(|item| item.term().is_some());
    for (&root, _) in log.roots.iter().zip(items).filter(|(_, item)| !item.is_supplied()) {
        match reader.item(root) {
            Ok(derivation) => derivations.push(derivation),
            Err(limit) => return (derivations, fault.or(Some(limit))),
        }
    }
    (derivations, fault)
}

/// The type of each subterm that the checker finished, outer terms first.
pub fn types_of_parts(program: &Program) -> Vec<(Term, Type)> {
    let (mut checker, log, _) = recorded(program, Notation::Infix);
    let mut exporter = Exporter::default();
    let mut types = Vec::new();
    for (index, Typing { term, found, .. }) in log.judgements.iter().enumerate() {
        if log.roots.binary_search(&index).is_ok() {
            exporter.forget_unknowns();
        }
        let plain = found.and_then(|found| exporter.export(&mut checker.solver, found).ok());
        types.extend(plain.map(|plain| (term.clone(), plain)));
    }
    types
}

fn recorded(program: &Program, notation: Notation) -> (Checker, JudgementLog, Option<Diagnostic>) {
    let mut checker = Checker { notation, log: Some(JudgementLog::default()), ..Checker::default() };
    let fault = checker.program(program).err();
    let log = checker.log.take().unwrap_or_default();
    (checker, log, fault)
}

struct Reader<'a> {
    checker: Checker,
    log: &'a JudgementLog,
    /// The variables of earlier items that the current item uses. Its context shows only these.
    earlier: Vec<Variable>,
    exporter: Exporter,
    written: usize,
}

impl Reader<'_> {
    fn item(&mut self, root: usize) -> Result<Derivation, Diagnostic> {
        let Typing { term, found, .. } = &self.log.judgements[root];
        self.exporter.forget_unknowns();
        // The item's own type gets its letters first, so that it reads as `check` prints it.
        if let Some(found) = *found {
            self.show(found, term.span())?;
        }
        self.earlier = free_variables(term);
        self.derivation(root)
    }

    fn derivation(&mut self, index: usize) -> Result<Derivation, Diagnostic> {
        let judgement @ Typing { term, found, premises, .. } = &self.log.judgements[index];
        // As in the books, an annotation that holds is no step of the derivation.
        if let (View::Ascribe(..), Some(_)) = (term.view(), found) {
            return self.derivation(premises[0]);
        }
        let conclusion = self.conclusion(judgement)?;
        let failed_here =
            found.is_none() && premises.iter().all(|&premise| self.log.judgements[premise].found.is_some());
        let premises = premises.iter().map(|&premise| self.derivation(premise)).collect::<Result<_, _>>()?;
        let rule = if failed_here { UNKNOWN } else { rule(term) };
        Ok(Derivation { rule, conclusion, premises, span: term.span() })
    }

    fn conclusion(&mut self, judgement: &Typing) -> Result<String, Diagnostic> {
        let span = judgement.term.span();
        let notation = self.checker.notation;
        let with_scheme =
            |variable: &Variable| Some((variable.clone(), *self.checker.schemes.get(variable)?));
        let mut assumptions: Vec<_> = self.earlier.iter().filter_map(with_scheme).collect();
        assumptions.extend(self.log.assumptions_of(judgement));
        let sign = if notation == Notation::Curly { "←" } else { ":" };
        let mut entries = Vec::new();
        for (variable, scheme) in assumptions {
            entries.push(format!("{} {sign} {}", variable.name(), self.scheme(scheme, span)?));
        }
        let context = match notation {
            _ if entries.is_empty() => "∅".to_owned(),
            Notation::Curly => format!("[{}]", entries.join(", ")),
            _ => entries.join(", "),
        };
        let found = judgement.found.map_or(Ok(UNKNOWN.to_owned()), |found| self.show(found, span))?;
        let term = self.counted(print_term(&judgement.term, notation), span)?;
        Ok(format!("{context} ⊢ {term} : {found}"))
    }

    /// `∀'a. 'a -> 'a`
    fn scheme(&mut self, Scheme { body, generic_from }: Scheme, span: Span) -> Result<String, Diagnostic> {
        let shown = self.show(body, span)?;
        let mut own = Exporter::default();
        own.export(&mut self.checker.solver, body).map_err(|clash| past_limit(clash, span))?;
        own.unknowns.retain(|&unknown| self.checker.solver.rank(unknown) >= generic_from);
        let generic =
            own.unknowns.iter().map(|&unknown| self.show(unknown, span)).collect::<Result<Vec<_>, _>>()?;
        Ok(if generic.is_empty() { shown } else { format!("∀{}. {shown}", generic.join(" ")) })
    }

    fn show(&mut self, id: TypeId, span: Span) -> Result<String, Diagnostic> {
        let plain =
            self.exporter.export(&mut self.checker.solver, id).map_err(|clash| past_limit(clash, span))?;
        self.counted(print_type(&plain, self.checker.notation), span)
    }

    fn counted(&mut self, text: String, span: Span) -> Result<String, Diagnostic> {
        // A type may come with a name and punctuation, which count too.
        self.written += text.len() + "x : , ".len();
        if self.written <= TEXT_SIZE {
            return Ok(text);
        }
        let limit = limits::size(TEXT_SIZE);
        let message = format!("the derivation is too large (the limit on its size is {limit})");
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
        View::Error(_) => "T-Error",
        View::Unary(unary, _) => unary.row().typing_rule,
        View::Binary(binary, ..) => binary.row().typing_rule,
        View::If(..) => "T-If",
        View::Ifz(..) => "T-Ifz",
        View::Let(..) | View::LetLazy(..) => "T-Let",
        View::Lam(..) => "T-Abs",
        View::Rec(..) => "T-Rec",
        View::Fix(..) => "T-Fix",
        View::LetRec(..) | View::Member(..) | View::GroupPart => "T-LetRec",
        View::Select(..) => "T-Proj",
        View::Ap(..) => "T-App",
        View::Construct(constructor, _) => constructor.row().rules.typing,
        View::Project(field, _) => field.projection().typing_rule,
        View::Case(..) => "T-Case",
        View::Ascribe(..) => "T-Ascribe",
        View::Procedure(procedure, _) => procedure.row().typing_rule,
        View::Try(..) => "T-Try",
        View::Location(_) => "T-Loc",
    }
}
