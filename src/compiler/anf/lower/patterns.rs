//! Lowering a `case`: the tree of `decisions.rs` becomes switches and conditionals.
//!
//! No arm's body is copied. One that several leaves lead to follows a join, whose variables are the pattern's names:
//!
//! ```text
//! case p {                         join shared(x)
//!     (0, 0) => 0            ⟹      a = p[0]
//!   | (x, _) => f x                  if a == 0 then (b = p[1]; if b == 0 then return 0 else jump shared(a))
//! }                                  else jump shared(a)
//!                                  tail f(x)
//! ```

use rustc_hash::FxHashMap;

use super::builder::{Destination, Lowering};
use super::decisions::{Decision, decide};
use crate::compiler::anf::{
    Atom, Body, Choice, Comparison, End, Label, Operation, Primitive, Step, Test, Threshold, Var,
};
use crate::language::abt::{Abstractor, Datatype, Literal, Pattern, Strategy};
use crate::language::source::Span;
use crate::language::statics::matrix::{Head, Occurrence, Occurrences};

/// What is the same throughout one `case`.
struct Matching<'a> {
    places: Occurrences,
    patterns: &'a [Pattern],
    arms: &'a [Abstractor],
    /// The joins of the arms that have one.
    shared: FxHashMap<usize, Label>,
    to: Destination,
    span: Span,
}

/// What differs from path to path.
#[derive(Clone)]
struct Path {
    /// The places that have been loaded. By name, one that has been tested has been forced too.
    loaded: imbl::HashMap<Occurrence, Atom>,
    /// Where the current run goes if it fails. The last has nowhere to go, but the arms cover every value.
    failure: Option<Label>,
}

