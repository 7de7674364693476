//! The stated limits, and the ways in which a run can end early. Every engine speaks in these terms.

use std::io::{self, Read};
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use crate::language::source::{Diagnostic, Span, Status};

/// The largest source file, in bytes.
pub const SOURCE_SIZE: usize = 64 << 20;
/// The deepest term.
pub const NESTING: usize = 250_000;

/// The most constructors that one type may have when it is written out, as `list num` has two.
pub const TYPE_SIZE: usize = 1_000_000;
/// The most constructors that one `data` may declare for a type. An object has 16 bits for its tag.
pub const CONSTRUCTORS: usize = 1 << 16;

/// The most errors that are looked for in one program, by the reader and by the checker each.
pub const ERRORS: usize = 20;

pub const DIVISION_BY_ZERO: &str = "division by zero";

/// What one run may use.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Limits {
    /// Bytes of stack.
    pub stack: usize,
    /// Bytes of heap.
    pub memory: usize,
    /// Steps. Only interpreters count them.
    pub fuel: Option<u64>,
}

impl Limits {
    /// The limits in a browser. There the browser's own call stack runs out first, and we cannot measure it. Our stack
    /// fills at about the same rate, so a small limit on ours stands in for it.
    #[cfg(any(target_family = "wasm", test))]
    pub const IN_A_PAGE: Limits = Limits { stack: 1 << 20, memory: 256 << 20, fuel: Some(10_000_000) };
}

impl Default for Limits {
    #[cfg(not(unix))]
    fn default() -> Self {
        Limits::IN_A_PAGE
    }

    #[cfg(unix)]
    fn default() -> Self {
        use std::sync::LazyLock;

        use crate::runtime::host::Defaults;
        static DEFAULTS: LazyLock<Defaults> = LazyLock::new(Defaults::of_this_process);
        Limits { stack: DEFAULTS.stack, memory: DEFAULTS.memory, fuel: None }
    }
}

/// Why a well-typed program stopped before its end.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Cause {
    DivisionByZero,
    /// The term `error` was evaluated.
    Error,
    Stack,
    Memory,
    Fuel,
    /// The user pressed Ctrl-C at the prompt.
    Interrupted,
    /// The output could not be written. Whoever owns the output knows why.
    Output,
    /// The same for the input.
    Input,
}

/// A cause and its place: for a checked error, the span of the whole `a / b`, `a % b` or `error`.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Fault {
    pub cause: Cause,
    pub span: Span,
    /// The term of the item that was running, if that is known.
    pub item: Span,
    /// The text of an `error "text"` or a `fail`.
    pub remark: Option<Arc<str>>,
}

impl Cause {
    /// Whether this is part of the program's meaning, and so the same on every engine.
    pub fn is_checked_error(self) -> bool {
        matches!(self, Cause::DivisionByZero | Cause::Error)
    }
}

impl Fault {
    pub fn new(cause: Cause, span: Span) -> Fault {
        Fault { cause, span, item: Span::NOWHERE, remark: None }
    }

    /// The fault that an `error` raises, with the text for its message if it has one.
    pub fn raised(remark: Option<Arc<str>>, span: Span) -> Fault {
        Fault { remark, ..Fault::new(Cause::Error, span) }
    }

    /// The text that a handler is given, if this is a failure and not a limit.
    pub fn text(&self) -> Option<Arc<str>> {
        match self.cause {
            Cause::DivisionByZero => Some(DIVISION_BY_ZERO.into()),
            Cause::Error => Some(self.remark.clone().unwrap_or_default()),
            Cause::Stack
            | Cause::Memory
            | Cause::Fuel
            | Cause::Interrupted
            | Cause::Output
            | Cause::Input => None,
        }
    }

    pub fn diagnostic(&self, limits: &Limits) -> Diagnostic {
        self.at_its_place(limits).during(self.item)
    }

    fn at_its_place(&self, limits: &Limits) -> Diagnostic {
        let failed =
            |message: &str, label: &str| Diagnostic::new(Status::Failed, message).at(self.span, label);
        let reached = |limit: String, help: &str| {
            Diagnostic::new(Status::Limit, limit).at(self.span, "while evaluating this").help(help)
        };
        match self.cause {
            Cause::DivisionByZero => failed(DIVISION_BY_ZERO, "the divisor is 0"),
            Cause::Error if let Some(remark) = &self.remark => failed(remark, "raised here"),
            Cause::Error => failed("the program raised `error`", "raised here"),
            Cause::Interrupted => failed("interrupted", "while evaluating this"),
            Cause::Output => Diagnostic::new(Status::Usage, "cannot write the output"),
            Cause::Input => {
                Diagnostic::new(Status::Usage, "cannot read the standard input").at(self.span, "read here")
            }
            Cause::Stack => reached(
                format!("out of stack (the limit is {})", size(limits.stack)),
                "a recursion may lack its base case; if not, raise --max-stack",
            ),
            Cause::Memory => reached(
                format!("out of memory (the limit is {})", size(limits.memory)),
                "a value may grow without end; if not, raise --max-memory",
            ),
            Cause::Fuel => reached(
                format!("out of fuel (the limit is {} steps)", limits.fuel.unwrap_or(0)),
                "the program may never finish; if it does, raise --fuel",
            ),
        }
    }
}

/// The bytes of a source file. It stops at the limit, because a stream may have no end.
pub fn read_source(stream: impl Read) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    let length = stream.take(SOURCE_SIZE as u64 + 1).read_to_end(&mut bytes)?;
    if length > SOURCE_SIZE { Err(io::ErrorKind::FileTooLarge.into()) } else { Ok(bytes) }
}

/// A number of bytes in the largest unit that divides it: `512 MiB`.
pub fn size(bytes: usize) -> String {
    let units = [(1 << 30, "GiB"), (1 << 20, "MiB"), (1 << 10, "KiB")];
    match units.into_iter().find(|&(unit, _)| bytes.is_multiple_of(unit)) {
        Some((unit, name)) => format!("{} {name}", bytes / unit),
        None => format!("{bytes} bytes"),
    }
}
