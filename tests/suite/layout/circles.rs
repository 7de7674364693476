//! No file imports another in a circle, so the files can be read in an order in which each needs only earlier ones.
//!
//! An import through a `mod.rs` counts as one of the file that defines the item.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

use super::sources;

/// The files of one of these folders may import each other: a notation's recursive descent, and the printers.
const RECURSIVE: [&str; 4] = [
    "language::syntax::infix",
    "language::syntax::abstracted",
    "language::syntax::curly",
    "language::syntax::print",
];

/// The segments of a path, as in `["language", "abt", "term"]`. The crate's root has none.
type ItemPath = Vec<String>;

/// The paths in each module's code, without its comments and its tests.
struct Crate(BTreeMap<ItemPath, Vec<Found>>);

impl Crate {
    fn new<'a>(files: impl IntoIterator<Item = (&'a str, String)>) -> Crate {
        let module = |(file, text): (&str, String)| {
            let segments = file.trim_end_matches(".rs").split('/');
            let path = segments.filter(|segment| !["src", "mod", "lib"].contains(segment)).map(String::from);
            let lines = text.lines().take_while(|line| *line != "mod tests {");
            let code = Vec::from_iter(lines.map(|line| line.split("//").next().unwrap()));
            (path.collect(), paths(&code.join("\n")))
        };
        Crate(files.into_iter().map(module).collect())
    }

    /// The module that defines what `path` names in `module`, or `None` if that is no item of this crate.
    fn resolve(&self, module: &ItemPath, path: &[String]) -> Option<ItemPath> {
        let (first, rest) = path.split_first()?;
        let child = [&module[..], &path[..1]].concat();
        let next = match first.as_str() {
            "crate" => Vec::new(),
            "super" => module.split_last()?.1.to_vec(),
            "self" => module.clone(),
            _ if self.0.contains_key(&child) => child,
            _ => {
                let import = self.0[module].iter().find(|found| {
                    found.is_imported && found.path.last() == Some(first) && found.path[0] != *first
                });
                let Some(import) = import else { return Some(module.clone()) };
                return self.resolve(module, &[&import.path[..], rest].concat());
            }
        };
        if rest.is_empty() { Some(next) } else { self.resolve(&next, rest) }
    }

    /// The modules whose items this one uses. To pass an item on is not to use it.
    fn used_by(&self, module: &ItemPath) -> BTreeSet<ItemPath> {
        let used = self.0[module].iter().filter(|found| !found.is_passed_on);
        let is_item = |path: &ItemPath, defined_in: &ItemPath| defined_in.last() != path.last();
        used.filter_map(|Found { path, .. }| self.resolve(module, path).filter(|to| is_item(path, to)))
            .filter(|to| to != module)
            .collect()
    }

    /// The names of the modules in each circle.
    fn circles(&self) -> BTreeSet<Vec<String>> {
        let uses: BTreeMap<_, _> = self.0.keys().map(|module| (module, self.used_by(module))).collect();
        let reachable = |from: &ItemPath| {
            let (mut reached, mut pending) = (BTreeSet::new(), vec![from.clone()]);
            while let Some(module) = pending.pop() {
                pending.extend(uses[&module].iter().filter(|used| reached.insert(*used)).cloned());
            }
            reached
        };
        let reach: BTreeMap<_, _> = self.0.keys().map(|module| (module, reachable(module))).collect();
        let circle = |module: &ItemPath| {
            let members = reach[module].iter().filter(|other| reach[**other].contains(module));
            Vec::from_iter(members.map(|member| member.join("::")))
        };
        self.0.keys().map(circle).filter(|circle| !circle.is_empty()).collect()
    }
}

struct Found {
    path: ItemPath,
    /// Whether it stands in a `use`.
    is_imported: bool,
    /// Whether that is a `pub use`.
    is_passed_on: bool,
}

/// Every path of several segments in the code. `a::{b, c::d}` gives `a::b` and `a::c::d`.
fn paths(code: &str) -> Vec<Found> {
    let mut found = Vec::new();
    for statement in code.split(';') {
        let words = Vec::from_iter(statement.split_whitespace());
        let keyword = words.iter().position(|word| *word == "use");
        let is_imported = keyword.is_some();
        let is_passed_on = keyword.is_some_and(|at| at > 0 && words[at - 1].starts_with("pub"));
        // The prefix that each open brace gives to the paths inside it.
        let mut prefixes = vec![String::new()];
        for piece in
            statement.split_inclusive(|letter: char| !letter.is_alphanumeric() && !"_:".contains(letter))
        {
            let written =
                piece.trim_end_matches(|letter: char| !letter.is_alphanumeric() && !"_:".contains(letter));
            let whole = format!("{}{written}", prefixes.last().map_or("", String::as_str));
            if piece.ends_with('{') {
                prefixes.push(if whole.ends_with("::") { whole } else { String::new() });
                continue;
            }
            if !written.is_empty() && whole.contains("::") {
                let segments = whole.split("::").filter(|segment| *segment != "self");
                found.push(Found { path: segments.map(String::from).collect(), is_imported, is_passed_on });
            }
            if piece.ends_with('}') {
                prefixes.pop();
            }
        }
    }
    found
}

#[test]
fn a_circle_is_seen_through_braces_re_exports_and_a_module_that_is_imported_whole() {
    let circles = |last: &str| {
        let files = [
            ("src/lib.rs", "mod shapes; mod tools;"),
            ("src/shapes/mod.rs", "mod square; pub use square::{Side, Square};"),
            ("src/shapes/square.rs", "use crate::tools; fn area() { tools::ruler(); }"),
            ("src/tools.rs", last),
        ];
        Vec::from_iter(Crate::new(files.map(|(file, code)| (file, code.to_owned()))).circles())
    };
    assert_eq!(circles("use super::{shapes::{Side}};"), [["shapes::square", "tools"]]);
    assert_eq!(circles("fn ruler() { crate::shapes::Square::new(); }"), [["shapes::square", "tools"]]);
    assert!(circles("use std::fs::File; // crate::shapes::Square").is_empty());
}

#[test]
fn no_file_imports_another_in_a_circle() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let files = [sources(&root.join("src")), sources(&root.join("runtime"))].concat();
    assert!(files.len() > 100);
    let read = files
        .iter()
        .map(|file| (file.strip_prefix(root).unwrap().to_str().unwrap(), fs::read_to_string(file).unwrap()));
    let is_within = |circle: &[String], folder: &str| circle.iter().all(|module| module.starts_with(folder));
    let mut circles = Crate::new(read).circles();
    circles.retain(|circle| !RECURSIVE.iter().any(|folder| is_within(circle, folder)));
    assert!(circles.is_empty(), "{circles:#?}");
}
