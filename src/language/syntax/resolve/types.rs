//! Types in every notation: what the name of a type means, and the items that give a name its meaning.

use super::resolver::{OtherVariables, Resolved, Resolver, TypeVariables, check_distinct};
use super::scope::{BUILT_IN_TYPES, NamedType};
use crate::language::abt::{Alternative, DYNAMIC, Datatype, Declaration, Item, Label, Type, declare};
use crate::language::limits::{CONSTRUCTORS, TYPE_SIZE};
use crate::language::source::{Diagnostic, Span, Status, cite};
use crate::language::syntax::messages::scope_errors;
use crate::language::syntax::messages::unsupported;
use crate::language::syntax::nesting::check_depth;

/// All the abbreviations in one file may stand for a few of the largest types.
const MOST_EXPANDED: usize = 20 * TYPE_SIZE;

fn built_in(name: &str) -> Option<NamedType> {
    let body = match name {
        "num" | "nat" | "Nat" | "number" | "Number" => Type::Num,
        "str" | "string" | "String" => Type::Str,
        "bool" | "Bool" | "boolean" | "Boolean" => Type::Bool,
        "unit" | "Unit" => Type::unit(),
        "list" | "listof" | "Listof" => Datatype::List.generic_type(),
        "ref" | "Ref" => Datatype::Ref.generic_type(),
        "array" | "Array" => Datatype::Array.generic_type(),
        _ => return None,
    };
    Some(NamedType { parameters: body.parts().len(), body, is_alias: false, hides: 0 })
}

/// The left side of a declaration: `tree 'a`.
#[derive(Clone)]
pub struct TypeHead {
    pub name: Span,
    pub parameters: Vec<Span>,
}

pub struct WrittenAlternative {
    pub name: Span,
    pub fields: Vec<Type>,
    pub labels: Vec<Label>,
}

