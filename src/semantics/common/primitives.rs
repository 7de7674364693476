//! The side conditions of the rules, such as "n₁ + n₂ is n": constants in, a constant out.

use num_bigint::BigInt;
use num_traits::Zero;

use super::meter::Meter;
use super::sizes::{bytes, printed_length, printing_work, product_work};
use super::stop::{Evaluated, Stop};
use crate::language::abt::Literal::{self, Bool, Num, Str};
use crate::language::abt::{Binary, Procedure, Unary};
use crate::language::limits::Cause;
use crate::language::source::Span;
use crate::language::syntax;

/// What a cell of a list takes, with a string of one character in it.
const BYTES_PER_CHARACTER: usize = 256;

/// What an operator on constants gives.
pub enum Computed {
    Constant(Literal),
    List(Vec<Literal>),
    Option(Option<Literal>),
}

/// `None` if the operand is of the wrong kind.
pub fn unary(operator: Unary, operand: &Literal, budget: Budget<'_>) -> Evaluated<Option<Computed>> {
    let size = bytes(operand);
    match (operator, operand) {
        (Unary::Show, Num(_)) => budget.afford(printed_length(operand), printing_work(operand))?,
        (Unary::Succ | Unary::Pred, _) => budget.afford(size, size)?,
        // Characters are counted a word at a time.
        (Unary::Len, _) => budget.afford(0, size / size_of::<u64>())?,
        (Unary::Explode, _) => {
            let list = size.saturating_mul(BYTES_PER_CHARACTER);
            budget.afford(list, list)?
        }
        (Unary::Fail, Str(remark)) => return Err(Stop::raised(Some(remark.clone()), budget.span)),
        _ => {}
    }
    Ok(meaning_of_unary(operator, operand))
}

fn meaning_of_unary(operator: Unary, operand: &Literal) -> Option<Computed> {
    let text = |character: char| Str(character.to_string().into());
    Some(Computed::Constant(match operator {
        Unary::Succ => Num(number(operand)? + 1),
        Unary::Pred if number(operand)?.is_zero() => Num(BigInt::ZERO),
        Unary::Pred => Num(number(operand)? - 1),
        Unary::IsZero => Bool(number(operand)?.is_zero()),
        Unary::Not => Bool(!truth(operand)?),
        Unary::Len => Num(string(operand)?.chars().count().into()),
        Unary::Show => Str(number(operand)?.to_string().into()),
        Unary::Explode => return Some(Computed::List(string(operand)?.chars().map(text).collect())),
        // With a string it has failed already.
        Unary::Fail => return None,
        Unary::Ord => Num(string(operand)?.chars().next().map_or(0, u32::from).into()),
        Unary::Chr => {
            u32::try_from(number(operand)?).ok().and_then(char::from_u32).map_or(Str("".into()), text)
        }
    }))
}

/// `None` if an operand is of the wrong kind.
pub fn binary(
    operator: Binary,
    left: &Literal,
    right: &Literal,
    budget: Budget<'_>,
) -> Evaluated<Option<Literal>> {
    let span = budget.span;
    let (l, r) = (bytes(left), bytes(right));
    match operator {
        Binary::Times | Binary::Div | Binary::Rem => budget.afford(l + r, l + r + product_work(l, r))?,
        Binary::Cat => budget.afford(l + r, l + r)?,
        Binary::Plus | Binary::Minus => budget.afford(l.max(r), l.max(r))?,
        Binary::Equal | Binary::NotEqual | Binary::Compare => budget.afford(0, l.min(r))?,
        Binary::Less | Binary::LessEqual | Binary::Greater | Binary::GreaterEqual => {
            budget.afford(0, l.min(r))?
        }
    }
    if let (Binary::Div | Binary::Rem, Num(_), Num(divisor)) = (operator, left, right)
        && divisor.is_zero()
    {
        return Err(Stop::fault(Cause::DivisionByZero, span));
    }
    Ok(meaning_of_binary(operator, left, right))
}

/// A divisor is not 0.
fn meaning_of_binary(operator: Binary, left: &Literal, right: &Literal) -> Option<Literal> {
    Some(match operator {
        Binary::Plus => Num(number(left)? + number(right)?),
        Binary::Minus => Num(number(left)? - number(right)?),
        Binary::Times => Num(number(left)? * number(right)?),
        Binary::Div => Num(number(left)? / number(right)?),
        Binary::Rem => Num(number(left)? % number(right)?),
        Binary::Cat => Str([string(left)?, string(right)?].concat().into()),
        Binary::Equal | Binary::NotEqual | Binary::Compare if !left.is_like(right) => return None,
        Binary::Compare => Num((left.cmp(right) as i8).into()),
        Binary::Equal => Bool(left == right),
        Binary::NotEqual => Bool(left != right),
        Binary::Less => Bool(number(left)? < number(right)?),
        Binary::LessEqual => Bool(number(left)? <= number(right)?),
        Binary::Greater => Bool(number(left)? > number(right)?),
        Binary::GreaterEqual => Bool(number(left)? >= number(right)?),
    })
}

