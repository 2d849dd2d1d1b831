//! Angles that are rational parts of a full turn, and the polynomials of their values.

use alloc::vec;
use alloc::vec::Vec;

/// The highest degree of a polynomial of a root of unity that is given. It keeps every coefficient
/// here far inside an `i64`.
const MAX_DEGREE: usize = 64;
/// The largest order whose polynomial has at most that degree.
const MAX_ORDER: u32 = 240;

/// The angle 2π·`steps`/`order`, in lowest terms and below a full turn.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Turn {
    /// The numerator.
    pub steps: u32,
    /// The denominator.
    pub order: u32,
}

impl Turn {
    /// The angle 2π·`steps`/`order`, unless `order` is 0 or too large for any field of ours.
    pub fn new(steps: u32, order: u32) -> Option<Turn> {
        let steps = steps.checked_rem(order)?;
        let common = gcd(steps, order);
        let (steps, order) = (steps / common, order / common);
        (order <= MAX_ORDER).then_some(Turn { steps, order })
    }

    /// A quarter turn less this angle. Its cosine is this angle's sine.
    pub fn complement(self) -> Option<Turn> {
        Turn::new(5 * self.order - 4 * self.steps, 4 * self.order)
    }
}

fn gcd(a: u32, b: u32) -> u32 {
    if a == 0 { b } else { gcd(b % a, a) }
}

/// The minimal polynomial of exp(2πi/`order`), from the constant term to the leading 1. `None` if
/// its degree is above 64.
///
/// ```
/// assert_eq!(numsys_plan::reading::unity_polynomial(12), Some(vec![1, 0, -1, 0, 1]));
/// ```
pub fn unity_polynomial(order: u32) -> Option<Vec<i64>> {
    if !(1..=MAX_ORDER).contains(&order) {
        return None;
    }
    if (1..=order).filter(|&k| gcd(k, order) == 1).count() > MAX_DEGREE {
        return None;
    }
    // xⁿ − 1 is the product of these polynomials for all the divisors of n.
    let mut polynomial = vec![0; order as usize + 1];
    (polynomial[0], polynomial[order as usize]) = (-1, 1);
    for divisor in (1..order).filter(|&divisor| order.is_multiple_of(divisor)) {
        polynomial = exact_quotient(polynomial, &unity_polynomial(divisor)?);
    }
    Some(polynomial)
}

/// `divisor` is monic, and divides `dividend`.
fn exact_quotient(mut dividend: Vec<i64>, divisor: &[i64]) -> Vec<i64> {
    let degree = divisor.len() - 1;
    for top in (degree..dividend.len()).rev() {
        let multiple = dividend[top];
        for (term, coefficient) in dividend[top - degree..top].iter_mut().zip(divisor) {
            *term -= multiple * coefficient;
        }
    }
    dividend.split_off(degree)
}

/// The minimal polynomial of 2·cos(2π/`order`), in the same form. All its roots are real, and that
/// is the largest. `None` if its degree is above 32.
///
/// ```
/// assert_eq!(numsys_plan::reading::cosine_polynomial(7), Some(vec![-1, -2, 1, 1]));
/// ```
pub fn cosine_polynomial(order: u32) -> Option<Vec<i64>> {
    let unity = unity_polynomial(order)?;
    if let [constant, _] = unity[..] {
        return Some(vec![2 * constant, 1]);
    }
    // `unity` is a palindrome, so over its middle power it is a sum of multiples of zᵏ + z⁻ᵏ. With
    // y = z + 1/z, each of those is y times the one before, less the one before that.
    let degree = unity.len() / 2;
    let mut polynomial = vec![0; degree + 1];
    polynomial[0] = unity[degree];
    let (mut earlier, mut current) = (vec![2], vec![0, 1]);
    for multiple in &unity[degree + 1..] {
        for (sum, term) in polynomial.iter_mut().zip(&current) {
            *sum += multiple * term;
        }
        let mut following = [&[0], &current[..]].concat();
        for (difference, term) in following.iter_mut().zip(&earlier) {
            *difference -= term;
        }
        (earlier, current) = (current, following);
    }
    Some(polynomial)
}
