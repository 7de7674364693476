//! Files, `require` and `module+`. A file is expanded once, after all that it requires.

use std::fs;
use std::path::Path;
use std::sync::Arc;

use super::bodies::{BodyKind, Pending};
use super::keywords::Form;
use super::scopes::{Binding, Meaning, ScopeId};
use super::{Expander, Usage};
use crate::language::abt::Variable;
use crate::language::limits::read_source;
use crate::language::racket::errors::unsupported;
use crate::language::racket::language::{self, Language};
use crate::language::racket::procedures::{PROCEDURES, home};
use crate::language::racket::syntax::{CORE_LEVELS, Datum, Fallible, Name, Syntax, check_nesting};
use crate::language::racket::tree::{Builtin, Module, Statement, Typing};
use crate::language::source::{Diagnostic, FileId, Sources, Span, cite};

/// Names, each with the binding that it is to get.
type Imports = Vec<(Name, Arc<Binding>)>;

/// `#lang plai` has all the names of these already.
const IN_PLAI: &[&str] = &[
    "racket/set",
    "racket/dict",
    "racket/list",
    "racket/string",
    "racket/match",
    "racket/bool",
    "racket/math",
    "racket/function",
    "racket/format",
    "racket/contract",
    "racket/local",
    "plai",
    "plai/datatype",
];

impl Expander {
    /// Expands the file that the user has named.
    pub fn main_file(&mut self, sources: &mut Sources, file: FileId, forms: &[Syntax]) -> Fallible<()> {
        self.files.extend(fs::canonicalize(sources.name(file)).ok().map(|path| (path, None)));
        self.module(sources, forms, self.base)
    }

    /// Expands an entry at the prompt, which sees the last module. It may assign the variables that are in cells.
    pub fn entry(
        &mut self,
        sources: &mut Sources,
        forms: &[Syntax],
        is_in_cell: impl Fn(&Variable) -> bool,
    ) -> Fallible<()> {
        let (outer, top) = (self.top, self.scopes.open(Some(self.top)));
        self.homes
            .iter_mut()
            .filter(|(variable, home)| **home == outer && is_in_cell(variable))
            .for_each(|(_, home)| *home = top);
        self.expanded = 0;
        self.module_in(sources, forms, top)
    }

    fn module(&mut self, sources: &mut Sources, forms: &[Syntax], outer: ScopeId) -> Fallible<()> {
        let top = self.scopes.open(Some(outer));
        self.module_in(sources, forms, top)
    }

    fn module_in(&mut self, sources: &mut Sources, forms: &[Syntax], top: ScopeId) -> Fallible<()> {
        self.written += forms.iter().map(|form| CORE_LEVELS * form.size).sum::<usize>();
        let (body, parts) = self.top_level(sources, forms, top)?;
        let mut gathered: Vec<(Arc<str>, Vec<Syntax>)> = Vec::new();
        for part in parts {
            let usage =
                Usage { form: Form::Submodule, whole: &part, operands: &part.parts()[1..], scope: top };
            let name = usage
                .operands
                .first()
                .and_then(Syntax::name)
                .ok_or_else(|| self.malformed(usage, part.span))?;
            match gathered.iter_mut().find(|(own, _)| *own == name.text) {
                Some((_, forms)) => forms.extend_from_slice(&usage.operands[1..]),
                None => gathered.push((name.text.clone(), usage.operands[1..].to_vec())),
            }
        }
        // What only a submodule requires runs only with that, so it is moved into it.
        let (own, mut submodules) = (self.modules.len(), Vec::new());
        for (name, forms) in gathered {
            let (files, scope) = (self.files.clone(), self.scopes.open(Some(top)));
            let (statements, nested) = self.top_level(sources, &forms, scope)?;
            if let Some(nested) = nested.first() {
                return Err(unsupported("a `module+` inside another", nested.span));
            }
            submodules.push((
                name,
                self.modules.drain(own..).flat_map(|required| required.body).chain(statements).collect(),
            ));
            self.files = files;
        }
        self.top = top;
        self.modules.push(Module { language: self.language, body, submodules });
        Ok(())
    }

