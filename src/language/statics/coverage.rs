//! Whether the arms of a `case` cover every value, and whether each can be taken. Well-typed patterns go in; a
//! value that none matches comes out, or else a warning for each arm that no value reaches.
//!
//! The search follows every way in which the matching can go, by splitting the rows of `matrix.rs`. If there are too
//! many ways, it settles for the first question, and gives no warnings.

use rustc_hash::{FxHashMap, FxHashSet};

use super::matrix::{Head, Occurrence, Occurrences, Row, Split, copied_by_split};
use crate::language::abt::{Constructor, Literal, Pattern, PatternForm};
use crate::language::source::{Diagnostic, Span, Status, cite};
use crate::language::syntax::{Notation, print_pattern};

/// The questions are as hard as satisfiability, so a search stops when it has handled this many tests.
const MOST_WORK: usize = 10_000_000;

/// A row is copied at each of its tests, here and in the compiler, so it may have only this many at once.
const WIDEST: usize = 2_000;

#[derive(Clone, Copy, PartialEq)]
enum Question {
    WhichArmsAreTaken,
    /// This needs fewer of the ways to be followed.
    IsEveryValueCovered,
}

enum Failure {
    Unmatched(Pattern),
    TooHard,
}

struct CoverageCheck {
    question: Question,
    places: Occurrences,
    /// What the places that were tested on the way here hold.
    found: FxHashMap<Occurrence, Found>,
    is_taken: Vec<bool>,
    /// The matrices that are known to cover every value: for each row, its arm and the places that it tests.
    covering: FxHashSet<Vec<(usize, Vec<Occurrence>)>>,
    work: usize,
}

enum Found {
    Literal(Literal),
    Constructor(Constructor),
}

pub fn check_coverage(
    case: Span,
    patterns: &[Pattern],
    notation: Notation,
) -> Result<Vec<Diagnostic>, Diagnostic> {
    if let Some(wide) = patterns.iter().find(|pattern| width(pattern) > WIDEST) {
        let message = format!("this pattern is too wide (the limit is {WIDEST} tests side by side)");
        return Err(Diagnostic::new(Status::Limit, message)
            .at(wide.span, "")
            .help("compare the value with `==`"));
    }
    let ask = |question| {
        let mut search = CoverageCheck {
            question,
            places: Occurrences::default(),
            found: FxHashMap::default(),
            is_taken: vec![false; patterns.len()],
            covering: FxHashSet::default(),
            work: 0,
        };
        search.cover(&Row::all(patterns)).map(|()| search.is_taken)
    };
    let is_taken = match ask(Question::WhichArmsAreTaken) {
        Err(Failure::TooHard) => ask(Question::IsEveryValueCovered).map(|_| vec![true; patterns.len()]),
        answer => answer,
    };
    let is_taken = is_taken.map_err(|failure| match failure {
        Failure::Unmatched(value) => {
            let value = cite(&print_pattern(&value, notation));
            Diagnostic::rejected(
                format!("this `case` has no arm for {value}"),
                case,
                "it must cover every value",
            )
            .help("add an arm for that, or a last arm with the pattern `_`")
        }
        Failure::TooHard => {
            let message = format!("this `case` is too intricate to check (the limit is {MOST_WORK} tests)");
            Diagnostic::new(Status::Limit, message).at(case, "").help("match one part of the value at a time")
        }
    })?;
    // A misspelt constructor is a name, and so the usual reason.
    let catch_all = patterns.iter().find(|pattern| pattern.is_name());
    let warning = |(pattern, _): (&Pattern, bool)| {
        let label = "the arms before it match all such values";
        let idle = Diagnostic::rejected("this arm is never taken", pattern.span, label);
        match catch_all.filter(|name| name.span < pattern.span) {
            Some(name) => idle.at(name.span, "this is no constructor, so it matches anything"),
            None => idle,
        }
    };
    Ok(patterns.iter().zip(is_taken).filter(|(_, is_taken)| !is_taken).map(warning).collect())
}

