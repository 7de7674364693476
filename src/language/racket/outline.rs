//! A file's S-expressions as nodes to look at, each before its parts.

use super::language;
use super::syntax::{Datum, Fallible, Syntax};
use crate::language::source::{FileId, Sources, Span};

pub struct Node {
    pub depth: usize,
    pub label: String,
    pub is_atom: bool,
    pub span: Span,
}

pub fn outline(sources: &Sources, file: FileId) -> Fallible<Vec<Node>> {
    let mut nodes = Vec::new();
    language::read(sources, file)?.1.iter().for_each(|form| add(form, 0, &mut nodes));
    Ok(nodes)
}

fn add(syntax: &Syntax, depth: usize, nodes: &mut Vec<Node>) {
    let (kind, is_atom) = match syntax.datum {
        Datum::List(_) => ("list", false),
        Datum::Dotted(_) => ("dotted list", false),
        Datum::Vector(_) => ("vector", false),
        Datum::Box(_) => ("box", false),
        Datum::Symbol(_) => ("name", true),
        Datum::Keyword(_) => ("keyword", true),
        Datum::Number(_) => ("number", true),
        Datum::String(_) => ("string", true),
        Datum::Character(_) => ("character", true),
        Datum::Boolean(_) => ("boolean", true),
    };
    let label = if is_atom { format!("{kind} {syntax}") } else { kind.to_owned() };
    nodes.push(Node { depth, label, is_atom, span: syntax.span });
    syntax.parts().iter().for_each(|part| add(part, depth + 1, nodes));
}
