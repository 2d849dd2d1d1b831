//! Square roots of streams: their exponents, their branch, and radicands that have none.

use numsys::__private::DigitIndex;
use numsys::{Complex64, Error};
use numsys_conformance::sample_size;
use numsys_oracle::Rng;
use numsys_plan::OperatorId;

use super::subjects::{SUBJECTS, Stream, Subject, subject};

fn apply(subject: &Subject, operator: OperatorId, operands: &[Stream]) -> Stream {
    subject.loaded.apply(operator, operands).unwrap()
}

fn root(subject: &Subject, radicand: &Stream) -> Stream {
    apply(
        subject,
        OperatorId::SQUARE_ROOT,
        std::slice::from_ref(radicand),
    )
}

#[test]
fn the_root_of_a_square_is_the_principal_one_in_every_system() {
    for subject in SUBJECTS.iter() {
        if subject.loaded.divider().is_err() {
            continue;
        }
        let mut rng = Rng::new(2);
        for _ in 0..sample_size(3, 12) {
            let number = subject.random(&mut rng, 12);
            let exact = subject.value(&number);
            if exact.is_zero() {
                continue;
            }
            let value = exact.to_complex();
            let is_imaginary = value.re.abs() < 1e-12 * value.im.abs();
            let expected = match if is_imaginary { value.im } else { value.re } > 0.0 {
                true => exact,
                false => subject.integer(0).minus(&exact),
            };
            let x = Stream::from(number);
            let square = apply(subject, OperatorId::MULTIPLY, &[x.clone(), x]);
            subject.hold(
                &root(subject, &square),
                &expected,
                subject.digits_in(100.0).min(300),
            );
        }
    }
}

#[test]
fn a_radicand_near_the_negative_axis_gets_its_principal_root() {
    for name in [
        "Knuth",
        "Eisenstein",
        "Penney",
        "GaussianDigits",
        "ComplexFraction",
    ] {
        let subject = subject(name);
        for size in [4.0, 0.3, 1e-31, 7e40] {
            // The last is so near that it counts as on the axis.
            for (slope, side) in [
                (0.0, 1.0),
                (1e-8, 1.0),
                (-0.2, -1.0),
                (-1e-8, -1.0),
                (-1e-13, 1.0),
            ] {
                let radicand = Complex64::new(-size, slope * size);
                let x = subject.loaded.stream_of_complex(radicand).unwrap();
                let found = root(subject, &x).to_complex().unwrap();
                let error = (found * found / radicand - 1.0).l1_norm();
                assert!(
                    error < 1e-14 && found.im * side > 0.0,
                    "{name}: √({radicand}) = {found}"
                );
            }
        }
    }
}

#[test]
fn a_negative_radicand_is_an_error_in_a_real_system() {
    for name in [
        "Binary",
        "Golden",
        "NegativeBinary",
        "NegativeUnsigned",
        "Lopsided",
    ] {
        let subject = subject(name);
        for text in ["-1", "-1/3", "-1e-40", "-3e40"] {
            let found = root(subject, &subject.parse(text)).exponent();
            assert_eq!(found, Err(Error::NegativeRadicand), "{name}: {text}");
        }
    }
}

#[test]
fn an_exact_zero_has_the_root_zero_and_a_computed_one_meets_the_limit() {
    for name in ["Binary", "Knuth", "ThreeHalves"] {
        let subject = subject(name);
        let zeros = std::iter::repeat_n(DigitIndex(subject.oracle.zero()), 500);
        for zero in [subject.parse("0"), subject.loaded.stream(zeros, 3)] {
            let found = root(subject, &zero);
            assert!(subject.value(&found.prefix(9).unwrap()).is_zero(), "{name}");
            assert!(subject.loaded.is_known_zero(&found), "{name}");
        }

        let x = subject.parse("1/7");
        let zero = apply(subject, OperatorId::SUBTRACT, &[x.clone(), x.clone()]);
        let error = root(subject, &zero)
            .with_zero_limit(300)
            .exponent()
            .unwrap_err();
        assert!(
            matches!(error, Error::ZeroLimit { limit: 300, .. }),
            "{name}: {error}"
        );
        assert!(error.to_string().starts_with("a radicand"), "{error}");

        // A higher limit goes on to a radicand that is only tiny.
        let tiny = apply(
            subject,
            OperatorId::ADD,
            &[zero, subject.parse("[1] * base^-600")],
        );
        let found = root(subject, &tiny).with_zero_limit(300);
        assert!(found.exponent().is_err(), "{name}");
        let expected = subject.integer(1).shifted(-300);
        subject.hold(&found.with_zero_limit(1000), &expected, 40);
    }
}
