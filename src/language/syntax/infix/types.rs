//! The types of the infix notation, and the items that declare them. Syntax trees go in, and types come out.

use super::tree::{Phrase, RecordField, Tree, TypeClause};
use crate::language::abt::{
    Alternative, Constructor, Declaration, Item, Label, Operator, Term, Type, declare,
};
use crate::language::source::Span;
use crate::language::syntax::messages::scope_errors;
use crate::language::syntax::nesting::check_depth;
use crate::language::syntax::resolve::records;
use crate::language::syntax::resolve::resolver::{Resolved, Resolver};
use crate::language::syntax::resolve::types::{TypeHead, WrittenAlternative};

pub fn annotation(resolver: &mut Resolver<'_>, tree: &Tree) -> Resolved<Type> {
    match &*tree.phrase {
        Phrase::Type(sign, parts) => {
            let (left, right) = (annotation(resolver, &parts[0])?, annotation(resolver, &parts[1])?);
            Ok(if *sign == "->" { Type::arrow(left, right) } else { Type::product(left, right) })
        }
        Phrase::Record(fields) => records::of_types(labelled(resolver, fields, annotation)?),
        Phrase::Variant(fields) => {
            let alternatives = labelled(resolver, fields, annotation)?;
            resolver.variant_type(alternatives, tree.span)
        }
        Phrase::Applied(parts) => {
            let mut rest = &parts[..];
            let applied = take_type(resolver, &mut rest, 1)?;
            match rest.first() {
                Some(surplus) => Err(resolver.wrong_type_arguments(parts[0].span, surplus.span)),
                None => Ok(applied),
            }
        }
        _ => resolver.named_type(tree.span, Vec::new()),
    }
}

/// Takes a type off the front of a row of them. A name takes as many as it has parameters, so `list list num` needs
/// no brackets.
fn take_type(resolver: &mut Resolver<'_>, row: &mut &[Tree], depth: usize) -> Resolved<Type> {
    let head = row.split_off_first().expect("the caller has looked");
    check_depth(depth, head.span)?;
    if !matches!(*head.phrase, Phrase::Name) {
        return annotation(resolver, head);
    }
    let mut arguments = Vec::new();
    while arguments.len() < resolver.type_parameters(head.span) && !row.is_empty() {
        arguments.push(take_type(resolver, row, depth + 1)?);
    }
    resolver.named_type(head.span, arguments)
}

/// With the place of the type, at which a mismatch will point.
pub fn optional(resolver: &mut Resolver<'_>, written: &Option<Tree>) -> Resolved<Option<(Type, Span)>> {
    written.as_ref().map(|tree| Ok((annotation(resolver, tree)?, tree.span))).transpose()
}

/// The fields of a record, a record's pattern or a record type, each resolved by `part`.
pub fn labelled<'a, T>(
    resolver: &mut Resolver<'_>,
    fields: &'a [RecordField],
    mut part: impl FnMut(&mut Resolver<'_>, &'a Tree) -> Resolved<T>,
) -> Resolved<Vec<records::Labelled<T>>> {
    let mut resolved = Vec::new();
    for (index, (label, tree)) in fields.iter().enumerate() {
        let span = label.unwrap_or(tree.span);
        resolved.push((records::label(resolver.text, *label, index)?, span, part(resolver, tree)?));
    }
    Ok(resolved)
}

/// The label of `<l = e>` or `<l = p>`, and what follows it.
pub fn variant_parts<'t>(resolver: &Resolver<'_>, fields: &'t [RecordField]) -> Resolved<(Label, &'t Tree)> {
    let (label, inner) = &fields[0];
    Ok((records::label(resolver.text, *label, 0)?, inner))
}

/// `x/` defines `x` as the one value of a type of its own, which prints as `x`.
pub fn free_variable(resolver: &mut Resolver<'_>, name: Span) -> Vec<Item> {
    resolver.program.warnings.push(scope_errors::free_variable(name));
    let word = resolver.text.at(name).to_owned();
    let only = Alternative { name: word.clone(), fields: Vec::new(), labels: Vec::new() };
    let datatypes = declare(&[Declaration { name: word, hides: 0, parameters: 0, alternatives: vec![only] }]);
    let value = Term::constant(Operator::Construct(Constructor { datatype: datatypes[0], tag: 0 }), name);
    vec![Item::Data(datatypes, name), Item::Let(resolver.text.binder(name), value)]
}

pub fn data(resolver: &mut Resolver<'_>, clauses: &[TypeClause]) -> Resolved<Item> {
    resolver.declare_data(&Vec::from_iter(clauses.iter().map(head)), |resolver, index| {
        let mut alternatives = Vec::new();
        for body in &clauses[index].bodies {
            let Phrase::Applied(parts) = &*body.phrase else { unreachable!("the grammar has no other") };
            let fields =
                parts[1..].iter().map(|field| annotation(resolver, field)).collect::<Resolved<_>>()?;
            alternatives.push(WrittenAlternative { name: parts[0].span, fields, labels: Vec::new() });
        }
        Ok(alternatives)
    })
}

pub fn alias(resolver: &mut Resolver<'_>, clause: &TypeClause) -> Resolved<()> {
    resolver.declare_alias(&head(clause), |resolver| annotation(resolver, &clause.bodies[0]))
}

fn head(clause: &TypeClause) -> TypeHead {
    TypeHead { name: clause.name, parameters: clause.parameters.clone() }
}
