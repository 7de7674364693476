//! The command `difftest`: chooses the programs and the rival, and prints what came of comparing them.

use std::ffi::{OsStr, OsString};
use std::num::NonZero;
use std::path::{Path, PathBuf};
use std::time::Duration;
use std::{fs, thread};

use clap::builder::PossibleValue;
use clap::{Args, ValueEnum, value_parser};
use indicatif::{ProgressBar, ProgressStyle};

use super::Terminal;
use super::arguments::{LimitArguments, StrategyArgument, load_file};
use super::compile::pass_names;
use crate::abt::{Item, Program, Strategy};
use crate::difftest::{Campaign, Case, Compiler, Foreign, Invocation, Job, Rival, interrupt, quote};
use crate::generate::{self, Fragment, Recipe};
use crate::limits::Limits;
use crate::pipeline::{Level, Options};
use crate::source::{Diagnostic, Sources, Status};
use crate::statics;
use crate::syntax::{self, Notation, Scope};

/// How many random programs are compared when no programs are asked for.
const USUAL_NUMBER: u64 = 1000;
const USUAL_TIMEOUT: u64 = 10;
const SUFFIXES: [&str; 4] = ["e", "f", "abt", "plai"];

#[derive(clap::Subcommand)]
pub enum Command {
    /// Compare the compiler, or your own interpreter, with the reference on many programs
    #[command(
        after_help = "Examples:\n  bigstep difftest --random 1000 --seed 7\n  bigstep difftest examples\n  \
                            bigstep difftest --fragment arith --exhaustive 6 --against './my-interpreter {}'"
    )]
    Difftest(Box<Difftest>),
}

#[derive(Args)]
pub struct Difftest {
    /// Files, folders of them, or - for standard input; and x=VALUE for their inputs
    #[arg(value_name = "PROGRAM", value_hint = clap::ValueHint::AnyPath)]
    programs: Vec<PathBuf>,
    /// A program itself, in place of a file
    #[arg(short = 'e', value_name = "TEXT", allow_hyphen_values = true)]
    text: Option<OsString>,
    /// The notation of the given programs [default: by the suffix, or by how each starts]
    #[arg(long)]
    notation: Option<Notation>,

    /// Compare N random programs [default: 1000, if no others are asked for]
    #[arg(long, value_name = "N")]
    random: Option<u64>,
    /// Which series of random programs; a seed gives the same ones on any machine
    #[arg(long, value_name = "S", default_value = "0")]
    seed: u64,
    /// The number of the first random program in its series
    #[arg(long, value_name = "INDEX", default_value = "0")]
    start: u64,
    /// Roughly how many nodes a random program has [default: 60]
    #[arg(long, value_name = "NODES", value_parser = value_parser!(u16).range(1..=5000))]
    size: Option<u16>,
    /// Compare every well-typed term of at most this many nodes
    #[arg(long, value_name = "NODES", value_parser = value_parser!(u8).range(1..=20))]
    exhaustive: Option<u8>,
    /// The language of the random and the small programs
    #[arg(long, default_value = "full")]
    fragment: Fragment,
    /// Print the programs, and compare nothing
    #[arg(long)]
    list: bool,

    /// Test this shell command in place of the compiler; {} stands for a program's file
    #[arg(long, value_name = "COMMAND")]
    against: Option<String>,
    /// The notation in which programs are written [default: infix, or a given program's own]
    #[arg(long, value_name = "NOTATION")]
    print_as: Option<Notation>,
    #[command(flatten)]
    strategy: StrategyArgument,
    /// Switch off a pass of the compiler
    #[arg(long, value_name = "PASS", value_delimiter = ',', value_parser = pass_names())]
    #[arg(hide_possible_values = true, conflicts_with = "against")]
    skip: Vec<String>,

    /// The time after which a run counts as hung [default: 10]
    #[arg(long, value_name = "SECONDS", value_parser = value_parser!(u64).range(1..=86_400))]
    timeout: Option<u64>,
    /// The most steps that the reference may take [default: 100000, or 100000000 for a given program]
    #[arg(long, value_name = "N")]
    fuel: Option<u64>,
    #[command(flatten)]
    limits: LimitArguments,
    /// How many programs to compare at once [default: one for each core]
    #[arg(long, short, value_name = "N", value_parser = value_parser!(u16).range(1..=1024))]
    jobs: Option<u16>,
}

impl Command {
    pub fn run(self, terminal: &mut Terminal) -> Result<(), Diagnostic> {
        let Command::Difftest(difftest) = self;
        difftest.run(terminal)
    }
}