/// The procedures that are no effects. `None` if an operand is of the wrong kind.
pub fn on_constants(
    procedure: Procedure,
    operands: &[Literal],
    budget: Budget<'_>,
) -> Evaluated<Option<Computed>> {
    let span = budget.span;
    let failure = || Stop::raised(Some(procedure.complaint().into()), span);
    Ok(Some(match (procedure, operands) {
        (Procedure::ToNum, [Str(text)]) => {
            budget.afford(text.len(), text.len() + product_work(text.len(), text.len()))?;
            Computed::Option(syntax::number(text).map(Num))
        }
        (Procedure::Split, [Str(between), Str(_)]) if between.is_empty() => return Err(failure()),
        (Procedure::Split, [Str(between), Str(text)]) => {
            let list = text.len() + text.matches(&**between).count() * BYTES_PER_CHARACTER;
            budget.afford(list, list)?;
            Computed::List(text.split(&**between).map(|part| Str(part.into())).collect())
        }
        (Procedure::Substring, [Str(text), Num(from), Num(to)]) => {
            let offset = |index: &BigInt| {
                let offsets = text.char_indices().map(|(offset, _)| offset);
                offsets.chain([text.len()]).nth(index.try_into().ok()?)
            };
            let (from, to) =
                offset(from).zip(offset(to)).filter(|(from, to)| from <= to).ok_or_else(failure)?;
            budget.afford(to - from, to)?;
            Computed::Constant(Str(text[from..to].into()))
        }
        (Procedure::OnFloats, [Str(operation), Num(left), Num(right)]) => {
            Computed::Constant(Num(on_floats(operation, word(left), word(right)).into()))
        }
        (Procedure::FloatText, [Num(bits)]) => {
            Computed::Constant(Str(format!("{:e}", f64::from_bits(word(bits) as u64)).into()))
        }
        _ => return Ok(None),
    }))
}

/// A number that is no signed word counts as 0.
fn word(number: &BigInt) -> i64 {
    number.try_into().unwrap_or(0)
}

fn on_floats(operation: &str, left: i64, right: i64) -> i64 {
    const NOT_A_NUMBER: i64 = 0x7ff8 << 48;
    let [x, y] = [left, right].map(|bits| f64::from_bits(bits as u64));
    let result = match operation {
        "+" => x + y,
        "-" => x - y,
        "*" => x * y,
        "/" => x / y,
        "of" => left as f64,
        "compare" => return x.partial_cmp(&y).map_or(2, |order| order as i64),
        _ => f64::NAN,
    };
    if result.is_nan() { NOT_A_NUMBER } else { result.to_bits() as i64 }
}

/// The size for `array`, once it is known that so many elements of `bytes` each fit.
pub fn array_size(size: &BigInt, bytes: usize, budget: Budget<'_>) -> Evaluated<usize> {
    if *size < BigInt::ZERO {
        return Err(Stop::raised(Some(Procedure::Array.complaint().into()), budget.span));
    }
    let size = usize::try_from(size).unwrap_or(usize::MAX);
    budget.meter.hold(budget.held.saturating_add(size.saturating_mul(bytes)), budget.span)?;
    budget.meter.work(size * bytes, budget.span).map(|()| size)
}

/// The index, if an array of this size has it.
pub fn array_index(index: &BigInt, size: usize, span: Span) -> Evaluated<usize> {
    let inside = usize::try_from(index).ok().filter(|index| *index < size);
    inside.ok_or_else(|| Stop::raised(Some(Procedure::Index.complaint().into()), span))
}

fn number(constant: &Literal) -> Option<&BigInt> {
    if let Num(number) = constant { Some(number) } else { None }
}

fn string(constant: &Literal) -> Option<&str> {
    if let Str(string) = constant { Some(string) } else { None }
}

fn truth(constant: &Literal) -> Option<bool> {
    if let Bool(truth) = constant { Some(*truth) } else { None }
}

/// Lets an operation be refused before it makes an enormous result.
pub struct Budget<'a> {
    pub meter: &'a mut Meter,
    /// The bytes that the run holds already.
    pub held: usize,
    pub span: Span,
}

impl Budget<'_> {
    fn afford(self, result: usize, work: usize) -> Evaluated<()> {
        // A result is built in a buffer and then copied.
        self.meter.hold(self.held.saturating_add(result.saturating_mul(2)), self.span)?;
        self.meter.work(work, self.span)
    }
}
