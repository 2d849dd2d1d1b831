//! The catalogue, against an oracle that has not read its specs, and against the paper's pairs.

use numsys::__private::DigitIndex;
use numsys::DividerStatus;
use numsys_conformance::sample_size;
use numsys_oracle::catalogue;
use numsys_plan::OperatorId;

use super::{LIGHT, THOROUGH, build, listed, strings, with_compiler};

macro_rules! catalogue {
    ($($name:ident: $product:expr, $quotient:expr;)*) => {$(
        #[test]
        fn $name() {
            let built = listed(stringify!($name));
            assert_eq!(built.pairs(), [Some($product), Some($quotient)]);
            built.hold_against(&catalogue(stringify!($name)), THOROUGH);
            strings::hold(built, sample_size(1000, 20_000));
        }
    )*};
}

catalogue! {
    binary: (3, 2), (3, 5);
    radix4: (2, 2), (3, 4);
    ternary: (2, 2), (4, 5);
    decimal: (1, 1), (2, 4);
    golden: (4, 4), (5, 8);
    golden_square: (2, 5), (4, 7);
    knuth: (5, 6), (6, 10);
    eisenstein: (4, 7), (4, 12);
    penney: (9, 15), (8, 18);
}

#[test]
fn only_penney_needs_a_wider_alphabet() {
    for name in numsys_oracle::CATALOGUE {
        let plan = listed(name).plan();
        assert_eq!(plan.inner.len() > plan.digits, name == "penney", "{name}");
    }
}

#[test]
fn the_eisenstein_rule_is_no_larger_than_the_published_one() {
    use numsys::__private::plan::parallel::Role;
    let derivation = &listed("eisenstein").engine;
    let lookups = derivation.plan.add.lookups.iter();
    let carries = lookups.filter(|lookup| lookup.role == Role::Carry);
    assert_eq!(Vec::from_iter(carries.map(|carry| carry.symbols)), [19]);
    assert!(derivation.carry_window <= 3 && derivation.plan.add.entries() <= 6085);
}

/// Each pair of the front can be pinned, by either half, and then computes rightly.
fn hold_front(name: &str, statements: &str, paper: [&[(usize, usize)]; 2]) {
    let operations = [
        (OperatorId::MULTIPLY, "multiply"),
        (OperatorId::DIVIDE, "divide"),
    ];
    for (index, (operation, block)) in operations.into_iter().enumerate() {
        let front = with_compiler(&listed(name).word, |compiler| compiler.front(operation));
        let front = front.flatten().unwrap();
        let front: Vec<_> = front
            .iter()
            .map(|pair| (pair.delay, pair.precision))
            .collect();
        assert_eq!(Some(front[0]), listed(name).pairs()[index]);
        assert!(
            front.is_sorted_by(|a, b| a.0 < b.0 && a.1 > b.1),
            "{front:?}"
        );
        for theirs in paper[index] {
            let beats =
                |ours: &(usize, usize)| ours != theirs && ours.0 <= theirs.0 && ours.1 <= theirs.1;
            assert!(front.iter().any(beats), "{front:?} against {theirs:?}");
        }
        for (turn, &(delay, precision)) in front.iter().enumerate().skip(1) {
            let pin = [
                format!("precision = {precision};"),
                format!("delay = {delay};"),
            ];
            let built = build(&format!(
                "{statements} {block} {{ {} }}",
                pin[(turn + index) % 2]
            ));
            assert_eq!(built.pairs()[index], Some((delay, precision)));
            built.hold_against(&catalogue(name), LIGHT);
        }
    }
}

#[test]
fn golden_square_beats_the_papers_pairs() {
    hold_front(
        "golden_square",
        "base = (3 + sqrt(5))/2; alphabet = -1..=1;",
        [&[(4, 3)], &[(6, 9)]],
    );
}

#[test]
fn knuth_beats_the_papers_pairs() {
    hold_front(
        "knuth",
        "base = 2i; alphabet = -2..=2;",
        [&[(9, 7)], &[(11, 11)]],
    );
}

#[test]
fn eisenstein_beats_the_papers_pairs() {
    let statements = "let w = root(x^2 + x + 1, near -0.5 + 0.87i); base = w - 1; alphabet = {0, +-1, +-w, +-w^2};";
    hold_front(
        "eisenstein",
        statements,
        [&[(5, 7), (6, 6)], &[(7, 10), (10, 9)]],
    );
}

/// These fronts reach a precision below the delay, where the numerator enters through the adder.
#[test]
fn the_other_ends_of_real_fronts_are_right() {
    hold_front("binary", "base = 2; alphabet = -1..=1;", [&[], &[]]);
    hold_front(
        "golden",
        "base = (1 + sqrt(5))/2; alphabet = -1..=1;",
        [&[], &[]],
    );
    hold_front("radix4", "base = 4; alphabet = -2..=2;", [&[], &[]]);
}

#[test]
fn a_divider_says_what_it_waits_for() {
    let mut divider = listed("binary").loaded.divider().unwrap();
    let mut push = |d: u8| {
        (
            divider.push(DigitIndex(2), DigitIndex(d)).is_some(),
            divider.status(),
        )
    };
    assert_eq!(push(1), (false, DividerStatus::ZeroDivisor));
    assert_eq!(push(2), (false, DividerStatus::SmallDivisor));
    let later: Vec<_> = (0..8).map(|_| push(2)).collect();
    let first = later.iter().position(|(gave, _)| *gave).unwrap();
    assert!(
        later[first..]
            .iter()
            .all(|&each| each == (true, DividerStatus::Ready))
    );

    // With a window of one digit, the exponent is known at once and the delay has yet to pass.
    let mut divider = listed("golden_square").loaded.divider().unwrap();
    for (push, status) in [DividerStatus::Delay; 3]
        .into_iter()
        .chain([DividerStatus::Ready])
        .enumerate()
    {
        assert_eq!(divider.push(DigitIndex(2), DigitIndex(2)), None, "{push}");
        assert_eq!((divider.exponent(), divider.status()), (Some(4), status));
    }
}
