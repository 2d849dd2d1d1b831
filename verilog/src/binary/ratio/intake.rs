//! The first clock: an operand is shifted into its register until it is large, and then the steps are counted.
//!
//! For the second clock this drives `taken`, `closing`, `clear`, `full`, `stepping`, `step` and `waited`.

use numsys_plan::hardware::{Accumulator, Format, IBig, Norm, Normaliser, Served, Word, add};

use super::products::{Factor, estimate};
use crate::binary::words::{Bus, Sum, constant, literal, rom};
use crate::code::Code;
use crate::module::{Module, Signal, put};
use crate::text::{bits_for, decimal};
use crate::vectors::Trials;

/// The normalising of one operand.
#[derive(Clone, Copy)]
pub(super) struct Intake<'a> {
    pub normaliser: &'a Normaliser,
    pub norm: &'a Norm,
    /// N.
    pub steps: usize,
}

/// The signals of a normalised operand.
pub(super) struct Normalised {
    pub value: Bus,
    pub estimate: Factor,
    pub norm: Signal,
    /// The steps before the one in the second clock, up to N.
    pub step: Signal,
    pub waited: Signal,
}

/// The weight of the digit in `place`, counted from 1. It is 0 in any place that `accumulator` leaves out.
pub(super) fn weight(accumulator: &Accumulator, place: usize) -> Word {
    let kept = place
        .checked_sub(1)
        .and_then(|index| accumulator.weights.get(index));
    kept.cloned().unwrap_or_else(|| accumulator.format.zero())
}

/// A wire with the weight of the place `first` + `step`, for `step` up to `steps`.
pub(super) fn weights(
    module: &mut Module,
    name: &str,
    accumulator: &Accumulator,
    step: &Signal,
    first: usize,
    steps: usize,
) -> Bus {
    let last = (accumulator.weights.len() + 1).clamp(first, first + steps);
    let words = Vec::from_iter((first..=last).map(|place| weight(accumulator, place)));
    rom(
        module,
        name,
        step,
        &words,
        &Format::holding(&accumulator.weights),
    )
}

/// The sum of `value` and `digit` times `weight`.
pub(super) fn accumulated(
    accumulator: &Accumulator,
    mut value: Word,
    digit: u8,
    weight: &Word,
) -> Word {
    add(
        &mut value,
        &accumulator.times_digit[usize::from(digit)].apply(weight),
    );
    accumulator.format.wrap(value)
}

/// The same as a wire, `<name>_next`.
pub(super) fn write_accumulated(
    module: &mut Module,
    name: &str,
    accumulator: &Accumulator,
    code: &Code,
    value: &Bus,
    digit: &Signal,
    weight: &Bus,
) -> Bus {
    let mut sum = Sum::new(&accumulator.format);
    sum.add(module, value);
    sum.add_digit_product(
        module,
        &format!("{name}_gain"),
        digit,
        code,
        &accumulator.times_digit,
        weight,
    );
    sum.finish(module, &format!("{name}_next"))
}