impl CoverageCheck {
    fn cover(&mut self, rows: &[Row<'_>]) -> Result<(), Failure> {
        let Some(first) = rows.first() else {
            return Err(Failure::Unmatched(self.value_at(Occurrence::SUBJECT)));
        };
        let Some(&(place, _)) = first.tests.first() else {
            self.is_taken[first.arm] = true;
            return Ok(());
        };
        let only_coverage = self.question == Question::IsEveryValueCovered;
        if only_coverage && rows.iter().any(|row| row.tests.is_empty()) {
            return Ok(());
        }
        self.spend(rows.iter().map(|row| 1 + row.tests.len()).sum())?;
        let outline = |row: &Row<'_>| (row.arm, row.tests.iter().map(|(place, _)| *place).collect());
        // A failure ends the whole search, so a matrix that is met again has been found to cover everything.
        if !self.covering.insert(rows.iter().map(outline).collect()) {
            return Ok(());
        }
        let heads: FxHashSet<Head<'_>> = rows.iter().filter_map(|row| Some(row.test_of(place)?.1)).collect();
        // A value that no row asks for has the fewest rows that may match it. If it is covered, so are the others.
        let Split { named, others } = if only_coverage && unnamed(&heads).is_some() {
            let indifferent = rows.iter().filter(|row| row.test_of(place).is_none());
            Split { named: Vec::new(), others: Some(indifferent.cloned().collect()) }
        } else {
            self.spend(copied_by_split(rows, place))?;
            self.places.split(rows, place)
        };
        let others = others.and_then(|rows| Some((unnamed(&heads)?, rows)));
        let named = named.into_iter().map(|(head, rows)| match head {
            Head::Literal(literal) => (Found::Literal(literal.clone()), rows),
            Head::Constructor(constructor) => (Found::Constructor(constructor), rows),
        });
        for (found, rows) in others.into_iter().chain(named) {
            self.found.insert(place, found);
            self.cover(&rows)?;
        }
        self.found.remove(&place);
        Ok(())
    }

    fn spend(&mut self, work: usize) -> Result<(), Failure> {
        self.work += work;
        if self.work > MOST_WORK { Err(Failure::TooHard) } else { Ok(()) }
    }

    /// What has been found there, with `_` for the parts that nothing has looked at.
    fn value_at(&mut self, place: Occurrence) -> Pattern {
        let form = match self.found.get(&place) {
            None => PatternForm::Name,
            Some(Found::Literal(literal)) => PatternForm::Literal(literal.clone()),
            Some(&Found::Constructor(constructor)) => {
                let parts = Vec::from_iter(constructor.fields().map(|field| self.places.field(place, field)));
                PatternForm::Construct(
                    constructor,
                    parts.into_iter().map(|part| self.value_at(part)).collect(),
                )
            }
        };
        Pattern { form, span: Span::NOWHERE }
    }
}

/// The most tests that its row has at once, when it is matched from left to right.
fn width(pattern: &Pattern) -> usize {
    let tested = pattern.parts().iter().filter(|part| !part.is_name());
    // While one part is matched, each later one waits as a single test.
    tested.rev().enumerate().map(|(later, part)| width(part) + later).fold(1, usize::max)
}

/// Something of the same type as these heads that is none of them, if there is such a thing.
fn unnamed(heads: &FxHashSet<Head<'_>>) -> Option<Found> {
    let first_missing = |candidate: fn(usize) -> Literal| {
        (0..=heads.len())
            .map(candidate)
            .find(|literal| !heads.contains(&Head::Literal(literal)))
            .map(Found::Literal)
    };
    heads.iter().next().and_then(|any| match any {
        Head::Constructor(named) => named
            .datatype
            .constructors()
            .find(|other| !heads.contains(&Head::Constructor(*other)))
            .map(Found::Constructor),
        Head::Literal(Literal::Bool(_)) => first_missing(|number| Literal::Bool(number > 0)),
        Head::Literal(Literal::Num(_)) => first_missing(|number| Literal::Num(number.into())),
        Head::Literal(Literal::Str(_)) => first_missing(|length| Literal::Str("a".repeat(length).into())),
    })
}
