//! PLAI's `define-type`, and the functions that come with each of its constructors.
//!
//! ```text
//! {define-type {tree 'a} {Leaf} {Node {left : {tree 'a}} {key : 'a} {right : {tree 'a}}}}
//!
//! Node?        fun x => case x { Node _ _ _ => true | _ => false }
//! Node-key     fun x => case x { Node _ key _ => key | _ => error }
//! ```

use rustc_hash::FxHashMap;

use super::declarations::{annotation, type_variable, typed_fields};
use super::forms::BuiltIn;
use super::tree::Tree;
use super::usage::{Usage, is_bindable, word};
use crate::language::abt::{
    Abstractor, Constructor, Field, Label, Literal, Operator, Pattern, PatternForm, Term, Variable,
};
use crate::language::groups::groups;
use crate::language::source::Span;
use crate::language::syntax::nesting::check_depth;
use crate::language::syntax::resolve::records;
use crate::language::syntax::resolve::resolver::{Resolved, Resolver};
use crate::language::syntax::resolve::scope::Scope;
use crate::language::syntax::resolve::types::{TypeHead, WrittenAlternative};
use crate::language::syntax::sugar;

/// `define-type`s and `define-type-alias`es that may mention each other.
pub fn define_types(resolver: &mut Resolver<'_>, usages: &[Usage<'_>]) -> Resolved<()> {
    let heads: Vec<TypeHead> = usages.iter().map(head).collect::<Resolved<_>>()?;
    check_depth(heads.len(), heads.first().map_or(Span::NOWHERE, |head| head.name))?;
    let uses = mentions(resolver, usages, &heads);
    let is_alias = |index: &usize| usages[*index].form == BuiltIn::DefineAlias;
    let turns = turns_of_aliases(&uses, is_alias);

    for group in groups(&uses) {
        let (mut aliases, datatypes): (Vec<usize>, Vec<usize>) = group.into_iter().partition(is_alias);
        aliases.sort_by_key(|index| turns[*index]);
        let define_aliases = |resolver: &mut Resolver<'_>| {
            aliases.iter().try_for_each(|index| define_alias(resolver, &usages[*index], &heads[*index]))
        };
        if datatypes.is_empty() {
            define_aliases(resolver)?;
            continue;
        }
        let own = Vec::from_iter(datatypes.iter().map(|index| heads[*index].clone()));
        let alternatives = |resolver: &mut Resolver<'_>, member: usize| {
            let usage = &usages[datatypes[member]];
            usage.parts[1..].iter().map(|variant| alternative(resolver, usage, variant)).collect()
        };
        let item = resolver.declare_data_and_aliases(&own, alternatives, define_aliases)?;
        resolver.add(item)?;
    }
    Ok(())
}

/// A number for each definition, by which an abbreviation comes after the abbreviations that it mentions.
fn turns_of_aliases(uses: &[Vec<usize>], is_alias: impl Fn(&usize) -> bool) -> Vec<usize> {
    let among_aliases =
        Vec::from_iter(uses.iter().map(|used| used.iter().copied().filter(&is_alias).collect()));
    let mut turns = vec![0; uses.len()];
    for (turn, index) in groups(&among_aliases).into_iter().flatten().enumerate() {
        turns[index] = turn;
    }
    turns
}

/// For each definition, the indices of those that it mentions. A name that is declared more than once means the latest
/// so far, or else the first. An abbreviation never means itself.
fn mentions(resolver: &Resolver<'_>, usages: &[Usage<'_>], heads: &[TypeHead]) -> Vec<Vec<usize>> {
    let mut declared: FxHashMap<&str, Vec<usize>> = FxHashMap::default();
    for (index, head) in heads.iter().enumerate() {
        declared.entry(resolver.text.at(head.name)).or_default().push(index);
    }
    let meant = |user: usize, name: &str| {
        let all = declared.get(name)?;
        let is_so_far =
            |index: &usize| *index < user || *index == user && usages[user].form == BuiltIn::DefineType;
        let so_far = &all[..all.partition_point(is_so_far)];
        so_far.last().or(all.first()).copied()
    };
    let uses = |(user, usage): (usize, &Usage<'_>)| {
        type_names(usage).into_iter().filter_map(|name| meant(user, name)).collect()
    };
    usages.iter().enumerate().map(uses).collect()
}

/// The names in the types of its fields, or in the type that it abbreviates.
fn type_names<'a>(usage: &Usage<'a>) -> Vec<&'a str> {
    let (mut names, mut pending) = (Vec::new(), Vec::new());
    for part in &usage.parts[1..] {
        match usage.form {
            BuiltIn::DefineAlias => pending.push(part),
            _ => pending.extend(part.list().unwrap_or_default().iter().skip(1)),
        }
    }
    while let Some(tree) = pending.pop() {
        match tree.list() {
            Some([_label, colon, written]) if word(usage.text, colon) == ":" => pending.push(written),
            Some(parts) => pending.extend(parts),
            None if type_variable(usage.text, tree).is_none() => names.push(word(usage.text, tree)),
            None => {}
        }
    }
    names
}

