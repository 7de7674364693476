//! `to-string`, and `equal?` where `==` will not do. A type goes in, and a function for that type comes out:
//!
//! ```text
//! data value = num Number | fun (value -> value)
//!
//! let rec show v = case v { num n => Call "num" [show-number n] | fun f => Call "fun" [Name "#<procedure>"] }
//! let rec same stop a b = case (a, b) { (num m, num n) => m == n | (fun f, fun g) => stop 0 | _ => false }
//! ```
//!
//! The library prints what `show` gives. `stop` raises the fault, at the place of the comparison.

use rustc_hash::FxHashMap;

use crate::language::abt::{
    Abstractor, Binary, Constructor, DataKind, Datatype, Dialect, Item, Literal, Operator, Origin, Pattern,
    PatternForm, Term, Type, Variable,
};
use crate::language::source::{Diagnostic, Span};
use crate::language::syntax::{Imports, Library, in_order, sugar};

/// A type that grows as it recurses would need endlessly many functions.
const LARGEST_TYPE: usize = 1000;
const MOST_FUNCTIONS: usize = 10_000;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Purpose {
    Equal,
    Show,
}

pub struct Deriver {
    library: &'static Library,
    imports: Imports,
    functions: FxHashMap<(Purpose, Type), Variable>,
    /// The functions that have a name and no definition yet.
    pending: Vec<(Purpose, Type, Variable)>,
}

impl Deriver {
    pub fn new(dialect: Dialect) -> Deriver {
        let (imports, functions, pending) = Default::default();
        Deriver { library: Library::of(dialect), imports, functions, pending }
    }

    /// `to-string` at a type.
    pub fn printer(&mut self, of: &Type, span: Span) -> Term {
        lambda(span, |[value]| {
            let shown = sugar::call(self.show(of, span), [value], span);
            sugar::call(self.import("printed*", span), [shown], span)
        })
    }

    /// `(to-string term)`
    pub fn printed(&mut self, term: Term, of: &Type) -> Term {
        let span = term.span();
        sugar::call(self.printer(of, span), [term], span)
    }

    /// `equal?` at a type.
    pub fn equal(&mut self, of: &Type, span: Span) -> Term {
        let stop = lambda(span, |[_]| sugar::error("comparing two functions is not supported", span));
        lambda(span, |[left, right]| self.same(of, [stop, left, right], span))
    }

    /// The definitions of all that those terms use, except what an earlier call has given.
    pub fn definitions(&mut self) -> Result<Vec<Item>, Diagnostic> {
        let mut items = Vec::new();
        while let Some((purpose, of, variable)) = self.pending.pop() {
            let span = variable.span();
            let Type::Data(datatype, arguments) = &of else { unreachable!("only data gets a function") };
            if of.all_parts().nth(LARGEST_TYPE).is_some() || self.functions.len() > MOST_FUNCTIONS {
                let message = "showing or comparing a type this large is not supported";
                return Err(
                    Diagnostic::rejected(message, span, "").help("does the type grow as it recurses?")
                );
            }
            let function = match purpose {
                Purpose::Equal => {
                    lambda(span, |operands| self.same_data(*datatype, arguments, operands, span))
                }
                Purpose::Show => lambda(span, |[value]| self.show_data(*datatype, arguments, value, span)),
            };
            items.push(Item::Let(variable, function));
        }
        Ok([std::mem::take(&mut self.imports.items), in_order(items, &mut None)?].concat())
    }

    fn import(&mut self, name: &str, span: Span) -> Term {
        self.library.import(name, &mut self.imports, span)
    }

    fn function(&mut self, purpose: Purpose, of: &Type, span: Span) -> Term {
        let variable = self.functions.entry((purpose, of.clone())).or_insert_with(|| {
            let name = if purpose == Purpose::Equal { "same" } else { "shown" };
            let variable = Variable::supplied(Origin::Library, name, span);
            self.pending.push((purpose, of.clone(), variable.clone()));
            variable
        });
        Term::variable(variable.clone(), span)
    }

