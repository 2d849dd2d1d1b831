use num_complex::Complex64;

use super::*;

#[test]
fn arithmetic_agrees_with_floating_point() {
    let rng = &mut Rng::new(1);
    for field in fields() {
        let (re, im) = field.approximate(&field.generator());
        let at_theta = |p: &[IBig]| {
            p.iter().rev().fold(Complex64::ZERO, |sum, c| {
                sum * Complex64::new(re, im) + c.to_f64().value()
            })
        };
        let float = |a: &Element| at_theta(a.numerators()) / a.denominator().to_f64().value();
        let check = |a: Element, z: Complex64| assert_close(field.approximate(&a), (z.re, z.im));
        for _ in 0..20 {
            let (a, b) = (random(&field, rng), random(&field, rng));
            let (x, y) = (float(&a), float(&b));
            check(field.mul(&a, &b), x * y);
            check(&a + &b, x + y);
            check(&a - &b, x - y);
            check(field.pow(&a, 5), x.powu(5));
        }
    }
}

#[test]
fn inverses_and_minimal_polynomials_satisfy_their_equations() {
    let rng = &mut Rng::new(2);
    for field in fields() {
        assert_eq!(field.inv(&field.zero()), None);
        assert_eq!(field.pow(&field.zero(), 0), field.one());
        for _ in 0..10 {
            let (a, b) = (random(&field, rng), random(&field, rng));
            assert_eq!(
                field.div(&field.mul(&a, &b), &b),
                (!b.is_zero()).then(|| a.clone())
            );
            assert!(evaluate(&field, &field.minimal_polynomial(&a), &a).is_zero());
        }
    }
}

#[test]
fn elements_are_in_lowest_terms() {
    let field = dominant(&[-2, 0, 1]).field;
    let a = field.element([2, -4, 2], 12_u8.into());
    assert_eq!(
        (a.numerators(), a.denominator()),
        (&integers(&[3, -2])[..], &6_u8.into())
    );
    assert_eq!(&a + &-&a, field.zero());
    assert_eq!(a.scale(&RBig::ZERO), field.zero());
    assert_eq!((a.as_rational(), a.bit_size()), (None, 3));
    assert_eq!(
        field.rational(&ratio(-3, 2)).as_rational(),
        Some(ratio(-3, 2))
    );
    assert_eq!(field.rational(&ratio(-3, 2)).as_integer(), None);
    assert_eq!(field.integer(-8).bit_size(), 4);
}

#[test]
fn minimal_polynomials_are_least_and_primitive() {
    let (field, roots) = radicals(&[2, 5]);
    let golden = (&roots[1] + &field.one()).scale(&ratio(1, 2));
    let minimal = |a: &Element| field.minimal_polynomial(a);
    assert_eq!(minimal(&golden), integers(&[-1, -1, 1]));
    assert_eq!(
        minimal(&roots[0].scale(&ratio(-1, 2))),
        integers(&[-1, 0, 2])
    );
    assert_eq!(
        minimal(&(&roots[0] + &roots[1])),
        integers(&[9, 0, -14, 0, 1])
    );
    assert_eq!(minimal(&field.rational(&ratio(-2, 3))), integers(&[2, 3]));
    assert_eq!(minimal(&field.zero()), integers(&[0, 1]));
    assert!(field.is_algebraic_integer(&golden));
    assert!(!field.is_algebraic_integer(&golden.scale(&ratio(1, 2))));
}

#[test]
fn fields_cross_threads() {
    let field = dominant(&[-2, 0, 1]).field;
    let theta = || field.enclose(&field.generator(), 500);
    assert_eq!(
        std::thread::scope(|scope| scope.spawn(theta).join().unwrap()),
        theta()
    );
}
