//! A batch of products: `RegisterLevel::combine` in each lane.

use numsys_plan::{OperatorId, Plan, Recurrence};

use super::error::{BatchError, check_product};
use super::frame::times_base;
use super::step::{Register, Tables, suits};
use super::tile::{Column, Rows, TILE, columns, groups};
use super::vector::{Job, Path, Vector};
use crate::{Multiplier, System};

#[inline(always)]
fn recurrence(plan: &Plan) -> Option<&Recurrence> {
    plan.operation(OperatorId::MULTIPLY)
        .ok()?
        .engine
        .recurrence()
}

/// Whether products of this length run in lanes.
#[inline]
pub fn multiplies_in_lanes(plan: &Plan, length: usize) -> bool {
    recurrence(plan).is_some_and(|recurrence| suits(&plan.frame, recurrence, length))
}

/// [`Multiplier::batch`] on a given path. The system's plan must have a product.
pub fn multiply<S: System>(
    system: &S,
    path: Path,
    length: usize,
    x: &[S::Digit],
    y: &[S::Digit],
    products: &mut [S::Digit],
) -> Result<(), BatchError> {
    check_product(length, [x.len(), y.len(), products.len()])?;
    let job = Products {
        system,
        length,
        x,
        y,
        products,
    };
    match multiplies_in_lanes(system.plan(), length) {
        true => path.run(job),
        false => job.push(),
    }
    Ok(())
}

struct Products<'a, S: System> {
    system: &'a S,
    length: usize,
    x: &'a [S::Digit],
    y: &'a [S::Digit],
    products: &'a mut [S::Digit],
}

impl<S: System> Products<'_, S> {
    fn push(self) {
        let operands = self.x.chunks(self.length).zip(self.y.chunks(self.length));
        for (product, (x, y)) in self.products.chunks_mut(self.length).zip(operands) {
            let mut multiplier = Multiplier::start(self.system.clone());
            for (p, (&x, &y)) in product.iter_mut().zip(x.iter().zip(y)) {
                *p = multiplier.push(x, y);
            }
        }
    }
}

impl<S: System> Job for Products<'_, S> {
    #[inline(always)]
    fn run<V: Vector>(self) {
        let (plan, length) = (self.system.plan(), self.length);
        let (frame, recurrence) = (&plan.frame, recurrence(plan).expect("lanes suit the plan"));
        let tables = Tables::new(frame, recurrence, recurrence.lead + length);
        let [mut left, mut right, mut results] = [length; 3].map(columns);
        let mut rows = Rows::ZERO;
        let [mut rs, mut xs, mut ys] = [Register::ZERO; 3];
        let mut chosen = Column::ZERO;

        let size = TILE * length;
        let operands = self.x.chunks(size).zip(self.y.chunks(size));
        for (products, (x, y)) in self.products.chunks_mut(size).zip(operands) {
            let count = products.len() / length;
            rows.read(x, length, &mut left);
            rows.read(y, length, &mut right);
            rs.clear(frame);
            xs.clear(frame);
            ys.clear(frame);
            for k in 0..length {
                let step = tables.step(frame, recurrence, recurrence.lead + k);
                let (left, right) = (&left[k / 8], &right[k / 8]);
                let given = &mut results[k / 8];
                for group in 0..groups::<V>(count) {
                    let x = left.get::<V>(group).byte(k % 8);
                    let y = right.get::<V>(group).byte(k % 8);
                    let (new_x, old_y) = (xs.get(group).add(step.multiple(x)), ys.get(group));
                    let w = step.add_times_digit(times_base(frame, rs.get(group)), x, old_y);
                    let w = step.add_times_digit(w, y, new_x);
                    chosen.set(group, step.locate(w));
                    rs.set(frame, group, w);
                    xs.set(frame, group, new_x);
                    ys.set(frame, group, old_y.add(step.multiple(y)));
                }
                step.look_up(&mut chosen, count);
                for group in 0..groups::<V>(count) {
                    let p = chosen.get::<V>(group);
                    rs.set(frame, group, rs.get(group).sub(step.addend(p)));
                    given.insert(group, k % 8, p);
                }
            }
            rows.write(&mut results, length, products);
        }
    }
}
