//! Reads `library.plai`, once for each dialect.

use std::sync::LazyLock;

use crate::language::abt::{Dialect, Item, Origin};
use crate::language::source::Sources;
use crate::language::syntax::curly::items::resolve;
use crate::language::syntax::curly::parse;
use crate::language::syntax::lexer::lex;
use crate::language::syntax::notation::Notation;
use crate::language::syntax::resolve::library::{Library, NO_ARGUMENT};
use crate::language::syntax::resolve::resolver::{Resolved, Resolver};
use crate::language::syntax::resolve::scope::{Prelude, Scope};
use crate::language::syntax::text::Text;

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
        let (text, mut whole) = (Text::of(&sources, file, Notation::Curly), Scope::closed());
        let mut resolver = Resolver::new(text, whole.clone());
        let outcome = resolve(&parse(&Vec::from_iter(lex(text)), text)?, &mut resolver);
        let program = resolver.finish(outcome).into_program(&mut whole)?;
        // The library is written in the curly notation, where a function's parameters need not be those of plait's.
        whole.arities = Default::default();
        let (declarations, definitions) =
            program.items.into_iter().partition(|item| matches!(item, Item::Data(..)));
        let is_offered = |name: &str| !name.starts_with(char::is_uppercase) && !name.ends_with('*');
        let offered = Prelude::new(
            whole.only(is_offered, |name| !["Shown", NO_ARGUMENT].contains(&name)),
            definitions,
            Origin::Library,
        );
        Ok(Library { offered, whole, declarations })
    }
}
