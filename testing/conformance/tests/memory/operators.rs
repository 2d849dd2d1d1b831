//! What the word engine allocates, by a counting allocator.

use allocation_counter::measure;
use numsys::__private::Indexed;
use numsys::{SquareRoot, TakesRoots};
use numsys_conformance::Operator;
use numsys_oracle::{Rng, catalogue};

/// At least this many digits fit the first word block of each system here.
const FIRST_BLOCK: usize = 24;

fn hold(name: &str, new: impl Fn() -> Box<dyn FnMut(u8, u8)>, short: impl Fn(&[u8], &[u8])) {
    let (oracle, mut rng) = (catalogue(name), Rng::new(4));
    for _ in 0..200 {
        let [x, y] = [(); 2].map(|()| oracle.random_word(&mut rng, FIRST_BLOCK));
        assert_eq!(measure(|| short(&x, &y)).count_total, 0, "{name}");
    }
    let [x, y] = [(); 2].map(|()| oracle.random_word(&mut rng, 100_000));
    let run = |length: usize| {
        let mut push = new();
        measure(|| x[..length].iter().zip(&y).for_each(|(&x, &y)| push(x, y)))
    };
    // The first run also computes the constants, which all later ones share.
    let (first, second) = (run(100_000), run(100_000));
    assert!(
        second.count_total <= first.count_total && second.count_total < 100_000 / 20,
        "{name}"
    );
    assert!(second.bytes_max < 64 * 100_000, "{name}");
    assert_eq!(run(400).count_total, run(900).count_total, "{name}");
}

fn both<O: Operator + Default + 'static>(name: &str) {
    let boxed = || -> Box<dyn FnMut(u8, u8)> {
        let mut operator = O::default();
        Box::new(move |x, y| _ = operator.step(x, y))
    };
    hold(name, boxed, |x, y| {
        let mut operator = O::default();
        x.iter()
            .zip(y)
            .for_each(|(&x, &y)| _ = std::hint::black_box(operator.step(x, y)));
    });
}

/// Each radicand starts as the largest number does, so that it is positive.
fn root<S: TakesRoots>(name: &str) {
    let start = catalogue(name).extreme_word((1.0, 0.0), 2);
    let started = || {
        let mut root = SquareRoot::<S>::new();
        start
            .iter()
            .for_each(|&x| _ = root.push(Indexed::from_raw(x)));
        root
    };
    let boxed = || -> Box<dyn FnMut(u8, u8)> {
        let mut root = started();
        Box::new(move |x, _| _ = root.push(Indexed::from_raw(x)))
    };
    hold(name, boxed, |x, _| {
        let mut root = started();
        x.iter()
            .for_each(|&x| _ = std::hint::black_box(root.push(Indexed::from_raw(x))));
    });
}

macro_rules! systems {
    ($($name:ident)*) => {$(
        #[test]
        fn $name() {
            both::<numsys_systems::$name::Multiplier>(stringify!($name));
            both::<numsys_systems::$name::Divider>(stringify!($name));
            root::<numsys_systems::$name::System>(stringify!($name));
        }
    )*};
}

systems!(binary golden_square knuth eisenstein penney);
