//! The colours of digits, and their text as print would set it.

use std::cmp::Ordering;

use numsys::Complex64;
use numsys_compiler::outward::Ball;

use crate::System;

/// Okabe and Ito's colours, which stay apart for colour-blind readers, then a violet.
const DISTINCT: [&str; 8] = [
    "#e69f00", "#56b4e9", "#009e73", "#f0e442", "#0072b2", "#d55e00", "#cc79a7", "#8c6bb1",
];
const ZERO: &str = "#d4d4d4";
/// The longest label, in characters.
const LONGEST_LABEL: usize = 24;

/// How one digit is drawn.
pub struct Style {
    pub index: u8,
    pub value: Complex64,
    pub label: String,
    pub colour: String,
}

/// Every digit: ascending on the line, and as written in the plane.
pub fn styles(system: &System) -> Vec<Style> {
    let (checked, geometry) = (system.checked(), system.geometry());
    let mut order: Vec<usize> = (0..checked.digits.len()).collect();
    order.sort_by(|&a, &b| match geometry.complex {
        true => Ordering::Equal,
        false => geometry.digits[a].re.total_cmp(&geometry.digits[b].re),
    });
    let mut colours = (0..order.len()).map(|rank| colour(rank, order.len() - 1));
    let style = |index: usize| Style {
        index: index as u8,
        value: centre(geometry.digits[index]),
        label: typeset(&checked.digits[index].text),
        colour: match index == usize::from(checked.zero) {
            true => ZERO.to_owned(),
            false => colours.next().unwrap_or_default(),
        },
    };
    order.iter().copied().map(style).collect()
}

/// Past the distinct colours, a walk round the hues in which neighbours differ in lightness.
fn colour(rank: usize, count: usize) -> String {
    if count <= DISTINCT.len() {
        return DISTINCT[rank % DISTINCT.len()].to_owned();
    }
    // HSL, with the hue in twelfths of a turn: from blue down through red to magenta.
    let hue = 8.0 - 10.0 * rank as f64 / count as f64;
    let (lightness, chroma) = [(0.58, 0.24), (0.78, 0.15)][rank % 2];
    let channel = |phase: f64| {
        let k = (phase + hue + 12.0) % 12.0;
        (255.0 * (lightness - chroma * (k - 3.0).min(9.0 - k).clamp(-1.0, 1.0))) as u8
    };
    format!(
        "#{:02x}{:02x}{:02x}",
        channel(0.0),
        channel(8.0),
        channel(4.0)
    )
}

pub fn centre(ball: Ball) -> Complex64 {
    Complex64::new(ball.re, ball.im)
}

/// `-w^2` as `−w²`, and `sqrt(2)` as `√2`.
pub fn typeset(text: &str) -> String {
    let (mut typeset, mut rest) = (String::new(), text);
    let numeral_length = |text: &str| {
        text.find(|c: char| !c.is_ascii_digit())
            .unwrap_or(text.len())
    };
    while let Some(next) = rest.chars().next() {
        let follows_name = typeset.ends_with(|c: char| c.is_alphabetic() || c == '_');
        if let Some(inside) = rest.strip_prefix("sqrt(").filter(|_| !follows_name) {
            typeset.push('√');
            rest = match inside.split_at(numeral_length(inside)) {
                (square, after) if after.starts_with(')') => {
                    typeset += square;
                    &after[1..]
                }
                _ => &rest["sqrt".len()..],
            };
        } else if let Some(power) = rest
            .strip_prefix('^')
            .filter(|power| numeral_length(power) > 0)
        {
            let (power, after) = power.split_at(numeral_length(power));
            let raised = |digit: u8| "⁰¹²³⁴⁵⁶⁷⁸⁹".chars().nth(usize::from(digit - b'0'));
            typeset.extend(power.bytes().filter_map(raised));
            rest = after;
        } else {
            typeset.push(match next {
                '-' => '−',
                '*' => '·',
                other => other,
            });
            rest = &rest[next.len_utf8()..];
        }
    }
    match typeset.char_indices().nth(LONGEST_LABEL) {
        Some((cut, _)) => format!("{}…", &typeset[..cut]),
        None => typeset,
    }
}
