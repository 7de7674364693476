//! The top level of a curly program: its S-expressions go in, and its items come out. A definition may use a function
//! that is defined later, if no earlier name is meant.

use std::mem;

use rustc_hash::FxHashMap;

use super::data::define_types;
use super::declarations::{Declaration, binding, take_declaration};
use super::definitions::Definition;
use super::forms::BuiltIn;
use super::recursion::in_order;
use super::resolve::{group, term};
use super::tree::Tree;
use super::usage::Usage;
use crate::language::abt::{Binary, Item, Operator, Program, Term, Variable};
use crate::language::syntax::resolve::resolver::{Resolved, Resolver};
use crate::language::syntax::sugar;

pub fn resolve(trees: &[Tree], resolver: &mut Resolver<'_>) -> Resolved<()> {
    let trees = Vec::from_iter(trees.iter().map(Tree::unquoted));
    let mut announced = Vec::from_iter(trees.iter().map(|tree| Definition::of(resolver, tree)?.ok()));
    let mut later = later_functions(&announced, resolver);
    let mut next = 0;
    while let Some(tree) = trees.get(next) {
        // Types that follow each other may mention each other.
        let is_type = |usage: &Usage<'_>| matches!(usage.form, BuiltIn::DefineType | BuiltIn::DefineAlias);
        let types =
            Vec::from_iter(trees[next..].iter().map_while(|tree| Usage::of(resolver, tree).filter(is_type)));
        if !types.is_empty() {
            define_types(resolver, &types)?;
        } else {
            // Only a definition sees the later functions. They are lent to the scope, and taken back.
            let defines = Usage::of(resolver, tree).is_some_and(|usage| usage.form.is_definition());
            if defines {
                resolver.scope.later = mem::take(&mut later);
            }
            // Earlier definitions may have used the variables of the announced one.
            let definition = Definition::of(resolver, tree).transpose()?;
            let definition = definition.map(|fresh| announced[next].take().unwrap_or(fresh));
            let item = match &definition {
                Some(definition) => {
                    definition.note_arity(resolver);
                    definition.item(resolver)
                }
                None => item(resolver, tree),
            };
            if defines {
                later = mem::take(&mut resolver.scope.later);
            }
            add_or_recover(resolver, item, tree, definition)?;
        }
        next += types.len().max(1);
    }
    let Program { items, out_of_order, .. } = &mut resolver.program;
    *items = in_order(mem::take(items), out_of_order)?;
    Ok(())
}

fn add_or_recover(
    resolver: &mut Resolver<'_>,
    item: Resolved<Item>,
    tree: &Tree,
    definition: Option<Definition<'_>>,
) -> Resolved<()> {
    let is_other_definition = |usage: Usage<'_>| usage.form.is_definition() || usage.form == BuiltIn::Input;
    match (item, definition) {
        (Ok(item), _) => resolver.add(item),
        (Err(error), Some(definition)) => resolver.recover(error, tree.span, vec![definition.variable]),
        // It is not known which names are lost with it.
        (Err(error), None) if Usage::of(resolver, tree).is_some_and(is_other_definition) => Err(error),
        (Err(error), None) => resolver.recover(error, tree.span, Vec::new()),
    }
}

/// The first function of each name.
fn later_functions(
    definitions: &[Option<Definition<'_>>],
    resolver: &Resolver<'_>,
) -> FxHashMap<Box<str>, Variable> {
    let mut functions = FxHashMap::default();
    for definition in definitions.iter().flatten() {
        let variable = &definition.variable;
        if definition.arity(resolver).is_some() && !resolver.scope.is_open {
            functions.entry(variable.name().into()).or_insert_with(|| variable.clone());
        }
    }
    functions
}

/// An expression, `{print e}`, `{test e e}`, `{input x : T default}`, `{define-lazy x e}` or `{define-rec {f e} ...}`.
fn item(resolver: &mut Resolver<'_>, tree: &Tree) -> Resolved<Item> {
    let Some(usage) = &Usage::of(resolver, tree).filter(|usage| usage.form.is_item()) else {
        return term(resolver, tree).map(Item::Expression);
    };
    let mut parts = usage.parts;
    match (&usage.form, parts) {
        (form, [text]) if *form == BuiltIn::PRINT => Ok(Item::Print(term(resolver, text)?)),
        (BuiltIn::Test, [claim]) => Ok(Item::Test(term(resolver, claim.unquoted())?)),
        (BuiltIn::Test, [actual, expected]) => Ok(Item::Test(Term::new(
            Operator::Binary(Binary::Equal),
            [term(resolver, actual.unquoted())?, term(resolver, expected.unquoted())?],
            usage.span,
        ))),
        (BuiltIn::DefineRec, [_, _, ..]) => {
            let one = |tree| binding(resolver, usage, Tree::list(tree).unwrap_or_default(), tree.span);
            let written = parts.iter().map(one).collect::<Resolved<_>>()?;
            let (variables, functions) = group(resolver, written)?;
            Ok(Item::group(variables, functions, usage.span))
        }
        (BuiltIn::Input, _) => match (take_declaration(resolver, usage, &mut parts, usage.span)?, parts) {
            (Declaration { variable, annotation: Some((annotation, _)) }, [] | [_]) => {
                let default = parts.first().map(|default| term(resolver, default)).transpose()?;
                sugar::input(variable, annotation, default, usage.span)
            }
            _ => Err(usage.malformed(usage.span)),
        },
        (BuiltIn::DefineLazy, _) => {
            let (Declaration { variable, annotation }, value) = binding(resolver, usage, parts, usage.span)?;
            Ok(Item::LetLazy(variable, sugar::annotate(term(resolver, value)?, annotation)))
        }
        (BuiltIn::Define | BuiltIn::DefineType | BuiltIn::DefineAlias, _) => Err(usage.misplaced()),
        _ => Err(usage.malformed(usage.span)),
    }
}
