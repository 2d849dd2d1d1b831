//! Drives an engine toward the edge of its Select table.
//!
//! At each step a beam search tries operand digits on clones of the engine, following the residual
//! in `f64` from its exact value. The first move of the best line is then played, and checked
//! exactly. A step costs about `depth`·`beam`·`moves` clones of the engine.

use num_complex::Complex64;

use crate::limits::STEERING_LEG;
use crate::system::modulus;
use crate::{Product, Quotient, Rng, System};

/// Where the residual is pushed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Goal {
    /// To the largest modulus.
    Modulus,
    /// Along a random direction, drawn anew every few dozen steps.
    Direction,
}

/// The settings of a steered run.
#[derive(Clone, Debug)]
pub struct Steering {
    /// Seeds the directions, the order of the moves, and a random move now and then.
    pub seed: u64,
    /// Where the residual is pushed.
    pub goal: Goal,
    /// Moves looked ahead.
    pub depth: usize,
    /// Lines kept at each depth.
    pub beam: usize,
    /// Digit pairs tried from a position; a random sample, where there are more.
    pub moves: usize,
}

/// A steered run, every digit of which was final.
#[derive(Clone, Debug, Default)]
pub struct Run {
    /// The first operand, or the dividend.
    pub x: Vec<u8>,
    /// The second operand, or the divisor.
    pub y: Vec<u8>,
    /// The engine's digits.
    pub result: Vec<u8>,
    /// The largest modulus of the residual.
    pub peak: f64,
}

impl Steering {
    /// Looks three moves ahead, on three lines, with up to 49 digit pairs.
    pub fn new(seed: u64, goal: Goal) -> Self {
        Self {
            seed,
            goal,
            depth: 3,
            beam: 3,
            moves: 49,
        }
    }

    /// Feeds a new multiplier the two prefixes, and steered digits after them, `length` in all.
    /// The prefixes may differ in length; extreme words give the steering most leverage.
    /// An error names the first wrong digit and the operands that led to it.
    pub fn product<E: Clone>(
        &self,
        system: &System,
        delay: usize,
        prefixes: (&[u8], &[u8]),
        length: usize,
        mut engine: E,
        push: impl Fn(&mut E, u8, u8) -> u8,
    ) -> Result<Run, String> {
        let mut driver = Driver::new(self, system, prefixes);
        let mut exact = Product::new(system, delay);
        for _ in 0..length {
            let shadow = Shadow::of_product(&exact);
            let (x, y) = driver.choose(&engine, Some(shadow), |engine, shadow, x, y| {
                shadow.multiply(system, x, y, push(engine, x, y))
            });
            let p = push(&mut engine, x, y);
            exact.push(x, y, p).map_err(|error| driver.blame(&error))?;
            driver.record(p, exact.residual);
        }
        Ok(driver.run)
    }

    /// As [`Steering::product`], for a divider. The prefixes are the dividend's and the divisor's;
    /// a small divisor gives most leverage. Until the first quotient digit, which `exponent` must
    /// know of, digits beyond the prefixes are random.
    pub fn quotient<E: Clone>(
        &self,
        system: &System,
        prefixes: (&[u8], &[u8]),
        length: usize,
        mut engine: E,
        push: impl Fn(&mut E, u8, u8) -> Option<u8>,
        exponent: impl Fn(&E) -> Option<i64>,
    ) -> Result<Run, String> {
        let mut driver = Driver::new(self, system, prefixes);
        let mut exact: Option<Quotient> = None;
        for step in 0..length {
            let shadow = exact.as_ref().and_then(Shadow::of_quotient);
            let (n, d) = driver.choose(&engine, shadow, |engine, shadow, n, d| {
                shadow.divide(system, n, d, push(engine, n, d))
            });
            let q = push(&mut engine, n, d);
            if exact.is_none() && q.is_some() {
                let missing = || driver.blame("a digit came before the exponent");
                let mut replay = Quotient::new(system, exponent(&engine).ok_or_else(missing)?);
                for (&n, &d) in driver.run.x.iter().zip(&driver.run.y).take(step) {
                    replay.push(n, d, None)?;
                }
                exact = Some(replay);
            }
            if let Some(exact) = &mut exact {
                exact.push(n, d, q).map_err(|error| driver.blame(&error))?;
                if let (Some(q), Some(residual)) = (q, exact.residual) {
                    driver.record(q, residual);
                }
            }
        }
        Ok(driver.run)
    }
}

struct Driver<'a> {
    settings: &'a Steering,
    system: &'a System,
    prefixes: (&'a [u8], &'a [u8]),
    rng: Rng,
    direction: (f64, f64),
    run: Run,
}

/// A sequence of moves under trial.
struct Line<E> {
    engine: E,
    shadow: Shadow,
    first: Option<(u8, u8)>,
    score: f64,
}

impl<'a> Driver<'a> {
    fn new(settings: &'a Steering, system: &'a System, prefixes: (&'a [u8], &'a [u8])) -> Self {
        let mut rng = Rng::new(settings.seed);
        Self {
            settings,
            system,
            prefixes,
            direction: rng.direction(),
            rng,
            run: Run::default(),
        }
    }

    fn blame(&self, error: &str) -> String {
        format!(
            "{error}, on the operands {:?} and {:?}",
            self.run.x, self.run.y
        )
    }

    fn record(&mut self, digit: u8, residual: Complex64) {
        self.run.result.push(digit);
        self.run.peak = self.run.peak.max(modulus(residual));
    }

