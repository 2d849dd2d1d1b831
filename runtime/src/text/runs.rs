//! Whether a token that could be one digit could as well be several, as `1(-1)`, `1w^2`, `01` and
//! `(0 -1)` could. A token here is in keyboard form.
//!
//! The form in which a digit prints is always that digit. Any other token is cut wherever it has a
//! sign or a product with no `*`, and is a run if each piece is a digit.

use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;

use numsys_plan::reading::Function;
use numsys_plan::{Notation, is_overbar, superscript_digit};

use super::allows_compact;
use super::token::{digit_in_text, is_printed};

/// Parentheses within one another. No deeper token has a value.
const MAX_DEPTH: usize = 32;
/// The most copies that are spelt out for `1^n`.
const MAX_COPIES: usize = 64;

/// What the writer has shown about setting digits apart.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Spacing {
    /// The token is not part of digit text, so only one that has no name can be a run.
    Alone,
    /// The text has a space or a comma.
    Spaced,
    Unspaced,
}

/// Digits in order, with `None` for a number that stands as one and is not in the alphabet.
type Run = Vec<Option<u8>>;

/// The reading of `token` as several digits, if it has one.
pub(crate) fn several_digits(notation: &Notation, token: &str, spacing: Spacing) -> Option<Run> {
    let is_numeric = token
        .chars()
        .all(|c| c.is_ascii_digit() || c.is_whitespace() || "+-()_".contains(c));
    if spacing == Spacing::Alone && !is_numeric {
        return None;
    }
    Splitter {
        notation,
        is_numeric,
    }
    .several(token, spacing, 0)
}

/// What is between the parentheses of a token that is all one group.
pub(super) fn group_contents(token: &str) -> Option<&str> {
    let inside = token.strip_prefix('(')?.strip_suffix(')')?;
    let depth = inside
        .chars()
        .try_fold(0_usize, |depth, character| match character {
            '(' => Some(depth + 1),
            ')' => depth.checked_sub(1),
            _ => Some(depth),
        });
    (depth == Some(0)).then_some(inside)
}

struct Splitter<'a> {
    notation: &'a Notation,
    /// Whether the token has only numerals, signs and parentheses. Nobody spells one digit as a sum
    /// or a product of those, so then any number counts as a piece.
    is_numeric: bool,
}

impl Splitter<'_> {
    fn several(&self, token: &str, spacing: Spacing, depth: usize) -> Option<Run> {
        if depth > 2 * MAX_DEPTH || is_printed(self.notation, token) {
            return None;
        }
        let unsigned = token.trim_start_matches(['+', '-']);
        if let Some(inside) = group_contents(unsigned) {
            let spacing = if spacing == Spacing::Unspaced {
                Spacing::Spaced
            } else {
                spacing
            };
            let run = match words(inside)[..] {
                [] => None,
                [word] => self.several(word, spacing, depth + 1),
                ref words => self.each(words, spacing, depth),
            }?;
            return Some(if unsigned == token { run } else { vec![None] });
        }
        if let Some((repeated, copies)) = repetition(token) {
            let run = self.each(&[repeated], spacing, depth)?;
            return Some(if copies <= MAX_COPIES / run.len() {
                run.repeat(copies)
            } else {
                vec![None]
            });
        }
        let pieces = pieces(token, self.splits_numerals(unsigned, spacing));
        if pieces.len() < 2 || !(self.is_numeric || self.looks_like_run(token, &pieces, spacing)) {
            return None;
        }
        self.each(&pieces, spacing, depth)
    }

    /// The digits of all the pieces, if each is a digit or a run.
    fn each(&self, pieces: &[&str], spacing: Spacing, depth: usize) -> Option<Run> {
        let mut run = Vec::new();
        for piece in pieces.iter().map(|piece| piece.trim_end_matches('_')) {
            if let Some(several) = self.several(piece, spacing, depth + 1) {
                run.extend(several);
                continue;
            }
            let digit = digit_in_text(self.notation, piece);
            if digit.is_none() && !(self.is_numeric && piece.contains(|c: char| c.is_ascii_digit()))
            {
                return None;
            }
            run.push(digit);
        }
        Some(run)
    }

    /// Where a digit can have several numerals, only zeros in front show a run. Among spaced digits
    /// they may also pad a digit to the width of the widest.
    fn splits_numerals(&self, unsigned: &str, spacing: Spacing) -> bool {
        let numerals = |text: &str| text.bytes().take_while(u8::is_ascii_digit).count();
        let digits = self.notation.digits.iter();
        let widest = digits
            .map(|digit| numerals(digit.trim_start_matches('-')))
            .max();
        match spacing {
            Spacing::Alone => false,
            _ if allows_compact(self.notation) => true,
            Spacing::Unspaced => unsigned.starts_with('0'),
            Spacing::Spaced => unsigned.starts_with('0') && Some(numerals(unsigned)) > widest,
        }
    }

    /// A sum such as `1+w` is a usual way to write one digit. It is not where a term is idle, or
    /// where the writer, who uses no spaces, has no other way to write a negative digit.
    fn looks_like_run(&self, token: &str, pieces: &[&str], spacing: Spacing) -> bool {
        let is_signed = |piece: &&str| piece.starts_with(['+', '-']);
        let unsigned = |piece: &&str| String::from(piece.trim_start_matches(['+', '-']));
        let has_idle_factor = pieces
            .windows(2)
            .any(|pair| unsigned(&pair[0]) == "1" && !is_signed(&pair[1]));
        !pieces[1..].iter().any(is_signed)
            || has_idle_factor
            || token.starts_with('+')
            || pieces.iter().any(|piece| unsigned(piece) == "0")
            || (spacing == Spacing::Unspaced
                && pieces[1..].iter().any(|piece| piece.starts_with('-')))
            || digit_in_text(self.notation, token) == digit_in_text(self.notation, "0")
    }
}

