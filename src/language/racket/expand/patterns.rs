//! `match`. A pattern becomes a test of the subject, and an expression for each variable that it binds:
//!
//! ```text
//! (match v [(list 'add a) body] ...)
//!
//! (if (and (#%has-length v 2) (equal? (#%item v 0) 'add)) (let ([a (#%item v 1)]) body) ...)
//! ```

use super::conditionals::both;
use super::functions::{block, with_subject};
use super::quotes::template_parts;
use super::scopes::Meaning;
use super::{Expander, Usage};
use crate::language::abt::Variable;
use crate::language::racket::errors::unsupported;
use crate::language::racket::procedures::{call, home};
use crate::language::racket::syntax::{Datum, Fallible, Name, Syntax};
use crate::language::racket::tree::{Blame, Expression, Kind};
use crate::language::source::{Diagnostic, Span, cite};

/// What a pattern asks of a value, and what it takes from it.
#[derive(Default)]
struct Demands {
    tests: Vec<Expression>,
    bindings: Vec<(Syntax, Expression)>,
}

struct Clause {
    test: Expression,
    definitions: Vec<(Variable, Expression)>,
    guard: Option<Expression>,
    body: Expression,
}

/// Inside a quasiquote a symbol stands for itself.
#[derive(Clone, Copy, PartialEq)]
enum Mode {
    Pattern,
    Quasi,
}

/// Forms of patterns that we lack. Racket binds none of these words, so `names.txt` does not have them.
const OTHER_FORMS: [&str; 4] = ["list-no-order", "hash-table", "mcons", "struct*"];

/// The fewest repetitions that `...`, `___`, `..k` or `__k` asks for.
fn ellipsis(syntax: &Syntax) -> Option<usize> {
    let word = &*syntax.name()?.text;
    if word == "..." || word == "___" {
        Some(0)
    } else {
        word.strip_prefix("..").or(word.strip_prefix("__"))?.parse().ok()
    }
}

impl Demands {
    fn test(&self, span: Span) -> Fallible<Expression> {
        let Some((last, earlier)) = self.tests.split_last() else {
            return Ok(Expression::boolean(true, span));
        };
        earlier.iter().try_rfold(last.clone(), |rest, test| both(test.clone(), rest, span))
    }

    fn find(&self, name: Option<&Name>) -> Option<&Expression> {
        self.bindings.iter().find(|(own, _)| own.name() == name).map(|(_, value)| value)
    }

    /// A variable that comes again must have an equal value.
    fn bind(&mut self, name: &Syntax, value: Expression) -> Fallible<()> {
        match self.find(name.name()) {
            Some(first) => self.tests.push(call("equal?", [first.clone(), value], name.span)?),
            None => self.bindings.push((name.clone(), value)),
        }
        Ok(())
    }
}

impl Clause {
    /// The clause, and then the `rest` if it does not apply. With a guard there are two ways to the rest:
    /// `(let ([next (lambda () rest)]) (if test (let (definitions) (if guard body (next))) (next)))`.
    fn before(self, rest: Expression, span: Span) -> Fallible<Expression> {
        let Clause { test, definitions, guard, body } = self;
        let choice = |test, then, otherwise| Expression::new(Kind::If(test, then, otherwise), span);
        let Some(guard) = guard else { return choice(test, block(&definitions, body, span)?, rest) };
        let next = Variable::fresh("next", span);
        let go_on = Expression::new(Kind::Call(Expression::variable(&next, span), Vec::new()), span)?;
        let guarded = block(&definitions, choice(guard, body, go_on.clone())?, span)?;
        let rest = Expression::function(&[], rest, Blame::InBody, span)?;
        block(&[(next, rest)], choice(test, guarded, go_on)?, span)
    }
}

impl Expander {
    pub(super) fn match_form(&mut self, usage: Usage<'_>) -> Fallible<Expression> {
        let span = usage.whole.span;
        let (subject, clauses) = usage.operands.split_first().ok_or_else(|| self.malformed(usage, span))?;
        with_subject(self.expression(subject, usage.scope)?, span, |subject| {
            let clauses = clauses
                .iter()
                .map(|clause| self.match_clause(usage, clause, &subject))
                .collect::<Fallible<Vec<_>>>()?;
            let no_match = call("#%no-match", [subject], span)?;
            clauses.into_iter().try_rfold(no_match, |rest, clause| clause.before(rest, span))
        })
    }

