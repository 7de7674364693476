//! Translation: expanded forms go in, and come out as core terms of the one type `dynamic`, which call the library.
//!
//! ```text
//! (define (size t) (if (leaf? t) 1 (+ 1 (size (next t)))))
//!
//! let rec size t = if truthy (leaf? t) then Integer 1 else add 7 (Integer 1) (size (next 8 t))
//! ```
//!
//! `7` and `8` are the numbers of places in the text, at which a fault is reported. The files here each give the
//! [`Translator`] some methods, and call each other as the forms nest.

mod blocks;
mod calls;
mod constants;
mod expressions;
mod functions;
mod pool;
mod storage;

use rustc_hash::FxHashMap;

use super::build::{bind, function, number, operate, otherwise, when_number};
use super::expand::Expander;
use super::library::LIBRARY;
use super::link::Linker;
use super::syntax::Fallible;
use super::tree::Statement;
use crate::language::abt::{Item, Operator, Origin, Procedure, Purpose, ShownType, Term, Unary, Variable};
use crate::language::source::{Sources, Span};
use crate::language::syntax::{check_depth, sugar};
use pool::Pool;
use storage::{Level, Storage};

/// What an entry at the prompt needs of the translations before it.
#[derive(Clone, Default)]
pub struct Translated {
    /// Place number 1 is the first.
    pub places: Vec<Span>,
    storage: FxHashMap<Variable, Storage>,
    /// The library's procedures that have been used as values, by their name and their first definition.
    procedures: FxHashMap<(String, Variable), Variable>,
    /// The last of the stamps that are given here and not at run time. They count down.
    stamp: isize,
    linker: Linker,
}

struct Translator<'a> {
    state: &'a mut Translated,
    program: &'a Expander,
    sources: &'a Sources,
    purpose: &'a Purpose,
    pool: Pool,
    /// Definitions that go before the program's own.
    hoisted: Vec<Item>,
    place_numbers: FxHashMap<Span, usize>,
    /// In a function that blames its call, the parameter that has the place of that.
    caller: Option<Variable>,
}

impl Translated {
    pub fn new(purpose: &Purpose) -> Translated {
        let linker =
            if *purpose == Purpose::Prompt { Linker::default() } else { Linker::for_whole_program() };
        Translated { linker, ..Translated::default() }
    }

    pub fn is_in_cell(&self, variable: &Variable) -> bool {
        matches!(self.storage.get(variable), Some(Storage::Cell | Storage::Checked))
    }

    /// The items of a program, after all that they use of the library. The prompt shows the `types` after the values.
    pub fn translate(
        &mut self,
        statements: &[Statement],
        types: &[ShownType],
        program: &Expander,
        sources: &Sources,
        purpose: &Purpose,
    ) -> Fallible<Vec<Item>> {
        let first_place = self.places.len();
        let (hoisted, place_numbers) = Default::default();
        let mut translator = Translator {
            state: self,
            program,
            sources,
            purpose,
            pool: Pool::new(),
            hoisted,
            place_numbers,
            caller: None,
        };
        let mut steps = translator.steps(statements)?;
        for step in steps.iter_mut().filter(|step| step.variable.is_none()) {
            let of_type =
                |shown: &ShownType| (shown.span == step.value.span).then(|| format!(" : {}", shown.text));
            step.shown = match purpose {
                Purpose::Run => Some(String::new()),
                Purpose::Prompt => Some(types.iter().find_map(of_type).unwrap_or_default()),
                Purpose::Tests { .. } | Purpose::Steps => None,
            };
        }
        let (own, ()) = translator.definitions(&steps, Level::Top, |_| ());
        let mut items = translator.preamble(first_place);
        items.extend(own);
        items.iter().filter_map(Item::term).try_for_each(|term| check_depth(term.depth(), term.span()))?;
        Ok(self.linker.link(&items))
    }
}

fn effect(term: Term) -> Item {
    Item::Let(Variable::fresh("_", term.span()), term)
}

impl Translator<'_> {
    /// One of the library's definitions, applied to any arguments.
    fn library(&mut self, name: &str, arguments: impl IntoIterator<Item = Term>, span: Span) -> Term {
        sugar::call(Term::variable(LIBRARY.overload(name).variable.clone(), span), arguments, span)
    }

    /// The number of the place at which a fault of the form at `span` is reported.
    fn place(&mut self, span: Span) -> Term {
        if let Some(caller) = &self.caller {
            return Term::variable(caller.clone(), span);
        }
        let places = &mut self.state.places;
        let new = || {
            places.push(span);
            places.len()
        };
        number(*self.place_numbers.entry(span).or_insert_with(new), span)
    }

    /// Evaluates a term once, before the program starts.
    fn hoist(&mut self, name: &str, term: Term) -> Variable {
        let variable = Variable::supplied(Origin::Library, name, Span::NOWHERE);
        self.hoisted.push(Item::Let(variable.clone(), term));
        variable
    }

    /// What runs before the program's own items.
    fn preamble(&mut self, first_place: usize) -> Vec<Item> {
        /// The arms of a `case` count as levels of nesting.
        const PLACES_IN_A_CASE: usize = 1000;
        let variants = self.declare_variants();
        let mut items = self.decode_pool();
        items.append(&mut self.hoisted);
        items.extend(variants);
        let skipped = match self.purpose {
            Purpose::Tests { skipped } => Some(&skipped[..]),
            Purpose::Steps => Some(&[][..]),
            Purpose::Run | Purpose::Prompt => None,
        };
        if let Some(skipped) = skipped {
            let skipped =
                sugar::list(skipped.iter().map(|test| number(*test, Span::NOWHERE)).collect(), Span::NOWHERE);
            items.push(effect(self.library("report_to_runner", [skipped], Span::NOWHERE)));
        }
        // Under a runner of tests, the library reports the place instead.
        if !matches!(self.purpose, Purpose::Tests { .. }) {
            let numbered = Vec::from_iter((1..).zip(self.state.places.clone()).skip(first_place));
            items.extend(numbered.chunks(PLACES_IN_A_CASE).map(|places| self.blame(places)));
        }
        items
    }

    /// A `fail` has the place at which it is written. So each place gets one:
    ///
    /// ```text
    /// let earlier = !blame in blame := fun at text => case at { 1 => fail text | 2 => fail text | _ => earlier at text }
    /// ```
    fn blame(&mut self, places: &[(usize, Span)]) -> Item {
        const NOWHERE: Span = Span::NOWHERE;
        let variables @ [earlier, at, text] =
            &["earlier", "at", "text"].map(|name| Variable::fresh(name, NOWHERE));
        let [if_other, place, message] = variables.clone().map(|variable| Term::variable(variable, NOWHERE));
        let fail = |(number, span): &(usize, Span)| {
            when_number(*number, Term::new(Operator::Unary(Unary::Fail), [message.clone()], *span))
        };
        let mut arms = Vec::from_iter(places.iter().map(fail));
        arms.push(otherwise(sugar::call(if_other, [place.clone(), message], NOWHERE)));
        let new = function(vec![at.clone(), text.clone()], sugar::case(place, arms, NOWHERE), NOWHERE);
        let cell = self.library("blame", [], NOWHERE);
        effect(bind(
            earlier,
            operate(Procedure::Deref, [cell.clone()], NOWHERE),
            operate(Procedure::Assign, [cell, new], NOWHERE),
            NOWHERE,
        ))
    }
}
