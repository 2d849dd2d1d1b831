//! Yosys maps the units, with a depth that stays level and an area that grows linearly.

use numsys_plan::OperatorId;

use crate::listed;
use crate::tools::{has, synthesise};

#[test]
#[ignore = "slow"]
fn the_binary_units_have_level_depth_and_linear_area() {
    if !has("yosys") {
        return;
    }
    for (operation, options) in [(OperatorId::MULTIPLY, "-flatten"), (OperatorId::DIVIDE, "")] {
        let unit = listed("binary", operation);
        let sizes = [16, 32, 64]
            .map(|digits| unit.unit(digits))
            .map(|unit| synthesise(unit.top(), &unit.design(), options));
        let [short, middle, long] = sizes;
        let depths = sizes.map(|size| size.depth);
        assert!(
            depths
                .iter()
                .all(|a| depths.iter().all(|b| a.abs_diff(*b) <= 2)),
            "{sizes:?}"
        );
        let (first, second) = (middle.luts - short.luts, long.luts - middle.luts);
        assert!(second.abs_diff(2 * first) * 10 <= second, "{sizes:?}");
    }
}

#[test]
#[ignore = "slow"]
fn the_eisenstein_multiplier_synthesises_and_its_bench_is_skipped() {
    if has("yosys") {
        let unit = listed("eisenstein", OperatorId::MULTIPLY);
        let size = synthesise("eisenstein_mul", &unit.unit(8).design_with_bench(), "");
        assert!((5_000..30_000).contains(&size.luts), "{size:?}");
    }
}
