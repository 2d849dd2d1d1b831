//! The divider: one clock normalises the divisor, and the next takes a whole step.
//!
//! `intake` writes the first clock and `step` the second. No step is taken until the divisor is
//! normal and has δ + 1 digits, and the exponent is the number of pairs before then.

mod intake;
mod normaliser;
mod step;

use numsys_plan::parallel::{Divide, ParallelPlan};

pub(crate) use self::intake::queue;
use self::normaliser::Normaliser;
use self::step::Step;
use crate::code::Alphabets;
use crate::datapath::{Datapath, ports};
use crate::module::{Module, Signal, put};
use crate::text::{bits_for, decimal};
use crate::truncation::Truncation;

/// The clocks from a pair to its digit.
pub(crate) const LATENCY: usize = 2;

/// A bound on the exponent for a non-zero divisor of `steps` digits.
pub(crate) fn greatest_exponent(plan: &ParallelPlan, divide: &Divide, steps: usize) -> usize {
    divide.delay + steps + Normaliser::new(plan, divide).longest_wait() - 1
}

/// The width of the port `exponent`.
pub(crate) fn exponent_bits(plan: &ParallelPlan, divide: &Divide, steps: usize) -> usize {
    bits_for(greatest_exponent(plan, divide, steps) + 1)
}

/// The top module, and then those that it uses.
pub(crate) fn modules(
    top: &str,
    plan: &ParallelPlan,
    divide: &Divide,
    alphabets: &Alphabets,
    steps: usize,
) -> Vec<String> {
    let (delay, precision) = (divide.delay, divide.head.precision);
    let times = &plan.negated_times;
    let path = Datapath::new(top, plan, alphabets, times, "-a * b, for one digit a");
    let truncation = Truncation {
        plan,
        times,
        delay,
        precision,
        // A numerator's digit that lands in the tail takes an addition of its own.
        additions: 1 + usize::from(delay > precision),
        shift: 1,
    };
    let (normaliser, mut module) = (Normaliser::new(plan, divide), Module::default());
    let word = intake::normalise(&mut module, top, &normaliser, delay, path.own.bits);
    queue(&mut module, steps, path.own.bits);
    let step = Step {
        top,
        path: &path,
        divide,
        last: truncation.last_position(steps),
        steps,
    };
    let selection = step.write(&mut module, &word);
    let exponent = Signal::new("exponent", exponent_bits(plan, divide, steps));
    give_out(&mut module, &exponent, steps);

    let ports = ports(
        path.own.bits,
        &[exponent.declared(), "zero_divisor".to_owned()],
    );
    let rules = normaliser.module(&format!("{top}_rules"), path.own);
    [
        vec![module.finish("The divider.", top, &ports), rules],
        selection,
        path.modules(),
    ]
    .concat()
}

/// The registers behind the output ports.
fn give_out(module: &mut Module, exponent: &Signal, steps: usize) {
    module.comment(
        "The exponent counts the pairs before the first step. If it overflows, no digit goes out.",
    );
    put!(
        module,
        "reg overflow;
always @(posedge clk) begin
  if (taken && opening) exponent <= full ? {} : {1};
  else if (taken && !full) exponent <= exponent + {1};
  if (clear) overflow <= 1'b0;
  else if (taken && !opening && !full && &exponent) overflow <= 1'b1;
  if (taken) zero_divisor <= ~|length;
  if (stepping) result <= selected;
  out_valid <= !rst && stepping && !turn[{steps}] && !overflow;
  out_last <= !rst && closing;
end",
        decimal(exponent.bits, 0),
        decimal(exponent.bits, 1),
    );
}
