//! An abstract syntax tree goes in; a program comes out, each operator checked against its arity.

use super::data::{annotation, call, data, head, label_index, labelled, malformed, pattern};
use super::signature::{DATA_ITEMS, DATA_OPERATORS, ITEMS, LITERALS, SIGNATURE};
use super::tree::{Argument, Head, Tree};
use crate::language::abt::{Abstractor, Field, Group, Item, Literal, Operator, Pattern, Term, Variable};
use crate::language::source::{Diagnostic, Span, cite, nearest};
use crate::language::syntax::resolve::records;
use crate::language::syntax::resolve::resolver::{Resolved, Resolver, within_limit};
use crate::language::syntax::sugar;
use crate::language::syntax::token::meaning;

pub fn resolve(trees: &[Tree], resolver: &mut Resolver<'_>) -> Resolved<()> {
    for tree in trees {
        let is_data_item = |word: &str| {
            DATA_ITEMS.contains(&word) && resolver.scope.find(word).is_none() && !tree.arguments.is_empty()
        };
        let item = match tree.name().map(|name| resolver.text.at(name)) {
            Some(word) if is_data_item(word) => data_item(resolver, word, tree)?,
            _ => match item(resolver, tree) {
                Ok(item) => Some(item),
                Err(error) => {
                    resolver.recover(error, tree.span, Vec::from_iter(defined_by(resolver, tree)))?;
                    None
                }
            },
        };
        item.into_iter().try_for_each(|item| resolver.add(item))?;
    }
    Ok(())
}

/// The `x` of `define(x; e)` and its like.
fn defined_by(resolver: &Resolver<'_>, tree: &Tree) -> Option<Variable> {
    let word = |head: &Head| if let Head::Name(name, _) = head { Some(*name) } else { None };
    let defines = ["define", "definelazy", "input"].contains(&resolver.text.at(word(&tree.head)?));
    word(&tree.arguments.first()?.body.head).filter(|_| defines).map(|name| resolver.text.binder(name))
}

/// An abbreviation leaves no item.
fn data_item(resolver: &mut Resolver<'_>, word: &str, tree: &Tree) -> Resolved<Option<Item>> {
    match (word, tree.plain_arguments().as_deref()) {
        ("data", Some(sums)) => data(resolver, sums).map(Some),
        ("test", Some([claim])) => Ok(Some(Item::Test(term(resolver, claim)?))),
        ("type", Some([name, body])) => resolver
            .declare_alias(&head(resolver.text, name)?, |resolver| annotation(resolver, body))
            .map(|()| None),
        ("definerec", _) => {
            let (variables, functions, _) = group(resolver, tree, 0, "definerec(f.g.in(e1; e2))")?;
            Ok(Some(Item::group(variables, functions, tree.span)))
        }
        _ => Err(malformed(tree, "data(sum(t; C; ...))`, `type(t; T)` or `test(e)")),
    }
}

/// `word(f.g.in(e1; e2; ...))`: the names, their functions, and the trees that follow those, of which there are `more`.
fn group<'t>(
    resolver: &mut Resolver<'_>,
    tree: &'t Tree,
    more: usize,
    shape: &str,
) -> Resolved<(Vec<Variable>, Vec<Term>, Vec<&'t Tree>)> {
    let [Argument { binders, body }] = &tree.arguments[..] else { return Err(malformed(tree, shape)) };
    let mut parts = match call(resolver.text, body) {
        Some(("in", parts)) if binders.len() > 1 && parts.len() == binders.len() + more => parts,
        _ => return Err(malformed(tree, shape)),
    };
    let variables = binders.iter().map(|binder| resolver.text.binder(*binder)).collect();
    let (variables, functions) = resolver.group(variables, |resolver, index| term(resolver, parts[index]))?;
    Ok((variables, functions, parts.split_off(binders.len())))
}

