//! ANF as text, a line for each step, with the span of source that the line came from.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use super::{
    Arithmetic, Atom, Body, Call, Callee, Check, Choice, Comparison, Count, Counting, Effect, End,
    FieldAction, FunctionId, Global, Holding, Label, ObjectSize, Operation, Program, Shape, Spill, Step,
    Test, Var,
};
use crate::language::abt::{Constructor, Literal};
use crate::language::source::Span;
use crate::language::syntax::quote;

/// Indentation stops here, so that the text of a deep program grows only as the program does.
const DEEPEST_INDENT: usize = 40;

/// A line of a listing, and its span of source.
pub type Line = (String, Span);

pub fn lines<C: Counting>(program: &Program<C>) -> Vec<Line> {
    let mut lines = Vec::new();
    for id in program.functions.keys() {
        let mut printer = Printer::new(program, Functions::Apart);
        printer.function(String::new(), *id, 0);
        lines.extend(printer.lines);
        lines.push(Line::default());
    }
    lines.pop();
    lines
}

/// For a program before closure conversion: each function stands where it is made, among the variables that it uses.
pub fn nested_lines(program: &Program) -> Vec<Line> {
    let mut printer = Printer::new(program, Functions::Nested);
    printer.function(String::new(), FunctionId::MAIN, 0);
    // The compiler's own functions are made nowhere, but called by name.
    for id in BTreeSet::from_iter(program.called_directly()) {
        printer.lines.push(Line::default());
        printer.function(String::new(), id, 0);
    }
    printer.lines
}

#[derive(Clone, Copy, PartialEq)]
enum Functions {
    Apart,
    Nested,
}

/// Variables and labels are numbered afresh in each function, so a change in one leaves the others' text alone.
struct Printer<'a, C> {
    program: &'a Program<C>,
    functions: Functions,
    lines: Vec<Line>,
    vars: FxHashMap<Var, String>,
    /// How many variables have had each name.
    uses: FxHashMap<Option<&'a str>, usize>,
    labels: FxHashMap<Label, usize>,
}

impl<'a, C: Counting> Printer<'a, C> {
    fn new(program: &'a Program<C>, functions: Functions) -> Self {
        let (vars, uses, labels) = Default::default();
        Printer { program, functions, lines: Vec::new(), vars, uses, labels }
    }

    fn line(&mut self, depth: usize, text: String, span: Span) {
        self.lines.push(("  ".repeat(depth.min(DEEPEST_INDENT)) + &text, span));
    }

    fn function(&mut self, before: String, id: FunctionId, depth: usize) {
        let function = &self.program.functions[&id];
        let parameters = self.binders(&function.parameters);
        self.line(
            depth,
            format!("{before}fun {}({parameters})", self.program.names.of_function(id)),
            function.span,
        );
        self.body(&function.body, depth + 1);
    }

    fn body(&mut self, body: &Body<C>, depth: usize) {
        for step in &body.steps {
            self.step(step, depth);
        }
        let (text, span) = match &body.end {
            End::Return(atoms) => {
                (format!("return {}", self.atoms(atoms)).trim_end().to_owned(), Span::NOWHERE)
            }
            End::TailCall(call) => (format!("tail {}", self.call(call)), call.span),
            End::Jump(label, atoms) => {
                let number = self.labels.get(label).unwrap_or(&0);
                (format!("jump j{number}({})", self.atoms(atoms)), Span::NOWHERE)
            }
            End::Error(span) => ("error".into(), *span),
            End::Branch(choice, branches, span) => {
                let headings = match *choice {
                    Choice::If(test) => vec![format!("if {}", self.test(&test)), "else".into()],
                    Choice::Switch(subject, datatype) => {
                        let heading =
                            |built: Constructor| format!("when {} is {}", self.atom(subject), built.name());
                        datatype.constructors().map(heading).collect()
                    }
                };
                for (heading, branch) in headings.into_iter().zip(branches) {
                    self.line(depth, heading, *span);
                    self.body(branch, depth + 1);
                }
                return;
            }
        };
        self.line(depth, text, span);
    }

    fn step(&mut self, step: &Step<C>, depth: usize) {
        let bound = self.binders(step.bound());
        let before = if bound.is_empty() { String::new() } else { format!("{bound} = ") };
        let (text, span) = match step {
            Step::Let(_, Operation::Construct(Shape::Closure(id), _), _)
                if self.functions == Functions::Nested =>
            {
                return self.function(before, *id, depth);
            }
            Step::Let(_, Operation::Construct(Shape::Thunk(id), _), _)
                if self.functions == Functions::Nested =>
            {
                return self.function(before + "delay ", *id, depth);
            }
            Step::Let(_, operation, span) => (self.operation(operation), *span),
            Step::Call(_, call) => (self.call(call), call.span),
            Step::Do(effect, span) => (self.effect(effect), *span),
            Step::Count(count) => (self.count(count.count()), Span::NOWHERE),
            Step::Join(label, _, inner) => {
                self.labels.insert(*label, self.labels.len() + 1);
                let span = if let End::Branch(_, _, span) = inner.end { span } else { Span::NOWHERE };
                self.line(depth, format!("join j{}({bound}) from", self.labels.len()), span);
                return self.body(inner, depth + 1);
            }
        };
        self.line(depth, before + &text, span);
    }

