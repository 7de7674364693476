//! An untyped program of the core goes in, and a typed one comes out, in which every value is `dynamic` (PFPL 22).
//!
//! ```text
//! succ e      case e { Integer n => Integer (succ n) | _ => fail "stuck: this needs a number" }
//! fun x => e  Function (fun x => e)
//! ```
//!
//! So the translation fails just where no rule applies to the source. It is the same for both strategies, since by name
//! too a `case` evaluates its subject. The files here each give the [`Translator`] some methods.

mod data;
mod primitives;

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::build::{arm, bind, construct, function, literal_pattern, name_pattern, otherwise, variable};
use super::library::LIBRARY;
use super::link::Linker;
use super::syntax::Fallible;
use crate::language::abt::{
    Abstractor, Datatype, Group, Item, Literal, Operator, Origin, PRINT_NEEDS, Pattern, Program, Sort, Term,
    Type, Unary, Variable, View, stuck_message,
};
use crate::language::source::Span;
use crate::language::syntax::{check_depth, sugar};

struct Translator {
    /// The variables that stay of a plainer type, each with the constructor that makes it dynamic.
    plain: FxHashMap<Variable, &'static str>,
    free: FxHashSet<Variable>,
    /// A datatype's number is its place here.
    datatypes: IndexSet<Datatype, FxBuildHasher>,
    has_handlers: bool,
}

pub fn with_dynamic_types(program: &Program) -> Fallible<Program> {
    let built = program.all_parts().filter_map(|part| match part.view() {
        View::Construct(constructor, _) => Some(constructor.datatype),
        _ => None,
    });
    let mut translator = Translator {
        plain: FxHashMap::default(),
        free: program.free_variables().into_iter().collect(),
        datatypes: [Datatype::List].into_iter().chain(built).collect(),
        has_handlers: program.has_handlers(),
    };
    let look = Variable::supplied(Origin::Library, "look", Span::NOWHERE);
    let mut items = Vec::from_iter(program.items.iter().filter_map(|item| translator.item(item, &look)));
    items.insert(0, Item::Let(look, translator.look()));
    items.iter().filter_map(Item::term).try_for_each(|term| check_depth(term.depth(), term.span()))?;
    Ok(Program::new(Linker::for_whole_program().link(&items)))
}

fn library(name: &str, arguments: impl IntoIterator<Item = Term>, span: Span) -> Term {
    sugar::call(variable(&LIBRARY.overload(name).variable, span), arguments, span)
}

/// `case term { x => body(x) }`
fn evaluated(term: Term, span: Span, body: impl FnOnce(Term) -> Term) -> Term {
    let value = Variable::fresh("v", span);
    let body = body(variable(&value, span));
    sugar::case(term, vec![(name_pattern(span), Abstractor::new([value], body))], span)
}

fn failure(needs: &str, span: Span) -> Term {
    Term::new(Operator::Unary(Unary::Fail), [sugar::text(&stuck_message(needs), span)], span)
}

fn constructor_of(constant: &Literal) -> &'static str {
    match constant {
        Literal::Num(_) => "Integer",
        Literal::Str(_) => "Text",
        Literal::Bool(_) => "Boolean",
    }
}

/// The constructor of `dynamic` whose one field has this type.
fn constructor_for(plain: &Type) -> Option<&'static str> {
    match plain {
        Type::Num => Some("Integer"),
        Type::Str => Some("Text"),
        Type::Bool => Some("Boolean"),
        Type::Data(Datatype::Ref, _) => Some("Cell"),
        Type::Data(Datatype::Array, _) => Some("Row"),
        _ => None,
    }
}

impl Translator {
    fn item(&mut self, item: &Item, look: &Variable) -> Option<Item> {
        Some(match item {
            Item::Expression(term) => {
                let span = term.bare().span();
                Item::Print(library("value_text", [variable(look, span), self.term(term)], span))
            }
            Item::Print(term) => {
                let span = term.bare().span();
                let text = Variable::fresh("text", span);
                let if_text = arm("Text", [name_pattern(span)], [text.clone()], variable(&text, span));
                let arms = vec![if_text, otherwise(failure(PRINT_NEEDS, term.span()))];
                Item::Print(sugar::case(self.term(term), arms, span))
            }
            Item::Let(..) | Item::LetLazy(..) => item.with_term(|term| self.term(term)),
            Item::LetRec(variables, term) => {
                let group = term.group().expect("the item's term is its group");
                self.plain.extend(variables.iter().map(|function| (function.clone(), "Function")));
                Item::LetRec(variables.clone(), self.group(group, term.span(), |_| group.body().clone()))
            }
            Item::Input { variable, annotation, .. } => {
                self.plain.insert(variable.clone(), constructor_for(annotation)?);
                item.clone()
            }
            Item::Data(..) | Item::Test(_) => return None,
        })
    }

