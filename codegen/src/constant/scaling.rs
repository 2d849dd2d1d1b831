//! How a stream is multiplied by a short constant.

use numsys_plan as plan;

use super::structs;

structs! {
    plan::Scaling { fraction_bits, block, select, largest_constant, largest_coordinate }
}
