//! `define`, at the top of a file and in `local`. Its names are known before its value is resolved, so that the
//! definitions around it can use them.

use std::mem;

use rustc_hash::FxHashMap;

use super::arity;
use super::declarations::{annotation, parameters, take_annotation, tuple, tuple_type};
use super::forms::{BuiltIn, PlaitForm};
use super::recursion::{around, function_of};
use super::resolve::term;
use super::tree::Tree;
use super::usage::{Usage, is_bindable, word};
use crate::language::abt::{Constructor, Item, Label, Operator, Term, Type, Variable};
use crate::language::source::Span;
use crate::language::syntax::resolve::resolver::{Resolved, Resolver, Strictness, check_variables};
use crate::language::syntax::sugar;

pub struct Definition<'a> {
    pub variables: Vec<Variable>,
    usage: Usage<'a>,
    defined: Defined<'a>,
    /// What follows the names: perhaps a type, and then the value or the body.
    rest: &'a [Tree],
}

enum Defined<'a> {
    /// `{define x e}`
    Value,
    /// `{define {f x ...} body}`, with its parameters.
    Function(&'a [Tree]),
    /// `(define-values (x [y : T] ...) e)`, with the type that is written for each name.
    Tuple(Vec<Option<&'a Tree>>),
}

impl<'a> Definition<'a> {
    /// None if the tree is another form.
    pub fn of(resolver: &Resolver<'a>, tree: &'a Tree) -> Option<Resolved<Definition<'a>>> {
        let usage = Usage::of(resolver, tree)?;
        let is_definition = matches!(usage.form, BuiltIn::Define | BuiltIn::Plait(PlaitForm::DefineValues));
        is_definition.then(|| Definition::of_parts(usage.clone(), usage.parts, usage.span))
    }

    /// The `parts` stand in the brackets at `span`.
    pub fn of_parts(usage: Usage<'a>, parts: &'a [Tree], span: Span) -> Resolved<Definition<'a>> {
        let (head, rest) = parts.split_first().ok_or_else(|| usage.malformed(span))?;
        let (names, defined) = match (&usage.form, head.list()) {
            (BuiltIn::Plait(PlaitForm::DefineValues), Some(names)) => {
                let declared = |name: &'a Tree| match name.list() {
                    Some([name, colon, written]) if word(usage.text, colon) == ":" => (name, Some(written)),
                    _ => (name, None),
                };
                let (names, types) = names.iter().map(declared).unzip();
                (names, Defined::Tuple(types))
            }
            (BuiltIn::Plait(PlaitForm::DefineValues), None) => return Err(usage.malformed(head.span)),
            (BuiltIn::Define, Some([name, parameters @ ..])) => (vec![name], Defined::Function(parameters)),
            _ => (vec![head], Defined::Value),
        };
        if let Some(wrong) = names.iter().find(|name| !is_bindable(usage.text, name)) {
            return Err(usage.malformed(wrong.span));
        }
        let variables = names.iter().map(|name| usage.text.binder(name.span)).collect();
        Ok(Definition { variables, usage: Usage { span, ..usage }, defined, rest })
    }

    /// How many parameters it has, if it is plain that it is a function.
    pub fn arity(&self, resolver: &Resolver<'_>) -> Option<usize> {
        match self.defined {
            Defined::Function(parameters) => arity::count_parameters(resolver.text, parameters),
            Defined::Value => arity::of_function(resolver, self.rest.last()?),
            Defined::Tuple(_) => None,
        }
    }

    pub fn note_arity(&self, resolver: &mut Resolver<'_>) {
        if let Some(arity) = self.arity(resolver) {
            resolver.scope.arities.insert(self.variables[0].clone(), arity);
        }
    }

    /// `declared` has the types that forms like `(f : T)` give, by name. From here on, its names have values.
    pub fn declared_items(
        &self,
        resolver: &mut Resolver<'_>,
        declared: &FxHashMap<&str, &Tree>,
    ) -> Resolved<Vec<Item>> {
        let mut types = FxHashMap::default();
        for variable in &self.variables {
            if let Some(written) = declared.get(variable.name()) {
                types.insert(variable, (annotation(resolver, written)?, written.span));
            }
        }
        let mut items = Vec::new();
        for item in self.items(resolver)? {
            let (variable, value) = (item.variables()[0].clone(), item.term().expect("it is a `let`"));
            let Some(declared) = types.remove(&variable) else {
                items.push(item);
                continue;
            };
            if matches!(resolver.strictness, Strictness::Lenient | Strictness::Curly) {
                let checked =
                    sugar::annotate(Term::variable(variable.clone(), variable.span()), Some(declared));
                items.extend([item, Item::Let(Variable::fresh("_", variable.span()), checked)]);
            } else {
                let annotated = sugar::annotate(function_of(&item).unwrap_or(value).clone(), Some(declared));
                items.push(Item::Let(variable, annotated));
            }
        }
        for variable in &self.variables {
            resolver.not_yet.remove(variable);
        }
        Ok(items)
    }

    /// Each is a `let`.
    pub fn items(&self, resolver: &mut Resolver<'_>) -> Resolved<Vec<Item>> {
        let Definition { variables, usage, defined, rest } = self;
        if let Defined::Function(parameters) = defined {
            let body =
                resolver.under(variables.clone(), |resolver| function(resolver, usage, parameters, rest))?;
            return Ok(vec![Item::Let(variables[0].clone(), sugar::recursive(None, body, usage.span))]);
        }
        let mut rest = *rest;
        let written = take_annotation(resolver, &mut rest)?;
        let [value] = rest else { return Err(usage.malformed(usage.span)) };
        let value = sugar::annotate(term(resolver, value)?, written);
        let Defined::Tuple(written) = defined else {
            return Ok(vec![Item::Let(variables[0].clone(), value)]);
        };

        check_variables("this definition", variables)?;
        let types = written.iter().map(|one| one.map_or(Ok(Type::Hole), |one| annotation(resolver, one)));
        let shape = (tuple_type(types.collect::<Resolved<_>>()?), value.span());
        let whole = Variable::fresh("_", usage.span);
        let mut items = vec![Item::Let(whole.clone(), sugar::annotate(value, Some(shape)))];
        for (variable, field) in variables.iter().zip(tuple(variables.len()).fields()) {
            let operator = match field.constructor {
                Constructor::PAIR => Operator::Project(field),
                _ => Operator::Select(Label::Position(field.index + 1)),
            };
            let part = Term::new(operator, [Term::variable(whole.clone(), usage.span)], variable.span());
            items.push(Item::Let(variable.clone(), part));
        }
        Ok(items)
    }
}