    fn match_clause(&mut self, usage: Usage<'_>, clause: &Syntax, subject: &Expression) -> Fallible<Clause> {
        let span = usage.whole.span;
        let (pattern, guard, body) = match clause.list() {
            Some([pattern, word, guard, body @ ..]) if word.word() == "#:when" => {
                (pattern, Some(guard), body)
            }
            Some([_, escape, ..]) if escape.under("=>").is_some() => {
                return Err(unsupported("`=>` in a `match`", escape.span));
            }
            Some([pattern, body @ ..]) => (pattern, None, body),
            _ => return Err(self.malformed(usage, clause.span)),
        };
        let mut demands = Demands::default();
        self.pattern(usage, pattern, Mode::Pattern, subject, &mut demands)?;
        let scope = self.scopes.open(Some(usage.scope));
        let mut definitions = Vec::new();
        for (name, value) in &demands.bindings {
            definitions.push((self.bind_variable(usage, name, scope)?, value.clone()));
        }
        let guard = guard.map(|guard| self.expression(guard, scope)).transpose()?;
        Ok(Clause { test: demands.test(span)?, definitions, guard, body: self.body(usage, body, scope)? })
    }

    fn pattern(
        &mut self,
        usage: Usage<'_>,
        pattern: &Syntax,
        mode: Mode,
        value: &Expression,
        demands: &mut Demands,
    ) -> Fallible<()> {
        let span = usage.whole.span;
        self.spend(value.depth(), pattern.span)?;
        match (&pattern.datum, mode) {
            _ if ellipsis(pattern).is_some() => {
                Err(Diagnostic::rejected("a `...` follows a pattern in a list", pattern.span, ""))
            }
            (Datum::Symbol(name), Mode::Pattern) if &*name.text == "_" => Ok(()),
            (Datum::Symbol(_), Mode::Pattern) => demands.bind(pattern, value.clone()),
            (Datum::List(parts), Mode::Pattern) if !parts.is_empty() => {
                self.compound(usage, pattern, value, demands)
            }
            (Datum::List(_) | Datum::Dotted(_) | Datum::Vector(_), Mode::Pattern) => {
                Err(self.malformed(usage, pattern.span))
            }
            (_, Mode::Quasi) if let Some(inner) = pattern.under("unquote") => {
                self.pattern(usage, inner, Mode::Pattern, value, demands)
            }
            (_, Mode::Quasi) if pattern.under("unquote-splicing").is_some() => {
                Err(unsupported("a `,@` in a pattern", pattern.span).help("write `,name ...`"))
            }
            (Datum::List(_) | Datum::Dotted(_), Mode::Quasi) => match template_parts(pattern)? {
                (elements, None) => self.elements(usage, elements, mode, value, demands),
                (elements, Some(tail)) => self.pairs(usage, elements, &tail, mode, value, demands),
            },
            (Datum::Vector(elements), Mode::Quasi) => {
                demands.tests.push(call("vector?", [value.clone()], span)?);
                self.elements(usage, elements, mode, &call("vector->list", [value.clone()], span)?, demands)
            }
            (Datum::Box(content), Mode::Quasi) => {
                demands.tests.push(call("box?", [value.clone()], span)?);
                self.pattern(usage, content, mode, &call("unbox", [value.clone()], span)?, demands)
            }
            _ => self.constant_pattern(pattern, value, demands),
        }
    }

    fn constant_pattern(
        &mut self,
        datum: &Syntax,
        value: &Expression,
        demands: &mut Demands,
    ) -> Fallible<()> {
        self.constant(datum)?;
        let test = if datum.name().is_some() { "eqv?" } else { "equal?" };
        demands.tests.push(call(
            test,
            [value.clone(), Expression::leaf(Kind::Datum(datum.clone()), value.span)],
            value.span,
        )?);
        Ok(())
    }

