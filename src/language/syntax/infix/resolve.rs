//! An infix syntax tree goes in; a program comes out, with names resolved and the sugar gone.
//!
//! ```text
//! let rec f x = e in b     let(rec(f.lam(x.e)); f.b)
//! Node a b c               Node(a; b; c)
//! Node a b                 ap(ap(lam(x.lam(y.lam(z.Node(x; y; z)))); a); b)
//! ```

use super::context::may_end_operand;
use super::patterns::{Unpacking, pattern, unpack};
use super::tree::{Lambda, LetClause, Parsed, Phrase, Statement, Tree};
use super::types::{alias, annotation, data, free_variable, labelled, optional, variant_parts};
use crate::language::abt::{Abstractor, Group, Item, Operator, Term, Type, Variable};
use crate::language::source::{Diagnostic, Span, Topic};
use crate::language::syntax::lexer::{is_name, lex};
use crate::language::syntax::messages::{other_languages, scope_errors, unsupported, warnings};
use crate::language::syntax::notation::Notation;
use crate::language::syntax::resolve::records;
use crate::language::syntax::resolve::resolver::{Resolved, Resolver, within_limit};
use crate::language::syntax::sugar;
use crate::language::syntax::text::{LINE_ENDS, Text};
use crate::language::syntax::token::{PREFIXES, infix_words, meaning};

pub fn resolve(items: &[Parsed], resolver: &mut Resolver<'_>) -> Resolved<()> {
    for (index, parsed) in items.iter().enumerate() {
        let written = parsed.statement.as_ref().map_err(Diagnostic::clone);
        match written.and_then(|written| statement(resolver, written)) {
            Ok(items) => items.into_iter().try_for_each(|item| resolver.add(item))?,
            Err(error) => recover(resolver, error, parsed, &items[index + 1..])?,
        }
    }
    Ok(())
}

/// Notes the error of an item, and defines what that item would have.
fn recover(
    resolver: &mut Resolver<'_>,
    mut error: Diagnostic,
    item: &Parsed,
    later: &[Parsed],
) -> Resolved<()> {
    let (text, place) = (resolver.text, error.place());
    let defines_it = |item: &Parsed| item.defined.iter().any(|name| text.at(*name) == text.at(place));
    if item.statement.is_err() {
        error = other_languages::earlier_cause(error, text.part(item.span), &resolver.scope);
    } else if error.topic == Topic::UnboundName && !defines_it(item) {
        if later.iter().any(defines_it) {
            error = scope_errors::defined_later(error);
        }
        if starts_argument(text.part(item.span), place) {
            resolver.program.warnings.extend(warnings::argument_starts_line(text, place));
        }
    }
    resolver.recover(error, item.span, item.defined.iter().map(|name| text.binder(*name)).collect())?;
    resolver.lost.extend(item.declared.iter().map(|name| text.at(*name)));
    Ok(())
}

fn starts_argument(item: Text<'_>, name: Span) -> bool {
    let before = lex(item).take_while(|(_, span)| span.start < name.start).last();
    before.is_some_and(|(token, _)| may_end_operand(token))
}

fn statement(resolver: &mut Resolver<'_>, written: &Statement) -> Resolved<Vec<Item>> {
    Ok(match written {
        Statement::Expression(tree) => vec![Item::Expression(term(resolver, tree)?)],
        Statement::Print(tree) => vec![Item::Print(term(resolver, tree)?)],
        Statement::Test(tree) => vec![Item::Test(term(resolver, tree)?)],
        Statement::Definition(binding) => definition(resolver, binding)?,
        Statement::Free(name) => free_variable(resolver, *name),
        Statement::Input(name, written, default) => {
            let annotation = annotation(resolver, written)?;
            let default = default.as_ref().map(|tree| term(resolver, tree)).transpose()?;
            let span = name.to(default.as_ref().map_or(written.span, Term::span));
            vec![sugar::input(resolver.text.binder(*name), annotation, default, span)?]
        }
        Statement::Data(clauses) => vec![data(resolver, clauses)?],
        Statement::Alias(clause) => alias(resolver, clause).map(|()| Vec::new())?,
    })
}

