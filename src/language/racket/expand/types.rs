//! Types as they are written in plait and plai-typed, and their aliases.

use std::sync::Arc;

use super::scopes::{Alias, Meaning, ScopeId, apart};
use super::{Expander, Usage};
use crate::language::racket::errors::too_large;
use crate::language::racket::language::Language;
use crate::language::racket::syntax::{Fallible, Syntax, check_nesting};
use crate::language::racket::tree::{DatatypeId, Shape, Type};
use crate::language::source::{Diagnostic, cite, nearest};
use crate::language::syntax::counted;

/// Aliases of aliases can stand for a type that is exponential in their text.
const LARGEST: usize = 100_000;

/// The state of reading one annotation.
struct Reading<'a> {
    expander: &'a Expander,
    /// The aliases that are being expanded.
    aliases: Vec<&'a Alias>,
    size: usize,
}

/// The arguments of the alias whose body is being read.
type Arguments = [(Arc<str>, Type)];

/// The `a` of `'a`.
fn type_variable(syntax: &Syntax) -> Option<Arc<str>> {
    Some(syntax.under("quote")?.name()?.text.clone())
}

impl Expander {
    /// A file that is not checked may write anything for a type.
    pub(super) fn annotation(&self, written: Option<&Syntax>, scope: ScopeId) -> Fallible<Option<Type>> {
        written
            .filter(|_| self.language.is_checked())
            .map(|written| self.written_type(written, scope))
            .transpose()
    }

    pub(super) fn written_type(&self, written: &Syntax, scope: ScopeId) -> Fallible<Type> {
        Reading { expander: self, aliases: Vec::new(), size: 0 }.read(written, &[], scope, 0)
    }

    /// The name and the parameters in `Name` or `(Name 'a ...)`.
    pub(super) fn type_head<'a>(&self, usage: Usage<'a>) -> Fallible<(&'a Syntax, Vec<Arc<str>>)> {
        let head = usage.operands.first().ok_or_else(|| self.malformed(usage, usage.whole.span))?;
        let (name, parameters) = head
            .list()
            .filter(|_| self.language != Language::Plai)
            .and_then(<[Syntax]>::split_first)
            .unwrap_or((head, &[]));
        match parameters.iter().map(type_variable).collect() {
            Some(parameters) if name.name().is_some() => Ok((name, parameters)),
            _ => Err(self.malformed(usage, head.span)),
        }
    }

    pub(super) fn bind_alias(&mut self, usage: Usage<'_>) -> Fallible<()> {
        let ((name, parameters), [_, body]) = (self.type_head(usage)?, usage.operands) else {
            return Err(self.malformed(usage, usage.whole.span));
        };
        let written = self.bindable(usage, name)?;
        self.bind(
            &if self.language == Language::PlaiTyped { apart(written) } else { written.clone() },
            Meaning::Alias(Alias { parameters, body: body.clone() }),
            name.span,
            usage.scope,
        )
    }

    pub(super) fn check_alias(&self, usage: Usage<'_>) -> Fallible<()> {
        let (_, parameters) = self.type_head(usage)?;
        let mut pending = Vec::from_iter(self.annotation(usage.operands.get(1), usage.scope)?);
        while let Some(part) = pending.pop().filter(|_| self.language == Language::Plait) {
            match &*part.shape {
                Shape::Variable(name) if !parameters.contains(name) => {
                    return Err(Diagnostic::rejected(
                        format!("`'{name}` is not a parameter of this alias"),
                        part.span,
                        "",
                    )
                    .help("write `(define-type-alias (Name 'a) type)`"));
                }
                Shape::Variable(_) => {}
                Shape::Function(parts) | Shape::Tuple(parts) | Shape::Named(_, parts) => {
                    pending.extend(parts.iter().cloned())
                }
            }
        }
        Ok(())
    }
}

