//! The `bigstep` command.

#[global_allocator]
static ALLOCATOR: bigstep::internal::Allocator = bigstep::internal::Allocator;

fn main() -> std::process::ExitCode {
    bigstep::internal::command_line()
}
