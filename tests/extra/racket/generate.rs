//! Random `#lang plai` programs, made from the grammar in the `.txt` files beside this one.
//!
//! A line `name:` opens a rule, and each indented line after it is one template. In a template,
//!
//! - `$name` is a hole for a phrase of that rule, and `$name*` is a hole for up to three;
//! - `$same` is a hole for the kind of value that the template itself stands for;
//! - `{one two three}` is one of those words.
//!
//! A rule `name leaf:` has the templates that are used once a phrase is deep enough. A rule `define a b:` has
//! the definitions of the names `a` and `b`, and a program gets one of them if it mentions either name.
//!
//! Every variable is defined at the top of the program, and the binding forms only shadow those. So any
//! phrase can stand in any scope.

use std::sync::LazyLock;

use fastrand::Rng;

const GRAMMAR: &str =
    concat!(include_str!("definitions.txt"), include_str!("forms.txt"), include_str!("procedures.txt"));

/// The rules for values. Any `form` may stand for one, and now and then a value of the wrong kind does.
const KINDS: [&str; 12] = [
    "any",
    "number",
    "integer",
    "boolean",
    "string",
    "character",
    "symbol",
    "list",
    "numbers",
    "box",
    "vector",
    "tree",
];

/// The other rules whose templates are calls, and not patterns or data.
const OTHER_CALLS: [&str; 5] = ["compound", "effect", "failure", "part", "table"];

/// The forms that look like calls. With the wrong number of parts, Racket would reject the whole program.
const KEYWORDS: [&str; 10] =
    ["if", "set!", "swap!", "when", "unless", "begin", "begin0", "test", "test/exn", "test/pred"];

/// Racket's time goes into expanding a program, so these two set how long a sample takes.
const STATEMENTS: usize = 6;
const DEPTH: u32 = 3;

/// How often each thing happens, in percent. Most phrases must be right, or little would run to its end.
const FORM: u32 = 14;
const EARLY_LEAF: u32 = 25;
const WRONG_KIND: u32 = 3;
const WRONG_ARITY: u32 = 2;

struct Rule {
    heading: &'static str,
    templates: Vec<&'static str>,
}

static RULES: LazyLock<Vec<Rule>> = LazyLock::new(|| {
    let mut rules: Vec<Rule> = Vec::new();
    for line in GRAMMAR.lines().filter(|line| !line.is_empty() && !line.starts_with(';')) {
        match line.strip_prefix("  ") {
            Some(template) => rules.last_mut().expect("a heading comes first").templates.push(template),
            None => rules.push(Rule { heading: line.trim_end_matches(':'), templates: Vec::new() }),
        }
    }
    rules
});

fn rule(heading: &str) -> Option<&'static Rule> {
    RULES.iter().find(|rule| rule.heading == heading)
}

/// The program for a seed. It ends quickly, and shows nothing that may differ between Racket and bigstep.
pub fn program(seed: u64) -> String {
    let mut generator = Generator(Rng::with_seed(seed));
    let mut lines: Vec<String> = (0..STATEMENTS).map(|_| generator.phrase("statement", DEPTH + 1)).collect();
    lines.push(generator.phrase("ending", DEPTH));
    // A definition mentions only those above it, so one pass upwards finds all that are needed.
    for rule in RULES.iter().rev() {
        let Some(names) = rule.heading.strip_prefix("define ") else { continue };
        if names.split(' ').any(|name| lines.iter().any(|line| mentions(line, name))) {
            let template = generator.pick(&rule.templates);
            lines.insert(0, generator.fill(template, "any", 0));
        }
    }
    format!("#lang plai\n{}\n", lines.join("\n"))
}

fn mentions(line: &str, name: &str) -> bool {
    line.split(|c| " ()[],@".contains(c)).any(|word| word == name)
}

struct Generator(Rng);

impl Generator {
    fn happens(&mut self, percent: u32) -> bool {
        self.0.u32(..100) < percent
    }

    fn pick<'a>(&mut self, choices: &[&'a str]) -> &'a str {
        choices[self.0.usize(..choices.len())]
    }

    fn phrase(&mut self, name: &str, depth: u32) -> String {
        let is_value = KINDS.contains(&name);
        let name = if is_value && self.happens(WRONG_KIND) { "any" } else { name };
        let chosen = match rule(&format!("{name} leaf")) {
            Some(leaves) if depth == 0 || depth < DEPTH && self.happens(EARLY_LEAF) => Some(leaves),
            _ if is_value && self.happens(FORM) => rule("form"),
            _ => rule(name),
        };
        let template = self.pick(&chosen.unwrap_or_else(|| panic!("no rule is called `{name}`")).templates);
        let may_be_call = is_value || OTHER_CALLS.contains(&name);
        let template = if may_be_call && self.happens(WRONG_ARITY) {
            self.miscounted(template)
        } else {
            template.to_owned()
        };
        // A template that only names other rules adds no depth.
        let is_choice = template.trim_start_matches('{').starts_with('$');
        let inner_depth = if is_choice { depth } else { depth.saturating_sub(1) };
        self.fill(&template, name, inner_depth)
    }

    /// A plain call with one argument more or fewer. Any other template stays as it is.
    fn miscounted(&mut self, template: &str) -> String {
        let inside = template.strip_prefix('(').and_then(|rest| rest.strip_suffix(')')).unwrap_or("");
        let is_call = !inside.contains(['(', '[', '"'])
            && !inside.split([' ', '{', '}']).any(|word| KEYWORDS.contains(&word));
        match inside.rsplit_once(" $").filter(|(_, last)| !last.contains('}')) {
            Some((front, _)) if is_call && self.0.bool() => format!("({front})"),
            Some(_) if is_call => format!("({inside} 'extra)"),
            _ => template.to_owned(),
        }
    }

    fn fill(&mut self, template: &str, same: &str, depth: u32) -> String {
        let Some(start) = template.find(['$', '{']) else { return template.to_owned() };
        let after = &template[start + 1..];
        let (filling, rest) = if template[start..].starts_with('{') {
            let (words, rest) = after.split_once('}').expect("a choice of words is closed");
            let word = self.pick(&words.split(' ').collect::<Vec<_>>());
            (self.fill(word, same, depth), rest)
        } else {
            let end = after.find(|c: char| !c.is_ascii_lowercase() && c != '_').unwrap_or(after.len());
            let (name, rest) = after.split_at(end);
            let name = if name == "same" { same } else { name };
            let (count, rest) = rest.strip_prefix('*').map_or((1, rest), |rest| (self.0.usize(..=3), rest));
            ((0..count).map(|_| self.phrase(name, depth)).collect::<Vec<_>>().join(" "), rest)
        };
        format!("{}{filling}{}", &template[..start], self.fill(rest, same, depth))
    }
}
