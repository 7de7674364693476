//! Definitions and their uses. A definition is polymorphic only if it is of a value, and is never assigned.

use super::assumptions::{Assumption, Instance, Polymorphic, Scheme, Signature};
use super::solver::{Former, TypeId};
use super::{Checker, oversized};
use crate::language::abt::Variable;
use crate::language::limits::ERRORS;
use crate::language::racket::language::Language;
use crate::language::racket::syntax::Fallible;
use crate::language::racket::tree::{
    Binder, DatatypeId, Expression, Kind, SUBJECT, Statement, Type, Variant,
};
use crate::language::source::{Diagnostic, Span, Status, cite};

/// plait gives up on a definition whose type has changed this often.
const MOST_ROUNDS: usize = 100;

impl Checker<'_> {
    /// Gives the type of each statement that is an expression. It goes on after an error, to find those of the others.
    pub(super) fn statements(&mut self, statements: &[Statement]) -> Fallible<Vec<Option<TypeId>>> {
        statements.iter().try_for_each(|statement| self.announce(statement))?;
        let (mut types, mut errors) = (Vec::new(), Vec::<Diagnostic>::new());
        for statement in statements {
            let (context, type_variables) = (self.context, self.type_variables.clone());
            match self.with_type_variables(type_variables, |checker| checker.statement(statement)) {
                Ok(found) => types.push(found),
                Err(error) => errors.push(error),
            }
            self.context = context;
            if errors.len() == ERRORS || errors.last().is_some_and(|error| error.status != Status::Rejected) {
                break;
            }
        }
        Diagnostic::together(errors).map(|()| types)
    }

    /// Enters a statement's variables with their written types, so that earlier statements of its block can use them.
    fn announce(&mut self, statement: &Statement) -> Fallible<()> {
        match statement {
            Statement::Define(binder, value) => {
                self.announce_variable(binder, Some(value), self.is_value(value))
            }
            Statement::DefineValues(binders, value) => binders
                .iter()
                .try_for_each(|binder| self.announce_variable(binder, None, self.is_value(value))),
            Statement::DefineType(datatype, _) => {
                self.announce_datatype(*datatype);
                Ok(())
            }
            Statement::Expression(_) | Statement::Declare(..) => Ok(()),
        }
    }

    fn announce_variable(
        &mut self,
        Binder { variable, annotation }: &Binder,
        value: Option<&Expression>,
        is_value: bool,
    ) -> Fallible<()> {
        let signature = Signature {
            annotation: annotation.clone(),
            value: value.cloned(),
            outer: self.type_variables.clone(),
        };
        let context = self.context;
        let typing = if is_value && !self.program.assigned.contains(variable) {
            self.types.polymorphic.push(Polymorphic {
                variable: variable.clone(),
                context,
                signature,
                found: None,
                uses: Vec::new(),
            });
            Assumption::Polymorphic(self.types.polymorphic.len() - 1)
        } else {
            let only = self.signature(signature);
            self.types.solver.tie(only, context).map_err(|_| oversized(variable.span()))?;
            Assumption::Single(only)
        };
        self.types.variables.insert(variable.clone(), typing);
        Ok(())
    }

    /// A new instance of what is written of a definition's type.
    fn signature(&mut self, Signature { annotation, value, outer }: Signature) -> TypeId {
        self.with_type_variables(outer, |checker| match value.as_ref().map(|value| &*value.kind) {
            Some(Kind::Lambda(lambda)) if annotation.is_none() => {
                let written =
                    lambda.parameters.iter().map(|parameter| &parameter.annotation).chain([&lambda.result]);
                let parts =
                    written.map(|annotation| checker.written_or_unknown(annotation.as_ref())).collect();
                checker.types.solver.made(Former::Function, parts)
            }
            _ => checker.written_or_unknown(annotation.as_ref()),
        })
    }

    /// Enters the types of a datatype's functions. A field may mention an `'a` that is no parameter of the datatype. That
    /// stands for one unknown type in all the functions, and for a second one in every `type-case`.
    fn announce_datatype(&mut self, id: DatatypeId) {
        let datatype = &self.program.datatypes[id.0];
        let generic = Vec::from_iter(datatype.parameters.iter().map(|_| self.types.solver.unknown()));
        let (whole, truth) =
            (self.types.solver.made(Former::Named(id), generic.clone()), self.named(DatatypeId::BOOLEAN));
        let variants =
            || datatype.variants.iter().map(|variant| (*variant, &self.program.variants[variant.0]));
        let parameters = Vec::from_iter(datatype.parameters.iter().cloned().zip(generic.clone()));
        let fields = |checker: &mut Self| {
            let of_variant = |(_, variant): (_, &Variant)| {
                Vec::from_iter(
                    variant.fields.iter().map(|field| checker.written_or_unknown(field.annotation.as_ref())),
                )
            };
            Vec::from_iter(variants().map(of_variant))
        };
        let [in_functions, in_patterns] =
            [(); 2].map(|()| self.with_type_variables(parameters.clone(), fields));
        for (((id, variant), fields), in_pattern) in variants().zip(in_functions).zip(in_patterns) {
            let mut function = |from: &[TypeId], to| Scheme {
                generic: generic.clone(),
                body: self.types.solver.made(Former::Function, [from, &[to]].concat()),
            };
            let mut schemes = vec![
                (&variant.constructor, function(&fields, whole)),
                (&variant.predicate, function(&[whole], truth)),
            ];
            schemes.extend(
                variant
                    .fields
                    .iter()
                    .zip(fields)
                    .map(|(field, own)| (&field.accessor, function(&[whole], own))),
            );
            let pattern = function(&in_pattern, whole);
            self.types.patterns.insert(id, pattern);
            self.types.variables.extend(
                schemes
                    .into_iter()
                    .map(|(variable, scheme)| (variable.clone(), Assumption::Generated(scheme))),
            );
        }
    }

    fn is_value(&self, expression: &Expression) -> bool {
        let builds = |callee: &Expression| match &*callee.kind {
            Kind::Builtin(builtin) => ["values", "list", "cons", "hash"].contains(&&*builtin.name),
            Kind::Variable(variable) => {
                self.program.variants.iter().any(|variant| variant.constructor == *variable)
            }
            _ => false,
        };
        match &*expression.kind {
            Kind::Lambda(_) | Kind::Constant(_) | Kind::Variable(_) | Kind::Builtin(_) => true,
            Kind::Call(callee, arguments) => {
                arguments.iter().all(|argument| self.is_value(argument)) && builds(callee)
            }
            _ => false,
        }
    }

    fn statement(&mut self, statement: &Statement) -> Fallible<Option<TypeId>> {
        match statement {
            Statement::Expression(expression) => return self.infer(expression).map(Some),
            Statement::Define(Binder { variable, annotation }, value) => {
                // Which `'a`s are in scope in the value? Those of the annotation, and those around the definition. But
                // plait forgets the latter for a definition that is neither annotated nor a function.
                match (annotation, &*value.kind) {
                    (Some(annotation), _) => _ = self.written(annotation),
                    (None, Kind::Lambda(_)) => {}
                    (None, _) if variable.name() == SUBJECT || self.language == Language::PlaiTyped => {}
                    (None, _) => self.type_variables.clear(),
                }
                let found = self.infer(value)?;
                self.define(variable, annotation.as_ref(), found, value.span)?;
            }
            Statement::DefineValues(binders, value) => {
                let parts = Vec::from_iter(
                    binders.iter().map(|binder| self.written_or_unknown(binder.annotation.as_ref())),
                );
                let (wanted, found) =
                    (self.types.solver.made(Former::Tuple, parts.clone()), self.infer(value)?);
                self.expect(wanted, found, value.span, || None)?;
                binders
                    .iter()
                    .zip(parts)
                    .try_for_each(|(binder, part)| self.define(&binder.variable, None, part, value.span))?;
            }
            Statement::Declare(name, declared) => {
                let (found, wanted) = (self.infer(name)?, self.written(declared));
                self.expect(wanted, found, name.span, || {
                    Some((declared.span, "but this is declared".to_owned()))
                })?;
            }
            Statement::DefineType(..) => {}
        }
        Ok(None)
    }

    /// The value at `span` has been `found` to have a type.
    fn define(
        &mut self,
        variable: &Variable,
        annotation: Option<&Type>,
        found: TypeId,
        span: Span,
    ) -> Fallible<()> {
        let wanted = match self.types.variables[variable] {
            Assumption::Polymorphic(index) => {
                let own = self.types.solver.inside(self.context);
                self.types.solver.tie(found, own).map_err(|_| oversized(span))?;
                self.types.polymorphic[index].found = Some(found);
                self.signature(self.types.polymorphic[index].signature.clone())
            }
            _ => self.use_variable(variable, span, None)?,
        };
        self.expect(wanted, found, span, || match annotation {
            Some(annotation) => Some((annotation.span, "expected because of this annotation".to_owned())),
            None => Some((variable.span(), "expected because of the uses of this".to_owned())),
        })
    }

    /// All that is known so far of a variable's type.
    pub(super) fn scheme(&mut self, variable: &Variable) -> Option<Scheme> {
        Some(match self.types.variables.get(variable)? {
            Assumption::Single(body) => Scheme { generic: Vec::new(), body: *body },
            Assumption::Generated(scheme) => scheme.clone(),
            &Assumption::Polymorphic(index) => match self.types.polymorphic[index] {
                Polymorphic { found: Some(body), context, .. } => {
                    Scheme { generic: self.types.solver.generic(body, context).ok()?.0, body }
                }
                _ => Scheme {
                    generic: Vec::new(),
                    body: self.signature(self.types.polymorphic[index].signature.clone()),
                },
            },
        })
    }

    pub(super) fn use_variable(
        &mut self,
        variable: &Variable,
        span: Span,
        call: Option<&Expression>,
    ) -> Fallible<TypeId> {
        if !self.types.variables.contains_key(variable) {
            let message = format!("{} has no type", cite(variable.name()));
            return Err(Diagnostic::rejected(
                message,
                span,
                "`define-type` keeps this function from typed code",
            ));
        }
        let Scheme { generic, body } = self.scheme(variable).ok_or_else(|| oversized(span))?;
        let instance = self.types.solver.instantiate(body, &generic);
        if let Assumption::Polymorphic(index) = self.types.variables[variable] {
            self.types.polymorphic[index].uses.push(Instance { needed: instance, span, call: call.cloned() });
        }
        Ok(instance)
    }

    /// Fits the uses of the definitions from the `first` on, until their types stop changing.
    pub(super) fn settle(&mut self, first: usize) -> Fallible<()> {
        let mut order = Vec::from_iter(first..self.types.polymorphic.len());
        // Unification can only add parts to a type or take generic unknowns from it, so those two counts tell a change.
        let mut seen = vec![(None, 0); order.len()];
        let mut has_changed = true;
        while std::mem::take(&mut has_changed) {
            for &index in &order {
                let Polymorphic { found: Some(body), context, ref variable, .. } =
                    self.types.polymorphic[index]
                else {
                    continue;
                };
                let (variable, (before, rounds)) = (variable.clone(), &mut seen[index - first]);
                let (generic, size) = match self.types.solver.generic(body, context) {
                    Ok(now) if *rounds < MOST_ROUNDS => now,
                    _ => {
                        let message =
                            format!("infinite type: that of {} grows without end", cite(variable.name()));
                        return Err(Diagnostic::rejected(
                            message,
                            variable.span(),
                            "it would have to hold itself",
                        ));
                    }
                };
                if before.replace((generic.len(), size)) != Some((generic.len(), size)) {
                    (has_changed, *rounds) = (true, *rounds + 1);
                    for one in self.types.polymorphic[index].uses.clone() {
                        let actual = self.types.solver.instantiate(body, &generic);
                        self.fit(&variable, actual, &one)?;
                    }
                }
            }
            // A chain of definitions may run either way.
            order.reverse();
        }
        self.types.polymorphic[first..].iter_mut().for_each(|definition| definition.uses.clear());
        Ok(())
    }

    /// If the use is a call, a mismatch is blamed on its argument or on its result.
    fn fit(&mut self, variable: &Variable, actual: TypeId, one: &Instance) -> Fallible<()> {
        let defined = || Some((variable.span(), "it is defined here".to_owned()));
        match (&one.call, self.types.solver.shape(one.needed)) {
            (Some(call), Some((Former::Function, parts))) if parts.len() == call.parts().len() => {
                let (result, arguments) = parts.split_last().expect("a function has a result");
                let found = self.apply(actual, arguments, call)?;
                self.expect(*result, found, call.span, defined)
            }
            _ => self.expect(one.needed, actual, one.span, defined),
        }
    }
}
