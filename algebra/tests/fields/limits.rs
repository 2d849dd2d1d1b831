use numsys_algebra::Budget;

use super::*;

fn over_q(p: &[IBig]) -> Result<Extension, Error> {
    adjoin(&Field::rationals(), p, &RootChoice::Dominant)
}

#[test]
fn constants_have_no_root() {
    for p in [&[][..], &[0], &[3], &[3, 0, 0]] {
        assert_eq!(over_q(&integers(p)).unwrap_err(), Error::ConstantPolynomial);
    }
}

#[test]
fn high_degrees_are_refused() {
    for n in [17, 64, 256] {
        assert_eq!(
            over_q(&integers(&binomial(n, -2))).unwrap_err(),
            Error::DegreeTooLarge
        );
    }
    assert_eq!(
        over_q(&integers(&binomial(5000, -2))).unwrap_err(),
        Error::TooLarge
    );
    let quintic = dominant(&binomial(5, -2)).field;
    let refused = adjoin(&quintic, &integers(&binomial(4, -3)), &RootChoice::Dominant);
    assert_eq!(refused.unwrap_err(), Error::DegreeTooLarge);
}

#[test]
fn long_coefficients_work_and_huge_ones_are_refused() {
    let with_bits = |bits: usize| {
        (0..17)
            .map(|k| (IBig::from(k * k + 1) << bits) + (2 * k + 1))
            .collect::<Vec<_>>()
    };
    let long = over_q(&with_bits(256)).unwrap();
    assert!(evaluate(&long.field, &with_bits(256), &long.root).is_zero());
    assert_eq!(over_q(&with_bits(1 << 20)).unwrap_err(), Error::TooLarge);
}

/// Mignotte's x¹⁶ − 2(ax − 1)² has two real roots about a⁻⁹ apart, on either side of 1/a.
fn clustered(bits: usize) -> (Vec<IBig>, RootChoice) {
    let a = IBig::ONE << bits;
    let mut p = integers(&binomial(16, -2));
    (p[1], p[2]) = (&a * 4, &a * &a * -2);
    (
        p,
        RootChoice::Near {
            re: RBig::ONE,
            im: RBig::ZERO,
        },
    )
}

#[test]
fn close_roots_are_told_apart_or_refused() {
    let (p, choice) = clustered(32);
    let Extension { field, root, .. } = adjoin(&Field::rationals(), &p, &choice).unwrap();
    assert!(field.is_real());
    assert_eq!(field.approximate(&root).0, 0.5_f64.powi(32));
    assert!(
        field
            .re_sign(&(&root - &field.rational(&ratio(1, 1 << 32))))
            .is_gt()
    );
    assert_eq!(field.embeddings().len(), 16);
    let (p, choice) = clustered(4096);
    assert_eq!(
        adjoin(&Field::rationals(), &p, &choice).unwrap_err(),
        Error::TooLarge
    );
}

#[test]
fn many_modular_factors_end_in_a_refusal() {
    let (field, _) = radicals(&[2, 3, 5, 7]);
    let (other, _) = radicals(&[11, 13, 17, 19]);
    let refused = adjoin(&field, other.polynomial(), &RootChoice::Dominant);
    assert!(matches!(
        refused,
        Err(Error::TooLarge | Error::DegreeTooLarge)
    ));
}

#[test]
fn constructions_can_share_a_budget() {
    let q = Field::rationals();
    let root = |budget: &mut Budget| q.adjoin_sqrt_within(&q.integer(2), budget).map(|_| ());
    let mut budget = Budget::default();
    root(&mut budget).unwrap();
    let cost = Budget::default().left() - budget.left();
    let mut budget = Budget::new(3 * cost - 1);
    let results = [(); 3].map(|()| root(&mut budget));
    assert_eq!(results, [Ok(()), Ok(()), Err(Error::TooLarge)]);
}
