//! TAPL's variants in every notation: `<l = e>`, of a type such as `<l : T, m : U>`.
//!
//! A label does not tell its type: the type checker infers that. The reader gives each variant its *default type*, the
//! latest one that was written with its label, for when nothing else decides.

use rustc_hash::{FxHashMap, FxHashSet};

use super::records::Labelled;
use super::refusals;
use super::resolver::{Resolved, Resolver};
use crate::language::abt::{Constructor, DataKind, Datatype, Label, Type};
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
        self.note_variant(datatype);
        Ok(Type::Data(datatype, types.into()))
    }

    /// Makes it the latest type with each of its labels, if it is a variant type.
    pub fn note_variant(&mut self, datatype: Datatype) {
        for constructor in datatype.constructors().take_while(|one| one.kind() == DataKind::Variant) {
            let types = self.scope.variants.entry(constructor.label().clone()).or_default();
            if types.last() != Some(&datatype) {
                types.push(datatype);
            }
        }
    }

    /// The latest type that has all these labels, or else the one that has just these.
    pub fn likeliest_variant(&self, labels: impl IntoIterator<Item = Label>) -> Option<Datatype> {
        let mut seen = FxHashSet::default();
        let wanted = Vec::from_iter(labels.into_iter().filter(|label| seen.insert(label.clone())));
        let mut latest =
            self.scope.variants.get(wanted.first()?).into_iter().flatten().rev().take(CONSIDERED);
        let fitting = latest.find(|datatype| wanted.iter().all(|label| datatype.tagged(label).is_some()));
        Some(fitting.copied().unwrap_or_else(|| Datatype::variant(&wanted)))
    }

    /// Resolves the pattern of an arm. `variant` is the likeliest type for the labels of all the arms.
    pub fn among_arms<T>(&mut self, variant: Option<Datatype>, pattern: impl FnOnce(&mut Self) -> T) -> T {
        self.variant_of_arms = variant;
        let resolved = pattern(self);
        self.variant_of_arms = None;
        resolved
    }

    /// The likeliest constructor with this label.
    pub fn variant(&self, label: &Label) -> Constructor {
        let tagged = |datatype: Option<Datatype>| datatype?.tagged(label);
        let alone = || tagged(self.likeliest_variant([label.clone()]));
        tagged(self.variant_of_arms).or_else(alone).expect("a type is made if none has the label")
    }
}
