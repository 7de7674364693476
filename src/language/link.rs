//! Linking by substitution (PFPL's substitution lemma): a program and its libraries go in, one program
//! comes out.
//!
//! ```text
//! input f : num -> num; f 1      with f from      let k = 2; fun x => k * x
//! (let k be 2 in (fun x => k * x : num -> num)) 1
//! ```
//!
//! A library's own inputs are linked in the same way, or else become inputs of the result.

use crate::language::abt::{Abstractor, Item, Operator, Program, Substitution, Term, Type};
use crate::language::limits::SOURCE_SIZE;
use crate::language::source::{Diagnostic, Span, Status};
use crate::language::syntax::{Notation, check_depth};
use crate::language::{inputs, statics};

/// A program that supplies the inputs called `name`.
pub struct Library<'a> {
    pub name: &'a str,
    pub path: &'a str,
    pub program: Program,
}

pub fn link(program: &Program, libraries: &[Library<'_>], notation: Notation) -> Result<Program, Diagnostic> {
    let mut linker =
        Linker { libraries, notation, used: vec![false; libraries.len()], enclosing: Vec::new() };
    let linked = linker.program(program)?;
    match linker.used.iter().position(|used| !used) {
        Some(index) => Err(inputs::unknown(libraries[index].name, program)),
        None => Ok(linked),
    }
}

struct Linker<'a> {
    libraries: &'a [Library<'a>],
    notation: Notation,
    used: Vec<bool>,
    /// The libraries that are being linked. None is linked into itself.
    enclosing: Vec<usize>,
}

impl Linker<'_> {
    fn program(&mut self, program: &Program) -> Result<Program, Diagnostic> {
        let (mut items, mut substitution) = (Vec::new(), Substitution::default());
        for item in &program.items {
            let mut apply = |term: &Term| {
                let linked = substitution.apply(term);
                check_depth(linked.depth(), term.span()).map(|()| linked)
            };
            match item {
                Item::Expression(term) => items.push(Item::Expression(apply(term)?)),
                Item::Print(term) => items.push(Item::Print(apply(term)?)),
                Item::Let(variable, term) => items.push(Item::Let(variable.clone(), apply(term)?)),
                Item::LetLazy(variable, term) => items.push(Item::LetLazy(variable.clone(), apply(term)?)),
                Item::Input { variable, annotation, span, .. } => match self.library_for(variable.name()) {
                    Some(index) => {
                        substitution
                            .insert(variable.clone(), self.library(index, annotation, *span, &mut items)?);
                    }
                    None => items.push(item.clone()),
                },
            }
        }
        let linked = Program { items };
        // No file within the limit on source size holds more terms than this.
        if linked.size() > SOURCE_SIZE / 2 {
            let message = format!(
                "the linked program is too large (the limit on its size is {} terms)",
                SOURCE_SIZE / 2
            );
            return Err(Diagnostic::new(Status::Limit, message)
                .help("each use of an input is a copy of its library; bind it once, as in `let g = f`"));
        }
        Ok(linked)
    }

    fn library_for(&self, name: &str) -> Option<usize> {
        self.libraries
            .iter()
            .position(|library| library.name == name)
            .filter(|index| !self.enclosing.contains(index))
    }

    /// A library as one term, for the input at `span`. The inputs that it still has are added to `items`.
    fn library(
        &mut self,
        index: usize,
        annotation: &Type,
        span: Span,
        items: &mut Vec<Item>,
    ) -> Result<Term, Diagnostic> {
        let Library { name, path, program } = &self.libraries[index];
        self.used[index] = true;
        self.enclosing.push(index);
        let mut linked = self.program(program)?;
        self.enclosing.pop();
        let mut expressions =
            linked.items.iter().enumerate().filter(|(_, item)| matches!(item, Item::Expression(_)));
        let Some((last, Item::Expression(result))) = expressions.next_back() else {
            return Err(Diagnostic::rejected(
                format!("`{path}` has no expression to link"),
                span,
                "needed for this input",
            )
            .help(format!("end that file with the expression that `{name}` is to stand for")));
        };
        let result = Term::new(Operator::Ascribe(annotation.clone()), [result.clone()], span);
        linked.items[last] = Item::Expression(result.clone());
        // The library must be well typed and fit the input, whether or not the input is ever used.
        let typed = statics::check(linked, self.notation)?;
        let before = &typed.program().items[..last];
        items.extend(before.iter().filter(|item| matches!(item, Item::Input { .. })).cloned());
        let term = before.iter().rfold(result, |body, item| {
            let (operator, variable, value) = match item {
                Item::Let(variable, value) => (Operator::Let, variable, value),
                Item::LetLazy(variable, value) => (Operator::LetLazy, variable, value),
                _ => return body,
            };
            let span = variable.span();
            Term::new(operator, [value.clone().into(), Abstractor::new([variable.clone()], body)], span)
        });
        check_depth(term.depth(), span).map(|()| term)
    }
}
