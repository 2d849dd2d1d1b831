//! Outward rounding and the shape of T, against exact values.

use numsys_algebra::RBig;
use numsys_compiler::outward::{Ball, Interval};
use numsys_oracle::Rng;

use crate::compile;

fn exact(value: f64) -> RBig {
    value.try_into().unwrap()
}

fn float(rng: &mut Rng) -> f64 {
    (rng.next_u64() as i64 >> rng.below(60)) as f64 / 3e9 + 1e-3
}

#[test]
fn intervals_hold_the_exact_result() {
    let mut rng = Rng::new(1);
    for _ in 0..2000 {
        let [a, b] = [(); 2].map(|()| float(&mut rng));
        let (x, [p, q]) = (Interval::exact(a), [a, b].map(exact));
        for (found, truth) in [
            (x + b, &p + &q),
            (x - b, &p - &q),
            (x * b, &p * &q),
            (x / b, &p / &q),
            (x.pow(5), p.pow(5)),
        ] {
            assert!(exact(found.low) <= truth && truth <= exact(found.high));
        }
    }
}

#[test]
fn discs_hold_the_exact_result() {
    let mut rng = Rng::new(2);
    for _ in 0..300 {
        let (mut ball, mut re, mut im) = (Ball::exact(1.0, 0.0), RBig::ONE, RBig::ZERO);
        for _ in 0..6 {
            let [a, b, c, d] = [(); 4].map(|()| float(&mut rng));
            ball = ball * Ball::exact(a, b) - Ball::exact(c, d);
            (re, im) = (
                &re * exact(a) - &im * exact(b) - exact(c),
                re * exact(b) + im * exact(a) - exact(d),
            );
            let distance = (&re - exact(ball.re)).sqr() + (&im - exact(ball.im)).sqr();
            assert!(distance <= exact(ball.radius).sqr());
            let (norm, modulus) = (re.sqr() + im.sqr(), ball.modulus());
            assert!(exact(modulus.low.max(0.0)).sqr() <= norm && norm <= exact(modulus.high).sqr());
        }
    }
}

#[test]
fn the_hull_reaches_just_past_the_farthest_word() {
    let mut rng = Rng::new(3);
    for statements in [
        "base = -2; alphabet = 0..=2;",
        "base = -1 + i; alphabet = {0, ±1, ±i};",
        "base = (1 + 3i)/2; alphabet = -2..=3;",
    ] {
        let geometry = compile(statements).1.geometry;
        for _ in 0..200 {
            let (re, im) = rng.direction();
            let (mut weight, mut farthest) = (Ball::exact(re, im), 0.0);
            for _ in 0..200 {
                weight = weight * geometry.inverse;
                farthest += geometry
                    .digits
                    .iter()
                    .map(|&a| (a * weight).re)
                    .fold(0.0, f64::max);
            }
            let reach = geometry.reach(Ball::exact(re, im));
            assert!(
                farthest <= reach && reach <= farthest + 1e-9,
                "{statements}"
            );
            assert!(farthest <= geometry.d_max);
        }
    }
}

#[test]
fn d_max_of_the_eisenstein_system_is_half_the_root_of_7() {
    let (_, eisenstein) =
        compile("let w = root(x^2 + x + 1); base = w - 1; alphabet = {0, ±1, ±w, ±w^2};");
    assert!((0.0..1e-9).contains(&(eisenstein.geometry.d_max - 7f64.sqrt() / 2.0)));
}
