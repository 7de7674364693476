//! Writing an output file whole or not at all.

use std::fs::{self, OpenOptions, Permissions};
use std::io::{self, ErrorKind, Write};
use std::os::unix::fs::{MetadataExt, PermissionsExt};
use std::path::Path;

use crate::language::source::{Diagnostic, Sources, usage};
use crate::system::{leftovers, signals};

#[derive(Clone, Copy)]
pub enum Mode {
    Data = 0o666,
    Executable = 0o777,
}

/// Replaces the file at `path`, unless it is one of the sources. On failure an older file is as it was.
pub fn write(path: &Path, bytes: &[u8], mode: Mode, sources: &Sources) -> Result<(), Diagnostic> {
    let cannot = |cause: &str| usage(format!("cannot write `{}`: {cause}", path.display()));
    // Two names for one file have the same device and inode.
    let identity = |path: &Path| {
        fs::metadata(path).ok().filter(|file| file.is_file()).map(|file| (file.dev(), file.ino()))
    };
    let source_path = |name| Path::new(if name == "<stdin>" { "/dev/stdin" } else { name });
    let output = identity(path);
    if output.is_some() && sources.names().any(|name| identity(source_path(name)) == output) {
        return Err(cannot("it is the program's own source file").help("give the output another name"));
    }
    replace(path, bytes, mode).map_err(|error| match error.kind() {
        ErrorKind::IsADirectory => cannot("it is a directory (a folder), not a file"),
        ErrorKind::NotFound => cannot("there is no such directory"),
        _ => cannot(&error.to_string()),
    })
}

fn replace(path: &Path, bytes: &[u8], mode: Mode) -> io::Result<()> {
    match OpenOptions::new().write(true).open(path) {
        // A device or a pipe must stay what it is.
        Ok(mut existing) if !existing.metadata()?.is_file() => return existing.write_all(bytes),
        Err(error) if !matches!(error.kind(), ErrorKind::NotFound | ErrorKind::ExecutableFileBusy) => {
            return Err(error);
        }
        _ => {}
    }
    let path = fs::canonicalize(path).or_else(|_| std::path::absolute(path))?;
    let folder = path.parent().unwrap_or(&path);
    signals::clean_up_before_ending();
    let draft =
        leftovers::file(tempfile::Builder::new().permissions(Permissions::from_mode(mode as u32)), folder);
    // The library's errors name the draft, which would mean nothing to the user.
    let mut draft = draft.map_err(|error| io::Error::from(error.kind()))?;
    draft.as_file_mut().write_all(bytes)?;
    draft.finish(|draft| draft.persist(&path).map(drop).map_err(|failed| failed.error))
}
