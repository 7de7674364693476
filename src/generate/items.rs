//! Whole programs: inputs, then definitions, with expressions that call them and print the results.

use super::dice::when;
use super::functions::Definition;
use super::scope::Entry;
use super::types::is_function;
use super::{Generator, build};
use crate::abt::{Item, Program, Type};
use crate::source::Span;

impl Generator {
    pub(super) fn program(&mut self) -> Program {
        let mut program = Program::default();
        let inputs = when(self.recipe.inputs, *self.dice.pick(&[0, 1, 1, 2, 2, 3]));
        for name in ["in1", "in2", "in3"].into_iter().take(inputs as usize) {
            program.items.push(self.input(name));
        }
        let size = self.program_size();
        while program.size() < size {
            let size = (10 + self.dice.index(20)).min(size);
            let item = match self.dice.chance(75) {
                true => self.definition(size),
                false => self.expression(size),
            };
            program.items.push(item);
        }
        // What nothing has called yet gets an expression of its own, and some functions get a second.
        loop {
            program.items.push(self.expression(4 + size / 8));
            let waiting = self.scope.iter().any(|entry| is_function(&entry.type_) && !entry.used);
            if !self.dice.chance(if waiting { 85 } else { 25 }) {
                return program;
            }
        }
    }

    fn input(&mut self, name: &str) -> Item {
        let (variable, annotation) = (build::fresh(name), self.base_type());
        self.scope.push(Entry::new(variable.clone(), annotation.clone()));
        Item::Input { variable, default: Some(self.literal(&annotation)), annotation, span: Span::NOWHERE }
    }

    fn definition(&mut self, size: usize) -> Item {
        let definitions: [(u32, Option<Definition>); 3] = [
            (when(self.may_recurse(), 65), Some(Self::recursive_function)),
            (20, Some(Self::function)),
            (15, None),
        ];
        let definition = self.dice.weighted(&definitions);
        let (entry, term) = match definition {
            Some(definition) => self.define(definition, None, size),
            None => self.value(size / 2),
        };
        let variable = entry.variable.clone();
        self.scope.push(entry);
        match definition.is_none() && self.dice.chance(25) {
            true => Item::LetLazy(variable, term),
            false => Item::Let(variable, term),
        }
    }

    fn expression(&mut self, size: usize) -> Item {
        let function = |entry: &Entry| when(is_function(&entry.type_), if entry.used { 1 } else { 4 });
        let (term, type_) = match self.dice.chance(80).then(|| self.choose_entry(function)).flatten() {
            Some(function) => self.call(&function, None, size),
            None => {
                let goal = if self.dice.chance(90) { self.printable_type() } else { self.some_type() };
                (self.term(&goal, size), goal)
            }
        };
        if type_ == Type::Str && self.dice.chance(30) { Item::Print(term) } else { Item::Expression(term) }
    }
}
