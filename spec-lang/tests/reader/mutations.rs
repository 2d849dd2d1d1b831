//! Damaged specs: seeded mutations, and the inputs on which a longer run of the same kind failed.

use numsys_oracle::Rng;
use numsys_spec::{Source, read};

use crate::manual::fences;
use crate::{assert_near, read_text, system, wrapped};

const PIECES: &str = "system let base alphabet rule zero divide root( sqrt( ,near x i w 0 1 7 0.5 \
    10^70 = ; { } [ ] ( ) , .. ..= ... -> + - * / ^ ± √ ² \u{304} \n \r /// /* # r# ω … \u{FEFF} \0";

#[test]
fn a_damaged_spec_gives_systems_or_placed_errors() {
    let (specs, pieces) = (fences("nsys"), PIECES.split(' ').collect::<Vec<_>>());
    let (mut rng, mut refused) = (Rng::new(1), 0);
    for _ in 0..2000 {
        let mut bytes = specs[rng.below(specs.len())].clone().into_bytes();
        for _ in 0..=rng.below(3) {
            let start = rng.below(bytes.len());
            let end = bytes.len().min(start + rng.below(6));
            bytes.splice(start..end, pieces[rng.below(pieces.len())].bytes());
        }
        let Ok(source) = Source::decode("damaged.nsys", &bytes) else {
            continue;
        };
        let (spec, text) = (read(&source), source.text());
        assert!(spec.has_errors() || !spec.systems.is_empty(), "{text}");
        for diagnostic in &spec.diagnostics {
            let is_placed = match diagnostic.span {
                Some(span) => text.get(span.start..span.end).is_some(),
                None => diagnostic.message.ends_with("holds no system"),
            };
            assert!(is_placed, "{}\n{text}", diagnostic.render(&source));
        }
        refused += usize::from(spec.has_errors());
    }
    assert!((1000..1950).contains(&refused), "{refused}");
}

#[test]
fn a_tie_between_many_roots_is_settled_or_has_a_remedy() {
    let body = |base| format!("base = 2 + {base}; alphabet = -1..=1;");
    let tied = body("root(x^4^2 + 1, near 0.7 + 0.7i)");
    let errors = read_text(&wrapped(&tied)).1.diagnostics;
    assert!(errors[0].is_error() && errors[0].help[0].contains("`near"));
    assert!(errors[0].message.contains("equally close"));
    let (sine, cosine) = (std::f64::consts::PI / 16.0).sin_cos();
    let system = system(&body("root(x^4² + 1)"));
    let base = system.field.approximate(system.algebraic_base().unwrap());
    assert_near(base, (2.0 + cosine, sine), "the first 32nd root of 1");
}

#[test]
fn a_root_at_zero_does_not_hide_a_tie_of_rotations() {
    let system = system(
        "let w = root(x^2 - x - 3); base = (√3 + 1) * root(x^4 - i*x^2); alphabet = {0, ±w};",
    );
    let part = (3_f64.sqrt() + 1.0) / 2_f64.sqrt();
    let base = system.field.approximate(system.algebraic_base().unwrap());
    assert_near(base, (part, part), "a multiple of the first 8th root of 1");
}

#[test]
fn a_tie_of_conjugates_is_seen_in_a_complex_field() {
    crate::refuses(
        "let w = i + √2 + √5; base = root(x^2 + √5 - 1, near -2.13); alphabet = -1..=1;",
        "-2.13",
        &["equally close to the roots 1.112i and -1.112i"],
    );
}

#[test]
fn a_large_base_in_a_large_field_has_its_radicals() {
    let system = system("let w = √√√3; base = 10^20 - 2i; alphabet = {0, ±(√3 + 1/2), i};");
    assert_eq!(system.notation().radicals.len(), 4);
}

#[test]
fn the_dominant_of_two_conjugates_is_found_in_a_complex_field() {
    let system =
        system("let w = i/root(x^3 + 1); base = root(x^2 - x + √5); alphabet = {0, ±1, w};");
    let base = system.field.approximate(system.algebraic_base().unwrap());
    assert_near(base, (0.5, (5_f64.sqrt() - 0.25).sqrt()), "the upper root");
}
