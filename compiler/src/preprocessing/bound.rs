//! D_min: the least modulus of an exit word followed by any digits, by branch and bound.
//!
//! A word of k digits and value p leads only to divisors in p + β^−k·T, and an outward-rounded bound
//! on that set is a bound for all of them. The search keeps a queue of words that between them begin
//! every divisor. It takes the one with the least bound, and replaces it by its extensions. So the
//! least bound in the queue is a proved D_min at any time, and the search may stop when it likes. It
//! meets about [`MAX_BOUND_NODES`] words at most.

use std::cmp::Ordering;
use std::collections::BinaryHeap;

use crate::geometry::Geometry;
use crate::limits::MAX_BOUND_NODES;
use crate::outward::Ball;

/// The search ends once its bound is within this part of D_max of a divisor that it has met. That is
/// some way above the 10⁻¹² to which T is known.
const ACCURACY: f64 = 5e-11;
/// A divisor below this part of D_max counts as 0. Refusing such rules is safe, and they would cost
/// 30 bits of delay.
const NEGLIGIBLE: f64 = 1e-9;
/// The exits, nearest to 0 first, from which a greedy descent is tried.
const DESCENTS: usize = 24;
/// A descent goes on while its value is within this factor of what later digits can cancel. The excess
/// over 1 keeps rounding from ending a descent along the very edge of T.
const DESCENT_REACH: f64 = 1.001;
/// A descent ends at digits of this weight, which together change a divisor negligibly.
const LEAST_WEIGHT: f64 = 0.5 * NEGLIGIBLE;

/// A divisor 0.d₁d₂… that preprocessing leaves unchanged.
#[derive(Clone, Debug, PartialEq)]
pub struct SmallDivisor {
    /// Its digits, the first of which is not 0.
    pub digits: Vec<u8>,
    /// An upper bound on its modulus.
    pub modulus: f64,
}

/// A word of k digits, read as a fraction.
#[derive(Clone, Copy)]
struct Fraction {
    value: Ball,
    /// β^−k.
    weight: Ball,
}

impl Fraction {
    const EMPTY: Fraction = Fraction {
        value: Ball::exact(0.0, 0.0),
        weight: Ball::exact(1.0, 0.0),
    };

    fn followed_by(self, digit: u8, geometry: &Geometry) -> Fraction {
        let weight = self.weight * geometry.inverse;
        let value = self.value + weight * geometry.digits[usize::from(digit)];
        Fraction { value, weight }
    }

    /// A lower bound on the modulus of any continuation, from a disc around T.
    fn rough_bound(self, geometry: &Geometry) -> f64 {
        (self.value.modulus() - self.weight.modulus() * geometry.d_max).low
    }

    /// A dearer one, from the shape of T: every continuation lies beyond a line across the direction
    /// of the value.
    fn refined_bound(self, geometry: &Geometry) -> f64 {
        let direction = Ball::exact(self.value.re, -self.value.im);
        let nearest = (direction * self.value).real() - geometry.reach(-direction * self.weight);
        (nearest / direction.modulus()).low
    }
}

/// How a word is spelt.
#[derive(Clone, Copy)]
enum Spelling {
    /// It is the exit with this index.
    Exit(usize),
    /// It is an earlier word and one more digit.
    Extension { word: usize, digit: u8 },
}

/// The words met so far, each known by its index.
struct Words<'a> {
    geometry: &'a Geometry,
    exits: &'a [&'a [u8]],
    fractions: Vec<Fraction>,
    spellings: Vec<Spelling>,
    /// The word of least modulus.
    smallest: usize,
}

