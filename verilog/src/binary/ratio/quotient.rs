//! The divider.

use numsys_plan::hardware::{QuotientStage, add};

use super::intake::{Intake, Reader, accumulated, weight, weights, write_accumulated};
use super::products::estimate;
use super::residual::{self, Subtracted};
use super::{LATENCY, budget, plus, select, widths};
use crate::binary::words::Bus;
use crate::circuit::{Circuit, Exponent, Flag, Outcome, further_outputs, ports};
use crate::code::Code;
use crate::divider::queue;
use crate::module::{Module, Signal, put};
use crate::vectors::Trials;

/// A quotient's stage, in a system where the digit 0 has the index `zero`.
pub(in crate::binary) struct Divider {
    pub stage: QuotientStage,
    pub zero: u8,
}

impl Divider {
    fn intake(&self) -> Intake<'_> {
        Intake {
            normaliser: &self.stage.divisor,
            norm: &self.stage.select.norm,
            steps: self.stage.digits,
        }
    }
}

impl Circuit for Divider {
    fn delay(&self) -> usize {
        self.stage.divisor.waits.least
    }

    fn latency(&self) -> usize {
        LATENCY
    }

    fn exponent(&self) -> Option<Exponent> {
        Some(Exponent {
            bits: self.stage.divisor.waits.bits(),
            meaning: "e, unsigned. Read it with out_valid.".to_owned(),
            scale: plus("e", self.stage.scale),
            wait: "e".to_owned(),
        })
    }

    fn flags(&self) -> Vec<Flag> {
        let zero = super::meaning_of_zero(&self.stage.divisor);
        vec![Flag {
            name: "zero_divisor",
            meaning: format!("The divisor was {zero}, so no digit came. Read it with out_last."),
        }]
    }

    fn modules(&self, name: &str, operands: &[Signal], code: &Code) -> Vec<String> {
        let (stage, intake, mut module) = (&self.stage, self.intake(), Module::default());
        let [x, y] = operands else {
            unreachable!("a quotient has two operands")
        };
        let mut divisor = intake.write(&mut module, "divisor", y, code);
        let [x_now, y_now] = ["x_now", "y_now"].map(|name| module.register(name, code.bits));
        put!(
            module,
            "always @(posedge clk) {{{x_now}, {y_now}}} <= {{{x}, {y}}};"
        );
        let x_due = queue(&mut module, stage.digits, code.bits);

        module.comment(
            "Clock 2: residual <- base * (residual - last * divisor) + x_due - y_now * quotient, where `last` \
             is the digit of the step before. The quotient gains that digit meanwhile.",
        );
        let word = Bus::register(&mut module, "residual", &stage.residual.format);
        let quotient = Bus::register(&mut module, "quotient", &stage.quotient.format);
        let last = module.register("last", code.bits);
        let less_divisor = Subtracted {
            name: "less_divisor",
            maps: &stage.less_divisor,
            word: &divisor.value,
        };
        let mut sum = residual::write_next(
            &mut module,
            &stage.residual,
            code,
            &word,
            &last,
            &[less_divisor],
            &x_due,
        );
        sum.add_digit_product(
            &mut module,
            "less_quotient",
            &y_now,
            code,
            &stage.less_quotient,
            &quotient,
        );
        let next = sum.finish(&mut module, "residual_next");
        let weight = weights(
            &mut module,
            "quotient_weight",
            &stage.quotient,
            &divisor.step,
            0,
            stage.digits,
        );
        let longer = write_accumulated(
            &mut module,
            "quotient",
            &stage.quotient,
            code,
            &quotient,
            &last,
            &weight,
        );

        let top = estimate(&mut module, "residual_top", &stage.residual.estimate, &next);
        select::write(
            &mut module,
            &stage.select,
            code,
            &top,
            &mut divisor.estimate,
            divisor.norm.clone(),
        );
        residual::write_step(
            &mut module,
            "stepping",
            [&word, &next],
            [&quotient, &longer],
            &last,
        );
        let more = format!(
            "  exponent <= {};\n  zero_divisor <= {};",
            divisor.waited,
            intake.is_zero(&divisor.value)
        );
        intake.give_out(&mut module, &divisor, "!overflow", &more);

        let results = Vec::from_iter(further_outputs(self).iter().map(Signal::declared));
        vec![module.finish(
            "The divider.",
            name,
            &ports(operands, code.bits, &results, "reg"),
        )]
    }

    fn run(&self, operands: &[Vec<u8>]) -> Outcome {
        let (stage, mut divisor) = (&self.stage, Reader::new(self.intake()));
        let (mut word, mut quotient) = (stage.residual.format.zero(), stage.quotient.format.zero());
        let mut digits = Vec::new();
        for &y in &operands[1] {
            divisor.push(y);
            let Some(step) = divisor.useful_step() else {
                continue;
            };
            let last = digits.last().copied().unwrap_or(self.zero);
            let less_divisor = Subtracted {
                name: "",
                maps: &stage.less_divisor,
                word: &divisor.value,
            };
            let mut next = residual::next(
                &stage.residual,
                &word,
                last,
                &[less_divisor],
                operands[0][step],
            );
            add(
                &mut next,
                &stage.less_quotient[usize::from(y)].apply(&quotient),
            );
            word = stage.residual.format.wrap(next);
            quotient = accumulated(
                &stage.quotient,
                quotient,
                last,
                &weight(&stage.quotient, step),
            );
            digits.push(
                stage
                    .select
                    .digit(&stage.residual.estimate.of(&word), &divisor.top()),
            );
        }
        let wait = if digits.is_empty() { 0 } else { divisor.waited };
        Outcome {
            digits,
            wait,
            exponent: wait,
            flags: vec![divisor.is_zero()],
        }
    }

    fn padding(&self, operands: &[Vec<u8>]) -> usize {
        self.intake().padding(&operands[1], self.zero)
    }

    fn add_trials(&self, trials: &mut Trials) {
        for divisor in self.intake().small_operands(trials) {
            let operands = vec![trials.word(self.stage.digits), divisor];
            trials.complete("Divisors whose leading digits cancel", operands);
        }
        trials.lone_divisors(self.delay(), self.stage.divisor.waits.bits());
    }

    fn operation(&self, formula: &str) -> String {
        let QuotientStage {
            digits,
            divisor,
            scale,
            ..
        } = &self.stage;
        format!(
            "{formula} = base^{} * R. Pair e + k gives digit k, so follow the operands with zeros until enough \
             digits have come. Pairs after digit {digits} give nothing. {} then e is at most {}. If the \
             divisor is so small that e does not fit its port, no digit comes.",
            plus("e", *scale),
            super::served("divisor", divisor),
            divisor.waits.greatest,
        )
    }

    fn formats(&self) -> Vec<String> {
        let QuotientStage {
            divisor,
            quotient,
            residual,
            select,
            ..
        } = &self.stage;
        vec![format!(
            "The divisor has {} bits, the quotient {} and the residual {}; they are {}. Select reads {} bits of \
             the residual and {} of the divisor, and makes {} comparisons.",
            widths(&divisor.value.format),
            widths(&quotient.format),
            widths(&residual.format),
            super::kind_of_words(divisor, quotient),
            widths(&residual.estimate.format),
            widths(&divisor.estimate.format),
            select.comparisons.len(),
        )]
    }

    fn budget(&self) -> Vec<String> {
        budget(&self.stage.select)
    }
}
