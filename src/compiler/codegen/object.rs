//! Object files: both versions of a program, and the `bigstep_program` by which the runtime finds them.

use cranelift_module::{DataDescription, Linkage, Module, default_libcall_names};
use cranelift_object::{ObjectBuilder, ObjectModule};

use super::define::define;
use super::target::{Placement, Target};
use super::unit::Platform;
use super::{Allocation, Listing, Settings, Versions, refused};
use crate::compiler::anf::{Count, Global, Program};
use crate::language::abt::{self, Item, Literal, Type};
use crate::language::source::{Diagnostic, Sources, Span};
use crate::runtime::contract::Site;
use crate::runtime::layout::WORD;
use crate::runtime::manifest::{self, Record};

/// `source` is the program that `versions` was compiled from. Its inputs are numbers, strings or booleans.
pub fn object(
    versions: &Versions,
    settings: Settings,
    target: &Target,
    source: &abt::Program,
    sources: &Sources,
) -> Result<Vec<u8>, Diagnostic> {
    let site = |span: Span| {
        sources.place(span).map_or(Site(0), |place| Site::at(place.file.0, place.line, place.column))
    };
    let (mut module, platform) = start(settings, target, &site)?;

    // The layout of `Image` in `runtime/standalone.rs`: an entry and a frame size for each version, then
    // the manifest with its length.
    let (mut image, mut words) = (DataDescription::new(), [0; 5]);
    for (index, version) in
        [Some(&versions.general), versions.small.as_ref()].into_iter().flatten().enumerate()
    {
        let (entry, largest_frame) = define(&mut module, version, &platform, None)?;
        let entry = module.declare_func_in_data(entry, &mut image);
        image.write_function_addr((2 * index * WORD) as u32, entry);
        words[2 * index + 1] = largest_frame;
    }
    let manifest = manifest(&versions.general, settings, source, sources);
    words[4] = manifest.len();
    image.define([words.map(|word| (word as u64).to_le_bytes()).as_flattened(), &manifest].concat().into());
    image.set_align(WORD as u64);
    let id = module.declare_data("bigstep_program", Linkage::Export, true, false).map_err(refused)?;
    module.define_data(id, &image).map_err(refused)?;
    module.finish().emit().map_err(refused)
}

/// The Cranelift IR and the assembly of one version.
pub fn listing(program: &Program<Count>, settings: Settings, target: &Target) -> Result<Listing, Diagnostic> {
    let site = |span: Span| Site(span.start.into());
    let ((mut module, platform), mut listing) = (start(settings, target, &site)?, Listing::default());
    define(&mut module, program, &platform, Some(&mut listing))?;
    Ok(listing)
}

fn start<'a>(
    settings: Settings,
    target: &Target,
    site: &'a dyn Fn(Span) -> Site,
) -> Result<(ObjectModule, Platform<'a>), Diagnostic> {
    let isas = target.isas(Placement::InObject)?;
    let builder = ObjectBuilder::new(isas[0].clone(), "bigstep", default_libcall_names()).map_err(refused)?;
    Ok((ObjectModule::new(builder), Platform { settings, isas, site }))
}

fn manifest(
    program: &Program<Count>,
    settings: Settings,
    source: &abt::Program,
    sources: &Sources,
) -> Vec<u8> {
    let mut bytes = Vec::new();
    let mut write = |record: Record, text: &str| manifest::write(&mut bytes, record, text);
    sources.names().for_each(|name| write(Record::File, name));
    if settings.allocation == Allocation::Malloc {
        write(Record::Malloc, "");
    }
    let mut inputs = source.items.iter().filter(|item| matches!(item, Item::Input { .. }));
    for global in &program.globals {
        let literal = match global {
            Global::Literal(literal) => Some(literal.clone()),
            Global::Input if let Some(Item::Input { variable, annotation, default, .. }) = inputs.next() => {
                write(if default.is_some() { Record::Input } else { Record::RequiredInput }, variable.name());
                Some(default.clone().unwrap_or(match annotation {
                    Type::Num => Literal::Num(0.into()),
                    Type::Bool => Literal::Bool(false),
                    _ => Literal::Str("".into()),
                }))
            }
            _ => None,
        };
        match literal {
            Some(Literal::Num(number)) => write(Record::Number, &number.to_string()),
            Some(Literal::Str(text)) => write(Record::Text, &text),
            Some(Literal::Bool(truth)) => write(Record::Bool, &truth.to_string()),
            None => write(Record::Unset, ""),
        }
    }
    bytes
}