impl<'a> Words<'a> {
    /// The exits alone, each under its own index.
    fn new(geometry: &'a Geometry, exits: &'a [&'a [u8]]) -> Self {
        let mut words = Words {
            geometry,
            exits,
            fractions: Vec::new(),
            spellings: Vec::new(),
            smallest: 0,
        };
        // Neighbouring exits share most of their digits, so the prefixes of the last one are kept.
        let mut prefixes = vec![Fraction::EMPTY];
        let mut previous: &[u8] = &[];
        for (index, &exit) in exits.iter().enumerate() {
            let shared = exit
                .iter()
                .zip(previous)
                .take_while(|(a, b)| a == b)
                .count();
            prefixes.truncate(shared + 1);
            let mut fraction = prefixes[shared];
            for &digit in &exit[shared..] {
                fraction = fraction.followed_by(digit, geometry);
                prefixes.push(fraction);
            }
            previous = exit;
            words.push(fraction, Spelling::Exit(index));
        }
        words
    }

    fn push(&mut self, fraction: Fraction, spelling: Spelling) -> usize {
        let word = self.fractions.len();
        self.fractions.push(fraction);
        self.spellings.push(spelling);
        if fraction.value.length() < self.fractions[self.smallest].value.length() {
            self.smallest = word;
        }
        word
    }

    fn extend(&mut self, word: usize, digit: u8) -> usize {
        let fraction = self.fractions[word].followed_by(digit, self.geometry);
        self.push(fraction, Spelling::Extension { word, digit })
    }

    /// An upper bound on the true D_min, since any word followed by zeros is a divisor.
    fn least_modulus(&self) -> f64 {
        self.fractions[self.smallest].value.modulus().high
    }

    fn exceeds_negligible(&self, modulus: f64) -> bool {
        modulus > NEGLIGIBLE * self.geometry.d_max
    }

    /// Appends the digit that comes nearest to 0, for as long as later digits could still reach 0. If
    /// the exits allow a divisor of 0, this finds one far sooner than the queue would.
    fn descend(&mut self, mut word: usize) {
        let geometry = self.geometry;
        while let Fraction { value, weight } = self.fractions[word]
            && value.length() <= weight.length() * geometry.d_max * DESCENT_REACH
            && weight.length() > LEAST_WEIGHT
        {
            let weight = weight * geometry.inverse;
            // Floats that are not negative are in the order of their bits.
            let distance =
                |&digit: &usize| (value + weight * geometry.digits[digit]).length().to_bits();
            let nearest = (0..geometry.digits.len()).min_by_key(distance);
            word = self.extend(word, nearest.unwrap_or(0) as u8);
        }
    }

    /// `word` for the queue. `floor` is a bound that is known already.
    fn pending(&self, word: usize, floor: f64) -> Pending {
        Pending {
            bound: self.fractions[word].rough_bound(self.geometry).max(floor),
            word,
            is_refined: false,
        }
    }

    fn smallest_divisor(&self) -> SmallDivisor {
        let (mut at, mut reversed) = (self.smallest, Vec::new());
        let exit = loop {
            match self.spellings[at] {
                Spelling::Exit(exit) => break self.exits[exit],
                Spelling::Extension { word, digit } => {
                    reversed.push(digit);
                    at = word;
                }
            }
        };
        SmallDivisor {
            digits: exit.iter().chain(reversed.iter().rev()).copied().collect(),
            modulus: self.least_modulus(),
        }
    }
}

/// A word in the queue. The least bound comes out first, and among equals the earliest word.
#[derive(Clone, Copy)]
struct Pending {
    bound: f64,
    word: usize,
    /// Whether the bound uses the shape of T, and not only D_max.
    is_refined: bool,
}

impl Ord for Pending {
    fn cmp(&self, other: &Self) -> Ordering {
        // No bound is NaN, since each is the `max` of something and a number.
        if self.bound < other.bound {
            Ordering::Greater
        } else if self.bound > other.bound {
            Ordering::Less
        } else {
            other.word.cmp(&self.word)
        }
    }
}

impl PartialOrd for Pending {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Pending {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Pending {}

/// A positive lower bound, or else the smallest divisor found.
pub(super) fn least_modulus(geometry: &Geometry, exits: &[&[u8]]) -> Result<f64, SmallDivisor> {
    let mut words = Words::new(geometry, exits);
    let pending = |exit| words.pending(exit, f64::NEG_INFINITY);
    let mut queue: BinaryHeap<Pending> = (0..exits.len()).map(pending).collect();

    let mut nearest = queue.clone();
    for exit in std::iter::from_fn(|| nearest.pop()).take(DESCENTS) {
        if words.exceeds_negligible(words.least_modulus()) {
            words.descend(exit.word);
        }
    }

    let limit = words.fractions.len() + MAX_BOUND_NODES;
    let mut bound = 0.0;
    while words.exceeds_negligible(words.least_modulus())
        && let Some(next) = queue.pop()
    {
        bound = next.bound;
        let is_accurate = words.least_modulus() - bound <= ACCURACY * geometry.d_max;
        if is_accurate || words.fractions.len() > limit {
            break;
        }
        if next.is_refined {
            for digit in 0..geometry.digits.len() {
                let extension = words.extend(next.word, digit as u8);
                queue.push(words.pending(extension, bound));
            }
        } else {
            queue.push(Pending {
                bound: words.fractions[next.word]
                    .refined_bound(geometry)
                    .max(bound),
                word: next.word,
                is_refined: true,
            });
        }
    }
    match words.exceeds_negligible(bound) {
        true => Ok(bound),
        false => Err(words.smallest_divisor()),
    }
}
