//! Bases π and e, and those constants as values.

use std::cmp::Ordering;
use std::f64::consts::{E, PI};
use std::hash::{BuildHasher, RandomState};

use numsys::__private::Compiled as _;
use numsys::{Complex64, Error};
use numsys_conformance::{compile, conventional, sample_size};
use numsys_oracle::{Constant, Rng};
use numsys_plan::OperatorId;

use super::subjects::{Number, Subject, indices, subject};

fn invented(statements: &str) -> Subject {
    Subject::new(&compile(statements))
}

fn number(subject: &Subject, text: &str) -> Number {
    let number = subject.loaded.parse_number(text);
    number.unwrap_or_else(|error| panic!("{}: {text}: {error}", subject.name))
}

#[test]
fn the_constants_have_the_oracles_decimals_in_every_kind_of_system() {
    let places = sample_size(700, 6000);
    for (text, constant) in [("pi", Constant::Pi), ("exp(1)", Constant::E)] {
        let expected = constant.numerals(places as u32);
        for name in [
            "Decimal",
            "Golden",
            "Eisenstein",
            "ThreeHalves",
            "Pi",
            "NegativeEuler",
        ] {
            let decimal = subject(name).parse(text).to_decimal(places + 12).unwrap();
            assert_eq!(
                decimal.replace('.', "")[..=places],
                expected,
                "{text} in {name}"
            );
        }
    }
}

#[test]
fn a_formula_has_its_value_in_the_library_and_in_the_interpreter() {
    let i = Complex64::I;
    let systems = [
        "base = 2i; alphabet = -2..=2;",
        "base = 10; alphabet = -6..=6;",
        "base = pi; alphabet = -2..=2;",
        "base = pi; alphabet = 0..=3;",
    ]
    .map(|statements| {
        let system = format!("system Test {{ {statements} }}");
        let interpreted = numsys_interpreter::System::parse(system.as_str()).unwrap();
        (statements, compile(statements).loaded, interpreted)
    });
    for (text, expected) in [
        ("pi^2/6", (PI * PI / 6.0).into()),
        ("2*e", (2.0 * E).into()),
        ("2e", (2.0 * E).into()),
        ("2e-3", Complex64::from(0.002)),
        ("-π² + e^-2", (E.powi(-2) - PI * PI).into()),
        ("(pi + e)/(pi - e)", ((PI + E) / (PI - E)).into()),
        (
            "sqrt(2)*pi + phi/exp(3)",
            (2f64.sqrt() * PI + (0.5 + 1.25f64.sqrt()) / E.powi(3)).into(),
        ),
        (
            "(pi - 3.141592653589793238462643)*10^25",
            3.832_795_028_841_972.into(),
        ),
        ("pi^600/e^686", (600.0 * PI.ln() - 686.0).exp().into()),
        ("pi*exp(pi*i/2) + 1/(e + i)", PI * i + 1.0 / (E + i)),
    ] {
        for (statements, loaded, interpreted) in &systems {
            let evaluated = interpreted.evaluate(text);
            let parsed = loaded.parse_stream(text);
            let is_unsigned = loaded.plan().conversion.is_unsigned;
            if is_unsigned && expected.im == 0.0 && expected.re < 0.0 {
                assert!(
                    matches!((parsed, evaluated), (Err(Error::Negative), Err(_))),
                    "{text}"
                );
                continue;
            }
            if expected.im != 0.0 && !loaded.plan().frame.complex {
                assert!(
                    matches!((parsed, evaluated), (Err(Error::NotReal), Err(_))),
                    "{text}"
                );
                continue;
            }
            for value in [
                parsed.unwrap().to_complex().unwrap(),
                evaluated.unwrap().to_complex().unwrap(),
            ] {
                let error = (value - expected).l1_norm() / expected.l1_norm();
                assert!(error < 1e-12, "{text} is {value} in {statements}");
            }
        }
    }
}

#[test]
fn the_constants_convert_where_there_is_no_redundancy() {
    let decimal = conventional()
        .into_iter()
        .find(|each| each.system.snake_name == "plain_decimal");
    let digits = Subject::new(&decimal.unwrap())
        .parse("pi")
        .prefix(500)
        .unwrap();
    let numerals: String = indices(&digits).iter().map(u8::to_string).collect();
    assert_eq!(numerals, Constant::Pi.numerals(499));
}

