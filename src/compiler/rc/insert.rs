//! Inserting counts: ANF in, counted ANF out.
//!
//! A step that consumes a variable which is needed again gets a `dup` before it. A variable that dies
//! without being consumed gets a `drop`, as early as possible.
//!
//! ```text
//! fun f(x, y)          ⟹     fun f(x, y)
//!   p = pair(x, x)             drop y; dup x
//!   return p                   p = pair(x, x); return p
//! ```
//!
//! So on every path each owned variable gives up exactly one reference, and not before its last use. That includes
//! the paths by which `handlers.rs` has a failure return.
//!
//! At `-O1` only, `lend.rs` makes copies of functions in which an owned variable has borrowed parts. A use of a part then
//! counts as one of its owner: `&l = t[0]; n = size(l); drop t`.

use std::collections::BTreeMap;

use imbl::OrdSet;
use imbl::ordset::DiffItem;
use rustc_hash::FxHashMap;

use super::lend::outliving;
use super::uses::Uses;
use crate::compiler::anf::{
    Atom, Body, Choice, Comparison, Count, End, Function, Holding, Label, Operation, Program, Step, Test,
    Var, atoms,
};
use crate::language::abt::Constructor;

/// The owned variables that are needed later. The set is persistent, so that both copying it to a branch
/// and comparing two branches cost only as much as the branches differ.
type Live = OrdSet<Var>;

pub fn insert(mut program: Program) -> Program<Count> {
    for function in program.functions.values() {
        for var in outliving(function, &program.names) {
            if program.names.holding(var) == Holding::Owned {
                program.names.hold(var, Holding::Borrowed);
            }
        }
    }
    let mut inserter =
        Inserter { program: &program, owner_of_part: owner_of_part(&program), joins: FxHashMap::default() };
    let mut functions = BTreeMap::new();
    for (id, Function { parameters, results, body, span }) in &program.functions {
        let (mut body, mut live) = inserter.body(body);
        body.steps.splice(0..0, inserter.bind(parameters, &mut live));
        functions
            .insert(*id, Function { parameters: parameters.clone(), results: *results, body, span: *span });
    }
    let Program { globals, names, numbers, handlers, thresholds, .. } = program;
    Program { functions, globals, names, numbers, handlers, thresholds }
}

/// For each borrowed part of an owned variable, at any depth: that variable.
fn owner_of_part(program: &Program) -> FxHashMap<Var, Var> {
    let mut owner_of_part = FxHashMap::default();
    for step in program.functions.values().flat_map(|function| function.body.all_steps()) {
        if let Step::Let(part, Operation::Field(Atom::Var(cell), _), _) = *step
            && program.names.holding(part) == Holding::Borrowed
        {
            let is_owned = program.names.holding(cell) == Holding::Owned;
            let owner = if is_owned { Some(cell) } else { owner_of_part.get(&cell).copied() };
            owner_of_part.extend(owner.map(|owner| (part, owner)));
        }
    }
    owner_of_part
}

struct Inserter<'a> {
    program: &'a Program,
    owner_of_part: FxHashMap<Var, Var>,
    /// What is live after each join around the current body.
    joins: FxHashMap<Label, Live>,
}

type Steps = Vec<Step<Count>>;

