//! The report against the figures of Frougny, Pavelka, Pelantová and Svobodová.

use numsys_spec::{Source, System};

use super::*;
use crate::outward::Interval;

fn number(value: i32) -> Interval {
    Interval::exact(value.into())
}

fn root(value: i32) -> Interval {
    number(value).sqrt()
}

fn pair(parameters: Option<Parameters>) -> (usize, usize) {
    let Parameters { delay, precision } = parameters.unwrap();
    (delay, precision)
}

fn compiled(body: &str) -> (System, Derivation) {
    let source = Source::new("test.nsys", format!("system Test {{ {body} }}"));
    let mut compilation = crate::compile_source(&source);
    assert!(!compilation.has_errors(), "{:?}", compilation.diagnostics);
    let compiled = compilation.systems.remove(0);
    (compiled.system, compiled.derivation)
}

fn report(body: &str) -> Report {
    let (system, derivation) = compiled(body);
    Report::new(&system, &derivation)
}

#[test]
fn the_papers_data_give_its_delays_for_the_golden_square() {
    let base = (root(5) + 3.0) / 2.0;
    let formulas = Formulas {
        modulus: base,
        largest_digit: number(1),
        radius: number(2) / (base + 1.0),
        margin: number(1) / (base * (base + 1.0) * 2.0),
    };
    assert_eq!(pair(formulas.product()), (4, 4));
    assert_eq!(pair(formulas.quotient(number(1) / base.pow(2))).0, 7);
}

#[test]
fn the_papers_data_give_its_pairs_for_knuths_base() {
    let formulas = Formulas {
        modulus: number(2),
        largest_digit: number(2),
        radius: root(146) / 9.0,
        margin: number(1) / 18.0,
    };
    assert_eq!(pair(formulas.product()), (9, 7));
    assert_eq!(pair(formulas.quotient(number(1) / 6.0)), (11, 11));
}

/// For the Eisenstein system the paper asks that √3·μ + ν ≤ r, with μ set by L and ν by δ.
#[test]
fn the_papers_eisenstein_pairs_hold_but_for_one() {
    let (base, r, k, d_max) = (root(3), root(3) / 6.0, root(3) / 3.0, root(7) / 2.0);
    let d_min = root(3) * (number(6) - root(7)) / 18.0;
    let product =
        |delay, precision| base * d_max * 2.0 / base.pow(precision) + d_max * 2.0 / base.pow(delay);
    let quotient = |delay, precision| {
        let mu = d_max * 2.0 * (base * k + r + 1.0) / (d_min * base.pow(precision));
        base * mu + (d_max + 1.0 + k + mu) / (d_min * base.pow(delay))
    };
    // The pairs that hold, of which neither member can be lowered.
    let least = |sum: &dyn Fn(usize, usize) -> Interval| {
        let holds = |delay, precision| {
            let sum = sum(delay, precision);
            assert!(sum.high <= r.low || sum.low > r.high, "too close to call");
            sum.high <= r.low
        };
        let pairs = (1..30).flat_map(|delay| (1..30).map(move |precision| (delay, precision)));
        let pairs = pairs.filter(|&(d, l)| holds(d, l) && !holds(d - 1, l) && !holds(d, l - 1));
        pairs.collect::<Vec<_>>()
    };
    assert_eq!(least(&product), [(5, 7), (6, 6)]);
    assert_eq!(least(&quotient), [(7, 11), (8, 10), (10, 9)]);

    // The paper has (7, 10).
    let slip = quotient(7, 10);
    assert!(0.330 < slip.low && slip.high < 0.332 && r.high < 0.289);
}

