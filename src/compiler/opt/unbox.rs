//! Unboxing: a function or a join that gives a new tuple gives its fields instead, in registers (Baker-Finch,
//! Glynn and Peyton Jones, "Constructed Product Result Analysis", 2004). A tuple is a value of a datatype with one
//! constructor, such as a pair.
//!
//! ```text
//! fun split(xs)              ⟹     fun split_parts(xs) = ... return l, r
//!   ... p = pair(l, r)             fun split(xs) = l, r = split_parts(xs); p = pair(l, r); return p
//!   return p
//! ```
//!
//! What is left of the function is small, so it is inlined, and its pair meets the projections that undo it.
//!
//! Data has no identity and never changes, so no effect can tell a tuple from its fields. A cell is no data.
//!
//! An option is treated alike, with one more result: `Some(x)` is returned as `x, true`, and `None` as `_, false`.
//!
//! All the results of a function have one type, so if one is a new pair, all are pairs. If it tail-calls `g`,
//! then `g` returns a pair in that call, and so gets a copy that returns the parts. But `g` may be polymorphic, and
//! return anything at all to its other callers. So `g` keeps its own body.

use std::collections::BTreeSet;

use rustc_hash::{FxHashMap, FxHashSet};

use super::modulo_cons;
use super::simplify::simplify_function;
use crate::compiler::anf::{
    Atom, Body, Call, Callee, Choice, End, Function, FunctionId, Names, Operation, Program, Shape, Step,
    Test, Threshold, Var, atoms,
};
use crate::compiler::graph::Graph;
use crate::language::abt::{Constructor, Field};
use crate::language::source::Span;

pub fn unbox(program: &mut Program) {
    let mut builders =
        Builders { most_results: program.thresholds[Threshold::Unboxed], ..Builders::default() };
    program.optimisable().into_iter().for_each(|id| builders.note(id, &program.functions[&id]));
    let mut next = 0;
    while let Some(&boxed) = builders.boxes.get(next) {
        next += 1;
        for worker in unbox_results(program, boxed, &builders.functions[&boxed]) {
            builders.note(worker, &program.functions[&worker]);
        }
        // `thread` does as much for an option that a join receives.
        if !boxed.is_sole() {
            continue;
        }
        for &id in &builders.functions[&boxed] {
            if program.edit(id, |program, body| unbox_joins(body, boxed, &mut program.names)) {
                simplify_function(program, id);
            }
        }
    }
}

/// The constructors that may be unboxed, and the functions that use each. The work for one constructor starts from
/// those, so it does not grow with the rest of the program.
#[derive(Default)]
struct Builders {
    most_results: usize,
    boxes: Vec<Constructor>,
    functions: FxHashMap<Constructor, BTreeSet<FunctionId>>,
}

impl Builders {
    fn note(&mut self, id: FunctionId, function: &Function) {
        for step in function.body.all_steps() {
            if let Some((_, Shape::Data(built), _)) = step.construction()
                && fits_in_registers(built, self.most_results)
            {
                if !self.functions.contains_key(&built) {
                    self.boxes.push(built);
                }
                self.functions.entry(built).or_default().insert(id);
            }
        }
    }
}

/// Whether the constructor builds a small tuple or a small option.
fn fits_in_registers(built: Constructor, most_results: usize) -> bool {
    let is_option = absent(built).is_some() && !built.fields().any(Field::holds_subtrees);
    // There must be at least two results: a field may be a thunk, and `eager` relies on a lone result never being one.
    (built.is_sole() || is_option) && (2..=most_results).contains(&results(built))
}

/// The `None` to this `Some`: the only other constructor of its datatype, if that has no fields.
fn absent(built: Constructor) -> Option<Constructor> {
    let mut others = built.datatype.constructors().filter(|other| *other != built);
    others.next().filter(|other| other.is_constant() && others.next().is_none())
}

fn results(boxed: Constructor) -> usize {
    boxed.fields().len() + usize::from(!boxed.is_sole())
}

/// Gives the new functions.
fn unbox_results(
    program: &mut Program,
    boxed: Constructor,
    builders: &BTreeSet<FunctionId>,
) -> Vec<FunctionId> {
    let chosen = chosen(program, boxed, builders);
    let workers: FxHashMap<FunctionId, FunctionId> =
        chosen.iter().map(|id| (*id, program.names.function_like(*id, "_parts"))).collect();
    for id in chosen {
        let mut worker = program.functions[&id].duplicate(&mut program.names);
        worker.results = results(boxed);
        let span = worker.span;
        worker.body.rewrite(&mut |leaf| match &mut leaf.end {
            End::Return(results) => {
                let Body { steps, end } = return_parts(results[0], boxed, &mut program.names, span);
                leaf.steps.extend(steps);
                leaf.end = end;
            }
            End::TailCall(Call { callee: Callee::Known(callee), .. }) => *callee = workers[callee],
            _ => {}
        });
        program.functions.insert(workers[&id], worker);
        simplify_function(program, workers[&id]);
        if returns_new(&program.functions[&id].body, boxed) {
            let call = Call::known(workers[&id], atoms(&program.functions[&id].parameters), span);
            *program.body_mut(id) = wrapper(call, boxed, &mut program.names);
        }
    }
    Vec::from_iter(BTreeSet::from_iter(workers.into_values()))
}

