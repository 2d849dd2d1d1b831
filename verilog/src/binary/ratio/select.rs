//! Select for a ratio: the parts of its numerator, a comparison for each border, and a tree of multiplexers.

use std::collections::BTreeMap;

use numsys_plan::hardware::{Choice, Format, IBig, Map, Norm, RatioSelect};

use super::products::{Factor, middle, turned};
use crate::binary::words::{Bus, Sum, shifted};
use crate::code::Code;
use crate::module::{Module, Signal, put};

/// Drives `selected` from the top bits of the residual, and from the denominator and its `norm`.
pub(super) fn write(
    module: &mut Module,
    select: &RatioSelect,
    code: &Code,
    residual: &Bus,
    denominator: &mut Factor,
    norm: Signal,
) {
    let mut terms = match select.norm {
        Norm::Absolute => {
            module.comment("Select. The residual over its denominator is `part` over the norm.");
            let sign = denominator.top.coordinates[0].sign();
            vec![turned(module, "part", &residual.coordinates[0], &sign)]
        }
        Norm::Squared(_) => {
            module.comment(
                "Select. The residual times the conjugate of its denominator, along the borders' normals, is \
                 compared with multiples of the norm. The multipliers lack their lowest columns.",
            );
            let left = middle(module, "residual_middle", residual);
            let parts = select.parts.iter().enumerate();
            parts
                .map(|(index, form)| {
                    denominator.times(module, &format!("part{index}"), form, &left)
                })
                .collect()
        }
    };
    terms.push(norm);

    let mut multiples = Multiples::default();
    for (index, comparison) in select.comparisons.iter().enumerate() {
        let factors = comparison
            .weights
            .iter()
            .cloned()
            .chain([-&comparison.threshold]);
        let mut sum = String::new();
        for (factor, term) in factors.zip(&terms) {
            let Some(twos) = factor.trailing_zeros() else {
                module.drop_bits_of(term);
                continue;
            };
            let multiple = multiples.of(module, term, (&factor * factor.signum()) >> twos);
            sum += if factor < IBig::ZERO { " - " } else { " + " };
            sum += &shifted(module, &multiple, twos as i32, comparison.bits);
        }
        let excess = module.wire(
            format!("excess{index}"),
            comparison.bits,
            sum.trim_start_matches(" + ").trim_start(),
        );
        module.drop_bits_of(&excess);
        put!(module, "wire above{index} = !{};", excess.sign());
    }

    let mut digits: Vec<String> = Vec::new();
    for (index, node) in select.regions.nodes.iter().enumerate() {
        digits.push(match *node {
            Choice::Digit(digit) => code.literal(digit),
            Choice::Split {
                border,
                below,
                above,
            } => {
                let name = match index == select.regions.root() {
                    true => "selected".to_owned(),
                    false => format!("choice{index}"),
                };
                module
                    .wire(
                        name,
                        code.bits,
                        &format!("above{border} ? {} : {}", digits[above], digits[below]),
                    )
                    .name
            }
        });
    }
}

/// Odd multiples of signals, each written once.
#[derive(Default)]
struct Multiples(BTreeMap<(String, IBig), Signal>);

impl Multiples {
    fn of(&mut self, module: &mut Module, signal: &Signal, odd: IBig) -> Signal {
        if odd.is_one() {
            return signal.clone();
        }
        let declare = |(_, odd): &(String, IBig)| {
            let bits = signal.bits + Format::holding([&vec![odd.clone()]]).bits[0] - 1;
            let mut sum = Sum::new(&Format { bits: vec![bits] });
            let bus = Bus {
                coordinates: vec![signal.clone()],
            };
            sum.add_map(module, &Map::of_matrix(&[vec![odd.clone()]], 0), &bus);
            sum.finish(module, &format!("{signal}_times{odd}"))
                .coordinates
                .remove(0)
        };
        self.0
            .entry((signal.name.clone(), odd))
            .or_insert_with_key(declare)
            .clone()
    }
}
