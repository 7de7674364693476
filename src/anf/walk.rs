//! Ways over a program that every pass needs: operands, nested bodies, copies.

use std::slice;

use rustc_hash::FxHashMap;

use super::*;
use crate::abt::Literal;
use crate::inputs::Inputs;
use crate::source::Span;

impl Operation {
    pub fn operands(&self) -> &[Atom] {
        use Operation::*;
        match self {
            Arithmetic(_, two, _) | Compare(Test(_, two)) | Concatenate(two) => two,
            Length(one) | Show(one) | Field(one, _) | Force(one) | IsCell(one) | Hole(one) => {
                slice::from_ref(one)
            }
            Construct(_, fields) => fields,
            Global(_) | IsPrinted(_) => &[],
        }
    }

    pub fn operands_mut(&mut self) -> &mut [Atom] {
        use Operation::*;
        match self {
            Arithmetic(_, two, _) | Compare(Test(_, two)) | Concatenate(two) => two,
            Length(one) | Show(one) | Field(one, _) | Force(one) | IsCell(one) | Hole(one) => {
                slice::from_mut(one)
            }
            Construct(_, fields) => fields,
            Global(_) | IsPrinted(_) => &mut [],
        }
    }

    /// Whether its result may be a thunk.
    pub fn may_wait(&self) -> bool {
        matches!(self, Operation::Field(..) | Operation::Global(_) | Operation::Construct(Shape::Thunk(_), _))
    }

    /// If it adds a literal to something or subtracts one: that something, and the amount that is added.
    pub fn offset(&self) -> Option<(Atom, i64)> {
        match *self {
            Operation::Arithmetic(Arithmetic::Add, [base, Atom::Small(amount)], _) => Some((base, amount)),
            Operation::Arithmetic(Arithmetic::Subtract, [base, Atom::Small(amount)], _) => {
                Some((base, -amount))
            }
            _ => None,
        }
    }

    /// Whether it always finishes without an error, so that it may be dropped, or moved past another step.
    pub fn is_total(&self) -> bool {
        match self {
            Operation::Arithmetic(arithmetic, [_, divisor], _) if arithmetic.is_division() => {
                matches!(divisor, Atom::Small(number) if *number != 0)
            }
            Operation::Force(_) => false,
            _ => true,
        }
    }
}

impl Test {
    pub fn negated(self) -> Test {
        Test(self.0.negated(), self.1)
    }
}

impl Shape {
    pub fn function(self) -> Option<FunctionId> {
        match self {
            Shape::Closure(function) | Shape::Thunk(function) => Some(function),
            Shape::Pair | Shape::Cons => None,
        }
    }
}

impl Call {
    pub fn known(function: FunctionId, arguments: Vec<Atom>, span: Span) -> Call {
        Call { callee: Callee::Known(function), arguments, span }
    }

    /// Applies a closure to any number of arguments: adds the calls that must come first to `steps`, and
    /// gives the last.
    pub fn unknown(
        mut closure: Atom,
        mut arguments: &[Atom],
        span: Span,
        steps: &mut Vec<Step>,
        names: &mut Names,
    ) -> Call {
        while arguments.len() > MOST_ARGUMENTS {
            let (group, rest) = arguments.split_at(MOST_ARGUMENTS);
            let result = names.var();
            steps.push(Step::Call(vec![result], Call::unknown(closure, group, span, &mut Vec::new(), names)));
            (closure, arguments) = (result.into(), rest);
        }
        Call { callee: Callee::Unknown(closure), arguments: arguments.to_vec(), span }
    }

    pub fn is_to(&self, function: FunctionId) -> bool {
        self.callee == Callee::Known(function)
    }

    fn operands(&self) -> impl Iterator<Item = Atom> {
        let closure = if let Callee::Unknown(closure) = self.callee { Some(closure) } else { None };
        closure.into_iter().chain(self.arguments.iter().copied())
    }

    fn change_operands(&mut self, mut change: impl FnMut(&mut Atom)) {
        if let Callee::Unknown(closure) = &mut self.callee {
            change(closure);
        }
        self.arguments.iter_mut().for_each(change);
    }
}

