//! What `numsys!(…, parallel)` generates, against the interpreter and the oracle.

use numsys_conformance::run;
use numsys_oracle::{Rng, catalogue};

use super::{Plain, listed};

numsys::numsys!("../../systems/binary.nsys", parallel);
numsys::numsys!("../../systems/golden_square.nsys", parallel);
numsys::numsys!("../../systems/penney.nsys", parallel);
numsys::numsys! { system Cramped { base = 2i; alphabet = -2..=2; multiply { cells = 64; } }, parallel }
numsys::numsys! { system RootTwo { base = sqrt(2); alphabet = -1..=1; }, parallel }

macro_rules! generated {
    ($($name:ident)*) => {$(
        #[test]
        fn $name() {
            use $name::Digit;
            use $name::parallel::{self, Divider, InnerDigit, Multiplier};

            let (built, oracle) = (listed(stringify!($name)), catalogue(stringify!($name)));
            let pairs = [(Multiplier::DELAY, Multiplier::PRECISION), (Divider::DELAY, Divider::PRECISION)];
            assert_eq!(pairs.map(Some), built.pairs());
            let (mut rng, inner) = (Rng::new(3), built.inner_oracle());
            let value = |(digits, exponent): (Vec<InnerDigit>, i64)| {
                inner.value(&digits.iter().map(|digit| digit.index() as u8).collect::<Vec<_>>()).shifted(exponent)
            };
            for length in [0, 1, 30, 90] {
                let [x, y] = [(); 2].map(|()| oracle.random_word(&mut rng, length));
                let multiplier = Plain(built.loaded.multiplier().unwrap());
                assert_eq!(run(&Plain(Multiplier::new()), &x, &y), run(&multiplier, &x, &y));
                let divider = Plain(built.loaded.divider().unwrap());
                assert_eq!(run(&Plain(Divider::default()), &x, &y), run(&divider, &x, &y));

                let [a, b] = [length, length / 2].map(|length| inner.random_word(&mut rng, length));
                let digits = |word: &[u8]| word.iter().map(|&d| InnerDigit::ALL[usize::from(d)]).collect::<Vec<_>>();
                assert_eq!(value(parallel::add(&digits(&a), &digits(&b))), &inner.value(&a) + &inner.value(&b));
                assert_eq!(value(parallel::sub(&digits(&a), &digits(&b))), &inner.value(&a) - &inner.value(&b));
                let own: Vec<_> = x.iter().map(|&d| Digit::ALL[usize::from(d)]).collect();
                let product = &inner.value(&x) * &inner.value(&[2]).shifted(1);
                assert_eq!(value(parallel::mul_digit(&own, Digit::ALL[2])), product);
            }
        }
    )*};
}

generated!(binary golden_square penney);

#[test]
fn a_wider_digit_prints_and_parses_like_the_systems_own() {
    use penney::parallel::InnerDigit;
    for digit in penney::Digit::ALL {
        let inner = InnerDigit::from(digit);
        assert_eq!(
            (inner.to_string(), inner.to_complex()),
            (digit.to_string(), digit.to_complex())
        );
    }
    for digit in InnerDigit::ALL {
        assert_eq!(digit.to_string().parse(), Ok(digit));
    }
    let corner: InnerDigit = "i − 1".parse().unwrap();
    assert_eq!(corner.to_complex(), numsys::Complex64::new(-1.0, 1.0));
    assert!("2".parse::<InnerDigit>().is_err());
}

#[test]
fn a_missing_operation_leaves_the_others() {
    let one: cramped::Digit = "1".parse().unwrap();
    let mut divider = cramped::parallel::Divider::new();
    assert!((0..20).any(|_| divider.push(one, one).is_some()));
    assert_eq!(
        cramped::Multiplier::new().push(one, one),
        cramped::Digit::ZERO
    );
}

#[test]
fn the_adder_is_generated_without_a_product_or_a_quotient() {
    use root_two::{Digit, parallel};

    let word = numsys_conformance::compile("base = sqrt(2); alphabet = -1..=1;");
    let oracle = numsys_conformance::oracle_of(&word.system);
    let mut rng = Rng::new(4);
    let words = [(); 2].map(|()| oracle.random_word(&mut rng, 40));
    let digits = |word: &Vec<u8>| Vec::from_iter(word.iter().map(|&d| Digit::ALL[usize::from(d)]));
    let (sum, exponent) = parallel::add(&digits(&words[0]), &digits(&words[1]));
    let sum = Vec::from_iter(sum.iter().map(|digit| digit.index() as u8));
    assert_eq!(
        oracle.value(&sum).shifted(exponent),
        &oracle.value(&words[0]) + &oracle.value(&words[1])
    );
}
