//! Keeping the page small: anything long goes in, and its start comes out with a note that says so.

use serde::Serialize;

use crate::language::abt::{Item, Program};

/// The most items that get derivations and steps.
const MOST_ITEMS: usize = 100;
/// The most nodes in the terms of those items.
const MOST_NODES: usize = 5000;

/// As many parts of something as the page shows.
#[derive(Serialize)]
pub struct Shown<T> {
    pub parts: Vec<T>,
    /// For the reader, if anything was left out: at what size.
    pub cut: Option<String>,
}

impl<T> Default for Shown<T> {
    fn default() -> Self {
        Shown { parts: Vec::new(), cut: None }
    }
}

impl<T> Shown<T> {
    /// The first `most` of the parts, which the note calls `things`.
    pub fn first(most: usize, things: &str, parts: impl IntoIterator<Item = T>) -> Shown<T> {
        let mut parts = parts.into_iter();
        let shown = parts.by_ref().take(most).collect();
        Shown { parts: shown, cut: parts.next().map(|_| format!("Cut after {most} {things}.")) }
    }
}

/// The first items of a program. Judgements repeat their terms, so only a small program can afford them.
pub struct FirstItems {
    pub program: Program,
    pub cut: Option<String>,
}

impl FirstItems {
    pub fn of(program: &Program) -> FirstItems {
        let mut nodes = 0usize;
        let (prelude, own): (Vec<&Item>, Vec<&Item>) =
            program.items.iter().partition(|item| item.is_supplied());
        let fits = |item: &&&Item| {
            nodes = nodes.saturating_add(item.term().map_or(1, |term| term.size()));
            nodes <= MOST_NODES
        };
        let (shown, all) = (own.iter().take(MOST_ITEMS).take_while(fits).count(), own.len());
        let items: Vec<Item> = prelude.into_iter().chain(own[..shown].iter().copied()).cloned().collect();
        let most = format!("this pane takes up to {MOST_ITEMS} items and {MOST_NODES} nodes");
        let cut = (shown < all).then(|| format!("Cut after {shown} of {all} items: {most}."));
        FirstItems { program: Program::new(items), cut }
    }
}

/// The text, or about `most` bytes from its two ends.
pub fn abridge(text: &str, most: usize) -> String {
    if text.len() <= most {
        return text.to_owned();
    }
    let (start, end) = (text.floor_char_boundary(most / 2), text.ceil_char_boundary(text.len() - most / 2));
    format!("{} … {}", &text[..start], &text[end..])
}

/// What one tree or forest may still take.
pub struct NodeBudget {
    nodes: usize,
    depth: usize,
    is_exceeded: bool,
    note: String,
}

impl NodeBudget {
    pub fn new(nodes: usize, things: &str, depth: usize) -> NodeBudget {
        let note = format!("Cut at {nodes} {things} and a depth of {depth}; … stands for the rest.");
        NodeBudget { nodes, depth, is_exceeded: false, note }
    }

    /// Whether there is room for `count` more nodes at this depth, which they then take.
    pub fn admits(&mut self, count: usize, depth: usize) -> bool {
        let fits = count == 0 || count <= self.nodes && depth < self.depth;
        if fits {
            self.nodes -= count;
        }
        self.is_exceeded |= !fits;
        fits
    }

    pub fn cut(self) -> Option<String> {
        self.is_exceeded.then_some(self.note)
    }
}
