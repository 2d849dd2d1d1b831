//! Systems outside the catalogue. Each is refused with a reason, or is right.

use numsys_conformance::{families, oracle_of, paper_systems};

use super::{Built, LIGHT, build, build_adder, strings, try_build};

fn hold(built: &Built) {
    built.hold_against(&oracle_of(&built.word.system), LIGHT);
    strings::hold(built, 300);
}

#[test]
fn the_sequential_engines_families_are_right_or_refused() {
    let mut complete = Vec::new();
    for word in families() {
        let name = word.system.snake_name.clone();
        // Their searches for a Select take seconds.
        if !cfg!(feature = "slow") && ["barely_redundant_complex", "thin_overlap"].contains(&&*name)
        {
            strings::hold(&build_adder(word), 300);
            continue;
        }
        match try_build(word) {
            Ok(built) => {
                hold(&built);
                complete.extend(built.pairs().iter().all(Option::is_some).then_some(name));
            }
            Err(errors) => assert!(errors[0].contains("is not available: "), "{errors:?}"),
        }
    }
    let expected = "negative_binary negative_unsigned negative_golden hexadecimal centesimal tribonacci \
        tetranacci lopsided gaps halves gaussian_digits real_penney real_eisenstein imaginary_root_two \
        unhurried zero_word";
    for name in expected.split(' ') {
        assert!(
            complete.iter().any(|found| found == name),
            "{name} lacks an operation"
        );
    }
}

#[test]
fn a_system_with_an_infinite_head_still_has_an_adder() {
    for base in ["3/2", "sqrt(2)", "3i/2", "root(x^4 + 2)"] {
        let built = build(&format!("base = {base}; alphabet = -1..=1;"));
        assert_eq!(built.pairs(), [None, None]);
        strings::hold(&built, 300);
    }
}

#[test]
fn the_strategies_serve_other_bases_on_their_own_alphabets() {
    for base in ["-2", "i*sqrt(2)"] {
        let built = build(&format!("base = {base}; alphabet = -1..=1;"));
        assert_eq!(built.plan().inner.len(), 3);
        assert!(built.pairs().iter().all(Option::is_some));
    }
}

/// Its heads have three coordinates, so Select reads them through rounded weights.
#[test]
fn a_complex_cubic_base_is_right() {
    let built = build("base = root(x^3 + x^2 + x - 1, near -0.77 + 1.1i); alphabet = -1..=1;");
    assert!(built.pairs().iter().all(Option::is_some));
    hold(&built);
}

#[test]
fn written_rules_normalise_the_divisor() {
    for word in paper_systems() {
        let built = try_build(word).unwrap();
        let rules = built
            .word
            .derivation
            .normalisation
            .as_ref()
            .unwrap()
            .preprocessing()
            .unwrap();
        assert_eq!(
            built.plan().divide.as_ref().unwrap().preprocessing,
            rules.automaton
        );
        hold(&built);
    }
}
