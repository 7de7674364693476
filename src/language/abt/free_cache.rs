//! A term's free variables, which each node caches as long as there are few of them. This is what lets a
//! substitution skip the parts of a term that it would not change.

use std::sync::Arc;

use super::Variable;

#[derive(Clone, Debug)]
pub enum FreeCache {
    None,
    These(Arc<[Variable]>),
    TooMany,
}

impl FreeCache {
    /// Each node searches these lists when it is built, so they must stay short.
    const MOST: usize = 16;

    pub fn one(variable: &Variable) -> FreeCache {
        FreeCache::These(Arc::new([variable.clone()]))
    }

    /// The free variables of an operation. Each argument is given as its binders and the free variables of its body.
    pub fn of<'a>(arguments: impl Iterator<Item = (&'a [Variable], &'a FreeCache)> + Clone) -> FreeCache {
        let mut free: Vec<&Variable> = Vec::new();
        for (binders, of_body) in arguments.clone() {
            let Some(variables) = of_body.known() else { return FreeCache::TooMany };
            for variable in variables {
                if !binders.contains(variable) && !free.contains(&variable) {
                    free.push(variable);
                }
            }
        }
        // Often one argument has them all, and its list can be shared.
        let has_all = |cache: &&FreeCache| {
            cache.known().is_some_and(|variables| variables.iter().eq(free.iter().copied()))
        };
        match arguments.map(|(_, of_body)| of_body).find(has_all) {
            Some(shared) => shared.clone(),
            None if free.is_empty() => FreeCache::None,
            None if free.len() > FreeCache::MOST => FreeCache::TooMany,
            None => FreeCache::These(free.into_iter().cloned().collect()),
        }
    }

    pub fn known(&self) -> Option<&[Variable]> {
        match self {
            FreeCache::None => Some(&[]),
            FreeCache::These(variables) => Some(variables),
            FreeCache::TooMany => None,
        }
    }
}
