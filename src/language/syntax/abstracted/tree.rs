//! The syntax tree of the abstract notation: `head(x.argument; ...)`, before the head has a meaning.

use crate::language::source::{Diagnostic, Span};
use crate::language::syntax::nesting::check_depth;
use crate::language::syntax::outline::Outline;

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
    Hole,
}

pub struct Argument {
    pub binders: Vec<Span>,
    pub body: Tree,
}

impl Tree {
    pub fn new(head: Head, arguments: Option<Vec<Argument>>, span: Span) -> Result<Tree, Diagnostic> {
        let arguments = arguments.unwrap_or_default();
        // An index is part of its operator, so `num[3]` is one level.
        let own =
            if let Head::Name(_, Some(index)) = &head { index.depth + index.has_index() as usize } else { 1 };
        let depth = arguments.iter().map(|argument| argument.body.depth + 1).fold(own, usize::max);
        check_depth(depth, span).map(|()| Tree { head, arguments, span, depth })
    }

    fn has_index(&self) -> bool {
        matches!(self.head, Head::Name(_, Some(_)))
    }

    pub fn outline(&self, outline: &mut Outline<'_>) {
        match &self.head {
            Head::Number => outline.leaf("number", self.span),
            Head::String => outline.leaf("string", self.span),
            Head::Hole => outline.leaf("hole", self.span),
            Head::Name(name, None) if self.arguments.is_empty() => outline.leaf("name", *name),
            Head::Name(name, index) => outline.node("operation", self.span, |outline| {
                outline.leaf("name", *name);
                index
                    .iter()
                    .for_each(|index| outline.node("index", index.span, |outline| index.outline(outline)));
                for Argument { binders, body } in &self.arguments {
                    binders.iter().for_each(|binder| outline.leaf("binder", *binder));
                    body.outline(outline);
                }
            }),
        }
    }
}
