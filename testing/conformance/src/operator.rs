//! Any on-line operator, seen through digit indices.

use numsys::__private::{Compiled, Indexed};
use numsys::{Adder, Divider, Multiplier, Subtractor, System};

/// An on-line operator that has read nothing yet, or any copy of one that has.
pub trait Operator: Clone {
    /// Reads a digit of each operand.
    fn step(&mut self, x: u8, y: u8) -> Option<u8>;

    /// The exponent of a divider, once it is known. The others have none: theirs is their delay.
    fn exponent(&self) -> Option<i64> {
        None
    }
}

/// Implements [`Operator`] for types whose `push` always gives a digit.
macro_rules! steady {
    ($($name:ident),*) => {$(
        impl<S: System + Compiled> Operator for $name<S> {
            fn step(&mut self, x: u8, y: u8) -> Option<u8> {
                Some(self.push(Indexed::from_raw(x), Indexed::from_raw(y)).raw())
            }
        }
    )*};
}

steady!(Multiplier, Adder, Subtractor);

impl<S: System> Operator for Divider<S> {
    fn step(&mut self, n: u8, d: u8) -> Option<u8> {
        self.push(Indexed::from_raw(n), Indexed::from_raw(d))
            .map(Indexed::raw)
    }

    fn exponent(&self) -> Option<i64> {
        Divider::exponent(self)
    }
}

/// An operator of any type, so that the corpus is compiled once and not once for each type.
pub(crate) struct Boxed<'a>(Box<dyn DynOperator<'a> + 'a>);

/// [`Operator`], in a form that allows `dyn`.
trait DynOperator<'a> {
    fn dyn_step(&mut self, x: u8, y: u8) -> Option<u8>;
    fn dyn_exponent(&self) -> Option<i64>;
    fn dyn_clone(&self) -> Boxed<'a>;
}

impl<'a, O: Operator + 'a> DynOperator<'a> for O {
    fn dyn_step(&mut self, x: u8, y: u8) -> Option<u8> {
        self.step(x, y)
    }

    fn dyn_exponent(&self) -> Option<i64> {
        self.exponent()
    }

    fn dyn_clone(&self) -> Boxed<'a> {
        Boxed::new(self)
    }
}

impl<'a> Boxed<'a> {
    /// A copy of `operator`.
    pub(crate) fn new(operator: &(impl Operator + 'a)) -> Self {
        Boxed(Box::new(operator.clone()))
    }
}

impl Clone for Boxed<'_> {
    fn clone(&self) -> Self {
        self.0.dyn_clone()
    }
}

impl Operator for Boxed<'_> {
    fn step(&mut self, x: u8, y: u8) -> Option<u8> {
        self.0.dyn_step(x, y)
    }

    fn exponent(&self) -> Option<i64> {
        self.0.dyn_exponent()
    }
}

/// The digits that a copy of `operator` gives for two words of one length, and its exponent.
///
/// # Panics
/// Unless digit j comes exactly at push e + j, where e is the exponent, or 0 if there is none.
pub fn run(operator: &impl Operator, x: &[u8], y: &[u8]) -> (Vec<u8>, Option<i64>) {
    let (mut operator, mut digits) = (operator.clone(), Vec::new());
    for (pushes, (&x, &y)) in (1..).zip(x.iter().zip(y)) {
        let before = operator.exponent();
        digits.extend(operator.step(x, y));
        let exponent = operator.exponent();
        assert!(
            before.is_none() || before == exponent,
            "the exponent changed"
        );
        if exponent.is_some() || !digits.is_empty() {
            let due = (pushes - exponent.unwrap_or(0)).max(0);
            assert_eq!(digits.len() as i64, due, "digits after push {pushes}");
        }
    }
    (digits, operator.exponent())
}
