//! The few forms that are left when all macros have been expanded. Every name has become the variable of its binder.

use std::sync::Arc;

use super::language::Language;
use super::library::Overload;
use super::syntax::{Datum, Fallible, Number, Syntax, check_nesting};
use crate::language::abt::Variable;
use crate::language::source::Span;

/// The name of the variable that holds what a `case`, a `type-case` or a `match` examines.
pub const SUBJECT: &str = "#%subject";

#[derive(Clone)]
pub struct Expression {
    pub kind: Arc<Kind>,
    pub span: Span,
    /// What it was expanded from, which a trace shows.
    pub written: Option<Arc<Syntax>>,
    depth: usize,
}

pub enum Kind {
    /// A literal, or what follows a quote.
    Constant(Syntax),
    /// A constant that may have any type, such as a part of a quasiquotation.
    Datum(Syntax),
    Variable(Variable),
    Builtin(Arc<Builtin>),
    Assign(Variable, Expression),
    Lambda(Lambda),
    Call(Expression, Vec<Expression>),
    If(Expression, Expression, Expression),
    Or(Expression, Expression),
    /// `letrec*`, of which `let`, `local` and `begin` are special cases.
    Block(Vec<Statement>, Expression),
    Annotated(Expression, Type),
    /// The first is for the type checker, and the second is run.
    Rewritten(Expression, Expression),
    Construct(VariantId, Vec<Expression>),
    /// The subject, the arms, and the result for any other value.
    Cases(Expression, Vec<Arm>, Expression),
}

#[derive(Clone)]
pub enum Statement {
    Expression(Expression),
    Define(Binder, Expression),
    DefineValues(Vec<Binder>, Expression),
    /// `(name : type)`
    Declare(Expression, Type),
    /// A `define-type` or a `struct`, with the functions that it defines.
    DefineType(DatatypeId, Vec<(Variable, Expression)>),
}

#[derive(Clone)]
pub struct Binder {
    pub variable: Variable,
    pub annotation: Option<Type>,
}

#[derive(Clone)]
pub struct Lambda {
    pub parameters: Vec<Binder>,
    /// The optional parameters, each with its default.
    pub optional: Vec<(Variable, Expression)>,
    pub rest: Option<Variable>,
    pub result: Option<Type>,
    pub body: Expression,
    pub blame: Blame,
}

/// Where a fault in a function's body is reported.
#[derive(Clone, Copy, PartialEq)]
pub enum Blame {
    InBody,
    /// The student has not written the body, as that of a constructor or an accessor.
    AtCall,
}

pub struct Arm {
    pub variant: VariantId,
    pub fields: Vec<Variable>,
    pub body: Expression,
}

/// A procedure or a constant of the library, under one of its names.
#[derive(Clone)]
pub struct Builtin {
    pub name: Arc<str>,
    /// A call goes to the first that takes its number of arguments.
    pub overloads: Vec<&'static Overload>,
    pub typing: Typing,
}

#[derive(Clone)]
pub enum Typing {
    /// It is not for a typed program to name, and fits anywhere.
    Any,
    Scheme(Type),
    /// `list` or `vector`: any number of arguments of one type.
    Collects(DatatypeId),
    /// `values`
    MakesTuple,
}

/// A type as it is written, but with its aliases expanded.
#[derive(Clone)]
pub struct Type {
    pub shape: Arc<Shape>,
    pub span: Span,
}

pub enum Shape {
    Variable(Arc<str>),
    /// The parameters, and then the result.
    Function(Vec<Type>),
    Tuple(Vec<Type>),
    Named(DatatypeId, Vec<Type>),
}

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub struct DatatypeId(pub usize);

#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub struct VariantId(pub usize);

/// The built-in types are datatypes without variants.
#[derive(Clone)]
pub struct Datatype {
    pub name: String,
    pub parameters: Vec<Arc<str>>,
    pub variants: Vec<VariantId>,
}

#[derive(Clone)]
pub struct Variant {
    pub datatype: DatatypeId,
    pub is_opaque: bool,
    pub constructor: Variable,
    pub predicate: Variable,
    pub fields: Vec<Field>,
    /// Whether its fields may be assigned, by a setter or by `shared`.
    pub is_assigned: bool,
}

#[derive(Clone)]
pub struct Field {
    pub accessor: Variable,
    pub annotation: Option<Type>,
}

/// A file, or an entry at the prompt.
#[derive(Clone)]
pub struct Module {
    pub language: Language,
    pub body: Vec<Statement>,
    /// Each `module+`, by its name.
    pub submodules: Vec<(Arc<str>, Vec<Statement>)>,
}

impl Expression {
    pub fn leaf(kind: Kind, span: Span) -> Expression {
        Expression { kind: Arc::new(kind), span, written: None, depth: 1 }
    }

    pub fn new(kind: Kind, span: Span) -> Fallible<Expression> {
        let mut expression = Expression::leaf(kind, span);
        // The parts of a block or a call will lie one inside another.
        expression.depth +=
            (0..).zip(expression.parts()).map(|(before, part)| before + part.depth).max().unwrap_or(0);
        check_nesting(expression.depth, span).map(|()| expression)
    }

