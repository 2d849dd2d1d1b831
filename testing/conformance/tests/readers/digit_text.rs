//! Digit text, against values worked out by hand.

use numsys::__private::{Compiled as _, parse_digit};
use numsys::Complex64;

use super::{assert_advice, is_near, subject};

const W: Complex64 = Complex64::new(-0.5, 0.866_025_403_784_438_6);
const PENNEY: Complex64 = Complex64::new(-1.0, 1.0);

#[track_caller]
fn assert_readings(name: &str, text: &str, values: &[Complex64]) {
    let subject = subject(name);
    let message = subject.library_reading(text).expect_err(text).to_string();
    assert_advice(&message, values, |advice| {
        subject.library_reading(advice).ok()
    });
}

#[test]
fn text_with_two_readings_is_refused_with_each() {
    let rows: &[(&str, &str, &[f64])] = &[
        // A tail without its `*`.
        ("Binary", "[0.(01)]", &[1.0 / 3.0, 0.5]),
        ("Binary", "[0 . 1 (0 -1)]", &[1.0 / 3.0, 0.25]),
        ("Binary", "[0.(1)]", &[1.0, 0.5]),
        ("Binary", "[1 . 1 (-1)]", &[1.0, 1.25]),
        ("Decimal", "[0.1(6)]", &[1.0 / 6.0, 0.6, 0.16]),
        ("Hexadecimal", "[0 . (12)]", &[0.8, 0.75]),
        // Negative digits in parentheses.
        ("Binary", "[0.1(-1)(-1)]", &[0.125, 0.5]),
        ("Binary", "[1(−1)]", &[1.0, -1.0]),
        ("Decimal", "[2(-3) . 1]", &[17.1, -5.9]),
        // The sign of the number, or of its first digit.
        ("Binary", "[-0.1]", &[-0.5, 0.5]),
        ("Binary", "[−0 . 1 1]", &[-0.75, 0.75]),
        ("Binary", "[-1.1]", &[-1.5, -0.5]),
        ("Binary", "[-1.(01)*]", &[-4.0 / 3.0, -2.0 / 3.0]),
        ("Binary", "[-101]", &[-5.0, -3.0]),
        ("Decimal", "[-3.25]", &[-3.25, -2.75]),
        ("Hexadecimal", "[-12.8]", &[-12.5, -11.5]),
        // Signs between digits.
        ("Decimal", "[0.1+1]", &[0.11, 0.2]),
        ("Binary", "[+1-1]", &[1.0, 0.0]),
        ("Ternary", "[+0]", &[3.0, 0.0]),
        ("Ternary", "[-0.0]", &[-3.0, 0.0]),
        // Separators, and zeros in front.
        ("Decimal", "[3,5]", &[3.5, 35.0]),
        ("Binary", "[0,1]", &[0.5, 1.0]),
        ("Binary", "[0.0000_0001]", &[1.0 / 256.0, 0.5]),
        ("Hexadecimal", "[0.01]", &[1.0 / 256.0, 1.0 / 16.0]),
        ("Hexadecimal", "[0 . 001]", &[1.0 / 4096.0, 1.0 / 16.0]),
        // A digit that is repeated, as papers write it.
        ("Binary", "[0 . 1^3]", &[0.875, 0.5]),
        ("Binary", "[1 0³]", &[8.0, 2.0]),
        ("Binary", "[1 (-1)^2]", &[1.0, 3.0]),
    ];
    for &(name, text, values) in rows {
        let values: Vec<_> = values.iter().map(|&value| value.into()).collect();
        assert_readings(name, text, &values);
    }
    let base = W - 1.0;
    assert_readings("Eisenstein", "[1w^2]", &[base + W * W, W * W]);
    assert_readings("Eisenstein", "[w^2w 0]", &[(W * W * base + W) * base, base]);
    assert_readings("Eisenstein", "[-1-w]", &[-base - W, W * W]);
    assert_readings(
        "Eisenstein",
        "[1 w(-w)]",
        &[(base + W) * base - W, base - W * W],
    );
    assert_readings(
        "Penney",
        "[1 i-i]",
        &[(PENNEY + Complex64::I) * PENNEY - Complex64::I, PENNEY],
    );
}

