//! Tunings drawn at random, so that small programs reach every mode of the compiler and every mix of its passes.

use clap::ValueEnum;

use crate::compiler::anf::Threshold;
use crate::compiler::pipeline::{Level, Passes, Tuning};
use crate::tools::generate::Dice;

/// The functions of a random program have sizes of about these.
const SMALL_SIZES: [usize; 10] = [0, 0, 1, 1, 2, 3, 5, 8, 13, 30];

/// The tuning of the program with this number in this series. Half are the usual one, which users get.
pub fn tuning(seed: u64, index: u64) -> Tuning {
    // The seed is inverted so that the tuning is independent of the dice that made the program.
    let mut dice = Dice::new(!seed, index);
    let mut tuning = Tuning::default();
    if dice.chance(50) {
        return tuning;
    }

    let percent_skipped = *dice.pick(&[0, 0, 5, 15, 50]);
    for (pass, _) in Passes::at(Level::O1).described() {
        if dice.chance(percent_skipped) {
            tuning.skipped.push(pass.into());
        }
    }

    let percent_lowered = *dice.pick(&[0, 10, 30]);
    let is_split = dice.chance(60);
    for &threshold in Threshold::value_variants() {
        // Only a function that is past both of these sizes is really cut.
        let sizes = match threshold {
            Threshold::Split if is_split => &[0, 0, 0, 0, 3, 13][..],
            Threshold::Piece if is_split => &[1, 1, 1, 2, 3, 8],
            Threshold::Drops if is_split => &[2, 2, 3, 16],
            _ if dice.chance(percent_lowered) => &SMALL_SIZES,
            _ => continue,
        };
        let size = *dice.pick(sizes);
        tuning.lowered.push((threshold, size.clamp(threshold.least(), threshold.usual())));
    }
    tuning
}

/// A program that the user gives is compared as usual, and then as if each of its functions were huge.
pub fn for_given() -> Vec<Tuning> {
    let lowered = vec![(Threshold::Split, 0), (Threshold::Piece, 3)];
    vec![Tuning::default(), Tuning { lowered, ..Tuning::default() }]
}
