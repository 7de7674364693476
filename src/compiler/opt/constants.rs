//! Constant propagation between functions: a parameter that is always given the same literal, or a global
//! that is set to a literal or to a closed function, is replaced by it.
//!
//! ```text
//! fun step(x, m) = x % m      ⟹     fun step(x, m) = x % 1000
//! a = step(b, 1000)                 a = step(b, 1000)
//! ```
//!
//! Every call and every closure of the function is seen, since the program is whole. A parameter that a closure
//! leaves to its unknown caller counts as given anything. The verifier holds that a global is set once, by `main`.
//! A global that is a cell is the same cell for ever, and what that holds is never taken for a constant.

use rustc_hash::FxHashMap;

use crate::compiler::anf::{Atom, Effect, FunctionId, Operation, Program, Shape, Slot, Step, Var};

pub fn propagate(program: &mut Program) {
    let (parameters, globals) = (constant_parameters(program), constant_globals(program));
    for function in program.functions.values_mut() {
        let known = |var: &Var| Some((*var, (*parameters.get(var)?)?));
        let mut substitution: FxHashMap<Var, Atom> = function.parameters.iter().filter_map(known).collect();
        function.body.rewrite(&mut |body| {
            for step in &mut body.steps {
                let Step::Let(var, operation, _) = step else { continue };
                let Operation::Global(slot) = operation else { continue };
                match globals.get(slot) {
                    Some(Constant::Literal(atom)) => _ = substitution.insert(*var, *atom),
                    Some(Constant::Function(id)) => {
                        *operation = Operation::Construct(Shape::Closure(*id), Vec::new())
                    }
                    None => {}
                }
            }
        });
        if !substitution.is_empty() {
            function.body.substitute(&substitution);
        }
    }
}

/// For each parameter that is passed anything: the one literal, or `None`.
fn constant_parameters(program: &Program) -> FxHashMap<Var, Option<Atom>> {
    let mut given = FxHashMap::default();
    for (id, arguments) in program.functions.values().flat_map(|function| function.body.all_references()) {
        for (index, parameter) in program.functions[&id].parameters.iter().enumerate() {
            let argument = arguments.get(index).copied();
            if argument != Some(Atom::Var(*parameter)) {
                let literal = argument.filter(|atom| atom.var().is_none());
                if *given.entry(*parameter).or_insert(literal) != literal {
                    given.insert(*parameter, None);
                }
            }
        }
    }
    given
}

enum Constant {
    Literal(Atom),
    Function(FunctionId),
}

/// A global is set in one place, before anything reads it.
fn constant_globals(program: &Program) -> FxHashMap<Slot, Constant> {
    let main = &program.functions[&FunctionId::MAIN].body;
    let definitions = main.definitions();
    let constant = |step: &Step| match *step {
        Step::Do(Effect::SetGlobal(slot, Atom::Var(var)), _) => match definitions.get(&var)? {
            Operation::Construct(Shape::Closure(id), captured) if captured.is_empty() => {
                Some((slot, Constant::Function(*id)))
            }
            _ => None,
        },
        Step::Do(Effect::SetGlobal(slot, literal), _) => Some((slot, Constant::Literal(literal))),
        _ => None,
    };
    main.all_steps().filter_map(constant).collect()
}
