//! Records in every notation: labelled parts go in, and a record, a record's pattern or a record type comes out.

use super::resolver::{Resolved, check_distinct};
use crate::language::abt::{Constructor, Label, Operator, Pattern, PatternForm, Term, Type};
use crate::language::source::{Diagnostic, Span};
use crate::language::syntax::lexer::is_name;
use crate::language::syntax::notation::Notation;
use crate::language::syntax::text::Text;

/// A part with its label, and the place of that.
pub type Labelled<T> = (Label, Span, T);

/// The label of the field that is written at this index, from 0.
pub fn label(text: Text<'_>, written: Option<Span>, index: usize) -> Resolved<Label> {
    written.map_or(Ok(Label::Position(index + 1)), |span| written_label(text, span))
}

pub fn written_label(text: Text<'_>, span: Span) -> Resolved<Label> {
    let word = text.at(span);
    if !word.ends_with(|last: char| last.is_ascii_digit()) || is_name(word, Notation::Curly) {
        return Ok(Label::Name(word.into()));
    }
    let position = word.parse().ok().filter(|position| *position > 0);
    position.map(Label::Position).ok_or_else(|| {
        Diagnostic::rejected("no field has this position", span, "")
            .help("the first field has the position 1")
    })
}

pub fn of_terms(fields: Vec<Labelled<Term>>, span: Span) -> Resolved {
    let (constructor, parts) = sorted(fields)?;
    let mut written_order = Vec::from_iter(0..parts.len());
    written_order.sort_by_key(|&index| parts[index].0);
    let operator = match written_order.is_sorted() {
        true => Operator::Construct(constructor),
        false => Operator::Shuffle(constructor, written_order.into()),
    };
    Ok(Term::new(operator, parts.into_iter().map(|(_, part)| part), span))
}

pub fn of_patterns(fields: Vec<Labelled<Pattern>>, span: Span) -> Resolved<Pattern> {
    in_order(fields).map(|(record, parts)| Pattern { form: PatternForm::Construct(record, parts), span })
}

pub fn of_types(fields: Vec<Labelled<Type>>) -> Resolved<Type> {
    in_order(fields).map(|(record, parts)| Type::Data(record.datatype, parts.into()))
}

/// The record's constructor, and the parts in the order of its fields.
pub fn in_order<T>(fields: Vec<Labelled<T>>) -> Resolved<(Constructor, Vec<T>)> {
    sorted(fields).map(|(record, parts)| (record, parts.into_iter().map(|(_, part)| part).collect()))
}

/// The parts in the order of their labels, each with the index at which it was written.
fn sorted<T>(fields: Vec<Labelled<T>>) -> Resolved<(Constructor, Vec<(usize, T)>)> {
    check_distinct("this field", fields.iter().map(|(label, span, _)| (label, *span)))?;
    let mut fields = Vec::from_iter(fields.into_iter().enumerate());
    fields.sort_by(|(_, (this, ..)), (_, (that, ..))| this.cmp(that));
    let (labels, parts): (Vec<Label>, _) =
        fields.into_iter().map(|(index, (label, _, part))| (label, (index, part))).unzip();
    Ok((Constructor::record(&labels), parts))
}
