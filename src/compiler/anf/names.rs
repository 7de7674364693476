//! The names of a program's variables, labels and functions, and the supply of fresh ones.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use crate::language::abt::Field;

/// A variable. Each variable is bound only once in the whole program.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Var(u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Label(u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct FunctionId(u32);

impl FunctionId {
    /// The program's items. It has no parameters and no results.
    pub const MAIN: FunctionId = FunctionId(0);
}

/// How a variable holds its value. Until counts are inserted, all are `Owned`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Holding {
    /// The variable owns a reference, which must be consumed or dropped once on every path.
    Owned,
    /// Something else keeps the value alive: the caller, a global, or the variable that it is a part of.
    Borrowed,
    /// The value is never a pointer, so it needs no count.
    Plain,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Names {
    vars: Vec<(Option<Arc<str>>, Holding)>,
    functions: Vec<Arc<str>>,
    labels: u32,
    plain_fields: FxHashSet<Field>,
}

impl Names {
    pub fn var(&mut self) -> Var {
        self.vars.push((None, Holding::Owned));
        Var(self.vars.len() as u32 - 1)
    }

    /// A fresh variable with the same name.
    pub fn var_like(&mut self, model: Var) -> Var {
        self.vars.push(self.vars[model.0 as usize].clone());
        Var(self.vars.len() as u32 - 1)
    }

    /// Gives a variable the user's name for it, unless it has one.
    pub fn name_var(&mut self, var: Var, name: &str) {
        self.vars[var.0 as usize].0.get_or_insert_with(|| name.into());
    }

    pub fn of_var(&self, var: Var) -> Option<&str> {
        self.vars[var.0 as usize].0.as_deref()
    }

    pub fn holding(&self, var: Var) -> Holding {
        self.vars[var.0 as usize].1
    }

    pub fn hold(&mut self, var: Var, holding: Holding) {
        self.vars[var.0 as usize].1 = holding;
    }

    /// Whether the field is known never to hold a pointer, in any object.
    pub fn is_plain_field(&self, field: Field) -> bool {
        self.plain_fields.contains(&field)
    }

    pub fn hold_plain(&mut self, field: Field) {
        self.plain_fields.insert(field);
    }

    pub fn label(&mut self) -> Label {
        self.labels += 1;
        Label(self.labels)
    }

    pub fn function(&mut self, name: &str) -> FunctionId {
        self.functions.push(name.into());
        FunctionId(self.functions.len() as u32 - 1)
    }

    /// A fresh function named after another: `map` gives `map_into`.
    pub fn function_like(&mut self, model: FunctionId, suffix: &str) -> FunctionId {
        let name = &self.functions[model.0 as usize];
        self.function(&if name.ends_with(suffix) { name.to_string() } else { format!("{name}{suffix}") })
    }

    /// A name that no other function has: `map.3`.
    pub fn of_function(&self, function: FunctionId) -> String {
        format!("{}.{}", self.functions[function.0 as usize], function.0)
    }
}
