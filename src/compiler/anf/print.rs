//! ANF as text, a line for each step, with the span of source that the line came from.

use rustc_hash::FxHashMap;

use super::{
    Atom, Body, Call, Callee, Check, Count, Counting, Effect, End, Fate, FunctionId, Global, Holding, Label,
    Operation, Program, Shape, Step, Test, Var,
};
use crate::language::abt::Literal;
use crate::language::source::Span;
use crate::language::syntax::quote;

/// Indentation stops here, so that the text of a deep program grows only as the program does.
const DEEPEST_INDENT: usize = 40;

/// A line of a listing, and its span of source.
pub type Line = (String, Span);

pub fn lines<C: Counting>(program: &Program<C>) -> Vec<Line> {
    let mut printer = Printer {
        program,
        lines: Vec::new(),
        vars: FxHashMap::default(),
        uses: FxHashMap::default(),
        labels: FxHashMap::default(),
    };
    for (id, function) in &program.functions {
        (printer.vars, printer.uses, printer.labels) = Default::default();
        let parameters = printer.binders(&function.parameters);
        printer.line(0, format!("fun {}({parameters})", program.names.of_function(*id)), function.span);
        printer.body(&function.body, 1);
        printer.line(0, String::new(), Span::NOWHERE);
    }
    printer.lines.pop();
    printer.lines
}

/// Variables and labels are numbered afresh in each function, so a change in one leaves the others' text alone.
struct Printer<'a, C> {
    program: &'a Program<C>,
    lines: Vec<Line>,
    vars: FxHashMap<Var, String>,
    /// How many variables have had each name.
    uses: FxHashMap<Option<&'a str>, usize>,
    labels: FxHashMap<Label, usize>,
}

