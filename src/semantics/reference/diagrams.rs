//! Environment diagrams (PLAI, chapter 23): for each judgement, the term, its environment, and the closures in that.
//! The evaluator reports each judgement as it begins and ends, and plain data for the explorer comes out.

use rustc_hash::FxHashMap;
use serde::Serialize;

use super::judgement_text::JudgementText;
use super::store::Store;
use super::values::{Cells, Closure, Environment, Thunk, Value};
use crate::language::abt::{Datatype, Term, View};
use crate::language::source::Span;
use crate::language::syntax::{Notation, location_name, print_folded};
use crate::semantics::common::presenter::{Detail, Presenter};
use crate::semantics::common::store_text::{MOST_ELEMENTS, MOST_LOCATIONS};

/// The columns at which a term is folded, and those of a closure's text.
const TERM_WIDTH: usize = 160;
const CLOSURE_WIDTH: usize = 60;

/// Bindings and closures are numbered in the order in which they first show. An environment is its newest binding.
#[derive(Default, Serialize)]
pub struct Diagrams {
    pub moments: Vec<Moment>,
    bindings: Vec<BindingNode>,
    closures: Vec<ClosureNode>,
}

#[derive(Serialize)]
pub struct Moment {
    term: String,
    span: Span,
    environment: Option<usize>,
    /// The environments of the judgements that have not ended.
    waiting: Vec<usize>,
    /// The rule and the value, if the judgement ends here. Otherwise it begins.
    result: Option<(&'static str, ValueNode)>,
    /// The latest cells and arrays, with what they hold at this moment.
    cells: Vec<CellNode>,
}

#[derive(Serialize)]
struct CellNode {
    name: String,
    is_array: bool,
    contents: Vec<ValueNode>,
    /// How many more elements the array has.
    more: usize,
}

#[derive(Serialize)]
struct BindingNode {
    name: String,
    value: ValueNode,
    older: Option<usize>,
}

/// A function, or by name a thunk, with its environment.
#[derive(Serialize)]
struct ClosureNode {
    code: String,
    span: Span,
    is_function: bool,
    environment: Option<usize>,
}

#[derive(Serialize)]
#[serde(rename_all = "lowercase")]
enum ValueNode {
    Text(String),
    Closure(usize),
    /// By its name.
    Cell(String),
}

#[derive(Default)]
struct OpenJudgement {
    term: Option<Term>,
    environment: Option<usize>,
    /// If the term is a function's body: the environment of its caller, which the diagram shows as out of scope.
    caller: Option<usize>,
}

pub struct DiagramRecorder {
    pub diagrams: Diagrams,
    presenter: Presenter,
    most_moments: usize,
    /// An entry for each call of `evaluate` that has not returned.
    open: Vec<OpenJudgement>,
    /// The numbers of bindings and of closures, by their addresses.
    numbers: FxHashMap<usize, usize>,
    /// Holding these environments and values keeps their addresses from being reused.
    environments: Vec<Environment>,
    values: Vec<Value>,
}

impl DiagramRecorder {
    pub fn new(notation: Notation, most_moments: usize) -> DiagramRecorder {
        DiagramRecorder {
            diagrams: Diagrams::default(),
            presenter: Presenter::new(notation, Detail::Expanded),
            most_moments,
            open: Vec::new(),
            numbers: FxHashMap::default(),
            environments: Vec::new(),
            values: Vec::new(),
        }
    }

    fn is_full(&self) -> bool {
        self.diagrams.moments.len() >= self.most_moments
    }

    /// A premise is about to be derived.
    pub(super) fn descend(&mut self) {
        self.open.push(OpenJudgement::default());
    }

    /// `e, ℰ ⇒` begins. If it has no premise, its end is all there is to show.
    #[cold]
    pub(super) fn begin(&mut self, term: &Term, environment: &Environment, store: &Store) {
        if self.is_full() {
            return;
        }
        let number = self.environment(environment);
        let open = self.open.last_mut().expect("it has descended");
        let was_call = open.term.as_ref().is_some_and(|term| matches!(term.view(), View::Ap(..)));
        let caller = if was_call { open.environment } else { open.caller };
        *open = OpenJudgement { term: Some(term.clone()), environment: number, caller };
        let is_function = matches!(term.view(), View::Lam(..) | View::Rec(..) | View::Member(..));
        if !is_function && !term.arguments().is_empty() {
            self.add(term, None, store);
        }
    }

