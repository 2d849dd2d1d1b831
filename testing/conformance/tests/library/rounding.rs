//! Decimals and floats are the nearest, however close a tie, and a huge value has one form.

use numsys::Complex64;
use numsys_plan::OperatorId;

use super::subjects::{Exact, Number, SUBJECTS, Subject, subject};

fn number(name: &str, text: &str) -> Number {
    let number = subject(name).loaded.parse_number(text);
    number.unwrap_or_else(|error| panic!("{name}: {text}: {error}"))
}

/// A prefix of about 300 bits of `text`, and by how many units of its last digit it is too large.
/// `excess` gives that difference from the prefix's value.
fn near(subject: &Subject, text: &str, excess: impl Fn(&Exact) -> Exact) -> (Number, Complex64) {
    let count = subject.digits_in(300.0);
    let prefix = subject.parse(text).prefix(count).unwrap();
    // An even shift keeps the sign in a negative base, and any other base is turned back.
    let places = (count as i64 - prefix.exponent()) & !1;
    let (re, im) = subject.oracle.base();
    let turn = (Complex64::new(re, im) / re.hypot(im)).powi(places as i32);
    let excess = excess(&subject.value(&prefix)).shifted(places);
    (prefix, excess.to_complex() / turn)
}

/// Which of two neighbours is nearer to a part that is this much past their tie. It is `None` where
/// floats cannot tell.
fn side<T>(past: f64, excess: Complex64, [low, high]: [T; 2]) -> Option<T> {
    (past.abs() > 1e-6 * excess.l1_norm()).then_some(if past < 0.0 { low } else { high })
}

#[test]
fn a_value_just_beside_a_tie_rounds_to_its_own_side_in_every_system() {
    let (mut sides, mut imaginary_sides) = (0, 0);
    for subject in SUBJECTS.iter() {
        let name = &subject.name;
        for (top, bottom, places, neighbours) in [
            (5, 2, 0, ["2", "3"]),
            (7, 2, 0, ["3", "4"]),
            (3, 20, 1, ["0.1", "0.2"]),
            (12_345, 1000, 2, ["12.34", "12.35"]),
        ] {
            let tie = subject.ratio(top, bottom);
            let (prefix, excess) = near(subject, &format!("{top}/{bottom}"), |x| x.minus(&tie));
            if let Some(expected) = side(excess.re, excess, neighbours) {
                let [re, _] = subject.loaded.decimal_parts(&prefix, places);
                assert_eq!(re, expected, "{name}: {top}/{bottom}");
                sides += 1;
            }
            if subject.is_real {
                continue;
            }
            // x² + t² is (x − t·i) times very nearly 2t·i.
            let text = format!("{top}i/{bottom}");
            let (prefix, excess) = near(subject, &text, |x| x.times(x).plus(&tie.times(&tie)));
            if let Some(expected) = side(-excess.re, excess, neighbours) {
                let [_, im] = subject.loaded.decimal_parts(&prefix, places);
                assert_eq!(im, expected, "{name}: {text}");
                imaginary_sides += 1;
            }
        }
        let tie = subject.ratio((1 << 53) + 1, 1 << 53);
        let (prefix, excess) = near(subject, "1 + 1/2^53", |x| x.minus(&tie));
        if let Some(expected) = side(excess.re, excess, [1.0, 1.0 + f64::EPSILON]) {
            assert_eq!(prefix.to_complex().re, expected, "{name}");
        }
    }
    assert!(
        sides > 150 && imaginary_sides > 30,
        "{sides}, {imaginary_sides}"
    );
}

#[test]
fn only_an_exact_tie_goes_to_the_even_digit() {
    for (name, text, places, decimal) in [
        ("Decimal", "3.499999999999999999999", 0, "3"),
        ("Decimal", "2.500000000000000000001", 0, "3"),
        ("Decimal", "-2.500000000000000000001", 0, "-3"),
        ("Decimal", "-2.5", 0, "-2"),
        ("Decimal", "-3.5", 0, "-4"),
        ("Decimal", "0.5 + 1e-9000", 0, "1"),
        ("NegativeBinary", "0.375 - 1/2^999", 2, "0.37"),
        ("ThreeHalves", "[1 0]", 0, "2"),
        ("RootTwo", "[0 . 0 1]", 0, "0"),
        ("RootTwo", "[1 . 0 1]", 0, "2"),
        ("Knuth", "2.5 + 3.5i", 0, "2+4i"),
        ("Knuth", "2.5 + 3.5i + (1 - i)/2^500", 0, "3+3i"),
        // One part is a tie, and the other is irrational.
        ("Eisenstein", "w", 0, "0+1i"),
        ("Eisenstein", "w + 2", 0, "2+1i"),
        ("Eisenstein", "w + 2 - 1/3^300", 0, "1+1i"),
        ("GoldenPentagon", "z + z^2 + 3", 0, "2+2i"),
        ("GoldenPentagon", "z + z^2 + 3 + base^-400", 0, "3+2i"),
        ("ComplexFraction", "[1 0]", 0, "0+2i"),
        // β⁴ = −2, and the field does not hold the conjugate of β.
        ("ComplexQuartic", "[1 0 0 . 0 0 0 -1]", 0, "0+1i"),
        ("ComplexQuartic", "[1 0 1 . 0 0 0 -1]", 0, "2+1i"),
    ] {
        assert_eq!(
            number(name, text).to_decimal(places),
            decimal,
            "{name}: {text}"
        );
    }
}

