//! The register of W, as a quotient and a root both have it.

use numsys_plan::hardware::{Map, Residual};

use super::reading::Reading;
use super::scale::{Contents, ROOM, Scale, Words};
use crate::geometry::Geometry;
use crate::hardware::Constant;
use crate::outward::Interval;

/// W before its error is known.
pub(super) struct Draft<'a> {
    pub scale: Scale<'a>,
    /// An upper bound on the ideal |W|.
    largest: f64,
    base: Map,
    /// The last places by which one step may err, so far.
    rounding: Interval,
}

impl<'a> Draft<'a> {
    /// `largest` bounds the ideal |W|, both before and after the last digit's products are subtracted.
    pub fn new(words: &'a Words, places: usize, largest: f64) -> Draft<'a> {
        let scale = words.scale(places, 2);
        let mut base = scale.products(&[words.power(1)], &scale, ROOM * largest);
        let rounding = Interval::exact(base.rounding) + scale.word_rounding();
        Draft {
            scale,
            largest,
            base: base.maps.remove(0),
            rounding,
        }
    }

    /// A rounded β takes many rows, so it multiplies only one word.
    fn subtracts_first(&self) -> bool {
        !self.scale.words.are_exact()
    }

    /// The maps that add `constants` times a word of the scale `from`, which is at most `largest`.
    pub fn add(&mut self, constants: &[Constant], from: &Scale, largest: f64) -> Vec<Map> {
        let products = self.scale.products(constants, from, largest);
        self.rounding = self.rounding + self.scale.words.geometry.modulus * products.rounding;
        products.maps
    }

    /// The maps that subtract β·`multiple`·q^`degree` times such a word, for each digit q.
    pub fn subtract(&mut self, multiple: i64, degree: u32, from: &Scale, largest: f64) -> Vec<Map> {
        let power = i64::from(!self.subtracts_first());
        self.add(
            &self.scale.words.digits(-multiple, degree, power),
            from,
            largest,
        )
    }

    /// After `steps` steps. `inherited` is the error that other words cause, and `conjugates` bound the word.
    pub fn contents(
        &self,
        steps: usize,
        inherited: Interval,
        conjugates: Vec<Interval>,
    ) -> Contents {
        let own = self
            .scale
            .grown(self.rounding * self.scale.words.series(), steps - 1);
        Contents {
            largest: self.largest,
            error: (own + inherited).high,
            conjugates,
        }
    }

    /// Each digit x of the operand adds x·β^`power`.
    pub fn finish(self, contents: &Contents, reading: Reading, power: i64) -> Residual {
        let digits = self.scale.words.digits(1, 1, power);
        Residual {
            format: self.scale.format(contents),
            subtracts_first: self.subtracts_first(),
            increments: digits.iter().map(|digit| self.scale.word(digit)).collect(),
            base: self.base,
            estimate: reading.estimate,
        }
    }
}

/// |β|^(N − 2J): what W makes, at step N, of a product of two tails that follow J digits.
pub(super) fn tail_weight(geometry: &Geometry, digits: usize, places: usize) -> Interval {
    match digits.checked_sub(2 * places) {
        Some(power) => geometry.modulus.pow(power),
        None => geometry.inverse.modulus().pow(2 * places - digits),
    }
}

/// The first stage that `attempt` makes, with more and more places beyond `fewest`.
pub(super) fn shortest<T>(
    words: &Words,
    fewest: usize,
    attempt: impl Fn(usize) -> Option<T>,
) -> Option<T> {
    /// No tolerance needs more bits than this.
    const MOST_BITS: usize = 96;
    let bits_per_place = match words.are_exact() {
        true => 1.0 - 1.0 / words.geometry.modulus.low,
        false => 1.0,
    };
    (fewest..fewest + (MOST_BITS as f64 / bits_per_place) as usize).find_map(attempt)
}