/// The base and the exponent of a power of a number, such as `(-1)^3` or `0⁵`. Papers write a
/// digit that is repeated in that way.
fn repetition(token: &str) -> Option<(&str, usize)> {
    let base = token.trim_end_matches(|c| superscript_digit(c).is_some());
    let (base, exponent): (_, String) = match &token[base.len()..] {
        "" => token
            .rsplit_once('^')
            .map(|(base, exponent)| (base, exponent.into()))?,
        raised => (base, raised.chars().filter_map(superscript_digit).collect()),
    };
    let is_number = base
        .chars()
        .all(|c| c.is_ascii_digit() || "+-() ".contains(c));
    let copies = exponent.trim_matches(['(', ')']).parse().ok()?;
    let is_one_piece =
        pieces(base, false).len() == 1 && base.bytes().take_while(u8::is_ascii_digit).count() < 2;
    (is_number && is_one_piece && copies > 1).then_some((base, copies))
}

/// The parts of `text` that white space outside parentheses sets apart.
fn words(text: &str) -> Vec<&str> {
    let mut depth = 0_usize;
    let words = text.split(|character: char| {
        depth =
            (depth + usize::from(character == '(')).saturating_sub(usize::from(character == ')'));
        depth == 0 && character.is_whitespace()
    });
    words.filter(|word| !word.is_empty()).collect()
}

/// `token` cut, outside parentheses, before each sign and wherever it has a product with no `*`.
fn pieces(token: &str, splits_numerals: bool) -> Vec<&str> {
    let (mut pieces, mut start, mut depth) = (Vec::new(), 0, 0_usize);
    // Where the name that is being passed starts, and whether an operand has just ended.
    let (mut name_start, mut follows_operand, mut previous) = (None, false, ' ');
    for (offset, character) in token.char_indices() {
        let is_raised = superscript_digit(character).is_some();
        let is_letter = character.is_alphabetic();
        let name = name_start.map(|name_start| &token[name_start..offset]);
        let continues_name =
            name.is_some() && !is_raised && (character.is_alphanumeric() || character == '_');
        let is_cut = match character {
            _ if depth > 0 || !follows_operand || continues_name => false,
            '(' => !name.is_some_and(is_function),
            '+' | '-' | '√' | '∛' | '∜' => true,
            '0'..='9' => splits_numerals || !previous.is_ascii_digit(),
            _ => is_letter,
        };
        if is_cut {
            pieces.push(&token[start..offset]);
            start = offset;
        }
        if !continues_name {
            name_start = is_letter.then_some(offset);
        }
        depth =
            (depth + usize::from(character == '(')).saturating_sub(usize::from(character == ')'));
        follows_operand =
            character.is_alphanumeric() || is_overbar(character) || matches!(character, ')' | '_');
        previous = character;
    }
    pieces.push(&token[start..]);
    pieces
}

fn is_function(name: &str) -> bool {
    ["sqrt", "root"]
        .iter()
        .any(|keyword| name.eq_ignore_ascii_case(keyword))
        || Function::named(name).is_some()
}
