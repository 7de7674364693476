//! An infix syntax tree goes in; a program comes out, with names resolved and the sugar gone.
//!
//! ```text
//! let rec f x = e in b     let(rec(f.lam(x.e)); f.b)
//! let (x, y) = e in b      let(e; p.let(fst(p); x.let(snd(p); y.b)))
//! ```

use super::tree::{CellArm, Lambda, LetClause, Phrase, Statement, Tree};
use crate::language::abt::{Field, Item, Operator, Program, Term, Type, Variable};
use crate::language::source::Span;
use crate::language::syntax::scope::{Resolved, Resolver, within_limit};
use crate::language::syntax::token::{PREFIXES, RESERVED, meaning};
use crate::language::syntax::{refusals, sugar};

pub fn resolve(statements: Vec<Statement>, resolver: &mut Resolver<'_>) -> Resolved<Program> {
    let mut items = Vec::new();
    for statement in statements {
        match &statement {
            Statement::Expression(tree) => items.push(Item::Expression(term(resolver, tree)?)),
            Statement::Print(tree) => items.push(Item::Print(term(resolver, tree)?)),
            Statement::Definition(binding) => {
                let item = if matches!(**binding, LetClause::Lazy(..)) { Item::LetLazy } else { Item::Let };
                for (variable, value) in definitions(resolver, binding)? {
                    resolver.scope.enter(&variable);
                    items.push(item(variable, within_limit(value)?));
                }
            }
            Statement::Input(name, written, default) => {
                let variable = resolver.text.binder(*name);
                let annotation = annotation(resolver, written)?;
                let default = default.as_ref().map(|tree| term(resolver, tree)).transpose()?;
                let span = name.to(default.as_ref().map_or(written.span, Term::span));
                resolver.scope.enter(&variable);
                items.push(sugar::input(variable, annotation, default, span)?);
            }
        }
    }
    Ok(Program { items })
}

fn term(resolver: &mut Resolver<'_>, tree: &Tree) -> Resolved {
    let span = tree.span;
    let resolved = match &*tree.phrase {
        Phrase::Name => resolver.variable(span, RESERVED.iter().map(|(word, _)| *word)),
        Phrase::Number => Ok(Term::literal(resolver.number(span), span)),
        Phrase::String => resolver.string(span).map(|text| Term::literal(text, span)),
        Phrase::Core(_, operator, operands) => {
            Ok(Term::new(operator.clone(), terms(resolver, operands)?, span))
        }
        Phrase::Prefix(word, operand) => {
            let operator = meaning(&PREFIXES, resolver.text.at(*word)).expect("the lexer found it there");
            Ok(Term::new(operator, [term(resolver, operand)?], span))
        }
        // `-3` is a numeral, but `-(3)` is a subtraction.
        Phrase::Negate(operand)
            if matches!(*operand.phrase, Phrase::Number) && operand.span.end == span.end =>
        {
            Ok(Term::literal(resolver.number(span), span))
        }
        Phrase::Negate(operand) => term(resolver, operand).map(|operand| sugar::negate(operand, span)),
        Phrase::And(left, right) => Ok(sugar::and(term(resolver, left)?, term(resolver, right)?, span)),
        Phrase::Or(left, right) => Ok(sugar::or(term(resolver, left)?, term(resolver, right)?, span)),
        Phrase::Let(binding, body) => local(resolver, binding, body, span),
        Phrase::Fun(written) if written.parameters.is_empty() => Err(refusals::no_parameter(span)),
        Phrase::Fun(written) => function(resolver, written, span),
        Phrase::Rec(name, written) => recursive(resolver, *name, written, span),
        Phrase::List(elements) => terms(resolver, elements).map(|elements| sugar::list(elements, span)),
        Phrase::Case(list, empty, cell) => case(resolver, list, empty, cell, span),
        Phrase::Ascribe(inner, written) => {
            let operator = Operator::Ascribe(annotation(resolver, written)?);
            Ok(Term::new(operator, [term(resolver, inner)?], span))
        }
        Phrase::Type(..) => unreachable!("the grammar allows no type here"),
    };
    resolved.and_then(within_limit)
}

fn terms(resolver: &mut Resolver<'_>, trees: &[Tree]) -> Resolved<Vec<Term>> {
    trees.iter().map(|tree| term(resolver, tree)).collect()
}