impl Intake<'_> {
    /// The register `name` takes the digits of `port`.
    pub fn write(self, module: &mut Module, name: &str, port: &Signal, code: &Code) -> Normalised {
        let Normaliser {
            value: accumulator,
            waits,
            ..
        } = self.normaliser;
        module.comment(&format!(
            "Clock 1: the {name} is shifted in until it is large, and `waited` counts those pairs. From then \
             on it is `full`: each pair is a step, and its digit goes to the next place."
        ));
        let value = Bus::register(module, name, &accumulator.format);
        let waited = module.register("waited", waits.bits());
        let step = module.register("step", bits_for(self.steps + 1));
        module.lines(
            "reg fresh;  // the next pair is an operation's first\nreg taken, closing, overflow;",
        );
        let top = estimate(
            module,
            &format!("{name}_top"),
            &self.normaliser.estimate,
            &value,
        );
        let mut estimate = Factor::new(name, top);
        let norm = estimate.norm(module, self.norm);

        let wait = |count: usize| decimal(waited.bits, count as i128);
        let may_start = match waits.period {
            1 => format!("{waited} >= {}", wait(waits.least)),
            _ => format!("{} == 1'b{}", waited.part(0, 1), waits.least),
        };
        let threshold = literal(norm.bits, &self.normaliser.threshold);
        module.statement(&format!(
            "wire is_large = $signed({norm}) >= $signed({threshold});"
        ));
        module.statement(&format!(
            "wire full = (|{step}) || (is_large && (overflow || {may_start}));"
        ));

        let mut shifted = Sum::new(&accumulator.format);
        shifted.add_map(module, &self.normaliser.base, &value);
        let shifted = shifted.finish(module, &format!("{name}_shifted"));
        let kept = Bus::wire(
            module,
            &format!("{name}_kept"),
            &accumulator.format,
            |_, index| {
                let (value, shifted) = (&value.coordinates[index], &shifted.coordinates[index]);
                format!(
                    "fresh ? {} : full ? {value} : {shifted}",
                    decimal(value.bits, 0)
                )
            },
        );
        let later = weights(
            module,
            &format!("{name}_later"),
            accumulator,
            &step,
            2,
            self.steps,
        );
        let weight = Bus::wire(
            module,
            &format!("{name}_weight"),
            &later.format(),
            |_, index| {
                let later = &later.coordinates[index];
                format!(
                    "full && !fresh ? {later} : {}",
                    literal(later.bits, &accumulator.weights[0][index])
                )
            },
        );
        let next = write_accumulated(module, name, accumulator, code, &kept, port, &weight);
        let count = |count: usize| decimal(step.bits, count as i128);
        put!(
            module,
            "always @(posedge clk) begin
  if (in_valid) begin
    {value} <= {next};
    if (fresh) {{overflow, {waited}, {step}}} <= {};
    else if (!full) {{overflow, {waited}}} <= {{overflow || (&{waited}), {waited} + {}}};
    else if ({step} != {}) {step} <= {step} + {};
  end
  if (rst) fresh <= 1'b1;
  else if (in_valid) fresh <= in_last;
  taken <= !rst && in_valid;
  closing <= !rst && in_valid && in_last;
end
wire stepping = taken && full;
wire clear = rst || closing;",
            decimal(1 + waited.bits + step.bits, 0),
            wait(1),
            count(self.steps),
            count(1),
        );
        Normalised {
            value,
            estimate,
            norm,
            step,
            waited,
        }
    }

    /// An expression for [`Reader::is_zero`].
    pub fn is_zero(self, value: &Bus) -> String {
        if let Served::Size(_) = self.normaliser.waits.served {
            return "overflow || !full".to_owned();
        }
        let Some(noisy) = self.normaliser.noisy_bits else {
            return format!(
                "{value} == {}",
                constant(&value.format().zero(), &value.format())
            );
        };
        let is_small = value.coordinates.iter().map(|signal| {
            let high = signal.part(
                noisy.min(signal.bits) - 1,
                signal.bits.saturating_sub(noisy) + 1,
            );
            format!("((&{high}) || (~|{high}))")
        });
        format!("overflow || ({})", Vec::from_iter(is_small).join(" && "))
    }

    /// The registers behind the ports of every unit. A digit goes out only if `has_result`.
    pub fn give_out(
        self,
        module: &mut Module,
        normalised: &Normalised,
        has_result: &str,
        more: &str,
    ) {
        module.comment("The outputs. If the count of pairs overflows, no digit goes out.");
        put!(
            module,
            "always @(posedge clk) begin
  result <= selected;
  out_valid <= !rst && stepping && {} != {} && {has_result};
  out_last <= !rst && closing;
{more}
end",
            normalised.step,
            decimal(normalised.step.bits, self.steps as i128),
        );
    }
}

