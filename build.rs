//! Generates the parsers from `grammar/`, and compiles `runtime/` to the object that executables link.

use std::env;
use std::error::Error;
use std::path::PathBuf;

#[path = "runtime/compile.rs"]
mod runtime;

/// In bytes. The memory is all that the WebAssembly may take, with its stack.
const PLAYGROUND_STACK: usize = 16 << 20;
const PLAYGROUND_MEMORY: usize = 1 << 30;

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-changed=grammar");
    println!("cargo::rerun-if-changed=runtime");
    println!("cargo::rerun-if-changed=Cargo.lock");
    println!("cargo::rustc-check-cfg=cfg(standalone)");
    let root = PathBuf::from(env::var("CARGO_MANIFEST_DIR")?);
    let out = PathBuf::from(env::var("OUT_DIR")?);
    lalrpop::Configuration::new().set_out_dir(&out).process_dir("grammar")?;
    if env::var("CARGO_CFG_TARGET_FAMILY")? == "wasm" {
        // The playground runs no machine code, so it needs no runtime.
        println!("cargo::rustc-link-arg=-zstack-size={PLAYGROUND_STACK}");
        println!("cargo::rustc-link-arg=--max-memory={PLAYGROUND_MEMORY}");
        return Ok(());
    }
    if env::var_os("CARGO_CFG_UNIX").is_none() {
        return Err(
            "bigstep needs Linux or macOS. On Windows, use WSL or the playground: see docs/targets.md".into(),
        );
    }
    runtime::compile(&root, &out)
}