fn item(resolver: &mut Resolver<'_>, tree: &Tree) -> Resolved<Item> {
    let (word, index) = match &tree.head {
        Head::Name(name, index) => (resolver.text.at(*name), index.as_deref()),
        _ => ("", None),
    };
    if !ITEMS.contains(&word) || resolver.scope.find(word).is_some() || tree.arguments.is_empty() {
        return term(resolver, tree).map(Item::Expression);
    }
    const FORMS: &str = "`define(x; e)`, `definelazy(x; e)`, `input{T}(x)`, `input{T}(x; e)` and `print(e)`";
    let misshapen = || {
        Diagnostic::rejected(format!("this `{word}` is malformed"), tree.span, "in this item")
            .help(format!("the items are {FORMS}"))
    };
    let text = resolver.text;
    let binder = |name: &Tree| match name.head {
        Head::Name(span, None) if span == name.span => Ok(text.binder(span)),
        _ => Err(misshapen()),
    };
    match (word, index, tree.plain_arguments().ok_or_else(misshapen)?.as_slice()) {
        ("print", None, [text]) => Ok(Item::Print(term(resolver, text)?)),
        ("define", None, [name, value]) => Ok(Item::Let(binder(name)?, term(resolver, value)?)),
        ("definelazy", None, [name, value]) => Ok(Item::LetLazy(binder(name)?, term(resolver, value)?)),
        ("input", Some(written), [name, default @ ..]) if default.len() <= 1 => {
            let default = default.first().map(|default| term(resolver, default)).transpose()?;
            sugar::input(binder(name)?, annotation(resolver, written)?, default, tree.span)
        }
        _ => Err(misshapen()),
    }
}

fn term(resolver: &mut Resolver<'_>, tree: &Tree) -> Resolved {
    let Head::Name(name, index) = &tree.head else {
        return Ok(Term::literal(raw_string(resolver, tree)?, tree.span));
    };
    let word = resolver.text.at(*name);
    // Without brackets after it, `catch` is an ordinary name.
    let is_free_variable = word == "catch" && *name == tree.span;
    if DATA_OPERATORS.contains(&word) && resolver.scope.find(word).is_none() && !is_free_variable {
        return data_operation(resolver, word, index.as_deref(), tree).and_then(within_limit);
    }
    let Some(operator) = operator(resolver, *name, index.as_deref(), tree)? else {
        return resolver.variable(*name, operator_names());
    };
    check_arity(&operator, word, tree)?;
    let mut arguments = abstractors(resolver, tree)?;
    Ok(match operator {
        Operator::Rec(annotation) => sugar::recursive(annotation, arguments.remove(0), tree.span),
        Operator::Ap => {
            sugar::apply(arguments.remove(0).body, None, vec![(arguments.remove(0).body, tree.span)])
        }
        Operator::Case(_) => Term::new(Operator::list_case(tree.span), arguments, tree.span),
        operator => Term::new(operator, arguments, tree.span),
    })
}

fn abstractors(resolver: &mut Resolver<'_>, tree: &Tree) -> Resolved<Vec<Abstractor>> {
    let mut arguments = Vec::new();
    for Argument { binders, body } in &tree.arguments {
        let binders = binders.iter().map(|binder| resolver.text.binder(*binder)).collect();
        arguments.push(resolver.under(binders, |resolver| term(resolver, body))?);
    }
    Ok(arguments)
}

