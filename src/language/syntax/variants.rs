//! TAPL's variants in every notation: `<l = e>`, of a type such as `<l : T, m : U>`.
//!
//! A label does not tell its type. The reader takes the latest one that was written with that label, and the type
//! checker corrects that where it knows better.

use rustc_hash::{FxHashMap, FxHashSet};

use super::records::Labelled;
use super::refusals;
use super::resolver::{Resolved, Resolver};
use crate::language::abt::{Constructor, Datatype, Label, Type};
use crate::language::limits::CONSTRUCTORS;
use crate::language::source::Span;

/// How many of the latest types with a label are considered.
const CONSIDERED: usize = 16;

impl Resolver<'_> {
    pub fn variant_type(&mut self, alternatives: Vec<Labelled<Type>>, span: Span) -> Resolved<Type> {
        if !(1..=CONSTRUCTORS).contains(&alternatives.len()) {
            return Err(refusals::number_of_constructors(alternatives.len(), span));
        }
        let mut seen = FxHashMap::default();
        for (label, span, _) in &alternatives {
            if let Some(first) = seen.insert(label, *span) {
                return Err(refusals::repeated("this label", &label.to_string(), first, *span));
            }
        }
        let (labels, types): (Vec<Label>, Vec<Type>) =
            alternatives.into_iter().map(|(label, _, part)| (label, part)).unzip();
        let datatype = Datatype::variant(&labels);
        for label in labels {
            self.scope.variants.entry(label).or_default().push(datatype);
        }
        Ok(Type::Data(datatype, types.into()))
    }

    /// Resolves the pattern of an arm, in a `case` whose arms have these labels.
    pub fn among_labels<T>(&mut self, labels: &[Label], pattern: impl FnOnce(&mut Self) -> T) -> T {
        self.arm_labels = labels.to_vec();
        let resolved = pattern(self);
        self.arm_labels.clear();
        resolved
    }

    /// The likeliest constructor with this label. In a pattern, the labels of the other arms help to tell it.
    pub fn variant(&self, label: &Label) -> Constructor {
        let mut wanted =
            if self.arm_labels.contains(label) { self.arm_labels.clone() } else { vec![label.clone()] };
        let latest = self.scope.variants.get(label).into_iter().flatten().rev().take(CONSIDERED);
        let fitting =
            latest.copied().find(|datatype| wanted.iter().all(|label| datatype.tagged(label).is_some()));
        let datatype = fitting.unwrap_or_else(|| {
            let mut seen = FxHashSet::default();
            wanted.retain(|label| seen.insert(label.clone()));
            Datatype::variant(&wanted)
        });
        datatype.tagged(label).expect("it is among the wanted ones")
    }
}
