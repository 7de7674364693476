//! Runs the `bigstep` command as a user does, in a scratch folder.

pub mod large;

use std::fs;
use std::io::Write;
use std::os::unix::process::CommandExt;
use std::path::Path;
use std::process::{Command, Stdio};

use tempfile::TempDir;

/// How a command ended.
#[derive(Debug, PartialEq, Eq)]
pub struct Outcome {
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}

/// A folder that is removed when the test ends.
pub struct Scratch(TempDir);

impl Default for Scratch {
    fn default() -> Scratch {
        Scratch::new()
    }
}

impl Scratch {
    pub fn new() -> Scratch {
        Scratch(TempDir::new().expect("a scratch folder"))
    }

    pub fn path(&self) -> &Path {
        self.0.path()
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) -> &Scratch {
        let path = self.path().join(name);
        fs::create_dir_all(path.parent().expect("it is in the folder")).expect("its folders are made");
        fs::write(path, contents).expect("the file is written");
        self
    }

    /// `bigstep` with these arguments, ready to run in the folder.
    pub fn command(&self, arguments: &[&str]) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_bigstep"));
        command.args(arguments).current_dir(self.path());
        command
    }

    /// A shell command, ready to run in the folder with `bigstep` on the PATH.
    pub fn shell(&self, script: &str) -> Command {
        let ours = Path::new(env!("CARGO_BIN_EXE_bigstep")).parent().expect("a folder").to_owned();
        let others = std::env::var_os("PATH").unwrap_or_default();
        let path = std::env::join_paths([ours].into_iter().chain(std::env::split_paths(&others)));
        let mut command = Command::new("sh");
        command.args(["-c", script]).env("PATH", path.expect("a PATH")).current_dir(self.path());
        // Tests that run in the background, or under `nohup`, inherit these signals as ignored.
        let heed_signals = || {
            // SAFETY: this only restores a signal's default action.
            [libc::SIGINT, libc::SIGHUP]
                .into_iter()
                .for_each(|signal| _ = unsafe { libc::signal(signal, libc::SIG_DFL) });
            Ok(())
        };
        // SAFETY: `signal` may be called between a fork and an exec.
        unsafe { command.pre_exec(heed_signals) };
        command
    }

    pub fn bigstep(&self, arguments: &[&str]) -> Outcome {
        finish(&mut self.command(arguments), b"")
    }
}

/// Runs `bigstep` in an empty folder.
pub fn bigstep(arguments: &[&str]) -> Outcome {
    Scratch::new().bigstep(arguments)
}

/// Runs any command with this standard input. It must exit, and not by a signal.
pub fn finish(command: &mut Command, input: &[u8]) -> Outcome {
    let spawned = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn();
    let mut child = spawned.expect("the command starts");
    let mut stdin = child.stdin.take().expect("standard input is piped");
    let output = std::thread::scope(|scope| {
        // A command may rightly stop reading early.
        scope.spawn(move || stdin.write_all(input).ok());
        child.wait_with_output().expect("the command ends")
    });
    let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
    let (stdout, stderr) = (text(&output.stdout), text(&output.stderr));
    let status =
        output.status.code().unwrap_or_else(|| panic!("{command:?} ended by {}: {stderr}", output.status));
    Outcome { status, stdout, stderr }
}

impl Outcome {
    /// The output of a command that must have succeeded without a message.
    #[track_caller]
    pub fn success(self) -> String {
        assert_eq!((self.status, self.stderr.as_str()), (0, ""), "{self:?}");
        self.stdout
    }

    /// The message of a command that must have ended with `status` and said all of `words`.
    #[track_caller]
    pub fn failure(self, status: i32, words: &[&str]) -> String {
        assert_eq!(self.status, status, "{self:?}");
        assert!(
            words.iter().all(|word| self.stderr.contains(word)),
            "not all of {words:?} are in:\n{}",
            self.stderr
        );
        self.stderr
    }
}
