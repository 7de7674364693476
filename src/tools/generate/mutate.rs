//! Mutants: a real program goes in, and a well-typed variant of it comes out.
//!
//! People write things that the generator never thinks of. A mutant keeps most of that, and puts it in new
//! company. The generator makes the new parts, with the variables that are in scope at their places. What it
//! knows of their types is rough, so the checker has the last word on each change.

use super::dice::when;
use super::entry::Entry;
use super::library::with_prelude;
use super::roles::Role;
use super::types::{is_function, substitute};
use super::{Fragment, Generator, Recipe};
use crate::language::abt::build;
use crate::language::abt::{Group, Item, Operator, Program, Term, Type, Variable, View};
use crate::language::source::Span;
use crate::language::statics;
use crate::language::syntax::Notation;

/// How many changes are tried for one mutant, and the most that are kept.
const ATTEMPTS: usize = 30;
const MOST_CHANGES: u32 = 4;
/// The checker numbers its type variables from 0 in each item. The generator's start here, out of their way.
const FIRST_FRESH_VARIABLE: u32 = 1 << 20;

/// Mutant number `index` of the series that `seed` names. A change is kept only if the program `is_quick`.
pub fn mutant(
    seed: u64,
    index: u64,
    original: &Program,
    recipe: &Recipe,
    is_quick: impl Fn(&Program) -> bool,
) -> Program {
    let mut generator = Generator::new(seed, index, recipe);
    generator.open_library();
    generator.type_variables = FIRST_FRESH_VARIABLE;
    let mut changes_left = generator.dice.between(1, MOST_CHANGES);
    // With the declarations first, a constructor is in scope wherever a change puts it.
    let mut original = original.clone();
    original.items.sort_by_key(|item| !matches!(item, Item::Data(..)));
    for item in &original.items {
        if let Item::Data(datatypes, _) = item {
            generator.datatypes.extend(datatypes);
        }
    }
    let mut parent = Parent::new(original);
    for _ in 0..ATTEMPTS {
        let Some(changed) = generator.scoped(|this| this.mutation(&parent)).map(with_prelude) else {
            continue;
        };
        if statics::check(changed.clone(), Notation::Infix).is_ok() && is_quick(&changed) {
            changes_left -= 1;
            if changes_left == 0 {
                return changed;
            }
            parent = Parent::new(changed);
        }
    }
    parent.program
}

/// The program with a definition in place of each input that only `--link` could give.
pub fn with_inputs_supplied(program: &Program) -> Program {
    let mut generator =
        Generator::new(0, 0, &Recipe { fragment: Fragment::Full, recursion: false, ..Recipe::default() });
    generator.failures = 0;
    let parent = Parent::new(program.clone());
    let supplied = |item: &Item| match item {
        Item::Input { annotation: Type::Num | Type::Str | Type::Bool, .. } => item.clone(),
        Item::Input { variable, annotation, .. } => {
            // The annotation may have holes, which the input's uses have filled.
            let type_ = closed(parent.type_of_variable(variable).unwrap_or(annotation));
            let term = generator.term(&type_, 6);
            Item::Let(variable.clone(), build::operation(Operator::Ascribe(type_), [term]))
        }
        _ => item.clone(),
    };
    Program::new(program.items.iter().map(supplied).collect())
}

/// The type with `num` for each part that could be anything.
fn closed(type_: &Type) -> Type {
    match type_ {
        Type::Hole | Type::Variable(_) | Type::Comparable(_) => Type::Num,
        _ => type_.map_parts(closed),
    }
}

/// A program that is being mutated, with the type of each of its parts.
struct Parent {
    program: Program,
    types: Vec<(Term, Type)>,
}

/// A part of a program: its item, and the positions of the arguments that lead to it.
struct Spot {
    item: usize,
    path: Vec<usize>,
    term: Term,
    type_: Type,
}

impl Parent {
    fn new(program: Program) -> Parent {
        Parent { types: statics::types_of_parts(&program), program }
    }

    fn type_of(&self, term: &Term) -> Option<&Type> {
        self.types.iter().find(|(part, _)| part.is(term)).map(|(_, type_)| type_)
    }

    /// The type of its first use.
    fn type_of_variable(&self, variable: &Variable) -> Option<&Type> {
        let is_use = |part: &Term| matches!(part.view(), View::Variable(used) if used == variable);
        self.types.iter().find(|(part, _)| is_use(part)).map(|(_, type_)| type_)
    }

    fn with_part(&self, spot: &Spot, part: Term) -> Program {
        let mut program = self.program.clone();
        program.items[spot.item] =
            program.items[spot.item].with_term(|root| root.with_part(&spot.path, part));
        program
    }
}

type Mutation = fn(&mut Generator, &Parent) -> Option<Program>;

impl Generator {
    fn mutation(&mut self, parent: &Parent) -> Option<Program> {
        let mutations: [(u32, Mutation); 6] = [
            (20, Self::replace_part),
            (20, Self::wrap_part),
            (10, Self::copy_part),
            (20, Self::call_in_branch),
            (15, Self::add_call),
            (15, Self::make_input),
        ];
        self.dice.weighted(&mutations)(self, parent)
    }

    fn replace_part(&mut self, parent: &Parent) -> Option<Program> {
        let spot = self.enter_spot(parent)?;
        let size = 1 + self.dice.index(spot.term.size().min(12) + 4);
        Some(parent.with_part(&spot, self.term(&spot.type_, size)))
    }

