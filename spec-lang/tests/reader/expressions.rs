//! Precedence, roots and the public parser of expressions, against values worked out in `f64`.

use numsys_spec::{Diagnostic, Expression, ExpressionKind, Factor, Program, Sign, Source};

use crate::{assert_near, system};

const EISENSTEIN: &str = "let w = root(x^2 + x + 1); base = w - 1; alphabet = {0, ±1, ±w, ±w^2};";

fn value(text: &str) -> Result<(f64, f64), Diagnostic> {
    let mut scope = system(EISENSTEIN).scope;
    let program = Program::parse(&Source::new("expression", text), &scope)?;
    let value = scope.evaluate(&program.result)?;
    Ok(scope.field().approximate(&scope.element(&value)))
}

#[track_caller]
fn assert_values(cases: &[(&str, f64, f64)]) {
    for &(text, re, im) in cases {
        let value = value(text).unwrap_or_else(|error| panic!("{text}: {error:?}"));
        assert_near(value, (re, im), text);
    }
}

#[test]
fn operators_bind_as_in_mathematics() {
    let half = 0.75_f64.sqrt();
    assert_values(&[
        ("1 + 2*3 - 4/8", 6.5, 0.0),
        ("8/4/2 - 1 - 1", -1.0, 0.0),
        ("-2^2", -4.0, 0.0),
        ("(-2)^2", 4.0, 0.0),
        ("2^3^2", 512.0, 0.0),
        ("2^-2", 0.25, 0.0),
        ("2 * -3 + -1 - -2", -5.0, 0.0),
        ("-w^2", 0.5, half),
        ("3w^3", 3.0, 0.0),
        ("2i^2", -2.0, 0.0),
        ("2(1 + i)(1 - i)", 4.0, 0.0),
        ("i/2 + .25 + 1_000", 1000.25, 0.5),
        ("base + 1", -0.5, half),
        ("2**3 · 2⁻¹ × 3² − I", 36.0, -1.0),
        ("i√3 + 2√4", 4.0, 2.0 * half),
    ]);
}

#[test]
fn square_roots_are_principal() {
    assert_values(&[
        ("sqrt(9/4)", 1.5, 0.0),
        ("sqrt(0)", 0.0, 0.0),
        ("sqrt(-4)", 0.0, 2.0),
        ("sqrt(-2i)", 1.0, -1.0),
        ("sqrt(w^2)", 0.5, -(0.75_f64.sqrt())),
        ("sqrt(3 - 2sqrt(2))", 2_f64.sqrt() - 1.0, 0.0),
    ]);
}

#[test]
fn a_root_is_the_nearest_or_else_the_largest() {
    let (two, half) = (2_f64.sqrt(), 0.5_f64.sqrt());
    assert_values(&[
        ("root(x^2 + x - 6)", -3.0, 0.0),
        ("root(x^2 - 2)", two, 0.0),
        ("root(x^2 + 4)", 0.0, 2.0),
        ("root(x^4 + 1)", half, half),
        ("root(x^4 - 4)", two, 0.0),
        ("root((x - 1)^2 (x^2 - 2)^3)", two, 0.0),
        ("root(t² = 2)", two, 0.0),
        ("root(x/2 - 0.75)", 1.5, 0.0),
        ("root(x^2 - i)", half, half),
        ("root(x^2 - 2, near -1)", -two, 0.0),
        ("root(x^2 - 2, near = -sqrt(3))", -two, 0.0),
        ("root(x^4 - 4, near 0.1 - i)", 0.0, -two),
        ("root(x^2 + 1, near w^2)", 0.0, -1.0),
        ("root(x^2 - 2, near 10^-30)", two, 0.0),
    ]);
}

