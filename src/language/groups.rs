//! The definitions that need each other: the strongly connected components of their uses (Tarjan, 1972).

use petgraph::algo::tarjan_scc;
use petgraph::graph::{DiGraph, NodeIndex};

/// `uses[i]` are the definitions that definition `i` mentions. Each group comes after all that it uses, and otherwise
/// they keep their order.
pub fn groups(uses: &[Vec<usize>]) -> Vec<Vec<usize>> {
    let mut graph = DiGraph::<(), ()>::new();
    let nodes = Vec::from_iter(uses.iter().map(|_| graph.add_node(())));
    for (user, used) in nodes.iter().zip(uses) {
        // The search follows a node's newest edge first.
        graph.extend_with_edges(used.iter().rev().map(|index| (*user, nodes[*index])));
    }
    let in_order = |mut group: Vec<NodeIndex>| {
        group.sort_unstable();
        group.into_iter().map(NodeIndex::index).collect()
    };
    tarjan_scc(&graph).into_iter().map(in_order).collect()
}
