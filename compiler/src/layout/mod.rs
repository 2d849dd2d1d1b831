//! How the engines hold a system's numbers: precisions and block lengths, each from a proved bound.

mod conversion;
mod convolution;
mod numbers;
mod quotient;
mod register_level;
mod root;
mod scaling;
mod select;
mod terms;
mod upper_levels;

pub use numbers::root as newton_start;
pub(crate) use numbers::{common_denominator, frame, product, ring};

use numsys_plan::Frame;
use numsys_spec::System;

use crate::geometry::Geometry;

/// What every part of a layout reads.
pub(crate) struct Layout<'a> {
    pub system: &'a System,
    pub geometry: &'a Geometry,
    pub frame: &'a Frame,
}
