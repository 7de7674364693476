//! What the evaluator does in place of the runtime's routines: arithmetic, strings and comparisons. Each is charged the
//! work that the runtime would do.

use std::cmp::Ordering;

use num_bigint::BigInt;

use super::Evaluator;
use crate::compiler::anf::ending::defect;
use crate::compiler::anf::store::{Data, Value};
use crate::compiler::anf::work::digit_bytes;
use crate::compiler::anf::{Arithmetic, Atom, Check, Counting, Ending, Primitive, Work};
use crate::language::abt::Constructor;
use crate::language::limits::{Cause, Fault};
use crate::language::source::Span;
use crate::language::syntax::number;
use crate::runtime::floats;

impl<C: Counting> Evaluator<'_, C> {
    pub(super) fn primitive(&mut self, primitive: Primitive, operands: &[Value]) -> Result<Value, Ending> {
        Ok(match primitive {
            Primitive::Show => {
                let number = self.store.read_number(operands[0])?;
                self.spend(Work::of_product(&number, &number))?;
                self.store.text(&number.to_string())
            }
            Primitive::Explode => {
                let characters =
                    Vec::from_iter(self.store.read_text(operands[0])?.content.chars().map(String::from));
                self.strings(characters)?
            }
            Primitive::Split => {
                let (separator, text) =
                    (self.store.read_text(operands[0])?, self.store.read_text(operands[1])?);
                let (work, parts) =
                    (Work::of_bytes(text.content.len()), text.content.split(&separator.content));
                let parts = parts.map(String::from).collect();
                self.spend(work)?;
                self.strings(parts)?
            }
            Primitive::Substring => {
                let text = self.store.read_text(operands[0])?;
                let (Value::Small(from), Value::Small(to)) = (operands[1], operands[2]) else {
                    return defect("a substring needed its check");
                };
                let part = String::from_iter(text.content.chars().take(to as usize).skip(from as usize));
                self.spend(Work::of_bytes(part.len()))?;
                self.store.text(&part)
            }
            Primitive::IsNumeral => {
                Value::Bool(number(&self.store.read_text(operands[0])?.content).is_some())
            }
            Primitive::Parse => {
                let parsed = number(&self.store.read_text(operands[0])?.content);
                let Some(parsed) = parsed else { return defect("what is parsed is no numeral") };
                self.spend(Work::of_product(&parsed, &parsed))?;
                self.number(parsed)?
            }
            Primitive::Size => Value::Small(self.store.contents(operands[0])?.len() as i64),
            Primitive::IsIndex => {
                let (index, size) =
                    (self.store.read_number(operands[0])?, self.store.read_number(operands[1])?);
                Value::Bool((BigInt::ZERO..size).contains(&index))
            }
            Primitive::Ord => Value::Small(
                self.store.read_text(operands[0])?.content.chars().next().map_or(0, |first| first as i64),
            ),
            Primitive::Chr => {
                let character =
                    u32::try_from(self.store.read_number(operands[0])?).ok().and_then(char::from_u32);
                self.store.text(&String::from_iter(character))
            }
            Primitive::Order => Value::Small(self.order(operands[0], operands[1])? as i64),
            Primitive::OutermostOrder => Value::Small(self.outermost_order(operands[0], operands[1])? as i64),
            Primitive::IsSame => Value::Bool(operands[0] == operands[1]),
            Primitive::Tag => Value::Small(self.store.parts(operands[0])?.0.tag as i64),
            Primitive::DynamicTag => Value::Small(self.dynamic_tag(operands[0]) as i64),
            Primitive::IsInteger => Value::Bool(self.dynamic_tag(operands[0]) == 0),
            Primitive::Cast => self.store.dup(operands[0]).map(|()| operands[0])?,
            Primitive::OnFloats => {
                let (left, right) = (self.bits(operands[1])?, self.bits(operands[2])?);
                let result = floats::calculate(&self.store.read_text(operands[0])?.content, left, right);
                self.number(result.into())?
            }
            Primitive::FloatText => {
                let text = floats::text(self.bits(operands[0])?);
                self.store.text(&text)
            }
            Primitive::IsShort => Value::Bool(self.store.is_short(operands[0])?),
            Primitive::PushFields => {
                let fields = self.store.parts(operands[0]).map_or(Vec::new(), |(_, fields)| fields.to_vec());
                let mut list = operands[1];
                self.store.dup(list)?;
                for field in fields.into_iter().rev() {
                    self.store.dup(field)?;
                    list = self.store.allocate(Data::Built(Constructor::CONS, vec![field, list]));
                }
                list
            }
        })
    }

    /// Once `integers.rs` has run, an integer has no constructor around it.
    fn dynamic_tag(&mut self, value: Value) -> usize {
        self.store.parts(value).map_or(0, |(constructor, _)| constructor.tag)
    }

    fn bits(&mut self, float: Value) -> Result<i64, Ending> {
        Ok(self.store.read_number(float)?.try_into().unwrap_or(0))
    }

    /// A list of these strings.
    fn strings(&mut self, texts: Vec<String>) -> Result<Value, Ending> {
        self.spend(Work::of_steps(texts.len()))?;
        Ok(texts.iter().rfold(Value::Constant(Constructor::NIL), |tail, text| {
            let head = self.store.text(text);
            self.store.allocate(Data::Built(Constructor::CONS, vec![head, tail]))
        }))
    }

    /// `dying` says which operands are dropped straight afterwards.
    pub(super) fn arithmetic(
        &mut self,
        arithmetic: Arithmetic,
        operands: [Value; 2],
        dying: [bool; 2],
        check: Check,
        span: Span,
    ) -> Result<Value, Ending> {
        let (left, right) = (self.store.read_number(operands[0])?, self.store.read_number(operands[1])?);
        if check != Check::Needed && Atom::small(&left).and(Atom::small(&right)).is_none() {
            return defect("unchecked arithmetic has a big operand");
        }
        if check == Check::Needless
            && arithmetic.is_division()
            && (left < BigInt::ZERO || right <= BigInt::ZERO)
        {
            return defect("an unchecked division needed its check");
        }
        // As in the runtime, a sum with 0 is its other operand.
        if let (
            Arithmetic::Add,
            [Value::Small(0), other @ Value::Object(_)] | [other @ Value::Object(_), Value::Small(0)],
        ) = (arithmetic, operands)
        {
            self.store.dup(other)?;
            return Ok(other);
        }
        if !arithmetic.is_sum() {
            self.spend(Work::of_product(&left, &right))?;
        }
        let result = match arithmetic {
            Arithmetic::Add => &left + &right,
            Arithmetic::Subtract => &left - &right,
            Arithmetic::Multiply => &left * &right,
            _ if right == BigInt::ZERO => {
                return Err(Ending::Fault(Fault::new(Cause::DivisionByZero, span)));
            }
            Arithmetic::Divide => &left / &right,
            Arithmetic::Remainder => &left % &right,
        };
        if arithmetic.is_sum() {
            let (side, longer, shorter) = if digit_bytes(&left) >= digit_bytes(&right) {
                (0, &left, &right)
            } else {
                (1, &right, &left)
            };
            self.spend(match dying[side] && self.store.is_unique(operands[side])? {
                true => Work::of_sum_in_place(longer, shorter, &result),
                false => Work::of_sum(longer, shorter),
            })?;
        }
        if check == Check::Needless && Atom::small(&result).is_none() {
            return defect("unchecked arithmetic overflowed");
        }
        self.number(result)
    }

    /// Consumes both. The longer grows in place if this was its only reference, as it does in the runtime.
    pub(super) fn concatenate(&mut self, left: Value, right: Value) -> Result<Value, Ending> {
        let sizes = [self.store.read_text(left)?.content.len(), self.store.read_text(right)?.content.len()];
        let (longer, at, shorter) =
            if sizes[0] >= sizes[1] { (left, sizes[0], right) } else { (right, 0, left) };
        let added = self.store.read_text(shorter)?.into_owned();
        self.spend(Work::of_bytes(added.content.len()))?;
        let mut joined = longer;
        if self.store.is_unique(longer)? {
            self.store.insert(longer, at, &added)?;
        } else {
            let mut copy = self.store.read_text(longer)?.content.clone();
            self.spend(Work::of_bytes(copy.len()))?;
            self.store.drop(longer)?;
            copy.insert_str(at, &added.content);
            joined = self.store.text(&copy);
        }
        self.store.drop(shorter)?;
        Ok(joined)
    }

    /// Part by part, as far as the first difference.
    pub(super) fn order(&mut self, left: Value, right: Value) -> Result<Ordering, Ending> {
        let mut pending = Vec::new();
        let mut next = Some((left, right));
        while let Some((left, right)) = next {
            let order = self.outermost_order(left, right)?;
            if order.is_ne() {
                return Ok(order);
            }
            if left != right
                && let Ok(these) = self.store.parts(left).map(|(_, fields)| fields.to_vec())
            {
                self.spend(Work::of_steps(these.len()))?;
                pending.extend(these.into_iter().zip(self.store.parts(right)?.1.iter().copied()).rev());
            }
            next = pending.pop();
        }
        Ok(Ordering::Equal)
    }

    fn outermost_order(&mut self, left: Value, right: Value) -> Result<Ordering, Ending> {
        Ok(match (left, right) {
            (Value::Small(left), Value::Small(right)) => left.cmp(&right),
            (Value::Bool(left), Value::Bool(right)) => left.cmp(&right),
            _ if let Ok((this, _)) = self.store.parts(left) => match self.store.parts(right)? {
                (that, _) if that.datatype == this.datatype => this.tag.cmp(&that.tag),
                _ => return defect("values of two types are compared"),
            },
            _ if let Ok(this) = self.store.read_text(left) => {
                let that = self.store.read_text(right)?;
                let (order, compared) =
                    (this.content.cmp(&that.content), this.content.len().min(that.content.len()));
                self.spend(Work::of_bytes(compared))?;
                order
            }
            _ => {
                let (this, that) = (self.store.read_number(left)?, self.store.read_number(right)?);
                self.spend(Work::of_comparison(&this, &that))?;
                this.cmp(&that)
            }
        })
    }
}
