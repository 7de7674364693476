//! One program on its way through a campaign.

use super::case::Case;
use super::outcome::{Activity, Contest, Ending, Expectation, Origin, Purpose, Symptom, Verdict};

/// One program, compared.
pub struct Trial {
    pub origin: Origin,
    pub case: Case,
    pub expected: Expectation,
    pub verdict: Verdict,
    pub activity: Activity,
    /// Until the rival has run: what for. The verdict is then the reference's alone.
    pub awaits: Option<Purpose>,
}

impl Trial {
    /// Whether the rival fails on one of the very first programs that have a value, and so may be unable to read them.
    /// `earlier` is the number of such programs before this one.
    pub fn suggests_wrong_notation(&self, earlier: usize) -> bool {
        const VERY_FIRST: usize = 3;
        let fails =
            matches!(&self.verdict, Verdict::Differed(difference) if difference.symptom == Symptom::Error);
        fails && earlier < VERY_FIRST && self.expected.outcome.ending == Ending::Finished
    }

    pub fn contest(&self) -> Option<Contest<'_>> {
        Some(Contest { case: &self.case, expected: &self.expected, purpose: self.awaits? })
    }
}
