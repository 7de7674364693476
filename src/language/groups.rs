//! The definitions that need each other: the strongly connected components of their uses (Tarjan, 1972).

/// `uses[i]` are the definitions that definition `i` mentions. Each group comes after all that it uses, and otherwise
/// they keep their order.
pub fn groups(uses: &[Vec<usize>]) -> Vec<Vec<usize>> {
    let mut search =
        Search { uses, states: vec![State::Unseen; uses.len()], open: Vec::new(), groups: Vec::new() };
    (0..uses.len()).for_each(|definition| _ = search.visit(definition));
    search.groups
}

#[derive(Clone, Copy)]
enum State {
    Unseen,
    /// With its position among the open ones.
    Open(usize),
    Grouped,
}

struct Search<'a> {
    uses: &'a [Vec<usize>],
    states: Vec<State>,
    /// The definitions that have been reached and have no group yet, in that order.
    open: Vec<usize>,
    groups: Vec<Vec<usize>>,
}

impl Search<'_> {
    /// Gives the first position among the open definitions that this one leads to, if it is still open itself.
    fn visit(&mut self, definition: usize) -> Option<usize> {
        let own = match self.states[definition] {
            State::Unseen => self.open.len(),
            State::Open(position) => return Some(position),
            State::Grouped => return None,
        };
        self.states[definition] = State::Open(own);
        self.open.push(definition);
        let uses = &self.uses[definition];
        let first = uses.iter().filter_map(|used| self.visit(*used)).fold(own, usize::min);
        if first < own {
            return Some(first);
        }
        let mut group = self.open.split_off(own);
        group.iter().for_each(|member| self.states[*member] = State::Grouped);
        group.sort_unstable();
        self.groups.push(group);
        None
    }
}
