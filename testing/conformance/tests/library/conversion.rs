//! Values of every kind, to any length.

use numsys::__private::AlgebraicNumber;
use numsys::{Complex64, Error};
use numsys_conformance::{compile_all, sample_size};
use numsys_oracle::Rng;

use super::subjects::{Exact, SUBJECTS, Stream, Subject, subject};

#[test]
fn fractions_convert_in_every_system() {
    let mut rng = Rng::new(1);
    for subject in SUBJECTS.iter() {
        for round in 0..12 {
            let [top, bottom] = [(); 2].map(|()| i128::from(rng.next_u64() >> rng.below(64) | 1));
            let top = if round % 2 == 0 || subject.is_unsigned {
                top
            } else {
                -top
            };
            let stream = subject.parse(&format!("{top}/{bottom}"));
            for count in [1, 40, if round == 0 { 3000 } else { 300 }] {
                subject.hold(&stream, &subject.ratio(top, bottom), count);
            }
        }
    }
}

#[test]
fn fractions_convert_in_invented_systems() {
    let (mut rng, mut held) = (Rng::new(4), 0);
    let count = sample_size(20, 60);
    for _ in 0..count {
        let [a, b, c, low, high] = [40, 9, 4, 7, 7].map(|bound| 1 + rng.below(bound) as i64);
        let sign = ["", "-"][rng.below(2)];
        let base = match rng.below(3) {
            0 => format!("(1 + {a}/{})", 5 * b),
            1 => format!("(({b} + sqrt({a}))/{c})"),
            _ => format!("root(x^3 - {c}*x^2 - {b})"),
        };
        let alphabet = match rng.below(3) {
            0 => format!("{{0, ±1/{c}, ±{}/{c}}}", low + 1),
            _ => format!("{}..={high}", 1 - low),
        };
        let spec = format!("system Invented {{ base = {sign}{base}; alphabet = {alphabet}; }}");
        let compiled = match compile_all(&spec) {
            Ok(mut systems) => systems.remove(0),
            Err(errors) => {
                assert!(!errors.concat().contains("conversion"), "{errors:?}");
                continue;
            }
        };
        let subject = Subject {
            name: spec.clone(),
            ..Subject::new(&compiled)
        };
        for (top, bottom) in [(1, 1), (i128::from(rng.next_u64()), 977), (3, 1 << 70)] {
            let stream = subject.parse(&format!("{top}/{bottom}"));
            subject.hold(&stream, &subject.ratio(top, bottom), 500);
        }
        held += 1;
    }
    assert!(3 * held > count, "{held}");
}

#[test]
fn a_converted_value_starts_with_a_digit_that_counts() {
    for subject in SUBJECTS.iter() {
        for (top, bottom) in [(1, 7), (1_000_003, 7), (1, 7_000_021), (1, 1), (1000, 1)] {
            let exponent = subject
                .parse(&format!("{top}/{bottom}"))
                .exponent()
                .unwrap();
            let size = subject.ratio(top, bottom).shifted(-exponent).modulus();
            let (re, im) = subject.oracle.base();
            let share = size * re.hypot(im) / subject.oracle.bound();
            assert!(share > 1e-3, "{}: {top}/{bottom}: {share}", subject.name);
        }
    }
}

#[test]
fn long_conversions_are_right() {
    for name in [
        "Decimal",
        "Golden",
        "Eisenstein",
        "Penney",
        "ThreeHalves",
        "ComplexCubic",
    ] {
        let subject = subject(name);
        subject.hold(&subject.parse("355/113"), &subject.ratio(355, 113), 50_000);
    }
}

#[test]
fn elements_of_the_field_convert() {
    for subject in SUBJECTS.iter() {
        let base = subject.integer(1).shifted(1);
        let top = base.times(&base).times(&subject.integer(3));
        let expected = top.over(&base.times(&base).plus(&subject.integer(11)));
        subject.hold(&subject.parse("3base^2 / (base² + 11)"), &expected, 700);
    }
}

/// Asserts that (`stream` − `centre`)² is `square`, to as many digits as were read.
fn hold_root(subject: &Subject, stream: &Stream, centre: &Exact, square: &Exact, near: Complex64) {
    let prefix = stream.prefix(2000).unwrap();
    let value = subject.value(&prefix);
    assert!(
        (value.to_complex() - near).l1_norm() < 1e-12,
        "{}",
        subject.name
    );
    let root = value.minus(centre);
    let error = root.times(&root).minus(square);
    let units = error.shifted(2000 - prefix.exponent()).modulus() / (2.0 * root.modulus());
    assert!(
        units <= subject.oracle.bound() * (1.0 + 1e-9),
        "{}",
        subject.name
    );
}

#[test]
fn values_from_outside_the_field_convert() {
    for subject in SUBJECTS.iter() {
        let (third, seven) = (subject.ratio(1, 3), subject.integer(7));
        let near = Complex64::new(1.0 / 3.0 + 7f64.sqrt(), 0.0);
        hold_root(
            subject,
            &subject.parse("1/3 + sqrt(7)"),
            &third,
            &seven,
            near,
        );
        if !subject.is_real {
            let (centre, square) = (subject.ratio(3, 10), subject.ratio(-1, 25));
            let near = Complex64::new(0.3, -0.2);
            hold_root(
                subject,
                &subject.parse("0.3 - 0.2i"),
                &centre,
                &square,
                near,
            );
            let (centre, square) = (subject.ratio(-3, 8), subject.ratio(-25, 16));
            let value = Complex64::new(-0.375, 1.25);
            let stream = subject.loaded.stream_of_complex(value).unwrap();
            hold_root(subject, &stream, &centre, &square, value);
        }
    }
    let (golden, binary) = (subject("WiderGolden"), subject("WiderBinary"));
    golden.hold(
        &golden.parse("(z + z^4)/7"),
        &golden.ratio(1, 7).shifted(-1),
        500,
    );
    assert_eq!(
        binary.parse("s").to_decimal(20).unwrap(),
        "1.25992104989487316477"
    );
    assert_eq!(
        binary.parse("sqrt(-2)*sqrt(-3)").to_decimal(6).unwrap(),
        "-2.449490"
    );
}

