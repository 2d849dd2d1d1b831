//! A batch of quotients: `RegisterLevel::divide` in each lane.

use numsys_plan::{Automaton, Plan, Quotient};

use super::divisor::Rewriter;
use super::error::{BatchError, check_quotient};
use super::frame::{Point, negated_reciprocal, product, times_base};
use super::step::{Register, Tables, suits};
use super::tile::{Column, Rows, TILE, columns, groups};
use super::vector::{Job, Path, Vector};
use crate::engine::Leading;
use crate::system::Indexed;
use crate::{Divider, DividerStatus, System};

/// The delay, the engine and the rules, if divisors are normalised by rules.
#[inline(always)]
fn division(plan: &Plan) -> Option<(usize, &Quotient, &Automaton)> {
    let (delay, quotient) = plan.division()?;
    Some((delay, quotient, plan.preprocessing()?))
}

/// Whether quotients of this length run in lanes.
#[inline]
pub fn divides_in_lanes(plan: &Plan, length: usize) -> bool {
    division(plan).is_some_and(|(delay, quotient, _)| {
        // The register level rounds a divisor's leading digits otherwise if they outgrow a word.
        delay <= Leading::capacity(plan) && suits(&plan.frame, &quotient.recurrence, length)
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
    match plan.preprocessing() {
        // Written rules may pass a word of value 0 round a cycle of states for ever.
        Some(rules) => match divider.status() {
            DividerStatus::SmallDivisor => zeros >= rules.states,
            status => status == DividerStatus::ZeroDivisor,
        },
        // By value, the status takes exact arithmetic, and zeros do not change whether a divisor is
        // 0. So it is asked once, when all but the smallest divisors have shown themselves.
        None => {
            let is_due = plan.division().is_some_and(|(delay, _)| zeros == delay);
            is_due && divider.status() == DividerStatus::ZeroDivisor
        }
    }
}

impl<S: System> Quotients<'_, S> {
    fn push(self) {
        let (length, zero) = (self.length, S::Digit::from_raw(self.system.plan().zero));
        let operands = self
            .numerators
            .chunks(length)
            .zip(self.divisors.chunks(length));
        let results = self.quotients.chunks_mut(length).zip(self.exponents);
        for ((quotient, exponent), (n, d)) in results.zip(operands) {
            let mut divider = Divider::start(self.system.clone());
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
                } else if read >= length && is_zero(self.system.plan(), &divider, read - length) {
                    quotient.fill(zero);
                    break;
                }
            }
            *exponent = divider.exponent();
        }
    }
}

impl<S: System> Job for Quotients<'_, S> {
    #[inline(always)]
    fn run<V: Vector>(self) {
        let (plan, length) = (self.system.plan(), self.length);
        let (delay, quotient, automaton) = division(plan).expect("lanes suit the plan");
        let (frame, recurrence, zero) = (&plan.frame, &quotient.recurrence, plan.zero);
        let (bits, dropped) = (
            recurrence.fraction_bits + quotient.reciprocal_bits,
            quotient.dropped_bits,
        );
        let rewriter = Rewriter {
            automaton,
            zero,
            delay,
            length,
        };
        let tables = Tables::new(frame, recurrence, recurrence.lead + length);
        let [mut numerators, mut divisors, mut results] =
            [length, delay + length, length].map(columns);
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
            rewriter.rewrite(&rows, &mut divisors, exponents);
            rs.clear(frame);
            xs.clear(frame);
            ys.clear(frame);
            for k in 0..delay {
                let step = tables.step(frame, recurrence, recurrence.lead - delay + k);
                for group in 0..groups::<V>(count) {
                    let d = divisors[k / 8].get::<V>(group).byte(k % 8);
                    ys.set(frame, group, ys.get(group).add(step.multiple(d)));
                }
            }
            for k in 0..length {
                let step = tables.step(frame, recurrence, recurrence.lead + k);
                let (above, below) = (&numerators[k / 8], &divisors[(delay + k) / 8]);
                let given = &mut results[k / 8];
                for group in 0..groups::<V>(count) {
                    let n = above.get::<V>(group).byte(k % 8);
                    let d = below.get::<V>(group).byte((delay + k) % 8);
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
            for (lane, exponent) in exponents.iter().enumerate() {
                if exponent.is_none() {
                    quotients[lane * length..][..length].fill(Indexed::from_raw(zero));
                }
            }
        }
    }
}
