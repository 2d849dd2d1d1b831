//! Select on the exact residual of a product, for an integer base and consecutive integer digits.
//!
//! The residual less its digit stays in [λ, λ + 1]. All is in rational numbers, so a delay with no
//! slack at all is proved too.

use numsys_algebra::{IBig, RBig};

/// λ, if the digits `first`..=`last` allow one at this delay.
pub(crate) fn offset(base: i64, [first, last]: [i64; 2], delay: usize) -> Option<RBig> {
    let [base, first, last] = [base, first, last].map(RBig::from);
    let one = RBig::ONE;
    let ends = match base > RBig::ZERO {
        true => [&first, &last].map(|digit| digit / (&base - &one)),
        false => {
            [&last * &base + &first, &first * &base + &last].map(|sum| sum / (base.sqr() - &one))
        }
    };
    let scale = RBig::from(IBig::from(2)) / RBig::from(base.numerator().pow(delay));
    let increments = ends
        .iter()
        .flat_map(|end| [end * &first * &scale, end * &last * &scale]);
    let (h_low, h_high) = (increments.clone().min()?, increments.max()?);

    // λ is bounded once by each end digit, and by 0 lying in the interval.
    let (low, high) = match base > RBig::ZERO {
        true => (
            (&first - h_low) / (&base - &one),
            (&last - h_high) / (&base - &one) - &one,
        ),
        false => (
            (h_high - &last - &one) / (&one - &base),
            (&base + h_low - &first) / (&one - &base),
        ),
    };
    let (low, high) = (low.max(-&one), high.min(RBig::ZERO));
    (low <= high).then(|| (-&one / RBig::from(2)).clamp(low, high))
}
