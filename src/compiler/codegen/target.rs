//! The machines that code can be generated for, and Cranelift's settings for them.

use std::str::FromStr;

use cranelift_codegen::isa::{self, OwnedTargetIsa};
use cranelift_codegen::settings::{self, Configurable};
use target_lexicon::{Aarch64Architecture, Architecture, Environment, OperatingSystem, Triple};

use super::{Effort, refused};
use crate::language::source::{Diagnostic, Status};

const SUPPORTED: &str =
    "x86_64-unknown-linux-gnu, aarch64-unknown-linux-gnu, x86_64-apple-darwin, aarch64-apple-darwin";

/// Which instructions the code may use.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub enum Processor {
    /// Those that every processor of the architecture has
    #[default]
    Baseline,
    /// All that this machine's has
    Native,
}

#[derive(Clone, Debug)]
pub struct Target {
    pub(super) triple: Triple,
    processor: Processor,
}

/// Where the code will lie.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Placement {
    InMemory,
    InObject,
}

impl Target {
    /// Without a triple, this machine.
    pub fn new(triple: Option<&str>, processor: Processor) -> Result<Target, Diagnostic> {
        let unsupported = |name: &str| {
            Diagnostic::new(Status::Usage, format!("cannot generate code for the target `{name}`"))
                .help(format!("the targets are {SUPPORTED}"))
        };
        let parse = |name: &str| Triple::from_str(name).map_err(|_| unsupported(name));
        let target = Target { triple: triple.map_or(Ok(Triple::host()), parse)?, processor };
        let Triple { architecture, operating_system, .. } = target.triple;
        if !matches!(architecture, Architecture::X86_64 | Architecture::Aarch64(Aarch64Architecture::Aarch64))
            || !matches!(
                operating_system,
                OperatingSystem::Linux | OperatingSystem::Darwin(_) | OperatingSystem::MacOSX(_)
            )
            || target.triple.pointer_width() != Ok(target_lexicon::PointerWidth::U64)
        {
            return Err(unsupported(&target.triple.to_string()));
        }
        if processor == Processor::Native && !target.has_host_format() {
            return Err(Diagnostic::new(
                Status::Usage,
                "`--cpu native` is only for this machine's own target",
            ));
        }
        Ok(target)
    }

    /// Whether this machine's runtime and linker serve it. They do not if it has another C library, such as musl.
    pub fn is_host(&self) -> bool {
        self.has_host_format()
            && [Triple::host().environment, Environment::Unknown].contains(&self.triple.environment)
    }

    fn has_host_format(&self) -> bool {
        let host = Triple::host();
        (self.triple.architecture, self.triple.binary_format) == (host.architecture, host.binary_format)
    }

    /// Cranelift's back end, set up for each [`Effort`] in order.
    pub(super) fn isas(&self, placement: Placement) -> Result<[OwnedTargetIsa; 3], Diagnostic> {
        let isa = |effort: Effort| self.isa(effort, placement);
        Ok([isa(Effort::Least)?, isa(Effort::Quick)?, isa(Effort::Thorough)?])
    }

    fn isa(&self, effort: Effort, placement: Placement) -> Result<OwnedTargetIsa, Diagnostic> {
        let truth = |holds: bool| if holds { "true" } else { "false" };
        let mut flags = settings::builder();
        for (name, value) in [
            ("opt_level", if effort == Effort::Thorough { "speed" } else { "none" }),
            ("regalloc_algorithm", if effort == Effort::Least { "single_pass" } else { "backtracking" }),
            ("is_pic", truth(placement == Placement::InObject)),
            // A listing tells jump tables from instructions by where the blocks start.
            ("machine_code_cfg_info", truth(placement == Placement::InObject)),
            // The runtime's context lives in this register.
            ("enable_pinned_reg", "true"),
            // Tail calls need them.
            ("preserve_frame_pointers", "true"),
            // The code checks the stack itself, and nothing unwinds it.
            ("enable_probestack", "false"),
            ("unwind_info", "false"),
            // This would verify after each of Cranelift's own passes. `Verification` verifies only our work.
            ("enable_verifier", "false"),
        ] {
            flags.set(name, value).map_err(refused)?;
        }
        let builder = match self.processor {
            Processor::Baseline => isa::lookup(self.triple.clone()).map_err(refused)?,
            #[cfg(unix)]
            Processor::Native => cranelift_native::builder().map_err(refused)?,
            #[cfg(not(unix))]
            Processor::Native => unreachable!("no target is the playground's own"),
        };
        builder.finish(settings::Flags::new(flags)).map_err(refused)
    }
}