    /// The statements of a module or a submodule, and its `module+` forms.
    fn top_level(
        &mut self,
        sources: &mut Sources,
        forms: &[Syntax],
        top: ScopeId,
    ) -> Fallible<(Vec<Statement>, Vec<Syntax>)> {
        let (mut waiting, mut pending, mut submodules) =
            (Vec::from_iter(forms.iter().rev().cloned()), Vec::new(), Vec::new());
        self.top = top;
        while self.survey_next(&mut waiting, &mut pending, top, BodyKind::Module)? {
            match pending.pop_if(|last| matches!(last, Pending::ForModule(..))) {
                Some(Pending::ForModule(Form::Require, whole)) => {
                    let usage = Usage {
                        form: Form::Require,
                        whole: &whole,
                        operands: &whole.parts()[1..],
                        scope: top,
                    };
                    for clause in usage.operands {
                        let imports = self.imports(sources, usage, clause)?;
                        self.top = top;
                        self.import(imports, clause.span)?;
                    }
                }
                Some(Pending::ForModule(_, whole)) => submodules.push(whole),
                _ => {}
            }
        }
        Ok((self.statements(pending, top)?, submodules))
    }

    /// An import hides the language's name, and a definition hides an import. Two imports of a name must agree.
    fn import(&mut self, mut imports: Imports, span: Span) -> Fallible<()> {
        imports.sort_by_key(|(_, binding)| binding.span);
        for (name, binding) in imports {
            match self.scopes.find(&name, self.top) {
                Some(own) if own.owner == self.top => {}
                Some(other)
                    if other.owner != self.prelude
                        && !is_same(other, &binding)
                        && self.imported.get(&name) == Some(&self.top) =>
                {
                    return Err(Diagnostic::rejected(
                        format!("{} is imported twice, with different meanings", cite(&name.text)),
                        span,
                        "",
                    ));
                }
                _ => {
                    self.imported.insert(name.clone(), self.top);
                    self.scopes.insert(self.top, name, binding);
                }
            }
        }
        Ok(())
    }

    fn imports(&mut self, sources: &mut Sources, usage: Usage<'_>, clause: &Syntax) -> Fallible<Imports> {
        let is_plai = self.language == Language::Plai;
        let renamed = |text: &str, name: &str| {
            self.scopes
                .find(&Name::plain(text), self.prelude)
                .map(|binding| (Name::plain(name), binding.clone()))
        };
        let path = clause.under("file").unwrap_or(clause);
        match (clause.list().unwrap_or_default(), clause.word()) {
            _ if matches!(&clause.datum, Datum::String(path) if !is_portable(path)) => {
                Err(Diagnostic::rejected("Racket takes only a plain relative path here", clause.span, "")
                    .help(format!("write `(file {clause})`")))
            }
            _ if let Datum::String(path) = &path.datum => self.file_imports(sources, path, clause.span),
            (_, "plai-typed/s-exp-match") if self.language == Language::PlaiTyped => {
                Ok(Vec::from_iter(renamed("#%s-exp-match?", "s-exp-match?")))
            }
            (_, "racket" | "racket/base") if is_plai => Ok(Vec::from_iter(renamed("#%error", "error"))),
            (_, module) if is_plai && IN_PLAI.contains(&module) => Ok(Vec::new()),
            ([head, module, rows @ ..], _) if head.word() == "typed-in" && !is_plai => {
                rows.iter().map(|row| self.typed_import(usage, module, row)).collect()
            }
            ([head, inner, rows @ ..], _) if head.word() == "rename-in" => {
                let mut imports = self.imports(sources, usage, inner)?;
                for row in rows {
                    let [Some(old), Some(new)] = Vec::from_iter(row.parts().iter().map(Syntax::name))[..]
                    else {
                        return Err(self.malformed(usage, row.span));
                    };
                    let missing = || {
                        unsupported(
                            &format!(
                                "renaming {}, which this clause does not import by name,",
                                cite(&old.text)
                            ),
                            row.span,
                        )
                    };
                    imports.iter_mut().find(|(name, _)| name == old).ok_or_else(missing)?.0 = new.clone();
                }
                Ok(imports)
            }
            _ => Err(unsupported(&format!("requiring {}", cite(&clause.to_string())), clause.span)),
        }
    }

