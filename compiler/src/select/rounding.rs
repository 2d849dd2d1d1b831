//! Select on the exact residual of a product, for an integer base and consecutive integer digits.
//!
//! The digit is ⌊W − λ⌋, or the nearest digit that there is. This keeps W − p in [λ, λ + 1], provided
//! that the next residual β(W − p) + h always lies in [first + λ, last + λ + 1]. Each end of that
//! interval bounds λ on one side. All is in rational numbers, so a delay that leaves no room for an
//! estimate's error is proved too. The cost is a few operations on numbers the size of β^δ.

use numsys_algebra::RBig;

/// λ, if the digits `first`..=`last` allow one at this delay. It is as near to −1/2 as it can be.
pub(crate) fn offset(base: i64, [first, last]: [i64; 2], delay: usize) -> Option<RBig> {
    let [base, first, last] = [base, first, last].map(RBig::from);
    let (one, two) = (RBig::ONE, RBig::from(2));
    let is_positive = base > RBig::ZERO;

    // The ends of T repeat one end digit, or in a negative base the two in turn.
    let ends_of_fractions = match is_positive {
        true => [&first, &last].map(|digit| digit / (&base - &one)),
        false => {
            [&last * &base + &first, &first * &base + &last].map(|sum| sum / (base.sqr() - &one))
        }
    };
    // h = x·Y + y·X is at most twice an end digit times an end of β^−δ·T.
    let scale = &two / RBig::from(base.numerator().pow(delay));
    let increments = ends_of_fractions
        .iter()
        .flat_map(|end| [end * &first * &scale, end * &last * &scale]);
    let (h_low, h_high) = (increments.clone().min()?, increments.max()?);

    let (low, high) = match is_positive {
        true => (
            (&first - h_low) / (&base - &one),
            (&last - h_high) / (&base - &one) - &one,
        ),
        false => (
            (h_high - &last - &one) / (&one - &base),
            (&base + h_low - &first) / (&one - &base),
        ),
    };
    // The residual starts at 0, which must lie in [λ, λ + 1].
    let (low, high) = (low.max(-&one), high.min(RBig::ZERO));
    (low <= high).then(|| (-one / two).clamp(low, high))
}
