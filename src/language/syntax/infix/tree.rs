//! The syntax tree of the infix notation: what was written, with its sugar. A name is the span of its text.

use crate::language::abt::Operator;
use crate::language::source::{Diagnostic, Span};
use crate::language::syntax::nesting::check_depth;
use crate::language::syntax::outline::Outline;

/// An item, as it is written.
pub enum Statement {
    Expression(Tree),
    Print(Tree),
    Definition(Box<Binding>),
    /// The name, the type and the default.
    Input(Span, Tree, Option<Tree>),
}

pub enum Binding {
    Plain(Span, Box<Function>),
    Recursive(Span, Box<Function>),
    Lazy(Span, Box<Function>),
    /// The whole pattern, its two names, and the pair.
    Pair(Span, Span, Span, Tree),
}

/// `parameter... [: result] = body`
pub struct Function {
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
    pub kind: Box<Kind>,
    pub span: Span,
    depth: usize,
}

pub enum Kind {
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
    Let(Box<Binding>, Tree),
    Fun(Box<Function>),
    Rec(Span, Box<Function>),
    List(Vec<Tree>),
    Case(Tree, Tree, Box<CellArm>),
    Ascribe(Tree, Tree),
    /// A compound type: `->`, `*`, or `apply` for `list T`.
    Type(&'static str, Vec<Tree>),
}

/// What stands directly under a node.
enum Part<'a> {
    Binder(Span),
    Tree(&'a Tree),
}

impl Tree {
    pub fn new(kind: Kind, span: Span) -> Result<Tree, Diagnostic> {
        let depth_of = |part: &Part<'_>| if let Part::Tree(tree) = part { tree.depth } else { 0 };
        let depth = 1 + kind.parts().1.iter().map(depth_of).max().unwrap_or(0);
        check_depth(depth, span).map(|()| Tree { kind: Box::new(kind), span, depth })
    }

    fn outline(&self, outline: &mut Outline<'_>) {
        match (&*self.kind, self.kind.parts()) {
            (Kind::Name | Kind::Number | Kind::String, (label, _)) => outline.leaf(label, self.span),
            (Kind::Prefix(word, _), (_, parts)) => {
                outline_parts(outline, outline.text.at(*word), self.span, &parts)
            }
            (_, (label, parts)) => outline_parts(outline, label, self.span, &parts),
        }
    }
}

fn outline_parts(outline: &mut Outline<'_>, label: &str, span: Span, parts: &[Part<'_>]) {
    outline.node(label, span, |outline| {
        for part in parts {
            match part {
                Part::Binder(name) => outline.leaf("binder", *name),
                Part::Tree(tree) => tree.outline(outline),
            }
        }
    });
}

impl Statement {
    pub fn outline(&self, outline: &mut Outline<'_>) {
        let (label, parts) = match self {
            Statement::Expression(tree) => return tree.outline(outline),
            Statement::Print(tree) => ("print", vec![Part::Tree(tree)]),
            Statement::Definition(binding) => binding.parts(),
            Statement::Input(name, annotation, default) => {
                let trees = [annotation].into_iter().chain(default).map(Part::Tree);
                ("input", [Part::Binder(*name)].into_iter().chain(trees).collect())
            }
        };
        let span = |part: &Part<'_>| match part {
            Part::Binder(span) | Part::Tree(Tree { span, .. }) => *span,
        };
        outline_parts(outline, label, span(&parts[0]).to(span(&parts[parts.len() - 1])), &parts);
    }
}

impl Kind {
    pub fn core(label: &'static str, operator: Operator, arguments: impl Into<Vec<Tree>>) -> Kind {
        Kind::Core(label, operator, arguments.into())
    }

    /// A word for the node, and its parts from left to right.
    fn parts(&self) -> (&'static str, Vec<Part<'_>>) {
        let (label, trees): (_, &[&Tree]) = match self {
            Kind::Name => ("name", &[]),
            Kind::Number => ("number", &[]),
            Kind::String => ("string", &[]),
            Kind::Prefix(_, operand) => ("prefix", &[operand]),
            Kind::Negate(operand) => ("negate", &[operand]),
            Kind::And(left, right) => ("and", &[left, right]),
            Kind::Or(left, right) => ("or", &[left, right]),
            Kind::Ascribe(term, annotation) => (":", &[term, annotation]),
            Kind::Core(label, _, parts) | Kind::Type(label, parts) => {
                return (label, parts.iter().map(Part::Tree).collect());
            }
            Kind::List(elements) => return ("list", elements.iter().map(Part::Tree).collect()),
            Kind::Fun(function) => return ("fun", function.parts(None)),
            Kind::Rec(name, function) => return ("rec", function.parts(Some(*name))),
            Kind::Let(binding, body) => {
                let (label, mut parts) = binding.parts();
                parts.push(Part::Tree(body));
                return (label, parts);
            }
            Kind::Case(list, empty, cell) => {
                let (head, tail) = (Part::Binder(cell.head), Part::Binder(cell.tail));
                return (
                    "case",
                    vec![Part::Tree(list), Part::Tree(empty), head, tail, Part::Tree(&cell.body)],
                );
            }
        };
        (label, trees.iter().map(|tree| Part::Tree(tree)).collect())
    }
}

impl Binding {
    fn parts(&self) -> (&'static str, Vec<Part<'_>>) {
        match self {
            Binding::Plain(name, function) => ("let", function.parts(Some(*name))),
            Binding::Recursive(name, function) => ("let rec", function.parts(Some(*name))),
            Binding::Lazy(name, function) => ("let lazy", function.parts(Some(*name))),
            Binding::Pair(_, first, second, pair) => {
                ("let pair", vec![Part::Binder(*first), Part::Binder(*second), Part::Tree(pair)])
            }
        }
    }
}

impl Function {
    /// The right side of a binding without parameters.
    pub fn constant(result: Option<Tree>, body: Tree) -> Box<Function> {
        Box::new(Function { parameters: Vec::new(), result, body })
    }

    fn parts(&self, name: Option<Span>) -> Vec<Part<'_>> {
        let mut parts = Vec::from_iter(name.map(Part::Binder));
        for (name, annotation) in &self.parameters {
            parts.push(Part::Binder(*name));
            parts.extend(annotation.as_ref().map(Part::Tree));
        }
        parts.extend(self.result.iter().chain([&self.body]).map(Part::Tree));
        parts
    }
}