/// The body that returns the fields of a tuple. For an option, one more result says whether it has any.
fn return_parts(whole: Atom, boxed: Constructor, names: &mut Names, span: Span) -> Body {
    let mut steps = Vec::new();
    let mut fields = parts(whole, boxed, &mut steps, names, span);
    let Some(absent) = absent(boxed) else { return Body { steps, end: End::Return(fields) } };
    // Nothing reads these. They are no numbers, since `plain` takes whatever is compared with a number for one.
    let mut nothing = vec![Atom::Constant(absent); fields.len()];
    nothing.push(Atom::Bool(false));
    fields.push(Atom::Bool(true));
    let mut branches = vec![Body { steps, end: End::Return(fields) }];
    branches.insert(absent.tag, End::Return(nothing).into());
    End::Branch(Choice::Switch(whole, boxed.datatype), branches, span).into()
}

/// The body that makes a tuple or an option of the results of a call.
fn wrapper(call: Call, boxed: Constructor, names: &mut Names) -> Body {
    let (span, whole) = (call.span, names.var());
    let results: Vec<Var> = (0..results(boxed)).map(|_| names.var()).collect();
    let (fields, is_present) = results.split_at(boxed.fields().len());
    let construction = Step::Let(whole, Operation::Construct(Shape::Data(boxed), atoms(fields)), span);
    let mut body = Body { steps: vec![construction], end: End::Return(vec![whole.into()]) };
    if let Some(absent) = absent(boxed) {
        let otherwise = End::Return(vec![Atom::Constant(absent)]).into();
        body = End::conditional(Test::equal(is_present[0].into(), Atom::Bool(true)), body, otherwise, span)
            .into();
    }
    body.steps.insert(0, Step::Call(results, call));
    body
}

fn returns_new(body: &Body, boxed: Constructor) -> bool {
    let new = built_by(body, boxed);
    body.all_ends()
        .any(|end| matches!(end, End::Return(results) if results.iter().any(|result| new.contains(result))))
}

/// The functions that return a new tuple or option, and those that they reach by tail calls. None may make a tail call
/// that cannot be unboxed, which would have to stop being one.
fn chosen(program: &Program, boxed: Constructor, builders: &BTreeSet<FunctionId>) -> BTreeSet<FunctionId> {
    let is_huge = |body: &Body| body.size() > program.thresholds[Threshold::Optimised];
    let is_worth_it = |id: &FunctionId| {
        let function @ Function { body, .. } = &program.functions[id];
        let stays_a_call = function.calls(*id) || body.size() > program.thresholds[Threshold::Inlined];
        stays_a_call && returns_new(body, boxed)
    };
    let mut pending = Vec::from_iter(builders.iter().copied().filter(is_worth_it));
    let mut seen = FxHashSet::from_iter(pending.clone());
    let (mut unfit, mut wanted) = (Graph::default(), Graph::default());
    wanted.roots(pending.clone());
    while let Some(id) = pending.pop() {
        let function @ Function { body, results, .. } = &program.functions[&id];
        // `modulo-cons` makes a loop of a function, which gains more.
        if *results != 1 || is_huge(body) || modulo_cons::applies(function, id, program.numbers) {
            unfit.roots([id]);
            continue;
        }
        for call in body.tail_calls() {
            match call.callee {
                Callee::Known(callee) => {
                    unfit.edges(callee, [id]);
                    wanted.edges(id, [callee]);
                    pending.extend(seen.insert(callee).then_some(callee));
                }
                Callee::Unknown(_) => unfit.roots([id]),
            }
        }
    }
    let unfit = unfit.reached();
    wanted.reached_avoiding(|id| unfit.contains(id)).into_iter().collect()
}

/// Unboxes each join to which a jump brings a new tuple, if that is only taken apart. Says if there was one.
fn unbox_joins(body: &mut Body, tuple: Constructor, names: &mut Names) -> bool {
    let new = built_by(body, tuple);
    if new.is_empty() {
        return false;
    }
    let mut other_uses = body.use_counts();
    for operation in body.definitions().values() {
        if let Operation::Field(Atom::Var(whole), _) = operation {
            other_uses.entry(*whole).and_modify(|uses| *uses -= 1);
        }
    }
    let mut changed = false;
    body.rewrite(&mut |body| {
        for at in (0..body.steps.len()).rev() {
            let Step::Join(label, vars, inner) = &mut body.steps[at] else { continue };
            let &[whole] = &vars[..] else { continue };
            let brings_new = |end: &End| match end {
                End::Jump(to, results) => to == label && new.contains(&results[0]),
                _ => false,
            };
            if other_uses.get(&whole) != Some(&0) || !inner.all_ends().any(brings_new) {
                continue;
            }
            inner.rewrite(&mut |leaf| {
                if let End::Jump(to, results) = &mut leaf.end
                    && to == label
                {
                    *results = parts(results[0], tuple, &mut leaf.steps, names, Span::NOWHERE);
                }
            });
            *vars = tuple.fields().map(|_| names.var()).collect();
            let rebuilt = Operation::Construct(Shape::Data(tuple), atoms(vars));
            body.steps.insert(at + 1, Step::Let(whole, rebuilt, Span::NOWHERE));
            changed = true;
        }
    });
    changed
}

fn built_by(body: &Body, tuple: Constructor) -> FxHashSet<Atom> {
    let constructions = body.all_steps().filter_map(Step::construction);
    constructions.filter(|(_, shape, _)| *shape == Shape::Data(tuple)).map(|(var, ..)| var.into()).collect()
}

/// Adds the steps that take a tuple apart, and gives its fields.
pub fn parts(
    whole: Atom,
    tuple: Constructor,
    steps: &mut Vec<Step>,
    names: &mut Names,
    span: Span,
) -> Vec<Atom> {
    let mut parts = Vec::new();
    for field in tuple.fields() {
        let part = names.var();
        steps.push(Step::Let(part, Operation::Field(whole, field), span));
        parts.push(part.into());
    }
    parts
}
