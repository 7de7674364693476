//! Linking by substitution (PFPL's lemma 9.4): a program and its libraries go in, one program
//! comes out.
//!
//! ```text
//! input f : num -> num; f 1      with f from      let k = 2; fun x => k * x
//! (let k be 2 in (fun x => k * x : num -> num)) 1
//! ```
//!
//! A library's own inputs are linked in the same way, or else become inputs of the result.

use rustc_hash::FxHashSet;

use crate::language::abt::{
    Item, Operator, Program, Substitution, Term, Type, View, has_type_variables, without_type_variables,
};
use crate::language::limits::SOURCE_SIZE;
use crate::language::source::{Diagnostic, Span, Status};
use crate::language::syntax::{Notation, check_depth};
use crate::language::{inputs, statics};

/// No file within the limit on source size holds more terms than this.
const MOST_TERMS: usize = SOURCE_SIZE / 2;

/// A program that has been read and linked, with what else the command line says of it.
pub struct LoadedProgram {
    pub program: Program,
    pub print_as: Notation,
    /// The `x=VALUE` arguments.
    pub assignments: Vec<String>,
}

/// A program that supplies the inputs called `name`.
pub struct Library<'a> {
    pub name: &'a str,
    pub path: &'a str,
    pub program: Program,
}

pub fn link(program: &Program, libraries: &[Library<'_>], notation: Notation) -> Result<Program, Diagnostic> {
    let mut linker =
        Linker { libraries, notation, used: vec![false; libraries.len()], enclosing: Vec::new() };
    let mut linked = linker.program(program)?;
    linked.foreign = program.foreign.clone();
    let parts = [program].into_iter().chain(libraries.iter().map(|library| &library.program));
    linked.out_of_order = parts.filter_map(|part| part.out_of_order).next();
    linked.warnings = program.warnings.clone();
    linked.warnings.extend(libraries.iter().flat_map(|library| library.program.warnings.clone()));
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
        let mut items = Vec::new();
        let mut substitution = Substitution::default();
        for item in &program.items {
            if let Item::Input { variable, annotation, span, .. } = item
                && let Some(index) = self.library_for(variable.name())
            {
                substitution.insert(variable.clone(), self.library(index, annotation, *span, &mut items)?);
                continue;
            }
            let linked = item.with_term(|term| substitution.apply(term));
            if let (Some(before), Some(after)) = (item.term(), linked.term()) {
                check_depth(after.depth(), before.span())?;
            }
            items.push(linked);
        }
        // Two files that declare a type in the same words have the same type.
        let mut declared = FxHashSet::default();
        items.retain(|item| !matches!(item, Item::Data(datatypes, _) if !declared.insert(datatypes.clone())));
        let linked = Program::new(items);
        if linked.size() > MOST_TERMS {
            let message =
                format!("the linked program is too large (the limit on its size is {MOST_TERMS} terms)");
            return Err(Diagnostic::new(Status::Limit, message)
                .help("each use of an input is a copy of its library; bind it once, as in `let g = f`"));
        }
        Ok(linked)
    }

    fn library_for(&self, name: &str) -> Option<usize> {
        let index = self.libraries.iter().position(|library| library.name == name)?;
        if self.enclosing.contains(&index) { None } else { Some(index) }
    }

    /// A library as one term, for the input at `span`. What cannot be part of a term is added to `items`:
    /// the inputs that it still has, its datatypes, and what it takes from the prelude.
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
            let message = format!("`{path}` has no expression to link");
            return Err(Diagnostic::rejected(message, span, "needed for this input")
                .help(format!("end that file with the expression that `{name}` is to stand for")));
        };
        let result = Term::new(Operator::Ascribe(annotation.clone()), [result.clone()], span);
        linked.items[last] = Item::Expression(result);
        // The library must be well typed and fit the input, whether or not the input is ever used.
        let typed = statics::check(linked, self.notation)?;
        let (before, after) = typed.program().items.split_at(last);
        let result = after[0].term().expect("it is the expression");
        let is_hoisted =
            |item: &&Item| matches!(item, Item::Input { .. } | Item::Data(..)) || item.is_supplied();
        items.extend(before.iter().filter(is_hoisted).cloned());
        let loosened = |term: &Term| match has_type_variables(term) {
            true => without_type_variables(&with_known_records(term)),
            false => term.clone(),
        };
        let own = before.iter().filter(|item| !is_hoisted(item));
        let term = own.rfold(loosened(result), |body, item| item.with_term(loosened).around(body));
        check_depth(term.depth(), span).map(|()| term)
    }
}

/// The term with an annotation on each record that it selects from, in case a type variable is what told its type.
fn with_known_records(term: &Term) -> Term {
    let inside = term.map_arguments(with_known_records);
    let (View::Select(_, record), Some(known)) = (inside.view(), term.used_at()) else { return inside };
    let shape = known.map_parts(|_| Type::Hole);
    inside.with_part(&[0], Term::new(Operator::Ascribe(shape), [record.clone()], record.span()))
}