impl Resolver<'_> {
    pub fn find_type(&self, name: Span) -> Option<NamedType> {
        let word = self.text.at(name);
        self.scope.find_type(word).cloned().or_else(|| built_in(word))
    }

    pub fn type_parameters(&self, name: Span) -> usize {
        self.find_type(name).map_or(0, |named| named.parameters)
    }

    /// The type that a name, a type variable or `?` stands for, with these arguments.
    pub fn named_type(&mut self, name: Span, arguments: Vec<Type>) -> Resolved<Type> {
        let word = self.text.at(name);
        if word == "?" || word.starts_with('\'') {
            return self.open_type(name);
        }
        let Some(named) = self.find_type(name) else {
            return self.undeclared_type(name, &arguments);
        };
        if arguments.len() != named.parameters {
            return Err(self.wrong_type_arguments(name, name));
        }
        if named.is_alias {
            // While a `data` is declared, its types have no rows yet.
            if let Type::Data(datatype @ Datatype::Declared(_), _) = named.body {
                self.note_variant(datatype);
            }
            // The body is measured first: it must be walked for the arguments to be put in.
            self.measure(&named.body, 1, name)?;
            let expanded = named.body.with_arguments(&arguments);
            return self.measure(&expanded, 1, name).map(|_| expanded);
        }
        Ok(named.body.with_arguments(&arguments))
    }

    /// A capital letter, perhaps with digits, is one of TAPL's base types.
    fn undeclared_type(&self, name: Span, arguments: &[Type]) -> Resolved<Type> {
        let word = self.text.at(name);
        let digits = word.strip_prefix(|first: char| first.is_ascii_uppercase());
        let is_base = digits.is_some_and(|digits| digits.bytes().all(|byte| byte.is_ascii_digit()));
        if !is_base {
            let unsupported = unsupported::racket_name(word, name).or(unsupported::tapl_name(word, name));
            let known = self.scope.type_names().chain(BUILT_IN_TYPES);
            return Err(unsupported.unwrap_or_else(|| scope_errors::unknown_type(word, name, known)));
        }
        let follows_lambda = |binder: Span| {
            self.text.holds(binder)
                && ["lambda", "λ", "\\"]
                    .iter()
                    .any(|sign| self.text.before(binder).trim_end().ends_with(sign))
        };
        match self.scope.find(word).filter(|variable| follows_lambda(variable.span())) {
            Some(variable) => Err(unsupported::type_abstraction(word, name, variable.span())),
            None if arguments.is_empty() => Ok(Datatype::base(word).generic_type()),
            None => Err(self.wrong_type_arguments(name, name)),
        }
    }

    pub fn wrong_type_arguments(&self, name: Span, blamed: Span) -> Diagnostic {
        scope_errors::wrong_type_arguments(self.text.at(name), self.type_parameters(name), blamed)
    }

    fn open_type(&mut self, span: Span) -> Resolved<Type> {
        let word = self.text.at(span);
        let TypeVariables { numbers, others } = &mut self.type_variables;
        let is_new = !numbers.contains_key(word);
        if is_new && *others == OtherVariables::Refused {
            return Err(scope_errors::no_parameter_of_type(word, span));
        }
        if word == "?" {
            return Ok(Type::Hole);
        }
        let next = numbers.len() as u32;
        let number = *numbers.entry(word).or_insert(next);
        Ok(if word.starts_with("''") && *others != OtherVariables::Refused {
            Type::Comparable(number)
        } else {
            Type::Variable(number)
        })
    }

    /// The size of what an abbreviation stands for, which may be exponential in its text.
    fn measure(&mut self, expanded: &Type, depth: usize, span: Span) -> Resolved<usize> {
        check_depth(depth, span)?;
        self.expanded += 1;
        let mut size = 1;
        for part in expanded.parts() {
            size += self.measure(part, depth + 1, span)?;
        }
        if size > TYPE_SIZE || self.expanded > MOST_EXPANDED {
            let message =
                format!("a type is too large (the limit on the size of a type is {TYPE_SIZE} constructors)");
            return Err(Diagnostic::new(Status::Limit, message).at(span, "once this is written out"));
        }
        Ok(size)
    }

    /// `type head = body`
    pub fn declare_alias(
        &mut self,
        head: &TypeHead,
        body: impl FnOnce(&mut Self) -> Resolved<Type>,
    ) -> Resolved<()> {
        let body = self.with_parameters(head, body)?;
        self.name_type(head, body, true, self.hidden_by(head));
        Ok(())
    }

    /// `data head = ... and head = ...`, where `alternatives` resolves the constructors for the head at an index.
    pub fn declare_data(
        &mut self,
        heads: &[TypeHead],
        alternatives: impl FnMut(&mut Self, usize) -> Resolved<Vec<WrittenAlternative>>,
    ) -> Resolved<Item> {
        self.declare_data_and_aliases(heads, alternatives, |_| Ok(()))
    }

    /// The same, where the types mention abbreviations that mention them. `aliases` declares those.
    pub fn declare_data_and_aliases(
        &mut self,
        heads: &[TypeHead],
        alternatives: impl FnMut(&mut Self, usize) -> Resolved<Vec<WrittenAlternative>>,
        aliases: impl Fn(&mut Self) -> Resolved<()>,
    ) -> Resolved<Item> {
        let (before, text) = (self.scope.clone(), self.text);
        // The types are named before they have rows in the table. If they never get any, no later item may meet them.
        self.datatypes(heads, alternatives, aliases)
            .inspect_err(|_| self.scope.forget_types(&before, heads.iter().map(|head| text.at(head.name))))
    }

    fn datatypes(
        &mut self,
        heads: &[TypeHead],
        mut alternatives: impl FnMut(&mut Self, usize) -> Resolved<Vec<WrittenAlternative>>,
        aliases: impl Fn(&mut Self) -> Resolved<()>,
    ) -> Resolved<Item> {
        self.check_declared("this type", heads.iter().map(|head| head.name))?;
        let hidden: Vec<usize> = heads.iter().map(|head| self.hidden_by(head)).collect();
        let name_all = |resolver: &mut Self, datatypes: &[Datatype]| {
            for ((head, datatype), hides) in heads.iter().zip(datatypes).zip(&hidden) {
                let parameters = (0..head.parameters.len() as u32).map(Type::Variable);
                resolver.name_type(head, Type::Data(*datatype, parameters.collect()), false, *hides);
            }
            aliases(resolver)
        };
        name_all(self, &Vec::from_iter((0..heads.len()).map(Datatype::Sibling)))?;

        let (mut declarations, mut constructors) = (Vec::new(), Vec::new());
        for (index, head) in heads.iter().enumerate() {
            let written = self.with_parameters(head, |resolver| alternatives(resolver, index))?;
            if !(1..=CONSTRUCTORS).contains(&written.len()) {
                return Err(scope_errors::number_of_constructors(written.len(), head.name));
            }
            constructors.extend(written.iter().map(|alternative| alternative.name));
            let alternative = |WrittenAlternative { name, fields, labels }| Alternative {
                name: self.text.at(name).to_owned(),
                fields,
                labels,
            };
            declarations.push(Declaration {
                name: match self.text.at(head.name) {
                    "dynamic" if self.scope.is_library => DYNAMIC.to_owned(),
                    name => name.to_owned(),
                },
                hides: hidden[index],
                parameters: head.parameters.len() as u32,
                alternatives: written.into_iter().map(alternative).collect(),
            });
        }
        self.check_declared("this constructor", constructors.iter().copied())?;
        let datatypes = declare(&declarations);
        name_all(self, &datatypes)?;
        Ok(Item::Data(datatypes, heads[0].name.to(constructors[constructors.len() - 1])))
    }

    fn hidden_by(&self, head: &TypeHead) -> usize {
        self.scope.find_type(self.text.at(head.name)).map_or(0, |hidden| hidden.hides + 1)
    }

    fn name_type(&mut self, head: &TypeHead, body: Type, is_alias: bool, hides: usize) {
        let named = NamedType { parameters: head.parameters.len(), body, is_alias, hides };
        self.scope.enter_type(self.text.at(head.name), named);
    }

    fn with_parameters<T>(
        &mut self,
        head: &TypeHead,
        body: impl FnOnce(&mut Self) -> Resolved<T>,
    ) -> Resolved<T> {
        self.check_declared("this parameter", head.parameters.iter().copied())?;
        let numbers = head.parameters.iter().map(|parameter| self.text.at(*parameter)).zip(0..).collect();
        self.type_variables = TypeVariables { numbers, others: OtherVariables::Refused };
        let resolved = body(self);
        self.type_variables = TypeVariables::default();
        resolved
    }

    fn check_declared(&self, what: &str, names: impl Iterator<Item = Span> + Clone) -> Resolved<()> {
        let names = names.map(|name| (self.text.at(name), name));
        if let Some((word, name)) = names.clone().find(|(word, _)| ["_", "?"].contains(word)) {
            let message = format!("{} cannot be declared", cite(word));
            return Err(Diagnostic::rejected(message, name, format!("{what} needs a name")));
        }
        check_distinct(what, names)
    }
}
