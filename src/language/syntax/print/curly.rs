//! Prints in the curly notation, with PLAI's own spellings where it has them: `{with {x 3} {+ x x}}`.

use std::slice::Iter;

use super::names::Binder;
use super::operators::operator_name;
use super::printer::{Printer, cells, is_nil};
use crate::language::abt::{
    Abstractor, Connective, Constructor, DataKind, Datatype, Form, Group, Item, Label, Literal, Operator,
    Pattern, PatternForm, Procedure, Term, Type, Variable, View, are_list_arms,
};
use crate::language::syntax::curly::{BuiltIn, FORMS};
use crate::language::syntax::literal::print_literal;
use crate::language::syntax::notation::Notation;
use crate::language::syntax::token::spelling;

pub fn item<'a>(printer: &mut Printer<'a>, item: &'a Item) {
    let (variable, binder) = match item {
        // By itself it would be the item, which prints no `()`.
        Item::Expression(print) if let View::Procedure(Procedure::Print, _) = print.view() => {
            return operands(printer.text("{").word("begin").text(" "), &[print]);
        }
        Item::Expression(expression) => return term(printer, expression),
        Item::Print(text) => return operands(open(printer, BuiltIn::PRINT), &[text]),
        Item::Test(claim) => return operands(open(printer, BuiltIn::Test), &[claim]),
        Item::Data(datatypes, _) => return data(printer, datatypes),
        Item::LetRec(variables, all) => {
            let group = all.group().expect("the item's term is its group");
            let binders = functions(open(printer, BuiltIn::DefineRec), group);
            printer.leave_all(group.variables());
            return printer.enter_all(variables, &binders);
        }
        Item::Let(variable, value) => (variable, binding(open(printer, BuiltIn::Define), variable, value)),
        Item::LetLazy(variable, value) => {
            (variable, binding(open(printer, BuiltIn::DefineLazy), variable, value))
        }
        Item::Input { variable, annotation, default, .. } => {
            let binder = open(printer, BuiltIn::Input).binder(variable);
            annotate(printer, Some(annotation));
            if let Some(default) = default {
                literal(printer.text(" "), default);
            }
            printer.text("}");
            (variable, binder)
        }
    };
    printer.avoid_earlier_words(binder);
    printer.enter(variable, binder);
}

pub fn term<'a>(printer: &mut Printer<'a>, printed: &'a Term) {
    printer.subterm(printed, |printer| _ = printer.group(|printer| form(printer, printed)));
}

fn form<'a>(printer: &mut Printer<'a>, printed: &'a Term) {
    match printed.view() {
        View::Variable(variable) => _ = printer.variable(variable),
        View::Literal(value) => literal(printer, value),
        View::Let(first, ignored, then) if printer.is_ignored(ignored, then) && first.bare().is_effect() => {
            operands(open(printer, BuiltIn::Sequence), &[first, then])
        }
        View::Let(value, variable, body) => with(printer, BuiltIn::With, variable, value, body),
        View::LetLazy(value, variable, body) => with(printer, BuiltIn::WithLazy, variable, value, body),
        View::Lam(annotation, parameter, body) => {
            annotate(open(printer, BuiltIn::Fun).text("{").bind(parameter), annotation);
            let (body, result) = unannotated(printer, body);
            annotate(printer.text("}"), result);
            last_part(printer, body);
            printer.leave(parameter);
        }
        View::LetRec(group, _) | View::Member(group, _) => {
            functions(open(printer, BuiltIn::Rec).text("{"), group);
            last_part(printer, group.body());
            printer.leave_all(group.variables());
        }
        View::Rec(annotation, itself, function) | View::Fix(annotation, itself, function) => {
            recursive(open(printer, BuiltIn::Fix).text("{"), annotation, itself, function);
            printer.text("}");
        }
        View::Ap(function, argument) => operands(printer.text("{"), &[function, argument]),
        View::Construct(Constructor::CONS, _) if printer.sugared() => list(printer, printed),
        View::Construct(constructor, _) if constructor.kind() == DataKind::Declared => {
            printer.text("{").constructor(constructor).text(if constructor.is_constant() { "" } else { " " });
            operands(printer, &Vec::from_iter(printed.subterms()));
        }
        View::Construct(constructor, fields) if constructor.kind() == DataKind::Record => {
            printer.text("{").word("record").indent(|printer| {
                for index in printed.written_order() {
                    printer.gap().text("{").label(&constructor.row().labels[index]);
                    printer.group(|printer| last_part(printer, &fields[index].body));
                }
            });
            printer.text("}");
        }
        View::Construct(constructor, [inner]) if constructor.kind() == DataKind::Variant => {
            last_part(open(printer, BuiltIn::Variant).label(&constructor.row().labels[0]), &inner.body)
        }
        View::Select(label, record) => {
            open(printer, BuiltIn::Get)
                .indent(|printer| term(printer, record))
                .text(" ")
                .label(label)
                .text("}");
        }
        View::Case(subject, patterns, arms) => match derived_case(arms) {
            Some(form) if printer.sugared() && are_list_arms(patterns) => {
                operands(open(printer, form), &[subject])
            }
            _ => case(printer, subject, patterns, arms),
        },
        View::Ascribe(inner, annotation) => {
            term(printer.text("{"), inner);
            annotate(printer, Some(annotation));
            printer.text("}");
        }
        View::If(..) if let Some((connective, parts)) = printer.connective(printed) => operands(
            open(printer, if connective == Connective::And { BuiltIn::And } else { BuiltIn::Or }),
            &parts,
        ),
        View::Error(_) | View::Unary(..) | View::Binary(..) | View::If(..) | View::Ifz(..) => {
            core(printer, printed)
        }
        View::Construct(..) | View::Project(..) | View::Procedure(..) => core(printer, printed),
        View::Try(body, text, handler) => {
            open(printer, BuiltIn::Try).indent(|printer| term(printer, body)).gap().text("catch");
            if printer.is_ignored(text, handler) {
                return last_part(printer, handler);
            }
            last_part(printer.text(" ").bind_in_handler(text), handler);
            printer.leave(text);
        }
        View::Location(location) => _ = printer.location(location),
        View::GroupPart => unreachable!("a part of a group is not an expression"),
    }
}

