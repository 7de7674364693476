//! Prints in the infix notation, with a bracket only where the grammar needs one. The exception is TAPL's:
//! a compound argument of a prefix word has them, as in `succ (pred 0)`.

use super::infix_patterns::{brackets, data, label, pattern};
use super::names::Binder;
use super::printer::{Printer, cell, cells, is_nil};
use crate::language::abt::{
    Abstractor, Binary, Connective, Constructor, DataKind, Group, Item, Literal, Pattern, Procedure, Term,
    Type, Unary, Variable, View,
};
use crate::language::syntax::literal::print_literal;

/// The tiers of the grammar, loosest first.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Tier {
    Open,
    Assignment,
    Or,
    And,
    Comparison,
    List,
    Sum,
    Product,
    Signed,
    Application,
    Atom,
}

/// What follows a term. An open form, such as `let`, would swallow an operator.
#[derive(Clone, Copy, PartialEq)]
enum Sequel {
    Nothing,
    Operator,
}

pub fn item<'a>(printer: &mut Printer<'a>, item: &'a Item) {
    let (variable, binder) = match item {
        // Without brackets it would be the item, which prints no `()`.
        Item::Expression(print) if let View::Procedure(Procedure::Print, _) = print.view() => {
            return enclosed(printer, "(", &[print], ")");
        }
        Item::Expression(expression) => return term(printer, expression),
        Item::Print(text) => return term(printer.text("print "), text),
        Item::Test(claim) => return term(printer.text("test "), claim),
        Item::Data(datatypes, _) => return data(printer, datatypes),
        Item::LetRec(variables, all) => {
            let group = all.group().expect("the item's term is its group");
            let binders = functions(printer, group);
            printer.leave_all(group.variables());
            return printer.enter_all(variables, &binders);
        }
        Item::Let(variable, value) => (variable, binding(printer, variable, value, " =")),
        Item::LetLazy(variable, value) => {
            (variable, constant(printer.text("let lazy "), variable, value, " ="))
        }
        Item::Input { variable, annotation, default, .. } => {
            let binder = printer.text("input ").binder(variable);
            printer.text(" : ").annotation(annotation);
            if let Some(default) = default {
                printer.text(" = ").text(print_literal(default));
            }
            (variable, binder)
        }
    };
    printer.enter(variable, binder);
}

pub fn term<'a>(printer: &mut Printer<'a>, printed: &'a Term) {
    operand(printer, printed, Tier::Open, Sequel::Nothing);
}

/// Prints a term where the grammar wants one of tier `needed`.
fn operand<'a>(printer: &mut Printer<'a>, printed: &'a Term, needed: Tier, sequel: Sequel) {
    let bracketed = match tier(printer, printed) {
        Tier::Open => sequel == Sequel::Operator || needed > Tier::Signed,
        own => own < needed,
    };
    printer.group(|printer| {
        if bracketed {
            printer.text("(").indent(|printer| ungrouped(printer, printed, Sequel::Nothing)).text(")");
        } else {
            ungrouped(printer, printed, sequel);
        }
    });
}

/// Like [`operand`], but a term of just the tier `needed` carries on a chain, whose lines break together.
fn link<'a>(printer: &mut Printer<'a>, printed: &'a Term, needed: Tier, sequel: Sequel) {
    if tier(printer, printed) == needed {
        ungrouped(printer, printed, sequel);
    } else {
        operand(printer, printed, needed, sequel);
    }
}

fn tier(printer: &Printer<'_>, term: &Term) -> Tier {
    match term.view() {
        View::If(..) if let Some((connective, _)) = printer.connective(term) => match connective {
            Connective::And => Tier::And,
            Connective::Or => Tier::Or,
        },
        View::Let(..) if in_sequence(printer, term).is_some() => Tier::Atom,
        View::Try(..) | View::Procedure(Procedure::Print, _) => Tier::Open,
        View::Procedure(Procedure::Assign | Procedure::Update, _) => Tier::Assignment,
        View::Procedure(Procedure::Index, _) | View::Location(_) => Tier::Atom,
        View::Procedure(..) => Tier::Application,
        View::If(..) | View::Ifz(..) | View::Let(..) | View::LetLazy(..) | View::Lam(..) | View::Rec(..) => {
            Tier::Open
        }
        View::Fix(..) | View::LetRec(..) | View::Member(..) | View::GroupPart => Tier::Open,
        View::Binary(binary, ..) => binary_tier(binary),
        View::Construct(constructor, _) if constructor.is_applied() => Tier::Application,
        View::Construct(Constructor::CONS, _) if !(printer.sugared() && is_nil(cells(term).1)) => Tier::List,
        View::Literal(literal) if literal.is_negative() => Tier::Signed,
        View::Unary(Unary::Len, _) | View::Case(..) => Tier::Signed,
        View::Unary(..) | View::Project(..) | View::Ap(..) => Tier::Application,
        View::Variable(_) | View::Literal(_) | View::Error(_) | View::Select(..) => Tier::Atom,
        View::Construct(..) | View::Ascribe(..) => Tier::Atom,
    }
}

