//! π and e as a base, and as values.

use numsys_plan::Transcendental::{self, E, Pi};
use numsys_plan::reading::Formula;
use numsys_spec::{Base, Program, Source};

use crate::{read_text, refuses, system, wrapped};

#[test]
fn every_spelling_of_a_multiple_gives_that_base() {
    let multiples: [(&str, Transcendental, i32, i32); 14] = [
        ("base = pi;", Pi, 1, 1),
        ("base = -π;", Pi, -1, 1),
        (r"base = \frac{3\pi}{2};", Pi, 3, 2),
        ("base = 0.5*Pi;", Pi, 1, 2),
        ("let tau = 2pi; base = tau;", Pi, 2, 1),
        ("let π = pi; base = pi^2/π;", Pi, 1, 1),
        ("base = (pi^2 + pi)/(pi + 1);", Pi, 1, 1),
        ("base = pi*sqrt(2)*cos(pi/4);", Pi, 1, 1),
        ("base = e;", E, 1, 1),
        ("base = exp(1);", E, 1, 1),
        ("base = -2e;", E, -2, 1),
        ("base = E^(3)/e^2;", E, 1, 1),
        ("let e = 2; base = e*exp(1);", E, 2, 1),
        ("let e = e; base = e/2;", E, 1, 2),
    ];
    for (statements, constant, numerator, denominator) in multiples {
        let system = system(&format!("{statements} alphabet = -3..=3;"));
        let Base::Transcendental(base) = &system.base.value else {
            panic!("{statements}");
        };
        assert_eq!(
            (base.constant, &base.numerator, &base.denominator),
            (constant, &numerator.into(), &denominator.into()),
            "{statements}"
        );
        assert_eq!(system.field.degree(), 1);
    }
}

#[test]
fn a_spec_keeps_its_own_meanings() {
    for (statements, base) in [
        ("let e = 3; base = e;", "3"),
        ("let pi = 22/7; base = π;", "22/7"),
        ("let e = 3; base = 2e - 3;", "3"),
        ("base = 2000e-3;", "2"),
        ("base = root(e^2 - 2e - 3);", "3"),
        ("base = root(e - 4*phi^2 + 4*phi);", "4"),
        ("base = 4*cos(pi/3) - exp(pi*i);", "3"),
        ("base = 2*pi/pi + e - exp(1);", "2"),
    ] {
        let system = system(&format!("{statements} alphabet = -3..=3;"));
        assert_eq!(
            system.show(system.algebraic_base().unwrap()),
            base,
            "{statements}"
        );
    }
}

#[test]
fn what_needs_an_algebraic_value_is_refused_with_that_reason() {
    let neither = "rational multiple of π or of e";
    for (statements, place, phrase) in [
        ("base = pi + 1;", "pi + 1", neither),
        ("base = pi^2;", "pi^2", neither),
        ("base = pi*e;", "pi*e", neither),
        ("base = pi*i;", "pi*i", neither),
        ("base = sqrt(2)*e;", "sqrt(2)*e", neither),
        ("base = pi/4;", "pi/4", "modulus below 1"),
        ("base = sqrt(pi);", "pi", "an algebraic value is needed"),
        (
            "base = root(x^2 - pi);",
            "pi",
            "an algebraic value is needed",
        ),
        ("base = exp(1/2);", "exp(1/2)", "or an integer"),
        ("base = pi/(e - e);", "(e - e)", "division by zero"),
        ("base = (pi + 1)^300;", "(pi + 1)^300", "256 terms"),
        ("base = 1.5e;", "1.5e", "`1.5*e`"),
        ("base = 2 e-3;", "2 e-3", "`2*e - 3`"),
        ("let E = 3; base = e;", "e", "did you mean `E`"),
        (
            "base = pi; zero [1, -3];",
            "zero [1, -3];",
            "need an algebraic base",
        ),
        (
            "base = e; rule [1, -2] -> [0, 1];",
            "rule [1, -2] -> [0, 1];",
            "need an algebraic base",
        ),
    ] {
        refuses(
            &format!("{statements} alphabet = -2..=2;"),
            place,
            &[phrase],
        );
    }
    refuses(
        "base = pi; alphabet = {0, 1, i};",
        "i",
        &["must be rational"],
    );
    refuses(
        "base = pi; alphabet = {0, 1, sqrt(2)};",
        "sqrt(2)",
        &["must be rational"],
    );
    refuses(
        "base = 2; alphabet = {0, 1, pi};",
        "pi",
        &["an algebraic value is needed"],
    );
    refuses(
        "base = pi; alphabet = {0, 1, base};",
        "base",
        &["an algebraic value is needed"],
    );
}

#[test]
fn a_decimal_with_the_digits_of_a_constant_gets_its_name() {
    for (decimal, name) in [
        ("3.14", "`pi`"),
        ("3.14159265358979323846", "`pi`"),
        ("2.718281", "`e`"),
    ] {
        let (_, spec) = read_text(&wrapped(&format!("base = {decimal}; alphabet = -2..=2;")));
        assert!(spec.diagnostics[0].help[0].ends_with(name), "{decimal}");
    }
}

#[test]
fn a_quotient_is_divided_out_where_it_can_be() {
    let mut scope = system("base = pi; alphabet = -2..=2;").scope;
    let mut exponents = |text: &str| {
        let program = Program::parse(&Source::new("expression", text), &scope).unwrap();
        match scope.evaluate_formula(&program.result).unwrap() {
            Formula::Algebraic(_) => [Vec::new(), Vec::new()],
            Formula::Transcendental(ratio) => [ratio.numerator, ratio.denominator]
                .map(|terms| terms.iter().map(|term| term.exponents).collect()),
        }
    };
    assert_eq!(
        exponents("(pi^2 - e^2)/(base + e)"),
        [vec![[1, 0], [0, 1]], vec![]]
    );
    assert_eq!(
        exponents("(pi - 1/pi)/(pi - 1)"),
        [vec![[0, 0], [-1, 0]], vec![]]
    );
    assert_eq!(
        exponents("1/(e + 1)"),
        [vec![[0, -1]], vec![[0, 0], [0, -1]]]
    );
    assert_eq!(
        exponents("1/(pi + 1) + pi/(1 + pi)"),
        [vec![], vec![]] as [Vec<[i32; 2]>; 2]
    );
}
