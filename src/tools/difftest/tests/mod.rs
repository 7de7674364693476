//! The tester is tested by giving it faults to find.

mod shrinking;
mod wrong_data_passes;
mod wrong_effect_passes;
mod wrong_passes;

use std::sync::Arc;
use std::time::Duration;

use indicatif::ProgressBar;

use super::Typing;
use super::compiler::Process;
use super::native::Native;
use super::outcome::{Activity, Contest, Ending, Origin, Outcome, Purpose, Stage, Symptom, Verdict};
use super::report::Finding;
use super::summary::Summary;
use super::*;
use crate::compiler::anf::{Count, Program, Threshold};
use crate::compiler::codegen::{self, Allocation, Settings, Verification};
use crate::compiler::pipeline::{self, Level, Options, Pass, Passes, Tuning, Unobserved};
use crate::language::abt::Constructor;
use crate::language::abt::Strategy::{self, ByName, ByValue};
use crate::language::limits::Limits;
use crate::language::source::{Diagnostic, Sources, Status};
use crate::language::stack;
use crate::language::syntax::{self, Notation, Scope};
use crate::runtime::layout::{CONS_TAG, TAG_MASK};
use crate::tools::generate::Recipe;

const WRONG: &str = "wrong";

/// A wrong pass, and where it goes among the real ones.
#[derive(Clone, Copy)]
enum Insertion {
    First(fn(&mut Program)),
    Midway(fn(&mut Program)),
    Last(fn(&mut Program)),
    Counted(fn(&mut Program<Count>)),
    AfterReuse(fn(&mut Program<Count>)),
}

use Insertion::{AfterReuse, Counted, First, Last, Midway};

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
            AfterReuse(run) => improve.push(Pass { name: WRONG, purpose: "", run }),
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

    fn compare(&self, contest: Contest, activity: &mut Activity) -> Result<Verdict, Diagnostic> {
        let purpose = Purpose::Shrinking(Stage::Pass(WRONG), Symptom::Hang);
        self.0.judge(Contest { purpose, ..contest }, Process::Tester, activity)
    }
}

fn campaign(
    rival: &dyn Rival,
    strategy: Strategy,
    jobs: impl Iterator<Item = Job> + Send,
) -> (Summary, Option<Finding>) {
    let campaign = Campaign {
        rival,
        strategy,
        notation: None,
        typing: Typing::Checked,
        limits: Limits::default(),
        threads: 1,
    };
    stack::with_room(0, || campaign.run(jobs, &ProgressBar::hidden())).expect("the programs can be compared")
}

fn finding(insertion: Insertion, text: &str) -> Finding {
    let (rival, job) = (compiler(insertion.options(Level::O1, ByValue)), Job::Given(Box::new(case(text))));
    campaign(&rival, ByValue, [job].into_iter()).1.expect("the fault is found")
}

/// The programs of a default campaign.
fn random(programs: u64, strategy: Strategy) -> impl Iterator<Item = Job> + Send {
    (0..programs).map(move |index| Job::Random {
        seed: 0,
        index,
        recipe: Recipe { strategy, ..Recipe::default() },
        typing: Typing::Checked,
    })
}

fn case(text: &str) -> Case {
    let mut sources = Sources::default();
    let file = sources.add("program", text.to_owned());
    let (program, _) = syntax::read(&sources, file, None, &mut Scope::closed()).expect("it reads");
    Case::new(program, Notation::Infix, Typing::Checked, sources, &[]).expect("it is well typed")
}

#[track_caller]
fn check_found(insertion: Insertion, strategy: Strategy, most_nodes: usize) {
    let rival = PassesOnly(compiler(insertion.options(Level::O1, strategy)));
    let (summary, finding) = campaign(&rival, strategy, random(2000, strategy));
    let Finding { case, difference, .. } = finding.expect("the fault is found");
    println!("program {} shrank to\n{}", summary.programs, case.text());
    assert_eq!(difference.stage, Stage::Pass(WRONG));
    assert!(case.source.size() <= most_nodes);
}

/// A test for each wrong pass: it is found within 2,000 programs, blamed, and shrunk to so many nodes.
macro_rules! found_blamed_and_shrunk {
    ($($pass:ident: $place:ident, $strategy:ident, $nodes:literal;)*) => {
        mod found_blamed_and_shrunk {
            use super::*;

            mod wrong {
                pub use super::wrong_data_passes::*;
                pub use super::wrong_effect_passes::*;
                pub use super::wrong_passes::*;
            }
            $(
                #[test]
                fn $pass() {
                    check_found($place(wrong::$pass), $strategy, $nodes);
                }
            )*
        }
    };
}

