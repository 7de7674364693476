//! Terms: a variable, or an operator applied to abstractors.

use std::sync::Arc;

use super::free_cache::FreeCache;
use super::{Literal, Operator, Pattern, Type, Variable, are_list_arms};
use crate::language::source::Span;

/// An immutable tree. Clones share it.
#[derive(Clone, Debug)]
pub struct Term(Arc<TermNode>);

#[derive(Clone, Debug)]
struct TermNode {
    form: Form,
    span: Span,
    depth: usize,
    size: usize,
    free: FreeCache,
    used_at: Option<Arc<Type>>,
}

#[derive(Clone, Debug)]
pub enum Form {
    Variable(Variable),
    Operation(Operator, Vec<Abstractor>),
}

/// `x.y.e`: an argument, with the variables that it binds.
#[derive(Clone, Debug)]
pub struct Abstractor {
    /// They are shared, because each function of a `let rec` group binds the same list of names.
    pub binders: Arc<[Variable]>,
    pub body: Term,
}

impl Abstractor {
    pub fn new(binders: impl Into<Arc<[Variable]>>, body: Term) -> Abstractor {
        Abstractor { binders: binders.into(), body }
    }
}

impl From<Term> for Abstractor {
    fn from(body: Term) -> Abstractor {
        Abstractor { binders: Arc::default(), body }
    }
}

impl Term {
    pub fn variable(variable: Variable, span: Span) -> Term {
        let free = FreeCache::one(&variable);
        Term(Arc::new(TermNode {
            form: Form::Variable(variable),
            span,
            depth: 1,
            size: 1,
            free,
            used_at: None,
        }))
    }

    pub fn literal(literal: Literal, span: Span) -> Term {
        Term::constant(Operator::Literal(literal), span)
    }

    /// An operator without arguments.
    pub fn constant(operator: Operator, span: Span) -> Term {
        Term::new(operator, Vec::<Abstractor>::new(), span)
    }

    /// The arguments, terms or abstractors, must fit the operator's arity.
    pub fn new(operator: Operator, arguments: impl IntoIterator<Item: Into<Abstractor>>, span: Span) -> Term {
        let arguments: Vec<Abstractor> = arguments.into_iter().map(Into::into).collect();
        let valences = arguments.iter().map(|argument| argument.binders.len());
        assert!(valences.eq(operator.arity().iter().copied()), "wrong arity for {operator:?}");
        let depth =
            levels(&operator) + arguments.iter().map(|argument| argument.body.depth()).max().unwrap_or(0);
        let size = arguments.iter().fold(1usize, |size, argument| size.saturating_add(argument.body.size()));
        let free =
            FreeCache::of(arguments.iter().map(|argument| (&argument.binders[..], argument.body.free())));
        Term(Arc::new(TermNode {
            form: Form::Operation(operator, arguments),
            span,
            depth,
            size,
            free,
            used_at: None,
        }))
    }

    pub fn form(&self) -> &Form {
        &self.0.form
    }

    pub fn arguments(&self) -> &[Abstractor] {
        match self.form() {
            Form::Variable(_) => &[],
            Form::Operation(_, arguments) => arguments,
        }
    }

    /// The bodies of its arguments, from left to right.
    pub fn subterms(&self) -> impl DoubleEndedIterator<Item = &Term> {
        self.arguments().iter().map(|argument| &argument.body)
    }

    /// The term, and every term inside it.
    pub fn all_parts(&self) -> impl Iterator<Item = &Term> {
        let mut pending = vec![self];
        std::iter::from_fn(move || pending.pop().inspect(|next| pending.extend(next.subterms())))
    }

    /// The term with `part` in place of the subterm at `path`, a list of argument positions. The binders on the path
    /// capture the free variables of `part`.
    pub fn with_part(&self, path: &[usize], part: Term) -> Term {
        let (Some((&position, rest)), Form::Operation(operator, arguments)) =
            (path.split_first(), self.form())
        else {
            return part;
        };
        let mut arguments = arguments.clone();
        arguments[position].body = arguments[position].body.with_part(rest, part);
        Term::new(operator.clone(), arguments, self.span())
    }

    /// The same operator and binders, with each argument's body changed.
    pub fn map_arguments(&self, mut change: impl FnMut(&Term) -> Term) -> Term {
        let Form::Operation(operator, arguments) = self.form() else { return self.clone() };
        let changed =
            |argument: &Abstractor| Abstractor::new(argument.binders.clone(), change(&argument.body));
        Term::new(operator.clone(), arguments.iter().map(changed), self.span())
    }

    /// The type that the checker has recorded on an overloaded form: the record's type for `e.x`, the operands' type
    /// for a comparison of data, a variant's own type, or the type of a subject that is matched against variants. The
    /// deep parts of a large type may be holes.
    pub fn used_at(&self) -> Option<&Type> {
        self.0.used_at.as_deref()
    }

    pub fn with_used_at(&self, used_at: Option<Type>) -> Term {
        if self.used_at() == used_at.as_ref() {
            return self.clone();
        }
        let mut node = TermNode::clone(&self.0);
        node.used_at = used_at.map(Arc::new);
        Term(Arc::new(node))
    }

    pub fn span(&self) -> Span {
        self.0.span
    }

    /// The nodes on the longest path from the root.
    pub fn depth(&self) -> usize {
        self.0.depth
    }

    /// The number of nodes, counting a shared subterm at each of its places.
    pub fn size(&self) -> usize {
        self.0.size
    }

    /// Whether the variable may be free in it. This is quick, and says `true` if there are too many to know.
    pub fn may_use(&self, variable: &Variable) -> bool {
        self.free().known().is_none_or(|free| free.contains(variable))
    }

    pub(super) fn free(&self) -> &FreeCache {
        &self.0.free
    }

    /// What tells it from every other tree in memory, for as long as it lives.
    pub fn address(&self) -> usize {
        Arc::as_ptr(&self.0).addr()
    }

    /// Whether the two are one tree in memory, which implies that they are equal.
    pub fn is(&self, other: &Term) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

/// How many levels of depth an operator counts for. A compiled `case` may try its patterns one inside another.
fn levels(operator: &Operator) -> usize {
    match operator {
        Operator::Case(patterns) if !are_list_arms(patterns) => {
            1 + patterns.iter().map(Pattern::tests).sum::<usize>()
        }
        _ => 1,
    }
}

/// Frees with a work list, since a library's caller may drop a deep term on a small stack.
impl Drop for TermNode {
    fn drop(&mut self) {
        let Form::Operation(_, arguments) = &mut self.form else { return };
        let mut pending = std::mem::take(arguments);
        while let Some(argument) = pending.pop() {
            if let Some(TermNode { form: Form::Operation(_, more), .. }) =
                &mut Arc::into_inner(argument.body.0)
            {
                pending.append(more);
            }
        }
    }
}
