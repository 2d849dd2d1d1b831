//! The names in the formulas of a graph's stages.

use numsys_plan::{OperandId, Operator, Stage, Wire};
pub use numsys_spec::EquationText as Formula;

/// What the result of the stage with this index is called. No operand can have such a name.
pub fn stage_name(index: usize) -> String {
    format!("#{}", index + 1)
}

/// The names of the operands of a `stage` of `operator`.
pub fn wire_names(operator: &Operator, stage: &Stage) -> Vec<String> {
    let name = |wire: &Wire| match *wire {
        Wire::Operand(OperandId(place)) => operator.operands[place].to_string(),
        Wire::Stage(index) => stage_name(index),
    };
    stage.operands.iter().map(name).collect()
}