impl<C: Counting> Step<C> {
    /// The atoms that the step itself uses; those in a join's body are not among them.
    pub fn operands(&self) -> impl Iterator<Item = Atom> {
        let (atoms, call, counted): (&[Atom], _, _) = match self {
            Step::Let(_, operation, _) => (operation.operands(), None, Vec::new()),
            Step::Call(_, call) => (&[], Some(call), Vec::new()),
            Step::Join(..) => (&[], None, Vec::new()),
            Step::Do(Effect::Print(_, two) | Effect::Fill(two), _) => (two, None, Vec::new()),
            Step::Do(Effect::SetGlobal(_, one), _) => (slice::from_ref(one), None, Vec::new()),
            Step::Count(count) => (&[], None, count.count().operands()),
        };
        atoms.iter().copied().chain(call.into_iter().flat_map(Call::operands)).chain(counted)
    }

    /// Every use of a variable, in a join's body too.
    pub fn all_uses(&self) -> impl Iterator<Item = Var> {
        let inner = if let Step::Join(_, _, body) = self { Some(body) } else { None };
        self.operands().filter_map(Atom::var).chain(inner.into_iter().flat_map(Body::all_uses))
    }

    pub fn bound(&self) -> &[Var] {
        match self {
            Step::Let(var, ..) => slice::from_ref(var),
            Step::Call(vars, _) | Step::Join(_, vars, _) => vars,
            Step::Do(..) => &[],
            Step::Count(count) => count.count().bound(),
        }
    }

    pub fn is_total(&self) -> bool {
        matches!(self, Step::Let(_, operation, _) if operation.is_total())
    }
}

impl Step {
    pub fn change_operands(&mut self, mut change: impl FnMut(&mut Atom)) {
        match self {
            Step::Let(_, operation, _) => operation.operands_mut().iter_mut().for_each(change),
            Step::Call(_, call) => call.change_operands(change),
            Step::Do(Effect::Print(_, two) | Effect::Fill(two), _) => two.iter_mut().for_each(change),
            Step::Do(Effect::SetGlobal(_, one), _) => change(one),
            Step::Join(..) | Step::Count(_) => {}
        }
    }
}

impl<C> End<C> {
    pub fn branch(test: Test, then: Body<C>, otherwise: Body<C>, span: Span) -> End<C> {
        End::If(test, Box::new([then, otherwise]), span)
    }

    /// The atoms that the end itself uses; those in its branches are not among them.
    pub fn operands(&self) -> impl Iterator<Item = Atom> {
        let (atoms, call): (&[Atom], _) = match self {
            End::Return(atoms) | End::Jump(_, atoms) => (atoms, None),
            End::If(test, ..) => (&test.1, None),
            End::TailCall(call) => (&[], Some(call)),
            End::Error(_) => (&[], None),
        };
        atoms.iter().copied().chain(call.into_iter().flat_map(Call::operands))
    }

    pub fn change_operands(&mut self, change: impl FnMut(&mut Atom)) {
        match self {
            End::Return(atoms) | End::Jump(_, atoms) => atoms.iter_mut().for_each(change),
            End::If(test, ..) => test.1.iter_mut().for_each(change),
            End::TailCall(call) => call.change_operands(change),
            End::Error(_) => {}
        }
    }
}

impl<C> From<End<C>> for Body<C> {
    fn from(end: End<C>) -> Body<C> {
        Body { steps: Vec::new(), end }
    }
}

/// What stands in for a body or an end that a pass has taken out.
impl<C> Default for End<C> {
    fn default() -> Self {
        End::Error(Span::NOWHERE)
    }
}

impl<C> Default for Body<C> {
    fn default() -> Self {
        End::default().into()
    }
}

impl<C: Counting> Body<C> {
    /// The bodies directly inside: those of its joins, then its branches.
    pub fn children(&self) -> impl DoubleEndedIterator<Item = &Body<C>> {
        let joins = self
            .steps
            .iter()
            .filter_map(|step| if let Step::Join(_, _, body) = step { Some(body) } else { None });
        joins.chain(if let End::If(_, branches, _) = &self.end { &branches[..] } else { &[] })
    }

    pub fn children_mut(&mut self) -> impl Iterator<Item = &mut Body<C>> {
        let joins = self
            .steps
            .iter_mut()
            .filter_map(|step| if let Step::Join(_, _, body) = step { Some(body) } else { None });
        joins.chain(if let End::If(_, branches, _) = &mut self.end { &mut branches[..] } else { &mut [] })
    }

    /// This body and all inside it, outermost first.
    pub fn bodies(&self) -> impl Iterator<Item = &Body<C>> {
        let mut pending = vec![self];
        std::iter::from_fn(move || pending.pop().inspect(|body| pending.extend(body.children().rev())))
    }

