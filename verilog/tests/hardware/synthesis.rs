//! Yosys maps the units, with a depth that stays level and an area that grows linearly.

use numsys_plan::OperatorId;
use numsys_verilog::Unit;

use crate::binary_words::DOT4;
use crate::tools::{Size, has, synthesise};
use crate::{compiled, listed, listed_spec, words_unit};

#[test]
#[ignore = "slow"]
fn radix_2_units_on_digit_strings_have_level_depth_and_linear_area() {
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

fn size(unit: &Unit) -> Size {
    synthesise(unit.top(), &unit.design_with_bench(), "")
}

/// The bench is in each file, so synthesis must skip it.
#[test]
#[ignore = "slow"]
fn multipliers_on_binary_words_are_small_and_grow_linearly() {
    if !has("yosys") {
        return;
    }
    let multiplier = |name, digits| {
        size(&words_unit(
            &compiled(listed_spec(name)),
            "mul",
            digits,
            &[],
        ))
    };
    for (name, luts, depth) in [("eisenstein", 700, 12), ("decimal", 1400, 13)] {
        let size = multiplier(name, 16);
        assert!(size.luts <= luts && size.depth <= depth, "{name}: {size:?}");
    }
    let [short, long] = [16, 48].map(|digits| multiplier("knuth", digits).luts);
    assert!(short <= 700 && 10 * long <= 35 * short, "{short}, {long}");
}

#[test]
#[ignore = "slow"]
fn four_fused_products_are_smaller_than_their_chain() {
    if has("yosys") {
        let system = compiled(&format!(
            "system Test {{ base = 4; alphabet = -2..=2; {DOT4} }}"
        ));
        let [fused, product, sum] =
            ["dot4", "mul", "add"].map(|name| size(&words_unit(&system, name, 12, &[])).luts);
        assert!(fused < 4 * product + 3 * sum, "{fused}, {product}, {sum}");
    }
}
