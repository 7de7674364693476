//! An infix syntax tree goes in; a program comes out, with names resolved and the sugar gone.
//!
//! ```text
//! let rec f x = e in b     let(rec(f.lam(x.e)); f.b)
//! let (x, y) = e in b      let(e; p.let(fst(p); x.let(snd(p); y.b)))
//! ```

use super::tree::{Binding, CellArm, Function, Kind, Statement, Tree};
use crate::language::abt::{Abstractor, Datatype, Field, Item, Operator, Program, Term, Type, Variable};
use crate::language::source::{Diagnostic, Span, cite};
use crate::language::syntax::scope::{Resolved, Resolver, within_limit};
use crate::language::syntax::sugar;
use crate::language::syntax::token::{PREFIXES, RESERVED, meaning};

pub fn resolve(statements: Vec<Statement>, resolver: &mut Resolver<'_>) -> Resolved<Program> {
    let mut items = Vec::new();
    for statement in statements {
        match &statement {
            Statement::Expression(tree) => items.push(Item::Expression(term(resolver, tree)?)),
            Statement::Print(tree) => items.push(Item::Print(term(resolver, tree)?)),
            Statement::Definition(binding) => {
                let item = if matches!(**binding, Binding::Lazy(..)) { Item::LetLazy } else { Item::Let };
                for (variable, value) in definitions(resolver, binding)? {
                    resolver.scope.enter(&variable);
                    items.push(item(variable, within_limit(value)?));
                }
            }
            Statement::Input(name, written, default) => {
                let (variable, annotation) = (resolver.binder(*name), annotation(resolver, written)?);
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
    let resolved = match &*tree.kind {
        Kind::Name => resolver.variable(span, RESERVED.iter().map(|(word, _)| *word)),
        Kind::Number => Ok(Term::literal(resolver.number(span), span)),
        Kind::String => resolver.string(span).map(|text| Term::literal(text, span)),
        Kind::Core(_, operator, arguments) => operation(resolver, operator.clone(), arguments, span),
        Kind::Prefix(word, operand) => {
            let operator = meaning(&PREFIXES, resolver.text.at(*word)).expect("the lexer found it there");
            operation(resolver, operator, [operand], span)
        }
        // `-3` is a numeral, but `-(3)` is a subtraction.
        Kind::Negate(operand) if matches!(*operand.kind, Kind::Number) && operand.span.end == span.end => {
            Ok(Term::literal(resolver.number(span), span))
        }
        Kind::Negate(operand) => term(resolver, operand).map(|operand| sugar::negate(operand, span)),
        Kind::And(left, right) => connective(resolver, sugar::and, left, right, span),
        Kind::Or(left, right) => connective(resolver, sugar::or, left, right, span),
        Kind::Let(binding, body) => local(resolver, binding, body, span),
        Kind::Fun(written) if written.parameters.is_empty() => Err(no_parameter(span)),
        Kind::Fun(written) => function(resolver, written, span),
        Kind::Rec(name, written) => recursive(resolver, *name, written, span),
        Kind::List(elements) => terms(resolver, elements).map(|elements| sugar::list(elements, span)),
        Kind::Case(list, empty, cell) => case(resolver, list, empty, cell, span),
        Kind::Ascribe(inner, written) => annotation(resolver, written)
            .and_then(|annotation| operation(resolver, Operator::Ascribe(annotation), [inner], span)),
        Kind::Type(..) => unreachable!("the grammar allows no type here"),
    };
    resolved.and_then(within_limit)
}

fn no_parameter(span: Span) -> Diagnostic {
    Diagnostic::rejected("a function needs a parameter", span, "this has none")
        .help("write `fun _ => ...` for one that ignores its argument")
}

fn terms<'a>(resolver: &mut Resolver<'_>, trees: impl IntoIterator<Item = &'a Tree>) -> Resolved<Vec<Term>> {
    let mut terms = Vec::new();
    for tree in trees {
        terms.push(term(resolver, tree)?);
    }
    Ok(terms)
}

fn operation<'a>(
    resolver: &mut Resolver<'_>,
    operator: Operator,
    operands: impl IntoIterator<Item = &'a Tree>,
    span: Span,
) -> Resolved {
    terms(resolver, operands).map(|operands| Term::new(operator, operands, span))
}

fn connective(
    resolver: &mut Resolver<'_>,
    combine: fn(Term, Term, Span) -> Term,
    left: &Tree,
    right: &Tree,
    span: Span,
) -> Resolved {
    Ok(combine(term(resolver, left)?, term(resolver, right)?, span))
}

fn case(resolver: &mut Resolver<'_>, list: &Tree, empty: &Tree, cell: &CellArm, span: Span) -> Resolved {
    let (list, if_nil) = (term(resolver, list)?, term(resolver, empty)?);
    let binders = vec![resolver.binder(cell.head), resolver.binder(cell.tail)];
    let if_cons = resolver.under(binders, |resolver| term(resolver, &cell.body))?;
    Ok(Term::new(Operator::Case(Datatype::List), [list.into(), if_nil.into(), if_cons], span))
}

fn local(resolver: &mut Resolver<'_>, binding: &Binding, body: &Tree, span: Span) -> Resolved {
    let operator = if matches!(binding, Binding::Lazy(..)) { Operator::LetLazy } else { Operator::Let };
    let definitions = definitions(resolver, binding)?;
    let variables = definitions.iter().map(|(variable, _)| variable.clone()).collect();
    let body = resolver.under(variables, |resolver| term(resolver, body))?.body;
    Ok(definitions.into_iter().rfold(body, |body, (variable, value)| {
        Term::new(operator.clone(), [value.into(), Abstractor::new([variable], body)], span)
    }))
}

/// The variables that a binding defines, in order, each with its value.
fn definitions(resolver: &mut Resolver<'_>, binding: &Binding) -> Resolved<Vec<(Variable, Term)>> {
    let (name, value) = match binding {
        Binding::Plain(name, written) | Binding::Lazy(name, written) => {
            let value = function(resolver, written, name.to(written.body.span));
            (name, value.map_err(|fault| explain_own_use(resolver, *name, written, fault)))
        }
        Binding::Recursive(name, written) => {
            (name, recursive(resolver, *name, written, name.to(written.body.span)))
        }
        Binding::Pair(pattern, first, second, value) => {
            let pair = Variable::fresh("_", *pattern);
            let part = |name: Span, field: Field| {
                let whole = Term::variable(pair.clone(), value.span);
                (resolver.binder(name), Term::new(Operator::Project(field), [whole], *pattern))
            };
            let (first, second) = (part(*first, Field::FIRST), part(*second, Field::SECOND));
            return Ok(vec![(pair, term(resolver, value)?), first, second]);
        }
    };
    Ok(vec![(resolver.binder(*name), value?)])
}

/// If the fault is a use of the very name that is being defined, a `rec` or a `;` was probably forgotten.
fn explain_own_use(
    resolver: &Resolver<'_>,
    name: Span,
    written: &Function,
    mut fault: Diagnostic,
) -> Diagnostic {
    let name = resolver.text.at(name);
    if fault.labels.first().is_some_and(|(at, _)| resolver.text.at(*at) == name) && name != "_" {
        let is_function = !written.parameters.is_empty() || matches!(*written.body.kind, Kind::Fun(_));
        fault.help =
            vec![format!("this is still the definition of {}; is a `;` or an `in` missing?", cite(name))];
        fault
            .help
            .extend(is_function.then(|| "for a function that calls itself, write `let rec`".to_owned()));
    }
    fault
}

fn function(resolver: &mut Resolver<'_>, written: &Function, span: Span) -> Resolved {
    let (mut parameters, mut annotations) = (Vec::new(), Vec::new());
    for (name, written) in &written.parameters {
        parameters.push(resolver.binder(*name));
        annotations.push(optional(resolver, written)?.map(|(annotation, _)| annotation));
    }
    let result = optional(resolver, &written.result)?;
    let body =
        resolver.under(parameters, |resolver| Ok(sugar::annotate(term(resolver, &written.body)?, result)))?;
    Ok(sugar::function(annotations, body, span))
}

fn recursive(resolver: &mut Resolver<'_>, name: Span, written: &Function, span: Span) -> Resolved {
    let itself = vec![resolver.binder(name)];
    // Without parameters, the annotation is the type of the whole function, not of its result.
    if written.parameters.is_empty() {
        let annotation = optional(resolver, &written.result)?.map(|(annotation, _)| annotation);
        return sugar::recursive(
            annotation,
            resolver.under(itself, |resolver| term(resolver, &written.body))?,
            span,
        );
    }
    sugar::recursive(None, resolver.under(itself, |resolver| function(resolver, written, span))?, span)
}

fn optional(resolver: &Resolver<'_>, written: &Option<Tree>) -> Resolved<Option<(Type, Span)>> {
    written.as_ref().map(|tree| Ok((annotation(resolver, tree)?, tree.span))).transpose()
}

fn annotation(resolver: &Resolver<'_>, tree: &Tree) -> Resolved<Type> {
    let part = |tree| annotation(resolver, tree);
    match &*tree.kind {
        Kind::Type("->", parts) => Ok(Type::arrow(part(&parts[0])?, part(&parts[1])?)),
        Kind::Type("*", parts) => Ok(Type::product(part(&parts[0])?, part(&parts[1])?)),
        Kind::Type(_, parts) if resolver.text.at(parts[0].span) == "list" => Ok(Type::list(part(&parts[1])?)),
        _ => sugar::named_type(resolver.text.at(tree.span), tree.span, "`list T`, `T * T` and `T -> T`"),
    }
}
