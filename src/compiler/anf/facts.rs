//! What the optimiser asks about an operation, a step, a body or a whole program.

use std::cmp::Ordering;

use rustc_hash::{FxHashMap, FxHashSet};

use super::action::Action;
use super::count::{Count, Counting, ObjectSize};
use super::ir::{
    Arithmetic, Atom, Body, Comparison, Function, Numbers, Operation, Primitive, Program, Shape, Step,
};
use super::names::{FunctionId, Label, Var};
use super::thresholds::Threshold;
use crate::language::abt::Datatype;

impl Comparison {
    pub fn holds(self, ordering: Ordering) -> bool {
        match self {
            Comparison::Equal => ordering.is_eq(),
            Comparison::NotEqual => ordering.is_ne(),
            Comparison::Less => ordering.is_lt(),
            Comparison::LessEqual => ordering.is_le(),
            Comparison::Greater => ordering.is_gt(),
            Comparison::GreaterEqual => ordering.is_ge(),
        }
    }
}

impl Operation {
    /// Whether the operation's result may be a thunk.
    pub fn may_be_thunk(&self) -> bool {
        use Operation::{
            Act, Arithmetic, Compare, Concatenate, Construct, Field, Force, Global, Hole, Length, Primitive,
        };
        match self {
            Field(..) | Global(_) | Construct(Shape::Thunk(_), _) => true,
            Construct(Shape::Data(_) | Shape::Closure(_), _) | Hole(..) | Act(..) => false,
            Arithmetic(..) | Compare(_) | Concatenate(_) | Length(_) | Primitive(..) | Force(_) => false,
        }
    }

    /// For `x + c` or `x - c` with a literal `c`: the operand `x`, and the amount that is added to it.
    pub fn offset(&self) -> Option<(Atom, i64)> {
        match *self {
            Operation::Arithmetic(Arithmetic::Add, [base, Atom::Small(amount)], _) => Some((base, amount)),
            Operation::Arithmetic(Arithmetic::Subtract, [base, Atom::Small(amount)], _) => {
                Some((base, -amount))
            }
            _ => None,
        }
    }

    /// Whether the operation always finishes, without an error and without an effect, so that it may be dropped or done later. Each operation
    /// is named here, so that a new one is not total by default.
    pub fn is_total(&self) -> bool {
        use Operation::{
            Act, Arithmetic, Compare, Concatenate, Construct, Field, Force, Global, Hole, Length, Primitive,
        };
        match self {
            Arithmetic(arithmetic, [_, divisor], _) => {
                !arithmetic.is_division() || matches!(divisor, Atom::Small(number) if *number != 0)
            }
            Force(_) | Act(..) => false,
            Compare(_) | Concatenate(_) | Length(_) | Primitive(..) => true,
            Construct(..) | Field(..) | Global(_) | Hole(..) => true,
        }
    }

    /// Whether the operation's result may take an unbounded amount of new memory.
    pub fn may_be_large(&self, numbers: Numbers) -> bool {
        use Operation::{Compare, Concatenate, Construct, Field, Force, Global, Hole, Length};
        match self {
            Concatenate(_) | Operation::Act(..) | Force(_) => true,
            Operation::Primitive(Primitive::Explode | Primitive::Split | Primitive::Substring, _) => true,
            Operation::Arithmetic(Arithmetic::Remainder, [_, Atom::Small(_)], _) => false,
            Operation::Arithmetic(..) | Operation::Primitive(Primitive::Show | Primitive::Parse, _) => {
                numbers == Numbers::Any
            }
            Compare(_) | Length(_) | Operation::Primitive(..) => false,
            Construct(..) | Field(..) | Global(_) | Hole(..) => false,
        }
    }
}

impl<C: Counting> Step<C> {
    /// Every use of a variable, in a join's body too.
    pub fn all_uses(&self) -> impl Iterator<Item = Var> {
        let inner = if let Step::Join(_, _, body) = self { Some(body) } else { None };
        self.operands().filter_map(Atom::var).chain(inner.into_iter().flat_map(Body::all_uses))
    }

