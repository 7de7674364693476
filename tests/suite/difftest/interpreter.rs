//! A student's interpreter for E, arith and FAE in the curly notation, with some classic mistakes or none.

use std::iter::Peekable;
use std::rc::Rc;
use std::str::Chars;

use num_bigint::BigInt;
use num_traits::{Signed, Zero};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mistake {
    RoundsDown,
    Overflows,
    CountsBytes,
    DynamicScope,
    LazyLet,
    NegativePred,
    UnboundIsZero,
    AppliesNumbers,
    LeaksCallersVariables,
    /// It is no mistake if the language is by name.
    Lazy,
}

/// What the program prints, or none if it fails.
pub fn run(text: &str, mistakes: &[Mistake]) -> Option<String> {
    let tree = read(&mut text.chars().peekable())?;
    let fuel = if mistakes.contains(&Mistake::DynamicScope) { 5000 } else { u32::MAX };
    Some(match (Interpreter { mistakes: mistakes.to_vec(), fuel }).evaluate(&tree, &Vec::new())? {
        Value::Number(number) => number.to_string(),
        Value::Bool(truth) => truth.to_string(),
        Value::Text(text) => format!("\"{}\"", text.chars().map(escape).collect::<String>()),
        Value::Function(..) | Value::Waiting(..) => "<fun>".into(),
    })
}

fn escape(character: char) -> String {
    match character {
        '"' | '\\' | '\n' | '\t' | '\r' => character.escape_default().to_string(),
        _ if character.is_control() => character.escape_unicode().to_string(),
        _ => character.to_string(),
    }
}

enum Tree {
    Word(String),
    Text(String),
    List(Vec<Tree>),
}

/// None at a closing bracket.
fn read(text: &mut Peekable<Chars>) -> Option<Tree> {
    Some(match text.find(|character| !character.is_whitespace())? {
        '}' => return None,
        '{' => Tree::List(std::iter::from_fn(|| read(text)).collect()),
        '"' => Tree::Text(std::iter::from_fn(|| read_character(text)).collect()),
        first => {
            let rest = std::iter::from_fn(|| text.next_if(|next| !next.is_whitespace() && *next != '}'));
            Tree::Word([first].into_iter().chain(rest).collect())
        }
    })
}

/// None at the closing quote.
fn read_character(text: &mut Peekable<Chars>) -> Option<char> {
    match text.next()? {
        '"' => None,
        '\\' => match text.next()? {
            'n' => Some('\n'),
            't' => Some('\t'),
            'r' => Some('\r'),
            'u' => {
                let digits: String = text.skip(1).take_while(|digit| *digit != '}').collect();
                char::from_u32(u32::from_str_radix(&digits, 16).ok()?)
            }
            other => Some(other),
        },
        other => Some(other),
    }
}

#[derive(Clone)]
enum Value<'a> {
    Number(BigInt),
    Bool(bool),
    Text(String),
    Function(&'a [Tree], &'a Tree, Rc<Environment<'a>>),
    Waiting(&'a Tree, Rc<Environment<'a>>),
}

type Environment<'a> = Vec<(&'a Tree, Value<'a>)>;

struct Interpreter {
    mistakes: Vec<Mistake>,
    /// With dynamic scope a program may never end.
    fuel: u32,
}

impl Interpreter {
    fn makes(&self, mistake: Mistake) -> bool {
        self.mistakes.contains(&mistake)
    }

