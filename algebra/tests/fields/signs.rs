use std::cmp::Ordering::{Equal, Greater, Less};

use super::*;

#[test]
fn enclosures_hold_square_roots_at_every_precision() {
    let (field, roots) = radicals(&[2, -3]);
    let sum = &roots[0] + &roots[1];
    for bits in (0..200).chain([1000, 50_000]) {
        let enclosure = field.enclose(&sum, bits);
        for (part, square) in [(enclosure.re, 2), (enclosure.im, 3)] {
            let target = IBig::from(square) << (2 * bits);
            assert!((&part - 1_u8).pow(2) <= target && target <= (&part + 1_u8).pow(2));
            assert!(part > IBig::ZERO);
        }
    }
}

#[test]
fn enclosures_of_a_real_field_are_real() {
    let field = dominant(&[-1, -1, -1, 1]).field;
    assert!(field.is_real());
    assert_eq!(
        field.enclose(&field.pow(&field.generator(), 99), 300).im,
        IBig::ZERO
    );
}

#[test]
fn cancellation_costs_no_accuracy() {
    let (field, roots) = radicals(&[2, -1]);
    let tiny = field.pow(&(&roots[0] - &field.one()), 300);
    let expected = (2_f64.sqrt() - 1.0).powi(300);
    assert_close(field.approximate(&tiny), (expected, 0.0));
    assert_eq!(field.approximate(&tiny).1.to_bits(), 0);
    assert!(field.separation_bits(&tiny) as f64 >= -expected.log2());
    let off_axis = &roots[1] - &tiny;
    assert_close((field.approximate(&off_axis).0, 0.0), (-expected, 0.0));
    assert_eq!(
        (field.re_sign(&off_axis), field.im_sign(&off_axis)),
        (Less, Greater)
    );
    assert_eq!(field.cmp_modulus_with_one(&off_axis), Greater);
    assert_eq!(field.cmp_modulus_with_one(&(&field.one() - &tiny)), Less);
    assert!(!field.is_real_element(&(&field.one() + &field.mul(&tiny, &roots[1]))));
}

#[test]
fn ties_are_exact_in_degree_sixteen() {
    let Extension { field, root, .. } = dominant(&[1; 17]);
    let inverse = field.inv(&root).unwrap();
    assert_eq!(field.cmp_modulus_with_one(&root), Equal);
    assert_eq!(field.im_sign(&(&root + &inverse)), Equal);
    assert_eq!(field.re_sign(&(&root - &inverse)), Equal);
    let two = field.integer(2);
    let unimodular = field.div(&(&two + &root), &(&two + &inverse)).unwrap();
    assert_eq!(field.cmp_modulus_with_one(&unimodular), Equal);
}

#[test]
fn the_conjugates_of_a_salem_number_lie_on_the_unit_circle() {
    let lehmer = dominant(&[1, 1, 0, -1, -1, -1, -1, -1, 0, 1, 1]);
    let embeddings = lehmer.field.embeddings();
    let sides: Vec<_> = embeddings
        .iter()
        .map(|field| field.cmp_modulus_with_one(&lehmer.root))
        .collect();
    let count = |side| sides.iter().filter(|&&found| found == side).count();
    assert_eq!(
        (sides[0], count(Greater), count(Equal), count(Less)),
        (Greater, 1, 8, 1)
    );
    assert_eq!(embeddings.iter().filter(|field| field.is_real()).count(), 2);
}

#[test]
fn embeddings_give_each_root_once() {
    for field in fields() {
        let theta = field.generator();
        let roots: Vec<_> = field
            .embeddings()
            .iter()
            .map(|other| other.approximate(&theta))
            .collect();
        assert_eq!(
            (roots.len(), roots[0]),
            (field.degree(), field.approximate(&theta))
        );
        assert!((0..roots.len()).all(|k| !roots[..k].contains(&roots[k])));
    }
}
