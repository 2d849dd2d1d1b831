//! What an operator makes of its operands, as text such as `X * Y + Z`.

use numsys_plan::{Equation, OperatorId, Wire};
use numsys_spec::{EquationText, System};

/// The result of the operator `id`, whose operands have these `names`.
pub(crate) fn of_operator(system: &System, id: OperatorId, names: &[String]) -> String {
    let (equation, coefficients) = (&system.operators[id].equation, &system.coefficients);
    let Some(graph) = equation.graph() else {
        return EquationText {
            names,
            coefficients,
        }
        .of(equation);
    };
    let mut results: Vec<String> = Vec::new();
    for stage in graph.stages.iter() {
        let is_root = system.operators[stage.operator].equation == Equation::Root;
        let operands = stage.operands.iter().map(|wire| match *wire {
            Wire::Operand(operand) => names[operand.0].clone(),
            Wire::Stage(index) if is_root => results[index].clone(),
            Wire::Stage(index) => format!("({})", results[index]),
        });
        results.push(of_operator(
            system,
            stage.operator,
            &Vec::from_iter(operands),
        ));
    }
    results.pop().expect("a graph has a stage")
}
