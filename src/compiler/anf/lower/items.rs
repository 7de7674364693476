//! Lowering a program's items, which become the steps of `main`.

use rustc_hash::{FxHashMap, FxHashSet};

use super::builder::{Location, Lowering};
use super::format::Formats;
use crate::compiler::anf::{
    Atom, Body, Effect, End, Function, FunctionId, Global, Program, Step, Thresholds,
};
use crate::language::abt::{Item, Literal, Strategy, Term, Type, Variable, View};
use crate::language::source::Span;
use crate::language::statics::Typed;
use crate::runtime::contract::AS_TEXT;

pub fn lower(typed: &Typed, strategy: Strategy, thresholds: Thresholds) -> Program {
    let mut lowering = Lowering::new(strategy, thresholds);
    lowering.items(typed);
    lowering.finish()
}

impl Lowering {
    pub fn items(&mut self, typed: &Typed) {
        // `main` is the first function to get a name.
        self.program.names.function("main");
        let items = &typed.program().items;
        let mut in_functions = FxHashSet::default();
        for term in items.iter().filter_map(Item::term) {
            used_in_functions(term, false, &mut in_functions);
        }
        let styles = self.styles(typed);
        for (index, item) in items.iter().enumerate() {
            self.begin(item);
            match item {
                Item::Let(variable, term) => self.definition(variable, term, self.strategy, &in_functions),
                Item::LetLazy(variable, term) => {
                    self.definition(variable, term, Strategy::ByName, &in_functions)
                }
                Item::LetRec(variables, term) => {
                    let functions = self.group(term.group().expect("the item's term is its group"));
                    for (variable, function) in variables.iter().zip(functions) {
                        self.bind(variable, function, Strategy::ByValue);
                    }
                }
                Item::Data(..) | Item::Test(_) => {}
                Item::Input { variable, .. } => {
                    let slot = self.global(Global::Input);
                    self.locations.insert(variable.clone(), Location::Global(slot));
                }
                Item::Print(term) => {
                    let text = self.value(term);
                    self.print(text, AS_TEXT, term.span());
                }
                Item::Expression(term) => {
                    let value = self.value(term);
                    if let (Strategy::ByName, Type::Data(..)) = (self.strategy, typed.item_type(index)) {
                        self.force_parts(value, term.span());
                    }
                    self.print(value, &styles[&index], term.span());
                }
            }
        }
    }

    /// The style of each expression item, by its index. The runtime is given the table that these refer to.
    fn styles(&mut self, typed: &Typed) -> FxHashMap<usize, String> {
        let mut formats = Formats::default();
        let items = typed.program().items.iter().enumerate();
        let expressions = items.filter(|(_, item)| matches!(item, Item::Expression(_)));
        let styles =
            expressions.map(|(index, _)| (index, formats.style_of(typed.item_type(index)))).collect();
        if let Some(table) = formats.table() {
            let table = self.literal(&Literal::Str(table.into()), Span::NOWHERE);
            self.steps.push(Step::Do(Effect::Formats(table), Span::NOWHERE));
        }
        styles
    }

    /// Notes which item is running, for the message of an error. An item that evaluates nothing cannot fail, and needs
    /// no note.
    fn begin(&mut self, item: &Item) {
        let evaluated = match item {
            Item::Expression(term) | Item::Print(term) => term,
            Item::Let(_, term) if self.strategy == Strategy::ByValue && !item.defines_value() => term,
            _ => return,
        };
        self.steps.push(Step::Do(Effect::BeginItem, evaluated.bare().span()));
    }

    pub fn finish(mut self) -> Program {
        let body = Body { steps: self.steps, end: End::Return(Vec::new()) };
        let main = Function { parameters: Vec::new(), results: 0, body, span: Span::NOWHERE };
        self.program.functions.insert(FunctionId::MAIN, main);
        self.program
    }

    /// Functions find a definition in a global, so they need not capture it. One that only items use stays local,
    /// and is freed after its last use.
    fn definition(
        &mut self,
        variable: &Variable,
        term: &Term,
        strategy: Strategy,
        in_functions: &FxHashSet<Variable>,
    ) {
        let atom = self.define(variable, term, strategy);
        let would_be_captured = atom.var().is_some() && !self.arities.contains_key(&atom);
        if would_be_captured && in_functions.contains(variable) {
            self.make_global(variable, atom);
        }
    }

    pub fn make_global(&mut self, variable: &Variable, atom: Atom) {
        let slot = self.global(Global::Definition);
        self.steps.push(Step::Do(Effect::SetGlobal(slot, atom), variable.span()));
        self.locations.insert(variable.clone(), Location::Global(slot));
    }

    fn print(&mut self, value: Atom, style: &str, span: Span) {
        let style = self.literal(&Literal::Str(style.into()), span);
        self.steps.push(Step::Do(Effect::Print([value, style]), span));
    }
}

fn used_in_functions(term: &Term, is_inside: bool, used: &mut FxHashSet<Variable>) {
    if is_inside && let View::Variable(variable) = term.view() {
        used.insert(variable.clone());
    }
    let is_inside = is_inside || matches!(term.view(), View::Lam(..) | View::Fix(..));
    for argument in term.arguments() {
        used_in_functions(&argument.body, is_inside, used);
    }
}
