//! Typeset and invisible characters.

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
        // MathML's unseen times, comma and plus. To drop one would join two numbers into one.
        '\u{2062}'..='\u{2064}' => ' ',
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
               | '\u{2060}'..='\u{2061}'
    | '\u{2065}'..='\u{2069}'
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
