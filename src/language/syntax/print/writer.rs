//! What the three printers write to. Pieces go in; one line comes out, or lines that fit a width.
//!
//! The pieces are kept until the end, because a binder's name depends on what its scope turns out to use.

use std::borrow::Cow;
use std::ops::Range;

use pretty::{Arena, DocAllocator};

use super::names::{Binder, Names};
use super::print_type;
use crate::language::abt::View;
use crate::language::abt::{Constructor, Term, Type, Variable};
use crate::language::syntax::Notation;

/// Whether one piece of syntax may stand for several operators, as `[1, 2]` does.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Sugar {
    Used,
    Avoided,
}

enum Piece {
    Text(Cow<'static, str>),
    Name(Binder),
    /// A space, or a line break if its group does not fit on the line.
    Gap,
    LineEnd,
    Open,
    CloseGroup,
    CloseIndent,
    /// Stands before and after the marked subterm.
    Mark,
}

/// Blocks that are nested deeper are not indented further, or the output would be quadratic.
const DEEPEST_INDENT: usize = 48;

pub struct Writer<'a> {
    pub notation: Notation,
    sugar: Sugar,
    marked: Option<&'a Term>,
    names: Names<'a>,
    pieces: Vec<Piece>,
}

impl<'a> Writer<'a> {
    pub fn new(notation: Notation, sugar: Sugar, marked: Option<&'a Term>) -> Writer<'a> {
        Writer { notation, sugar, marked, names: Names::default(), pieces: Vec::new() }
    }

    pub fn sugared(&self) -> bool {
        self.sugar == Sugar::Used
    }

    pub fn text(&mut self, text: impl Into<Cow<'static, str>>) -> &mut Self {
        self.push(Piece::Text(text.into()))
    }

    /// A built-in name that a variable could hide.
    pub fn word(&mut self, word: &'static str) -> &mut Self {
        self.names.use_word(word);
        self.text(word)
    }

    pub fn annotation(&mut self, annotation: &Type) -> &mut Self {
        self.text(print_type(annotation, self.notation))
    }

    pub fn gap(&mut self) -> &mut Self {
        self.push(Piece::Gap)
    }

    pub fn end_line(&mut self) {
        self.push(Piece::LineEnd);
    }

    /// The gaps directly inside a group are all spaces, or all line breaks.
    pub fn group(&mut self, inside: impl FnOnce(&mut Self)) -> &mut Self {
        inside(self.push(Piece::Open));
        self.push(Piece::CloseGroup)
    }

    pub fn indent(&mut self, inside: impl FnOnce(&mut Self)) -> &mut Self {
        inside(self.push(Piece::Open));
        self.push(Piece::CloseIndent)
    }

    /// `inside` writes the text of `term`.
    pub fn subterm(&mut self, term: &Term, inside: impl FnOnce(&mut Self)) {
        let marked = self.marked.is_some_and(|marked| marked.is(term));
        self.pieces.extend(marked.then_some(Piece::Mark));
        inside(self);
        self.pieces.extend(marked.then_some(Piece::Mark));
    }

    pub fn variable(&mut self, variable: &'a Variable) -> &mut Self {
        let binder = self.names.use_variable(variable);
        self.push(Piece::Name(binder))
    }

    /// Writes a variable where it is bound. Its scope begins with [`Writer::enter`].
    pub fn binder(&mut self, variable: &'a Variable) -> Binder {
        let binder = self.names.declare(variable);
        self.push(Piece::Name(binder));
        binder
    }

    pub fn enter(&mut self, variable: &'a Variable, binder: Binder) {
        self.names.enter(variable, binder);
    }

    /// Writes a variable where it is bound, and begins its scope at once.
    pub fn bind(&mut self, variable: &'a Variable) -> &mut Self {
        let binder = self.binder(variable);
        self.enter(variable, binder);
        self
    }

    pub fn leave(&mut self, variable: &'a Variable) {
        self.names.leave(variable);
    }

    fn push(&mut self, piece: Piece) -> &mut Self {
        self.pieces.push(piece);
        self
    }

    /// The text, and the bytes of the marked subterm if it was written.
    pub fn one_line(self) -> (String, Option<Range<usize>>) {
        let names = self.names.spellings(self.notation);
        let (mut line, mut marks) = (String::new(), Vec::new());
        for piece in &self.pieces {
            match piece {
                Piece::Text(text) => line.push_str(text),
                Piece::Name(binder) => line.push_str(&names[binder.0]),
                Piece::Gap | Piece::LineEnd => line.push(' '),
                Piece::Mark => marks.push(line.len()),
                Piece::Open | Piece::CloseGroup | Piece::CloseIndent => {}
            }
        }
        (line, marks.first_chunk().map(|&[start, end]| start..end))
    }

    pub fn lines(self, width: usize) -> String {
        let names = self.names.spellings(self.notation);
        let mut text = String::new();
        for item in self.pieces.split_inclusive(|piece| matches!(piece, Piece::LineEnd)) {
            lay_out(item, &names, width, &mut text);
        }
        text
    }
}

/// Wadler's algorithm decides which groups to break.
fn lay_out(pieces: &[Piece], names: &[String], width: usize, text: &mut String) {
    let arena = Arena::<()>::new();
    let (mut block, mut enclosing) = (arena.nil(), Vec::new());
    for piece in pieces {
        block = match piece {
            Piece::Text(text) => block.append(text.as_ref()),
            Piece::Name(binder) => block.append(names[binder.0].as_str()),
            Piece::Gap => block.append(arena.line()),
            Piece::LineEnd => block.append(arena.hardline()),
            Piece::Mark => block,
            Piece::Open => {
                enclosing.push(block);
                arena.nil()
            }
            Piece::CloseGroup => enclosing.pop().unwrap_or(arena.nil()).append(block.group()),
            Piece::CloseIndent => {
                let indent = if enclosing.len() <= DEEPEST_INDENT { 2 } else { 0 };
                enclosing.pop().unwrap_or(arena.nil()).append(block.nest(indent))
            }
        };
    }
    block.render_fmt(width, text).expect("writing to a string cannot fail");
}

/// The head and the tail of a list cell.
pub fn cell(list: &Term) -> Option<(&Term, &Term)> {
    match list.view() {
        View::Construct(Constructor::CONS, [head, tail]) => Some((&head.body, &tail.body)),
        _ => None,
    }
}

/// The heads of a chain of list cells, and the first tail that is no cell.
pub fn cells(mut list: &Term) -> (Vec<&Term>, &Term) {
    let mut heads = Vec::new();
    while let Some((head, tail)) = cell(list) {
        heads.push(head);
        list = tail;
    }
    (heads, list)
}

pub fn is_nil(term: &Term) -> bool {
    matches!(term.view(), View::Construct(Constructor::NIL, _))
}