    /// The size of the spare object, if this is the step by which a function receives one.
    pub fn spare(&self) -> Option<ObjectSize> {
        match self {
            Step::Count(count) if let Count::Spare(_, room) = count.count() => Some(*room),
            _ => None,
        }
    }

    pub fn is_total(&self) -> bool {
        matches!(self, Step::Let(_, operation, _) if operation.is_total())
    }

    pub fn action(&self) -> Option<(Action, &[Atom])> {
        if let Step::Let(_, Operation::Act(action, operands), _) = self {
            Some((*action, operands))
        } else {
            None
        }
    }

    /// Whether the step has the runtime build a list, where no pass can see the constructions.
    pub fn builds_list_unseen(&self) -> bool {
        matches!(
            self,
            Step::Let(
                _,
                Operation::Primitive(Primitive::Explode | Primitive::Split | Primitive::PushFields, _),
                _
            )
        )
    }

    /// Whether an earlier step may be put off until after this one. That is so of a total step whose result is small.
    /// A large result would stay alive while the earlier step ran, and that may be a deep recursion. Also, an append or
    /// a sum works in place only if nothing else needs its operand, and the earlier step may be the last reader of that.
    pub fn may_be_overtaken(&self, numbers: Numbers) -> bool {
        matches!(self, Step::Let(_, operation, _) if operation.is_total() && !operation.may_be_large(numbers))
    }
}

/// If a call of this function could be put off to the end of these steps: the call's index, and its one result.
pub fn last_call_to(function: FunctionId, steps: &[Step], numbers: Numbers) -> Option<(usize, Var)> {
    let at = steps.iter().rposition(|step| !step.may_be_overtaken(numbers))?;
    match &steps[at] {
        Step::Call(results, call) if call.is_to(function) && results.len() == 1 => Some((at, results[0])),
        _ => None,
    }
}

/// For each operand of some arithmetic: whether it is dropped at the very start of `rest`, the steps that follow.
/// The runtime does those drops itself, so that it can reuse the digits of a number that dies.
pub fn dying<C: Counting>(operands: [Atom; 2], rest: &[Step<C>]) -> [bool; 2] {
    let mut dying = [false; 2];
    for step in rest {
        let Step::Count(count) = step else { break };
        let Count::Drop(dropped) = *count.count() else { break };
        let Some(side) = (0..2).find(|side| !dying[*side] && operands[*side] == dropped.into()) else {
            break;
        };
        dying[side] = true;
    }
    dying
}

impl<C: Counting> Body<C> {
    pub fn use_counts(&self) -> FxHashMap<Var, usize> {
        let mut counts = FxHashMap::default();
        self.all_uses().for_each(|var| *counts.entry(var).or_default() += 1);
        counts
    }

    /// The operation that defines each variable that has one.
    pub fn definitions(&self) -> FxHashMap<Var, &Operation> {
        let definitions = self.all_steps().filter_map(|step| match step {
            Step::Let(var, operation, _) => Some((*var, operation)),
            _ => None,
        });
        definitions.collect()
    }

    pub fn joins(&self) -> impl Iterator<Item = (Label, &[Var])> {
        self.all_steps().filter_map(|step| match step {
            Step::Join(label, vars, _) => Some((*label, &vars[..])),
            _ => None,
        })
    }

    /// The datatypes whose values it makes.
    pub fn datatypes_built(&self) -> FxHashSet<Datatype> {
        let built = self.all_steps().filter_map(|step| match step.construction() {
            Some((_, Shape::Data(constructor), _)) => Some(constructor.datatype),
            _ => None,
        });
        built.collect()
    }
}

impl<C: Counting> Function<C> {
    pub fn calls(&self, function: FunctionId) -> bool {
        self.body.all_calls().any(|call| call.is_to(function))
    }
}

impl<C: Counting> Program<C> {
    /// The number of steps and ends in all its functions.
    pub fn size(&self) -> usize {
        self.functions.values().map(|function| function.body.size()).sum()
    }

    /// The functions that are not too large to optimise.
    pub fn optimisable(&self) -> Vec<FunctionId> {
        let largest = self.thresholds[Threshold::Optimised];
        let small = self.functions.iter().filter(|(_, function)| function.body.size() <= largest);
        small.map(|(id, _)| *id).collect()
    }
}
