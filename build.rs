//! Generates the parsers from `grammar/`, and compiles `runtime/` to the object that executables link.

use std::env;
use std::error::Error;
use std::path::PathBuf;

#[path = "runtime/compile.rs"]
mod runtime;

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-changed=grammar");
    println!("cargo::rerun-if-changed=runtime");
    println!("cargo::rerun-if-changed=Cargo.lock");
    println!("cargo::rustc-check-cfg=cfg(standalone)");
    let root = PathBuf::from(env::var("CARGO_MANIFEST_DIR")?);
    let out = PathBuf::from(env::var("OUT_DIR")?);
    lalrpop::Configuration::new().set_out_dir(&out).process_dir("grammar")?;
    runtime::compile(&root, &out)
}
