//! The syntax tree of the infix notation: what was written, with its sugar. A name is the span of its text.

use crate::language::abt::{Operator, Procedure};
use crate::language::source::{Diagnostic, Span};
use crate::language::syntax::nesting::check_depth;

/// What the parser made of the text between two `;`.
pub struct Parsed {
    pub statement: Result<Statement, Diagnostic>,
    pub span: Span,
    /// The variables and constructors that it defines, as far as its tokens tell.
    pub defined: Vec<Span>,
    /// If it declares a type: all its names. Should it be faulty, later errors about any of them are not reported.
    pub declared: Vec<Span>,
}

/// An item, as it is written.
pub enum Statement {
    Expression(Tree),
    Print(Tree),
    Definition(Box<LetClause>),
    /// The name, the type and the default.
    Input(Span, Tree, Option<Tree>),
    Test(Tree),
    Data(Vec<TypeClause>),
    Alias(TypeClause),
    /// `x/`
    Free(Span),
}

/// `name 'a ... = body | ...`
pub struct TypeClause {
    pub name: Span,
    pub parameters: Vec<Span>,
    /// A datatype's constructors, or the one type that is abbreviated.
    pub bodies: Vec<Tree>,
}

pub enum LetClause {
    Plain(Span, Box<Lambda>),
    /// What `and` joins.
    Recursive(Vec<(Span, Box<Lambda>)>),
    Lazy(Span, Box<Lambda>),
    /// The pattern, its annotation, and the value.
    Pattern(Tree, Option<Tree>, Tree),
}

/// `parameter... [: result] = body`
pub struct Lambda {
    pub parameters: Vec<Tree>,
    pub result: Option<Tree>,
    pub body: Tree,
}

/// With its label, if it has one.
pub type RecordField = (Option<Span>, Tree);

/// An expression, a pattern or a type.
pub struct Tree {
    pub phrase: Box<Phrase>,
    pub span: Span,
    depth: usize,
}

