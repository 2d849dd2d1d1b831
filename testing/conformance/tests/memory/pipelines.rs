//! A pipeline's memory is linear in the digits that it computes, and all of it comes back.

use numsys_systems::eisenstein::Stream;

/// The most bytes that `work` holds at once.
fn peak(work: impl Fn()) -> u64 {
    // The first run fills the system's shared constants.
    work();
    let usage = allocation_counter::measure(work);
    assert_eq!(usage.bytes_current, 0);
    usage.bytes_max
}

#[test]
fn memory_is_linear_in_the_digits_computed() {
    let value = |text: &str| text.parse::<Stream>().unwrap();
    let long = |digits| {
        peak(|| {
            drop((value("0.3+0.2i") * value("1/7") / value("2/5-w") + value("1")).prefix(digits))
        })
    };
    let term = value("1/7");
    let wide = |terms| peak(|| drop((0..terms).map(|_| &term).sum::<Stream>().prefix(50)));
    for (small, large, most) in [
        (long(12_500), long(100_000), 100_000 * 100),
        (wide(1250), wide(10_000), 10_000 * 2000),
    ] {
        assert!(
            large <= 12 * small && large <= most,
            "{small}, then {large}"
        );
    }
}
