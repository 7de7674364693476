//! The warning for `let rec x = 1 + x`. By value, a use of `x` that no function guards evaluates the whole again,
//! which gets to the same use.

use rustc_hash::FxHashMap;

use crate::language::abt::{Item, Program, Term, Variable, View};
use crate::language::source::{Diagnostic, cite};

pub fn unguarded_recursions(program: &Program) -> Vec<Diagnostic> {
    let mut uses = UnguardedUses::default();
    program.items.iter().filter_map(Item::term).for_each(|term| uses.visit(term, 0));
    uses.warnings
}

#[derive(Default)]
struct UnguardedUses<'a> {
    /// For the variable of each `fix` that has had no warning yet: how many functions are around that `fix`.
    fixed: FxHashMap<&'a Variable, usize>,
    warnings: Vec<Diagnostic>,
}

impl<'a> UnguardedUses<'a> {
    fn visit(&mut self, term: &'a Term, mut functions: usize) {
        match term.view() {
            View::Lam(..) => functions += 1,
            View::Fix(_, itself, _) => _ = self.fixed.insert(itself, functions),
            View::Variable(used) if self.fixed.get(used) == Some(&functions) => {
                self.fixed.remove(used);
                let message =
                    format!("{} is used in its own definition, outside any function", cite(used.name()));
                let warning = Diagnostic::rejected(
                    message,
                    term.span(),
                    "this evaluates the definition again",
                )
                .help(
                    "by value, once it gets here it never ends; give it a parameter, or evaluate `--by name`",
                );
                self.warnings.push(warning);
            }
            _ => {}
        }
        term.subterms().for_each(|part| self.visit(part, functions));
    }
}
