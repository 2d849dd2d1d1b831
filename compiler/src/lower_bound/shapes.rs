//! What the search knows of a system and an operator, whatever the delay. All is in floating point.

use num_complex::Complex64;

use super::Function;
use super::directions::directions;
use super::limits::MAX_WITNESS_DIGITS;
use crate::geometry::Geometry;
use crate::outward::Ball;

/// The word of a corner ends once its digits weigh less than this.
const LEAST_WEIGHT: f64 = 1e-10;
/// If the operands' next digits can be chosen in more ways than this, only a sample is tried.
const MAX_MOVES: usize = 256;
/// How many choices of a corner for each operand are drawn at random.
const DRAWN_AIMS: usize = 32;
/// How many of the choices that make F steepest are kept.
const STEEPEST_AIMS: usize = 3;
/// Two choices are alike if their slopes and results agree to within this part.
const ALIKE: f64 = 1e-6;

/// An extreme point of T.
pub(super) struct Corner {
    pub value: Complex64,
    pub word: Vec<u8>,
}

pub(super) struct Shapes {
    pub base: Complex64,
    pub digits: Vec<Complex64>,
    pub d_max: f64,
    pub function: Function<Complex64>,
    pub directions: Vec<Complex64>,
    /// That of T, in each direction.
    pub reaches: Vec<f64>,
    /// Their words have one length.
    pub corners: Vec<Corner>,
    /// The choices of a next digit for each operand.
    pub moves: Vec<Vec<u8>>,
    /// Choices of a corner for each operand, near which F is hard to follow.
    pub aims: Vec<Vec<usize>>,
}

pub(super) fn modulus(point: Complex64) -> f64 {
    point.norm_sqr().sqrt()
}

/// Re(`direction`·`point`).
pub(super) fn along(direction: Complex64, point: Complex64) -> f64 {
    direction.re * point.re - direction.im * point.im
}

/// The place of the first of the greatest scores.
pub(super) fn best(scores: impl Iterator<Item = f64>) -> usize {
    let (mut best_place, mut best_score) = (0, f64::NEG_INFINITY);
    for (place, score) in scores.enumerate() {
        if score > best_score {
            (best_place, best_score) = (place, score);
        }
    }
    best_place
}

impl Shapes {
    pub fn new(geometry: &Geometry, function: &Function) -> Shapes {
        let centre = |ball: Ball| Complex64::new(ball.re, ball.im);
        let directions = directions(geometry.complex);
        let reach = |direction: &Complex64| geometry.reach(Ball::exact(direction.re, direction.im));
        let mut shapes = Shapes {
            base: centre(geometry.base),
            digits: geometry.digits.iter().copied().map(centre).collect(),
            d_max: geometry.d_max,
            function: function.map(centre),
            reaches: directions.iter().map(reach).collect(),
            directions,
            corners: Vec::new(),
            moves: Vec::new(),
            aims: Vec::new(),
        };
        shapes.corners = shapes.find_corners();
        shapes.moves = shapes.list_moves();
        shapes.aims = shapes.find_aims();
        shapes
    }

    pub fn digit(&self, index: u8) -> Complex64 {
        self.digits[usize::from(index)]
    }

    /// The digit that reaches furthest in `direction`.
    pub fn furthest_digit(&self, direction: Complex64) -> u8 {
        best(self.digits.iter().map(|&digit| along(direction, digit))) as u8
    }

    /// The corner that reaches furthest in `direction`.
    pub fn furthest_corner(&self, direction: Complex64) -> &Corner {
        let reaches = self
            .corners
            .iter()
            .map(|corner| along(direction, corner.value));
        &self.corners[best(reaches)]
    }

    /// The partial derivatives of F.
    pub fn slopes(&self, operands: &[Complex64]) -> Vec<Complex64> {
        let mut slopes = vec![Complex64::ZERO; operands.len()];
        for term in &self.function.terms {
            for (varied, &operand) in term.factors.iter().enumerate() {
                let others = term
                    .factors
                    .iter()
                    .enumerate()
                    .filter(|(place, _)| *place != varied);
                slopes[operand] += others.fold(term.coefficient, |product, (_, &other)| {
                    product * operands[other]
                });
            }
        }
        slopes
    }

