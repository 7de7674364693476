//! The flags that say how the books' commands evaluate a program.

use std::mem;

use crate::cli::arguments::{LimitArguments, LoadedProgram, ProgramArguments, StrategyArgument};
use crate::language::derivation::latex::Extent;
use crate::language::inputs::{self, Inputs};
use crate::language::limits::Limits;
use crate::language::load::is_foreign;
use crate::language::source::{Diagnostic, Sources, Topic, usage};
use crate::language::statics::Effects;
use crate::language::syntax::Scope;
use crate::language::{stack, statics};
use crate::semantics::{Detail, Extension, RunSettings};

/// The fuel of the commands that are for small examples, and should end whatever they are given.
pub const DEFAULT_FUEL: u64 = 100_000;

/// How a program is evaluated.
#[derive(clap::Args)]
pub struct EvaluationArguments {
    #[command(flatten)]
    strategy: StrategyArgument,
    /// Do not check types first, so that a term or an unbound name may get stuck
    #[arg(long)]
    pub untyped: bool,
    /// The most steps that may be taken [default: 100000, but no limit for eval]
    #[arg(long, value_name = "N")]
    fuel: Option<u64>,
    #[command(flatten)]
    limits: LimitArguments,
}

/// How the steps of `trace` and `derive` are found and written.
#[derive(clap::Args)]
pub struct StepArguments {
    /// Step to `wrong` where the term would be stuck (TAPL 3.5.16)
    #[arg(long, requires = "untyped")]
    wrong: bool,
    /// Add a rule of TAPL's exercise 3.5.13 to the structural dynamics
    #[arg(long, value_name = "RULE", value_delimiter = ',')]
    pub add_rule: Vec<Extension>,
    /// Show the bodies of functions in place of their names, and fold nothing
    #[arg(long)]
    expand: bool,
    /// With `--format latex`, write only what another document needs for `\input`
    #[arg(long)]
    fragment: bool,
}

impl StepArguments {
    pub fn extensions(&self) -> Vec<Extension> {
        self.add_rule.iter().copied().chain(self.wrong.then_some(Extension::Wrong)).collect()
    }

    pub fn detail(&self, is_json: bool) -> Detail {
        match (is_json, self.expand) {
            (true, _) => Detail::Core,
            (false, true) => Detail::Expanded,
            (false, false) => Detail::Brief,
        }
    }

    pub fn extent(&self, is_latex: bool) -> Result<Extent, Diagnostic> {
        match (self.fragment, is_latex) {
            (false, _) => Ok(Extent::Document),
            (true, true) => Ok(Extent::Fragment),
            (true, false) => Err(usage("`--fragment` goes with `--format latex`")),
        }
    }
}

impl EvaluationArguments {
    /// The scope in which a program is read.
    pub fn scope(&self) -> Scope {
        Scope::for_program(self.untyped)
    }

    /// The `scope` gains the program's definitions.
    pub fn load(
        &self,
        program: &ProgramArguments,
        scope: &mut Scope,
        sources: &mut Sources,
    ) -> Result<LoadedProgram, Diagnostic> {
        program.load_in(scope, sources).map_err(|error| {
            // If there is other advice, the name is not meant to be free. Racket has no free names.
            let may_be_free = !self.untyped && error.topic == Topic::UnboundName && error.help.is_empty();
            let file = sources.place(error.place()).map(|place| place.file);
            let is_core = !file.is_some_and(|file| is_foreign(sources, file));
            if may_be_free && is_core { statics::suggest_untyped(error) } else { error }
        })
    }

    /// Checks the program's types, unless that is declined, and gives its inputs their values.
    pub fn admit(
        &self,
        loaded: &mut LoadedProgram,
        arguments: &ProgramArguments,
        sources: &Sources,
    ) -> Result<Inputs, Diagnostic> {
        let warnings = if self.untyped && loaded.program.foreign.is_none() {
            Effects::of(&loaded.program).check(self.strategy.by)?;
            loaded.program = statics::without_types(mem::take(&mut loaded.program));
            loaded.program.warnings.clone()
        } else {
            let typed = statics::check(loaded.program.clone(), loaded.print_as);
            let typed = typed.map_err(statics::suggest_untyped)?;
            loaded.program = typed.program().clone();
            typed.check_strategy(self.strategy.by)?
        };
        arguments.warn(&warnings, sources)?;
        inputs::bind(&loaded.program, &loaded.assignments)
    }

    /// Does the work with the settings that were asked for, on a stack that is large enough for them.
    pub fn with_settings<T: Send>(
        &self,
        default_fuel: Option<u64>,
        work: impl FnOnce(RunSettings) -> T + Send,
    ) -> T {
        let limits = Limits { fuel: self.fuel.or(default_fuel), ..self.limits.get() };
        let settings = RunSettings { strategy: self.strategy.by, limits };
        stack::with_room(settings.stack_wanted(), || work(settings))
    }
}
