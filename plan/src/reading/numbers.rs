//! The forms of a number beyond plain decimals: those that are read, and those that are refused
//! because their writer may mean something else.

use alloc::format;
use alloc::string::String;

use crate::is_overbar;

/// The most bytes of a number whose readings a message spells out.
const MAX_SPELT_BYTES: usize = 200;
/// The most numerals of a repeating decimal whose fraction a message works out.
const MAX_REPEATING_NUMERALS: usize = 36;

/// The numerals that `text` starts with, and the rest.
pub(super) fn split_numerals(text: &str) -> (&str, &str) {
    let rest = text.trim_start_matches(|c: char| c.is_ascii_digit());
    text.split_at(text.len() - rest.len())
}

/// The signed exponent of a text that starts as `e-5` does, and the rest.
pub fn decimal_exponent(text: &str) -> Option<(&str, &str)> {
    let signed = text.strip_prefix(['e', 'E'])?;
    let (numerals, rest) = split_numerals(signed.strip_prefix(['+', '-']).unwrap_or(signed));
    (!numerals.is_empty()).then(|| signed.split_at(signed.len() - rest.len()))
}

/// The doubt about a `number` that the constant e follows in `rest`, where a power of ten may be meant.
/// Its length counts from the start of `rest`.
///
/// A typesetter turns `2e-3` into `2e - 3`. And `1e`, `1.5e` or `2E` is more likely cut short than a
/// product, which `2e` may well be.
pub fn doubtful_exponent(number: &str, rest: &str) -> Option<DoubtfulNumber> {
    let after = rest.trim_start().strip_prefix(['e', 'E'])?;
    let goes_on =
        |text: &str| text.starts_with(|c: char| c.is_alphanumeric() || "_.(^".contains(c));
    let signed = after.trim_start();
    let unsigned = signed.strip_prefix(['+', '-']).map(str::trim_start);
    let (numerals, end) = split_numerals(unsigned.unwrap_or_default());
    let shown = if number.len() + numerals.len() <= MAX_SPELT_BYTES {
        number
    } else {
        "2"
    };
    let is_no_coefficient = matches!(number, "0" | "1") || number.contains('.');
    let (end, remedy) = if decimal_exponent(rest).is_some() || goes_on(after) {
        return None;
    } else if !numerals.is_empty() && !goes_on(end) {
        let (sign, numerals) = (
            &signed[..1],
            &numerals[..numerals.len().min(MAX_SPELT_BYTES)],
        );
        let product = format!("`{shown}*e {sign} {numerals}` for the constant");
        (
            end,
            format!("write `{shown}e{sign}{numerals}` for the power of ten, or {product}"),
        )
    } else if rest.starts_with('E') || (rest.starts_with('e') && is_no_coefficient) {
        (
            after,
            format!("write `{shown}*e` for the constant, or a power of ten as in `{shown}e3`"),
        )
    } else {
        return None;
    };
    Some(DoubtfulNumber {
        length: rest.len() - end.len(),
        fault: "is ambiguous",
        remedy,
        is_kept_in_specs: false,
    })
}

/// The radix and the numerals of `0x1f`, `0o17` or `0b1_0`, given the whole word after the `0`.
pub fn radix_literal(word: &str) -> Option<(u32, String)> {
    let mut characters = word.chars();
    let radix = match characters.next()? {
        'x' | 'X' => 16,
        'o' | 'O' => 8,
        'b' | 'B' => 2,
        _ => return None,
    };
    let numerals: String = characters.filter(|&c| c != '_').collect();
    let is_number = !numerals.is_empty() && numerals.chars().all(|c| c.is_digit(radix));
    is_number.then_some((radix, numerals))
}

/// A number that is refused, since to read on would give a value that its writer may not mean.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct DoubtfulNumber {
    /// The bytes that are at fault.
    pub length: usize,
    /// What is wrong with them, as a predicate: "is ambiguous".
    pub fault: &'static str,
    /// How to write each reading.
    pub remedy: String,
    /// Whether a stored spec may well mean what it would be read as. There it gets only a note.
    pub is_kept_in_specs: bool,
}

