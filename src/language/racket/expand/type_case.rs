//! `type-case`, which must have exactly one arm for each variant, or else an `else` for those that it leaves out.

use rustc_hash::FxHashMap;

use super::functions::{block, with_subject};
use super::scopes::Meaning;
use super::{Expander, Usage};
use crate::language::racket::errors::repeated;
use crate::language::racket::language::Language;
use crate::language::racket::procedures::call;
use crate::language::racket::syntax::{Fallible, Syntax};
use crate::language::racket::tree::{Arm, DatatypeId, Expression, Kind, VariantId};
use crate::language::source::{Diagnostic, Span, cite, nearest};
use crate::language::syntax::counted;

impl Expander {
    pub(super) fn type_case(&mut self, usage: Usage<'_>) -> Fallible<Expression> {
        let [written, subject, clauses @ ..] = usage.operands else {
            return Err(self.malformed(usage, usage.whole.span));
        };
        let span = usage.whole.span;
        let (clauses, last) = self.clauses(usage, clauses)?;
        let mut subject = self.expression(subject, usage.scope)?;
        if let Some(annotation) = self.annotation(Some(written), usage.scope)? {
            let own = subject.span;
            subject = Expression::new(Kind::Annotated(subject, annotation), own)?;
        }
        let datatype = self.examined(usage, written, last.is_some())?;
        if datatype == DatatypeId::LIST && self.language.is_plait() {
            return with_subject(subject, span, |list| self.list_case(usage, list, clauses, last));
        }

        let (mut arms, mut places) = (Vec::new(), FxHashMap::default());
        for clause in clauses {
            let (name, arm) = self.arm(usage, datatype, clause)?;
            if let Some(first) = places.insert(arm.variant, name.span) {
                return Err(repeated(name.word(), first, name.span));
            }
            arms.push(arm);
        }
        let variants = self.datatypes[datatype.0].variants.clone();
        let head = usage.whole.parts()[0].span;
        let otherwise = match (variants.iter().find(|variant| !places.contains_key(*variant)), last) {
            (Some(_), Some(results)) => Some(self.body(usage, results, usage.scope)?),
            (None, None) => None,
            (Some(missing), None) => {
                let message = format!(
                    "this `type-case` has no arm for {}",
                    cite(self.variants[missing.0].constructor.name())
                );
                return Err(Diagnostic::rejected(message, head, "it must cover every variant")
                    .help("add that arm, or a last one that starts with `else`"));
            }
            (None, Some(_)) => {
                return Err(Diagnostic::rejected(
                    "this `type-case` has an arm for every variant, so its `else` is never taken",
                    head,
                    "",
                ));
            }
        };
        with_subject(subject, span, |subject| {
            let wrong = |fault| {
                call(
                    fault,
                    [Expression::string(&self.datatypes[datatype.0].name, span), subject.clone()],
                    span,
                )
            };
            let otherwise = match otherwise {
                None => wrong("#%wrong-type")?,
                Some(result) if self.language.is_checked() => result,
                Some(result) => Expression::new(
                    Kind::If(
                        self.is_among(&variants, subject.clone())?,
                        result,
                        wrong("#%wrong-type-displayed")?,
                    ),
                    span,
                )?,
            };
            Expression::new(Kind::Cases(subject, arms, otherwise), span)
        })
    }

    /// The datatype that a `type-case` names, perhaps by an alias. plait refuses an alias of a `define-type` if the
    /// `type-case` has an `else`, and so do we.
    fn examined(&self, usage: Usage<'_>, written: &Syntax, has_else: bool) -> Fallible<DatatypeId> {
        /// In a file that is not checked, nothing else has refused aliases that go round in a circle.
        const MOST_ALIASES: usize = 1000;
        let (mut named, mut scope) = (written, usage.scope);
        for aliases in 0..MOST_ALIASES {
            let name = named
                .list()
                .filter(|_| self.language != Language::Plai)
                .and_then(<[Syntax]>::first)
                .unwrap_or(named);
            let Some(binding) = name.name().and_then(|name| self.scopes.find(name, scope)) else { break };
            match &binding.meaning {
                Meaning::Type(DatatypeId::LIST) if self.language.is_plait() => return Ok(DatatypeId::LIST),
                Meaning::Type(datatype)
                    if !self.datatypes[datatype.0].variants.is_empty() && (aliases == 0 || !has_else) =>
                {
                    return Ok(*datatype);
                }
                Meaning::Alias(alias) if self.language.is_plait() => {
                    (named, scope) = (&alias.body, binding.owner)
                }
                _ => break,
            }
        }
        Err(Diagnostic::rejected("`type-case` needs a type that `define-type` has defined", written.span, ""))
    }

