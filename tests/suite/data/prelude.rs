//! The prelude is what its page says, and costs a program nothing that it does not use.

use std::fs;

use crate::support::{Scratch, bigstep, finish};

#[test]
fn its_annotations_hold() {
    assert_eq!(
        bigstep(&["check", concat!(env!("CARGO_MANIFEST_DIR"), "/src/language/prelude.e")]).success(),
        ""
    );
}

#[test]
fn each_name_has_the_type_on_its_page() {
    let page = fs::read_to_string(concat!(env!("CARGO_MANIFEST_DIR"), "/docs/prelude.md")).unwrap();
    let (mut entries, mut expected) = (String::new(), String::new());
    for row in page.lines().filter(|line| line.starts_with("| `")) {
        let column =
            |index: usize| Vec::from_iter(row.split('|').nth(index).unwrap().split('`').skip(1).step_by(2));
        for (name, of) in column(1).into_iter().zip(column(2).into_iter().cycle()) {
            entries += &format!("let it = {name}\n");
            expected += &format!("it : {of}\n");
        }
    }
    assert!(expected.lines().count() > 30);
    assert_eq!(finish(&mut Scratch::new().command(&["repl"]), entries.as_bytes()).success(), expected);
}

#[test]
fn only_what_is_used_is_compiled_or_shown() {
    let listing = bigstep(&["emit", "anf", "-e", "length [1]"]).success();
    assert!(listing.contains("foldl") && !listing.contains("sort"), "{listing}");
    assert_eq!(
        bigstep(&["derive", "typing", "--format", "json", "-e", "length [1]"]).success().lines().count(),
        1
    );
    assert_eq!(bigstep(&["trace", "--format", "json", "-e", "abs 1"]).success().lines().count(), 1);
}

#[test]
fn a_failure_is_reported_at_the_use_that_fails() {
    for engine in [&["run"][..], &["eval"], &["eval", "--semantics", "structural"], &["run", "--by", "name"]]
    {
        for (program, message, place) in [
            ("nth [1] 0; nth [1] (-1)", "outside the list", ":1:12"),
            ("pow 2 0; map (pow 2) [-1]", "not negative", ":1:15"),
            ("ord \"a\"; ord \"ab\"", "one character", ":1:10"),
            ("chr 1114111; chr 1114112", "code point", ":1:14"),
            ("map fail [\"so\" ^ \"rry\"]", "sorry", ":1:5"),
        ] {
            bigstep(&[engine, &["-e", program]].concat()).failure(3, &[message, place]);
        }
    }
}
