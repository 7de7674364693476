//! The functions that compiled code calls. Each takes the context first, and all its arguments are words.

// The playground has the tables, but not the functions.
#[cfg(unix)]
use {
    super::contract::{Reading, Reason, Site},
    super::heap::digit_bytes,
    super::layout::{ENTRIES, Kind, SHORT_BYTES, Value, WORD, word},
    super::machine::Context,
    super::number::{self, Calculation},
    super::operations::{
        calculate, cons, dup, elements, float_bits, new_array, or_stop, order_of_nested, raise,
    },
    super::print::{self, Output},
    super::{floats, order, text},
    alloc::string::String,
    core::mem,
};

/// Defines each routine, and tables of them for the compiler. `Free = fn bigstep_free(context, object: Value) { … }`
/// gives a function of C with that name, and `Routine::Free`, which knows its name, its address and its signature.
/// One among the `primitives` is a `Primitive` too.
macro_rules! routines {
    (
        primitives { $($(#[$doc:meta])* $variant:ident = fn $name:ident $parameters:tt -> Value $body:block)* }
        $($others:tt)*
    ) => {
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
    ($(
        $(#[$doc:meta])*
        $variant:ident = fn $name:ident($context:ident $(, $parameter:ident: $type:ty)*) $(-> $result:ty)?
        $body:block
    )*) => {
        $(
            $(#[$doc])*
            /// # Safety
            /// Each value is live, and of the kind that the routine is for.
            #[cfg(unix)]
            #[cfg_attr(standalone, unsafe(no_mangle))]
            pub unsafe extern "C" fn $name($context: &mut Context $(, $parameter: $type)*) $(-> $result)? $body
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

            #[cfg(unix)]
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
    // The primitives that have no code inline. Each only reads its operands, takes the site last, and
    // gives a value. None fails, unless memory runs out.
    primitives {
        Show = fn bigstep_show(context, number: Value, site: Site) -> Value {
            #[cfg(not(standalone))]
            if let Some(shown) = super::long::show(context, number, site) {
                return shown;
            }
            let shown = text::show(&mut context.heap, number);
            or_stop(context, shown, site)
        }

        /// The strings of one character each.
        Explode = fn bigstep_explode(context, string: Value, site: Site) -> Value {
            text::read(string).chars().rfold(Value::default(), |tail, character| {
                if context.interrupt.load(core::sync::atomic::Ordering::Relaxed) {
                    context.stop(Reason::Interrupted, site);
                }
                cons(context, text::of_character(Some(character)), tail, site)
            })
        }

        /// The code point of the first character, or 0 if there is none.
        Ord = fn bigstep_ord(_context, string: Value, _site: Site) -> Value {
            text::read(string).chars().next().and_then(|first| Value::small(first as i64)).unwrap_or_default()
        }

        /// The character with this code point, or the empty string if there is none.
        Chr = fn bigstep_chr(_context, code: Value, _site: Site) -> Value {
            text::of_character(code.as_small().and_then(|code| char::from_u32(code.try_into().ok()?)))
        }

        /// The parts of a string between the occurrences of a separator, which is not empty.
        Split = fn bigstep_split(context, separator: Value, string: Value, site: Site) -> Value {
            let (mut list, mut last) = (Value::default(), None);
            for part in text::read(string).split(&*text::read(separator)) {
                let part = text::store(&mut context.heap, part);
                let part = or_stop(context, part, site);
                let cell = cons(context, part, Value::default(), site);
                match last.replace(cell.object()) {
                    Some(before) => before.set_word(word::FIELDS + 1, cell.0),
                    None => list = cell,
                }
            }
            list
        }

        /// The two indices are in order, and within the string.
        Substring = fn bigstep_substring(context, string: Value, from: Value, to: Value, site: Site) -> Value {
            let [from, to] = [from, to].map(|index| index.as_small().unwrap_or_default() as usize);
            let part = text::substring(&mut context.heap, string, from, to);
            or_stop(context, part, site)
        }

        IsNumeral = fn bigstep_is_numeral(_context, string: Value, _site: Site) -> Value {
            text::is_numeral(&text::read(string)).into()
        }

        /// The number that a numeral stands for. If it is big, the version for small numbers gives up.
        Parse = fn bigstep_parse(context, numeral: Value, site: Site) -> Value {
            let digits = text::read(numeral);
            if let Some(small) = digits.parse().ok().and_then(Value::small) {
                return small;
            }
            if context.replay.may_start_again {
                context.stop(Reason::StartAgain, site);
            }
            let room = context.heap.make_room(digits.len());
            let big = room.and_then(|()| number::store(&mut context.heap, digits.parse().ok()?));
            or_stop(context, big, site)
        }

        /// If the result is big, the version for small numbers gives up.
        OnFloats = fn bigstep_on_floats(context, operation: Value, left: Value, right: Value, site: Site) -> Value {
            let result = floats::calculate(&text::read(operation), float_bits(left), float_bits(right));
            if let Some(small) = Value::small(result) {
                return small;
            }
            if context.replay.may_start_again {
                context.stop(Reason::StartAgain, site);
            }
            let big = number::store(&mut context.heap, result.into());
            or_stop(context, big, site)
        }

        FloatText = fn bigstep_float_text(context, bits: Value, site: Site) -> Value {
            let stored = text::store(&mut context.heap, &floats::text(float_bits(bits)));
            or_stop(context, stored, site)
        }

        /// The size of an array, which never changes.
        Size = fn bigstep_size(_context, array: Value, _site: Site) -> Value {
            Value(array.object().word(word::SIZE))
        }

        /// Whether a number is at least 0, and below a size.
        IsIndex = fn bigstep_is_index(_context, number: Value, size: Value, _site: Site) -> Value {
            number.as_small().is_some_and(|number| number >= 0 && Some(number) < size.as_small()).into()
        }

        /// -1, 0 or 1, as `left` is below, at or above `right`.
        Order = fn bigstep_order(context, left: Value, right: Value, site: Site) -> Value {
            match order::flat(left, right) {
                Ok(order) => order.into(),
                Err([left, right]) => order_of_nested(context, left, right, site),
            }
        }

        /// Whether the two values are the same word. Equal values need not be.
        IsSame = fn bigstep_is_same(_context, left: Value, right: Value, _site: Site) -> Value {
            Value::from(left == right)
        }

        /// Like `Order`, but does not look at the fields, which may be thunks.
        OutermostOrder = fn bigstep_outermost_order(_context, left: Value, right: Value, _site: Site) -> Value {
            order::outermost(left, right).into()
        }

        /// Whether a value is neither a thunk nor a long number, so that arithmetic on it is quick.
        IsShort = fn bigstep_is_short(_context, value: Value, _site: Site) -> Value {
            let Some(object) = value.as_object() else { return true.into() };
            let is_long = object.is(Kind::Big) && digit_bytes(&number::read(value)) > SHORT_BYTES;
            Value::from(!is_long && !object.is(Kind::Waiting) && !object.is(Kind::Forced))
        }

        /// The tag of the constructor that built a value.
        Tag = fn bigstep_tag(_context, data: Value, _site: Site) -> Value {
            data.as_object().and_then(|object| Value::small(object.tag() as i64)).unwrap_or(data)
        }

        /// The tag of a dynamic value. An integer stands for itself there, and has the tag 0, as the header of a big one
        /// says too.
        DynamicTag = fn bigstep_dynamic_tag(_context, value: Value, _site: Site) -> Value {
            value.as_object().and_then(|object| Value::small(object.tag() as i64)).unwrap_or_default()
        }

        IsInteger = fn bigstep_is_integer(_context, value: Value, _site: Site) -> Value {
            value.as_object().is_none_or(|object| object.is(Kind::Big)).into()
        }

        /// The same word with another type: an integer as a dynamic value, or the other way.
        Cast = fn bigstep_cast(_context, value: Value, _site: Site) -> Value {
            dup(value);
            value
        }

        /// The list with the fields of a value, if it has any, in front.
        PushFields = fn bigstep_push_fields(context, value: Value, list: Value, site: Site) -> Value {
            dup(list);
            let Some(data) = value.as_object().filter(|object| object.is(Kind::Data)) else { return list };
            data.value_words().rfold(list, |tail, index| {
                let field = Value(data.word(index));
                dup(field);
                cons(context, field, tail, site)
            })
        }
    }

    /// Never returns.
    Stop = fn bigstep_stop(context, reason: Reason, site: Site) {
        context.stop(reason, site)
    }

    /// Keeps a text for the message of the `error` that comes next.
    Remark = fn bigstep_remark(context, remark: Value) {
        context.remark = Some(String::from(&*text::read(remark)));
    }

    /// An object of that many words. The caller writes its header and fields.
    Allocate = fn bigstep_allocate(context, words: usize, site: Site) -> Value {
        let object = context.heap.allocate(Kind::Data, words);
        or_stop(context, object.map(Value::from), site)
    }

    /// Frees an object whose fields have already been dropped or moved.
    Free = fn bigstep_free(context, object: Value) {
        context.heap.free(object.object());
    }

    /// Frees an object whose count has reached zero, and drops its fields.
    Destroy = fn bigstep_destroy(context, object: Value) {
        context.heap.destroy(object.object());
    }

    /// Dups all that a closure has captured.
    DupCaptured = fn bigstep_dup_captured(_context, closure: Value) {
        closure.object().children().for_each(|child| child.increment());
    }

    /// A closure with the first `count` of the context's arguments captured too. Consumes them all.
    Extend = fn bigstep_extend(context, closure: Value, count: usize) -> Value {
        let old = closure.object();
        let new = context.heap.allocate(Kind::Closure, old.words() + count);
        let new = or_stop(context, new, Site::default());
        new.set_word(word::CODE, old.word(word::CODE) + count * ENTRIES * WORD);
        for index in old.value_words() {
            new.set_word(index, old.word(index));
        }
        for index in 0..count {
            new.set_word(old.words() + index, context.arguments[index].0);
        }
        if old.decrement() {
            context.heap.free(old);
        } else {
            old.children().for_each(|child| child.increment());
        }
        new.into()
    }

    /// The five operations consume each operand that `kept` does not name.
    Add = fn bigstep_add(context, left: Value, right: Value, kept: usize, site: Site) -> Value {
        calculate(context, Calculation::Add, [left, right], kept, site)
    }

    Subtract = fn bigstep_subtract(context, left: Value, right: Value, kept: usize, site: Site) -> Value {
        calculate(context, Calculation::Subtract, [left, right], kept, site)
    }

    Multiply = fn bigstep_multiply(context, left: Value, right: Value, kept: usize, site: Site) -> Value {
        calculate(context, Calculation::Multiply, [left, right], kept, site)
    }

    Divide = fn bigstep_divide(context, left: Value, right: Value, kept: usize, site: Site) -> Value {
        calculate(context, Calculation::Divide, [left, right], kept, site)
    }

    Remainder = fn bigstep_remainder(context, left: Value, right: Value, kept: usize, site: Site) -> Value {
        calculate(context, Calculation::Remainder, [left, right], kept, site)
    }

    /// Consumes both.
    Concatenate = fn bigstep_concatenate(context, left: Value, right: Value, site: Site) -> Value {
        let joined = text::concatenate(&mut context.heap, left, right);
        or_stop(context, joined, site)
    }

    Formats = fn bigstep_formats(context, table: Value) {
        context.formats = print::Formats::read(&text::read(table));
    }

    /// Prints the value of an item. The next item may take long, so the line is shown at once.
    Print = fn bigstep_print(context, value: Value, style: Value) {
        context.begin_value();
        let formats = mem::take(&mut context.formats);
        let written = print::print(value, &text::read(style), &formats, context);
        context.formats = formats;
        if let Err(reason) = written.and_then(|()| context.flush()) {
            context.stop(reason, Site::default());
        }
    }

    // The routines from here to `Catch` are the actions of the ANF that have no code inline. As a primitive does, each
    // only reads its operands, takes the site last, and gives a value.

    /// The size is not negative.
    NewArray = fn bigstep_new_array(context, size: Value, element: Value, site: Site) -> Value {
        let array = new_array(context, size, site);
        let size = array.words() - word::ELEMENTS;
        core::slice::from_raw_parts_mut(array.address(word::ELEMENTS), size).fill(element.0);
        element.as_object().inspect(|object| object.add_references(size));
        array.into()
    }

    ArrayOfList = fn bigstep_array_of_list(context, list: Value, site: Site) -> Value {
        let array = new_array(context, Value::small(elements(list).count() as i64).unwrap_or_default(), site);
        for (index, element) in (word::ELEMENTS..).zip(elements(list)) {
            dup(element);
            array.set_word(index, element.0);
        }
        array.into()
    }

    Output = fn bigstep_output(context, string: Value, site: Site) -> Value {
        context.write(text::read(string).as_bytes()).unwrap_or_else(|| context.stop(Reason::Output, site));
        Value::default()
    }

    OutputError = fn bigstep_output_error(context, string: Value, _site: Site) -> Value {
        context.write_error(text::read(string).as_bytes());
        Value::default()
    }

    /// Reads a line, and gives a `Reading`.
    ReadLine = fn bigstep_read_line(context, site: Site) -> Value {
        context.read_line().unwrap_or_else(|reason| context.stop(reason, site));
        let reading = match str::from_utf8(&context.line) {
            Ok("") => Reading::End,
            Ok(_) => Reading::Line,
            Err(_) => Reading::NotUtf8,
        };
        Value::small(reading as i64).unwrap_or_default()
    }

    /// The line that has just been read, without its ending.
    Line = fn bigstep_line(context, site: Site) -> Value {
        let line = str::from_utf8_unchecked(&context.line);
        let line = line.strip_suffix('\n').map_or(line, |line| line.strip_suffix('\r').unwrap_or(line));
        let stored = text::store(&mut context.heap, line);
        or_stop(context, stored, site)
    }

    /// If a handler is waiting, starts a failure with this text on its way there. Says whether it did.
    Raise = fn bigstep_raise(context, text: Value, _site: Site) -> Value {
        if context.handlers == 0 {
            return false.into();
        }
        dup(text);
        raise(context, text)
    }

    RaiseDivision = fn bigstep_raise_division(context, site: Site) -> Value {
        if context.handlers == 0 {
            return false.into();
        }
        let text = text::store(&mut context.heap, "division by zero");
        let text = or_stop(context, text, site);
        raise(context, text)
    }

    /// Ends a failure, and gives its text.
    Catch = fn bigstep_catch(context, _site: Site) -> Value {
        context.has_failed = false.into();
        context.failure
    }

    /// Says that the program may store a pointer in a cell, so that the collector has to run.
    ExpectCycles = fn bigstep_expect_cycles(context) {
        context.heap.schedule.expects_cycles = true;
    }

    /// Sets aside this many words for what a huge function spills, or gives them back if it is negative. They
    /// are taken from the far end of the stack, which is left with so much less.
    Reserve = fn bigstep_reserve(context, words: isize, site: Site) {
        let bytes = words * WORD as isize;
        context.spilled = context.spilled.wrapping_add_signed(bytes);
        context.stack_limit = context.stack_limit.wrapping_add_signed(bytes);
        // A local variable is about where the stack pointer is.
        if words > 0 && (&raw const bytes).addr() < context.stack_limit {
            context.stop(Reason::Stack, site);
        }
    }
}
