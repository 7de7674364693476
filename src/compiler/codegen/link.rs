//! Linking a program's object with the runtime's, by the system's C compiler.

use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::{env, fs, io};

use super::Target;
use crate::language::source::{Diagnostic, Status};
use crate::system::leftovers;

/// The runtime's object for this machine, which `build.rs` compiled.
pub const RUNTIME: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/runtime.o"));

/// Gives the bytes of the executable. `CC` may name another linker, with arguments.
pub fn link(program: &[u8], runtime: &[u8], target: &Target) -> Result<Vec<u8>, Diagnostic> {
    let scratch_failed = |error: io::Error| {
        Diagnostic::new(
            Status::Usage,
            format!("cannot use the temporary folder {}: {error}", env::temp_dir().display()),
        )
        .help("set TMPDIR to a folder that has room, and see that `ulimit -f` allows large files")
    };
    let folder = leftovers::folder().map_err(scratch_failed)?;
    let [program_file, runtime_file, executable] =
        ["program.o", "runtime.o", "program"].map(|name| folder.path().join(name));
    fs::write(&program_file, program)
        .and_then(|()| fs::write(&runtime_file, runtime))
        .map_err(scratch_failed)?;

    let linker = env::var("CC").ok().filter(|linker| !linker.trim().is_empty()).unwrap_or("cc".into());
    let words = shlex::split(&linker)
        .filter(|words| !words.is_empty() && !Path::new(&linker).is_file())
        .unwrap_or(vec![linker.clone()]);
    let drop_unused = if target.triple.binary_format == target_lexicon::BinaryFormat::Macho {
        "-Wl,-dead_strip"
    } else {
        "-Wl,--gc-sections"
    };
    let mut command = Command::new(&words[0]);
    command.args(&words[1..]).args([&program_file, &runtime_file]).args([drop_unused, "-o"]).arg(&executable);
    // The linker's own temporary files go with ours, even if it has to be killed.
    command.env("TMPDIR", folder.path()).stdin(Stdio::null()).stdout(Stdio::null()).stderr(Stdio::piped());
    let finished = leftovers::spawn(&mut command).and_then(|linker| linker.finish(Child::wait_with_output));
    let finished = finished.map_err(|error| {
        Diagnostic::new(Status::Usage, format!("cannot run the linker `{linker}`: {error}")).help(
            "install a C compiler, or name one in CC; `bigstep run` and `bigstep build --object` need none",
        )
    })?;
    fs::read(&executable).ok().filter(|_| finished.status.success()).ok_or_else(|| {
        let failed = Diagnostic::new(
            Status::Usage,
            format!("the linker `{linker}` made no executable ({})", finished.status),
        );
        let complaint = String::from_utf8_lossy(&finished.stderr);
        if complaint.trim().is_empty() {
            failed
        } else {
            failed.help(format!("it said: {}", complaint.trim()))
        }
    })
}
