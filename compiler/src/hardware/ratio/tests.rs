//! The proof accepts regions that are known to serve, and rejects those that are known not to.

use numsys_plan::hardware::{Border, Regions};
use numsys_spec::Source;

use super::closure::{Dynamics, Stepper};
use crate::geometry::Geometry;

fn geometry(statements: &str) -> Geometry {
    let source = Source::new("test.nsys", format!("system Test {{ {statements} }}"));
    Geometry::new(&numsys_spec::read(&source).systems[0])
}

/// The digits in order, with a border at each of these multiples of 1/16 on the real axis.
fn strips(sixteenths: &[i64]) -> Regions {
    let mut regions = Regions::default();
    let mut below = regions.leaf(0);
    for (digit, &threshold) in (1..).zip(sixteenths) {
        let above = regions.leaf(digit);
        below = regions.split(Border::new([1, 0], threshold, 4), below, above);
    }
    regions
}

fn largest(geometry: &Geometry, regions: &Regions, increment: f64, tolerance: f64) -> Option<f64> {
    let dynamics = Dynamics {
        first: increment,
        increment,
        opens_positive: geometry.sign.is_some(),
    };
    Stepper::new(geometry, regions, dynamics, tolerance)?.largest()
}

#[test]
fn on_the_line_the_proof_ends_where_the_slack_does() {
    // 2(1/2 + t) + h ≤ 3/2 + t, so t + h ≤ 1/2.
    let (binary, rounding) = (geometry("base = 2; alphabet = -1..=1;"), strips(&[-8, 8]));
    let bound = largest(&binary, &rounding, 0.25, 0.24).unwrap();
    assert!((1.73..1.75).contains(&bound), "{bound}");
    assert_eq!(largest(&binary, &rounding, 0.25, 0.251), None);
    assert_eq!(largest(&binary, &strips(&[-8, 12]), 0.25, 0.01), None);
}

#[test]
fn in_the_plane_the_proof_ends_where_the_slack_does() {
    // Two steps take the real part from 1/2 + t to at most 4(1/2 + t) + 3h, so 3t + 3h ≤ 1/2.
    let (knuth, rounding) = (
        geometry("base = 2i; alphabet = -2..=2;"),
        strips(&[-24, -8, 8, 24]),
    );
    assert!(largest(&knuth, &rounding, 0.1, 0.06).is_some());
    assert_eq!(largest(&knuth, &rounding, 0.1, 0.067), None);
    assert_eq!(largest(&knuth, &strips(&[-24, -8, 8, 26]), 0.1, 0.06), None);
}

#[test]
fn unsigned_digits_are_proved_only_for_a_residual_that_opens_positive() {
    let (carry_save, regions) = (geometry("base = 2; alphabet = 0..=2;"), strips(&[24, 40]));
    assert!(largest(&carry_save, &regions, 0.25, 0.2).is_some());
    let dynamics = Dynamics {
        first: 0.25,
        increment: 0.25,
        opens_positive: false,
    };
    assert_eq!(
        Stepper::new(&carry_save, &regions, dynamics, 0.2)
            .unwrap()
            .largest(),
        None
    );
    // A digit 1 that is given too soon leaves a negative residual, from which nothing recovers.
    assert_eq!(largest(&carry_save, &strips(&[20, 40]), 0.25, 0.2), None);
}