fn binary_tier(binary: Binary) -> Tier {
    match binary {
        Binary::Equal | Binary::NotEqual => Tier::Comparison,
        Binary::Less | Binary::LessEqual | Binary::Greater | Binary::GreaterEqual => Tier::Comparison,
        Binary::Plus | Binary::Minus | Binary::Cat => Tier::Sum,
        Binary::Times | Binary::Div | Binary::Rem => Tier::Product,
        Binary::Compare => Tier::Application,
    }
}

fn ungrouped<'a>(printer: &mut Printer<'a>, printed: &'a Term, sequel: Sequel) {
    printer.subterm(printed, |printer| match printed.view() {
        View::Variable(variable) => _ = printer.variable(variable),
        View::Literal(value) => _ = printer.text(print_literal(value)),
        View::GroupPart => unreachable!("a part of a group is not an expression"),
        View::Error(_) => _ = printer.text("error"),
        View::Unary(Unary::Len, text) => enclosed(printer, "|", &[text], "|"),
        View::Unary(unary, _) if unary.row().is_in_prelude() => {
            arguments(printer.word(unary.row().infix), printed)
        }
        View::Binary(binary, ..) if binary.row().is_in_prelude() => {
            arguments(printer.word(binary.row().infix), printed)
        }
        View::Unary(unary, argument) => {
            operand(printer.word(unary.row().infix).text(" "), argument, Tier::Atom, sequel)
        }
        View::Project(field, subject) => {
            operand(printer.word(field.projection().name).text(" "), subject, Tier::Atom, sequel)
        }
        View::Binary(binary, left, right) => {
            operation(printer, binary.row().infix, binary_tier(binary), [left, right], sequel)
        }
        View::If(..) if let Some((connective, operands)) = printer.connective(printed) => match connective {
            Connective::And => operation(printer, "and", Tier::And, operands, sequel),
            Connective::Or => operation(printer, "or", Tier::Or, operands, sequel),
        },
        View::If(test, yes, no) => conditional(printer, "if ", [test, yes, no]),
        View::Ifz(test, yes, no) => conditional(printer, "ifz ", [test, yes, no]),
        View::Let(..) if in_sequence(printer, printed).is_some() => {
            printer.text("(").indent(|printer| sequence(printer, printed)).text(")");
        }
        View::Procedure(called, _) => procedure(printer, called, printed, sequel),
        View::Try(body, text, handler) => attempt(printer, body, text, handler),
        View::Location(location) => _ = printer.location(location),
        View::Let(value, x, body) => local(printer, x, |printer| binding(printer, x, value, " be"), body),
        View::LetLazy(value, x, body) => {
            local(printer, x, |printer| constant(printer.text("let lazy "), x, value, " be"), body)
        }
        View::Lam(annotation, parameter, body) => {
            function(printer.text("fun"), vec![(parameter, annotation)], body, " =>")
        }
        View::LetRec(group, _) | View::Member(group, _) => {
            printer.group(|printer| {
                functions(printer, group);
                printer.gap().text("in");
            });
            term(printer.gap(), group.body());
            printer.leave_all(group.variables());
        }
        View::Rec(annotation, itself, body) | View::Fix(annotation, itself, body) => {
            _ = recursive(printer.text("rec "), annotation, itself, body, " =>")
        }
        View::Ap(function, argument) => {
            link(printer, function, Tier::Application, Sequel::Operator);
            printer.indent(|printer| operand(printer.gap(), argument, Tier::Atom, sequel));
        }
        View::Construct(Constructor::CONS, _) => list(printer, printed, sequel),
        View::Construct(constructor, _) if constructor.kind() == DataKind::Declared => {
            arguments(printer.constructor(constructor), printed)
        }
        View::Construct(constructor, [inner]) if constructor.kind() == DataKind::Variant => {
            // Any looser term might have a `>` of its own.
            printer.text("<").label(&constructor.row().labels[0]).text(" = ");
            operand(printer, &inner.body, Tier::Application, Sequel::Operator);
            printer.text(">");
        }
        View::Construct(constructor, _) => fields(printer, constructor, printed),
        View::Select(label, record) => {
            // `1.2` would be a fraction.
            if let View::Literal(Literal::Num(_)) = record.view() {
                enclosed(printer, "(", &[record], ")");
            } else {
                operand(printer, record, Tier::Atom, Sequel::Operator);
            }
            printer.text(".").label(label);
        }
        View::Case(subject, patterns, arms) => case(printer, subject, patterns, arms),
        View::Ascribe(inner, annotation) => {
            enclosed(printer, "(", &[inner], " : ");
            printer.annotation(annotation).text(")");
        }
    });
}

