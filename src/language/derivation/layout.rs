//! Places a tree on a grid of characters, as the books draw it: premises side by side, a bar under them with
//! the rule's name beside it, and the conclusion under the bar.

use std::ops::Range;

use unicode_width::UnicodeWidthStr;

use super::Derivation;

/// The columns between two premises.
pub const GAP: usize = 3;

pub struct Grid<'a> {
    pub width: usize,
    /// The levels of the tree. The root is on level 0.
    pub height: usize,
    /// The inferences of one level are listed from left to right.
    pub inferences: Vec<Inference<'a>>,
}

pub struct Inference<'a> {
    pub derivation: &'a Derivation,
    pub level: usize,
    pub conclusion: Range<usize>,
    /// The rule's name starts one column after it.
    pub bar: Range<usize>,
}

impl<'a> Grid<'a> {
    pub fn of(tree: &'a Derivation) -> Grid<'a> {
        let block = Block::of(tree);
        let mut layout = Grid { width: block.width, height: 0, inferences: Vec::new() };
        layout.place(tree, &block, 0, 0);
        layout
    }

    fn place(&mut self, derivation: &'a Derivation, block: &Block, left: usize, level: usize) {
        self.height = self.height.max(level + 1);
        let (conclusion, bar) = (shift(&block.conclusion, left), shift(&block.bar, left));
        self.inferences.push(Inference { derivation, level, conclusion, bar });
        for (premise, (offset, block)) in derivation.premises.iter().zip(&block.premises) {
            self.place(premise, block, left + offset, level + 1);
        }
    }
}

/// A subtree, measured from its own left edge.
struct Block {
    width: usize,
    conclusion: Range<usize>,
    bar: Range<usize>,
    premises: Vec<(usize, Block)>,
}

impl Block {
    fn of(tree: &Derivation) -> Block {
        let mut premises = Vec::new();
        let mut right = 0;
        for block in tree.premises.iter().map(Block::of) {
            let left = if premises.is_empty() { 0 } else { right + GAP };
            right = left + block.width;
            premises.push((left, block));
        }
        let start = premises.first().map_or(0, |(_, block)| block.conclusion.start);
        let end = premises.last().map_or(0, |(left, block)| left + block.conclusion.end);
        // The conclusion is centred under the premises' conclusions. If it sticks out, they move right.
        let length = tree.conclusion.split('\n').map(str::width).max().unwrap_or(0);
        let moved = length.saturating_sub(start + end) / 2;
        premises.iter_mut().for_each(|(left, _)| *left += moved);
        let left = (start + end).saturating_sub(length) / 2;
        let bar = left.min(start + moved)..(left + length).max(end + moved);
        let width = (right + moved).max(bar.end + 1 + tree.rule.width());
        Block { width, conclusion: left..left + length, bar, premises }
    }
}

fn shift(range: &Range<usize>, by: usize) -> Range<usize> {
    range.start + by..range.end + by
}
