//! The oracle accepts results worked out by hand, and rejects their near misses.

use numsys_oracle::{CATALOGUE, Product, Quotient, Rng, System, catalogue};

/// A word over −1..=1, from `-`, `0` and `+`.
fn signed(text: &str) -> Vec<u8> {
    text.chars().map(|c| "-0+".find(c).unwrap() as u8).collect()
}

fn with_signed_digits(polynomial: &[i64], theta: (f64, f64), base: (&[i64], i64)) -> System {
    System::new(polynomial, theta, base, &[(&[-1], 1), (&[0], 1), (&[1], 1)]).unwrap()
}

/// The catalogue, and systems with denominators, small conjugates and high degrees.
fn systems() -> Vec<System> {
    let mut sixteenth = [0; 17];
    (sixteenth[0], sixteenth[16]) = (3, 1);
    let fractions: [(&[i64], i64); 4] = [(&[0], 1), (&[1], 1), (&[-1], 3), (&[1, 1], -2)];
    let mut systems = CATALOGUE.map(catalogue).to_vec();
    systems.extend([
        with_signed_digits(&[0, 1], (0.0, 0.0), (&[-3], 2)),
        with_signed_digits(&[-5, 0, 1], (-2.236, 0.0), (&[4, 1], 1)),
        with_signed_digits(&[-1, -1, -1, 1], (1.839, 0.0), (&[0, 1], 1)),
        with_signed_digits(&sixteenth, (1.0505, 0.209), (&[1, 1], 1)),
        System::new(&[2, 0, 1], (0.0, 1.414), (&[1, 3], 2), &fractions).unwrap(),
    ]);
    systems
}

fn one(system: &System) -> u8 {
    system
        .digits()
        .iter()
        .position(|&digit| digit == (1.0, 0.0))
        .unwrap() as u8
}

fn assert_close(a: (f64, f64), b: (f64, f64)) {
    assert!(
        (a.0 - b.0).abs() + (a.1 - b.1).abs() < 1e-12,
        "{a:?} is not {b:?}"
    );
}

#[test]
fn binary_by_hand() {
    let binary = catalogue("binary");
    let (x, y) = (signed("++0000"), signed("+0+000")); // 3/4 and 5/8
    binary.check_product(&x, &y, &signed("0+000-"), 1).unwrap(); // 15/32
    binary.check_sum(&x, &y, &signed("+0++00"), 1).unwrap(); // 11/8
    binary
        .check_difference(&x, &y, &signed("000+00"), 1)
        .unwrap(); // 1/8
    binary
        .check_quotient(&x, &y, &signed("+00++00++"), 1)
        .unwrap(); // 6/5
    for delay in [0, 2] {
        assert!(
            binary
                .check_product(&x, &y, &signed("0+000-"), delay)
                .is_err()
        );
        assert!(binary.check_sum(&x, &y, &signed("+0++00"), delay).is_err());
        assert!(
            binary
                .check_quotient(&x, &y, &signed("+00++00++"), delay as i64)
                .is_err()
        );
    }
    assert!(
        binary
            .check_difference(&y, &x, &signed("000+00"), 1)
            .is_err()
    );
    let error = binary
        .check_quotient(&x, &y, &signed("+00+-00++"), 1)
        .unwrap_err();
    assert!(error.contains("wrong from digit 5 of 9"), "{error}");
    let error = binary.check_quotient(&x, &signed("00"), &x, 0).unwrap_err();
    assert!(error.contains("divisor is 0"), "{error}");
    let error = binary.check_product(&x, &[1, 3], &x, 0).unwrap_err();
    assert!(error.contains("digit 2 of y"), "{error}");
}