#[test]
fn the_theorems_give_the_papers_own_sets() {
    let golden = report("base = (3 + sqrt(5))/2; alphabet = -1..=1;");
    let base = (3.0 + 5f64.sqrt()) / 2.0;
    assert!((golden.witness.unwrap().margin - 0.5 / (base * (base + 1.0))).abs() < 1e-12);
    assert_eq!((pair(golden.product).0, pair(golden.quotient).0), (4, 7));

    let (system, derivation) = compiled("base = 2i; alphabet = -2..=2; rules = none;");
    let oblong = Witness::by_theorem(&derivation).unwrap();
    assert!((oblong.margin - 1.0 / 18.0).abs() < 1e-12);
    assert!((oblong.radius(&derivation.geometry) - 146f64.sqrt() / 9.0).abs() < 1e-12);
    let knuth = Report::new(&system, &derivation);
    assert_eq!(
        (pair(knuth.product), pair(knuth.quotient)),
        ((9, 7), (11, 11))
    );
}

#[test]
fn no_theorem_is_claimed_outside_its_terms() {
    for body in [
        "base = -1 + i; alphabet = -1..=1;",
        "base = 2; alphabet = {0, ±1, ±3};",
    ] {
        let report = report(body);
        assert_eq!((report.product, report.quotient), (None, None));
        assert!(matches!(report.witness.unwrap().shape, Shape::Cells { .. }));
    }
}

/// For β > 1 and digits m..=M around ±1, zero has a representation just if β ≤ max(M, −m) + 1.
#[test]
fn zero_is_decided_as_the_papers_lemma_says() {
    for (first, last) in [(-1, 1), (-1, 2), (-3, 1), (-2, 2)] {
        for quarters in 5..4 * (last - first + 1) {
            let zero = report(&format!(
                "base = {quarters}/4; alphabet = {first}..={last};"
            ))
            .zero;
            let exists = quarters <= 4 * (i32::max(last, -first) + 1);
            assert_ne!(
                zero,
                ZeroRepresentation::Undecided,
                "{quarters}/4, {first}..={last}"
            );
            assert_eq!(
                zero != ZeroRepresentation::OnlyTrivial,
                exists,
                "{quarters}/4, {first}..={last}"
            );
        }
    }
}

/// With v the value of `digits` as an integer, the period returns to v just if the whole is 0.
#[test]
fn an_endless_representation_of_zero_follows_a_cycle() {
    for (base, alphabet) in [(2, "-1..=1"), (3, "-2..=2"), (-3, "-2..=2"), (-4, "-3..=3")] {
        let (system, derivation) = compiled(&format!("base = {base}; alphabet = {alphabet};"));
        let ZeroRepresentation::Found { digits, repeat } =
            zero::decide(&system, &derivation.geometry, None)
        else {
            panic!("no representation in base {base}");
        };
        let append = |value: i64, &digit: &u8| {
            value * base + derivation.geometry.digits[usize::from(digit)].re as i64
        };
        let value = digits.iter().fold(0, append);
        assert!(value != 0 && !repeat.is_empty());
        assert_eq!(repeat.iter().fold(value, append), value);
    }
}

#[test]
fn zero_is_left_open_without_a_proof() {
    let (system, derivation) = compiled("base = 3/2; alphabet = -1..=1;");
    let zero = zero::decide(&system, &derivation.geometry, None);
    assert_eq!(zero, ZeroRepresentation::Undecided);
}

/// Here 0.1 −1 −1 −1 … is 10⁻¹² or so, which is too near 0 for the search for D_min.
#[test]
fn a_near_miss_is_no_representation_of_zero() {
    let zero = report("base = 2 + 10^-12; alphabet = -1..=1;").zero;
    assert!(matches!(
        zero,
        ZeroRepresentation::OnlyTrivial | ZeroRepresentation::Undecided
    ));
}

#[test]
fn rules_are_listed_once_for_each_orbit() {
    let (system, derivation) = compiled("base = 2; alphabet = -1..=1; rule [1, -1] -> [0, 1];");
    let all = rules(
        &system,
        &derivation.geometry,
        derivation.normalisation.as_ref().unwrap(),
    );
    assert_eq!(all.len(), 2);
    assert_eq!(up_to_units(&system, &all), all[..1]);
}
