//! A program with an effect is evaluated by value and in the order of its text, since otherwise nobody could say when
//! the effect happens. A program goes in, and is refused if it also asks for something else.

use crate::language::abt::{Item, Program, Strategy, Term, View};
use crate::language::source::{Diagnostic, Span};

/// The first place of each kind in a program, or in all the entries at the prompt so far.
#[derive(Clone, Copy, Debug, Default)]
pub struct Effects {
    effect: Option<Span>,
    lazy: Option<Span>,
    out_of_order: Option<Span>,
}

impl Effects {
    pub fn of(program: &Program) -> Effects {
        Effects::default().and(program)
    }

    pub fn and(self, program: &Program) -> Effects {
        let first =
            |wanted: fn(&Term) -> bool| program.all_parts().filter(|part| wanted(part)).map(Term::span).min();
        let lazy_item = program.items.iter().find(|item| matches!(item, Item::LetLazy(..)));
        Effects {
            effect: self.effect.or_else(|| first(Term::is_effect)),
            lazy: (self.lazy.or(lazy_item.map(|item| item.variables()[0].span())))
                .or_else(|| first(|term| matches!(term.view(), View::LetLazy(..)))),
            out_of_order: self.out_of_order.or(program.out_of_order),
        }
    }

    pub fn are_present(self) -> bool {
        self.effect.is_some()
    }

    /// Fails with the message if there is an effect.
    pub fn refuse(self, message: &str) -> Result<(), Diagnostic> {
        self.effect.map_or(Ok(()), |effect| Err(Diagnostic::rejected(message, effect, "this is an effect")))
    }

    pub fn check(self, strategy: Strategy) -> Result<(), Diagnostic> {
        const WHY: &str =
            "a term that waits is evaluated if and when it is needed, so its effects would have no order";
        let Some(effect) = self.effect else { return Ok(()) };
        let rejected = |message: &str| Diagnostic::rejected(message, effect, "this is an effect");
        Err(match (self.lazy, self.out_of_order) {
            _ if strategy == Strategy::ByName => rejected("a program with effects cannot be evaluated by name")
                .help(format!("{WHY}; evaluate by value")),
            (Some(lazy), _) => rejected("a program with effects cannot use `lazy`")
                .at(lazy, "and this is lazy")
                .help(format!("{WHY}; to put it off, make it a function of `()`")),
            (None, Some(early)) => rejected("a program with effects runs each definition once, in its order")
                .at(early, "but this value is needed before its definition has run")
                .help("define it before the values that need it; if it needs itself, make a box and fill that later"),
            (None, None) => return Ok(()),
        })
    }
}
