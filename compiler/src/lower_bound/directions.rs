//! The directions in which a point is compared with T. Any would be sound, and more are sharper.

use num_complex::Complex64;

/// Three halvings of 60° give 7.5°, and so the sides of hexagons, squares and octagons.
const HALVINGS: usize = 3;

/// Evenly spread numbers of modulus about 1. The second half is exactly the negative of the first.
pub(super) fn directions(is_complex: bool) -> Vec<Complex64> {
    let mut half_turn = vec![Complex64::new(1.0, 0.0)];
    if is_complex {
        // Square roots are the same on every platform, and sines are not.
        let mut step = Complex64::new(0.5, 0.75f64.sqrt());
        for _ in 0..HALVINGS {
            step = (step + 1.0) / (step + 1.0).norm_sqr().sqrt();
        }
        for last in 0..(3 << HALVINGS) - 1 {
            half_turn.push(half_turn[last] * step);
        }
    }
    let opposites = half_turn.iter().map(|&direction| -direction);
    half_turn.iter().copied().chain(opposites).collect()
}
