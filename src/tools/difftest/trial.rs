//! One program on its way through a campaign.

use super::case::Case;
use super::outcome::{Activity, Contest, Expectation, Origin, Purpose, Verdict};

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
    pub fn contest(&self) -> Option<Contest<'_>> {
        Some(Contest { case: &self.case, expected: &self.expected, purpose: self.awaits? })
    }
}
