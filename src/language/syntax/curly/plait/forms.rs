//! The forms that only plait has, or that it gives another meaning.
//!
//! ```text
//! (begin a b)                       let _ = a in b
//! (when c a)                        if c then let _ = a in () else ()
//! (values a b c)                    {a, b, c}, but two make a pair
//! (case e [(1 2) x] [else y])       let v = e in if v == 1 or v == 2 then x else y
//! ```

use super::quote::{quoted, symbol_text, truth};
use crate::language::abt::{Abstractor, Binary, Literal, Operator, Term, Type, Unary, Variable};
use crate::language::source::{Diagnostic, Span, cite};
use crate::language::syntax::curly::declarations::{annotation, tuple};
use crate::language::syntax::curly::forms::PlaitForm;
use crate::language::syntax::curly::resolve::{term, terms};
use crate::language::syntax::curly::tree::{Datum, Quote, Tree};
use crate::language::syntax::curly::usage::{Usage, word};
use crate::language::syntax::messages::unsupported;
use crate::language::syntax::resolve::resolver::{Resolved, Resolver};
use crate::language::syntax::sugar;

pub fn form(resolver: &mut Resolver<'_>, form: PlaitForm, usage: &Usage<'_>) -> Resolved {
    let span = usage.span;
    match (form, usage.parts) {
        (PlaitForm::Begin, [before @ .., last]) => {
            Ok(sugar::sequence(terms(resolver, before)?, term(resolver, last)?, span))
        }
        (PlaitForm::When | PlaitForm::Unless, [condition, body @ ..]) if !body.is_empty() => {
            let condition = term(resolver, condition)?;
            let (run, skip) =
                (sugar::sequence(terms(resolver, body)?, sugar::unit(span), span), sugar::unit(span));
            let branches =
                if form == PlaitForm::When { [condition, run, skip] } else { [condition, skip, run] };
            Ok(Term::new(Operator::If, branches, span))
        }
        (PlaitForm::Values, parts) => {
            Ok(Term::new(Operator::Construct(tuple(parts.len())), terms(resolver, parts)?, span))
        }
        (PlaitForm::HasType, [inner, colon, written]) if word(usage.text, colon) == ":" => {
            let inner = term(resolver, inner)?;
            Ok(sugar::annotate(inner, Some((annotation(resolver, written)?, written.span))))
        }
        (PlaitForm::Quote(quote), [inner]) => quoted(resolver, quote, inner, span),
        (PlaitForm::TestError | PlaitForm::Module | PlaitForm::Require | PlaitForm::DefineValues, _) => {
            Err(usage.misplaced())
        }
        _ => Err(usage.malformed(span)),
    }
}

/// What a name means that nothing has bound, where that is not what it means in the curly notation.
pub fn name(resolver: &mut Resolver<'_>, word: &str, span: Span) -> Option<Resolved> {
    Some(Ok(match word {
        "eq?" => resolver.use_library("equal?", span),
        "/" => resolver.use_library("divide*", span),
        "member" => {
            sugar::call(resolver.use_library("member*", span), [resolver.use_library("equal?", span)], span)
        }
        "...." => raise("reached a `....` placeholder", span),
        "else" => return Some(Err(Diagnostic::rejected("`else` can start only the last arm", span, ""))),
        _ if let Some(truth) = truth(word) => Term::literal(Literal::Bool(truth), span),
        _ => return unsupported::racket_name(word, span).or(unsupported::racket_atom(word, span)).map(Err),
    }))
}

/// An error that `test/exn` can match.
pub fn raise(message: &str, span: Span) -> Term {
    Term::new(Operator::Unary(Unary::Fail), [sugar::text(message, span)], span)
}

/// `(case e [(key ...) e] ... [else e])`
pub fn case(resolver: &mut Resolver<'_>, usage: &Usage<'_>, subject: Term, clauses: &[Tree]) -> Resolved {
    let (tested, place) = (Variable::fresh("_", subject.span()), subject.span());
    let (mut otherwise, mut tests) = (raise("case: no matching clause", usage.span), Vec::new());
    let mut key_type = None;
    for (index, clause) in clauses.iter().enumerate() {
        match clause.list() {
            Some([keys, body]) if word(usage.text, keys) == "else" && index + 1 == clauses.len() => {
                otherwise = term(resolver, body)?
            }
            Some([written, body]) => {
                let mut test = Term::literal(Literal::Bool(false), clause.span);
                for (key, own_type) in keys(resolver, usage, written)?.into_iter().rev() {
                    key_type = key_type.or(Some((own_type, written.span)));
                    let operands = [Term::variable(tested.clone(), place), key];
                    test = sugar::or(
                        Term::new(Operator::Binary(Binary::Equal), operands, written.span),
                        test,
                        clause.span,
                    );
                }
                tests.push((test, term(resolver, body)?, clause.span));
            }
            _ => return Err(usage.malformed(clause.span)),
        }
    }
    let choice = Abstractor::new([tested], sugar::conditionals(tests, otherwise));
    Ok(sugar::lets(Operator::Let, vec![sugar::annotate(subject, key_type)], choice, usage.span))
}

/// Each with its type.
fn keys(resolver: &mut Resolver<'_>, usage: &Usage<'_>, written: &Tree) -> Resolved<Vec<(Term, Type)>> {
    match &written.datum {
        Datum::List(keys) => keys.iter().map(|one| key(resolver, one)).collect(),
        // Students write `'a` for `(a)`. That works, since it is short for `(quote a)`.
        Datum::Quoted(Quote::Plain, only) => {
            Ok(vec![symbol(resolver, sugar::text("quote", written.span)), key(resolver, only)?])
        }
        _ => Err(usage.malformed(written.span)),
    }
}

fn key(resolver: &mut Resolver<'_>, written: &Tree) -> Resolved<(Term, Type)> {
    match written.datum {
        Datum::Number => Ok((term(resolver, written)?, Type::Num)),
        Datum::Name => Ok(symbol(resolver, symbol_text(resolver, written)?)),
        _ => {
            let message = format!("{} cannot be a key of `case`", cite(resolver.text.at(written.span)));
            Err(Diagnostic::rejected(message, written.span, "")
                .help("a key is a number, or a symbol without its quote"))
        }
    }
}

fn symbol(resolver: &Resolver<'_>, name: Term) -> (Term, Type) {
    let (library, span) = (resolver.library(), name.span());
    (library.construct("Symbol", [name], span), library.datatype("Symbol").generic_type())
}
