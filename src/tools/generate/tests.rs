//! What holds of every generated program.

use rustc_hash::{FxHashMap, FxHashSet};

use super::*;
use crate::language::abt::{Binary, Item, Strategy, Unary, View};
use crate::language::link::{Library, link};
use crate::language::source::Sources;
use crate::language::statics;
use crate::language::syntax::{self, Notation, Scope, print_program};
use crate::tools::laws::measure;

const FRAGMENTS: [Fragment; 5] = [Fragment::E, Fragment::Arith, Fragment::Fae, Fragment::Full, Fragment::All];

#[test]
fn a_fragment_uses_only_its_own_forms() {
    for fragment in FRAGMENTS {
        for index in 0..300 {
            let term = term(1, index, &Recipe { fragment, ..Recipe::default() });
            assert!(fragment.holds(&term), "{fragment:?} {index}");
            let program = program(1, index, &Recipe { fragment, ..Recipe::default() });
            assert!(fragment.holds_program(&program), "{fragment:?} {index}");
        }
    }
}

#[test]
fn small_terms_are_all_there() {
    // Three constants; three operators on each smaller term; and at size 4, an `if` of three constants.
    assert_eq!(small_terms(4, Fragment::Arith).count(), 3 + 9 + 27 + (81 + 27));
    // Three numerals, then a function of each and of its own parameter.
    assert_eq!(small_terms(2, Fragment::Fae).count(), 3 + 4);
}

#[test]
fn every_program_is_well_typed() {
    for (fragment, strategy) in FRAGMENTS
        .map(|it| (it, Strategy::ByValue))
        .into_iter()
        .chain([Fragment::Full, Fragment::All].map(|it| (it, Strategy::ByName)))
    {
        for index in 0..200 {
            let program = program(2, index, &Recipe { fragment, strategy, ..Recipe::default() });
            let text = print_program(&program, Notation::Infix, 100);
            assert_eq!(statics::check(program, Notation::Infix).err(), None, "{text}");
        }
    }
}

#[test]
fn with_effects_a_polymorphic_function_is_a_value() {
    let program = program(3015, 6904, &Recipe::default());
    assert_eq!(statics::check(program, Notation::Infix).err(), None);
}

#[test]
fn a_recipe_can_rule_out_recursion_and_inputs() {
    for index in 0..200 {
        let program = program(3, index, &Recipe { recursion: false, inputs: false, ..Recipe::default() });
        let text = print_program(&program, Notation::Infix, 100);
        assert!(!text.contains("rec ") && !text.contains("input "), "{text}");
    }
}

/// If the generator is changed on purpose, so is this snapshot. It must not differ between machines.
#[test]
fn a_seed_gives_the_same_programs_everywhere() {
    let first_programs = |fragment| {
        let programs = (0..3).map(|index| program(7, index, &Recipe { fragment, ..Recipe::default() }));
        Vec::from_iter(programs.map(|program| print_program(&program, Notation::Infix, 100))).join("\n")
    };
    insta::assert_snapshot!(first_programs(Fragment::Full));
    insta::assert_snapshot!("programs_of_the_whole_language", first_programs(Fragment::All));
}

#[test]
fn many_programs_use_one_definition_at_several_types() {
    fn is_used_at_several_types(program: &Program) -> bool {
        let mut seen = FxHashMap::default();
        statics::types_of_parts(program).iter().any(|(part, type_)| match part.view() {
            View::Variable(variable) if !type_.has_variables() => {
                *seen.entry(variable.clone()).or_insert(type_.clone()) != *type_
            }
            _ => false,
        })
    }
    let programs = (0..500).map(|index| program(4, index, &Recipe::default()));
    let count = programs.filter(is_used_at_several_types).count();
    assert!(count >= 40, "fewer than one in twelve: {count}");
}

fn read(text: &str) -> Program {
    let mut sources = Sources::default();
    let file = sources.add("program", text.to_owned());
    syntax::read(&sources, file, Some(Notation::Infix), &mut Scope::closed()).expect("it reads").0
}

#[test]
fn the_fragment_full_has_no_prelude_and_compares_only_base_types() {
    let holds = |text| Fragment::Full.holds_program(&read(text));
    assert!(holds("let same x y = x == y; same 1 2; \"a\" != \"b\"; true == false"));
    for text in ["[1] == []", "let same x y = x == y; same true true", "length []", "()", "data t = A; 1"] {
        assert!(!holds(text), "{text}");
    }
}

#[test]
fn the_default_programs_have_every_form() {
    fn note(term: &Term, seen: &mut FxHashMap<&'static str, u32>) {
        let form = match term.view() {
            View::Fix(..) => "fix",
            View::LetRec(..) => "group",
            View::Select(..) => "selection",
            View::Construct(..) if !term.written_order().is_sorted() => "record out of order",
            View::Construct(constructor, _) if constructor.is_applied() => "constructor",
            View::Case(_, patterns, _) if patterns.iter().any(|it| it.parts().len() > 8) => "wide case",
            View::Case(_, patterns, _) if patterns.iter().any(|it| it.tests() > 2) => "nested pattern",
            View::Binary(Binary::Compare, ..) => "compare",
            View::Unary(Unary::Explode, _) => "explode",
            View::Unary(Unary::Fail, _) => "fail",
            View::Variable(variable) if variable.is_supplied() => "prelude",
            _ => "other",
        };
        *seen.entry(form).or_default() += 1;
        term.subterms().for_each(|part| note(part, seen));
    }
    let mut seen = FxHashMap::default();
    for index in 0..1000 {
        let program = program(0, index, &Recipe::default());
        program.own_items().filter_map(Item::term).for_each(|term| note(term, &mut seen));
    }
    assert_eq!(seen.len(), 12, "{seen:?}");
    assert!(seen.values().all(|count| *count >= 5), "{seen:?}");
}

#[test]
fn mutants_of_groups_and_data_read_back() {
    let original = read(
        "let one = 1; data t = A | B t num;
         let rec f x = case x { A => one | B y n => n + g y } and g x = f x;
         let rec p n = n and q n = p n in sum (map f [B (B A 2) (q 3)])",
    );
    let texts = (0..200).map(|index| mutant(0, index, &original, &Recipe::default(), |_| true));
    let texts = FxHashSet::from_iter(texts.map(|mutant| print_program(&mutant, Notation::Infix, 100)));
    assert!(texts.len() >= 190, "only {} differ", texts.len());
    for text in texts {
        assert_eq!(statics::check(read(&text), Notation::Infix).err(), None, "{text}");
    }
}

#[test]
fn a_library_is_linked_at_several_types() {
    let mut with_several_records = 0;
    for index in 0..200 {
        let Linkable { program, library } = linkable(1, index, &Recipe::default());
        let library = Library { name: LIBRARY_NAME, path: "", program: library };
        let linked = link(&program, &[library], Notation::Infix);
        let typed = linked.and_then(|linked| statics::check(linked, Notation::Infix)).unwrap();
        let nodes = typed.program().items.iter().filter_map(Item::term).flat_map(measure::nodes);
        let is_the_librarys =
            |term: &&Term| matches!(term.view(), View::Select(_, record) if record.size() == 1);
        let positions = nodes.filter(is_the_librarys).map(|term| term.selected_field().unwrap().index);
        with_several_records += usize::from(FxHashSet::from_iter(positions).len() > 1);
    }
    assert!(with_several_records > 40, "{with_several_records}");
}