    pub fn written_as(self, syntax: Syntax) -> Expression {
        Expression { written: Some(Arc::new(syntax)), ..self }
    }

    pub fn depth(&self) -> usize {
        self.depth
    }

    pub fn variable(variable: &Variable, span: Span) -> Expression {
        Expression::leaf(Kind::Variable(variable.clone()), span)
    }

    pub fn constant(datum: Datum, span: Span) -> Expression {
        Expression::leaf(Kind::Constant(Syntax::atom(datum, span)), span)
    }

    pub fn boolean(truth: bool, span: Span) -> Expression {
        Expression::constant(Datum::Boolean(truth), span)
    }

    pub fn integer(integer: impl Into<num_bigint::BigInt>, span: Span) -> Expression {
        Expression::constant(Datum::Number(Number::Integer(integer.into())), span)
    }

    pub fn string(text: &str, span: Span) -> Expression {
        Expression::constant(Datum::String(text.into()), span)
    }

    pub fn function(
        parameters: &[Variable],
        body: Expression,
        blame: Blame,
        span: Span,
    ) -> Fallible<Expression> {
        let parameters = parameters.iter().map(Binder::plain).collect();
        let lambda = Lambda { parameters, optional: Vec::new(), rest: None, result: None, body, blame };
        Expression::new(Kind::Lambda(lambda), span)
    }

    /// The expressions directly inside it that may be run.
    pub fn parts(&self) -> Vec<&Expression> {
        match &*self.kind {
            Kind::Constant(_) | Kind::Datum(_) | Kind::Variable(_) | Kind::Builtin(_) => Vec::new(),
            Kind::Assign(_, inner) | Kind::Annotated(inner, _) | Kind::Rewritten(_, inner) => vec![inner],
            Kind::Lambda(lambda) => {
                lambda.optional.iter().map(|(_, default)| default).chain([&lambda.body]).collect()
            }
            Kind::Call(callee, arguments) => [callee].into_iter().chain(arguments).collect(),
            Kind::If(test, then, otherwise) => vec![test, then, otherwise],
            Kind::Or(left, right) => vec![left, right],
            Kind::Block(statements, result) => {
                statements.iter().flat_map(Statement::parts).chain([result]).collect()
            }
            Kind::Construct(_, fields) => fields.iter().collect(),
            Kind::Cases(subject, arms, otherwise) => {
                [subject, otherwise].into_iter().chain(arms.iter().map(|arm| &arm.body)).collect()
            }
        }
    }

    /// Each variable that it reads or assigns, with the place where it does.
    pub fn mentions(&self) -> Vec<(&Variable, Span)> {
        let (mut mentions, mut pending) = (Vec::new(), vec![self]);
        while let Some(next) = pending.pop() {
            if let Kind::Variable(variable) | Kind::Assign(variable, _) = &*next.kind {
                mentions.push((variable, next.span));
            }
            pending.extend(next.parts());
        }
        mentions
    }
}

impl Statement {
    pub fn define(variable: &Variable, value: Expression) -> Statement {
        Statement::Define(Binder::plain(variable), value)
    }

    fn parts(&self) -> Vec<&Expression> {
        match self {
            Statement::Expression(value)
            | Statement::Define(_, value)
            | Statement::DefineValues(_, value) => vec![value],
            Statement::Declare(..) => Vec::new(),
            Statement::DefineType(_, functions) => functions.iter().map(|(_, function)| function).collect(),
        }
    }
}

impl Binder {
    pub fn plain(variable: &Variable) -> Binder {
        Binder { variable: variable.clone(), annotation: None }
    }
}

impl Builtin {
    pub fn overload_for(&self, arguments: usize) -> Option<&'static Overload> {
        self.overloads.iter().copied().find(|overload| !overload.is_constant() && overload.takes(arguments))
    }
}

impl Lambda {
    /// The number of arguments, if it takes only one number of them.
    pub fn arity(&self) -> Option<usize> {
        (self.optional.is_empty() && self.rest.is_none()).then_some(self.parameters.len())
    }
}

impl DatatypeId {
    // In the order of `language::CAPITALISED`.
    pub const NUMBER: DatatypeId = DatatypeId(0);
    pub const BOOLEAN: DatatypeId = DatatypeId(1);
    pub const SYMBOL: DatatypeId = DatatypeId(2);
    pub const STRING: DatatypeId = DatatypeId(3);
    pub const CHARACTER: DatatypeId = DatatypeId(4);
    pub const VOID: DatatypeId = DatatypeId(6);
    pub const LIST: DatatypeId = DatatypeId(7);
    pub const BOX: DatatypeId = DatatypeId(8);
    pub const VECTOR: DatatypeId = DatatypeId(9);

    pub fn written(self, span: Span) -> Type {
        Type { shape: Arc::new(Shape::Named(self, Vec::new())), span }
    }
}
