//! Any term, printed in any notation, reads back as the same term up to renaming. The terms here are random
//! trees over the whole signature, with no regard for types, and with the worst names and strings.

use fastrand::Rng;

use super::{NOTATIONS, read_text, seeds};
use crate::language::abt::build;
use crate::language::abt::{
    Abstractor, Alternative, Binary, Constructor, DataKind, Datatype, Declaration, Form, Group, Item, Label,
    Literal, Operator, Pattern, PatternForm, Program, Term, Type, Variable, View, alpha_equivalent, declare,
};
use crate::language::source::Span;
use crate::language::syntax::abstracted::SIGNATURE;
use crate::language::syntax::{
    Notation, Scope, print_marked, print_program, print_term, resolve::records, sugar,
};

const NAMES: &str = "x x x x1 f f _ in let be first list with fun rec z s num str nil empty \
                     Some None data test type record get triv pair map compare match in true cons define print is-even? + - -> * 1+ #t x' x₁ λ λx 长度 ?";
const STRINGS: [&str; 9] =
    ["", "abc", "a]b", "\"", "\\n", "a\r\n\tb", "\0\u{1b}\u{85}", " −“é😀\u{200b}", "/* ; //"];

struct Forest {
    rng: Rng,
    scope: Vec<Variable>,
    /// Whether it makes records, patterns and groups too.
    has_data: bool,
    declared: Vec<Datatype>,
}

impl Forest {
    fn new(seed: u64) -> Forest {
        Forest { rng: Rng::with_seed(seed), scope: Vec::new(), has_data: seed % 2 == 1, declared: Vec::new() }
    }

