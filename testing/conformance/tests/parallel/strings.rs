//! Carry-free +, − and multiplication by a digit keep the exact value.

use numsys::__private::DigitIndex;
use numsys_oracle::Rng;

use super::Built;

/// Tries about `pairs` pairs of short words, which are all of their length, and some long ones.
pub fn hold(built: &Built, pairs: usize) {
    let (plan, oracle) = (built.plan(), built.inner_oracle());
    let run = |circuit, a: &[u8], b: &[u8]| {
        let [a, b] = [a, b].map(|word| word.iter().copied().map(DigitIndex).collect::<Vec<_>>());
        let (digits, exponent) = built.loaded.run(circuit, &a, &b);
        let digits: Vec<_> = digits.iter().map(|digit| digit.0).collect();
        if a.iter().chain(&b).all(|digit| digit.0 == plan.zero) {
            assert!(
                digits.iter().all(|&digit| digit == plan.zero),
                "zeros gave {digits:?}"
            );
        }
        oracle.value(&digits).shifted(exponent)
    };
    let check = |a: &[u8], b: &[u8]| {
        let (x, y) = (oracle.value(a), oracle.value(b));
        assert_eq!(run(&plan.add, a, b), &x + &y, "{a:?} + {b:?}");
        assert_eq!(run(&plan.subtract, a, b), &x - &y, "{a:?} − {b:?}");
    };

    let fits = |length: &u32| oracle.digit_count().pow(2 * length) <= pairs;
    let short = (1..).take_while(fits).last().unwrap_or(0) as usize;
    for a in oracle.all_words(short) {
        oracle.all_words(short).for_each(|b| check(&a, &b));
    }
    let mut rng = Rng::new(6);
    for length in 0..60 {
        let other = rng.below(60);
        check(
            &oracle.random_word(&mut rng, length),
            &oracle.random_word(&mut rng, other),
        );
        let extreme = oracle.extreme_word(rng.direction(), length);
        check(&extreme, &extreme);

        let own: Vec<_> = (0..length).map(|_| rng.below(plan.digits) as u8).collect();
        let digit = rng.below(plan.digits) as u8;
        let product = &oracle.value(&own) * &oracle.value(&[digit]).shifted(1);
        assert_eq!(run(&plan.times, &vec![digit; length], &own), product);
        assert!((&run(&plan.negated_times, &vec![digit; length], &own) + &product).is_zero());
    }
}