pub enum Phrase {
    Name,
    Number,
    String,
    /// An operator of the core that binds nothing, with a word for it and its arguments.
    Core(&'static str, Operator, Vec<Tree>),
    Negate(Tree),
    And(Tree, Tree),
    Or(Tree, Tree),
    Let(Box<LetClause>, Tree),
    Fun(Box<Lambda>),
    Rec(Span, Box<Lambda>),
    List(Vec<Tree>),
    Tuple(Vec<Tree>),
    Record(Vec<RecordField>),
    Select(Tree, Span),
    /// `<l = e>`, or the type `<l : T, ...>`.
    Variant(Vec<RecordField>),
    /// `(a; b)`
    Sequence(Vec<Tree>),
    /// The subject, and each pattern with its arm.
    Case(Tree, Vec<(Tree, Tree)>),
    /// The body, the name for the text of its failure if there is one, and the handler.
    Try(Tree, Option<Span>, Tree),
    Ascribe(Tree, Tree),
    Apply(Tree, Tree),
    /// In a type, a pattern or a declaration: a name, and then its arguments.
    Applied(Vec<Tree>),
    /// `T -> T` or `T * T`.
    Type(&'static str, Vec<Tree>),
}

/// What stands directly under a node.
pub enum Child<'a> {
    Binder(Span),
    Label(Span),
    Tree(&'a Tree),
}

impl Statement {
    /// A `print` with nothing before it, not even a bracket, is the item. `start` is where the statement starts.
    pub fn expression(start: u32, mut tree: Tree) -> Statement {
        match &mut *tree.phrase {
            Phrase::Core(_, Operator::Procedure(Procedure::Print), text) if tree.span.start == start => {
                Statement::Print(text.remove(0))
            }
            _ => Statement::Expression(tree),
        }
    }
}

impl Tree {
    pub fn new(phrase: Phrase, span: Span) -> Result<Tree, Diagnostic> {
        let depth_of = |child: &Child<'_>| if let Child::Tree(tree) = child { tree.depth } else { 0 };
        let depth = 1 + phrase.children().iter().map(depth_of).max().unwrap_or(0);
        check_depth(depth, span)?;
        Ok(Tree { phrase: Box::new(phrase), span, depth })
    }
}

impl Phrase {
    pub fn core(label: &'static str, operator: Operator, arguments: impl Into<Vec<Tree>>) -> Phrase {
        Phrase::Core(label, operator, arguments.into())
    }

    pub fn procedure(procedure: Procedure, operands: impl Into<Vec<Tree>>) -> Phrase {
        Phrase::core(procedure.row().infix, Operator::Procedure(procedure), operands)
    }

    /// `a.[i] := e` changes the array, but `(a.[i]) := e` the cell that the array holds. The tree has no brackets, so
    /// they show only in where the whole assignment starts.
    pub fn assignment(start: u32, mut target: Tree, value: Tree) -> Phrase {
        match &mut *target.phrase {
            Phrase::Core(_, Operator::Procedure(Procedure::Index), operands)
                if target.span.start == start =>
            {
                Phrase::procedure(Procedure::Update, Vec::from_iter(operands.drain(..).chain([value])))
            }
            _ => Phrase::procedure(Procedure::Assign, [target, value]),
        }
    }

    /// From left to right.
    pub fn children(&self) -> Vec<Child<'_>> {
        use Child::{Label, Tree};
        match self {
            Phrase::Name | Phrase::Number | Phrase::String => Vec::new(),
            Phrase::Negate(operand) => vec![Tree(operand)],
            Phrase::And(a, b) | Phrase::Or(a, b) | Phrase::Ascribe(a, b) | Phrase::Apply(a, b) => {
                vec![Tree(a), Tree(b)]
            }
            Phrase::Core(_, _, trees) | Phrase::Type(_, trees) | Phrase::List(trees) => {
                trees.iter().map(Tree).collect()
            }
            Phrase::Tuple(trees) | Phrase::Applied(trees) | Phrase::Sequence(trees) => {
                trees.iter().map(Tree).collect()
            }
            Phrase::Record(fields) | Phrase::Variant(fields) => fields
                .iter()
                .flat_map(|(label, part)| label.map(Label).into_iter().chain([Tree(part)]))
                .collect(),
            Phrase::Select(record, label) => vec![Tree(record), Label(*label)],
            Phrase::Try(body, text, handler) => {
                [Tree(body)].into_iter().chain(text.map(Child::Binder)).chain([Tree(handler)]).collect()
            }
            Phrase::Fun(function) => function.children(None),
            Phrase::Rec(name, function) => function.children(Some(*name)),
            Phrase::Let(binding, body) => binding.children().into_iter().chain([Tree(body)]).collect(),
            Phrase::Case(subject, arms) => {
                let arms = arms.iter().flat_map(|(pattern, body)| [pattern, body]);
                [subject].into_iter().chain(arms).map(Tree).collect()
            }
        }
    }
}

impl LetClause {
    pub fn children(&self) -> Vec<Child<'_>> {
        match self {
            LetClause::Plain(name, value) | LetClause::Lazy(name, value) => value.children(Some(*name)),
            LetClause::Recursive(all) => {
                all.iter().flat_map(|(name, value)| value.children(Some(*name))).collect()
            }
            LetClause::Pattern(pattern, annotation, value) => {
                [pattern].into_iter().chain(annotation).chain([value]).map(Child::Tree).collect()
            }
        }
    }
}

impl TypeClause {
    pub fn children(&self) -> Vec<Child<'_>> {
        let names = [&self.name].into_iter().chain(&self.parameters).copied().map(Child::Binder);
        names.chain(self.bodies.iter().map(Child::Tree)).collect()
    }
}

impl Lambda {
    /// The right side of a binding without parameters.
    pub fn constant(result: Option<Tree>, body: Tree) -> Box<Lambda> {
        Box::new(Lambda { parameters: Vec::new(), result, body })
    }

    fn children(&self, name: Option<Span>) -> Vec<Child<'_>> {
        let mut children = Vec::from_iter(name.map(Child::Binder));
        for parameter in &self.parameters {
            match &*parameter.phrase {
                Phrase::Name => children.push(Child::Binder(parameter.span)),
                Phrase::Ascribe(name, annotation) if matches!(*name.phrase, Phrase::Name) => {
                    children.extend([Child::Binder(name.span), Child::Tree(annotation)])
                }
                _ => children.push(Child::Tree(parameter)),
            }
        }
        children.extend(self.result.iter().chain([&self.body]).map(Child::Tree));
        children
    }
}
