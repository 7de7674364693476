//! Substituting in a body, and copying a function with fresh variables.

use std::slice;

use rustc_hash::FxHashMap;

use super::ir::{Atom, Body, End, Function, Step};
use super::names::{Names, Var};
use super::steps::atoms;

impl Body {
    pub fn substitute(&mut self, substitution: &FxHashMap<Var, Atom>) {
        let replace = |atom: &mut Atom| {
            if let Some(replacement) = atom.var().and_then(|var| substitution.get(&var)) {
                *atom = *replacement;
            }
        };
        self.rewrite(&mut |body| {
            body.steps.iter_mut().for_each(|step| step.change_operands(replace));
            body.end.change_operands(replace);
        });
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
