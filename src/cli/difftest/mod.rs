//! The command `difftest`: chooses the programs and the rival, and prints what came of comparing them.

mod given;

use std::io::{self, Write};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use clap::{ArgGroup, Args, ValueEnum, value_parser};
use indicatif::{ProgressBar, ProgressStyle};

use self::given::Given;
use super::arguments::{LimitArguments, StrategyArgument};
use super::compiler_flags::TuningArguments;
use super::terminal::Terminal;
use crate::compiler::pipeline::{Level, Options};
use crate::language::abt::Strategy;
use crate::language::limits::Limits;
use crate::language::source::{Diagnostic, Status, cite, usage};
use crate::language::statics;
use crate::language::syntax::{Notation, counted};
use crate::runtime::host::visible;
use crate::system::child::usable_cores;
use crate::tools::difftest::{
    Audience, Campaign, Case, Compiler, Foreign, Invocation, Job, Listing, Original, Rival, Typing, Until,
    flags, interrupt, quote,
};
use crate::tools::generate::{self, Fragment, Recipe};

/// How many random programs or mutants are compared when no number is asked for.
const USUAL_NUMBER: u64 = 1000;
const USUAL_TIMEOUT: u64 = 10;

#[derive(Args)]
#[command(after_help = "Examples:
  bigstep difftest --random 1000 --seed 7
  bigstep difftest examples
  bigstep difftest --mutate examples --random 500
  bigstep difftest --fragment arith --exhaustive 6 --against './my-interpreter {}'
  bigstep difftest --fragment fae --print-as curly --untyped --keep-going --against './homework {}'")]
#[command(group = ArgGroup::new("given").multiple(true))]
pub struct Arguments {
    #[command(flatten)]
    given: Given,

    /// Compare N random programs [default: 1000, if no others are asked for]
    #[arg(long, value_name = "N")]
    random: Option<u64>,
    /// Make the random programs by changing the given ones
    #[arg(long, requires = "given", conflicts_with_all = ["size", "exhaustive", "fragment"])]
    mutate: bool,
    /// Which series of random programs; a seed gives the same ones on any machine, within one release
    #[arg(long, value_name = "S", default_value = "0")]
    seed: u64,
    /// The number of the first random program in its series
    #[arg(long, value_name = "INDEX", default_value = "0")]
    start: u64,
    /// Roughly how many nodes a random program has [default: 60]
    #[arg(long, value_name = "NODES", value_parser = value_parser!(u16).range(1..=5000))]
    size: Option<u16>,
    /// Compare every term of at most this many nodes that is well typed, or with --untyped closed
    #[arg(long, value_name = "NODES", value_parser = value_parser!(u8).range(1..=20))]
    exhaustive: Option<u8>,
    /// The language of the random and the small programs [default: all, or full with --against]
    #[arg(long)]
    fragment: Option<Fragment>,
    /// Print the programs, and compare nothing; with --against, just what the command would get
    #[arg(long)]
    list: bool,