#[test]
fn complex_and_irrational_values_by_hand() {
    let (golden, eisenstein) = (catalogue("golden"), catalogue("eisenstein"));
    assert!(golden.value(&signed("+--")).is_zero());
    assert!(!golden.value(&signed("+-0")).is_zero());
    assert!(!golden.same_value(3, &signed("0++"), 2, &signed("+")));
    assert!(golden.same_value(3, &signed("0++"), 3, &signed("+")));
    assert!(golden.same_value(0, &signed("0++"), 2, &signed("00+")));
    assert_close(
        catalogue("golden_square").value(&[2]).to_f64(),
        (1.5 - 1.25f64.sqrt(), 0.0),
    );
    assert_close(catalogue("knuth").value(&[3, 4]).to_f64(), (-0.5, -0.5));
    assert_close(catalogue("penney").value(&[3]).to_f64(), (0.5, -0.5));
    let h = 0.75f64.sqrt();
    let units = [
        (1.0, 0.0),
        (-1.0, 0.0),
        (-0.5, h),
        (0.5, -h),
        (-0.5, -h),
        (0.5, h),
    ];
    eisenstein.digits()[1..]
        .iter()
        .zip(units)
        .for_each(|(&a, b)| assert_close(a, b));
    // ω·ω = ω², and ω/ω² = ω².
    eisenstein
        .check_product(&[3], &[3], &[0, 5, 0, 0, 0], 0)
        .unwrap();
    assert!(
        eisenstein
            .check_product(&[3], &[3], &[0, 3, 0, 0, 0], 0)
            .is_err()
    );
    eisenstein
        .check_quotient(&[3], &[5], &[5, 0, 0, 0], 1)
        .unwrap();
}

#[test]
fn a_tie_passes_and_the_least_excess_fails() {
    // Where |β| = 2 and A = 1 the bound is 1, and the digit 1 ties with it.
    let ties = [
        catalogue("binary"),
        with_signed_digits(&[4, -1, 1], (0.5, 1.936), (&[0, 1], 1)),
        with_signed_digits(&[16, 0, 0, 0, 1], (1.414, 1.414), (&[0, 1], 1)),
    ];
    for system in ties {
        let nudged = |last: &str| signed(&format!("+{}{last}", "0".repeat(400)));
        let passes = |x: &[u8]| system.check_sum(x, &[], &signed("0"), 0).is_ok();
        assert!(passes(&nudged("0")));
        assert_ne!(passes(&nudged("0000+")), passes(&nudged("0000-")));
    }
    // The golden ratio's bound is φ, an irrational tie.
    let golden = catalogue("golden");
    let passes = |tail: &str| {
        let n = signed(&format!("+{}{tail}", "0".repeat(500)));
        golden.check_quotient(&n, &signed("0+"), &[], 0).is_ok()
    };
    assert_eq!([passes("-"), passes("0"), passes("+")], [true, true, false]);
}

#[test]
fn long_words_agree_with_their_parts() {
    let mut rng = Rng::new(1);
    for system in systems() {
        let word = system.random_word(&mut rng, 333);
        let by_parts = word
            .chunks(9)
            .zip(0..)
            .fold(system.value(&[]), |sum, (part, k)| {
                &sum + &system.value(part).shifted(-9 * k)
            });
        assert_eq!(system.value(&word), by_parts);
        assert_ne!(system.value(&word), system.value(&word).shifted(1));
        assert_close(by_parts.to_f64(), system.value(&word[..100]).to_f64());
    }
}

