//! What the three printers write to. Scraps of text go in; one line comes out, or lines that fit a width.
//!
//! The scraps are kept until the end, because a binder's name depends on what its scope turns out to use.

use std::borrow::Cow;
use std::ops::Range;

use pretty::{Arena, DocAllocator};

use super::fold::FOLDED;
use super::names::{Binder, Namer};
use super::types::{TypeNames, print_label};
use crate::language::abt::{
    Connective, Constructor, Label, Location, Origin, Pattern, PatternForm, Term, Type, Variable, View,
};
use crate::language::syntax::notation::Notation;

/// Whether one piece of syntax may stand for several operators, as `[1, 2]` does.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Sugar {
    Used,
    Avoided,
}

enum Scrap {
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

const INDENT: isize = 2;
/// Blocks that are nested deeper are not indented further, or the output would be quadratic.
const DEEPEST_INDENT: usize = 48;

pub struct Printer<'a> {
    pub notation: Notation,
    sugar: Sugar,
    /// Whether it follows the text that the term was read from, where the core language would not.
    pub is_as_written: bool,
    marked: Option<&'a Term>,
    names: Namer<'a>,
    pub type_names: TypeNames,
    scraps: Vec<Scrap>,
}

impl<'a> Printer<'a> {
    pub fn new(notation: Notation, sugar: Sugar, marked: Option<&'a Term>) -> Printer<'a> {
        Printer {
            notation,
            sugar,
            is_as_written: false,
            marked,
            names: Namer::default(),
            type_names: TypeNames::default(),
            scraps: Vec::new(),
        }
    }

    pub fn following_the_text(self) -> Printer<'a> {
        Printer { is_as_written: true, ..self }
    }

    /// If the term is to be written with `and` or `or`: which, and its two operands.
    pub fn connective<'t>(&self, term: &'t Term) -> Option<(Connective, [&'t Term; 2])> {
        let (connective, right) = term.connective().filter(|_| self.is_as_written && self.sugared())?;
        Some((connective, [0, right].map(|index| &term.arguments()[index].body)))
    }

    /// Whether a binder can be left out, as the `_` of a `try` or of a sequence can.
    pub fn is_ignored(&self, variable: &Variable, scope: &Term) -> bool {
        variable.name() == "_" && !scope.may_use(variable)
    }

    pub fn location(&mut self, location: Location) -> &mut Self {
        self.text(location_name(location))
    }

    pub fn sugared(&self) -> bool {
        self.sugar == Sugar::Used
    }

    pub fn text(&mut self, text: impl Into<Cow<'static, str>>) -> &mut Self {
        self.push(Scrap::Text(text.into()))
    }

    /// A built-in name that a variable could hide.
    pub fn word(&mut self, word: &'a str) -> &mut Self {
        self.names.use_word(word);
        self.text(word.to_owned())
    }

    pub fn annotation(&mut self, annotation: &Type) -> &mut Self {
        self.text(self.type_names.print(annotation, self.notation))
    }

    pub fn label(&mut self, label: &Label) -> &mut Self {
        self.text(print_label(label, self.notation))
    }

    /// The name of one that a program has declared.
    pub fn constructor(&mut self, constructor: Constructor) -> &mut Self {
        self.variable(&constructor.row().variable)
    }

    /// Writes the name of a constructor where it is declared.
    pub fn declare_constructor(&mut self, constructor: Constructor) -> &mut Self {
        self.names.reserve_in_patterns(constructor.name());
        self.bind(&constructor.row().variable)
    }

    /// Declares the variables of an arm, for its pattern to write in turn. Their scope has not begun.
    pub fn pattern_binders(&mut self, variables: &'a [Variable]) -> Vec<Binder> {
        self.names.declare_in_arm(variables, self.notation)
    }

    /// Writes a parameter of the infix notation, and begins its scope.
    pub fn parameter(&mut self, variable: &'a Variable) -> &mut Self {
        let binder = self.names.declare_parameter(variable);
        self.enter(variable, binder);
        self.push(Scrap::Name(binder))
    }

    /// Declares functions that call each other, and begins their scope.
    pub fn enter_group(&mut self, variables: &'a [Variable]) -> Vec<Binder> {
        let binders = self.names.declare_distinct(variables);
        self.enter_all(variables, &binders);
        binders
    }

    pub fn enter_all(&mut self, variables: &'a [Variable], binders: &[Binder]) {
        variables.iter().zip(binders).for_each(|(variable, binder)| self.enter(variable, *binder));
    }

    pub fn leave_all(&mut self, variables: &'a [Variable]) {
        variables.iter().rev().for_each(|variable| self.leave(variable));
    }

    /// Writes a binder that has been declared; or `_`, in a pattern that is printed without its arm.
    pub fn name(&mut self, binder: Option<&Binder>) -> &mut Self {
        self.push(binder.map_or(Scrap::Text("_".into()), |binder| Scrap::Name(*binder)))
    }

    pub fn gap(&mut self) -> &mut Self {
        self.push(Scrap::Gap)
    }

    pub fn end_item(&mut self) {
        self.names.end_item();
        self.push(Scrap::LineEnd);
    }

    /// The gaps directly inside a group are all spaces, or all line breaks.
    pub fn group(&mut self, inside: impl FnOnce(&mut Self)) -> &mut Self {
        inside(self.push(Scrap::Open));
        self.push(Scrap::CloseGroup)
    }

    pub fn indent(&mut self, inside: impl FnOnce(&mut Self)) -> &mut Self {
        inside(self.push(Scrap::Open));
        self.push(Scrap::CloseIndent)
    }

    /// `inside` writes the text of `term`.
    pub fn subterm(&mut self, term: &Term, inside: impl FnOnce(&mut Self)) {
        if self.marked.is_some_and(|marked| marked.is(term)) {
            inside(self.push(Scrap::Mark));
            self.push(Scrap::Mark);
        } else {
            inside(self);
        }
    }

    pub fn variable(&mut self, variable: &'a Variable) -> &mut Self {
        if *variable == *FOLDED {
            return self.text(variable.name().to_owned());
        }
        if variable.origin() == Origin::Prelude {
            return self.word(variable.name());
        }
        let binder = self.names.use_variable(variable);
        self.push(Scrap::Name(binder))
    }

    /// Writes a variable where it is bound. Its scope begins with [`Printer::enter`].
    pub fn binder(&mut self, variable: &'a Variable) -> Binder {
        let binder = self.names.declare(variable);
        self.push(Scrap::Name(binder));
        binder
    }

    pub fn enter(&mut self, variable: &'a Variable, binder: Binder) {
        self.names.enter(variable, binder);
    }

    pub fn avoid_earlier_words(&mut self, binder: Binder) {
        self.names.avoid_earlier_words(binder);
    }

    /// Writes a variable where it is bound, and begins its scope at once.
    pub fn bind(&mut self, variable: &'a Variable) -> &mut Self {
        let binder = self.binder(variable);
        self.enter(variable, binder);
        self
    }

    /// The same for the name of a failure's text. As in a pattern, it may not start with a capital.
    pub fn bind_in_handler(&mut self, variable: &'a Variable) -> &mut Self {
        let binder = self.pattern_binders(std::slice::from_ref(variable))[0];
        self.enter(variable, binder);
        self.push(Scrap::Name(binder))
    }

    pub fn leave(&mut self, variable: &'a Variable) {
        self.names.leave(variable);
    }

    fn push(&mut self, scrap: Scrap) -> &mut Self {
        self.scraps.push(scrap);
        self
    }

    /// The text, and the bytes of the marked subterm if it was written.
    pub fn one_line(self) -> (String, Option<Range<usize>>) {
        let names = self.names.spellings(self.notation);
        let mut line = String::new();
        let mut marks = Vec::new();
        for scrap in &self.scraps {
            match scrap {
                Scrap::Text(text) => line.push_str(text),
                Scrap::Name(binder) => line.push_str(&names[binder.0]),
                Scrap::Gap | Scrap::LineEnd => line.push(' '),
                Scrap::Mark => marks.push(line.len()),
                Scrap::Open | Scrap::CloseGroup | Scrap::CloseIndent => {}
            }
        }
        (line, marks.first_chunk().map(|&[start, end]| start..end))
    }

    pub fn lines(self, width: usize) -> String {
        let names = self.names.spellings(self.notation);
        let mut text = String::new();
        for item in self.scraps.split_inclusive(|scrap| matches!(scrap, Scrap::LineEnd)) {
            lay_out(item, &names, width, &mut text);
        }
        text
    }
}

