//! Which calls are recursive, directly or through other functions and closures.

use rustc_hash::FxHashMap;

use super::ir::{Call, Program};
use super::names::FunctionId;
use crate::language::groups::groups;

/// Functions that may call each other have the same number. `None` is the callee of every unknown call: it may lead to
/// the function of any closure. Forcing a thunk does not count as a call.
pub struct Cycles(FxHashMap<Option<FunctionId>, usize>);

impl Cycles {
    pub fn of(program: &Program) -> Cycles {
        let nodes = Vec::from_iter([None].into_iter().chain(program.functions.keys().copied().map(Some)));
        let indices: FxHashMap<Option<FunctionId>, usize> = nodes.iter().copied().zip(0..).collect();
        let bodies = || program.functions.values().map(|function| &function.body);
        let captured = bodies().flat_map(|body| body.all_captures()).map(|(_, id, _)| indices[&Some(id)]);
        let called = bodies().map(|body| body.all_calls().map(|call| indices[&call.function()]).collect());
        let callees: Vec<Vec<usize>> = [captured.collect()].into_iter().chain(called).collect();
        let mut numbers = FxHashMap::default();
        for (number, group) in groups(&callees).into_iter().enumerate() {
            numbers.extend(group.into_iter().map(|index| (nodes[index], number)));
        }
        Cycles(numbers)
    }

    /// Whether this call may lead back to the function that makes it. The caller must be one that was analysed. A
    /// callee that was added since counts as not leading back.
    pub fn leads_back(&self, caller: FunctionId, call: &Call) -> bool {
        self.0.get(&call.function()) == Some(&self.0[&Some(caller)])
    }
}