found_blamed_and_shrunk! {
    drop_overflow_check: Last, ByValue, 24;
    assume_dividend_is_positive: Last, ByValue, 32;
    commute_subtraction: Midway, ByValue, 64;
    commute_joining: Midway, ByValue, 24;
    keep_32_bits_of_operands: First, ByValue, 24;
    fold_division_downward: First, ByValue, 24;
    cancel_division: First, ByValue, 24;
    compare_off_by_one: First, ByValue, 24;
    negate_wrongly: First, ByValue, 32;
    remove_unused_division: First, ByValue, 24;
    reorder_errors: First, ByValue, 24;
    misplace_errors: Last, ByValue, 24;
    share_unlike_operations: First, ByValue, 24;
    capture_in_substitution: First, ByValue, 24;
    capture_in_reverse: First, ByValue, 32;
    copy_without_renaming: First, ByValue, 24;
    never_wait: First, ByName, 32;
    loop_in_place: First, ByValue, 24;
    panic_at_length: First, ByValue, 24;
    lose_dup: Counted, ByValue, 24;
    lose_drop: Counted, ByValue, 24;
    drop_twice: Counted, ByValue, 24;
    drop_before_last_use: Counted, ByValue, 24;
    read_unfilled_tail: Last, ByValue, 24;
    unbox_for_every_caller: First, ByValue, 50;
    lose_spare_in_piece: AfterReuse, ByValue, 50;
    put_off_lengths: First, ByValue, 50;
    compute_what_may_not_be_needed: Midway, ByName, 50;
    keep_sums_across_calls: First, ByValue, 70;
    swap_branches_of_switch: First, ByValue, 24;
    swap_arguments_of_shared_arm: First, ByValue, 60;
    fall_through_too_far: First, ByName, 32;
    read_every_tag_as_zero: First, ByValue, 24;
    keep_tag_of_reused_cell: AfterReuse, ByValue, 50;
    reuse_cell_of_another_size: AfterReuse, ByValue, 50;
    move_read_past_write: First, ByValue, 32;
    drop_write: First, ByValue, 32;
    skip_handler: Counted, ByValue, 24;
    lose_cycle: Counted, ByValue, 32;
}

#[test]
fn the_compiler_agrees_with_the_reference_and_nearly_every_run_finishes() {
    for (strategy, programs) in [(ByValue, 100), (ByName, 50)] {
        let (summary, finding) =
            campaign(&compiler(Options::new(Level::O1, strategy)), strategy, random(programs, strategy));
        let invocation = Invocation { comparison: format!("{strategy:?}"), generation: String::new() };
        assert_eq!(finding.map(|finding| finding.report(&invocation)), None);
        assert!(summary.inconclusive() * 20 <= summary.programs, "{summary}");
        assert_eq!(summary.with_effects * 3 >= summary.programs, strategy == ByValue, "{summary}");
        assert!(summary.median_size() >= 60, "{summary}");
    }
}

#[test]
fn every_constructor_has_room_in_a_header() {
    assert_eq!(Constructor::CONS.tag, CONS_TAG);
    assert_eq!(crate::language::limits::CONSTRUCTORS, TAG_MASK + 1);
}

