//! Systems far outside the catalogue, through the macro and through the interpreter.

use std::sync::LazyLock;

use numsys_compiler::Normalisation;
use numsys_compiler::select::Selector;
use numsys_conformance::{Compiled, Effort, families, oracle_of};
use numsys_plan::OperatorId;

use super::assert_same_digits;

numsys::numsys!("specs/families.nsys");

static SYSTEMS: LazyLock<Vec<Compiled>> = LazyLock::new(families);

fn system(name: &str) -> &'static Compiled {
    SYSTEMS
        .iter()
        .find(|each| each.system.snake_name == name)
        .unwrap()
}

macro_rules! assert_generated_is_loaded {
    ($name:ident) => {
        let Compiled { system, loaded, .. } = system(stringify!($name));
        let oracle = oracle_of(system);
        assert_same_digits(
            &oracle,
            &$name::Multiplier::new(),
            &loaded.multiplier().unwrap(),
        );
        assert_same_digits(&oracle, &$name::Divider::new(), &loaded.divider().unwrap());
        assert_same_digits(&oracle, &$name::Adder::new(), &loaded.adder().unwrap());
    };
}

/// One system for each kind of Select, preprocessing and upper level. Each is costly to compile.
#[test]
fn generated_types_give_the_digits_of_their_plans() {
    assert_generated_is_loaded!(three_halves);
    assert_generated_is_loaded!(tribonacci);
    assert_generated_is_loaded!(complex_quartic);
    assert_generated_is_loaded!(pi);
    assert_generated_is_loaded!(carry_save);
    assert_generated_is_loaded!(barely_redundant_complex);
    assert_generated_is_loaded!(exact_binary);
}

macro_rules! families {
    ($($name:ident)*) => {
        $(
            #[test]
            fn $name() {
                let compiled = system(stringify!($name));
                compiled.hold_against(&oracle_of(&compiled.system), Effort::MODERATE);
            }
        )*

        #[test]
        #[cfg(feature = "slow")]
        fn all_generated_types_give_the_digits_of_their_plans() {
            $(assert_generated_is_loaded!($name);)*
        }

        #[test]
        fn every_system_of_the_file_is_tested() {
            let names = SYSTEMS.iter().map(|each| &each.system.snake_name);
            assert!(names.eq([$(stringify!($name)),*]));
        }
    };
}

families! {
    negative_binary negative_unsigned negative_golden three_halves negative_five_halves
    hexadecimal centesimal largest_radix tribonacci tetranacci root_two large_conjugate salem
    near_one complex_cubic complex_quartic complex_fraction pi negative_euler unsigned_half_pi
    lopsided gaps halves irrational_digits
    foreign_digits large_digits spread_digits small_digits carry_save unsigned_decimal unsigned_golden
    unsigned_three_halves gaussian_digits golden_pentagon barely_redundant
    barely_redundant_negative barely_redundant_unsigned barely_redundant_complex
    barely_redundant_imaginary thin_overlap real_penney real_eisenstein imaginary_root_two
    exact_binary exact_radix4 exact_negative unhurried unhurried_sums zero_word
}

fn selector(name: &str, kind: OperatorId) -> &'static Selector {
    &system(name).derivation.operation(kind).unwrap().selector
}

#[test]
fn a_divisor_is_normalised_by_value_if_no_rules_do_as_well() {
    for (name, is_by_value, has_rules) in [
        ("three_halves", true, false),
        ("root_two", true, false),
        ("salem", true, false),
        ("tribonacci", true, true),
        ("negative_binary", false, true),
    ] {
        let Compiled {
            derivation, loaded, ..
        } = system(name);
        assert_eq!(
            matches!(derivation.normalisation, Some(Normalisation::Value { .. })),
            is_by_value,
            "{name}"
        );
        assert_eq!(loaded.preprocessor().is_some(), has_rules, "{name}");
    }
}

#[test]
fn a_system_that_divides_by_value_keeps_the_rules_of_its_least_delay_by_rules() {
    assert_eq!(tribonacci::Divider::DELAY, 4);
    let pinned = numsys_conformance::compile(
        "base = root(x^3 - x^2 - x - 1); alphabet = -1..=1; divide { delay = 6; }",
    );
    let Some(Normalisation::Derived(rules)) = &pinned.derivation.normalisation else {
        panic!("rules come first where they serve");
    };
    assert_eq!(
        system("tribonacci").derivation.plan.preprocessing(),
        Some(&rules.automaton)
    );
    assert_eq!(tribonacci::Preprocessor::D_MIN, rules.d_min);
}

#[test]
fn thresholds_serve_where_no_table_fits() {
    for name in [
        "barely_redundant",
        "barely_redundant_negative",
        "barely_redundant_unsigned",
        "barely_redundant_complex",
    ] {
        for kind in [OperatorId::MULTIPLY, OperatorId::DIVIDE] {
            assert!(
                matches!(selector(name, kind), Selector::Thresholds(_)),
                "{name}"
            );
        }
    }
}

#[test]
fn a_pinned_delay_is_kept_even_with_no_slack() {
    for name in ["exact_binary", "exact_radix4", "exact_negative"] {
        assert_eq!(
            selector(name, OperatorId::MULTIPLY),
            &Selector::Exact,
            "{name}"
        );
    }
    assert_eq!(
        (
            exact_binary::Multiplier::DELAY,
            exact_radix4::Multiplier::DELAY
        ),
        (2, 1)
    );
    assert_eq!(
        (unhurried::Multiplier::DELAY, unhurried::Divider::DELAY),
        (70, 20)
    );
}
