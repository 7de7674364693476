//! Reachability, which is what most of the compiler's analyses come to: some places have a property, and
//! it spreads along edges.

use std::hash::Hash;

use rustc_hash::{FxHashMap, FxHashSet};

#[derive(Clone)]
pub struct Graph<Node> {
    roots: Vec<Node>,
    /// Each edge's target, and the index of the edge before it from the same node.
    edges: Vec<(Node, Option<usize>)>,
    last_edge: FxHashMap<Node, usize>,
}

impl<Node> Default for Graph<Node> {
    fn default() -> Self {
        Graph { roots: Vec::new(), edges: Vec::new(), last_edge: FxHashMap::default() }
    }
}

impl<Node: Copy + Eq + Hash> Graph<Node> {
    pub fn roots(&mut self, roots: impl IntoIterator<Item = Node>) {
        self.roots.extend(roots);
    }

    pub fn edges(&mut self, from: Node, targets: impl IntoIterator<Item = Node>) {
        for target in targets {
            self.edges.push((target, self.last_edge.insert(from, self.edges.len())));
        }
    }

    pub fn reached(self) -> FxHashSet<Node> {
        self.reached_avoiding(|_| false)
    }

    pub fn reached_avoiding(mut self, is_barred: impl Fn(&Node) -> bool) -> FxHashSet<Node> {
        let mut reached = FxHashSet::default();
        while let Some(node) = self.roots.pop() {
            if !is_barred(&node) && reached.insert(node) {
                let edges =
                    std::iter::successors(self.last_edge.get(&node).copied(), |edge| self.edges[*edge].1);
                self.roots.extend(edges.map(|edge| self.edges[edge].0));
            }
        }
        reached
    }
}