    /// As in Racket, these words have their meaning whatever the program has bound them to.
    fn compound(
        &mut self,
        usage: Usage<'_>,
        pattern: &Syntax,
        value: &Expression,
        demands: &mut Demands,
    ) -> Fallible<()> {
        const MODE: Mode = Mode::Pattern;
        let (head, parts, span) = (&pattern.parts()[0], &pattern.parts()[1..], usage.whole.span);
        let of_value = |name| call(name, [value.clone()], span);
        match (head.word(), parts) {
            ("quote", [datum]) => self.constant_pattern(datum, value, demands),
            ("quasiquote", [template]) => self.pattern(usage, template, Mode::Quasi, value, demands),
            ("var", [name]) if name.name().is_some() => demands.bind(name, value.clone()),
            ("list", _) => self.elements(usage, parts, MODE, value, demands),
            ("cons", [front, tail]) => {
                self.pairs(usage, std::slice::from_ref(front), tail, MODE, value, demands)
            }
            ("list*" | "list-rest", [front @ .., tail]) => {
                self.pairs(usage, front, tail, MODE, value, demands)
            }
            ("vector", _) => {
                demands.tests.push(of_value("vector?")?);
                self.elements(usage, parts, MODE, &of_value("vector->list")?, demands)
            }
            ("box", [content]) => {
                demands.tests.push(of_value("box?")?);
                self.pattern(usage, content, MODE, &of_value("unbox")?, demands)
            }
            ("?", [predicate, more @ ..]) => {
                demands.tests.push(Expression::new(
                    Kind::Call(self.expression(predicate, usage.scope)?, vec![value.clone()]),
                    pattern.span,
                )?);
                more.iter().try_for_each(|part| self.pattern(usage, part, MODE, value, demands))
            }
            ("==", [other]) => call("equal?", [value.clone(), self.expression(other, usage.scope)?], span)
                .map(|test| demands.tests.push(test)),
            ("and", _) => parts.iter().try_for_each(|part| self.pattern(usage, part, MODE, value, demands)),
            ("or", _) => self.alternatives_of(usage, pattern, value, demands),
            ("not", _) => parts.iter().try_for_each(|part| {
                let mut own = Demands::default();
                self.pattern(usage, part, MODE, value, &mut own)?;
                call("not", [own.test(span)?], span).map(|test| demands.tests.push(test))
            }),
            ("app", _) => Err(unsupported("the pattern `app`", head.span)
                .help("Racket takes it for that, even if a variant has the name")),
            _ if let Some(&Meaning::Constructor(variant)) = self.scopes.meaning(head, usage.scope) => {
                self.check_field_count(variant, parts.len(), pattern.span)?;
                demands.tests.push(self.is_among(&[variant], value.clone())?);
                for (index, part) in parts.iter().enumerate() {
                    let accessor =
                        Expression::variable(&self.variants[variant.0].fields[index].accessor, span);
                    self.pattern(
                        usage,
                        part,
                        MODE,
                        &Expression::new(Kind::Call(accessor, vec![value.clone()]), span)?,
                        demands,
                    )?;
                }
                Ok(())
            }
            (word, _)
                if OTHER_FORMS.contains(&word)
                    || home(word).is_some() && self.scopes.meaning(head, usage.scope).is_none()
                    || word == "struct" =>
            {
                Err(unsupported(&format!("the pattern {}", cite(word)), head.span))
            }
            _ => Err(Diagnostic::rejected("this is no pattern", pattern.span, "")
                .help("a list is matched by `(list pattern ...)`")),
        }
    }

    /// `(cons a (cons b tail))`
    fn pairs(
        &mut self,
        usage: Usage<'_>,
        front: &[Syntax],
        tail: &Syntax,
        mode: Mode,
        value: &Expression,
        demands: &mut Demands,
    ) -> Fallible<()> {
        let (span, mut rest) = (usage.whole.span, value.clone());
        for element in front {
            if ellipsis(element).is_some() {
                return Err(unsupported("a `...` before the tail of a pattern", element.span));
            }
            demands.tests.push(call("pair?", [rest.clone()], span)?);
            self.pattern(usage, element, mode, &call("car", [rest.clone()], span)?, demands)?;
            rest = call("cdr", [rest], span)?;
        }
        self.pattern(usage, tail, mode, &rest, demands)
    }

