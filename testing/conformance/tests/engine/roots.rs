//! The square root. The corpus of `hold_against` has it in every family; here is what that cannot see.

use numsys::{Complex64, SquareRoot, TakesRoots};
use numsys_compiler::Increment;
use numsys_compiler::select::{Cell, Selector};
use numsys_conformance::{
    Compiled, Corpus, Effort, compile, errors, extract, listed, oracle_of, sample_size,
};
use numsys_oracle::{CATALOGUE, Rng, catalogue};
use numsys_plan::OperatorId;

const ROOT: OperatorId = OperatorId::SQUARE_ROOT;

fn hold_generated<S: TakesRoots>(name: &str, at_most: usize) {
    let (oracle, delay) = (&catalogue(name), SquareRoot::<S>::DELAY);
    assert!(delay <= at_most, "{name}: the delay has risen to {delay}");
    let corpus = Corpus {
        name,
        oracle,
        kind: ROOT,
        delay,
        effort: Effort::MODERATE,
    };
    corpus.hold_root(&SquareRoot::<S>::new());

    let start = oracle.extreme_word((1.0, 0.0), 2);
    let x = [start, oracle.random_word(&mut Rng::new(3), 2200)].concat();
    let generated = extract(&SquareRoot::<S>::new(), &x);
    assert!(generated.digits.len() > 2100, "{name}");
    let loaded = listed(name).loaded.square_root().unwrap();
    assert_eq!(generated, extract(&loaded, &x), "{name}");
}

#[test]
fn the_catalogue_takes_roots() {
    macro_rules! delays {
        ($($name:ident $delay:literal)*) => {$(
            hold_generated::<numsys_systems::$name::System>(stringify!($name), $delay);
        )*};
    }
    delays!(binary 3 radix4 3 ternary 3 decimal 2 golden 4 golden_square 3 knuth 6 eisenstein 4 penney 5);
}

/// Holds the exact residuals against all that the proof assumes: the first is within its radius, each
/// increment lies in H, and each digit is that of a cell within the tolerance.
fn hold_residuals(compiled: &Compiled) {
    let (name, oracle) = (&compiled.system.name.value, oracle_of(&compiled.system));
    let proof = compiled.derivation.operation(ROOT).unwrap();
    let (Increment::Root(radicand), Selector::Table(table)) = (&proof.increment, &proof.selector)
    else {
        panic!("{name} has a table");
    };
    let complex = |(re, im)| Complex64::new(re, im);
    let modulus = |z: Complex64| z.norm_sqr().sqrt();
    let (geometry, digits) = (&compiled.derivation.geometry, oracle.digits());
    let is_given_near = |w: Complex64, digit: u8| {
        let (tau, grid) = (geometry.tau, table.grid);
        let reach = table.tolerance * geometry.coordinate_per_modulus();
        let indices = |k: usize, coordinate: f64| {
            let index =
                |at: f64| (at / 2f64.powi(grid.exponents[k])).floor() as i64 - grid.corner[k];
            index(coordinate - reach).max(0) as usize..=index(coordinate + reach) as usize
        };
        let v = w.im / tau.im;
        let mut rows = if geometry.complex {
            indices(1, v)
        } else {
            0..=0
        };
        rows.any(|row| {
            indices(0, w.re - v * tau.re).any(|column| {
                match table.cells.get(row * grid.columns + column) {
                    Some(&Cell::Digit(given)) => given == digit,
                    cell => cell == Some(&Cell::Opening) && digit == oracle.zero(),
                }
            })
        })
    };

    let (operator, mut rng) = (compiled.loaded.square_root().unwrap(), Rng::new(5));
    let (mut largest_first, mut largest_increment) = (0f64, 0f64);
    let block = compiled
        .derivation
        .plan
        .extraction()
        .unwrap()
        .1
        .quotient
        .recurrence
        .block;
    for turn in 0..sample_size(60, 400) {
        let length = if turn % 10 == 0 { 3 * block } else { 12 } + 2 * proof.delay;
        let start = oracle.random_word(&mut rng, 1 + turn % (proof.delay + 4));
        let x = [start, oracle.extreme_word(rng.direction(), length)].concat();
        let found = extract(&operator, &x);
        let (Some(exponent), 10..) = (found.exponent, found.digits.len()) else {
            continue;
        };
        let mut expected = None;
        for (w, &digit) in oracle
            .root_residuals(&x, &found.digits, exponent)
            .into_iter()
            .zip(&found.digits)
        {
            let w = complex(w);
            assert!(is_given_near(w, digit), "{name}: {digit} at {w} for {x:?}");
            match expected {
                None => largest_first = largest_first.max(modulus(w)),
                Some(expected) => largest_increment = largest_increment.max(modulus(w - expected)),
            }
            expected = Some((w - complex(digits[usize::from(digit)])) * complex(oracle.base()));
        }
    }
    // The lower ends show that these radicands come near enough to the bounds to test them.
    let radius = geometry.largest_digit / (2.0 * radicand.least_root);
    for share in [
        largest_first / radicand.largest_first,
        largest_increment / radius,
    ] {
        assert!((0.4..=1.0).contains(&share), "{name}: {share}");
    }
}

