//! A value that has a finite expansion gets one.

use numsys::__private::Compiled;
use numsys::{Complex64, Error};
use numsys_oracle::Rng;

use super::subjects::{Exact, Number, SUBJECTS, Subject, subject};

#[track_caller]
fn finite(subject: &Subject, text: &str, expected: &Exact) -> Number {
    let name = &subject.name;
    let number = subject.loaded.parse_number(text);
    let number = number.unwrap_or_else(|error| panic!("{name}: {text}: {error}"));
    assert!(
        subject.value(&number).minus(expected).is_zero(),
        "{name}: {text}"
    );
    number
}

#[test]
fn integers_have_no_tail() {
    let mut rng = Rng::new(1);
    let names = "Binary Radix4 Ternary Decimal Golden GoldenSquare Knuth Eisenstein Penney \
        NegativeBinary NegativeUnsigned Hexadecimal Centesimal LargestRadix \
        Tribonacci Tetranacci Lopsided Gaps Halves SmallDigits CarrySave UnsignedDecimal \
        UnsignedGolden GaussianDigits GoldenPentagon BarelyRedundantComplex RealPenney \
        RealEisenstein ImaginaryRootTwo WiderEisenstein WiderGolden Plastic \
        ComplexPisot NoOne Tilted RootTwo ComplexQuartic";
    for subject in names.split_whitespace().map(subject) {
        let large = (0..6).map(|_| i128::from(rng.next_u64() as i64 >> rng.below(60)));
        for value in (-12..=42).chain(large).chain([i128::MAX]) {
            let value = if subject.is_unsigned {
                value.abs()
            } else {
                value
            };
            finite(subject, &value.to_string(), &subject.integer(value));
        }
    }
}

#[test]
fn natural_numbers_have_no_tail_in_a_rational_base() {
    let subject = subject("TiltedFiveHalves");
    for value in (0..200).chain([i128::MAX]) {
        finite(subject, &value.to_string(), &subject.integer(value));
    }
}

#[test]
fn lattice_points_have_no_tail() {
    for (a, b) in (-9..=9).flat_map(|a| (-9..=9).map(move |b| (a, b))) {
        // In each, the generator is (β + offset)/divisor.
        for (name, generator, offset, divisor) in [
            ("Penney", "i", 1, 1),
            ("Knuth", "i", 0, 2),
            ("RealPenney", "i", 1, 1),
            ("Eisenstein", "w", 1, 1),
            ("WiderEisenstein", "((-1 + sqrt(-3))/2)", 1, 1),
        ] {
            let subject = subject(name);
            let sum = subject.integer(1).shifted(1).plus(&subject.integer(offset));
            let expected = subject
                .integer(a)
                .plus(&sum.times(&subject.ratio(b, divisor)));
            let number = finite(subject, &format!("{a} + {b}*{generator}"), &expected);
            if generator == "i" {
                let value = Complex64::new(a as f64, b as f64);
                let stream = subject.loaded.stream_of_complex(value).unwrap();
                assert_eq!(stream.prefix(40), Ok(number));
            }
        }
    }
}

/// Whatever the alphabet, the value of a string has a finite expansion.
#[test]
fn the_value_of_any_string_is_found_again() {
    let mut rng = Rng::new(2);
    let is_covered = |subject: &&Subject| subject.loaded.plan().conversion.contraction.is_some();
    for subject in SUBJECTS.iter().filter(is_covered) {
        for round in 0..20 {
            let number = subject.random(&mut rng, if round < 18 { 12 } else { 260 });
            let names = &subject.loaded.plan().notation.digits;
            let term = |(digit, place): (u8, i64)| {
                format!(
                    "({})*base^{}",
                    names[usize::from(digit)],
                    number.exponent() - place
                )
            };
            let terms = super::subjects::indices(&number)
                .into_iter()
                .zip(1..)
                .map(term);
            let text = terms.collect::<Vec<_>>().join("+");
            finite(subject, &text, &subject.value(&number));
        }
    }
}

#[test]
fn huge_integers_have_no_tail() {
    for name in [
        "Decimal",
        "Golden",
        "UnsignedGolden",
        "Tribonacci",
        "Eisenstein",
        "CarrySave",
    ] {
        let subject = subject(name);
        let text = format!("{}7", "1234567890".repeat(400));
        let number = subject.loaded.parse_number(&text).unwrap();
        let chunk = |sum: Exact, _| {
            sum.times(&subject.integer(10_000_000_000))
                .plus(&subject.integer(1_234_567_890))
        };
        let expected = (0..400)
            .fold(subject.integer(0), chunk)
            .times(&subject.integer(10));
        assert!(
            subject
                .value(&number)
                .minus(&expected.plus(&subject.integer(7)))
                .is_zero()
        );
    }
}

#[test]
fn short_values_are_spelt_as_people_spell_them() {
    for (name, value, spelling) in [
        ("Decimal", "42", "[4 2]"),
        ("Decimal", "-0.25", "[0 . -2 -5]"),
        ("Decimal", "1999", "[2 0 0 -1]"),
        ("UnsignedDecimal", "1200", "[1 2 0 0]"),
        ("Binary", "5/8", "[0 . 1 0 1]"),
        ("Knuth", "i", "[1 0 . 2]"),
        ("UnsignedGolden", "2", "[1 0 . 0 1]"),
        ("ThreeHalves", "2/3", "[0 . 1]"),
        ("Eisenstein", "0", "[0]"),
    ] {
        let number = subject(name).loaded.parse_number(value).unwrap();
        let spelt = subject(name).loaded.parse_number(spelling).unwrap();
        assert_eq!(number, spelt);
        assert!(
            number.to_string().len() <= spelling.len(),
            "{name}: {number}"
        );
    }
}

#[test]
fn a_value_with_no_finite_expansion_is_no_number() {
    for (name, text) in [
        ("Decimal", "1/3"),
        ("Binary", "0.1"),
        ("Golden", "1/2"),
        ("Eisenstein", "i"),
        ("NegativeGolden", "-12"),
        ("OnePlusRootThree", "2"),
        ("ThreeHalves", "2"),
        ("EvenDigits", "41"),
        ("LargeDigits", "1"),
        ("IrrationalDigits", "1"),
        ("UnsignedGoldenSquare", "base - 1"),
    ] {
        let subject = subject(name);
        assert_eq!(
            subject.loaded.parse_number(text),
            Err(Error::NoFiniteExpansion),
            "{name}"
        );
        assert!(subject.parse(text).prefix(50).is_ok());
    }
}

/// There are millions of carries here, more than a stream's search may follow.
#[test]
fn digits_of_very_different_sizes_give_finite_strings() {
    let systems = numsys_conformance::shared(
        "system Spread { base = 2; alphabet = {0, ±1/1000, ±1000}; }\n\
         system SpreadUnsigned { base = 2; alphabet = {0, 1/1000, 1000, 2000}; }\n\
         system SpreadGolden { base = (1 + sqrt(5))/2; alphabet = {0, ±1/1000, ±1000}; }",
    );
    assert_eq!(systems.len(), 3);
    for subject in systems.iter().map(Subject::new) {
        for value in [1, 42, i128::MAX] {
            let expected = subject.integer(value);
            let prefix = subject.parse(&value.to_string()).prefix(600).unwrap();
            assert!(subject.value(&prefix).minus(&expected).is_zero(), "{value}");
            finite(&subject, &value.to_string(), &expected);
        }
    }
}
