//! Lower bounds: those of the catalogue, and that the checker refutes no delay that is achieved.

use numsys_compiler::Derivation;
use numsys_compiler::lower_bound::{Function, Input, LowerBound, refutes};
use numsys_oracle::Rng;
use numsys_plan::OperatorId;
use numsys_spec::System;

use crate::compile;

const POLYNOMIALS: [OperatorId; 3] = [OperatorId::MULTIPLY, OperatorId::ADD, OperatorId::SUBTRACT];
const EXACT_BINARY: &str = "base = 2; alphabet = -1..=1; multiply { delay = 2; }";
const EISENSTEIN: &str = "let w = root(x^2 + x + 1); base = w - 1; alphabet = {0, ±1, ±w, ±w^2};";

/// Systems of each family in which every polynomial operator has the least possible delay.
const OPTIMAL: &[&str] = &[
    EXACT_BINARY,
    "base = 4; alphabet = -2..=2;",
    "base = 3; alphabet = -1..=2;",
    "base = 10; alphabet = -6..=6;",
    "base = (1 + sqrt(5))/2; alphabet = -1..=1;",
    "base = (3 + sqrt(5))/2; alphabet = -1..=1;",
    "base = 2i; alphabet = -2..=2;",
    EISENSTEIN,
    "base = -5/2; alphabet = -1..=2;",
    "base = sqrt(2); alphabet = -1..=1;",
    "base = 11/10; alphabet = -1..=1;",
    "base = 3/2; alphabet = 0..=1;",
    "base = 100; alphabet = -55..=55;",
    "base = 2; alphabet = {-3, -1, 0, 1, 3};",
    "base = pi; alphabet = -2..=2;",
    "base = 3i/2; alphabet = -1..=1;",
    "base = -299999/100000; alphabet = 0..=2;",
];

/// An operator that a system has.
struct Subject<'a> {
    system: &'a System,
    derivation: &'a Derivation,
    id: OperatorId,
    delay: usize,
}

impl<'a> Subject<'a> {
    fn new((system, derivation): &'a (System, Derivation), id: OperatorId) -> Option<Self> {
        let delay = derivation.operation(id).ok()?.delay;
        Some(Subject {
            system,
            derivation,
            id,
            delay,
        })
    }

    fn bound(&self, ceiling: usize) -> LowerBound {
        LowerBound::find(self.system, &self.derivation.geometry, self.id, ceiling).unwrap()
    }

    fn is_refuted(&self, delay: usize, inputs: &[Input]) -> bool {
        let function = Function::of(self.system, self.id).unwrap();
        refutes(&self.derivation.geometry, &function, delay, inputs)
    }
}

#[test]
fn optimal_delays_are_proved_and_no_witness_refutes_them() {
    let mut rng = Rng::new(1);
    for statements in OPTIMAL {
        let compiled = compile(statements);
        let subjects: Vec<_> = POLYNOMIALS
            .iter()
            .filter_map(|&id| Subject::new(&compiled, id))
            .collect();
        let mut offered: Vec<Vec<Input>> = Vec::new();
        for subject in &subjects {
            let bound = subject.bound(subject.delay);
            assert_eq!(bound.delay, subject.delay, "{statements} {:?}", subject.id);
            assert!(subject.is_refuted(subject.delay - 1, &bound.witness));

            // The same inputs with one more digit, or with their last digits drawn anew.
            for cut in 0..3 {
                let mut changed = bound.witness.clone();
                for word in changed.iter_mut().flat_map(|input| &mut input.words) {
                    word.truncate(word.len().saturating_sub(cut));
                    word.push(rng.below(compiled.0.digits.len()) as u8);
                }
                offered.push([changed, bound.witness.clone()].concat());
            }
            offered.push(bound.witness);
        }
        for subject in &subjects {
            for inputs in &offered {
                assert!(
                    !subject.is_refuted(subject.delay, inputs),
                    "{statements} {inputs:?}"
                );
            }
        }
    }
}

