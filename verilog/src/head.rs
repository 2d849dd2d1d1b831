//! The head of a residual, as a few integers that wrap.
//!
//! A head fits its bits at every selection, so each coordinate is computed modulo its own width,
//! from the others sign-extended. A digit's share is a constant from a small table.

use std::collections::BTreeSet;

use numsys_plan::parallel::{Head, Projection};

use crate::code::Code;
use crate::row::Digits;
use crate::text::{Module, Signal, binary, decimal, joined, put, signed_bits};

/// An alphabet, as the tables of shares name it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Alphabet<'a> {
    pub name: &'static str,
    pub code: &'a Code,
}

/// A sum of heads: for each coordinate, its terms with their factors.
pub(crate) type Terms = Vec<Vec<(i128, Signal)>>;

/// Writes arithmetic on heads into one module.
#[derive(Debug)]
pub(crate) struct Heads<'a> {
    head: &'a Head,
    zero: u8,
    /// The tables of shares that the module has.
    tables: BTreeSet<String>,
}

impl<'a> Heads<'a> {
    pub fn new(head: &'a Head, zero: u8) -> Heads<'a> {
        let tables = BTreeSet::new();
        Heads { head, zero, tables }
    }

    /// The coordinates of a head with this name.
    pub fn signals(&self, name: &str) -> Vec<Signal> {
        let named = |(axis, &bits): (usize, &u32)| match self.head.rank() {
            1 => Signal::new(name, bits as usize),
            _ => Signal::new(format!("{name}_{axis}"), bits as usize),
        };
        self.head.bits.iter().enumerate().map(named).collect()
    }

    /// No terms.
    pub fn nothing(&self) -> Terms {
        vec![Vec::new(); self.head.rank()]
    }

    /// β times a head.
    pub fn times_base(&self, head: &[Signal]) -> Terms {
        let row = |row: &[i64]| {
            row.iter()
                .map(|&f| i128::from(f))
                .zip(head.to_vec())
                .collect()
        };
        self.head.base.chunks(self.head.rank()).map(row).collect()
    }

    /// The head `name` of one `digit` at a position up to L.
    pub fn share(
        &mut self,
        module: &mut Module,
        name: &str,
        alphabet: Alphabet,
        digit: &str,
        position: isize,
    ) -> Vec<Signal> {
        let (head, code) = (self.head, alphabet.code);
        let power = head.precision as isize - position;
        let function = format!("{}_times_base{power}", alphabet.name);
        let signals = self.signals(name);
        if self.tables.insert(function.clone()) {
            let bits: usize = signals.iter().map(|signal| signal.bits).sum();
            put!(
                module,
                "function [{}:0] {function}(input [{}:0] code);\n  case (code)",
                bits - 1,
                code.bits - 1
            );
            for (symbol, codes) in code
                .codes
                .iter()
                .enumerate()
                .filter(|s| s.0 != self.zero.into())
            {
                let share = head.fold(position, |at| {
                    if at == position {
                        symbol as u8
                    } else {
                        self.zero
                    }
                });
                let share = share
                    .iter()
                    .zip(&signals)
                    .map(|(&c, s)| decimal(s.bits, c.into()));
                let labels = Vec::from_iter(codes.iter().map(|&c| binary(code.bits, c)));
                put!(
                    module,
                    "    {}: {function} = {};",
                    labels.join(", "),
                    joined(share)
                );
            }
            put!(
                module,
                "    default: {function} = {bits}'d0;\n  endcase\nendfunction"
            );
        }
        for signal in &signals {
            put!(module, "wire {};", signal.declared());
        }
        let all = joined(signals.iter().map(Signal::to_string));
        module.statement(&format!("assign {all} = {function}({digit});"));
        signals
    }

    /// Adds to `terms` the digits of a string at the positions up to L.
    pub fn fold(
        &mut self,
        module: &mut Module,
        terms: &mut Terms,
        alphabet: Alphabet,
        digits: &Digits,
    ) {
        for position in digits.first..=self.head.precision as isize {
            let name = format!("{}_at{position}", digits.signal).replace('-', "_minus");
            let share = self.share(module, &name, alphabet, &digits.at(position), position);
            add(terms, 1, share);
        }
    }

    /// Declares the head `name` as the sum of `terms`.
    pub fn total(&self, module: &mut Module, name: &str, terms: &Terms) -> Vec<Signal> {
        self.sum(module, name, terms, |signal| {
            format!("wire {}", signal.declared())
        })
    }

    /// The same for a head that is declared already.
    pub fn drive(&self, module: &mut Module, name: &str, terms: &Terms) -> Vec<Signal> {
        self.sum(module, name, terms, |signal| format!("assign {signal}"))
    }

    fn sum(
        &self,
        module: &mut Module,
        name: &str,
        terms: &Terms,
        target: fn(&Signal) -> String,
    ) -> Vec<Signal> {
        let signals = self.signals(name);
        for (signal, terms) in signals.iter().zip(terms) {
            let sum = module.linear(terms, signal.bits);
            module.statement(&format!("{} = {sum};", target(signal)));
        }
        signals
    }
}

/// Adds ± a head to `terms`.
pub(crate) fn add(terms: &mut Terms, sign: i128, head: Vec<Signal>) {
    for (terms, coordinate) in terms.iter_mut().zip(head) {
        terms.push((sign, coordinate));
    }
}

/// One coordinate of a head's projection. It has `bits` bits if those are known to hold it.
pub(crate) fn project(
    module: &mut Module,
    name: &str,
    estimate: &Projection,
    axis: usize,
    head: &[Signal],
    bits: Option<usize>,
) -> Signal {
    let weights = estimate
        .weights
        .iter()
        .map(|weight| i128::from([weight.0, weight.1][axis]));
    let terms = Vec::from_iter(weights.zip(head.to_vec()));
    let shift = estimate.shift as usize;
    let bits = bits.unwrap_or_else(|| {
        let ends = terms.iter().map(|(weight, signal)| {
            let half = 1i128 << (signal.bits - 1);
            let (a, b) = (-half * weight, (half - 1) * weight);
            (a.min(b), a.max(b))
        });
        let (least, greatest) = ends.fold((0, 0), |sum, end| (sum.0 + end.0, sum.1 + end.1));
        signed_bits(least >> shift, greatest >> shift)
    });
    let sum = module.linear(&terms, bits + shift);
    if shift == 0 {
        return module.wire(name, bits, &sum);
    }
    let fine = module.wire(format!("{name}_fine"), bits + shift, &sum);
    module.drop_bits_of(&fine);
    module.wire(name, bits, &fine.part(shift, bits))
}
