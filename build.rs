//! Generates the parsers from `grammar/`, and compiles `runtime/` to the object that executables link.

use std::error::Error;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-changed=grammar");
    println!("cargo::rerun-if-changed=runtime");
    println!("cargo::rustc-check-cfg=cfg(standalone)");
    let out = PathBuf::from(env::var("OUT_DIR")?);
    lalrpop::Configuration::new().set_out_dir(&out).process_dir("grammar")?;
    compile_runtime(&out)
}

/// `runtime/` has no manifest of its own, because `cargo package` leaves out a folder that has one. Its
/// dependencies are this package's too, so they have been downloaded.
fn compile_runtime(out: &Path) -> Result<(), Box<dyn Error>> {
    let root = Path::new(&env::var("CARGO_MANIFEST_DIR")?).join("runtime/standalone.rs");
    let package = out.join("runtime");
    fs::create_dir_all(&package)?;
    fs::write(package.join("Cargo.toml"), manifest(&root))?;

    let mut cargo = Command::new(env::var("CARGO")?);
    cargo.args(["rustc", "--release", "--offline", "--target", &env::var("TARGET")?]);
    cargo.arg("--manifest-path").arg(package.join("Cargo.toml"));
    cargo
        .args(["--", "--cfg", "standalone", "--emit"])
        .arg(format!("obj={}", out.join("runtime.o").display()));
    // The outer build's flags are not for this one, and its folders are locked while this runs.
    let inherited =
        ["RUSTC_WRAPPER", "RUSTC_WORKSPACE_WRAPPER", "RUSTFLAGS", "CARGO_ENCODED_RUSTFLAGS", "CLIPPY_ARGS"];
    for variable in inherited {
        cargo.env_remove(variable);
    }
    cargo
        .env("CARGO_TARGET_DIR", package.join("target"))
        .env("CARGO_BUILD_BUILD_DIR", package.join("target"));
    if cargo.status()?.success() { Ok(()) } else { Err("the runtime did not compile".into()) }
}

fn manifest(root: &Path) -> String {
    let root = root.display().to_string().replace('\\', "\\\\").replace('"', "\\\"");
    format!(
        r#"
        [workspace]

        [package]
        name = "bigstep-runtime"
        edition = "2024"

        [lib]
        path = "{root}"
        crate-type = ["staticlib"]

        [dependencies]
        corosensei = {{ version = "0.3", default-features = false }}
        dashu-int = {{ version = "0.6", default-features = false }}
        libc = {{ version = "0.2", default-features = false }}

        [lints.rust]
        unexpected_cfgs = {{ level = "warn", check-cfg = ["cfg(standalone)"] }}

        [profile.release]
        panic = "abort"
        lto = true
        codegen-units = 1
        "#
    )
}