/// These are families of operators, or have parts that are no terms.
fn data_operation(resolver: &mut Resolver<'_>, word: &str, index: Option<&Tree>, tree: &Tree) -> Resolved {
    let span = tree.span;
    let unary = |resolver: &mut Resolver<'_>, operator, operand| {
        Ok(Term::new(operator, [term(resolver, operand)?], span))
    };
    match (word, index, tree.plain_arguments().as_deref()) {
        ("triv", None, Some([])) => records::of_terms(Vec::new(), span),
        ("record", None, Some(fields)) => records::of_terms(labelled(resolver, fields, term)?, span),
        ("get", Some(label), Some([record])) => {
            let label = records::written_label(resolver.text, label_index(label)?)?;
            unary(resolver, Operator::Select(label), record)
        }
        ("inj", Some(label), Some([inner])) => {
            let constructor = resolver.variant(&records::written_label(resolver.text, label_index(label)?)?);
            unary(resolver, Operator::Construct(constructor), inner)
        }
        ("pr", Some(side), Some([pair]))
            if let Some(field) = meaning(&SIDES, resolver.text.at(side.span)) =>
        {
            unary(resolver, Operator::Project(field), pair)
        }
        ("match", None, Some([subject, arms @ ..])) if !arms.is_empty() => {
            let subject = term(resolver, subject)?;
            let arms = arms.iter().map(|written| arm(resolver, written)).collect::<Resolved<_>>()?;
            resolver.case(subject, arms, term, span)
        }
        ("catch", None, Some([body, handler])) => resolver.handler(*body, None, handler, term, span),
        ("fix", _, _) => {
            let annotation = index.map(|index| annotation(resolver, index)).transpose()?;
            check_arity(&Operator::Fix(None), word, tree)?;
            Ok(sugar::recursive(annotation, abstractors(resolver, tree)?.remove(0), span))
        }
        ("letrec", None, _) => {
            let (variables, functions, body) = group(resolver, tree, 1, "letrec(f.g.in(e1; e2; e))")?;
            let Abstractor { binders, body } =
                resolver.under(variables, |resolver| term(resolver, body[0]))?;
            Ok(Group::term(binders, functions, body, span))
        }
        ("catch", ..) => Err(malformed(tree, "catch(e1; e2)")),
        ("get", ..) => Err(malformed(tree, "get[x](e)")),
        ("inj", ..) => Err(malformed(tree, "inj[l](e)")),
        ("pr", ..) => Err(malformed(tree, "pr[l](e)` or `pr[r](e)")),
        ("match", ..) => Err(malformed(tree, "match(e; arm(p; e); ...)")),
        ("letrec", ..) => Err(malformed(tree, "letrec(f.g.in(e1; e2; e))")),
        _ => Err(malformed(tree, "triv` or `record(field[x](e); ...)")),
    }
}

const SIDES: [(&str, Field); 2] = [("l", Field::FIRST), ("r", Field::SECOND)];

fn arm<'t>(resolver: &mut Resolver<'_>, tree: &'t Tree) -> Resolved<(Pattern, &'t Tree)> {
    let parts = call(resolver.text, tree).filter(|(word, _)| *word == "arm").map(|(_, parts)| parts);
    let Some(&[written, body]) = parts.as_deref() else { return Err(malformed(tree, "arm(p; e)")) };
    Ok((pattern(resolver, written)?, body))
}

/// The constant that a part of a pattern is, if it is one.
pub fn literal(resolver: &Resolver<'_>, tree: &Tree) -> Resolved<Option<Literal>> {
    match &tree.head {
        _ if !tree.arguments.is_empty() => Ok(None),
        Head::Name(name, index) if resolver.operator(*name).is_none() => {
            constant(resolver, resolver.text.at(*name), index.as_deref())
        }
        Head::Name(..) => Ok(None),
        _ => raw_string(resolver, tree).map(Some),
    }
}

/// The constant that a word with its index stands for, if it does.
fn constant(resolver: &Resolver<'_>, word: &str, index: Option<&Tree>) -> Resolved<Option<Literal>> {
    Ok(Some(match (word, index) {
        ("z", None) => Literal::Num(0.into()),
        ("true" | "false", None) => Literal::Bool(word == "true"),
        ("num", Some(Tree { head: Head::Number, span, .. })) => resolver.number(*span),
        ("str", Some(Tree { head: Head::String, span, .. })) if resolver.text.at(*span).starts_with('"') => {
            resolver.string(*span)?
        }
        _ => return Ok(None),
    }))
}

fn operator_names() -> impl Iterator<Item = &'static str> {
    SIGNATURE.iter().map(|(word, _)| *word).chain(LITERALS)
}

/// `str[text]` is the only term that is a single token and no name.
fn raw_string(resolver: &Resolver<'_>, tree: &Tree) -> Resolved<Literal> {
    let written = resolver.text.at(tree.span);
    match written.strip_prefix("str[").and_then(|rest| rest.strip_suffix(']')) {
        Some(text) => Ok(Literal::Str(text.into())),
        None => Err(Diagnostic::rejected(format!("expected a term, found {}", cite(written)), tree.span, "")
            .help("in the abstract notation, a literal is an operator: `num[3]`, `str[abc]`")),
    }
}

