//! The four wings of `src/` import one way. Above all, the semantics and the compiler share no code: if they did,
//! a fault in it would be in both, and comparing them would not show it.

mod circles;

use std::fs;
use std::path::{Path, PathBuf};

fn sources(folder: &Path) -> Vec<PathBuf> {
    let mut found = Vec::new();
    for path in fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
        // A test may use anything.
        if path.file_stem().is_some_and(|stem| stem == "tests") {
            continue;
        }
        if path.is_dir() {
            found.extend(sources(&path));
        } else if path.extension().is_some_and(|extension| extension == "rs") {
            found.push(path);
        }
    }
    found
}

/// Whether the code has a path through this module, other than to the runtime's `host`.
fn mentions(code: &str, module: &str) -> bool {
    let lines = code.lines().filter(|line| !line.trim_start().starts_with("//"));
    let mut paths =
        lines.flat_map(|line| line.split(|letter: char| !letter.is_alphanumeric() && !"_:".contains(letter)));
    paths.any(|path| {
        path.contains("::") && path.replace("runtime::host", "").split("::").any(|part| part == module)
    })
}

#[track_caller]
fn check_wing(wing: &str, forbidden: &[&str]) {
    let files = sources(&Path::new(env!("CARGO_MANIFEST_DIR")).join(wing));
    assert!(files.len() > 10);
    for file in files {
        let code = fs::read_to_string(&file).unwrap();
        for module in forbidden {
            assert!(!mentions(&code, module), "{} imports `{module}`", file.display());
        }
    }
}

#[test]
fn an_import_is_seen_however_it_is_written() {
    assert!(mentions("use crate::compiler;", "compiler"));
    assert!(mentions("use super::super::compiler::{anf, opt};", "compiler"));
    assert!(mentions("use crate::{compiler, language};\nlet x = compiler::anf::lower(y);", "compiler"));
    assert!(mentions("use crate::runtime::layout::Value;", "runtime"));
    assert!(!mentions("use crate::runtime::host::visible; // the compiler", "runtime"));
}

#[test]
fn the_semantics_and_the_compiler_do_not_import_each_other() {
    check_wing("src/semantics", &["compiler", "runtime", "tools", "cli"]);
    check_wing("src/compiler", &["semantics", "tools", "cli"]);
}

#[test]
fn the_other_wings_import_only_those_below() {
    check_wing("runtime", &["language", "semantics", "compiler", "tools", "cli"]);
    check_wing("src/language", &["semantics", "compiler", "runtime", "tools", "cli"]);
    // The generator and the laws judge the compiler and the semantics, so they must not depend on the compiler.
    check_wing("src/tools/generate", &["compiler"]);
    check_wing("src/tools/laws", &["compiler"]);
    check_wing("src/tools", &["runtime", "cli", "playground"]);
}
