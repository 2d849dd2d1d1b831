//! The datapath on digit strings, which is the parallel engine. Its model is that engine itself.

use numsys::__private::DigitIndex;
use numsys::__private::parallel::Loaded;
use numsys::DividerStatus;
use numsys_plan::parallel::ParallelOperation::{self, Product, Quotient, Sum};
use numsys_plan::parallel::{Divide, ParallelPlan};
use numsys_plan::{Equation, StateId, Transition};

use crate::circuit::{Circuit, Exponent, Flag, Outcome};
use crate::code::{Alphabets, Code};
use crate::divider::{exponent_bits, greatest_exponent};
use crate::module::Signal;
use crate::vectors::Trials;
use crate::{adder, divider, multiplier};

/// One operation of a parallel plan, which has it, for `steps` digits.
pub(crate) struct DigitStrings {
    pub plan: ParallelPlan,
    pub model: Loaded,
    pub equation: Equation,
    pub alphabets: Alphabets,
    pub steps: usize,
}

impl DigitStrings {
    fn kind(&self) -> ParallelOperation<'_> {
        (self.plan.operation(&self.equation)).expect("the plan has the operation")
    }

    /// The code of the digits at the ports.
    pub fn code(&self) -> &Code {
        match self.kind() {
            Product(_) | Quotient(_) => &self.alphabets.own,
            Sum(_) => &self.alphabets.inner,
        }
    }

    fn divide(&self) -> Option<&Divide> {
        match self.kind() {
            Quotient(divide) => Some(divide),
            Product(_) | Sum(_) => None,
        }
    }
}

impl Circuit for DigitStrings {
    fn delay(&self) -> usize {
        match self.kind() {
            Product(multiply) => multiply.delay,
            Quotient(divide) => divide.delay,
            Sum(circuit) => adder::delay(circuit),
        }
    }

    fn latency(&self) -> usize {
        match self.kind() {
            Product(_) => multiplier::LATENCY,
            Quotient(_) => divider::LATENCY,
            Sum(_) => adder::LATENCY,
        }
    }

    fn exponent(&self) -> Option<Exponent> {
        Some(Exponent {
            bits: exponent_bits(&self.plan, self.divide()?, self.steps),
            meaning: "e, unsigned. Read it with out_valid.".to_owned(),
            scale: "e".to_owned(),
            wait: "e".to_owned(),
        })
    }

    fn flags(&self) -> Vec<Flag> {
        Vec::from_iter(self.divide().map(|_| Flag {
            name: "zero_divisor",
            meaning: "Y was 0 throughout, so no digit came. Read it with out_last.".to_owned(),
        }))
    }

    fn modules(&self, name: &str, _: &[Signal], _: &Code) -> Vec<String> {
        let (plan, alphabets, steps) = (&self.plan, &self.alphabets, self.steps);
        match self.kind() {
            Product(multiply) => multiplier::modules(name, plan, multiply, alphabets, steps),
            Quotient(divide) => divider::modules(name, plan, divide, alphabets, steps),
            Sum(circuit) => vec![adder::module(name, circuit, plan.zero, alphabets)],
        }
    }

    fn run(&self, operands: &[Vec<u8>]) -> Outcome {
        let (plan, derived) = (&self.plan, "the unit's operation was derived");
        let [x, y] = [0, 1].map(|at| Vec::from_iter(operands[at].iter().map(|&d| DigitIndex(d))));
        let pairs = x.iter().copied().zip(y.iter().copied());
        let digits = match self.kind() {
            Product(_) => {
                let mut multiplier = self.model.multiplier().expect(derived);
                let pairs = pairs.take(self.steps);
                pairs.map(|(x, y)| multiplier.push(x, y).0).collect()
            }
            Quotient(divide) => {
                let mut divider = self.model.divider().expect(derived);
                let digits = pairs.filter_map(|(x, y)| divider.push(x, y).map(|digit| digit.0));
                let digits = digits.take(self.steps).collect();
                let exponent = divider.exponent().unwrap_or(0) as usize;
                let fits = exponent >> exponent_bits(plan, divide, self.steps) == 0;
                return Outcome {
                    digits: if fits { digits } else { Vec::new() },
                    wait: exponent,
                    exponent,
                    flags: vec![divider.status() == DividerStatus::ZeroDivisor],
                };
            }
            Sum(circuit) => {
                let (digits, exponent) = self.model.run(circuit, &x, &y);
                let skipped = exponent as isize - self.delay() as isize;
                let at = |index: isize| digits.get(usize::try_from(index + skipped).ok()?);
                let places = 0..x.len() as isize;
                places
                    .map(|index| at(index).map_or(plan.zero, |digit| digit.0))
                    .collect()
            }
        };
        Outcome {
            digits,
            ..Outcome::default()
        }
    }

    fn padding(&self, operands: &[Vec<u8>]) -> usize {
        match self.kind() {
            Product(_) => 0,
            Quotient(divide) => {
                let zeros = vec![self.plan.zero; greatest_exponent(&self.plan, divide, self.steps)];
                let padded = operands.iter().map(|word| [&word[..], &zeros].concat());
                self.run(&Vec::from_iter(padded)).wait
            }
            Sum(circuit) => self.delay() + circuit.trail,
        }
    }

    fn add_trials(&self, trials: &mut Trials) {
        let Some(divide) = self.divide() else {
            return;
        };
        let (automaton, steps) = (&divide.preprocessing, self.steps);
        for round in 0..trials.count() {
            // The automaton is kept from leaving for as long as it can be, up to a point.
            let (mut state, mut divisor) = (StateId::START, trials.word(steps));
            for digit in &mut divisor[..steps * (round % 4 + 1) / 4] {
                let tried = (0..automaton.digits)
                    .map(|n| ((usize::from(*digit) + n) % automaton.digits) as u8);
                let stays = |digit| match automaton.read(state, digit) {
                    Transition::To(next) => Some((digit, next)),
                    Transition::Exit(_) => None,
                };
                match tried.filter_map(stays).next() {
                    Some(found) => (*digit, state) = found,
                    None => break,
                }
            }
            let operands = vec![trials.word(steps), divisor];
            trials.complete("Divisors whose leading digits cancel", operands);
        }
        trials.lone_divisors(self.delay(), exponent_bits(&self.plan, divide, steps));
    }

    fn operation(&self, formula: &str) -> String {
        let (delay, steps) = (self.delay(), self.steps);
        match self.kind() {
            Product(_) => format!(
                "{formula} = base^{delay} * R. Pair k gives digit k. Pairs after the first {steps} give nothing."
            ),
            Quotient(divide) => format!(
                "{formula} = base^e * R. Pair e + k gives digit k, so follow the operands with zeros until \
                 enough digits have come. Pairs after digit {steps} give nothing. If Y has at most {steps} \
                 digits and is not 0, then e is at most {}. If a longer Y is so small that e does not fit \
                 its port, no digit comes.",
                greatest_exponent(&self.plan, divide, steps)
            ),
            Sum(circuit) => format!(
                "{formula} = base^{delay} * R. Pair k gives digit k, for any number of pairs. After the \
                 operands, {} pairs of zeros make R exact.",
                delay + circuit.trail
            ),
        }
    }
}