/// The operator that a name and its index stand for, or none if they are a variable.
fn operator(
    resolver: &mut Resolver<'_>,
    name: Span,
    index: Option<&Tree>,
    tree: &Tree,
) -> Resolved<Option<Operator>> {
    let word = resolver.text.at(name);
    let alone = name == tree.span;
    if let Some(variable) = resolver.scope.find(word) {
        if alone {
            return Ok(None);
        }
        if let (Some(named), None) = (resolver.operator(name), index) {
            return Ok(Some(named));
        }
        let message = format!("{} is a variable here, not an operator", cite(word));
        let mut misused = Diagnostic::rejected(message, name, "");
        if resolver.scope.own_names().contains(&word) {
            misused = misused.at(variable.span(), "bound here");
        }
        return Err(misused.help("to apply a function, write `ap(f; e)`"));
    }
    if let Some(constant) = constant(resolver, word, index)? {
        return Ok(Some(Operator::Literal(constant)));
    }
    let is_open = resolver.scope.is_open;
    let mut written = |index| annotation(resolver, index);
    let misindexed = |help: &str| {
        Diagnostic::rejected(format!("{} has the wrong index", cite(word)), tree.span, "").help(help)
    };
    match (word, meaning(&SIGNATURE, word), index) {
        ("num" | "str", ..) if !alone => Err(misindexed("a literal is written `num[3]` or `str[abc]`")),
        (_, Some(Operator::Lam(_)), Some(index)) => Ok(Some(Operator::Lam(Some(written(index)?)))),
        (_, Some(Operator::Rec(_)), Some(index)) => Ok(Some(Operator::Rec(Some(written(index)?)))),
        (_, Some(Operator::Ascribe(_)), Some(index)) => Ok(Some(Operator::Ascribe(written(index)?))),
        (_, Some(_), Some(_)) => Err(misindexed("only `num`, `str`, `lam`, `rec` and `as` take an index")),
        // An operator that needs arguments and has none may be meant as a free variable, as `s` often is.
        (_, Some(operator), None) if alone && !operator.arity().is_empty() && is_open => Ok(None),
        (_, Some(operator), None) => Ok(Some(operator)),
        (_, None, _) if alone => Ok(None),
        (_, None, _) => {
            let mut unknown = Diagnostic::rejected(format!("{} is not an operator", cite(word)), name, "");
            let names: Vec<&str> = operator_names().collect();
            let meant = if word == "succ" { Some("s") } else { nearest(word, names) };
            unknown.help.extend(meant.map(|meant| format!("did you mean `{meant}`?")));
            Err(unknown)
        }
    }
}

fn check_arity(operator: &Operator, word: &str, tree: &Tree) -> Resolved<()> {
    let given: Vec<usize> = tree.arguments.iter().map(|argument| argument.binders.len()).collect();
    let arity = operator.arity();
    if given == *arity {
        return Ok(());
    }
    const MOST_SHOWN: usize = 8;
    let tuple = |valences: &[usize]| {
        let shown: Vec<String> = valences.iter().take(MOST_SHOWN).map(usize::to_string).collect();
        format!("({}{})", shown.join(", "), if valences.len() > MOST_SHOWN { ", ..." } else { "" })
    };
    let arguments: Vec<&str> = arity.iter().map(|&valence| ["e", "x.e", "x.y.e"][valence.min(2)]).collect();
    let pattern = arguments.join("; ");
    let message = format!("`{word}` does not fit its arity: ar({word}) = {}", tuple(&arity));
    let help = match *arity {
        [] => format!("`{word}` takes no arguments"),
        _ => format!("an arity says how many variables each argument binds: write `{word}({pattern})`"),
    };
    Err(Diagnostic::rejected(message, tree.span, format!("here it has {}", tuple(&given))).help(help))
}
