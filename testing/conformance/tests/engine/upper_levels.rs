//! Long operands in bases outside the catalogue: each kind of upper levels, up to its transforms.

use numsys_conformance::{Effort, compile, oracle_of, sample_size};
use numsys_plan::{OperatorId, UpperLevels};

/// Long enough for the convolution's second size of transform, and for several fixed-point levels
/// that use transforms.
const LONG: Effort = Effort {
    short_pairs: 1,
    samples: 1,
    length: 400,
    steered: 0,
    longest: sample_size(14_000, 70_000),
};

fn hold(statements: &str, has_convolution: bool) {
    let compiled = compile(statements);
    for operator in [OperatorId::MULTIPLY, OperatorId::DIVIDE] {
        let operation = compiled.derivation.plan.operation(operator).unwrap();
        let upper_levels = &operation.engine.recurrence().unwrap().upper_levels;
        let found = matches!(upper_levels, UpperLevels::Convolution(_));
        assert_eq!(found, has_convolution, "{statements}");
    }
    compiled.hold_against(&oracle_of(&compiled.system), LONG);
}

macro_rules! systems {
    ($has_convolution:literal: $($(#[$attribute:meta])* $name:ident = $statements:literal;)*) => {$(
        #[test]
        $(#[$attribute])*
        fn $name() {
            hold($statements, $has_convolution);
        }
    )*};
}

systems! { true:
    a_cubic_pisot_base = "base = -root(x^3 - x - 1); alphabet = -1..=1;";
    a_salem_base = "base = root(x^4 - 2x^3 - 2x + 1); alphabet = -2..=2;";
    digits_with_a_denominator = "base = 1 + sqrt(2); alphabet = {0, ±1/3, ±2/3};";
    #[cfg(feature = "slow")]
    a_complex_cubic_base = "base = root(x^3 + x^2 + 2x + 1, near -0.2 + 1.3i); alphabet = -2..=2;";
    #[cfg(feature = "slow")]
    a_complex_quartic_base = "let z = root(x^4 + 1, near 0.7 + 0.7i); base = 1 + z; alphabet = {0, ±1, ±z, ±z^2, ±z^3};";
    #[cfg(feature = "slow")]
    a_base_of_degree_ten = "base = root(x^10 + x^9 - x^7 - x^6 - x^5 - x^4 - x^3 + x + 1); alphabet = -1..=1;";
}

systems! { false:
    a_rational_base = "base = -7/3; alphabet = -2..=2;";
    a_base_with_a_large_conjugate = "base = (1 + sqrt(13))/2; alphabet = -2..=2;";
    a_complex_fraction = "base = (1 + 4i)/3; alphabet = -2..=2;";
    #[cfg(feature = "slow")]
    a_complex_base_with_a_large_conjugate = "base = root(x^3 + x + 3, near 0.6 + 1.4i); alphabet = -2..=2;";
    #[cfg(feature = "slow")]
    a_base_near_one = "base = 101/100; alphabet = -1..=1;";
}

/// β^δ outgrows machine words, so even a lattice takes the fixed-point levels, in its own frame.
#[test]
fn a_lattice_with_a_long_delay() {
    let compiled = compile(
        "let w = root(x^2 + x + 2); base = w; alphabet = -2..=2; multiply { delay = 130; }",
    );
    let product = compiled
        .derivation
        .plan
        .operation(OperatorId::MULTIPLY)
        .unwrap();
    let upper_levels = &product.engine.recurrence().unwrap().upper_levels;
    assert!(matches!(upper_levels, UpperLevels::FixedPoint(_)));
    compiled.hold_against(&oracle_of(&compiled.system), Effort::MODERATE);
}
