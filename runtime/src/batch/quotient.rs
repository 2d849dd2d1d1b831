//! A batch of quotients: `RegisterLevel::divide` in each lane.

use numsys_plan::{Normalise, Plan};

use super::by_value::Accumulator;
use super::divisor::{Heads, Rewriter};
use super::error::{BatchError, check_quotient};
use super::frame::{Point, negated_reciprocal, product, times_base};
use super::step::{Register, Tables, suits};
use super::tile::{Column, Rows, TILE, columns, groups};
use super::vector::{Job, Path, Vector};
use crate::engine::Leading;
use crate::system::Indexed;
use crate::{Divider, DividerStatus, System};

/// Whether quotients of this length run in lanes.
#[inline]
pub fn divides_in_lanes(plan: &Plan, length: usize) -> bool {
    plan.division().is_some_and(|(delay, quotient)| {
        let recurrence = &quotient.recurrence;
        // By value, most divisors need more than δ digits, which lanes must be able to sum.
        let sums_heads = match quotient.normalise {
            Normalise::Rules(_) => true,
            Normalise::Value(_) => delay < recurrence.lead.min(recurrence.block),
        };
        // The register level rounds a divisor's leading digits otherwise if they outgrow a word.
        sums_heads && delay <= Leading::capacity(plan) && suits(&plan.frame, recurrence, length)
    })
}

/// [`Divider::batch`] on a given path. The system's plan must have a quotient.
pub fn divide<S: System>(
    system: &S,
    path: Path,
    length: usize,
    numerators: &[S::Digit],
    divisors: &[S::Digit],
    quotients: &mut [S::Digit],
    exponents: &mut [Option<i64>],
) -> Result<(), BatchError> {
    check_quotient(
        length,
        [
            numerators.len(),
            divisors.len(),
            quotients.len(),
            exponents.len(),
        ],
    )?;
    let job = Quotients {
        system,
        length,
        numerators,
        divisors,
        quotients,
        exponents,
    };
    match divides_in_lanes(system.plan(), length) {
        true => path.run(job),
        false => job.push(),
    }
    Ok(())
}

struct Quotients<'a, S: System> {
    system: &'a S,
    length: usize,
    numerators: &'a [S::Digit],
    divisors: &'a [S::Digit],
    quotients: &'a mut [S::Digit],
    exponents: &'a mut [Option<i64>],
}

/// Whether a divider that has given no digit after its divisor and `zeros` more has the divisor 0.
fn is_zero<S: System>(plan: &Plan, divider: &Divider<S>, zeros: usize) -> bool {
    let (delay, quotient) = plan.division().expect("a divider has a quotient");
    match &quotient.normalise {
        // Written rules may pass a word of value 0 round a cycle of states for ever.
        Normalise::Rules(rules) => match divider.status() {
            DividerStatus::SmallDivisor => zeros >= rules.states,
            status => status == DividerStatus::ZeroDivisor,
        },
        // By value, the status takes exact arithmetic, and zeros do not change whether a divisor is
        // 0. So it is asked once, when all but the smallest divisors have shown themselves.
        Normalise::Value(_) => zeros == delay && divider.status() == DividerStatus::ZeroDivisor,
    }
}

/// One quotient, without lanes. Gives its exponent.
#[inline(never)]
fn push_one<S: System>(
    system: &S,
    n: &[S::Digit],
    d: &[S::Digit],
    quotient: &mut [S::Digit],
) -> Option<i64> {
    let (length, zero) = (quotient.len(), S::Digit::from_raw(system.plan().zero));
    let mut divider = Divider::start(system.clone());
    let (mut read, mut given) = (0, 0);
    while given < length {
        let (n, d) = if read < length {
            (n[read], d[read])
        } else {
            (zero, zero)
        };
        read += 1;
        if let Some(digit) = divider.push(n, d) {
            quotient[given] = digit;
            given += 1;
        } else if read >= length && is_zero(system.plan(), &divider, read - length) {
            quotient.fill(zero);
            break;
        }
    }
    divider.exponent()
}

impl<S: System> Quotients<'_, S> {
    fn push(self) {
        let length = self.length;
        let operands = self
            .numerators
            .chunks(length)
            .zip(self.divisors.chunks(length));
        let results = self.quotients.chunks_mut(length).zip(self.exponents);
        for ((quotient, exponent), (n, d)) in results.zip(operands) {
            *exponent = push_one(self.system, n, d, quotient);
        }
    }
}

