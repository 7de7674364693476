//! Simplifying: one walk that uses what is known at each step. It folds constants, takes fields and
//! closures apart where they were just built, shares repeated work, and removes joins that join nothing.
//!
//! ```text
//! p = pair(x, 2)          ⟹     tail add(6, x)
//! k = p[1]; y = k * 3
//! f = closure add(y)
//! tail apply f(x)
//! ```
//!
//! A variable is bound once and data never changes, so what is known stays true for as long as it is in scope.
//! A cell does change, but it is no data: what it holds is known only to an action, and no action is folded or shared.
//! Work is shared only with an earlier step on the same path, which would have failed first if either does.
//!
//! In the general version a number may be large. It is not shared across a call, or each frame of a recursion would
//! hold one. Nor is `(x + 1) + 2` made `x + 3`, which would keep `x` alive, and so force `x + 1` to copy it.

use std::cmp::Ordering;
use std::mem;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::compiler::anf::{
    Arithmetic, Atom, Body, Call, Callee, Check, Choice, Comparison, End, FunctionId, Label, Numbers,
    Operation, Primitive, Program, Shape, Step, Test, Threshold, Var, atoms,
};
use crate::language::abt::Constructor;
use crate::language::source::Span;

pub fn simplify(program: &mut Program) {
    for id in program.optimisable() {
        simplify_function(program, id);
    }
}

pub fn simplify_function(program: &mut Program, id: FunctionId) {
    program.edit(id, |program, body| {
        let (replaced, definitions, facts, moved, reached) = Default::default();
        let jumps = count_jumps(body);
        let mut simplifier =
            Simplifier { program, replaced, definitions, facts, calls: 0, jumps, moved, reached };
        *body = simplifier.body(mem::take(body));
        body.drop_unused_steps();
    });
}

/// A jump that is all that follows a join may be copied, so it counts as many.
fn count_jumps(body: &Body) -> FxHashMap<Label, usize> {
    let mut jumps = FxHashMap::default();
    for body in body.bodies() {
        if let End::Jump(label, _) = body.end {
            *jumps.entry(label).or_default() +=
                if let Some(Step::Join(..)) = body.steps.last() { 2 } else { 1 };
        }
    }
    jumps
}

/// A fact that holds on the path to the current step.
enum Fact {
    /// The operation gave this variable, when the walk had passed so many calls.
    Computed(Operation, Var, usize),
    /// The choice went to the branch with this index.
    Took(Choice, usize),
}

/// The result of simplifying a call.
enum Simplified {
    Call(Call),
    /// The call gave a known closure too few arguments, so it only made another closure.
    Closure(Atom),
}

struct Simplifier<'a> {
    program: &'a mut Program,
    replaced: FxHashMap<Var, Atom>,
    definitions: FxHashMap<Var, Operation>,
    facts: Vec<Fact>,
    /// How many calls the walk has passed, on any path. Forcing a thunk counts as one.
    calls: usize,
    jumps: FxHashMap<Label, usize>,
    /// The joins whose variables and continuation are being moved to their jumps.
    moved: FxHashMap<Label, (Vec<Var>, Body)>,
    reached: FxHashSet<Label>,
}

