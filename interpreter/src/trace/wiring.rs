//! The fused stages that a trace runs, lined up for the exponents of its operands.
//!
//! At each step every stage in turn reads a digit of each of its inputs. An input may lag: it then
//! reads that many zeros first, which divides its term by a power of β.

use numsys_plan::{Input, OperandId, Stage, Wire};

use crate::{Digit, Error, Operator};

/// One stage of a graph, or the whole of a fused operator.
#[derive(Clone, Debug)]
pub struct Unit {
    pub operator: Operator,
    pub stage: Stage,
    /// One for each input of its equation.
    pub feeds: Vec<Feed>,
}

/// Where an input's digits come from.
#[derive(Clone, Copy, Debug)]
pub struct Feed {
    pub input: Input,
    /// `None` for a constant term.
    source: Option<Wire>,
    pub lag: i128,
}

#[derive(Clone, Debug)]
pub struct Wiring {
    /// The last gives the result.
    pub units: Vec<Unit>,
    /// What the operands' exponents add to that which the last unit gives its result.
    pub scale: i128,
}

impl Wiring {
    /// `exponents` are the operands'. Each is raised by the lag that all its inputs have in common,
    /// so that zeros before the operand's digits take the place of that lag.
    pub fn new(operator: &Operator, exponents: &mut [i64]) -> Result<Wiring, Error> {
        let (system, mut units) = (operator.system(), Vec::new());
        let (mut stage_exponents, mut scale) = (Vec::new(), 0);
        for stage in system.stages(operator.id) {
            let exponent = |wire: &Wire| match *wire {
                Wire::Operand(OperandId(place)) => i128::from(exponents[place]),
                Wire::Stage(index) => stage_exponents[index],
            };
            let own: Vec<i128> = stage.operands.iter().map(exponent).collect();
            let lined_up = system.loaded().line_up(stage.operator, &own);
            let operator = system.operator_with_id(stage.operator)?;
            let feed = |(input, lag): (Input, i128)| Feed {
                input,
                source: input
                    .operand()
                    .map(|OperandId(place)| stage.operands[place]),
                lag,
            };
            let feeds = operator
                .equation()
                .inputs()
                .zip(lined_up.padding)
                .map(feed)
                .collect();
            scale = lined_up.exponent;
            stage_exponents.push(scale + operator.delay() as i128);
            units.push(Unit {
                operator,
                stage,
                feeds,
            });
        }
        for (place, exponent) in exponents.iter_mut().enumerate() {
            let feeds = units.iter_mut().flat_map(|unit| &mut unit.feeds);
            let source = Some(Wire::Operand(OperandId(place)));
            let mut own: Vec<&mut Feed> = feeds.filter(|feed| feed.source == source).collect();
            let common = own.iter().map(|feed| feed.lag).min().unwrap_or(0);
            own.iter_mut().for_each(|feed| feed.lag -= common);
            *exponent = i64::try_from(i128::from(*exponent) + common)
                .map_err(|_| Error::of_runtime(numsys::Error::ExponentOverflow))?;
        }
        Ok(Wiring { units, scale })
    }

    /// The unit whose residual a trace shows.
    pub fn last(&self) -> &Unit {
        self.units.last().expect("an operator has a stage")
    }
}

impl Unit {
    /// The digit of each input at the last of `steps`.
    pub fn inputs(&self, steps: &[super::Step]) -> Vec<Digit> {
        let plan = &self.operator.system().derivation().plan;
        let digit = |feed: &Feed| {
            let step = usize::try_from(steps.len() as i128 - 1 - feed.lag).ok()?;
            match feed.source {
                Some(Wire::Operand(OperandId(place))) => Some(steps[step].read[place]),
                Some(Wire::Stage(index)) => Some(steps[step].stages[index]),
                None => (step == 0).then_some(Digit(plan.pulse())),
            }
        };
        let digits = self.feeds.iter().map(digit);
        digits
            .map(|digit| digit.unwrap_or(Digit(plan.zero)))
            .collect()
    }
}
