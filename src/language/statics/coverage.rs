//! Whether the arms of a `case` cover every value, and whether each can be taken. Well-typed patterns go in; a
//! value that none matches comes out, or else a warning for each arm that no value reaches.
//!
//! The search follows every way in which the matching can go, by splitting the rows of `matrix.rs`.

use rustc_hash::{FxHashMap, FxHashSet};

use super::matrix::{Head, Place, Places, Row, Split, copied_by_split};
use crate::language::abt::{Constructor, Literal, Pattern, PatternForm};
use crate::language::source::{Diagnostic, Span, Status, cite};
use crate::language::syntax::{Notation, print_pattern};

/// The question is as hard as satisfiability, so the search stops when it has handled this many tests.
const MOST_WORK: usize = 50_000_000;

enum Failure {
    Unmatched(Pattern),
    TooHard,
}

struct Search {
    places: Places,
    /// What the places that were tested on the way here hold.
    found: FxHashMap<Place, Found>,
    is_taken: Vec<bool>,
    /// The matrices that are known to cover every value: for each row, its arm and the places that it tests.
    covering: FxHashSet<Vec<(usize, Vec<Place>)>>,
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
    let (places, found, covering) = Default::default();
    let mut search = Search { places, found, is_taken: vec![false; patterns.len()], covering, work: 0 };
    search.cover(&Row::all(patterns)).map_err(|failure| match failure {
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
    let idle = patterns.iter().zip(search.is_taken).filter(|(_, is_taken)| !is_taken);
    let warning = |(pattern, _): (&Pattern, bool)| {
        Diagnostic::rejected(
            "this arm is never taken",
            pattern.span,
            "the arms before it match all such values",
        )
    };
    Ok(idle.map(warning).collect())
}

impl Search {
    fn cover(&mut self, rows: &[Row<'_>]) -> Result<(), Failure> {
        let Some(first) = rows.first() else { return Err(Failure::Unmatched(self.value_at(Place::SUBJECT))) };
        let Some(&(place, _)) = first.tests.first() else {
            self.is_taken[first.arm] = true;
            return Ok(());
        };
        self.work += rows.iter().map(|row| 1 + row.tests.len()).sum::<usize>() + copied_by_split(rows, place);
        if self.work > MOST_WORK {
            return Err(Failure::TooHard);
        }
        let outline = |row: &Row<'_>| (row.arm, row.tests.iter().map(|(place, _)| *place).collect());
        // A failure ends the whole search, so a matrix that is met again has been found to cover everything.
        if !self.covering.insert(rows.iter().map(outline).collect()) {
            return Ok(());
        }
        let Split { named, others } = self.places.split(rows, place);
        let others = others.map(|rows| (unnamed(&named.iter().map(|(head, _)| *head).collect()), rows));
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

    /// What has been found there, with `_` for the parts that nothing has looked at.
    fn value_at(&mut self, place: Place) -> Pattern {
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

/// Something of the same type as these heads that is none of them. There must be such a thing.
fn unnamed(heads: &FxHashSet<Head<'_>>) -> Found {
    let first_missing = |candidate: fn(usize) -> Literal| {
        (0..=heads.len())
            .map(candidate)
            .find(|literal| !heads.contains(&Head::Literal(literal)))
            .map(Found::Literal)
    };
    let found = heads.iter().next().and_then(|any| match any {
        Head::Constructor(named) => named
            .datatype
            .constructors()
            .find(|other| !heads.contains(&Head::Constructor(*other)))
            .map(Found::Constructor),
        Head::Literal(Literal::Bool(_)) => first_missing(|number| Literal::Bool(number > 0)),
        Head::Literal(Literal::Num(_)) => first_missing(|number| Literal::Num(number.into())),
        Head::Literal(Literal::Str(_)) => first_missing(|length| Literal::Str("a".repeat(length).into())),
    });
    found.expect("the heads do not cover their type")
}