fn procedure<'a>(printer: &mut Printer<'a>, called: Procedure, printed: &'a Term, sequel: Sequel) {
    let operands = Vec::from_iter(printed.subterms());
    match (called, &operands[..]) {
        (Procedure::Deref, [cell]) => operand(printer.text("!"), cell, Tier::Atom, sequel),
        (Procedure::Print, [text]) => term(printer.text("print "), text),
        (Procedure::Index | Procedure::Update, [array, index, ..]) => {
            operand(printer, array, Tier::Atom, Sequel::Operator);
            enclosed(printer, ".[", &[index], "]");
        }
        (Procedure::Assign, [cell, _]) if let View::Procedure(Procedure::Index, _) = cell.view() => {
            enclosed(printer, "(", &[cell], ")")
        }
        (Procedure::Assign, [cell, _]) => operand(printer, cell, Tier::Or, Sequel::Operator),
        _ => arguments(printer.word(called.row().infix), printed),
    }
    if let (Procedure::Assign | Procedure::Update, [.., value]) = (called, &operands[..]) {
        printer.text(" :=").indent(|printer| operand(printer.gap(), value, Tier::Or, sequel));
    }
}

fn attempt<'a>(printer: &mut Printer<'a>, body: &'a Term, text: &'a Variable, handler: &'a Term) {
    printer.group(|printer| block(printer.text("try"), body)).gap().word("with");
    if printer.is_ignored(text, handler) {
        printer.group(|printer| block(printer, handler));
    } else {
        printer
            .text(" ")
            .bind_in_handler(text)
            .text(" =>")
            .group(|printer| block(printer, handler))
            .leave(text);
    }
}

/// The two parts of a `let` that a reader knows as `(a; b)`. Its first part has lost its annotation once it has stepped.
fn in_sequence<'t>(printer: &Printer<'_>, term: &'t Term) -> Option<[&'t Term; 2]> {
    let View::Let(first, ignored, then) = term.view() else { return None };
    let is_unit = match first.view() {
        View::Ascribe(_, annotation) => *annotation == Type::unit(),
        View::Procedure(procedure, _) => procedure.signature().1 == Type::unit(),
        View::Construct(constructor, _) => constructor == Constructor::unit(),
        _ => false,
    };
    let is_sugared = printer.is_as_written && printer.sugared();
    (is_sugared && is_unit && printer.is_ignored(ignored, then)).then(|| [first.bare(), then])
}

/// `a; b; c`
fn sequence<'a>(printer: &mut Printer<'a>, mut rest: &'a Term) {
    while let Some([first, then]) = in_sequence(printer, rest) {
        term(printer, first);
        printer.text(";").gap();
        rest = then;
    }
    term(printer, rest);
}

/// Terms between brackets, separated by commas, as many on a line as fit.
fn enclosed<'a>(printer: &mut Printer<'a>, open: &'static str, terms: &[&'a Term], close: &'static str) {
    printer.text(open).indent(|printer| {
        let Some((first, others)) = terms.split_first() else { return };
        term(printer, first);
        for next in others {
            printer.text(",").group(|printer| term(printer.gap(), next));
        }
    });
    printer.text(close);
}