/// Examines the number at byte `start` of `text`, and what follows it.
///
/// A number that is `in_list`, as any in a spec may be, can have a comma and another number after
/// it, and can be a digit with a bar.
///
/// ```
/// let doubt = numsys_plan::reading::doubtful_number("2 + 0.1(6)", 4, false).unwrap();
/// assert_eq!(doubt.remedy, "write `(1/6)` for the repeating decimal, or `0.1*6` for the product");
/// ```
pub fn doubtful_number(text: &str, start: usize, in_list: bool) -> Option<DoubtfulNumber> {
    let (before, text) = text.split_at(start);
    let (whole, rest) = split_grouped_numerals(text);
    let doubt = match rest.strip_prefix('.') {
        Some(rest) => {
            let (fraction, rest) = split_grouped_numerals(rest);
            after_decimal(whole, fraction, rest, in_list)
        }
        None if whole == "1" && (before.ends_with('^') || before.ends_with("**")) => {
            after_first_power(rest)
        }
        None => after_integer(whole, rest, in_list),
    }?;
    let length = text.len() - doubt.rest.len();
    let remedy = match length {
        ..=MAX_SPELT_BYTES => doubt.remedy,
        _ => "write one decimal, a fraction, a product with `*`, or digit text in brackets".into(),
    };
    Some(DoubtfulNumber {
        length,
        fault: doubt.fault,
        remedy,
        is_kept_in_specs: doubt.is_kept_in_specs,
    })
}

fn split_grouped_numerals(text: &str) -> (&str, &str) {
    let rest = text.trim_start_matches(|c: char| c.is_ascii_digit() || c == '_');
    text.split_at(text.len() - rest.len())
}

/// A [`DoubtfulNumber`] that ends where `rest` starts.
struct Doubt<'a> {
    rest: &'a str,
    fault: &'static str,
    remedy: String,
    is_kept_in_specs: bool,
}

fn refused<'a>(rest: &'a str, fault: &'static str, remedy: String) -> Option<Doubt<'a>> {
    Some(Doubt {
        rest,
        fault,
        remedy,
        is_kept_in_specs: false,
    })
}

fn ambiguous(rest: &str, remedy: String) -> Option<Doubt<'_>> {
    refused(rest, "is ambiguous", remedy)
}

fn kept_in_specs(doubt: Doubt<'_>) -> Doubt<'_> {
    Doubt {
        is_kept_in_specs: true,
        ..doubt
    }
}

/// Nobody raises to the power 1, so `2^1/3` is more likely a cube root than two thirds.
fn after_first_power(rest: &str) -> Option<Doubt<'_>> {
    let (index, rest) = split_numerals(rest.strip_prefix('/')?);
    if index.is_empty() {
        return None;
    }
    let remedy = format!("write `(1/{index})` for a root, or `(1)/{index}` for a quotient");
    refused(rest, "is ambiguous as an exponent", remedy).map(kept_in_specs)
}

/// The numerals between `opening` and `closing`, and the rest. Space around them is skipped.
fn enclosed<'a>(text: &'a str, opening: &str, closing: char) -> Option<(&'a str, &'a str)> {
    let (numerals, rest) = split_numerals(text.trim_start().strip_prefix(opening)?.trim_start());
    let rest = rest.trim_start().strip_prefix(closing)?;
    (!numerals.is_empty()).then_some((numerals, rest))
}

fn after_decimal<'a>(
    whole: &str,
    fraction: &str,
    rest: &'a str,
    in_list: bool,
) -> Option<Doubt<'a>> {
    if let Some((period, rest)) = enclosed(rest, "(", ')') {
        let repeating = repeating(whole, fraction, period);
        if fraction.is_empty() {
            return refused(rest, "is a repeating decimal", format!("write {repeating}"));
        }
        let product = format!("`{whole}.{fraction}*{period}` for the product");
        return ambiguous(
            rest,
            format!("write {repeating} for the repeating decimal, or {product}"),
        );
    }
    if let Some((period, rest)) =
        enclosed(rest, "\\overline{", '}').or(enclosed(rest, "\\bar{", '}'))
    {
        return barred_decimal(whole, fraction, period, rest);
    }
    if fraction.is_empty() {
        return None;
    }
    let (fixed, last) = fraction.split_at(fraction.len() - 1);
    if let Some(rest) = rest.strip_prefix(is_overbar) {
        return barred_decimal(whole, fixed, last, rest);
    }
    // In a spec, `-1.0...1.0` is a range.
    let dots = rest.strip_prefix("...").or(rest.strip_prefix('…'));
    if let Some(rest) = dots.filter(|_| !in_list || fraction.contains(|c| !"0_".contains(c))) {
        let repeating = repeating(whole, fixed, last);
        let remedy =
            format!("write {repeating} if its last digit repeats, or else `{whole}.{fraction}`");
        return refused(rest, "does not say how it goes on", remedy);
    }
    let (mut digits, mut factors, mut rest) = (String::new(), String::new(), rest);
    while let Some((digit, after)) = enclosed(rest, "(-", ')') {
        digits += &format!(" -{digit}");
        factors += &format!("*(-{digit})");
        rest = after;
    }
    if digits.is_empty() {
        return None;
    }
    let text = format!("`[{} . {}{digits}]`", spaced(whole), spaced(fraction));
    ambiguous(
        rest,
        format!("write {text} for digit text, or `{whole}.{fraction}{factors}` for the product"),
    )
    .map(kept_in_specs)
}