impl Simplifier<'_> {
    fn body(&mut self, body: Body) -> Body {
        let (mut steps, facts) = (Vec::with_capacity(body.steps.len()), self.facts.len());
        let end = self.extend(&mut steps, body);
        self.facts.truncate(facts);
        // A call whose results are returned at once is a tail call.
        let is_returned = |step: &mut Step| match (step, &end) {
            (Step::Call(vars, _), End::Return(results)) => atoms(vars) == *results,
            _ => false,
        };
        match steps.pop_if(is_returned) {
            Some(Step::Call(_, call)) => Body { steps, end: End::TailCall(call) },
            _ => Body { steps, end },
        }
    }

    /// Adds the simplified steps of `body` to `steps`, and gives its end.
    fn extend(&mut self, steps: &mut Vec<Step>, body: Body) -> End {
        let mut rest = body.steps.into_iter();
        while let Some(mut step) = rest.next() {
            step.change_operands(|atom| *atom = self.atom(*atom));
            match step {
                Step::Let(var, operation, span) => self.define(steps, var, operation, span),
                Step::Call(vars, call) => match self.call(steps, call) {
                    Simplified::Call(call) => steps.push(Step::Call(vars, call)),
                    Simplified::Closure(closure) => _ = self.replaced.insert(vars[0], closure),
                },
                Step::Join(label, vars, inner) => {
                    let is_tiny = rest.len() == 0 && !matches!(body.end, End::Branch(..));
                    if is_tiny || self.jumps.get(&label).is_none_or(|jumps| *jumps == 1) {
                        self.moved.insert(label, (vars, Body { steps: rest.collect(), end: body.end }));
                        return self.extend(steps, inner);
                    }
                    let inner = self.body(inner);
                    if !self.reached.contains(&label) {
                        steps.extend(inner.steps);
                        return inner.end;
                    }
                    steps.push(Step::Join(label, vars, inner));
                }
                other => steps.push(other),
            }
        }
        self.end(steps, body.end)
    }

    fn end(&mut self, steps: &mut Vec<Step>, mut end: End) -> End {
        end.change_operands(|atom| *atom = self.atom(*atom));
        match end {
            End::Jump(label, results) if let Some((vars, continuation)) = self.moved.get_mut(&label) => {
                self.replaced.extend(vars.iter().copied().zip(results));
                let is_tiny = continuation.steps.is_empty() && !matches!(continuation.end, End::Branch(..));
                let continuation = if is_tiny { continuation.clone() } else { mem::take(continuation) };
                self.extend(steps, continuation)
            }
            End::Jump(label, _) => {
                self.reached.insert(label);
                end
            }
            End::TailCall(call) => match self.call(steps, call) {
                Simplified::Call(call) => End::TailCall(call),
                Simplified::Closure(closure) => End::Return(vec![closure]),
            },
            End::Branch(mut choice, mut branches, span) => {
                if let Choice::If(test) = &mut choice {
                    *test = self.test(steps, *test);
                }
                if let Some(taken) = self.branch_taken(choice) {
                    return self.extend(steps, branches.swap_remove(taken));
                }
                for (index, branch) in branches.iter_mut().enumerate() {
                    self.facts.push(Fact::Took(choice, index));
                    *branch = self.body(mem::take(branch));
                    self.facts.pop();
                }
                End::Branch(choice, branches, span)
            }
            End::Return(_) | End::Error(_) => end,
        }
    }

    fn define(&mut self, steps: &mut Vec<Step>, var: Var, operation: Operation, span: Span) {
        let operation = self.rewrite(steps, operation);
        if let Some(atom) = self.fold(&operation).or_else(|| self.computed(&operation)) {
            self.replaced.insert(var, atom);
            return;
        }
        // Sharing an object would keep it from being unique, and a global or a test is cheaper made again.
        if matches!(
            operation,
            Operation::Arithmetic(..)
                | Operation::Field(..)
                | Operation::Force(_)
                | Operation::Length(_)
                | Operation::Primitive(
                    Primitive::Ord | Primitive::Order | Primitive::Size | Primitive::IsIndex,
                    _
                )
                | Operation::Primitive(Primitive::DynamicTag | Primitive::IsInteger, _)
        ) {
            self.facts.push(Fact::Computed(operation.clone(), var, self.calls));
        }
        self.calls += usize::from(matches!(operation, Operation::Force(_)));
        self.definitions.insert(var, operation.clone());
        steps.push(Step::Let(var, operation, span));
    }

    /// An equal operation that is simpler, or in a standard form.
    fn rewrite(&self, steps: &[Step], operation: Operation) -> Operation {
        use Arithmetic::{Add, Multiply, Subtract};
        match operation {
            Operation::Compare(test) => Operation::Compare(self.test(steps, test)),
            Operation::Arithmetic(
                kind @ (Add | Multiply),
                [left @ Atom::Small(_), right @ Atom::Var(_)],
                check,
            ) => self.rewrite(steps, Operation::Arithmetic(kind, [right, left], check)),
            // (x - 1) - 2 is x - 3.
            _ if self.program.numbers == Numbers::Small
                && let Some((inner, outer_offset)) = operation.offset()
                && let Some((base, inner_offset)) = self.definition(inner).and_then(Operation::offset)
                && let Some(offset) = outer_offset.checked_add(inner_offset)
                && let Some(distance) = Atom::small(offset.unsigned_abs()) =>
            {
                let kind = if offset < 0 { Subtract } else { Add };
                Operation::Arithmetic(kind, [base, distance], Check::Needed)
            }
            _ => operation,
        }
    }

    /// The value of an operation, if it is known.
    fn fold(&self, operation: &Operation) -> Option<Atom> {
        match *operation {
            Operation::Arithmetic(kind, [Atom::Small(left), Atom::Small(right)], _) => {
                Atom::small(match kind {
                    Arithmetic::Add => left + right,
                    Arithmetic::Subtract => left - right,
                    Arithmetic::Multiply => left.checked_mul(right)?,
                    Arithmetic::Divide => left.checked_div(right)?,
                    Arithmetic::Remainder => left.checked_rem(right)?,
                })
            }
            Operation::Arithmetic(Arithmetic::Add | Arithmetic::Subtract, [same, Atom::Small(0)], _)
            | Operation::Arithmetic(Arithmetic::Multiply | Arithmetic::Divide, [same, Atom::Small(1)], _) => {
                Some(same)
            }
            Operation::Compare(test) => {
                self.branch_taken(Choice::If(test)).map(|taken| Atom::Bool(taken == 0))
            }
            Operation::Field(cell, field) => match self.definition(cell)? {
                Operation::Construct(shape, fields) if *shape == Shape::Data(field.constructor) => {
                    Some(fields[field.index])
                }
                _ => None,
            },
            Operation::Primitive(Primitive::DynamicTag, ref value) => {
                Atom::small(self.constructor(value[0])?.tag)
            }
            Operation::Primitive(Primitive::IsInteger, ref value) => {
                Some(Atom::Bool(self.constructor(value[0])?.tag == 0))
            }
            Operation::Force(Atom::Var(var)) => {
                self.definitions.get(&var).filter(|made| !made.may_be_thunk()).map(|_| var.into())
            }
            Operation::Force(literal) => Some(literal),
            _ => None,
        }
    }

    /// The facts that are searched. Only the latest few are, so that the pass stays linear.
    fn latest_facts(&self) -> impl Iterator<Item = &Fact> {
        self.facts.iter().rev().take(self.program.thresholds[Threshold::Facts])
    }

    fn computed(&self, operation: &Operation) -> Option<Atom> {
        let may_cross_calls =
            !matches!(operation, Operation::Arithmetic(..)) || !operation.may_be_large(self.program.numbers);
        self.latest_facts().find_map(|fact| match fact {
            Fact::Computed(earlier, var, calls) if earlier == operation => {
                (may_cross_calls || *calls == self.calls).then_some((*var).into())
            }
            _ => None,
        })
    }

    /// A test of a comparison's result is that comparison, if it can be put off past the `steps` that follow it.
    fn test(&self, steps: &[Step], test: Test) -> Test {
        let Test(outer, [Atom::Var(result), Atom::Bool(truth)]) = test else { return test };
        let latest = steps.iter().rev().take(self.program.thresholds[Threshold::Facts]);
        match latest
            .take_while(|step| step.may_be_overtaken(self.program.numbers))
            .find(|step| step.bound() == [result])
        {
            Some(Step::Let(_, Operation::Compare(inner), _)) if (outer == Comparison::Equal) == truth => {
                *inner
            }
            Some(Step::Let(_, Operation::Compare(inner), _)) => inner.negated(),
            _ => test,
        }
    }

    /// Which way a choice goes, if that is known. A test that holds goes to branch 0.
    fn branch_taken(&self, choice: Choice) -> Option<usize> {
        let by_order =
            |comparison: Comparison, ordering: Ordering| Some(usize::from(!comparison.holds(ordering)));
        match choice {
            Choice::If(Test(comparison, [left, right])) if left == right => {
                by_order(comparison, Ordering::Equal)
            }
            Choice::If(Test(comparison, [Atom::Small(left), Atom::Small(right)])) => {
                by_order(comparison, left.cmp(&right))
            }
            Choice::If(Test(comparison, [Atom::Bool(left), Atom::Bool(right)])) => {
                by_order(comparison, left.cmp(&right))
            }
            Choice::If(Test(comparison, [Atom::Text(left), Atom::Text(right)])) => {
                by_order(comparison, left.unpack().cmp(&right.unpack()))
            }
            Choice::If(Test(comparison, [Atom::Constant(left), Atom::Constant(right)])) => {
                by_order(comparison, left.tag.cmp(&right.tag))
            }
            Choice::Switch(_, datatype) if datatype.constructors().len() == 1 => Some(0),
            Choice::Switch(subject, datatype) if let Some(built) = self.constructor(subject) => {
                // The two datatypes differ only in code that never runs, such as a use of what `unbox` returns beside
                // `false`.
                (built.datatype == datatype).then_some(built.tag)
            }
            _ => self.latest_facts().find_map(|fact| match *fact {
                Fact::Took(earlier, taken) if earlier == choice => Some(taken),
                Fact::Took(Choice::If(test), taken) if Choice::If(test.negated()) == choice => {
                    Some(1 - taken)
                }
                _ => None,
            }),
        }
    }

    /// A call of a known closure is a call of its function.
    fn call(&mut self, steps: &mut Vec<Step>, call: Call) -> Simplified {
        self.calls += 1;
        let Callee::Unknown(closure) = call.callee else { return Simplified::Call(call) };
        let Some(&Operation::Construct(Shape::Closure(id), ref captured)) = self.definition(closure) else {
            return Simplified::Call(call);
        };
        let mut arguments = [&captured[..], &call.arguments].concat();
        let wanted = self.program.functions[&id].parameters.len();
        if arguments.len() == wanted {
            return Simplified::Call(Call::known(id, arguments, call.span));
        }
        let result = self.program.names.var();
        if arguments.len() < wanted {
            self.define(steps, result, Operation::Construct(Shape::Closure(id), arguments), call.span);
            return Simplified::Closure(result.into());
        }
        let surplus = arguments.split_off(wanted);
        steps.push(Step::Call(vec![result], Call::known(id, arguments, call.span)));
        Simplified::Call(Call { callee: Callee::Unknown(result.into()), arguments: surplus, span: call.span })
    }

    /// Once a thunk has been forced, its value stands for it.
    fn atom(&self, atom: Atom) -> Atom {
        let atom = atom.var().and_then(|var| self.replaced.get(&var).copied()).unwrap_or(atom);
        self.computed(&Operation::Force(atom)).unwrap_or(atom)
    }

    /// The constructor that built a value, if it is known.
    fn constructor(&self, atom: Atom) -> Option<Constructor> {
        match (atom, self.definition(atom)) {
            (Atom::Constant(built), _) | (_, Some(&Operation::Construct(Shape::Data(built), _))) => {
                Some(built)
            }
            _ => None,
        }
    }

    fn definition(&self, atom: Atom) -> Option<&Operation> {
        self.definitions.get(&atom.var()?)
    }
}
