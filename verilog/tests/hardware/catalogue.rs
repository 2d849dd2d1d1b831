//! Every operation of every system in the catalogue.

use numsys_oracle::{CATALOGUE, System};
use numsys_plan::OperatorId;

use crate::simulation::hold;
use crate::{OPERATIONS, listed};

fn hold_all(name: &str, digits: usize) {
    for operation in OPERATIONS {
        let oracle = match (name, operation) {
            ("penney", OperatorId::ADD | OperatorId::SUBTRACT) => penney_inner(),
            _ => numsys_oracle::catalogue(name),
        };
        hold(&listed(name, operation), operation, digits, Some(&oracle));
    }
}

#[test]
fn short_units_of_a_real_and_a_complex_system() {
    for (name, operation) in [
        ("binary", OperatorId::DIVIDE),
        ("knuth", OperatorId::MULTIPLY),
    ] {
        let oracle = numsys_oracle::catalogue(name);
        hold(&listed(name, operation), operation, 6, Some(&oracle));
    }
}

/// Penney's sums are in the nine Gaussian integers around 0.
fn penney_inner() -> System {
    let digits = [
        [0, 0],
        [1, 0],
        [-1, 0],
        [0, 1],
        [0, -1],
        [-1, -1],
        [1, -1],
        [-1, 1],
        [1, 1],
    ];
    let digits = digits.each_ref().map(|digit| (&digit[..], 1));
    System::new(&[1, 0, 1], (0.0, 1.0), (&[-1, 1], 1), &digits).unwrap()
}

macro_rules! systems {
    ($($name:ident: $digits:literal),*) => {
        $(#[test]
        #[ignore = "slow"]
        fn $name() {
            hold_all(stringify!($name), $digits);
        })*

        #[test]
        fn no_system_is_left_out() {
            assert_eq!([$(stringify!($name)),*], CATALOGUE);
        }
    };
}

systems!(binary: 32, radix4: 12, ternary: 12, decimal: 8, golden: 8, golden_square: 8, knuth: 12, eisenstein: 6, penney: 12);

#[test]
#[ignore = "slow"]
fn every_short_length_works() {
    let oracle = numsys_oracle::catalogue("binary");
    for operation in [OperatorId::MULTIPLY, OperatorId::DIVIDE] {
        let unit = listed("binary", operation);
        for digits in [1, 2, 3, 5, 9, 14, 15] {
            hold(&unit, operation, digits, Some(&oracle));
        }
    }
}