#[test]
fn the_checks_and_the_recurrences_find_the_same_wrong_digit() {
    let mut rng = Rng::new(2);
    for system in systems() {
        // With Y = 1/β, the product is X a place later, and X/Y is X a place earlier.
        let (zero, one) = (system.zero(), one(&system));
        let mut x = system.random_word(&mut rng, 150);
        let mut y = vec![zero; 150];
        y[0] = one;
        for is_spoilt in [false, true] {
            let mut result = x.clone();
            if is_spoilt {
                // A check sees the whole of X and a recurrence its prefix, so later digits of X
                // would break a tie for the check alone.
                x[70..].fill(zero);
                result[70..].fill(zero);
                result[80] = one;
            }
            let p = [&[zero; 3], &result[..147]].concat();
            let (mut product, mut quotient) = (Product::new(&system, 2), Quotient::new(&system, 1));
            let errors = [
                system.check_product(&x, &y, &p, 2),
                (0..150).try_for_each(|k| product.push(x[k], y[k], p[k])),
                system.check_quotient(&x, &y, &result, 1),
                (0..150).try_for_each(|k| quotient.push(x[k], y[k], Some(result[k]))),
            ]
            .map(Result::err);
            assert!(
                errors.iter().all(|error| error.is_some() == is_spoilt),
                "{errors:?}"
            );
            let places = errors.map(|error| {
                let after = error?.split_once("digit ")?.1.to_owned();
                after.split([' ', ':']).next()?.parse::<usize>().ok()
            });
            assert_eq!((places[0], places[2]), (places[1], places[3]));
            assert_eq!(places[0], places[2].map(|place| place + 3));
            assert_eq!(
                places[2].is_some_and(|place| (81..90).contains(&place)),
                is_spoilt
            );
        }
    }
}

#[test]
fn the_residual_of_a_quotient_by_hand() {
    let mut quotient = Quotient::new(&catalogue("binary"), -1);
    assert!(
        quotient
            .push(1, 1, Some(1))
            .unwrap_err()
            .contains("divisor is 0")
    );
    quotient.push(1, 2, None).unwrap();
    assert_eq!(quotient.residual(), None);
    quotient.push(2, 2, Some(2)).unwrap(); // 1/3 = (1/2)·(0.1 + 1/3 of a unit)
    assert_close(quotient.residual().unwrap(), (1.0 / 3.0, 0.0));
}

#[test]
fn a_long_product_is_checked_to_its_end() {
    for name in ["golden_square", "eisenstein"] {
        let system = catalogue(name);
        let x = system.random_word(&mut Rng::new(3), 20_000);
        let mut p = [&[system.zero()], &x[..], &[system.zero(); 4]].concat();
        system.check_product(&x, &[one(&system)], &p, 0).unwrap();
        p[20_002] = one(&system);
        assert!(system.check_product(&x, &[one(&system)], &p, 0).is_err());
    }
}

#[test]
fn decimal_strings_hold_large_integers() {
    let large = format!("1{}", "0".repeat(40));
    let polynomial = [format!("-2{}", "0".repeat(80)), "0".into(), "1".into()];
    let digits = ["-1", "0", "1"].map(|digit| (vec![digit.to_owned()], "1".to_owned()));
    let base = (vec!["0".into(), "1".into()], large);
    let root_2 = System::from_decimal(&polynomial, (1.414e40, 0.0), &base, &digits).unwrap();
    assert_close(root_2.base(), (2f64.sqrt(), 0.0));
    assert_close(
        root_2
            .value(&signed("+0-0-0-0-0-0-0-"))
            .shifted(15)
            .to_f64(),
        (1.0, 0.0),
    );
}

#[test]
fn bad_definitions_are_refused() {
    let bits: [(&[i64], i64); 2] = [(&[0], 1), (&[1], 1)];
    let cases = [
        (System::new(&[1, 2], (0.0, 0.0), (&[2], 1), &bits), "monic"),
        (
            System::new(&[-2, 0, 1], (1.0, 0.0), (&[2], 1), &bits),
            "no simple root",
        ),
        (
            System::new(&[1, 0, 1], (0.5, 0.0), (&[2], 1), &bits),
            "no simple root",
        ),
        (
            System::new(&[1, 0, 1], (0.0, 1.0), (&[3, 4], 5), &bits),
            "modulus above 1",
        ),
        (
            System::new(&[0, 1], (0.0, 0.0), (&[2], 0), &bits),
            "denominator",
        ),
        (
            System::new(&[0, 1], (0.0, 0.0), (&[2], 1), &bits[1..]),
            "no digit is 0",
        ),
    ];
    for (outcome, cause) in cases {
        assert!(outcome.unwrap_err().contains(cause), "{cause}");
    }
}
