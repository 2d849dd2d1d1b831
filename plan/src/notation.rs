//! How a system's digits are written, with the exact data that reading any other spelling needs.
//!
//! Every value lies in one number field Q(θ), the one that all the expressions of the spec
//! generate. It may be larger than Q(β, 𝒜). Integers are decimal text, so that generated code can
//! hold a `Notation` of any size as a constant.

use alloc::borrow::Cow;

/// The names and exact values of a system's spec.
#[derive(Clone, Debug, PartialEq)]
pub struct Notation {
    /// Each digit as it prints, by index.
    pub digits: Cow<'static, [Cow<'static, str>]>,
    /// The value of each digit, by index.
    pub values: Cow<'static, [Coordinates]>,
    /// The value of the base.
    pub base: Coordinates,
    /// The integer coefficients of the minimal polynomial of θ, the constant term first.
    pub polynomial: Cow<'static, [Cow<'static, str>]>,
    /// The real and imaginary parts of θ, rounded.
    pub generator: (f64, f64),
    /// The `let` names, and each `root(…)` both as written without spaces and as it prints.
    pub names: Cow<'static, [NamedValue]>,
    /// Square roots known to lie in the field. The one of −1 is `i`.
    pub radicals: Cow<'static, [Radical]>,
}

/// The element (n₀ + n₁θ + n₂θ² + …)/d of a [`Notation`]'s field, in lowest terms.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Coordinates {
    /// n₀, n₁, …: as many as the field's degree.
    pub numerators: Cow<'static, [Cow<'static, str>]>,
    /// d, which is positive.
    pub denominator: Cow<'static, str>,
}

/// A name that a spec gives to a value.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct NamedValue {
    /// The name.
    pub name: Cow<'static, str>,
    /// What it stands for.
    pub value: Coordinates,
}

/// A value together with its principal square root.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Radical {
    /// The value under the root sign, never zero.
    pub square: Coordinates,
    /// Its root with positive real part, or else with positive imaginary part.
    pub root: Coordinates,
}

/// The keyboard form of a typeset character, such as `-` for `−`; any other is returned as it is.
///
/// Specs and digit text are both read through this, so that they accept the same characters.
///
/// ```
/// assert_eq!("−2·𝜔".chars().map(numsys_plan::keyboard_form).collect::<String>(), "-2*ω");
/// ```
pub fn keyboard_form(typeset: char) -> char {
    let shifted = |from: char, to: char| {
        char::from_u32(typeset as u32 - from as u32 + to as u32).unwrap_or(typeset)
    };
    match typeset {
        '−' | '‐'..='—' => '-',
        '·' | '×' | '⋅' | '∙' | '∗' => '*',
        '÷' | '⁄' | '∕' => '/',
        'ⅈ' => 'i',
        '！'..='～' => shifted('！', '!'),
        '𝐴'..='𝑍' => shifted('𝐴', 'A'),
        '𝑎'..='𝑧' => shifted('𝑎', 'a'),
        '𝛼'..='𝜔' => shifted('𝛼', 'α'),
        _ => typeset,
    }
}

/// Whether a character has no width and no meaning: a byte-order mark, a soft hyphen, a joiner or a
/// change of writing direction.
pub fn is_invisible(character: char) -> bool {
    matches!(
        character,
        '\u{AD}'
            | '\u{200B}'..='\u{200F}'
            | '\u{202A}'..='\u{202E}'
            | '\u{2060}'..='\u{2069}'
            | '\u{FEFF}'
    )
}

/// Whether a character puts a bar over the one before it, as papers do to write −1 as 1̄.
pub fn is_overbar(character: char) -> bool {
    matches!(character, '\u{304}' | '\u{305}')
}

/// The digit that a superscript stands for, such as `2` for `²`.
pub fn superscript_digit(character: char) -> Option<char> {
    let mut pairs = "⁰¹²³⁴⁵⁶⁷⁸⁹".chars().zip('0'..='9');
    pairs.find_map(|(raised, digit)| (raised == character).then_some(digit))
}