#[test]
fn nothing_depends_on_the_shapes_of_pairs_and_lists() {
    for strategy in [ByValue, ByName] {
        let mut sources = Sources::default();
        let file = sources.add("trees.e", include_str!("trees.e").to_owned());
        let (program, notation) = syntax::read(&sources, file, None, &mut Scope::closed()).expect("it reads");
        let case = Case::new(program, notation, Typing::Checked, sources, &[]).expect("it is well typed");
        let rival = compiler(Options::new(Level::O1, strategy));
        let (summary, finding) = campaign(&rival, strategy, [Job::Given(Box::new(case))].into_iter());
        assert_eq!(finding.map(|finding| finding.diagnostic()), None);
        assert_eq!((summary.programs, summary.inconclusive()), (1, 0));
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
fn a_pass_that_is_wrong_only_at_the_prompt_is_found() {
    let finding = finding(First(wrong_passes::forget_earlier_entries), "let x = 1; x + 1");
    assert_eq!(
        (finding.difference.stage, finding.difference.symptom),
        (engines::PROMPT.stage, Symptom::Output)
    );
}

#[test]
fn a_pass_that_is_costly_only_at_the_prompt_is_blamed() {
    let text = r#"let app s = s ^ "0123456789";
        let rec last xs = case xs { [] => "" | [s] => app s | _ :: r => last r } in
        let rec loop n s = ifz n then s else loop (n - 1) (last [s]) in
        let two = ["a", "b"] in |last two| + |last two| + |loop 300 ""|"#;
    let rival = compiler(Last(wrong_passes::borrow_as_if_whole).options(Level::O1, ByValue));
    let found = |purpose| verdict(&rival, text, Limits::default(), purpose);
    assert!(matches!(found(Purpose::Sample(1)), Verdict::Agreed));
    let Verdict::Differed(difference) = found(Purpose::Thorough) else { panic!("no difference") };
    assert_eq!((difference.stage, difference.symptom), (Stage::Pass(WRONG), Symptom::Cost));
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
    let versions = pipeline::compile(case.typed(), &options, &mut Unobserved).expect("it compiles");
    let (settings, limits, time_limit) = (options.settings, Limits::default(), Duration::from_secs(1));
    let native = Native { case: &case, versions: &versions, settings, limits, time_limit };
    let executable = native.link().expect("it links");
    [native.in_child(&|output| native.jit(output)), native.execute(&executable, &Outcome::new("", Ok(())))]
        .map(|outcome| match outcome.expect("it runs").ending {
            Ending::Wrong(symptom, _) => Some(symptom),
            _ => None,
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
            verify(&case.source, case.typed(), &case.inputs, options, Limits::default(), &mut output)
        });
        (String::from_utf8(output).expect("it is text"), result.map_err(|diagnostic| diagnostic.status))
    };
    assert_eq!(verified(&Options::new(Level::O1, ByValue)), ("4\n".into(), Err(Status::Failed)));
    let wrong = First(wrong_passes::commute_subtraction).options(Level::O1, ByValue);
    assert_eq!(verified(&wrong), ("-4\n".into(), Err(Status::Difference)));
}

#[test]
fn verify_runs_the_verifier_and_survives_a_panic() {
    let message = |insertion: Insertion| {
        let (case, options) = (case("let f x = |x|; f \"a\""), insertion.options(Level::O0, ByValue));
        let verified =
            || verify(&case.source, case.typed(), &case.inputs, &options, Limits::default(), &mut Vec::new());
        let diagnostic = stack::with_room(0, verified).expect_err("the pass is wrong");
        assert_eq!(diagnostic.status, Status::Difference);
        diagnostic.message
    };
    assert!(
        message(First(wrong_passes::copy_without_renaming)).ends_with("`wrong` makes a malformed program")
    );
    assert!(message(First(wrong_passes::panic_at_length)).ends_with("`wrong` panics"));
}

#[test]
fn cranelift_verifies_what_the_translator_writes() {
    let (case, options) =
        (case("let f x = x; f 1"), First(wrong_passes::return_nothing).options(Level::O0, ByValue));
    let settings = Settings { verification: Verification::Performed, ..options.settings };
    let versions = pipeline::compile(case.typed(), &options, &mut Unobserved).expect("it compiles");
    let target = codegen::Target::new(None, codegen::Processor::Baseline).expect("this machine is a target");
    let made = codegen::object(&versions, settings, &target, &case.source, &case.sources);
    assert_eq!(made.map(drop).map_err(|diagnostic| diagnostic.status), Err(Status::Difference));
}

/// The verdict of one comparison, with no shrinking.
fn verdict(rival: &Compiler, text: &str, limits: Limits, purpose: Purpose) -> Verdict {
    stack::with_room(0, || {
        let case = case(text);
        let expected = reference::expect(&case.source, &case.inputs, case.lines, ByValue, limits);
        let contest = Contest { case: &case, expected: &expected, purpose };
        rival.compare(contest, &mut Activity::new()).expect("the program can be compared")
    })
}

fn difference(rival: &Compiler, text: &str, limits: Limits) -> (Stage, Symptom) {
    match verdict(rival, text, limits, Purpose::Sample(1)) {
        Verdict::Differed(difference) => (difference.stage, difference.symptom),
        other => panic!("no difference: {other:?}"),
    }
}

#[test]
fn a_pass_that_never_returns_or_ends_the_process_is_a_difference() {
    let symptom = |insertion: Insertion| {
        difference(&compiler(insertion.options(Level::O1, ByValue)), "1", Limits::default())
    };
    assert_eq!(symptom(Midway(wrong_passes::never_return)), (Stage::Pass(WRONG), Symptom::Stall));
    assert_eq!(symptom(Midway(wrong_passes::abort)), (Stage::Pass(WRONG), Symptom::Crash));
}

#[test]
fn machine_code_that_runs_out_of_stack_where_the_reference_needs_little_is_a_difference() {
    let text = "let rec go n = ifz n then 7 else go (pred n); go 200000";
    let options = Last(wrong_passes::lose_tail_calls).options(Level::O1, ByValue);
    let limits = Limits { stack: 3 << 20, ..Limits::default() };
    let rival = Compiler::new(options.clone(), limits, Duration::from_secs(10));
    assert_eq!(difference(&rival, text, limits), (Stage::Native("the JIT at -O1"), Symptom::Exhaustion));

    let case = case(text);
    let verified = stack::with_room(0, || {
        verify(&case.source, case.typed(), &case.inputs, &options, limits, &mut Vec::new())
    });
    assert_eq!(verified.map_err(|diagnostic| diagnostic.status), Err(Status::Difference));
}

#[test]
fn a_report_repeats_as_much_of_the_tuning_as_the_fault_needs() {
    let text = "input n : num = 3; input least : num = 0;
        let rec f k n = if n == least then k 1 else f (fun a => f (fun b => k (a + b)) (n - 1)) (n - 1);
        f (fun x => x) n";
    let wrong = AfterReuse(wrong_passes::lose_spare_in_piece);
    let mut case = case(text);
    let lowered = vec![(Threshold::Facts, 5), (Threshold::Split, 0), (Threshold::Piece, 1)];
    case.tuning = Tuning { skipped: vec!["sink".into()], lowered };
    let rival = AlwaysTuned(compiler(wrong.options(Level::O1, ByValue)), case.tuning.clone());
    let finding =
        campaign(&rival, ByValue, [Job::Given(Box::new(case))].into_iter()).1.expect("the fault is found");
    let report =
        finding.report(&Invocation { comparison: "bigstep difftest".into(), generation: String::new() });
    assert!(report.contains("bigstep difftest --threshold split=0,piece=1 --notation infix -e"), "{report}");
}

/// The compiler, as if it had drawn this tuning.
struct AlwaysTuned(Compiler, Tuning);

impl Rival for AlwaysTuned {
    fn tunings(&self, _: &Origin) -> Vec<Tuning> {
        vec![self.1.clone()]
    }

    fn compare(&self, contest: Contest, activity: &mut Activity) -> Result<Verdict, Diagnostic> {
        self.0.judge(contest, Process::Tester, activity)
    }
}

#[test]
fn mutants_find_a_fault_that_their_original_does_not_show() {
    let original = case(
        "let rec last d xs = case xs { [] => d | x :: r => last x r };
         let rec f n = if n == 0 then (1, 2) else if n > 5 then f (n - 1) else last (0, 0) [];
         f 3",
    );
    let rival = PassesOnly(compiler(First(wrong_passes::unbox_for_every_caller).options(Level::O1, ByValue)));
    let prepared = Arc::new(Original::new(&original, Recipe::default()).expect("it is quick"));
    assert!(campaign(&rival, ByValue, [Job::Given(Box::new(original))].into_iter()).1.is_none());
    let mutants = (0..100).map(|index| Job::Mutant { seed: 0, index, original: prepared.clone() });
    let finding = campaign(&rival, ByValue, mutants).1.expect("the fault is found");
    assert_eq!(finding.difference.stage, Stage::Pass(WRONG));
}

#[test]
fn outputs_that_look_alike_are_shown_to_differ() {
    let long = "a".repeat(400);
    let pairs: [(&[u8], &[u8], [&str; 2]); 6] = [
        (b"1\n", b"1\r\n", ["a line break at 1:2", "U+000D at 1:2"]),
        (b"a\\r\n", b"a\r\n", ["`\\` at 1:2", "U+000D at 1:2"]),
        (b"1\n", b"1 \n", ["a line break at 1:2", "U+0020 at 1:2"]),
        ("\u{fffd}\n".as_bytes(), b"\xff\n", ["U+FFFD at 1:1", "the byte 0xff at 1:1"]),
        (b"1\n2\n", b"1\n2", ["a line break at 2:2", "nothing at 2:2"]),
        (
            &[long.as_bytes(), b"x"].concat(),
            &[long.as_bytes(), b"y"].concat(),
            ["`x` at 1:401", "`y` at 1:401"],
        ),
    ];
    for (one, other, words) in pairs {
        let outcomes = [one, other].map(|output| Outcome::new(output, Ok(())));
        for (description, words) in contrast::contrast(outcomes.each_ref(), None).iter().zip(words) {
            assert!(description.contains(words), "{description}");
            assert!(!description.contains('\r'), "{description}");
        }
    }
}
