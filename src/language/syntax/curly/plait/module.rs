//! A whole file of plait: its S-expressions go in, and its items come out.
//!
//! The top level is one recursive scope. The pieces of `module+ test` are joined, and are a second scope inside it.
//!
//! ```text
//! (test a b)               test equal? a b
//! (test/exn e "part")      test (let _ = e in ()) == fail "part"
//! ```

use std::mem;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::language::abt::{
    Binary, Dialect, Item, Operator, Program, Term, Type, Unary, Variable, View, free_variables,
};
use crate::language::source::{Diagnostic, FileId, Sources, Span, cite};
use crate::language::syntax::curly::data::define_types;
use crate::language::syntax::curly::definitions::Definition;
use crate::language::syntax::curly::forms::{BuiltIn, PlaitForm};
use crate::language::syntax::curly::recursion::in_order;
use crate::language::syntax::curly::resolve::term;
use crate::language::syntax::curly::tree::{Datum, Quote, Tree};
use crate::language::syntax::curly::usage::{Usage, word};
use crate::language::syntax::curly::{items, parse};
use crate::language::syntax::lexer::lex;
use crate::language::syntax::literal::unescape;
use crate::language::syntax::messages::scope_errors;
use crate::language::syntax::messages::unsupported;
use crate::language::syntax::notation::Notation;
use crate::language::syntax::resolve::library::Library;
use crate::language::syntax::resolve::resolver::{Resolution, Resolved, Resolver, Strictness};
use crate::language::syntax::resolve::scope::Scope;
use crate::language::syntax::sugar;
use crate::language::syntax::text::Text;

pub struct Module {
    pub file: FileId,
    pub dialect: Dialect,
    trees: Vec<Tree>,
}

/// What only the type checker can decide. A file is read again with other choices if these are rejected.
#[derive(Default)]
pub struct Choices {
    /// The places of the quoted items that are no programs, and so stay quoted.
    pub quoted: FxHashSet<Span>,
    pub strictness: Strictness,
}

/// Whether a file's `module+ test` runs.
#[derive(Clone, Copy, PartialEq)]
pub enum Part {
    Main,
    Required,
}

/// One of the two scopes of a file.
#[derive(Clone, Copy, PartialEq)]
pub enum Level {
    Top,
    Tests,
}

pub struct ResolvedModule {
    pub program: Program,
    /// Those of the items that are not in the program.
    pub errors: Vec<Diagnostic>,
    /// What its top level defines.
    pub exports: Scope,
    /// The places of the quoted items that were read as programs.
    pub unquoted: Vec<Span>,
}

impl Module {
    pub fn parse(sources: &Sources, file: FileId, dialect: Dialect) -> Resolved<Module> {
        let text = Text { dialect: Some(dialect), ..Text::of(sources, file, Notation::Curly) };
        let trees = parse(&Vec::from_iter(lex(text)), text)?;
        Ok(Module { file, dialect, trees })
    }

    fn text<'a>(&self, sources: &'a Sources) -> Text<'a> {
        Text { dialect: Some(self.dialect), ..Text::of(sources, self.file, Notation::Curly) }
    }

    /// The files that it requires, as it names them, each with the place of that name. A macro is refused here, since
    /// its uses could not be understood.
    pub fn requirements(&self, sources: &Sources, part: Part) -> Resolved<Vec<(Level, String, Span)>> {
        let text = self.text(sources);
        let mut files = Vec::new();
        let mut pending = Vec::from_iter(self.trees.iter().rev().map(|tree| (Level::Top, tree)));
        while let Some((level, tree)) = pending.pop() {
            let Some([head, parts @ ..]) = tree.list() else { continue };
            match word(text, head) {
                "module+" if part == Part::Main => {
                    pending.extend(parts.iter().rev().map(|form| (Level::Tests, form)))
                }
                "require" => {
                    for wanted in parts {
                        files.extend(requirement(text, wanted)?.map(|file| (level, file, wanted.span)));
                    }
                }
                word @ ("define-syntax" | "define-syntax-rule") => {
                    return Err(unsupported::racket_name(word, head.span).expect("macros are in the table"));
                }
                _ => {}
            }
        }
        Ok(files)
    }

    /// `imported` are the exports of the files that it requires.
    pub fn resolve(
        &self,
        sources: &Sources,
        imported: &[(Level, &Scope)],
        part: Part,
        choices: &Choices,
    ) -> Resolved<ResolvedModule> {
        let library = Library::of(self.dialect);
        let mut outer = library.scope();
        let import = |scope: &mut Scope, wanted: Level| {
            imported
                .iter()
                .filter(|(level, _)| *level == wanted)
                .for_each(|(_, exports)| scope.import(exports))
        };
        import(&mut outer, Level::Top);
        let mut resolver = Resolver::new(self.text(sources), outer.clone());
        resolver.library = Some(library);
        resolver.strictness = choices.strictness;
        let mut forms = Forms { resolver, choices, unquoted: Vec::new() };
        let (mut top, mut tests) = (Vec::new(), Vec::new());
        for tree in &self.trees {
            match Usage::of(&forms.resolver, tree) {
                Some(usage) if usage.form == BuiltIn::Plait(PlaitForm::Module) => {
                    tests.extend(test_piece(&usage)?)
                }
                _ => top.push(tree),
            }
        }
        forms.level(&top).map_err(|fault| forms.with_earlier(fault))?;
        let exports = forms.resolver.scope.beyond(&outer);
        if part == Part::Main {
            import(&mut forms.resolver.scope, Level::Tests);
            forms.level(&tests).map_err(|fault| forms.with_earlier(fault))?;
        }
        let Forms { mut resolver, unquoted, .. } = forms;
        resolver.program.items =
            in_order(mem::take(&mut resolver.program.items), &mut resolver.program.out_of_order)?;
        let Resolution { program, errors, .. } = resolver.finish(Ok(()));
        Ok(ResolvedModule { program, errors, exports, unquoted })
    }
}

