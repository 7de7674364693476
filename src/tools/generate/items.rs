//! Whole programs: inputs, then definitions, with expressions that call them and print the results.

use super::dice::when;
use super::entry::Entry;
use super::functions::Definition;
use super::library::with_prelude;
use super::types::is_function;
use super::{BUDGET, Generator};
use crate::language::abt::build;
use crate::language::abt::{Item, Program, Type};
use crate::language::source::Span;

/// How often a program may be drawn again.
const ATTEMPTS: u32 = 40;

impl Generator {
    pub(super) fn worthwhile_program(&mut self) -> Program {
        self.open_library();
        let declarations = self.declare_types().into_iter().map(|types| Item::Data(types, Span::NOWHERE));
        let mut items = Vec::from_iter(declarations.chain(self.program_near_the_mark().items));
        // This is too large ever to be near the mark.
        if self.has_data() && self.dice.chance(4) {
            self.scope.clear();
            items.push(Item::Expression(self.wide_case()));
        }
        with_prelude(Program::new(items))
    }

    /// A recursion that carries a bulky value, and a call of it.
    pub(super) fn bulky_program(&mut self) -> Program {
        let mut items =
            Vec::from_iter(self.declare_types().into_iter().map(|types| Item::Data(types, Span::NOWHERE)));
        items.extend(self.recipe.inputs.then(|| self.input("in1")));
        items.extend(self.choose_bulk());
        let size = 6 + self.program_size() / 4;
        let (function, term) = self.define(Self::recursive_function, None, size);
        items.push(Item::Let(function.variable.clone(), term));
        self.scope.push(function.clone());
        items.push(self.expression(Some(&function), 10));
        with_prelude(Program::new(items))
    }

    /// Sizes are hard to aim at, and compiling takes time in proportion. So most programs are drawn until
    /// one is near the mark and has work to do. A few are left as they come, for the faults that need room.
    fn program_near_the_mark(&mut self) -> Program {
        // A tree takes one function to make it and another to walk it.
        let largest = self.recipe.size * if self.has_data() { 7 } else { 6 } / 4;
        let sizes = self.recipe.size * 5 / 6..=largest;
        let least_work = when(self.recipe.recursion, BUDGET / 20);
        for _ in 0..when(self.dice.chance(95), ATTEMPTS) {
            self.work = 0;
            let program = self.scoped(Self::program);
            if sizes.contains(&program.size()) && self.work >= least_work {
                return program;
            }
        }
        self.program()
    }

    fn program(&mut self) -> Program {
        let mut program = Program::default();
        let inputs = when(self.recipe.inputs, *self.dice.pick(&[0, 1, 1, 2, 2, 3]));
        for name in ["in1", "in2", "in3"].into_iter().take(inputs as usize) {
            program.items.push(self.input(name));
        }
        let size = self.program_size();
        let cells = if self.effects.cells > 0 { self.dice.between(0, self.effects.cells) } else { 0 };
        program.items.extend((0..cells).map(|_| self.cell()));
        let mut uncalled = Vec::new();
        // A call will follow for each function, and takes about half as many nodes.
        while program.items.len() == (inputs + cells) as usize || program.size() * 4 / 3 < size {
            let size = (10 + self.dice.index(20)).min(size);
            if self.dice.chance(15) {
                program.items.push(self.expression(None, size));
                continue;
            }
            program.items.push(self.definition(size));
            uncalled.extend(self.scope.last().filter(|entry| is_function(&entry.type_)).cloned());
        }
        // The last first, since its arguments may well be calls of the others.
        for function in uncalled.iter().rev() {
            let is_used = self.scope.iter().any(|entry| entry.variable == function.variable && entry.used);
            // Each call of a polymorphic function is likely to be at another type.
            if !is_used || !function.quantified.is_empty() || self.dice.chance(50) {
                program.items.push(self.expression(Some(function), 10));
            }
        }
        // What is left in a cell shows what the calls have done.
        if cells > 0 {
            let goal = self.base_type();
            program.items.push(Item::Expression(self.use_of_cell(&goal, 2)));
        }
        if program.items.last().is_some_and(|item| !item.prints()) || self.dice.chance(25) {
            program.items.push(self.expression(None, 10));
        }
        program
    }

    fn input(&mut self, name: &str) -> Item {
        let variable = build::fresh(name);
        let annotation = self.base_type();
        self.scope.push(Entry::new(variable.clone(), annotation.clone()));
        Item::Input { variable, default: Some(self.literal(&annotation)), annotation, span: Span::NOWHERE }
    }

    fn cell(&mut self) -> Item {
        let contents = self.printable_type();
        let type_ = self.mutable_type(contents);
        let cell = self.allocation(&type_, 2);
        Item::Let(self.declare(&type_), cell)
    }

    fn definition(&mut self, size: usize) -> Item {
        if self.has_data() && self.may_recurse() && self.dice.chance(35 * self.data) {
            return self.family_item(size);
        }
        let definitions: [(u32, Option<Definition>); 6] = [
            (when(self.may_recurse(), 5 * self.data), Some(Self::escaping_member)),
            (when(self.may_recurse(), 5 * self.data), Some(Self::fixed_function)),
            (5 * self.data, Some(Self::comparing_function)),
            (when(self.may_recurse(), 72), Some(Self::recursive_function)),
            (16, Some(Self::function)),
            (12, None),
        ];
        let definition = self.dice.weighted(&definitions);
        let (entry, term) = match definition {
            Some(definition) => self.define(definition, None, size),
            None => self.value(size / 2),
        };
        let variable = entry.variable.clone();
        self.scope.push(entry);
        match definition.is_none() && !self.has_effects() && self.dice.chance(25) {
            true => Item::LetLazy(variable, term),
            false => Item::Let(variable, term),
        }
    }

    /// Prints the result of a call of the function; without one, of any call or any term.
    pub(super) fn expression(&mut self, function: Option<&Entry>, size: usize) -> Item {
        let function = match function {
            None if self.dice.chance(60) => self.choose_entry(|entry| when(is_function(&entry.type_), 1)),
            given => given.cloned(),
        };
        if let Some(function) = &function
            && self.has_data()
            && self.dice.chance(30)
            && let Some(term) = self.call_on_shared_tree(function, size)
        {
            return Item::Expression(term);
        }
        let (term, type_) = match function {
            Some(function) => self.call(&function, None, size),
            None => {
                let goal = if self.dice.chance(90) { self.printable_type() } else { self.some_type() };
                (self.term(&goal, size), goal)
            }
        };
        // Failures in the functions that it calls then have far to go.
        let is_handled = self.effects.handlers > 0 && self.failures > 0 && self.dice.chance(70);
        let term = if is_handled { self.handled(term, &type_, 2) } else { term };
        if type_ == Type::Str && self.dice.chance(30) { Item::Print(term) } else { Item::Expression(term) }
    }
}
