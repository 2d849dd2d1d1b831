//! From one system to another: numbers exactly, and streams to any length.

use numsys::__private::DigitIndex;
use numsys::Error;
use numsys_conformance::{sample_size, shared};
use numsys_oracle::Rng;

use super::subjects::{Exact, Number, SUBJECTS, Subject, indices, subject};

/// Two systems with integer digits, where the source's base is a polynomial in the target's.
struct Nested {
    source: &'static Subject,
    target: &'static Subject,
    /// The source's base, as the target's oracle has it.
    base: Exact,
}

impl Nested {
    /// The polynomial has these `coefficients`, the constant term first, over `divisor`.
    fn new(source: &str, target: &str, coefficients: &[i128], divisor: i128) -> Nested {
        let target = subject(target);
        let horner = |sum: Exact, &c: &i128| sum.shifted(1).plus(&target.integer(c));
        let sum = coefficients.iter().rev().fold(target.integer(0), horner);
        Nested {
            source: subject(source),
            target,
            base: sum.over(&target.integer(divisor)),
        }
    }

    /// A number of the source, as the target's oracle has it.
    fn value(&self, number: &Number) -> Exact {
        let (digits, one) = (self.source.oracle.digits(), self.target.integer(1));
        let digit = |index: u8| self.target.integer(digits[usize::from(index)].0 as i128);
        let horner = |sum: Exact, index| sum.times(&self.base).plus(&digit(index));
        let integer = (indices(number).into_iter()).fold(self.target.integer(0), horner);
        let places = number.exponent() - number.digits().len() as i64;
        let power = (0..places.abs()).fold(one, |power, _| power.times(&self.base));
        match places < 0 {
            true => integer.over(&power),
            false => integer.times(&power),
        }
    }
}

/// Pairs in which every number of the first has a finite string in the second.
fn nested_pairs() -> [Nested; 12] {
    [
        Nested::new("Binary", "Decimal", &[2], 1),
        Nested::new("Hexadecimal", "NegativeBinary", &[16], 1),
        Nested::new("NegativeBinary", "Radix4", &[-2], 1),
        Nested::new("ThreeHalves", "ThreeHalves", &[0, 1], 1),
        Nested::new("Ternary", "Eisenstein", &[3], 1),
        Nested::new("Golden", "GoldenSquare", &[-1, 1], 1),
        Nested::new("GoldenSquare", "Golden", &[1, 1], 1),
        Nested::new("NegativeGolden", "Golden", &[0, -1], 1),
        Nested::new("Golden", "GoldenPentagon", &[0, 1], 1),
        Nested::new("Knuth", "Penney", &[2, 2], 1),
        Nested::new("RealPenney", "Knuth", &[-2, 1], 2),
        Nested::new("RealEisenstein", "WiderEisenstein", &[0, 1], 1),
    ]
}

#[test]
fn a_number_keeps_its_exact_value() {
    let mut rng = Rng::new(1);
    for pair in nested_pairs() {
        for longest in [1, 5, 20, 150] {
            let number = pair.source.random(&mut rng, longest);
            let names = format!("{} to {}: {number}", pair.source.name, pair.target.name);
            let converted = pair.target.loaded.convert_number(&number).expect(&names);
            let gap = pair.target.value(&converted).minus(&pair.value(&number));
            assert!(gap.is_zero(), "{names}");
        }
    }
}

/// The extreme strings leave the most for the digits not yet read to add.
#[test]
fn any_string_converts_as_a_stream() {
    let mut rng = Rng::new(2);
    for pair in nested_pairs() {
        let (source, length) = (pair.source, pair.source.digits_in(600.0));
        let last = source.oracle.digit_count() as u8 - 1;
        let random = source.oracle.random_word(&mut rng, length);
        for digits in [random, vec![0; length], vec![last; length]] {
            let expected = pair.value(&source.loaded.number(digits.clone(), 3));
            let stream = source.loaded.stream(digits.into_iter().map(DigitIndex), 3);
            let converted = pair.target.loaded.convert(&stream);
            for bits in [1.0, 150.0, 800.0] {
                (pair.target).hold(&converted, &expected, pair.target.digits_in(bits));
            }
        }
    }
}

#[test]
fn every_system_is_a_source_and_a_target() {
    let mut rng = Rng::new(3);
    for own in SUBJECTS.iter() {
        for _ in 0..sample_size(1, 6) {
            let other = &SUBJECTS[rng.below(SUBJECTS.len())];
            for (source, target) in [(own, other), (other, own)] {
                let bottom = 7 * (1 + rng.below(1 << 20) as i128);
                let converted = target
                    .loaded
                    .convert(&source.parse(&format!("355/{bottom}")));
                target.hold(
                    &converted,
                    &target.ratio(355, bottom),
                    target.digits_in(400.0),
                );
            }
        }
    }
}