    /// Up to `count` of the moves that the prefixes allow at this step, in random order.
    fn moves(&mut self, step: usize, count: usize) -> Vec<(u8, u8)> {
        let [xs, ys] = [self.prefixes.0, self.prefixes.1].map(|prefix| match prefix.get(step) {
            Some(&digit) => vec![digit],
            None => self.system.indices().collect(),
        });
        let mut moves: Vec<_> = xs
            .iter()
            .flat_map(|&x| ys.iter().map(move |&y| (x, y)))
            .collect();
        let count = count.clamp(1, moves.len());
        for place in 0..count {
            let other = place + self.rng.below(moves.len() - place);
            moves.swap(place, other);
        }
        moves.truncate(count);
        moves
    }

    fn score(&self, residual: Complex64) -> f64 {
        match self.settings.goal {
            Goal::Modulus => modulus(residual),
            Goal::Direction => residual.re * self.direction.0 + residual.im * self.direction.1,
        }
    }

    /// Picks the next operand digits, and appends them to the run.
    fn choose<E: Clone>(
        &mut self,
        engine: &E,
        shadow: Option<Shadow>,
        play: impl Fn(&mut E, Shadow, u8, u8) -> Option<Shadow>,
    ) -> (u8, u8) {
        let step = self.run.x.len();
        let is_forced = step < self.prefixes.0.len().min(self.prefixes.1.len());
        // A random move between two legs breaks the cycles that a greedy search settles into.
        let is_new_leg = (step + 1).is_multiple_of(STEERING_LEG);
        if is_new_leg {
            self.direction = self.rng.direction();
        }
        let shadow = shadow.filter(|_| !is_forced && !is_new_leg);
        let best = shadow.and_then(|shadow| self.search(engine, shadow, play));
        let (x, y) = best.unwrap_or_else(|| self.moves(step, 1)[0]);
        self.run.x.push(x);
        self.run.y.push(y);
        (x, y)
    }

    /// The first move toward the highest score within the horizon.
    fn search<E: Clone>(
        &mut self,
        engine: &E,
        shadow: Shadow,
        play: impl Fn(&mut E, Shadow, u8, u8) -> Option<Shadow>,
    ) -> Option<(u8, u8)> {
        let mut lines = vec![Line {
            engine: engine.clone(),
            shadow,
            first: None,
            score: 0.0,
        }];
        let mut best = (f64::NEG_INFINITY, None);
        for ahead in 0..self.settings.depth {
            let moves = self.moves(self.run.x.len() + ahead, self.settings.moves);
            let mut next: Vec<Line<E>> = Vec::new();
            for (line, &(x, y)) in lines.iter().flat_map(|l| moves.iter().map(move |m| (l, m))) {
                let (mut engine, first) = (line.engine.clone(), line.first.or(Some((x, y))));
                // A line on which the engine errs is followed at once, to be judged exactly.
                let shadow = play(&mut engine, line.shadow, x, y);
                let Some(shadow) = shadow else { return first };
                if modulus(shadow.residual) > self.system.bound() * (1.0 + 1e-9) {
                    return first;
                }
                let score = self.score(shadow.residual);
                let rank = next.partition_point(|other| other.score >= score);
                next.insert(
                    rank,
                    Line {
                        engine,
                        shadow,
                        first,
                        score,
                    },
                );
                next.truncate(self.settings.beam.max(1));
            }
            if next[0].score > best.0 {
                best = (next[0].score, next[0].first);
            }
            lines = next;
        }
        best.1
    }
}

/// The state of a [`Product`] or a [`Quotient`] in `f64`, divided by its unit or its divisor.
#[derive(Clone, Copy)]
struct Shadow {
    residual: Complex64,
    /// What the first operand's digit is multiplied by: Ỹ, or the weight.
    first: Complex64,
    /// Likewise for the second operand: X̃, or the quotient.
    second: Complex64,
    /// The weight of a digit that is appended to a word.
    last: Complex64,
}

impl Shadow {
    fn of_product(exact: &Product) -> Self {
        let field = &exact.system.0.field;
        let [first, second, last] =
            [&exact.y, &exact.x, &field.one()].map(|x| field.ratio(x, &exact.unit));
        Self {
            residual: exact.residual,
            first,
            second,
            last,
        }
    }

    fn of_quotient(exact: &Quotient) -> Option<Self> {
        let residual = exact.residual?;
        let [first, second, last] = [&exact.weight, &exact.quotient, &exact.lift]
            .map(|x| exact.system.0.field.ratio(x, &exact.divisor));
        Some(Self {
            residual,
            first,
            second,
            last,
        })
    }

    /// `None` if `p` is not a digit.
    fn multiply(self, system: &System, x: u8, y: u8, p: u8) -> Option<Self> {
        let view = |index: u8| system.0.digit_views.get(usize::from(index));
        let (base, x, y, p) = (system.0.base_view, view(x)?, view(y)?, view(p)?);
        let last = self.last / base;
        let (first, second) = (self.first + y * last, self.second + x * last);
        let residual = base * self.residual + x * self.first + y * second - p;
        Some(Self {
            residual,
            first,
            second,
            last,
        })
    }

    /// `None` if `q` is not a digit.
    fn divide(self, system: &System, n: u8, d: u8, q: Option<u8>) -> Option<Self> {
        let view = |index: u8| system.0.digit_views.get(usize::from(index));
        let (base, n, d) = (system.0.base_view, view(n)?, view(d)?);
        let growth = base + d * self.last;
        let mut next = Self {
            residual: (base * self.residual + n * self.first - d * self.second) / growth,
            first: self.first / growth,
            second: self.second / growth,
            last: self.last / growth,
        };
        if let Some(q) = q {
            let q = view(q)?;
            next.residual = base * next.residual - q;
            next.first *= base;
            next.second = base * next.second + q * next.last;
        }
        Some(next)
    }
}