    /// The innermost judgement ends. A constant inside a term gets no diagram of its own.
    #[cold]
    pub(super) fn end(&mut self, term: &Term, rule: &'static str, value: &Value, store: &Store) {
        let is_inner_constant = matches!(term.view(), View::Literal(_)) && self.open.len() > 1;
        if !self.is_full() && !is_inner_constant {
            let value = self.value(value);
            self.add(term, Some((rule, value)), store);
        }
        self.open.pop();
    }

    pub(super) fn depth(&self) -> usize {
        self.open.len()
    }

    /// The innermost judgement has failed, so that is shown. It takes with it all but the first `kept`.
    pub(super) fn abandon(&mut self, kept: usize, store: &Store) {
        if let Some(term) = self.open.last().and_then(|open| open.term.clone()) {
            let is_shown = |last: &Moment| last.span == term.span() && last.result.is_none();
            if !self.is_full() && !self.diagrams.moments.last().is_some_and(is_shown) {
                self.add(&term, None, store);
            }
        }
        self.open.truncate(kept);
    }

    fn add(&mut self, term: &Term, result: Option<(&'static str, ValueNode)>, store: &Store) {
        let environment = self.open.last().expect("the judgement has begun").environment;
        let mut waiting =
            Vec::from_iter(self.open.iter().flat_map(|open| [open.caller, open.environment]).flatten());
        waiting.dedup();
        let (span, term) = (term.span(), self.text(term, TERM_WIDTH));
        let latest = &store.shown()[store.shown().len().saturating_sub(MOST_LOCATIONS)..];
        let cells = latest.iter().map(|cells| self.cell(cells)).collect();
        self.diagrams.moments.push(Moment { term, span, environment, waiting, result, cells });
    }

    fn cell(&mut self, Cells { location, contents }: &Cells) -> CellNode {
        let contents = contents.borrow();
        CellNode {
            name: location_name(*location),
            is_array: location.datatype == Datatype::Array,
            contents: contents.iter().take(MOST_ELEMENTS).map(|value| self.value(value)).collect(),
            more: contents.len().saturating_sub(MOST_ELEMENTS),
        }
    }

    fn environment(&mut self, environment: &Environment) -> Option<usize> {
        let binding = environment.bindings().next()?;
        let address = std::ptr::from_ref(binding).addr();
        if !self.numbers.contains_key(&address) {
            let (older, value) = (self.environment(&binding.older), self.value(&binding.value));
            self.numbers.insert(address, self.diagrams.bindings.len());
            self.diagrams.bindings.push(BindingNode { name: binding.variable.name().into(), value, older });
            self.environments.push(environment.clone());
        }
        Some(self.numbers[&address])
    }

    fn value(&mut self, value: &Value) -> ValueNode {
        let (address, closure) = match value {
            Value::Function(function) => {
                let Closure { term, environment } = function.closure.clone();
                let term = term.group().map_or(term.clone(), |group| group.function(function.member).clone());
                (std::ptr::from_ref(&**function).addr(), Closure { term, environment })
            }
            Value::Suspended(thunk)
                if let Thunk::Delayed(closure) | Thunk::Again(closure) = &*thunk.borrow() =>
            {
                (thunk.as_ptr().addr(), closure.clone())
            }
            Value::Cells(cells) => return ValueNode::Cell(location_name(cells.location)),
            _ => return ValueNode::Text(JudgementText::result(value, &self.presenter)),
        };
        if !self.numbers.contains_key(&address) {
            let (code, span) = (self.text(&closure.term, CLOSURE_WIDTH), closure.term.span());
            let (is_function, environment) =
                (matches!(value, Value::Function(_)), self.environment(&closure.environment));
            self.numbers.insert(address, self.diagrams.closures.len());
            self.diagrams.closures.push(ClosureNode { code, span, is_function, environment });
            self.values.push(value.clone());
        }
        ValueNode::Closure(self.numbers[&address])
    }

    fn text(&self, term: &Term, width: usize) -> String {
        print_folded(term, self.presenter.notation, &[], width, width).0
    }
}
