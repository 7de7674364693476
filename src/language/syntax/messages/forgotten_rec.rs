//! The warning about a function that is meant to be recursive, and lacks its `rec`.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::language::abt::{Binary, Item, Term, Variable, View};
use crate::language::source::{Diagnostic, Span, cite};

/// A function without `rec` that seems to call itself, and so calls an earlier function of its name. It seems to if the
/// call has all the arguments, does not just pass the parameters on, and is in a branch or counts a parameter down.
/// Without types there may be no earlier function, and the name is then among the `free` variables.
pub fn forgotten_recs(item: &Item, free: &FxHashSet<Variable>) -> Vec<Diagnostic> {
    let mut calls = SelfCalls { free, inside: FxHashMap::default(), warnings: Vec::new() };
    match item {
        Item::Let(variable, value) => calls.definition(variable, value, 0),
        _ => item.term().into_iter().for_each(|term| calls.visit(term, 0)),
    }
    calls.warnings
}

struct SelfCalls<'a> {
    free: &'a FxHashSet<Variable>,
    /// For each name, the function of that name whose body this is, unless a binder hides it.
    inside: FxHashMap<&'a str, Defining<'a>>,
    warnings: Vec<Diagnostic>,
}

struct Defining<'a> {
    variable: &'a Variable,
    parameters: Vec<&'a Variable>,
    /// How many branches are around its definition.
    branches: usize,
}

impl<'a> SelfCalls<'a> {
    fn definition(&mut self, variable: &'a Variable, value: &'a Term, branches: usize) {
        let (mut parameters, mut body) = (Vec::new(), value.bare());
        while let View::Lam(_, parameter, inner) = body.view() {
            parameters.push(parameter);
            body = inner.bare();
        }
        if parameters.is_empty() || variable.name() == "_" {
            return self.visit(value, branches);
        }
        let outer = self.inside.insert(variable.name(), Defining { variable, parameters, branches });
        self.visit(value, branches);
        // A definition of the same name around this one is in force again.
        match outer {
            Some(outer) => self.inside.insert(variable.name(), outer),
            None => self.inside.remove(variable.name()),
        };
    }

    fn visit(&mut self, term: &'a Term, branches: usize) {
        let (mut head, mut arguments) = (term, Vec::new());
        while let View::Ap(function, argument) = head.view() {
            arguments.push(argument);
            head = function;
        }
        if let View::Variable(used) = head.view() {
            self.call(used, head.span(), &arguments, branches);
        }
        let is_choice = matches!(head.view(), View::If(..) | View::Ifz(..) | View::Case(..));
        for (index, part) in head.arguments().iter().enumerate() {
            let hidden =
                Vec::from_iter(part.binders.iter().filter_map(|x| self.inside.remove_entry(x.name())));
            match head.view() {
                View::Let(value, variable, _) if index == 0 => self.definition(variable, value, branches),
                _ => self.visit(&part.body, branches + usize::from(is_choice && index > 0)),
            }
            self.inside.extend(hidden);
        }
        arguments.into_iter().for_each(|argument| self.visit(argument, branches));
    }

    /// The last of the `arguments` comes first.
    fn call(&mut self, used: &Variable, span: Span, arguments: &[&Term], branches: usize) {
        let Some(defining) = self.inside.get(used.name()) else { return };
        let is = |argument: &Term, parameter: &Variable| matches!(argument.view(), View::Variable(x) if x == parameter);
        let pairs = || arguments.iter().rev().zip(&defining.parameters);
        let only_passes_on = pairs().all(|(argument, parameter)| is(argument, parameter));
        let counts_down = pairs().any(|(argument, parameter)| {
            matches!(argument.view(), View::Binary(Binary::Minus, counter, _) if is(counter, parameter))
        });
        let seems_recursive = arguments.len() == defining.parameters.len()
            && !only_passes_on
            && (branches > defining.branches || counts_down && !used.is_supplied());
        if used == defining.variable || !seems_recursive {
            return;
        }
        let name = cite(used.name());
        let message = match used.is_supplied() {
            _ if self.free.contains(used) => format!("nothing binds this {name}"),
            true => format!("this is the built-in {name}"),
            false => format!("this is the earlier {name}"),
        };
        let warning = Diagnostic::rejected(message, span, "this is no recursive call")
            .at(defining.variable.span(), "this definition is not in scope in itself")
            .help("a function that calls itself is defined with `rec`; any other can have a name of its own");
        self.warnings.push(warning);
        // One warning is enough for a definition.
        self.inside.remove(used.name());
    }
}