/// An operator that binds nothing.
fn core<'a>(printer: &mut Printer<'a>, printed: &'a Term) {
    let Form::Operation(operator, arguments) = printed.form() else { return };
    let word = operator_name(operator, Notation::Curly);
    if arguments.is_empty() {
        printer.word(word);
    } else {
        operands(printer.text("{").word(word).text(" "), &Vec::from_iter(printed.subterms()));
    }
}

fn literal(printer: &mut Printer<'_>, literal: &Literal) {
    match literal {
        Literal::Num(_) | Literal::Str(_) => printer.text(print_literal(literal)),
        Literal::Bool(value) => printer.word(if *value { "true" } else { "false" }),
    };
}

/// `{word `
fn open<'w, 'a>(printer: &'w mut Printer<'a>, form: BuiltIn) -> &'w mut Printer<'a> {
    printer.text("{").word(spelling(&FORMS, &form)).text(" ")
}

/// `e e ...}`
fn operands<'a>(printer: &mut Printer<'a>, terms: &[&'a Term]) {
    printer.indent(|printer| {
        for (index, operand) in terms.iter().enumerate() {
            term(if index == 0 { printer } else { printer.gap() }, operand);
        }
    });
    printer.text("}");
}

/// ` e}`
fn last_part<'a>(printer: &mut Printer<'a>, last: &'a Term) {
    printer.indent(|printer| term(printer.gap(), last)).text("}");
}

fn annotate(printer: &mut Printer<'_>, annotation: Option<&Type>) {
    if let Some(annotation) = annotation {
        printer.text(" : ").annotation(annotation);
    }
}

fn unannotated<'a>(printer: &Printer<'_>, term: &'a Term) -> (&'a Term, Option<&'a Type>) {
    match term.view() {
        View::Ascribe(inner, annotation) if printer.sugared() => (inner, Some(annotation)),
        _ => (term, None),
    }
}

/// `x e}` or `x : T e}`
fn binding<'a>(printer: &mut Printer<'a>, variable: &'a Variable, value: &'a Term) -> Binder {
    let binder = printer.binder(variable);
    let (value, annotation) = unannotated(printer, value);
    annotate(printer, annotation);
    printer.indent(|printer| term(printer.text(" "), value)).text("}");
    binder
}

/// The same, where `e` may use `x`.
fn recursive<'a>(
    printer: &mut Printer<'a>,
    annotation: Option<&Type>,
    itself: &'a Variable,
    function: &'a Term,
) -> Binder {
    let binder = printer.binder(itself);
    annotate(printer, annotation);
    printer.enter(itself, binder);
    printer.indent(|printer| term(printer.text(" "), function)).text("}").leave(itself);
    binder
}

fn with<'a>(
    printer: &mut Printer<'a>,
    form: BuiltIn,
    variable: &'a Variable,
    value: &'a Term,
    body: &'a Term,
) {
    let binder = match value.view() {
        View::Rec(annotation, itself, function)
            if form == BuiltIn::With && itself.name() == variable.name() && printer.sugared() =>
        {
            recursive(open(printer, BuiltIn::Rec).text("{"), annotation, itself, function)
        }
        _ => binding(open(printer, form).text("{"), variable, value),
    };
    printer.enter(variable, binder);
    last_part(printer, body);
    printer.leave(variable);
}