    /// Test this shell command in place of the compiler; {} stands for a program's file
    #[arg(long, value_name = "COMMAND", conflicts_with_all = ["skip", "threshold"])]
    against: Option<String>,
    /// Also compare stuck and open terms, and ones that tell the strategies apart
    #[arg(long, conflicts_with = "mutate")]
    untyped: bool,
    /// Go on after a difference: give a score by kind of program, and an example of each fault
    #[arg(long)]
    keep_going: bool,
    /// What to write
    #[arg(long, default_value = "text", conflicts_with = "list")]
    format: ReportFormat,
    /// The notation in which programs are written [default: infix, or a given program's own]
    #[arg(long, value_name = "NOTATION")]
    print_as: Option<Notation>,
    #[command(flatten)]
    strategy: StrategyArgument,
    #[command(flatten)]
    tuning: TuningArguments,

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

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum ReportFormat {
    Text,
    /// One object, with the scores and the faults
    Json,
}

/// What came of a campaign.
struct Conclusion {
    report: String,
    difference: Option<Diagnostic>,
    suggests_wrong_notation: bool,
    /// Whether every run met a limit.
    is_empty: bool,
}

impl Arguments {
    pub fn run(&self, terminal: &mut Terminal) -> Result<(), Diagnostic> {
        if self.fragment == Some(Fragment::Bcfae) && self.strategy.by == Strategy::ByName {
            return Err(usage("`--fragment bcfae` has effects, so it cannot go with `--by name`"));
        }
        let given = self.given.cases(self.typing(), &mut terminal.sources)?;
        if let Some(fragment) = self.fragment.filter(|_| self.untyped)
            && let Some(beyond) = given.iter().find(|case| !case.is_within(fragment))
        {
            let (name, fragment) = (cite(&beyond.name()), spelling(fragment));
            let mut refusal = usage(format!("{name} has forms that `--fragment {fragment}` lacks"));
            if let Some(supplied) = beyond.source.items.iter().rfind(|item| item.is_supplied()) {
                let name = cite(supplied.variables()[0].name());
                refusal = refusal.help(format!("{name} is not unbound: it is a name of the prelude"));
            }
            return Err(refusal);
        }
        // A command that is given a program beyond `full` is taken to know the whole language.
        let is_beyond = |case: &Case| !case.is_within(Fragment::Full);
        let known = match self.against.is_some() && self.fragment.is_none() && given.iter().any(is_beyond) {
            true => Fragment::All,
            false => self.fragment(),
        };
        let as_given = if self.mutate { 0 } else { given.len() as u64 };
        let total = self.exhaustive.is_none().then(|| self.random().saturating_add(as_given));
        let mut jobs: Box<dyn Iterator<Item = Job> + Send> = if self.mutate {
            Box::new(self.mutants(&given)?)
        } else {
            Box::new(given.into_iter().map(|case| Job::Given(Box::new(case))).chain(self.generated()))
        };
        let audience = Audience { fragment: known, strategy: self.strategy.by, notation: self.print_as };
        if self.list && self.against.is_some() {
            let show = Mutex::new(|text: &str| terminal.output.line(format!("{}\n", text.trim_end())));
            let listing = Listing { audience, show };
            // With one thread, the programs come in order.
            return Campaign { threads: 1, ..self.campaign(&listing) }
                .run(jobs, &ProgressBar::hidden())
                .map(drop);
        }
        if self.list {
            return jobs.try_for_each(|job| terminal.output.line(job.text(self.print_as)));
        }

        interrupt::listen();
        let time_limit = Duration::from_secs(self.timeout.unwrap_or(USUAL_TIMEOUT));
        let options = Options::new(Level::O1, self.strategy.by).tuned(&self.tuning.get());
        let compiler = Compiler::new(options, self.limits.get(), time_limit);
        let foreign = match &self.against {
            Some(command) => Some(Foreign::new(command, audience, time_limit)?),
            None => None,
        };
        let campaign = self.campaign(foreign.as_ref().map_or(&compiler as &dyn Rival, |foreign| foreign));
        let progress = progress_bar(total);
        let conclusion = self.compare(&campaign, jobs, &progress);
        progress.finish_and_clear();
        let Conclusion { report, difference, suggests_wrong_notation, is_empty } = conclusion?;

        terminal.verdict(report);
        if compiler.lacks_linker() && self.format == ReportFormat::Text {
            let note = "No executables were tested, since the linker does not work: try `bigstep build`.";
            terminal.verdict(note);
        }
        match difference {
            Some(difference) if suggests_wrong_notation && foreign.is_some() => {
                Err(self.with_advice(difference))
            }
            Some(difference) => Err(difference),
            None if interrupt::requested() => Err(Diagnostic::new(Status::Failed, "interrupted")),
            None if is_empty => {
                Err(Diagnostic::new(Status::Limit, "nothing could be compared: every run met a limit")
                    .help("raise --fuel, --max-stack or --max-memory"))
            }
            None => Ok(()),
        }
    }

