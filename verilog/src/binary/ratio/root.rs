//! The square root.

use numsys_plan::hardware::{IBig, RootStage, add};

use super::intake::{Intake, Reader, accumulated, weight, weights, write_accumulated};
use super::products::{Factor, estimate};
use super::residual::{self, Subtracted};
use super::tangents::{self, Branch};
use super::{LATENCY, budget, select, widths};
use crate::binary::words::{Bus, Sum};
use crate::circuit::{Circuit, Exponent, Flag, Outcome, further_outputs, ports};
use crate::code::Code;
use crate::module::{Module, Signal, put};
use crate::vectors::Trials;

/// A root's stage, in a system where the digit 0 has the index `zero`.
pub(in crate::binary) struct SquareRoot {
    pub stage: RootStage,
    pub zero: u8,
}

impl SquareRoot {
    fn intake(&self) -> Intake<'_> {
        Intake {
            normaliser: &self.stage.radicand,
            norm: &self.stage.norm,
            steps: self.stage.digits,
        }
    }

    /// The power of the base by which the result is scaled.
    fn scale(&self) -> String {
        format!("({} - e)", self.stage.scale)
    }

    /// The pairs before the first digit.
    fn wait(&self) -> &'static str {
        if self.stage.radicand.waits.least == 0 {
            "2e"
        } else {
            "2e + 1"
        }
    }

    fn is_negative(&self, radicand: &Reader) -> bool {
        let is_below = radicand.top()[0] < IBig::ZERO;
        radicand.step.is_some() && self.stage.keeps_sign == Some(is_below)
    }
}

impl Circuit for SquareRoot {
    fn delay(&self) -> usize {
        self.stage.delay
    }

    fn latency(&self) -> usize {
        LATENCY
    }

    fn exponent(&self) -> Option<Exponent> {
        Some(Exponent {
            bits: self.stage.radicand.waits.bits() - 1,
            meaning: "e, unsigned: the radicand's shift, halved. Read it with out_valid."
                .to_owned(),
            scale: self.scale(),
            wait: self.wait().to_owned(),
        })
    }

    fn flags(&self) -> Vec<Flag> {
        let flag = |name, what: &str| Flag {
            name,
            meaning: format!("The radicand was {what}, so no digit came. Read it with out_last."),
        };
        let zero = super::meaning_of_zero(&self.stage.radicand);
        let negative = self
            .stage
            .keeps_sign
            .map(|_| flag("negative_radicand", "below 0"));
        [flag("zero_radicand", zero)]
            .into_iter()
            .chain(negative)
            .collect()
    }

    fn modules(&self, name: &str, operands: &[Signal], code: &Code) -> Vec<String> {
        let (stage, intake, mut module) = (&self.stage, self.intake(), Module::default());
        let mut radicand = intake.write(&mut module, "radicand", &operands[0], code);
        let x_now = module.register("x_now", code.bits);
        put!(module, "always @(posedge clk) {x_now} <= {};", operands[0]);

        module.comment(&format!(
            "Clock 2: residual <- base * (residual - 2 * last * root - last^2 * weight) + x_now / base^{}, where \
             `last` is the digit of the step before, and 0 until there is one. The root gains that digit meanwhile.",
            stage.delay
        ));
        let word = Bus::register(&mut module, "residual", &stage.residual.format);
        let root = Bus::register(&mut module, "root", &stage.root.format);
        let last = module.register("last", code.bits);
        let weight = weights(
            &mut module,
            "root_weight",
            &stage.root,
            &radicand.step,
            0,
            stage.digits,
        );
        let subtracted = [
            Subtracted {
                name: "less_root",
                maps: &stage.less_root,
                word: &root,
            },
            Subtracted {
                name: "less_square",
                maps: &stage.less_square,
                word: &weight,
            },
        ];
        let next = residual::write_next(
            &mut module,
            &stage.residual,
            code,
            &word,
            &last,
            &subtracted,
            &x_now,
        );
        let next = next.finish(&mut module, "residual_next");
        let longer = write_accumulated(
            &mut module,
            "root",
            &stage.root,
            code,
            &root,
            &last,
            &weight,
        );

        let estimated = tangents::write(&mut module, &stage.table, &mut radicand);
        module.comment("The residual's denominator is the radicand's root plus the digits so far.");
        let of_digits = estimate(&mut module, "root_top", &stage.estimate, &longer);
        let mut sum = Sum::new(&stage.estimate.format);
        sum.add(&mut module, &estimated);
        sum.add(&mut module, &of_digits);
        let mut denominator =
            Factor::new("denominator", sum.finish(&mut module, "denominator_top"));
        let norm = denominator.norm(&mut module, &stage.select.norm);
        let top = estimate(&mut module, "residual_top", &stage.residual.estimate, &next);
        select::write(
            &mut module,
            &stage.select,
            code,
            &top,
            &mut denominator,
            norm,
        );
        residual::write_step(
            &mut module,
            "taken",
            [&word, &next],
            [&root, &longer],
            &last,
        );

        let shift = radicand.waited.part(1, radicand.waited.bits - 1);
        let mut more = format!(
            "  exponent <= {shift};\n  zero_radicand <= {};",
            intake.is_zero(&radicand.value)
        );
        let mut has_result = "!overflow".to_owned();
        if let Some(keeps_sign) = stage.keeps_sign {
            let not = if keeps_sign { "" } else { "!" };
            put!(
                module,
                "wire is_negative = {not}{};",
                radicand.estimate.top.coordinates[0].sign()
            );
            more += "\n  negative_radicand <= full && is_negative;";
            has_result += " && !is_negative";
        }
        intake.give_out(&mut module, &radicand, &has_result, &more);

        let results = Vec::from_iter(further_outputs(self).iter().map(Signal::declared));
        vec![module.finish(
            "The square root.",
            name,
            &ports(operands, code.bits, &results, "reg"),
        )]
    }

