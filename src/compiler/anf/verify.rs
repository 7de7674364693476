//! The verifier: checks what every pass may assume of its input, and must leave true of its output.
//!
//! - A variable is bound once in the whole program. It is used only in the scope of that binding, or where a piece of
//!   the same function has restored it.
//! - A label is bound once in its function. A jump goes to a join around it, with one atom for each of the join's variables.
//! - A known call names a function that exists, with all its arguments, and takes all its results.
//! - An unknown call has from one to [`MOST_ARGUMENTS`] arguments, and one result.
//! - A closure lacks at least one argument of its function, a thunk none; their functions have one result.
//! - A function that has a closure or a thunk borrows none of its parameters. Nothing calls `main`.
//! - A construction has its constructor's fields, and at least one. A branch has a body for each outcome.
//! - A number in an atom fits in a word.
//! - A global exists. Besides the counters, only a definition is set, in one place; until functions are split, that is in `main`.
//! - An unfilled field stands only in new data. Only such a field is a hole, and nothing looks into its object.
//! - An action has its operands. A program that acts has no thunks. Only one with handlers raises or handles a failure,
//!   and none has a `try` left by the time that it is counted.
//! - Only a function's first step takes a spare closure.
//!
//! What only a run can show, such as a use after free, is left to the evaluator.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{
    Action, Atom, Body, Call, Callee, Choice, Count, Counting, Effect, End, Function, FunctionId, Global,
    Handlers, Holding, Label, MOST_ARGUMENTS, Operation, Program, Shape, Slot, Spill, Step, Var,
};

pub fn verify<C: Counting>(program: &Program<C>) -> Result<(), String> {
    let mut verifier = Verifier {
        program,
        has_thunks: program.has_thunks(),
        bound: FxHashSet::default(),
        scope: FxHashSet::default(),
        joins: FxHashMap::default(),
        labels: FxHashSet::default(),
        unfinished: FxHashMap::default(),
        set: FxHashSet::default(),
    };
    require(program.functions.contains_key(&FunctionId::MAIN), "there is no `main`")?;
    for (id, function) in &program.functions {
        let checked = verifier.function(*id, function);
        checked.map_err(|broken| format!("in {}, {broken}", program.names.of_function(*id)))?;
    }
    Ok(())
}

type Performed = Result<(), &'static str>;

fn require(holds: bool, otherwise: &'static str) -> Performed {
    if holds { Ok(()) } else { Err(otherwise) }
}

struct Verifier<'a, C> {
    program: &'a Program<C>,
    has_thunks: bool,
    bound: FxHashSet<Var>,
    scope: FxHashSet<Var>,
    /// The joins around the current step, and how many variables each has.
    joins: FxHashMap<Label, usize>,
    labels: FxHashSet<Label>,
    /// The objects that were made with an unfilled field, and its index.
    unfinished: FxHashMap<Atom, usize>,
    set: FxHashSet<Slot>,
}

