//! How traces and derivations write terms. Substitution puts a function's whole body wherever its name stood, which
//! buries the step. So a defined function is shown by its name, as DrRacket's stepper does.
//!
//! ```text
//! (rec fact n => if n == 0 then 1 else n * fact (n - 1)) 3      ⟹      fact 3
//! ```
//!
//! Substitution shares a closed term and never copies it, so a function is known by its address.

use std::iter;

use rustc_hash::FxHashMap;

use super::stop::length_within;
use crate::language::abt::{Group, Term, Variable, View};
use crate::language::syntax::{Notation, print_as_written, print_term, subscript};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Detail {
    /// Functions by their names, and long terms folded.
    #[default]
    Brief,
    /// Whole terms.
    Expanded,
    /// Whole terms, with `and` and `or` as the `if`s that they stand for. This is for JSON, which does not change.
    Core,
}

#[derive(Default)]
pub struct Presenter {
    pub notation: Notation,
    detail: Detail,
    functions: FxHashMap<usize, Variable>,
    /// The names of each group's members, keyed by the addresses of its functions.
    groups: FxHashMap<Vec<usize>, Vec<Variable>>,
    /// Each name that has been given, with its function, which this keeps at its address.
    given: Vec<(Variable, Term)>,
    /// How many functions have been given each name.
    counts: FxHashMap<String, usize>,
    /// The names of the definitions, by what the program calls them and where.
    of_items: FxHashMap<(String, DefinedAt), Variable>,
}

#[derive(PartialEq, Eq, Hash)]
enum DefinedAt {
    Prelude,
    /// This offset in the program.
    Program(u32),
}

impl Presenter {
    pub fn new(notation: Notation, detail: Detail) -> Presenter {
        Presenter { notation, detail, ..Presenter::default() }
    }

    /// Names the value of an item, if it is a function.
    pub fn define(&mut self, variable: &Variable, value: &Term) {
        if variable.name() != "_" {
            self.name(variable, value, Presenter::name_of_item);
        }
    }

    /// A function that a definition has computed may also be a part of some other function's body. This gives it an
    /// address of its own, so that only the definition's uses get its name.
    pub fn unshared(&self, value: Term) -> Term {
        match value.bare().view() {
            View::Lam(..) | View::Rec(..) if self.is_brief() && self.name_of(value.bare()).is_none() => {
                let annotations = iter::successors(Some(&value), |term| match term.view() {
                    View::Ascribe(inner, _) => Some(inner),
                    _ => None,
                });
                let path_to_function = vec![0; annotations.count() - 1];
                let copy = value.bare().map_arguments(Term::clone);
                value.with_part(&path_to_function, copy)
            }
            _ => value,
        }
    }

    /// Names each recursive function among what a step has substituted.
    pub fn introduce(&mut self, replacements: &[(Variable, Term)]) {
        for (_, value) in replacements {
            match value.bare().view() {
                View::Rec(_, itself, _) if itself.name() != "_" => {
                    self.name(itself, value, Presenter::name_of_local)
                }
                View::Member(group, index) => {
                    self.name(&group.variables()[index], value, Presenter::name_of_local)
                }
                _ => {}
            }
        }
    }

    fn name(&mut self, variable: &Variable, value: &Term, choose: fn(&mut Presenter, &Variable) -> Variable) {
        let function = value.bare();
        if self.name_of(function).is_some() {
            return;
        }
        match function.view() {
            View::Lam(..) | View::Rec(..) => {
                let name = choose(self, variable);
                self.functions.extend([value, function].map(|term| (term.address(), name.clone())));
                self.given.push((name, value.clone()));
            }
            View::Member(group, _) => {
                let names = Vec::from_iter(group.variables().iter().map(|member| choose(self, member)));
                self.given.extend(
                    names.iter().enumerate().map(|(index, name)| (name.clone(), group.member(index))),
                );
                self.groups.insert(addresses(group), names);
            }
            _ => {}
        }
    }

    /// The prelude's functions are copied for each use, and a group for each of its members. The copies share a name.
    fn name_of_item(&mut self, variable: &Variable) -> Variable {
        let place = if variable.is_supplied() {
            DefinedAt::Prelude
        } else {
            DefinedAt::Program(variable.span().start)
        };
        let key = (variable.name().to_owned(), place);
        if let Some(name) = self.of_items.get(&key) {
            return name.clone();
        }
        let name = if variable.is_supplied() && !self.counts.contains_key(variable.name()) {
            // The prelude's name is not counted, so that one of the program's own functions can still take it.
            Variable::fresh(variable.name(), variable.span())
        } else {
            self.new_name(variable)
        };
        // The program's own function takes the plain name from the prelude's.
        if let Some(supplied) = self.of_items.get(&(name.name().to_owned(), DefinedAt::Prelude)).cloned() {
            self.rename(&supplied);
        }
        self.of_items.insert(key, name.clone());
        name
    }

