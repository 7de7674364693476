//! A syntax tree as lines of text, each indented under its parent, and each with its span.

use super::abstracted::tree::{self as abstracted, Argument, Head};
use super::curly::tree::{self as curly, Datum};
use super::infix::tree::{self as infix, Binding, Child, Kind, Statement};
use super::lexer::Text;
use crate::language::source::Span;
use crate::runtime::host::visible;

pub type SpannedLines = Vec<(String, Span)>;

pub fn one_line(text: &str) -> String {
    visible(&text.replace('\n', "\\n").replace('\r', "\\r"))
}

pub struct Outline<'a> {
    text: Text<'a>,
    depth: usize,
    pub lines: SpannedLines,
}

impl<'a> Outline<'a> {
    /// Deeper nodes show their depth as a number, or the output would be quadratic.
    const DEEPEST_INDENT: usize = 30;

    pub fn new(text: Text<'a>) -> Outline<'a> {
        Outline { text, depth: 0, lines: Vec::new() }
    }

    fn node(&mut self, label: &str, span: Span, children: impl FnOnce(&mut Self)) {
        let indent = "  ".repeat(self.depth.min(Self::DEEPEST_INDENT));
        let depth =
            if self.depth > Self::DEEPEST_INDENT { format!("[{}] ", self.depth) } else { String::new() };
        self.lines.push((format!("{indent}{depth}{label}"), span));
        self.depth += 1;
        children(self);
        self.depth -= 1;
    }

    /// A node that is shown with its text.
    fn leaf(&mut self, label: &str, span: Span) {
        self.node(&format!("{label} {}", one_line(self.text.at(span))), span, |_| ());
    }

    pub fn statement(&mut self, statement: &Statement) {
        let (label, children) = match statement {
            Statement::Expression(tree) => return self.infix(tree),
            Statement::Print(tree) => ("print", vec![Child::Tree(tree)]),
            Statement::Definition(binding) => (binding_label(binding), binding.children()),
            Statement::Input(name, annotation, default) => {
                let mut children = vec![Child::Binder(*name), Child::Tree(annotation)];
                children.extend(default.as_ref().map(Child::Tree));
                ("input", children)
            }
        };
        let span = |index: usize| match children[index] {
            Child::Binder(span) => span,
            Child::Tree(tree) => tree.span,
        };
        self.infix_node(label, span(0).to(span(children.len() - 1)), &children);
    }

    fn infix(&mut self, tree: &infix::Tree) {
        let label = match &*tree.kind {
            Kind::Name => return self.leaf("name", tree.span),
            Kind::Number => return self.leaf("number", tree.span),
            Kind::String => return self.leaf("string", tree.span),
            Kind::Core(label, ..) | Kind::Type(label, _) => label,
            Kind::Prefix(word, _) => self.text.at(*word),
            Kind::Negate(_) => "negate",
            Kind::And(..) => "and",
            Kind::Or(..) => "or",
            Kind::Let(binding, _) => binding_label(binding),
            Kind::Fun(_) => "fun",
            Kind::Rec(..) => "rec",
            Kind::List(_) => "list",
            Kind::Case(..) => "case",
            Kind::Ascribe(..) => ":",
        };
        self.infix_node(label, tree.span, &tree.kind.children());
    }

    fn infix_node(&mut self, label: &str, span: Span, children: &[Child<'_>]) {
        self.node(label, span, |outline| {
            for child in children {
                match child {
                    Child::Binder(name) => outline.leaf("binder", *name),
                    Child::Tree(tree) => outline.infix(tree),
                }
            }
        });
    }

    pub fn abstracted(&mut self, tree: &abstracted::Tree) {
        match &tree.head {
            Head::Number => self.leaf("number", tree.span),
            Head::String => self.leaf("string", tree.span),
            Head::Hole => self.leaf("hole", tree.span),
            Head::Name(name, None) if tree.arguments.is_empty() => self.leaf("name", *name),
            Head::Name(name, index) => self.node("operation", tree.span, |outline| {
                outline.leaf("name", *name);
                if let Some(index) = index {
                    outline.node("index", index.span, |outline| outline.abstracted(index));
                }
                for Argument { binders, body } in &tree.arguments {
                    binders.iter().for_each(|binder| outline.leaf("binder", *binder));
                    outline.abstracted(body);
                }
            }),
        }
    }

    pub fn curly(&mut self, tree: &curly::Tree) {
        match &tree.datum {
            Datum::Name => self.leaf("name", tree.span),
            Datum::Number => self.leaf("number", tree.span),
            Datum::String => self.leaf("string", tree.span),
            Datum::List(parts) => {
                self.node("list", tree.span, |outline| parts.iter().for_each(|part| outline.curly(part)))
            }
        }
    }
}

fn binding_label(binding: &Binding) -> &'static str {
    match binding {
        Binding::Plain(..) => "let",
        Binding::Recursive(..) => "let rec",
        Binding::Lazy(..) => "let lazy",
        Binding::Pair(..) => "let pair",
    }
}
