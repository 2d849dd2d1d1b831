//! The point that a square root's Select sees, which is irrational and so is only ever rounded.

use crate::{Complex64, Digit, Error, Running, System};

/// The digits past twice the delay that show which of the two roots is being given.
const TELLING_DIGITS: usize = 64;

/// The root that `running` is giving, roughly, as a fraction. It has `given` these digits.
pub fn destination(
    system: &System,
    running: &Running,
    given: &[Digit],
    delay: usize,
) -> Result<Complex64, Error> {
    let (mut running, mut digits) = (running.clone(), given.to_vec());
    for _ in 0..2 * delay + TELLING_DIGITS {
        digits.extend(running.push_inputs(&[system.zero()])?);
    }
    Ok(system.number_of_digits(&digits, 0)?.to_complex())
}

/// β^j·(√X − R), which is `residual`/(√X + R). `power` is β^j, and √X is the root toward `destination`.
pub fn point(
    residual: Complex64,
    [radicand, result]: [Complex64; 2],
    power: Complex64,
    destination: Complex64,
) -> Complex64 {
    let (length, angle) = (
        radicand.norm_sqr().sqrt().sqrt(),
        radicand.im.atan2(radicand.re) / 2.0,
    );
    let root = Complex64::new(length * angle.cos(), length * angle.sin());
    let root = root * (root * destination.conj()).re.signum();
    // Of the sum and the difference, the larger is the one in which nothing cancels.
    match (root + result).norm_sqr() >= (root - result).norm_sqr() {
        true => residual / (root + result),
        false => (root - result) * power,
    }
}