    fn wrap_part(&mut self, parent: &Parent) -> Option<Program> {
        let spot = self.enter_spot(parent)?;
        Some(parent.with_part(&spot, self.evolve(spot.term.clone(), &spot.type_, 4)))
    }

    /// Puts another part of the same type in its place. Often that has a variable which is not in scope
    /// there.
    fn copy_part(&mut self, parent: &Parent) -> Option<Program> {
        let spot = self.enter_spot(parent)?;
        let others: Vec<(u32, &Term)> = parent
            .types
            .iter()
            .map(|(other, type_)| (when(*type_ == spot.type_ && !other.is(&spot.term), 1), other))
            .collect();
        Some(parent.with_part(&spot, self.dice.try_weighted(&others)?.clone()))
    }

    /// `e` becomes `if test then f a else e`. So the call is a tail call if `e` was in tail position.
    fn call_in_branch(&mut self, parent: &Parent) -> Option<Program> {
        let spot = self.enter_spot(parent)?;
        let function = self.some_function()?;
        let test = self.term(&Type::Bool, 3);
        let call = self.using(&function, &spot.type_, 4);
        Some(parent.with_part(&spot, build::operation(Operator::If, [test, call, spot.term.clone()])))
    }

    /// A new item calls a definition, at whatever type it may.
    fn add_call(&mut self, parent: &Parent) -> Option<Program> {
        self.enter_items(parent, parent.program.items.len());
        let function = self.some_function()?;
        let mut program = parent.program.clone();
        program.items.push(self.expression(Some(&function), 8));
        Some(program)
    }

    /// The compiler knows the value of a constant, but not that of an input.
    fn make_input(&mut self, parent: &Parent) -> Option<Program> {
        let spot = self.enter_spot(parent)?;
        let View::Literal(literal) = spot.term.view() else { return None };
        let variable = build::fresh(&format!("in{}", parent.program.items.len()));
        let mut program = parent.with_part(&spot, build::variable(&variable));
        let (annotation, default) = (spot.type_, Some(literal.clone()));
        program.items.insert(0, Item::Input { variable, annotation, default, span: Span::NOWHERE });
        Some(program)
    }

    fn some_function(&mut self) -> Option<Entry> {
        self.choose_entry(|entry| {
            when(is_function(&entry.type_), if entry.quantified.is_empty() { 1 } else { 4 })
        })
    }

    /// Picks a part, each as likely as any other, and brings into scope what is in scope there.
    fn enter_spot(&mut self, parent: &Parent) -> Option<Spot> {
        let items = parent.program.items.iter().enumerate().filter(|(_, item)| !item.is_supplied());
        let roots: Vec<(u32, (usize, &Term))> = items
            .filter_map(|(index, item)| item.term().map(|root| (root.size() as u32, (index, root))))
            .collect();
        let (item, mut term) = self.dice.try_weighted(&roots)?;
        self.enter_items(parent, item);

        let (mut path, mut role) = (Vec::new(), Role::in_item(&parent.program.items[item]));
        loop {
            let arguments = term.arguments().iter().enumerate();
            let ways = arguments.map(|(position, argument)| (argument.body.size() as u32, Some(position)));
            let choices: Vec<(u32, Option<usize>)> = ways.chain([(1, None)]).collect();
            let Some(position) = self.dice.weighted(&choices) else { break };
            self.enter_binders(parent, term, position);
            path.push(position);
            role = role.of_argument(term, position);
            term = &term.arguments()[position].body;
        }
        let type_ = parent.type_of(term).filter(|_| role == Role::Free)?.clone();
        Some(Spot { item, path, term: term.clone(), type_ })
    }

    fn enter_items(&mut self, parent: &Parent, count: usize) {
        for item in &parent.program.items[..count] {
            match item {
                Item::Let(variable, term) | Item::LetLazy(variable, term) => {
                    let entry = parent.type_of(term).map(|type_| self.generalised(variable, type_));
                    self.scope.extend(entry);
                }
                Item::Input { variable, annotation, .. } => {
                    self.scope.push(Entry::new(variable.clone(), annotation.clone()))
                }
                Item::LetRec(variables, term) => {
                    for (variable, function) in
                        variables.iter().zip(term.group().into_iter().flat_map(Group::functions))
                    {
                        let entry = parent.type_of(function).map(|type_| self.generalised(variable, type_));
                        self.scope.extend(entry);
                    }
                }
                Item::Expression(_) | Item::Print(_) | Item::Data(..) | Item::Test(_) => {}
            }
        }
    }

    fn enter_binders(&mut self, parent: &Parent, term: &Term, position: usize) {
        for binder in term.arguments()[position].binders.iter() {
            let entry =
                parent.type_of_variable(binder).map(|type_| Entry::new(binder.clone(), type_.clone()));
            self.scope.extend(entry);
        }
    }

    /// A definition at the top level is polymorphic in all its type variables.
    fn generalised(&mut self, variable: &Variable, type_: &Type) -> Entry {
        let mut entry = Entry::new(variable.clone(), type_.clone());
        while let Some(old) = checkers_variable(&entry.type_) {
            let mut fresh = self.type_variable(&mut entry.quantified);
            if entry.type_.all_parts().any(|part| *part == Type::Comparable(old)) {
                fresh = Type::Comparable(self.type_variables);
            }
            entry.type_ = substitute(&entry.type_, old, &fresh);
        }
        entry
    }
}

fn checkers_variable(type_: &Type) -> Option<u32> {
    match type_ {
        Type::Variable(number) | Type::Comparable(number) if *number < FIRST_FRESH_VARIABLE => Some(*number),
        _ => type_.parts().into_iter().find_map(checkers_variable),
    }
}
