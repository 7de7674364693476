//! How a test went, and what its author is told.

use crate::language::limits::Fault;
use crate::language::source::{Diagnostic, Span, Status};
use crate::language::syntax::quote;

/// A test that has run.
#[derive(PartialEq)]
pub struct Test {
    pub span: Span,
    pub outcome: TestOutcome,
    /// The start of what the program wrote meanwhile.
    pub written: String,
}

#[derive(PartialEq)]
pub enum TestOutcome {
    /// The claim is true.
    Passed,
    /// The claim is `e == fail part`, and `e` fails with that text.
    FailedAsExpected,
    /// The claim is false. If it is an `==`, these are its two sides.
    False(Option<[String; 2]>),
    /// The claim is `e == fail part`, with this text, but `e` has a value.
    NoError(String),
    /// The claim is `e == fail part`, with this text, but `e` has this fault, which is no `fail` or has another text.
    OtherError(String, Fault),
    /// The claim, or a definition that it uses, failed or met a limit. `Cause::Interrupted` is the limit on time.
    Stopped(Fault),
    /// The reference interpreter does not confirm what the native code did, for this reason.
    Unconfirmed(String),
}

impl Test {
    /// What is wrong with it, if anything.
    pub fn complaint(&self, explain: &dyn Fn(&Fault) -> Diagnostic) -> Option<Diagnostic> {
        let complaint = self.outcome.complaint(self.span, explain)?;
        Some(match self.written.as_str() {
            "" => complaint,
            written => complaint.help(format!("it wrote:\n{}", written.trim_end())),
        })
    }
}

impl TestOutcome {
    fn complaint(&self, span: Span, explain: &dyn Fn(&Fault) -> Diagnostic) -> Option<Diagnostic> {
        let failure = |message: &str| Diagnostic::new(Status::Difference, message).at(span, "");
        let expected = |part: &str| format!("the message should contain {}", quote(part));
        Some(match self {
            TestOutcome::Passed | TestOutcome::FailedAsExpected => return None,
            TestOutcome::False(None) => failure("this test is false"),
            TestOutcome::False(Some([left, right])) => {
                failure("this test is false").help(format!(" left: {left}")).help(format!("right: {right}"))
            }
            TestOutcome::NoError(part) => {
                failure("this test expects an error, and there is none").help(expected(part))
            }
            TestOutcome::OtherError(part, fault) => {
                let other = explain(fault);
                let mut failure =
                    failure("this test expects another error").at(fault.span, other.message.clone());
                if other.message.contains(part) {
                    failure = failure
                        .help("only an error that the program raises with a message of its own is matched");
                }
                failure.help(expected(part))
            }
            TestOutcome::Stopped(fault) => {
                let mut stopped = explain(fault);
                stopped.labels.insert(0, (span, "in this test".to_owned()));
                if span.contains(stopped.running) {
                    stopped.running = Span::NOWHERE;
                }
                stopped
            }
            TestOutcome::Unconfirmed(disagreement) => failure(disagreement),
        })
    }
}
