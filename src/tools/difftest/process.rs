//! Runs another program within limits: a command goes in, and what it printed and how it ended come out.

use std::fs::File;
use std::io::{self, Read, Seek};
use std::os::unix::fs::FileExt;
use std::process::{Command, ExitStatus};
use std::time::{Duration, Instant};

use wait_timeout::ChildExt;

use super::interrupt;
use super::outcome::{Ending, Symptom};
use crate::system::leftovers;

/// How often a running child is checked for printing too much.
const GLANCE: Duration = Duration::from_millis(50);
/// How much a child may print beyond what is expected of it.
const SURPLUS: u64 = 1 << 20;
/// Messages are allowed more room, since a correct interpreter may log every step.
const MOST_MESSAGES: u64 = 64 * SURPLUS;
/// How many lines of its messages a report quotes.
const LAST_LINES: usize = 5;

pub struct Finished {
    pub output: Vec<u8>,
    pub messages: String,
    /// The exit status, or `None` if the command had to be stopped.
    pub status: Option<ExitStatus>,
}

impl Finished {
    /// The end of its messages, where the reason for a failure usually stands.
    pub fn last_messages(&self) -> String {
        let lines: Vec<&str> = self.messages.trim().lines().collect();
        lines[lines.len().saturating_sub(LAST_LINES)..].join("\n")
    }

    /// The ending of a run that should not have failed, or not like this.
    pub fn failure(&self) -> Ending {
        let Some(status) = self.status else {
            let what = "has to be stopped: it runs too long or prints too much";
            return Ending::Wrong(Symptom::Hang, what.into());
        };
        let symptom = if crashed(status) { Symptom::Crash } else { Symptom::Error };
        Ending::Wrong(symptom, format!("fails ({status})\n{}", self.last_messages()))
    }
}

/// Whether a signal ended it. A shell reports that of its own child as 128 plus the signal's number, 1 to 31.
pub fn crashed(status: ExitStatus) -> bool {
    status.code().is_none_or(|code| (129..160).contains(&code))
}

/// `expected` is the number of bytes that it should print.
pub fn run(
    command: &mut Command,
    lines: &[u8],
    time_limit: Duration,
    expected: usize,
) -> io::Result<Finished> {
    // Files, unlike pipes, neither fill up nor stay open for as long as a stray grandchild lives.
    let (input, output, messages) = (tempfile::tempfile()?, tempfile::tempfile()?, tempfile::tempfile()?);
    input.write_all_at(lines, 0)?;
    command.stdin(input).stdout(output.try_clone()?).stderr(messages.try_clone()?);
    let mut child = leftovers::spawn(command)?;
    let started = Instant::now();
    let most = expected as u64 + SURPLUS;
    let status = loop {
        if let Some(status) = child.wait_timeout(GLANCE)? {
            break Some(status);
        }
        let floods = output.metadata()?.len() > most || messages.metadata()?.len() > MOST_MESSAGES;
        if floods || started.elapsed() > time_limit || interrupt::requested() {
            leftovers::kill_group(child.id());
            child.kill()?;
            child.wait()?;
            break None;
        }
    };
    Ok(Finished { messages: read_text(messages, SURPLUS)?, output: read(output, most)?, status })
}

/// A command that runs `script`. Arguments that are added to it become `$1`, `$2` and so on.
pub fn shell(script: &str) -> Command {
    let mut command = Command::new("/bin/sh");
    command.args(["-c", script, "sh"]);
    command
}

/// What a child has written to a file, up to `most` bytes.
pub fn read_text(file: File, most: u64) -> io::Result<String> {
    Ok(String::from_utf8_lossy(&read(file, most)?).into_owned())
}

fn read(mut file: File, most: u64) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    file.rewind()?;
    file.take(most).read_to_end(&mut bytes)?;
    Ok(bytes)
}
