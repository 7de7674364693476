//! What must not outlast this process: its temporary files, and the commands that it has started.
//!
//! Their owners remove them in the usual way, by a destructor or by waiting. But a signal runs no destructors. So each is
//! also on a list for as long as it exists, and whoever catches the signal calls [`clear_and`].

use std::ops::{Deref, DerefMut};
use std::os::unix::process::CommandExt;
use std::path::{Path, PathBuf};
use std::process::{Child, Command};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::{fs, io};

use tempfile::{NamedTempFile, TempDir};

/// A command that has just been killed may still add a file to a folder, so its removal is tried this many times.
const ATTEMPTS: usize = 100;

/// The variants are in the order in which they are cleared.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
enum Leftover {
    /// A process group, by the id of its first process.
    ProcessGroup(u32),
    File(PathBuf),
    Folder(PathBuf),
}

fn list() -> MutexGuard<'static, Vec<Leftover>> {
    static LIST: Mutex<Vec<Leftover>> = Mutex::new(Vec::new());
    LIST.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Something that is on the list. The fields are dropped in order, so it leaves the list only once it is gone.
pub struct Listed<T> {
    thing: T,
    _entry: Entry,
}

struct Entry(Leftover);

impl Drop for Entry {
    fn drop(&mut self) {
        list().retain(|leftover| *leftover != self.0);
    }
}

/// A new folder among the system's temporary files.
pub fn folder() -> io::Result<Listed<TempDir>> {
    Listed::new(tempfile::tempdir, |folder| Leftover::Folder(folder.path().to_owned()))
}

/// A new file in `folder`, with a name that nothing else has.
pub fn file(builder: &tempfile::Builder, folder: &Path) -> io::Result<Listed<NamedTempFile>> {
    Listed::new(|| builder.tempfile_in(folder), |file| Leftover::File(file.path().to_owned()))
}

/// Starts a command in a process group of its own, so that all which it starts in turn can be ended with it.
pub fn spawn(command: &mut Command) -> io::Result<Listed<Child>> {
    Listed::new(|| command.process_group(0).spawn(), |child| Leftover::ProcessGroup(child.id()))
}

/// Ends the commands and removes the files. Nothing new can be made until `end` returns, which should end the process.
pub fn clear_and(end: impl FnOnce()) {
    let mut list = list();
    list.sort();
    for leftover in list.iter() {
        match leftover {
            Leftover::ProcessGroup(group) => kill_group(*group),
            Leftover::File(path) => _ = fs::remove_file(path),
            Leftover::Folder(path) => _ = (0..ATTEMPTS).any(|_| fs::remove_dir_all(path).is_ok()),
        }
    }
    end();
}

/// Ends a command that [`spawn`] has started, and all that it started.
pub fn kill_group(first_process: u32) {
    // SAFETY: this only sends a signal.
    unsafe { libc::killpg(first_process as libc::pid_t, libc::SIGKILL) };
}

impl<T> Listed<T> {
    /// The list is locked meanwhile, so that a signal finds the thing either listed or not yet made.
    fn new(make: impl FnOnce() -> io::Result<T>, name: fn(&T) -> Leftover) -> io::Result<Listed<T>> {
        let mut list = list();
        let thing = make()?;
        list.push(name(&thing));
        Ok(Listed { _entry: Entry(name(&thing)), thing })
    }

    /// Passes the file or the process to `finish`, and then takes it off the list.
    pub fn finish<R>(self, finish: impl FnOnce(T) -> R) -> R {
        finish(self.thing)
    }
}

impl<T> Deref for Listed<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.thing
    }
}

impl<T> DerefMut for Listed<T> {
    fn deref_mut(&mut self) -> &mut T {
        &mut self.thing
    }
}
