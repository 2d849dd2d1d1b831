//! Finite strings, by their exact values.

use std::cmp::Ordering;
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};

use numsys::Complex64;
use numsys_oracle::Rng;

use super::subjects::{Number, SUBJECTS, indices, subject};

fn hash(number: &Number) -> u64 {
    BuildHasherDefault::<DefaultHasher>::default().hash_one(number)
}

#[test]
fn short_numbers_compare_and_hash_by_value() {
    let mut respelt = 0;
    for subject in SUBJECTS.iter() {
        let mut rng = Rng::new(1);
        let short = |_| {
            let digits = indices(&subject.random(&mut rng, 4));
            let number = subject.loaded.number(digits, rng.below(2) as i64);
            (subject.value(&number), hash(&number), number)
        };
        let numbers: Vec<_> = (0..24).map(short).collect();
        for ((x, hash_a, a), (y, hash_b, b)) in numbers
            .iter()
            .flat_map(|a| numbers.iter().map(move |b| (a, b)))
        {
            let (difference, name) = (x.minus(y), &subject.name);
            assert_eq!(a == b, difference.is_zero(), "{name}: {a} and {b}");
            assert_eq!(
                hash_a == hash_b,
                difference.is_zero(),
                "{name}: {a} and {b}"
            );
            assert_eq!(a.is_zero(), x.is_zero());
            let order = difference.to_complex().re.partial_cmp(&0.0);
            assert_eq!(
                subject.loaded.order(a, b),
                order.filter(|_| subject.is_real)
            );
            respelt += usize::from(
                a == b && indices(a).len() > 1 && a.to_string().len() != b.to_string().len(),
            );
        }
    }
    assert!(respelt > 100);
}

#[test]
fn numbers_that_differ_only_far_down_are_told_apart() {
    let mut rng = Rng::new(2);
    for subject in SUBJECTS.iter() {
        let head = subject.oracle.random_word(&mut rng, 700);
        for _ in 0..4 {
            let [a, b] = [(); 2].map(|()| {
                let tail = indices(&subject.random(&mut rng, 3));
                subject.loaded.number([&head[..], &tail].concat(), 5)
            });
            let difference = subject.value(&a).minus(&subject.value(&b));
            assert_eq!(a == b, difference.is_zero());
            // An even shift keeps the sign in a negative base.
            let order = difference.shifted(696).to_complex().re.partial_cmp(&0.0);
            assert_eq!(
                subject.loaded.order(&a, &b),
                order.filter(|_| subject.is_real)
            );
        }
    }
}

#[test]
fn long_disguises_and_huge_exponents_are_seen_through() {
    let number = |name, text: &str| subject(name).loaded.parse_number(text).unwrap();
    let ones = "T".repeat(5000);
    for (name, a, b) in [
        ("Binary", format!("[0.1{ones}]"), "[1] * base^-5001"),
        ("Golden", format!("[{}]", "1TT".repeat(3000)), "[0]"),
        (
            "Golden",
            "[100] * base^-9000000000000000000".into(),
            "[11] * base^-9000000000000000000",
        ),
        ("Golden", "[1TT] * base^9000000000000000000".into(), "[0]"),
        ("Halves", "[1/2 0]".into(), "[1]"),
        ("ThreeHalves", "[1 0 -1 -1 .]".into(), "7/8"),
    ] {
        let (a, b) = (number(name, &a), number(name, b));
        assert!(a == b && hash(&a) == hash(&b), "{name}: {b}");
    }
    let [small, large] = [
        "[1] * base^-9000000000000000000",
        "[1] * base^9000000000000000001",
    ];
    for (name, order) in [
        ("Golden", Ordering::Less),
        ("NegativeGolden", Ordering::Greater),
    ] {
        let (small, large) = (number(name, small), number(name, large));
        assert_eq!(subject(name).loaded.order(&small, &large), Some(order));
        assert_eq!(small.to_complex(), Complex64::ZERO);
        assert_eq!(small.to_decimal(2), "0.00");
        assert!(large.to_complex().re.is_infinite());
    }
}

#[test]
fn floats_and_decimals_agree_with_the_oracle() {
    let mut rng = Rng::new(3);
    for subject in SUBJECTS.iter() {
        for longest in [3, 3, 30, 30, 400] {
            let number = subject.random(&mut rng, longest);
            let exact = subject.value(&number);
            let (value, expected) = (number.to_complex(), exact.to_complex());
            assert!(
                (value - expected).l1_norm() <= 1e-14 * expected.l1_norm(),
                "{number}"
            );

            // With the decimal text as re + im·i, (exact − re)² + im² is 2·im·i times its error.
            let scale = subject.integer(10i128.pow(20));
            let parts = subject.loaded.decimal_parts(&number, 20);
            let [re, im] = parts.map(|part| part.replace('.', "").parse::<i128>().unwrap());
            let rest = exact.times(&scale).minus(&subject.integer(re));
            let error = match im {
                0 => rest.to_complex(),
                _ => {
                    let square = rest
                        .times(&rest)
                        .plus(&subject.integer(im).times(&subject.integer(im)));
                    square.to_complex() / (rest.to_complex() + Complex64::new(0.0, im as f64))
                }
            };
            assert!(
                error.re.abs().max(error.im.abs()) <= 0.500_001,
                "{}: {number}",
                subject.name
            );
        }
    }
}

#[test]
fn decimal_text_is_rounded_and_has_one_form() {
    for (name, text, places, decimal) in [
        ("Binary", "0.125", 2, "0.12"),
        ("Binary", "-0.375", 2, "-0.38"),
        ("Decimal", "0.15", 1, "0.2"),
        ("Decimal", "2.5", 0, "2"),
        ("Decimal", "-0.004", 2, "0.00"),
        ("Decimal", "99.996", 2, "100.00"),
        ("Golden", "42", 3, "42.000"),
        ("Golden", "base", 30, "1.618033988749894848204586834366"),
        ("Knuth", "1.5 - i/4", 2, "1.50-0.25i"),
        (
            "Eisenstein",
            "w",
            20,
            "-0.50000000000000000000+0.86602540378443864676i",
        ),
        ("Eisenstein", "0", 1, "0.0+0.0i"),
    ] {
        let number = subject(name).loaded.parse_number(text).unwrap();
        assert_eq!(number.to_decimal(places), decimal);
    }
    let five = subject("Eisenstein").loaded.parse_number("5").unwrap();
    assert_eq!(five.to_complex(), Complex64::new(5.0, 0.0));
    let skew = subject("Knuth")
        .loaded
        .parse_number("2^900 + i/2^900")
        .unwrap();
    assert_eq!(
        skew.to_complex(),
        Complex64::new(2f64.powi(900), 2f64.powi(-900))
    );
}
