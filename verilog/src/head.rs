//! The head of a residual, as a few integers that wrap.
//!
//! A head fits its bits at every selection, so each coordinate is computed modulo its own width,
//! from the others sign-extended. A digit's share is a constant from a small table.

use std::collections::BTreeSet;

use numsys_plan::parallel::{Head, Projection};
use numsys_plan::{Pair, Sign};

use crate::code::Code;
use crate::digits::Digits;
use crate::module::{Module, Multiple, Signal, bundle, put, total_bits};
use crate::text::{binary, decimal, joined, signed_bits};

/// An alphabet, as the tables of shares name it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Alphabet<'a> {
    pub name: &'static str,
    pub code: &'a Code,
}

/// A sum of heads: for each coordinate, its terms.
pub(crate) type Terms = Vec<Vec<Multiple>>;

/// Writes arithmetic on heads into one module.
#[derive(Debug)]
pub(crate) struct HeadWriter<'a> {
    head: &'a Head,
    zero: u8,
    /// The tables of shares that the module has.
    tables: BTreeSet<String>,
}

impl<'a> HeadWriter<'a> {
    pub fn new(head: &'a Head, zero: u8) -> HeadWriter<'a> {
        let tables = BTreeSet::new();
        HeadWriter { head, zero, tables }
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
            let terms = head.iter().zip(row);
            terms
                .map(|(signal, &factor)| signal.times(factor))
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
        let power = self.head.precision as isize - position;
        let function = format!("{}_times_base{power}", alphabet.name);
        if self.tables.insert(function.clone()) {
            self.write_shares(module, &function, alphabet.code, position);
        }
        let signals = self.signals(name);
        for signal in &signals {
            module.declare(signal);
        }
        module.statement(&format!(
            "assign {} = {function}({digit});",
            bundle(&signals)
        ));
        signals
    }

    /// Writes the function from the code of a digit at `position` to the coordinates of its head.
    fn write_shares(&self, module: &mut Module, function: &str, code: &Code, position: isize) {
        let coordinates = self.signals(function);
        let bits = total_bits(&coordinates);
        let (result, argument) = (Signal::new(function, bits), Signal::new("code", code.bits));
        put!(
            module,
            "function {}(input {});",
            result.declared(),
            argument.declared()
        );
        put!(module, "  case (code)");
        for (symbol, codes) in code.codes.iter().enumerate() {
            if symbol == usize::from(self.zero) {
                continue;
            }
            let share = self.head.of_digit(symbol as u8, position, self.zero);
            let share = share.into_iter().zip(&coordinates);
            let share = joined(share.map(|(value, signal)| decimal(signal.bits, value.into())));
            let labels = Vec::from_iter(codes.iter().map(|&label| binary(code.bits, label)));
            put!(module, "    {}: {function} = {share};", labels.join(", "));
        }
        put!(
            module,
            "    default: {function} = {bits}'d0;\n  endcase\nendfunction"
        );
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
            add(terms, Sign::Plus, &share);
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
pub(crate) fn add(terms: &mut Terms, sign: Sign, head: &[Signal]) {
    for (terms, coordinate) in terms.iter_mut().zip(head) {
        terms.push(coordinate.times(sign.times(1)));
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
    let terms = head.iter().zip(estimate.weights.iter());
    let terms = Vec::from_iter(terms.map(|(signal, &Pair(x, y))| signal.times([x, y][axis])));
    let shift = estimate.shift as usize;
    let bits = bits.unwrap_or_else(|| {
        let (mut least, mut greatest) = (0, 0);
        for Multiple { factor, signal } in &terms {
            let half = 1i128 << (signal.bits - 1);
            let (a, b) = (-half * factor, (half - 1) * factor);
            least += a.min(b);
            greatest += a.max(b);
        }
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