fn case(resolver: &mut Resolver<'_>, list: &Tree, empty: &Tree, cell: &CellArm, span: Span) -> Resolved {
    let (list, if_nil) = (term(resolver, list)?, term(resolver, empty)?);
    let binders = vec![resolver.text.binder(cell.head), resolver.text.binder(cell.tail)];
    let if_cons = resolver.under(binders, |resolver| term(resolver, &cell.body))?;
    Ok(sugar::list_case(list, if_nil, if_cons, span))
}

fn local(resolver: &mut Resolver<'_>, binding: &LetClause, body: &Tree, span: Span) -> Resolved {
    let operator = if matches!(binding, LetClause::Lazy(..)) { Operator::LetLazy } else { Operator::Let };
    let (variables, values) = definitions(resolver, binding)?.into_iter().unzip();
    let scope = resolver.under(variables, |resolver| term(resolver, body))?;
    Ok(sugar::lets(operator, values, scope, span))
}

/// The variables that a binding defines, in order, each with its value.
fn definitions(resolver: &mut Resolver<'_>, binding: &LetClause) -> Resolved<Vec<(Variable, Term)>> {
    let (name, value) = match binding {
        LetClause::Plain(name, written) | LetClause::Lazy(name, written) => {
            (name, plain(resolver, *name, written))
        }
        LetClause::Recursive(name, written) => {
            (name, recursive(resolver, *name, written, name.to(written.body.span)))
        }
        LetClause::Pair(pattern, first, second, value) => {
            let pair = Variable::fresh("_", *pattern);
            let part = |name: Span, field: Field| {
                let whole = Term::variable(pair.clone(), value.span);
                (resolver.text.binder(name), Term::new(Operator::Project(field), [whole], *pattern))
            };
            let (first, second) = (part(*first, Field::FIRST), part(*second, Field::SECOND));
            return Ok(vec![(pair, term(resolver, value)?), first, second]);
        }
    };
    Ok(vec![(resolver.text.binder(*name), value?)])
}

/// The value of a definition that is not recursive, and so cannot use its own name.
fn plain(resolver: &mut Resolver<'_>, name: Span, written: &Lambda) -> Resolved {
    let text = resolver.text;
    let word = text.at(name);
    let is_function = !written.parameters.is_empty() || matches!(*written.body.phrase, Phrase::Fun(_));
    function(resolver, written, name.to(written.body.span)).map_err(|fault| match fault.labels.first() {
        Some((at, _)) if text.at(*at) == word && word != "_" => refusals::own_use(fault, word, is_function),
        _ => fault,
    })
}

fn function(resolver: &mut Resolver<'_>, written: &Lambda, span: Span) -> Resolved {
    let (mut parameters, mut annotations) = (Vec::new(), Vec::new());
    for (name, written) in &written.parameters {
        parameters.push(resolver.text.binder(*name));
        annotations.push(optional(resolver, written)?.map(|(annotation, _)| annotation));
    }
    let result = optional(resolver, &written.result)?;
    let body =
        resolver.under(parameters, |resolver| Ok(sugar::annotate(term(resolver, &written.body)?, result)))?;
    Ok(sugar::function(annotations, body, span))
}

fn recursive(resolver: &mut Resolver<'_>, name: Span, written: &Lambda, span: Span) -> Resolved {
    let itself = vec![resolver.text.binder(name)];
    // Without parameters, the annotation is the type of the whole function, not of its result.
    if written.parameters.is_empty() {
        let annotation = optional(resolver, &written.result)?.map(|(annotation, _)| annotation);
        let function = resolver.under(itself, |resolver| term(resolver, &written.body))?;
        return sugar::recursive(annotation, function, span);
    }
    sugar::recursive(None, resolver.under(itself, |resolver| function(resolver, written, span))?, span)
}

fn optional(resolver: &Resolver<'_>, written: &Option<Tree>) -> Resolved<Option<(Type, Span)>> {
    written.as_ref().map(|tree| Ok((annotation(resolver, tree)?, tree.span))).transpose()
}

fn annotation(resolver: &Resolver<'_>, tree: &Tree) -> Resolved<Type> {
    let part = |tree| annotation(resolver, tree);
    match &*tree.phrase {
        Phrase::Type("->", parts) => Ok(Type::arrow(part(&parts[0])?, part(&parts[1])?)),
        Phrase::Type("*", parts) => Ok(Type::product(part(&parts[0])?, part(&parts[1])?)),
        Phrase::Type(_, parts) if resolver.text.at(parts[0].span) == "list" => {
            Ok(Type::list(part(&parts[1])?))
        }
        _ => sugar::named_type(resolver.text.at(tree.span), tree.span, "`list T`, `T * T` and `T -> T`"),
    }
}
