//! Every program in `examples/` gives the output that is pinned for it.

use std::fs;

const EXAMPLES: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/examples");

#[test]
fn every_example_prints_what_it_should() {
    let entries = fs::read_dir(EXAMPLES).unwrap();
    let mut names: Vec<String> =
        entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
    names.sort();
    let outputs = names.iter().map(|name| {
        let flags: &[&str] = match name.as_str() {
            "sieve.e" => &["--by", "name"],
            "table.e" => &["--link", "f=factorial.plai"],
            _ => &[],
        };
        let mut command = crate::support::Scratch::new().command(&["eval", name]);
        format!(
            "== {name}\n{}",
            crate::support::finish(command.args(flags).current_dir(EXAMPLES), b"").success()
        )
    });
    insta::assert_snapshot!(outputs.collect::<String>());
}