    fn operation(&self, operation: &Operation) -> String {
        let operands = self.atoms(operation.operands());
        let function = |id: &FunctionId| self.program.names.of_function(*id);
        match operation {
            Operation::Arithmetic(arithmetic, [left, right], check) => {
                let symbol = match arithmetic {
                    Arithmetic::Add => "+",
                    Arithmetic::Subtract => "-",
                    Arithmetic::Multiply => "*",
                    Arithmetic::Divide => "/",
                    Arithmetic::Remainder => "%",
                };
                let note = match check {
                    Check::Needed => "",
                    Check::Speculated => " or give up",
                    Check::Needless => " unchecked",
                };
                format!("{} {symbol} {}{note}", self.atom(*left), self.atom(*right))
            }
            Operation::Compare(test) => self.test(test),
            Operation::Concatenate([left, right]) => format!("{} ^ {}", self.atom(*left), self.atom(*right)),
            Operation::Length(_) => format!("|{operands}|"),
            Operation::Primitive(primitive, _) => format!("{} {operands}", primitive.name()),
            Operation::Construct(Shape::Data(constructor), _) => {
                format!("{}({operands})", constructor.name())
            }
            Operation::Construct(Shape::Closure(id), _) => format!("closure {}({operands})", function(id)),
            Operation::Construct(Shape::Thunk(id), _) => format!("delay {}({operands})", function(id)),
            Operation::Field(_, field) => format!("{operands}[{}]", field.index),
            Operation::Force(_) => format!("force {operands}"),
            Operation::Global(slot) => match &self.program.globals[slot.0] {
                Global::Literal(Literal::Str(text)) => quote(text),
                Global::Literal(Literal::Num(number)) => number.to_string(),
                _ => format!("global {}", slot.0),
            },
            Operation::Hole(_, field) => format!("hole at {operands}[{}]", field.index),
            Operation::Act(action, _) => format!("{} {operands}", action.name()).trim_end().to_owned(),
        }
    }

    fn effect(&self, effect: &Effect) -> String {
        match *effect {
            Effect::Print([value, format]) => {
                format!("print {} as {}", self.atom(value), self.atom(format))
            }
            Effect::SetGlobal(slot, value) => format!("global {} = {}", slot.0, self.atom(value)),
            Effect::Fill([hole, value]) => format!("fill {} with {}", self.atom(hole), self.atom(value)),
            Effect::Formats(table) => format!("formats {}", self.atom(table)),
            Effect::Remark(text) => format!("remark {}", self.atom(text)),
            Effect::BeginItem => "begin item".into(),
            Effect::Poll => "poll".into(),
        }
    }

    fn count(&self, count: &Count) -> String {
        match *count {
            Count::Dup(var) => format!("dup {}", self.atom(var.into())),
            Count::Drop(var) => format!("drop {}", self.atom(var.into())),
            Count::Spare(_, ObjectSize(words)) => format!("spare of {words} words"),
            Count::Free(var, _) => format!("free {}", self.atom(var.into())),
            Count::Open { cell, ref fields, .. } => {
                let actions = fields.iter().map(|action| match *action {
                    FieldAction::Kept(var) => format!("keep {}", self.atom(var.into())),
                    FieldAction::Dropped => "drop".into(),
                    FieldAction::Plain => "plain".into(),
                });
                format!("open {} ({})", self.atom(cell.into()), actions.collect::<Vec<_>>().join(", "))
            }
            Count::Reuse { spare, shape, ref fields, .. } => {
                let built = self.operation(&Operation::Construct(shape, fields.to_vec()));
                format!("{built} in {}", self.atom(spare.into()))
            }
            Count::Spill(Spill::Enter(places)) => format!("enter {places} places"),
            Count::Spill(Spill::Save(place, atom)) => format!("place {place} = {}", self.atom(atom)),
            Count::Spill(Spill::Restore(_, place)) => format!("place {place}"),
            Count::Spill(Spill::Leave(places)) => format!("leave {places} places"),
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
        let symbol = match comparison {
            Comparison::Equal => "==",
            Comparison::NotEqual => "!=",
            Comparison::Less => "<",
            Comparison::LessEqual => "<=",
            Comparison::Greater => ">",
            Comparison::GreaterEqual => ">=",
        };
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
            Atom::Text(packed) => quote(&packed.unpack()),
            Atom::Constant(constructor) => constructor.name().into(),
            Atom::Unfilled => "?".into(),
        }
    }
}
