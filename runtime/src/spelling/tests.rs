//! Against the reader of specs, which has its own parser and its own arithmetic.

use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;

use numsys_oracle::Rng;
use numsys_plan::Notation;
use numsys_plan::reading::Function;
use numsys_spec::{Program, Source, System, read};

use super::{Role, SpellingError};
use crate::big::Fraction;

fn evaluate(notation: &Notation, text: &str) -> Result<Fraction, SpellingError> {
    super::evaluate(notation, text, Role::Digit)
}

fn parse_digit(notation: &Notation, text: &str) -> Option<u8> {
    super::parse_digit(notation, text, Role::Digit)
        .ok()
        .flatten()
}

const BINARY: &str = "base = 2; alphabet = {-1, 0, 1, 1/2};";
const EISENSTEIN: &str = "let w = root(x^2 + x + 1); base = w - 1; alphabet = {0, ±1, ±w, ±w^2};";
const GOLDEN: &str = "base = root(x^2 - x - 1); alphabet = {0, 1, base, sqrt(5)};";

fn system(body: &str) -> System {
    let mut spec = read(&Source::new("test.nsys", format!("system S {{ {body} }}")));
    assert!(!spec.has_errors(), "{:?}", spec.diagnostics);
    spec.systems.remove(0)
}

#[test]
fn any_spelling_of_a_digit_parses() {
    let eighth = "let z = root(x^4 + 1); base = 1 + z; alphabet = {0, z, z^2, z - z^3};";
    let nested = "base = sqrt(1 + sqrt(2)); alphabet = {0, 2base};";
    let fifth = "let z = zeta(5); base = 2 + z; alphabet = {0, z^2, -z, z + 1/z};";
    let cubic = "base = 2^(1/3); alphabet = {0, base^2, 2cos(2pi/7)};";
    let multiples = "let w = sqrt(2i); base = 2 + w; alphabet = {0, sqrt(i)};";
    for (body, printed, spellings) in [
        (
            fifth,
            "z^2",
            "zeta(5)^2; exp(4πi/5); zeta5^7; ζ₅²; 1/zeta(5)^3",
        ),
        (fifth, "-z", "exp(7*pi*i/5); zeta(10)^7"),
        (fifth, "z+1/z", "2cos(2pi/5); phi - 1; 2sin(pi/10)"),
        (cubic, "base^2", "cbrt(2)^2; 2^(2/3); cbrt(-16)^2/4; beta^2"),
        (
            cubic,
            "2cos(2pi/7)",
            "-2cos(5pi/7); 2sin(3pi/14); 4cos(pi/7)^2 - 2",
        ),
        (
            BINARY,
            "1",
            "zeta(7)^7; cbrt(5)^3/5; cos(pi/9)^2 + sin(pi/9)^2; tan(pi/4); 0x1; 10e-1",
        ),
        (
            BINARY,
            "1/2",
            "cos(pi/3); 8^(-1/3); (1/(1 + cbrt(2)))(1 + cbrt(2))/2",
        ),
        (EISENSTEIN, "w", "omega; ω; zeta(3); e^(2πi/3); beta + 1"),
        (multiples, "sqrt(i)", "(sqrt(i)); √i"),
        (
            BINARY,
            "1",
            "2/2; +1; 1.0; --1; 2^0; Base - 1; sqrt(2)^2/2; 1_0/10; １",
        ),
        (
            BINARY,
            "-1",
            "−1; 1̄; \u{FEFF}-1 ; i^2; I²; (1 + i)^4/4; √-2 √-8 / 4",
        ),
        (
            BINARY,
            "1/2",
            "0.5; .5; 2^-1; 2⁻¹; 2**-1; sqrt(1/4); 1 ÷ 2; √3/√12",
        ),
        (
            EISENSTEIN,
            "-w^2",
            "1+w; w + 1; −w²; -1/w; base + 2; (1 + i√3)/2; (1 + SQRT(-3))/2",
        ),
        (
            EISENSTEIN,
            "w",
            "w^4; root(x^2+x+1); Root( x^2 + x + 1 ); -0.5 + sqrt(0.75)*i",
        ),
        (
            GOLDEN,
            "base",
            "(1 + sqrt(5))/2; 1 + 1/base; 2/(√5 − 1); 0.5 + sqrt(5/4)",
        ),
        (
            GOLDEN,
            "sqrt(5)",
            "2base - 1; sqrt(20)/2; sqrt(10)/sqrt(2); -i*sqrt(-5)",
        ),
        (eighth, "z", "(1 + i)/√2; (√2 + √-2)/2"),
        (eighth, "z^2", "i; sqrt(-1); sqrt(-2)/sqrt(2)"),
        (
            nested,
            "2base",
            "sqrt(4 + 4sqrt(2)); sqrt(2)*sqrt(2 + sqrt(8))",
        ),
    ] {
        let notation = system(body).notation();
        let index = parse_digit(&notation, printed).unwrap();
        assert_eq!(notation.digits[usize::from(index)], printed);
        for spelling in spellings.split(';') {
            let value = evaluate(&notation, spelling);
            assert_eq!(
                parse_digit(&notation, spelling),
                Some(index),
                "{spelling}: {value:?}"
            );
        }
    }
}

