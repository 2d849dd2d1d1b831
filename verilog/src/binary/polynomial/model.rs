//! The bit-exact model of a polynomial stage. Each word wraps as its register does.

use numsys_plan::hardware::{Addend, Held, PolynomialStage, Word, add};

/// The word of an operand with these `digits`.
pub(super) fn word_of(stage: &PolynomialStage, digits: &[u8]) -> Word {
    let take = |word, (step, &digit): (usize, &u8)| with_digit(stage, word, step, digit);
    digits
        .iter()
        .enumerate()
        .fold(stage.operand_format.zero(), take)
}

/// `word`, once the digit of this step has come. The first step is 0.
fn with_digit(stage: &PolynomialStage, mut word: Word, step: usize, digit: u8) -> Word {
    if let Some(weight) = stage.weights.get(step) {
        add(
            &mut word,
            &stage.times_digit[usize::from(digit)].apply(weight),
        );
    }
    stage.operand_format.wrap(word)
}

/// The digits that the stage gives for `operands`.
pub(super) fn digits(stage: &PolynomialStage, operands: &[Vec<u8>]) -> Vec<u8> {
    let steps = operands[0].len().min(stage.digits.unwrap_or(usize::MAX));
    let whole = Vec::from_iter(operands.iter().map(|digits| word_of(stage, digits)));
    let mut words = vec![stage.operand_format.zero(); operands.len()];
    let (mut residual, mut selected) = (stage.initial.clone(), stage.zero);
    let step = |step: usize| {
        let before = words.clone();
        for (word, digits) in words.iter_mut().zip(operands) {
            *word = with_digit(stage, std::mem::take(word), step, digits[step]);
        }
        let digit_of = |operand: usize| usize::from(operands[operand][step]);
        let mut increment = stage.increment_format.zero();
        for addend in &stage.addends {
            match *addend {
                Addend::Product {
                    digit,
                    word,
                    ref maps,
                } => {
                    let word = match word {
                        Held::After(operand) => &words[operand],
                        Held::Before(operand) => &before[operand],
                        Held::Loaded(operand) => &whole[operand],
                    };
                    add(&mut increment, &maps[digit_of(digit)].apply(word));
                }
                Addend::Digit { digit, ref words } => add(&mut increment, &words[digit_of(digit)]),
                Addend::First { loaded, ref map } if step == 0 => {
                    add(&mut increment, &map.apply(&whole[loaded]));
                }
                Addend::First { .. } => {}
            }
        }
        let mut next = stage.times_base.apply(&residual);
        add(&mut next, &stage.taken[usize::from(selected)]);
        add(&mut next, &stage.increment_format.wrap(increment));
        residual = stage.residual_format.wrap(next);
        selected =
            (stage.select.digit(&residual)).expect("the residual is proved to stay in the table");
        selected
    };
    (0..steps).map(step).collect()
}
