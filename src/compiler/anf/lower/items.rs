//! Lowering a program's items, which become the steps of `main`.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Home, Lowering, Readiness, equal};
use crate::compiler::anf::{
    Atom, Call, Effect, End, Function, FunctionId, Global, Operation, Program, Slot, Step, Threshold,
    Thresholds, close,
};
use crate::language::abt::{Item, Literal, Strategy, Term, Type, Variable, View};
use crate::language::source::Span;
use crate::language::statics::Typed;

/// At the prompt: the globals that earlier entries left, and the definitions among them.
#[derive(Clone, Default)]
pub struct Earlier {
    pub globals: usize,
    pub definitions: Exports,
}

#[derive(Clone, Default)]
pub struct Exports(FxHashMap<Variable, (Slot, Readiness)>);

impl Exports {
    pub fn extend(&mut self, more: Exports) {
        self.0.extend(more.0);
    }
}

/// With `earlier`, the program may use those definitions, and exports its own.
pub fn lower(
    typed: &Typed,
    strategy: Strategy,
    thresholds: Thresholds,
    earlier: Option<&Earlier>,
) -> (Program, Exports) {
    let mut lowering = Lowering::new(strategy, thresholds);
    let main = lowering.program.names.function("main");
    if let Some(Earlier { globals, definitions }) = earlier {
        lowering.program.globals.resize(*globals, Global::Earlier);
        let home = |(variable, &(slot, readiness)): (&Variable, _)| {
            (variable.clone(), Home::Global(slot, readiness))
        };
        lowering.homes.extend(definitions.0.iter().map(home));
    }
    let items = &typed.program().items;
    let mut in_functions = FxHashSet::default();
    items.iter().filter_map(Item::term).for_each(|term| used_in_functions(term, false, &mut in_functions));
    let force_parts = (strategy == Strategy::ByName).then(|| lowering.add_force_parts());

    let mut exports = Exports::default();
    let body = lowering.body(|lowering| {
        for (index, item) in items.iter().enumerate() {
            let (variable, term, strategy) = match item {
                Item::Let(variable, term) => (variable, term, strategy),
                Item::LetLazy(variable, term) => (variable, term, Strategy::ByName),
                Item::Input { variable, .. } => {
                    let slot = lowering.global(Global::Input);
                    lowering.homes.insert(variable.clone(), Home::Global(slot, Readiness::Value));
                    continue;
                }
                Item::Expression(term) | Item::Print(term) => {
                    let types =
                        if let Item::Print(_) = item { "t".into() } else { letters(typed.item_type(index)) };
                    let print =
                        |lowering: &mut Lowering| lowering.print(index as u32, term, &types, force_parts);
                    if index + 1 < items.len() && items.len() <= thresholds[Threshold::Items] && applies(term)
                    {
                        lowering.unless_printed(index as u32, term.span(), print);
                    } else {
                        print(lowering);
                    }
                    continue;
                }
            };
            let atom = lowering.define(variable, term, strategy);
            // Functions find a definition in a global, so they need not capture it. One that only items use
            // stays local, and is freed after its last use.
            let is_captured = atom.var().is_some_and(|var| !lowering.arities.contains_key(&var));
            let is_shared = is_captured && in_functions.contains(variable);
            if is_shared || earlier.is_some() {
                let (slot, readiness) = (lowering.global(Global::Definition), lowering.readiness(atom));
                lowering.steps.push(Step::Do(Effect::SetGlobal(slot, atom), term.span()));
                exports.0.insert(variable.clone(), (slot, readiness));
                lowering.homes.extend(is_shared.then(|| (variable.clone(), Home::Global(slot, readiness))));
            }
        }
        End::Return(Vec::new())
    });
    let mut program = lowering.program;
    program
        .functions
        .insert(main, Function { parameters: Vec::new(), results: 0, body, span: Span::NOWHERE });
    close::convert(&mut program);
    (program, exports)
}

impl Lowering {
    fn print(&mut self, item: u32, term: &Term, types: &str, force_parts: Option<FunctionId>) {
        let (value, span) = (self.value(term), term.span());
        if let Some(function) = force_parts.filter(|_| types.len() > 1) {
            self.call(Call::known(function, vec![value], span));
        }
        let types = self.literal(&Literal::Str(types.into()), span);
        self.steps.push(Step::Do(Effect::Print(item, [value, types]), span));
    }

    /// A program that meets a big number starts again, and need not work out what it has printed.
    fn unless_printed(&mut self, item: u32, span: Span, print: impl FnOnce(&mut Self)) {
        let label = self.program.names.label();
        let printed = self.emit(Operation::IsPrinted(item), span);
        let work = self.body(|lowering| {
            print(lowering);
            End::Jump(label, Vec::new())
        });
        let guard = End::branch(
            equal(printed.into(), Atom::Bool(false)),
            work,
            End::Jump(label, Vec::new()).into(),
            span,
        );
        self.steps.push(Step::Join(label, Vec::new(), guard.into()));
    }

    /// The function that forces all the parts of a value, from left to right, before it is printed.
    fn add_force_parts(&mut self) -> FunctionId {
        let (id, waiting, span) =
            (self.program.names.function("force_parts"), self.program.names.var(), Span::NOWHERE);
        let body = self.body(|lowering| {
            let value = lowering.emit(Operation::Force(waiting.into()), span).into();
            let is_cell = lowering.emit(Operation::IsCell(value), span);
            let parts = lowering.body(|lowering| {
                let [first, second] = [0, 1].map(|index| lowering.emit(Operation::Field(value, index), span));
                lowering.call(Call::known(id, vec![first.into()], span));
                End::TailCall(Call::known(id, vec![second.into()], span))
            });
            End::branch(
                equal(is_cell.into(), Atom::Bool(true)),
                parts,
                End::Return(vec![Atom::Nil]).into(),
                span,
            )
        });
        self.program.functions.insert(id, Function { parameters: vec![waiting], results: 1, body, span });
        id
    }
}

fn used_in_functions(term: &Term, inside: bool, used: &mut FxHashSet<Variable>) {
    let view = term.view();
    if let (View::Variable(variable), true) = (view, inside) {
        used.insert(variable.clone());
    }
    for argument in term.arguments() {
        used_in_functions(&argument.body, inside || matches!(view, View::Lam(..)), used);
    }
}

fn applies(term: &Term) -> bool {
    matches!(term.view(), View::Ap(..)) || term.arguments().iter().any(|argument| applies(&argument.body))
}

/// A type as the runtime's printer reads it. A type variable has no values, so any letter will do.
fn letters(of: &Type) -> String {
    let (mut letters, mut pending) = (String::new(), vec![of]);
    while let Some(next) = pending.pop() {
        letters.push(match next {
            Type::Num => 'n',
            Type::Str => 's',
            Type::Bool => 'b',
            Type::Arrow(..) | Type::Hole | Type::Variable(_) => 'f',
            Type::Data(_, parts) => {
                pending.extend(parts.iter().rev());
                if parts.len() == 1 { 'l' } else { 'p' }
            }
        });
    }
    letters
}