#[test]
fn a_long_complex_stream_changes_its_frame() {
    let names = ["Eisenstein", "Penney", "ImaginaryRootTwo", "ComplexCubic"];
    for (source, target) in names.into_iter().zip(names.into_iter().cycle().skip(1)) {
        let (source, target) = (subject(source), subject(target));
        let converted = target.loaded.convert(&source.parse("3/10 - sqrt(-5)/7"));
        let count = target.digits_in(9000.0);
        let prefix = converted.prefix(count).unwrap();
        let root = target.value(&prefix).minus(&target.ratio(3, 10));
        let error = root.times(&root).plus(&target.ratio(5, 49));
        let units = error.shifted(count as i64 - prefix.exponent()).modulus();
        assert!(root.to_complex().im < 0.0, "{}", target.name);
        assert!(
            units <= 2.0001 * root.modulus() * target.oracle.bound(),
            "{}",
            target.name
        );
    }
}

#[test]
fn digits_do_not_depend_on_how_a_conversion_is_read() {
    for (source, target) in [("Golden", "Decimal"), ("LargestRadix", "NearOne")] {
        let (source, target) = (subject(source), subject(target));
        let [whole, stepwise] = [(); 2].map(|()| target.loaded.convert(&source.parse("sqrt(2)")));
        let stepwise: Vec<_> = stepwise.digits().unwrap().take(3000).collect();
        assert!(whole.prefix(3000).unwrap().digits().eq(stepwise));
    }
}

#[test]
fn a_huge_exponent_converts_at_once() {
    let (binary, decimal) = (subject("Binary"), subject("Decimal"));
    let huge = binary.parse("[1] * base^1000000000000000000");
    assert_eq!(
        decimal.loaded.convert(&huge).to_decimal(5).unwrap(),
        "1.63583e301029995663981195"
    );
    let in_near_one = subject("NearOne")
        .loaded
        .convert(&decimal.loaded.convert(&huge));
    assert_eq!(
        in_near_one.to_decimal(5).unwrap(),
        "1.63583e301029995663981195"
    );
    let beyond = decimal.parse("[1] * base^9000000000000000000");
    assert_eq!(
        binary.loaded.convert(&beyond).exponent(),
        Err(Error::ExponentOverflow)
    );
}

#[test]
fn a_number_converts_through_what_two_fields_share() {
    let own = shared(
        "system FourthRoot { base = root(x^4 - 2, near 1.2); alphabet = -1..=1; }\n\
         system Silver { base = 1 + sqrt(2); alphabet = -2..=2; }",
    );
    let own: Vec<_> = own.iter().map(Subject::new).collect();
    let find = |name| (own.iter().find(|own| own.name == name)).unwrap_or_else(|| subject(name));
    let endless = || Err(Error::NoFiniteExpansion);
    for (source, text, target, expected) in [
        ("FourthRoot", "[1 0 1]", "Silver", Ok("[1 0]")),
        ("FourthRoot", "[1 1]", "Silver", endless()),
        ("ComplexQuartic", "[1 0 0]", "ImaginaryRootTwo", Ok("[1 0]")),
        ("GoldenPentagon", "z + z^4", "Golden", Ok("[0 . 1]")),
        (
            "GoldenPentagon",
            "z + base^-300",
            "Golden",
            Err(Error::NotReal),
        ),
        ("Golden", "[1 0 . 0 1]", "Decimal", Ok("2")),
        ("Golden", "[1 0]", "Decimal", endless()),
        ("Decimal", "0.1", "Binary", endless()),
        ("Decimal", "0.5", "Golden", endless()),
        ("Eisenstein", "w", "Knuth", endless()),
        ("Eisenstein", "-42", "Tribonacci", Ok("-42")),
        ("Knuth", "1 + i/2^900", "Binary", Err(Error::NotReal)),
        (
            "Knuth",
            "[1] * base^1000000000000001",
            "Binary",
            Err(Error::NotReal),
        ),
        (
            "Knuth",
            "[1] * base^1000000000000002",
            "Binary",
            Ok("[-1] * base^1000000000000002"),
        ),
        ("Knuth", "-1/2^900", "CarrySave", Err(Error::Negative)),
        ("Golden", "[1 -1 -1]", "CarrySave", Ok("0")),
        (
            "Binary",
            "[1] * base^1000000000000000",
            "Decimal",
            endless(),
        ),
        (
            "Hexadecimal",
            "[1] * base^9000000000000000000",
            "Binary",
            Err(Error::ExponentOverflow),
        ),
    ] {
        let (source, target) = (&find(source).loaded, &find(target).loaded);
        assert_eq!(
            target.convert_number(&source.parse_number(text).unwrap()),
            expected.map(|text| target.parse_number(text).unwrap()),
            "{text} from {source:?} to {target:?}"
        );
    }
}