/// The arguments of an operator that is written as a function is.
fn arguments<'a>(printer: &mut Printer<'a>, printed: &'a Term) {
    printer.indent(|printer| {
        printed.subterms().for_each(|argument| operand(printer.gap(), argument, Tier::Atom, Sequel::Operator))
    });
}

/// A pair, a record or `[]`.
fn fields<'a>(printer: &mut Printer<'a>, constructor: Constructor, printed: &'a Term) {
    let [open, close] = brackets(constructor);
    printer.text(open).indent(|printer| {
        for (position, index) in printed.written_order().enumerate() {
            printer.text(if position == 0 { "" } else { "," }).group(|printer| {
                label(
                    if position == 0 { &mut *printer } else { printer.gap() },
                    constructor,
                    index,
                    position,
                );
                term(printer, &printed.arguments()[index].body);
            });
        }
    });
    printer.text(close);
}

/// `let rec f x = e and g y = e`. The scope of their names has not ended.
fn functions<'a>(printer: &mut Printer<'a>, group: Group<'a>) -> Vec<Binder> {
    let binders = printer.enter_group(group.variables());
    for (index, (binder, value)) in binders.iter().zip(group.functions()).enumerate() {
        if index == 0 {
            printer.text("let rec ")
        } else {
            printer.gap().text("and ")
        };
        printer.name(Some(binder)).group(|printer| function(printer, Vec::new(), value, " ="));
    }
    binders
}

/// After a gap, indented.
fn block<'a>(printer: &mut Printer<'a>, body: &'a Term) {
    printer.indent(|printer| term(printer.gap(), body));
}

fn operation<'a>(
    printer: &mut Printer<'a>,
    sign: &'static str,
    own: Tier,
    [left, right]: [&'a Term; 2],
    sequel: Sequel,
) {
    let tighter = match own {
        Tier::Or => Tier::And,
        Tier::And => Tier::Comparison,
        Tier::Comparison => Tier::List,
        Tier::Sum => Tier::Product,
        _ => Tier::Signed,
    };
    // Comparisons do not chain; the others group to the left.
    link(printer, left, if own == Tier::Comparison { tighter } else { own }, Sequel::Operator);
    printer.gap().text(sign).text(" ").indent(|printer| operand(printer, right, tighter, sequel));
}

fn list<'a>(printer: &mut Printer<'a>, printed: &'a Term, sequel: Sequel) {
    let (heads, end) = match cell(printed) {
        Some((head, tail)) if !printer.sugared() => (vec![head], tail),
        _ => cells(printed),
    };
    if printer.sugared() && is_nil(end) {
        return enclosed(printer, "[", &heads, "]");
    }
    for head in heads {
        operand(printer, head, Tier::Sum, Sequel::Operator);
        printer.gap().text(":: ");
    }
    operand(printer, end, Tier::List, sequel);
}

fn conditional<'a>(printer: &mut Printer<'a>, word: &'static str, [test, yes, no]: [&'a Term; 3]) {
    let is_conditional = |printer: &Printer<'_>, part: &Term| {
        matches!(part.view(), View::If(..) | View::Ifz(..)) && printer.connective(part).is_none()
    };
    printer.group(|printer| {
        let [open, close] = if printer.is_as_written && is_conditional(printer, test) {
            ["(", ") then"]
        } else {
            ["", " then"]
        };
        enclosed(printer.text(word), open, &[test], close);
        block(printer, yes);
    });
    printer.gap().text("else");
    if is_conditional(printer, no) {
        ungrouped(printer.text(" "), no, Sequel::Nothing);
    } else {
        printer.group(|printer| block(printer, no));
    }
}

fn case<'a>(printer: &mut Printer<'a>, subject: &'a Term, patterns: &[Pattern], arms: &'a [Abstractor]) {
    let [open, close] = if has_bare_record(subject) { ["case (", ") {"] } else { ["case ", " {"] };
    enclosed(printer, open, &[subject], close);
    printer.indent(|printer| {
        for (index, (written, Abstractor { binders, body })) in patterns.iter().zip(arms).enumerate() {
            let names = printer.pattern_binders(binders);
            pattern(printer.gap().text(if index == 0 { "" } else { "| " }), written, &mut names.iter());
            printer.enter_all(binders, &names);
            printer.text(" =>").group(|printer| block(printer, body));
            printer.leave_all(binders);
        }
    });
    printer.gap().text("}");
}

