//! Range analysis, in the version for small numbers: arithmetic that cannot overflow loses its check, and a
//! division of numbers that are not negative becomes the cheaper, unsigned kind.
//!
//! ```text
//! if n < 2 then ...      ⟹     if n < 2 then ...
//! else m = n - 1               else m = n - 1 unchecked
//! ```
//!
//! Each variable gets an interval, narrowed by the tests on the way to it. A parameter's covers all its
//! arguments; when it has to grow it jumps to the next of a few fixed bounds, so loops settle quickly.
//!
//! What is not followed, such as a field, what a cell holds, or a result, may be any small number. It is no larger, since this version
//! gives up at the first that is. A step becomes unchecked only if no numbers in its operands' intervals could fail.
//!
//! An *offset* is a variable plus or minus a literal. An `if` with an offset on the left and a literal on the right
//! tests that variable instead: `if n - 1 == 0` becomes `if n == 1`. That holds even where `n - 1` would overflow,
//! since the language's numbers have no bounds. If nothing else needs the offset, it goes with its check. The general
//! version is left alone: there `n - 1` may overwrite a big `n`, and a later test of `n` would force a copy.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use crate::compiler::anf::{
    Arithmetic, Atom, Body, Call, Callee, Check, Choice, Comparison, End, FunctionId, Label, Numbers,
    Operation, Program, Shape, Step, Test, Var,
};
use crate::runtime::layout::{LARGEST, SMALLEST};

#[derive(Clone, Copy, PartialEq)]
struct Range {
    low: i128,
    high: i128,
}

const SMALL: Range = Range { low: SMALLEST as i128, high: LARGEST as i128 };
/// No string is as long as the address space.
const LENGTHS: Range = Range { low: 0, high: 1 << 57 };
/// The bounds to which a growing interval is widened. A product of two numbers within 2³¹ of 0 is nearly small.
const LOWS: [i128; 4] = [1, 0, -(1 << 31), SMALL.low];
const HIGHS: [i128; 2] = [1 << 31, SMALL.high];

#[derive(Default)]
struct Analysis {
    /// The ranges of each function's parameters, once it is known to be reached.
    parameters: FxHashMap<FunctionId, Vec<Range>>,
    pending: BTreeSet<FunctionId>,
    ranges: FxHashMap<Var, Range>,
    joins: FxHashMap<Label, Vec<Range>>,
    /// The base of each offset, and the amount that is added. A test of either variable narrows both.
    offsets: FxHashMap<Atom, (Atom, i64)>,
}

/// A function is analysed again whenever its parameters grow, so its last analysis is the one that counts.
pub fn drop_checks(program: &mut Program) {
    if program.numbers != Numbers::Small {
        return;
    }
    let mut analysis = Analysis::default();
    analysis.reach(program, FunctionId::MAIN, &[]);
    while let Some(id) = analysis.pending.pop_last() {
        analysis.ranges = program.functions[&id]
            .parameters
            .iter()
            .copied()
            .zip(analysis.parameters[&id].iter().copied())
            .collect();
        analysis.offsets.clear();
        program.edit(id, |program, body| {
            analysis.body(program, body);
            // An offset may have lost its last use. Any other step that is unused goes too.
            body.drop_unused_steps();
        });
    }
}

impl Analysis {
    fn body(&mut self, program: &Program, body: &mut Body) {
        for step in &mut body.steps {
            if let Step::Let(var, operation, _) = step {
                self.offsets.extend(operation.offset().map(|offset| (Atom::Var(*var), offset)));
            }
            match step {
                Step::Let(var, Operation::Arithmetic(arithmetic, operands, check), _) => {
                    let [left, right] = operands.map(|atom| self.range(atom));
                    let result = result(*arithmetic, left, right);
                    let is_safe = if arithmetic.is_division() {
                        left.low >= 0 && right.low > 0
                    } else {
                        result.meet(SMALL) == Some(result)
                    };
                    *check = if is_safe { Check::Needless } else { Check::Needed };
                    self.ranges.insert(*var, result.meet(SMALL).unwrap_or(SMALL));
                }
                Step::Let(var, Operation::Length(_), _) => _ = self.ranges.insert(*var, LENGTHS),
                Step::Let(_, Operation::Construct(Shape::Closure(id) | Shape::Thunk(id), arguments), _)
                | Step::Call(_, Call { callee: Callee::Known(id), arguments, .. }) => {
                    self.reach(program, *id, arguments)
                }
                Step::Join(label, vars, inner) => {
                    self.body(program, inner);
                    self.ranges
                        .extend(vars.iter().copied().zip(self.joins.remove(label).unwrap_or_default()));
                }
                _ => {}
            }
        }
        match &mut body.end {
            End::TailCall(Call { callee: Callee::Known(id), arguments, .. }) => {
                self.reach(program, *id, arguments)
            }
            End::Jump(label, results) => {
                let given: Vec<Range> = results.iter().map(|atom| self.range(*atom)).collect();
                let joined = self.joins.entry(*label).or_insert_with(|| given.clone());
                joined.iter_mut().zip(given).for_each(|(range, more)| *range = range.join(more));
            }
            End::Branch(Choice::Switch(..), branches, _) => {
                branches.iter_mut().for_each(|branch| self.body(program, branch))
            }
            End::Branch(Choice::If(test), branches, _) => {
                *test = self.without_offset(*test);
                for (holds, branch) in [*test, test.negated()].into_iter().zip(branches) {
                    let learnt = self.learnt_from(holds);
                    // This must not use `range`, or what an outer test says of a base would outlast that test's branch.
                    let before =
                        Vec::from_iter(learnt.iter().map(|(atom, _)| (*atom, self.own_range(*atom))));
                    self.set(learnt);
                    self.body(program, branch);
                    self.set(before);
                }
            }
            _ => {}
        }
    }

