//! Finding the variables that never hold a pointer, so that they need no counts and no tests of their tag.
//!
//! ANF has no types, but a well-typed program gives them away: what is added is a number, and so is what is
//! passed to a parameter that is added. Besides those, a variable is plain if nothing else flows into it.
//!
//! ```text
//! fun f(n, x)                  ⟹     fun f(n, x)
//!   dup n; p = pair(n, x)              p = pair(n, x)
//!   m = n + 1; drop n                  m = n + 1
//! ```
//!
//! A field of a datatype is plain in the same way, or by its declared type. That is only so in the version for small
//! numbers, which is always a whole program. The general version may be an entry at the prompt, and meet others' data.
//! What is read from a cell may have been written anywhere, so it is plain only if its use shows its type.
//!
//! A variable that is added does not make a number of what it is compared with. It may be the result of an endless
//! call, which has every type at once: it may be added here, and compared with a string there.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::compiler::anf::{
    Arithmetic, Atom, Call, Callee, Choice, Effect, End, Function, FunctionId, Global, Holding, Numbers,
    Operation, Primitive, Program, Shape, Slot, Step, Test, Var,
};
use crate::compiler::graph::Graph;
use crate::language::abt::{Constructor, Datatype, Field, Type};

/// Somewhere that a value can be.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Holder {
    Var(Var),
    Result(FunctionId, usize),
    Global(Slot),
    /// This field, in every object that its constructor builds.
    Field(Field),
}

#[derive(Default)]
struct Facts {
    /// The roots are holders whose type has no pointers. An edge leads to another holder of the same type.
    scalar: Graph<Holder>,
    /// The roots are holders that may be given a pointer. An edge leads to where a holder's value may flow.
    pointers: Graph<Holder>,
    /// The results of arithmetic on small numbers. What is compared with one is a number too.
    numbers: FxHashSet<Atom>,
    /// The constructors whose values are taken apart.
    opened: FxHashSet<Constructor>,
}

pub fn mark_plain(program: &mut Program) {
    let mut facts = Facts::default();
    let may_point = |(_, global): &(usize, &Global)| **global != Global::Definition;
    facts.pointers.roots(
        program.globals.iter().enumerate().filter(may_point).map(|(slot, _)| Holder::Global(Slot(slot))),
    );
    for (id, function) in &program.functions {
        facts.function(program, *id, function);
    }
    let fields = Vec::from_iter(facts.opened.iter().flat_map(|constructor| constructor.fields()));
    if program.numbers == Numbers::Any {
        facts.pointers.roots(fields.iter().copied().map(Holder::Field));
    } else if !program.has_thunks() {
        let declared_scalar = fields.iter().copied().filter(|field| has_no_objects(field.declared_type()));
        facts.scalar.roots(declared_scalar.map(Holder::Field));
    }
    let scalar = facts.scalar.reached();
    let pointers = facts.pointers.reached_avoiding(|holder| scalar.contains(holder));
    for function in program.functions.values() {
        for var in function.body.all_steps().flat_map(Step::bound).chain(&function.parameters) {
            if !pointers.contains(&Holder::Var(*var)) {
                program.names.hold(*var, Holding::Plain);
            }
        }
    }
    for field in fields.into_iter().filter(|field| !pointers.contains(&Holder::Field(*field))) {
        program.names.hold_plain(field);
    }
}

/// While numbers are small.
fn has_no_objects(declared: &Type) -> bool {
    match declared {
        Type::Num | Type::Bool => true,
        Type::Data(datatype, _) => is_enumeration(*datatype),
        _ => false,
    }
}

fn is_enumeration(datatype: Datatype) -> bool {
    datatype.has_constants() && datatype.constructors().all(Constructor::is_constant)
}

impl Facts {
    fn function(&mut self, program: &Program, id: FunctionId, function: &Function) {
        let mut joins = FxHashMap::default();
        for body in function.body.bodies() {
            for step in &body.steps {
                if step.builds_list_unseen() {
                    self.pointers.roots(Constructor::CONS.fields().map(Holder::Field));
                }
                match step {
                    Step::Let(var, operation, _) => self.operation(program, *var, operation),
                    Step::Call(vars, call) => {
                        self.call(program, call, vars.iter().map(|var| Holder::Var(*var)))
                    }
                    Step::Join(label, vars, _) => _ = joins.insert(*label, vars),
                    Step::Do(Effect::SetGlobal(slot, atom), _) => self.flow(*atom, Holder::Global(*slot)),
                    Step::Do(..) | Step::Count(_) => {}
                }
            }
            match &body.end {
                End::Return(atoms) => {
                    (0..).zip(atoms).for_each(|(index, atom)| self.flow(*atom, Holder::Result(id, index)))
                }
                End::TailCall(call) => {
                    self.call(program, call, (0..function.results).map(|index| Holder::Result(id, index)))
                }
                End::Jump(label, atoms) => self.pass(atoms, joins[label]),
                End::Branch(Choice::If(test), ..) => self.test(program, test),
                End::Branch(Choice::Switch(subject, datatype), ..) if is_enumeration(*datatype) => {
                    self.are_scalar(&[*subject])
                }
                End::Branch(Choice::Switch(..), ..) | End::Error(_) => {}
            }
        }
    }

