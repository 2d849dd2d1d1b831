use std::f64::consts::PI;

use super::*;

fn polar(modulus: f64, angle: f64) -> (f64, f64) {
    (modulus * angle.cos(), modulus * angle.sin())
}

#[test]
fn the_dominant_root_breaks_ties_in_order() {
    assert_close(value(&dominant(&[-6, 1, 1])), (-3.0, 0.0));
    assert_close(value(&dominant(&[2, 2, 1])), (-1.0, 1.0));
    assert_close(value(&dominant(&[-1, 0, 3])), (3_f64.sqrt().recip(), 0.0));
    assert_close(value(&dominant(&[0, 0, 0, 5, 0])), (0.0, 0.0));
    assert_close(value(&dominant(&binomial(64, -1))), (1.0, 0.0));
    assert_close(value(&dominant(&[1; 17])), polar(1.0, 2.0 * PI / 17.0));
    for n in 1..=16 {
        let modulus = 3_f64.powf(1.0 / n as f64);
        assert_close(value(&dominant(&binomial(n, -3))), (modulus, 0.0));
        assert_close(
            value(&dominant(&binomial(n, 3))),
            polar(modulus, PI / n as f64),
        );
    }
}

#[test]
fn ties_of_modulus_need_no_symmetry() {
    let q = Field::rationals();
    // 3 ± 4i, −5 and 4 ± 3i.
    let p = product(
        &product(&integers(&[25, -6, 1]), &integers(&[5, 1])),
        &integers(&[25, -8, 1]),
    );
    assert_eq!(
        value(&adjoin(&q, &p, &RootChoice::Dominant).unwrap()),
        (4.0, 3.0)
    );
    // The roots are i and −1, so the coefficients are not real.
    let Extension { field, root: i, .. } = dominant(&[1, 0, 1]);
    let p = [-&i, &field.one() - &i, field.one()];
    assert_eq!(
        field.adjoin_root(&p, &RootChoice::Dominant).unwrap().root,
        i
    );
}

#[test]
fn rotations_tie_only_with_their_own_kind() {
    let mut p = binomial(16, 3);
    p[16] = 7;
    assert_close(
        value(&dominant(&p)),
        polar((3.0_f64 / 7.0).powf(1.0 / 16.0), PI / 16.0),
    );
    // The fourth roots of −1 − 2⁻²⁰⁰ are just larger than those of 1.
    let (big, zero) = (IBig::ONE << 200, || IBig::ZERO);
    let p = product(
        &integers(&binomial(4, -1)),
        &[&big + 1, zero(), zero(), zero(), big],
    );
    let chosen = adjoin(&Field::rationals(), &p, &RootChoice::Dominant).unwrap();
    assert_close(value(&chosen), polar(1.0, PI / 4.0));
}

#[test]
fn a_hair_decides_between_roots() {
    let q = Field::rationals();
    let big = IBig::ONE << 300;
    let p = product(&integers(&[-1, 1]), &[&big + 1, big.clone()]);
    assert!(value(&adjoin(&q, &p, &RootChoice::Dominant).unwrap()).0 < 0.0);
    for side in [-1.0, 1.0] {
        let chosen = adjoin(&q, &integers(&[1, 0, 1]), &near(5.0, side * 1e-200)).unwrap();
        assert_eq!(value(&chosen), (0.0, side));
    }
}

#[test]
fn equally_near_roots_are_refused() {
    let tie =
        |p: &[i64], re, im| adjoin(&Field::rationals(), &integers(p), &near(re, im)).unwrap_err();
    let between = |first, second| Error::AmbiguousRoot { first, second };
    let root = 2_f64.sqrt();
    assert_eq!(
        tie(&[-2, 0, 1], 0.0, 0.5),
        between((root, 0.0), (-root, 0.0))
    );
    assert_eq!(tie(&[1, 0, 1], 3.0, 0.0), between((0.0, 1.0), (0.0, -1.0)));
    assert_eq!(
        tie(&[-1, 0, 0, 0, 1], 0.25, 0.25),
        between((1.0, 0.0), (0.0, 1.0))
    );
    assert!(
        tie(&[1, 0, 1], 3.0, 0.0)
            .to_string()
            .ends_with("0+1i and 0-1i")
    );
    for (constant, part) in [(-2, 0.0), (1, 0.7)] {
        let error = tie(&binomial(16, constant), part, part);
        assert!(matches!(error, Error::AmbiguousRoot { .. }), "{error}");
    }
}