impl<S: System> Job for Quotients<'_, S> {
    #[inline(always)]
    fn run<V: Vector>(self) {
        let (plan, length) = (self.system.plan(), self.length);
        let (delay, quotient) = plan.division().expect("lanes suit the plan");
        let (frame, recurrence, zero) = (&plan.frame, &quotient.recurrence, plan.zero);
        let (bits, dropped) = (
            recurrence.fraction_bits + quotient.reciprocal_bits,
            quotient.dropped_bits,
        );
        let tables = Tables::new(frame, recurrence, recurrence.lead + length);
        let [mut numerators, mut divisors, mut results] =
            [length, recurrence.lead + length, length].map(columns);
        let mut rows = Rows::ZERO;
        let [mut rs, mut xs, mut ys, mut reciprocals] = [Register::ZERO; 4];
        let mut chosen = Column::ZERO;

        let size = TILE * length;
        let operands = self.numerators.chunks(size).zip(self.divisors.chunks(size));
        let tiles = self
            .quotients
            .chunks_mut(size)
            .zip(self.exponents.chunks_mut(TILE));
        for ((quotients, exponents), (n, d)) in tiles.zip(operands) {
            let count = exponents.len();
            rows.read(n, length, &mut numerators);
            rows.fill(d);
            let heads = match quotient.normalise {
                Normalise::Rules(ref automaton) => {
                    let rewriter = Rewriter {
                        automaton,
                        zero,
                        delay,
                        length,
                    };
                    rewriter.rewrite(&rows, &mut divisors, exponents);
                    Heads {
                        length: delay,
                        left_out: 0,
                    }
                }
                Normalise::Value(threshold) => {
                    let accumulator = Accumulator {
                        plan,
                        recurrence,
                        threshold,
                        delay,
                        length,
                    };
                    accumulator.normalise::<V>(&tables, &rows, &mut divisors, exponents)
                }
            };
            rs.clear(frame);
            xs.clear(frame);
            ys.clear(frame);
            for k in 0..heads.length {
                let step = tables.step(frame, recurrence, recurrence.lead - heads.length + k);
                for group in 0..groups::<V>(count) {
                    let d = divisors[k / 8].get::<V>(group).byte(k % 8);
                    ys.set(frame, group, ys.get(group).add(step.multiple(d)));
                }
            }
            for k in 0..length {
                let step = tables.step(frame, recurrence, recurrence.lead + k);
                let (above, below) = (&numerators[k / 8], &divisors[(heads.length + k) / 8]);
                let given = &mut results[k / 8];
                for group in 0..groups::<V>(count) {
                    let n = above.get::<V>(group).byte(k % 8);
                    let d = below.get::<V>(group).byte((heads.length + k) % 8);
                    let (x, y) = (xs.get(group), ys.get(group).add(step.multiple(d)));
                    let v = times_base(frame, rs.get(group)).sub(step.addend(n));
                    let v = step.add_times_digit(v, d, x);
                    if k < quotient.reciprocal_steps {
                        reciprocals.set(frame, group, negated_reciprocal(frame, y, bits));
                    }
                    let head = Point(v.0.shift_signed(dropped), v.1.shift_signed(dropped));
                    chosen.set(
                        group,
                        step.locate(product(frame, reciprocals.get(group), head)),
                    );
                    rs.set(frame, group, v);
                    ys.set(frame, group, y);
                }
                step.look_up(&mut chosen, count);
                for group in 0..groups::<V>(count) {
                    let q = chosen.get::<V>(group);
                    rs.set(
                        frame,
                        group,
                        step.add_times_digit(rs.get(group), q, ys.get(group)),
                    );
                    xs.set(frame, group, xs.get(group).add(step.multiple(q)));
                    given.insert(group, k % 8, q);
                }
            }
            rows.write(&mut results, length, quotients);
            for (lane, exponent) in exponents.iter_mut().enumerate() {
                let own = lane * length..(lane + 1) * length;
                if heads.left_out >> lane & 1 != 0 {
                    let (n, d) = (&n[own.clone()], &d[own.clone()]);
                    *exponent = push_one(self.system, n, d, &mut quotients[own]);
                } else if exponent.is_none() {
                    quotients[own].fill(Indexed::from_raw(zero));
                }
            }
        }
    }
}
