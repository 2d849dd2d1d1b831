//! What turns a value into digits.

use numsys_plan as plan;

use super::structs;

structs! {
    plan::Conversion { recurrence, is_greedy, is_unsigned, contraction, notation }
    plan::SelectedDigits { start_bits, fraction_bits, block, growth, addends, select }
    plan::OuterField { root, basis }
    plan::SharedElement { pivot, outer, inner }
}
