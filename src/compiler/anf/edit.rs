//! The changes to a body that several passes make: substituting, copying, redirecting its results.

use std::slice;

use rustc_hash::FxHashMap;

use super::{Atom, Body, Call, Callee, End, Function, FunctionId, Names, Operation, Shape, Step, Var, atoms};

impl Body {
    pub fn substitute(&mut self, substitution: &FxHashMap<Var, Atom>) {
        let replace =
            |atom: &mut Atom| *atom = *atom.var().and_then(|var| substitution.get(&var)).unwrap_or(atom);
        self.rewrite(&mut |body| {
            body.steps.iter_mut().for_each(|step| step.change_operands(replace));
            body.end.change_operands(replace);
        });
    }

    /// Sends the body's results elsewhere: `exit` gives the end that takes the place of each return.
    pub fn redirect(&mut self, results: usize, names: &mut Names, exit: impl Fn(Vec<Atom>) -> End) {
        self.rewrite(&mut |leaf| {
            leaf.end = match std::mem::take(&mut leaf.end) {
                End::Return(atoms) => exit(atoms),
                End::TailCall(call) => {
                    let vars: Vec<Var> = (0..results).map(|_| names.var()).collect();
                    leaf.steps.push(Step::Call(vars.clone(), call));
                    exit(atoms(&vars))
                }
                other => other,
            }
        });
    }

    /// If the body ends by giving one result: that result. A tail call becomes a step, and the end is the caller's to set.
    pub fn take_result(&mut self, names: &mut Names) -> Option<Atom> {
        match &self.end {
            End::Return(results) => Some(results[0]),
            End::TailCall(call) => {
                let result = names.var();
                self.steps.push(Step::Call(vec![result], call.clone()));
                Some(result.into())
            }
            End::Jump(..) | End::If(..) | End::Error(_) => None,
        }
    }

    /// Removes the total steps whose results are not used.
    pub fn drop_unused_steps(&mut self) {
        let mut uses = self.use_counts();
        self.rewrite(&mut |body| {
            for at in (0..body.steps.len()).rev() {
                if body.steps[at].is_total()
                    && uses.get(&body.steps[at].bound()[0]).is_none_or(|uses| *uses == 0)
                {
                    body.steps
                        .remove(at)
                        .all_uses()
                        .for_each(|var| _ = uses.entry(var).and_modify(|uses| *uses -= 1));
                }
            }
        });
    }

    /// Changes every reference to a function in this body alone, not in those inside it.
    pub fn change_references(&mut self, change: &mut impl FnMut(&mut FunctionId, &mut Vec<Atom>)) {
        for step in &mut self.steps {
            match step {
                Step::Call(_, Call { callee: Callee::Known(function), arguments, .. })
                | Step::Let(
                    _,
                    Operation::Construct(Shape::Closure(function) | Shape::Thunk(function), arguments),
                    _,
                ) => change(function, arguments),
                _ => {}
            }
        }
        if let End::TailCall(Call { callee: Callee::Known(function), arguments, .. }) = &mut self.end {
            change(function, arguments);
        }
    }
}

impl Function {
    /// A copy of the body with `arguments` for the parameters, and every variable and label in it fresh.
    pub fn instantiate(&self, arguments: &[Atom], names: &mut Names) -> Body {
        let mut substitution: FxHashMap<Var, Atom> =
            self.parameters.iter().copied().zip(arguments.iter().copied()).collect();
        let mut labels = FxHashMap::default();
        let mut copy = self.body.clone();
        copy.rewrite(&mut |body| {
            if let End::Jump(label, _) = &mut body.end {
                *label = *labels.entry(*label).or_insert_with(|| names.label());
            }
            for step in &mut body.steps {
                let bound = match step {
                    Step::Let(var, ..) => slice::from_mut(var),
                    Step::Call(vars, _) => vars,
                    Step::Join(label, vars, _) => {
                        *label = labels.get(label).copied().unwrap_or_else(|| names.label());
                        vars
                    }
                    Step::Do(..) | Step::Count(_) => &mut [][..],
                };
                for var in bound {
                    let fresh = names.var_like(*var);
                    substitution.insert(std::mem::replace(var, fresh), fresh.into());
                }
            }
        });
        copy.substitute(&substitution);
        copy
    }

    /// A copy with every variable and label fresh.
    pub fn duplicate(&self, names: &mut Names) -> Function {
        let parameters: Vec<Var> =
            self.parameters.iter().map(|parameter| names.var_like(*parameter)).collect();
        Function { body: self.instantiate(&atoms(&parameters), names), parameters, ..*self }
    }
}
