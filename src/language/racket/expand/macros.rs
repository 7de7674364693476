//! `syntax-rules`: a use of a macro goes in, and comes out as the template of the first rule whose pattern it fits.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::Expander;
use super::scopes::{Macro, ScopeId};
use crate::language::racket::errors::{repeated, too_large};
use crate::language::racket::syntax::{Datum, Fallible, Mark, Name, Syntax};
use crate::language::source::{Diagnostic, Span, cite};

/// A macro may never stop, or double its argument at each step. This bounds all the parts that macros make.
const MOST_EXPANDED: usize = 10_000_000;

/// What a pattern variable has matched. Under each ellipsis it has a sequence.
#[derive(Clone)]
enum Matched {
    One(Syntax),
    /// A sequence of matches, with the number of ellipses that follow the variable in the pattern.
    Many(usize, Arc<[Matched]>),
}

type Matches = FxHashMap<Name, Matched>;

fn is_ellipsis(syntax: &Syntax) -> bool {
    syntax.name().is_some_and(|name| &*name.text == "...")
}

/// The elements of a list or a vector, each with the number of ellipses that follow it.
fn with_ellipses(elements: &[Syntax]) -> impl Iterator<Item = (&Syntax, usize)> {
    elements.chunk_by(|_, next| is_ellipsis(next)).map(|run| (&run[0], run.len() - 1))
}

impl Macro {
    /// Refuses the rules that Racket refuses where they are defined.
    pub fn new(literals: Vec<Name>, rules: Vec<(Syntax, Syntax)>) -> Fallible<Macro> {
        let new = Macro { literals, rules };
        for (pattern, template) in &new.rules {
            let mut variables = Vec::new();
            new.variables(&without_head(pattern)?, 0, &mut variables)?;
            let mut depths = FxHashMap::default();
            for (name, depth, span) in variables {
                if let Some((_, first)) = depths.insert(name.clone(), (depth, span)) {
                    return Err(repeated(&name.text, first, span));
                }
            }
            check_template(template, 0, &depths)?;
        }
        Ok(new)
    }

    /// Collects the variables of a pattern, each with the number of ellipses that it is under.
    fn variables(
        &self,
        pattern: &Syntax,
        depth: usize,
        found: &mut Vec<(Name, usize, Span)>,
    ) -> Fallible<()> {
        match pattern.name() {
            _ if is_ellipsis(pattern)
                || pattern.parts().iter().filter(|part| is_ellipsis(part)).count() > 1 =>
            {
                return Err(Diagnostic::rejected(
                    "a list in a pattern has at most one `...`, after an element",
                    pattern.span,
                    "",
                ));
            }
            Some(name) if &*name.text != "_" && !self.literals.contains(name) => {
                found.push((name.clone(), depth, pattern.span))
            }
            _ => {}
        }
        with_ellipses(pattern.parts())
            .try_for_each(|(part, ellipses)| self.variables(part, depth + ellipses, found))
    }
}

/// The operands of a use or a pattern. The macro's own name takes no part in matching.
fn without_head(form: &Syntax) -> Fallible<Syntax> {
    let ([_, operands @ ..], tail) = form.unchained() else {
        return Err(Diagnostic::rejected("a macro's name stands first in a list", form.span, ""));
    };
    Syntax::chain(operands.to_vec(), tail.cloned(), form.span)
}

/// Gives the most ellipses that any variable in the template needs.
fn check_template(
    template: &Syntax,
    depth: usize,
    depths: &FxHashMap<Name, (usize, Span)>,
) -> Fallible<usize> {
    let wrong = |message: String| Err(Diagnostic::rejected(message, template.span, ""));
    if template.under("...").is_some() {
        return Ok(0);
    }
    let mut needed = template.name().and_then(|name| depths.get(name)).map_or(0, |(needed, _)| *needed);
    if needed > depth {
        return wrong(format!("{} needs a `...` here, as it has in the pattern", cite(template.word())));
    }
    for (part, ellipses) in with_ellipses(template.parts()) {
        let inside = check_template(part, depth + ellipses, depths)?;
        if inside < ellipses || is_ellipsis(part) {
            return wrong("a `...` in this template follows nothing that the pattern repeats".to_owned());
        }
        needed = needed.max(inside - ellipses);
    }
    Ok(needed)
}

/// Matches one use of a macro against its rules, and fills the template.
struct Transcriber<'a> {
    expander: &'a mut Expander,
    definition: &'a Macro,
    /// The scopes of the macro's definition and of this use.
    home: ScopeId,
    scope: ScopeId,
    span: Span,
    /// The new mark for each that the template's names have.
    marks: FxHashMap<Option<Mark>, Mark>,
    /// For each ellipsis around the part of the template that is being filled, the number of its current round.
    rounds: Vec<usize>,
}

