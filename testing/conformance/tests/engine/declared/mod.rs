//! Declared operators: fused polynomials, fused quotients and graphs, in every family of system.

mod corpus;
mod units;

use corpus::Trial;
use numsys_conformance::{Compiled, compile, compile_all, errors, sample_size};
use numsys_plan::{OperatorId, UpperLevels};

/// Every kind of term, and a graph that ends in each kind of stage. No coefficient is negative.
const UNSIGNED: &str = "
    operator mixed(x, y, z) = 3*x*y + x^2 + z/2 + 1;
    operator ratio(x, y, z) = (x*y + 2*x + 1)/z;
    operator cubic(x, y) = x^2*y + x^4 + y + 1;
    operator harmonic(x, y) = x*y/(x + 2*y);
    operator inverse(x, y) = 3/(x + y);
    operator norm(x, y) = sqrt(x^2 + y^2);";
const SIGNED: &str = "operator negated(x, y, z) = z - x*y - 2*y^2/3 - 1;";

/// Two turns for each kind of operand, and two that reach the transforms of the upper levels.
const LENGTHS: [usize; 8] = [150, 150, 150, 150, 150, 150, 150, sample_size(400, 2500)];

fn id(compiled: &Compiled, name: &str) -> OperatorId {
    compiled.system.operators.named(name).unwrap()
}

fn has_convolution(compiled: &Compiled, name: &str) -> bool {
    let operation = compiled.derivation.plan.operation(id(compiled, name));
    let recurrence = operation.unwrap().engine.recurrence().unwrap();
    matches!(recurrence.upper_levels, UpperLevels::Convolution(_))
}

/// `x₁*y₁ + x₂*y₂ + …`, under the name `dot` and its count.
fn inner_product(count: usize) -> String {
    let join =
        |text: fn(usize) -> String, between| Vec::from_iter((0..count).map(text)).join(between);
    let operands = join(|k| format!("x{k}, y{k}"), ", ");
    let body = join(|k| format!("x{k}*y{k}"), " + ");
    format!("operator dot{count}({operands}) = {body};")
}

fn hold_in(system: &str) {
    let unsigned = compile(system).derivation.geometry.sign.is_some();
    let signed = if unsigned { "" } else { SIGNED };
    Trial::new(&compile(&format!("{system} {UNSIGNED} {signed}"))).hold(&LENGTHS);
}

#[test]
fn declared_operators_are_right_in_each_kind_of_engine() {
    for system in [
        "base = 2; alphabet = -1..=1;",
        "base = 2; alphabet = {0, ±1/2, ±1};",
        "base = 2; alphabet = {0, ±1, ±i, ±1 ± i};",
        "base = (1 + sqrt(5))/2; alphabet = 0..=1;",
        "base = root(x^3 - x^2 - x - 1); alphabet = -1..=1;",
        "base = -5/2; alphabet = -1..=2;",
        "base = pi; alphabet = -2..=2;",
    ] {
        hold_in(system);
    }
}

#[test]
#[cfg(feature = "slow")]
fn declared_operators_are_right_in_every_family() {
    let file = include_str!("../../../specs/families.nsys");
    let systems = file.lines().filter(|line| line.starts_with("system "));
    // Large tables take long to find, and have no engine of their own.
    for line in systems.filter(|line| !line.contains("ThinOverlap")) {
        let (_, statements) = line.split_once('{').unwrap();
        if let Some(statements) = statements.strip_suffix('}') {
            hold_in(statements);
        }
    }
}

#[test]
fn a_coefficient_may_lie_outside_the_ring_or_the_field() {
    let binary = compile(
        "base = 2; alphabet = -1..=1;
        operator third(x, y) = x*y/3 - 1000*x + 5/7;
        operator huge(x, y) = 2^30*x*y + y/10^30;
        operator foreign(x, y) = sqrt(2)*x*y - sqrt(3)*y + sqrt(6);
        operator over(x, y) = (sqrt(2)*x^2 - sqrt(3))/y;",
    );
    let eisenstein = compile(
        "let w = root(x^2 + x + 1); base = w - 1; alphabet = {0, ±1, ±w, ±w^2};
        operator third(x, y) = w*x*y + (2 + w)*x^2/3 + w;
        operator foreign(x, y) = i*x*y + x^2/sqrt(3) + (1 + i)*y + i;",
    );
    for compiled in [binary, eisenstein] {
        assert!(has_convolution(&compiled, "third"));
        assert!(!has_convolution(&compiled, "foreign"));
        Trial::new(&compiled).hold(&LENGTHS);
    }
}

#[test]
fn long_sums_of_products_reach_the_transforms() {
    let body =
        "operator three(x, y, z) = x*y - 3*y*z + z^2 + x; operator over(x, y, z) = (x*y - x^2)/z;";
    for (system, length) in [
        ("base = 10; alphabet = -6..=6;", 4000),
        ("base = 15/2; alphabet = -5..=5;", 3000),
    ] {
        Trial::new(&compile(&format!("{system} {body}"))).hold(&[length; 4]);
    }
}

