//! A program's inputs: `x=VALUE` arguments go in, and a value for every input comes out.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::language::abt::{Item, Literal, Program, Type, Variable};
use crate::language::source::{Diagnostic, Span, cite, nearest, usage};
use crate::language::syntax::number;

/// A value for every [`Item::Input`], in the program's order.
#[derive(Clone, Debug, Default)]
pub struct Inputs(pub Vec<(Variable, Literal)>);

/// Gives each input the value that is assigned to its name, or else its default.
pub fn bind(program: &Program, assignments: &[String]) -> Result<Inputs, Diagnostic> {
    let pairs = split(assignments, "x=VALUE")?;
    let declared: FxHashSet<&str> = names(program).collect();
    if let Some((name, _)) = pairs.iter().find(|(name, _)| !declared.contains(name)) {
        return Err(unknown(name, program));
    }
    let given: FxHashMap<&str, &str> = pairs.into_iter().collect();
    let mut inputs = Vec::new();
    for item in &program.items {
        let Item::Input { variable, annotation, default, span } = item else { continue };
        let name = variable.name();
        let form = written_form(annotation).ok_or_else(|| unlinked(name, *span))?;
        let value = match given.get(name) {
            Some(text) => parse(text, annotation).ok_or_else(|| {
                usage(format!("the input `{name}` must be {form}, not {}", cite(text)))
                    .at(*span, "declared here")
            })?,
            None => default.clone().ok_or_else(|| {
                usage(format!("the input `{name}` has no value"))
                    .at(*span, "declared here, without a default")
                    .help(format!("give it after the program, as `{name}=VALUE`, where VALUE is {form}"))
            })?,
        };
        inputs.push((variable.clone(), value));
    }
    Ok(Inputs(inputs))
}

/// Checks that every input could be given a value at run time.
pub fn check_givable(program: &Program) -> Result<(), Diagnostic> {
    for item in &program.items {
        if let Item::Input { variable, annotation, span, .. } = item {
            written_form(annotation).ok_or_else(|| unlinked(variable.name(), *span))?;
        }
    }
    Ok(())
}

/// A literal as the `VALUE` of an `x=VALUE` argument.
pub fn as_argument(literal: &Literal) -> String {
    match literal {
        Literal::Num(number) => number.to_string(),
        Literal::Str(text) => text.to_string(),
        Literal::Bool(truth) => truth.to_string(),
    }
}

/// Splits each argument at its first `=`. No name may come twice.
pub fn split<'a>(arguments: &'a [String], shape: &str) -> Result<Vec<(&'a str, &'a str)>, Diagnostic> {
    let mut seen = FxHashSet::default();
    let split_one = |argument: &'a String| match argument.split_once('=') {
        Some((name, _)) if !seen.insert(name) => {
            Err(usage(format!("the input {} is given twice", cite(name))))
        }
        Some(pair) => Ok(pair),
        None => Err(usage(format!("expected `{shape}`, found {}", cite(argument)))
            .help("write it without spaces around the `=`, and quote a path that has spaces")),
    };
    arguments.iter().map(split_one).collect()
}

fn names(program: &Program) -> impl Iterator<Item = &str> {
    let inputs = program.items.iter().filter(|item| matches!(item, Item::Input { .. }));
    inputs.flat_map(Item::variables).map(Variable::name)
}

/// The message for a name that is not among the program's inputs.
pub fn unknown(name: &str, program: &Program) -> Diagnostic {
    const MOST_SHOWN: usize = 8;
    let some: Vec<String> = names(program).take(MOST_SHOWN).map(cite).collect();
    usage(format!("the program has no input {}", cite(name))).help(match nearest(name, names(program)) {
        Some(meant) => format!("did you mean `{meant}`?"),
        None if some.is_empty() => "it has no inputs at all; `input n : num;` would declare one".to_owned(),
        None => format!("among its inputs: {}", some.join(", ")),
    })
}

fn unlinked(name: &str, span: Span) -> Diagnostic {
    usage(format!("the input `{name}` cannot be given at run time"))
        .at(span, "only a `num`, a `str` or a `bool` can")
        .help(format!("supply it from another program, with `--link {name}=FILE`"))
}

fn written_form(annotation: &Type) -> Option<&'static str> {
    match annotation {
        Type::Num => Some("an integer in decimal digits"),
        Type::Str => Some("any text"),
        Type::Bool => Some("`true` or `false`"),
        _ => None,
    }
}

fn parse(text: &str, annotation: &Type) -> Option<Literal> {
    match annotation {
        Type::Num => number(text).map(Literal::Num),
        Type::Bool => text.parse().ok().map(Literal::Bool),
        _ => Some(Literal::Str(text.into())),
    }
}
