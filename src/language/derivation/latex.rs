//! Derivations as a LaTeX document that pdflatex compiles as it is, with the `ebproof` package.
//!
//! A tree that would not fit a page is cut into parts named 𝒟₁, 𝒟₂ and so on, as a book would do it.

use std::collections::VecDeque;

use unicode_width::UnicodeWidthStr;

use super::Derivation;
use super::layout::GAP;
use super::text::wrap;

/// The size of a part, in characters and lines of text. A wide one is scaled down to the page.
const COLUMNS: usize = 130;
const LINES: usize = 30;
/// The room that the name of a part takes.
const NAME_WIDTH: usize = 4;
/// Longer judgements take several lines.
const LINE_LENGTH: usize = 80;
/// Longer texts end in an ellipsis: TeX has limits of its own.
const LONGEST: usize = 1500;
/// More premises than this are written as a range of parts.
const MOST_PREMISES: usize = 8;

const TREE_PREAMBLE: &str = r"\usepackage{ebproof}
\usepackage{graphicx}
\newsavebox{\treebox}
% A tree, centred, and scaled down if it is wider than the page.
\newenvironment{fitted}{\begin{lrbox}{\treebox}}{\end{lrbox}\begin{center}%
  \ifdim\wd\treebox>\linewidth\resizebox{\linewidth}{!}{\usebox{\treebox}}\else\usebox{\treebox}\fi
  \end{center}}
";

pub fn render(trees: &[Derivation]) -> String {
    let mut typesetter = Typesetter::default();
    for tree in trees {
        typesetter.part(None, Subtree::of(tree));
        while let Some((number, part)) = typesetter.postponed.pop_front() {
            typesetter.part(Some(number), part);
        }
    }
    document(TREE_PREAMBLE, &typesetter.body)
}

