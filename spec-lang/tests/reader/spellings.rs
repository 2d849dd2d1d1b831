//! Spellings from other tools, in the statements of a spec.

use crate::{meaning, read_text, refuses, rendered, system, texts, wrapped};

#[test]
fn each_spelling_gives_the_same_system() {
    let golden = "base = root(x^2 - x - 1); alphabet = {-1, 0, 1}; zero [1, -1, -1];";
    let eisenstein = "let w = root(x^2 + x + 1); base = w - 1; alphabet = {0, ±1, ±w, ±w^2};";
    for (plain, spelt) in [
        (golden, "base = phi; alphabet = {T, 0, 1}; zero [1, T, T];"),
        (
            golden,
            "let φ = phi; base = phi; alphabet = [T, ..., 1]; zero [1, -1, -1];",
        ),
        (
            golden,
            "let b = 1 - β; base = 2cos(pi/5); alphabet = [-1, 0, 1]; zero [1, b*beta, -1];",
        ),
        (
            golden,
            "base = (1 + Sqrt[5])/2; alphabet = [-1..=1]; zero [1e0, -0x1, -10e-1];",
        ),
        (
            golden,
            r"let \beta = \frac{1+\sqrt{5}}{2}; base = $\beta$; alphabet = \left\{\bar{1}, \ldots, 1\right\}; zero [1, -1, -1];",
        ),
        (
            eisenstein,
            r"base = \omega - 1; alphabet = \{0, \pm 1, \pm\omega, \pm\omega^{2}\};",
        ),
        (
            eisenstein,
            "let zeta = zeta(3); base = zeta - 1; alphabet = [0, ±1, ±exp(2*pi*j/3), ±zeta(zeta)];",
        ),
    ] {
        assert_eq!(meaning(&system(spelt)), meaning(&system(plain)), "{spelt}");
    }
}

#[test]
fn a_name_or_a_variable_comes_before_any_other_reading() {
    for (statements, base) in [
        ("let e = 4; base = 2e-3;", "5"),
        ("let E3 = 4; base = 2E3;", "8"),
        ("let x1f = 4; base = 3 + 0x1f;", "3"),
        ("let phi = 3; let j = 2; base = j*phi;", "6"),
        ("let exp = 3; base = exp(2)^2;", "12"),
        ("let T = 5; base = T;", "5"),
        ("base = root(2e-6);", "3"),
        ("base = root(e^2 - 2e-3);", "3"),
        ("base = root(phi^2 - 9);", "3"),
        ("base = root(j^2 - 9);", "3"),
        ("base = root(beta^2 - 9);", "3"),
        ("let b = root(β^2 - 9); base = b;", "3"),
        ("base = root(pi^2 - 9);", "3"),
        ("base = root(zeta(zeta - 1) - 6);", "3"),
        ("let tau = 2; base = root(τ^2 - 9);", "3"),
        ("let y = root(y^2 - 9e+2); base = y;", "30"),
        ("base = root(y^2 - 9e2(phi^2 - phi));", "30"),
        ("base = root(base - 2e+1);", "20"),
    ] {
        let system = system(&format!("{statements} alphabet = -1..=1;"));
        assert_eq!(
            system.show(system.algebraic_base().unwrap()),
            base,
            "{statements}"
        );
    }
    assert_eq!(
        texts(&system("base = 100; alphabet = {0,5,12\u{304}};")),
        ["0", "5", "-12"]
    );
}

#[test]
fn what_has_two_readings_is_refused() {
    for (base, place, phrases) in [
        ("2.1(6)", "2.1(6)", ["`(13/6)`", "`2.1*6`"]),
        ("1 1/2", "1 1/2", ["`(1 + 1/2)`", "`1*1/2`"]),
        ("(-8)^(1/3)", "(-8)^(1/3)", ["real root", "principal"]),
        ("root(phi^2 - omega)", "phi^2 - omega", ["unclear", "`x`"]),
        ("root(1e3x^2 - 2)", "1e3x^2 - 2", ["unclear", "`*`"]),
        ("1T", "T", ["whole digit", "`[1T0]`"]),
        ("Zeta(5)", "Zeta", ["unknown", "`zeta(5)`"]),
    ] {
        refuses(
            &format!("base = {base}; alphabet = -1..=1;"),
            place,
            &phrases,
        );
    }
    refuses(
        "base = 2; alphabet = [0, 2];",
        "[0, 2]",
        &["`0..=2`", "`{0, 2}`"],
    );
    refuses("base = 2; alphabet = [-1, 1];", "[-1, 1]", &["`-1..=1`"]);
}

#[test]
fn a_member_that_looks_like_two_gets_a_note() {
    let (source, spec) = read_text(&wrapped("base = 2; alphabet = {0, 3 -1, 1 - i, -1-i};"));
    assert_eq!((spec.systems.len(), spec.diagnostics.len()), (1, 1));
    assert!(rendered(&source, &spec.diagnostics).contains("`3, -1` for two, or `3 - 1` for one"));
}

#[test]
fn a_doubtful_number_that_a_stored_spec_may_mean_keeps_its_value_and_gets_a_note() {
    for (written, base, remedy) in [
        ("9^1/2", "9/2", "`(1/2)` for a root"),
        ("1.5(-2)", "-3", "`1.5*(-2)`"),
    ] {
        let (source, spec) = read_text(&wrapped(&format!(
            "base = {written}; alphabet = -1.0...1.0;"
        )));
        let system = &spec.systems[0];
        assert_eq!(system.show(system.algebraic_base().unwrap()), base);
        assert!(rendered(&source, &spec.diagnostics).contains(remedy));
    }
    assert_eq!(
        texts(&system("base = 2.; alphabet = -1. . .1;")),
        ["-1", "0", "1"]
    );
}
