//! The syntax tree of the curly notation: an s-expression.

use crate::language::source::{Diagnostic, Span};
use crate::language::syntax::nesting::check_depth;
use crate::language::syntax::outline::Outline;

pub struct Tree {
    pub shape: Shape,
    pub span: Span,
    depth: usize,
}

pub enum Shape {
    Name,
    Number,
    String,
    List(Vec<Tree>),
}

impl Tree {
    pub fn new(shape: Shape, span: Span) -> Result<Tree, Diagnostic> {
        let mut tree = Tree { shape, span, depth: 1 };
        tree.depth += tree.list().into_iter().flatten().map(|part| part.depth).max().unwrap_or(0);
        check_depth(tree.depth, span).map(|()| tree)
    }

    pub fn list(&self) -> Option<&[Tree]> {
        if let Shape::List(parts) = &self.shape { Some(parts) } else { None }
    }

    pub fn outline(&self, outline: &mut Outline<'_>) {
        match &self.shape {
            Shape::Name => outline.leaf("name", self.span),
            Shape::Number => outline.leaf("number", self.span),
            Shape::String => outline.leaf("string", self.span),
            Shape::List(parts) => {
                outline
                    .node("list", self.span, |outline| parts.iter().for_each(|part| part.outline(outline)));
            }
        }
    }
}
