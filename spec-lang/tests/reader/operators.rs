//! Operators that a spec declares.

use numsys_plan::{BUILT_IN, OperatorId};
use numsys_spec::{Body, Monomial, Program, Source, System};

use super::{assert_near, refuses, system};

const BINARY: &str = "base = 2; alphabet = -1..=1;";

fn binary(statements: &str) -> System {
    system(&format!("{BINARY} {statements}"))
}

#[track_caller]
fn refused(statements: &str, place: &str, phrases: &[&str]) {
    refuses(&format!("{BINARY} {statements}"), place, phrases);
}

/// The first operator's body, multiplied out, with each coefficient rounded.
fn expanded(system: &System) -> String {
    let declaration = &system.declarations[0];
    let term = |term: &Monomial| {
        let coefficient = match system.scope.field().approximate(&term.coefficient) {
            (re, 0.0) => format!("{re:+.2}"),
            (re, im) => format!("+({re:.2}{im:+.2}i)"),
        };
        let factors = term.factors.iter().map(|id| &*declaration.operands[id.0]);
        coefficient.replace(".00", "") + &factors.collect::<String>()
    };
    let sum = |terms: &[Monomial]| terms.iter().map(term).collect::<Vec<_>>().join(" ");
    match &declaration.body.value {
        Body::Polynomial(terms) => sum(terms),
        Body::Quotient { numerator, divisor } => {
            format!("{} over {}", sum(numerator), sum(divisor))
        }
        Body::Root(terms) => format!("root of {}", sum(terms)),
    }
}

#[test]
fn a_body_is_multiplied_out() {
    for (declaration, expected) in [
        ("f(x, y, z) = x*y + z", "+1xy +1z"),
        ("f(x, y) = (x - y)^2 + 1", "+1xx -2xy +1yy +1"),
        ("f(x, y) = (x + y)(x - y)/4", "+0.25xx -0.25yy"),
        ("f(x) = 3x³ − √2·x + base", "+3xxx -1.41x +2"),
        ("f(x, y, z) = (x*y + 1)/z", "+1xy +1 over +1z"),
        ("f(x, y, z) = x/z + y/z", "+1x +1y over +1z"),
        ("f(x, y, z) = x/y + z", "+1x +1yz over +1y"),
        ("f(x, y) = 1/(1/x + 1/y)", "+1xy over +1y +1x"),
        ("f(x, y) = x^3/(-x*y)", "-1xx over +1y"),
        ("f(x) = x^-2", "+1 over +1xx"),
        ("f(x, y) = sqrt(x^2 + y^2)", "root of +1xx +1yy"),
        ("f(x, y,) = (x*y)^(1/2)", "root of +1xy"),
        ("f(x) = root(x^2 - 3)*x", "+1.73x"),
        ("f(e, i) = 2e-3 + i", "+2e -3 +1i"),
        ("f(x) = 2e-1*x", "+0.20x"),
        ("f(omega) = \\omega^2", "+1omegaomega"),
    ] {
        let system = binary(&format!("operator {declaration};"));
        assert_eq!(expanded(&system), expected, "{declaration}");
    }
}

#[test]
fn coefficients_are_the_values_of_the_spec_unless_an_operand_hides_them() {
    let eisenstein = "base = w - 1; alphabet = {0, ±1, ±w, ±w^2}; let w = omega;";
    let body = |declaration| expanded(&system(&format!("operator {declaration}; {eisenstein}")));
    assert_eq!(body("f(x, y) = x + w*y"), "+1x +(-0.50+0.87i)y");
    assert_eq!(body("f(w, y) = w*y"), "+1wy");
    refused(
        "let a = 2; operator f(a) = a*root(x^2 - a);",
        "root(x^2 - a)",
        &["an operand cannot"],
    );
}

#[test]
fn an_operator_has_its_names_its_docs_and_its_settings() {
    let system = binary(
        "/// Not its own.\n let a = 1;\n /// First.\n ///\n /// Second.\n OPERATOR mulAdd(x, y, z) = x*y + z;
         MULADD { delay = 4; } multiply { delay = 5; } mulAdd { cells = 2^10; }",
    );
    let declaration = &system.declarations[0];
    assert_eq!(declaration.docs, ["First.", "", "Second."]);
    assert_eq!(
        (&*declaration.type_name, &*declaration.function_name),
        ("MulAdd", "mul_add")
    );
    let id = system.operators.named("muladd").unwrap();
    assert_eq!(id.0, BUILT_IN.values.len());
    let (own, multiply) = (system.settings[id], system.settings[OperatorId::MULTIPLY]);
    let pins = [own.delay, own.cells, multiply.delay].map(|pin| pin.unwrap().value);
    assert_eq!(pins, [4, 1024, 5]);
}

