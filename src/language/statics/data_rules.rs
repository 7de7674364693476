//! The typing rules for building data and taking it apart (TAPL 11.6 to 11.12). Each is read off the table of
//! datatypes.

use super::checker::{Checker, Inferred};
use super::coverage::check_coverage;
use super::expected::{Expected, Reason};
use super::rules::literal;
use super::solver::{Former, Scheme, TypeId};
use crate::language::abt::{
    Abstractor, Constructor, DataKind, Datatype, Field, Operator, Pattern, PatternForm, Term, Type,
};

/// The types to which a datatype is applied, as far as they are known.
type TypeArguments = Vec<Option<TypeId>>;

impl Checker {
    /// T-Pair, T-Cons, T-Rcd and T-Data: each field has the type that is declared for it.
    pub fn construction(
        &mut self,
        constructor: Constructor,
        term: &Term,
        expected: Option<Expected<'_>>,
    ) -> Inferred {
        let mut arguments = no_arguments(constructor.datatype);
        let first = term.subterms().next().unwrap_or(term).span();
        let mut reason = match constructor.kind() {
            DataKind::Declared | DataKind::Variant => Reason::Field(constructor),
            DataKind::BuiltIn | DataKind::Record => Reason::Element(first),
        };
        // A tuple of the wrong type is blamed as a whole. In a list, it helps more to point at the element.
        if let Some(Expected(id, outer_reason)) = expected
            && constructor.datatype == Datatype::List
            && let Some(given) = self.arguments_of(id, constructor.datatype)
        {
            arguments = given;
            reason = outer_reason;
        }
        for index in term.written_order() {
            let (field, body) = (Field { constructor, index }, &term.arguments()[index].body);
            match *field.declared_type() {
                // The field decides an argument that is not known yet. Solving an unknown for it would search the
                // field's type for that unknown, which takes quadratic time on nested data.
                Type::Variable(parameter) if arguments[parameter as usize].is_none() => {
                    arguments[parameter as usize] = Some(self.infer(body, None)?);
                }
                ref declared => {
                    let wanted = self.solver.declared(declared, &mut arguments);
                    let found = self.infer(body, Some(Expected(wanted, reason)))?;
                    let is_tail = constructor == Constructor::CONS && field.is_recursive();
                    self.agree(
                        body,
                        found,
                        Expected(wanted, if is_tail { Reason::Tail(first) } else { reason }),
                    )?;
                }
            }
        }
        Ok(self.solver.declared(&constructor.datatype.generic_type(), &mut arguments))
    }

    /// T-Proj1 and T-Proj2
    pub fn projection(&mut self, field: Field, subject: &Term) -> Inferred {
        // The unknowns are made last. The solver then knows that they cannot occur in the subject's type.
        let found = self.infer(subject, None)?;
        let mut arguments = no_arguments(field.constructor.datatype);
        let wanted = self.solver.declared(&field.constructor.datatype.generic_type(), &mut arguments);
        self.agree(subject, found, Expected(wanted, Reason::Operand(&Operator::Project(field), &[subject])))?;
        Ok(self.solver.declared(field.declared_type(), &mut arguments))
    }

    /// T-Case: each pattern has the subject's type, the arms agree, and together they cover every value.
    pub fn case(
        &mut self,
        term: &Term,
        subject: &Term,
        patterns: &[Pattern],
        arms: &[Abstractor],
    ) -> Inferred {
        let examined = self.infer(subject, None)?;
        let mut result = None;
        for (pattern, Abstractor { binders, body }) in patterns.iter().zip(arms) {
            let mut schemes = Vec::new();
            // If even the first arm does not fit, the subject is the likelier culprit.
            self.pattern(pattern, examined, result.is_none().then_some(subject), &mut schemes)?;
            let assumptions = Vec::from_iter(binders.iter().zip(schemes));
            let like_the_first = result.map(|first| Expected(first, Reason::Branch(arms[0].body.span())));
            result = Some(self.under(&assumptions, |checker| checker.infer_or_check(body, like_the_first))?);
        }
        // Which values there are to cover is not known before the type of each variant is.
        if patterns.iter().any(Pattern::has_variant) {
            self.overloaded.push((term.clone(), examined));
        } else {
            self.warnings.extend(check_coverage(term.span(), patterns, self.notation)?);
        }
        Ok(result.expect("a `case` has an arm"))
    }

    /// Checks that a pattern is for values of the `examined` type, and adds the type of each of its names.
    fn pattern(
        &mut self,
        Pattern { form, span }: &Pattern,
        examined: TypeId,
        blamed: Option<&Term>,
        names: &mut Vec<Scheme>,
    ) -> Inferred<()> {
        // A message needs only the place of what it blames, so any term there will do.
        let here = || Term::constant(Operator::ERROR, *span);
        let agree = |checker: &mut Checker, own: TypeId| match blamed {
            Some(subject) => checker.agree(subject, examined, Expected(own, Reason::Examined(*span))),
            None => checker.agree(&here(), own, Expected(examined, Reason::Pattern)),
        };
        match form {
            PatternForm::Name => names.push(Scheme::monomorphic(examined)),
            PatternForm::Literal(value) => _ = agree(self, literal(value))?,
            PatternForm::Construct(default, parts) if default.kind() == DataKind::Variant => {
                if self.lacks_label(examined, *default) {
                    let own = self.default_type(*default, None);
                    agree(self, own)?;
                }
                let inner = self.variant_part(&here(), *default, examined)?;
                self.pattern(&parts[0], inner, None, names)?;
            }
            PatternForm::Construct(constructor, parts) => {
                let known = self.arguments_of(examined, constructor.datatype);
                let mut arguments = known.clone().unwrap_or_else(|| no_arguments(constructor.datatype));
                if known.is_none() {
                    let own = self.solver.declared(&constructor.datatype.generic_type(), &mut arguments);
                    agree(self, own)?;
                }
                for (field, part) in constructor.fields().zip(parts) {
                    let of_field = self.solver.declared(field.declared_type(), &mut arguments);
                    self.pattern(part, of_field, None, names)?;
                }
            }
        }
        Ok(())
    }

    /// The arguments of a type, if it is known to be this datatype.
    fn arguments_of(&mut self, id: TypeId, datatype: Datatype) -> Option<TypeArguments> {
        match self.solver.former(id) {
            Former::Data(own, arguments) if own == datatype => {
                Some(arguments.into_iter().map(Some).collect())
            }
            _ => None,
        }
    }
}

fn no_arguments(datatype: Datatype) -> TypeArguments {
    vec![None; datatype.row().parameters as usize]
}
