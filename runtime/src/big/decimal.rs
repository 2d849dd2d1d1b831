//! The decimal digits of a long integer, by halves, in O(M(n) log n) time.

use alloc::string::String;
use alloc::vec::Vec;
use core::f64::consts::LOG10_2;
use core::fmt::Write;

use dashu_int::IBig;
use dashu_int::ops::{Abs, BitTest};

use super::{Divisor, power, product};

/// `dashu` is quicker up to this many digits.
const MOST_DIRECT_DIGITS: usize = 4000;

/// The magnitude of `integer`, with leading zeros up to `least_digits`.
pub(crate) fn decimal_digits(integer: &IBig, least_digits: usize) -> String {
    // One more digit covers the rounding of the logarithm.
    let most = (integer.bit_len() as f64 * LOG10_2) as usize + 2;
    let halvings = most
        .div_ceil(MOST_DIRECT_DIGITS)
        .next_power_of_two()
        .ilog2();
    let width = most.div_ceil(1 << halvings);
    let mut divisors = Vec::new();
    let mut fives = IBig::ONE;
    for level in 0..halvings {
        fives = match level {
            0 => power(&IBig::from(5), width),
            _ => product(&fives, &fives),
        };
        let tens = &fives << (width << level);
        divisors.push(Divisor::new(&tens, 2 * tens.bit_len()));
    }
    let mut text = "0".repeat(least_digits.saturating_sub(width << halvings));
    write_digits(integer.abs(), &divisors, width, &mut text);
    let zeros = text.bytes().take_while(|&digit| digit == b'0').count();
    text.split_off(zeros.min(text.len() - least_digits))
}

/// Writes `width` digits, doubled for each of `divisors`.
fn write_digits(integer: IBig, divisors: &[Divisor], width: usize, text: &mut String) {
    let Some((divisor, lower)) = divisors.split_last() else {
        return write!(text, "{integer:0width$}").expect("a string takes any text");
    };
    let (high, low) = divisor.divide(&integer);
    write_digits(high, lower, width, text);
    write_digits(low, lower, width, text);
}

#[cfg(test)]
mod tests {
    use alloc::string::ToString;

    use super::*;

    #[test]
    fn digits_are_those_of_display() {
        for length in [0, 1, 3997, 3998, 3999, 16_000, 40_001] {
            let ten = IBig::from(10).pow(length);
            for integer in [&ten - 1, ten.clone(), &ten * 22 / 7] {
                let expected: String = integer.to_string();
                assert!(decimal_digits(&-&integer, 1) == expected, "{length}");
                let padded = decimal_digits(&integer, expected.len() + 9);
                assert!(padded == "0".repeat(9) + &expected, "{length}");
            }
        }
    }
}
