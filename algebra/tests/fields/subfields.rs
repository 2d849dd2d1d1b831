use super::*;

fn generated(field: &Field, elements: &[Element]) -> (Field, Vec<Element>) {
    let (subfield, images) = field.generated_by(elements).unwrap();
    assert_eq!(images.len(), elements.len());
    for (a, image) in elements.iter().zip(&images) {
        assert_eq!(
            subfield.minimal_polynomial(image),
            field.minimal_polynomial(a)
        );
        assert_close(subfield.approximate(image), field.approximate(a));
    }
    (subfield, images)
}

#[test]
fn the_subfield_is_exactly_the_one_generated() {
    let (field, roots) = radicals(&[2, 3, -1, 5]);
    let degree = |elements: &[Element]| generated(&field, elements).0.degree();
    assert_eq!(degree(&[]), 1);
    assert_eq!(degree(&[field.rational(&ratio(3, 2))]), 1);
    for count in 1..=4 {
        assert_eq!(degree(&roots[..count]), 1 << count);
    }
    assert_eq!(
        degree(&[field.mul(&roots[0], &roots[2]), field.integer(3)]),
        2
    );
    assert_eq!(degree(&[&roots[0] + &roots[1], &roots[2] - &roots[1]]), 8);
}

#[test]
fn a_quadratic_generator_spans_the_least_order() {
    let (field, roots) = radicals(&[-3, 5]);
    let element =
        |a, b, k: usize, d| (&field.integer(a) + &roots[k].scale(&ratio(b, 1))).scale(&ratio(1, d));
    let cases = [
        (vec![element(-3, -1, 0, 2)], [1, 1, 1]),
        (vec![element(7, -1, 0, 1)], [3, 0, 1]),
        (vec![element(0, 2, 0, 1), element(1, 3, 0, 2)], [1, 1, 1]),
        (vec![element(0, 4, 0, 1), element(1, 6, 0, 1)], [12, 0, 1]),
        (vec![element(2, 0, 0, 1), element(3, -1, 1, 2)], [-1, 1, 1]),
        (vec![element(1, 1, 1, 4)], [-1, 1, 1]),
        (vec![element(0, 1, 1, 3)], [-5, 0, 1]),
    ];
    for (elements, polynomial) in cases {
        let (subfield, _) = generated(&field, &elements);
        assert_eq!(subfield.polynomial(), integers(&polynomial));
        let (re, im) = subfield.approximate(&subfield.generator());
        assert!(if subfield.is_real() {
            re > 0.0
        } else {
            im > 0.0
        });
    }
}

#[test]
fn the_first_element_is_the_generator_when_it_can_be() {
    let Extension { field, root, .. } = dominant(&[-1, -1, -1, 1]);
    let beta = &field.mul(&root, &root) + &field.one();
    let (subfield, images) = generated(&field, &[beta.clone(), root.clone()]);
    assert_eq!(images[0], subfield.generator());
    let (subfield, images) = generated(&field, &[root.scale(&ratio(1, 6)), beta]);
    assert_eq!(images[0].scale(&ratio(6, 1)), subfield.generator());
}

#[test]
fn random_elements_keep_their_values() {
    let rng = &mut Rng::new(6);
    for field in fields() {
        generated(&field, &[random(&field, rng), random(&field, rng)]);
    }
}
