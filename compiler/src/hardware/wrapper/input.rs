//! From a word in fixed point to digits: a polynomial stage with no terms, whose residual starts at β·X.
//!
//! The operand is the word's own value, since a scale would not pass through x·y + z. So a word's range must
//! lie where Select can start, and the widest range that is a power of 2 is sought.

use std::cmp::Ordering;

use numsys_plan::hardware::{FixedPoint, InputConverter, Map};

use crate::budget::Budget;
use crate::driver::Compiled;
use crate::geometry::Geometry;
use crate::hardware::polynomial::{MAX_RAISES, raise_of_precision};
use crate::hardware::select::{Attempt, Found, Game};
use crate::hardware::words::{Coordinates, Shape, Words};
use crate::hardware::{Constant, Rounded, thresholds};
use crate::increment::Increments;
use crate::limits::{DEFAULT_CELLS, MAX_CELLS, WORK_PER_CELL};
use crate::outward::{Ball, Interval, bits_above, power_of_two};
use crate::select;

/// The tables that are tried before thresholds: the most cells of the grid, and how often the range that T
/// suggests is halved. A much smaller table is worth a range that is a few bits narrower.
const SMALL_TABLES: [(usize, &[i32]); 2] = [(1 << 10, &[0, 1, 2, 3]), (1 << 13, &[0, 1, 2, 3])];
/// Those that are tried after them.
const LARGE_TABLES: [(usize, &[i32]); 2] = [
    (DEFAULT_CELLS as usize, &[2, 5]),
    (MAX_CELLS as usize, &[5]),
];
/// How many tables are compared, where a finer one may make the digits exact.
const TABLES_FOR_EXACTNESS: usize = 3;
/// The search for a table starts with words that err by at most this part of a unit.
const FIRST_TOLERANCE: f64 = 1.0 / 64.0;
/// For thresholds, the range is halved at most this often.
const MAX_HALVINGS: i32 = 8;

/// The converter of words of these `bits` into this many `digits`, if a Select is found.
pub(super) fn derive(compiled: &Compiled, digits: usize, bits: usize) -> Option<InputConverter> {
    let (system, geometry) = (&compiled.system, &compiled.derivation.geometry);
    let coordinates = Coordinates::Rounded(Rounded::new(system));
    let budget = Budget::of_steps(WORK_PER_CELL * u64::from(DEFAULT_CELLS));
    let is_signed = opening_sign(geometry).is_none();
    let search = |halvings: i32| {
        let range = bits_above(geometry.d_max) - 1 - halvings;
        let magnitude_bits = bits - usize::from(is_signed);
        let mut shape = Shape {
            system,
            geometry,
            coordinates: &coordinates,
            monomials: &[],
            digits,
            delay: 0,
            kept: 0,
            precision: 0,
        };
        shape.precision = shape.least_precision().max((-range).max(0) as usize);
        let port = FixedPoint {
            parts: 1 + usize::from(geometry.complex),
            bits,
            fraction_bits: magnitude_bits as i64 - i64::from(range),
            is_signed,
        };
        Search { shape, port }
    };
    let by_table = |halvings, cells| search(halvings).by_table(cells, &budget);
    let by_thresholds = |range| (0..=MAX_HALVINGS).find_map(|at| search(at).by_thresholds(range));
    let by_any_range =
        |(cells, halvings): (usize, &[i32])| halvings.iter().find_map(|&at| by_table(at, cells));
    (SMALL_TABLES.into_iter().find_map(by_any_range))
        .or_else(|| compiled.derivation.range.and_then(by_thresholds))
        .or_else(|| LARGE_TABLES.into_iter().find_map(by_any_range))
}

/// In a system with no negative numbers, words are unsigned, so a residual is not negative until a digit is given.
fn opening_sign(geometry: &Geometry) -> Option<Ordering> {
    geometry.sign.filter(|sign| sign.is_gt())
}

/// An upper bound on the modulus of a word.
pub(super) fn largest_modulus(port: &FixedPoint) -> f64 {
    (Interval::exact(port.parts as f64).sqrt() * power_of_two(port.extent() as i32)).high
}

/// β times each value of a word.
struct FirstResiduals(FixedPoint);

impl Increments for FirstResiduals {
    fn reach(&self, geometry: &Geometry, direction: Ball) -> f64 {
        let turned = direction * geometry.base;
        let (re, im) = (turned.real(), turned.imaginary());
        let per_extent = match self.0 {
            FixedPoint {
                is_signed: false, ..
            } => Interval::exact(re.high.max(0.0)),
            FixedPoint { parts: 1, .. } => Interval::exact(re.magnitude()),
            _ => Interval::exact(re.magnitude()) + im.magnitude(),
        };
        (per_extent * power_of_two(self.0.extent() as i32)).high
    }

