//! The catalogue's generated types, against an oracle that has not read their specs.

use numsys::DividerStatus;
use numsys_conformance::{Corpus, Effort, Operator, listed, run};
use numsys_oracle::{Rng, catalogue};
use numsys_plan::OperatorId;

use super::assert_same_digits;

fn hold(name: &str, kind: OperatorId, (delay, at_most): (usize, usize), operator: &impl Operator) {
    assert!(delay <= at_most, "the delay has risen to {delay}");
    let oracle = &catalogue(name);
    Corpus {
        name,
        oracle,
        kind,
        delay,
        effort: Effort::THOROUGH,
    }
    .hold(operator);
}

macro_rules! catalogue {
    ($($name:ident: $product:literal $quotient:literal $sum:literal,)*) => {$(
        mod $name {
            use numsys_systems::$name::{Adder, Digit, Divider, Multiplier, Subtractor};

            use super::*;

            const NAME: &str = stringify!($name);

            #[test]
            fn multiplies() {
                hold(NAME, OperatorId::MULTIPLY, (Multiplier::DELAY, $product), &Multiplier::new());
            }

            #[test]
            fn divides() {
                hold(NAME, OperatorId::DIVIDE, (Divider::DELAY, $quotient), &Divider::new());
            }

            #[test]
            fn adds_and_subtracts() {
                hold(NAME, OperatorId::ADD, (Adder::DELAY, $sum), &Adder::new());
                hold(NAME, OperatorId::SUBTRACT, (Subtractor::DELAY, $sum), &Subtractor::new());
            }

            #[test]
            fn the_interpreter_gives_the_same_digits() {
                let (oracle, loaded) = (catalogue(NAME), listed(NAME).loaded);
                assert_same_digits(&oracle, &Multiplier::new(), &loaded.multiplier().unwrap());
                assert_same_digits(&oracle, &Divider::new(), &loaded.divider().unwrap());
                assert_same_digits(&oracle, &Adder::new(), &loaded.adder().unwrap());
                assert_same_digits(&oracle, &Subtractor::new(), &loaded.subtractor().unwrap());
            }

            #[test]
            fn digits_have_their_values_and_parse_back() {
                let values = catalogue(NAME).digits();
                assert_eq!((Digit::ALL.len(), Digit::from_index(values.len())), (values.len(), None));
                assert_eq!(Digit::ZERO.to_complex(), 0.0.into());
                for (index, (digit, (re, im))) in Digit::ALL.into_iter().zip(values).enumerate() {
                    assert_eq!((digit.index(), Digit::from_index(index)), (index, Some(digit)));
                    assert_eq!(digit.to_string().parse(), Ok(digit));
                    assert!((digit.to_complex() - numsys::Complex64::new(re, im)).norm_sqr() < 1e-30);
                }
            }
        }
    )*};
}

catalogue! {
    binary: 3 3 2,
    radix4: 2 3 2,
    ternary: 2 3 2,
    decimal: 1 2 1,
    golden: 4 4 3,
    golden_square: 2 4 3,
    knuth: 5 5 4,
    eisenstein: 4 4 3,
    penney: 9 6 6,
}

#[test]
fn a_clone_goes_on_alone_and_on_another_thread() {
    let (oracle, mut rng) = (catalogue("eisenstein"), Rng::new(3));
    let [x, y] = [(); 2].map(|()| oracle.random_word(&mut rng, 5000));
    let mut divider = numsys_systems::eisenstein::Divider::default();
    let (whole, _) = run(&divider, &x, &y);
    let given = x
        .iter()
        .zip(&y)
        .take(3000)
        .filter_map(|(&n, &d)| divider.step(n, d))
        .count();
    let mut copy = divider.clone();
    (0..2000).for_each(|_| assert!(divider.step(1, 2).is_some()));
    let rest = move || {
        x.iter()
            .zip(&y)
            .skip(3000)
            .filter_map(|(&n, &d)| copy.step(n, d))
            .collect::<Vec<_>>()
    };
    assert_eq!(std::thread::spawn(rest).join().unwrap(), whole[given..]);
}

#[test]
fn a_divider_says_what_it_waits_for() {
    use numsys_systems::radix4::{Digit, Divider};
    let one: Digit = "1".parse().unwrap();
    let mut divider = Divider::new();
    for _ in 0..100_000 {
        assert_eq!(divider.push(one, Digit::ZERO), None);
    }
    assert_eq!(
        (divider.status(), divider.exponent()),
        (DividerStatus::ZeroDivisor, None)
    );
    divider.push(one, one);
    assert_eq!(
        (divider.status(), divider.exponent()),
        (DividerStatus::Delay, Some(100_003))
    );
    assert_eq!((0..3).filter_map(|_| divider.push(one, one)).count(), 1);
    assert_eq!(divider.status(), DividerStatus::Ready);

    let mut divider = numsys_systems::binary::Divider::new();
    for d in ["1", "-1", "-1", "-1"] {
        divider.push("0".parse().unwrap(), d.parse().unwrap());
        assert_eq!(divider.status(), DividerStatus::SmallDivisor);
    }

    // This one divides by value. The word 1, −1, −1 is 0, and no later digit can cancel 1, 1.
    let mut divider = numsys_systems::golden::Divider::new();
    let statuses = ["1", "-1", "-1", "1", "1"].map(|d| {
        divider.push("0".parse().unwrap(), d.parse().unwrap());
        divider.status() == DividerStatus::ZeroDivisor
    });
    assert_eq!(statuses, [false, false, true, false, false]);
}
