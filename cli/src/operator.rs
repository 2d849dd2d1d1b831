//! The four operators, as they are named on the command line and as they run.

use numsys::__private::{DigitIndex, Loaded};
use numsys::{Adder, Divider, DividerStatus, Multiplier, Subtractor};
use numsys_plan::OperatorId;

use crate::failure::{Failure, Outcome};
use crate::spec::Compiled;

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Operator {
    /// X·Y
    #[value(alias = "multiply")]
    Mul,
    /// X/Y
    #[value(alias = "divide")]
    Div,
    /// X + Y
    Add,
    /// X − Y
    #[value(alias = "subtract")]
    Sub,
}

impl Operator {
    pub fn kind(self) -> OperatorId {
        match self {
            Operator::Mul => OperatorId::MULTIPLY,
            Operator::Div => OperatorId::DIVIDE,
            Operator::Add => OperatorId::ADD,
            Operator::Sub => OperatorId::SUBTRACT,
        }
    }
}

/// One operator of a loaded system, which gives its result as β^exponent × 0.r₁r₂….
pub struct Running {
    delay: usize,
    engine: Engine,
}

enum Engine {
    Mul(Multiplier<Loaded>),
    Div(Divider<Loaded>),
    Add(Adder<Loaded>),
    Sub(Subtractor<Loaded>),
}

impl Running {
    /// Fails with the reason if the system lacks the operator.
    pub fn new(compiled: &Compiled, operator: Operator) -> Outcome<Running> {
        let (delay, system) = (compiled.proof(operator.kind())?.delay, compiled.loaded());
        let engine = match operator {
            Operator::Mul => system.multiplier().map(Engine::Mul),
            Operator::Div => system.divider().map(Engine::Div),
            Operator::Add => system.adder().map(Engine::Add),
            Operator::Sub => system.subtractor().map(Engine::Sub),
        };
        let engine = engine.map_err(|reason| Failure::input(&**reason))?;
        Ok(Running { delay, engine })
    }

    /// Only a divider ever gives nothing, and only before its first digit.
    pub fn push(&mut self, pair: [u8; 2]) -> Option<u8> {
        let [x, y] = pair.map(DigitIndex);
        Some(match &mut self.engine {
            Engine::Mul(engine) => engine.push(x, y).0,
            Engine::Div(engine) => engine.push(x, y)?.0,
            Engine::Add(engine) => engine.push(x, y).0,
            Engine::Sub(engine) => engine.push(x, y).0,
        })
    }

    /// `None` until a divisor is bounded away from 0.
    pub fn exponent(&self) -> Option<i64> {
        match &self.engine {
            Engine::Div(divider) => divider.exponent(),
            _ => Some(self.delay as i64),
        }
    }

    /// Why there is no exponent after this many pushes.
    pub fn stalled(&self, pushes: usize) -> String {
        let digits = crate::text::counted(pushes, "digit");
        match &self.engine {
            Engine::Div(divider) if divider.status() == DividerStatus::ZeroDivisor => {
                format!("the divisor is still 0 after {digits}")
            }
            _ => format!("the divisor is not yet bounded away from 0 after {digits}"),
        }
    }
}
