//! A program goes in, and comes out with its numbers made small enough for it to finish quickly.
//!
//! A benchmark computes `fib 41`. Its mutants test as much with `fib 8`.

use num_bigint::BigInt;

use crate::language::abt::build;
use crate::language::abt::{Item, Literal, Program, Term, View};

/// The bounds that are tried on all the numbers at once.
const BOUNDS: [u32; 10] = [1000, 100, 30, 12, 8, 6, 4, 3, 2, 1];
/// How many numbers are then given back their values, if the program is still quick with them.
const MOST_RESTORED: usize = 200;

/// The program with its numbers made small enough for it to be quick, or `None` if no bound achieves that.
pub fn with_small_numbers(program: &Program, is_quick: impl Fn(&Program) -> bool) -> Option<Program> {
    if is_quick(program) {
        return Some(program.clone());
    }
    let mut originals = Vec::new();
    change_numbers(program, &mut |number| {
        originals.push(number.clone());
        number.clone()
    });
    let with = |numbers: &[BigInt]| {
        let mut numbers = numbers.iter();
        change_numbers(program, &mut |original| numbers.next().unwrap_or(original).clone())
    };

    let within = |bound: u32| originals.iter().map(|number| number.clone().min(bound.into())).collect();
    let mut numbers: Vec<BigInt> =
        BOUNDS.into_iter().map(within).find(|numbers: &Vec<BigInt>| is_quick(&with(numbers)))?;
    let changed: Vec<usize> = (0..numbers.len()).filter(|&at| numbers[at] != originals[at]).collect();
    for at in changed.into_iter().take(MOST_RESTORED) {
        let mut restored = numbers.clone();
        restored[at] = originals[at].clone();
        if is_quick(&with(&restored)) {
            numbers = restored;
        }
    }
    Some(with(&numbers))
}

/// Changes each numeral and each input's default, in the order of the text.
fn change_numbers(program: &Program, change: &mut impl FnMut(&BigInt) -> BigInt) -> Program {
    let mut changed = Program::default();
    for item in &program.items {
        // The prelude is not printed with a program, so a change to it would be lost.
        let mut item = match item.is_supplied() {
            true => item.clone(),
            false => item.with_term(|term| change_numerals(term, change)),
        };
        if let Item::Input { default: Some(Literal::Num(number)), .. } = &mut item {
            *number = change(number);
        }
        changed.items.push(item);
    }
    changed
}

fn change_numerals(term: &Term, change: &mut impl FnMut(&BigInt) -> BigInt) -> Term {
    match term.view() {
        View::Literal(Literal::Num(number)) => build::number(change(number)),
        _ => term.map_arguments(|argument| change_numerals(argument, change)),
    }
}
