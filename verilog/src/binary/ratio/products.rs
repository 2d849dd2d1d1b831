//! Estimates, and the small multipliers that work on them.

use std::collections::BTreeMap;

use numsys_plan::hardware::{Estimate, Form, Format, IBig, Norm};

use crate::binary::words::{Bus, Sum, literal};
use crate::module::{Module, Signal};
use crate::text::{decimal, joined, repeated, signed_bits};

/// The top bits of `word`.
pub(super) fn estimate(module: &mut Module, name: &str, estimate: &Estimate, word: &Bus) -> Bus {
    let mut sum = Sum::new(&estimate.format);
    sum.add_map(module, &estimate.map, word);
    if estimate.offset.iter().any(|offset| !offset.is_zero()) {
        let value = |_: &mut Module, axis: usize| {
            literal(estimate.format.bits[axis], &estimate.offset[axis])
        };
        let offset = Bus::wire(module, &format!("{name}_offset"), &estimate.format, value);
        sum.add(module, &offset);
    }
    sum.finish(module, name)
}

/// The middle of all that has these top bits.
pub(super) fn middle(module: &mut Module, name: &str, top: &Bus) -> Bus {
    let bits = top
        .coordinates
        .iter()
        .map(|signal| signal.bits + 1)
        .collect();
    Bus::wire(module, name, &Format { bits }, |_, axis| {
        format!("{{{}, 1'b1}}", top.coordinates[axis])
    })
}

/// The middle of `top`, negated where `sign` is high. Inverting the top bits does that.
pub(super) fn turned(module: &mut Module, name: &str, top: &Signal, sign: &str) -> Signal {
    module.wire(
        name,
        top.bits + 1,
        &format!("{{{top} ^ {}, 1'b1}}", repeated(top.bits, sign)),
    )
}

/// One estimate as the right factor of some products.
pub(super) struct Factor {
    name: String,
    pub top: Bus,
    middle: Option<Bus>,
    /// The combinations of its coordinates that are declared so far.
    combinations: BTreeMap<Vec<i64>, Signal>,
}

impl Factor {
    pub fn new(name: &str, top: Bus) -> Factor {
        Factor {
            name: name.to_owned(),
            top,
            middle: None,
            combinations: BTreeMap::new(),
        }
    }

    fn middle(&mut self, module: &mut Module) -> Bus {
        let declare = || middle(module, &format!("{}_middle", self.name), &self.top);
        self.middle.get_or_insert_with(declare).clone()
    }

    fn combination(&mut self, module: &mut Module, weights: &[i64]) -> Signal {
        let middle = self.middle(module).coordinates;
        let name = format!("{}_factor{}", self.name, self.combinations.len());
        let declare = || {
            let terms = Vec::from_iter(
                middle
                    .iter()
                    .zip(weights)
                    .map(|(signal, &weight)| signal.times(weight)),
            );
            // The middle is odd, so it is never the least number of its width.
            let largest = terms
                .iter()
                .map(|term| term.factor.abs() * ((1 << (term.signal.bits - 1)) - 1))
                .sum::<i128>();
            let bits = signed_bits(-largest, largest);
            let sum = module.linear(&terms, bits);
            module.wire(name, bits, &sum)
        };
        self.combinations
            .entry(weights.to_vec())
            .or_insert_with(declare)
            .clone()
    }

    /// The wire `<name>_norm`.
    pub fn norm(&mut self, module: &mut Module, norm: &Norm) -> Signal {
        let name = format!("{}_norm", self.name);
        match norm {
            Norm::Absolute => {
                let top = &self.top.coordinates[0];
                turned(module, &name, top, &top.sign())
            }
            Norm::Squared(form) => {
                let middle = self.middle(module);
                self.times(module, &name, form, &middle)
            }
        }
    }

    /// `form` of `left` and this, with a row for each bit of `left`.
    ///
    /// No row has its sign extended. Its sign bit is inverted instead, which adds a constant, and a row that
    /// is subtracted has its other bits inverted. The last addend takes all those constants away again.
    pub fn times(&mut self, module: &mut Module, name: &str, form: &Form, left: &Bus) -> Signal {
        let (mut addends, mut constant) = (Vec::new(), IBig::from(form.offset));
        for (left, weights) in left.coordinates.iter().zip(&form.weights) {
            let factor = self.combination(module, weights);
            for bit in 0..left.bits {
                let zeros = bit.saturating_sub(form.dropped);
                let low = form.dropped.saturating_sub(bit).min(factor.bits - 1);
                let whole = factor.bits - low;
                let bits = whole.min(form.bits.saturating_sub(zeros));
                if bits < factor.bits {
                    module.drop_bits_of(&factor);
                }
                if bits == 0 {
                    module.drop_bits_of(left);
                    continue;
                }
                let is_subtracted = IBig::from(bit + 1 == left.bits);
                let inverted = (IBig::ONE << (whole - 1)) - is_subtracted;
                constant -= &inverted << zeros;
                let (mask, inverted) = (
                    repeated(bits, &left.part(bit, 1)),
                    inverted & ((IBig::ONE << bits) - 1),
                );
                let value = format!(
                    "({mask} & {}) ^ {bits}'h{inverted:x}",
                    factor.part(low, bits)
                );
                let row = module.wire(format!("{name}_row{}", addends.len()), bits, &value);
                let padding = |bits: usize| {
                    if bits == 0 {
                        String::new()
                    } else {
                        decimal(bits, 0)
                    }
                };
                addends.push(joined([
                    padding(form.bits - bits - zeros),
                    row.name,
                    padding(zeros),
                ]));
            }
        }
        addends.push(literal(form.bits, &constant));
        module.wire(name, form.bits, &addends.join(" + ").replace("+ -", "- "))
    }
}
