//! Floats, each given as the integer that has its 64 bits. The processor does the arithmetic.

use alloc::string::String;

/// Processors differ in the bits of the NaN that they make, so every result that is one becomes this.
const NOT_A_NUMBER: i64 = 0x7ff8 << 48;
/// What a comparison with a NaN gives, beside the usual -1, 0 and 1.
const UNORDERED: i64 = 2;

fn float(bits: i64) -> f64 {
    f64::from_bits(bits as u64)
}

/// The shortest digits that read back as the float, and their exponent, as in `1.5e3`.
pub fn text(bits: i64) -> String {
    alloc::format!("{:e}", float(bits))
}

pub fn calculate(operation: &str, left: i64, right: i64) -> i64 {
    let result = match operation {
        "+" => float(left) + float(right),
        "-" => float(left) - float(right),
        "*" => float(left) * float(right),
        "/" => float(left) / float(right),
        "of" => left as f64,
        "compare" => return float(left).partial_cmp(&float(right)).map_or(UNORDERED, |order| order as i64),
        _ => return NOT_A_NUMBER,
    };
    if result.is_nan() { NOT_A_NUMBER } else { result.to_bits() as i64 }
}
