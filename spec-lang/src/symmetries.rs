//! The symmetries of an alphabet: the factors u with u·𝒜 = 𝒜, which are roots of unity.
//!
//! Each takes the largest digit to some digit, so there are fewer than #𝒜 candidates. One of
//! modulus below 1 fails at once on the smallest digit. Floating point only orders the tests.

use std::collections::BTreeMap;

use numsys_algebra::{Element, Field};

/// The permutation of `digits` that each symmetry makes, the identity first.
pub(crate) fn symmetries(field: &Field, digits: &[Element]) -> Vec<Vec<u8>> {
    let identity: Vec<u8> = (0..=u8::MAX).take(digits.len()).collect();
    // u·Σa = Σa, so a symmetry other than 1 needs digits that sum to zero.
    if !digits
        .iter()
        .fold(field.zero(), |sum, digit| &sum + digit)
        .is_zero()
    {
        return vec![identity];
    }
    let indices: BTreeMap<_, _> = digits.iter().zip(identity.iter().copied()).collect();
    let size = |digit| {
        let (re, im) = field.approximate(digit);
        re * re + im * im
    };
    let mut by_size: Vec<_> = (0..digits.len())
        .filter(|&k| !digits[k].is_zero())
        .map(|k| (size(&digits[k]), k))
        .collect();
    by_size.sort_by(|a, b| a.0.total_cmp(&b.0));
    let Some(inverse) = by_size
        .last()
        .and_then(|&(_, largest)| field.inv(&digits[largest]))
    else {
        return vec![identity];
    };
    let permutation = |&(_, image): &(f64, usize)| {
        let symmetry = field.mul(&digits[image], &inverse);
        let mut permutation = identity.clone();
        for &(_, k) in &by_size {
            permutation[k] = *indices.get(&field.mul(&symmetry, &digits[k]))?;
        }
        Some(permutation)
    };
    let mut symmetries: Vec<_> = by_size.iter().filter_map(permutation).collect();
    symmetries.sort();
    symmetries
}
