//! The delay lines of a graph, from the delays of its stages.
//!
//! For operands that are fractions, a stage gives β^e × 0.r₁r₂…. The exponent of a term is the sum of
//! those of its factors. A stage needs one exponent for all its terms, so each of the others gets zeros
//! before its first input. The stage's e is that exponent plus its delay.

use numsys_plan::{
    DelayLines, Engine, Equation, Graph, Input, OperandId, Operation, OperatorId, Stage, Wire,
};

use super::{Derived, Operations, Outcome, Outcomes};
use crate::delay;
use crate::derivation::{Proof, Refusal};
use crate::limits::MAX_DELAY;

/// The exponents of what one stage reads.
struct Exponents {
    /// Of each term.
    terms: Vec<usize>,
    /// The greatest of those.
    common: usize,
    /// Of the divisor, or else 0.
    divisor: usize,
}

impl Exponents {
    /// `earlier` has the exponent of each stage before `stage`.
    fn new(equation: &Equation, stage: &Stage, earlier: &[usize]) -> Exponents {
        let of_operand = |&OperandId(at): &OperandId| match stage.operands[at] {
            Wire::Operand(_) => 0,
            Wire::Stage(index) => earlier[index],
        };
        let terms = equation.polynomial().terms.iter();
        let terms: Vec<usize> = terms
            .map(|term| term.factors.iter().map(of_operand).sum())
            .collect();
        Exponents {
            common: terms.iter().copied().max().unwrap_or(0),
            terms,
            divisor: equation.divisor().as_ref().map_or(0, of_operand),
        }
    }

    /// The zeros before each input that give every term the exponent `common`.
    fn lengths(&self, equation: &Equation, common: usize) -> Vec<usize> {
        let mut padded = None;
        let length = |input| match input {
            Input::Factor { term, .. } | Input::Constant { term } if padded != Some(term) => {
                padded = Some(term);
                common - self.terms[term]
            }
            _ => 0,
        };
        equation.inputs().map(length).collect()
    }
}

impl Operations<'_> {
    /// The graph `id`, whose stages are among `outcomes`.
    ///
    /// Its delay is that of its last stage, plus the greatest exponent that this stage reads. A longer
    /// one is pinned by more zeros before that stage.
    pub(super) fn graph(&self, id: OperatorId, graph: &Graph, outcomes: &Outcomes) -> Outcome {
        let system = self.layout.system;
        let equation_of = |stage: &Stage| &system.operators[stage.operator].equation;
        let derived = |stage: &Stage| outcomes[&stage.operator].as_ref().map_err(Refusal::clone);
        let (mut exponents, mut lengths) = (Vec::new(), Vec::new());
        for stage in &graph.stages[..graph.stages.len() - 1] {
            let read = Exponents::new(equation_of(stage), stage, &exponents);
            lengths.push(read.lengths(equation_of(stage), read.common).into());
            exponents.push(read.common + derived(stage)?.proof.delay);
        }

        let (equation, last) = (equation_of(graph.last()), derived(graph.last())?);
        let read = Exponents::new(equation, graph.last(), &exponents);
        let least = last.proof.delay + read.common.max(read.divisor);
        if least > MAX_DELAY {
            let cause = format!("its stages have a delay of {least}, and the limit is {MAX_DELAY}");
            return Err(Refusal::beyond_limits(cause, system.name.span).with_help(
                "declare its factors as operators of their own, and combine their results as streams",
            ));
        }
        let attempt = |delay: usize, _| delay.checked_sub(least);
        let (delay, added) = delay::choose(system, id, self.budget, attempt)?;
        let common = read.common + added;
        let (common, exponent) = match equation {
            Equation::Root => (common.next_multiple_of(2), common.div_ceil(2) as i64),
            _ => (common, common as i64 - read.divisor as i64),
        };
        lengths.push(read.lengths(equation, common).into());
        Ok(Derived {
            proof: Proof {
                delay,
                ..last.proof.clone()
            },
            operation: Operation {
                delay,
                engine: Engine::Graph(DelayLines {
                    lengths: lengths.into(),
                    exponent,
                }),
            },
            normalisation: last.normalisation.clone(),
        })
    }
}