/// `{local {definition ...} body}`
pub fn local(resolver: &mut Resolver<'_>, usage: &Usage<'_>) -> Resolved {
    let [written, body] = usage.parts else { return Err(usage.malformed(usage.span)) };
    let (mut definitions, mut declared) = (Vec::new(), FxHashMap::default());
    for tree in written.list().ok_or_else(|| usage.malformed(written.span))? {
        match (tree.declaration(usage.text), Definition::of(resolver, tree)) {
            (Some((name, written)), _) => _ = declared.insert(name, written),
            (None, Some(definition)) => definitions.push(definition?),
            (None, None) => return Err(usage.malformed(tree.span)),
        }
    }
    recursive_scope(resolver, &definitions, &declared, body, usage.span)
}

/// The body, under definitions that each see all the others.
pub fn recursive_scope(
    resolver: &mut Resolver<'_>,
    definitions: &[Definition<'_>],
    declared: &FxHashMap<&str, &Tree>,
    body: &Tree,
    span: Span,
) -> Resolved {
    let variables = Vec::from_iter(definitions.iter().flat_map(|definition| definition.variables.clone()));
    check_variables("this definition", &variables)?;
    definitions.iter().for_each(|definition| definition.note_arity(resolver));
    variables.iter().for_each(|variable| resolver.announce(variable));
    let mut items = Vec::new();
    for definition in definitions {
        items.extend(definition.declared_items(resolver, declared)?);
    }
    let body = term(resolver, body)?;
    variables.iter().for_each(|variable| resolver.scope.leave(variable));
    around(items, body, span, &mut resolver.program.out_of_order)
}

/// `rest` is the body, after the result's type if there is one.
pub fn function(
    resolver: &mut Resolver<'_>,
    usage: &Usage<'_>,
    written: &[Tree],
    mut rest: &[Tree],
) -> Resolved {
    let (variables, annotations) = parameters(resolver, usage, written)?;
    resolver.warn_of_repeats(variables.iter());
    let result = take_annotation(resolver, &mut rest)?;
    let [body] = rest else { return Err(usage.malformed(usage.span)) };
    // The body runs only when it is called, and by then more may be defined.
    let not_yet = mem::take(&mut resolver.not_yet);
    let body = resolver.under(variables, |resolver| Ok(sugar::annotate(term(resolver, body)?, result)))?;
    resolver.not_yet = not_yet;
    Ok(sugar::function(annotations, body, usage.span))
}
