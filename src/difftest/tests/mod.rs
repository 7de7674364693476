//! The tester is tested by giving it faults to find.

mod wrong_passes;

use std::time::Duration;

use indicatif::ProgressBar;

use super::compiler::Process;
use super::native::Native;
use super::outcome::{Activity, Comparison, Ending, Origin, Outcome, Purpose, Stage, Symptom, Verdict};
use super::report::Finding;
use super::summary::Summary;
use super::*;
use crate::abt::Strategy::{self, ByName, ByValue};
use crate::anf::{Count, Program};
use crate::codegen::Allocation;
use crate::generate::Recipe;
use crate::limits::Limits;
use crate::pipeline::{self, Level, Options, Pass, Passes, Tuning, Unobserved};
use crate::source::{Diagnostic, Sources, Status};
use crate::stack;
use crate::syntax::{self, Notation, Scope};

const WRONG: &str = "wrong";

/// A wrong pass, and where it goes among the real ones.
#[derive(Clone, Copy)]
enum Insertion {
    First(fn(&mut Program)),
    Midway(fn(&mut Program)),
    Last(fn(&mut Program)),
    Counted(fn(&mut Program<Count>)),
}

use Insertion::{Counted, First, Last, Midway};

impl Insertion {
    fn options(self, level: Level, strategy: Strategy) -> Options {
        let mut options = Options::new(level, strategy);
        let Passes { optimise, improve, .. } = &mut options.passes;
        let pass = |run| Pass { name: WRONG, purpose: "", run };
        match self {
            // Passes after the wrong one never see its mistakes, so two of them are as good as all.
            First(run) => {
                *optimise = [pass(run)].into_iter().chain(optimise.iter().take(2).cloned()).collect()
            }
            Midway(run) => optimise.insert(optimise.len() / 2, pass(run)),
            Last(run) => optimise.push(pass(run)),
            Counted(run) => improve.insert(0, Pass { name: WRONG, purpose: "", run }),
        }
        options
    }
}

fn compiler(options: Options) -> Compiler {
    Compiler::new(options, Limits::default(), Duration::from_secs(2))
}

/// The compiler without its engines. They come after the passes, and would only take time.
struct PassesOnly(Compiler);

impl Rival for PassesOnly {
    fn tunings(&self, origin: &Origin) -> Vec<Tuning> {
        self.0.tunings(origin)
    }

    fn compare(&self, comparison: Comparison, activity: &mut Activity) -> Result<Verdict, Diagnostic> {
        let purpose = Purpose::Shrinking(Stage::Pass(WRONG), Symptom::Hang);
        self.0.judge(Comparison { purpose, ..comparison }, Process::Tester, activity)
    }
}

fn campaign(
    rival: &dyn Rival,
    strategy: Strategy,
    jobs: impl Iterator<Item = Job> + Send,
) -> (Summary, Option<Finding>) {
    let campaign = Campaign { rival, strategy, notation: None, limits: Limits::default(), threads: 1 };
    stack::with_room(0, || campaign.run(jobs, &ProgressBar::hidden())).expect("the programs can be compared")
}

fn finding(insertion: Insertion, text: &str) -> Finding {
    let (rival, job) = (compiler(insertion.options(Level::O1, ByValue)), Job::Given(Box::new(case(text))));
    campaign(&rival, ByValue, [job].into_iter()).1.expect("the fault is found")
}

fn random(programs: u64, strategy: Strategy) -> impl Iterator<Item = Job> + Send {
    (1..=programs).map(move |index| Job::Random {
        seed: 1,
        index,
        recipe: Recipe { strategy, ..Recipe::default() },
    })
}

fn case(text: &str) -> Case {
    let mut sources = Sources::default();
    let file = sources.add("program", text.to_owned());
    let (program, _) = syntax::read(&sources, file, None, &mut Scope::closed()).expect("it reads");
    Case::checked(program, Notation::Infix, sources, &[]).expect("it is well typed")
}

#[track_caller]
fn check_found(insertion: Insertion, strategy: Strategy) {
    let rival = PassesOnly(compiler(insertion.options(Level::O1, strategy)));
    let (summary, finding) = campaign(&rival, strategy, random(2000, strategy));
    let Finding { case, difference, .. } = finding.expect("the fault is found");
    println!("program {} shrank to\n{}", summary.programs, case.text());
    assert_eq!(difference.stage, Stage::Pass(WRONG));
    assert!(case.typed.program().size() <= 24);
}

/// A test for each wrong pass: it is found within 2,000 programs, blamed, and shrunk to a few nodes.
macro_rules! found_blamed_and_shrunk {
    ($($pass:ident: $place:ident, $strategy:ident;)*) => {
        mod found_blamed_and_shrunk {
            use super::*;
            $(
                #[test]
                fn $pass() {
                    check_found($place(wrong_passes::$pass), $strategy);
                }
            )*
        }
    };
}

