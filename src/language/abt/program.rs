//! A program: items that run in order, each definition in scope for all that follow it.

use std::fmt::Debug;
use std::slice;
use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::{
    Abstractor, Constructor, Datatype, Form, Group, Literal, Log, Operator, Purpose, ShownTrace, ShownType,
    Substitution, Term, Type, Variable, View, free_variables,
};
use crate::language::source::{Diagnostic, FileId, Sources, Span};

#[derive(Clone, Debug, Default)]
pub struct Program {
    pub items: Vec<Item>,
    /// What the reader found doubtful in its text.
    pub warnings: Vec<Diagnostic>,
    /// Its source, if that is not in one of the core's own notations.
    pub foreign: Option<Arc<dyn Foreign>>,
    /// The first definition that the curly notation's reader has made run early, or more than once. Only a program
    /// without effects may have one.
    pub out_of_order: Option<Span>,
}

#[derive(Clone, Debug)]
pub enum Item {
    /// `e`: prints the value.
    Expression(Term),
    /// `print e`: prints a string as it is.
    Print(Term),
    /// `let x = e`
    Let(Variable, Term),
    /// `let lazy x = e`
    LetLazy(Variable, Term),
    /// `let rec f = e1 and g = e2`. Its term is `let rec f = e1 and g = e2 in {f, g}`, with binders of its own.
    LetRec(Vec<Variable>, Term),
    /// `input x : T = default`
    Input { variable: Variable, annotation: Type, default: Option<Literal>, span: Span },
    /// `data t = ... and u = ...`
    Data(Vec<Datatype>, Span),
    /// `test e`, which only `bigstep test` runs.
    Test(Term),
}

impl Item {
    /// The item that defines `variables`, which are bound in the `functions` too.
    pub fn group(variables: Vec<Variable>, functions: Vec<Term>, span: Span) -> Item {
        let uses = variables.iter().map(|variable| Term::variable(variable.clone(), variable.span()));
        let all = Term::new(Operator::Construct(Constructor::tuple(variables.len())), uses, span);
        let defined = variables.iter().map(|variable| Variable::fresh(variable.name(), variable.span()));
        Item::LetRec(defined.collect(), Group::term(variables, functions, all, span))
    }

    pub fn term(&self) -> Option<&Term> {
        match self {
            Item::Expression(term) | Item::Print(term) | Item::Test(term) => Some(term),
            Item::Let(_, term) | Item::LetLazy(_, term) | Item::LetRec(_, term) => Some(term),
            Item::Input { .. } | Item::Data(..) => None,
        }
    }

    /// The same item with its term changed, if it has one.
    pub fn with_term(&self, change: impl FnOnce(&Term) -> Term) -> Item {
        let mut item = self.clone();
        match &mut item {
            Item::Expression(term) | Item::Print(term) | Item::Test(term) => *term = change(term),
            Item::Let(_, term) | Item::LetLazy(_, term) | Item::LetRec(_, term) => *term = change(term),
            Item::Input { .. } | Item::Data(..) => {}
        }
        item
    }

    /// The variables that it defines.
    pub fn variables(&self) -> &[Variable] {
        match self {
            Item::Let(variable, _) | Item::LetLazy(variable, _) | Item::Input { variable, .. } => {
                slice::from_ref(variable)
            }
            Item::LetRec(variables, _) => variables,
            Item::Expression(_) | Item::Print(_) | Item::Data(..) | Item::Test(_) => &[],
        }
    }

    /// Whether a run of the program writes a line for it.
    pub fn prints(&self) -> bool {
        matches!(self, Item::Expression(_) | Item::Print(_))
    }

    /// Whether the item is a definition that has nothing to evaluate.
    pub fn defines_value(&self) -> bool {
        match self {
            Item::Let(_, term) | Item::LetLazy(_, term) => {
                matches!(term.bare().view(), View::Lam(..) | View::Rec(..) | View::Literal(_))
            }
            Item::LetRec(..) | Item::Data(..) | Item::Input { .. } => true,
            Item::Expression(_) | Item::Print(_) | Item::Test(_) => false,
        }
    }

    /// Whether the reader added it, because the program uses that name of the prelude or of a library.
    pub fn is_supplied(&self) -> bool {
        self.variables().iter().any(Variable::is_supplied)
    }

    /// `let definition in body`, if the item is a `let` of any kind. Otherwise it is just the body.
    pub fn around(&self, body: Term) -> Term {
        let local = |operator: Operator, variable: &Variable, value: &Term, body: Term| {
            Term::new(
                operator,
                [value.clone().into(), Abstractor::new([variable.clone()], body)],
                variable.span(),
            )
        };
        match self {
            Item::Let(variable, value) => local(Operator::Let, variable, value, body),
            Item::LetLazy(variable, value) => local(Operator::LetLazy, variable, value, body),
            Item::LetRec(variables, term) if let Some(group) = term.group() => {
                let mut renaming = Substitution::default();
                for (outer, inner) in variables.iter().cloned().zip(group.variables()) {
                    renaming.insert(outer, Term::variable(inner.clone(), inner.span()));
                }
                group.with_body(renaming.apply(&body))
            }
            _ => body,
        }
    }
}

