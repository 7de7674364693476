//! Closure conversion by lambda lifting (Johnsson, 1985): functions with free variables in, closed ones out.
//!
//! A function's free variables become its first parameters. Where the function is known, a call passes them
//! directly, and a closure is made only where it is used as a value.
//!
//! ```text
//! add = fun (y) => k + y      ⟹     fun add(k, y) = k + y
//! a = add(1)                        a = add(k, 1)
//! b = map(add, xs)                  t = closure add(k); b = map(t, xs)
//! ```

use std::collections::BTreeSet;
use std::mem;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{
    Atom, Body, Call, Callee, End, Function, FunctionId, Names, Operation, Program, Shape, Step, Threshold,
    Var, atoms,
};
use crate::language::source::Span;

#[derive(Default)]
struct Conversion {
    captures: FxHashMap<FunctionId, Vec<Var>>,
    known: FxHashMap<Var, Known>,
}

/// The function that a variable names.
#[derive(Clone, Copy)]
struct Known {
    id: FunctionId,
    /// The number of the function's own parameters, without those that this pass adds.
    arity: usize,
    span: Span,
}

/// What a call comes to.
enum Converted {
    Call(Call),
    /// The call gives a known function too few arguments, so it only makes a closure.
    Closure(Operation, Span),
}

pub fn close(program: &mut Program) {
    let free = free_variables(program);
    let mut own_names = FxHashMap::default();
    for step in program.functions.values().flat_map(|function| function.body.all_steps()) {
        if let Step::Let(var, Operation::Construct(Shape::Closure(id), _), _) = step {
            own_names.insert(*id, *var);
        }
    }

    // A function is numbered after all that are in scope where it stands, so their captures are known by then. The
    // exception is a group of functions that call each other. They are numbered together, and share their captures.
    let mut conversion = Conversion::default();
    for group in groups(program, &free, &own_names) {
        let names: FxHashMap<Var, FunctionId> =
            group.iter().filter_map(|id| Some((*own_names.get(id)?, *id))).collect();
        // To call a known function, it needs what that captures, and not the function itself.
        let needs = |var: &Var| match conversion.known.get(var) {
            Some(known) => conversion.captures[&known.id].clone(),
            None => vec![*var],
        };
        let outer = group.iter().flat_map(|id| &free[id]).filter(|var| !names.contains_key(var));
        let captures = Vec::from_iter(outer.flat_map(needs).collect::<BTreeSet<Var>>());
        for id in group {
            let function = program.functions.get_mut(&id).expect("the function exists");
            match own_names.get(&id) {
                Some(name) if captures.len() <= program.thresholds[Threshold::Captures] => {
                    conversion
                        .known
                        .insert(*name, Known { id, arity: function.parameters.len(), span: function.span });
                }
                // The function captures too much to be lifted, and is only ever a closure. So it calls the members of
                // its group through closures too, which it makes anew.
                _ => {
                    let closure = |id: FunctionId| Operation::Construct(Shape::Closure(id), Vec::new());
                    let remade = free[&id]
                        .iter()
                        .filter_map(|var| Some(Step::Let(*var, closure(*names.get(var)?), function.span)));
                    function.body.steps.splice(0..0, remade);
                }
            }
            conversion.captures.insert(id, captures.clone());
        }
    }

    for (id, function) in &mut program.functions {
        function.body.rewrite(&mut |body| conversion.body(body, &mut program.names));
        function.parameters.splice(0..0, conversion.captures[id].iter().copied());
        // A variable is bound only once, so the new parameters need fresh ones.
        if !conversion.captures[id].is_empty() {
            *function = function.duplicate(&mut program.names);
        }
    }
}