#[test]
fn the_right_factor_of_a_product_is_found() {
    let rng = &mut Rng::new(3);
    for _ in 0..60 {
        // These are irreducible by Eisenstein's criterion at 2, and primitive.
        let mut eisenstein = || {
            let mut p = vec![2 - 4 * rng.below(2) as i64];
            p.extend((0..rng.below(8)).map(|_| 2 * small(rng, 5)));
            p.push(1 + 2 * rng.below(3) as i64);
            integers(&p)
        };
        let factors = [eisenstein(), eisenstein(), eisenstein()];
        let p = [0, 1, 2, rng.below(3)][..3 + rng.below(2)]
            .iter()
            .fold(integers(&[1]), |p, &k| product(&p, &factors[k]));
        for factor in &factors {
            let (re, im) =
                value(&adjoin(&Field::rationals(), factor, &RootChoice::Dominant).unwrap());
            let found = adjoin(&Field::rationals(), &p, &near(re, im)).unwrap();
            assert_eq!(&found.field.minimal_polynomial(&found.root), factor);
            assert_close(value(&found), (re, im));
        }
    }
}

#[test]
fn square_roots_are_principal_and_lifts_keep_values() {
    let rng = &mut Rng::new(4);
    for field in fields().iter().filter(|field| field.degree() <= 8) {
        for _ in 0..5 {
            let (a, b) = (random(field, rng), random(field, rng));
            let extension = field.adjoin_sqrt(&a).unwrap();
            let (new, lift) = (&extension.field, |x| extension.lift(x));
            assert_eq!(new.pow(&extension.root, 2), lift(&a));
            assert!(value(&extension) >= (0.0, 0.0));
            assert_close(new.approximate(&lift(&b)), field.approximate(&b));
            assert_eq!(
                extension.lift(&field.mul(&a, &b)),
                new.mul(&lift(&a), &lift(&b))
            );
        }
    }
}

#[test]
fn a_root_that_is_there_leaves_the_field_unchanged() {
    let rng = &mut Rng::new(5);
    for field in fields() {
        let (a, b) = (random(&field, rng), random(&field, rng));
        let extension = field.adjoin_sqrt(&field.mul(&a, &a)).unwrap();
        assert!(extension.root == a || extension.root == -&a);
        assert_eq!(extension.field.polynomial(), field.polynomial());
        assert_eq!(extension.lift(&b), b);

        // (x − a)²(x − b)
        let (square, both) = (field.mul(&a, &a), field.mul(&a, &b));
        let p = [
            -&field.mul(&square, &b),
            &(&square + &both) + &both,
            -&(&(&a + &a) + &b),
            field.one(),
        ];
        let (re, im) = field.approximate(&b);
        assert_eq!(field.adjoin_root(&p, &near(re, im)).unwrap().root, b);
    }
}

#[test]
fn towers_reach_degree_sixteen() {
    let (field, roots) = radicals(&[2, 3, 6, -1, 5, -30]);
    assert_eq!(field.degree(), 16);
    assert_eq!(field.mul(&roots[0], &roots[1]), roots[2]);
    assert_close(field.approximate(&roots[5]), (0.0, 30_f64.sqrt()));
    assert_eq!(
        field.adjoin_sqrt(&field.integer(7)).unwrap_err(),
        Error::DegreeTooLarge
    );
    let eighth = adjoin(&field, &integers(&binomial(4, 1)), &RootChoice::Dominant).unwrap();
    assert_eq!(field.mul(&eighth.root, &roots[0]), &field.one() + &roots[3]);

    let mut nested = dominant(&[-2, 0, 1]);
    for _ in 0..3 {
        nested = nested
            .field
            .adjoin_sqrt(&(&nested.root + &nested.field.integer(2)))
            .unwrap();
    }
    assert_eq!(nested.field.degree(), 16);
    assert_close(value(&nested), (2.0 * (PI / 32.0).cos(), 0.0));
}

#[test]
fn a_polynomial_may_split_in_part() {
    let cubic = dominant(&binomial(3, -2));
    let other = adjoin(&cubic.field, &integers(&[-1, 0, 0, 4]), &near(-1.0, -1.0)).unwrap();
    assert_eq!(other.field.degree(), 6);
    assert_close(value(&other), polar(0.25_f64.cbrt(), -2.0 * PI / 3.0));
    assert_close(
        other.field.approximate(&other.lift(&cubic.root)),
        value(&cubic),
    );
}

#[test]
fn a_large_polynomial_may_have_a_small_factor() {
    let p = product(&integers(&binomial(62, -2)), &integers(&[-1, -1, 1]));
    let golden = adjoin(&Field::rationals(), &p, &RootChoice::Dominant).unwrap();
    assert_eq!(golden.field.polynomial(), integers(&[-1, -1, 1]));
    let refused = adjoin(&Field::rationals(), &p, &near(1.0, 0.0));
    assert_eq!(refused.unwrap_err(), Error::DegreeTooLarge);
}
