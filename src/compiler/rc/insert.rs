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
//! So on every path each owned variable gives up exactly one reference, and not before its last use.

use imbl::OrdSet;
use imbl::ordset::DiffItem;
use rustc_hash::FxHashMap;

use crate::compiler::anf::{
    Atom, Body, Comparison, Count, End, Function, FunctionId, Holding, Label, Operation, Program, Shape,
    Step, Uses, Var, atoms,
};

/// The owned variables that are needed later. The set is persistent, so that both copying it to a branch
/// and comparing two branches cost only as much as the branches differ.
type Live = OrdSet<Var>;

pub fn insert(mut program: Program) -> Program<Count> {
    mark_borrowed(&mut program);
    let mut inserter = Inserter { program: &program, joins: FxHashMap::default() };
    let counted = |(id, function): (&FunctionId, &Function)| {
        let (mut body, mut live) = inserter.body(&function.body);
        body.steps.splice(0..0, inserter.bind(&function.parameters, &mut live));
        (
            *id,
            Function {
                parameters: function.parameters.clone(),
                results: function.results,
                body,
                span: function.span,
            },
        )
    };
    let functions = program.functions.iter().map(counted).collect();
    let Program { globals, names, numbers, thresholds, .. } = program;
    Program { functions, globals, names, numbers, thresholds }
}

/// A global, a closure that captures nothing, and a field of anything borrowed all outlive the call.
fn mark_borrowed(Program { functions, names, .. }: &mut Program) {
    for step in functions.values().flat_map(|function| function.body.all_steps()) {
        let Step::Let(var, operation, _) = step else { continue };
        let outlives = match operation {
            Operation::Global(_) => true,
            Operation::Construct(Shape::Closure(_), captured) => captured.is_empty(),
            Operation::Field(Atom::Var(cell), _) => names.holding(*cell) == Holding::Borrowed,
            _ => false,
        };
        if outlives && names.holding(*var) == Holding::Owned {
            names.hold(*var, Holding::Borrowed);
        }
    }
}

struct Inserter<'a> {
    program: &'a Program,
    /// What is live after each join around the current body.
    joins: FxHashMap<Label, Live>,
}

type Steps = Vec<Step<Count>>;

impl Inserter<'_> {
    /// Works from the end to the start, and gives what is live at the start.
    fn body(&mut self, body: &Body) -> (Body<Count>, Live) {
        let (end, mut live) = self.end(&body.end);
        let mut reversed = self.consume(&self.program.uses_at(&body.end).consumed, &mut live);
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
            let Uses { consumed, read } = self.program.uses(step);
            reversed.extend(self.owned(&read).filter(|var| live.insert(*var).is_none()).map(dropping));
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
            End::If(test, branches, span) => {
                let [(mut then, then_live), (mut otherwise, else_live)] =
                    branches.each_ref().map(|branch| self.body(branch));
                let (mut live, less) = if then_live.len() > else_live.len() {
                    (then_live.clone(), &else_live)
                } else {
                    (else_live.clone(), &then_live)
                };
                if !less.is_empty() {
                    live.extend(missing(&live, less));
                }
                live.extend(self.owned(&test.1));
                for (branch, needed, holds) in
                    [(&mut then, &then_live, *test), (&mut otherwise, &else_live, test.negated())]
                {
                    // An error frees the whole heap, and what equals a literal is no object.
                    if !matches!(branch.end, End::Error(_)) || !branch.steps.is_empty() {
                        let is_literal = |var: &Var| {
                            holds.0 == Comparison::Equal
                                && holds.1[0] == Atom::Var(*var)
                                && holds.1[1].var().is_none()
                        };
                        branch.steps.splice(
                            0..0,
                            missing(needed, &live).into_iter().filter(|var| !is_literal(var)).map(dropping),
                        );
                    }
                }
                (End::branch(*test, then, otherwise, *span), live)
            }
        }
    }

    /// The variables are not live before their binding. Gives the drops of those that are not live after it.
    fn bind(&self, vars: &[Var], live: &mut Live) -> Steps {
        self.owned(&atoms(vars)).filter(|var| live.remove(var).is_none()).map(dropping).collect()
    }

    /// The last use of an owned variable takes its reference. Gives the dups that the other uses need.
    fn consume(&self, atoms: &[Atom], live: &mut Live) -> Steps {
        let needs_dup = |var: &Var| match self.program.names.holding(*var) {
            Holding::Plain => false,
            Holding::Borrowed => true,
            Holding::Owned => live.insert(*var).is_some(),
        };
        atoms.iter().filter_map(|atom| atom.var()).filter(needs_dup).map(duplicating).collect()
    }

    fn owned<'a>(&'a self, atoms: &'a [Atom]) -> impl Iterator<Item = Var> {
        atoms
            .iter()
            .filter_map(|atom| atom.var())
            .filter(|var| self.program.names.holding(*var) == Holding::Owned)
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