    /// A row `[name : type]` of a `typed-in`.
    fn typed_import(
        &self,
        usage: Usage<'_>,
        module: &Syntax,
        row: &Syntax,
    ) -> Fallible<(Name, Arc<Binding>)> {
        let (written, annotation) = self.annotated(row, usage.scope);
        let name =
            written.name().filter(|_| annotation.is_some()).ok_or_else(|| self.malformed(usage, row.span))?;
        if !["racket", "racket/base"].contains(&module.word()) && !IN_PLAI.contains(&module.word()) {
            return Err(unsupported(&format!("`typed-in` of {}", cite(&module.to_string())), module.span));
        }
        if home(&name.text)
            .is_none_or(|home| home != module.word() && !["racket", "plai"].contains(&module.word()))
        {
            return Err(Diagnostic::rejected(
                format!("`{module}` has no {}", cite(&name.text)),
                written.span,
                "",
            ));
        }
        // Only PLAI's `error` makes an error that `test/exn` takes.
        let own = if &*name.text == "error" && module.word() != "plai" { "#%error" } else { &name.text };
        let procedure = PROCEDURES.get(own).ok_or_else(|| unsupported(&cite(&name.text), written.span))?;
        let typing = self.annotation(annotation, usage.scope)?.map_or(Typing::Any, Typing::Scheme);
        let meaning = Meaning::Builtin(Arc::new(Builtin {
            name: name.text.clone(),
            overloads: procedure.overloads.clone(),
            typing,
        }));
        Ok((name.clone(), Arc::new(Binding { meaning, owner: self.base, span: written.span })))
    }

    /// All that a file defines at its top.
    fn file_imports(&mut self, sources: &mut Sources, path: &str, span: Span) -> Fallible<Imports> {
        let requirer = sources.file_of(span).map_or("", |file| sources.name(file));
        let path = Path::new(requirer).parent().unwrap_or(Path::new("")).join(path);
        let name = path.to_string_lossy();
        let cannot = |cause: &str| {
            Diagnostic::rejected(format!("cannot require {}: {cause}", cite(&name)), span, "required here")
        };
        // A pipe or a device might never end.
        let identity = fs::canonicalize(&path)
            .ok()
            .filter(|path| path.is_file())
            .ok_or_else(|| cannot("there is no such file"))?;
        let scope = match self.files.get(&identity) {
            Some(Some(scope)) => *scope,
            Some(None) => {
                return Err(cannot("it requires this file in turn, so the `require`s form a cycle"));
            }
            None => {
                self.files.insert(identity.clone(), None);
                check_nesting(self.files.len(), span)?;
                let bytes = fs::File::open(&path)
                    .and_then(read_source)
                    .map_err(|error| cannot(&error.to_string()))?;
                let file = sources.decode(&name, &bytes)?;
                if !language::has_header(sources, file) {
                    return Err(cannot("it has no `#lang` line"));
                }
                let (language, forms) = language::read(sources, file)?;
                if language != self.language {
                    return Err(unsupported("requiring a file in another language", span));
                }
                self.module(sources, &forms, self.base)?;
                self.files.insert(identity, Some(self.top));
                self.top
            }
        };
        let own = self
            .scopes
            .bindings(scope)
            .filter(|(name, binding)| binding.owner == scope && name.mark.is_none());
        Ok(own.map(|(name, binding)| (name.clone(), binding.clone())).collect())
    }
}

fn is_same(this: &Arc<Binding>, that: &Arc<Binding>) -> bool {
    match (&this.meaning, &that.meaning) {
        (Meaning::Builtin(this), Meaning::Builtin(that)) => this.name == that.name,
        _ => Arc::ptr_eq(this, that),
    }
}

/// Whether a path is relative, and has only the characters that every system allows.
fn is_portable(path: &str) -> bool {
    let is_plain = |letter: char| letter.is_ascii_alphanumeric() || "-+_.%".contains(letter);
    path.split('/').all(|part| !part.is_empty() && part.chars().all(is_plain))
}
