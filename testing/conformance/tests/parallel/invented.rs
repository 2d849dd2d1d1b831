//! Systems made up from a seed, mostly with a finite head. Each is refused with a reason, or is right.

use numsys_conformance::{compile_all, oracle_of, sample_size};
use numsys_oracle::Rng;

use super::{LIGHT, strings, try_build};

fn invent(rng: &mut Rng) -> String {
    let mut between = |low: i64, high: i64| low + rng.below((high - low + 1) as usize) as i64;
    let (a, b, c) = (between(-3, 3), between(-2, 2), between(2, 5));
    let base = match between(0, 5) {
        0 | 1 => format!("{}", (c + b.abs()) * (2 * between(0, 1) - 1)),
        2 => format!("root(x^2 + ({a})*x + ({b}))"),
        3 => format!("root(x^2 + ({b})*x + {c})"),
        4 => format!("root(x^2 + {c})"),
        _ => format!("root(x^3 + ({a})*x^2 + ({b})*x - 1)"),
    };
    let (low, high) = (between(-4, 0), between(1, 5));
    let alphabet = match between(0, 6) {
        0 => format!("{{{low}..=2, {}}}", high + 3),
        1 => "{0, ±1, ±i, ±1 ± i}".to_owned(),
        2 => format!("{{-{high}..={high}, ±1/2}}"),
        3 | 4 => format!("-{high}..={high}"),
        _ => format!("{low}..={high}"),
    };
    let pin = match between(0, 3) {
        0 => format!(
            "multiply {{ delay = {}; }} divide {{ delay = {}; }}",
            between(8, 14),
            between(10, 30)
        ),
        _ => String::new(),
    };
    format!("system Invented {{ base = {base}; alphabet = {alphabet}; {pin} }}")
}

#[test]
fn whatever_is_derived_is_right() {
    // NUMSYS_SEED starts a longer search of other systems.
    let seed =
        std::env::var("NUMSYS_SEED").map(|seed| seed.parse().expect("NUMSYS_SEED is a number"));
    let (seed, count) = seed.map_or((7, sample_size(5, 16)), |seed| (seed, 500));
    let (mut rng, mut derived) = (Rng::new(seed), 0);
    for _ in 0..count {
        let text = invent(&mut rng);
        println!("{text}");
        let Ok(mut systems) = compile_all(&text) else {
            continue;
        };
        match try_build(systems.remove(0)) {
            Ok(built) => {
                built.hold_against(&oracle_of(&built.word.system), LIGHT);
                strings::hold(&built, 100);
                derived += 1;
            }
            Err(errors) => assert!(errors[0].contains("is not available: "), "{errors:?}"),
        }
    }
    assert!(
        4 * derived >= count,
        "only {derived} of {count} were derived"
    );
}