/// x is a third of a root of t³ + t + 3, so 9x³ + x + 1 is 0.
#[test]
fn an_element_of_another_field_converts() {
    let spec = "system Cubic { base = root(x^3 + x + 3, near 0.6 + 1.4i); alphabet = -2..=2; }";
    let system = numsys_conformance::shared(spec).remove(0).system;
    let (field, root) = (&system.field, system.algebraic_base().unwrap());
    for subject in ["Penney", "Eisenstein"].map(subject) {
        let start = numsys_compiler::newton_start(field);
        let denominator = (root.denominator() * 3u8).into();
        let number =
            AlgebraicNumber::new(field.polynomial(), start, root.numerators(), denominator);
        let known = numsys::__private::KnownValue::of_enclosures(move |bits| number.enclose(bits));
        let stream = subject.loaded.stream_of_value(&known.into());
        let count = subject.digits_in(20_000.0);
        let prefix = stream.unwrap().prefix(count).unwrap();
        let (x, one) = (subject.value(&prefix), subject.integer(1));
        let near = x.to_complex();
        let excess = subject
            .integer(9)
            .times(&x)
            .times(&x)
            .plus(&one)
            .times(&x)
            .plus(&one);
        let slope = (near * near * 27.0 + 1.0).norm_sqr().sqrt();
        let units = excess.shifted(count as i64 - prefix.exponent()).modulus() / slope;
        assert!(units <= subject.oracle.bound() * (1.0 + 1e-9), "{units}");
        assert!(near.im > 0.0);
    }
}

#[test]
fn floats_come_back_as_they_went_in() {
    let mut rng = Rng::new(2);
    for subject in SUBJECTS.iter() {
        let random = (rng.next_u64() >> 11) as f64 / 1024.0;
        for size in [
            0.0,
            0.1,
            random,
            1e-300,
            f64::MAX,
            f64::MIN_POSITIVE,
            5e-324,
        ] {
            let re = if subject.is_unsigned { size } else { -size };
            let value = Complex64::new(re, if subject.is_real { 0.0 } else { size / 3.0 });
            let stream = subject.loaded.stream_of_complex(value).unwrap();
            assert_eq!(stream.to_complex(), Ok(value), "{}", subject.name);
        }
    }
}

#[test]
fn decimals_of_any_length_are_exact() {
    let mut rng = Rng::new(3);
    let digits: String = (0..30_000)
        .map(|_| char::from(b'0' + rng.below(10) as u8))
        .collect();
    let text = format!("-7{}.{}", &digits[..10_000], &digits[10_000..]);
    for name in ["Decimal", "Golden", "Binary"] {
        assert!(
            subject(name).parse(&text).to_decimal(20_000).unwrap() == text,
            "{name}"
        );
    }
    let golden = subject("Golden");
    for (text, top, bottom) in [
        ("1.5e3", 1500, 1),
        ("−2.5E-3", -1, 400),
        (" +.5 ", 1, 2),
        ("\u{feff}1e2/-0.3\r\n", -1000, 3),
        ("1_000", 1000, 1),
        ("1e-3 + 2.5E+1*2", 50_001, 1000),
    ] {
        golden.hold(&golden.parse(text), &golden.ratio(top, bottom), 200);
    }
}

#[test]
fn a_name_of_the_spec_is_no_exponent() {
    let subject = subject("NamedE");
    for (text, value) in [("2e-3", 1), ("2e-3 + 0", 1), ("2E3", 2000)] {
        subject.hold(&subject.parse(text), &subject.integer(value), 40);
    }
}

#[test]
fn a_value_that_the_system_cannot_hold_is_an_error() {
    for subject in SUBJECTS.iter() {
        let error = |text: &str| subject.loaded.parse_stream(text).err();
        let float = |re, im| {
            subject
                .loaded
                .stream_of_complex(Complex64::new(re, im))
                .err()
        };
        let name = &subject.name;
        for text in ["-1", "-1E-40", "1 - sqrt(2)"] {
            assert_eq!(
                error(text),
                subject.is_unsigned.then_some(Error::Negative),
                "{name}"
            );
        }
        for text in ["i", "1 + i/10^30", "sqrt(-7)"] {
            assert_eq!(
                error(text),
                subject.is_real.then_some(Error::NotReal),
                "{name}"
            );
        }
        assert_eq!(
            float(1.0, 1e-300),
            subject.is_real.then_some(Error::NotReal)
        );
        assert_eq!(float(-0.0, -0.0), None);
        assert_eq!(float(f64::NAN, 0.0), Some(Error::NotFinite));
        assert_eq!(float(0.0, f64::INFINITY), Some(Error::NotFinite));
        assert_eq!(error("1/0.0"), Some(Error::DivisionByZero));
        assert_eq!(error("1/(base - base)"), Some(Error::DivisionByZero));
        for text in [
            "",
            ".",
            "-",
            "1E",
            "1E999999999999",
            "1,5",
            "2^2^2^2^2^2",
            "nan",
            "0xg",
        ] {
            assert!(
                matches!(error(text), Some(Error::Parse(_))),
                "{name}: {text}"
            );
        }
    }
    let golden = &subject("WiderGolden").loaded;
    assert_eq!(golden.parse_stream("z").err(), Some(Error::NotReal));
}