    /// `[(variant field ...) result]` in plait, and otherwise `[variant (field ...) result]`.
    fn arm<'a>(
        &mut self,
        usage: Usage<'_>,
        datatype: DatatypeId,
        clause: &'a Syntax,
    ) -> Fallible<(&'a Syntax, Arm)> {
        let (name, fields, results) = match clause.parts() {
            [pattern, results @ ..]
                if self.language.is_plait()
                    && let Some([name, fields @ ..]) = pattern.list() =>
            {
                (name, fields, results)
            }
            [name, fields, results @ ..]
                if !self.language.is_plait()
                    && let Some(fields) = fields.list() =>
            {
                (name, fields, results)
            }
            _ => return Err(self.malformed(usage, clause.span)),
        };
        let variant = match self.scopes.meaning(name, usage.scope) {
            Some(Meaning::Constructor(variant)) if self.variants[variant.0].datatype == datatype => *variant,
            _ => return Err(self.no_variant(name, datatype)),
        };
        self.check_field_count(variant, fields.len(), clause.parts()[0].span)?;
        let scope = self.scopes.open(Some(usage.scope));
        let fields =
            fields.iter().map(|field| self.bind_variable(usage, field, scope)).collect::<Fallible<_>>()?;
        Ok((name, Arm { variant, fields, body: self.body(usage, results, scope)? }))
    }

    pub(super) fn check_field_count(&self, variant: VariantId, given: usize, span: Span) -> Fallible<()> {
        let variant = &self.variants[variant.0];
        let message =
            format!("{} has {}", cite(variant.constructor.name()), counted(variant.fields.len(), "field"));
        if given == variant.fields.len() {
            Ok(())
        } else {
            Err(Diagnostic::rejected(message, span, format!("here it has {given}")))
        }
    }

    fn no_variant(&self, name: &Syntax, datatype: DatatypeId) -> Diagnostic {
        let datatype = &self.datatypes[datatype.0];
        let mut names = datatype.variants.iter().map(|variant| self.variants[variant.0].constructor.name());
        let error = Diagnostic::rejected(
            format!("{} is not a variant of {}", cite(&name.to_string()), cite(&datatype.name)),
            name.span,
            "",
        );
        match nearest(name.word(), names.clone()) {
            _ if names.any(|own| own == name.word()) => {
                error.help("a variable of that name hides the variant here")
            }
            Some(meant) => error.help(format!("did you mean {}?", cite(meant))),
            None => error,
        }
    }

    /// plait's `[empty result]` and `[(cons first rest) result]`.
    fn list_case(
        &mut self,
        usage: Usage<'_>,
        list: Expression,
        clauses: &[Syntax],
        last: Option<&[Syntax]>,
    ) -> Fallible<Expression> {
        let span = usage.whole.span;
        let wrong = |span| {
            Diagnostic::rejected(
                "the arms for a list are `[empty result]` and `[(cons first rest) result]`",
                span,
                "",
            )
        };
        let (mut if_empty, mut if_cons) = (None, None);
        for clause in clauses {
            let (pattern, results) = (&clause.parts()[0], &clause.parts()[1..]);
            match pattern.list() {
                None if pattern.word() == "empty" && if_empty.is_none() => {
                    if_empty = Some(self.body(usage, results, usage.scope)?)
                }
                Some([cons, first, rest]) if cons.word() == "cons" && if_cons.is_none() => {
                    let scope = self.scopes.open(Some(usage.scope));
                    let mut part = |name, taker| {
                        Ok((
                            self.bind_variable(usage, name, scope)?,
                            self.typed_call(taker, vec![list.clone()], span)?,
                        ))
                    };
                    let parts: [Fallible<_>; 2] = [part(first, "first"), part(rest, "rest")];
                    let parts = parts.into_iter().collect::<Fallible<Vec<_>>>()?;
                    if_cons = Some(block(&parts, self.body(usage, results, scope)?, span)?);
                }
                _ => return Err(wrong(pattern.span)),
            }
        }
        let otherwise = last.map(|results| self.body(usage, results, usage.scope)).transpose()?;
        let (if_empty, if_cons) = match (if_empty, if_cons, otherwise) {
            (None, None, Some(always)) => return Ok(always),
            (Some(if_empty), Some(if_cons), None)
            | (Some(if_empty), None, Some(if_cons))
            | (None, Some(if_cons), Some(if_empty)) => (if_empty, if_cons),
            _ => return Err(wrong(usage.whole.parts()[0].span)),
        };
        Expression::new(Kind::If(self.typed_call("empty?", vec![list], span)?, if_empty, if_cons), span)
    }
}
