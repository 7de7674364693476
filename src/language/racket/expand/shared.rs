//! `shared`, whose definitions may hold each other. They go in, and come out as statements that tie the knots.
//!
//! Each box, vector and variant is first made empty, and filled when all the names have values. Pairs cannot be filled,
//! so they are made in the order in which they need each other. A list that leads back to itself ends in a link.

use rustc_hash::FxHashMap;

use super::Expander;
use crate::language::abt::Variable;
use crate::language::racket::errors::unsupported;
use crate::language::racket::procedures::{call, procedure};
use crate::language::racket::syntax::{Fallible, check_nesting};
use crate::language::racket::tree::{Expression, Kind, Statement, VariantId};
use crate::language::source::Span;

struct Knots<'a> {
    expander: &'a mut Expander,
    /// The definitions of pairs that have not been made yet.
    pairs: FxHashMap<&'a Variable, Progress<'a>>,
    empties: Vec<Statement>,
    made: Vec<Statement>,
    fillings: Vec<Statement>,
    depth: usize,
}

enum Progress<'a> {
    Waiting(&'a Expression),
    /// With the number of `car`s on the way to it.
    Begun(usize),
}

/// The name of the procedure and the arguments, if the expression calls one of the library.
fn library_call(expression: &Expression) -> Option<(&str, &[Expression])> {
    let Kind::Call(callee, arguments) = &*expression.kind else { return None };
    if let Kind::Builtin(builtin) = &*callee.kind { Some((&builtin.name, arguments)) } else { None }
}

impl Expander {
    pub(super) fn tie_knots(
        &mut self,
        definitions: &[(Variable, Expression)],
        body: Expression,
        span: Span,
    ) -> Fallible<Expression> {
        let (pairs, empties, made, fillings) = Default::default();
        let mut knots = Knots { expander: self, pairs, empties, made, fillings, depth: 0 };
        for (variable, value) in definitions {
            if let Some(("cons" | "list", _)) = library_call(value) {
                knots.pairs.insert(variable, Progress::Waiting(value));
            } else if !knots.make_empty(variable, value)? {
                knots.made.push(Statement::define(variable, value.clone()));
            }
        }
        for (variable, value) in definitions {
            knots.part(&Expression::variable(variable, value.span), 0)?;
        }
        Expression::new(Kind::Block([knots.empties, knots.made, knots.fillings].concat(), body), span)
    }
}

impl Knots<'_> {
    /// Defines the variable as an empty one of its kind, if the value is one that can be filled.
    fn make_empty(&mut self, variable: &Variable, value: &Expression) -> Fallible<bool> {
        let Kind::Call(callee, arguments) = &*value.kind else { return Ok(false) };
        let (span, variants) = (value.span, &mut self.expander.variants);
        let nothing = vec![procedure("#%void", span); arguments.len()];
        let empty = match (library_call(value), &*callee.kind) {
            (Some((kind @ ("box" | "vector"), _)), _) => call(kind, nothing, span)?,
            (_, Kind::Variable(own))
                if let Some(index) = variants.iter().position(|variant| {
                    variant.constructor == *own && variant.fields.len() == arguments.len()
                }) =>
            {
                variants[index].is_assigned = true;
                Expression::new(Kind::Construct(VariantId(index), nothing), span)?
            }
            _ => return Ok(false),
        };
        self.empties.push(Statement::define(variable, empty));
        self.fillings.push(Statement::Expression(call(
            "#%fill",
            [Expression::variable(variable, span), value.clone()],
            span,
        )?));
        Ok(true)
    }

    /// What stands for a part of a pair, which is reached through so many `cars`.
    fn part(&mut self, part: &Expression, cars: usize) -> Fallible<Expression> {
        let (span, fresh) = (part.span, Variable::fresh("_", part.span));
        match (&*part.kind, library_call(part)) {
            (_, Some(("cons", [car, cdr]))) => {
                call("cons", [self.part(car, cars + 1)?, self.part(cdr, cars)?], span)
            }
            (_, Some(("list", elements))) => call(
                "list",
                elements.iter().map(|element| self.part(element, cars + 1)).collect::<Fallible<Vec<_>>>()?,
                span,
            ),
            (Kind::Variable(variable), _) if let Some(progress) = self.pairs.get_mut(variable) => {
                match *progress {
                    Progress::Waiting(value) => {
                        *progress = Progress::Begun(cars);
                        self.depth += value.depth();
                        check_nesting(self.depth, span)?;
                        let made = self.part(value, cars)?;
                        self.depth -= value.depth();
                        self.pairs.remove(variable);
                        self.made.push(Statement::define(variable, made));
                        Ok(part.clone())
                    }
                    Progress::Begun(before) if before == cars => {
                        self.empties.push(Statement::define(
                            &fresh,
                            call("#%link", [procedure("#%void", span)], span)?,
                        ));
                        self.fillings.push(Statement::Expression(call(
                            "#%set-link",
                            [Expression::variable(&fresh, span), part.clone()],
                            span,
                        )?));
                        Ok(Expression::variable(&fresh, span))
                    }
                    Progress::Begun(_) => {
                        Err(unsupported("a list that is inside one of its own elements", span))
                    }
                }
            }
            _ if self.make_empty(&fresh, part)? => Ok(Expression::variable(&fresh, span)),
            _ => Ok(part.clone()),
        }
    }
}
