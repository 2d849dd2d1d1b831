//! The datapath on binary words. Each stage of a plan is a module, and a graph wires them together.

mod graph;
mod polynomial;
mod ratio;
pub(crate) mod select;
mod tree;
pub(crate) mod words;

use std::sync::Arc;

use numsys_plan::hardware::{StageKind, UnitPlan};

use crate::circuit::Circuit;

/// The circuit of a unit. The one stage of a built-in operator is its top module.
pub(crate) fn circuit(
    mut plan: UnitPlan,
    zero: u8,
    is_built_in: bool,
) -> Arc<dyn Circuit + Send + Sync> {
    match is_built_in && graph::is_one_stage_in_order(&plan) {
        true => stage(plan.stages.remove(0).kind, zero),
        false => Arc::new(graph::Graph::new(plan, zero)),
    }
}

fn stage(kind: StageKind, zero: u8) -> Arc<dyn Circuit + Send + Sync> {
    match kind {
        StageKind::Polynomial(stage) => Arc::new(*stage),
        StageKind::Quotient(stage) => Arc::new(ratio::Divider {
            stage: *stage,
            zero,
        }),
        StageKind::Root(stage) => Arc::new(ratio::SquareRoot {
            stage: *stage,
            zero,
        }),
    }
}
