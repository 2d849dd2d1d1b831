//! The public methods: their errors, their threads, and their results before the oracle.

use numsys::__private::batch::Path;
use numsys_conformance::sample_size;
use numsys_oracle::{Rng, catalogue};
use numsys_systems::golden::{Digit, Divider, Multiplier};

use super::{digits, indices, pairs};

fn operands(length: usize, count: usize) -> (Vec<Digit>, Vec<Digit>) {
    let pairs = pairs(&catalogue("golden"), &mut Rng::new(3), length, count);
    (
        digits(pairs.iter().map(|pair| &pair.0)),
        digits(pairs.iter().map(|pair| &pair.1)),
    )
}

#[test]
fn the_oracle_accepts_the_results() {
    let (oracle, (x, y)) = (catalogue("golden"), operands(24, 200));
    let (mut products, mut quotients, mut exponents) = (x.clone(), x.clone(), [None; 200]);
    Multiplier::batch(24, &x, &y, &mut products).unwrap();
    Divider::batch(24, &x, &y, &mut quotients, &mut exponents).unwrap();
    for (k, exponent) in exponents.into_iter().enumerate() {
        let [mut x, mut y, p, q] =
            [&x, &y, &products, &quotients].map(|all| indices(&all[24 * k..][..24]));
        oracle.check_product(&x, &y, &p, Multiplier::DELAY).unwrap();
        assert_eq!(exponent.is_none(), oracle.value(&y).is_zero());
        if let Some(exponent) = exponent {
            x.resize(24 + exponent as usize, oracle.zero());
            y.resize(x.len(), oracle.zero());
            oracle.check_quotient(&x, &y, &q, exponent).unwrap();
        }
    }
}

#[test]
fn threads_give_the_same_digits() {
    for (length, count) in [(1, 1), (24, 6000), (1100, 70)] {
        // Hard operands are costly to make, so a few hundred are repeated.
        let (x, y) = operands(length, count.min(sample_size(300, count)));
        let [x, y] =
            [x, y].map(|some| Vec::from_iter(some.into_iter().cycle().take(length * count)));
        let [mut alone, mut spread] = [(); 2].map(|()| (x.clone(), vec![Some(-1); count]));
        Multiplier::batch(length, &x, &y, &mut alone.0).unwrap();
        Multiplier::par_batch(length, &x, &y, &mut spread.0).unwrap();
        assert!(alone == spread);
        Divider::batch(length, &x, &y, &mut alone.0, &mut alone.1).unwrap();
        Divider::par_batch(length, &x, &y, &mut spread.0, &mut spread.1).unwrap();
        assert!(alone == spread);
    }
}

#[test]
fn an_empty_batch_is_no_error() {
    for length in [1, 24, usize::MAX] {
        assert_eq!(Multiplier::batch(length, &[], &[], &mut []), Ok(()));
        assert_eq!(Multiplier::par_batch(length, &[], &[], &mut []), Ok(()));
        assert_eq!(Divider::batch(length, &[], &[], &mut [], &mut []), Ok(()));
        assert_eq!(
            Divider::par_batch(length, &[], &[], &mut [], &mut []),
            Ok(())
        );
    }
}

#[test]
fn slices_that_do_not_fit_are_refused_and_left_alone() {
    let ones = |count: usize| vec![Digit::ALL[2]; count];
    for (length, [x, y, p], message) in [
        (
            0,
            [0, 0, 0],
            "`length` is 0, but a number needs at least one digit",
        ),
        (
            4,
            [9, 9, 9],
            "`x` has length 9, which is not a whole count of 4-digit numbers",
        ),
        (4, [8, 4, 8], "`y` has length 4, but `x` has length 8"),
        (
            4,
            [8, 8, 12],
            "`products` has length 12, but `x` has length 8",
        ),
    ] {
        for multiply in [Multiplier::batch, Multiplier::par_batch] {
            let mut products = ones(p);
            let error = multiply(length, &ones(x), &ones(y), &mut products).unwrap_err();
            assert_eq!((error.to_string().as_str(), products), (message, ones(p)));
        }
    }
    for ([d, q, e], message) in [
        (
            [7, 8, 2],
            "`divisors` has length 7, but `numerators` has length 8",
        ),
        (
            [8, 0, 2],
            "`quotients` has length 0, but `numerators` has length 8",
        ),
        (
            [8, 8, 8],
            "`exponents` has length 8, but needs length 2: one for each quotient",
        ),
    ] {
        for divide in [Divider::batch, Divider::par_batch] {
            let (mut quotients, mut exponents) = (ones(q), vec![Some(-1); e]);
            let error = divide(4, &ones(8), &ones(d), &mut quotients, &mut exponents).unwrap_err();
            assert_eq!(error.to_string(), message);
            assert_eq!((quotients, exponents), (ones(q), vec![Some(-1); e]));
        }
    }
}

/// Otherwise a path could go untested, and unused, with no sign of it.
#[test]
#[cfg(target_arch = "x86_64")]
fn every_path_of_the_machine_is_found() {
    let has_avx2 = is_x86_feature_detected!("avx2");
    let has_avx512 = is_x86_feature_detected!("avx512dq") && is_x86_feature_detected!("avx512bw");
    assert_eq!(
        Path::ALL.map(Path::is_available),
        [true, has_avx2, has_avx512]
    );
    assert_eq!(Some(Path::best()), super::paths().last());
}
