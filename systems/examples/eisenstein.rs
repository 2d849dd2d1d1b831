//! Multiplies and divides in the Eisenstein system, one digit at a time.

use numsys::Complex64;

numsys::numsys!("eisenstein.nsys");
use eisenstein::{Digit, Divider, Multiplier};

const DIGITS: usize = 24;

/// The digits written, and then zeros without end.
fn operand(text: &str) -> impl Iterator<Item = Digit> + Clone {
    let written = text.split(' ').map(|digit| digit.parse().expect("a digit"));
    written.chain(std::iter::repeat(Digit::ZERO))
}

/// Prints β^`exponent` × 0.`digits`, and gives its value.
fn show(name: &str, exponent: i64, digits: &[Digit]) -> Complex64 {
    let base = "w".parse::<Digit>().expect("a digit").to_complex() - 1.0;
    let horner = |sum: Complex64, digit: &Digit| (sum + digit.to_complex()) / base;
    let value = digits.iter().rev().fold(Complex64::ZERO, horner) * base.powi(exponent as i32);
    let text: Vec<String> = digits.iter().map(Digit::to_string).collect();
    println!("{name} = β^{exponent} × [0 . {}]", text.join(" "));
    value
}

fn main() {
    let (x, y) = (operand("1 w -1 0 w^2"), operand("1 w^2 1 -w"));
    let x_value = show("X  ", 0, &x.clone().take(5).collect::<Vec<_>>());
    let y_value = show("Y  ", 0, &y.clone().take(4).collect::<Vec<_>>());
    let pairs = x.zip(y);

    let mut multiplier = Multiplier::new();
    let product = pairs.clone().map(|(x, y)| multiplier.push(x, y));
    let product: Vec<Digit> = product.take(DIGITS).collect();
    let value = show("X·Y", Multiplier::DELAY as i64, &product);
    println!(
        "    ≈ {value:.4}, and in floating point {:.4}",
        x_value * y_value
    );

    let mut divider = Divider::new();
    let quotient = pairs.filter_map(|(n, d)| divider.push(n, d));
    let quotient: Vec<Digit> = quotient.take(DIGITS).collect();
    let value = show("X/Y", divider.exponent().expect("Y is not 0"), &quotient);
    println!(
        "    ≈ {value:.4}, and in floating point {:.4}",
        x_value / y_value
    );
}
