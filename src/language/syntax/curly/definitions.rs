//! `define`, at the top of a file and in `local`. Its names are known before its value is resolved, so that the
//! definitions around it can use them.

use super::arity;
use super::declarations::{parameters, take_annotation};
use super::forms::BuiltIn;
use super::recursion::around;
use super::resolve::term;
use super::tree::Tree;
use super::usage::{Usage, is_bindable};
use crate::language::abt::{Item, Variable};
use crate::language::syntax::resolve::resolver::{Resolved, Resolver, check_variables};
use crate::language::syntax::sugar;

/// `{define x e}` or `{define {f x ...} body}`
pub struct Definition<'a> {
    pub variable: Variable,
    usage: Usage<'a>,
    parameters: Option<&'a [Tree]>,
    /// What follows the name: perhaps a type, and then the value or the body.
    rest: &'a [Tree],
}

impl<'a> Definition<'a> {
    /// None if the tree is another form.
    pub fn of(resolver: &Resolver<'a>, tree: &'a Tree) -> Option<Resolved<Definition<'a>>> {
        let usage = Usage::of(resolver, tree).filter(|usage| usage.form == BuiltIn::Define)?;
        let Some((head, rest)) = usage.parts.split_first() else {
            return Some(Err(usage.malformed(usage.span)));
        };
        let (name, parameters) = match head.list() {
            Some([name, parameters @ ..]) => (name, Some(parameters)),
            _ => (head, None),
        };
        if !is_bindable(usage.text, name) {
            return Some(Err(usage.malformed(name.span)));
        }
        Some(Ok(Definition { variable: usage.text.binder(name.span), usage, parameters, rest }))
    }

    /// How many parameters it has, if it is plain that it is a function.
    pub fn arity(&self, resolver: &Resolver<'_>) -> Option<usize> {
        match self.parameters {
            Some(parameters) => arity::count_parameters(resolver.text, parameters),
            None => arity::of_function(resolver, self.rest.last()?),
        }
    }

    pub fn note_arity(&self, resolver: &mut Resolver<'_>) {
        if let Some(arity) = self.arity(resolver) {
            resolver.scope.arities.insert(self.variable.clone(), arity);
        }
    }

    pub fn item(&self, resolver: &mut Resolver<'_>) -> Resolved<Item> {
        let Definition { variable, usage, parameters, rest } = self;
        if let Some(parameters) = parameters {
            let body = resolver
                .under(vec![variable.clone()], |resolver| function(resolver, usage, parameters, rest))?;
            return Ok(Item::Let(variable.clone(), sugar::recursive(None, body, usage.span)));
        }
        let mut rest = *rest;
        let written = take_annotation(resolver, &mut rest)?;
        let [value] = rest else { return Err(usage.malformed(usage.span)) };
        Ok(Item::Let(variable.clone(), sugar::annotate(term(resolver, value)?, written)))
    }
}

/// `{local {definition ...} body}`, whose definitions each see all the others.
pub fn local(resolver: &mut Resolver<'_>, usage: &Usage<'_>) -> Resolved {
    let [written, body] = usage.parts else { return Err(usage.malformed(usage.span)) };
    let mut definitions = Vec::new();
    for tree in written.list().ok_or_else(|| usage.malformed(written.span))? {
        definitions.push(Definition::of(resolver, tree).ok_or_else(|| usage.malformed(tree.span))??);
    }
    let variables = Vec::from_iter(definitions.iter().map(|definition| definition.variable.clone()));
    check_variables("this definition", &variables)?;
    definitions.iter().for_each(|definition| definition.note_arity(resolver));
    variables.iter().for_each(|variable| resolver.scope.enter(variable));
    let items = definitions.iter().map(|definition| definition.item(resolver)).collect::<Resolved<_>>()?;
    let body = term(resolver, body)?;
    variables.iter().for_each(|variable| resolver.scope.leave(variable));
    around(items, body, usage.span, &mut resolver.program.out_of_order)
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
    let body = resolver.under(variables, |resolver| Ok(sugar::annotate(term(resolver, body)?, result)))?;
    Ok(sugar::function(annotations, body, usage.span))
}
