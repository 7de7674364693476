//! Chooses the names in a printed term: binders and uses go in as they are written, spellings come out.
//!
//! A binder keeps the user's name unless it would capture, or the notation cannot read it. It captures when
//! it stands between a use of that same name and what the use means: an outer variable, or a built-in word.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::language::abt::Variable;
use crate::language::syntax::lexer::is_name;
use crate::language::syntax::notation::Notation;
use crate::language::syntax::text::continues_name;
use crate::language::syntax::token::ITEM_WORDS;

/// One place where a variable is bound. A shared subterm binds its variables anew wherever it is printed.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Binder(pub usize);

#[derive(Default)]
pub struct Namer<'a> {
    /// Each binder's own name.
    names: Vec<&'a str>,
    /// The binders that must give their names up.
    renamed: FxHashSet<Binder>,
    /// The enclosing binders of each variable, the innermost last.
    of_variable: FxHashMap<&'a Variable, Vec<Binder>>,
    /// The enclosing binders that still have each name, the innermost last.
    of_name: FxHashMap<&'a str, Vec<Binder>>,
    words: FxHashSet<&'a str>,
    /// The names of the constructors that have been declared.
    constructors: FxHashSet<&'a str>,
    /// The binders in the patterns of arms, where a capital would start a constructor.
    in_arms: FxHashSet<Binder>,
}

const PRELUDE_CONSTRUCTORS: [&str; 2] = ["None", "Some"];

/// The words that are constants in a pattern, and so would not bind.
fn constants(notation: Notation) -> &'static [&'static str] {
    match notation {
        Notation::Infix => &["nil"],
        Notation::Abstract => &["nil", "triv", "z", "true", "false"],
        Notation::Curly => &["empty", "true", "false", "#t", "#f"],
    }
}

impl<'a> Namer<'a> {
    pub fn declare(&mut self, variable: &'a Variable) -> Binder {
        self.names.push(variable.name());
        Binder(self.names.len() - 1)
    }

    /// Declares variables of which no two may have one name.
    pub fn declare_distinct(&mut self, variables: &'a [Variable]) -> Vec<Binder> {
        let mut seen = FxHashSet::default();
        let binders = Vec::from_iter(variables.iter().map(|variable| self.declare(variable)));
        let is_repeat = |binder: &&Binder| self.names[binder.0] != "_" && !seen.insert(self.names[binder.0]);
        let repeats = Vec::from_iter(binders.iter().filter(is_repeat));
        self.renamed.extend(repeats);
        binders
    }

    pub fn declare_in_arm(&mut self, variables: &'a [Variable], notation: Notation) -> Vec<Binder> {
        let binders = self.declare_distinct(variables);
        for (&binder, name) in binders.iter().zip(variables.iter().map(Variable::name)) {
            self.in_arms.insert(binder);
            if name.starts_with(char::is_uppercase)
                || constants(notation).contains(&name)
                || self.is_constructor(name)
            {
                self.renamed.insert(binder);
            }
        }
        binders
    }

    /// An infix parameter is a pattern too.
    pub fn declare_parameter(&mut self, variable: &'a Variable) -> Binder {
        let binder = self.declare(variable);
        self.renamed.extend(self.is_constructor(variable.name()).then_some(binder));
        binder
    }

    fn is_constructor(&self, name: &str) -> bool {
        PRELUDE_CONSTRUCTORS.contains(&name) || self.constructors.contains(name)
    }

    /// A curly function is in scope in the definitions before it too, so it may not have a name that they use as a word.
    pub fn avoid_earlier_words(&mut self, binder: Binder) {
        let name = self.names[binder.0];
        self.renamed
            .extend((self.words.contains(name) || PRELUDE_CONSTRUCTORS.contains(&name)).then_some(binder));
    }

    /// What is in scope between two items may not have the name of a word that starts one.
    pub fn end_item(&mut self) {
        ITEM_WORDS.iter().for_each(|(word, _)| self.uncover(word, None));
    }

