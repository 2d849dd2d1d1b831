//! `eval`.

use num_complex::Complex64;
use numsys_algebra::{IBig, RBig, UBig};
use numsys_oracle::Rng;
use serde_json::Value;

use crate::{SUBJECTS, Subject, integer, json, output, refuses, subject, word};

pub fn eval(subject: &Subject, expression: &str, digits: usize) -> Value {
    json(&subject.args(
        "eval",
        &[expression, "--json", "--digits", &digits.to_string()],
    ))
}

/// The exact value of decimal text, such as `-0.25` or `1.5e-7`.
pub fn exact(text: &str) -> RBig {
    let (mantissa, power) = text.split_once('e').unwrap_or((text, "0"));
    let places = mantissa
        .split_once('.')
        .map_or(0, |(_, fraction)| fraction.len());
    let power = power.parse::<i64>().unwrap() - places as i64;
    let (whole, ten) = (
        mantissa.replace('.', "").parse::<IBig>().unwrap(),
        UBig::from(10u8),
    );
    RBig::from_parts(
        whole * ten.pow(power.max(0) as usize),
        ten.pow((-power).max(0) as usize),
    )
}

pub fn part(result: &Value, key: &str) -> RBig {
    exact(result[key].as_str().unwrap())
}

pub fn is_within(result: &Value, re: &RBig, im: &RBig) -> bool {
    (part(result, "re") - re).sqr() + (part(result, "im") - im).sqr()
        <= part(result, "error_bound").sqr()
}

#[test]
fn digit_strings_agree_with_exact_arithmetic() {
    let mut rng = Rng::new(3);
    for subject in SUBJECTS.iter() {
        let oracle = subject.oracle();
        let [a, b, c, d] = [(); 4].map(|()| oracle.random_word(&mut rng, 30));
        let [ta, tb, tc, td] = [&a, &b, &c, &d].map(|word| subject.spelt(word));
        let result = eval(subject, &format!("({ta} * {tb} + {tc}) / {td}"), 200);
        let (digits, exponent) = (word(&result["digits"]), integer(&result["exponent"]));
        assert_eq!(digits.len(), 200);

        let [a, b, c, d] = [&a, &b, &c, &d].map(|word| oracle.value(word));
        let (top, quotient) = (&(&a * &b) + &c, oracle.value(&digits).shifted(exponent));
        let ((re, im), divisor) = (
            (&top - &(&quotient * &d)).shifted(200 - exponent).to_f64(),
            d.to_f64(),
        );
        assert!(
            re.hypot(im) / divisor.0.hypot(divisor.1) <= oracle.bound() * (1.0 + 1e-9),
            "{}",
            subject.name
        );

        let (re, im) = quotient.to_f64();
        let [x, y] = ["re", "im"].map(|key| result[key].as_str().unwrap().parse::<f64>().unwrap());
        assert!(
            (Complex64::new(x, y) / Complex64::new(re, im) - 1.0).norm() < 1e-12,
            "{}",
            subject.name
        );
    }
}

#[test]
fn the_error_bound_holds_and_is_close() {
    let third = RBig::from_parts(1.into(), 3u8.into());
    for name in [
        "Binary",
        "Decimal",
        "Golden",
        "Hundred",
        "ThreeHalves",
        "GoldenBits",
        "Knuth",
        "Eisenstein",
        "NoLattice",
    ] {
        let subject = subject(name);
        let (oracle, is_complex) = (subject.oracle(), subject.report["complex"] == true);
        for digits in [1, 7, 150] {
            let (expression, im) = match is_complex {
                true => ("(1000 + 0.5i) / 3", &third / RBig::from(2)),
                false => ("1000 / 3", RBig::ZERO),
            };
            let result = eval(subject, expression, digits);
            assert!(
                is_within(&result, &(&third * RBig::from(1000)), &im),
                "{name}: {result}"
            );
            let (modulus, places) = (
                oracle.base().0.hypot(oracle.base().1),
                integer(&result["exponent"]) - digits as i64,
            );
            let bound: f64 = result["error_bound"].as_str().unwrap().parse().unwrap();
            assert!(
                bound <= 1.4 * oracle.bound() * modulus.powi(places as i32),
                "{name}: {result}"
            );
        }
    }
}

#[test]
fn values_have_their_meaning() {
    for (name, expression, re, im) in [
        ("Binary", "-1/8", "-0.125", "0"),
        ("Binary", "- 2^2 + -[0.1T]", "-4.25", "0"),
        ("Binary", "−3 × 0.5 ÷ 4", "-0.375", "0"),
        ("Binary", "[0 . (1 0)*] * 3", "2", "0"),
        ("Binary", "[1T] * base^-2 * 3", "0.75", "0"),
        ("Binary", "[1 1]^-2 * 9 + [1]^0", "2", "0"),
        ("Binary", "i * i", "-1", "0"),
        ("Binary", "sqrt(2) * sqrt(8) - 1", "3", "0"),
        ("Binary", "[1] - [1]", "0", "0"),
        ("Decimal", "root(x^3 - 2) * root(x^3 - 4) * [1]", "2", "0"),
        ("Golden", "base * base - base", "1", "0"),
        ("NonNegative", "1 - 0.25", "0.75", "0"),
        ("NonNegative", "[2] * (3 - 1)", "4", "0"),
        ("Eisenstein", "-w * [w] - w", "1", "0"),
        (
            "Eisenstein",
            "(0.3+0.2i) * [1] / (1 + 2w) * sqrt(3)",
            "0.2",
            "-0.3",
        ),
        ("Penney", "(1 + i) * (1 - 2i)", "3", "-1"),
    ] {
        let result = eval(subject(name), expression, 90);
        assert!(
            is_within(&result, &exact(re), &exact(im)),
            "{expression}: {result}"
        );
        assert!(
            part(&result, "error_bound") < exact("1e-10"),
            "{expression}: {result}"
        );
    }
}