/// The file that a part of a `require` names. The library has `s-exp-match?` already.
fn requirement(text: Text<'_>, part: &Tree) -> Resolved<Option<String>> {
    let head = part.list().and_then(<[Tree]>::first).unwrap_or(part);
    match (&part.datum, word(text, head)) {
        (Datum::String, _) => Ok(Some(unescape(text, part.span)?)),
        (Datum::Name, "plai-typed/s-exp-match") => Ok(None),
        _ => {
            let message = format!("a `require` of {} is not supported", cite(text.at(head.span)));
            Err(Diagnostic::rejected(message, head.span, "")
                .help("Racket's libraries are not available; another file is required as in `(require \"other.rkt\")`"))
        }
    }
}

/// The forms of a `(module+ test form ...)`.
fn test_piece<'a>(usage: &Usage<'a>) -> Resolved<&'a [Tree]> {
    match usage.parts {
        [name, forms @ ..] if word(usage.text, name) == "test" => Ok(forms),
        [name, ..] => {
            Err(Diagnostic::rejected("a submodule other than `test` is not supported", name.span, "")
                .help("move its forms to the top level"))
        }
        [] => Err(usage.malformed(usage.span)),
    }
}

/// Resolves the top level, and then the tests.
struct Forms<'a> {
    resolver: Resolver<'a>,
    choices: &'a Choices,
    unquoted: Vec<Span>,
}

impl<'a> Forms<'a> {
    fn with_earlier(&mut self, fault: Diagnostic) -> Diagnostic {
        fault.with(mem::take(&mut self.resolver.errors))
    }