    fn term(&mut self, term: &Term) -> Term {
        let span = term.span();
        match term.view() {
            View::Variable(x) if self.free.contains(x) => self.stuck(term),
            View::Variable(x) if let Some(constructor) = self.plain.get(x) => {
                construct(constructor, [term.clone()], span)
            }
            View::Variable(_) | View::Error(_) => term.clone(),
            View::Literal(constant) => construct(constructor_of(constant), [term.clone()], span),
            View::Ascribe(inner, _) => self.term(inner),
            View::Let(..) | View::LetLazy(..) => term.map_arguments(|part| self.term(part)),
            View::Fix(_, x, body) => {
                Term::new(Operator::Fix(None), [Abstractor::new([x.clone()], self.term(body))], span)
            }

            View::Lam(..) => construct("Function", [self.code(term)], span),
            View::Rec(_, itself, lambda) => {
                self.plain.insert(itself.clone(), "Function");
                let scope = Abstractor::new([itself.clone()], self.code(lambda));
                construct("Function", [sugar::recursive(None, scope, span)], span)
            }
            View::LetRec(group, _) | View::Member(group, _) => {
                self.group(group, span, |translator| translator.term(group.body()))
            }
            View::Ap(callee, argument) => {
                let [code, passed] = ["f", "a"].map(|name| Variable::fresh(name, span));
                let call = sugar::call(variable(&code, span), [variable(&passed, span)], span);
                let arms = vec![arm("Function", [name_pattern(span)], [code], call)];
                evaluated(self.term(callee), span, |callee| {
                    bind(&passed, self.term(argument), self.case_or_stuck(callee, arms, term), span)
                })
            }

            View::If(condition, then, other) => {
                let arms = [(true, then), (false, other)].map(|(truth, branch)| {
                    arm("Boolean", [literal_pattern(Literal::Bool(truth), span)], [], self.term(branch))
                });
                let condition = self.term(condition);
                self.case_or_stuck(condition, arms.into(), term)
            }
            View::Ifz(number, zero, other) => {
                let arms = vec![
                    arm("Integer", [literal_pattern(Literal::Num(0.into()), span)], [], self.term(zero)),
                    arm("Integer", [name_pattern(span)], [Variable::fresh("_", span)], self.term(other)),
                ];
                let number = self.term(number);
                self.case_or_stuck(number, arms, term)
            }
            View::Try(body, message, handler) => {
                self.plain.insert(message.clone(), "Text");
                let check = library("stay_stuck", [sugar::unit(span)], span);
                let handler = sugar::sequence(vec![check], self.term(handler), span);
                let arguments = [self.term(body).into(), Abstractor::new([message.clone()], handler)];
                Term::new(Operator::Try, arguments, span)
            }

            View::Binary(operator, left, right) if operator.row().takes == Sort::Comparable => {
                self.comparison(operator, left, right, term)
            }
            View::Unary(operator, _) => self.primitive(Operator::Unary(operator), operator.row(), term),
            View::Binary(operator, ..) => self.primitive(Operator::Binary(operator), operator.row(), term),
            View::Procedure(procedure, _) => {
                let (takes, gives): (Vec<Type>, Type) = procedure.signature();
                self.operation(Operator::Procedure(procedure), &takes, &gives, term)
            }

            View::Construct(constructor, _) => self.construction(constructor, term),
            View::Project(field, subject) => self.selection(vec![field], subject, term),
            View::Select(label, record) => {
                let fields = self.datatypes.iter().filter_map(|datatype| datatype.labelled(label));
                self.selection(fields.collect(), record, term)
            }
            View::Case(subject, patterns, arms) => {
                evaluated(self.term(subject), span, |subject| self.arms(&subject, patterns, arms, term))
            }
            View::Location(_) | View::GroupPart => unreachable!("no program has one as an expression"),
        }
    }

    /// The function of type `dynamic -> dynamic` that a lambda stands for.
    fn code(&mut self, lambda: &Term) -> Term {
        let View::Lam(_, parameter, body) = lambda.bare().view() else { unreachable!("it is a function") };
        function(vec![parameter.clone()], self.term(body), lambda.span())
    }

    fn group(&mut self, group: Group, span: Span, body: impl FnOnce(&mut Self) -> Term) -> Term {
        self.plain.extend(group.variables().iter().map(|function| (function.clone(), "Function")));
        let functions = group.functions().map(|lambda| self.code(lambda)).collect();
        Group::term(group.variables(), functions, body(self), span)
    }

    /// The `source` is stuck if no arm matches.
    fn case_or_stuck(&self, subject: Term, mut arms: Vec<(Pattern, Abstractor)>, source: &Term) -> Term {
        arms.push(otherwise(self.stuck(source)));
        sugar::case(subject, arms, source.span())
    }

    fn stuck(&self, source: &Term) -> Term {
        let span = source.span();
        let failure = failure(source.needs(), span);
        if !self.has_handlers {
            return failure;
        }
        library("get_stuck", [function(vec![Variable::fresh("_", span)], failure, span)], span)
    }
}