impl Expander {
    pub(super) fn transcribe(
        &mut self,
        definition: &Macro,
        home: ScopeId,
        form: &Syntax,
        scope: ScopeId,
    ) -> Fallible<Syntax> {
        let operands = without_head(form)?;
        let mut this = Transcriber {
            expander: self,
            definition,
            home,
            scope,
            span: form.span,
            marks: FxHashMap::default(),
            rounds: Vec::new(),
        };
        for (pattern, template) in &definition.rules {
            let mut matches = Matches::default();
            if this.fits(&without_head(pattern)?, &operands, &mut matches)? {
                return this.fill(template, &matches, Ellipses::Repeat);
            }
        }
        let name = form.parts()[0].word();
        let mut error = Diagnostic::rejected(
            format!("this {} is malformed", cite(name)),
            form.span,
            "it fits no rule of that macro",
        );
        let shapes = definition
            .rules
            .iter()
            .map(|(pattern, _)| pattern.to_string().replacen("(_", &format!("({name}"), 1));
        error.help.extend(shapes.map(|shape| format!("write {}", cite(&shape))));
        Err(error)
    }

    /// Counts parts that macros have made, or have made us look at.
    pub(super) fn spend(&mut self, parts: usize, span: Span) -> Fallible<()> {
        self.expanded = self.expanded.saturating_add(parts);
        if self.expanded > MOST_EXPANDED + self.written {
            return Err(too_large("what the macros expand into", MOST_EXPANDED, span)
                .help("a macro may lack its base case"));
        }
        Ok(())
    }
}

/// Inside `(... template)`, an ellipsis stands for itself.
#[derive(Clone, Copy, PartialEq)]
enum Ellipses {
    Repeat,
    Escaped,
}

