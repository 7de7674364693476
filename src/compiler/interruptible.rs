//! What the prompt adds to a program, so that Ctrl-C stops it and the definitions live on.
//!
//! Every function starts with a poll. Every loop is a call, so a run cannot go long without one.
//!
//! A thunk's function consumes what the thunk captured. If it were stopped halfway, the thunk could not be forced again.
//! So a thunk gets a wrapper, which holds on to those values until there is a result:
//!
//! ```text
//! t = delay f(a)      ⟹     t = delay f_held(a)
//!                           fun f_held(a) = dup a; r = f(a); drop a; return r
//! ```

use std::collections::BTreeMap;

use crate::compiler::anf::{
    Body, Call, Count, Effect, End, Function, FunctionId, Names, Operation, Program, Shape, Step, Var, atoms,
};

pub fn make_interruptible(program: &mut Program<Count>) {
    let Program { functions, names, .. } = program;
    let mut wrappers = BTreeMap::new();
    for function in functions.values_mut() {
        function.body.prepend([Step::Do(Effect::Poll, function.span)]);
        function.body.rewrite(&mut |body| {
            for step in &mut body.steps {
                if let Step::Let(_, Operation::Construct(Shape::Thunk(id), captured), _) = step
                    && !captured.is_empty()
                {
                    *id = *wrappers.entry(*id).or_insert_with(|| names.function_like(*id, "_held"));
                }
            }
        });
    }
    for (id, wrapper_id) in wrappers {
        functions.insert(wrapper_id, wrapper(id, &functions[&id], names));
    }
}

fn wrapper(id: FunctionId, function: &Function<Count>, names: &mut Names) -> Function<Count> {
    let parameters: Vec<Var> = function.parameters.iter().map(|var| names.var_like(*var)).collect();
    let result = names.var();
    let mut steps: Vec<_> = parameters.iter().map(|var| Step::Count(Count::Dup(*var))).collect();
    steps.push(Step::Call(vec![result], Call::known(id, atoms(&parameters), function.span)));
    steps.extend(parameters.iter().map(|var| Step::Count(Count::Drop(*var))));
    Function {
        parameters,
        results: 1,
        body: Body { steps, end: End::Return(vec![result.into()]) },
        span: function.span,
    }
}
