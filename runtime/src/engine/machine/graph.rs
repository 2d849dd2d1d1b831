//! The steps of a graph: each stage in turn, with a delay line before each of its inputs.

use alloc::collections::VecDeque;
use alloc::vec::Vec;

use numsys_plan::{DelayLines, Engine, Graph, Input, OperandId, OperatorId, Plan, Stage, Wire};

use super::State;
use crate::system::Compiled;

/// A stage of a graph at work.
#[derive(Clone, Debug)]
pub(crate) struct RunningStage {
    pub(super) state: State<OperatorId>,
    /// One for each input.
    lines: Vec<Line>,
    /// What the inputs read in this step.
    inputs: Vec<u8>,
    /// What it gave in this step, which only the last stage can fail to do.
    result: Option<u8>,
}

/// The way to one input of a stage.
#[derive(Clone, Debug)]
struct Line {
    /// `None` for a constant term, whose pulse is among the digits that wait.
    source: Option<Wire>,
    /// The digits that are on their way, the next first.
    waiting: VecDeque<u8>,
}

fn graph(plan: &Plan, id: OperatorId) -> (&Graph, &DelayLines) {
    let engine = plan.operation(id).map(|operation| &operation.engine);
    match (plan.operators[id].equation.graph(), engine) {
        (Some(graph), Ok(Engine::Graph(lines))) => (graph, lines),
        _ => unreachable!("only a graph has stages"),
    }
}

/// The last stage of the graph `id`, before the first step.
pub(super) fn unstarted_last_stage(plan: &Plan, id: OperatorId) -> State<OperatorId> {
    State::new(plan, graph(plan, id).0.last().operator)
}

/// A step of the graph `id`. `stages` is empty before the first.
#[inline(never)]
pub(super) fn step<S: Compiled>(
    system: S,
    id: OperatorId,
    stages: &mut Vec<RunningStage>,
    operands: &[u8],
) -> Option<u8> {
    if stages.is_empty() {
        *stages = start(system.plan(), id);
    }
    let mut result = None;
    for index in 0..stages.len() {
        let (earlier, rest) = stages.split_at_mut(index);
        let stage = &mut rest[0];
        stage.read(system.plan().zero, earlier, operands);
        result = stage.state.push_inputs(&system, &stage.inputs);
        stage.result = result;
    }
    result
}

#[cold]
fn start(plan: &Plan, id: OperatorId) -> Vec<RunningStage> {
    let (graph, lines) = graph(plan, id);
    let stages = graph.stages.iter().zip(lines.lengths.iter());
    let mut stages: Vec<_> = stages
        .map(|(stage, lengths)| RunningStage::new(plan, stage, lengths))
        .collect();
    if let Some(last) = stages.last_mut() {
        last.state.extractor.scale = lines.exponent;
    }
    stages
}

impl RunningStage {
    fn new(plan: &Plan, stage: &Stage, lengths: &[usize]) -> RunningStage {
        let line = |(input, &length): (Input, &usize)| {
            let source = input.operand().map(|OperandId(at)| stage.operands[at]);
            let mut waiting = VecDeque::from(alloc::vec![plan.zero; length]);
            waiting.extend(source.is_none().then(|| plan.pulse()));
            Line { source, waiting }
        };
        let inputs = plan.operators[stage.operator].equation.inputs();
        RunningStage {
            state: State::new(plan, stage.operator),
            lines: inputs.zip(lengths).map(line).collect(),
            inputs: alloc::vec![plan.zero; lengths.len()],
            result: None,
        }
    }

    /// Moves each line on by a digit, and puts what comes out into `inputs`.
    fn read(&mut self, zero: u8, earlier: &[RunningStage], operands: &[u8]) {
        for (line, input) in self.lines.iter_mut().zip(&mut self.inputs) {
            let newest = match line.source {
                Some(Wire::Operand(OperandId(at))) => operands[at],
                Some(Wire::Stage(at)) => (earlier[at].result).expect("it is a polynomial"),
                None => zero,
            };
            *input = match line.waiting.pop_front() {
                Some(oldest) => {
                    line.waiting.push_back(newest);
                    oldest
                }
                None => newest,
            };
        }
    }
}