    /// Changes this body and all inside it, innermost first. What `change` adds is not visited.
    pub fn rewrite(&mut self, change: &mut impl FnMut(&mut Body<C>)) {
        self.children_mut().for_each(|child| child.rewrite(change));
        change(self);
    }

    pub fn all_steps(&self) -> impl Iterator<Item = &Step<C>> {
        self.bodies().flat_map(|body| &body.steps)
    }

    pub fn all_ends(&self) -> impl Iterator<Item = &End<C>> {
        self.bodies().map(|body| &body.end)
    }

    /// Every use of a variable.
    pub fn all_uses(&self) -> impl Iterator<Item = Var> {
        let of_body = |body| Body::operands(body);
        self.bodies().flat_map(of_body).filter_map(Atom::var)
    }

    fn operands(&self) -> impl Iterator<Item = Atom> {
        self.steps.iter().flat_map(Step::operands).chain(self.end.operands())
    }

    pub fn use_counts(&self) -> FxHashMap<Var, usize> {
        let mut counts = FxHashMap::default();
        self.all_uses().for_each(|var| *counts.entry(var).or_default() += 1);
        counts
    }

    /// The operation that defines each variable that has one.
    pub fn definitions(&self) -> FxHashMap<Var, &Operation> {
        self.all_steps()
            .filter_map(
                |step| if let Step::Let(var, operation, _) = step { Some((*var, operation)) } else { None },
            )
            .collect()
    }

    pub fn joins(&self) -> impl Iterator<Item = (Label, &[Var])> {
        self.all_steps().filter_map(|step| {
            if let Step::Join(label, vars, _) = step { Some((*label, &vars[..])) } else { None }
        })
    }

    /// If only total steps follow a call of this function in this body: the call's step, and its one result.
    pub fn last_call_to(&self, function: FunctionId) -> Option<(usize, Var)> {
        let at = self.steps.iter().rposition(|step| !step.is_total())?;
        match &self.steps[at] {
            Step::Call(results, call) if call.is_to(function) && results.len() == 1 => Some((at, results[0])),
            _ => None,
        }
    }

    /// Every call that is not a tail call.
    pub fn inner_calls(&self) -> impl Iterator<Item = &Call> {
        self.all_steps().filter_map(|step| if let Step::Call(_, call) = step { Some(call) } else { None })
    }

    pub fn tail_calls(&self) -> impl Iterator<Item = &Call> {
        self.all_ends().filter_map(|end| if let End::TailCall(call) = end { Some(call) } else { None })
    }

    pub fn all_calls(&self) -> impl Iterator<Item = &Call> {
        self.inner_calls().chain(self.tail_calls())
    }

    /// Every closure and thunk that it makes.
    pub fn all_captures(&self) -> impl Iterator<Item = (Shape, FunctionId, &[Atom])> {
        self.all_steps().filter_map(|step| match step {
            Step::Let(_, Operation::Construct(shape, atoms), _) => {
                Some((*shape, shape.function()?, &atoms[..]))
            }
            _ => None,
        })
    }

    /// Every function that it calls or captures, with the arguments, which may be only the first few.
    pub fn all_references(&self) -> impl Iterator<Item = (FunctionId, &[Atom])> {
        let calls = self.all_calls().filter_map(|call| match call.callee {
            Callee::Known(function) => Some((function, &call.arguments[..])),
            Callee::Unknown(_) => None,
        });
        calls.chain(self.all_captures().map(|(_, function, atoms)| (function, atoms)))
    }

    pub fn depth(&self) -> usize {
        1 + self.children().map(Body::depth).max().unwrap_or(0)
    }

    /// The number of steps and ends.
    pub fn size(&self) -> usize {
        self.bodies().map(|body| body.steps.len() + 1).sum()
    }
}

impl Body {
    pub fn substitute(&mut self, substitution: &FxHashMap<Var, Atom>) {
        let replace =
            |atom: &mut Atom| *atom = *atom.var().and_then(|var| substitution.get(&var)).unwrap_or(atom);
        self.rewrite(&mut |body| {
            body.steps.iter_mut().for_each(|step| step.change_operands(replace));
            body.end.change_operands(replace);
        });
    }

    /// Sends the body's results elsewhere: `exit` gives the end that takes the place of each return.
    pub fn redirect(&mut self, results: usize, names: &mut Names, exit: impl Fn(Vec<Atom>) -> End) {
        self.rewrite(&mut |leaf| {
            leaf.end = match std::mem::take(&mut leaf.end) {
                End::Return(atoms) => exit(atoms),
                End::TailCall(call) => {
                    let vars: Vec<Var> = (0..results).map(|_| names.var()).collect();
                    leaf.steps.push(Step::Call(vars.clone(), call));
                    exit(atoms(&vars))
                }
                other => other,
            }
        });
    }

