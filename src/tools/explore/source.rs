//! The program's text: its files go in, and come out in pieces that can be pointed at, with their types.

use std::collections::{BTreeMap, BTreeSet};

use serde::Serialize;

use super::cut::{Shown, abridge};
use super::subject::Subject;
use crate::language::abt::{Program, Term, View};
use crate::language::limits;
use crate::language::source::{FileId, Span};
use crate::language::statics;
use crate::language::syntax::{self, Notation};

/// The bytes of source that are shown.
const MOST_SOURCE: usize = 64 << 10;
/// The bytes of all types together, before they are abridged.
const MOST_TYPE_TEXT: usize = 4 << 20;
const LONGEST_TYPE: usize = 400;

#[derive(Serialize)]
pub struct ShownFile {
    name: String,
    lines: Vec<Vec<Piece>>,
}

/// A token or what lies between two, with no line break and no end of an error's place inside it.
#[derive(Serialize)]
struct Piece {
    text: String,
    span: Span,
    /// The kind of token, as `emit tokens` says it.
    kind: Option<String>,
}

/// `labels` are the places that the page's errors and warnings mark.
pub fn files(subject: &Subject, labels: &[(Span, String)]) -> Shown<ShownFile> {
    let sources = subject.sources;
    let mut shown = Shown::default();
    for (index, name) in sources.names().enumerate() {
        let file = FileId(index);
        let (text, start) = (sources.text(file), sources.start(file));
        let length = text.floor_char_boundary(MOST_SOURCE.saturating_sub(start as usize));
        let tokens = syntax::tokens(
            sources,
            file,
            subject.written_in.filter(|_| index == 0),
            &syntax::Scope::closed(),
        );
        let lines = lines(&text[..length], start, &tokens.unwrap_or_default(), labels);
        shown.parts.push(ShownFile { name: name.to_owned(), lines });
        if length < text.len() {
            shown.cut = Some(format!("Cut after {}.", limits::size(MOST_SOURCE)));
            break;
        }
    }
    shown
}

/// `start` is the offset of the text among the sources.
fn lines(text: &str, start: u32, tokens: &[(String, Span)], labels: &[(Span, String)]) -> Vec<Vec<Piece>> {
    let spans = tokens.iter().map(|(_, span)| span).chain(labels.iter().map(|(span, _)| span));
    let ends = spans.flat_map(|span| [span.start, span.end]).filter_map(|end| end.checked_sub(start));
    let breaks = text.match_indices(['\n', '\r']).flat_map(|(at, _)| [at, at + 1]);
    let borders = ends.map(|end| end as usize).chain(breaks).chain([text.len()]);
    let borders: BTreeSet<usize> = borders.filter(|&at| at > 0 && text.is_char_boundary(at)).collect();

    let mut lines = Vec::new();
    let mut line = Vec::new();
    let mut from = 0;
    for to in borders {
        let span = Span { start: start + from as u32, end: start + to as u32 };
        let token = tokens.get(tokens.partition_point(|(_, token)| token.end <= span.start));
        let kind =
            token.filter(|(_, token)| token.start <= span.start).and_then(|(line, _)| line.split_once(' '));
        match &text[from..to] {
            "\r" if text[to..].starts_with('\n') => {}
            "\n" | "\r" => lines.push(std::mem::take(&mut line)),
            piece => {
                line.push(Piece { text: piece.to_owned(), span, kind: kind.map(|(kind, _)| kind.to_owned()) })
            }
        }
        from = to;
    }
    if !line.is_empty() {
        lines.push(line);
    }
    lines
}

/// The type of each term and binder in the source that is shown. Where sugar gives several terms one place,
/// it is the outermost's.
pub fn types(program: &Program, notation: Notation) -> Vec<(Span, String)> {
    let mut types = BTreeMap::new();
    let mut written = 0;
    for (part, found) in statics::types_of_parts(program) {
        let span = part.span();
        if span.start as usize <= MOST_SOURCE && written <= MOST_TYPE_TEXT {
            let text = syntax::print_type(&found, notation);
            written += text.len();
            types.entry(span).or_insert_with(|| abridge(&text, LONGEST_TYPE));
        }
    }
    for item in program.own_items() {
        let Some(term) = item.term() else { continue };
        if let [variable] = item.variables() {
            share(&mut types, term, variable.span());
        }
        type_binders(term, &mut types);
    }
    types.into_iter().collect()
}

/// What a `let` binds has the type of its term. Any other binder is monomorphic, and has the type of its uses.
fn type_binders(term: &Term, types: &mut BTreeMap<Span, String>) {
    if let View::Let(bound, variable, _) | View::LetLazy(bound, variable, _) = term.view() {
        share(types, bound, variable.span());
    } else if let View::Variable(variable) = term.view() {
        share(types, term, variable.span());
    }
    term.subterms().for_each(|subterm| type_binders(subterm, types));
}

fn share(types: &mut BTreeMap<Span, String>, term: &Term, binder: Span) {
    if let Some(known) = types.get(&term.span()).cloned() {
        types.entry(binder).or_insert(known);
    }
}
