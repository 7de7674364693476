//! Specialising a function to a closure or a tuple that its caller has just built (Peyton Jones, "Call-pattern
//! Specialisation", 2007). The copy takes the parts, and builds the whole itself, where it can be simplified away.
//!
//! ```text
//! f = closure scale(k)      ⟹     ys = map_for(k, xs)
//! ys = map(f, xs)                 fun map_for(k, xs) = f = closure scale(k); ... the body of map ...
//! ```
//!
//! The copy's own recursive call has the same pattern, so it calls the copy. The copy does what the original
//! would on such an argument, and only callers that have one use it. The original stays for the others.
//! A closure or a tuple has no identity, so building it again changes nothing. A cell has one, and is never taken apart.

use std::collections::BTreeSet;

use rustc_hash::{FxHashMap, FxHashSet};

use super::simplify::simplify_function;
use crate::compiler::anf::{
    Atom, Body, Callee, Function, FunctionId, Operation, Program, Shape, Step, Threshold, Var, atoms,
};
use crate::compiler::graph::Graph;

/// For each parameter: the shape of its argument and the number of its parts, if it is taken apart.
type Pattern = Vec<Option<(Shape, usize)>>;

struct Specialiser {
    /// The parameters that are worth taking apart.
    examined: FxHashSet<Var>,
    /// The functions as they were, so that a pattern always means the same.
    originals: FxHashMap<FunctionId, Function>,
    copies: FxHashMap<(FunctionId, Pattern), FunctionId>,
    pending: Vec<FunctionId>,
    /// How much more code may be made.
    budget: usize,
}

pub fn specialise(program: &mut Program) {
    let examined = examined(program);
    let worth_copying = |(_, function): &(&FunctionId, &Function)| {
        function.parameters.iter().any(|var| examined.contains(var))
            && function.body.size() <= program.thresholds[Threshold::Copied]
    };
    let originals = program
        .functions
        .iter()
        .filter(worth_copying)
        .map(|(id, function)| (*id, function.clone()))
        .collect();
    let budget = program.thresholds[Threshold::CopyBudget].max(program.size() / 2);
    let mut specialiser = Specialiser {
        examined,
        originals,
        copies: FxHashMap::default(),
        pending: program.optimisable(),
        budget,
    };
    while let Some(id) = specialiser.pending.pop() {
        program.edit(id, |program, body| {
            let built = taken_apart(body);
            if !built.is_empty() {
                body.rewrite(&mut |body| {
                    body.change_references(&mut |id, arguments| {
                        specialiser.reference(program, &built, id, arguments)
                    })
                });
            }
        });
    }
    for copy in BTreeSet::from_iter(specialiser.copies.into_values()) {
        simplify_function(program, copy);
    }
}

/// The closures and the tuples that a body builds. A value of a datatype with several constructors stays whole, or
/// a function on lists would be copied for every length.
fn taken_apart(body: &Body) -> FxHashMap<Var, (Shape, Vec<Atom>)> {
    let is_wanted = |shape: Shape| match shape {
        Shape::Closure(_) => true,
        Shape::Data(constructor) => constructor.is_sole(),
        Shape::Thunk(_) => false,
    };
    let built = body.all_steps().filter_map(Step::construction).filter(|(_, shape, _)| is_wanted(*shape));
    built.map(|(var, shape, parts)| (var, (shape, parts.to_vec()))).collect()
}

impl Specialiser {
    fn reference(
        &mut self,
        program: &mut Program,
        built: &FxHashMap<Var, (Shape, Vec<Atom>)>,
        id: &mut FunctionId,
        arguments: &mut Vec<Atom>,
    ) {
        let Some(original) = self.originals.get(id) else { return };
        let mut pattern: Pattern = vec![None; original.parameters.len()];
        let mut spread = Vec::new();
        for (index, argument) in arguments.iter().enumerate() {
            let is_examined = self.examined.contains(&original.parameters[index]);
            match argument.var().and_then(|var| built.get(&var)).filter(|_| is_examined) {
                Some((shape, parts)) => {
                    pattern[index] = Some((*shape, parts.len()));
                    spread.extend(parts);
                }
                None => spread.push(*argument),
            }
        }
        if pattern.iter().any(Option::is_some)
            && spread.len() <= program.thresholds[Threshold::CopyParameters]
            && let Some(copy) = self.copy(program, *id, pattern)
        {
            (*id, *arguments) = (copy, spread);
        }
    }

    fn copy(&mut self, program: &mut Program, id: FunctionId, pattern: Pattern) -> Option<FunctionId> {
        if let Some(copy) = self.copies.get(&(id, pattern.clone())) {
            return Some(*copy);
        }
        self.budget = self.budget.checked_sub(self.originals[&id].body.size())?;
        let mut function = self.originals[&id].duplicate(&mut program.names);
        for (whole, parts) in std::mem::take(&mut function.parameters).into_iter().zip(&pattern) {
            let Some((shape, count)) = *parts else {
                function.parameters.push(whole);
                continue;
            };
            let parts: Vec<Var> = (0..count).map(|_| program.names.var()).collect();
            function
                .body
                .steps
                .insert(0, Step::Let(whole, Operation::Construct(shape, atoms(&parts)), function.span));
            function.parameters.extend(parts);
        }
        let copy = program.names.function_like(id, "_for");
        program.functions.insert(copy, function);
        self.copies.insert((id, pattern), copy);
        self.pending.push(copy);
        Some(copy)
    }
}

/// The parameters that are applied or projected, here or in a function that they are passed to. Not among
/// them is a function that changes at each turn of a recursion, as a continuation does.
fn examined(program: &Program) -> FxHashSet<Var> {
    let (mut graph, mut changing) = (Graph::default(), FxHashSet::default());
    for (id, Function { body, .. }) in &program.functions {
        let definitions = body.definitions();
        for (var, operation) in &definitions {
            match **operation {
                Operation::Field(Atom::Var(cell), _) => graph.roots([cell]),
                Operation::Force(Atom::Var(thunk)) => graph.edges(*var, [thunk]),
                _ => {}
            }
        }
        graph.roots(body.all_calls().filter_map(|call| {
            if let Callee::Unknown(closure) = call.callee { closure.var() } else { None }
        }));
        for (callee, arguments) in body.all_references() {
            for (parameter, argument) in program.functions[&callee].parameters.iter().zip(arguments) {
                graph.edges(*parameter, argument.var());
                let made = argument.var().and_then(|var| definitions.get(&var));
                if callee == *id && matches!(made, Some(Operation::Construct(Shape::Closure(_), _))) {
                    changing.insert(*parameter);
                }
            }
        }
    }
    graph.reached_avoiding(|var| changing.contains(var))
}
