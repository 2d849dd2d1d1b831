//! What the multiplier and the divider share: their rows, their ports, and the residual's registers.
//!
//! A datapath has two kinds of row: one adds two strings, and one multiplies a string by a digit.
//! All its strings end at the same position, and all that pass between rows have the same code.

use numsys_plan::parallel::{Circuit, ParallelPlan};

use crate::code::{Alphabets, Code};
use crate::digits::Digits;
use crate::head::Alphabet;
use crate::module::{Module, Signal, put};
use crate::row::Row;
use crate::slice::Slice;
use crate::text::joined;

/// The rows of one unit.
#[derive(Debug)]
pub(crate) struct Datapath<'a> {
    pub add: Row<'a>,
    pub times: Row<'a>,
    pub own: &'a Code,
    /// The code of inner digits between rows, which is the one that the adder gives for free.
    pub inner: Code,
    pub zero: u8,
}

impl<'a> Datapath<'a> {
    /// `times` is a product by a digit, which computes `formula`.
    pub fn new(
        top: &str,
        plan: &'a ParallelPlan,
        alphabets: &'a Alphabets,
        times: &'a Circuit,
        formula: &'static str,
    ) -> Self {
        let (own, zero) = (&alphabets.own, plan.zero);
        let free = Slice::new(&plan.add, zero, alphabets, &alphabets.inner, None);
        let inner = free.output_code().clone();
        let row = |name, circuit, formula, operands, is_broadcast| Row {
            slice: Slice::new(circuit, zero, alphabets, operands, Some(&inner)),
            name: format!("{top}_{name}"),
            zero,
            is_broadcast,
            formula,
        };
        let add = row("sum", &plan.add, "a + b", &inner, false);
        let times = row("scale", times, formula, own, true);
        Datapath {
            add,
            times,
            own,
            inner,
            zero,
        }
    }

    pub fn own_alphabet(&self) -> Alphabet<'_> {
        Alphabet {
            name: "digit",
            code: self.own,
        }
    }

    pub fn inner_alphabet(&self) -> Alphabet<'_> {
        Alphabet {
            name: "inner",
            code: &self.inner,
        }
    }

    /// Declares a register for the own digits at the positions `first..=last`.
    pub fn operand(&self, module: &mut Module, name: &str, first: isize, last: isize) -> Digits {
        let digits = Digits::new(name, first, last, self.own, self.zero);
        put!(
            module,
            "reg {};  // positions {first} to {last}",
            digits.signal.declared()
        );
        digits
    }

    /// Declares the registers of a residual: the coordinates `head`, and a tail after `precision`.
    pub fn residual(
        &self,
        module: &mut Module,
        head: &[Signal],
        precision: usize,
        last: isize,
    ) -> Digits {
        let tail = Digits::new("tail", precision as isize + 1, last, &self.inner, self.zero);
        module.comment(&format!(
            "The residual W. Its head is the value of the positions up to {precision}, times \
             base^{precision}, in integer coordinates. Its tail is digits, of which the positions \
             after {last} cannot reach Select in time and are left out."
        ));
        for coordinate in head {
            module.register(&coordinate.name, coordinate.bits);
        }
        put!(
            module,
            "reg {};  // positions {} to {last}",
            tail.signal.declared(),
            tail.first
        );
        tail
    }

    /// The text of the rows and their slices.
    pub fn modules(&self) -> Vec<String> {
        [self.add.modules(), self.times.modules()].concat()
    }
}

/// The ports of a unit on digit strings, around those of its `results`.
pub(crate) fn ports(bits: usize, results: &[String]) -> Vec<String> {
    let operands = ["x", "y"].map(|name| Signal::new(name, bits));
    crate::circuit::ports(&operands, bits, results, "reg")
}

/// The pins that connect each of `ports` to its member of `signals`.
pub(crate) fn pins(ports: &[Signal], signals: &[Signal]) -> String {
    let pins = ports
        .iter()
        .zip(signals)
        .map(|(port, signal)| format!(".{port}({signal})"));
    Vec::from_iter(pins).join(", ")
}

/// The next value of a one-hot count of `steps` steps, whose bit `steps` stays set afterwards.
pub(crate) fn next_turn(turn: &Signal) -> String {
    let steps = turn.bits - 1;
    let over = format!("|{}", turn.part(steps - 1, 2));
    joined([over, turn.part(0, steps - 1), "1'b0".to_owned()])
}
