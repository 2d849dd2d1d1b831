//! The catalogue's systems, defined without reading their specs.

use std::ops::RangeInclusive;

use crate::System;

/// The names that [`catalogue`] knows.
pub const CATALOGUE: [&str; 9] = [
    "binary",
    "radix4",
    "ternary",
    "decimal",
    "golden",
    "golden_square",
    "knuth",
    "eisenstein",
    "penney",
];

/// A system of the catalogue, with its digits in the order of its spec.
///
/// # Panics
/// If the name is not in [`CATALOGUE`].
pub fn catalogue(name: &str) -> System {
    let rationals = (&[0, 1][..], (0.0, 0.0));
    let phi = (&[-1, -1, 1][..], (1.618, 0.0));
    let gaussian = (&[1, 0, 1][..], (0.0, 1.0));
    let omega = (&[1, 1, 1][..], (-0.5, 0.866));
    let range = |digits: RangeInclusive<i64>| digits.map(|digit| [digit, 0]).collect::<Vec<_>>();
    let units = vec![[0, 0], [1, 0], [-1, 0], [0, 1], [0, -1]];
    let ((polynomial, theta), base, digits) = match name {
        "binary" => (rationals, [2, 0], range(-1..=1)),
        "radix4" => (rationals, [4, 0], range(-2..=2)),
        "ternary" => (rationals, [3, 0], range(-1..=2)),
        "decimal" => (rationals, [10, 0], range(-6..=6)),
        "golden" => (phi, [0, 1], range(-1..=1)),
        "golden_square" => (phi, [1, 1], range(-1..=1)),
        "knuth" => (gaussian, [0, 2], range(-2..=2)),
        "eisenstein" => (omega, [-1, 1], [units, vec![[-1, -1], [1, 1]]].concat()),
        "penney" => (gaussian, [-1, 1], units),
        _ => panic!("the catalogue has no system `{name}`"),
    };
    let digits: Vec<_> = digits.iter().map(|digit| (&digit[..], 1)).collect();
    System::new(polynomial, theta, (&base, 1), &digits).expect("a valid system")
}