    /// A local function is named in the middle of a trace, so the prelude's function of that name must keep it.
    fn name_of_local(&mut self, variable: &Variable) -> Variable {
        if self.of_items.contains_key(&(variable.name().to_owned(), DefinedAt::Prelude)) {
            self.counts.entry(variable.name().to_owned()).or_insert(1);
        }
        self.new_name(variable)
    }

    /// Gives a subscript to the function that was called `old`.
    fn rename(&mut self, old: &Variable) {
        let new = self.new_name(old);
        let given = self.given.iter_mut().map(|(name, _)| name);
        let names = given.chain(self.functions.values_mut()).chain(self.of_items.values_mut());
        names.filter(|name| *name == old).for_each(|name| *name = new.clone());
    }

    /// The second function that is called `f` is shown as `f₂`.
    fn new_name(&mut self, variable: &Variable) -> Variable {
        let count = self.counts.entry(variable.name().to_owned()).or_default();
        *count += 1;
        let name = match *count {
            1 => variable.name().to_owned(),
            count => format!("{}{}", variable.name(), subscript(count)),
        };
        // The program may have a function of that very name.
        if name != variable.name() && self.counts.insert(name.clone(), 1).is_some() {
            return self.new_name(variable);
        }
        Variable::fresh(&name, variable.span())
    }

    pub fn name_of(&self, function: &Term) -> Option<&Variable> {
        match function.view() {
            View::Member(group, index) => self.name_of_member(group, index),
            _ => self.functions.get(&function.address()),
        }
    }

    pub fn name_of_member(&self, group: Group<'_>, index: usize) -> Option<&Variable> {
        self.groups.get(&addresses(group)).map(|names| &names[index])
    }

    /// Each name that has been given, with its function, the latest last.
    pub fn names(&self) -> impl Iterator<Item = (&str, &Term)> {
        self.given.iter().map(|(name, function)| (name.name(), function))
    }

    pub fn is_for_a_reader(&self) -> bool {
        self.detail != Detail::Core
    }

    pub fn is_brief(&self) -> bool {
        self.detail == Detail::Brief
    }

    /// A function that puts the names in terms. What those terms share, its results share too.
    pub fn shortener(&self) -> impl FnMut(&Term) -> Term {
        let mut known = FxHashMap::default();
        move |term| {
            if self.is_brief() && !self.given.is_empty() {
                self.shorten(term, &mut known)
            } else {
                term.clone()
            }
        }
    }

    /// `known` has each term that has been met, which it keeps at its address, and the result for that.
    fn shorten(&self, term: &Term, known: &mut FxHashMap<usize, [Term; 2]>) -> Term {
        if let Some([_, short]) = known.get(&term.address()) {
            return short.clone();
        }
        let mut short = match self.name_of(term) {
            Some(name) => return Term::variable(name.clone(), term.span()),
            None if term.arguments().is_empty() => return term.clone(),
            None => term.map_arguments(|part| self.shorten(part, known)),
        };
        // A local function may have got its name in an earlier call. Its definition must not read `let go = go in …`.
        if let View::Let(value, variable, _) = term.view()
            && self.name_of(value).is_some_and(|name| without_subscript(name.name()) == variable.name())
        {
            short = short.with_part(&[0], value.bare().map_arguments(|part| self.shorten(part, known)));
        }
        if short.subterms().zip(term.subterms()).all(|(new, old)| new.is(old)) {
            short = term.clone();
        }
        known.insert(term.address(), [term.clone(), short.clone()]);
        short
    }

    /// The term's text with the names in it, if that is about `bytes` long or less.
    pub fn text_within(&self, term: &Term, bytes: usize) -> Option<String> {
        let short = self.shortener()(term);
        length_within(&short, bytes).map(|_| self.text(&short))
    }

    /// The text of the term as it is.
    pub fn text(&self, term: &Term) -> String {
        if self.is_for_a_reader() {
            print_as_written(term, self.notation)
        } else {
            print_term(term, self.notation)
        }
    }
}

pub fn without_subscript(name: &str) -> &str {
    name.trim_end_matches(|last| ('₀'..='₉').contains(&last))
}

fn addresses(group: Group<'_>) -> Vec<usize> {
    group.functions().map(Term::address).collect()
}
