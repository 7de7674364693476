//! Derivations as LaTeX, for the `ebproof` package.

use std::iter::{self, Peekable};
use std::str::Chars;

use super::parts::{Part, SUPERSCRIPTS, cut};
use super::{BLANK_RULE, Derivation, NO_RULE};

/// How much LaTeX is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Extent {
    /// A whole document, which pdflatex compiles as it is.
    Document,
    /// For `\input` in another document. Its macros are local, so they clash with nothing there.
    Fragment,
}

const TREE_MACROS: &str = r"% A tree, centred, and scaled down if it is wider than the page.
\def\fitted#1{\begin{center}\sbox0{#1}%
  \ifdim\wd0>\linewidth\resizebox{\linewidth}{!}{\usebox0}\else\usebox0\fi\end{center}}
";

pub fn render(trees: &[Derivation], extent: Extent) -> String {
    let mut body = String::new();
    for Part { name, tree } in cut(trees) {
        body += "\\fitted{%\n";
        if let Some(name) = name {
            body += &format!("{} $=$\n", code(&name));
        }
        body += "\\begin{prooftree}\n";
        inference(&tree, &mut body);
        body += "\\end{prooftree}}\n\n";
    }
    wrapped(extent, "amssymb,ebproof,graphicx", TREE_MACROS, &body)
}

/// The `body`, with the `packages` and the `macros` that it needs.
pub fn wrapped(extent: Extent, packages: &str, macros: &str, body: &str) -> String {
    const COMMON: &str = r"% A character that the standard fonts lack.
\def\unicode#1{{\fboxsep=1pt\fbox{\normalfont\tiny U+#1}}}
\def\rulename#1{{\normalfont\footnotesize\scshape #1}}
";
    let group = format!("\\begingroup\n{COMMON}{macros}\n{body}\\par\\endgroup\n");
    match extent {
        Extent::Fragment => format!("% This needs \\usepackage{{{packages}}}.\n{group}"),
        Extent::Document => format!(
            "\\documentclass{{article}}\n\\usepackage[margin=2cm]{{geometry}}\n\\usepackage{{{packages}}}\n\
             \\pagestyle{{empty}}\n\\begin{{document}}\n{group}\\null\n\\end{{document}}\n"
        ),
    }
}

fn inference(Derivation { rule, conclusion, premises, .. }: &Derivation, body: &mut String) {
    premises.iter().for_each(|premise| inference(premise, body));
    let lines: Vec<String> = conclusion.split('\n').map(code).collect();
    let judgement = match &lines[..] {
        [line] => line.clone(),
        _ => format!("\\shortstack[l]{{\\strut{}}}", lines.join("\\\\\n    \\strut")),
    };
    *body += &match *rule {
        NO_RULE => format!("  \\hypo{{{judgement}}}\n"),
        BLANK_RULE => format!("  \\infer{}[{}]{{{judgement}}}\n", premises.len(), code(rule)),
        _ => format!("  \\infer{}[\\rulename{{{rule}}}]{{{judgement}}}\n", premises.len()),
    };
}

/// Any text, in typewriter type.
pub fn code(text: &str) -> String {
    const SUBSCRIPTS: [char; 10] = ['₀', '₁', '₂', '₃', '₄', '₅', '₆', '₇', '₈', '₉'];
    let mut latex = String::from("\\texttt{");
    let mut characters = text.chars().peekable();
    while let Some(&character) = characters.peek() {
        if SUBSCRIPTS.contains(&character) {
            latex += &format!("$_{{{}}}$", digits(&mut characters, SUBSCRIPTS));
            continue;
        }
        characters.next();
        if character == '⇓' && characters.peek().is_some_and(|next| SUPERSCRIPTS.contains(next)) {
            latex += &format!("$\\Downarrow^{{{}}}$", digits(&mut characters, SUPERSCRIPTS));
        } else {
            latex += &escape(character);
        }
    }
    latex + "}"
}

/// Takes a run of these small digits, and gives it in ordinary ones.
fn digits(characters: &mut Peekable<Chars>, small: [char; 10]) -> String {
    let run = iter::from_fn(|| characters.next_if(|next| small.contains(next)));
    run.filter_map(|digit| small.iter().position(|other| *other == digit))
        .map(|digit| digit.to_string())
        .collect()
}

fn escape(character: char) -> String {
    /// The letters beyond ASCII that LaTeX can build in its default typewriter font.
    const ACCENTED: &str =
        "ÀÁÂÃÄÆÇÈÉÊËÌÍÎÏÑÒÓÔÕÖØÙÚÛÜÝßàáâãäæçèéêëìíîïñòóôõöøùúûüýÿåÅĆćČčĚěĞğŃńŇňŒœŘřŚśŞşŠšŹźŽž";
    /// Each symbol, directly followed by the name of its command.
    const SYMBOLS: &str = "→rightarrow ⇒Rightarrow ⇓Downarrow ⇝leadsto ←leftarrow ↦mapsto ⊢vdash ∅emptyset \
        ∀forall ⟨langle ⟩rangle ∘circ …ldots ×times ≤leq ≥geq ≠neq ≡equiv ℰmathcal{E} 𝒟mathcal{D} \
        αalpha βbeta γgamma \
        δdelta εvarepsilon ζzeta ηeta θtheta ιiota κkappa λlambda μmu νnu ξxi πpi ρrho σsigma ςvarsigma τtau \
        υupsilon φvarphi χchi ψpsi ωomega ΓGamma ΔDelta ΘTheta ΛLambda ΞXi ΠPi ΣSigma ΦPhi ΨPsi ΩOmega";
    match character {
        ' ' => "\\ ".to_owned(),
        '′' => "$'$".to_owned(),
        '\\' | '{' | '}' | '$' | '&' | '#' | '^' | '_' | '%' | '~' | '`' => {
            format!("\\symbol{{{}}}", character as u32)
        }
        _ if character.is_ascii_graphic() || ACCENTED.contains(character) => character.to_string(),
        _ => match SYMBOLS.split(' ').find_map(|entry| entry.strip_prefix(character)) {
            Some(command) => format!("$\\{command}$"),
            None => format!("\\unicode{{{:04X}}}", character as u32),
        },
    }
}