/// Whether a subject may have a `{` in no other bracket, which would be taken for the start of the arms.
fn has_bare_record(subject: &Term) -> bool {
    let has_record = |written: &Type| {
        written
            .all_parts()
            .any(|part| matches!(part, Type::Data(datatype, _) if datatype.row().kind == DataKind::Record))
    };
    match subject.view() {
        View::Construct(constructor, _) if !constructor.row().labels.is_empty() => true,
        // These have brackets of their own.
        View::Construct(Constructor::PAIR, _) | View::Case(..) => false,
        // An annotation may be written without any, as in `let x : {a : num} = e`.
        View::Rec(Some(written), ..) | View::Fix(Some(written), ..) | View::Ascribe(_, written)
            if has_record(written) =>
        {
            true
        }
        _ => subject.subterms().any(has_bare_record),
    }
}

/// `let ... in body`, where `head` prints what stands before the `in`.
fn local<'a>(
    printer: &mut Printer<'a>,
    x: &'a Variable,
    head: impl Fn(&mut Printer<'a>) -> Binder,
    body: &'a Term,
) {
    printer.group(|printer| {
        let binder = head(printer);
        printer.gap().text("in").enter(x, binder);
    });
    if matches!(body.view(), View::Let(..) | View::LetLazy(..)) {
        ungrouped(printer.gap(), body, Sequel::Nothing);
    } else {
        term(printer.gap(), body);
    }
    printer.leave(x);
}

/// `let x be e`, with the given word for `be`. Gives the binder, whose scope has not begun.
fn binding<'a>(
    printer: &mut Printer<'a>,
    variable: &'a Variable,
    value: &'a Term,
    be: &'static str,
) -> Binder {
    match value.view() {
        View::Rec(annotation, itself, body) if itself.name() == variable.name() && printer.sugared() => {
            recursive(printer.text("let rec "), annotation, itself, body, " =")
        }
        View::Lam(..) if printer.sugared() => {
            let binder = printer.text("let ").binder(variable);
            function(printer, Vec::new(), value, " =");
            binder
        }
        _ => constant(printer.text("let "), variable, value, be),
    }
}

/// `x [: T] be e`
fn constant<'a>(printer: &mut Printer<'a>, x: &'a Variable, value: &'a Term, be: &'static str) -> Binder {
    let binder = printer.binder(x);
    annotated_body(printer, value, be);
    binder
}

fn annotated_body<'a>(printer: &mut Printer<'a>, body: &'a Term, separator: &'static str) {
    match body.view() {
        View::Ascribe(inner, annotation) if printer.sugared() => {
            block(printer.text(" : ").annotation(annotation).text(separator), inner);
        }
        _ => block(printer.text(separator), body),
    }
}

/// `f parameter... = e`, or `f : T = e` with the type of the whole function.
fn recursive<'a>(
    printer: &mut Printer<'a>,
    annotation: Option<&Type>,
    itself: &'a Variable,
    body: &'a Term,
    separator: &'static str,
) -> Binder {
    let binder = printer.binder(itself);
    printer.enter(itself, binder);
    match (annotation, body.view()) {
        (Some(annotation), _) => block(printer.text(" : ").annotation(annotation).text(separator), body),
        (None, View::Lam(..)) if printer.sugared() => function(printer, Vec::new(), body, separator),
        (None, _) => block(printer.text(separator), body),
    }
    printer.leave(itself);
    binder
}

/// ` parameter... [: T] => e`, where the functions directly inside `body` add their parameters to these.
fn function<'a>(
    printer: &mut Printer<'a>,
    mut parameters: Vec<(&'a Variable, Option<&'a Type>)>,
    mut body: &'a Term,
    separator: &'static str,
) {
    while printer.sugared()
        && let View::Lam(annotation, parameter, inner) = body.view()
    {
        parameters.push((parameter, annotation));
        body = inner;
    }
    for (parameter, annotation) in &parameters {
        match annotation {
            Some(annotation) => {
                printer.text(" (").parameter(parameter).text(" : ").annotation(annotation).text(")")
            }
            None => printer.text(" ").parameter(parameter),
        };
    }
    annotated_body(printer, body, separator);
    parameters.iter().rev().for_each(|(parameter, _)| printer.leave(parameter));
}