    fn opening_sign(&self, geometry: &Geometry) -> Option<Ordering> {
        opening_sign(geometry)
    }
}

/// What each later step adds.
struct Nothing;

impl Increments for Nothing {
    fn reach(&self, _: &Geometry, _: Ball) -> f64 {
        0.0
    }

    fn opening_sign(&self, geometry: &Geometry) -> Option<Ordering> {
        opening_sign(geometry)
    }
}

/// The search for a Select, for one format of the word.
struct Search<'a> {
    shape: Shape<'a>,
    port: FixedPoint,
}

impl Search<'_> {
    fn by_table(mut self, cells: usize, budget: &Budget) -> Option<InputConverter> {
        let first = FirstResiduals(self.port);
        let compared = if self.leaves_an_integer() {
            TABLES_FOR_EXACTNESS
        } else {
            1
        };
        let error = self
            .words()
            .0
            .reading
            .errors
            .into_iter()
            .fold(0.0, f64::max);
        self.shape.precision += bits_above(error / FIRST_TOLERANCE).max(0) as usize;
        for raise in 0..MAX_RAISES {
            let (words, load) = self.words();
            let game = Game::new(self.shape.geometry, &Nothing, &words.reading).starting_in(&first);
            let (mut tables, mut is_too_fine) = (Vec::new(), false);
            for attempt in game.attempts(cells, budget) {
                match attempt {
                    Attempt::Won(found) => tables.push(found),
                    Attempt::Lost => {}
                    Attempt::TooFine => is_too_fine = true,
                }
                if is_too_fine || tables.len() == compared {
                    break;
                }
            }
            // The coarsest that makes the digits exact, or else the coarsest.
            if let Some(found) = tables.into_iter().min_by_key(|found| !self.is_exact(found)) {
                return Some(self.converter(words, load, found));
            }
            if !is_too_fine {
                break;
            }
            self.shape.precision += raise_of_precision(raise);
        }
        None
    }

    fn by_thresholds(mut self, range: [i64; 2]) -> Option<InputConverter> {
        let geometry = self.shape.geometry;
        let rule = select::thresholds::derive(geometry, range, &Nothing)?;
        let first = geometry.modulus * largest_modulus(&self.port);
        if first.high > select::start_of_thresholds(geometry, &rule, !self.port.is_signed) {
            return None;
        }
        let remainder = thresholds::remainder(geometry, &Nothing, &rule);
        for raise in 0..MAX_RAISES {
            let (words, load) = self.words();
            match thresholds::select(geometry, &words.reading, &rule, range[0], remainder) {
                Some(found) => return Some(self.converter(words, load, found)),
                None => self.shape.precision += raise_of_precision(raise),
            }
        }
        None
    }

    /// Whether β^N·X is an integer, as the digits are.
    fn leaves_an_integer(&self) -> bool {
        let (system, geometry) = (self.shape.system, self.shape.geometry);
        let base = system.algebraic_base().and_then(|base| base.as_integer());
        let twos = base.and_then(|base| base.trailing_zeros()).unwrap_or(0);
        let clears_the_word = self.port.fraction_bits <= (twos * self.shape.digits) as i64;
        geometry.is_lattice && !geometry.complex && clears_the_word
    }

    /// An integer that is below 1 in modulus is 0.
    fn is_exact(&self, found: &Found) -> bool {
        self.leaves_an_integer() && found.remainder < 1.0
    }

    /// The words of the steps, and the map from the port to the first residual. Their reading counts its error.
    fn words(&self) -> (Words, Map) {
        let (system, rounded) = (self.shape.system, Rounded::new(self.shape.system));
        let mut words = self.shape.words();
        let multiple = system.field.integer(words.scale.residual.multiple.clone());
        let factor = Constant::new(multiple, 1);
        let shift = self.shape.precision as i64 - self.port.fraction_bits;
        let load = rounded.map_of_parts(&factor, shift, self.port.bits);
        // The reading allows each step at least the errors of a product by β and of a digit's word. The first
        // step has the load's in their place.
        let allowed = 1 + Rounded::map_error(&words.times_base);
        let excess =
            Interval::exact(Rounded::map_error(&load).max(allowed) as f64) / allowed as f64;
        for error in &mut words.reading.errors {
            *error = (excess * *error).high;
        }
        (words, load)
    }

    fn converter(&self, words: Words, load: Map, found: Found) -> InputConverter {
        let is_exact = self.is_exact(&found);
        // A residual that stays bounded leaves a member of T.
        let remainder = found.remainder.min(self.shape.geometry.d_max);
        InputConverter {
            port: self.port,
            load,
            residual_format: words.reading.residual_format(&found),
            times_base: words.times_base,
            taken: words.taken,
            select: found.select,
            error: if is_exact { 0.0 } else { remainder },
        }
    }
}