impl Difftest {
    fn run(&self, terminal: &mut Terminal) -> Result<(), Diagnostic> {
        let given = self.given(terminal)?;
        let total = self.exhaustive.is_none().then(|| self.random().saturating_add(given.len() as u64));
        let mut jobs = given.into_iter().map(|case| Job::Given(Box::new(case))).chain(self.generated());
        if self.list {
            return jobs.try_for_each(|job| terminal.output.line(job.text(self.print_as)));
        }

        let time_limit = Duration::from_secs(self.timeout.unwrap_or(USUAL_TIMEOUT));
        let mut options = Options::new(Level::O1, self.strategy.get());
        self.skip.iter().for_each(|name| options.passes.skip(name));
        let compiler = Compiler::new(options, self.limits.get(), time_limit);
        let foreign = self
            .against
            .as_ref()
            .map(|command| Foreign::new(command, self.fragment, self.print_as, time_limit));
        let foreign = foreign.transpose()?;
        let campaign = Campaign {
            rival: foreign.as_ref().map_or(&compiler as &dyn Rival, |foreign| foreign),
            strategy: self.strategy.get(),
            notation: self.print_as,
            limits: Limits { fuel: self.fuel, ..self.limits.get() },
            threads: self
                .jobs
                .map_or_else(|| thread::available_parallelism().map_or(1, NonZero::get), usize::from),
        };
        interrupt::listen();
        let progress = progress_bar(total);
        let result = campaign.run(jobs, &progress);
        progress.finish_and_clear();
        let (summary, finding) = result?;

        let report = finding.as_ref().map(|finding| finding.report(&self.invocation())).unwrap_or_default();
        terminal.output.line(format!("{report}{summary}"))?;
        if compiler.lacks_linker() {
            terminal
                .output
                .line("No executables were tested, since the linker does not work: try `bigstep build`.")?;
        }
        match finding {
            Some(finding) => Err(finding.diagnostic()),
            None if interrupt::requested() => Err(Diagnostic::new(Status::Failed, "interrupted")),
            None if summary.agreed() == 0 && summary.inconclusive() > 0 => {
                Err(Diagnostic::new(Status::Limit, "nothing could be compared: every run met a limit")
                    .help("raise --fuel, --max-stack or --max-memory"))
            }
            None => Ok(()),
        }
    }

    fn random(&self) -> u64 {
        let has_others = !self.programs.is_empty() || self.text.is_some() || self.exhaustive.is_some();
        self.random.unwrap_or(if has_others { 0 } else { USUAL_NUMBER })
    }

    fn generated(&self) -> impl Iterator<Item = Job> + Send + use<> {
        let small = generate::small_terms(self.exhaustive.map_or(0, usize::from), self.fragment);
        let small =
            small.take_while(|_| !interrupt::requested()).filter(|term| statics::infer(&[], term).is_ok());
        let usual = Recipe { fragment: self.fragment, strategy: self.strategy.get(), ..Recipe::default() };
        let (seed, recipe) = (self.seed, Recipe { size: self.size.map_or(usual.size, usize::from), ..usual });
        let indices = (0..self.random()).zip(self.start..=u64::MAX).map(|(_, index)| index);
        small.map(|term| Job::Small(term.into())).chain(indices.map(move |index| Job::Random {
            seed,
            index,
            recipe,
        }))
    }

    /// Reads and checks all the given programs before any is run.
    fn given(&self, terminal: &mut Terminal) -> Result<Vec<Case>, Diagnostic> {
        let (mut assignments, mut files) = (Vec::new(), Vec::new());
        for path in &self.programs {
            match path.to_str() {
                Some(assignment) if assignment.contains('=') && !path.exists() => {
                    assignments.push(assignment)
                }
                _ if path.is_dir() => files.extend(programs_in(path)?),
                _ => files.push(path.clone()),
            }
        }
        let mut cases = Vec::new();
        if let Some(text) = &self.text {
            let file = terminal.sources.decode("<text>", text.as_encoded_bytes())?;
            let read = syntax::read(&terminal.sources, file, self.notation, &mut Scope::closed())?;
            cases.push(checked(read, &assignments, &mut terminal.sources)?);
        }
        for path in files {
            let read = load_file(&path, self.notation, &mut terminal.sources, &mut Scope::closed())?;
            cases.push(checked(read, &assignments, &mut terminal.sources)?);
        }
        let is_used = |assignment| cases.iter().any(|case| assigns(assignment, case.typed.program()));
        match assignments.into_iter().find(|assignment| !is_used(assignment)) {
            Some(stray) => Err(Diagnostic::new(
                Status::Usage,
                format!("`{stray}` is no file, and no program has such an input"),
            )),
            None => Ok(cases),
        }
    }

