//! Expressions, to the library's reader and the spec's alike, against values worked out in `f64`.

use std::f64::consts::{PI, TAU};

use numsys::{Complex64, Error};
use numsys_oracle::Rng;

use super::{assert_advice, is_near, subject};

const PHI: f64 = 1.618_033_988_749_895;

fn turn(part: f64) -> Complex64 {
    Complex64::new((TAU * part).cos(), (TAU * part).sin())
}

#[track_caller]
fn assert_value(name: &str, text: &str, value: Complex64) {
    let (library, exact) = (
        subject(name).library_reading(text),
        subject(name).exact_reading(text),
    );
    assert!(
        library.as_ref().is_ok_and(|read| is_near(*read, value)),
        "{name}: {text}: {library:?}"
    );
    assert!(
        exact.as_ref().is_ok_and(|read| is_near(*read, value)),
        "{name}: {text}: {exact:?}"
    );
}

/// What each of the two readers says of a text that it refuses.
#[track_caller]
fn messages(name: &str, text: &str) -> [String; 2] {
    let exact = subject(name).exact_reading(text).expect_err(text);
    [
        subject(name)
            .library_reading(text)
            .expect_err(text)
            .to_string(),
        format!("{}: {}", exact.message, exact.help.join("; ")),
    ]
}

#[test]
fn ordinary_spellings_of_real_numbers_are_read() {
    for (text, value) in [
        ("1e3", 1e3),
        ("-12.5e-3", -12.5e-3),
        ("1E155", 1e155),
        ("2.e3/4.", 500.0),
        ("1/2e+3 + .5e1^2", 25.0005),
        ("0x1f + 0XFF_00 - 0b101*0o17", 65236.0),
        ("0x1e-3", 27.0),
        ("phi + φ + ϕ + GoldenRatio", 4.0 * PHI),
        ("cbrt(2)", 2_f64.cbrt()),
        ("cbrt(-27/8) + ∛2 + ∜16", 0.5 + 2_f64.cbrt()),
        ("2^(1/3)", 2_f64.cbrt()),
        ("1/5^(-2/5)", 5_f64.powf(0.4)),
        ("1/(1 + 2^0.25)", 1.0 / (1.0 + 2_f64.powf(0.25))),
        ("cos(pi/5) + sin(0) + cos(0)", 1.0 + PHI / 2.0),
        ("sin(2π/7)^2", (TAU / 7.0).sin().powi(2)),
        ("1/cos(-22 pi/9)", 1.0 / (22.0 * PI / 9.0).cos()),
        ("tan(pi/2 - pi/8)", (3.0 * PI / 8.0).tan()),
        ("zeta(5) + zeta(5)^4", PHI - 1.0),
        (r"\frac{1+\sqrt{5}}{2}", PHI),
        (
            r"$\dfrac12 \cdot \sqrt[3]{2} \times \sqrt[5]{32}$",
            2_f64.cbrt(),
        ),
        (r"\frac{1}{2} \, \sqrt{5} + \frac{1}{2}", PHI),
        (r"2 \, {\left(\varphi - 1\right)}^{-2}", 2.0 * PHI * PHI),
        (r"2\cos\frac{2\pi}{7}", 2.0 * (TAU / 7.0).cos()),
        ("(1 + Sqrt[5])/2 + Cos[Pi/3]", PHI + 0.5),
        // These have had one reading in print for centuries.
        ("-2^2 + 2^3^2 + 8/4/2", 509.0),
        ("2(3) + 0.5(1 + 1) + 2(-3)", 1.0),
    ] {
        for name in ["Decimal", "Golden"] {
            assert_value(name, text, value.into());
        }
    }
    assert_value("Golden", r"beta + β² + \beta", (3.0 * PHI + 1.0).into());
}

#[test]
fn ordinary_spellings_of_complex_numbers_are_read() {
    for (text, value) in [
        (
            "sqrt(-8i) + cbrt(i)",
            Complex64::new(2.0, -2.0) + turn(1.0 / 12.0),
        ),
        ("2(1 + i)", Complex64::new(2.0, 2.0)),
        ("1.5e2j - j^2", Complex64::new(1.0, 150.0)),
        (r"omega + ω + \omega + \[Omega]", 4.0 * turn(1.0 / 3.0)),
        ("exp(2*pi*i/3)", turn(1.0 / 3.0)),
        ("e^(-2πi/7)", turn(-1.0 / 7.0)),
        (r"e^{2\pi i/5}", turn(0.2)),
        (r"e^{\frac{i\pi}{4}}", turn(0.125)),
        ("E^((2 I Pi)/9)", turn(1.0 / 9.0)),
        ("Exp[I Pi] + I Sqrt[3]", Complex64::new(-1.0, 3_f64.sqrt())),
        (r"zeta(5) + zeta5 + \zeta_{5} + ζ₅", 4.0 * turn(0.2)),
        ("(-4)^(1/2) + (-4)^(1/4)", Complex64::new(1.0, 3.0)),
    ] {
        for name in ["Penney", "Eisenstein"] {
            assert_value(name, text, value);
        }
    }
}

#[test]
fn a_name_of_the_spec_keeps_its_meaning() {
    for (text, value) in [
        ("2e-3", 3.0),
        ("2E-3", 0.002),
        ("e^(2)", 9.0),
        ("1 + 0x1f", 1.0),
        ("0x1e", 30.0),
        ("zeta(5)^2", 175.0),
        ("cos(2)", 22.0),
        (r"phi + \varphi", 26.0),
        (r"ω + \omega", 34.0),
        ("j + β + T", 44.0),
    ] {
        assert_value("Named", text, value.into());
    }
    for text in ["1e3", "zeta5"] {
        messages("Named", text);
    }
}