#[test]
fn a_value_is_finite_exactly_if_its_coefficients_are_digits() {
    let (pi, euler, half) = (
        subject("Pi"),
        subject("NegativeEuler"),
        subject("UnsignedHalfPi"),
    );
    for (subject, value, digits) in [
        (pi, "pi", "[1 0]"),
        (pi, "2", "[2]"),
        (pi, "base^2 - 2 + 1/π", "[1 0 -2 . 1]"),
        (pi, "(pi^3 - 1)/(pi - 1)", "[1 1 1]"),
        (pi, "pi^4000", "[1] * base^4000"),
        (euler, "e + e^2/2 - 1/e", "[1/2 -1 0 . 1]"),
        (half, "pi^2/4 + 2/pi", "[1 0 0 . 1]"),
    ] {
        assert_eq!(
            number(subject, value).to_string(),
            number(subject, digits).to_string()
        );
    }
    for (subject, value) in [
        (pi, "3"),
        (pi, "1/2"),
        (pi, "3*pi"),
        (pi, "e"),
        (pi, "1/(pi - 1)"),
        (half, "pi"),
    ] {
        assert_eq!(
            subject.loaded.parse_number(value),
            Err(Error::NoFiniteExpansion),
            "{value}"
        );
        assert!(subject.loaded.parse_stream(value).is_ok(), "{value}");
    }
    assert_eq!(
        subject("Golden").loaded.parse_number("pi"),
        Err(Error::NoFiniteExpansion)
    );
    assert_eq!(
        number(subject("Golden"), "pi - π + 2"),
        number(subject("Golden"), "2")
    );
}

#[test]
fn digits_repeat_if_the_power_series_does() {
    let periodic =
        |name, text| (subject(name).loaded.parse_periodic(text)).map(|digits| digits.to_string());
    for (name, value, digits) in [
        ("Pi", "1/(pi - 1)", "[0 . (1)*]"),
        ("Pi", "pi^3/(pi + 1)", "[1 -1 1 . (-1 1)*]"),
        ("Pi", "2/pi + 1/(pi^4 - pi)", "[0 . 2 (0 0 1)*]"),
        ("Pi", "pi^2", "[1 0 0]"),
        ("NegativeEuler", "1/(2*e + 2)", "[0 . (-1/2)*]"),
        ("UnsignedHalfPi", "2/(pi - 2)", "[0 . (1)*]"),
    ] {
        assert_eq!(periodic(name, value), periodic(name, digits), "{value}");
    }
    for (name, value) in [
        ("Pi", "1/(pi - 2)"),
        ("Pi", "1/(pi - 1)^2"),
        ("Pi", "1/3"),
        ("Decimal", "e"),
    ] {
        assert_eq!(periodic(name, value), Err(Error::NotPeriodic), "{value}");
    }
    let interpreted =
        numsys_interpreter::System::parse("system Pi { base = pi; alphabet = -2..=2; }").unwrap();
    let digits = interpreted.periodic("[1 0] + 1/(base - 1)").unwrap();
    assert_eq!(Ok(digits.to_string()), periodic("Pi", "[1 0 . (1)*]"));
}

#[test]
fn exact_arithmetic_has_no_carries() {
    let (pi, half) = (subject("Pi"), subject("UnsignedHalfPi"));
    let (a, b) = (number(pi, "[1 -1 . 0 1]"), number(pi, "[1 . 1]"));
    assert_eq!(a.exact_add(&b), Ok(number(pi, "[1 0 . 1 1]")));
    assert_eq!(a.exact_sub(&b), Ok(number(pi, "[1 -2 . -1 1]")));
    assert_eq!(a.exact_mul(&b), Ok(number(pi, "[1 0 . -1 1 1]")));
    assert!(a.exact_sub(&a).unwrap().is_zero());
    assert!(a.exact_mul(&number(pi, "0")).unwrap().is_zero());
    assert_eq!(number(pi, "2").exact_add(&b), Err(Error::Endless));
    let (one, base) = (number(half, "1"), number(half, "base"));
    assert_eq!(one.exact_sub(&base), Err(Error::Negative));
    assert_eq!(base.exact_sub(&one), Err(Error::Endless));
}

#[test]
fn a_converted_value_has_greedy_digits() {
    let greedy = invented("base = pi; alphabet = 0..=3;");
    for (text, value) in [
        ("7", 7.0),
        ("3*pi + 3", 3.0 * PI + 3.0),
        ("100*e", 100.0 * E),
    ] {
        let prefix = greedy.parse(text).prefix(12).unwrap();
        let mut rest = value / PI.powi(prefix.exponent() as i32);
        for digit in indices(&prefix) {
            assert_eq!(f64::from(digit), (rest * PI).floor(), "{text} is {prefix}");
            rest = (rest * PI).fract();
        }
    }
    assert_eq!(
        greedy.parse("3*pi + 2/pi^2").prefix(9).unwrap(),
        number(&greedy, "[3 0 . 0 2]")
    );
    assert_eq!(number(&greedy, "3*pi + 3"), number(&greedy, "[3 3]"));
}

#[test]
fn a_number_converts_exactly_where_it_can() {
    let (pi, half, binary) = (subject("Pi"), subject("UnsignedHalfPi"), subject("Binary"));
    let negative = invented("base = -pi; alphabet = -2..=2;");
    let convert = |from, text, to: &Subject| to.loaded.convert_number(&number(from, text));
    let far = "[1 2 0 -1] * base^1000000000001";
    assert_eq!(
        convert(pi, far, &negative),
        Ok(number(&negative, "[1 -2 0 1] * base^1000000000001"))
    );
    assert_eq!(convert(half, "[1 . 1]", pi), Ok(number(pi, "[1 . 2]")));
    assert_eq!(convert(pi, "[-2]", binary), Ok(number(binary, "-2")));
    assert_eq!(convert(binary, "[1 0]", pi), Ok(number(pi, "[2]")));
    assert_eq!(convert(pi, "[-1 0]", half), Err(Error::Negative));
    for (from, text, to) in [
        (pi, "[1 0]", binary),
        (pi, "[1 0]", subject("NegativeEuler")),
        (half, "[1] * base^1000000000001", pi),
        (binary, "[1 1]", pi),
    ] {
        assert_eq!(
            convert(from, text, to),
            Err(Error::NoFiniteExpansion),
            "{text}"
        );
    }
}

