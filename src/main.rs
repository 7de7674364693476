//! The `bigstep` command.

fn main() -> std::process::ExitCode {
    bigstep::command_line()
}
