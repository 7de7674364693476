//! TAPL's variants in every notation: `<l = e>`, of a type such as `<l : T, m : U>`.
//!
//! A label does not tell its type: the type checker infers that. The reader gives each variant its *default type*, the
//! latest one that was written with its label, for when nothing else decides.

use rustc_hash::FxHashSet;

use super::records::Labelled;
use super::resolver::{Resolved, Resolver, check_distinct};
use crate::language::abt::{Constructor, DataKind, Datatype, Label, Pattern, PatternForm, Type};
use crate::language::limits::CONSTRUCTORS;
use crate::language::source::Span;
use crate::language::syntax::messages::scope_errors;

/// How many of the latest types with a label are considered.
const CONSIDERED: usize = 16;

impl Resolver<'_> {
    pub fn variant_type(&mut self, alternatives: Vec<Labelled<Type>>, span: Span) -> Resolved<Type> {
        if !(1..=CONSTRUCTORS).contains(&alternatives.len()) {
            return Err(scope_errors::number_of_constructors(alternatives.len(), span));
        }
        check_distinct("this label", alternatives.iter().map(|(label, span, _)| (label, *span)))?;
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

    /// The constructor of the default type of `<l = e>`.
    pub fn variant(&self, label: &Label) -> Constructor {
        self.default_type(std::slice::from_ref(label)).tagged(label).expect("that type has the label")
    }

    /// The variants that are whole patterns of one `case` share a default type, which has all their labels.
    pub fn share_default_type(&self, patterns: &mut [Pattern]) {
        let mut variants =
            Vec::from_iter(patterns.iter_mut().filter_map(|pattern| match &mut pattern.form {
                PatternForm::Construct(variant, _) if variant.kind() == DataKind::Variant => Some(variant),
                _ => None,
            }));
        let mut seen = FxHashSet::default();
        let labels = variants.iter().map(|variant| variant.label()).filter(|label| seen.insert(*label));
        if let labels @ [_, ..] = &Vec::from_iter(labels.cloned())[..] {
            let shared = self.default_type(labels);
            for variant in &mut variants {
                **variant = shared.tagged(variant.label()).expect("that type has every label");
            }
        }
    }

    /// The latest type that has all these labels, or else the one that has just these.
    fn default_type(&self, labels: &[Label]) -> Datatype {
        let mut latest = self.scope.variants.get(&labels[0]).into_iter().flatten().rev().take(CONSIDERED);
        let fitting = latest.find(|datatype| labels.iter().all(|label| datatype.tagged(label).is_some()));
        fitting.copied().unwrap_or_else(|| Datatype::variant(labels))
    }
}
