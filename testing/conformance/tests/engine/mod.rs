//! The sequential engine against exact arithmetic.

mod catalogue;
mod declared;
mod families;
mod invented;
#[cfg(feature = "slow")]
mod paper;
mod roots;
mod thin_overlaps;
mod upper_levels;

use numsys_conformance::{Operator, run};
use numsys_oracle::{Rng, System};

/// Two back ends give the very same digits, past the first refresh of every kind of level.
fn assert_same_digits(oracle: &System, one: &impl Operator, other: &impl Operator) {
    let mut rng = Rng::new(11);
    for length in [40, 40, 40, 2200] {
        let [x, y] = [(); 2].map(|()| oracle.random_word(&mut rng, length));
        assert_eq!(run(one, &x, &y), run(other, &x, &y));
    }
}
