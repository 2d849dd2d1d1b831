//! The operations that a bench runs, with what the unit's model gives for them.
//!
//! They are the same on every platform: the generator is seeded, and the search for extreme words
//! uses only the four basic operations.

use crate::circuit::Outcome;
use crate::unit::Unit;

/// About this many digits go to each kind of operation, since a clock costs a simulator O(N).
const DIGITS_PER_KIND: usize = 192;
/// The fewest and the most operations of one kind, whatever their length.
const MIN_PER_KIND: usize = 4;
const MAX_PER_KIND: usize = 24;
/// The directions in which the largest operands are taken: on the line, and also in the plane.
const REAL_DIRECTIONS: [(f64, f64); 2] = [(1.0, 0.0), (-1.0, 0.0)];
const COMPLEX_DIRECTIONS: [(f64, f64); 4] = [(0.0, 1.0), (0.0, -1.0), (1.0, 1.0), (-1.0, 1.0)];

/// One operation.
#[derive(Clone, Debug)]
pub(crate) struct Vector {
    /// A comment on the group that it belongs to.
    pub kind: &'static str,
    /// Of equal length, at least 1.
    pub operands: Vec<Vec<u8>>,
    pub outcome: Outcome,
}

/// SplitMix64, by Steele, Lea and Flood.
pub(crate) struct Random(pub u64);

impl Random {
    pub fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_add(0x9E37_79B9_7F4A_7C15);
        let mixed = (self.0 ^ self.0 >> 30).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        let mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94D0_49BB_1331_11EB);
        ((mixed ^ mixed >> 31) % bound as u64) as usize
    }
}

/// The vectors so far, and what makes more.
pub(crate) struct Trials<'a> {
    unit: &'a Unit,
    random: Random,
    vectors: Vec<Vector>,
}

/// The vectors of a unit.
pub(crate) fn vectors(unit: &Unit) -> Vec<Vector> {
    let (steps, delay) = (unit.steps, unit.delay());
    let mut trials = Trials {
        unit,
        random: Random(1),
        vectors: Vec::new(),
    };
    for _ in 0..trials.count() {
        let operands = trials.operands(steps);
        trials.complete("Seeded operands", operands);
    }
    trials.extremes();
    unit.circuit.add_trials(&mut trials);
    for length in [
        1,
        1,
        2,
        steps.div_ceil(2),
        steps + delay + 3,
        2 * steps + delay,
    ] {
        let operands = trials.operands(length);
        trials.push("Operations that end early or run on", operands);
    }
    trials.vectors
}

impl Trials<'_> {
    fn digits(&self) -> usize {
        self.unit.alphabet.values.len()
    }

    /// The number of operations of one kind.
    pub fn count(&self) -> usize {
        (DIGITS_PER_KIND / self.unit.steps).clamp(MIN_PER_KIND, MAX_PER_KIND)
    }

    /// Seeded digits.
    pub fn word(&mut self, length: usize) -> Vec<u8> {
        let digits = self.digits();
        (0..length)
            .map(|_| self.random.below(digits) as u8)
            .collect()
    }

    /// Seeded digits for each operand.
    pub fn operands(&mut self, length: usize) -> Vec<Vec<u8>> {
        (0..self.unit.operands.len())
            .map(|_| self.word(length))
            .collect()
    }

    /// `words` as the operands: by turns, and also each as one half of them.
    fn complete_with_two(&mut self, kind: &'static str, words: [&Vec<u8>; 2]) {
        let count = self.unit.operands.len();
        let by_turns = Vec::from_iter((0..count).map(|place| words[place % 2].clone()));
        let by_halves = Vec::from_iter((0..count).map(|place| words[2 * place / count].clone()));
        if by_halves != by_turns {
            self.complete(kind, by_halves);
        }
        self.complete(kind, by_turns);
    }

    fn extremes(&mut self) {
        let mut directions = REAL_DIRECTIONS.to_vec();
        let mut values = self.unit.alphabet.values.iter().chain([&self.unit.base]);
        if values.any(|&(_, im)| im != 0.0) {
            directions.extend(COMPLEX_DIRECTIONS);
        }
        let words = Vec::from_iter(directions.iter().map(|&direction| self.furthest(direction)));
        for (index, x) in words.iter().enumerate() {
            for y in [x, &words[(index + 1) % words.len()]] {
                self.complete_with_two("The largest operands in some directions", [x, y]);
            }
        }
        let (digits, pairs) = (self.digits(), self.digits() * self.digits());
        let count = pairs.min(self.count());
        for pair in (0..count).map(|index| index * (pairs - 1) / (count - 1)) {
            let words =
                [pair / digits, pair % digits].map(|digit| vec![digit as u8; self.unit.steps]);
            self.complete_with_two("Operands that repeat one digit", words.each_ref());
        }
    }

    /// The word whose value goes furthest in a direction.
    fn furthest(&self, mut direction: (f64, f64)) -> Vec<u8> {
        let ((base_re, base_im), values) = (self.unit.base, &self.unit.alphabet.values);
        let digit = |_| {
            let (re, im) = direction;
            let (re, im) = (re * base_re - im * base_im, re * base_im + im * base_re);
            let size = re.abs().max(im.abs());
            direction = (re / size, im / size);
            let reach = |&digit: &usize| {
                let (x, y) = values[digit];
                x * re + y * im
            };
            let best = (0..self.digits()).max_by(|a, b| reach(a).total_cmp(&reach(b)));
            best.unwrap_or(0) as u8
        };
        (0..self.unit.steps).map(digit).collect()
    }

    /// Divisors with one digit that is not 0, or with none, for a quotient with this delay and a port
    /// `exponent` of this width.
    pub fn lone_divisors(&mut self, delay: usize, exponent_bits: usize) {
        let (steps, zero, limit) = (
            self.unit.steps,
            self.unit.alphabet.zero,
            1usize << exponent_bits,
        );
        let lone = |zeros: usize| [vec![zero; zeros], vec![u8::from(zero == 0)]].concat();
        let operands = vec![self.word(steps), lone(steps - 1)];
        self.complete("A divisor with only its last digit", operands);
        let operands = vec![self.word(steps), vec![zero; steps]];
        self.push("A divisor of 0", operands);
        for zeros in [limit - 1, limit].map(|exponent| exponent.saturating_sub(delay)) {
            let mut divisor = lone(zeros);
            divisor.resize(limit + 2, zero);
            let operands = vec![self.word(limit + 2), divisor];
            self.push("Exponents at the edge of their port", operands);
        }
    }

    /// Adds an operation on these operands, followed by the zeros that all its digits need.
    pub fn complete(&mut self, kind: &'static str, mut operands: Vec<Vec<u8>>) {
        let more = self.unit.padding(&operands);
        for word in &mut operands {
            word.resize(word.len() + more, self.unit.alphabet.zero);
        }
        self.push(kind, operands);
    }

    /// Adds an operation on these operands as they are.
    pub fn push(&mut self, kind: &'static str, operands: Vec<Vec<u8>>) {
        self.vectors.push(Vector {
            kind,
            outcome: self.unit.run(&operands),
            operands,
        });
    }
}
