//! Any term, printed in any notation, reads back as the same term up to renaming. The terms here are random
//! trees over the whole signature, with no regard for types, and with the worst names and strings.

use fastrand::Rng;

use super::{NOTATIONS, read_text};
use crate::language::abt::{
    Abstractor, Constructor, Datatype, Form, Item, Literal, Operator, Program, Term, Type, Variable, View,
    alpha_equivalent,
};
use crate::language::source::Span;
use crate::language::syntax::abstracted::SIGNATURE;
use crate::language::syntax::{Notation, Scope, print_marked, print_program, print_term};
use crate::semantics::generate::build;

const NAMES: &str = "x x x x1 f f _ in let be first list with fun rec z s num str nil empty \
                     true cons define print is-even? + - -> * 1+ #t x' x₁ λ λx 长度 ?";
const STRINGS: [&str; 9] =
    ["", "abc", "a]b", "\"", "\\n", "a\r\n\tb", "\0\u{1b}\u{85}", " −“é😀\u{200b}", "/* ; //"];

struct Forest {
    rng: Rng,
    scope: Vec<Variable>,
}

impl Forest {
    fn new(seed: u64) -> Forest {
        Forest { rng: Rng::with_seed(seed), scope: Vec::new() }
    }

    /// Sometimes a variable that is bound already, as substitution leaves them.
    fn binder(&mut self) -> Variable {
        let name = self.rng.choice(NAMES.split(' ').collect::<Vec<_>>()).unwrap();
        match self.rng.choice(&self.scope) {
            Some(again) if self.rng.u8(..6) == 0 => again.clone(),
            _ => build::fresh(name),
        }
    }

    fn literal(&mut self) -> Literal {
        match self.rng.u8(..4) {
            0 => Literal::Str(self.rng.choice(STRINGS).unwrap().into()),
            1 => Literal::Bool(self.rng.bool()),
            2 => Literal::Num(self.rng.i128(..).into()),
            _ => Literal::Num(self.rng.i8(-2..3).into()),
        }
    }

    fn annotation(&mut self) -> Type {
        match self.rng.usize(..9) {
            0 => Type::arrow(self.annotation(), self.annotation()),
            1 => Type::product(self.annotation(), self.annotation()),
            2 => Type::list(self.annotation()),
            other => [Type::Num, Type::Str, Type::Bool, Type::Hole][other % 4].clone(),
        }
    }

    fn term(&mut self, depth: usize) -> Term {
        if depth == 0 || self.rng.u8(..6) == 0 {
            return match self.rng.choice(&self.scope) {
                Some(variable) if self.rng.u8(..3) > 0 => build::variable(variable),
                _ if self.rng.bool() => build::literal(self.literal()),
                _ => self.rng.choice([build::nil(), build::error()]).unwrap(),
            };
        }
        // The primitives are many, and less often the cause of a slip. Only the abstract notation reads
        // trees.
        let has_primitives = self.rng.bool();
        let operators = SIGNATURE.iter().map(|(_, operator)| operator).filter(|operator| match operator {
            Operator::Unary(_) | Operator::Binary(_) => has_primitives,
            Operator::Construct(Constructor { datatype, .. }) | Operator::Case(datatype) => {
                matches!(datatype, Datatype::Pair | Datatype::List)
            }
            _ => true,
        });
        let operator = self.rng.choice(Vec::from_iter(operators)).unwrap().clone();
        self.operation(operator, depth - 1)
    }

    fn operation(&mut self, operator: Operator, depth: usize) -> Term {
        let operator = match operator {
            Operator::Lam(_) => Operator::Lam(self.rng.bool().then(|| self.annotation())),
            Operator::Rec(_) => Operator::Rec(self.rng.bool().then(|| self.annotation())),
            Operator::Ascribe(_) => Operator::Ascribe(self.annotation()),
            other => other,
        };
        let argument = |&valence: &usize| {
            let binders: Vec<Variable> = (0..valence).map(|_| self.binder()).collect();
            self.scope.extend(binders.iter().cloned());
            let body =
                if matches!(operator, Operator::Rec(_)) { self.function(depth) } else { self.term(depth) };
            self.scope.truncate(self.scope.len() - valence);
            Abstractor::new(binders, body)
        };
        let arguments: Vec<Abstractor> = operator.arity().iter().map(argument).collect();
        Term::new(operator, arguments, Span::NOWHERE)
    }

    fn function(&mut self, depth: usize) -> Term {
        if self.rng.u8(..4) > 0 {
            return self.operation(Operator::Lam(None), depth);
        }
        build::operation(Operator::Ascribe(self.annotation()), [self.function(depth)])
    }

    fn item(&mut self) -> Item {
        let item = match self.rng.u8(..6) {
            0 => Item::Print(self.term(2)),
            1 => Item::Let(self.binder(), self.term(3)),
            2 => Item::LetLazy(self.binder(), self.term(3)),
            3 => Item::Input {
                variable: self.binder(),
                annotation: self.annotation(),
                default: self.rng.bool().then(|| self.literal()),
                span: Span::NOWHERE,
            },
            _ => Item::Expression(self.term(5)),
        };
        self.scope.extend(item.variable().cloned());
        item
    }
}

