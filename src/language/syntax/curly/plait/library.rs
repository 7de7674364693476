//! Reads `library.plai`, once for each dialect, and gives terms that use it.

use std::sync::LazyLock;

use crate::language::abt::{Constructor, Datatype, Dialect, Item, Operator, Origin, Term, Type};
use crate::language::source::{Sources, Span};
use crate::language::syntax::curly::{parse, resolve};
use crate::language::syntax::imports::Imports;
use crate::language::syntax::lexer::Text;
use crate::language::syntax::resolver::{Resolved, Resolver};
use crate::language::syntax::scope::{Prelude, Scope};

pub struct Library {
    /// What a file sees of it.
    pub(in crate::language::syntax) offered: Prelude,
    whole: Scope,
    /// The items that declare its datatypes.
    pub declarations: Vec<Item>,
}

impl Library {
    pub fn of(dialect: Dialect) -> &'static Library {
        static PLAIT: LazyLock<Resolved<Library>> = LazyLock::new(|| Library::read(Dialect::Plait));
        static PLAI_TYPED: LazyLock<Resolved<Library>> = LazyLock::new(|| Library::read(Dialect::PlaiTyped));
        let library = match dialect {
            Dialect::Plait => &*PLAIT,
            Dialect::PlaiTyped => &*PLAI_TYPED,
        };
        library.as_ref().expect("the tests read the library")
    }

    fn read(dialect: Dialect) -> Resolved<Library> {
        let text =
            format!("{{define in-plait* {}}}{}", dialect == Dialect::Plait, include_str!("library.plai"));
        let mut sources = Sources::default();
        let file = sources.add("library", text);
        let mut resolver = Resolver::new(Text::of(&sources, file), Scope::closed());
        resolve(&parse(resolver.text)?, &mut resolver)?;
        let (program, whole) = resolver.finish();
        let (declarations, definitions) =
            program.items.into_iter().partition(|item| matches!(item, Item::Data(..)));
        let is_offered = |name: &str| !name.starts_with(char::is_uppercase) && !name.ends_with('*');
        let offered =
            Prelude::new(whole.only(is_offered, |name| name != "Shown"), definitions, Origin::Library);
        Ok(Library { offered, whole, declarations })
    }

    /// One of its constructors, with its fields.
    pub fn construct(&self, name: &str, fields: impl IntoIterator<Item = Term>, span: Span) -> Term {
        Term::new(Operator::Construct(self.constructor(name)), fields, span)
    }

    pub fn constructor(&self, name: &str) -> Constructor {
        match self.whole.find_operator(name) {
            Some(&Operator::Construct(constructor)) => constructor,
            _ => unreachable!("the library has a constructor `{name}`"),
        }
    }

    pub fn datatype(&self, name: &str) -> Datatype {
        match self.whole.find_type(name).map(|named| &named.body) {
            Some(&Type::Data(datatype, _)) => datatype,
            _ => unreachable!("the library has a datatype `{name}`"),
        }
    }

    /// A use of one of its definitions, whatever a program has done with that name. The definition joins the `imports`.
    pub fn import(&self, name: &str, imports: &mut Imports, span: Span) -> Term {
        let imported =
            self.whole.find(name).and_then(|variable| imports.import(&self.offered, variable, span));
        Term::variable(imported.expect("the library defines it"), span)
    }
}
