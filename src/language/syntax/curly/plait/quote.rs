//! Quotation. A quoted datum goes in, and the term that builds its value comes out.
//!
//! ```text
//! 'a            Symbol "a"
//! '(1 2)        [1, 2] in plait, and in plai-typed as below
//! `(+ 1 ,e)     List [Sym "+", Num 1, e]
//! ```

use crate::language::abt::{Constructor, Dialect, Literal, Operator, Term, Type};
use crate::language::source::{Diagnostic, Span, cite};
use crate::language::syntax::curly::resolve::term;
use crate::language::syntax::curly::tree::{Datum, Quote, Tree};
use crate::language::syntax::curly::usage::word;
use crate::language::syntax::messages::unsupported;
use crate::language::syntax::resolve::library::Library;
use crate::language::syntax::resolve::resolver::{Resolved, Resolver, within_limit};
use crate::language::syntax::sugar;

/// The value of `inner` under a quote of this kind.
pub fn quoted(resolver: &mut Resolver<'_>, quote: Quote, inner: &Tree, span: Span) -> Resolved {
    let is_symbol = matches!(inner.datum, Datum::Name) && truth(word(resolver.text, inner)).is_none();
    match quote {
        Quote::Plain if is_symbol || resolver.text.dialect == Some(Dialect::Plait) => {
            plain(resolver, inner, span)
        }
        Quote::Plain => s_expression(resolver, inner, Nesting::Plain, span),
        Quote::Quasi => s_expression(resolver, inner, Nesting::Quasi(1), span),
        Quote::Unquote | Quote::Splice => Err(Diagnostic::rejected(
            "a comma can stand only inside a backquote",
            span,
            "this is outside any",
        )
        .help("the parts of a form are separated by spaces")),
    }
}

/// A symbol, a constant, or a list of such.
fn plain(resolver: &mut Resolver<'_>, tree: &Tree, span: Span) -> Resolved {
    let library = resolver.library();
    within_limit(match &tree.datum {
        Datum::Name => match truth(word(resolver.text, tree)) {
            Some(truth) => Term::literal(Literal::Bool(truth), span),
            None => library.construct("Symbol", [symbol_text(resolver, tree)?], span),
        },
        Datum::Number | Datum::String | Datum::Character => term(resolver, tree)?,
        Datum::List(parts) => sugar::list(
            parts.iter().map(|part| plain(resolver, part, part.span)).collect::<Resolved<_>>()?,
            span,
        ),
        Datum::Quoted(quote, inner) => {
            let head = library.construct("Symbol", [sugar::text(quote.word(), span)], span);
            sugar::list(vec![head, plain(resolver, inner, inner.span)?], span)
        }
    })
}

#[derive(Clone, Copy, PartialEq)]
enum Nesting {
    /// A comma is only data.
    Plain,
    /// So many commas lead out of the backquotes.
    Quasi(usize),
}

fn s_expression(resolver: &mut Resolver<'_>, tree: &Tree, nesting: Nesting, span: Span) -> Resolved {
    let library = resolver.library();
    let (constructor, field) = match (&tree.datum, tree.quotation(resolver.text)) {
        (_, Some((Quote::Unquote, inner))) if nesting == Nesting::Quasi(1) => {
            return Ok(of_type(term(resolver, inner)?, s_exp_type(library)));
        }
        (_, Some((Quote::Splice, _))) if nesting == Nesting::Quasi(1) => {
            return Err(Diagnostic::rejected("`,@` can stand only in a list", tree.span, ""));
        }
        (_, Some((quote, inner))) => {
            let nesting = match (nesting, quote) {
                (Nesting::Quasi(depth), Quote::Quasi) => Nesting::Quasi(depth + 1),
                (Nesting::Quasi(depth), Quote::Unquote | Quote::Splice) => Nesting::Quasi(depth - 1),
                (Nesting::Plain, _) | (_, Quote::Plain) => nesting,
            };
            let head = library.construct("Sym", [sugar::text(quote.word(), span)], span);
            let rest = items(resolver, std::slice::from_ref(inner), nesting, span)?;
            ("List", Term::new(Operator::Construct(Constructor::CONS), [head, rest], span))
        }
        (Datum::List(parts), _) => ("List", items(resolver, parts, nesting, span)?),
        (Datum::Number, _) => ("Num", term(resolver, tree)?),
        (Datum::String, _) => ("Str", term(resolver, tree)?),
        (Datum::Name, _) => match truth(word(resolver.text, tree)) {
            Some(truth) => ("Bool", Term::literal(Literal::Bool(truth), span)),
            None => ("Sym", symbol_text(resolver, tree)?),
        },
        (Datum::Character | Datum::Quoted(..), _) => {
            return Err(Diagnostic::rejected("an S-expression cannot hold a character", tree.span, ""));
        }
    };
    within_limit(library.construct(constructor, [field], span))
}

/// The list of the S-expressions for these parts.
fn items(resolver: &mut Resolver<'_>, parts: &[Tree], nesting: Nesting, span: Span) -> Resolved {
    enum Part {
        One(Term),
        Spliced(Term),
    }
    let mut resolved = Vec::new();
    for part in parts {
        resolved.push(match part.quotation(resolver.text) {
            Some((Quote::Splice, inner)) if nesting == Nesting::Quasi(1) => {
                let wanted = Type::list(s_exp_type(resolver.library()));
                Part::Spliced(of_type(term(resolver, inner)?, wanted))
            }
            _ => Part::One(s_expression(resolver, part, nesting, part.span)?),
        });
    }
    let mut list = sugar::list(Vec::new(), span);
    for part in resolved.into_iter().rev() {
        list = match part {
            Part::One(item) => Term::new(Operator::Construct(Constructor::CONS), [item, list], span),
            Part::Spliced(items) => sugar::call(resolver.use_library("append", span), [items, list], span),
        };
    }
    Ok(list)
}

fn s_exp_type(library: &Library) -> Type {
    library.datatype("S-Exp").generic_type()
}

/// With this annotation, a mismatch is blamed on the term and not on what the quote stands for.
fn of_type(term: Term, wanted: Type) -> Term {
    let span = term.span();
    sugar::annotate(term, Some((wanted, span)))
}

pub fn symbol_text(resolver: &Resolver<'_>, tree: &Tree) -> Resolved {
    let name = word(resolver.text, tree);
    unsupported::racket_atom(name, tree.span).map_or(Ok(sugar::text(name, tree.span)), Err)
}

pub fn truth(word: &str) -> Option<bool> {
    match word {
        "#t" | "#T" | "#true" => Some(true),
        "#f" | "#F" | "#false" => Some(false),
        _ => None,
    }
}

/// `#\a` or `#\space`
pub fn character(resolver: &Resolver<'_>, span: Span) -> Resolved {
    let written = resolver.text.at(span);
    let text = match &written["#\\".len()..] {
        "space" => " ",
        "newline" | "linefeed" => "\n",
        "tab" => "\t",
        "return" => "\r",
        "nul" | "null" => "\0",
        one if one.chars().count() == 1 => one,
        _ => {
            return Err(Diagnostic::rejected(
                format!("the character {} is not supported", cite(written)),
                span,
                "",
            )
            .help(
                "write the character itself after `#\\`, or `space`, `newline`, `tab`, `return` or `nul`",
            ));
        }
    };
    Ok(resolver.library().construct("Char", [sugar::text(text, span)], span))
}