fn list<'a>(printer: &mut Printer<'a>, printed: &'a Term) {
    let (heads, end) = cells(printed);
    if is_nil(end) {
        return operands(open(printer, BuiltIn::List), &heads);
    }
    for head in &heads {
        term(open(printer, BuiltIn::Core(Operator::Construct(Constructor::CONS))), head);
        printer.gap();
    }
    term(printer, end);
    printer.text("}".repeat(heads.len()));
}

/// The form that stands for a `case` on a list with these arms, if there is one.
fn derived_case(arms: &[Abstractor]) -> Option<BuiltIn> {
    let [if_nil, if_cons] = arms else { return None };
    match (if_nil.body.view(), if_cons.body.view(), &if_cons.binders[..]) {
        (View::Error(Some(_)), View::Variable(used), [_, tail]) if used == tail => Some(BuiltIn::Rest),
        (View::Error(Some(_)), View::Variable(used), [head, _]) if used == head => Some(BuiltIn::First),
        (View::Literal(Literal::Bool(true)), View::Literal(Literal::Bool(false)), _) => {
            Some(BuiltIn::IsEmpty)
        }
        _ => None,
    }
}

fn case<'a>(printer: &mut Printer<'a>, subject: &'a Term, patterns: &[Pattern], arms: &'a [Abstractor]) {
    open(printer, BuiltIn::Case).indent(|printer| {
        term(printer, subject);
        for (written, Abstractor { binders, body }) in patterns.iter().zip(arms) {
            let names = printer.pattern_binders(binders);
            pattern(printer.gap().text("{"), written, &mut names.iter());
            printer.enter_all(binders, &names);
            printer.group(|printer| last_part(printer, body)).leave_all(binders);
        }
    });
    printer.text("}");
}

/// `names` has a binder for each name in it.
pub fn pattern(printer: &mut Printer<'_>, printed: &Pattern, names: &mut Iter<'_, Binder>) {
    match &printed.form {
        PatternForm::Name => _ = printer.name(names.next()),
        PatternForm::Literal(value) => literal(printer, value),
        PatternForm::Construct(Constructor::NIL, _) => _ = printer.word("empty"),
        PatternForm::Construct(constructor, parts) => compound_pattern(printer, *constructor, parts, names),
    }
}

fn compound_pattern(
    printer: &mut Printer<'_>,
    constructor: Constructor,
    parts: &[Pattern],
    names: &mut Iter<'_, Binder>,
) {
    match constructor.kind() {
        DataKind::Declared => printer.text("{").constructor(constructor),
        DataKind::Variant => printer.text("{").word("variant").text(" ").label(&constructor.row().labels[0]),
        DataKind::Record | DataKind::BuiltIn => printer.text("{").word(constructor.name()),
    };
    for (index, part) in parts.iter().enumerate() {
        if constructor.kind() == DataKind::Record {
            pattern(printer.text(" {").label(&constructor.row().labels[index]).text(" "), part, names);
            printer.text("}");
        } else {
            pattern(printer.text(" "), part, names);
        }
    }
    printer.text("}");
}

/// `{f e} {g e}}`. The scope of their names has not ended.
fn functions<'a>(printer: &mut Printer<'a>, group: Group<'a>) -> Vec<Binder> {
    let binders = printer.enter_group(group.variables());
    printer.indent(|printer| {
        for (index, (binder, function)) in binders.iter().zip(group.functions()).enumerate() {
            if index == 0 { &mut *printer } else { printer.gap() }.text("{").name(Some(binder));
            printer.group(|printer| last_part(printer, function));
        }
    });
    printer.text("}");
    binders
}

/// A field that has no name is given its position for one.
fn data(printer: &mut Printer<'_>, datatypes: &[Datatype]) {
    for (index, datatype) in datatypes.iter().enumerate() {
        open(if index == 0 { &mut *printer } else { printer.gap() }, BuiltIn::DefineType);
        printer.annotation(&datatype.generic_type()).group(|printer| {
            printer.indent(|printer| datatype.constructors().for_each(|one| variant(printer, one))).text("}");
        });
    }
}

fn variant(printer: &mut Printer<'_>, constructor: Constructor) {
    printer.gap().text("{").declare_constructor(constructor);
    for (index, field) in constructor.row().fields.iter().enumerate() {
        let label = constructor.row().labels.get(index).cloned().unwrap_or(Label::Position(index + 1));
        printer.text(" {").label(&label).text(" : ").annotation(field).text("}");
    }
    printer.text("}");
}
