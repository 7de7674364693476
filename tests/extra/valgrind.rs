//! Runs executables under Valgrind, with every object taken from `malloc`. This needs `valgrind`.

use crate::support::{Scratch, finish};

#[test]
fn executables_touch_no_dead_object_and_leak_none() {
    let scratch = Scratch::new();
    for (name, flags) in [
        ("avl", "-O1"),
        ("church", "-O0"),
        ("church", "--by name"),
        ("continuations", "-O1"),
        ("counts", "-O1"),
        ("interpreter", "-O1"),
        ("mergesort", "-O0 --by name"),
        ("parser", "-O1"),
        ("permutations", "-O1"),
        ("pidigits", "-O1"),
        ("rbtree_shared", "-O1"),
        ("state", "-O0"),
        ("streams", "--by name"),
        ("table", "-O1"),
    ] {
        let program = format!("'{}/benches/programs/{name}.e'", env!("CARGO_MANIFEST_DIR"));
        let size = if name == "pidigits" { "n=40" } else { "n=5" };
        let checked = format!(
            "bigstep build --malloc {flags} {program} -o p && valgrind -q --leak-check=full --errors-for-leak-kinds=all --error-exitcode=9 ./p {size}"
        );
        let expected =
            finish(&mut scratch.shell(&format!("bigstep run {flags} {program} {size}")), b"").success();
        assert_eq!(finish(&mut scratch.shell(&checked), b"").success(), expected, "{name} {flags}");
    }
}