    /// The function from a value of the type to the library's `Shown`.
    fn show(&mut self, of: &Type, span: Span) -> Term {
        let library = self.library;
        let constant = |constructor: &str, text: &str| {
            lambda(span, |[_]| library.construct(constructor, [sugar::text(text, span)], span))
        };
        let (name, arguments) = match of {
            Type::Num => ("show-number*", &[][..]),
            Type::Str => ("show-string*", &[][..]),
            Type::Bool => ("show-boolean*", &[][..]),
            Type::Arrow(..) => return constant("Word", "#<procedure>"),
            Type::Hole | Type::Variable(_) | Type::Comparable(_) => return constant("Word", "_"),
            Type::Data(datatype, _) if *datatype == Constructor::unit().datatype => {
                return constant("Word", "#<void>");
            }
            Type::Data(Datatype::List, item) => ("show-list*", &item[..]),
            Type::Data(datatype, arguments) => {
                let own = [
                    ("Symbol", "show-symbol*"),
                    ("Char", "show-char*"),
                    ("S-Exp", "show-s-exp*"),
                    ("Hashof", "show-hash*"),
                ];
                match own.into_iter().find(|(name, _)| library.datatype(name) == *datatype) {
                    Some((_, function)) => (function, &arguments[..]),
                    None => return self.function(Purpose::Show, of, span),
                }
            }
        };
        let for_arguments = Vec::from_iter(arguments.iter().map(|argument| self.show(argument, span)));
        sugar::call(self.import(name, span), for_arguments, span)
    }

    fn show_data(&mut self, datatype: Datatype, arguments: &[Type], value: Term, span: Span) -> Term {
        let mut arms = Vec::new();
        for constructor in datatype.constructors() {
            let (names, mut parts) = (field_names(constructor, span), Vec::new());
            for (field, name) in constructor.fields().zip(&names) {
                let show = self.show(&field.declared_type().with_arguments(arguments), span);
                parts.push(sugar::call(show, [Term::variable(name.clone(), span)], span));
            }
            let parts = sugar::list(parts, span);
            let shown = match constructor.kind() {
                DataKind::BuiltIn | DataKind::Record => {
                    sugar::call(self.import("show-tuple*", span), [parts], span)
                }
                DataKind::Declared | DataKind::Variant => {
                    self.library.construct("Call", [sugar::text(constructor.name(), span), parts], span)
                }
            };
            arms.push((Pattern::flat(constructor, span), Abstractor::new(names, shown)));
        }
        sugar::case(value, arms, span)
    }

    /// Whether two values of the type are equal.
    fn same(&mut self, of: &Type, [stop, left, right]: [Term; 3], span: Span) -> Term {
        match of {
            Type::Arrow(..) => sugar::call(stop, [sugar::zero(span)], span),
            _ if of.is_incomparable() => {
                sugar::call(self.function(Purpose::Equal, of, span), [stop, left, right], span)
            }
            _ => Term::new(Operator::Binary(Binary::Equal), [left, right], span),
        }
    }

    fn same_data(
        &mut self,
        datatype: Datatype,
        arguments: &[Type],
        [stop, left, right]: [Term; 3],
        span: Span,
    ) -> Term {
        let truth = |truth| Term::literal(Literal::Bool(truth), span);
        let mut arms = Vec::new();
        for constructor in datatype.constructors() {
            let [these, those] = [(); 2].map(|()| field_names(constructor, span));
            let mut tests = Vec::new();
            for field in constructor.fields() {
                let [this, that] =
                    [&these, &those].map(|names| Term::variable(names[field.index].clone(), span));
                tests.push(self.same(
                    &field.declared_type().with_arguments(arguments),
                    [stop.clone(), this, that],
                    span,
                ));
            }
            let all = tests.into_iter().rev().reduce(|later, test| sugar::and(test, later, span));
            let both = PatternForm::Construct(Constructor::PAIR, vec![Pattern::flat(constructor, span); 2]);
            arms.push((
                Pattern { form: both, span },
                Abstractor::new([these, those].concat(), all.unwrap_or(truth(true))),
            ));
        }
        if arms.len() > 1 {
            let other = Abstractor::new([Variable::fresh("_", span)], truth(false));
            arms.push((Pattern { form: PatternForm::Name, span }, other));
        }
        sugar::case(sugar::tuple(vec![left, right], span), arms, span)
    }
}

fn field_names(constructor: Constructor, span: Span) -> Vec<Variable> {
    constructor.fields().map(|_| Variable::fresh("x", span)).collect()
}

/// A function of `N` parameters. `body` is given a use of each.
fn lambda<const N: usize>(span: Span, body: impl FnOnce([Term; N]) -> Term) -> Term {
    let parameters = [(); N].map(|()| Variable::fresh("x", span));
    let body = body(parameters.clone().map(|parameter| Term::variable(parameter, span)));
    sugar::function(vec![None; N], Abstractor::new(parameters, body), span)
}
