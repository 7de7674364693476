//! `define-type` and `struct`, which define ordinary functions.
//!
//! ```text
//! (define-type Shape [circle (radius number?)])
//!
//! (define (circle radius) (construct circle (if (number? radius) radius fault)))
//! (define (circle-radius v) (cases v [(circle radius) radius] [else fault]))
//! (define (circle? v) (#%is-variant 1 1 v))
//! ```

use super::keywords::Form;
use super::scopes::{Meaning, ScopeId};
use super::{Expander, Usage};
use crate::language::abt::Variable;
use crate::language::racket::errors::unsupported;
use crate::language::racket::language::Language;
use crate::language::racket::procedures::{call, home};
use crate::language::racket::syntax::{Datum, Fallible, Syntax};
use crate::language::racket::tree::{
    Arm, Blame, Datatype, DatatypeId, Expression, Field, Kind, Statement, Variant, VariantId,
};
use crate::language::source::{Diagnostic, cite};

/// A variant or a struct, as it is written.
struct Alternative<'a> {
    name: &'a Syntax,
    /// Each label, with its type or its contract if it has one.
    fields: Vec<(&'a Syntax, Option<&'a Syntax>)>,
    is_opaque: bool,
    is_mutable: bool,
}

impl VariantId {
    /// What an instance holds to tell its variant. That of an opaque struct is negative.
    pub fn number(self, variants: &[Variant]) -> isize {
        let number = self.0 as isize + 1;
        if variants[self.0].is_opaque { -number } else { number }
    }
}