    /// A closure's last arguments may be anything.
    fn reach(&mut self, program: &Program, id: FunctionId, arguments: &[Atom]) {
        let mut given: Vec<Range> = arguments.iter().map(|atom| self.range(*atom)).collect();
        given.resize(program.functions[&id].parameters.len(), SMALL);
        if let Some(known) = self.parameters.get(&id) {
            given.iter_mut().zip(known).for_each(|(given, known)| *given = known.widen(*given));
        }
        if self.parameters.get(&id) != Some(&given) {
            self.parameters.insert(id, given);
            self.pending.insert(id);
        }
    }

    /// `x + 1 < 5` is `x < 4`.
    fn without_offset(&self, test: Test) -> Test {
        if let Test(comparison, [left, Atom::Small(bound)]) = test
            && let Some(&(base, amount)) = self.offsets.get(&left)
            && let Some(moved) = Atom::small(i128::from(bound) - i128::from(amount))
        {
            return Test(comparison, [base, moved]);
        }
        test
    }

    /// The narrower ranges that hold wherever a test does.
    fn learnt_from(&self, Test(comparison, atoms): Test) -> Vec<(Atom, Range)> {
        let mut learnt = Vec::new();
        for (atom, range) in atoms.into_iter().zip(narrow(comparison, atoms.map(|atom| self.range(atom)))) {
            learnt.push((atom, range));
            if let Some(&(base, amount)) = self.offsets.get(&atom) {
                let undone = result(Arithmetic::Subtract, range, self.range(Atom::Small(amount)));
                learnt.extend(undone.meet(self.range(base)).map(|range| (base, range)));
            }
        }
        learnt
    }

    fn set(&mut self, ranges: Vec<(Atom, Range)>) {
        self.ranges.extend(ranges.into_iter().filter_map(|(atom, range)| Some((atom.var()?, range))));
    }

    /// All that is known of an atom here. For an offset, that includes what the tests around here say of its base.
    fn range(&self, atom: Atom) -> Range {
        let own = self.own_range(atom);
        let Some(&(base, amount)) = self.offsets.get(&atom) else { return own };
        let moved = result(Arithmetic::Add, self.own_range(base), self.own_range(Atom::Small(amount)));
        moved.meet(own).unwrap_or(own)
    }

    /// What is recorded for the atom itself.
    fn own_range(&self, atom: Atom) -> Range {
        match atom {
            Atom::Small(number) => Range { low: number.into(), high: number.into() },
            _ => atom.var().and_then(|var| self.ranges.get(&var).copied()).unwrap_or(SMALL),
        }
    }
}

fn result(arithmetic: Arithmetic, left: Range, right: Range) -> Range {
    let magnitude = |range: Range| range.low.abs().max(range.high.abs());
    match arithmetic {
        Arithmetic::Add => Range { low: left.low + right.low, high: left.high + right.high },
        Arithmetic::Subtract => Range { low: left.low - right.high, high: left.high - right.low },
        Arithmetic::Multiply => {
            let corners =
                [left.low * right.low, left.low * right.high, left.high * right.low, left.high * right.high];
            corners
                .map(|corner| Range { low: corner, high: corner })
                .into_iter()
                .reduce(Range::join)
                .unwrap_or(SMALL)
        }
        Arithmetic::Divide if right.low > 0 => {
            Range { low: left.low.min(0) / right.low, high: left.high.max(0) / right.low }
        }
        Arithmetic::Divide => Range { low: -magnitude(left), high: magnitude(left) },
        Arithmetic::Remainder => {
            let most = (magnitude(right) - 1).max(0);
            Range { low: left.low.clamp(-most, 0), high: left.high.clamp(0, most) }
        }
    }
}

/// The operands' ranges where the comparison holds.
fn narrow(comparison: Comparison, [left, right]: [Range; 2]) -> [Range; 2] {
    let below = |lower: Range, upper: Range, gap: i128| {
        [Range { high: upper.high - gap, ..SMALL }, Range { low: lower.low + gap, ..SMALL }]
    };
    let swapped = |[first, second]: [Range; 2]| [second, first];
    let [for_left, for_right] = match comparison {
        Comparison::Less => below(left, right, 1),
        Comparison::LessEqual => below(left, right, 0),
        Comparison::Greater => swapped(below(right, left, 1)),
        Comparison::GreaterEqual => swapped(below(right, left, 0)),
        Comparison::Equal => [right, left],
        Comparison::NotEqual if right.low == right.high && left.low == right.low => {
            [Range { low: left.low + 1, ..SMALL }, right]
        }
        Comparison::NotEqual => [left, right],
    };
    [left.meet(for_left).unwrap_or(left), right.meet(for_right).unwrap_or(right)]
}

impl Range {
    fn join(self, other: Range) -> Range {
        Range { low: self.low.min(other.low), high: self.high.max(other.high) }
    }

    fn meet(self, other: Range) -> Option<Range> {
        Some(Range { low: self.low.max(other.low), high: self.high.min(other.high) })
            .filter(|met| met.low <= met.high)
    }

    fn widen(self, other: Range) -> Range {
        let low = LOWS.into_iter().find(|low| *low <= other.low).filter(|_| other.low < self.low);
        let high = HIGHS.into_iter().find(|high| *high >= other.high).filter(|_| other.high > self.high);
        Range { low: low.unwrap_or(self.low), high: high.unwrap_or(self.high) }
    }
}
