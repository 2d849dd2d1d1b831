//! The operations that a bench runs, with what the Rust engine gives for them.
//!
//! They are the same on every platform: the generator is seeded, and the search for extreme words
//! uses only the four basic operations.

use numsys::__private::DigitIndex;
use numsys::__private::parallel::Loaded;
use numsys::DividerStatus;
use numsys_plan::parallel::ParallelOperation;
use numsys_plan::{Automaton, StateId, Transition};

use crate::divider::{exponent_bits, greatest_exponent};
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
    pub operands: [Vec<u8>; 2],
    pub result: Vec<u8>,
    /// The pairs before the first digit.
    pub wait: usize,
    pub is_zero_divisor: bool,
}

/// SplitMix64, by Steele, Lea and Flood.
struct Random(u64);

impl Random {
    fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_add(0x9E37_79B9_7F4A_7C15);
        let mixed = (self.0 ^ self.0 >> 30).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        let mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94D0_49BB_1331_11EB);
        ((mixed ^ mixed >> 31) % bound as u64) as usize
    }
}

/// The vectors so far, and what makes more.
struct VectorList<'a> {
    unit: &'a Unit,
    model: Loaded,
    steps: usize,
    random: Random,
    vectors: Vec<Vector>,
}

/// The vectors of a unit for `steps` digits.
pub(crate) fn vectors(unit: &Unit, steps: usize) -> Vec<Vector> {
    let model = Loaded::new(unit.plan.clone());
    let mut list = VectorList {
        unit,
        model,
        steps,
        random: Random(1),
        vectors: Vec::new(),
    };
    for _ in 0..list.count() {
        let operands = [list.word(steps), list.word(steps)];
        list.complete("Seeded operands", operands);
    }
    list.extremes();
    if let ParallelOperation::Quotient(divide) = unit.operation() {
        list.small_divisors(
            &divide.preprocessing,
            1 << exponent_bits(&unit.plan, divide, steps),
        );
    }
    for length in [
        1,
        1,
        2,
        steps.div_ceil(2),
        steps + unit.delay() + 3,
        2 * steps + unit.delay(),
    ] {
        let operands = [list.word(length), list.word(length)];
        list.push("Operations that end early or run on", operands);
    }
    list.vectors
}