#[test]
fn a_value_with_two_readings_is_refused_with_each() {
    let real = |values: &[f64]| values.iter().map(|&value| value.into()).collect::<Vec<_>>();
    for (name, text, values) in [
        ("Decimal", "0.1(6)", real(&[1.0 / 6.0, 0.6])),
        (
            "Decimal",
            "2 + 3.25 (09)",
            real(&[3.25 + 1.0 / 1100.0, 29.25]),
        ),
        ("Decimal", "0.(142857)", real(&[1.0 / 7.0])),
        ("Decimal", "0.333…", real(&[1.0 / 3.0, 0.333])),
        ("Decimal", "0.16\u{305}", real(&[1.0 / 6.0, 0.04])),
        ("Decimal", r"0.\overline{12}", real(&[4.0 / 33.0, -0.12])),
        ("Decimal", "0.1(-1)(-1)", real(&[0.089, 0.1])),
        ("Decimal", "16\u{305}", real(&[-16.0, 4.0])),
        ("Decimal", "2^1/3", real(&[1.0 / 3.0])),
        ("Decimal", "1,5", real(&[1.5])),
        ("Decimal", "1,000", real(&[1000.0, 1.0])),
        ("Decimal", "2\u{202F}500", real(&[2500.0, 1000.0])),
        ("Decimal", "3 1/2", real(&[3.5, 1.5])),
        ("Decimal", "3\u{2064}1/2", real(&[3.5, 1.5])),
        ("Decimal", r"3\frac{1}{2}", real(&[3.5, 1.5])),
        (
            "Penney",
            "1/2i",
            vec![Complex64::new(0.0, 0.5), Complex64::new(0.0, -0.5)],
        ),
        (
            "Penney",
            "√2i",
            vec![Complex64::new(0.0, 2_f64.sqrt()), Complex64::new(1.0, 1.0)],
        ),
        (
            "Penney",
            "(-8)^(1/3)",
            vec![(-2.0).into(), 2.0 * turn(1.0 / 6.0)],
        ),
        ("Penney", "(-1)^(2/3)", vec![1.0.into(), turn(1.0 / 3.0)]),
    ] {
        for message in messages(name, text) {
            assert_advice(&message, &values, |advice| {
                subject(name).library_reading(advice).ok()
            });
        }
    }
}

#[test]
fn advice_on_a_value_that_is_not_algebraic_can_be_followed() {
    for text in [
        "sin(1)",
        "cos(pi*sqrt(2))",
        "exp(1/2)",
        "exp(pi)",
        "cbrt(pi)",
        "tan(60)",
    ] {
        for message in messages("Penney", text) {
            let (_, advice) = message
                .split_once("as in")
                .unwrap_or_else(|| panic!("{message}"));
            for advice in advice.split('`').skip(1).step_by(2) {
                assert!(
                    subject("Penney").library_reading(advice).is_ok(),
                    "{message}"
                );
            }
        }
    }
    let [_, message] = messages("Decimal", "sin(1)");
    assert!(message.contains("`0.8414709848`"), "{message}");
}

#[test]
fn a_value_in_the_field_is_exact() {
    for (name, text, plain) in [
        ("Golden", "2cos(pi/5)", "base"),
        ("Golden", "phi^2", "base + 1"),
        ("Eisenstein", "exp(4*pi*i/3)", "w^2"),
        ("CubeRoot", "32^(1/3)", "2base"),
        ("Binary", "cbrt(3)^3 * zeta(7)^7", "3"),
    ] {
        let number = |text| subject(name).loaded.parse_number(text).unwrap();
        assert_eq!(number(text), number(plain), "{text}");
    }
    assert_eq!(
        subject("Binary").library_reading("zeta(7)"),
        Err(Error::NotReal)
    );
    assert_eq!(
        subject("Binary").library_reading("tan(pi/2)"),
        Err(Error::DivisionByZero)
    );
}

/// The spec's reader encloses a value by its own algebra, which shares nothing with the library's.
#[test]
fn roots_from_outside_the_field_are_right_to_many_places() {
    let (decimal, mut rng) = (subject("Decimal"), Rng::new(5));
    for form in [
        "N^(2/5) - sqrt(N)",
        "cos(N*pi/7)*cbrt(N/7) + 1/3",
        "1/(N + sin(N*pi/9))",
        "N^40*cbrt(N)^5",
    ] {
        let text = form.replace('N', &(2 + rng.below(1000)).to_string());
        let source = numsys_spec::Source::new("expression", format!("({text})*10^300"));
        let mut scope = decimal.system.scope.clone();
        let program = numsys_spec::Program::parse(&source, &scope).unwrap();
        let value = scope.evaluate(&program.result).unwrap();
        let expected = scope.field().enclose(&scope.element(&value), 0).re;
        let digits = decimal
            .loaded
            .parse_stream(&text)
            .unwrap()
            .to_decimal(300)
            .unwrap();
        let bounds = [&expected - 3, expected + 3];
        assert!(
            (&bounds[0]..=&bounds[1]).contains(&&digits.replace('.', "").parse().unwrap()),
            "{text}: {digits}"
        );
    }
}