/// The whole program as one term, from which it could be told again.
fn as_term(program: &Program) -> Term {
    program.items.iter().rfold(build::nil(), |rest, item| {
        let (operator, value) = match item {
            Item::Expression(term) => (Operator::Construct(Constructor::PAIR), term.clone()),
            Item::Print(term) => (Operator::Construct(Constructor::CONS), term.clone()),
            Item::Let(_, term) => (Operator::Let, term.clone()),
            Item::LetLazy(_, term) => (Operator::LetLazy, term.clone()),
            Item::Input { annotation, default, .. } => {
                let default = default.clone().map_or_else(build::nil, build::literal);
                (Operator::Let, build::operation(Operator::Ascribe(annotation.clone()), [default]))
            }
        };
        let rest = Abstractor::new(Vec::from_iter(item.variable().cloned()), rest);
        Term::new(operator, [value.into(), rest], Span::NOWHERE)
    })
}

/// The term with `error` at `path`, unless that is where a `rec` needs its function.
fn erased(term: &Term, path: &[usize]) -> Option<Term> {
    let (Form::Operation(operator, arguments), [index, rest @ ..]) = (term.form(), path) else {
        return Some(build::error());
    };
    let mut arguments = arguments.clone();
    arguments[*index].body = erased(&arguments[*index].body, rest)?;
    let spoilt =
        matches!(operator, Operator::Rec(_)) && matches!(arguments[0].body.bare().view(), View::Error);
    (!spoilt).then(|| Term::new(operator.clone(), arguments, Span::NOWHERE))
}

fn reads_as(text: &str, notation: Notation, program: &Program) -> bool {
    read_text(text, Some(notation), &mut Scope::closed())
        .is_ok_and(|(read, _)| alpha_equivalent(&as_term(&read), &as_term(program)))
}

#[test]
fn a_printed_program_reads_back() {
    for seed in 0..1500 {
        let mut forest = Forest::new(seed);
        let program = Program { items: (0..seed % 5).map(|_| forest.item()).collect() };
        for notation in NOTATIONS {
            let text = print_program(&program, notation, forest.rng.usize(..120));
            assert!(reads_as(&text, notation, &program), "seed {seed}:\n{text}");
        }
    }
}

#[test]
fn a_marked_term_reads_back_and_marks_its_subterm() {
    for seed in 0..800 {
        let mut forest = Forest::new(seed);
        let term = forest.term(5);
        let (mut path, mut subterm) = (Vec::new(), &term);
        while !subterm.arguments().is_empty() && forest.rng.u8(..4) > 0 {
            let index = forest.rng.usize(..subterm.arguments().len());
            path.push(index);
            subterm = &subterm.arguments()[index].body;
        }
        for notation in NOTATIONS {
            let (text, range) = print_marked(&term, notation, &path);
            assert!(reads_as(&text, notation, &term.clone().into()), "seed {seed}: {text}");
            // With `error` for the marked text, it is the term with `error` for the subterm.
            let cut = format!("{} error {}", &text[..range.start], &text[range.end..]);
            if let Some(expected) = erased(&term, &path) {
                assert!(reads_as(&cut, notation, &expected.into()), "seed {seed}: {text} at {range:?}");
            }
        }
    }
}

#[test]
fn no_infix_bracket_is_spare_but_after_a_prefix_word() {
    for seed in 0..300 {
        let term = Forest::new(seed).term(4);
        let text = print_term(&term, Notation::Infix);
        let mut open = Vec::new();
        for (end, bracket) in text.match_indices(['(', ')']) {
            let Some(start) = (if bracket == ")" { open.pop() } else { None }) else {
                open.push(end);
                continue;
            };
            let words = ["succ ", "pred ", "iszero ", "not ", "fst ", "snd ", "show ", "list "];
            let without = [&text[..start], &text[start + 1..end], &text[end + 1..]].join(" ");
            let excused = words.iter().any(|word| text[..start].ends_with(word));
            assert!(
                excused || !reads_as(&without, Notation::Infix, &term.clone().into()),
                "seed {seed}: {text}"
            );
        }
    }
}

#[test]
fn a_deep_term_prints_in_linear_space_and_reads_back() {
    const DEPTH: usize = 1000;
    let shapes = [
        ("", " + 1"),
        ("error :: ", ""),
        ("[", "]"),
        ("let x = ", " in x"),
        ("let x = 1 in ", ""),
        ("", " 1"),
        ("if ", " then 1 else 2"),
    ];
    crate::language::stack::with_room(0, || {
        for (before, after) in shapes {
            let text = before.repeat(DEPTH) + "0" + &after.repeat(DEPTH);
            let (program, _) = read_text(&text, None, &mut Scope::closed()).unwrap();
            for notation in NOTATIONS {
                let text = print_program(&program, notation, 80);
                assert!(
                    text.len() < 200 * DEPTH && reads_as(&text, notation, &program),
                    "{before}{after} {notation:?}"
                );
            }
        }
    });
}