    /// Removes the total steps whose results are not used.
    pub fn drop_unused_steps(&mut self) {
        let mut uses = self.use_counts();
        self.rewrite(&mut |body| {
            for at in (0..body.steps.len()).rev() {
                if body.steps[at].is_total()
                    && uses.get(&body.steps[at].bound()[0]).is_none_or(|uses| *uses == 0)
                {
                    body.steps
                        .remove(at)
                        .all_uses()
                        .for_each(|var| _ = uses.entry(var).and_modify(|uses| *uses -= 1));
                }
            }
        });
    }

    /// Changes every reference to a function in this body alone, not in those inside it.
    pub fn change_references(&mut self, change: &mut impl FnMut(&mut FunctionId, &mut Vec<Atom>)) {
        for step in &mut self.steps {
            match step {
                Step::Call(_, Call { callee: Callee::Known(function), arguments, .. })
                | Step::Let(
                    _,
                    Operation::Construct(Shape::Closure(function) | Shape::Thunk(function), arguments),
                    _,
                ) => change(function, arguments),
                _ => {}
            }
        }
        if let End::TailCall(Call { callee: Callee::Known(function), arguments, .. }) = &mut self.end {
            change(function, arguments);
        }
    }
}

impl<C: Counting> Function<C> {
    pub fn calls(&self, function: FunctionId) -> bool {
        self.body.all_calls().any(|call| call.is_to(function))
    }
}

impl Function {
    /// A copy of the body with `arguments` for the parameters, and every variable and label in it fresh.
    pub fn instantiate(&self, arguments: &[Atom], names: &mut Names) -> Body {
        let mut substitution: FxHashMap<Var, Atom> =
            self.parameters.iter().copied().zip(arguments.iter().copied()).collect();
        let mut labels = FxHashMap::default();
        let mut copy = self.body.clone();
        copy.rewrite(&mut |body| {
            if let End::Jump(label, _) = &mut body.end {
                *label = *labels.entry(*label).or_insert_with(|| names.label());
            }
            for step in &mut body.steps {
                let bound = match step {
                    Step::Let(var, ..) => slice::from_mut(var),
                    Step::Call(vars, _) => vars,
                    Step::Join(label, vars, _) => {
                        *label = labels.get(label).copied().unwrap_or_else(|| names.label());
                        vars
                    }
                    Step::Do(..) | Step::Count(_) => &mut [][..],
                };
                for var in bound {
                    let fresh = names.var_like(*var);
                    substitution.insert(std::mem::replace(var, fresh), fresh.into());
                }
            }
        });
        copy.substitute(&substitution);
        copy
    }

    /// A copy with every variable and label fresh.
    pub fn duplicate(&self, names: &mut Names) -> Function {
        let parameters: Vec<Var> =
            self.parameters.iter().map(|parameter| names.var_like(*parameter)).collect();
        Function { body: self.instantiate(&atoms(&parameters), names), parameters, ..*self }
    }
}

pub fn atoms(vars: &[Var]) -> Vec<Atom> {
    vars.iter().copied().map(Atom::from).collect()
}

impl<C: Counting> Program<C> {
    /// Changes one function's body, which is out of the program meanwhile.
    pub fn edit<T>(&mut self, id: FunctionId, change: impl FnOnce(&mut Self, &mut Body<C>) -> T) -> T {
        let mut body = self
            .functions
            .get_mut(&id)
            .map(|function| std::mem::take(&mut function.body))
            .unwrap_or_default();
        let result = change(self, &mut body);
        self.functions.entry(id).and_modify(|function| function.body = body);
        result
    }

    pub fn has_thunks(&self) -> bool {
        let waits = |step: &Step<C>| {
            matches!(step, Step::Let(_, Operation::Force(_) | Operation::Construct(Shape::Thunk(_), _), _))
        };
        self.functions.values().any(|function| function.body.all_steps().any(waits))
    }

    /// What each global holds at the start, if anything.
    pub fn initial_values<'a>(&'a self, inputs: &'a Inputs) -> impl Iterator<Item = Option<&'a Literal>> {
        let mut inputs = inputs.0.iter().map(|(_, value)| value);
        self.globals.iter().map(move |global| match global {
            Global::Input => inputs.next(),
            Global::Literal(literal) => Some(literal),
            Global::Definition | Global::Earlier => None,
        })
    }
}
