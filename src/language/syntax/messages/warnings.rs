//! The warnings: text that is a program, but probably not the one that was meant. Resolved items go in. The terms say
//! what the text was taken for, and their spans what stands beside them.

use rustc_hash::FxHashSet;

use super::forgotten_rec::forgotten_recs;
use crate::language::abt::{Binary, DataKind, Item, Literal, Operator, Program, Term, Unary, Variable, View};
use crate::language::source::{Diagnostic, Span, Topic, cite};
use crate::language::syntax::lexer::is_name;
use crate::language::syntax::notation::Notation;
use crate::language::syntax::resolve::scope::{BUILT_IN_TYPES, Scope};
use crate::language::syntax::text::{LINE_ENDS, Text, continues_name};

/// `scope` is the one before the items, and `free` has the variables that nothing binds.
pub fn warnings(items: &[Item], text: Text<'_>, scope: Scope, free: &FxHashSet<Variable>) -> Vec<Diagnostic> {
    let mut lint =
        Lint { text, scope, used: FxHashSet::default(), unless_used: Vec::new(), warnings: Vec::new() };
    for item in items {
        lint.warnings.extend(forgotten_recs(item, free));
        item.term().into_iter().for_each(|term| lint.visit(term));
        if let (Item::Let(variable, _), Notation::Infix) = (item, text.notation) {
            lint.assignment(variable);
        }
        lint.scope.enter_item(item);
    }
    let unused = lint.unless_used.into_iter().filter(|(variable, _)| !lint.used.contains(variable));
    lint.warnings.into_iter().chain(unused.map(|(_, warning)| warning)).collect()
}

/// Leaves out the warning that only a typed program deserves.
pub fn untyped_warnings(program: &Program) -> Vec<Diagnostic> {
    program.warnings.iter().filter(|warning| warning.topic != Topic::DeclaredFree).cloned().collect()
}

struct Lint<'a> {
    text: Text<'a>,
    scope: Scope,
    used: FxHashSet<&'a Variable>,
    /// Warnings that hold only if their variables are never used.
    unless_used: Vec<(&'a Variable, Diagnostic)>,
    warnings: Vec<Diagnostic>,
}

impl<'a> Lint<'a> {
    fn visit(&mut self, term: &'a Term) {
        self.root(term);
        for argument in term.arguments() {
            argument.binders.iter().for_each(|binder| self.scope.enter(binder));
            self.visit(&argument.body);
            argument.binders.iter().for_each(|binder| self.scope.leave(binder));
        }
    }

    /// A message is large, so this is kept out of the frames of the recursion.
    #[inline(never)]
    fn root(&mut self, term: &'a Term) {
        let is_infix = self.text.notation == Notation::Infix && self.text.holds(term.span());
        match term.view() {
            View::Variable(variable) => _ = self.used.insert(variable),
            View::Case(_, patterns, arms) => {
                let names = patterns.iter().zip(arms).filter(|(pattern, _)| pattern.is_name());
                names.for_each(|(_, arm)| self.lower_case_constructor(&arm.binders[0]));
            }
            View::Lam(annotation, parameter, body) if is_infix && annotation.is_none() => {
                self.result_type(parameter, body)
            }
            View::Lam(_, _, body) if self.text.notation == Notation::Curly => self.type_as_parameter(body),
            View::Binary(Binary::Minus, _, right) if is_infix => {
                self.double_minus(term.span());
                self.leading_minus(term.span(), right.span());
            }
            View::Literal(_) if is_infix && self.text.at(term.span()).starts_with("- ") => {
                self.double_minus(term.span())
            }
            _ => {}
        }
        if is_infix {
            let is_operand =
                matches!(term.view(), View::Variable(_) | View::Literal(Literal::Num(_)) | View::Select(..));
            self.warnings.extend(if is_operand { self.division(term) } else { None });
            self.warnings.extend(
                arguments(term).filter_map(|argument| argument_starts_line(self.text, argument.span())),
            );
        }
    }

