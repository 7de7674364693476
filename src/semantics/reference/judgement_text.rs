//! How a judgement writes values and environments (PLAI, chapter 23).

use rustc_hash::FxHashSet;

use super::store::Store;
use super::values::{Binding, Environment, Function, Thunk, Value};
use crate::language::abt::{Literal, Term, Variable, View};
use crate::language::syntax::{location_name, print_literal};
use crate::semantics::common::presenter::Presenter;
use crate::semantics::common::sizes;
use crate::semantics::common::stop::length_within;
use crate::semantics::common::store_text::store_text;

/// The text of one side of a judgement. Closures nest, so past `LONGEST` bytes the rest is written `…`.
pub struct JudgementText<'a> {
    presenter: &'a Presenter,
    text: String,
}

const LONGEST: usize = 1000;
/// A longer list is written with `::`.
const MOST_ELEMENTS: usize = 50;

impl<'a> JudgementText<'a> {
    /// `e, ℰ`, the left side of a judgement.
    pub fn subject(term: &Term, environment: &Environment, presenter: &Presenter) -> String {
        JudgementText { presenter, text: String::new() }.closure(term, environment).text
    }

    /// `v`, its right side.
    pub fn result(value: &Value, presenter: &Presenter) -> String {
        JudgementText { presenter, text: String::new() }.value(value).text
    }

    /// ` | μ`, which follows each side unless the store is empty.
    pub fn store(store: &Store, presenter: &Presenter) -> String {
        let entries = store.shown().iter().map(|cells| (cells.location, cells.contents.borrow()));
        store_text(entries, |value| JudgementText::result(value, presenter))
    }

    fn constant(self, literal: &Literal) -> JudgementText<'a> {
        if sizes::printed_length(literal) > LONGEST {
            self.text("…")
        } else {
            self.text(&print_literal(literal))
        }
    }

    fn value(mut self, value: &Value) -> JudgementText<'a> {
        match value {
            _ if self.text.len() > LONGEST => self.text("…"),
            Value::Bool(truth) => self.constant(&Literal::Bool(*truth)),
            Value::Short(number) => self.constant(&Literal::Num((*number).into())),
            Value::Long(literal) => self.constant(literal),
            Value::Function(function) if let Some(name) = self.name_of(function) => {
                self.text("⟨").text(name.name()).text("⟩")
            }
            Value::Function(function) => {
                self = self.text("⟨");
                let closure = &function.closure;
                let mut term = &closure.term;
                if let Some(group) = term.group() {
                    self = self.text("rec ").text(group.variables()[function.member].name()).text(", ");
                    term = group.function(function.member).bare();
                }
                if let View::Rec(_, itself, function) = term.view() {
                    self = self.text("rec ").text(itself.name()).text(", ");
                    term = function.bare();
                }
                if let View::Lam(_, parameter, body) = term.view() {
                    self = self.text(parameter.name()).text(", ");
                    term = body;
                }
                self.closure(term, &closure.environment).text("⟩")
            }
            Value::Data(_)
                if let Some(elements) =
                    value.elements(MOST_ELEMENTS).filter(|_| self.presenter.is_for_a_reader()) =>
            {
                self = self.text("[");
                for (index, element) in elements.iter().enumerate() {
                    self = self.text(if index == 0 { "" } else { ", " }).value(element);
                }
                self.text("]")
            }
            Value::Data(data) => {
                let texts = &data.constructor.row().texts;
                let [open, close] = if data.constructor.is_applied() { ["(", ")"] } else { ["", ""] };
                self = self.text(open);
                for (before, field) in texts.iter().zip(&data.fields) {
                    self = self.text(before).value(field);
                }
                self.text(&texts[data.fields.len()]).text(close)
            }
            Value::Cells(cells) => self.text(&location_name(cells.location)),
            Value::Suspended(thunk) => match &*thunk.borrow() {
                Thunk::Delayed(closure) | Thunk::Again(closure) => {
                    self.text("⟨").closure(&closure.term, &closure.environment).text("⟩")
                }
                Thunk::Running => self.text("…"),
                Thunk::Done(value, _) => self.value(value),
            },
        }
    }

    /// The closure of an item's function is shown by that name.
    fn name_of(&self, Function { closure, member }: &Function) -> Option<&'a Variable> {
        let name = match closure.term.group() {
            Some(group) => self.presenter.name_of_member(group, *member),
            None => self.presenter.name_of(&closure.term),
        };
        name.filter(|_| self.presenter.is_brief())
    }

    /// `e, [x ← v, y ← w]`, without the bindings that a newer one hides.
    fn closure(self, term: &Term, environment: &Environment) -> JudgementText<'a> {
        const MOST_BINDINGS: usize = 20;
        let term = length_within(term, LONGEST).map(|_| self.presenter.text(term));
        let mut written = self.text(term.as_deref().unwrap_or("…")).text(", ");
        let mut names = FxHashSet::default();
        let newest = environment.bindings().take(MOST_BINDINGS);
        let visible: Vec<&Binding> = newest.filter(|binding| names.insert(binding.variable.name())).collect();
        if visible.is_empty() {
            return written.text("∅");
        }
        let mut separator = if environment.bindings().nth(MOST_BINDINGS).is_some() { "[…, " } else { "[" };
        for binding in visible.into_iter().rev() {
            written = written.text(separator).text(binding.variable.name()).text(" ← ").value(&binding.value);
            separator = ", ";
        }
        written.text("]")
    }

    fn text(mut self, text: &str) -> JudgementText<'a> {
        self.text.push_str(text);
        self
    }
}