#[test]
fn only_an_exact_tie_goes_to_the_even_float() {
    let (odd, even) = (1.0 + f64::EPSILON, 1.0 + 2.0 * f64::EPSILON);
    for (text, nearest) in [
        ("1 + 1/2^53", 1.0),
        ("1 + 1/2^53 + 1/2^3000", odd),
        ("1 + 3/2^53", even),
        ("1 + 3/2^53 - 1/2^3000", odd),
        ("-1 + 1/2^54", -1.0),
        ("-1 + 1/2^54 + 1/2^200", f64::EPSILON / 2.0 - 1.0),
        ("1/2^1075", 0.0),
        ("1/2^1075 + 1/2^4000", 5e-324),
        ("2^1024 - 2^970", f64::INFINITY),
        ("2^1024 - 2^970 - 1/2^99", f64::MAX),
    ] {
        assert_eq!(number("Binary", text).to_complex().re, nearest, "{text}");
        for (re, size) in [("0", 0.0), ("3", 3.0), ("2^5000", f64::INFINITY)] {
            let value = number("Penney", &format!("{re} + ({text})*i")).to_complex();
            assert_eq!(value, Complex64::new(size, nearest), "{re}, {text}");
        }
    }
    let huge = number("Knuth", "[1] * base^1000000000000001").to_complex();
    assert_eq!(huge, Complex64::new(0.0, f64::INFINITY));
}

#[test]
fn a_power_of_ten_above_a_hundred_thousand_is_written_as_such() {
    for (name, text, places, decimal) in [
        ("Decimal", "[1] * base^100001", 2, "1.00e100001"),
        ("Decimal", "[1 0 0 0 -1] * base^99997", 2, "1.00e100001"),
        ("Decimal", "[-1 0 0 0 1] * base^99998", 3, "-9.999e100001"),
        (
            "Decimal",
            "[1 5] * base^1000000000000000",
            0,
            "2e1000000000000001",
        ),
        (
            "Decimal",
            "[2 5] * base^1000000000000000",
            0,
            "2e1000000000000001",
        ),
        (
            "Centesimal",
            "[25] * base^1000000000000000",
            0,
            "2e2000000000000001",
        ),
        ("Binary", "[1] * base^1000000", 4, "9.9007e301029"),
        ("Knuth", "[1] * base^1000001", 2, "0.00e301030+1.98e301030i"),
    ] {
        let number = number(name, text);
        assert_eq!(number.to_decimal(places), decimal, "{text}");
        if places > 0 {
            assert_eq!(
                numsys::Stream::from(number).to_decimal(places).unwrap(),
                decimal
            );
        }
    }
    let above = format!("[2 5 {}1] * base^1000000000000000", "0 ".repeat(300));
    assert_eq!(
        number("Decimal", &above).to_decimal(0),
        "3e1000000000000302"
    );
    let largest = number("Decimal", "[1 0 0 0 -1] * base^99997").to_decimal(3);
    assert!(largest == format!("9999{}.000", "0".repeat(99_997)));
}

/// The expected digits come from the same recurrence in 120-digit decimal floating point.
#[test]
fn an_orbit_that_escapes_prints_briefly() {
    let knuth = subject("Knuth");
    let apply = |operator, x: &_, y: &_| {
        let operands = [Clone::clone(x), Clone::clone(y)];
        knuth.loaded.apply(operator, &operands).unwrap()
    };
    let c = knuth.parse("-0.75 + 0.1i");
    let next = |z: &_| {
        Some(apply(
            OperatorId::ADD,
            &apply(OperatorId::MULTIPLY, z, z),
            &c,
        ))
    };
    let orbit: Vec<_> = std::iter::successors(Some(c.clone()), next)
        .take(60)
        .collect();
    assert_eq!(
        orbit[53].to_decimal(30).unwrap(),
        "3.331081488593653464876476701282e940723-1.230167684013914145822280287346e940723i"
    );
    assert_eq!(
        orbit[59].to_decimal(30).unwrap(),
        "-1.328263479306260982950593931640e60206307+1.009206656054127238185008935901e60206307i"
    );
}