impl<C: Counting> Verifier<'_, C> {
    fn function(&mut self, id: FunctionId, function: &Function<C>) -> Performed {
        self.scope.clear();
        self.labels.clear();
        let sets_global = |step: &Step<C>| matches!(step, Step::Do(Effect::SetGlobal(..), _));
        let takes_spare = |step: &Step<C>| step.spare().is_some();
        require(
            id == FunctionId::MAIN || C::COUNTED || !function.body.all_steps().any(sets_global),
            "a global is set outside `main`",
        )?;
        require(!function.body.all_steps().skip(1).any(takes_spare), "a spare closure is taken late")?;
        self.bind(&function.parameters)?;
        self.body(&function.body, function.results)
    }

    fn body(&mut self, body: &Body<C>, results: usize) -> Performed {
        for step in &body.steps {
            let mut operands: Vec<Atom> = step.operands().collect();
            if let Some((var, shape, fields)) = step.construction() {
                self.construction(shape, fields)?;
                if let (Shape::Data(_), Some(index)) =
                    (shape, fields.iter().position(|field| *field == Atom::Unfilled))
                {
                    self.unfinished.insert(var.into(), index);
                    operands.remove(operands.len() - fields.len() + index);
                }
            }
            self.atoms(operands.into_iter())?;
            match step {
                Step::Let(_, operation, _) => self.operation(operation)?,
                Step::Call(vars, call) => self.call(call, vars.len())?,
                Step::Join(label, vars, inner) => {
                    require(self.labels.insert(*label), "a label is bound twice")?;
                    self.joins.insert(*label, vars.len());
                    self.body(inner, results)?;
                    self.joins.remove(label);
                }
                Step::Do(Effect::SetGlobal(slot, _), _)
                    if self.program.globals.get(slot.0) == Some(&Global::Counter) => {}
                Step::Do(Effect::SetGlobal(slot, _), _) => {
                    let is_definition = self.program.globals.get(slot.0) == Some(&Global::Definition);
                    require(is_definition && self.set.insert(*slot), "a global that has a value is set")?;
                }
                Step::Count(count) if let Count::Spill(Spill::Restore(var, _)) = count.count() => {
                    self.bound.remove(var);
                }
                Step::Do(..) | Step::Count(_) => {}
            }
            self.bind(step.bound())?;
        }
        self.atoms(body.end.operands())?;
        match &body.end {
            End::Return(atoms) => {
                require(atoms.len() == results, "a return has the wrong number of results")?
            }
            End::TailCall(call) => self.call(call, results)?,
            End::Jump(label, atoms) => {
                require(self.joins.get(label) == Some(&atoms.len()), "a jump fits no join around it")?
            }
            End::Branch(choice, branches, _) => {
                let outcomes = match choice {
                    Choice::If(_) => 2,
                    Choice::Switch(_, datatype) => datatype.constructors().len(),
                };
                require(branches.len() == outcomes, "a branch has the wrong number of bodies")?;
                branches.iter().try_for_each(|branch| self.body(branch, results))?;
            }
            End::Error(_) => {}
        }
        body.steps.iter().flat_map(Step::bound).for_each(|var| _ = self.scope.remove(var));
        Ok(())
    }

    fn construction(&self, shape: Shape, fields: &[Atom]) -> Performed {
        let id = match shape {
            Shape::Closure(id) | Shape::Thunk(id) => id,
            Shape::Data(constructor) => {
                let fits = !fields.is_empty() && fields.len() == constructor.fields().len();
                return require(fits, "a construction has the wrong number of fields");
            }
        };
        let parameters = self.parameters(id, 1)?;
        if let Shape::Thunk(_) = shape {
            require(fields.len() == parameters, "a thunk has the wrong number of arguments")?;
        } else {
            require(fields.len() < parameters, "a closure lacks no argument")?;
        }
        let is_borrowed = |var: &Var| self.program.names.holding(*var) == Holding::Borrowed;
        require(
            !self.program.functions[&id].parameters.iter().any(is_borrowed),
            "a closure's function borrows",
        )
    }

    fn operation(&self, operation: &Operation) -> Performed {
        match operation {
            Operation::Field(cell, field) => {
                require(field.index < field.constructor.fields().len(), "a constructor has no such field")?;
                require(!self.unfinished.contains_key(cell), "a cell with a hole is looked into")
            }
            Operation::Primitive(primitive, operands) => {
                // A primitive's routine takes one more argument, the site of the call.
                require(
                    primitive.routine().signature().0 == operands.len() + 1,
                    "a primitive has the wrong number of operands",
                )
            }
            Operation::Hole(cell, field) => {
                require(self.unfinished.get(cell) == Some(&field.index), "a filled field is a hole")
            }
            Operation::Act(action, operands) => {
                let is_for_handlers =
                    matches!(action, Action::Try | Action::BeginTry | Action::Raise | Action::RaiseDivision);
                require(action.takes(operands.len()), "an action has the wrong number of operands")?;
                require(
                    !is_for_handlers || self.program.handlers != Handlers::None,
                    "a handler is not announced",
                )?;
                require(*action != Action::Try || !C::COUNTED, "a `try` is left among the counts")?;
                require(
                    is_for_handlers || *action == Action::HasFailed || !self.has_thunks,
                    "a program with thunks acts",
                )
            }
            Operation::Global(slot) => {
                require(slot.0 < self.program.globals.len(), "a global does not exist")
            }
            _ => Ok(()),
        }
    }

    fn call(&self, call: &Call, results: usize) -> Performed {
        let fits = match call.callee {
            Callee::Known(id) => self.parameters(id, results)? == call.arguments.len(),
            Callee::Unknown(_) => results == 1 && (1..=MOST_ARGUMENTS).contains(&call.arguments.len()),
        };
        require(fits, "a call has the wrong number of arguments or results")
    }

    /// The number of parameters of a function that should have this many results.
    fn parameters(&self, id: FunctionId, results: usize) -> Result<usize, &'static str> {
        require(id != FunctionId::MAIN, "`main` is called")?;
        let function = self.program.functions.get(&id).ok_or("a function does not exist")?;
        require(function.results == results, "a function has another number of results than its use")?;
        Ok(function.parameters.len())
    }

    fn bind(&mut self, vars: &[Var]) -> Performed {
        self.scope.extend(vars);
        require(vars.iter().all(|var| self.bound.insert(*var)), "a variable is bound twice")
    }

    fn atoms(&self, mut atoms: impl Iterator<Item = Atom>) -> Performed {
        atoms.try_for_each(|atom| match atom {
            Atom::Var(var) => require(self.scope.contains(&var), "a variable is used out of its scope"),
            Atom::Small(number) => require(Atom::small(number).is_some(), "a number does not fit in a word"),
            Atom::Unfilled => Err("an unfilled field is used as a value"),
            Atom::Bool(_) | Atom::Text(_) | Atom::Constant(_) => Ok(()),
        })
    }
}