    pub fn reserve_in_patterns(&mut self, constructor: &'a str) {
        self.constructors.insert(constructor);
    }

    pub fn enter(&mut self, variable: &'a Variable, binder: Binder) {
        self.of_variable.entry(variable).or_default().push(binder);
        if !self.renamed.contains(&binder) {
            self.of_name.entry(self.names[binder.0]).or_default().push(binder);
        }
    }

    pub fn leave(&mut self, variable: &'a Variable) {
        if let Some(binder) = self.of_variable.entry(variable).or_default().pop() {
            self.of_name.entry(self.names[binder.0]).or_default().pop_if(|innermost| *innermost == binder);
        }
    }

    /// Notes a use of a variable, and gives its binder.
    pub fn use_variable(&mut self, variable: &'a Variable) -> Binder {
        let name = variable.name();
        let bound = self.of_variable.get(variable).and_then(|binders| binders.last().copied());
        let binder = bound.unwrap_or_else(|| self.declare(variable));
        if name == "_" || (bound.is_none() && self.words.contains(name)) {
            self.renamed.insert(binder);
        }
        // A free variable is as if bound around the whole term.
        if bound.is_none() {
            self.uncover(name, None);
            self.enter(variable, binder);
        }
        if !self.renamed.contains(&binder) {
            self.uncover(name, Some(binder));
        }
        binder
    }

    /// Notes a use of a built-in word that a bound name would hide.
    pub fn use_word(&mut self, word: &'a str) {
        self.words.insert(word);
        self.uncover(word, None);
    }

    /// Takes the name from every binder that hides the one that is `meant`.
    fn uncover(&mut self, name: &str, meant: Option<Binder>) {
        let Some(binders) = self.of_name.get_mut(name) else { return };
        while let Some(hiding) = binders.pop_if(|binder| Some(*binder) != meant) {
            self.renamed.insert(hiding);
        }
    }

    /// The spelling of each binder. A new one is used nowhere else.
    pub fn spellings(&self, notation: Notation) -> Vec<String> {
        // A variable called `with` would end the body of an infix `try`.
        let ends_try =
            |name: &str| name == "with" && notation == Notation::Infix && self.words.contains(name);
        let readable = |name: &str| is_readable(name, notation) && !ends_try(name);
        let mut taken: FxHashSet<String> = self.names.iter().map(|name| name.to_string()).collect();
        let mut counters: FxHashMap<String, usize> = FxHashMap::default();
        let spell = |(index, &name): (usize, &&str)| {
            if !self.renamed.contains(&Binder(index)) && readable(name) {
                return name.to_owned();
            }
            let is_capital = self.in_arms.contains(&Binder(index)) && name.starts_with(char::is_uppercase);
            let stem = stem(&if is_capital { format!("_{name}") } else { name.to_owned() }, notation);
            let counter = counters.entry(stem.clone()).or_default();
            let mut candidate = stem.clone();
            while !readable(&candidate)
                || self.words.contains(candidate.as_str())
                || constants(notation).contains(&candidate.as_str())
                || self.is_constructor(&candidate)
                || ITEM_WORDS.iter().any(|(word, _)| *word == candidate)
                || !taken.insert(candidate.clone())
            {
                *counter += 1;
                candidate = format!("{stem}{counter}");
            }
            candidate
        };
        self.names.iter().enumerate().map(spell).collect()
    }
}

pub fn is_readable(name: &str, notation: Notation) -> bool {
    is_name(name, notation) && name != ":"
}

/// Something like the name, which the notation can read once a number follows it.
pub fn stem(name: &str, notation: Notation) -> String {
    let stem: String = name.chars().map(|c| if continues_name(c) { c } else { '_' }).collect();
    let will_do = stem.bytes().any(|byte| byte != b'_') && is_readable(&format!("{stem}1"), notation);
    if will_do { stem } else { "x".into() }
}