#[test]
fn the_residuals_are_those_that_were_proved() {
    CATALOGUE
        .into_iter()
        .for_each(|name| hold_residuals(&listed(name)));
    for statements in [
        "base = -5/2; alphabet = -1..=2;",
        "base = (1 + sqrt(5))/2; alphabet = 0..=1;",
        "base = 2; alphabet = {0, ±1/1000};",
    ] {
        hold_residuals(&compile(statements));
    }
}

/// In a lattice, and where the registers must be formed anew more than once before the first block.
#[test]
fn a_pinned_delay_is_kept() {
    for (statements, delay) in [
        ("base = -2; alphabet = -1..=1;", 30),
        ("base = 3/2; alphabet = -1..=1;", 50),
        ("base = 1.05; alphabet = -1..=1;", 200),
    ] {
        let compiled = compile(&format!("{statements} sqrt {{ delay = {delay}; }}"));
        assert_eq!(compiled.delay(ROOT), Some(delay));
        let corpus = Corpus {
            name: statements,
            oracle: &oracle_of(&compiled.system),
            kind: ROOT,
            delay,
            effort: Effort {
                length: 2 * delay + 100,
                longest: 2 * delay + 400,
                ..Effort::LIGHT
            },
        };
        corpus.hold_root(&compiled.loaded.square_root().unwrap());
    }
}

#[test]
fn a_setting_that_cannot_be_had_is_an_error() {
    for (setting, cause) in [
        (
            "delay = 2;",
            "no square root was found with a delay of 2; the least found is 3",
        ),
        ("delay = 90;", "64-bit words cannot estimate the residual"),
        ("cells = 0;", "`cells` must be from 1"),
    ] {
        let errors = errors(&format!(
            "base = 2; alphabet = -1..=1; sqrt {{ {setting} }}"
        ));
        assert!(errors.len() == 1 && errors[0].contains(cause), "{errors:?}");
    }
}

#[test]
fn the_dividers_settings_cost_the_root_nothing() {
    for settings in [
        "divide { delay = 30; }",
        "rule [1, -1] -> [0, 1]; rule [-1, 1] -> [0, -1];",
    ] {
        let compiled = compile(&format!("base = 2; alphabet = -1..=1; {settings}"));
        assert_eq!(compiled.delay(ROOT), Some(3), "{settings}");
    }
    // Where the divider is at fault, the root adds no second error.
    assert_eq!(
        errors("base = 2; alphabet = -1..=1; rules = none;").len(),
        1
    );
    assert_eq!(
        errors("base = 2; alphabet = -1..=1; divide { delay = 1; }").len(),
        1
    );
}

/// Select covers so little there that the least radicand is far below the registers' size.
#[test]
fn a_large_lopsided_base_has_a_root() {
    let compiled = compile("base = -60; alphabet = -1..=59;");
    assert!(compiled.delay(ROOT).is_some());
    compiled.hold_against(&oracle_of(&compiled.system), Effort::LIGHT);
}

#[test]
fn a_declared_root_runs_its_own_stage() {
    let compiled = compile(
        "base = 2; alphabet = {0, ±3}; operator r(x, y) = sqrt(x + y); sqrt { cells = 2; }",
    );
    assert_eq!(compiled.delay(ROOT), None);
    let id = compiled.system.operators.named("r").unwrap();
    let operands = ["3", "1"].map(|text| compiled.loaded.parse_stream(text).unwrap());
    let root = compiled.loaded.apply(id, &operands).unwrap();
    assert_eq!(root.to_decimal(6).unwrap(), "2.000000");
}
