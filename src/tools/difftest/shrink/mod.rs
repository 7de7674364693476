//! A program that shows a fault goes in, and a small one that still shows it comes out.
//!
//! The shrinker knows nothing of types. It proposes simpler programs, and keeps one if it is still accepted
//! and still fails. Each kept program weighs less than the last, so the search ends.

mod data;
mod items;
mod terms;

use std::time::{Duration, Instant};

use num_traits::Signed;

use super::interrupt;
use crate::compiler::pipeline::Tuning;
use crate::language::abt::{
    Form, Item, Literal, Operator, Pattern, Program, Term, Variable, View, free_variables,
};
use crate::tools::generate::Role;

/// A test that hangs costs its whole time limit, so the search may have to stop short of the smallest.
const TIME_LIMIT: Duration = Duration::from_secs(60);
const TIME_LIMIT_FOR_TUNING: Duration = Duration::from_secs(15);

/// The last program that `fails` accepts is the smallest. It must refuse one that is ill typed.
pub fn shrink(program: Program, fails: impl FnMut(&Program) -> bool) {
    let (weight, free) = (weight(&program), program.free_variables());
    let mut shrinker = Shrinker { weight, free, program, fails, deadline: Instant::now() + TIME_LIMIT };
    loop {
        let before = shrinker.weight;
        // From the last item, since dropping a use frees the definitions before it.
        for index in (0..shrinker.program.items.len()).rev() {
            shrinker.shrink_item(index);
        }
        for index in 0..shrinker.program.items.len() {
            shrinker.shrink_term(index, &mut Vec::new());
        }
        if shrinker.weight == before {
            return;
        }
    }
}

/// Takes back each departure from the usual compilation that the fault does not need.
pub fn shrink_tuning(mut tuning: Tuning, mut fails: impl FnMut(&Tuning) -> bool) {
    let deadline = Instant::now() + TIME_LIMIT_FOR_TUNING;
    let mut keep_if_it_fails = |tuning: &mut Tuning, candidate: Tuning| {
        if candidate != *tuning && Instant::now() < deadline && fails(&candidate) {
            *tuning = candidate;
        }
    };
    keep_if_it_fails(&mut tuning, Tuning::default());
    for index in (0..tuning.skipped.len()).rev() {
        let mut candidate = tuning.clone();
        candidate.skipped.remove(index);
        keep_if_it_fails(&mut tuning, candidate);
    }
    for index in (0..tuning.lowered.len()).rev() {
        let mut candidate = tuning.clone();
        candidate.lowered.remove(index);
        keep_if_it_fails(&mut tuning, candidate);
    }
}

struct Shrinker<F> {
    program: Program,
    weight: Weight,
    free: Vec<Variable>,
    fails: F,
    deadline: Instant,
}

impl<F: FnMut(&Program) -> bool> Shrinker<F> {
    fn has_time(&self) -> bool {
        Instant::now() < self.deadline && !interrupt::requested()
    }

    fn keep_first(&mut self, candidates: impl IntoIterator<Item = Program>) -> bool {
        for candidate in candidates {
            if !self.has_time() {
                break;
            }
            let weight = weight(&candidate);
            if weight < self.weight && is_closed(&candidate, &self.free) && (self.fails)(&candidate) {
                self.program = candidate;
                self.weight = weight;
                return true;
            }
        }
        false
    }

    fn shrink_item(&mut self, index: usize) {
        while self.has_time() && index < self.program.items.len() {
            if !self.keep_first(items::simpler(&self.program, index)) {
                return;
            }
        }
    }

