//! The names of the rules that every operator has. They are TAPL's where it has them, and in its style
//! elsewhere: `E-` for a step and `B-` for a big step.

pub struct RuleNames {
    /// The step that computes, for an operator that has only one.
    pub instruction: &'static str,
    /// The search rule for each argument that is evaluated: the first, the second, and any other.
    pub search: [&'static str; 3],
    /// The rule by which `error` leaves each of those arguments.
    pub error: [&'static str; 3],
    pub wrong: &'static str,
    pub big_step: &'static str,
}

impl RuleNames {
    pub fn search_in(&self, index: usize) -> &'static str {
        self.search[index.min(2)]
    }

    pub fn error_in(&self, index: usize) -> &'static str {
        self.error[index.min(2)]
    }
}

/// The names for an operator that evaluates `one` argument, or `two` or more, whose rules are numbered.
macro_rules! rule_names {
    (one $name:expr) => {
        rule_names!($name, "", "", "")
    };
    (two $name:expr) => {
        rule_names!($name, "1", "2", "3")
    };
    ($name:expr, $($number:literal),+) => {
        &RuleNames {
            instruction: concat!("E-", $name),
            search: [$(concat!("E-", $name, $number)),+],
            error: [$(concat!("E-", $name, "Err", $number)),+],
            wrong: concat!("E-", $name, "-Wrong"),
            big_step: concat!("B-", $name),
        }
    };
}

pub(crate) use rule_names;
