//! A program goes in, and the definitions and tests that `bigstep test` runs of it come out.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::language::abt::{
    Item, Program, Substitution, Term, Unary, Variable, View, without_type_variables,
};
use crate::language::inputs::Inputs;
use crate::language::source::Span;

/// What the engine is given at one time.
pub enum Task {
    Define(Vec<Item>),
    Test(Term),
}

/// The tasks are in the order of the file, with one exception. Defining a function does nothing, so the functions
/// between two definitions that have work to do are compiled together, ahead of the tests among them.
pub fn tasks(items: &[Item]) -> Vec<Task> {
    let has_work = |item: &Item| !item.defines_value() && !matches!(item, Item::Test(_));
    let mut tasks = Vec::new();
    for stretch in items.chunk_by(|first, second| !has_work(first) && !has_work(second)) {
        let (tests, definitions): (Vec<Item>, _) =
            stretch.iter().cloned().partition(|item| matches!(item, Item::Test(_)));
        if !definitions.is_empty() {
            tasks.push(Task::Define(definitions));
        }
        tasks.extend(tests.iter().filter_map(Item::term).cloned().map(Task::Test));
    }
    tasks
}

/// An input is defined as its value. In plait an expression runs too, since its failure would stop the file.
pub fn items_to_run(program: &Program, inputs: &Inputs) -> Vec<Item> {
    let mut values = inputs
        .0
        .iter()
        .map(|(variable, value)| Item::Let(variable.clone(), Term::literal(value.clone(), variable.span())));
    let to_run = |item: &Item| match item {
        Item::Input { .. } => values.next(),
        Item::Expression(term) | Item::Print(term) => {
            program.dialect.map(|_| Item::Let(Variable::fresh("_", term.span()), term.clone()))
        }
        Item::Data(..) => None,
        Item::Let(..) | Item::LetLazy(..) | Item::LetRec(..) | Item::Test(_) => Some(item.clone()),
    };
    inline_supplied(program.items.iter().filter_map(to_run).collect())
}

/// Every definition of an entry is compiled, since a later entry may need it. But a library's function that can fail has
/// a copy for each use. So one that is used only once is left out, and put in the place of that use.
fn inline_supplied(items: Vec<Item>) -> Vec<Item> {
    let mut uses: FxHashMap<&Variable, usize> = FxHashMap::default();
    for term in all_terms(&items) {
        if let View::Variable(variable) = term.view() {
            *uses.entry(variable).or_default() += 1;
        }
    }
    let (mut kept, mut inlined) = (Vec::new(), Substitution::default());
    for item in &items {
        let is_left_out = item.is_supplied() && item.defines_value();
        match item.with_term(|term| inlined.apply(term)) {
            Item::Let(variable, value) if is_left_out && uses.get(&variable) == Some(&1) => {
                inlined.insert(variable, without_type_variables(&value))
            }
            item => kept.push(item),
        }
    }
    kept
}

/// The places of the `fail`s. A fault has only its place to tell whether it is one of those, or an `error`.
pub fn places_of_fail(items: &[Item]) -> FxHashSet<Span> {
    let fails = all_terms(items).filter(|term| matches!(term.view(), View::Unary(Unary::Fail, _)));
    fails.map(Term::span).collect()
}

fn all_terms(items: &[Item]) -> impl Iterator<Item = &Term> {
    items.iter().filter_map(Item::term).flat_map(Term::all_parts)
}