    fn level(&mut self, trees: &[&'a Tree]) -> Resolved<()> {
        let (mut types, mut others) = (Vec::new(), Vec::new());
        for &tree in trees {
            match Usage::of(&self.resolver, tree) {
                Some(usage) if matches!(usage.form, BuiltIn::DefineType | BuiltIn::DefineAlias) => {
                    types.push(usage)
                }
                Some(usage) if usage.form == BuiltIn::Plait(PlaitForm::Require) => {}
                _ => others.push((tree, Definition::of(&self.resolver, tree).transpose()?)),
            }
        }
        for definition in others.iter().flat_map(|(_, definition)| definition) {
            definition.note_arity(&mut self.resolver);
        }
        let of_types = define_types(&mut self.resolver, &types)?;
        let variables =
            others.iter().flat_map(|(_, definition)| definition).flat_map(|definition| &definition.variables);
        let defined = self.announce(&of_types, variables)?;

        let text = self.resolver.text;
        let declaration = |tree: &'a Tree| tree.declaration(text).filter(|(name, _)| defined.contains(name));
        let mut declared = FxHashMap::default();
        for (name, written) in others.iter().filter_map(|(tree, _)| declaration(tree)) {
            if let Some(first) = declared.insert(name, written) {
                return Err(scope_errors::repeated("this declaration", name, first.span, written.span));
            }
        }
        for (tree, definition) in others.into_iter().filter(|(tree, _)| declaration(tree).is_none()) {
            let items = match &definition {
                Some(definition) => definition.declared_items(&mut self.resolver, &declared),
                None => self.item(tree),
            };
            items::add_or_recover(&mut self.resolver, items, tree, definition)?;
        }
        Ok(())
    }

    /// Brings the first definition of each name into scope, and gives the names. One may be defined again, unless a
    /// `define-type` has defined it.
    fn announce<'v>(
        &mut self,
        of_types: &'v [Variable],
        variables: impl Iterator<Item = &'v Variable>,
    ) -> Resolved<FxHashSet<&'a str>> {
        let mut taken = FxHashMap::default();
        let mut defined = FxHashSet::default();
        let repeated = |first: &Variable, second: &Variable| {
            scope_errors::repeated("this definition", second.name(), first.span(), second.span())
        };
        for variable in of_types {
            taken.insert(variable.name(), variable).map_or(Ok(()), |first| Err(repeated(first, variable)))?;
        }
        for variable in variables {
            taken.get(variable.name()).map_or(Ok(()), |first| Err(repeated(first, variable)))?;
            if defined.insert(self.resolver.text.at(variable.span())) {
                self.resolver.announce(variable);
            }
        }
        Ok(defined)
    }

    fn item(&mut self, tree: &'a Tree) -> Resolved<Vec<Item>> {
        let Some(usage) = Usage::of(&self.resolver, tree) else {
            return Ok(vec![Item::Expression(self.expression(tree)?)]);
        };
        if usage.form == BuiltIn::Plait(PlaitForm::Begin) && self.holds_test(tree) {
            return self.sequence(usage.parts);
        }
        let (resolver, span) = (&mut self.resolver, usage.span);
        let claim = match (&usage.form, usage.parts) {
            (BuiltIn::Test, [actual, expected]) => {
                let mut sides = [term(resolver, actual)?, term(resolver, expected)?];
                // Otherwise `(test e ....)` would be what `test/exn` stands for.
                if let View::Unary(Unary::Fail, _) = sides[1].view() {
                    sides[1] = sugar::annotate(sides[1].clone(), Some((Type::Hole, expected.span)));
                }
                sugar::call(resolver.use_library("equal?", usage.head), sides, span)
            }
            (BuiltIn::Plait(PlaitForm::TestError), [failing, part]) => {
                let failing =
                    sugar::sequence(vec![term(resolver, failing)?], sugar::unit(span), failing.span);
                let expected = Term::new(Operator::Unary(Unary::Fail), [term(resolver, part)?], part.span);
                Term::new(Operator::Binary(Binary::Equal), [failing, expected], span)
            }
            (BuiltIn::Test | BuiltIn::Plait(PlaitForm::TestError), _) => return Err(usage.malformed(span)),
            _ => return Ok(vec![items::item(resolver, tree)?]),
        };
        Ok(vec![Item::Test(claim)])
    }

    fn holds_test(&self, tree: &Tree) -> bool {
        Usage::of(&self.resolver, tree).is_some_and(|usage| match usage.form {
            BuiltIn::Plait(PlaitForm::Begin) => usage.parts.iter().any(|part| self.holds_test(part)),
            form => matches!(form, BuiltIn::Test | BuiltIn::Plait(PlaitForm::TestError)),
        })
    }

    /// The parts of a `begin`, of which only the last is printed.
    fn sequence(&mut self, parts: &'a [Tree]) -> Resolved<Vec<Item>> {
        let mut items = Vec::new();
        for part in parts {
            if let Some(Item::Expression(before)) = items.pop_if(|last| matches!(last, Item::Expression(_))) {
                items.push(Item::Let(Variable::fresh("_", before.span()), before));
            }
            items.extend(self.item(part)?);
        }
        Ok(items)
    }

    /// PLAI quotes its programs, so a quote before a whole item is skipped if the rest is a program.
    fn expression(&mut self, tree: &Tree) -> Resolved {
        let Datum::Quoted(Quote::Plain | Quote::Quasi, inner) = &tree.datum else {
            return term(&mut self.resolver, tree);
        };
        // A list that starts with a constant is plainly data.
        let starts_with_constant =
            matches!(inner.list(), Some([Tree { datum: Datum::Number | Datum::String, .. }, ..]));
        if !starts_with_constant && !self.choices.quoted.contains(&tree.span) {
            // A name that is defined later does not make a program of it.
            let later = mem::take(&mut self.resolver.not_yet);
            let program = self.resolver.attempt(|resolver| term(resolver, inner));
            let program =
                program.filter(|program| !free_variables(program).iter().any(|used| later.contains(used)));
            self.resolver.not_yet = later;
            if let Some(program) = program {
                self.unquoted.push(tree.span);
                return Ok(program);
            }
        }
        term(&mut self.resolver, tree)
    }
}
