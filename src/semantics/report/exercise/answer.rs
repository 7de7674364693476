//! One line of a student's, and whether it says a given term.
//!
//! Terms are compared up to the renaming of bound variables, and without their annotations. A function may be written
//! by its name, as a trace shows it, or in full.
//!
//! A trace's text does not always read back as its term. A long term is folded, and the prelude's `ord` is written like
//! the primitive that it calls. So a line is also right if it is that text, or reads as that text does.

use num_traits::Signed;
use rustc_hash::FxHashMap;

use crate::language::abt::{
    Form, Item, Literal, Operator, Substitution, Term, Unary, Variable, View, alpha_equivalent,
    free_variables,
};
use crate::language::source::{Diagnostic, Sources, Span};
use crate::language::syntax::{self, Notation, Scope, print_marked};
use crate::semantics::common::presenter::without_subscript;
use crate::semantics::common::stop::length_within;
use crate::semantics::report::trace::{MOST_TEXT, Tracer};
use crate::semantics::report::transcript::folded;
use crate::semantics::substitution::rewriter::Demand;

/// What stands for the parts of a term that are left out.
const ELLIPSIS: &str = "…";

/// What is needed to read a line.
#[derive(Clone, Copy)]
pub struct Reader<'a> {
    pub sources: &'a Sources,
    /// The scope in which a line is read, which has the program's definitions.
    pub scope: &'a Scope,
    pub notation: Notation,
}

pub struct Answer<'a> {
    reader: Reader<'a>,
    pub span: Span,
    /// The line's term by each [`Naming`], with the functions and the program's definitions substituted.
    readings: [Result<Term, Diagnostic>; 3],
}

/// What a name of a function means on a student's line.
#[derive(Clone, Copy, PartialEq)]
enum Naming {
    /// The name means what it does at the end of the program.
    AsDefined,
    /// The name means what it does in a trace.
    AsShown,
    /// The latest function that a trace shows by it, with any subscript.
    Latest,
}

impl<'a> Reader<'a> {
    pub fn text(self, span: Span) -> &'a str {
        let file = self.sources.file_of(span).expect("the span is in a file");
        let start = self.sources.start(file);
        &self.sources.text(file)[(span.start - start) as usize..(span.end - start) as usize]
    }

    pub fn answer(self, span: Span, tracer: &mut Tracer) -> Answer<'a> {
        let namings = [Naming::AsDefined, Naming::AsShown, Naming::Latest];
        Answer { reader: self, span, readings: namings.map(|naming| self.read(span, naming, tracer)) }
    }

    fn read(self, span: Span, naming: Naming, tracer: &mut Tracer) -> Result<Term, Diagnostic> {
        let (mut scope, mut functions) = (self.scope.clone(), Substitution::default());
        for (name, function) in tracer.presenter.names().filter(|_| naming != Naming::AsDefined) {
            let variable =
                Variable::fresh(if naming == Naming::Latest { without_subscript(name) } else { name }, span);
            scope.enter_item(&Item::Let(variable.clone(), function.clone()));
            functions.insert(variable, function.clone());
        }
        let read = syntax::read_part(self.sources, span, Some(self.notation), &scope);
        // In the curly notation, the `…` of a folded term reads as a name.
        let is_folded = match &read {
            Ok((line, _)) => line.free_variables().iter().any(|free| free.name() == ELLIPSIS),
            Err(error) => error.message.contains(ELLIPSIS),
        };
        if is_folded {
            return Err(Diagnostic::rejected(
                "this term is folded, but is not what `trace` writes here",
                span,
                "`…` stands for a part of it",
            )
            .help("write the whole term, as `trace --expand` does"));
        }
        let (line, _) = read?;
        let (supplied, own): (Vec<&Item>, Vec<&Item>) =
            line.items.iter().partition(|item| item.is_supplied());
        let [Item::Expression(term)] = own[..] else {
            return Err(Diagnostic::rejected("expected one term on this line", span, ""));
        };
        let rewriter = &mut tracer.stepper.rewriter;
        for item in supplied {
            if let Item::Let(variable, function) = item {
                let function = rewriter.close(function);
                rewriter.define(variable, function);
            }
        }
        Ok(functions.apply(&rewriter.close(term)))
    }
}