    /// `a // 2`, where all of the comment could be the rest of the line's code.
    fn division(&self, operand: &Term) -> Option<Diagnostic> {
        let (text, span) = (self.text, operand.span());
        let after = text.after(span).trim_start_matches([')', '|']);
        // After a wider gap it is plainly a comment.
        let from_sign = after.strip_prefix(' ').unwrap_or(after);
        let comment = from_sign.strip_prefix("//")?.split(LINE_ENDS).next()?.trim();

        // A comment that compares is rather the condition of its branch, unless it starts and ends with a number.
        let is_digit = |character: char| character.is_ascii_digit();
        let may_compare = comment.starts_with(is_digit) && comment.trim_end_matches(';').ends_with(is_digit);
        let signs = [" ()+-*/%;", if may_compare { "<>" } else { "" }].concat();
        let operands =
            if may_compare { comment.replace("==", " ").replace("!=", " ") } else { comment.to_owned() };
        let words = Vec::from_iter(operands.split(|c| signs.contains(c)).filter(|word| !word.is_empty()));
        // In `let x = 7 // 2 in x` and `let x = 7 // 2; x`, the `x` is not in scope yet.
        let line = text.before(span).rsplit(LINE_ENDS).next()?;
        let ends_definition = words.contains(&"in") || comment.contains(';');
        let is_being_defined = |word: &str| ends_definition && line.contains(&format!("let {word} "));
        let is_operand = |word: &&str| match self.scope.find(word) {
            // By itself, the name of a constructor or of the prelude's function is rather a remark.
            Some(_) => words.len() > 1 || self.scope.is_own_variable(word),
            None => *word == "in" || word.chars().all(is_digit) || is_being_defined(word),
        };
        let starts_well = comment.starts_with(|first| continues_name(first) || first == '(');
        // `fact 5 // 120` notes a result.
        let is_result = matches!(operand.view(), View::Literal(_)) && follows_operand(text, span);
        let start = text.span().end - from_sign.len() as u32;
        let sign = Span { start, end: start + "//".len() as u32 };
        (starts_well && !words.is_empty() && words.iter().all(is_operand) && !is_result).then(|| {
            Diagnostic::rejected(
                "`//` starts a comment, and does not divide",
                sign,
                "the rest of the line is not read",
            )
            .help("`/` divides integers; if this is a comment, put two spaces before it")
        })
    }

    /// `a -- b`. `whole` may be the negation.
    fn double_minus(&mut self, whole: Span) {
        let text = self.text;
        if text.at(whole).starts_with('-') && text.before(whole).ends_with('-') {
            let signs = Span { start: whole.start - 1, end: whole.start + 1 };
            let warning =
                Diagnostic::rejected("`--` does not start a comment", signs, "these are two minus signs");
            self.warnings
                .push(warning.help("a comment starts with `//`; to subtract a negation, write `a - -b`"));
        }
    }

    /// A `-b` that starts its line, and is the end of the subtraction `whole`.
    fn leading_minus(&mut self, whole: Span, right: Span) {
        let (text, sign) = (self.text, Span { start: right.start - 1, end: right.start });
        if whole.start < sign.start && text.before(right).ends_with('-') && starts_line(text, sign) {
            let warning = Diagnostic::rejected(GOES_ON, sign, "this is read as a subtraction");
            self.warnings
                .push(warning.help("end the item above with `;`; if this is a subtraction, indent it"));
        }
    }

    /// The item `x = 2`, where an `x` is defined above.
    fn assignment(&mut self, variable: &'a Variable) {
        let (text, name, span) = (self.text, variable.name(), variable.span());
        let has_keyword = ["let", "rec"].iter().any(|word| text.before(span).trim_end().ends_with(word));
        let is_defined = self.scope.is_own_variable(name)
            && self.scope.find(name).is_some_and(|earlier| text.holds(earlier.span()));
        if is_defined && !has_keyword && text.after(span).trim_start().starts_with('=') {
            let message = format!("this defines another {}, which is never used", cite(name));
            let warning = Diagnostic::rejected(message, span, "`=` defines").help(
                "`==` compares; a variable never changes, so what was defined above keeps the old value",
            );
            self.unless_used.push((variable, warning));
        }
    }

