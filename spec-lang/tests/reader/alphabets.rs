//! The order of digits, how they print, and the symmetries of an alphabet.

use numsys_spec::{Program, Source};

use crate::{refuses, system, texts};

const NAMES: &str = "let w = root(x^2 + x + 1); base = 5;";

#[test]
fn digits_keep_their_order_and_print_as_one_token() {
    for (alphabet, printed) in [
        ("-1..=2", "-1 0 1 2"),
        ("{2, -1..=1, 5..=6}", "2 -1 0 1 5 6"),
        ("{0, ±1, +-2, +/-3}", "0 1 -1 2 -2 3 -3"),
        ("{0, ±1 ± i}", "0 1+i 1-i -1+i -1-i"),
        ("{0, ±(1 + i), 2 +- i}", "0 1+i -1-i 2+i 2-i"),
        ("{0, 0.5, -2/6, 4/2, i^2}", "0 1/2 -1/3 2 -1"),
        (
            "{0, ±w^2, 1 - w, 2w, w/2, w^-1/3}",
            "0 w^2 -w^2 1-w 2w w/2 w^(-1)/3",
        ),
        ("{0, 0.5i, 1.5 + w}", "0 i/2 (3+2w)/2"),
        ("{0, √2, (1 + √5)/2}", "0 sqrt(2) (1+sqrt(5))/2"),
        ("{0, root(x^2 + x + 1, near -i)}", "0 -1-w"),
        ("{-2, ..., 2}", "-2 -1 0 1 2"),
        ("{2, …, -1}", "2 1 0 -1"),
        ("{0, 1, ..., 3}", "0 1 2 3"),
        ("{0, ±1, ..., ±3}", "0 1 -1 2 -2 3 -3"),
        ("{1̄, 0, 1}", "-1 0 1"),
        ("1 - base/5..=base - 3", "0 1 2"),
    ] {
        let system = system(&format!("{NAMES} alphabet = {alphabet};"));
        assert_eq!(texts(&system).join(" "), printed);
        assert_eq!(system.digits[usize::from(system.zero)].text, "0");
    }
}

#[test]
fn printed_values_read_back() {
    for body in [
        "let w = root(x^2 + x + 1); base = w - 1; alphabet = {0, ±w^2, (1 - w)^2/3, 1/(2w), 0.25w};",
        "base = root(x^3 - x - 1); alphabet = {0, 1, root(x^2 - 2, near -1.4), 0.5base};",
        "let e = sqrt(2); base = 2 + e; alphabet = {0, 1.5e, -(e - 1)*(e + 3), 2^e^2};",
        "base = 1 + i*sqrt(3); alphabet = {0, sqrt(1 + i), -sqrt(0.5)};",
    ] {
        let system = system(body);
        let mut scope = system.scope.clone();
        let digit = &system.digits[2].value;
        let other = system.field.mul(
            system.algebraic_base().unwrap(),
            &(digit + &system.field.one()),
        );
        let values = system
            .digits
            .iter()
            .map(|digit| &digit.value)
            .chain([&other]);
        for value in values {
            let text = system.show(value);
            assert!(!text.contains([' ', '.', ',', '[', ']']), "{text}");
            let expression = Program::parse(&Source::new("digit", &text), &scope)
                .unwrap()
                .result;
            let read = scope.evaluate(&expression).unwrap();
            let read = scope.field().approximate(&scope.element(&read));
            crate::assert_near(read, system.field.approximate(value), &text);
        }
    }
}

#[test]
fn units_are_the_factors_that_keep_the_alphabet() {
    let units = |alphabet| system(&format!("{NAMES} alphabet = {alphabet};")).symmetries();
    assert_eq!(units("-1..=2"), [[0, 1, 2, 3]]);
    assert_eq!(units("-1..=1"), [[0, 1, 2], [2, 1, 0]]);
    assert_eq!(units("{0, 1, 2, -3}"), [[0, 1, 2, 3]]);
    assert_eq!(
        units("{0, 2, 2w, 2w^2}"),
        [[0, 1, 2, 3], [0, 2, 3, 1], [0, 3, 1, 2]]
    );
    assert_eq!(units("{0, ±1, ±i, ±1 ± i}").len(), 4);
}

#[test]
fn a_bad_alphabet_is_refused() {
    for (alphabet, place, phrases) in [
        ("{1, -1}", "{1, -1}", &["no digit 0", "add the digit 0"][..]),
        ("{}", "{}", &["no digit 0"]),
        ("{0}", "{0}", &["no digit other than 0"]),
        (
            "{0, w^2, -1 - w}",
            "-1 - w",
            &["twice", "`-1-w` equals `w^2`"],
        ),
        ("{0, 1/2, 0.5}", "0.5", &["`1/2` is written twice"]),
        ("{-2..=2, 1..=3}", "1..=3", &["`1` is written twice"]),
        ("{±0, 1}", "±0", &["`0` is written twice"]),
        ("-2..2", "-2..2", &["ambiguous", "`-2..=2`"]),
        ("{-2..2}", "-2..2", &["ambiguous", "`-2..=2`"]),
        ("2..=-2", "2..=-2", &["empty", "`-2..=2`"]),
        ("0..=3/2", "3/2", &["must be an integer"]),
        ("{0, 2, ..., 8}", "...", &["by 1 or by 2"]),
        ("{0, 1, ...}", "...", &["between two integers"]),
        ("{0, ..., w}", "...", &["between two integers"]),
        ("{0, ±1 + i}", "±1 + i", &["ambiguous", "`±(1 + i)`"]),
        ("{0, 1 + -i}", "1 + -i", &["ambiguous", "`1 - i`"]),
        ("{0, 1 w}", "w", &["`,`"]),
        ("{0, 1 2}", "2", &["expected `,` or `}`"]),
        ("3", "3", &["a range or a set"]),
        ("[-1 0 1]", "0", &["expected `,` or `]`"]),
    ] {
        refuses(&format!("{NAMES} alphabet = {alphabet};"), place, phrases);
    }
}