impl<'a> Reading<'a> {
    fn read(
        &mut self,
        written: &Syntax,
        arguments: &Arguments,
        scope: ScopeId,
        depth: usize,
    ) -> Fallible<Type> {
        check_nesting(depth, written.span)?;
        self.count(1, written)?;
        let is_arrow = |syntax| self.expander.is_auxiliary(syntax, "->", scope);
        let is_product = |parts: &[Syntax]| {
            parts.len() % 2 == 1 && parts[1..].iter().step_by(2).all(|star| star.word() == "*")
        };
        let mut all = |parts: &mut dyn Iterator<Item = &Syntax>| {
            parts.map(|part| self.read(part, arguments, scope, depth + 1)).collect::<Fallible<Vec<_>>>()
        };
        let shape = match written.list() {
            _ if let Some(name) = type_variable(written) => match arguments
                .iter()
                .find(|(own, _)| *own == name)
            {
                Some((_, argument)) => return self.count(size(argument), written).map(|()| argument.clone()),
                None => Shape::Variable(name),
            },
            Some([]) => Shape::Tuple(Vec::new()),
            Some([parameters @ .., arrow, result]) if is_arrow(arrow) => {
                Shape::Function(all(&mut parameters.iter().chain([result]))?)
            }
            Some(parts @ [_, _, _, ..]) if is_product(parts) => {
                Shape::Tuple(all(&mut parts.iter().step_by(2))?)
            }
            Some([name, given @ ..]) if !given.is_empty() => {
                let given = all(&mut given.iter())?;
                return self.named(name, given, written, arguments, scope, depth);
            }
            _ => return self.named(written, Vec::new(), written, arguments, scope, depth),
        };
        Ok(Type { shape: Arc::new(shape), span: written.span })
    }

    fn count(&mut self, parts: usize, written: &Syntax) -> Fallible<()> {
        self.size += parts;
        if self.size > LARGEST { Err(too_large("this type", LARGEST, written.span)) } else { Ok(()) }
    }

    fn named(
        &mut self,
        name: &Syntax,
        given: Vec<Type>,
        whole: &Syntax,
        outer: &Arguments,
        scope: ScopeId,
        depth: usize,
    ) -> Fallible<Type> {
        let Expander { scopes, datatypes, language, homes, .. } = self.expander;
        let check_count = |wanted: usize| {
            let message = format!("the type {} takes {}", cite(name.word()), counted(wanted, "argument"));
            if given.len() == wanted { Ok(()) } else { Err(Diagnostic::rejected(message, whole.span, "")) }
        };
        let is_local = |variable| !homes.contains_key(variable);
        let is_hidden = matches!(scopes.meaning(name, scope), Some(Meaning::Variable(one)) if is_local(one));
        let binding = name.name().filter(|_| !is_hidden);
        let binding = binding.and_then(|name| scopes.find(&apart(name), scope).or(scopes.find(name, scope)));
        let datatype = match binding.map(|binding| (&binding.meaning, binding.owner)) {
            Some((Meaning::Type(datatype), _)) => *datatype,
            Some((Meaning::Builtin(builtin), _))
                if &*builtin.name == "void" && *language == Language::PlaiTyped =>
            {
                DatatypeId::VOID
            }
            Some((Meaning::Alias(alias), home)) => {
                // plai-typed lets an alias go without its arguments, and its parameters are then ordinary type variables.
                if !given.is_empty() || *language != Language::PlaiTyped {
                    check_count(alias.parameters.len())?;
                }
                if self.aliases.iter().any(|outer| std::ptr::eq(*outer, alias)) {
                    return Err(Diagnostic::rejected(
                        format!("the alias {} is defined by itself", cite(name.word())),
                        name.span,
                        "",
                    ));
                }
                let arguments =
                    Vec::from_iter(alias.parameters.iter().cloned().zip(given).chain(outer.iter().cloned()));
                self.aliases.push(alias);
                let body = self.read(&alias.body, &arguments, home, depth + 1)?;
                self.aliases.pop();
                return Ok(Type { span: whole.span, ..body });
            }
            _ if is_hidden => {
                let message = format!("{} is a variable here, and not a type", cite(name.word()));
                return Err(Diagnostic::rejected(message, name.span, "expected a type")
                    .help("a variable hides a type of the same name, so rename the variable"));
            }
            _ => {
                let types = scopes.bindings(scope).filter(|(_, binding)| binding.meaning.is_type());
                let meant = nearest(name.word(), types.map(|(name, _)| name.text.trim_end()))
                    .map(|meant| format!("did you mean {}?", cite(meant)));
                return Err(Diagnostic::rejected(
                    format!("{} is not a type", cite(&name.to_string())),
                    name.span,
                    "expected a type",
                )
                .help(meant.unwrap_or("`define-type` or `define-type-alias` must define it".to_owned())));
            }
        };
        check_count(datatypes[datatype.0].parameters.len())?;
        Ok(Type { shape: Arc::new(Shape::Named(datatype, given)), span: whole.span })
    }
}

fn size(written: &Type) -> usize {
    match &*written.shape {
        Shape::Variable(_) => 1,
        Shape::Function(parts) | Shape::Tuple(parts) | Shape::Named(_, parts) => {
            1 + parts.iter().map(size).sum::<usize>()
        }
    }
}