impl Expander {
    fn alternatives<'a>(&self, usage: Usage<'a>) -> Fallible<Vec<Alternative<'a>>> {
        let malformed = |syntax: &Syntax| self.malformed(usage, syntax.span);
        let is_plai = self.language == Language::Plai;
        let field = |field: &'a Syntax| match (field.list(), self.annotated(field, usage.scope)) {
            (Some([label, contract]), _) if is_plai && label.name().is_some() => Ok((label, Some(contract))),
            (_, (label, written @ Some(_))) if label.name().is_some() => Ok((label, written)),
            _ => Err(malformed(field)),
        };
        let variant = |variant: &'a Syntax| match variant.list() {
            Some([name, fields @ ..]) if name.name().is_some() => Ok(Alternative {
                name,
                fields: fields.iter().map(field).collect::<Fallible<_>>()?,
                is_opaque: false,
                is_mutable: true,
            }),
            _ if matches!(variant.datum, Datum::Keyword(_)) => {
                Err(unsupported(&cite(variant.word()), variant.span))
            }
            _ => Err(malformed(variant)),
        };
        match (usage.form, usage.operands) {
            (Form::DefineType, [_, variants @ ..]) if !variants.is_empty() => {
                variants.iter().map(variant).collect()
            }
            (Form::Struct | Form::DefineStruct, [name, fields, options @ ..]) => {
                let labels = fields
                    .list()
                    .filter(|_| name.name().is_some())
                    .ok_or_else(|| unsupported("a struct with a parent", usage.whole.span))?;
                let has_options = labels.iter().find(|label| label.name().is_none());
                if let Some(other) = has_options.or(options
                    .iter()
                    .find(|option| !["#:transparent", "#:mutable"].contains(&option.word())))
                {
                    return Err(unsupported(
                        &format!("{} in a struct", cite(&other.to_string())),
                        other.span,
                    ));
                }
                let has = |wanted: &str| options.iter().any(|option| option.word() == wanted);
                let is_repeat = |(index, option): &(usize, &Syntax)| {
                    options[..*index].iter().any(|other| other.word() == option.word())
                };
                if let Some((_, repeat)) = options.iter().enumerate().find(is_repeat) {
                    return Err(malformed(repeat).help("an option may be given only once"));
                }
                let fields = labels.iter().map(|label| (label, None)).collect();
                Ok(vec![Alternative {
                    name,
                    fields,
                    is_opaque: !has("#:transparent"),
                    is_mutable: has("#:mutable"),
                }])
            }
            _ => Err(malformed(usage.whole)),
        }
    }

    /// Binds the type and its functions. Gives their variables, in the order in which `functions` defines them.
    pub(super) fn bind_datatype(&mut self, usage: Usage<'_>) -> Fallible<Vec<Variable>> {
        let (alternatives, scope) = (self.alternatives(usage)?, usage.scope);
        if self.functions > 0 {
            return Err(unsupported(
                "a type that is defined anew in each call of a function",
                usage.whole.span,
            ));
        }
        let (head, parameters) = self.type_head(usage)?;
        let datatype = DatatypeId(self.datatypes.len());
        let variants = Vec::from_iter((self.variants.len()..).take(alternatives.len()).map(VariantId));
        self.datatypes.push(Datatype {
            name: head.word().to_owned(),
            parameters,
            variants: variants.clone(),
        });
        let mut variables = Vec::new();
        let mut define = |expander: &mut Expander, like: &Syntax, text: String, meaning: Option<Meaning>| {
            let name = like.name().expect("it has been looked at").with_text(&text);
            let variable = expander.variable_for(&name, like.span, scope);
            variables.push(variable.clone());
            expander
                .bind(&name, meaning.unwrap_or(Meaning::Variable(variable.clone())), like.span, scope)
                .map(|()| variable)
        };
        if let (Form::DefineType, Some(name)) = (usage.form, head.name()) {
            self.bind(name, Meaning::Type(datatype), head.span, scope)?;
            let predicate = define(self, head, format!("{}?", name.text), None)?;
            self.predicates.insert(predicate);
        }
        for (id, Alternative { name: written, fields, is_opaque, is_mutable }) in
            variants.into_iter().zip(alternatives)
        {
            let name = written.word();
            if usage.form == Form::DefineType {
                self.check_unbound(written, scope)?;
            }
            let constructor = define(self, written, name.to_owned(), Some(Meaning::Constructor(id)))?;
            if usage.form != Form::Struct {
                define(self, written, format!("make-{name}"), None)?;
            }
            let predicate = define(self, written, format!("{name}?"), None)?;
            self.predicates.insert(predicate.clone());
            let mut all = Vec::new();
            for (label, _) in fields {
                let like = Syntax::atom(written.datum.clone(), label.span);
                all.push(Field {
                    accessor: define(self, &like, format!("{name}-{}", label.word()), None)?,
                    annotation: None,
                });
                if is_mutable {
                    let setter = define(self, &like, format!("set-{name}-{}!", label.word()), None)?;
                    self.setters.insert(setter, id);
                }
            }
            self.variants.push(Variant {
                datatype,
                is_opaque,
                constructor,
                predicate,
                fields: all,
                is_assigned: false,
            });
        }
        Ok(variables)
    }

    /// In `plai`, a variant may not take a name that has a meaning already.
    fn check_unbound(&self, name: &Syntax, scope: ScopeId) -> Fallible<()> {
        if self.language == Language::Plai
            && (self.scopes.meaning(name, scope).is_some() || home(name.word()).is_some())
        {
            let message = format!("{} is bound already, so no variant can have that name", cite(name.word()));
            return Err(
                Diagnostic::rejected(message, name.span, "").help("if you have not defined it, Racket has")
            );
        }
        Ok(())
    }

    pub(super) fn datatype_definition(
        &mut self,
        usage: Usage<'_>,
        variables: &[Variable],
    ) -> Fallible<Statement> {
        let (alternatives, span) = (self.alternatives(usage)?, usage.whole.span);
        let Some(Meaning::Constructor(first)) = self.scopes.meaning(alternatives[0].name, usage.scope) else {
            unreachable!("the survey has bound it")
        };
        let datatype = self.variants[first.0].datatype;
        let variants = self.datatypes[datatype.0].variants.clone();
        let subject = Variable::fresh("v", span);
        let (mut functions, mut caches) = (Vec::new(), Vec::new());
        if usage.form == Form::DefineType {
            functions.push(generated(
                std::slice::from_ref(&subject),
                self.is_among(&variants, Expression::variable(&subject, span))?,
            )?);
        }
        for (id, alternative) in variants.into_iter().zip(&alternatives) {
            for (index, (_, written)) in alternative.fields.iter().enumerate() {
                self.variants[id.0].fields[index].annotation = self.annotation(*written, usage.scope)?;
            }
            functions.extend(self.functions(usage, id, alternative, &mut caches)?);
        }
        let caches = caches.into_iter().map(|cache| (cache, Expression::boolean(false, span)));
        Ok(Statement::DefineType(datatype, caches.chain(variables.iter().cloned().zip(functions)).collect()))
    }

    /// The constructor, perhaps under two names; the predicate; and each field's accessor, perhaps with its setter.
    fn functions(
        &mut self,
        usage: Usage<'_>,
        id: VariantId,
        alternative: &Alternative<'_>,
        caches: &mut Vec<Variable>,
    ) -> Fallible<Vec<Expression>> {
        let (name, span) = (alternative.name.word(), alternative.name.span);
        let variables = Vec::from_iter(
            alternative.fields.iter().map(|(label, _)| Variable::fresh(label.word(), label.span)),
        );
        // Each function evaluates a field's contract for itself, as in Racket.
        let mut guarded = |expander: &mut Expander, index: usize| {
            let (label, contract) = alternative.fields[index];
            expander.guarded(&variables[index], contract, name, label, usage.scope, caches)
        };
        let blame = if self.language == Language::Plai { Blame::AtCall } else { Blame::InBody };
        let mut functions = Vec::new();
        for _ in 0..if usage.form == Form::Struct { 1 } else { 2 } {
            let fields = (0..variables.len()).map(|index| guarded(self, index)).collect::<Fallible<_>>()?;
            let body = Expression::new(Kind::Construct(id, fields), span)?;
            functions.push(Expression::function(&variables, body, blame, span)?);
        }

        let subject = Variable::fresh("v", span);
        let (own, value) = (std::slice::from_ref(&subject), Expression::variable(&subject, span));
        functions.push(Expression::function(own, self.is_among(&[id], value.clone())?, Blame::InBody, span)?);
        for (index, ((label, _), variable)) in alternative.fields.iter().zip(&variables).enumerate() {
            let wanted = Expression::string(&format!("a value that `{name}` has made"), span);
            let wrong = |who: String| {
                call("#%wrong-variant", [Expression::string(&who, span), wanted.clone(), value.clone()], span)
            };
            let arm =
                Arm { variant: id, fields: variables.clone(), body: Expression::variable(variable, span) };
            let field = Kind::Cases(value.clone(), vec![arm], wrong(format!("{name}-{}", label.word()))?);
            functions.push(generated(own, Expression::new(field, span)?)?);
            if alternative.is_mutable {
                let assignment = call(
                    "#%set-field",
                    [value.clone(), Expression::integer(index, span), guarded(self, index)?],
                    span,
                )?;
                let checked = Kind::If(
                    self.is_among(&[id], value.clone())?,
                    assignment,
                    wrong(format!("set-{name}-{}!", label.word()))?,
                );
                functions
                    .push(generated(&[subject.clone(), variable.clone()], Expression::new(checked, span)?)?);
            }
        }
        Ok(functions)
    }

    /// The value of a field, once it has passed its contract. A plain test of a type is called directly. Any other
    /// contract is evaluated when it is first needed, and kept in a variable that is added to the `caches`.
    fn guarded(
        &mut self,
        field: &Variable,
        contract: Option<&Syntax>,
        who: &str,
        label: &Syntax,
        scope: ScopeId,
        caches: &mut Vec<Variable>,
    ) -> Fallible<Expression> {
        let span = label.span;
        let value = Expression::variable(field, span);
        let Some(written) = contract.filter(|_| self.language == Language::Plai) else { return Ok(value) };
        let contract = self.expression(written, scope)?;
        let [who, wanted] = [who, &format!("`{written}` for the field `{}`", label.word())]
            .map(|text| Expression::string(text, span));
        let is_test = match &*contract.kind {
            Kind::Builtin(builtin) => builtin.overloads[0].takes(1) && !builtin.overloads[0].is_constant(),
            Kind::Variable(variable) => self.predicates.contains(variable),
            _ => false,
        };
        if !is_test {
            let cache = Variable::fresh("contract", span);
            let kept = Expression::variable(&cache, span);
            let keep = Statement::Expression(Expression::new(Kind::Assign(cache.clone(), contract), span)?);
            let once = Kind::Or(kept.clone(), Expression::new(Kind::Block(vec![keep], kept), span)?);
            self.assigned.insert(cache.clone());
            caches.push(cache);
            return call("#%guard", [who, wanted, Expression::new(once, span)?, value], span);
        }
        let test = Expression::new(Kind::Call(contract, vec![value.clone()]), span)?;
        Expression::new(
            Kind::If(test, value.clone(), call("#%wrong-variant", [who, wanted, value], span)?),
            span,
        )
    }

    /// Whether the value is of one of these variants, whose numbers follow each other.
    pub(super) fn is_among(&self, variants: &[VariantId], value: Expression) -> Fallible<Expression> {
        let span = value.span;
        let [first, last] = [variants[0], variants[variants.len() - 1]]
            .map(|id| Expression::integer(id.number(&self.variants), span));
        call("#%is-variant", [first, last, value], span)
    }
}

fn generated(parameters: &[Variable], body: Expression) -> Fallible<Expression> {
    let span = body.span;
    Expression::function(parameters, body, Blame::AtCall, span)
}
