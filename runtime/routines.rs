//! The functions that compiled code calls. Each takes the context first, and all its arguments are words.

use super::heap::digit_bytes;
use super::layout::{ENTRIES, Kind, SHORT_BYTES, Value};
use super::machine::{Context, Reason, Site};
use super::number::{self, Operation};
use super::{print, text};

/// Defines each routine, and a table of them for the compiler.
macro_rules! routines {
    (primitives { $($(#[$doc:meta])* $variant:ident = fn $name:ident $parameters:tt -> Value $body:block)* } $($others:tt)*) => {
        routines! { $($(#[$doc])* $variant = fn $name $parameters -> Value $body)* $($others)* }

        /// A routine that the ANF calls by name.
        #[cfg(not(standalone))]
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum Primitive { $($variant),* }

        #[cfg(not(standalone))]
        impl Primitive {
            pub fn routine(self) -> Routine {
                match self { $(Primitive::$variant => Routine::$variant),* }
            }

            pub fn name(self) -> &'static str {
                self.routine().symbol().trim_start_matches("bigstep_")
            }
        }
    };
    ($($(#[$doc:meta])* $variant:ident = fn $name:ident($context:ident $(, $parameter:ident: $type:ty)*) $(-> $result:ty)? $body:block)*) => {
        $(
            $(#[$doc])*
            #[cfg_attr(standalone, unsafe(no_mangle))]
            pub extern "C" fn $name($context: &mut Context $(, $parameter: $type)*) $(-> $result)? $body
        )*

        #[cfg(not(standalone))]
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum Routine { $($variant),* }

        #[cfg(not(standalone))]
        impl Routine {
            pub const ALL: &[Routine] = &[$(Routine::$variant),*];

            pub fn symbol(self) -> &'static str {
                match self { $(Routine::$variant => stringify!($name)),* }
            }

            pub fn address(self) -> *const u8 {
                match self { $(Routine::$variant => $name as *const u8),* }
            }

            /// The number of its parameters after the context, and of its results.
            pub fn signature(self) -> (usize, usize) {
                match self {
                    $(Routine::$variant => (
                        <[&str]>::len(&[$(stringify!($parameter)),*]),
                        <[&str]>::len(&[$(stringify!($result))?]),
                    )),*
                }
            }
        }
    };
}

routines! {
    // The language's primitives that have no code inline. Each only reads its operands, takes the site last, and
    // gives a value. None fails, unless memory runs out.
    primitives {
        Show = fn bigstep_show(context, number: Value, site: Site) -> Value {
            let shown = text::show(&mut context.heap, number);
            or_stop(context, shown, site)
        }
    }

    /// Never returns.
    Stop = fn bigstep_stop(context, reason: Reason, site: Site) {
        context.stop(reason, site)
    }

    /// An object of that many words. The caller writes its header and fields.
    Allocate = fn bigstep_allocate(context, words: usize, site: Site) -> Value {
        let object = context.heap.allocate(Kind::Cell, words);
        or_stop(context, object.map(Value::from), site)
    }

    /// Frees an object whose fields have been seen to.
    Free = fn bigstep_free(context, object: Value) {
        context.heap.free(object.object());
    }

    /// Frees an object whose count has reached zero, and drops its fields.
    Destroy = fn bigstep_destroy(context, object: Value) {
        context.heap.destroy(object.object());
    }

    Dup = fn bigstep_dup(_context, value: Value) {
        value.as_object().inspect(|object| object.increment());
    }

    Drop = fn bigstep_drop(context, value: Value) {
        context.heap.release(value);
    }

    /// Dups all that a closure or a thunk has captured.
    DupCaptured = fn bigstep_dup_captured(_context, holder: Value) {
        holder.object().children().for_each(|child| child.increment());
    }

    DropCaptured = fn bigstep_drop_captured(context, thunk: Value) {
        thunk.object().children().for_each(|child| context.heap.release(child.into()));
    }

    /// A closure with the first `count` of the context's arguments captured too. Consumes them all.
    Extend = fn bigstep_extend(context, closure: Value, count: usize) -> Value {
        let (old, words) = (closure.object(), closure.object().words());
        let new = context.heap.allocate(Kind::Closure, words + count);
        let new = or_stop(context, new, Site::default());
        new.set_word(1, old.word(1) + count * ENTRIES * size_of::<usize>());
        (2..words).for_each(|index| new.set_word(index, old.word(index)));
        (0..count).for_each(|index| new.set_word(words + index, context.arguments[index].0));
        if old.decrement() {
            context.heap.free(old);
        } else {
            old.children().for_each(|child| child.increment());
        }
        new.into()
    }

    /// The five operations consume each operand whose bit in `kept` is clear.
    Add = fn bigstep_add(context, left: Value, right: Value, kept: usize, site: Site) -> Value {
        calculate(context, Operation::Add, [left, right], kept, site)
    }

    Subtract = fn bigstep_subtract(context, left: Value, right: Value, kept: usize, site: Site) -> Value {
        calculate(context, Operation::Subtract, [left, right], kept, site)
    }

    Multiply = fn bigstep_multiply(context, left: Value, right: Value, kept: usize, site: Site) -> Value {
        calculate(context, Operation::Multiply, [left, right], kept, site)
    }

    Divide = fn bigstep_divide(context, left: Value, right: Value, kept: usize, site: Site) -> Value {
        calculate(context, Operation::Divide, [left, right], kept, site)
    }

    Remainder = fn bigstep_remainder(context, left: Value, right: Value, kept: usize, site: Site) -> Value {
        calculate(context, Operation::Remainder, [left, right], kept, site)
    }

    /// Negative, zero or positive, as `left` is below, at or above `right`: two numbers or two strings.
    Compare = fn bigstep_compare(_context, left: Value, right: Value) -> isize {
        match left.as_object() {
            Some(object) if object.is(Kind::Text) => text::read(left).cmp(text::read(right)) as isize,
            _ => number::read(left).cmp(&number::read(right)) as isize,
        }
    }

    /// Whether an object is neither a thunk nor a long number.
    IsShort = fn bigstep_is_short(_context, value: Value) -> Value {
        let object = value.object();
        let is_long = object.is(Kind::Big) && digit_bytes(&number::read(value)) > SHORT_BYTES;
        Value::from(!is_long && !object.is(Kind::Waiting) && !object.is(Kind::Forced))
    }

    /// Consumes `left`.
    Concatenate = fn bigstep_concatenate(context, left: Value, right: Value, site: Site) -> Value {
        let joined = text::concatenate(&mut context.heap, left, right);
        or_stop(context, joined, site)
    }

    /// Prints the value of the item with this number, unless an earlier attempt has.
    Print = fn bigstep_print(context, value: Value, types: Value, item: Value) {
        if item.0 >= context.printed {
            context.printed = item.0 + 1;
            if print::print(value, text::read(types), context).is_none() {
                context.stop(Reason::Output, Site::default());
            }
        }
    }
}

#[inline]
fn calculate(
    context: &mut Context,
    operation: Operation,
    [left, right]: [Value; 2],
    kept: usize,
    site: Site,
) -> Value {
    for (bit, operand) in [(1, left), (2, right)] {
        if kept & bit != 0 {
            bigstep_dup(context, operand);
        }
    }
    if matches!(operation, Operation::Divide | Operation::Remainder) && right.as_small() == Some(0) {
        context.stop(Reason::DivisionByZero, site);
    }
    let result = number::calculate(&mut context.heap, operation, left, right);
    if context.small_only && result.and_then(Value::as_object).is_some() {
        context.stop(Reason::Overflow, site);
    }
    or_stop(context, result, site)
}

#[inline]
fn or_stop<T>(context: &mut Context, made: Option<T>, site: Site) -> T {
    made.unwrap_or_else(|| context.stop(Reason::Memory, site))
}