    /// Shrinks the subterm at a path of argument positions, and then its parts: large cuts come first.
    fn shrink_term(&mut self, index: usize, path: &mut Vec<usize>) {
        while self.has_time() {
            let program = self.program.clone();
            let item = &program.items[index];
            let Some(root) = item.term().filter(|_| !item.is_supplied()) else { return };
            let mut role = Role::in_item(item);
            let mut scope: Vec<_> = program.items[..index].iter().flat_map(Item::variables).collect();
            let term = path.iter().fold(root, |term, &position| {
                scope.extend(term.arguments()[position].binders.iter());
                role = role.of_argument(term, position);
                &term.arguments()[position].body
            });
            let mut simpler = terms::simpler(term, &scope);
            if path.is_empty() {
                simpler.extend(terms::closed_parts(term));
            }
            for declaration in &program.items[..index] {
                let Item::Data(datatypes, _) = declaration else { continue };
                simpler.extend(datatypes.iter().copied().flat_map(data::constants));
            }
            simpler.retain(|candidate| match role {
                Role::Free => !matches!(candidate.view(), View::GroupPart),
                Role::Function => matches!(candidate.bare().view(), View::Lam(..)),
                Role::Scope | Role::Functions | Role::Item | Role::Exports => false,
            });
            let candidates = simpler.into_iter().map(|simpler| {
                let mut candidate = program.clone();
                candidate.items[index] = program.items[index].with_term(|root| root.with_part(path, simpler));
                candidate
            });
            if !self.keep_first(candidates) {
                for position in 0..term.arguments().len() {
                    path.push(position);
                    self.shrink_term(index, path);
                    path.pop();
                }
                return;
            }
        }
    }
}

/// A variable that has lost its binder would be printed by its name, and might be read back as the prelude's. Only those
/// that were `free` from the start may be.
fn is_closed(program: &Program, free: &[Variable]) -> bool {
    let mut defined = Vec::from_iter(free);
    program.items.iter().all(|item| {
        let is_bound = item.term().into_iter().flat_map(free_variables).all(|used| defined.contains(&&used));
        defined.extend(item.variables());
        is_bound
    })
}

/// First the nodes and items, then how much there is to read in them. The numbers below matter only by their
/// order: an item outweighs the `let` that can replace it, an input outweighs a literal, a lazy binding or one from
/// the prelude outweighs a plain one, and a variable outweighs the numbers 0, 1, -1 and 2.
type Weight = (usize, u64);

fn weight(program: &Program) -> Weight {
    let detail = |item: &Item| match item {
        Item::Input { default, .. } => default.as_ref().map_or(0, literal_detail),
        Item::Expression(term) => term_detail(term),
        Item::Data(datatypes, _) => datatypes.len() as u64,
        Item::Let(_, term) if item.is_supplied() => 2 + term_detail(term),
        Item::Let(_, term) | Item::LetRec(_, term) | Item::Print(term) | Item::Test(term) => {
            1 + term_detail(term)
        }
        Item::LetLazy(_, term) => 2 + term_detail(term),
    };
    let nodes = |item: &Item| 2 + item.term().map_or(2, Term::size);
    (program.items.iter().map(nodes).sum(), program.items.iter().map(detail).sum())
}

fn term_detail(term: &Term) -> u64 {
    let own = match (term.view(), term.form()) {
        (View::Literal(literal), _) => literal_detail(literal),
        (View::Variable(_) | View::Error(_), _) => 5,
        (_, Form::Operation(Operator::LetLazy | Operator::Lam(Some(_)) | Operator::Rec(Some(_)), _)) => 1,
        (_, Form::Operation(Operator::Fix(Some(_)) | Operator::Shuffle(..), _)) => 1,
        (View::Case(_, patterns, _), _) => patterns.iter().map(Pattern::tests).sum::<usize>() as u64,
        _ => 0,
    };
    own + term.subterms().map(term_detail).sum::<u64>()
}

fn literal_detail(literal: &Literal) -> u64 {
    match literal {
        // Small numbers shrink by value, and the others by length.
        Literal::Num(number) => {
            let value = u8::try_from(number.magnitude()).map_or(256 + number.bits(), u64::from);
            2 * value + u64::from(number.is_negative())
        }
        Literal::Str(text) => text.len() as u64,
        Literal::Bool(_) => 0,
    }
}
