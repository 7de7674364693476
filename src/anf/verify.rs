//! The verifier: checks what every pass may assume of its input, and must leave true of its output.
//!
//! - A variable is bound once in the whole program, and used only in the scope of that binding.
//! - A jump goes to a join around it, with one atom for each of the join's variables.
//! - A known call names a function that exists, with all its arguments, and takes all its results.
//! - An unknown call has from one to [`MOST_ARGUMENTS`] arguments, and one result.
//! - A closure lacks at least one argument of its function, a thunk none; their functions have one result.
//! - A pair or list cell has two fields. A global exists.

use rustc_hash::{FxHashMap, FxHashSet};

use super::*;

pub fn verify<C: Counting>(program: &Program<C>) -> Result<(), String> {
    let mut verifier = Verifier {
        program,
        bound: FxHashSet::default(),
        scope: FxHashSet::default(),
        joins: FxHashMap::default(),
    };
    require(program.functions.contains_key(&FunctionId::MAIN), "there is no `main`")?;
    for (id, function) in &program.functions {
        verifier.scope.clear();
        let checked = verifier
            .bind(&function.parameters)
            .and_then(|()| verifier.body(&function.body, function.results));
        checked.map_err(|broken| format!("in {}, {broken}", program.names.of_function(*id)))?;
    }
    Ok(())
}

type Verdict = Result<(), &'static str>;

fn require(holds: bool, otherwise: &'static str) -> Verdict {
    if holds { Ok(()) } else { Err(otherwise) }
}

struct Verifier<'a, C> {
    program: &'a Program<C>,
    bound: FxHashSet<Var>,
    scope: FxHashSet<Var>,
    joins: FxHashMap<Label, usize>,
}

impl<C: Counting> Verifier<'_, C> {
    fn body(&mut self, body: &Body<C>, results: usize) -> Verdict {
        for step in &body.steps {
            self.in_scope(step.operands())?;
            match step {
                Step::Let(_, operation, _) => self.operation(operation)?,
                Step::Call(vars, call) => self.call(call, vars.len())?,
                Step::Join(label, vars, inner) => {
                    require(
                        self.joins.insert(*label, vars.len()).is_none(),
                        "a label is bound inside its own join",
                    )?;
                    self.body(inner, results)?;
                    self.joins.remove(label);
                }
                Step::Do(Effect::SetGlobal(slot, _), _) => self.operation(&Operation::Global(*slot))?,
                Step::Do(..) | Step::Count(_) => {}
            }
            self.bind(step.bound())?;
        }
        self.in_scope(body.end.operands())?;
        match &body.end {
            End::Return(atoms) => {
                require(atoms.len() == results, "a return has the wrong number of results")?
            }
            End::TailCall(call) => self.call(call, results)?,
            End::Jump(label, atoms) => {
                require(self.joins.get(label) == Some(&atoms.len()), "a jump fits no join around it")?
            }
            End::If(_, branches, _) => branches.iter().try_for_each(|branch| self.body(branch, results))?,
            End::Error(_) => {}
        }
        body.steps.iter().flat_map(Step::bound).for_each(|var| _ = self.scope.remove(var));
        Ok(())
    }

    fn operation(&self, operation: &Operation) -> Verdict {
        match operation {
            Operation::Construct(Shape::Closure(id), atoms) => {
                require(self.parameters(*id, 1)? > atoms.len(), "a closure lacks no argument")
            }
            Operation::Construct(Shape::Thunk(id), atoms) => {
                require(self.parameters(*id, 1)? == atoms.len(), "a thunk has the wrong number of arguments")
            }
            Operation::Construct(_, atoms) => require(atoms.len() == 2, "a cell does not have two fields"),
            Operation::Field(_, index) => require(*index < 2, "a cell has no such field"),
            Operation::Global(slot) => {
                require(slot.0 < self.program.globals.len(), "a global does not exist")
            }
            _ => Ok(()),
        }
    }

    fn call(&self, call: &Call, results: usize) -> Verdict {
        let fits = match call.callee {
            Callee::Known(id) => self.parameters(id, results)? == call.arguments.len(),
            Callee::Unknown(_) => results == 1 && (1..=MOST_ARGUMENTS).contains(&call.arguments.len()),
        };
        require(fits, "a call has the wrong number of arguments or results")
    }

    /// The number of parameters of a function that should have this many results.
    fn parameters(&self, id: FunctionId, results: usize) -> Result<usize, &'static str> {
        let function = self.program.functions.get(&id).ok_or("a function does not exist")?;
        require(function.results == results, "a function has another number of results than its use")?;
        Ok(function.parameters.len())
    }

    fn bind(&mut self, vars: &[Var]) -> Verdict {
        self.scope.extend(vars);
        require(vars.iter().all(|var| self.bound.insert(*var)), "a variable is bound twice")
    }

    fn in_scope(&self, atoms: impl Iterator<Item = Atom>) -> Verdict {
        require(
            atoms.filter_map(Atom::var).all(|var| self.scope.contains(&var)),
            "a variable is used out of its scope",
        )
    }
}