found_blamed_and_shrunk! {
    drop_overflow_check: Last, ByValue;
    assume_dividend_is_positive: Last, ByValue;
    commute_subtraction: Midway, ByValue;
    commute_joining: Midway, ByValue;
    keep_32_bits_of_operands: First, ByValue;
    fold_division_downward: First, ByValue;
    cancel_division: First, ByValue;
    compare_off_by_one: First, ByValue;
    negate_wrongly: First, ByValue;
    remove_unused_division: First, ByValue;
    reorder_errors: First, ByValue;
    misplace_errors: Last, ByValue;
    share_unlike_operations: First, ByValue;
    capture_in_substitution: First, ByValue;
    capture_in_reverse: First, ByValue;
    copy_without_renaming: First, ByValue;
    never_wait: First, ByName;
    loop_in_place: First, ByValue;
    panic_at_length: First, ByValue;
    lose_dup: Counted, ByValue;
    lose_drop: Counted, ByValue;
    drop_twice: Counted, ByValue;
    drop_before_last_use: Counted, ByValue;
}

#[test]
fn the_compiler_agrees_with_the_reference_and_nearly_every_run_finishes() {
    for (strategy, programs) in [(ByValue, 100), (ByName, 50)] {
        let (summary, finding) =
            campaign(&compiler(Options::new(Level::O1, strategy)), strategy, random(programs, strategy));
        let invocation = Invocation { comparison: format!("{strategy:?}"), generation: String::new() };
        assert_eq!(finding.map(|finding| finding.report(&invocation)), None);
        assert!(summary.inconclusive() * 50 <= summary.programs, "{summary}");
        assert!(summary.median_size() >= 60, "{summary}");
    }
}

#[test]
fn a_report_has_the_program_both_results_the_pass_and_a_command() {
    let text = "let f x = if x < 2 then \"small\" else \"large\"; f 1; f 2";
    let finding = finding(First(wrong_passes::compare_off_by_one), text);
    let invocation = Invocation { comparison: "bigstep difftest".into(), generation: String::new() };
    insta::assert_snapshot!(finding.report(&invocation));
    assert_eq!(finding.diagnostic().status, Status::Difference);
}

#[test]
fn a_run_too_long_to_evaluate_after_every_pass_is_still_blamed_on_one() {
    let text = "let rec go n = ifz n then 7 else go (pred n); 1 - go 34000";
    assert_eq!(finding(First(wrong_passes::commute_subtraction), text).difference.stage, Stage::Pass(WRONG));
}

#[test]
fn machine_code_that_hangs_is_blamed_on_the_pass_that_made_the_loop_endless() {
    let finding = finding(First(wrong_passes::loop_in_place), "let rec f n = ifz n then 0 else f 0; f 1");
    assert_eq!((finding.difference.stage, finding.difference.symptom), (Stage::Pass(WRONG), Symptom::Hang));
}

/// The symptoms of the JIT and of an executable, with no evaluator before them to catch the fault.
fn native_symptoms(insertion: Insertion, text: &str) -> [Option<Symptom>; 2] {
    let (case, mut options) = (case(text), insertion.options(Level::O0, ByValue));
    options.settings.allocation = Allocation::Malloc;
    let versions = pipeline::compile(&case.typed, &options, &mut Unobserved).expect("it compiles");
    let (settings, limits, time_limit) = (options.settings, Limits::default(), Duration::from_secs(1));
    let native = Native { case: &case, versions: &versions, settings, limits, time_limit };
    let executable = native.link().expect("it links");
    [native.jit(), native.execute(&executable, &Outcome::new("", Ok(())))].map(|outcome| {
        match outcome.expect("it runs").ending {
            Ending::Wrong(symptom, _) => Some(symptom),
            _ => None,
        }
    })
}

#[test]
fn machine_code_that_crashes_hangs_or_leaks_does_not_end_the_tester() {
    stack::with_room(0, || {
        let crash = native_symptoms(First(wrong_passes::follow_wild_pointer), "input n : num = 4; show n");
        assert_eq!(crash, [Some(Symptom::Crash); 2]);
        let hang = native_symptoms(
            First(wrong_passes::loop_in_place),
            "let rec f n = ifz n then 0 else f (n - 1); f 1",
        );
        assert_eq!(hang, [Some(Symptom::Hang); 2]);
        let leak = native_symptoms(Counted(wrong_passes::lose_drop), "let f p = 0; f (1, 2)");
        assert_eq!(leak, [Some(Symptom::Leak); 2]);
    });
}

#[test]
fn verify_passes_on_what_both_agree_on_and_reports_what_they_do_not() {
    let verified = |options: &Options| {
        let (case, mut output) = (case("input n : num = 1; 5 - n; 1 / 0"), Vec::new());
        let result = stack::with_room(0, || {
            verify(&case.typed, &case.inputs, options, Limits::default(), &mut output)
        });
        (String::from_utf8(output).expect("it is text"), result.map_err(|diagnostic| diagnostic.status))
    };
    assert_eq!(verified(&Options::new(Level::O1, ByValue)), ("4\n".into(), Err(Status::Failed)));
    let wrong = First(wrong_passes::commute_subtraction).options(Level::O1, ByValue);
    assert_eq!(verified(&wrong), ("-4\n".into(), Err(Status::Difference)));
}