    fn operation(&mut self, program: &Program, var: Var, operation: &Operation) {
        match operation {
            Operation::Arithmetic(_, [left, right], _) if program.numbers == Numbers::Small => {
                self.are_scalar(&[*left, *right, var.into()]);
                self.numbers.insert(var.into());
            }
            Operation::Arithmetic(Arithmetic::Remainder, [_, divisor], _) => {
                self.flow(*divisor, Holder::Var(var))
            }
            Operation::Compare(test) => self.test(program, test),
            Operation::Primitive(Primitive::IsIndex, numbers) if program.numbers == Numbers::Small => {
                self.are_scalar(numbers)
            }
            Operation::Length(_)
            | Operation::Primitive(Primitive::Ord | Primitive::Chr | Primitive::Order | Primitive::Tag, _)
            | Operation::Primitive(
                Primitive::IsSame | Primitive::IsNumeral | Primitive::IsIndex | Primitive::Size,
                _,
            ) => {}
            Operation::Primitive(Primitive::DynamicTag | Primitive::IsInteger, _) => {}
            Operation::Primitive(Primitive::Cast, value) => self.flow(value[0], Holder::Var(var)),
            Operation::Act(action, _) if action.gives_plain() => {}
            Operation::Hole(_, field) => self.pointers.roots([Holder::Field(*field)]),
            Operation::Field(_, field) => {
                self.opened.insert(field.constructor);
                self.pointers.edges(Holder::Field(*field), [Holder::Var(var)]);
            }
            Operation::Global(slot) => self.pointers.edges(Holder::Global(*slot), [Holder::Var(var)]),
            _ => self.pointers.roots([Holder::Var(var)]),
        }
        match operation {
            Operation::Construct(Shape::Closure(id) | Shape::Thunk(id), captured) => {
                let (first, rest) = program.functions[id].parameters.split_at(captured.len());
                self.pass(captured, first);
                self.pointers.roots(rest.iter().map(|var| Holder::Var(*var)));
            }
            Operation::Construct(Shape::Data(constructor), atoms) => constructor
                .fields()
                .zip(atoms)
                .for_each(|(field, atom)| self.give(*atom, Holder::Field(field))),
            _ => {}
        }
    }

    fn test(&mut self, program: &Program, Test(comparison, operands): &Test) {
        let numbers_are_scalar = program.numbers == Numbers::Small;
        match *operands {
            [_, Atom::Bool(_)] | [Atom::Bool(_), _] => self.are_scalar(operands),
            [_, Atom::Small(_)] | [Atom::Small(_), _] if numbers_are_scalar => self.are_scalar(operands),
            _ if numbers_are_scalar && !comparison.is_equality() => self.are_scalar(operands),
            [left, right] if self.numbers.contains(&left) || self.numbers.contains(&right) => {
                self.are_scalar(operands)
            }
            _ => {}
        }
    }

    fn call(&mut self, program: &Program, call: &Call, results: impl Iterator<Item = Holder>) {
        let Callee::Known(id) = call.callee else { return self.pointers.roots(results) };
        self.pass(&call.arguments, &program.functions[&id].parameters);
        for (index, result) in results.enumerate() {
            self.pointers.edges(Holder::Result(id, index), [result]);
        }
    }

    fn pass(&mut self, arguments: &[Atom], parameters: &[Var]) {
        for (argument, parameter) in arguments.iter().zip(parameters) {
            self.give(*argument, Holder::Var(*parameter));
        }
    }

    /// If a parameter or a field holds no pointers, neither does what it is given. The converse is false, since the
    /// parameter or field may be polymorphic.
    fn give(&mut self, atom: Atom, to: Holder) {
        self.flow(atom, to);
        self.scalar.edges(to, atom.var().map(Holder::Var));
    }

    fn flow(&mut self, from: Atom, to: Holder) {
        if let Atom::Var(var) = from {
            self.pointers.edges(Holder::Var(var), [to]);
        }
    }

    fn are_scalar(&mut self, atoms: &[Atom]) {
        self.scalar.roots(atoms.iter().filter_map(|atom| atom.var()).map(Holder::Var));
    }
}
