//! The first two stages as lines to look at: a file's tokens, and its syntax tree. Each line has its span.

use super::abstracted::tree::{Argument, Head};
use super::choice::choose;
use super::curly::tree::Datum;
use super::infix::tree::{Child, LetClause, Phrase, Statement, TypeClause};
use super::lexer::lex;
use super::messages::lexical_errors;
use super::notation::Notation;
use super::resolve::scope::Scope;
use super::text::Text;
use super::token::{Lexeme, Token};
use super::{abstracted, curly, infix};
use crate::language::source::{Diagnostic, FileId, Sources, Span};
use crate::runtime::host::visible;

type Rows = Vec<(String, Span)>;

/// Deeper nodes show their depth as a number, or the output would be quadratic.
const DEEPEST_INDENT: usize = 30;

/// One line for each token: its kind and its text.
pub fn tokens(
    sources: &Sources,
    file: FileId,
    notation: Option<Notation>,
    scope: &Scope,
) -> Result<Rows, Diagnostic> {
    let text = choose(sources, file, notation, scope);
    let mut tokens = Vec::from_iter(lex(text));
    if text.notation == Notation::Infix {
        tokens = infix::items(&tokens, text, scope).flat_map(|(item, _)| item).collect();
    }
    let line = |&(token, span): &Lexeme| {
        let kind = match token {
            Token::Faulty(fault) => return Err(lexical_errors::explain(fault, span, text)),
            Token::Name | Token::Prefix => "name",
            Token::TypeVariable => "type variable",
            Token::Number => "number",
            Token::String => "string",
            Token::Keyword(_) | Token::AndDefine | Token::With => "keyword",
            Token::Data | Token::Type | Token::Test | Token::Import => "keyword",
            _ => "symbol",
        };
        Ok((format!("{kind} {}", one_line(text.at(span))), span))
    };
    tokens.iter().filter(|(_, span)| span.start < span.end).map(line).collect()
}

/// One line for each node, indented under its parent. The `scope` tells an abbreviation from a definition.
pub fn tree(
    sources: &Sources,
    file: FileId,
    notation: Option<Notation>,
    scope: &Scope,
) -> Result<Rows, Diagnostic> {
    let text = choose(sources, file, notation, scope);
    let tokens = Vec::from_iter(lex(text));
    let mut outline = Outline { text, depth: 0, lines: Vec::new() };
    match text.notation {
        Notation::Infix => {
            for item in infix::parse(&tokens, text, scope) {
                outline.statement(&item.statement?);
            }
        }
        Notation::Abstract => {
            abstracted::parse(&tokens, text)?.iter().for_each(|tree| outline.abstracted(tree))
        }
        Notation::Curly => curly::parse(&tokens, text)?.iter().for_each(|tree| outline.curly(tree)),
    }
    Ok(outline.lines)
}

/// The line for a node of a tree.
pub fn indented(depth: usize, label: &str) -> String {
    let number = if depth > DEEPEST_INDENT { format!("[{depth}] ") } else { String::new() };
    format!("{}{number}{}", "  ".repeat(depth.min(DEEPEST_INDENT)), one_line(label))
}

fn one_line(text: &str) -> String {
    visible(&text.replace('\n', "\\n").replace('\r', "\\r"))
}

struct Outline<'a> {
    text: Text<'a>,
    depth: usize,
    lines: Rows,
}

impl Outline<'_> {
    fn node(&mut self, label: &str, span: Span, children: impl FnOnce(&mut Self)) {
        self.lines.push((indented(self.depth, label), span));
        self.depth += 1;
        children(self);
        self.depth -= 1;
    }

    /// A node that is shown with its text.
    fn leaf(&mut self, label: &str, span: Span) {
        self.node(&format!("{label} {}", self.text.at(span)), span, |_| ());
    }

    fn statement(&mut self, statement: &Statement) {
        let (label, children) = match statement {
            Statement::Expression(tree) => return self.infix(tree),
            Statement::Print(tree) => ("print", vec![Child::Tree(tree)]),
            Statement::Test(tree) => ("test", vec![Child::Tree(tree)]),
            Statement::Data(clauses) => ("data", clauses.iter().flat_map(TypeClause::children).collect()),
            Statement::Alias(clause) => ("type", clause.children()),
            Statement::Free(name) => ("free variable", vec![Child::Binder(*name)]),
            Statement::Definition(binding) => (binding_label(binding), binding.children()),
            Statement::Input(name, annotation, default) => {
                let mut children = vec![Child::Binder(*name), Child::Tree(annotation)];
                children.extend(default.as_ref().map(Child::Tree));
                ("input", children)
            }
        };
        let span = |index: usize| match children[index] {
            Child::Binder(span) | Child::Label(span) => span,
            Child::Tree(tree) => tree.span,
        };
        self.infix_node(label, span(0).to(span(children.len() - 1)), &children);
    }

    fn infix(&mut self, tree: &infix::tree::Tree) {
        let label = match &*tree.phrase {
            Phrase::Name => return self.leaf("name", tree.span),
            Phrase::Number => return self.leaf("number", tree.span),
            Phrase::String => return self.leaf("string", tree.span),
            Phrase::Core(label, ..) | Phrase::Type(label, _) => label,
            Phrase::Negate(_) => "negate",
            Phrase::And(..) => "and",
            Phrase::Or(..) => "or",
            Phrase::Let(binding, _) => binding_label(binding),
            Phrase::Fun(_) => "fun",
            Phrase::Rec(..) => "rec",
            Phrase::List(_) => "list",
            Phrase::Tuple(parts) if parts.len() == 2 => "pair",
            Phrase::Tuple(_) => "tuple",
            Phrase::Record(_) => "record",
            Phrase::Variant(_) => "variant",
            Phrase::Sequence(_) => "sequence",
            Phrase::Select(..) => ".",
            Phrase::Apply(..) | Phrase::Applied(_) => "apply",
            Phrase::Case(..) => "case",
            Phrase::Try(..) => "try",
            Phrase::Ascribe(..) => ":",
        };
        self.infix_node(label, tree.span, &tree.phrase.children());
    }

    fn infix_node(&mut self, label: &str, span: Span, children: &[Child<'_>]) {
        self.node(label, span, |outline| {
            for child in children {
                match child {
                    Child::Binder(name) => outline.leaf("binder", *name),
                    Child::Label(label) => outline.leaf("label", *label),
                    Child::Tree(tree) => outline.infix(tree),
                }
            }
        });
    }

    fn abstracted(&mut self, tree: &abstracted::tree::Tree) {
        match &tree.head {
            Head::Number => self.leaf("number", tree.span),
            Head::String => self.leaf("string", tree.span),
            Head::OpenType => self.leaf("open type", tree.span),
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

    fn curly(&mut self, tree: &curly::tree::Tree) {
        match &tree.datum {
            Datum::Name => self.leaf("name", tree.span),
            Datum::Number => self.leaf("number", tree.span),
            Datum::String => self.leaf("string", tree.span),
            Datum::Quoted(quote, inner) => self.node(quote.word(), tree.span, |outline| outline.curly(inner)),
            Datum::List(parts) => {
                self.node("list", tree.span, |outline| parts.iter().for_each(|part| outline.curly(part)))
            }
        }
    }
}

fn binding_label(binding: &LetClause) -> &'static str {
    match binding {
        LetClause::Plain(..) => "let",
        LetClause::Recursive(..) => "let rec",
        LetClause::Lazy(..) => "let lazy",
        LetClause::Pattern(..) => "let pattern",
    }
}