#[test]
fn an_operator_may_have_64_operands() {
    let compiled = compile(&format!(
        "base = 4; alphabet = -2..=2; {}",
        inner_product(32)
    ));
    assert_eq!(compiled.delay(id(&compiled, "dot32")), Some(4));
    Trial::new(&compiled).hold(&[200; 4]);
}

/// For x·y + z and for 2, 4 and 8 products: the most that a fused delay may be, and that of the chain.
#[test]
fn fused_delays_beat_those_of_their_chains() {
    let table = [
        ("binary", [(3, 5), (4, 5), (5, 7), (6, 9)]),
        ("radix4", [(2, 4), (2, 4), (3, 6), (3, 8)]),
        ("ternary", [(3, 4), (3, 4), (3, 6), (4, 8)]),
        ("decimal", [(1, 2), (2, 2), (2, 3), (2, 4)]),
        ("golden", [(4, 7), (5, 7), (7, 10), (8, 13)]),
        ("golden_square", [(3, 5), (3, 5), (4, 8), (5, 11)]),
        ("knuth", [(6, 9), (7, 9), (7, 13), (9, 17)]),
        ("eisenstein", [(5, 7), (6, 7), (7, 10), (8, 13)]),
        ("penney", [(10, 15), (11, 15), (13, 21), (15, 27)]),
    ];
    let products = [2, 4, 8].map(inner_product).concat();
    for (name, expected) in table {
        let (_, spec) = numsys_systems::SPECS
            .iter()
            .find(|spec| spec.0 == name)
            .unwrap();
        let (open, _) = spec.rsplit_once('}').unwrap();
        let text = format!("{open} operator fma(x, y, z) = x*y + z; {products} }}");
        let compiled = compile_all(&text).unwrap().remove(0);
        for (operator, (most, chain)) in ["fma", "dot2", "dot4", "dot8"].into_iter().zip(expected) {
            let id = id(&compiled, operator);
            assert!(compiled.delay(id).unwrap() <= most, "{operator} in {name}");
            let found = compiled.derivation.chain_delay(&compiled.system, id);
            assert_eq!(found, Some(chain), "{operator} in {name}");
        }
        Trial::new(&compiled).hold(&[100; 4]);
    }
}

#[test]
fn the_order_of_terms_and_a_late_divisor_cost_no_delay() {
    let compiled = compile(
        "base = 2; alphabet = -1..=1;
        operator reversed(x, y) = y - x;
        operator negated(x, y) = -x + y;
        operator slope(x0, y0, x1, y1) = (y1 - y0)/(x1 - x0);
        operator cross(x, y, u, v) = x*y/(u*v);",
    );
    for name in ["reversed", "negated", "slope", "cross"] {
        let id = id(&compiled, name);
        let chain = compiled.derivation.chain_delay(&compiled.system, id);
        assert_eq!(compiled.delay(id), chain, "{name}");
    }
    Trial::new(&compiled).hold(&LENGTHS);
}

#[test]
fn settings_apply_to_fused_operators_and_to_graphs() {
    let compiled = compile(
        "base = 2; alphabet = -1..=1;
        operator fma(x, y, z) = x*y + z; fma { delay = 70; }
        operator cube(x) = x^3;
        operator slow_cube(x) = x^3; slow_cube { delay = 9; }
        operator ratio(x, y) = x/(x + y); ratio { delay = 12; }
        operator product(x, y) = x*y; product { delay = 2; }
        operator difference(x, y) = x - y;
        operator slow_root(x) = sqrt(x); slow_root { delay = 9; }
        operator mean(x, y) = sqrt(x*y); mean { delay = 12; }",
    );
    let names = ["fma", "cube", "slow_cube", "ratio", "product", "difference"];
    let delays = names.map(|name| compiled.delay(id(&compiled, name)).unwrap());
    assert_eq!(delays, [70, 6, 9, 12, 2, 2]);
    Trial::new(&compiled).hold(&LENGTHS);
}

#[test]
fn what_no_engine_can_hold_is_refused_at_its_place() {
    for (statements, message, remedy) in [
        (
            "operator f(x, y, z) = x*y + z; f { delay = 2; }",
            "must be at least 3",
            "delay = 3",
        ),
        (
            "operator f(x) = x^3; f { delay = 5; }",
            "the least found is 6",
            "delay = 6",
        ),
        (
            "operator f(x) = 10^400*x^2;",
            "at most 2^32",
            "a power of the base",
        ),
    ] {
        let errors = errors(&format!("base = 2; alphabet = -1..=1; {statements}"));
        assert_eq!(errors.len(), 1, "{statements}: {errors:?}");
        assert!(
            errors[0].contains(message) && errors[0].contains(remedy),
            "{}",
            errors[0]
        );
    }
}
