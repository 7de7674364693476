//! The commands that look at a term and define nothing: it goes in, and its type, its steps, a derivation or
//! a stage of its compilation comes out.

use std::io;

use super::commands::Inspection;
use super::definitions::Definitions;
use crate::compiler::anf::Line;
use crate::compiler::codegen::{Processor, Target};
use crate::compiler::pipeline;
use crate::language::abt::{Item, Program, free_variables};
use crate::language::derivation::{self, Derivation};
use crate::language::inputs;
use crate::language::source::{Diagnostic, FileId, Sources};
use crate::language::statics::{self, Effects};
use crate::language::syntax::{self, Notation, print_program, print_type};
use crate::semantics::RunSettings;
use crate::semantics::report::derive::{Judgement, derive};
use crate::semantics::report::trace::{TraceOptions, traces};

/// What there is to show of the entry in `file`, as far as it goes, and why it goes no further.
pub fn inspect(
    inspection: Inspection,
    definitions: &Definitions,
    sources: &Sources,
    file: FileId,
    notation: Option<Notation>,
    width: usize,
) -> Result<(String, Option<Diagnostic>), Diagnostic> {
    if let Inspection::Tokens | Inspection::Tree = inspection {
        let outline = if inspection == Inspection::Tokens { syntax::tokens } else { syntax::tree };
        return Ok((joined(outline(sources, file, notation, definitions.scope())?), None));
    }
    let (entry, notation) = syntax::read(sources, file, notation, &mut definitions.scope().clone())?;
    // The interpreters and the listings take whole programs, so the entry gets the definitions that it uses.
    let mut items = definitions.needed_by(entry.items.iter().filter_map(Item::term).flat_map(free_variables));
    // The results for the earlier definitions are skipped. Each has one typing derivation, and a trace for each of its
    // names.
    let own = items.iter().filter(|item| !item.is_supplied());
    let is_typing = inspection == Inspection::Derive(Judgement::Typing);
    let earlier: usize = own.map(|item| if is_typing { 1 } else { item.variables().len() }).sum();
    // Evaluated again, they would not be in the state that they are in now.
    let earlier_effects = Effects::of(&Program::new(items.clone()));
    let has_state = earlier_effects.are_present() && !items.iter().all(Item::defines_value);
    items.extend_from_slice(&entry.items);
    let whole = Program::new(items);

    let strategy = definitions.options().strategy;
    let checked = || statics::check(whole.clone(), notation);
    let runnable = || {
        Effects::of(&whole).check(strategy)?;
        if has_state {
            let help = "to see their steps, write them into the term with `let ... in`";
            earlier_effects
                .refuse("this command would run the effects of earlier definitions again")
                .map_err(|refusal| refusal.help(help))?;
        }
        let program = match definitions.is_untyped() {
            true => statics::without_types(whole.clone()),
            false => checked().map_err(statics::suggest_untyped)?.program().clone(),
        };
        inputs::bind(&program, &[]).map(|inputs| (program, inputs))
    };
    let settings = RunSettings { strategy, limits: definitions.limits() };
    let options = TraceOptions::new(settings, notation);
    let drawn = |(trees, failure): (Vec<Derivation>, _)| {
        let own = trees.iter().skip(earlier).map(|tree| derivation::text::render(tree, width));
        (own.collect::<Vec<_>>().join("\n"), failure)
    };
    Ok(match inspection {
        Inspection::Type => {
            // Later entries may have decided the type of a cell.
            let typed = if has_state { definitions.check(entry.clone(), notation)? } else { checked()? };
            let has_type = |item: &Item| !item.is_supplied() && !matches!(item, Item::Data(..));
            let items = typed.program().items.iter().enumerate();
            let shown = items
                .skip(typed.program().items.len() - entry.items.len())
                .filter(|(_, item)| has_type(item));
            (shown.map(|(index, _)| print_type(typed.item_type(index), notation) + "\n").collect(), None)
        }
        Inspection::Derive(Judgement::Typing) => {
            let (trees, failure) = statics::derive(&whole, notation);
            drawn((trees, failure.or_else(|| definitions.check(entry.clone(), notation).err())))
        }
        Inspection::Derive(judgement) => {
            let (program, inputs) = runnable()?;
            drawn(derive(&program, &inputs, judgement, options, &mut io::sink()))
        }
        Inspection::Trace => {
            let (program, inputs) = runnable()?;
            let (traces, cut) = traces(&program, &inputs, options, &mut io::sink());
            let text = options.text(traces.get(earlier..).unwrap_or_default(), width);
            (text, cut.map(|cut| cut.diagnostic(&settings.limits, notation)))
        }
        Inspection::Compiled(wanted) => {
            Effects::of(&whole).check(strategy)?;
            let target = Target::new(None, Processor::Baseline)?;
            (joined(pipeline::dump(wanted, &checked()?, definitions.options(), &target)?), None)
        }
        Inspection::Tokens | Inspection::Tree | Inspection::Binding => {
            (print_program(&entry, Notation::Abstract, width), None)
        }
    })
}

fn joined(lines: Vec<Line>) -> String {
    lines.into_iter().map(|(text, _)| text + "\n").collect()
}
