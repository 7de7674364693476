//! One program on its way through a campaign.

use super::Case;
use super::outcome::{Activity, Contest, Expected, Origin, Purpose, Verdict};

/// One program, compared.
pub struct Trial {
    pub origin: Origin,
    pub case: Case,
    pub expected: Expected,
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
