//! The rules and bounds of Frougny, Pavelka, Pelantová and Svobodová.

use numsys::{Preprocesses, Preprocessor};
use numsys_conformance::{Corpus, Effort};
use numsys_oracle::{Rng, catalogue};
use numsys_plan::OperatorId;

numsys::numsys!("../../systems/paper/binary.nsys");
numsys::numsys!("../../systems/paper/ternary.nsys");
numsys::numsys!("../../systems/paper/golden.nsys");
numsys::numsys!("../../systems/paper/eisenstein.nsys");
numsys::numsys!("../../systems/paper/shift_only.nsys");

/// The computed bound reaches the published one, the automaton keeps it, and the divider is right.
fn hold<S: Preprocesses + numsys::Divides>(name: &str, published: f64) {
    use numsys::__private::Indexed;
    assert!(
        S::D_MIN >= published - 1e-9,
        "{name}: {} < {published}",
        S::D_MIN
    );
    let (oracle, mut rng) = (&catalogue(name), Rng::new(5));
    let (base, digits) = (oracle.base(), oracle.digits());
    let complex = |(re, im)| numsys::Complex64::new(re, im);
    for length in (1..8).cycle().take(200) {
        let divisor = oracle.small_divisor(&oracle.random_word(&mut rng, length), length + 6);
        let divisor = [divisor, vec![oracle.zero(); 40]].concat();
        let (mut preprocessor, mut normalised) = (Preprocessor::<S>::new(), Vec::new());
        for &digit in &divisor {
            normalised.extend(
                preprocessor
                    .push(Indexed::from_raw(digit))
                    .map(Indexed::raw),
            );
        }
        let shifted = [
            vec![oracle.zero(); preprocessor.shift().unwrap()],
            normalised.clone(),
        ]
        .concat();
        assert!(oracle.same_value(0, &shifted, 0, &divisor));
        let horner = |sum, &digit: &u8| (sum + complex(digits[usize::from(digit)])) / complex(base);
        let value = normalised.iter().rev().fold(complex((0.0, 0.0)), horner);
        assert!(
            value.norm_sqr().sqrt() >= S::D_MIN,
            "{name}: {normalised:?}"
        );
    }
    let (kind, delay, effort) = (
        OperatorId::DIVIDE,
        <S as numsys::Divides>::DELAY,
        Effort::MODERATE,
    );
    Corpus {
        name,
        oracle,
        kind,
        delay,
        effort,
    }
    .hold(&numsys::Divider::<S>::new());
}

#[test]
fn written_rules_reach_the_published_bounds() {
    let phi = 5f64.sqrt().midpoint(1.0);
    hold::<paper_binary::System>("binary", 1.0 / 4.0);
    hold::<paper_ternary::System>("ternary", 1.0 / 9.0);
    hold::<paper_golden::System>("golden", phi.powi(-5));
    hold::<paper_eisenstein::System>("eisenstein", 3f64.sqrt() * (6.0 - 7f64.sqrt()) / 18.0);
}

#[test]
fn a_shift_alone_reaches_the_published_bounds() {
    hold::<paper_radix4::System>("radix4", 1.0 / 12.0);
    hold::<paper_golden_square::System>("golden_square", 5f64.sqrt().midpoint(3.0).powi(-2));
    hold::<paper_knuth::System>("knuth", 1.0 / 6.0);
}

#[test]
fn derived_rules_keep_their_own_bounds() {
    hold::<numsys_systems::binary::System>("binary", 0.375);
    hold::<numsys_systems::golden::System>("golden", 0.2705);
    hold::<numsys_systems::knuth::System>("knuth", 0.2916);
    hold::<numsys_systems::eisenstein::System>("eisenstein", 0.4972);
    hold::<numsys_systems::penney::System>("penney", 0.5745);
}

#[test]
fn the_radix_2_example_comes_out_digit_for_digit() {
    let digits = |text: &'static str| text.split(' ').map(|digit| digit.parse().unwrap());
    let mut preprocessor = paper_binary::Preprocessor::new();
    let mut normalised = Vec::new();
    for digit in digits("1 -1 -1 -1 0 -1 1 0 0 1") {
        normalised.extend(preprocessor.push(digit));
    }
    assert!(normalised.into_iter().eq(digits("1 0 -1 1 0 0 1")));
    assert_eq!(preprocessor.shift(), Some(3));
}