#[test]
fn operator_is_still_a_name() {
    let system = system(
        "let operator = 2; let a = operator sqrt(4); base = operator; alphabet = -1..=a/4;
         operator f(x) = operator*x;",
    );
    assert_eq!(expanded(&system), "+2x");
}

#[test]
fn mistakes_with_operands_are_placed() {
    refused(
        "operator f(x, y) = x*y + z;",
        "z",
        &["unknown operand `z`", "operator f(x, y, z)"],
    );
    refused("operator f(x, y) = xy;", "xy", &["did you mean `x*y`?"]);
    refused("operator f(x) = X^2;", "X", &["did you mean `x`?"]);
    refused(
        "operator f(x, y, x) = x*y;",
        "x",
        &["listed twice", "rename"],
    );
    refused("operator f(x, y) = x^2;", "y", &["not used", "remove `y`"]);
    for body in [
        "x + y - y",
        "x + 0*y",
        "x*y^0",
        "x*y/y",
        "(x + y)^2 - y^2 - 2x*y",
    ] {
        refused(
            &format!("operator f(x, y) = {body};"),
            "y",
            &["cancels", "remove `y`"],
        );
    }
    for (operand, clash) in [
        ("fn", "Rust"),
        ("reg", "Verilog"),
        ("logic", "Verilog"),
        ("CLK", "port"),
        ("None", "module"),
        ("Base", "spec"),
    ] {
        refused(
            &format!("operator f({operand}) = 1;"),
            operand,
            &[clash, "another name"],
        );
    }
    refused("operator f(α) = α;", "α", &["Rust and Verilog", "`alpha`"]);
}

#[test]
fn a_name_that_clashes_is_refused_in_any_letter_case() {
    for (names, clash) in [
        ("type Self MATCH", "keyword of Rust"),
        ("wire Module XOR", "keyword of Verilog"),
        ("digit Stream OPTION digit_place", "generated module"),
        ("mul Divide ADDER sub_tractor", "built-in"),
        ("cos Exp ZETA cube_root", "function"),
        ("root rule Alphabet operator", "keyword of the spec"),
        ("pi Phi I e", "a value"),
        ("w", "a `let` name"),
    ] {
        for name in names.split(' ') {
            refused(
                &format!("let w = 3; operator {name}(x) = x;"),
                name,
                &[clash, "another name"],
            );
        }
    }
    refused(
        "operator f(x) = x; operator f(y) = y;",
        "f",
        &["two operators", "rename"],
    );
    refused(
        "operator dot_a(x) = x; operator DotA(y) = y;",
        "DotA",
        &["`dot_a`", "rename"],
    );
    refused("operator _f(x) = x;", "_f", &["ASCII letter"]);
}

#[test]
fn a_body_of_another_form_is_refused() {
    for (body, place, phrase) in [
        ("2*sqrt(x)", "sqrt(x)", "whole body"),
        ("sqrt(1/x)", "1/x", "quotient alone"),
        ("x^(1/3)", "(1/3)", "must be an integer"),
        ("2^x", "x", "in an exponent"),
        ("cos(x)", "cos(x)", "a polynomial"),
        (
            "root(t^2 - 2, near x)*x",
            "root(t^2 - 2, near x)",
            "in the argument",
        ),
        ("x/(x - x)", "(x - x)", "division by zero"),
        ("g(x, x) + 1", "g", "write out its body"),
    ] {
        refused(
            &format!("operator g(a, b) = a*b; operator f(x) = {body};"),
            place,
            &[phrase],
        );
    }
}

#[test]
fn a_coefficient_must_keep_the_result_among_the_numbers_of_the_system() {
    let carry_save = "base = 2; alphabet = 0..=2; operator f(x, y) =";
    refuses(
        &format!("{carry_save} x*y - 2*x;"),
        "2*x",
        &["`-2` of `x` is negative", "negative digit"],
    );
    refuses(
        &format!("{carry_save} x*y - 1;"),
        "1",
        &["constant term `-1`"],
    );
    refuses(
        &format!("{carry_save} (x - y)^2;"),
        "(x - y)^2",
        &["`-2` of `x*y`"],
    );
    assert_eq!(
        expanded(&system(&format!("{carry_save} -x/(-y);"))),
        "+1x over +1y"
    );
    system("base = -2; alphabet = 0..=2; operator f(x, y) = x - y;");
    refused(
        "operator f(x, y) = x + i*y;",
        "i*y",
        &["not real", "complex"],
    );
}

