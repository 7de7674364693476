//! Matching a value against the patterns of a `case`, directly: arm by arm, and each pattern from left to right.

use std::slice::Iter;

use super::driver::Conclusion::{self, Then};
use super::driver::Evaluator;
use super::values::{Environment, Value};
use crate::language::abt::{Abstractor, Pattern, PatternForm, Strategy, Variable};
use crate::semantics::common::names;
use crate::semantics::common::stop::Evaluated;

impl Evaluator<'_> {
    /// The first arm whose pattern matches, with its names bound. `None` if the `case` is stuck.
    #[inline(never)]
    pub(super) fn first_match(
        &mut self,
        mut subject: Value,
        patterns: &[Pattern],
        arms: &[Abstractor],
        environment: &Environment,
    ) -> Evaluated<Option<Conclusion>> {
        for (pattern, arm) in patterns.iter().zip(arms) {
            let Some(does_match) = self.matches(pattern, &mut subject)? else { break };
            if does_match {
                let inner = bind(pattern, &subject, &mut arm.binders.iter(), environment.clone());
                return Ok(Some(Then(names::of_arm(pattern).big_step, arm.body.clone(), inner)));
            }
        }
        Ok(None)
    }

    /// `None` if the value is of another kind than the pattern. By name, each part that the pattern looks at is replaced
    /// by its value, so that later arms and their names do not pay for it again.
    fn matches(&mut self, pattern: &Pattern, value: &mut Value) -> Evaluated<Option<bool>> {
        if !pattern.is_name() {
            *value = self.force(value.clone())?;
        }
        match (&pattern.form, &*value) {
            (PatternForm::Name, _) => Ok(Some(true)),
            (PatternForm::Literal(wanted), _) => {
                let found = value.as_constant().filter(|found| wanted.is_like(found));
                Ok(found.map(|found| *found == *wanted))
            }
            (PatternForm::Construct(wanted, parts), Value::Data(data)) if data.constructor == *wanted => {
                let mut fields = data.fields.clone();
                let mut outcome = Some(true);
                for (part, field) in parts.iter().zip(&mut fields) {
                    if outcome == Some(true) {
                        outcome = self.matches(part, field)?;
                    }
                }
                if self.strategy == Strategy::ByName {
                    *value = Value::data(*wanted, fields.into_vec());
                }
                Ok(outcome)
            }
            (PatternForm::Construct(wanted, _), Value::Data(data))
                if data.constructor.datatype == wanted.datatype =>
            {
                Ok(Some(false))
            }
            (PatternForm::Construct(..), _) => Ok(None),
        }
    }
}

/// ℰ[x₁ ← v₁, …], for the names of a pattern that the value matches.
fn bind(
    pattern: &Pattern,
    value: &Value,
    names: &mut Iter<'_, Variable>,
    environment: Environment,
) -> Environment {
    match (&pattern.form, value) {
        (PatternForm::Name, _) => {
            environment.extend(names.next().expect("the arm binds one for each name"), value.clone())
        }
        (PatternForm::Construct(_, parts), Value::Data(data)) => parts
            .iter()
            .zip(&data.fields)
            .fold(environment, |inner, (part, field)| bind(part, field, names, inner)),
        _ => environment,
    }
}
