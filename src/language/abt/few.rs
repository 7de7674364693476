//! A term's free variables, which it remembers as long as they are few. This is what lets a substitution
//! pass over the parts of a term that it would not change.

use std::sync::Arc;

use super::Variable;

#[derive(Clone, Debug)]
pub enum Few {
    None,
    These(Arc<[Variable]>),
    TooMany,
}

impl Few {
    /// Each node searches these lists when it is built, so they must stay short.
    const MOST: usize = 16;

    pub fn one(variable: &Variable) -> Few {
        Few::These(Arc::new([variable.clone()]))
    }

    /// Those of an operator. Each argument is given as its binders, and the free variables of its body.
    pub fn of<'a>(arguments: impl Iterator<Item = (&'a [Variable], &'a Few)> + Clone) -> Few {
        let mut free: Vec<&Variable> = Vec::new();
        for (binders, of_body) in arguments.clone() {
            let Some(variables) = of_body.known() else { return Few::TooMany };
            for variable in variables {
                if !binders.contains(variable) && !free.contains(&variable) {
                    free.push(variable);
                }
            }
        }
        // Often one argument has them all, and its list can be shared.
        let has_all =
            |few: &&Few| few.known().is_some_and(|variables| variables.iter().eq(free.iter().copied()));
        match arguments.map(|(_, of_body)| of_body).find(has_all) {
            Some(shared) => shared.clone(),
            None if free.is_empty() => Few::None,
            None if free.len() > Few::MOST => Few::TooMany,
            None => Few::These(free.into_iter().cloned().collect()),
        }
    }

    pub fn known(&self) -> Option<&[Variable]> {
        match self {
            Few::None => Some(&[]),
            Few::These(variables) => Some(variables),
            Few::TooMany => None,
        }
    }
}