    fn run(&self, operands: &[Vec<u8>]) -> Outcome {
        let (stage, mut radicand) = (&self.stage, Reader::new(self.intake()));
        let (mut word, mut root) = (stage.residual.format.zero(), stage.root.format.zero());
        let (mut digits, mut branch) = (Vec::new(), None);
        for &x in &operands[0] {
            radicand.push(x);
            let last = digits.last().copied().unwrap_or(self.zero);
            let weight = weight(&stage.root, digits.len());
            let subtracted = [
                Subtracted {
                    name: "",
                    maps: &stage.less_root,
                    word: &root,
                },
                Subtracted {
                    name: "",
                    maps: &stage.less_square,
                    word: &weight,
                },
            ];
            word = stage.residual.format.wrap(residual::next(
                &stage.residual,
                &word,
                last,
                &subtracted,
                x,
            ));
            if radicand.useful_step().is_none() || self.is_negative(&radicand) {
                continue;
            }
            root = accumulated(&stage.root, root, last, &weight);
            let branch = branch.get_or_insert_with(|| {
                Branch::new(&stage.table, radicand.top(), radicand.waited / 2)
            });
            let mut denominator = branch.root(&stage.table, &radicand.top());
            add(&mut denominator, &stage.estimate.of(&root));
            digits.push(stage.select.digit(
                &stage.residual.estimate.of(&word),
                &stage.estimate.format.wrap(denominator),
            ));
        }
        let wait = if digits.is_empty() {
            0
        } else {
            radicand.waited
        };
        let negative = stage.keeps_sign.map(|_| self.is_negative(&radicand));
        Outcome {
            digits,
            wait,
            exponent: wait / 2,
            flags: [radicand.is_zero()].into_iter().chain(negative).collect(),
        }
    }

    fn padding(&self, operands: &[Vec<u8>]) -> usize {
        self.intake().padding(&operands[0], self.zero)
    }

    fn add_trials(&self, trials: &mut Trials) {
        for radicand in self.intake().small_operands(trials) {
            trials.complete("Radicands whose leading digits cancel", vec![radicand]);
        }
        let (steps, limit) = (self.stage.digits, self.stage.radicand.waits.limit());
        trials.push("A radicand of 0", vec![vec![self.zero; steps]]);
        for zeros in (0..=limit)
            .filter(|&zeros| zeros + 2 > steps && zeros < steps || zeros + self.delay() + 2 > limit)
        {
            let mut radicand = vec![self.zero; zeros];
            radicand.extend(trials.word(limit + 3 - zeros));
            trials.push("Radicands that start late", vec![radicand]);
        }
    }

    fn operation(&self, formula: &str) -> String {
        let RootStage {
            digits,
            radicand,
            keeps_sign,
            ..
        } = &self.stage;
        let branch = match keeps_sign {
            Some(_) => "",
            None => {
                " The result is the root that has a positive real part, unless the radicand's leading digits put it near the negative axis, where it may be either root."
            }
        };
        format!(
            "{formula} = base^{} * R. Pair {} + k gives digit k, so follow the operands with zeros until enough \
             digits have come. Pairs after digit {digits} give nothing. {} then e is at most {}. If the \
             radicand is so small that e does not fit its port, no digit comes.{branch}",
            self.scale(),
            self.wait(),
            super::served("radicand", radicand),
            radicand.waits.greatest / 2,
        )
    }

    fn formats(&self) -> Vec<String> {
        let RootStage {
            radicand,
            root,
            residual,
            select,
            table,
            ..
        } = &self.stage;
        vec![format!(
            "The radicand has {} bits, the root {} and the residual {}; they are {}. Select reads {} bits of the \
             residual and {} of its denominator, which comes from {} tangents, and makes {} comparisons.",
            widths(&radicand.value.format),
            widths(&root.format),
            widths(&residual.format),
            super::kind_of_words(radicand, root),
            widths(&residual.estimate.format),
            widths(&table.format),
            table.tangents.len(),
            select.comparisons.len(),
        )]
    }

    fn budget(&self) -> Vec<String> {
        budget(&self.stage.select)
    }
}
