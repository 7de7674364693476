//! The build of the runtime's object, on machines where Cargo is set up in other ways. It compiles the runtime
//! several times.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::support::{Scratch, finish};

const ROOT: &str = env!("CARGO_MANIFEST_DIR");

const VENDORED: &str = r#"
    source.crates-io.replace-with = "vendored"
    source.vendored.directory = "vendor"
"#;

const OPINIONS: &str = r#"
    [build]
    rustflags = ["-Ctarget-cpu=native"]
    incremental = true

    [target.'cfg(unix)']
    rustflags = ["-Ctarget-cpu=native", "-Cforce-frame-pointers"]

    [profile.release]
    lto = false
    panic = "unwind"
    debug = true
    overflow-checks = true
    package."*" = { opt-level = 1, debug-assertions = true }
"#;

/// A package whose build script compiles the runtime as ours does. Its folder `bigstep` stands for ours, and
/// `vendor` has all the crates that Cargo can find.
struct Installation(Scratch);

impl Installation {
    fn new() -> Installation {
        let scratch = Scratch::new();
        let copy = r#"mkdir .cargo bigstep src && cp -R "$0/runtime" "$0/Cargo.lock" bigstep"#;
        finish(scratch.shell(copy).arg(ROOT), b"").success();
        let script = r#"
            #[path = "bigstep/runtime/compile.rs"]
            mod runtime;

            fn main() {
                let here = std::env::current_dir().unwrap();
                runtime::compile(&here.join("bigstep"), &here.join("target")).unwrap();
            }
        "#;
        scratch.write("Cargo.toml", "workspace = {}\npackage = { name = 'outer', edition = '2024' }");
        scratch.write("build.rs", script).write("src/lib.rs", "");
        let installation = Installation(scratch);
        let manifest = concat!(env!("OUT_DIR"), "/runtime/Cargo.toml");
        installation.cargo(&["vendor", "--respect-source-config", "--manifest-path", manifest], &[]);
        installation.0.write(".cargo/config.toml", VENDORED);
        installation
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn cargo(&self, arguments: &[&str], variables: &[(&str, &str)]) {
        let mut cargo = Command::new(env!("CARGO"));
        cargo.args(arguments).arg("--offline").current_dir(self.0.path());
        cargo.env("CARGO_TARGET_DIR", self.path("target")).envs(variables.iter().copied());
        let outcome = finish(&mut cargo, b"");
        assert_eq!(outcome.status, 0, "{}", outcome.stderr);
    }

    /// Builds from nothing, and gives the runtime's object once a program has run on it.
    fn build(&self, variables: &[(&str, &str)]) -> Vec<u8> {
        self.cargo(&["build"], variables);
        let script = "bigstep build --runtime target/runtime.o -e '10000000000 * 10000000000' -o p && ./p";
        assert_eq!(finish(&mut self.0.shell(script), b"").success(), "100000000000000000000\n");
        fs::read(self.path("target/runtime.o")).unwrap()
    }

    /// Puts a later release of a crate beside the locked one, and gives its version.
    fn add_later_release(&self, name: &str) -> String {
        let locked = version_in(&self.path("bigstep/Cargo.lock"), name);
        let later = format!("{locked}99");
        finish(&mut self.0.shell(&format!("cp -R vendor/{name} vendor/later-{name}")), b"").success();
        let manifest = fs::read_to_string(self.path(&format!("vendor/{name}/Cargo.toml"))).unwrap();
        let manifest = manifest.replacen(&format!("\"{locked}\""), &format!("\"{later}\""), 1);
        self.0.write(&format!("vendor/later-{name}/Cargo.toml"), manifest);
        self.0.write(&format!("vendor/later-{name}/.cargo-checksum.json"), r#"{"files": {}}"#);
        later
    }

    fn version_used(&self, name: &str) -> String {
        version_in(&self.path("target/runtime/Cargo.lock"), name)
    }
}

fn version_in(lock: &Path, name: &str) -> String {
    let lock: toml::Table = fs::read_to_string(lock).unwrap().parse().unwrap();
    let mut packages = lock["package"].as_array().unwrap().iter();
    let package = packages.find(|package| package["name"].as_str() == Some(name)).unwrap();
    package["version"].as_str().unwrap().to_owned()
}

fn locked_version(name: &str) -> String {
    version_in(&Path::new(ROOT).join("Cargo.lock"), name)
}

#[test]
fn no_setting_changes_the_object() {
    let installation = Installation::new();
    let plain = installation.build(&[]);

    fs::remove_dir_all(installation.path("target")).unwrap();
    installation.0.write(".cargo/config.toml", format!("{VENDORED}{OPINIONS}"));
    assert!(installation.build(&[]) == plain, "a configuration file has changed it");

    fs::remove_dir_all(installation.path("target")).unwrap();
    installation.0.write(".cargo/config.toml", VENDORED);
    let variables = [
        ("CARGO_PROFILE_RELEASE_LTO", "thin"),
        ("CARGO_PROFILE_RELEASE_PANIC", "unwind"),
        ("CARGO_PROFILE_RELEASE_CODEGEN_UNITS", "16"),
        ("CARGO_PROFILE_RELEASE_OPT_LEVEL", "s"),
        ("CARGO_BUILD_RUSTFLAGS", "-Ctarget-cpu=native"),
        ("CARGO_INCREMENTAL", "1"),
        ("RUSTFLAGS", "-Cinstrument-coverage"),
    ];
    assert!(installation.build(&variables) == plain, "a variable has changed it");
}

#[test]
fn the_locked_version_is_used_although_a_later_one_is_at_hand() {
    let installation = Installation::new();
    installation.add_later_release("libc");
    installation.build(&[]);
    assert_eq!(installation.version_used("libc"), locked_version("libc"));
}

#[test]
fn without_the_locked_versions_the_big_numbers_are_still_the_same() {
    let big_numbers = ["dashu-base", "dashu-int", "num-modular"];
    let installation = Installation::new();
    for name in big_numbers {
        installation.add_later_release(name);
    }
    let later_libc = installation.add_later_release("libc");
    fs::remove_dir_all(installation.path("vendor/libc")).unwrap();
    installation.build(&[]);
    assert_eq!(installation.version_used("libc"), later_libc);
    for name in big_numbers {
        assert_eq!(installation.version_used(name), locked_version(name));
    }
}
