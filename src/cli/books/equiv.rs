//! `bigstep equiv`: two terms go in, and their normal forms and a verdict come out.

use std::ffi::OsString;
use std::path::PathBuf;

use rustc_hash::FxHashMap;

use super::evaluation::{DEFAULT_FUEL, EvaluationArguments};
use crate::cli::arguments::load_file;
use crate::cli::terminal::Terminal;
use crate::language::abt::build::{error, operation};
use crate::language::abt::{Item, Operator, Program, Substitution, Term, Type, Variable};
use crate::language::abt::{alpha_equivalent, free_variables, without_type_variables};
use crate::language::source::{Diagnostic, Sources, Status, usage};
use crate::language::statics::{self, Effects};
use crate::language::syntax::{self, Notation, Scope, print_term};
use crate::semantics::normal_form;

#[derive(clap::Args)]
#[command(after_help = "A name without a binder is a free variable, the same in both terms.

Examples:
  bigstep equiv -e '1 + 2' -e '2 + 1'
  bigstep equiv -e 'x + y' -e 'y + x'
  bigstep equiv --alpha -e 'fun x => x' -e 'fun y => y'
  bigstep equiv --by name first.e second.e")]
pub struct Arguments {
    /// A term's file, or - for standard input
    #[arg(value_name = "PROGRAM")]
    files: Vec<PathBuf>,
    /// A term itself, in place of a file
    #[arg(short = 'e', value_name = "TEXT", allow_hyphen_values = true)]
    texts: Vec<OsString>,
    /// Compare up to the names of bound variables only
    #[arg(long)]
    alpha: bool,
    /// The notation of both terms [default: by the suffix, or by how each starts]
    #[arg(long)]
    notation: Option<Notation>,
    /// The notation in which terms are printed [default: the first term's]
    #[arg(long, value_name = "NOTATION")]
    print_as: Option<Notation>,
    #[command(flatten)]
    evaluation: EvaluationArguments,
}

impl Arguments {
    pub fn run(self, terminal: &mut Terminal) -> Result<(), Diagnostic> {
        let [(left, notation), (right, _)] = self.read(&mut terminal.sources)?;
        let notation = self.print_as.unwrap_or(notation);
        if !self.alpha {
            Effects::of(&left).and(&right).refuse("`equiv` takes no effects")?;
        }
        let mut context = SharedContext::default();
        let terms = [context.term_of(left)?, context.term_of(right)?];
        let terms = context.typed_together(terms);
        if self.alpha {
            let differs = !alpha_equivalent(&terms[0], &terms[1]);
            let difference = differs.then_some("they differ in more than bound names");
            return verdict(terminal, "α-equivalent", difference);
        }
        let typed_alike = self.evaluation.untyped || context.have_common_type(&terms, notation)?;
        // A long term needs fuel just to be read through.
        let fuel = DEFAULT_FUEL + (terms[0].size() + terms[1].size()) as u64;
        let normal = self.evaluation.with_settings(Some(fuel), |settings| {
            terms.each_ref().map(|term| {
                normal_form(term, settings).map_err(|stop| stop.diagnostic(&settings.limits, notation))
            })
        });
        let [left, right] = match normal {
            [Ok(left), Ok(right)] => [left, right],
            // A term without a normal form is still equivalent to itself.
            _ if alpha_equivalent(&terms[0], &terms[1]) => return verdict(terminal, "equivalent", None),
            [Err(limit), _] | [_, Err(limit)] => {
                return Err(Diagnostic { message: format!("cannot tell: {}", limit.message), ..limit }
                    .help("a recursive function applied to a variable has no normal form"));
            }
        };
        terminal.output.line(format!("left:  {}", print_term(&left, notation)))?;
        terminal.output.line(format!("right: {}", print_term(&right, notation)))?;
        let difference = match (alpha_equivalent(&left, &right), typed_alike) {
            (true, true) => None,
            (true, false) => Some("they have no type in common"),
            (false, _) => Some("their normal forms differ"),
        };
        verdict(terminal, "equivalent", difference)
    }