type Branches<'d, 'a> = [(Head<'a>, &'d Decision<'a>)];

impl Lowering {
    pub fn case(
        &mut self,
        subject: Atom,
        patterns: &[Pattern],
        arms: &[Abstractor],
        to: Destination,
        span: Span,
    ) -> End {
        let mut places = Occurrences::default();
        let decision = decide(patterns, self.strategy, &self.program.thresholds, &mut places);
        let mut leaves = vec![0; arms.len()];
        decision.count_arms(&mut leaves);
        let shared = Vec::from_iter(
            (0..arms.len()).filter(|arm| leaves[*arm] > 1).map(|arm| (arm, self.program.names.label())),
        );
        let mut matching =
            Matching { places, patterns, arms, shared: shared.iter().copied().collect(), to, span };
        let path = Path { loaded: imbl::HashMap::unit(Occurrence::SUBJECT, subject), failure: None };

        // Each shared arm's join goes around all that has been made so far.
        let mut inner = self.body(|lowering| lowering.decision(&decision, &mut matching, path));
        for (arm, label) in shared {
            let vars: Vec<Var> = arms[arm].binders.iter().map(|_| self.program.names.var()).collect();
            inner = self.body(|lowering| {
                lowering.steps.push(Step::Join(label, vars.clone(), inner));
                lowering.arm(&arms[arm], vars.into_iter().map(Atom::from), to)
            });
        }
        self.steps.extend(inner.steps);
        inner.end
    }

    fn arm(&mut self, arm: &Abstractor, values: impl Iterator<Item = Atom>, to: Destination) -> End {
        for (variable, value) in arm.binders.iter().zip(values) {
            self.bind(variable, value, self.strategy);
        }
        self.tail(&arm.body, to)
    }

    fn decision(&mut self, decision: &Decision<'_>, matching: &mut Matching<'_>, mut path: Path) -> End {
        match decision {
            Decision::Arm(arm) => {
                // A long pattern is walked again from the subject. Otherwise each cell that it has passed would be live
                // at each of the later tests, and every test that fails would have to drop them all.
                if matching.patterns[*arm].tests() > self.program.thresholds[Threshold::Pattern] {
                    path.loaded = imbl::HashMap::unit(Occurrence::SUBJECT, path.loaded[&Occurrence::SUBJECT]);
                }
                let mut values = Vec::new();
                self.load_names(
                    Occurrence::SUBJECT,
                    &matching.patterns[*arm],
                    matching,
                    &mut path,
                    &mut values,
                );
                match matching.shared.get(arm) {
                    Some(label) => End::Jump(*label, values),
                    None => self.arm(&matching.arms[*arm], values.into_iter(), matching.to),
                }
            }
            Decision::Fail => {
                path.failure.map_or(End::Error(matching.span), |label| End::Jump(label, Vec::new()))
            }
            Decision::Either(first, second) => {
                let label = self.program.names.label();
                let tried = Path { failure: Some(label), ..path.clone() };
                let first = self.body(|lowering| lowering.decision(first, matching, tried));
                self.steps.push(Step::Join(label, Vec::new(), first));
                self.decision(second, matching, path)
            }
            Decision::Test(place, named, others) => {
                let value = self.load_tested(*place, matching, &mut path);
                let named = Vec::from_iter(named.iter().map(|(head, next)| (*head, next)));
                self.test(value, &named, others.as_deref(), matching, path)
            }
        }
    }

    /// The part at a place, whose parent has been tested on this path.
    fn load(&mut self, place: Occurrence, matching: &Matching<'_>, path: &mut Path, span: Span) -> Atom {
        if let Some(atom) = path.loaded.get(&place) {
            return *atom;
        }
        let (parent, field) = matching.places.origin(place).expect("the subject has been loaded");
        let part = self.emit(Operation::Field(path.loaded[&parent], field), span).into();
        path.loaded.insert(place, part);
        part
    }

    /// Like `load`, for a part that a pattern tests. By name the part may be a thunk, so it is forced.
    fn load_tested(&mut self, place: Occurrence, matching: &Matching<'_>, path: &mut Path) -> Atom {
        let mut value = self.load(place, matching, path, matching.span);
        if self.strategy == Strategy::ByName && place != Occurrence::SUBJECT {
            value = self.emit(Operation::Force(value), matching.span).into();
            path.loaded.insert(place, value);
        }
        value
    }

    /// Adds the value of each name in a pattern that has matched.
    fn load_names(
        &mut self,
        place: Occurrence,
        pattern: &Pattern,
        matching: &mut Matching<'_>,
        path: &mut Path,
        values: &mut Vec<Atom>,
    ) {
        if pattern.is_name() {
            values.push(self.load(place, matching, path, pattern.span));
        }
        for (inner, part) in matching.places.parts(place, pattern) {
            if !part.parts().is_empty() && !path.loaded.contains_key(&inner) {
                self.load_tested(inner, matching, path);
            }
            self.load_names(inner, part, matching, path, values);
        }
    }

    fn test(
        &mut self,
        value: Atom,
        named: &Branches<'_, '_>,
        others: Option<&Decision<'_>>,
        matching: &mut Matching<'_>,
        path: Path,
    ) -> End {
        let span = matching.span;
        if let ([(_, only)], None) = (named, others) {
            return self.decision(only, matching, path);
        }
        let mut bodies: Vec<(Head<'_>, Body)> = Vec::new();
        for (head, next) in named {
            bodies.push((*head, self.body(|lowering| lowering.decision(next, matching, path.clone()))));
        }
        let Some(others) = others else {
            return self.choose(value, bodies, &mut || End::Error(span).into(), span);
        };

        // What all other values do is made once. If several branches need it, they jump to it.
        let rest = self.body(|lowering| lowering.decision(others, matching, path));
        if has_one_way_out(&bodies, self.program.thresholds[Threshold::Constants]) {
            let mut rest = Some(rest);
            return self.choose(value, bodies, &mut || rest.take().expect("there is one way to it"), span);
        }
        let label = self.program.names.label();
        let choice = self.body(|lowering| {
            lowering.choose(value, bodies, &mut || End::Jump(label, Vec::new()).into(), span)
        });
        self.steps.push(Step::Join(label, Vec::new(), choice));
        self.steps.extend(rest.steps);
        rest.end
    }

    /// Goes to the body for the head that a value has, or else to one that `others` makes.
    fn choose(
        &mut self,
        value: Atom,
        bodies: Vec<(Head<'_>, Body)>,
        others: &mut dyn FnMut() -> Body,
        span: Span,
    ) -> End {
        let mut constants = Vec::new();
        let mut by_tag = FxHashMap::default();
        let mut switched: Option<Datatype> = None;
        for (head, body) in bodies {
            match head {
                Head::Literal(literal) => constants.push((literal.clone(), body)),
                Head::Constructor(constructor) => {
                    switched = Some(constructor.datatype);
                    by_tag.insert(constructor.tag, body);
                }
            }
        }
        let most_unnamed = self.program.thresholds[Threshold::Unnamed];
        match switched {
            None => self.search(value, constants, others, span),
            Some(datatype) if datatype.row().is_dynamic => self.choose_dynamic(value, by_tag, others, span),
            Some(datatype) if datatype.constructors().len() - by_tag.len() <= most_unnamed => {
                let bodies =
                    datatype.constructors().map(|one| by_tag.remove(&one.tag).unwrap_or_else(&mut *others));
                End::Branch(Choice::Switch(value, datatype), bodies.collect(), span)
            }
            Some(_) => {
                let tag = self.emit(Operation::Primitive(Primitive::Tag, vec![value]), span).into();
                let numbered = by_tag.into_iter().map(|(tag, body)| (Literal::Num(tag.into()), body));
                self.search(tag, numbered.collect(), others, span)
            }
        }
    }

    /// A `case` names few of the many kinds of dynamic value, so it compares their tags, and has no switch. The test for an
    /// integer is the quickest, and comes first.
    fn choose_dynamic(
        &mut self,
        value: Atom,
        mut by_tag: FxHashMap<usize, Body>,
        others: &mut dyn FnMut() -> Body,
        span: Span,
    ) -> End {
        if let Some(integer) = by_tag.remove(&0) {
            let is_integer =
                Test::equal(self.primitive(Primitive::IsInteger, &[value], span), Atom::Bool(true));
            let rest = match by_tag.is_empty() {
                true => others(),
                false => self.body(|lowering| lowering.choose_dynamic(value, by_tag, others, span)),
            };
            return End::conditional(is_integer, integer, rest, span);
        }
        let tag = self.primitive(Primitive::DynamicTag, &[value], span);
        let numbered = by_tag.into_iter().map(|(tag, body)| (Literal::Num(tag.into()), body));
        self.search(tag, numbered.collect(), others, span)
    }

    /// Compares a value with constants.
    fn search(
        &mut self,
        value: Atom,
        mut constants: Vec<(Literal, Body)>,
        others: &mut dyn FnMut() -> Body,
        span: Span,
    ) -> End {
        constants.sort_by(|(this, _), (that, _)| this.cmp(that));
        if let [(Literal::Num(_), _), ..] = constants[..]
            && constants.len() > self.program.thresholds[Threshold::Constants]
        {
            let upper = constants.split_off(constants.len() / 2);
            let is_lower = Test(Comparison::Less, [value, self.literal(&upper[0].0, span)]);
            let [lower, upper] = [constants, upper]
                .map(|half| self.body(|lowering| lowering.search(value, half, others, span)));
            return End::conditional(is_lower, lower, upper, span);
        }
        // What is not `false` is `true`.
        let covers_all = matches!(constants[..], [(Literal::Bool(_), _), _]);
        let mut rest = constants.pop_if(|_| covers_all).map_or_else(others, |(_, body)| body);
        for (constant, body) in constants.into_iter().rev() {
            rest = self.body(|lowering| {
                End::conditional(Test::equal(value, lowering.literal(&constant, span)), body, rest, span)
            });
        }
        self.steps.extend(rest.steps);
        rest.end
    }
}

/// Whether `choose` needs a body in just one place for the values that have none of these heads.
fn has_one_way_out(bodies: &[(Head<'_>, Body)], most_in_turn: usize) -> bool {
    match bodies[0].0 {
        Head::Constructor(constructor) if constructor.datatype.row().is_dynamic => {
            bodies.len() <= most_in_turn
        }
        Head::Constructor(constructor) => constructor.datatype.constructors().len() == bodies.len() + 1,
        Head::Literal(Literal::Num(_)) => bodies.len() <= most_in_turn,
        Head::Literal(Literal::Str(_) | Literal::Bool(_)) => true,
    }
}
