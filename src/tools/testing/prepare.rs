//! A program goes in, and the definitions and tests that `bigstep test` runs of it come out.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::language::abt::build;
use crate::language::abt::{
    Abstractor, Binary, Field, Item, Operator, Substitution, Term, Type, Unary, Variable, View,
    without_type_variables,
};
use crate::language::inputs::Inputs;
use crate::language::source::Span;
use crate::language::statics::Typed;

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

/// An input is defined as its value. An expression of type `unit` runs for its effects.
pub fn items_to_run(typed: &Typed, inputs: &Inputs) -> Vec<Item> {
    let program = typed.program();
    let mut values = inputs
        .0
        .iter()
        .map(|(variable, value)| Item::Let(variable.clone(), Term::literal(value.clone(), variable.span())));
    let to_run = |(index, item): (usize, &Item)| match item {
        Item::Input { .. } => values.next(),
        Item::Expression(_) if *typed.item_type(index) == Type::unit() => Some(item.clone()),
        // A skipped item may decide the type of a cell, so it stays as a function that nobody calls.
        Item::Expression(term) | Item::Print(term) if typed.has_effects() => {
            let checked =
                if let Item::Print(_) = item { build::unary(Unary::Len, term.clone()) } else { term.clone() };
            Some(Item::Let(build::fresh("_"), build::lambda(None, build::fresh("_"), checked)))
        }
        Item::Expression(_) | Item::Print(_) | Item::Data(..) => None,
        Item::Let(..) | Item::LetLazy(..) | Item::LetRec(..) | Item::Test(_) => Some(item.clone()),
    };
    inline_supplied(program.items.iter().enumerate().filter_map(to_run).collect())
}

/// With effects, the sides of a false `left == right` cannot be evaluated again to be shown. So this gives items that
/// print its truth and keep the sides if they differ, and a term for each side that was kept.
///
/// ```text
/// let kept = let both = (left, right) in if fst both == snd both then [] else [both];
/// case kept { [] => true | _ :: _ => false }
/// ```
pub fn keeping_sides(sides: [Term; 2], span: Span) -> (Vec<Item>, [Term; 2]) {
    const SIDES: [Field; 2] = [Field::FIRST, Field::SECOND];
    let [kept, both, rest] = ["kept", "both", "_"].map(build::fresh);
    let [left, right] = SIDES.map(|side| build::project(side, build::variable(&both)));
    let if_kept =
        |then, otherwise| build::case(build::variable(&kept), otherwise, [both.clone(), rest.clone()], then);
    let truth = if_kept(build::boolean(false), build::boolean(true));
    let shown = [left.clone(), right.clone()].map(|side| if_kept(side, build::error()));

    let if_unequal = build::cons(build::variable(&both), build::nil());
    let choice =
        build::operation(Operator::If, [build::binary(Binary::Equal, left, right), build::nil(), if_unequal]);
    let keep = Term::new(Operator::Let, [build::pair(sides).into(), Abstractor::new([both], choice)], span);
    (vec![Item::Let(kept, keep), Item::Expression(truth)], shown)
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