    /// The elements of a list, one of which may be repeated.
    fn elements(
        &mut self,
        usage: Usage<'_>,
        parts: &[Syntax],
        mode: Mode,
        value: &Expression,
        demands: &mut Demands,
    ) -> Fallible<()> {
        let span = usage.whole.span;
        let with = |name, numbers: &[usize]| {
            call(
                name,
                Vec::from_iter(
                    [value.clone()]
                        .into_iter()
                        .chain(numbers.iter().map(|number| Expression::integer(*number, span))),
                ),
                span,
            )
        };
        let mut ellipses =
            parts.iter().enumerate().skip(1).filter_map(|(index, part)| Some((index, ellipsis(part)?)));
        let (before, repeated, after) = match (ellipses.next(), ellipses.next()) {
            (None, _) => (parts, None, &[][..]),
            (Some((index, least)), None) => {
                (&parts[..index - 1], Some((&parts[index - 1], least)), &parts[index + 1..])
            }
            (_, Some((second, _))) => {
                return Err(unsupported("a second `...` in one list of a pattern", parts[second].span));
            }
        };
        demands.tests.push(match repeated {
            None => with("#%has-length", &[before.len()])?,
            Some((_, least)) => with("#%reaches", &[least.saturating_add(before.len() + after.len())])?,
        });
        for (index, part) in before.iter().enumerate() {
            self.pattern(usage, part, mode, &with("#%item", &[index])?, demands)?;
        }
        if let Some((part, _)) = repeated {
            self.repetition(usage, part, mode, with("#%middle", &[before.len(), after.len()])?, demands)?;
        }
        for (part, index) in after.iter().zip((0..after.len()).rev()) {
            self.pattern(usage, part, mode, &with("#%item-from-end", &[index])?, demands)?;
        }
        Ok(())
    }

    /// Each element of the list must match, and each variable is bound to a list.
    fn repetition(
        &mut self,
        usage: Usage<'_>,
        pattern: &Syntax,
        mode: Mode,
        list: Expression,
        demands: &mut Demands,
    ) -> Fallible<()> {
        let span = usage.whole.span;
        let element = [Variable::fresh("_", span)];
        let mut own = Demands::default();
        self.pattern(usage, pattern, mode, &Expression::variable(&element[0], span), &mut own)?;
        let for_each = |name, body| {
            call(name, [Expression::function(&element, body, Blame::InBody, span)?, list.clone()], span)
        };
        if !own.tests.is_empty() {
            demands.tests.push(for_each("#%all-match", own.test(span)?)?);
        }
        for (name, part) in own.bindings {
            demands.bind(
                &name,
                if let Kind::Variable(_) = *part.kind { list.clone() } else { for_each("map", part)? },
            )?;
        }
        Ok(())
    }

    /// `(or pattern ...)`. Each variable is taken from the first alternative that matches.
    fn alternatives_of(
        &mut self,
        usage: Usage<'_>,
        pattern: &Syntax,
        value: &Expression,
        demands: &mut Demands,
    ) -> Fallible<()> {
        let span = usage.whole.span;
        let mut all = Vec::new();
        for part in &pattern.parts()[1..] {
            let mut own = Demands::default();
            self.pattern(usage, part, Mode::Pattern, value, &mut own)?;
            all.push((own.test(span)?, own));
        }
        let any = all.iter().try_rfold(Expression::boolean(false, span), |rest, (test, _)| {
            Expression::new(Kind::Or(test.clone(), rest), span)
        });
        demands.tests.push(any?);
        let Some(((_, last), earlier)) = all.split_last() else { return Ok(()) };
        let differ = || {
            Diagnostic::rejected("the alternatives of an `or` must bind the same variables", pattern.span, "")
        };
        if earlier.iter().any(|(_, own)| own.bindings.len() != last.bindings.len()) {
            return Err(differ());
        }
        for (name, otherwise) in &last.bindings {
            let chosen = earlier.iter().try_rfold(otherwise.clone(), |rest, (test, own)| {
                Expression::new(
                    Kind::If(test.clone(), own.find(name.name()).ok_or_else(differ)?.clone(), rest),
                    span,
                )
            });
            demands.bind(name, chosen?)?;
        }
        Ok(())
    }
}