#[test]
fn a_mistake_has_its_place_and_its_remedy() {
    for (text, place, phrase) in [
        ("1/2i", "1/2i", "`(1/2)*i` or `1/(2i)`"),
        ("1 + 3/2w^2", "3/2w^2", "`(3/2)*w^2` or `3/(2w^2)`"),
        ("√2i", "√2i", "`sqrt(2)*i` or `sqrt(2i)`"),
        ("1/(1 + w + w^2)", "(1 + w + w^2)", "division by zero"),
        ("0^-1", "0", "division by zero"),
        ("2^w", "w", "an integer or a fraction"),
        ("2^0.333", "2^0.333", "`2^(1/3)`"),
        ("zeta(0)", "0", "positive"),
        ("zeta(19)", "zeta(19)", "too high a degree"),
        ("log(2)", "log", "as a decimal"),
        ("sqrt2", "sqrt2", "`sqrt(2)`"),
        ("cos(60)", "cos(60)", "degrees"),
        ("1 + W", "W", "did you mean `w`?"),
        ("sqr(2)", "sqr", "`sqrt(…)`"),
        ("x^2 - x - 1", "x", "`let x = 1/3; 2*x`"),
        ("2e - 3", "2e - 3", "power of ten"),
        ("w̄", "w̄", "conjugate"),
        ("±1", "±", "two values"),
        ("(1 + 2", "", "expected `)`"),
        ("1 +", "", "expected a value"),
        ("", "", "expected a value"),
        ("1 2", "2", "expected an operator"),
        ("1 # 2", "#", "expected an operator"),
        ("[0 . 1", "[", "ends with `]`"),
        ("2 * [0 . 1]", "[0 . 1]", "digit string"),
        (
            "root(x^2 - 2, near 0)",
            "0",
            "`near 1.414` or `near -1.414`",
        ),
        (
            "root(x^2 + 1, near sqrt(2))",
            "sqrt(2)",
            "`near i` or `near -i`",
        ),
        ("root(x^2 - 2, 1.4)", "1", "near"),
        ("root(2)", "2", "no variable"),
        ("root(w^2 - 2)", "w^2 - 2", "`w` names a value"),
        ("root(x - x)", "x - x", "constant"),
        ("root(x^2 - y)", "y", "unknown name `y`"),
        ("root(1/x - 2)", "x", "not a polynomial"),
        ("root(2^x - 3)", "x", "not a polynomial"),
        ("root(sqrt(x) - 2)", "sqrt(x)", "not a polynomial"),
    ] {
        let (source, error) = (
            Source::new("expression", text),
            value(text).expect_err(text),
        );
        let rendered = error.render(&source);
        assert_eq!(source.slice(error.span.unwrap()), place, "{rendered}");
        assert!(rendered.contains(phrase), "{rendered}");
    }
}

#[test]
fn digit_strings_are_left_unread() {
    let inside = format!("0 . {}", "(1 −w ".repeat(50_000));
    let source = Source::new("expression", format!("-(0.3+0.2i) * [{inside}] / (2-w)"));
    let program = Program::parse(&source, &system(EISENSTEIN).scope).unwrap();
    let ExpressionKind::Sum(terms) = program.result.kind else {
        panic!("not a negation");
    };
    let [
        (
            Sign::Minus,
            Expression {
                kind: ExpressionKind::Product(factors),
                ..
            },
        ),
    ] = &terms[..]
    else {
        panic!("not a product");
    };
    let shape: Vec<_> = factors
        .iter()
        .map(|(how, part)| (*how, part.has_digits()))
        .collect();
    assert_eq!(
        shape,
        [
            (Factor::Times, false),
            (Factor::Times, true),
            (Factor::Over, false)
        ]
    );
    let ExpressionKind::Digits(span) = factors[1].1.kind else {
        panic!("not digits");
    };
    assert_eq!(source.slice(span), inside);
}

#[test]
fn values_outlive_the_growth_of_the_field() {
    let mut scope = system(EISENSTEIN).scope;
    let [early, _, late] = ["w + 1", "sqrt(2) + i", "(1 + i*sqrt(3))/2"].map(|text| {
        let expression = Program::parse(&Source::new("expression", text), &scope)
            .unwrap()
            .result;
        scope.evaluate(&expression).unwrap()
    });
    assert_eq!(scope.field().degree(), 8);
    assert_eq!(scope.element(&early), scope.element(&late));
    assert_eq!(scope.element(&early), scope.digits()[6]);
}

#[test]
fn a_chosen_root_knows_its_definition() {
    let system = system(
        "let w = root(x^2 + 1); base = 1 + root(x^2 - 2); alphabet = {0, w, root(x^2 - 8)};",
    );
    let names: Vec<_> = system
        .roots
        .iter()
        .map(|root| root.name.as_deref())
        .collect();
    assert_eq!(names, [Some("w"), Some("base"), None]);
}

#[test]
fn other_digits_get_the_coordinates_that_a_spec_would_give_them() {
    let names = "let r = sqrt(2); let w = root(x^2 + x + 1); base = w - 1;";
    let narrow = system(&format!("{names} alphabet = {{0, 1}};"));
    let wide = system(&format!("{names} alphabet = {{0, -3w}};"));
    let square = narrow.field.pow(narrow.algebraic_base().unwrap(), 2);
    assert_eq!(
        narrow.notation_for(&[narrow.field.zero(), square]),
        wide.notation()
    );
}