#[test]
fn mistakes_of_syntax_show_the_form() {
    const FORM: &str = "operator fma(x, y, z) = x*y + z;";
    refused("operator f = 1;", "=", &["the operands", FORM]);
    refused("operator f() = 1;", ")", &["a name", FORM]);
    refused("operator f(x y) = x;", "y", &["`,` or `)`", FORM]);
    refused("operator f(x) x;", "x", &["`=`", FORM]);
    refused("f(x) = x;", "f", &["unknown statement", FORM]);
    refused(
        "operator f(x) = x { delay = 3; };",
        "{",
        &["`f { delay = 5; }`"],
    );
    refused(
        "operator fma(x) = x; fam { delay = 3; }",
        "fam",
        &["did you mean `fma`?"],
    );
    refused(
        "operator f(x) = x; f { delay = 3; delay = 4; }",
        "delay",
        &["twice for `f`"],
    );
    refused("let a = 1\n operator f(x) = a*x;", "", &["`;` is missing"]);
    refused(
        "operator f(x) = x\n f { delay = 3; }",
        "",
        &["`;` is missing"],
    );
}

#[test]
fn a_body_past_a_limit_is_refused() {
    let names = |count: usize| Vec::from_iter((0..count).map(|k| format!("x{k}")));
    let declare = |count, power| {
        let names = names(count);
        format!(
            "operator f({}) = ({})^{power};",
            names.join(", "),
            names.join(" + ")
        )
    };
    let Body::Polynomial(square) = &binary(&declare(64, 2)).declarations[0].body.value.clone()
    else {
        panic!("a square is a polynomial");
    };
    assert_eq!(square.len(), 64 * 65 / 2);
    refused(&declare(65, 1), "x64", &["too many operands", "64"]);
    for (power, limit) in [
        (99, "degree: the limit is 64"),
        (60, "terms: the limit is 2200"),
    ] {
        let place = format!("({})^{power}", names(20).join(" + "));
        refused(
            &declare(20, power),
            &place,
            &[limit, "operators of their own"],
        );
    }
    let many: String = names(65)
        .iter()
        .map(|name| format!("operator {name}(a) = a;"))
        .collect();
    refused(&many, "x64", &["too many operators"]);
}

#[test]
fn a_program_calls_an_operator() {
    let system = binary(
        "operator fma(x, y, z) = x*y + z; operator mean(x, y) = 2/(1/x + 1/y);
         operator norm(x, y) = sqrt(x^2 + y^2); operator cube(x) = x^3;",
    );
    let value = |text: &str| {
        let mut scope = system.scope.clone();
        let program = Program::parse(&Source::new("EXPR", text), &scope)?;
        let value = scope.evaluate(&program.result)?;
        Ok::<_, numsys_spec::Diagnostic>(scope.field().approximate(&scope.element(&value)))
    };
    for (text, expected) in [
        ("fma(2, 3, 4)", 10.0),
        ("2FMA (1,100,2e-1,)^2", 2.0 * 100.2 * 100.2),
        ("mean(fma(1, 1, cos(0)), cube(2) - 2)", 3.0),
        ("norm(1, 1)", 2f64.sqrt()),
    ] {
        assert_near(value(text).unwrap(), (expected, 0.0), text);
    }
    for (text, phrase) in [
        ("fma(1, 2)", "takes 3 operands, and is given 2"),
        ("fam(1, 2, 3)", "did you mean `fma`?"),
        ("dot(1, 2)", "the spec must declare it"),
        ("fma + 1", "did you mean `fma(…)`?"),
        ("fma(1, 2, 3", "expected `,` or `)`"),
        ("fma(1, (1,000), 3)", "1_000"),
        ("cos(1, 2)", "expected `)`"),
        ("mean(1, -1)", "division by zero"),
    ] {
        let error = value(text).unwrap_err();
        assert!(
            format!("{} {:?}", error.message, error.help).contains(phrase),
            "{text}: {error:?}"
        );
    }
}
