//! The syntax tree of the curly notation: an s-expression.

use crate::language::source::{Diagnostic, Span};
use crate::language::syntax::nesting::check_depth;

pub struct Tree {
    pub datum: Datum,
    pub span: Span,
    depth: usize,
}

pub enum Datum {
    Name,
    Number,
    String,
    List(Vec<Tree>),
}

impl Tree {
    pub fn new(datum: Datum, span: Span) -> Result<Tree, Diagnostic> {
        let mut tree = Tree { datum, span, depth: 1 };
        tree.depth += tree.list().into_iter().flatten().map(|part| part.depth).max().unwrap_or(0);
        check_depth(tree.depth, span).map(|()| tree)
    }

    pub fn is_label(&self) -> bool {
        matches!(self.datum, Datum::Name | Datum::Number)
    }

    pub fn list(&self) -> Option<&[Tree]> {
        if let Datum::List(parts) = &self.datum { Some(parts) } else { None }
    }
}
