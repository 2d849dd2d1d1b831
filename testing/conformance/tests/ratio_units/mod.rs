//! The models of the dividers and square roots on binary words, against the oracle.
//!
//! A wrong bound on a word's error would seldom spoil a whole result. So each digit is also held to what the
//! proof assumes: the exact residual is within the stated error of that digit's region.

mod declared;
mod quotients;
mod roots;

use numsys_compiler::hardware::{Request, derive};
use numsys_conformance::{Compiled, listed, oracle_of};
use numsys_oracle::{Rng, System};
use numsys_plan::OperatorId;
use numsys_plan::hardware::{Choice, RatioSelect, StageKind, UnitPlan, Waits};
use numsys_verilog::{Outcome, Unit};

/// The rounding of the tests' own floating point, as a part of a residual.
const ROUNDING: f64 = 1e-12;

type Complex = (f64, f64);

fn catalogue() -> impl Iterator<Item = Compiled> {
    numsys_systems::SPECS.iter().map(|spec| listed(spec.0))
}

fn modulus((re, im): Complex) -> f64 {
    re.hypot(im)
}

fn ratio((a, b): Complex, (c, d): Complex) -> Complex {
    let norm = c * c + d * d;
    ((a * c + b * d) / norm, (b * c - a * d) / norm)
}

/// The root of `square` that is nearer to `near`.
fn root_near(square: Complex, near: Complex) -> Complex {
    let (size, angle) = (modulus(square).sqrt(), square.1.atan2(square.0) / 2.0);
    let (re, im) = (size * angle.cos(), size * angle.sin());
    let sign = (re * near.0 + im * near.1).signum();
    (sign * re, sign * im)
}

fn plan(compiled: &Compiled, operator: OperatorId, digits: usize) -> UnitPlan {
    let (system, derivation) = (compiled.system.clone(), compiled.derivation.clone());
    let whole = numsys_compiler::Compiled {
        system,
        derivation,
        parallel: None,
    };
    let plan = derive(
        &whole,
        Request {
            operator,
            digits,
            loaded: &[],
        },
    );
    plan.unwrap_or_else(|error| panic!("{}: {error:?}", whole.system.name.value))
}

/// A unit, with what its plan promises.
struct Subject {
    name: String,
    unit: Unit,
    oracle: System,
    digits: usize,
    select: RatioSelect,
    waits: Waits,
    is_exact: bool,
    /// The power of the base by which the result is scaled when the port `exponent` is 0.
    scale: i64,
    tau: Complex,
}

impl Subject {
    /// `None` if the word engine lacks the operator.
    fn new(compiled: &Compiled, operator: OperatorId, digits: usize) -> Option<Subject> {
        compiled.derivation.operation(operator).ok()?;
        let name = format!("{} for {digits} digits", compiled.system.name.value);
        let (plan, tau) = (
            plan(compiled, operator, digits),
            compiled.derivation.geometry.tau,
        );
        let (select, normaliser, scale) = match plan.stages.last().unwrap().kind.clone() {
            StageKind::Quotient(stage) => (stage.select, stage.divisor, stage.scale),
            StageKind::Root(stage) => (stage.select, stage.radicand, stage.scale),
            other => panic!("{name} is {other:?}"),
        };
        assert!(select.errors.in_all <= select.errors.tolerance);
        Some(Subject {
            name,
            unit: Unit::on_binary_words(&compiled.system, operator, plan),
            oracle: oracle_of(&compiled.system),
            digits,
            select,
            waits: normaliser.waits,
            is_exact: normaliser.noisy_bits.is_none(),
            scale,
            tau: (tau.re, tau.im),
        })
    }

    /// The outcome for operands that are followed by all the zeros that the header asks for.
    fn run(&self, operands: &mut [Vec<u8>]) -> Outcome {
        for word in operands.iter_mut() {
            word.resize(
                word.len().max(self.digits + self.waits.limit()),
                self.oracle.zero(),
            );
        }
        self.unit.run(operands)
    }

    /// Whether the header promises all the digits, and a bounded wait, for this divisor or radicand.
    fn serves(&self, word: &[u8]) -> bool {
        let (oracle, length) = (
            &self.oracle,
            word.iter().rposition(|&digit| digit != self.oracle.zero()),
        );
        let sizes = oracle
            .digits()
            .into_iter()
            .map(modulus)
            .filter(|&size| size > 0.0);
        let value = oracle.value(word).shifted(self.digits as i64);
        match self.is_exact {
            true => !value.is_zero() && length < Some(self.digits),
            false => {
                modulus(value.to_f64()) >= sizes.fold(f64::INFINITY, f64::min)
                    && length < Some(self.digits)
            }
        }
    }

    /// Whether `digit` has a region that comes within the stated error of `residual`.
    fn may_select(&self, (re, im): Complex, digit: u8) -> bool {
        let (regions, (tau_re, tau_im)) = (&self.select.regions, self.tau);
        let error = self.select.errors.in_all + ROUNDING * modulus((re, im));
        let mut open = vec![regions.root()];
        while let Some(node) = open.pop() {
            match regions.nodes[node] {
                Choice::Digit(found) if found == digit => return true,
                Choice::Digit(_) => {}
                Choice::Split {
                    border,
                    below,
                    above,
                } => {
                    let border = regions.borders[border];
                    let [a, b] = border.normal.map(|part| part as f64);
                    let normal = (a, (b - a * tau_re) / tau_im);
                    let threshold = border.threshold as f64 * 0.5f64.powi(border.fraction_bits);
                    let distance = (normal.0 * re + normal.1 * im - threshold) / modulus(normal);
                    open.extend((distance <= error).then_some(below));
                    open.extend((distance >= -error).then_some(above));
                }
            }
        }
        false
    }

    /// A seeded, extreme, nearly cancelling or late word, by turns.
    fn hard_word(&self, rng: &mut Rng, round: usize, length: usize) -> Vec<u8> {
        let (oracle, cut) = (&self.oracle, rng.below(length + 1));
        let mut word = match round % 5 {
            0 => oracle.random_word(rng, cut),
            1 => Vec::new(),
            2 => oracle.small_divisor(&oracle.random_word(rng, cut.min(2)), cut),
            3 => oracle.toward_zero(&oracle.random_word(rng, cut.min(1)), length),
            _ => [
                vec![oracle.zero(); cut],
                oracle.random_word(rng, (length - cut).min(3)),
            ]
            .concat(),
        };
        word.extend(oracle.extreme_word(rng.direction(), length - word.len()));
        word
    }
}