#[test]
fn a_value_of_the_field_has_a_finite_expansion() {
    let golden = subject("Golden");
    for expression in ["42", "(3 + 7sqrt(5))", "(sqrt(2)sqrt(10))"] {
        let digits = word(&eval(golden, expression, 80)["digits"]);
        assert!(
            digits[30..].iter().all(|&digit| digit == golden.index("0")),
            "{expression}"
        );
    }
}

#[test]
fn the_digits_are_those_of_generated_types() {
    use numsys_systems::eisenstein::{Digit, Stream};
    let [x, y, z] = ["0.3+0.2i", "[0 . 1 w -1]", "2-w"].map(|text| text.parse::<Stream>().unwrap());
    let expected = (x * y / z).prefix(9000).unwrap();
    let result = eval(
        subject("Eisenstein"),
        "(0.3+0.2i) * [0 . 1 w -1] / (2-w)",
        9000,
    );
    assert_eq!(integer(&result["exponent"]), expected.exponent());
    assert!(
        word(&result["digits"])
            .into_iter()
            .map(usize::from)
            .eq(expected.digits().map(Digit::index))
    );
}

/// The digit text, the value and the error bound.
fn lines(args: &[&str]) -> [String; 3] {
    let text = output(args);
    let mut lines = text
        .lines()
        .map(|line| line[8..].trim_start_matches("at most ").to_owned());
    [(); 3].map(|()| lines.next().unwrap())
}

#[test]
fn what_is_printed_reads_back() {
    for (expression, form) in [
        ("1/3", "--digits=30"),
        ("-5/7", "--compact"),
        ("3^-5000", "--compact"),
        ("7^400", "--digits=30"),
    ] {
        let [digits, ..] = lines(&["eval", "binary", expression, form]);
        // The text may have zeros between the point and the digits, so more are read back.
        let binary = subject("Binary");
        let [(a, u), (b, v)] = [eval(binary, expression, 30), eval(binary, &digits, 100)]
            .map(|result| (integer(&result["exponent"]), word(&result["digits"])));
        assert!(binary.oracle().same_value(a, &u, b, &v), "{digits}");
    }
}

#[test]
fn far_from_one_the_value_has_a_power_of_ten() {
    let power = |base: u8, exponent| RBig::from(UBig::from(base).pow(exponent));
    for (expression, expected) in [
        ("-2^1000", -power(2, 1000)),
        ("3^-9000", RBig::ONE / power(3, 9000)),
    ] {
        let [_, value, error] = lines(&["eval", "decimal", expression, "--digits", "12"]);
        assert!(value.len() < 25, "{value}");
        assert!(
            (exact(&value) - &expected).sqr() <= exact(&error).sqr(),
            "{value} {error}"
        );
        assert!(exact(&error).sqr() < (expected * exact("1e-10")).sqr());
    }
}

#[test]
fn a_long_sum_is_no_trouble() {
    let result = eval(subject("Binary"), &vec!["[1]"; 5000].join("+"), 40);
    assert!(is_within(&result, &exact("5000"), &RBig::ZERO));
}

#[test]
fn a_mistake_is_pointed_at() {
    let deep = "(".repeat(5000) + "1" + &")".repeat(5000);
    for (name, expression, parts) in [
        (
            "Binary",
            "1 + [0 . 1 2]",
            ["\"2\" is not a digit", "EXPR:1:12"],
        ),
        ("Binary", "é * [1]", ["unknown name `é`", "EXPR:1:1"]),
        ("Binary", "[1] * (2 +", ["expected a value", "EXPR:1:11"]),
        ("Binary", "", ["expected a value", "EXPR:1:1"]),
        ("Binary", "[1] * 2i", ["not real", "EXPR:1:7"]),
        (
            "Binary",
            "[1] + 3 / (1/3 - 1/3)",
            ["division by zero", "EXPR:1:11"],
        ),
        (
            "Binary",
            "1 / [0 . 1 (-1)*]",
            ["division by zero", "EXPR:1:5"],
        ),
        ("Binary", "1 / ([1] - [1])", ["--zero-limit", "EXPR:1:5"]),
        ("Binary", "[0]^-1", ["division by zero", "EXPR:1:1"]),
        ("Binary", "[1]^(1/3)", ["must be an integer", "EXPR:1:5"]),
        (
            "Binary",
            "2^(10^30)",
            ["must be an integer from", "EXPR:1:3"],
        ),
        ("Binary", "cbrt([1])", ["digit string", "EXPR:1:6"]),
        ("Binary", "[1] * base^99999999999", ["limits", "10^1000000"]),
        ("Binary", &deep, ["limit", "EXPR:1:"]),
        ("Golden", "1 / [1 -1 -1]", ["division by zero", "EXPR:1:5"]),
        ("NonNegative", "-1", ["negative", "EXPR:1:1"]),
        (
            "NonNegative",
            "[2] - [1]",
            ["subtraction is impossible", "EXPR:1:7"],
        ),
    ] {
        refuses(&subject(name).args("eval", &[expression]), 1, &parts);
    }
}

#[test]
fn the_zero_limit_can_be_raised() {
    let expression = "1 / ([1] + [1] * base^-12000 - [1])";
    refuses(&["eval", "binary", expression], 1, &["10000 digits"]);
    let result = json(&[
        "eval",
        "binary",
        expression,
        "--zero-limit",
        "13000",
        "--json",
    ]);
    assert!(is_within(
        &result,
        &RBig::from(UBig::ONE << 12000),
        &RBig::ZERO
    ));
}
