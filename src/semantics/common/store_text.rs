//! How traces and derivations write a store. TAPL puts it after the term: `!l₁ | l₁ ↦ 0, l₂ ↦ [|1, 2|]`.

use std::ops::Deref;

use crate::language::abt::{Datatype, Location};
use crate::language::syntax::location_name;

/// Of a larger store the latest locations are shown, and of a longer array the first elements.
pub const MOST_LOCATIONS: usize = 12;
pub const MOST_ELEMENTS: usize = 16;

/// ` | μ`, or nothing for an empty store. `text` writes one value.
pub fn store_text<V, C: Deref<Target = Vec<V>>>(
    store: impl ExactSizeIterator<Item = (Location, C)>,
    text: impl Fn(&V) -> String,
) -> String {
    let hidden = store.len().saturating_sub(MOST_LOCATIONS);
    let entry = |(location, contents): (Location, C)| {
        let mut shown = Vec::from_iter(contents.iter().take(MOST_ELEMENTS).map(&text));
        shown.extend((contents.len() > MOST_ELEMENTS).then(|| "…".to_owned()));
        let [open, close] = if location.datatype == Datatype::Array { ["[|", "|]"] } else { ["", ""] };
        format!("{} ↦ {open}{}{close}", location_name(location), shown.join(", "))
    };
    let entries = (hidden > 0).then(|| "…".to_owned()).into_iter().chain(store.skip(hidden).map(entry));
    Some(Vec::from_iter(entries).join(", "))
        .filter(|all| !all.is_empty())
        .map_or(String::new(), |all| format!(" | {all}"))
}