/// A bar marks a period in school, and a negative digit in papers on arithmetic.
fn barred_decimal<'a>(whole: &str, fixed: &str, barred: &str, rest: &'a str) -> Option<Doubt<'a>> {
    let negated: String = barred
        .chars()
        .map(|numeral| format!(" -{numeral}"))
        .collect();
    let front = format!("{} . {}", spaced(whole), spaced(fixed));
    let text = format!("`[{}{negated}]` for digit text", front.trim_end());
    let repeating = repeating(whole, fixed, barred);
    ambiguous(
        rest,
        format!("write {repeating} for the repeating decimal, or {text}"),
    )
}

fn after_integer<'a>(whole: &str, rest: &'a str, in_list: bool) -> Option<Doubt<'a>> {
    let (second, after) = split_numerals(rest.trim_start());
    if !second.is_empty() {
        let (denominator, end) = split_numerals(after.strip_prefix('/').unwrap_or_default());
        if !denominator.is_empty() {
            let fraction = format!("{second}/{denominator}");
            let product = format!("`{whole}*{fraction}` for the product");
            return ambiguous(
                end,
                format!("write `({whole} + {fraction})` for the mixed number, or {product}"),
            );
        }
        if second.len() != 3 || in_list {
            return None;
        }
        let product = format!("`{whole}*{second}` for the product");
        return ambiguous(
            after,
            format!("write `{whole}_{second}` for one number, or {product}"),
        );
    }
    if in_list {
        return None;
    }
    if let Some(after) = rest.strip_prefix(is_overbar).filter(|_| whole.len() > 1) {
        let (front, last) = whole.split_at(whole.len() - 1);
        let text = format!("`[{} -{last}]` for digit text", spaced(front));
        return ambiguous(
            after,
            format!("write `(-{whole})` for the negated number, or {text}"),
        );
    }
    let (second, after) = split_numerals(rest.strip_prefix(',')?);
    let decimal = format!("`{whole}.{second}`");
    match second.len() {
        3 => ambiguous(
            after,
            format!("write `{whole}_{second}` for thousands, or {decimal} for a decimal"),
        ),
        1.. if !after.starts_with('.') => refused(
            after,
            "has a comma",
            format!("write a decimal with a point, as in {decimal}"),
        ),
        _ => None,
    }
}

/// Numerals as separate digits.
fn spaced(numerals: &str) -> String {
    let numerals = numerals.chars().filter(char::is_ascii_digit);
    let text: String = numerals.flat_map(|numeral| [' ', numeral]).collect();
    text.trim_start().into()
}

/// How to write `whole`.`fixed` followed by `period` for ever.
fn repeating(whole: &str, fixed: &str, period: &str) -> String {
    let count = |text: &str| text.bytes().filter(u8::is_ascii_digit).count();
    if count(whole) + count(fixed) + count(period) > MAX_REPEATING_NUMERALS {
        return "a fraction".into();
    }
    let value = |parts: &[&str]| {
        let numerals = parts
            .iter()
            .flat_map(|part| part.bytes())
            .filter(u8::is_ascii_digit);
        numerals.fold(0_u128, |value, numeral| {
            10 * value + u128::from(numeral - b'0')
        })
    };
    let power = |text| 10_u128.pow(count(text) as u32);
    let numerator = value(&[whole, fixed, period]) - value(&[whole, fixed]);
    let denominator = (power(period).max(10) - 1) * power(fixed);
    let (mut common, mut remainder) = (denominator, numerator);
    while remainder != 0 {
        (common, remainder) = (remainder, common % remainder);
    }
    format!("`({}/{})`", numerator / common, denominator / common)
}
