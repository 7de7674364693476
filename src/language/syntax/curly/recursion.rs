//! Definitions that stand side by side may use each other. This finds those that must be defined together.

use rustc_hash::FxHashMap;

use super::tree::Tree;
use super::usage::word;
use crate::language::syntax::lexer::Text;

/// Cuts definitions, each with its name, into runs. A run ends as soon as nothing in it mentions a later name.
pub fn runs<'a, 'd, T>(
    text: Text<'a>,
    definitions: &'d [T],
    parts: impl Fn(&T) -> (&'a str, &'a [Tree]),
) -> Vec<&'d [T]> {
    let mut first_definitions: FxHashMap<&str, usize> = FxHashMap::default();
    for (index, definition) in definitions.iter().enumerate() {
        first_definitions.entry(parts(definition).0).or_insert(index);
    }
    let (mut runs, mut start, mut end) = (Vec::new(), 0, 0);
    for (index, definition) in definitions.iter().enumerate() {
        let mut pending = Vec::from_iter(parts(definition).1);
        while let Some(tree) = pending.pop() {
            pending.extend(tree.list().unwrap_or_default());
            end = end.max(first_definitions.get(word(text, tree)).copied().unwrap_or(0));
        }
        if end <= index {
            runs.push(&definitions[start..=index]);
            start = index + 1;
        }
    }
    runs
}