/// The term with `?` for each type variable in its annotations. That is for an item which becomes part of another
/// term, since a type variable is one type throughout its item.
pub fn without_type_variables(term: &Term) -> Term {
    fn erased(written: &Type) -> Type {
        match written {
            Type::Variable(_) | Type::Comparable(_) => Type::Hole,
            _ => written.map_parts(erased),
        }
    }
    let Form::Operation(operator, arguments) = term.form() else { return term.clone() };
    let mut operator = operator.clone();
    if let Some(written) = operator.annotation_mut() {
        *written = erased(written);
    }
    let inside = |argument: &Abstractor| {
        Abstractor::new(argument.binders.clone(), without_type_variables(&argument.body))
    };
    Term::new(operator, arguments.iter().map(inside), term.span())
}

/// Cuts items into entries. One that has work to do is an entry by itself, and functions are compiled together.
pub fn entries_of(items: &[Item]) -> impl Iterator<Item = &[Item]> {
    items.chunk_by(|first, second| first.defines_value() && second.defines_value())
}

/// The items that define the `wanted` variables, and all the definitions that they depend on, in their original order.
pub fn needed_by(items: &[Item], wanted: impl IntoIterator<Item = Variable>) -> Vec<Item> {
    let mut wanted: FxHashSet<Variable> = wanted.into_iter().collect();
    let mut needed = Vec::new();
    for item in items.iter().rev() {
        if item.variables().iter().any(|variable| wanted.contains(variable)) {
            wanted.extend(item.term().into_iter().flat_map(free_variables));
            needed.push(item.clone());
        }
    }
    needed.reverse();
    needed
}

impl Program {
    pub fn new(items: Vec<Item>) -> Program {
        Program { items, ..Program::default() }
    }

    /// The items that the user wrote.
    pub fn own_items(&self) -> impl Iterator<Item = &Item> {
        self.items.iter().filter(|item| !item.is_supplied())
    }

    /// Every term in its items, and every part of those.
    pub fn all_parts(&self) -> impl Iterator<Item = &Term> {
        self.items.iter().filter_map(Item::term).flat_map(Term::all_parts)
    }

    pub fn defines_something(&self) -> bool {
        self.items.iter().any(|item| !item.variables().is_empty())
    }

    pub fn has_handlers(&self) -> bool {
        self.all_parts().any(|part| matches!(part.view(), View::Try(..)))
    }

    pub fn has_effects(&self) -> bool {
        self.all_parts().any(Term::is_effect)
    }

    /// The variables that no item defines. Only an untyped program has any.
    pub fn free_variables(&self) -> Vec<Variable> {
        let defined = FxHashSet::from_iter(self.items.iter().flat_map(Item::variables));
        let used = self.items.iter().filter_map(Item::term).flat_map(free_variables);
        used.filter(|variable| !defined.contains(variable)).collect()
    }

    /// The number of nodes in all its terms.
    pub fn size(&self) -> usize {
        self.items.iter().filter_map(Item::term).fold(0, |size, term| size.saturating_add(term.size()))
    }
}

impl From<Term> for Program {
    fn from(term: Term) -> Program {
        Program::new(vec![Item::Expression(term)])
    }
}

pub fn has_type_variables(term: &Term) -> bool {
    term.all_parts().any(|part| match part.view() {
        View::Lam(written, ..) | View::Rec(written, ..) | View::Fix(written, ..) => {
            written.is_some_and(Type::has_variables)
        }
        View::Ascribe(_, written) => written.has_variables(),
        _ => false,
    })
}

/// What a program keeps of its source, if it has been translated from a language of its own.
pub trait Foreign: Debug + Send + Sync {
    /// The types of its own definitions and expressions, as its language spells them.
    fn types(&self) -> &[ShownType];

    /// The same source, translated for another purpose.
    fn translation(&self, purpose: Purpose) -> Result<Program, Diagnostic>;

    /// The place that the running program means by a number.
    fn place(&self, number: usize) -> Span;

    /// The traces of a run of this translation for [`Purpose::Steps`]. If they pass `most_text` bytes, they end with
    /// the item at the place that is given too.
    fn traces(&self, log: &Log, most_text: usize) -> (Vec<ShownTrace>, Option<Span>);

    /// An entry at the prompt, which follows this translation for the prompt.
    fn entry(&self, sources: &mut Sources, file: FileId) -> Result<Program, Diagnostic>;

    /// The names that such an entry may use, sorted.
    fn names(&self) -> Vec<String>;

    /// Whether the only fault of an entry is that it ends.
    fn is_unfinished(&self, entry: &str) -> bool;
}
