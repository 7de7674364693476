//! An abstract syntax tree goes in; a program comes out, each operator checked against its arity.

use super::tree::{Argument, Head, Tree};
use super::{ITEMS, LITERALS, SIGNATURE};
use crate::language::abt::{Item, Literal, Operator, Program, Term, Type};
use crate::language::source::{Diagnostic, Span, cite, nearest};
use crate::language::syntax::scope::{Resolved, Resolver};
use crate::language::syntax::sugar;
use crate::language::syntax::token::meaning;

pub fn resolve(trees: Vec<Tree>, resolver: &mut Resolver<'_>) -> Resolved<Program> {
    let mut items = Vec::new();
    for tree in trees {
        let item = item(resolver, &tree)?;
        if let Some(variable) = item.variable() {
            resolver.scope.enter(variable);
        }
        items.push(item);
    }
    Ok(Program { items })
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
    let malformed = || {
        Diagnostic::rejected(format!("this `{word}` is malformed"), tree.span, "in this item")
            .help(format!("the items are {FORMS}"))
    };
    let text = resolver.text;
    let binder = |name: &Tree| match name.head {
        Head::Name(span, None) if span == name.span => Ok(text.binder(span)),
        _ => Err(malformed()),
    };
    match (word, index, plain_arguments(tree).ok_or_else(malformed)?.as_slice()) {
        ("print", None, [text]) => Ok(Item::Print(term(resolver, text)?)),
        ("define", None, [name, value]) => Ok(Item::Let(binder(name)?, term(resolver, value)?)),
        ("definelazy", None, [name, value]) => Ok(Item::LetLazy(binder(name)?, term(resolver, value)?)),
        ("input", Some(written), [name, default @ ..]) if default.len() <= 1 => {
            let default = default.first().map(|default| term(resolver, default)).transpose()?;
            sugar::input(binder(name)?, annotation(resolver, written)?, default, tree.span)
        }
        _ => Err(malformed()),
    }
}

/// The arguments, if none of them binds a variable.
fn plain_arguments(tree: &Tree) -> Option<Vec<&Tree>> {
    tree.arguments.iter().map(|argument| argument.binders.is_empty().then_some(&argument.body)).collect()
}

fn term(resolver: &mut Resolver<'_>, tree: &Tree) -> Resolved {
    let Head::Name(name, index) = &tree.head else { return raw_string(resolver, tree) };
    let Some(operator) = operator(resolver, *name, index.as_deref(), tree)? else {
        return resolver.variable(*name, operator_names());
    };
    check_arity(&operator, resolver.text.at(*name), tree)?;
    let mut arguments = Vec::new();
    for Argument { binders, body } in &tree.arguments {
        let binders = binders.iter().map(|binder| resolver.text.binder(*binder)).collect();
        arguments.push(resolver.under(binders, |resolver| term(resolver, body))?);
    }
    match operator {
        Operator::Rec(annotation) => sugar::recursive(annotation, arguments.remove(0), tree.span),
        operator => Ok(Term::new(operator, arguments, tree.span)),
    }
}

fn operator_names() -> impl Iterator<Item = &'static str> {
    SIGNATURE.iter().map(|(word, _)| *word).chain(LITERALS)
}

/// `str[text]` is the only term that is a single token and no name.
fn raw_string(resolver: &Resolver<'_>, tree: &Tree) -> Resolved {
    let written = resolver.text.at(tree.span);
    match written.strip_prefix("str[").and_then(|rest| rest.strip_suffix(']')) {
        Some(text) => Ok(Term::literal(Literal::Str(text.into()), tree.span)),
        None => Err(Diagnostic::rejected(format!("expected a term, found {}", cite(written)), tree.span, "")
            .help("in the abstract notation, a literal is an operator: `num[3]`, `str[abc]`")),
    }
}

/// The operator that a name and its index stand for, or none if they are a variable.
fn operator(
    resolver: &Resolver<'_>,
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
        let message = format!("{} is a variable here, not an operator", cite(word));
        return Err(Diagnostic::rejected(message, name, "")
            .at(variable.span(), "bound here")
            .help("to apply a function, write `ap(f; e)`"));
    }
    let literal = |literal| Some(Operator::Literal(literal));
    let written = |index| annotation(resolver, index);
    let misindexed = |help: &str| {
        Diagnostic::rejected(format!("{} has the wrong index", cite(word)), tree.span, "").help(help)
    };
    match (word, meaning(&SIGNATURE, word), index) {
        ("z", _, None) => Ok(literal(Literal::Num(0.into()))),
        ("num", _, Some(Tree { head: Head::Number, span, .. })) => Ok(literal(resolver.number(*span))),
        ("str", _, Some(Tree { head: Head::String, span, .. }))
            if resolver.text.at(*span).starts_with('"') =>
        {
            resolver.string(*span).map(literal)
        }
        ("num" | "str", ..) if !alone => Err(misindexed("a literal is written `num[3]` or `str[abc]`")),
        (_, Some(Operator::Lam(_)), Some(index)) => Ok(Some(Operator::Lam(Some(written(index)?)))),
        (_, Some(Operator::Rec(_)), Some(index)) => Ok(Some(Operator::Rec(Some(written(index)?)))),
        (_, Some(Operator::Ascribe(_)), Some(index)) => Ok(Some(Operator::Ascribe(written(index)?))),
        (_, Some(_), Some(_)) => Err(misindexed("only `num`, `str`, `lam`, `rec` and `as` take an index")),
        // An operator that needs arguments and has none may be meant as a free variable, as `s` often is.
        (_, Some(operator), None) if alone && !operator.arity().is_empty() && resolver.scope.is_open => {
            Ok(None)
        }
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

fn annotation(resolver: &Resolver<'_>, tree: &Tree) -> Resolved<Type> {
    let part = |tree| annotation(resolver, tree);
    let written = resolver.text.at(tree.span);
    let word = if let Head::Name(name, None) = tree.head { resolver.text.at(name) } else { "" };
    match (word, plain_arguments(tree).as_deref()) {
        ("arr", Some([from, to])) => Ok(Type::arrow(part(from)?, part(to)?)),
        ("prod", Some([first, second])) => Ok(Type::product(part(first)?, part(second)?)),
        ("list", Some([element])) => Ok(Type::list(part(element)?)),
        _ => sugar::named_type(written, tree.span, "`list(T)`, `prod(T; T)` and `arr(T; T)`"),
    }
}