    /// Files come before texts.
    fn read(&self, sources: &mut Sources) -> Result<[(Program, Notation); 2], Diagnostic> {
        let given = self.files.len() + self.texts.len();
        if given != 2 {
            return Err(usage(format!("`equiv` compares two terms, but was given {given}"))
                .help("each is a file or `-e TEXT`, as in `bigstep equiv -e '1 + 2' -e '2 + 1'`"));
        }
        let mut read = |index: usize| match self.files.get(index) {
            Some(path) => load_file(path, self.notation, sources, &mut Scope::open()),
            None => {
                let file =
                    sources.decode("<text>", self.texts[index - self.files.len()].as_encoded_bytes())?;
                syntax::read(sources, file, self.notation, &mut Scope::open())
            }
        };
        Ok([read(0)?, read(1)?])
    }
}

fn verdict(terminal: &mut Terminal, relation: &str, difference: Option<&str>) -> Result<(), Diagnostic> {
    let Some(difference) = difference else { return terminal.output.line(relation) };
    terminal.verdict(format!("not {relation}"));
    Err(Diagnostic::new(Status::Difference, difference))
}

/// Γ, which the two terms share: their free variables and inputs, by name.
#[derive(Default)]
struct SharedContext {
    by_name: FxHashMap<String, Variable>,
    types: FxHashMap<Variable, Type>,
}

impl SharedContext {
    /// A program's one expression, under a `let` for each definition before it.
    fn term_of(&mut self, program: Program) -> Result<Term, Diagnostic> {
        let expressions = program.items.iter().filter(|item| item.prints()).count();
        if expressions != 1 {
            let message =
                format!("each program for `equiv` must have one expression, but one has {expressions}");
            return Err(usage(message));
        }
        let mut items = program.items.iter().rev().skip_while(|item| !item.prints());
        let mut term = items.next().and_then(Item::term).expect("there is an expression").clone();
        let mut declared = FxHashMap::default();
        for item in items {
            if let Item::Input { variable, annotation, .. } = item {
                declared.insert(variable, annotation);
            }
            term = item.with_term(without_type_variables).around(term);
        }
        syntax::check_depth(term.depth(), term.span())?;
        let mut renaming = Substitution::default();
        for variable in free_variables(&term) {
            let shared = self.by_name.entry(variable.name().to_owned()).or_insert_with(|| variable.clone());
            let known = self.types.entry(shared.clone()).or_insert(Type::Hole);
            if let Some(&annotation) = declared.get(&variable) {
                *known = annotation.clone();
            }
            if *shared != variable {
                let span = variable.span();
                renaming.insert(variable, Term::variable(shared.clone(), span));
            }
        }
        Ok(renaming.apply(&term))
    }

    /// Whether there is a τ for `Γ ⊢ e ≡ e′ : τ`. A term that has no type at all is rejected.
    fn have_common_type(&self, terms: &[Term; 2], notation: Notation) -> Result<bool, Diagnostic> {
        for term in terms {
            statics::check(self.program(term.clone()), notation)?;
        }
        Ok(statics::check(self.program(branches(terms.clone())), notation).is_ok())
    }

    /// The terms, with one type for the variants that face each other.
    fn typed_together(&self, terms: [Term; 2]) -> [Term; 2] {
        let program = statics::typed_if_possible(self.program(branches(terms)));
        let both = program.items.last().and_then(Item::term).expect("the term is the last item");
        [1, 2].map(|branch| both.arguments()[branch].body.clone())
    }

    /// The term, after an input for each variable of Γ.
    fn program(&self, term: Term) -> Program {
        let input = |(variable, annotation): (&Variable, &Type)| Item::Input {
            variable: variable.clone(),
            annotation: annotation.clone(),
            default: None,
            span: variable.span(),
        };
        Program::new(self.types.iter().map(input).chain([Item::Expression(term)]).collect())
    }
}

/// The branches of a conditional must have one type.
fn branches([left, right]: [Term; 2]) -> Term {
    operation(Operator::If, [error(), left, right])
}