    fn campaign<'a>(&self, rival: &'a dyn Rival) -> Campaign<'a> {
        Campaign {
            rival,
            strategy: self.strategy.by,
            notation: self.print_as,
            typing: self.typing(),
            limits: Limits { fuel: self.fuel, ..self.limits.get() },
            threads: self.jobs.map_or_else(usable_cores, usize::from),
        }
    }

    fn compare(
        &self,
        campaign: &Campaign,
        jobs: impl Iterator<Item = Job> + Send,
        progress: &ProgressBar,
    ) -> Result<Conclusion, Diagnostic> {
        if !self.keep_going && self.format == ReportFormat::Text {
            let (summary, finding) = campaign.run(jobs, progress)?;
            let report =
                finding.as_ref().map(|finding| finding.report(&self.invocation())).unwrap_or_default();
            return Ok(Conclusion {
                report: visible(&format!("{report}{summary}")),
                difference: finding.map(|finding| finding.diagnostic()),
                suggests_wrong_notation: summary.suggests_wrong_notation,
                is_empty: summary.agreed() == 0 && summary.inconclusive() > 0,
            });
        }
        let grade = campaign.grade(
            jobs,
            if self.keep_going { Until::End } else { Until::FirstDifference },
            progress,
        )?;
        let total = grade.total;
        let message = format!("found {}", counted(total.differed, "difference"));
        Ok(Conclusion {
            report: if self.format == ReportFormat::Json {
                grade.json()
            } else {
                visible(&grade.text(&self.invocation()))
            },
            difference: (total.differed > 0).then(|| Diagnostic::new(Status::Difference, message)),
            suggests_wrong_notation: grade.suggests_wrong_notation,
            is_empty: total.agreed == 0 && total.inconclusive > 0,
        })
    }

    /// For a command that fails on the very first programs.
    fn with_advice(&self, mut difference: Diagnostic) -> Diagnostic {
        if self.print_as.is_none() && self.given.is_empty() {
            difference = difference.help(
                "the command fails on the very first programs, which are written in the infix notation; \
                 if it reads another, add `--print-as curly` or `--print-as abstract`",
            );
        }
        if self.fragment.is_none() && self.given.is_empty() {
            difference =
                difference.help("if it knows only one book's language, add `--fragment e`, `arith` or `fae`");
        }
        difference
    }

    fn typing(&self) -> Typing {
        if self.untyped { Typing::Untyped } else { Typing::Checked }
    }

    /// Someone else's interpreter is never sent a form that it was not written for.
    fn fragment(&self) -> Fragment {
        self.fragment.unwrap_or(if self.against.is_some() { Fragment::Full } else { Fragment::All })
    }

    fn recipe(&self) -> Recipe {
        let usual = Recipe {
            fragment: self.fragment(),
            strategy: self.strategy.by,
            effects: self.against.is_none(),
            ..Recipe::default()
        };
        Recipe { size: self.size.map_or(usual.size, usize::from), ..usual }
    }

    fn random(&self) -> u64 {
        let has_others = !self.given.is_empty() || self.exhaustive.is_some();
        self.random.unwrap_or(if has_others && !self.mutate { 0 } else { USUAL_NUMBER })
    }

    /// The numbers of the random programs in their series.
    fn indices(&self) -> impl Iterator<Item = u64> + Send + use<> {
        (0..self.random()).zip(self.start..=u64::MAX).map(|(_, index)| index)
    }

    fn generated(&self) -> impl Iterator<Item = Job> + Send + use<> {
        let (seed, recipe, typing) = (self.seed, self.recipe(), self.typing());
        let small = generate::small_terms(self.exhaustive.map_or(0, usize::from), self.fragment())
            .take_while(|_| !interrupt::requested())
            .filter(move |term| typing == Typing::Untyped || statics::infer(&[], term).is_ok())
            .map(|term| Job::Small(term.into()));
        small.chain(self.indices().map(move |index| Job::Random { seed, index, recipe, typing }))
    }

    /// With `--mutate`: the mutants of each given program in turn.
    fn mutants(&self, given: &[Case]) -> Result<impl Iterator<Item = Job> + Send + use<>, Diagnostic> {
        let mut originals = Vec::new();
        for case in given {
            match Original::new(case, self.recipe()) {
                Some(original) => originals.push(Arc::new(original)),
                None => {
                    let name = visible(&cite(&case.name()));
                    let reason = "it is empty, or runs long even with small numbers";
                    let _ = writeln!(io::stderr(), "note: {name} is left out: {reason}");
                }
            }
        }
        if originals.is_empty() {
            return Err(Diagnostic::new(Status::Limit, "no program is left to mutate")
                .help("give one that finishes within a few thousand steps when its numbers are small"));
        }
        let seed = self.seed;
        Ok(self.indices().map(move |index| {
            let original = originals[(index % originals.len() as u64) as usize].clone();
            Job::Mutant { seed, index, original }
        }))
    }

    /// The options of this call, as the commands in a report repeat them.
    fn invocation(&self) -> Invocation {
        let limits = self.limits.get();
        let usual = Limits::default();
        let options = [
            ("by", (self.strategy.by != Strategy::ByValue).then(|| spelling(self.strategy.by))),
            ("fragment", self.fragment.map(spelling)),
            ("print-as", self.print_as.map(spelling)),
            ("against", self.against.as_deref().map(quote)),
            ("timeout", self.timeout.map(|seconds| seconds.to_string())),
            ("fuel", self.fuel.map(|fuel| fuel.to_string())),
            ("max-stack", (limits.stack != usual.stack).then(|| limits.stack.to_string())),
            ("max-memory", (limits.memory != usual.memory).then(|| limits.memory.to_string())),
        ];
        let mut comparison = format!("bigstep difftest{}", if self.untyped { " --untyped" } else { "" });
        for (name, value) in options {
            if let Some(value) = value {
                comparison += &format!(" --{name} {value}");
            }
        }
        comparison += &flags(&self.tuning.get());
        let generation = if self.mutate {
            format!(" --mutate{}", self.given.words())
        } else {
            self.size.map(|size| format!(" --size {size}")).unwrap_or_default()
        };
        Invocation { comparison, generation }
    }
}

/// A progress bar, which is drawn only if standard error is a terminal.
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