fn term(resolver: &mut Resolver<'_>, tree: &Tree) -> Resolved {
    let span = tree.span;
    let resolved = match &*tree.phrase {
        Phrase::Name => name(resolver, tree),
        Phrase::Number => Ok(Term::literal(resolver.number(span), span)),
        Phrase::String => resolver.string(span).map(|text| Term::literal(text, span)),
        Phrase::Core(_, operator, operands) => {
            Ok(Term::new(operator.clone(), terms(resolver, operands)?, span))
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
        Phrase::Fun(written) if written.parameters.is_empty() => Err(scope_errors::no_parameter(span)),
        Phrase::Fun(written) => function(resolver, written, span),
        Phrase::Rec(name, written) => recursive(resolver, *name, written, span),
        Phrase::Apply(..) => application(resolver, tree),
        Phrase::List(elements) => terms(resolver, elements).map(|elements| sugar::list(elements, span)),
        Phrase::Tuple(parts) => terms(resolver, parts).map(|parts| sugar::tuple(parts, span)),
        Phrase::Record(fields) => records::of_terms(labelled(resolver, fields, term)?, span),
        Phrase::Select(record, label) => {
            let operator = Operator::Select(records::written_label(resolver.text, *label)?);
            Ok(Term::new(operator, [term(resolver, record)?], span))
        }
        Phrase::Variant(fields) => {
            let (label, inner) = variant_parts(resolver, fields)?;
            let operator = Operator::Construct(resolver.variant(&label));
            Ok(Term::new(operator, [term(resolver, inner)?], span))
        }
        Phrase::Sequence(parts) => terms(resolver, parts).map(|parts| sequence(parts, span)),
        Phrase::Case(subject, arms) => case(resolver, subject, arms, span),
        Phrase::Try(body, text, handler) => resolver.handler(body, *text, handler, term, span),
        Phrase::Ascribe(inner, written) => {
            let operator = Operator::Ascribe(annotation(resolver, written)?);
            Ok(Term::new(operator, [term(resolver, inner)?], span))
        }
        Phrase::Type(..) | Phrase::Applied(_) => unreachable!("the grammar allows no type or pattern here"),
    };
    resolved.and_then(within_limit)
}

/// A few words have a meaning of their own where nothing binds them.
fn name(resolver: &mut Resolver<'_>, tree: &Tree) -> Resolved {
    let span = tree.span;
    Ok(match unbound_word(resolver, tree) {
        Some("unit") => sugar::unit(span),
        Some("nil") => sugar::list(Vec::new(), span),
        Some("fix") => {
            sugar::as_function(1, span, |mut function| sugar::fixed_point(function.remove(0), span))
        }
        Some(word) if let Some(operator) = meaning(&PREFIXES, word) => {
            sugar::operator_as_function(operator, span)
        }
        Some(word)
            if let Some(refusal) = unsupported::tapl_name(word, span)
                && !resolver.scope.is_open =>
        {
            return Err(refusal);
        }
        _ => return resolver.variable(span, infix_words()),
    })
}

/// The text of the tree, if it is a name that nothing binds.
fn unbound_word<'a>(resolver: &Resolver<'a>, tree: &Tree) -> Option<&'a str> {
    let word = resolver.text.at(tree.span);
    (matches!(*tree.phrase, Phrase::Name) && resolver.scope.find(word).is_none()).then_some(word)
}

/// `(a; b)` is `let _ : unit = a in b`.
fn sequence(mut parts: Vec<Term>, span: Span) -> Term {
    let last = parts.pop().expect("the grammar gives two or more");
    let unit = Type::unit();
    let before = parts
        .into_iter()
        .map(|part| sugar::annotate(part.clone(), Some((unit.clone(), part.span()))))
        .collect();
    sugar::sequence(before, last, span)
}

fn terms(resolver: &mut Resolver<'_>, trees: &[Tree]) -> Resolved<Vec<Term>> {
    trees.iter().map(|tree| term(resolver, tree)).collect()
}