/// Wadler's algorithm decides which groups to break.
fn lay_out(scraps: &[Scrap], names: &[String], width: usize, text: &mut String) {
    let arena = Arena::<()>::new();
    let mut block = arena.nil();
    let mut enclosing = Vec::new();
    for scrap in scraps {
        block = match scrap {
            Scrap::Text(text) => block.append(text.as_ref()),
            Scrap::Name(binder) => block.append(names[binder.0].as_str()),
            Scrap::Gap => block.append(arena.line()),
            Scrap::LineEnd => block.append(arena.hardline()),
            Scrap::Mark => block,
            Scrap::Open => {
                enclosing.push(block);
                arena.nil()
            }
            Scrap::CloseGroup => enclosing.pop().unwrap_or(arena.nil()).append(block.group()),
            Scrap::CloseIndent => {
                let indent = if enclosing.len() <= DEEPEST_INDENT { INDENT } else { 0 };
                enclosing.pop().unwrap_or(arena.nil()).append(block.nest(indent))
            }
        };
    }
    block.render_fmt(width, text).expect("writing to a string cannot fail");
}

/// `12` as `₁₂`, which can end a name.
pub fn subscript(number: usize) -> String {
    number
        .to_string()
        .bytes()
        .filter_map(|digit| char::from_u32('₀' as u32 + u32::from(digit - b'0')))
        .collect()
}

/// `l₁`, in every notation.
pub fn location_name(location: Location) -> String {
    format!("l{}", subscript(location.number + 1))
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

/// The same for a pattern, if it is a whole list: the patterns of its elements.
pub fn elements(mut list: &Pattern) -> Option<Vec<&Pattern>> {
    let mut heads = Vec::new();
    while let PatternForm::Construct(Constructor::CONS, parts) = &list.form {
        heads.push(&parts[0]);
        list = &parts[1];
    }
    matches!(list.form, PatternForm::Construct(Constructor::NIL, _)).then_some(heads)
}