impl VectorList<'_> {
    fn digits(&self) -> usize {
        self.unit.code().codes.len()
    }

    /// The number of operations of one kind.
    fn count(&self) -> usize {
        (DIGITS_PER_KIND / self.steps).clamp(MIN_PER_KIND, MAX_PER_KIND)
    }

    fn word(&mut self, length: usize) -> Vec<u8> {
        let digits = self.digits();
        (0..length)
            .map(|_| self.random.below(digits) as u8)
            .collect()
    }

    fn extremes(&mut self) {
        let mut directions = REAL_DIRECTIONS.to_vec();
        let mut values = self.unit.plan.inner_values.iter().chain([&self.unit.base]);
        if values.any(|&(_, im)| im != 0.0) {
            directions.extend(COMPLEX_DIRECTIONS);
        }
        let words = Vec::from_iter(directions.iter().map(|&direction| self.furthest(direction)));
        for (index, x) in words.iter().enumerate() {
            for y in [&words[index], &words[(index + 1) % words.len()]] {
                self.complete(
                    "The largest operands in some directions",
                    [x.clone(), y.clone()],
                );
            }
        }
        let (digits, pairs) = (self.digits(), self.digits() * self.digits());
        let count = pairs.min(self.count());
        for pair in (0..count).map(|index| index * (pairs - 1) / (count - 1)) {
            let operands =
                [pair / digits, pair % digits].map(|digit| vec![digit as u8; self.steps]);
            self.complete("Operands that repeat one digit", operands);
        }
    }

    /// The word whose value goes furthest in a direction.
    fn furthest(&self, mut direction: (f64, f64)) -> Vec<u8> {
        let ((base_re, base_im), values) = (self.unit.base, &self.unit.plan.inner_values);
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
        (0..self.steps).map(digit).collect()
    }

    /// `limit` is the least exponent that does not fit its port.
    fn small_divisors(&mut self, automaton: &Automaton, limit: usize) {
        let (steps, zero) = (self.steps, self.unit.plan.zero);
        for round in 0..self.count() {
            // The automaton is kept from leaving for as long as it can be, up to a point.
            let (mut state, mut divisor) = (StateId::START, self.word(steps));
            for digit in &mut divisor[..steps * (round % 4 + 1) / 4] {
                let tried = (0..automaton.digits)
                    .map(|n| ((usize::from(*digit) + n) % automaton.digits) as u8);
                let stays = |digit| match automaton.read(state, digit) {
                    Transition::To(next) => Some((digit, next)),
                    Transition::Exit(_) => None,
                };
                match tried.filter_map(stays).next() {
                    Some(found) => (*digit, state) = found,
                    None => break,
                }
            }
            let operands = [self.word(steps), divisor];
            self.complete("Divisors whose leading digits cancel", operands);
        }
        let lone = |zeros: usize| [vec![zero; zeros], vec![u8::from(zero == 0)]].concat();
        let operands = [self.word(steps), lone(steps - 1)];
        self.complete("A divisor with only its last digit", operands);
        let operands = [self.word(steps), vec![zero; steps]];
        self.push("A divisor of 0", operands);
        for zeros in [limit - 1, limit].map(|exponent| exponent.saturating_sub(self.unit.delay())) {
            let mut divisor = lone(zeros);
            divisor.resize(limit + 2, zero);
            let operands = [self.word(limit + 2), divisor];
            self.push("Exponents at the edge of their port", operands);
        }
    }

    /// Adds an operation on these operands, followed by the zeros that all its digits need.
    fn complete(&mut self, kind: &'static str, operands: [Vec<u8>; 2]) {
        let (plan, steps) = (&self.unit.plan, self.steps);
        let padded = |more: usize| {
            operands
                .clone()
                .map(|word| [word, vec![plan.zero; more]].concat())
        };
        let more = match self.unit.operation() {
            ParallelOperation::Product(_) => 0,
            ParallelOperation::Quotient(divide) => {
                self.run(kind, padded(greatest_exponent(plan, divide, steps)))
                    .wait
            }
            ParallelOperation::Sum(circuit) => self.unit.delay() + circuit.trail,
        };
        self.push(kind, padded(more));
    }

    fn push(&mut self, kind: &'static str, operands: [Vec<u8>; 2]) {
        self.vectors.push(self.run(kind, operands));
    }

    fn run(&self, kind: &'static str, operands: [Vec<u8>; 2]) -> Vector {
        let (plan, derived) = (&self.unit.plan, "the unit's operation was derived");
        let [x, y] = operands
            .each_ref()
            .map(|word| Vec::from_iter(word.iter().map(|&d| DigitIndex(d))));
        let pairs = x.iter().copied().zip(y.iter().copied());
        let (mut wait, mut is_zero_divisor) = (0, false);
        let result = match self.unit.operation() {
            ParallelOperation::Product(_) => {
                let mut multiplier = self.model.multiplier().expect(derived);
                pairs
                    .take(self.steps)
                    .map(|(x, y)| multiplier.push(x, y).0)
                    .collect()
            }
            ParallelOperation::Quotient(divide) => {
                let mut divider = self.model.divider().expect(derived);
                let digits = pairs.filter_map(|(x, y)| divider.push(x, y).map(|digit| digit.0));
                let digits = digits.take(self.steps).collect();
                wait = divider.exponent().unwrap_or(0) as usize;
                is_zero_divisor = divider.status() == DividerStatus::ZeroDivisor;
                let fits = wait >> exponent_bits(plan, divide, self.steps) == 0;
                if fits { digits } else { Vec::new() }
            }
            ParallelOperation::Sum(circuit) => {
                let (digits, exponent) = self.model.run(circuit, &x, &y);
                let skipped = exponent as isize - self.unit.delay() as isize;
                let at = |index: isize| digits.get(usize::try_from(index + skipped).ok()?);
                let all =
                    (0..x.len() as isize).map(|index| at(index).map_or(plan.zero, |digit| digit.0));
                all.collect()
            }
        };
        Vector {
            kind,
            operands,
            result,
            wait,
            is_zero_divisor,
        }
    }
}
