//! The typing rules, one for each form.

use super::assumptions::{Assumption, Scheme};
use super::solver::{Former, TypeId};
use super::{Checker, oversized};
use crate::language::racket::syntax::{Datum, Fallible, Syntax};
use crate::language::racket::tree::{Arm, DatatypeId, Expression, Kind, Lambda, Typing};
use crate::language::source::{Diagnostic, Span, cite};
use crate::language::syntax::counted;

impl Checker<'_> {
    pub(super) fn named(&mut self, datatype: DatatypeId) -> TypeId {
        self.types.solver.made(Former::Named(datatype), Vec::new())
    }

    pub(super) fn infer(&mut self, expression: &Expression) -> Fallible<TypeId> {
        let span = expression.span;
        Ok(match &*expression.kind {
            Kind::Constant(Syntax { datum: Datum::Character(_), .. }) => self.named(DatatypeId::CHARACTER),
            Kind::Constant(datum) => self.quoted(datum)?,
            Kind::Datum(_) | Kind::Construct(..) => self.types.solver.unknown(),
            Kind::Variable(variable) => self.use_variable(variable, span, None)?,
            Kind::Builtin(builtin) => match &builtin.typing {
                Typing::Any => self.types.solver.unknown(),
                Typing::Scheme(written) => {
                    self.with_type_variables(Vec::new(), |checker| checker.instance(written))
                }
                Typing::Collects(_) | Typing::MakesTuple => {
                    return Err(Diagnostic::rejected(
                        format!("{} must be applied directly to its arguments", cite(&builtin.name)),
                        span,
                        "",
                    ));
                }
            },
            Kind::Assign(variable, value) => {
                let (wanted, found) = (self.use_variable(variable, span, None)?, self.infer(value)?);
                self.expect(wanted, found, value.span, || {
                    Some((variable.span(), "expected because this has that type".to_owned()))
                })?;
                self.named(DatatypeId::VOID)
            }
            Kind::Lambda(lambda) => {
                self.with_type_variables(self.type_variables.clone(), |checker| checker.lambda(lambda))?
            }
            Kind::Call(callee, arguments) => self.call(callee, arguments, expression)?,
            Kind::If(test, then, otherwise) => {
                self.condition(test)?;
                let wanted = self.infer(then)?;
                self.agree(wanted, then.span, otherwise)?
            }
            Kind::Or(left, right) => self.condition(left).and_then(|_| self.condition(right))?,
            Kind::Block(statements, result) => {
                let outer = self.context;
                self.context = self.types.solver.inside(outer);
                self.statements(statements)?;
                self.context = outer;
                self.infer(result)?
            }
            Kind::Annotated(inner, annotation) => {
                let (found, wanted) = (self.infer(inner)?, self.written(annotation));
                self.expect(wanted, found, inner.span, || {
                    Some((annotation.span, "expected because of this".to_owned()))
                })?;
                wanted
            }
            Kind::Rewritten(written, _) => self.infer(written)?,
            Kind::Cases(subject, arms, otherwise) => self.cases(subject, arms, otherwise)?,
        })
    }

    fn condition(&mut self, test: &Expression) -> Fallible<TypeId> {
        let (wanted, found) = (self.named(DatatypeId::BOOLEAN), self.infer(test)?);
        self.expect(wanted, found, test.span, || None).map(|()| wanted)
    }

    /// The expression must have the type of what stands at `first`.
    fn agree(&mut self, wanted: TypeId, first: Span, other: &Expression) -> Fallible<TypeId> {
        // A `cond` is a chain of `if`s, each with the place of the whole. It is a branch that is at fault.
        if let Kind::If(test, then, otherwise) = &*other.kind {
            self.condition(test)?;
            return self.agree(wanted, first, then).and_then(|_| self.agree(wanted, first, otherwise));
        }
        let found = self.infer(other)?;
        self.expect(wanted, found, other.span, || {
            Some((first, "it must have the same type as this".to_owned()))
        })
        .map(|()| wanted)
    }

    /// The elements of a quoted list all have one type.
    fn quoted(&mut self, datum: &Syntax) -> Fallible<TypeId> {
        let collection = match &datum.datum {
            Datum::Symbol(_) => return Ok(self.named(DatatypeId::SYMBOL)),
            Datum::Number(_) => return Ok(self.named(DatatypeId::NUMBER)),
            Datum::String(_) => return Ok(self.named(DatatypeId::STRING)),
            Datum::Boolean(_) => return Ok(self.named(DatatypeId::BOOLEAN)),
            Datum::List(_) => DatatypeId::LIST,
            Datum::Vector(_) => DatatypeId::VECTOR,
            Datum::Box(_) => DatatypeId::BOX,
            Datum::Character(_) | Datum::Keyword(_) | Datum::Dotted(_) => {
                return Err(Diagnostic::rejected("this has no type inside a quote", datum.span, ""));
            }
        };
        let element = self.types.solver.unknown();
        for part in datum.parts() {
            let found = self.quoted(part)?;
            self.expect(element, found, part.span, || {
                Some((datum.parts()[0].span, "it must have the same type as this".to_owned()))
            })
            .map_err(|error| {
                error.help("an S-expression may mix its parts, and is written with a backquote")
            })?;
        }
        Ok(self.types.solver.made(Former::Named(collection), vec![element]))
    }

    fn lambda(&mut self, Lambda { parameters, result, body, .. }: &Lambda) -> Fallible<TypeId> {
        let mut parts = Vec::new();
        let own = self.types.solver.inside(self.context);
        for parameter in parameters {
            let only = self.written_or_unknown(parameter.annotation.as_ref());
            self.types.solver.tie(only, own).map_err(|_| oversized(parameter.variable.span()))?;
            self.types.variables.insert(parameter.variable.clone(), Assumption::Single(only));
            parts.push(only);
        }
        let (wanted, found) = (self.written_or_unknown(result.as_ref()), self.infer(body)?);
        self.expect(wanted, found, body.span, || {
            result.as_ref().map(|result| (result.span, "expected because of this annotation".to_owned()))
        })?;
        parts.push(wanted);
        Ok(self.types.solver.made(Former::Function, parts))
    }

    fn call(&mut self, callee: &Expression, arguments: &[Expression], call: &Expression) -> Fallible<TypeId> {
        let function = match &*callee.kind {
            Kind::Builtin(builtin) if let Typing::Collects(collection) = builtin.typing => {
                let element = self.types.solver.unknown();
                arguments
                    .iter()
                    .try_for_each(|argument| self.agree(element, arguments[0].span, argument).map(|_| ()))?;
                return Ok(self.types.solver.made(Former::Named(collection), vec![element]));
            }
            Kind::Builtin(builtin) if let Typing::MakesTuple = builtin.typing => {
                let parts = arguments.iter().map(|argument| self.infer(argument)).collect::<Fallible<_>>()?;
                return Ok(self.types.solver.made(Former::Tuple, parts));
            }
            Kind::Variable(variable) => self.use_variable(variable, callee.span, Some(call))?,
            _ => self.infer(callee)?,
        };
        let given = arguments.iter().map(|argument| self.infer(argument)).collect::<Fallible<Vec<_>>>()?;
        self.apply(function, &given, call)
    }

    /// The type of a call, from those of its parts.
    pub(super) fn apply(
        &mut self,
        function: TypeId,
        given: &[TypeId],
        call: &Expression,
    ) -> Fallible<TypeId> {
        let Kind::Call(callee, arguments) = &*call.kind else { unreachable!("only a call is applied") };
        let name = match &*callee.kind {
            Kind::Variable(variable) => cite(variable.name()),
            Kind::Builtin(builtin) => cite(&builtin.name),
            _ => "this function".to_owned(),
        };
        match self.types.solver.shape(function) {
            Some((Former::Function, parts)) if parts.len() == given.len() + 1 => {
                for (index, argument) in arguments.iter().enumerate() {
                    let reason =
                        || Some((callee.span, format!("expected as argument {} of {name}", index + 1)));
                    self.expect(parts[index], given[index], argument.span, reason)?;
                }
                Ok(parts[given.len()])
            }
            Some((Former::Function, parts)) => {
                let wanted = parts.len() - 1;
                let (span, label) = arguments
                    .get(wanted)
                    .map_or((call.span, format!("here it has {}", given.len())), |extra| {
                        (extra.span, "this is one too many".to_owned())
                    });
                Err(Diagnostic::rejected(
                    format!("{name} takes {}", counted(wanted, "argument")),
                    span,
                    label,
                ))
            }
            Some(_) => {
                let label = format!("this has type {}", cite(&self.printer().print(function)));
                Err(Diagnostic::rejected("expected a function", callee.span, label)
                    .help("brackets around an expression call it"))
            }
            None => {
                let result = self.types.solver.unknown();
                let wanted = self.types.solver.made(Former::Function, [given, &[result]].concat());
                self.expect(wanted, function, callee.span, || None).map(|()| result)
            }
        }
    }

    fn cases(&mut self, subject: &Expression, arms: &[Arm], otherwise: &Expression) -> Fallible<TypeId> {
        let (examined, result) = (self.infer(subject)?, self.types.solver.unknown());
        let first = arms.first().map_or(otherwise, |arm| &arm.body).span;
        for arm in arms {
            let Scheme { generic, body } = self.types.patterns[&arm.variant].clone();
            let constructor = self.types.solver.instantiate(body, &generic);
            let (_, parts) = self.types.solver.shape(constructor).expect("a constructor is a function");
            self.expect(parts[arm.fields.len()], examined, subject.span, || None)?;
            self.types
                .variables
                .extend(arm.fields.iter().cloned().zip(parts.into_iter().map(Assumption::Single)));
            self.agree(result, first, &arm.body)?;
        }
        self.agree(result, first, otherwise)
    }
}