/// The functions in order, in groups. A function that uses the name of a later one is in one group with that, and with
/// all between them. Any other is a group by itself.
fn groups(
    program: &Program,
    free: &FxHashMap<FunctionId, BTreeSet<Var>>,
    own_names: &FxHashMap<FunctionId, Var>,
) -> Vec<Vec<FunctionId>> {
    let named: FxHashMap<Var, FunctionId> = own_names.iter().map(|(id, name)| (*name, *id)).collect();
    let (mut groups, mut group, mut last) = (Vec::new(), Vec::new(), FunctionId::MAIN);
    for &id in program.functions.keys() {
        group.push(id);
        last = free[&id].iter().filter_map(|var| named.get(var).copied()).fold(last, FunctionId::max);
        if last <= id {
            groups.push(mem::take(&mut group));
        }
    }
    groups
}

/// Inner functions are numbered after those around them, so going backwards meets them first.
fn free_variables(program: &Program) -> FxHashMap<FunctionId, BTreeSet<Var>> {
    let mut free: FxHashMap<FunctionId, BTreeSet<Var>> = FxHashMap::default();
    for (&id, Function { parameters, body, .. }) in program.functions.iter().rev() {
        let bound: FxHashSet<&Var> = body.all_steps().flat_map(Step::bound).chain(parameters).collect();
        let of_inner = body.all_captures().flat_map(|(_, inner, _)| free[&inner].iter().copied());
        let used = body.all_uses().chain(of_inner).filter(|var| !bound.contains(var)).collect();
        free.insert(id, used);
    }
    free
}

impl Conversion {
    fn body(&self, body: &mut Body, names: &mut Names) {
        let steps = &mut Vec::with_capacity(body.steps.len());
        for step in mem::take(&mut body.steps) {
            let mut step = match step {
                Step::Let(var, ..) if self.known.contains_key(&var) => continue,
                Step::Let(var, Operation::Construct(shape, _), span) if let Some(id) = shape.function() => {
                    Step::Let(var, Operation::Construct(shape, atoms(&self.captures[&id])), span)
                }
                Step::Call(results, call) => match self.call(call, steps, names) {
                    Converted::Call(call) => Step::Call(results, call),
                    Converted::Closure(closure, span) => Step::Let(results[0], closure, span),
                },
                other => other,
            };
            step.change_operands(|atom| self.as_value(atom, steps, names));
            steps.push(step);
        }
        body.end = match mem::take(&mut body.end) {
            End::TailCall(call) => match self.call(call, steps, names) {
                Converted::Call(call) => End::TailCall(call),
                Converted::Closure(closure, span) => {
                    let result = names.var();
                    steps.push(Step::Let(result, closure, span));
                    End::Return(vec![result.into()])
                }
            },
            other => other,
        };
        body.end.change_operands(|atom| self.as_value(atom, steps, names));
        body.steps = mem::take(steps);
    }

    fn call(&self, mut call: Call, steps: &mut Vec<Step>, names: &mut Names) -> Converted {
        call.arguments.iter_mut().for_each(|atom| self.as_value(atom, steps, names));
        let Callee::Unknown(closure) = call.callee else { return Converted::Call(call) };
        let Some(&Known { id, arity, .. }) = closure.var().and_then(|var| self.known.get(&var)) else {
            return Converted::Call(Call::unknown(closure, &call.arguments, call.span, steps, names));
        };
        let arguments = [&atoms(&self.captures[&id])[..], &call.arguments].concat();
        if call.arguments.len() == arity {
            Converted::Call(Call::known(id, arguments, call.span))
        } else {
            Converted::Closure(Operation::Construct(Shape::Closure(id), arguments), call.span)
        }
    }

    /// Makes the closure of a known function that is used as a value.
    fn as_value(&self, atom: &mut Atom, steps: &mut Vec<Step>, names: &mut Names) {
        let Some((var, known)) = atom.var().and_then(|var| self.known.get_key_value(&var)) else { return };
        let closure = names.var_like(*var);
        let construction = Operation::Construct(Shape::Closure(known.id), atoms(&self.captures[&known.id]));
        steps.push(Step::Let(closure, construction, known.span));
        *atom = closure.into();
    }
}