#[test]
fn what_is_no_digit_text_is_refused() {
    for (name, text, phrase) in [
        ("Decimal", "[0.0(9)]", "several digits"),
        (
            "Binary",
            "[0.0\u{305}1\u{305}]",
            "a repeating tail is written",
        ),
        ("Binary", r"[0.\overline{1}]", "LaTeX"),
        ("Binary", "[1 +-1]", "not a digit"),
        ("Binary", "[1] * base^2³", "only a power"),
        ("Ternary", "[0.(+-)]", "`[0 . (1 -1)*]`"),
        ("Ternary", "[-2.1]", "`-[2 . 1]`"),
        ("CarrySave", "[+-0]", "not a digit"),
        ("Hexadecimal", "[0b1]", "not a digit"),
        ("Hexadecimal", "[1e1]", "not a digit"),
        (
            "Binary",
            &format!("[0.1{}]", "(-1)".repeat(101)),
            "put a space",
        ),
    ] {
        let message = subject(name)
            .library_reading(text)
            .expect_err(text)
            .to_string();
        assert!(message.contains(phrase), "{text}: {message}");
    }
}

#[test]
fn text_with_one_reading_has_it() {
    let base = W - 1.0;
    for (name, text, value) in [
        ("Ternary", "[+-+0+]", 64.0.into()),
        ("Ternary", "[+-0]", 6.0.into()),
        ("Ternary", "[− 0 . +]", (-3.0 + 1.0 / 3.0).into()),
        ("Binary", "[0.(+-)*]", (1.0 / 3.0).into()),
        ("Binary", "[-1 . 0 1]", (-0.75).into()),
        ("Binary", "[-1.0]", (-1.0).into()),
        ("Binary", "[-1.-1]", (-1.5).into()),
        ("Binary", "[T.1]", (-0.5).into()),
        ("Binary", "[1.1(-1)*]", 1.0.into()),
        ("Binary", "[0 . 1 (-1) (-1)]", 0.125.into()),
        ("Binary", "[0 . (-1) 1 (0)]", (-0.25).into()),
        ("Binary", "[1, 1]", 3.0.into()),
        ("Binary", "[1,0,1]", 5.0.into()),
        ("Binary", "[1\u{2063}1]", 3.0.into()),
        ("Hexadecimal", "[-12]", (-12.0).into()),
        ("Hexadecimal", "[1 . 08]", 1.5.into()),
        ("Surds", "[-sqrt(2) . 1/2]", (0.25 - 2_f64.sqrt()).into()),
        ("Surds", "[2^-1 (2 - 1)]", 2.0.into()),
        ("Eisenstein", "[0 . (1 + w)]", (W + 1.0) / base),
        ("Eisenstein", "[0.1+w]", (W + 1.0) / base),
        ("Eisenstein", "[1 -1-w]", base + W * W),
        ("Eisenstein", "[omega ω²]", W * base + W * W),
        ("Penney", "[1j]", PENNEY + Complex64::I),
    ] {
        let read = subject(name).library_reading(text);
        assert!(
            read.as_ref().is_ok_and(|read| is_near(*read, value)),
            "{text}: {read:?}"
        );
    }
}

#[test]
fn a_lone_digit_is_not_taken_from_several() {
    let digit = |name, text| {
        parse_digit(subject(name).loaded.plan(), text).map_err(|error| error.to_string())
    };
    for text in ["T", "(-1)", "1\u{305}", "-1.000e+00", "-01", "0 - 1"] {
        assert_eq!(digit("Binary", text), Ok(0), "{text}");
    }
    assert_eq!(digit("Named", "T"), Ok(4));
    for (text, readings) in [
        ("1(-1)", "`1 -1` for several, or `-1`"),
        ("1-1", "`1 -1` for several, or `0`"),
        ("0.5(2)", "`(47/90)`"),
    ] {
        let message = digit("Binary", text).unwrap_err();
        assert!(message.contains(readings), "{message}");
    }
}
