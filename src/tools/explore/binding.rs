//! The binding trees: a program goes in, and trees to draw come out, each variable tied to its binder.

use rustc_hash::FxHashMap;
use serde::Serialize;

use super::cut::{NodeBudget, Shown, abridge};
use crate::language::abt::{
    Abstractor, Constructor, DataKind, Form, Item, Operator, Program, Term, Variable, are_list_arms,
};
use crate::language::source::Span;
use crate::language::syntax::{Notation, operator_name, print_pattern, print_term};

const MOST_NODES: usize = 2000;
const DEEPEST: usize = 100;
const LONGEST_LABEL: usize = 24;

#[derive(Serialize)]
pub struct Node {
    label: String,
    span: Span,
    role: NodeKind,
    children: Vec<Node>,
}

#[derive(Serialize)]
#[serde(tag = "is", content = "binder", rename_all = "lowercase")]
enum NodeKind {
    Operator,
    /// The `x.` of an abstractor, with a number of its own.
    Binder(usize),
    /// A variable, with its binder's number.
    Variable(Option<usize>),
    /// Stands for children that are left out.
    Cut,
}

pub fn trees(program: &Program) -> Shown<Node> {
    let mut drawing = Drawing {
        room: NodeBudget::new(MOST_NODES, "nodes", DEEPEST),
        in_scope: FxHashMap::default(),
        binders: 0,
    };
    let item = |item| drawing.room.admits(1, 0).then(|| drawing.item(item));
    let parts = program.own_items().map_while(item).collect();
    Shown { parts, cut: drawing.room.cut() }
}

struct Drawing {
    room: NodeBudget,
    in_scope: FxHashMap<Variable, usize>,
    binders: usize,
}

impl Drawing {
    fn item(&mut self, item: &Item) -> Node {
        let (label, span) = match item {
            Item::Expression(term) => return self.term(term, 0),
            Item::Print(term) => ("print", term.span()),
            Item::Let(variable, term) => ("define", around(variable.span(), term.span())),
            Item::LetLazy(variable, term) => ("definelazy", around(variable.span(), term.span())),
            Item::Input { span, .. } => ("input", *span),
            Item::LetRec(_, term) => ("definerec", term.span()),
            Item::Test(term) => ("test", term.span()),
            Item::Data(datatypes, span) => {
                let constructors = datatypes.iter().flat_map(|datatype| datatype.constructors());
                let drawn = constructors.take_while(|_| self.room.admits(1, 1));
                let children = drawn.map(|one| leaf(one.name(), *span, NodeKind::Operator)).collect();
                return Node { children, ..leaf("data", *span, NodeKind::Operator) };
            }
        };
        let term = item.term().map(|term| self.term(term, 1));
        let binders = item.variables().iter().map(|variable| self.binder(variable));
        Node { children: binders.chain(term).collect(), ..leaf(label, span, NodeKind::Operator) }
    }

    fn term(&mut self, term: &Term, depth: usize) -> Node {
        let (label, role) = match term.form() {
            Form::Variable(variable) => {
                (variable.name().to_owned(), NodeKind::Variable(self.in_scope.get(variable).copied()))
            }
            Form::Operation(Operator::Literal(_), _) => {
                (print_term(term, Notation::Abstract), NodeKind::Operator)
            }
            Form::Operation(operator, _) => (name(operator), NodeKind::Operator),
        };
        let children = if self.room.admits(term.arguments().len(), depth + 1) {
            term.arguments().iter().map(|argument| self.abstractor(argument, depth + 1)).collect()
        } else {
            vec![leaf("…", term.span(), NodeKind::Cut)]
        };
        Node { children, ..leaf(&label, term.span(), role) }
    }

    /// `x.y.e` is drawn as a chain, with `e` at its foot.
    fn abstractor(&mut self, Abstractor { binders, body }: &Abstractor, depth: usize) -> Node {
        let binders: Vec<Node> = binders.iter().map(|binder| self.binder(binder)).collect();
        let body = self.term(body, depth);
        binders.into_iter().rfold(body, |below, binder| Node { children: vec![below], ..binder })
    }

    fn binder(&mut self, variable: &Variable) -> Node {
        self.binders += 1;
        self.in_scope.insert(variable.clone(), self.binders);
        leaf(&format!("{}.", variable.name()), variable.span(), NodeKind::Binder(self.binders))
    }
}

fn leaf(label: &str, span: Span, role: NodeKind) -> Node {
    Node { label: abridge(label, LONGEST_LABEL), span, role, children: Vec::new() }
}

fn around(first: Span, second: Span) -> Span {
    Span { start: first.start.min(second.start), end: first.end.max(second.end) }
}

/// The operator's name in the abstract notation, without a type as its index.
fn name(operator: &Operator) -> String {
    let word = match operator {
        Operator::Lam(_) => "lam",
        Operator::Rec(_) => "rec",
        Operator::Fix(_) => "fix",
        Operator::LetRec(_) => "letrec",
        Operator::GroupScope => "pair",
        Operator::GroupFunctions(count) => return name(&Operator::Construct(Constructor::tuple(*count))),
        Operator::Ascribe(_) => "as",
        Operator::Select(label) => return format!("get[{label}]"),
        Operator::Case(patterns) if !are_list_arms(patterns) => {
            let patterns =
                Vec::from_iter(patterns.iter().map(|pattern| print_pattern(pattern, Notation::Infix)));
            return format!("match[{}]", patterns.join(" | "));
        }
        Operator::Construct(constructor) | Operator::Shuffle(constructor, _) => match constructor.kind() {
            DataKind::Record if constructor.is_constant() => "triv",
            DataKind::Record => {
                let labels = Vec::from_iter(constructor.row().labels.iter().map(ToString::to_string));
                return format!("record[{}]", labels.join(", "));
            }
            DataKind::BuiltIn | DataKind::Declared | DataKind::Variant => constructor.name(),
        },
        other => operator_name(other, Notation::Abstract),
    };
    word.to_owned()
}
