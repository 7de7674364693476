use super::{Exercise, Sheet};
use crate::language::abt::Strategy;
use crate::language::limits::Limits;
use crate::language::load::load;
use crate::language::source::{Colour, Diagnostic, Sources, Status};
use crate::language::syntax::{Notation, Scope, print_program};
use crate::language::{inputs, stack, statics};
use crate::semantics::report::trace::{TraceOptions, traces};
use crate::semantics::{Detail, Extension, RunSettings, Stepping};
use crate::tools::generate::{self, Dice, Recipe};

const SEED: u64 = 7;
const PROGRAMS: u64 = 300;
/// A longer trace is cut, and so is no right answer.
const MOST_STEPS: u64 = 60;

/// The program is written in one notation and traced in another, and all else is drawn at random too. The trace must
/// be accepted, and so must one that is written otherwise; and one with a wrong rule must not.
/// Says whether the trace came to an end.
fn check_trace(index: u64) -> bool {
    let mut dice = Dice::new(!SEED, index);
    let notations = [Notation::Infix, Notation::Abstract, Notation::Curly];
    let [written_in, notation] = [(); 2].map(|()| *dice.pick(&notations));
    let strategy = *dice.pick(&[Strategy::ByValue, Strategy::ByName]);
    let recipe = Recipe { strategy, effects: false, size: *dice.pick(&[10, 25]), ..Recipe::default() };
    let is_untyped = dice.chance(25);
    let generate = if is_untyped { generate::untyped_program } else { generate::program };
    let text = print_program(&generate(SEED, index, &recipe), written_in, 100);

    let (mut sources, mut scope) = (Sources::default(), Scope::for_program(is_untyped));
    let file = sources.add("program", text.clone());
    let (program, _) = load(&mut sources, file, Some(written_in), &mut scope).unwrap();
    let program = if is_untyped { statics::without_types(program) } else { program };
    let inputs = inputs::bind(&program, &[]).unwrap();

    let stepping = *dice.pick(&[Stepping::Structural, Stepping::Contextual]);
    let mut extensions = Vec::from_iter((is_untyped && dice.chance(50)).then_some(Extension::Wrong));
    if stepping == Stepping::Structural && dice.chance(15) {
        extensions.push(*dice.pick(&[Extension::Funny1, Extension::Funny2]));
    }
    let settings = RunSettings { strategy, limits: Limits { fuel: Some(MOST_STEPS), ..Limits::default() } };
    let checking =
        TraceOptions { stepping, extensions: &extensions, ..TraceOptions::new(settings, notation) };
    let tracing = TraceOptions { detail: *dice.pick(&[Detail::Brief, Detail::Expanded]), ..checking };
    let (traces, _) = traces(&program, &inputs, tracing, &mut std::io::sink());
    if traces.iter().any(|trace| trace.is_cut) {
        return false;
    }
    let steps: usize = traces.iter().map(|trace| trace.steps.len()).sum();
    let trace = tracing.text(&traces, *dice.pick(&[40, 100, 200]));

    let check = |answer: &str| {
        let mut sources = sources.clone();
        let file = sources.add("steps", answer.to_owned());
        let sheet = Sheet::read(&sources, file, &program.items);
        let explain = |error: Diagnostic| (error.status, error.render(&sources, Colour::Plain));
        Exercise::new(&sheet, &sources, &scope, checking).check(&program, &inputs).map_err(explain)
    };
    let accept = |answer: &str| match check(answer) {
        Ok(counted) => assert_eq!(counted, steps, "program {index}:\n{text}\n{answer}"),
        Err((_, message)) => panic!("program {index}:\n{text}\n{message}"),
    };
    accept(&trace.replace('\n', dice.pick::<&str>(&["\n", "\r\n", "\r"])));
    // With a comment after it, a line is no longer the trace's own text, and has to be read.
    let comment = if notation == Notation::Curly { " ; mine" } else { " // mine" };
    let with_comment = |line: &str| {
        let is_whole_term = line.starts_with('→') && !line.contains('…');
        format!("{line}{}\n", if is_whole_term { comment } else { "" })
    };
    accept(&String::from_iter(trace.lines().map(with_comment)));
    if let Some((before, after)) = trace.rsplit_once(" E-") {
        let refused = check(&format!("{before} E-Un{after}"));
        let is_noticed =
            matches!(&refused, Err((Status::Difference, why)) if why.contains("the rule is wrong"));
        assert!(is_noticed, "program {index}:\n{text}\n{trace}\n{refused:?}");
    }
    true
}

#[test]
fn whatever_a_trace_prints_is_accepted() {
    let ended = stack::with_room(0, || (0..PROGRAMS).filter(|index| check_trace(*index)).count());
    assert!(ended as u64 > PROGRAMS / 2, "only {ended} traces came to an end");
}
