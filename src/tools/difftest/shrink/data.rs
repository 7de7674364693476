//! Simpler stand-ins for a `case`, a record and a group.

use crate::language::abt::build;
use crate::language::abt::{
    Abstractor, Constructor, DataKind, Datatype, Group, Label, Operator, Pattern, PatternForm, Term, Type,
    Variable, View, substitute,
};
use crate::language::source::Span;

/// The `case` as one of its arms, without one of them, or with a simpler pattern.
pub fn simpler_cases(subject: &Term, patterns: &[Pattern], arms: &[Abstractor]) -> Vec<Term> {
    let mut candidates = Vec::new();
    for (pattern, arm) in patterns.iter().zip(arms) {
        let Some(parts) = named_parts(pattern, subject) else { continue };
        let bound = arm.binders.iter().zip(parts);
        candidates.push(bound.fold(arm.body.clone(), |body, (name, part)| substitute(&body, name, &part)));
    }
    for index in (0..arms.len()).filter(|_| arms.len() > 1) {
        candidates.push(build::matching(subject.clone(), without(patterns, index), without(arms, index)));
    }
    for index in 0..arms.len() {
        for (pattern, binders) in looser(&patterns[index], &arms[index].binders) {
            let (mut patterns, mut arms) = (patterns.to_vec(), arms.to_vec());
            (patterns[index], arms[index].binders) = (pattern, binders.into());
            // An arm that now takes more may stand for all those after it.
            candidates.push(build::matching(
                subject.clone(),
                patterns[..=index].into(),
                arms[..=index].into(),
            ));
            candidates.push(build::matching(subject.clone(), patterns, arms));
        }
    }
    if let View::Construct(constructor, fields) = subject.view()
        && constructor.is_sole()
    {
        candidates
            .extend((0..fields.len()).filter_map(|column| without_column(fields, patterns, arms, column)));
    }
    candidates
}

/// What each name stands for, if the subject is written with the pattern's constructors.
fn named_parts(pattern: &Pattern, subject: &Term) -> Option<Vec<Term>> {
    match (&pattern.form, subject.bare().view()) {
        (PatternForm::Name, _) => Some(vec![subject.clone()]),
        (PatternForm::Construct(wanted, parts), View::Construct(found, fields)) if *wanted == found => {
            let inner = parts.iter().zip(fields).map(|(part, field)| named_parts(part, &field.body));
            Some(inner.collect::<Option<Vec<_>>>()?.concat())
        }
        _ => (pattern.names() == 0).then(Vec::new),
    }
}

/// The pattern with a name in place of each of its tests in turn, and the variables that it then binds.
fn looser(pattern: &Pattern, binders: &[Variable]) -> Vec<(Pattern, Vec<Variable>)> {
    let mut candidates =
        Vec::from_iter((!pattern.is_name()).then(|| (build::name(), vec![build::fresh("_")])));
    let PatternForm::Construct(constructor, parts) = &pattern.form else { return candidates };
    let mut start = 0;
    for (index, part) in parts.iter().enumerate() {
        let end = start + part.names();
        for (part, own) in looser(part, &binders[start..end]) {
            let mut parts = parts.clone();
            parts[index] = part;
            let binders = [&binders[..start], &own, &binders[end..]].concat();
            candidates.push((build::pattern(PatternForm::Construct(*constructor, parts)), binders));
        }
        start = end;
    }
    candidates
}

/// A `case` on a record or a pair that is written out, as one on a tuple that lacks one of the fields.
fn without_column(
    fields: &[Abstractor],
    patterns: &[Pattern],
    arms: &[Abstractor],
    column: usize,
) -> Option<Term> {
    let tuple = Constructor::tuple(fields.len() - 1);
    let (mut patterns, mut arms) = (patterns.to_vec(), arms.to_vec());
    for (pattern, arm) in patterns.iter_mut().zip(&mut arms).filter(|(pattern, _)| !pattern.is_name()) {
        let parts = pattern.parts();
        let names = parts.get(column)?.names();
        let start: usize = parts[..column].iter().map(Pattern::names).sum();
        let mut binders = arm.binders.to_vec();
        let dropped = Vec::from_iter(binders.drain(start..start + names));
        arm.binders = binders.into();
        for name in dropped {
            arm.body = substitute(&arm.body, &name, &fields[column].body);
        }
        pattern.form = PatternForm::Construct(tuple, without(parts, column));
    }
    let subject = build::construct(tuple, without(fields, column));
    Some(build::matching(subject, patterns, arms))
}

/// A record with its fields in order, or without one of them; any other value as a constant of its type.
pub fn simpler_constructions(constructor: Constructor, fields: &[Abstractor]) -> Vec<Term> {
    if constructor.kind() != DataKind::Record {
        return constants(constructor.datatype);
    }
    let labels: &[Label] = &constructor.row().labels;
    let fewer = (0..fields.len())
        .map(|index| build::construct(Constructor::record(&without(labels, index)), without(fields, index)));
    fewer.chain([build::construct(constructor, fields.to_vec())]).collect()
}

/// A few of the smallest values of a datatype, with a guess for each field.
pub fn constants(datatype: Datatype) -> Vec<Term> {
    /// A type may have a great many.
    const MOST: usize = 3;
    let guess = |field: &Type| match field {
        Type::Num | Type::Variable(_) => Some(build::number(0)),
        Type::Bool => Some(build::boolean(false)),
        Type::Str => Some(build::string("")),
        Type::Data(Datatype::List, _) => Some(build::nil()),
        _ => None,
    };
    let value = |one: Constructor| {
        Some(build::construct(one, one.row().fields.iter().map(guess).collect::<Option<_>>()?))
    };
    let mut values = Vec::from_iter(datatype.constructors().filter_map(value));
    values.sort_by_key(Term::size);
    values.truncate(MOST);
    values
}

/// The group without each member in turn, whose uses become uses of the next.
pub fn smaller_groups(group: Group<'_>) -> Vec<Term> {
    let (names, functions) = (group.variables(), Vec::from_iter(group.functions().cloned()));
    let smaller = |index: usize| {
        let heir = build::variable(&names[(index + 1) % names.len()]);
        let redirected = |term: &Term| substitute(term, &names[index], &heir);
        let functions = Vec::from_iter(without(&functions, index).iter().map(redirected));
        let body = redirected(group.body());
        match (&without(names, index)[..], &functions[..]) {
            ([name], [function]) => build::bind(
                Operator::Let,
                name.clone(),
                build::rec(None, name.clone(), function.clone()),
                body,
            ),
            (names, _) => Group::term(names.to_vec(), functions, body, Span::NOWHERE),
        }
    };
    (0..names.len()).filter(|_| names.len() > 1).map(smaller).collect()
}

pub fn without<T: Clone>(things: &[T], index: usize) -> Vec<T> {
    [&things[..index], &things[index + 1..]].concat()
}