    /// The options of this call, as the commands in a report repeat them.
    fn invocation(&self) -> Invocation {
        let (limits, usual) = (self.limits.get(), Limits::default());
        let comparison = [
            ("by", (self.strategy.get() != Strategy::ByValue).then(|| spelling(self.strategy.get()))),
            ("fragment", (self.fragment != Fragment::Full).then(|| spelling(self.fragment))),
            ("print-as", self.print_as.map(spelling)),
            ("against", self.against.as_deref().map(quote)),
            ("skip", (!self.skip.is_empty()).then(|| self.skip.join(","))),
            ("timeout", self.timeout.map(|seconds| seconds.to_string())),
            ("fuel", self.fuel.map(|fuel| fuel.to_string())),
            ("max-stack", (limits.stack != usual.stack).then(|| limits.stack.to_string())),
            ("max-memory", (limits.memory != usual.memory).then(|| limits.memory.to_string())),
        ];
        let option = |(name, value): (&str, Option<String>)| {
            value.map(|value| format!(" --{name} {value}")).unwrap_or_default()
        };
        Invocation {
            comparison: format!("bigstep difftest{}", comparison.map(option).concat()),
            generation: option(("size", self.size.map(|size| size.to_string()))),
        }
    }
}

/// Takes the text out of `sources` if the program is accepted, and otherwise leaves it for the message.
fn checked(
    (program, notation): (Program, Notation),
    assignments: &[&str],
    sources: &mut Sources,
) -> Result<Case, Diagnostic> {
    let own: Vec<String> = assignments
        .iter()
        .filter(|assignment| assigns(assignment, &program))
        .map(|&own| own.into())
        .collect();
    let case = Case::checked(program, notation, sources.clone(), &own)?;
    *sources = Sources::default();
    Ok(case)
}

fn assigns(assignment: &str, program: &Program) -> bool {
    let name = assignment.split('=').next();
    program
        .items
        .iter()
        .any(|item| matches!(item, Item::Input { variable, .. } if name == Some(variable.name())))
}

/// The programs in a folder and those below it, by name. There must be some.
fn programs_in(folder: &Path) -> Result<Vec<PathBuf>, Diagnostic> {
    let (mut programs, mut folders) = (Vec::new(), vec![folder.to_owned()]);
    while let Some(folder) = folders.pop() {
        let unreadable =
            |error| Diagnostic::new(Status::Usage, format!("cannot read `{}`: {error}", folder.display()));
        for entry in fs::read_dir(&folder).map_err(unreadable)? {
            let entry = entry.map_err(unreadable)?;
            let path = entry.path();
            let is_known = |suffix: &OsStr| SUFFIXES.iter().any(|known| suffix.eq_ignore_ascii_case(known));
            // A link to a folder is not followed, since it may lead in a circle.
            if entry.file_type().map_err(unreadable)?.is_dir() {
                folders.push(path);
            } else if path.is_file() && path.extension().is_some_and(is_known) {
                programs.push(path);
            }
        }
    }
    if programs.is_empty() {
        return Err(Diagnostic::new(
            Status::Usage,
            format!("there are no programs in `{}`", folder.display()),
        )
        .help("in a folder, a program's name ends in .e, .f, .abt or .plai"));
    }
    programs.sort();
    Ok(programs)
}

/// It draws only if standard error is a terminal.
fn progress_bar(total: Option<u64>) -> ProgressBar {
    let (bar, template) = match total {
        Some(total) => (ProgressBar::new(total), "{wide_bar} {pos}/{len} programs, {eta} left {msg}"),
        None => (ProgressBar::no_length(), "{spinner} {pos} programs in {elapsed} {msg}"),
    };
    bar.with_style(ProgressStyle::with_template(template).expect("the template is well formed"))
}

fn spelling(value: impl ValueEnum) -> String {
    value.to_possible_value().map(|value| value.get_name().to_owned()).unwrap_or_default()
}

impl ValueEnum for Fragment {
    fn value_variants<'a>() -> &'a [Self] {
        &[Fragment::E, Fragment::Arith, Fragment::Fae, Fragment::Full]
    }

    fn to_possible_value(&self) -> Option<PossibleValue> {
        Some(match self {
            Fragment::E => {
                PossibleValue::new("e").help("PFPL: numbers, strings, + * / ^ |e|, let, ifz, error")
            }
            Fragment::Arith => {
                PossibleValue::new("arith").help("TAPL: true, false, if, 0, succ, pred, iszero")
            }
            Fragment::Fae => PossibleValue::new("fae").help("PLAI: numbers, + -, with, fun, application"),
            Fragment::Full => PossibleValue::new("full").help("The whole language"),
        })
    }
}
