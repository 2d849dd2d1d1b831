//! The comparison of results that come as decimal text.

use rug::Integer;

/// The number of places of a real decimal, and its value in units of the last.
type Part = (usize, Integer);

fn units(part: &str) -> Option<Part> {
    let (whole, fraction) = part.split_once('.').unwrap_or((part, ""));
    Some((fraction.len(), [whole, fraction].concat().parse().ok()?))
}

/// The one or two parts of `1.5` or `1.50-0.25i`.
fn parts(text: &str) -> Option<Vec<Part>> {
    match text.strip_suffix('i') {
        Some(both) => {
            let (re, im) = both.split_at(both.rfind(['+', '-'])?);
            Some(vec![units(re)?, units(im)?])
        }
        None => Some(vec![units(text)?]),
    }
}

/// Whether two real or complex decimals have the same places, and differ by a unit of the last at most.
pub fn decimals_agree(one: &str, other: &str) -> bool {
    let (Some(one), Some(other)) = (parts(one), parts(other)) else {
        return false;
    };
    let is_close = |((places, units), (other_places, other_units)): (Part, Part)| {
        places == other_places && Integer::abs(units - other_units) <= 1
    };
    one.len() == other.len() && one.into_iter().zip(other).all(is_close)
}
