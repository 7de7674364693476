//! The syntax tree of the abstract notation: `head(x.argument; ...)`, before the head has a meaning.

use crate::language::source::{Diagnostic, Span};
use crate::language::syntax::nesting::check_depth;

pub struct Tree {
    pub head: Head,
    pub arguments: Vec<Argument>,
    pub span: Span,
    depth: usize,
}

pub enum Head {
    /// An operator or a variable, with the index in `num[3]` or `lam{num}`.
    Name(Span, Option<Box<Tree>>),
    Number,
    /// `"text"`, or the whole of `str[text]`.
    String,
    /// `?` or `'a`.
    OpenType,
}

pub struct Argument {
    pub binders: Vec<Span>,
    pub body: Tree,
}

impl Tree {
    /// The arguments, if none of them binds a variable.
    pub fn plain_arguments(&self) -> Option<Vec<&Tree>> {
        self.arguments.iter().map(|argument| argument.binders.is_empty().then_some(&argument.body)).collect()
    }

    /// Its name, if it has one and no index.
    pub fn name(&self) -> Option<Span> {
        if let Head::Name(name, None) = self.head { Some(name) } else { None }
    }

    pub fn new(head: Head, arguments: Option<Vec<Argument>>, span: Span) -> Result<Tree, Diagnostic> {
        let arguments = arguments.unwrap_or_default();
        // An index is part of its operator, so `num[3]` is one level. A nested index adds another.
        let own = match &head {
            Head::Name(_, Some(index)) if matches!(index.head, Head::Name(_, Some(_))) => index.depth + 1,
            Head::Name(_, Some(index)) => index.depth,
            _ => 1,
        };
        let depth = arguments.iter().map(|argument| argument.body.depth + 1).fold(own, usize::max);
        check_depth(depth, span).map(|()| Tree { head, arguments, span, depth })
    }
}