    /// `fun x : num => 1`, where nothing says that `x` is a number.
    fn result_type(&mut self, parameter: &'a Variable, body: &Term) {
        let (name, written) = (parameter.name(), body.span());
        if matches!(body.view(), View::Ascribe(inner, _) if written.end <= inner.span().start)
            && name != "_"
            && self.text.before(parameter.span()).trim_end().ends_with("fun")
        {
            let message = format!("this is the type of the result, and not of {}", cite(name));
            let help = format!("write `fun ({name} : {}) => ...`", self.text.at(written));
            self.unless_used.push((parameter, Diagnostic::rejected(message, written, "").help(help)));
        }
    }

    /// `{fun {x number} e}`. `rest` follows the first parameter.
    fn type_as_parameter(&mut self, rest: &'a Term) {
        if let View::Lam(None, parameter, _) = rest.view()
            && let name = parameter.name()
            && name != "list"
            && BUILT_IN_TYPES.contains(&name)
        {
            let message = format!("{} is read as a name", cite(name));
            let warning = Diagnostic::rejected(message, parameter.span(), "this is a parameter");
            self.unless_used
                .push((parameter, warning.help(format!("an annotation has a colon: `x : {name}`"))));
        }
    }

    /// The whole pattern `none`, where `None` is a constructor.
    fn lower_case_constructor(&mut self, binder: &'a Variable) {
        let (first, rest) = binder.name().split_at(binder.name().ceil_char_boundary(1));
        let meant = first.to_uppercase() + rest;
        if meant != binder.name() && matches!(self.scope.find_operator(&meant), Some(Operator::Construct(_)))
        {
            let message = format!("{} is not a constructor", cite(binder.name()));
            let warning =
                Diagnostic::rejected(message, binder.span(), "so it is a name, and matches anything");
            self.unless_used.push((binder, warning.help(format!("did you mean {}?", cite(&meant)))));
        }
    }
}

const GOES_ON: &str = "this line goes on with the one above";

/// An argument at the very start of a line was probably meant to start an item.
pub fn argument_starts_line(text: Text<'_>, argument: Span) -> Option<Diagnostic> {
    starts_line(text, argument).then(|| {
        let help = match text.before(argument).trim_end_matches('(').trim_end().ends_with(';') {
            true => "the `;` above is in a comment, which `//` starts; `/` divides integers",
            false => "end the item above with `;`; if this is an argument, indent it",
        };
        Diagnostic::rejected(GOES_ON, argument, "this is read as an argument").help(help)
    })
}

/// The parts of a term that are written as the arguments of a function are.
fn arguments(term: &Term) -> impl Iterator<Item = &Term> {
    let others = match term.view() {
        View::Ap(..) => 1,
        View::Construct(constructor, _) if constructor.kind() == DataKind::Declared => 0,
        View::Unary(unary, _) if unary != Unary::Len => 0,
        _ => usize::MAX,
    };
    term.subterms().skip(others)
}

/// Whether an operand stands before this one, with only a space or a bracket between.
fn follows_operand(text: Text<'_>, span: Span) -> bool {
    let has_brackets = text.after(span).starts_with(')');
    let before = text.before(span).trim_end_matches(|c| c == ' ' || has_brackets && c == '(');
    let word = &before[before.trim_end_matches(continues_name).len()..];
    before.ends_with([')', ']', '"']) || is_name(word, Notation::Infix)
}

fn starts_line(text: Text<'_>, term: Span) -> bool {
    text.before(term).trim_end_matches('(').ends_with(LINE_ENDS)
}
