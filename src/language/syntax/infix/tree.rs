//! The syntax tree of the infix notation: what was written, with its sugar. A name is the span of its text.

use crate::language::abt::Operator;
use crate::language::source::{Diagnostic, Span};
use crate::language::syntax::nesting::check_depth;

/// An item, as it is written.
pub enum Statement {
    Expression(Tree),
    Print(Tree),
    Definition(Box<LetClause>),
    /// The name, the type and the default.
    Input(Span, Tree, Option<Tree>),
}

pub enum LetClause {
    Plain(Span, Box<Lambda>),
    Recursive(Span, Box<Lambda>),
    Lazy(Span, Box<Lambda>),
    /// The whole pattern, its two names, and the pair.
    Pair(Span, Span, Span, Tree),
}

/// `parameter... [: result] = body`
pub struct Lambda {
    pub parameters: Vec<Parameter>,
    pub result: Option<Tree>,
    pub body: Tree,
}

pub type Parameter = (Span, Option<Tree>);

/// `head :: tail => body`
pub struct CellArm {
    pub head: Span,
    pub tail: Span,
    pub body: Tree,
}

/// An expression or a type.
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
    /// `succ e`, `fst e`
    Prefix(Span, Tree),
    Negate(Tree),
    And(Tree, Tree),
    Or(Tree, Tree),
    Let(Box<LetClause>, Tree),
    Fun(Box<Lambda>),
    Rec(Span, Box<Lambda>),
    List(Vec<Tree>),
    Case(Tree, Tree, Box<CellArm>),
    Ascribe(Tree, Tree),
    /// A compound type: `->`, `*`, or `apply` for `list T`.
    Type(&'static str, Vec<Tree>),
}

/// What stands directly under a node.
pub enum Child<'a> {
    Binder(Span),
    Tree(&'a Tree),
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

    /// From left to right.
    pub fn children(&self) -> Vec<Child<'_>> {
        use Child::{Binder, Tree};
        match self {
            Phrase::Name | Phrase::Number | Phrase::String => Vec::new(),
            Phrase::Prefix(_, operand) | Phrase::Negate(operand) => vec![Tree(operand)],
            Phrase::And(a, b) | Phrase::Or(a, b) | Phrase::Ascribe(a, b) => vec![Tree(a), Tree(b)],
            Phrase::Core(_, _, trees) | Phrase::Type(_, trees) | Phrase::List(trees) => {
                trees.iter().map(Tree).collect()
            }
            Phrase::Fun(function) => function.children(None),
            Phrase::Rec(name, function) => function.children(Some(*name)),
            Phrase::Let(binding, body) => binding.children().into_iter().chain([Tree(body)]).collect(),
            Phrase::Case(list, empty, cell) => {
                vec![Tree(list), Tree(empty), Binder(cell.head), Binder(cell.tail), Tree(&cell.body)]
            }
        }
    }
}

impl LetClause {
    pub fn children(&self) -> Vec<Child<'_>> {
        match self {
            LetClause::Plain(name, value)
            | LetClause::Recursive(name, value)
            | LetClause::Lazy(name, value) => value.children(Some(*name)),
            LetClause::Pair(_, first, second, pair) => {
                vec![Child::Binder(*first), Child::Binder(*second), Child::Tree(pair)]
            }
        }
    }
}

impl Lambda {
    /// The right side of a binding without parameters.
    pub fn constant(result: Option<Tree>, body: Tree) -> Box<Lambda> {
        Box::new(Lambda { parameters: Vec::new(), result, body })
    }

    fn children(&self, name: Option<Span>) -> Vec<Child<'_>> {
        let mut children = Vec::from_iter(name.map(Child::Binder));
        for (name, annotation) in &self.parameters {
            children.push(Child::Binder(*name));
            children.extend(annotation.as_ref().map(Child::Tree));
        }
        children.extend(self.result.iter().chain([&self.body]).map(Child::Tree));
        children
    }
}
