//! Statements go in, and come out with `(#%stepping 7 (lambda () e) x y)` for each written expression `e`, where `x` and
//! `y` are the local variables that it mentions.

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashSet};

use super::{Role, Site, Sort};
use crate::language::abt::Variable;
use crate::language::racket::procedures::call;
use crate::language::racket::syntax::{Fallible, Syntax};
use crate::language::racket::tree::{Arm, Blame, Expression, Kind, Lambda, Statement};
use crate::language::source::Span;

pub struct Marker<'a> {
    pub sites: Vec<Site>,
    assigned: &'a FxHashSet<Variable>,
    /// The local variables that are bound and never assigned. A trace shows their values in their place.
    substituted: FxHashSet<Variable>,
}

/// Where an expression stands.
#[derive(Clone, Copy)]
struct Position {
    role: Role,
    /// The nearest written expression or function around it.
    within: Span,
}

impl Position {
    fn with(self, role: Role) -> Position {
        Position { role, ..self }
    }
}

impl Marker<'_> {
    pub fn new(assigned: &FxHashSet<Variable>) -> Marker<'_> {
        Marker { sites: Vec::new(), assigned, substituted: FxHashSet::default() }
    }

    pub fn top_level(&mut self, statement: &Statement) -> Fallible<Statement> {
        let (anywhere, known) = (Span { start: 0, end: u32::MAX }, self.sites.len());
        let marked = self.statement(statement, Position { role: Role::Operand, within: anywhere })?;
        if let (Statement::Define(binder, _), [.., outermost]) = (statement, &mut self.sites[known..]) {
            outermost.defines = Some(binder.variable.name().to_owned());
        }
        Ok(marked)
    }

    fn statement(&mut self, statement: &Statement, position: Position) -> Fallible<Statement> {
        Ok(match statement {
            Statement::Expression(value) => Statement::Expression(self.marked(value, position)?),
            // A function that is defined keeps its name.
            Statement::Define(binder, value) if let Kind::Lambda(_) = &*value.kind => {
                Statement::Define(binder.clone(), self.inside(value, position)?)
            }
            Statement::Define(binder, value) => {
                Statement::Define(binder.clone(), self.marked(value, position)?)
            }
            Statement::DefineValues(binders, value) => {
                Statement::DefineValues(binders.clone(), self.marked(value, position)?)
            }
            Statement::Declare(..) | Statement::DefineType(..) => statement.clone(),
        })
    }

    fn substitute<'v>(&mut self, variables: impl IntoIterator<Item = &'v Variable>) {
        self.substituted.extend(variables.into_iter().filter(|one| !self.assigned.contains(one)).cloned());
    }

    /// The text of an expression that takes steps. What a macro has added is not inside the text of its use.
    fn text_of<'e>(&self, expression: &'e Expression, within: Span) -> Option<&'e Syntax> {
        let is_value = match &*expression.kind {
            Kind::Constant(_) | Kind::Datum(_) | Kind::Builtin(_) => true,
            Kind::Variable(variable) => self.substituted.contains(variable),
            _ => false,
        };
        expression
            .written
            .as_deref()
            .filter(|syntax| !is_value && within != syntax.span && within.contains(syntax.span))
    }

    fn marked(&mut self, expression: &Expression, position: Position) -> Fallible<Expression> {
        let Some(syntax) = self.text_of(expression, position.within) else {
            return self.inside(expression, position);
        };
        let mut mentions: IndexMap<&Variable, Vec<Span>, FxBuildHasher> = IndexMap::default();
        for (variable, place) in expression.mentions() {
            if self.substituted.contains(variable) {
                mentions.entry(variable).or_default().push(place);
            }
        }
        let sort = match &*expression.kind {
            Kind::Lambda(_) => Sort::Function,
            Kind::Call(callee, _) if matches!(&*callee.kind, Kind::Builtin(_)) => Sort::LibraryCall,
            _ => Sort::Other,
        };
        let span = expression.span;
        let within = if sort == Sort::Function { position.within } else { syntax.span };
        let inside = self.inside(expression, Position { role: Role::Result, within })?;
        let mut arguments = vec![
            Expression::integer(self.sites.len(), span),
            Expression::function(&[], inside, Blame::InBody, span)?,
        ];
        arguments.extend(mentions.keys().map(|variable| Expression::variable(variable, span)));
        let (syntax, mentions) = (syntax.clone(), mentions.into_values().collect());
        self.sites.push(Site { syntax, role: position.role, mentions, defines: None, sort });
        call("#%stepping", arguments, span)
    }

    /// The expression with its parts marked. Those that give its result have the `position`.
    fn inside(&mut self, expression: &Expression, position: Position) -> Fallible<Expression> {
        let operand = position.with(Role::Operand);
        let kind = match &*expression.kind {
            Kind::Lambda(lambda) if lambda.blame == Blame::InBody => {
                self.substitute(lambda.parameters.iter().map(|parameter| &parameter.variable));
                let role = if expression.span == position.within { Role::Delayed } else { Role::Body };
                let optional = lambda.optional.iter().map(|(variable, _)| variable);
                self.substitute(optional.chain(&lambda.rest));
                let body = self.marked(&lambda.body, Position { role, within: expression.span })?;
                Kind::Lambda(Lambda { body, ..lambda.clone() })
            }
            Kind::Constant(_) | Kind::Datum(_) | Kind::Variable(_) | Kind::Builtin(_) => {
                return Ok(expression.clone());
            }
            Kind::Lambda(_) | Kind::Construct(..) => return Ok(expression.clone()),
            Kind::Annotated(inner, _) | Kind::Rewritten(_, inner) => return self.marked(inner, position),
            Kind::Assign(variable, value) => Kind::Assign(variable.clone(), self.marked(value, operand)?),
            Kind::Call(callee, arguments) => {
                let is_name = matches!(&*callee.kind, Kind::Variable(_));
                let callee = if is_name { callee.clone() } else { self.marked(callee, operand)? };
                Kind::Call(
                    callee,
                    arguments.iter().map(|one| self.marked(one, operand)).collect::<Fallible<_>>()?,
                )
            }
            Kind::If(test, then, otherwise) => Kind::If(
                self.marked(test, operand)?,
                self.marked(then, position)?,
                self.marked(otherwise, position)?,
            ),
            Kind::Or(left, right) => Kind::Or(self.marked(left, operand)?, self.marked(right, position)?),
            Kind::Block(statements, result) => {
                let mut marked = Vec::new();
                for statement in statements {
                    marked.push(self.statement(statement, operand)?);
                    match statement {
                        Statement::Define(_, value) if let Kind::Lambda(_) = &*value.kind => {}
                        Statement::Define(binder, _) => self.substitute([&binder.variable]),
                        Statement::DefineValues(binders, _) => {
                            self.substitute(binders.iter().map(|one| &one.variable))
                        }
                        _ => {}
                    }
                }
                Kind::Block(marked, self.marked(result, position)?)
            }
            Kind::Cases(subject, arms, otherwise) => {
                let (subject, mut marked) = (self.marked(subject, operand)?, Vec::new());
                for Arm { variant, fields, body } in arms {
                    self.substitute(fields);
                    marked.push(Arm {
                        variant: *variant,
                        fields: fields.clone(),
                        body: self.marked(body, position)?,
                    });
                }
                Kind::Cases(subject, marked, self.marked(otherwise, position)?)
            }
        };
        Expression::new(kind, expression.span)
    }
}