/// A divisor that stays small, followed by anything, is as close to 0 as a string of its length can be.
#[test]
fn close_numbers_are_ordered_and_only_equal_strings_are_equal() {
    let (hasher, mut rng) = (RandomState::new(), Rng::new(4));
    for subject in ["Pi", "NegativeEuler"].map(subject) {
        let (oracle, loaded) = (&subject.oracle, &subject.loaded);
        for length in [1, 20, 70, 300] {
            let head = oracle.random_word(&mut rng, length);
            let tail = oracle.toward_zero(&[oracle.zero() + 1], length);
            let a = loaded.number(head.clone(), 3);
            let b = loaded.number([head, tail].concat(), 3);
            let gap = subject
                .value(&a)
                .minus(&subject.value(&b))
                .shifted(2 * length as i64);
            let expected = gap.to_complex().re.partial_cmp(&0.0);
            assert_ne!(expected, Some(Ordering::Equal));
            assert_eq!(loaded.order(&a, &b), expected, "{a} and {b}");
            assert_eq!(loaded.order(&b, &a), expected.map(Ordering::reverse));

            let padded = loaded.number(
                [vec![oracle.zero()], indices(&a), vec![oracle.zero()]].concat(),
                4,
            );
            assert!(a == padded && a != b);
            assert_eq!(hasher.hash_one(&a), hasher.hash_one(&padded));
        }
    }
}

#[test]
fn only_a_single_digit_can_be_a_tie() {
    let euler = subject("NegativeEuler");
    for (text, rounded) in [
        ("[1/2]", "0"),
        ("[-1/2]", "0"),
        (&format!("[1/2 . {}1]", "0 ".repeat(499)), "1"),
        (&format!("[1/2 . {}1]", "0 ".repeat(500)), "0"),
    ] {
        assert_eq!(number(euler, text).to_decimal(0), rounded);
    }
    assert_eq!(number(subject("Pi"), "[1 0]").to_complex().re, PI);
}

/// The longest runs have rows of the greatest length, and products by transforms.
#[test]
fn long_results_are_right_in_invented_bases() {
    let bits = sample_size(1500, 9000) as f64;
    for statements in [
        "base = 40*pi; alphabet = -70..=70;",
        "base = -2*e/5; alphabet = 0..=1;",
        "base = 1000001*e/1000000; alphabet = {0, ±1/7, ±1000/3, ±1000/6};",
    ] {
        let subject = invented(statements);
        let count = subject.digits_in(bits).min(sample_size(1200, 6000));
        let (x, y) = (subject.parse("22/7"), subject.parse("-5/3"));
        let (x_exact, y_exact) = (subject.ratio(22, 7), subject.ratio(-5, 3));
        for (operator, exact) in [
            (OperatorId::MULTIPLY, x_exact.times(&y_exact)),
            (OperatorId::DIVIDE, x_exact.over(&y_exact)),
            (OperatorId::SUBTRACT, x_exact.minus(&y_exact)),
        ] {
            let result = subject
                .loaded
                .apply(operator, &[x.clone(), y.clone()])
                .unwrap();
            subject.hold(&result, &exact, count);
            let binary = super::subjects::subject("Binary");
            let back = subject.loaded.convert(&binary.loaded.convert(&result));
            subject.hold(&back, &exact, count / 2);
        }
    }
}

/// With Y = 1/π, step k of a product takes W to π·(W − p) + x·π^−(δ + 1), however many steps came before.
#[test]
fn a_trace_shows_rounded_residuals_and_refuses_exact_ones() {
    use numsys_interpreter::{Residual, System, TraceOptions};
    let system = System::parse("system Pi { base = pi; alphabet = -2..=2; }").unwrap();
    let (operator, operands) = (
        system.operator("mul").unwrap(),
        ["1/3".into(), "[0 . 1]".into()],
    );
    let mut options = TraceOptions::default();
    options.digits = Some(150);
    let trace = operator.trace(&operands, &options).unwrap();
    let value = |digit| system.digit_text(digit).parse::<f64>().unwrap();
    let mut rest = 0.0;
    for step in trace.steps() {
        let Some(Residual::Sequential { value: shown, .. }) = &step.residual else {
            panic!("a step has no residual");
        };
        let expected = PI * rest + value(step.read[0]) / PI.powi(trace.delay() as i32 + 1);
        assert!(
            (shown.re - expected).abs() < 1e-13,
            "{shown} is not {expected}"
        );
        rest = shown.re - value(step.digit.unwrap());
    }
    options.exact = true;
    let refusal = operator.trace(&operands, &options).unwrap_err();
    assert!(refusal.to_string().contains("need an algebraic base"));
}