fn define_alias(resolver: &mut Resolver<'_>, usage: &Usage<'_>, head: &TypeHead) -> Resolved<()> {
    let [_, body] = usage.parts else { return Err(usage.malformed(usage.span)) };
    resolver.declare_alias(head, |resolver| annotation(resolver, body))
}

/// `t` or `{t 'a ...}`
fn head(usage: &Usage<'_>) -> Resolved<TypeHead> {
    let written = usage.parts.first().ok_or_else(|| usage.malformed(usage.span))?;
    let (name, parameters) = written.list().and_then(<[Tree]>::split_first).unwrap_or((written, &[]));
    match parameters.iter().map(|parameter| type_variable(usage.text, parameter)).collect() {
        Some(parameters) if is_bindable(usage.text, name) => Ok(TypeHead { name: name.span, parameters }),
        _ => Err(usage.malformed(written.span)),
    }
}

/// `{V {field : T} ...}`
fn alternative(
    resolver: &mut Resolver<'_>,
    usage: &Usage<'_>,
    variant: &Tree,
) -> Resolved<WrittenAlternative> {
    let parts =
        variant.list().and_then(<[Tree]>::split_first).filter(|(name, _)| is_bindable(usage.text, name));
    let parts = parts.and_then(|(name, fields)| Some((name, typed_fields(usage.text, fields)?)));
    let (name, written) = parts.ok_or_else(|| usage.malformed(variant.span))?;
    let (mut labels, mut fields) = (Vec::new(), Vec::new());
    for (label, field) in written {
        labels.push(records::written_label(usage.text, label)?);
        fields.push(annotation(resolver, field)?);
    }
    // Fields that have only their positions are declared as the other notations declare them.
    if labels.iter().enumerate().all(|(index, label)| label.is_implied_at(index)) {
        labels.clear();
    }
    Ok(WrittenAlternative { name: name.span, fields, labels })
}

/// A function that comes with a constructor.
#[derive(Clone, Copy)]
pub enum Accessor {
    Predicate(Constructor),
    Selector(Field),
}

/// What `V?` or `V-field` means. If nothing has bound that name, any constructor in scope may give it a meaning.
pub fn accessor(scope: &Scope, name: &str) -> Option<Accessor> {
    if scope.find(name).is_some() {
        return None;
    }
    let constructor = |name: &str| match scope.find_operator(name) {
        Some(&Operator::Construct(constructor)) => Some(constructor),
        _ => None,
    };
    if let Some(tested) = name.strip_suffix('?').and_then(constructor) {
        return Some(Accessor::Predicate(tested));
    }
    name.match_indices('-').find_map(|(at, _)| {
        let constructor = constructor(&name[..at])?;
        let wanted = Label::Name(name[at + 1..].into());
        let index = constructor.row().labels.iter().position(|label| *label == wanted)?;
        Some(Accessor::Selector(Field { constructor, index }))
    })
}

pub fn accessor_function(accessor: Accessor, name: &str, span: Span) -> Term {
    let truth = |truth| Term::literal(Literal::Bool(truth), span);
    match accessor {
        Accessor::Predicate(tested) => one_arm(tested, |_| truth(true), truth(false), span),
        Accessor::Selector(Field { constructor, index }) => {
            let error = sugar::error(
                &format!("`{name}` needs a value that `{}` has built", constructor.name()),
                span,
            );
            one_arm(constructor, |fields| Term::variable(fields[index].clone(), span), error, span)
        }
    }
}

/// `fun x => case x { C fields => body | _ => otherwise }`
fn one_arm(
    constructor: Constructor,
    body: impl FnOnce(&[Variable]) -> Term,
    otherwise: Term,
    span: Span,
) -> Term {
    let fields = Vec::from_iter(constructor.fields().map(|_| Variable::fresh("_", span)));
    let body = body(&fields);
    let mut arms = vec![(Pattern::flat(constructor, span), Abstractor::new(fields, body))];
    if !constructor.is_sole() {
        arms.push((
            Pattern { form: PatternForm::Name, span },
            Abstractor::new([Variable::fresh("_", span)], otherwise),
        ));
    }
    let subject = Variable::fresh("x", span);
    let case = sugar::case(Term::variable(subject.clone(), span), arms, span);
    sugar::function(vec![None], Abstractor::new([subject], case), span)
}
