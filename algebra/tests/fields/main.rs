//! The public interface, held against known values, identities and floating point.

mod arithmetic;
mod extensions;
mod limits;
mod signs;
mod subfields;

use numsys_algebra::{Element, Error, Extension, Field, IBig, RBig, RootChoice, UBig};
use numsys_oracle::Rng;

fn integers(p: &[i64]) -> Vec<IBig> {
    p.iter().map(|&c| c.into()).collect()
}

fn ratio(numerator: i64, denominator: u64) -> RBig {
    RBig::from_parts(numerator.into(), denominator.into())
}

fn near(re: f64, im: f64) -> RootChoice {
    RootChoice::Near {
        re: re.try_into().unwrap(),
        im: im.try_into().unwrap(),
    }
}

fn adjoin(field: &Field, p: &[IBig], choice: &RootChoice) -> Result<Extension, Error> {
    let coefficients: Vec<Element> = p.iter().map(|c| field.integer(c.clone())).collect();
    field.adjoin_root(&coefficients, choice)
}

fn dominant(p: &[i64]) -> Extension {
    adjoin(&Field::rationals(), &integers(p), &RootChoice::Dominant).unwrap()
}

/// xⁿ + c.
fn binomial(n: usize, c: i64) -> Vec<i64> {
    let mut p = vec![0; n + 1];
    (p[0], p[n]) = (c, 1);
    p
}

fn product(a: &[IBig], b: &[IBig]) -> Vec<IBig> {
    let mut p = vec![IBig::ZERO; a.len() + b.len() - 1];
    for (i, x) in a.iter().enumerate() {
        b.iter().enumerate().for_each(|(j, y)| p[i + j] += x * y);
    }
    p
}

/// The field of the square roots of some integers, and those roots.
fn radicals(squares: &[i64]) -> (Field, Vec<Element>) {
    let (mut field, mut roots) = (Field::rationals(), Vec::new());
    for &square in squares {
        let extension = field.adjoin_sqrt(&field.integer(square)).unwrap();
        roots = roots.iter().map(|root| extension.lift(root)).collect();
        roots.push(extension.root);
        field = extension.field;
    }
    (field, roots)
}

/// Real and complex fields of degrees 1 to 16.
fn fields() -> Vec<Field> {
    let polynomials = [
        vec![-2, 1],
        vec![-1, -1, 1],
        vec![2, 2, 1],
        vec![-1, -1, -1, 1],
        vec![1, 1, 0, 1],
        vec![1; 5],
        vec![3, -1, 0, 2, 0, 0, 5],
        binomial(16, 2),
    ];
    let mut fields: Vec<Field> = polynomials.iter().map(|p| dominant(p).field).collect();
    fields.push(radicals(&[2, -1, 3]).0);
    fields
}

fn small(rng: &mut Rng, bound: usize) -> i64 {
    rng.below(2 * bound + 1) as i64 - bound as i64
}

fn random(field: &Field, rng: &mut Rng) -> Element {
    let denominator = UBig::from(1 + rng.below(12));
    field.element((0..field.degree()).map(|_| small(rng, 9)), denominator)
}

fn evaluate(field: &Field, p: &[IBig], x: &Element) -> Element {
    p.iter().rev().fold(field.zero(), |sum, c| {
        &field.mul(&sum, x) + &field.integer(c.clone())
    })
}

#[track_caller]
fn assert_close(found: (f64, f64), expected: (f64, f64)) {
    let error = (found.0 - expected.0).hypot(found.1 - expected.1);
    assert!(
        error <= 1e-11 * expected.0.hypot(expected.1),
        "{found:?} is not {expected:?}"
    );
}

fn value(extension: &Extension) -> (f64, f64) {
    extension.field.approximate(&extension.root)
}