#[test]
fn a_text_with_no_value_gets_its_cause() {
    use SpellingError::*;
    let notation = system(EISENSTEIN).notation();
    for (texts, cause) in [
        ("; 1 +; (1; root(x; w^; √", Unfinished),
        ("1 1; (w)1", Unexpected('1')),
        ("1.; 1..2; .", Unexpected('.')),
        ("±1", Unexpected('±')),
        ("sin(1); sin(pi*w)", BadArgument(Function::Sin)),
        ("pi; 1 + pi; sqrt(pi)", NotAlgebraic),
        ("zeta(1000); √2+√5+√7+√11+√13+√17+√19", TooManyRoots),
        ("v; 2v", UnknownName("v".into())),
        ("root(x - 1)", UnknownName("root(x-1)".into())),
        ("1/0; 0^-1; 1/(1 + w + w^2); 1/(i - i)", DivisionByZero),
        ("2^w; 2^i", IrrationalExponent),
        (
            "i; sqrt(3); sqrt(i); √2 + √5 + √7 + √11 + √13",
            OutsideField,
        ),
        ("9^9^9; 2^10^10; (3 + w)^99999", TooLarge),
    ] {
        for text in texts.split(';') {
            assert_eq!(
                evaluate(&notation, text).err(),
                Some(cause.clone()),
                "{text}"
            );
            assert_eq!(parse_digit(&notation, text), None);
        }
    }
    assert!(evaluate(&notation, "2w").is_ok());
    assert_eq!(parse_digit(&notation, "2w"), None);
}

#[test]
fn work_and_depth_are_bounded() {
    let notation = system("base = root(x^16 - x - 1); alphabet = -1..=1;").notation();
    let costly = "1/(base^999 + 7^999) + ".repeat(500);
    for start in ["(", "√", "1^", "1+"]
        .map(|unit| unit.repeat(10_000))
        .into_iter()
        .chain([costly])
    {
        assert_eq!(
            evaluate(&notation, &(start + "1")).err(),
            Some(SpellingError::TooLarge)
        );
    }
    assert_eq!(parse_digit(&notation, "(base + 1)/(base^16)"), Some(2));
}

fn expression(rng: &mut Rng, atoms: &[&str], depth: usize) -> String {
    if depth == 0 {
        return atoms[rng.below(atoms.len())].to_string();
    }
    let (a, b) = (
        expression(rng, atoms, depth - 1),
        expression(rng, atoms, depth - 1),
    );
    match rng.below(8) {
        0 => format!("({a})^{}", rng.below(6) as i32 - 2),
        1 => format!("({a})({b})"),
        2 => format!("-{a}"),
        3 => format!("({a})/({b})"),
        operator => format!("{a} {} {b}", ["+", "-", "*", "/"][operator - 4]),
    }
}

#[test]
fn values_agree_with_the_reader() {
    let mut rng = Rng::new(7);
    for (names, atoms) in [
        ("base = 3/2;", "base 1 2 0.3 0 sqrt(9/4)"),
        ("base = root(3x^3 - x - 5);", "base base² 2base 1 0.5"),
        ("base = i√2 + √3;", "base i √2 √6 √-6 √-3 sqrt(-8/3) 2"),
        (
            "let z = root(x^4 - x^2 + 1); base = 2z;",
            "z z^5 i √3 √-3 3",
        ),
    ] {
        let system = system(&format!("{names} alphabet = -1..=1;"));
        let (notation, atoms) = (system.notation(), atoms.split(' ').collect::<Vec<_>>());
        let (mut scope, mut compared) = (system.scope.clone(), 0);
        for _ in 0..300 {
            let text = expression(&mut rng, &atoms, 3);
            let parsed = Program::parse(&Source::new("expression", &text), &scope);
            match (
                parsed.and_then(|parsed| scope.evaluate(&parsed.result)),
                evaluate(&notation, &text),
            ) {
                (Ok(expected), Ok(found)) => {
                    let expected = scope.element(&expected);
                    assert_eq!(&found.numerator.0[..], expected.numerators(), "{text}");
                    assert_eq!(found.denominator, expected.denominator().clone().into());
                    compared += 1;
                }
                (expected, found) => {
                    assert_eq!(expected.is_ok(), found.is_ok(), "{text}: {found:?}")
                }
            }
        }
        assert!(compared > 150, "{names}: {compared}");
    }
}
