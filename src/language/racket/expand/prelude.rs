//! What a file has in scope before its first form: the language's forms, types, macros and procedures.

use std::sync::Arc;

use super::Expander;
use super::bodies::BodyKind;
use super::keywords::forms;
use super::scopes::{Meaning, Scopes};
use crate::language::racket::language::{CAPITALISED, Language};
use crate::language::racket::procedures::{PROCEDURES, builtin};
use crate::language::racket::reader::Reader;
use crate::language::racket::syntax::{Fallible, Name, Syntax};
use crate::language::racket::tree::{Builtin, Datatype, DatatypeId, Expression, Kind, Module, Typing};
use crate::language::source::Span;

const COMMON: &str = include_str!("../languages/common.rkt");
const TYPED: &str = include_str!("../languages/typed.rkt");

impl Expander {
    /// Its first module is the prelude.
    pub fn new(language: Language) -> Expander {
        let mut scopes = Scopes::default();
        let (prelude, base) = (scopes.open(None), scopes.open(None));
        let (modules, datatypes, variants, assigned, files, imported, homes, predicates, setters, contracted) =
            Default::default();
        let mut expander = Expander {
            modules,
            datatypes,
            variants,
            assigned,
            has_multiple_values: false,
            language,
            scopes,
            prelude,
            base,
            top: prelude,
            files,
            imported,
            homes,
            predicates,
            setters,
            contracted,
            depth: 0,
            functions: 0,
            written: 0,
            expanded: 0,
        };
        expander.read_prelude().expect("the tests read each prelude");
        expander
    }

    fn read_prelude(&mut self) -> Fallible<()> {
        let language = self.language;
        let texts: &[&str] = match language {
            Language::Plai => &[COMMON, include_str!("../languages/plai.rkt")],
            Language::PlaiTyped => &[COMMON, TYPED, include_str!("../languages/plai-typed.rkt")],
            Language::Plait | Language::UncheckedPlait => {
                &[COMMON, TYPED, include_str!("../languages/plait.rkt")]
            }
        };
        for (word, form) in forms(language) {
            self.provide(word, Meaning::Form(*form))?;
        }
        for (name, builtin) in
            PROCEDURES.iter().filter(|(name, _)| language == Language::Plai || name.starts_with("#%"))
        {
            self.provide(name, Meaning::Builtin(builtin.clone()))?;
        }
        // `Optionof`, the last, is defined in the prelude.
        for name in CAPITALISED[..CAPITALISED.len() - 1].iter().filter(|_| language != Language::Plai) {
            let count = if *name == "Hashof" { 2 } else { usize::from(name.ends_with("of")) };
            let parameters = ["a", "b"][..count].iter().map(|letter| Arc::from(*letter)).collect();
            self.provide(name, Meaning::Type(DatatypeId(self.datatypes.len())))?;
            self.datatypes.push(Datatype { name: language.spelling(name), parameters, variants: Vec::new() });
        }

        let all = Reader::built_in(&texts.concat()).all()?;
        let (tables, definitions): (Vec<Syntax>, Vec<Syntax>) =
            all.into_iter().partition(|form| form.parts()[0].word() == "#%procedures");
        // The prelude spells its types as plait does, and they are read even for a file that is not checked.
        self.language = if language == Language::Plai { language } else { Language::Plait };
        let pending = self.survey(&definitions, self.prelude, BodyKind::Module)?;
        let body = self.statements(pending, self.prelude)?;
        self.modules.push(Module { language: self.language, body, submodules: Vec::new() });
        tables
            .iter()
            .flat_map(|table| &table.parts()[1..])
            .try_for_each(|row| self.provide_typed(row.parts()))?;
        self.language = language;
        self.datatypes.iter_mut().for_each(|datatype| datatype.name = language.spelling(&datatype.name));

        let mut visible = Vec::from_iter(
            self.scopes.bindings(self.prelude).map(|(name, binding)| (name.clone(), binding.clone())),
        );
        // In plai-typed, `void` is both a procedure and a type. The name is bound to the procedure.
        visible.retain(|(name, _)| {
            !name.text.starts_with("#%") && (language != Language::PlaiTyped || &*name.text != "Void")
        });
        for (name, binding) in visible {
            self.scopes.insert(self.base, Name::plain(&language.spelling(&name.text)), binding);
        }
        Ok(())
    }

    fn provide(&mut self, name: &str, meaning: Meaning) -> Fallible<()> {
        self.bind(&Name::plain(name), meaning, Span::NOWHERE, self.prelude)
    }

    /// A row `[name ... : type]`, or `[name ... : type = definition ...]`.
    fn provide_typed(&mut self, row: &[Syntax]) -> Fallible<()> {
        let colon = row.iter().position(|part| part.word() == ":").expect("each row has one");
        let typing = match row[colon + 1].under("...").map(|made| self.scopes.meaning(made, self.prelude)) {
            Some(Some(Meaning::Type(collection))) => Typing::Collects(*collection),
            Some(_) => Typing::MakesTuple,
            None => Typing::Scheme(self.written_type(&row[colon + 1], self.prelude)?),
        };
        for name in row[..colon].iter().map(Syntax::word) {
            let typed = match row.get(colon + 3..) {
                Some(definitions) => builtin(name, definitions, typing.clone()),
                None => Builtin { typing: typing.clone(), ..Builtin::clone(&PROCEDURES[name]) },
            };
            self.provide(name, Meaning::Builtin(Arc::new(typed)))?;
        }
        Ok(())
    }

    /// A call of one of the language's own procedures, with the type that it has there.
    pub(super) fn typed_call(
        &self,
        name: &str,
        arguments: Vec<Expression>,
        span: Span,
    ) -> Fallible<Expression> {
        let Some(Meaning::Builtin(builtin)) =
            self.scopes.find(&Name::plain(name), self.prelude).map(|binding| &binding.meaning)
        else {
            unreachable!("the prelude has `{name}`")
        };
        Expression::new(Kind::Call(Expression::leaf(Kind::Builtin(builtin.clone()), span), arguments), span)
    }
}
