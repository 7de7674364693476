//! A part of `build.rs`: the runtime's source goes in, and the object that executables link comes out.
//!
//! A second Cargo does the work, on a package that is written here. `runtime/` has no manifest of its own,
//! because `cargo package` leaves out a folder that has one.
//!
//! That Cargo reads the user's configuration, and must, to find the crates that the first has downloaded. But
//! the object goes into executables for other machines, so all that decides how it is compiled is overridden.

use std::error::Error;
use std::path::Path;
use std::process::Command;
use std::{env, fs, io};

/// A user's settings for `release` override a manifest's. They do not override a profile with another name.
const PROFILE: &str = "standalone";

/// Writes `runtime.o` in `out`. `root` is the folder that has `runtime/` and `Cargo.lock`.
pub fn compile(root: &Path, out: &Path) -> Result<(), Box<dyn Error>> {
    let package = out.join("runtime");
    fs::create_dir_all(&package)?;
    fs::write(package.join("Cargo.toml"), manifest(&root.join("runtime/standalone.rs")))?;
    choose_versions(root, &package)?;

    let mut rustc = cargo("rustc", &package)?;
    rustc.args(["--profile", PROFILE, "--", "--cfg", "standalone", "--emit"]);
    rustc.arg(format!("obj={}", out.join("runtime.o").display()));
    if rustc.status()?.success() { Ok(()) } else { Err("the runtime did not compile".into()) }
}

/// Gives the package our lock file, if the versions in it have been downloaded. They may not have been, since
/// `cargo install` without `--locked` ignores that file, and so does a package that depends on ours. Cargo
/// then takes the newest that it has.
fn choose_versions(root: &Path, package: &Path) -> Result<(), Box<dyn Error>> {
    let lock = match fs::read(root.join("Cargo.lock")) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => return Ok(()),
        lock => lock?,
    };
    fs::write(package.join("Cargo.lock"), lock)?;
    if !cargo("fetch", package)?.output()?.status.success() {
        fs::remove_file(package.join("Cargo.lock"))?;
    }
    Ok(())
}

fn cargo(subcommand: &str, package: &Path) -> Result<Command, env::VarError> {
    let mut cargo = Command::new(env::var("CARGO")?);
    cargo.args([subcommand, "--offline", "--target", &env::var("TARGET")?]);
    cargo.arg("--manifest-path").arg(package.join("Cargo.toml"));
    // An empty variable overrides the configuration files. If it were missing, they would apply.
    for variable in ["CARGO_ENCODED_RUSTFLAGS", "RUSTC_WRAPPER", "RUSTC_WORKSPACE_WRAPPER"] {
        cargo.env(variable, "");
    }
    cargo.env("CARGO_INCREMENTAL", "0");
    // The outer build's folders are locked while this one runs.
    cargo.env("CARGO_TARGET_DIR", package.join("target"));
    cargo.env("CARGO_BUILD_BUILD_DIR", package.join("target"));
    Ok(cargo)
}

fn manifest(source: &Path) -> String {
    let source = source.display().to_string().replace('\\', "\\\\").replace('"', "\\\"");
    // A profile inherits any setting that it omits from the user's `release`, so even the defaults are written out.
    let every_crate = r#"
        opt-level = 3
        codegen-units = 1
        debug = false
        split-debuginfo = "off"
        strip = "none"
        debug-assertions = false
        overflow-checks = false
        incremental = false
    "#;
    format!(
        r#"
        [workspace]

        [package]
        name = "bigstep-runtime"
        edition = "2024"

        [lib]
        path = "{source}"
        crate-type = ["staticlib"]

        [dependencies]
        corosensei = {{ version = "0.3", default-features = false }}
        libc = {{ version = "0.2", default-features = false }}
        dashu-base = {{ version = "=0.6.2", default-features = false }}
        dashu-int = {{ version = "=0.6.4", default-features = false }}
        num-modular = {{ version = "=0.6.5", default-features = false }}

        [lints.rust]
        unexpected_cfgs = {{ level = "warn", check-cfg = ["cfg(standalone)"] }}

        [profile.{PROFILE}]
        inherits = "release"
        # There is no unwinder to panic with, and only a whole-program build makes a single object.
        panic = "abort"
        lto = "fat"
        rpath = false
        {every_crate}

        [profile.{PROFILE}.package."*"]
        {every_crate}
        "#
    )
}