/// `f a b`, where `f` may be a constructor or a prefix word.
fn application(resolver: &mut Resolver<'_>, mut head: &Tree) -> Resolved {
    // Each argument with the span of the application that it ends, the last first.
    let mut written = Vec::new();
    while let Phrase::Apply(function, argument) = &*head.phrase {
        // As in `cons[Nat]`.
        if let Phrase::List(elements) = &*argument.phrase
            && let [only] = &elements[..]
            && unbound_word(resolver, only).is_some_and(|word| word.starts_with(char::is_uppercase))
            && resolver.find_type(only.span).is_some()
            && !resolver.scope.is_open
        {
            return Err(unsupported::type_argument(only.span));
        }
        written.push((argument, head.span));
        head = function;
    }
    // A prefix word takes the next such word with its operand: `succ succ 0` is `succ (succ 0)`.
    let (mut prefixes, mut end, start) = (Vec::new(), head.span, head.span.start);
    while let Some(operator) = unbound_word(resolver, head).and_then(|word| meaning(&PREFIXES, word))
        && let Some((operand, applied)) = written.pop()
    {
        prefixes.push((operator, head.span));
        (head, end) = (operand, applied);
        // The tree has no brackets, but the spans show them: `succ (succ) 0`, `(succ succ) 0`.
        if operand.span.end < applied.end || written.last().is_some_and(|(_, next)| next.start < start) {
            break;
        }
    }
    let is_name = prefixes.is_empty() && matches!(*head.phrase, Phrase::Name);
    let operator = if is_name { resolver.operator(head.span) } else { None };
    let mut function = match written.pop_if(|_| is_name && unbound_word(resolver, head) == Some("fix")) {
        Some((argument, span)) => sugar::fixed_point(term(resolver, argument)?, span),
        None => term(resolver, head)?,
    };
    for (operator, word) in prefixes.into_iter().rev() {
        function = Term::new(operator, [function], word.to(end));
    }
    let arguments = written.into_iter().rev().map(|(argument, span)| Ok((term(resolver, argument)?, span)));
    Ok(sugar::apply(function, operator, arguments.collect::<Resolved<_>>()?))
}

fn case(resolver: &mut Resolver<'_>, subject: &Tree, arms: &[(Tree, Tree)], span: Span) -> Resolved {
    let subject = term(resolver, subject)?;
    let arms = arms.iter().map(|(written, body)| Ok((pattern(resolver, written)?, body)));
    let arms = arms.collect::<Resolved<_>>()?;
    resolver.case(subject, arms, term, span)
}

fn definition(resolver: &mut Resolver<'_>, binding: &LetClause) -> Resolved<Vec<Item>> {
    if let LetClause::Recursive(all) = binding
        && let [(first, _), .., (_, last)] = &all[..]
    {
        let (variables, functions) = group(resolver, all)?;
        return Ok(vec![Item::group(variables, functions, first.to(last.body.span))]);
    }
    let item = if matches!(binding, LetClause::Lazy(..)) { Item::LetLazy } else { Item::Let };
    Ok(bindings(resolver, binding)?.into_iter().map(|(variable, value)| item(variable, value)).collect())
}

fn local(resolver: &mut Resolver<'_>, binding: &LetClause, body: &Tree, span: Span) -> Resolved {
    if let LetClause::Recursive(all) = binding
        && all.len() > 1
    {
        let (variables, functions) = group(resolver, all)?;
        let Abstractor { binders, body } = resolver.under(variables, |resolver| term(resolver, body))?;
        return Ok(Group::term(binders, functions, body, span));
    }
    let operator = if matches!(binding, LetClause::Lazy(..)) { Operator::LetLazy } else { Operator::Let };
    let (variables, values) = bindings(resolver, binding)?.into_iter().unzip();
    let scope = resolver.under(variables, |resolver| term(resolver, body))?;
    Ok(sugar::lets(operator, values, scope, span))
}

fn group(resolver: &mut Resolver<'_>, all: &[(Span, Box<Lambda>)]) -> Resolved<(Vec<Variable>, Vec<Term>)> {
    let variables = all.iter().map(|(name, _)| resolver.text.binder(*name)).collect();
    resolver.group(variables, |resolver, index| {
        let (name, written) = &all[index];
        function(resolver, written, name.to(written.body.span))
    })
}