impl<C: Counting> Printer<'_, C> {
    fn line(&mut self, depth: usize, text: String, span: Span) {
        self.lines.push(("  ".repeat(depth.min(DEEPEST_INDENT)) + &text, span));
    }

    fn body(&mut self, body: &Body<C>, depth: usize) {
        for step in &body.steps {
            let (text, span) = match step {
                Step::Let(var, operation, span) => {
                    (format!("{} = {}", self.binders(&[*var]), self.operation(operation)), *span)
                }
                Step::Call(results, call) if results.is_empty() => (self.call(call), call.span),
                Step::Call(results, call) => {
                    (format!("{} = {}", self.binders(results), self.call(call)), call.span)
                }
                Step::Do(effect, span) => (self.effect(effect), *span),
                Step::Count(count) => (self.count(count.count()), Span::NOWHERE),
                Step::Join(label, results, inner) => {
                    self.labels.insert(*label, self.labels.len() + 1);
                    let text = format!("join j{}({}) from", self.labels.len(), self.binders(results));
                    self.line(
                        depth,
                        text,
                        if let End::If(_, _, span) = inner.end { span } else { Span::NOWHERE },
                    );
                    self.body(inner, depth + 1);
                    continue;
                }
            };
            self.line(depth, text, span);
        }
        let (text, span) = match &body.end {
            End::Return(atoms) => {
                (format!("return {}", self.atoms(atoms)).trim_end().to_owned(), Span::NOWHERE)
            }
            End::TailCall(call) => (format!("tail {}", self.call(call)), call.span),
            End::Jump(label, atoms) => (
                format!("jump j{}({})", self.labels.get(label).unwrap_or(&0), self.atoms(atoms)),
                Span::NOWHERE,
            ),
            End::Error(span) => ("error".into(), *span),
            End::If(test, branches, span) => {
                self.line(depth, format!("if {}", self.test(test)), *span);
                self.body(&branches[0], depth + 1);
                self.line(depth, "else".into(), *span);
                return self.body(&branches[1], depth + 1);
            }
        };
        self.line(depth, text, span);
    }

    fn operation(&self, operation: &Operation) -> String {
        let operands = self.atoms(operation.operands());
        let function = |id: &FunctionId| self.program.names.of_function(*id);
        match operation {
            Operation::Arithmetic(arithmetic, [left, right], check) => {
                let symbol = ["+", "-", "*", "/", "%"][*arithmetic as usize];
                let note = if *check == Check::Needless { " unchecked" } else { "" };
                format!("{} {symbol} {}{note}", self.atom(*left), self.atom(*right))
            }
            Operation::Compare(test) => self.test(test),
            Operation::Concatenate([left, right]) => format!("{} ^ {}", self.atom(*left), self.atom(*right)),
            Operation::Length(_) => format!("|{operands}|"),
            Operation::Primitive(primitive, _) => format!("{} {operands}", primitive.name()),
            Operation::Construct(Shape::Pair, _) => format!("pair({operands})"),
            Operation::Construct(Shape::Cons, _) => format!("cons({operands})"),
            Operation::Construct(Shape::Closure(id), _) => format!("closure {}({operands})", function(id)),
            Operation::Construct(Shape::Thunk(id), _) => format!("delay {}({operands})", function(id)),
            Operation::Field(_, index) => format!("{operands}[{index}]"),
            Operation::Force(_) => format!("force {operands}"),
            Operation::Global(slot) => match &self.program.globals[slot.0] {
                Global::Literal(Literal::Str(text)) => quote(text),
                Global::Literal(Literal::Num(number)) => number.to_string(),
                _ => format!("global {}", slot.0),
            },
            Operation::IsCell(_) => format!("is cell {operands}"),
            Operation::IsShort(_) => format!("is short {operands}"),
            Operation::IsPrinted(item) => format!("is printed item {item}"),
            Operation::Hole(_) => format!("hole in {operands}"),
        }
    }

    fn effect(&self, effect: &Effect) -> String {
        match *effect {
            Effect::Print(_, [value, types]) => format!("print {} as {}", self.atom(value), self.atom(types)),
            Effect::SetGlobal(slot, value) => format!("global {} = {}", slot.0, self.atom(value)),
            Effect::Fill([hole, value]) => format!("fill {} with {}", self.atom(hole), self.atom(value)),
        }
    }

    fn count(&mut self, count: &Count) -> String {
        match *count {
            Count::Dup(var) => format!("dup {}", self.atom(var.into())),
            Count::Drop(var) => format!("drop {}", self.atom(var.into())),
            Count::Spare { var, captured } => {
                format!("{} = spare closure of {captured}", self.binders(&[var]))
            }
            Count::Free(var, _) => format!("free {}", self.atom(var.into())),
            Count::Open { cell, fields, spare } => {
                let fates = fields.map(|fate| match fate {
                    Fate::Kept(var) => format!("keep {}", self.atom(var.into())),
                    Fate::Dropped => "drop".into(),
                    Fate::Plain => "plain".into(),
                });
                let spare = spare.map_or(String::new(), |spare| self.binders(&[spare]) + " = ");
                format!("{spare}open {} ({})", self.atom(cell.into()), fates.join(", "))
            }
            Count::Reuse { var, spare, shape, ref fields } => {
                let built = self.operation(&Operation::Construct(shape, fields.to_vec()));
                format!("{} = {built} in {}", self.binders(&[var]), self.atom(spare.into()))
            }
        }
    }

    fn call(&self, call: &Call) -> String {
        match call.callee {
            Callee::Known(id) => {
                format!("{}({})", self.program.names.of_function(id), self.atoms(&call.arguments))
            }
            Callee::Unknown(closure) => {
                format!("apply {}({})", self.atom(closure), self.atoms(&call.arguments))
            }
        }
    }

    fn test(&self, Test(comparison, [left, right]): &Test) -> String {
        let symbol = ["==", "!=", "<", "<=", ">", ">="][*comparison as usize];
        format!("{} {symbol} {}", self.atom(*left), self.atom(*right))
    }

    /// Names the variables. A borrowed one is marked `&`.
    fn binders(&mut self, vars: &[Var]) -> String {
        let names = &self.program.names;
        let binder = |var: &Var| {
            let uses = self.uses.entry(names.of_var(*var)).and_modify(|uses| *uses += 1).or_insert(1);
            let name = match (names.of_var(*var), *uses) {
                (None, number) => format!("%{number}"),
                (Some(name), 1) => name.to_owned(),
                (Some(name), number) => format!("{name}%{number}"),
            };
            self.vars.insert(*var, name.clone());
            if names.holding(*var) == Holding::Borrowed { format!("&{name}") } else { name }
        };
        vars.iter().map(binder).collect::<Vec<_>>().join(", ")
    }

    fn atoms(&self, atoms: &[Atom]) -> String {
        atoms.iter().map(|atom| self.atom(*atom)).collect::<Vec<_>>().join(", ")
    }

    fn atom(&self, atom: Atom) -> String {
        match atom {
            Atom::Var(var) => self.vars.get(&var).map_or("<unbound>", String::as_str).to_owned(),
            Atom::Small(number) => number.to_string(),
            Atom::Bool(truth) => truth.to_string(),
            Atom::Nil => "[]".into(),
            Atom::Unfilled => "?".into(),
        }
    }
}