impl Inserter<'_> {
    /// Works from the end to the start, and gives what is live at the start.
    fn body(&mut self, body: &Body) -> (Body<Count>, Live) {
        let (end, mut live) = self.end(&body.end);
        let mut reversed = self.consume(&Uses::of_end(&body.end, self.program).consumed, &mut live);
        for step in body.steps.iter().rev() {
            let unused = self.bind(step.bound(), &mut live);
            let counted = match step {
                Step::Let(var, operation, span) => Step::Let(*var, operation.clone(), *span),
                Step::Call(vars, call) => Step::Call(vars.clone(), call.clone()),
                Step::Do(effect, span) => Step::Do(effect.clone(), *span),
                Step::Join(label, vars, inner) => {
                    self.joins.insert(*label, live);
                    let counted;
                    (counted, live) = self.body(inner);
                    self.joins.remove(label);
                    Step::Join(*label, vars.clone(), counted)
                }
                Step::Count(never) => match *never {},
            };
            let Uses { consumed, read } = Uses::of_step(step, self.program);
            // An operand that is read here for the last time is dropped after the step.
            reversed.extend(self.read(&read, &mut live));
            match step {
                // A field has no reference of its own until it is given one.
                Step::Let(_, Operation::Field(..), _) if !unused.is_empty() => {}
                Step::Let(var, Operation::Field(..), _) => {
                    reversed.extend(self.owned(&[(*var).into()]).map(duplicating))
                }
                _ => reversed.extend(unused),
            }
            reversed.push(counted);
            reversed.extend(self.consume(&consumed, &mut live));
        }
        reversed.reverse();
        (Body { steps: reversed, end }, live)
    }

    /// Gives what is live after the end has consumed its operands.
    fn end(&mut self, end: &End) -> (End<Count>, Live) {
        match end {
            End::Return(atoms) => (End::Return(atoms.clone()), Live::new()),
            End::TailCall(call) => (End::TailCall(call.clone()), Live::new()),
            End::Jump(label, atoms) => (End::Jump(*label, atoms.clone()), self.joins[label].clone()),
            End::Error(span) => (End::Error(*span), Live::new()),
            End::Branch(choice, branches, span) => {
                let (branches, live) = self.branches(choice, branches);
                (End::Branch(*choice, branches, *span), live)
            }
        }
    }

    /// What any branch needs is live before them all. Each starts by dropping what only the others need.
    fn branches(&mut self, choice: &Choice, branches: &[Body]) -> (Vec<Body<Count>>, Live) {
        let (mut counted, needs): (Vec<_>, Vec<Live>) =
            branches.iter().map(|branch| self.body(branch)).unzip();
        let mut live = needs.iter().max_by_key(|needed| needed.len()).cloned().unwrap_or_default();
        for needed in needs.iter().filter(|needed| !needed.is_empty()) {
            live.extend(missing(&live, needed));
        }
        live.extend(self.owners(choice.operands()));
        for (index, (branch, needed)) in counted.iter_mut().zip(&needs).enumerate() {
            // An error frees the whole heap.
            if branch.steps.is_empty() && matches!(branch.end, End::Error(_)) {
                continue;
            }
            let dead = missing(needed, &live).into_iter().filter(|var| !is_no_object(*var, *choice, index));
            branch.steps.splice(0..0, dead.map(dropping));
        }
        (counted, live)
    }

    /// The variables are not live before their binding. Gives the drops of those that are not live after it.
    fn bind(&self, vars: &[Var], live: &mut Live) -> Steps {
        self.owned(&atoms(vars)).filter(|var| live.remove(var).is_none()).map(dropping).collect()
    }

    /// Marks the variables as live, and gives the drops of those for which this is the last use.
    fn read(&self, atoms: &[Atom], live: &mut Live) -> Steps {
        self.owners(atoms).filter(|var| live.insert(*var).is_none()).map(dropping).collect()
    }

    /// The last use of an owned variable takes its reference, and the other uses need dups. After those, the owner of a
    /// part may be dropped. Gives these steps, last first.
    fn consume(&self, atoms: &[Atom], live: &mut Live) -> Steps {
        let needs_dup = |var: &Var| match self.program.names.holding(*var) {
            Holding::Plain => false,
            Holding::Borrowed => true,
            Holding::Owned => live.insert(*var).is_some(),
        };
        let dups: Steps =
            atoms.iter().filter_map(|atom| atom.var()).filter(needs_dup).map(duplicating).collect();
        // The owned operands are live by now, so this finds only the owners whose parts are used here for the last
        // time.
        let drops = self.read(atoms, live);
        [drops, dups].concat()
    }

    /// The owned variables that keep these values alive.
    fn owners<'a>(&'a self, atoms: &'a [Atom]) -> impl Iterator<Item = Var> {
        let of_parts = atoms.iter().filter_map(|atom| self.owner_of_part.get(&atom.var()?));
        self.owned(atoms).chain(of_parts.copied())
    }

    fn owned<'a>(&'a self, atoms: &'a [Atom]) -> impl Iterator<Item = Var> {
        atoms
            .iter()
            .filter_map(|atom| atom.var())
            .filter(|var| self.program.names.holding(*var) == Holding::Owned)
    }
}

/// Whether taking this branch shows that a variable equals a literal, or a constructor without fields.
fn is_no_object(var: Var, choice: Choice, branch: usize) -> bool {
    match choice {
        Choice::If(test) => {
            let Test(comparison, [left, right]) = if branch == 0 { test } else { test.negated() };
            comparison == Comparison::Equal && left == var.into() && right.var().is_none()
        }
        Choice::Switch(subject, datatype) => {
            subject == var.into() && Constructor { datatype, tag: branch }.is_constant()
        }
    }
}

/// What is in `wanted` but not in `have`.
fn missing(have: &Live, wanted: &Live) -> Vec<Var> {
    have.diff(wanted)
        .filter_map(|item| if let DiffItem::Add(var) = item { Some(*var) } else { None })
        .collect()
}

fn dropping(var: Var) -> Step<Count> {
    Step::Count(Count::Drop(var))
}

fn duplicating(var: Var) -> Step<Count> {
    Step::Count(Count::Dup(var))
}
