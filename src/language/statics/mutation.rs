//! No text makes the front end panic. The examples are spliced and corrupted at random, then decoded, read,
//! checked and printed, or else their message is rendered.
//!
//! `BIGSTEP_MUTATIONS` sets the number of texts, for a longer run.

use std::fs;

use fastrand::Rng;

use super::{check, derive, types_of_parts};
use crate::language::source::{Colour, Diagnostic, Sources};
use crate::language::stack;
use crate::language::syntax::tests::NOTATIONS;
use crate::language::syntax::{Notation, Scope, print_program, read, tokens, tree};

const FRAGMENTS: &str = "( ) [ ] { } ; , : . | \" \\ \\u{ /* */ // - − λ ? _ -> => = 0 x z str[ num[ lam{ \
    data type test and 'a ''a :: Some record get define-type match( rec let in fun with case define input print error nil 语 “ \r \n \t \0 \
    \u{feff} \u{200b} \u{202e} e\u{301}";

fn mutate(rng: &mut Rng, examples: &[Vec<u8>]) -> Vec<u8> {
    let mut text = rng.choice(examples).unwrap().clone();
    let piece = |rng: &mut Rng, length: usize| {
        let start = rng.usize(..=length);
        let longest = [0, 1, 3, 12, 300][rng.usize(..5)];
        start..length.min(start + rng.usize(..=longest))
    };
    for _ in 0..rng.usize(1..4) {
        let other = rng.choice(examples).unwrap();
        let replacement = match rng.u8(..20) {
            0 => vec![rng.u8(..)],
            1..10 => rng.choice(FRAGMENTS.split(' ').collect::<Vec<_>>()).unwrap().into(),
            _ => other[piece(rng, other.len())].to_vec(),
        };
        text.splice(piece(rng, text.len()), replacement);
    }
    text
}

fn front_end(bytes: &[u8], notation: Option<Notation>, sources: &mut Sources) -> Result<(), Diagnostic> {
    let file = sources.decode("mutant", bytes)?;
    let stages = [tokens, tree].map(|stage| stage(sources, file, notation, &Scope::closed()));
    let (program, notation) = read(sources, file, notation, &mut Scope::closed())?;
    assert!(stages.iter().all(Result::is_ok));
    for printed in NOTATIONS {
        let file = sources.add("printed", print_program(&program, printed, 60));
        let (again, _) = read(sources, file, Some(printed), &mut Scope::closed()).expect("it reads back");
        assert_eq!(again.size(), program.size());
    }
    assert!(types_of_parts(&program).len() <= program.size());
    let (_, fault) = derive(&program, notation);
    let checked = check(program, notation).map(|_| ());
    assert_eq!(checked.clone().err(), fault);
    checked
}

#[test]
fn a_corrupted_example_is_accepted_or_gets_a_message_with_its_place() {
    let entries = fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/examples")).unwrap();
    let mut examples: Vec<Vec<u8>> = entries.map(|entry| fs::read(entry.unwrap().path()).unwrap()).collect();
    examples.sort();
    let count = std::env::var("BIGSTEP_MUTATIONS").map_or(400, |count| count.parse().unwrap());
    stack::with_room(0, || {
        for seed in 0..count {
            let (mut rng, mut sources) = (Rng::with_seed(seed), Sources::default());
            let bytes = mutate(&mut rng, &examples);
            let notation = match bytes.windows(4).any(|window| window == b"num[") {
                true => Some(Notation::Abstract),
                false => NOTATIONS.get(rng.usize(..20)).copied(),
            };
            if let Err(fault) = front_end(&bytes, notation, &mut sources) {
                let message = fault.render(&sources, Colour::Plain);
                assert!(message.contains("--> mutant:"), "seed {seed}: {message}");
            }
        }
    });
}