impl Transcriber<'_> {
    fn fits(&mut self, pattern: &Syntax, form: &Syntax, matches: &mut Matches) -> Fallible<bool> {
        self.expander.spend(1, self.span)?;
        Ok(match (&pattern.datum, &form.datum) {
            (Datum::Symbol(literal), _) if self.definition.literals.contains(literal) => {
                let scopes = &self.expander.scopes;
                form.name().is_some_and(|name| {
                    match (scopes.find(literal, self.home), scopes.find(name, self.scope)) {
                        (Some(wanted), Some(found)) => Arc::ptr_eq(wanted, found),
                        (None, None) => literal.text == name.text,
                        _ => false,
                    }
                })
            }
            (Datum::Symbol(name), _) => {
                if &*name.text != "_" {
                    matches.insert(name.clone(), Matched::One(form.clone()));
                }
                true
            }
            (Datum::List(_) | Datum::Dotted(_), _) => {
                self.chain_fits(pattern.unchained(), form.unchained(), matches)?
            }
            (Datum::Vector(_), Datum::Vector(_)) | (Datum::Box(_), Datum::Box(_)) => {
                self.chain_fits((pattern.parts(), None), (form.parts(), None), matches)?
            }
            _ => form.name().is_none() && form.parts().is_empty() && pattern.to_string() == form.to_string(),
        })
    }

    fn chain_fits(
        &mut self,
        (patterns, tail_pattern): (&[Syntax], Option<&Syntax>),
        (mut forms, tail): (&[Syntax], Option<&Syntax>),
        matches: &mut Matches,
    ) -> Fallible<bool> {
        let mut still_needed = with_ellipses(patterns).filter(|(_, ellipses)| *ellipses == 0).count();
        if forms.len() < still_needed {
            return Ok(false);
        }
        for (pattern, ellipses) in with_ellipses(patterns) {
            let taken = if ellipses == 0 { 1 } else { forms.len() - still_needed };
            let fits = match forms.split_off(..taken).expect("there are enough") {
                [form] if ellipses == 0 => {
                    still_needed -= 1;
                    self.fits(pattern, form, matches)?
                }
                repeated => self.all_fit(pattern, repeated, matches)?,
            };
            if !fits {
                return Ok(false);
            }
        }
        let Some(pattern) = tail_pattern else { return Ok(forms.is_empty() && tail.is_none()) };
        self.expander.spend(forms.len(), self.span)?;
        self.fits(pattern, &Syntax::chain(forms.to_vec(), tail.cloned(), self.span)?, matches)
    }

    fn all_fit(&mut self, pattern: &Syntax, forms: &[Syntax], matches: &mut Matches) -> Fallible<bool> {
        let mut variables = Vec::new();
        self.definition.variables(pattern, 0, &mut variables)?;
        let (mut columns, mut row) = (vec![Vec::new(); variables.len()], Matches::default());
        for form in forms {
            if !self.fits(pattern, form, &mut row)? {
                return Ok(false);
            }
            variables
                .iter()
                .zip(&mut columns)
                .for_each(|((name, ..), column)| column.push(row[name].clone()));
        }
        matches.extend(
            variables
                .into_iter()
                .zip(columns)
                .map(|((name, depth, _), column)| (name, Matched::Many(depth + 1, column.into()))),
        );
        Ok(true)
    }

    fn fill(&mut self, template: &Syntax, matches: &Matches, ellipses: Ellipses) -> Fallible<Syntax> {
        self.expander.spend(1, self.span)?;
        // Our own macros are in no file, so what they make is blamed on their use.
        let span = if template.span == Span::NOWHERE { self.span } else { template.span };
        let datum = match &template.datum {
            Datum::Symbol(name) => match matches.get(name).map(|matched| matched.select(&self.rounds, 0)) {
                Some(Some(Matched::One(form))) => return Ok(form.clone()),
                Some(_) => {
                    return Err(Diagnostic::rejected(
                        format!("{} needs a `...` here", cite(&name.text)),
                        span,
                        "",
                    ));
                }
                None => {
                    let mark = *self
                        .marks
                        .entry(name.mark)
                        .or_insert_with(|| self.expander.scopes.new_mark(name.mark, self.home));
                    Datum::Symbol(Name { text: name.text.clone(), mark: Some(mark) })
                }
            },
            _ if let (Some(escaped), Ellipses::Repeat) = (template.under("..."), ellipses) => {
                return self.fill(escaped, matches, Ellipses::Escaped);
            }
            Datum::List(_) | Datum::Dotted(_) => {
                let (elements, tail) = template.unchained();
                let elements = self.fill_all(elements, matches, ellipses)?;
                let tail = tail.map(|tail| self.fill(tail, matches, ellipses)).transpose()?;
                return Syntax::chain(elements, tail, span);
            }
            Datum::Vector(elements) => Datum::Vector(self.fill_all(elements, matches, ellipses)?.into()),
            Datum::Box(content) => Datum::Box(Arc::new(self.fill(content, matches, ellipses)?)),
            constant => constant.clone(),
        };
        Syntax::new(datum, span)
    }

    fn fill_all(
        &mut self,
        templates: &[Syntax],
        matches: &Matches,
        ellipses: Ellipses,
    ) -> Fallible<Vec<Syntax>> {
        if ellipses == Ellipses::Escaped {
            return templates.iter().map(|template| self.fill(template, matches, ellipses)).collect();
        }
        let mut filled = Vec::new();
        for (template, count) in with_ellipses(templates) {
            self.repeat(template, count, matches, &mut filled)?;
        }
        Ok(filled)
    }

    /// Fills a template that `count` ellipses follow.
    fn repeat(
        &mut self,
        template: &Syntax,
        count: usize,
        matches: &Matches,
        filled: &mut Vec<Syntax>,
    ) -> Fallible<()> {
        if count == 0 {
            filled.push(self.fill(template, matches, Ellipses::Repeat)?);
            return Ok(());
        }
        let mut lengths = Vec::new();
        self.sequence_lengths(template, count - 1, matches, &mut lengths);
        if lengths.windows(2).any(|pair| pair[0] != pair[1]) {
            let message = "the sequences under one `...` of this macro differ in length";
            return Err(Diagnostic::rejected(message, self.span, ""));
        }
        for round in 0..lengths.first().copied().unwrap_or(0) {
            self.rounds.push(round);
            self.repeat(template, count - 1, matches, filled)?;
            self.rounds.pop();
        }
        Ok(())
    }

    /// Finds the sequences that an ellipsis steps through: those that are left over by the `inner` ellipses.
    fn sequence_lengths(&self, template: &Syntax, inner: usize, matches: &Matches, found: &mut Vec<usize>) {
        let matched = template.name().and_then(|name| matches.get(name));
        if let Some(Matched::Many(_, parts)) = matched.and_then(|all| all.select(&self.rounds, inner + 1)) {
            found.push(parts.len());
        }
        for (part, ellipses) in with_ellipses(template.parts()) {
            self.sequence_lengths(part, inner + ellipses, matches, found);
        }
    }
}

impl Matched {
    /// The part for the current `rounds` that still has `kept` levels of sequence. A variable with `n` ellipses in the
    /// pattern follows the innermost `n` around it in the template.
    fn select(&self, rounds: &[usize], kept: usize) -> Option<&Matched> {
        let levels = if let Matched::Many(levels, _) = self { *levels } else { 0 };
        let own = &rounds[rounds.len().checked_sub(levels.checked_sub(kept)?)?..];
        own.iter().try_fold(self, |matched, round| match matched {
            Matched::Many(_, parts) => parts.get(*round),
            Matched::One(_) => None,
        })
    }
}
