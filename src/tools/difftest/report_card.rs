//! A grade goes in, and comes out as text for a person or as JSON for a script.

use serde_json::json;

use super::contrast::{contrast, count};
use super::grade::{Grade, Kind, Score};
use super::report::{Finding, Invocation};

impl Kind {
    fn description(self) -> &'static str {
        match self {
            Kind::Strategy => "tell by value from by name",
            Kind::Open => "have an unbound name",
            Kind::Stuck => "get stuck",
            Kind::Error => "raise an error",
            Kind::Value => "have a value",
        }
    }
}

impl Grade {
    pub fn text(&self, invocation: &Invocation) -> String {
        let mut text = String::new();
        for (number, (_, finding)) in (1..).zip(&self.faults) {
            text += &format!("Fault {number} of {}. {}", self.faults.len(), finding.report(invocation));
        }
        if self.has_more {
            text += "There may be more faults; not every difference was shrunk.\n\n";
        }
        text += "Agreed, of the programs that:\n";
        for (kind, Score { agreed, differed, .. }) in self.scores.iter().rev() {
            if agreed + differed > 0 {
                text += &format!("    {:<27} {agreed:>5} of {}\n", kind.description(), agreed + differed);
            }
        }
        if self.scores.get(&Kind::Value).is_some_and(|score| score.agreed == 0 && score.differed > 0) {
            text += "No value was right. The other scores say little, since a command that always fails earns them too.\n";
        }
        let Score { programs, agreed, inconclusive, differed } = self.total;
        text + &format!(
            "{}: {agreed} agreed, {inconclusive} inconclusive, {differed} differed",
            count(programs, "program")
        )
    }

    pub fn json(&self) -> String {
        let fault = |(kind, finding): &(Kind, Finding)| {
            let [expected, found] = contrast([&finding.expected.outcome, &finding.difference.found], None);
            let (origin, program) = (finding.origin.to_string(), finding.case.text().trim_end());
            json!({ "kind": kind, "origin": origin, "program": program, "expected": expected, "found": found })
        };
        let mut all = json!(self.total);
        all["kinds"] = json!(self.scores);
        all["faults"] = self.faults.iter().map(fault).collect();
        all.to_string()
    }
}