    fn name(&mut self) -> &'static str {
        self.rng.choice(NAMES.split(' ').collect::<Vec<_>>()).unwrap()
    }

    /// Sometimes a variable that is bound already, as substitution leaves them.
    fn binder(&mut self) -> Variable {
        let name = self.name();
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
            3 if self.has_data => {
                let datatype = self.constructor().datatype;
                Type::Data(datatype, (0..datatype.row().parameters).map(|_| self.simple_type()).collect())
            }
            other => [Type::Num, Type::Str, Type::Bool, Type::Hole][other % 4].clone(),
        }
    }

    fn simple_type(&mut self) -> Type {
        self.rng.choice([Type::Num, Type::list(Type::Str), Type::arrow(Type::Bool, Type::Num)]).unwrap()
    }

    fn labels(&mut self) -> Vec<Label> {
        let names = ["a", "test", "data", "é", "record"].map(|name| Label::Name(name.into()));
        let all = [Label::Position(1), Label::Position(2)].into_iter().chain(names);
        let mut labels = Vec::from_iter(all.filter(|_| self.rng.u8(..4) == 0));
        self.rng.shuffle(&mut labels);
        labels
    }

    fn constructor(&mut self) -> Constructor {
        let declared = self.declared.iter().flat_map(|datatype| datatype.constructors());
        let all = Vec::from_iter(declared.chain([Constructor::PAIR, Constructor::NIL, Constructor::CONS]));
        let mut labels = self.labels();
        labels.sort();
        if self.rng.u8(..4) == 0 { Constructor::record(&labels) } else { self.rng.choice(all).unwrap() }
    }

    fn pattern(&mut self, depth: usize) -> Pattern {
        let form = match self.rng.usize(..2 + 2 * depth) {
            0 => PatternForm::Name,
            1 => PatternForm::Literal(self.literal()),
            _ => {
                let constructor = self.constructor();
                PatternForm::Construct(
                    constructor,
                    constructor.fields().map(|_| self.pattern(depth - 1)).collect(),
                )
            }
        };
        Pattern { form, span: Span::NOWHERE }
    }

    fn functions(&mut self, depth: usize) -> (Vec<Variable>, Vec<Term>) {
        let variables = Vec::from_iter((0..self.rng.usize(2..4)).map(|_| build::fresh(self.name())));
        self.scope.extend(variables.iter().cloned());
        let functions = variables.iter().map(|_| self.function(depth)).collect();
        (variables, functions)
    }

    fn data_term(&mut self, depth: usize) -> Term {
        let outer = self.scope.len();
        let term = match self.rng.u8(..6) {
            0 => {
                let fields = self.labels().into_iter().map(|label| (label, Span::NOWHERE, self.term(depth)));
                records::of_terms(fields.collect(), Span::NOWHERE).unwrap()
            }
            1 => {
                let operator = Operator::Construct(self.constructor());
                if matches!(operator, Operator::Construct(one) if one.kind() == DataKind::Record) {
                    return self.operation(Operator::Binary(Binary::Compare), depth);
                }
                self.operation(operator, depth)
            }
            2 => {
                let label = self.labels().pop().unwrap_or(Label::Position(3));
                self.operation(Operator::Select(label), depth)
            }
            3 => {
                // A first arm that is no list keeps the reader from putting two in another order.
                let first = Pattern { form: PatternForm::Literal(self.literal()), span: Span::NOWHERE };
                let patterns = [first].into_iter().chain((0..self.rng.usize(..3)).map(|_| self.pattern(2)));
                let operator = Operator::Case(patterns.collect());
                self.operation(operator, depth)
            }
            4 => {
                let itself = self.binder();
                self.scope.push(itself.clone());
                let scope = Abstractor::new([itself], self.term(depth));
                sugar::recursive(self.rng.bool().then(|| self.annotation()), scope, Span::NOWHERE)
            }
            _ => {
                let (variables, functions) = self.functions(depth);
                Group::term(variables, functions, self.term(depth), Span::NOWHERE)
            }
        };
        self.scope.truncate(outer);
        term
    }

    /// The names are ones that no notation has to change, since another name would make another type.
    fn declaration(&mut self) -> Item {
        let (number, parameters) = (self.declared.len(), self.rng.u32(..3));
        let itself = Type::Data(Datatype::Sibling(0), (0..parameters).map(Type::Variable).collect());
        let alternative = |tag: usize| {
            let field = |_| match self.rng.u32(..3) {
                0 => itself.clone(),
                1 if parameters > 0 => Type::Variable(self.rng.u32(..parameters)),
                _ => self.simple_type(),
            };
            Alternative {
                name: format!("C{number}_{tag}"),
                fields: (0..tag).map(field).collect(),
                labels: Vec::new(),
            }
        };
        let alternatives = (0..3).map(alternative).collect();
        let datatypes =
            declare(&[Declaration { name: format!("t{number}"), hides: 0, parameters, alternatives }]);
        self.declared.extend(&datatypes);
        Item::Data(datatypes, Span::NOWHERE)
    }

    fn term(&mut self, depth: usize) -> Term {
        if depth == 0 || self.rng.u8(..6) == 0 {
            return match self.rng.choice(&self.scope) {
                Some(variable) if self.rng.u8(..3) > 0 => build::variable(variable),
                _ if self.rng.bool() => build::literal(self.literal()),
                _ => self.rng.choice([build::nil(), build::error()]).unwrap(),
            };
        }
        if self.has_data && self.rng.bool() {
            return self.data_term(depth - 1);
        }
        // The primitives are many, and less often the cause of a slip.
        let has_primitives = self.rng.bool();
        let operators = SIGNATURE.iter().map(|(_, operator)| operator).filter(|operator| match operator {
            Operator::Unary(_) | Operator::Binary(_) => has_primitives,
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
        let item = match self.rng.u8(..if self.has_data { 10 } else { 6 }) {
            6 => Item::Test(self.term(2)),
            7 => {
                let outer = self.scope.len();
                let (variables, functions) = self.functions(2);
                self.scope.truncate(outer);
                Item::group(variables, functions, Span::NOWHERE)
            }
            8 | 9 => self.declaration(),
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
        self.scope.extend(item.variables().iter().cloned());
        item
    }
}

/// The whole program as one term, from which it could be told again.
fn as_term(program: &Program) -> Term {
    program.items.iter().rfold(build::nil(), |rest, item| {
        let (operator, value) = match item {
            Item::LetRec(..) => return item.around(build::pair([build::nil(), rest])),
            Item::Data(datatypes, _) => {
                let declared = Operator::Ascribe(datatypes[0].generic_type());
                return build::operation(declared, [rest]);
            }
            Item::Test(term) => (Operator::Ap, term.clone()),
            Item::Expression(term) => (Operator::Construct(Constructor::PAIR), term.clone()),
            Item::Print(term) => (Operator::Construct(Constructor::CONS), term.clone()),
            Item::Let(_, term) => (Operator::Let, term.clone()),
            Item::LetLazy(_, term) => (Operator::LetLazy, term.clone()),
            Item::Input { annotation, default, .. } => {
                let default = default.clone().map_or_else(build::nil, build::literal);
                (Operator::Let, build::operation(Operator::Ascribe(annotation.clone()), [default]))
            }
        };
        let rest = Abstractor::new(item.variables(), rest);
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
    if matches!(operator, Operator::LetRec(_)) && !path.starts_with(&[0, 1]) {
        return None;
    }
    let spoilt =
        matches!(operator, Operator::Rec(_)) && matches!(arguments[0].body.bare().view(), View::Error(_));
    (!spoilt).then(|| Term::new(operator.clone(), arguments, Span::NOWHERE))
}

fn reads_as(text: &str, notation: Notation, program: &Program) -> bool {
    read_text(text, Some(notation), &mut Scope::closed())
        .is_ok_and(|(read, _)| alpha_equivalent(&as_term(&read), &as_term(program)))
}

#[test]
fn a_printed_program_reads_back() {
    for seed in seeds(1500) {
        let mut forest = Forest::new(seed);
        let program = Program::new((0..seed % 5).map(|_| forest.item()).collect());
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
            // The pair and the tuple that hold a group's parts have no text.
            let way = if subterm.group().is_some() { vec![0, 1] } else { vec![index] };
            subterm = way.iter().fold(subterm, |outer, index| &outer.arguments()[*index].body);
            path.extend(way);
        }
        for notation in NOTATIONS {
            let (text, range) = print_marked(&term, notation, &path);
            // With nothing around it, a `print e` would be read as an item.
            let reads_as = |text: &str, term: Term| match notation {
                Notation::Infix => reads_as(&format!("({text})"), notation, &term.into()),
                Notation::Curly => {
                    let list = crate::language::syntax::sugar::list(vec![term], Span::NOWHERE);
                    reads_as(&format!("{{list {text}}}"), notation, &list.into())
                }
                Notation::Abstract => reads_as(text, notation, &term.into()),
            };
            assert!(reads_as(&text, term.clone()), "seed {seed}: {text}");
            // With `error` for the marked text, it is the term with `error` for the subterm.
            let cut = format!("{} error {}", &text[..range.start], &text[range.end..]);
            if let Some(expected) = erased(&term, &path) {
                assert!(reads_as(&cut, expected), "seed {seed}: {text} at {range:?}");
            }
        }
    }
}

#[test]
fn no_infix_bracket_is_spare_but_after_a_prefix_word() {
    for seed in 0..300 {
        let term = Forest::new(2 * seed).term(4);
        let text = print_term(&term, Notation::Infix);
        let mut open = Vec::new();
        for (end, bracket) in text.match_indices(['(', ')']) {
            let Some(start) = (if bracket == ")" { open.pop() } else { None }) else {
                open.push(end);
                continue;
            };
            let words = ["succ ", "pred ", "iszero ", "not ", "fst ", "snd ", "show ", "list "];
            let without = [&text[..start], &text[start + 1..end], &text[end + 1..]].join(" ");
            let excused = words.iter().any(|word| text[..start].ends_with(word))
                // `f (!r)` is clearer than `f !r`.
                || text[start..].starts_with("(!")
                // A triple prints as the nested pairs that it is.
                || text[..start].ends_with(", ") && text[end + 1..].starts_with(')');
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