impl Answer<'_> {
    /// Fails if the line is no term at all.
    pub fn readable(&self) -> Result<(), Diagnostic> {
        match &self.readings {
            [Err(error), Err(_), Err(_)] => Err(error.clone()),
            _ => Ok(()),
        }
    }

    pub fn says(&self, term: &Term, tracer: &mut Tracer) -> bool {
        if self.readings.iter().flatten().any(|written| is_same(written, term)) {
            return true;
        }
        let by_names = tracer.presenter.shortener()(term);
        let mut shown =
            [by_names, term.clone()].into_iter().filter(|shown| length_within(shown, MOST_TEXT).is_some());
        // How a term is written depends on the redex that is marked in it. In a trace that was cut, the last has none.
        let next_steps = tracer.stepper.steps(term, Demand::Whole).unwrap_or_default();
        let paths = [next_steps.first().map(|step| step.path()).unwrap_or_default(), Vec::new()];
        shown.any(|shown| paths.iter().any(|path| self.is_text_of(&shown, path, tracer)))
    }

    fn is_text_of(&self, shown: &Term, path: &[usize], tracer: &mut Tracer) -> bool {
        /// No text has more of a term's nodes and characters than this for each of its bytes.
        const DENSEST: usize = 8;
        let (line, notation) = (self.reader.text(self.span), self.reader.notation);
        if line.contains(ELLIPSIS) && line == folded(shown, notation, path) {
            return true;
        }
        if length_within(shown, DENSEST * line.len()).is_none() {
            return false;
        }
        let (text, _) = print_marked(shown, notation, path);
        if line == text {
            return true;
        }
        let mut sources = Sources::default();
        let file = sources.add("trace", text);
        let start = sources.start(file);
        let whole = Span { start, end: start + sources.text(file).len() as u32 };
        let read_back = Reader { sources: &sources, ..self.reader }.answer(whole, tracer);
        // Both are read in the same way, so that a name means the same in both.
        self.readings.iter().zip(&read_back.readings).any(|pair| match pair {
            (Ok(written), Ok(term)) => is_same(written, term),
            _ => false,
        })
    }
}

/// Free variables are known by their names.
fn is_same(written: &Term, term: &Term) -> bool {
    let (free, mut names) = (free_variables(term), Substitution::default());
    for variable in free_variables(written) {
        if let Some(meant) = free.iter().find(|meant| meant.name() == variable.name()) {
            names.insert(variable, Term::variable(meant.clone(), written.span()));
        }
    }
    let (written, mut known) = (names.apply(written), FxHashMap::default());
    alpha_equivalent(&erased(&written, &mut known), &erased(term, &mut known))
}

/// The term without its annotations, and with `succ 0` as `1`. `known` has the results so far by address, so that sharing is kept.
fn erased(term: &Term, known: &mut FxHashMap<usize, Term>) -> Term {
    let term = term.bare();
    if let Some(result) = known.get(&term.address()) {
        return result.clone();
    }
    let plain = term.map_arguments(|part| erased(part, known));
    let operator = match (plain.view(), plain.form()) {
        (View::Unary(Unary::Succ, operand), _)
            if let View::Literal(Literal::Num(number)) = operand.view()
                && !number.is_negative() =>
        {
            return Term::literal(Literal::Num(number + 1), term.span());
        }
        (View::Lam(..), _) => Operator::Lam(None),
        (View::Rec(..), _) => Operator::Rec(None),
        (View::Fix(..), _) => Operator::Fix(None),
        (_, Form::Operation(operator, _)) => operator.clone(),
        (_, Form::Variable(_)) => return plain,
    };
    let result = Term::new(operator, plain.arguments().to_vec(), term.span());
    known.insert(term.address(), result.clone());
    result
}