    fn evaluate<'a>(&mut self, tree: &'a Tree, environment: &Environment<'a>) -> Option<Value<'a>> {
        self.fuel = self.fuel.checked_sub(1)?;
        let parts = match tree {
            Tree::Text(text) => return Some(Value::Text(text.clone())),
            Tree::Word(word) => return self.word(word, environment),
            Tree::List(parts) => parts,
        };
        let head = if let Tree::Word(word) = &parts[0] { word.as_str() } else { "" };
        match (head, &parts[1..]) {
            ("fun", [Tree::List(parameters), body]) => {
                let kept = if self.makes(Mistake::DynamicScope) { Vec::new() } else { environment.clone() };
                Some(Value::Function(parameters, body, kept.into()))
            }
            ("with", [Tree::List(binding), body]) => {
                let value = match self.makes(Mistake::LazyLet) || self.makes(Mistake::Lazy) {
                    true => Value::Waiting(&binding[1], environment.clone().into()),
                    false => self.evaluate(&binding[1], environment)?,
                };
                self.evaluate(body, &[environment.clone(), vec![(&binding[0], value)]].concat())
            }
            ("if" | "if0", [test, then, otherwise]) => {
                let holds = match self.evaluate(test, environment)? {
                    Value::Number(number) => number.is_zero(),
                    other => matches!(other, Value::Bool(true)),
                };
                self.evaluate(if holds { then } else { otherwise }, environment)
            }
            ("and" | "or", [left, right]) => match self.evaluate(left, environment)? {
                Value::Bool(truth) if truth == (head == "or") => Some(Value::Bool(truth)),
                _ => self.evaluate(right, environment),
            },
            ("len" | "succ" | "pred" | "iszero", [operand]) => {
                let operand = self.evaluate(operand, environment)?;
                self.unary(head, operand)
            }
            ("+" | "-" | "*" | "/" | "^", [first, others @ ..]) => {
                others.iter().try_fold(self.evaluate(first, environment)?, |left, right| {
                    let right = self.evaluate(right, environment)?;
                    self.binary(head, left, right)
                })
            }
            (_, arguments) => {
                arguments.iter().try_fold(self.evaluate(&parts[0], environment)?, |function, argument| {
                    let argument = match self.makes(Mistake::Lazy) {
                        true => Value::Waiting(argument, environment.clone().into()),
                        false => self.evaluate(argument, environment)?,
                    };
                    self.apply(function, argument, environment)
                })
            }
        }
    }

    fn word<'a>(&mut self, word: &str, environment: &Environment<'a>) -> Option<Value<'a>> {
        match environment.iter().rfind(|(name, _)| matches!(name, Tree::Word(name) if name == word)) {
            Some((_, Value::Waiting(tree, environment))) => self.evaluate(tree, environment),
            Some((_, value)) => Some(value.clone()),
            None => {
                let constant = word.parse().map(Value::Number).ok().or(word.parse().map(Value::Bool).ok());
                constant.or(self.makes(Mistake::UnboundIsZero).then(|| Value::Number(0.into())))
            }
        }
    }

    fn apply<'a>(
        &mut self,
        function: Value<'a>,
        argument: Value<'a>,
        caller: &Environment<'a>,
    ) -> Option<Value<'a>> {
        let Value::Function([parameter, others @ ..], body, own) = function else {
            return self.makes(Mistake::AppliesNumbers).then_some(function);
        };
        let mut environment = [own.to_vec(), vec![(parameter, argument)]].concat();
        if !others.is_empty() {
            return Some(Value::Function(others, body, environment.into()));
        }
        if self.makes(Mistake::DynamicScope) || self.makes(Mistake::LeaksCallersVariables) {
            environment.splice(0..0, caller.clone());
        }
        self.evaluate(body, &environment)
    }

    fn unary<'a>(&self, operator: &str, operand: Value) -> Option<Value<'a>> {
        Some(Value::Number(match (operator, operand) {
            ("len", Value::Text(text)) if self.makes(Mistake::CountsBytes) => text.len().into(),
            ("len", Value::Text(text)) => text.chars().count().into(),
            ("succ", Value::Number(number)) => number + 1,
            ("pred", Value::Number(number)) if number.is_zero() && !self.makes(Mistake::NegativePred) => {
                number
            }
            ("pred", Value::Number(number)) => number - 1,
            ("iszero", Value::Number(number)) => return Some(Value::Bool(number.is_zero())),
            _ => return None,
        }))
    }

    fn binary<'a>(&self, operator: &str, left: Value, right: Value) -> Option<Value<'a>> {
        let (left, right) = match (left, right) {
            (Value::Text(left), Value::Text(right)) => return Some(Value::Text(left + &right)),
            (Value::Number(left), Value::Number(right)) => (left, right),
            _ => return None,
        };
        let result = match operator {
            "+" => left + right,
            "-" => left - right,
            "*" => left * right,
            _ => {
                let quotient = left.checked_div(&right)?;
                let was_rounded_up = (left % &right * right).is_negative();
                quotient - u8::from(was_rounded_up && self.makes(Mistake::RoundsDown))
            }
        };
        let wrapped =
            || u64::try_from(&result & BigInt::from(u64::MAX)).ok().map(|word| word.cast_signed().into());
        Some(Value::Number(if self.makes(Mistake::Overflows) { wrapped()? } else { result }))
    }
}
