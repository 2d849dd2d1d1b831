//! What turns a value into digits.

use numsys_plan as plan;

use super::structs;

structs! {
    plan::Conversion { start_bits, fraction_bits, block, growth, addends, select, is_unsigned, contraction, notation }
    plan::OuterField { root, basis }
    plan::SharedElement { pivot, outer, inner }
}
