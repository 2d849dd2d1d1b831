//! A changed digit of the residual changes the next residual only within the adder's window.

use numsys::__private::parallel::{DigitString, Product, Quotient, Residual};
use numsys::__private::plan::parallel::{Head, ParallelPlan};
use numsys_oracle::{CATALOGUE, Rng, catalogue};

use super::listed;

const STEPS: usize = 60;

/// Changes each digit of `residual`'s tail in turn, and compares what one step makes of that.
fn hold(
    plan: &ParallelPlan,
    head: &Head,
    residual: &Residual,
    rng: &mut Rng,
    advance: impl Fn(Residual) -> Residual,
) {
    let (first, expected) = (head.precision as isize + 1, advance(residual.clone()));
    assert!(
        residual.tail.end() > first + STEPS as isize / 2,
        "the tail is too short to tell"
    );
    for changed in first..residual.tail.end() {
        let mut digits: Vec<_> = (first..residual.tail.end())
            .map(|at| residual.tail.at(at))
            .collect();
        let digit = &mut digits[(changed - first) as usize];
        *digit =
            ((usize::from(*digit) + 1 + rng.below(plan.inner.len() - 1)) % plan.inner.len()) as u8;
        let next = advance(Residual {
            head: residual.head.clone(),
            tail: DigitString::new(first, digits, plan.zero),
        });

        // The step moves the digit one place to the left.
        let window =
            changed - 1 - plan.add.memory as isize..=changed - 1 + plan.add.anticipation as isize;
        let positions = first..next.tail.end().max(expected.tail.end());
        let differences: Vec<_> = positions
            .filter(|&at| next.tail.at(at) != expected.tail.at(at))
            .collect();
        assert!(
            differences.iter().all(|at| window.contains(at)),
            "{differences:?} from {changed}"
        );
        // Select reads the head alone, so the next digit is the same unless the window reaches it.
        assert!(next.head == expected.head || *window.start() < first);
        assert!(
            next.head != expected.head || !differences.is_empty(),
            "the change was lost"
        );
    }
}

#[test]
fn a_step_of_a_product_is_local() {
    let mut rng = Rng::new(1);
    for plan in CATALOGUE.map(|name| listed(name).plan()) {
        let multiply = plan.multiply.as_ref().unwrap();
        let mut state = Product::new(plan, multiply);
        for step in 0..STEPS + 5 {
            let [x, y] = [(); 2].map(|()| rng.below(plan.digits) as u8);
            if step >= STEPS {
                hold(
                    plan,
                    &multiply.head,
                    &state.residual,
                    &mut rng,
                    |residual| {
                        let mut state = state.clone();
                        state.residual = residual;
                        state.advance(plan, multiply, x, y);
                        state.residual
                    },
                );
            }
            state.step(plan, multiply, x, y);
        }
    }
}

#[test]
fn a_step_of_a_quotient_is_local() {
    let mut rng = Rng::new(2);
    for name in CATALOGUE {
        let plan = listed(name).plan();
        let divide = plan.divide.as_ref().unwrap();
        // The largest divisors need no preprocessing.
        let mut state = Quotient::new(
            plan,
            divide,
            catalogue(name).extreme_word((1.0, 0.1), divide.delay),
        );
        for step in 0..STEPS + 5 {
            let [n, d] = [(); 2].map(|()| rng.below(plan.digits) as u8);
            if step >= STEPS {
                hold(plan, &divide.head, &state.residual, &mut rng, |residual| {
                    let mut state = state.clone();
                    state.residual = residual;
                    state.advance(plan, divide, n, d);
                    state.residual
                });
            }
            state.step(plan, divide, n, d);
        }
    }
}