/// A whole document around `body`.
pub fn document(preamble: &str, body: &str) -> String {
    const COMMON: &str = r"\documentclass{article}
\usepackage[margin=2cm]{geometry}
\usepackage{amssymb}
% A character that the standard fonts lack.
\newcommand{\unicode}[1]{{\fboxsep=1pt\fbox{\normalfont\tiny U+#1}}}
\newcommand{\rulename}[1]{{\normalfont\footnotesize\scshape #1}}
";
    format!("{COMMON}{preamble}\\pagestyle{{empty}}\n\\begin{{document}}\n{body}\\null\n\\end{{document}}\n")
}

/// A subtree, with the premises marked that become parts of their own.
struct Subtree<'a> {
    tree: &'a Derivation,
    premises: Vec<Subtree<'a>>,
    apart: bool,
    columns: usize,
    lines: usize,
}

impl<'a> Subtree<'a> {
    fn of(tree: &'a Derivation) -> Subtree<'a> {
        let text = shorten(&tree.conclusion);
        let own_lines = wrap(&text, LINE_LENGTH).len();
        let mut premises: Vec<Subtree<'a>> = tree.premises.iter().map(Subtree::of).collect();
        for premise in &mut premises {
            if tree.premises.len() > MOST_PREMISES || premise.lines + own_lines > LINES {
                premise.set_apart();
            }
        }
        let columns =
            |premises: &[Subtree<'_>]| premises.iter().map(|premise| premise.columns + GAP).sum::<usize>();
        while columns(&premises) > COLUMNS
            && let Some(widest) =
                premises.iter_mut().filter(|part| !part.apart).max_by_key(|part| part.columns)
        {
            widest.set_apart();
        }
        let columns = columns(&premises).max(text.width().min(LINE_LENGTH) + tree.rule.len());
        let lines = own_lines + premises.iter().map(|premise| premise.lines).max().unwrap_or(0);
        Subtree { tree, premises, apart: false, columns, lines }
    }

    fn set_apart(&mut self) {
        self.apart = true;
        self.columns = NAME_WIDTH;
        self.lines = 1;
    }
}

#[derive(Default)]
struct Typesetter<'a> {
    body: String,
    /// The parts that have a number, and have yet to be written.
    postponed: VecDeque<(usize, Subtree<'a>)>,
    numbers: usize,
}

impl<'a> Typesetter<'a> {
    fn part(&mut self, number: Option<usize>, part: Subtree<'a>) {
        self.body += "\\begin{fitted}\n";
        if let Some(number) = number {
            self.body += &format!("${} = {{}}$\n", name(number));
        }
        self.body += "\\begin{prooftree}\n";
        self.inference(part);
        self.body += "\\end{prooftree}\n\\end{fitted}\n\n";
    }

    fn inference(&mut self, Subtree { tree, premises, .. }: Subtree<'a>) {
        let mut count = premises.len();
        if count > MOST_PREMISES {
            let names: Vec<String> = premises.into_iter().map(|premise| self.postpone(premise)).collect();
            self.body += &format!("  \\hypo{{{} \\quad\\cdots\\quad {}}}\n", names[0], names[count - 1]);
            count = 1;
        } else {
            for premise in premises {
                if premise.apart {
                    let name = self.postpone(premise);
                    self.body += &format!("  \\hypo{{{name}}}\n");
                } else {
                    self.inference(premise);
                }
            }
        }
        let conclusion = shorten(&tree.conclusion);
        let lines: Vec<String> = wrap(&conclusion, LINE_LENGTH).into_iter().map(code).collect();
        let judgement = match &lines[..] {
            [line] => line.clone(),
            _ => format!("\\shortstack[l]{{\\strut{}}}", lines.join("\\\\\n    \\strut")),
        };
        self.body += &format!("  \\infer{count}[\\rulename{{{}}}]{{{judgement}}}\n", tree.rule);
    }

    fn postpone(&mut self, part: Subtree<'a>) -> String {
        self.numbers += 1;
        self.postponed.push_back((self.numbers, part));
        name(self.numbers)
    }
}

fn name(number: usize) -> String {
    format!("\\mathcal{{D}}_{{{number}}}")
}

pub fn shorten(text: &str) -> String {
    match text.char_indices().nth(LONGEST) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text.to_owned(),
    }
}

/// Any text, in typewriter type.
pub fn code(text: &str) -> String {
    let mut latex = String::from("\\texttt{");
    let mut rest = text;
    while let Some(character) = rest.chars().next() {
        rest = &rest[character.len_utf8()..];
        match (character, rest.strip_prefix('^')) {
            ('⇓', Some(after)) if after.starts_with(|next: char| next.is_ascii_digit()) => {
                rest = after.trim_start_matches(|next: char| next.is_ascii_digit());
                latex += &format!("$\\Downarrow^{{{}}}$", &after[..after.len() - rest.len()]);
            }
            _ => latex += &escape(character),
        }
    }
    latex + "}"
}

fn escape(character: char) -> String {
    /// The letters beyond ASCII that LaTeX can build in its default typewriter font.
    const ACCENTED: &str =
        "ÀÁÂÃÄÆÇÈÉÊËÌÍÎÏÑÒÓÔÕÖØÙÚÛÜÝßàáâãäæçèéêëìíîïñòóôõöøùúûüýÿåÅĆćČčĚěĞğŃńŇňŒœŘřŚśŞşŠšŹźŽž";
    /// Each symbol, directly followed by the name of its command.
    const SYMBOLS: &str = "→rightarrow ⇒Rightarrow ⇓Downarrow ⇝leadsto ←leftarrow ↦mapsto ⊢vdash ∅emptyset \
        ∀forall ⟨langle ⟩rangle ∘circ …ldots ×times ≤leq ≥geq ≠neq ≡equiv ℰmathcal{E} αalpha βbeta γgamma \
        δdelta εvarepsilon ζzeta ηeta θtheta ιiota κkappa λlambda μmu νnu ξxi πpi ρrho σsigma ςvarsigma τtau \
        υupsilon φvarphi χchi ψpsi ωomega ΓGamma ΔDelta ΘTheta ΛLambda ΞXi ΠPi ΣSigma ΦPhi ΨPsi ΩOmega";
    match character {
        ' ' => "\\ ".to_owned(),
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