/// The variables that a binding defines, in order, each with its value. A group of several functions goes to `group` instead.
fn bindings(resolver: &mut Resolver<'_>, binding: &LetClause) -> Resolved<Vec<(Variable, Term)>> {
    let (name, value) = match binding {
        LetClause::Plain(name, written) | LetClause::Lazy(name, written) => {
            (name, plain(resolver, *name, written))
        }
        LetClause::Recursive(all) => {
            let (name, written) = &all[0];
            (name, recursive(resolver, *name, written, name.to(written.body.span)))
        }
        LetClause::Pattern(pattern, written, value) => {
            let Unpacking { whole, annotation, mut parts } = unpack(resolver, pattern, value.span)?;
            let written = optional(resolver, written)?;
            let value = sugar::annotate(term(resolver, value)?, written);
            parts.insert(0, (whole, sugar::annotate(value, annotation.map(|shape| (shape, pattern.span)))));
            return Ok(parts);
        }
    };
    Ok(vec![(resolver.text.binder(*name), value?)])
}

/// The value of a definition that is not recursive, and so cannot use its own name.
fn plain(resolver: &mut Resolver<'_>, name: Span, written: &Lambda) -> Resolved {
    function(resolver, written, name.to(written.body.span)).map_err(|fault| {
        let starts_item = |line: &str| is_name(line.split(' ').next().unwrap_or(line), Notation::Infix);
        let up_to_fault = Span { end: fault.place().end.max(name.end), ..name };
        let advice = if resolver.text.at(up_to_fault).split(LINE_ENDS).skip(1).any(starts_item) {
            "this is still its own definition: end that with `;`"
        } else if !written.parameters.is_empty() || matches!(*written.body.phrase, Phrase::Fun(_)) {
            "a function that calls itself is defined with `let rec`"
        } else {
            "this is still its own definition; is a `;` or an `in` missing?"
        };
        scope_errors::own_use(fault, resolver.text, resolver.text.at(name), advice)
    })
}

/// Parameters that are patterns are unpacked inside the innermost `lam`. So the `lam`s stay side by side, and compile to one
/// function.
fn function(resolver: &mut Resolver<'_>, written: &Lambda, span: Span) -> Resolved {
    let (mut parameters, mut annotations, mut parts, mut in_scope) =
        (Vec::new(), Vec::new(), Vec::new(), Vec::new());
    for parameter in &written.parameters {
        let unpacking = unpack(resolver, parameter, parameter.span)?;
        in_scope.push(unpacking.whole.clone());
        in_scope.extend(unpacking.parts.iter().map(|(variable, _)| variable.clone()));
        parameters.push(unpacking.whole);
        annotations.push(unpacking.annotation);
        parts.extend(unpacking.parts);
    }
    resolver.warn_of_repeats(in_scope.iter());
    let result = optional(resolver, &written.result)?;
    let body = resolver.under(in_scope, |resolver| term(resolver, &written.body))?.body;
    let (variables, values): (Vec<Variable>, Vec<Term>) = parts.into_iter().unzip();
    let body = sugar::lets(Operator::Let, values, Abstractor::new(variables, body), written.body.span);
    Ok(sugar::function(annotations, Abstractor::new(parameters, sugar::annotate(body, result)), span))
}

fn recursive(resolver: &mut Resolver<'_>, name: Span, written: &Lambda, span: Span) -> Resolved {
    let itself = vec![resolver.text.binder(name)];
    // Without parameters, the annotation is the type of the whole, and not of a result.
    if written.parameters.is_empty() {
        let annotation = optional(resolver, &written.result)?.map(|(annotation, _)| annotation);
        let body = resolver.under(itself, |resolver| term(resolver, &written.body))?;
        return Ok(sugar::recursive(annotation, body, span));
    }
    Ok(sugar::recursive(None, resolver.under(itself, |resolver| function(resolver, written, span))?, span))
}