#[test]
fn the_search_finds_nothing_against_a_delay_that_is_achieved() {
    // In the first two, that delay leaves nothing to spare.
    let radix4 = "base = 4; alphabet = -3..=3; multiply { delay = 1; }";
    for statements in [
        EXACT_BINARY,
        radix4,
        "base = 3/2; alphabet = 0..=1;",
        EISENSTEIN,
    ] {
        let compiled = compile(statements);
        let product = Subject::new(&compiled, OperatorId::MULTIPLY).unwrap();
        assert_eq!(
            product.bound(product.delay + 2).delay,
            product.delay,
            "{statements}"
        );
    }
}

#[test]
fn all_short_inputs_together_refute_only_what_cannot_be_done() {
    const LENGTH: u32 = 4;
    let word = |number: u32| {
        (0..LENGTH)
            .map(|place| (number / 3u32.pow(place) % 3) as u8)
            .collect()
    };
    let words = 3u32.pow(LENGTH);
    let input = |number| Input {
        words: vec![word(number / words), word(number % words)],
    };
    let inputs: Vec<Input> = (0..words * words).map(input).collect();

    let compiled = compile(EXACT_BINARY);
    for id in [OperatorId::ADD, OperatorId::SUBTRACT] {
        let subject = Subject::new(&compiled, id).unwrap();
        let refuted = [0, 1, 2].map(|delay| subject.is_refuted(delay, &inputs));
        assert_eq!(refuted, [true, true, false], "{id:?}");
    }
}

#[test]
fn penney_needs_a_delay_of_8_to_multiply_and_6_to_add() {
    let compiled = compile("base = -1 + i; alphabet = {0, ±1, ±i};");
    for (id, least) in [(OperatorId::MULTIPLY, 8), (OperatorId::ADD, 6)] {
        let subject = Subject::new(&compiled, id).unwrap();
        let bound = subject.bound(least);
        assert_eq!(bound.delay, least);
        assert!(!subject.is_refuted(subject.delay, &bound.witness));
    }
}

#[test]
fn a_declared_polynomial_has_a_bound_that_its_delay_respects() {
    let binary = "base = 2; alphabet = -1..=1;";
    // The bounds of the sums follow from their sizes: 2^9 < 1001, and 2^29 < 10^9.
    let cases = [
        (binary, "f(x, y, z) = x*y + z", 3),
        (binary, "f(x) = x + 1000", 10),
        (binary, "f(x, y) = 10^9*x + y", 30),
        (binary, "f(x) = x^3", 3),
        (binary, "f(x) = x", 0),
        (
            "base = (1 + sqrt(5))/2; alphabet = -1..=1;",
            "f(a, b, c, d) = a*b - c*d",
            5,
        ),
        (EISENSTEIN, "f(x) = x^2", 4),
    ];
    for (system, declaration, least) in cases {
        let compiled = compile(&format!("{system} operator {declaration};"));
        let subject = Subject::new(&compiled, compiled.0.operators.named("f").unwrap()).unwrap();
        let bound = subject.bound(subject.delay + 1);
        assert!(
            (least..=subject.delay).contains(&bound.delay),
            "{declaration}: {bound:?}"
        );
        assert!(
            !subject.is_refuted(subject.delay, &bound.witness),
            "{declaration}"
        );
    }
    let (system, _) = compile(&format!("{binary} operator f(x, y) = x^3/y;"));
    assert!(Function::of(&system, system.operators.named("f").unwrap()).is_none());
}

#[test]
fn a_witness_that_is_damaged_proves_nothing() {
    let compiled = compile(EISENSTEIN);
    let product = Subject::new(&compiled, OperatorId::MULTIPLY).unwrap();
    let (witness, delay) = (product.bound(4).witness, 3);
    let holds_after = |damage: &dyn Fn(&mut Vec<Input>)| {
        let mut inputs = witness.clone();
        damage(&mut inputs);
        product.is_refuted(delay, &inputs)
    };
    assert!(holds_after(&|inputs| inputs.reverse()));
    for place in 0..witness.len() {
        assert!(!holds_after(&|inputs| drop(inputs.remove(place))));
    }
    assert!(!holds_after(&|inputs| inputs.clear()));
    assert!(!holds_after(&|inputs| inputs[0].words[0].push(7)));
    assert!(!holds_after(&|inputs| inputs[0].words.truncate(1)));
}