/// The model of an [`Intake`], within one operation.
pub(super) struct Reader<'a> {
    intake: Intake<'a>,
    pub value: Word,
    pub waited: usize,
    pub has_overflowed: bool,
    /// The steps before that of the latest digit, once that is a step.
    pub step: Option<usize>,
    is_fresh: bool,
}

impl<'a> Reader<'a> {
    pub fn new(intake: Intake<'a>) -> Self {
        let value = intake.normaliser.value.format.zero();
        Reader {
            intake,
            value,
            waited: 0,
            has_overflowed: false,
            step: None,
            is_fresh: true,
        }
    }

    pub fn push(&mut self, digit: u8) {
        let Normaliser {
            value: accumulator,
            waits,
            base,
            ..
        } = self.intake.normaliser;
        if let Some(step) = &mut self.step {
            *step += 1;
            self.value = accumulated(
                accumulator,
                self.value.clone(),
                digit,
                &weight(accumulator, *step + 1),
            );
            return;
        }
        self.value = accumulated(
            accumulator,
            base.apply(&self.value),
            digit,
            &weight(accumulator, 1),
        );
        self.waited += usize::from(!std::mem::take(&mut self.is_fresh));
        self.has_overflowed = self.waited > waits.limit();
        let is_large = self.intake.norm.of(&self.top()) >= self.intake.normaliser.threshold;
        if is_large && (self.has_overflowed || waits.allow(self.waited)) {
            self.step = Some(0);
        }
    }

    /// The step of the latest digit, counted from 0, if it gives a digit of the result.
    pub fn useful_step(&self) -> Option<usize> {
        self.step
            .filter(|&step| step < self.intake.steps && !self.has_overflowed)
    }

    pub fn top(&self) -> Word {
        self.intake.normaliser.estimate.of(&self.value)
    }

    /// Whether the operand is 0. If words are rounded, whether it is too small to be told from 0.
    ///
    /// A stage's digits may cancel for ever, even for 0. So after one, this is whether no step gave a digit.
    pub fn is_zero(&self) -> bool {
        if let Served::Size(_) = self.intake.normaliser.waits.served {
            return self.has_overflowed || self.step.is_none();
        }
        match self.intake.normaliser.noisy_bits {
            None => self.value.iter().all(IBig::is_zero),
            Some(noisy) => {
                self.has_overflowed
                    || Format::holding([&self.value])
                        .bits
                        .iter()
                        .all(|&bits| bits <= noisy)
            }
        }
    }
}

impl Intake<'_> {
    /// The zeros that must follow an operand of N digits.
    pub fn padding(self, digits: &[u8], zero: u8) -> usize {
        let mut reader = Reader::new(self);
        let zeros = std::iter::repeat_n(&zero, self.normaliser.waits.greatest);
        digits
            .iter()
            .chain(zeros)
            .for_each(|&digit| reader.push(digit));
        if reader.step.is_some() {
            reader.waited
        } else {
            0
        }
    }

    /// Operands that stay small for as long as their digits can keep them so, up to some point.
    pub fn small_operands(self, trials: &mut Trials) -> Vec<Vec<u8>> {
        let (digits, count) = (self.normaliser.value.times_digit.len(), trials.count());
        let operand = |round: usize| {
            let (mut word, mut reader) = (trials.word(self.steps), Reader::new(self));
            for digit in &mut word[..self.steps * (round % 4 + 1) / 4] {
                let mut tried =
                    (0..digits).map(|more| ((usize::from(*digit) + more) % digits) as u8);
                let after = |digit: u8| {
                    let mut reader = Reader {
                        value: reader.value.clone(),
                        ..reader
                    };
                    reader.push(digit);
                    reader.step.is_none().then_some((digit, reader))
                };
                let Some(found) = tried.find_map(after) else {
                    break;
                };
                (*digit, reader) = found;
            }
            word
        };
        (0..count).map(operand).collect()
    }
}