    fn find_corners(&self) -> Vec<Corner> {
        // A direction square to a side of T would give a point in the middle of that side.
        let tilt = Complex64::new(1.0, 1.0 / 1024.0);
        let mut corners: Vec<Corner> = Vec::new();
        for &direction in &self.directions {
            let (mut value, mut word) = (Complex64::ZERO, Vec::new());
            let mut weight = Complex64::ONE;
            while modulus(weight) > LEAST_WEIGHT && word.len() < MAX_WITNESS_DIGITS / 2 {
                weight /= self.base;
                let digit = self.furthest_digit(direction * tilt * weight);
                value += self.digit(digit) * weight;
                word.push(digit);
            }
            if corners.iter().all(|known| known.word != word) {
                corners.push(Corner { value, word });
            }
        }
        corners
    }

    /// Whether `moves` is only a sample.
    pub fn has_sampled_moves(&self) -> bool {
        let count = self.digits.len().checked_pow(self.function.operands as u32);
        count.is_none_or(|count| count > MAX_MOVES)
    }

    fn list_moves(&self) -> Vec<Vec<u8>> {
        let (operands, size) = (self.function.operands as u32, self.digits.len());
        if self.has_sampled_moves() {
            let mut draws = Draws::new();
            let mut draw = || (0..operands).map(|_| draws.below(size) as u8).collect();
            return (0..MAX_MOVES).map(|_| draw()).collect();
        }
        let digit = |number: usize, place| (number / size.pow(place) % size) as u8;
        let digits = |number| (0..operands).map(|place| digit(number, place)).collect();
        (0..size.pow(operands)).map(digits).collect()
    }

    /// The choices that make F steepest, and the one that makes it largest.
    fn find_aims(&self) -> Vec<Vec<usize>> {
        struct Rated {
            aim: Vec<usize>,
            steepness: f64,
            result: Complex64,
        }
        let (operands, count) = (self.function.operands, self.corners.len());
        let mut draws = Draws::new();
        let alike = (0..count).map(|corner| vec![corner; operands]);
        let drawn = (0..DRAWN_AIMS).map(|_| (0..operands).map(|_| draws.below(count)).collect());
        let rate = |aim: Vec<usize>| {
            let values: Vec<_> = aim
                .iter()
                .map(|&corner| self.corners[corner].value)
                .collect();
            Rated {
                steepness: self.slopes(&values).into_iter().map(modulus).sum(),
                result: self.function.at(&values),
                aim,
            }
        };
        let mut rated: Vec<Rated> = alike.chain(drawn).map(rate).collect();
        rated.sort_by(|a, b| b.steepness.total_cmp(&a.steepness));

        // Results that differ by a quarter or a sixth of a turn are most often images of each other.
        let shape = |rated: &Rated| (rated.result / self.d_max).powi(12);
        let is_like = |a: &Rated, b: &Rated| {
            (a.steepness - b.steepness).abs() <= ALIKE * a.steepness
                && modulus(shape(a) - shape(b)) <= ALIKE * modulus(shape(a))
        };
        let mut kept: Vec<&Rated> = Vec::new();
        for candidate in &rated {
            if kept.len() < STEEPEST_AIMS && !kept.iter().any(|known| is_like(known, candidate)) {
                kept.push(candidate);
            }
        }
        let largest = &rated[best(rated.iter().map(|rated| modulus(rated.result)))];
        if !kept.iter().any(|known| is_like(known, largest)) {
            kept.push(largest);
        }
        kept.into_iter().map(|rated| rated.aim.clone()).collect()
    }
}

/// A fixed sequence that looks random: Knuth's linear congruential generator for 64 bits.
struct Draws(u64);

impl Draws {
    const MULTIPLIER: u64 = 6_364_136_223_846_793_005;

    fn new() -> Draws {
        Draws(1)
    }

    fn below(&mut self, count: usize) -> usize {
        self.0 = self.0.wrapping_mul(Draws::MULTIPLIER).wrapping_add(1);
        ((self.0 >> 32) % count as u64) as usize
    }
}
