//! The fuzz targets' checks, on seeded texts and on those where fuzzing has found a fault.

use numsys::__private::Compiled as _;
use numsys_oracle::Rng;

use super::SUBJECTS;
use super::checks::check_spec;

/// Up to `most` of the `|`-separated `pieces`.
fn text_of(rng: &mut Rng, pieces: &str, most: usize) -> String {
    let pieces: Vec<_> = pieces.split('|').collect();
    (0..=rng.below(most))
        .map(|_| pieces[rng.below(pieces.len())])
        .collect()
}

#[test]
fn the_two_readers_of_expressions_agree() {
    let pieces = r"1|2|3|0|0.5|e|e-1|0x1f|i|j|w|phi|beta|T|+|-|*|/|^|²|√|∛| |(2)|(1+i)|(1/3)|zeta(3)|cos(pi/3)|\frac12|\sqrt{4}|.|,";
    let (mut rng, mut compared) = (Rng::new(1), 0);
    for subject in SUBJECTS.iter() {
        for _ in 0..120 {
            compared += usize::from(subject.check_expression(&text_of(&mut rng, pieces, 4)));
        }
    }
    assert!(compared > 150, "{compared}");
}

#[test]
fn digit_text_is_read_or_gets_advice_that_can_be_followed() {
    let pieces = "0|0|1|1|-1|2|T|w|i|-|+|.|.|,| | | |(|)|(-1)|(01)|(1 0)*|^2|\u{305}|1/2|sqrt(2)";
    let (mut rng, mut read) = (Rng::new(2), 0);
    for subject in SUBJECTS.iter() {
        for _ in 0..600 {
            read += usize::from(
                subject.check_digit_text(&format!("[{}]", text_of(&mut rng, pieces, 6))),
            );
        }
    }
    assert!(read > 600, "{read}");
}

#[test]
fn all_short_numbers_read_back_as_they_print() {
    for subject in SUBJECTS.iter() {
        let count = subject.loaded.plan().digits.len() as u8;
        let words = (0..count).flat_map(|first| (0..count).map(move |second| vec![first, second]));
        for word in words.chain((0..count).map(|digit| vec![digit])) {
            for exponent in 0..=2 {
                subject.check_printing(&subject.loaded.number(word.clone(), exponent));
            }
        }
    }
}

#[test]
fn printed_digits_have_their_values() {
    for statements in [
        "base = 3; alphabet = {0, omega, -ω², 0.5 + j, e^(πi/3)/3, 0.5zeta(3)};",
        "let zeta = zeta(5); base = 2; alphabet = {0, zeta, 0.5zeta^2, 1.5cos(2pi/5)};",
        "base = 2^(1/5); alphabet = {0, 2^(2/5), 0.5base^3, 1e2base};",
        r"base = 2; alphabet = \{0, \frac{1}{\sqrt[3]{2}}, 0.5cbrt(-2), 0.5sin(pi/10)\};",
    ] {
        assert_eq!(
            check_spec(format!("system S {{ {statements} }}").as_bytes()),
            1,
            "{statements}"
        );
    }
}

#[test]
fn what_fuzzing_has_found_stays_mended() {
    // Blanks at the end do not make compact text spaced.
    assert!(super::subject("Decimal").check_digit_text("[11\u{C}\u{200B}]"));
}
