//! The radix-2 multiplier of `testing/bench/hardware` is right, and the generated one is close to it.

use numsys_plan::OperatorId;

use crate::tools::{has, lint, simulate, synthesise};
use crate::{listed, simulation};

fn baseline(digits: usize) -> String {
    let text = include_str!("../../../testing/bench/hardware/radix2_mul.v");
    text.replace("parameter N = 16", &format!("parameter N = {digits}"))
}

/// Its digits are not the engine's, so the generated bench checks only its flags and timing.
#[test]
#[ignore = "slow"]
fn the_baseline_meets_the_same_error_bound() {
    if has("verilator") {
        lint("radix2_mul", &baseline(16));
    }
    if !has("iverilog") {
        return;
    }
    let (unit, oracle) = (
        listed("binary", OperatorId::MULTIPLY),
        numsys_oracle::catalogue("binary"),
    );
    for digits in [8, 9, 10, 11, 32] {
        let text = unit.unit(digits).design_with_bench();
        let bench = text.replace("binary_mul unit", "radix2_mul unit");
        let bench = bench.replace("result !== want_result[LATENCY-1]", "^result === 1'bx");
        let (trace, has_passed) = simulate(&(bench + &baseline(digits)));
        let all = simulation::read(&text, &trace);
        assert!(has_passed && all.len() > 20, "{trace}");
        for seen in all {
            assert_eq!(seen.result.len(), seen.x.len().min(digits));
            assert_eq!(
                simulation::check(&oracle, OperatorId::MULTIPLY, &seen, 3),
                Ok(()),
                "{seen:?}"
            );
        }
    }
}

#[test]
#[ignore = "slow"]
fn the_generated_multiplier_is_close_to_the_baseline() {
    if !has("yosys") {
        return;
    }
    let unit = listed("binary", OperatorId::MULTIPLY);
    for digits in [16, 64] {
        let ours = synthesise("binary_mul", &unit.unit(digits).design(), "-flatten");
        let theirs = synthesise("radix2_mul", &baseline(digits), "-flatten");
        assert!(
            4 * ours.luts <= 5 * theirs.luts && ours.depth <= theirs.depth + 1,
            "{ours:?}, {theirs:?}"
        );
    }
}
