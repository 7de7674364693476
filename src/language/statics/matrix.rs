//! The arms of a `case` as a matrix (Maranget, "Compiling Pattern Matching to Good Decision Trees", 2008). A row is
//! what remains to be tested before its arm is taken. Testing one place splits the rows by what is found there:
//!
//! ```text
//! Node Leaf x _ => 0        Leaf:  => 2        Node:  [0] is Leaf => 0
//! Node _ _ Leaf => 1                                  [2] is Leaf => 1
//! _             => 2                                              => 2
//! ```
//!
//! The checker splits rows to see whether they cover every value, and the compiler to make switches of them.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::language::abt::{Constructor, Field, Literal, Pattern, PatternForm};

/// A place in the value that is matched. The name is Maranget's.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Occurrence(usize);

impl Occurrence {
    pub const SUBJECT: Occurrence = Occurrence(0);
}

/// What a pattern asks of the value at its own place.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Head<'a> {
    Literal(&'a Literal),
    Constructor(Constructor),
}

#[derive(Clone)]
pub struct Row<'a> {
    pub arm: usize,
    /// The tests that the row still has to pass, from left to right. None of the patterns is a name.
    pub tests: Vec<(Occurrence, &'a Pattern)>,
}

/// The rows that may still match, for each thing that a place can turn out to hold.
pub struct Split<'a> {
    /// The specialised matrix for each head that some row asks for.
    pub named: Vec<(Head<'a>, Vec<Row<'a>>)>,
    /// The default matrix, for all other values, if there are any.
    pub others: Option<Vec<Row<'a>>>,
}

/// The places that have been given numbers. Each is a field of another.
#[derive(Default)]
pub struct Occurrences {
    origins: Vec<(Occurrence, Field)>,
    numbers: FxHashMap<(Occurrence, Field), Occurrence>,
}

impl<'a> Row<'a> {
    pub fn all(patterns: &'a [Pattern]) -> Vec<Row<'a>> {
        let tests = |pattern: &'a Pattern| {
            if pattern.is_name() { Vec::new() } else { vec![(Occurrence::SUBJECT, pattern)] }
        };
        patterns.iter().enumerate().map(|(arm, pattern)| Row { arm, tests: tests(pattern) }).collect()
    }

    /// Where among its tests this place is, and what it asks for there.
    pub fn test_of(&self, place: Occurrence) -> Option<(usize, Head<'a>)> {
        let index = self.tests.iter().position(|(tested, _)| *tested == place)?;
        match &self.tests[index].1.form {
            PatternForm::Name => None,
            PatternForm::Literal(literal) => Some((index, Head::Literal(literal))),
            PatternForm::Construct(constructor, _) => Some((index, Head::Constructor(*constructor))),
        }
    }
}

impl Occurrences {
    pub fn field(&mut self, of: Occurrence, field: Field) -> Occurrence {
        *self.numbers.entry((of, field)).or_insert_with(|| {
            self.origins.push((of, field));
            Occurrence(self.origins.len())
        })
    }

    /// What a place is a field of, unless it is the subject.
    pub fn origin(&self, place: Occurrence) -> Option<(Occurrence, Field)> {
        place.0.checked_sub(1).map(|index| self.origins[index])
    }

    /// The patterns directly inside the one at a place, each with its own place.
    pub fn parts<'a>(&mut self, place: Occurrence, pattern: &'a Pattern) -> Vec<(Occurrence, &'a Pattern)> {
        let PatternForm::Construct(constructor, parts) = &pattern.form else { return Vec::new() };
        constructor.fields().map(|field| self.field(place, field)).zip(parts).collect()
    }

    /// Specialises the matrix by each head that `place` may hold. Some row must test the place. A row that does not
    /// test it is copied into every result, since it matches whatever is found there.
    pub fn split<'a>(&mut self, rows: &[Row<'a>], place: Occurrence) -> Split<'a> {
        let mut named: Vec<(Head<'a>, Vec<Row<'a>>)> = Vec::new();
        let mut indices = FxHashMap::default();
        let mut others = Vec::new();
        for row in rows {
            let Some((at, head)) = row.test_of(place) else {
                named.iter_mut().for_each(|(_, rows)| add(rows, row.clone()));
                add(&mut others, row.clone());
                continue;
            };
            let index = *indices.entry(head).or_insert_with(|| {
                named.push((head, others.clone()));
                named.len() - 1
            });
            let inner = self.parts(place, row.tests[at].1).into_iter().filter(|(_, part)| !part.is_name());
            let mut passed = row.clone();
            passed.tests.splice(at..=at, inner);
            add(&mut named[index].1, passed);
        }
        let possible = match named[0].0 {
            Head::Constructor(constructor) => constructor.datatype.constructors().len(),
            Head::Literal(Literal::Bool(_)) => 2,
            Head::Literal(Literal::Num(_) | Literal::Str(_)) => usize::MAX,
        };
        Split { others: (named.len() < possible).then_some(others), named }
    }
}

/// An upper bound on the number of tests and rows that a split at this place copies.
pub fn copied_by_split(rows: &[Row<'_>], place: Occurrence) -> usize {
    let mut heads = FxHashSet::default();
    let mut indifferent = 0;
    for row in rows {
        match row.test_of(place) {
            Some((_, head)) => _ = heads.insert(head),
            None => indifferent += 1 + row.tests.len(),
        }
    }
    heads.len() * indifferent
}

/// A row with no tests left always matches, so the rows after it are never reached.
fn add<'a>(rows: &mut Vec<Row<'a>>, row: Row<'a>) {
    if rows.last().is_none_or(|last| !last.tests.is_empty()) {
        rows.push(row);
    }
}
