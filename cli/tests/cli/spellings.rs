//! Values as people write them, in `eval` and `trace`.

use std::f64::consts::PI;

use num_complex::Complex64;
use numsys_interpreter::{Source, System, TraceOptions};

use crate::{output, run};

fn system(name: &str) -> System {
    let (_, text) = numsys_systems::SPECS
        .iter()
        .find(|entry| entry.0 == name)
        .unwrap();
    System::parse(*text).unwrap()
}

#[test]
fn ordinary_spellings_have_their_values() {
    let (knuth, real) = (system("knuth"), Complex64::from);
    let (phi, omega) = (real(1.25f64.sqrt() + 0.5), Complex64::cis(2.0 * PI / 3.0));
    let mut options = TraceOptions::default();
    options.digits = Some(60);
    for (text, expected) in [
        ("1e3", real(1e3)),
        ("-12.5e-3", real(-12.5e-3)),
        ("1E155", real(1e155)),
        // These are past the limits of exact arithmetic, and so are computed on-line.
        ("3e5000 / 1e4999", real(30.0)),
        ("1e-2000 * 10^2001", real(10.0)),
        ("0x1f", real(31.0)),
        ("2(1 + i)", Complex64::new(2.0, 2.0)),
        ("phi", phi),
        ("φ^2 - 1", phi),
        ("omega", omega),
        ("ω * [1]", omega),
        ("beta + β", Complex64::new(0.0, 4.0)),
        ("3 + 4j", Complex64::new(3.0, 4.0)),
        ("cbrt(2)", real(2f64.cbrt())),
        ("2^(1/3)", real(2f64.cbrt())),
        ("(1/2)^(-1/3)", real(2f64.cbrt())),
        ("exp(2*pi*i/3)", omega),
        ("zeta(5)", Complex64::cis(2.0 * PI / 5.0)),
        ("2*cos(pi/5)", phi),
        ("sin(2π/7) / 2", real((2.0 * PI / 7.0).sin() / 2.0)),
        ("let k = 2; cos(k*pi/5)", real((0.4 * PI).cos())),
        (r"\frac{1+\sqrt{5}}{2}", phi),
        (r"\omega", omega),
        ("(1 + Sqrt[5])/2", phi),
        ("[+-+0+]", Complex64::new(13.0, 8.0)),
    ] {
        let operands = [Source::from(text), "[1]".into()];
        let evaluated = knuth
            .evaluate(text)
            .and_then(|stream| stream.approximate(60));
        let evaluated = evaluated.unwrap_or_else(|error| panic!("{error}"));
        let traced = knuth
            .operator("mul")
            .unwrap()
            .trace(&operands, &options)
            .unwrap();
        for value in [
            evaluated.number().to_complex(),
            traced.result().to_complex(),
        ] {
            assert!(
                (value / expected.norm() - expected / expected.norm()).norm() < 1e-13,
                "{text}: {value}"
            );
        }
    }
}

#[test]
fn text_with_two_readings_is_refused() {
    for (spec, text) in [
        ("decimal", "0.1(6)"),
        ("binary", "[0.(01)]"),
        ("binary", "[0 . 1 (0 -1)]"),
        ("binary", "[0.1(-1)(-1)]"),
        ("binary", "[-0.1]"),
        ("decimal", "[-3.25]"),
    ] {
        for args in [
            &["eval", spec, text][..],
            &["trace", spec, "mul", "1", text],
        ] {
            let run = run(args);
            assert!(run.status == 1 && run.out.is_empty(), "{args:?}: {run:?}");
            assert!(run.err.contains("` for "), "{args:?}: {run:?}");
        }
    }
}

/// The help of `eval` cannot be to edit a catalogue system.
#[test]
fn help_can_be_followed() {
    let sine = run(&["eval", "decimal", "sin(1)"]).err;
    assert!(
        sine.contains("help: ") && !sine.contains("`sqrt(…)` or `root(…)`"),
        "{sine}"
    );
    for args in [
        &["eval", "decimal", "2*t"][..],
        &["trace", "decimal", "add", "2*t", "1"],
    ] {
        let unknown = run(args).err;
        assert!(
            unknown.contains("`let t = ") && !unknown.contains("in the system"),
            "{unknown}"
        );
    }
    assert!(output(&["eval", "decimal", "let t = 3; 2*t"]).contains("value   6.000"));
}
