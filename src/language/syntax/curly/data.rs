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
use super::tree::Tree;
use super::usage::{Usage, is_bindable, word};
use crate::language::abt::{
    Abstractor, Constructor, Label, Literal, Operator, Pattern, PatternForm, Term, Variable,
};
use crate::language::groups::groups;
use crate::language::source::Span;
use crate::language::syntax::nesting::check_depth;
use crate::language::syntax::resolver::{Resolved, Resolver};
use crate::language::syntax::types::{TypeHead, WrittenAlternative};
use crate::language::syntax::{records, sugar};

/// `define-type`s that follow each other, and so may mention each other.
pub fn define_types(resolver: &mut Resolver<'_>, usages: &[Usage<'_>]) -> Resolved<()> {
    let heads: Vec<TypeHead> = usages.iter().map(head).collect::<Resolved<_>>()?;
    check_depth(heads.len(), usages[0].span)?;
    let mut declared: FxHashMap<&str, Vec<usize>> = FxHashMap::default();
    for (index, head) in heads.iter().enumerate() {
        declared.entry(resolver.text.at(head.name)).or_default().push(index);
    }
    // A name that is declared more than once means the latest so far, or else the first.
    let meant = |user: usize, name: &str| {
        let all = declared.get(name)?;
        Some(all[all.partition_point(|index| *index <= user).saturating_sub(1)])
    };
    let uses = |(user, usage): (usize, &Usage<'_>)| {
        type_names(usage).into_iter().filter_map(|name| meant(user, name)).collect()
    };
    for group in groups(&Vec::from_iter(usages.iter().enumerate().map(uses))) {
        let own = Vec::from_iter(group.iter().map(|index| heads[*index].clone()));
        let item = resolver.declare_data(&own, |resolver, member| {
            let usage = &usages[group[member]];
            usage.parts[1..].iter().map(|variant| alternative(resolver, usage, variant)).collect()
        })?;
        resolver.add(item)?;
    }
    Ok(())
}

/// The names in the types of its fields.
fn type_names<'a>(usage: &Usage<'a>) -> Vec<&'a str> {
    let (mut names, mut pending) = (Vec::new(), Vec::new());
    for variant in &usage.parts[1..] {
        pending.extend(variant.list().unwrap_or_default().iter().skip(1));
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

pub fn define_alias(resolver: &mut Resolver<'_>, usage: &Usage<'_>) -> Resolved<()> {
    let [_, body] = usage.parts else { return Err(usage.malformed(usage.span)) };
    resolver.declare_alias(&head(usage)?, |resolver| annotation(resolver, body))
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

/// What `V?` or `V-field` means, where nothing has bound that name.
pub fn derived_function(resolver: &Resolver<'_>, tree: &Tree) -> Option<Term> {
    let (name, span) = (word(resolver.text, tree), tree.span);
    let constructor = |name: &str| match resolver.scope.find_operator(name) {
        Some(&Operator::Construct(constructor)) => Some(constructor),
        _ => None,
    };
    if resolver.scope.find(name).is_some() {
        return None;
    }
    if let Some(tested) = name.strip_suffix('?').and_then(constructor) {
        let truth = |truth| Term::literal(Literal::Bool(truth), span);
        return Some(one_arm(tested, |_| truth(true), truth(false), span));
    }
    name.match_indices('-').find_map(|(at, _)| {
        let owner = constructor(&name[..at])?;
        let index =
            owner.row().labels.iter().position(|label| *label == Label::Name(name[at + 1..].into()))?;
        let remark = format!("`{name}` needs a value that `{}` has built", owner.name());
        let error = sugar::error(&remark, span);
        Some(one_arm(owner, |fields| Term::variable(fields[index].clone(), span), error, span))
    })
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
