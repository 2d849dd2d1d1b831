//! Derives carry-free addition, subtraction and multiplication by a digit.
//!
//! Every strategy is tried on the system's own alphabet, and the rule with the shortest reach, then
//! the smallest tables, wins. Only if there is none are wider alphabets tried, smallest first.
//! No circuit leaves this module unproved.

mod boxes;
mod builder;
mod extent;
mod factor;
mod proof;
mod recipe;
#[cfg(test)]
mod tests;
mod two_sided;
mod window;
mod words;
mod work;
mod zero_word;

use numsys_algebra::Element;
use numsys_plan::parallel::{Circuit, Role, Tap};
use numsys_spec::System;

use self::boxes::Boxes;
use self::builder::Builder;
use self::proof::{Identity, Prover, Term};
use self::recipe::{Pass, sums};
use self::window::Power;
use self::words::Place;
use self::work::Work;
use self::zero_word::ZeroWord;
use crate::parallel::lattice::{Point, Span, is_zero, scaled};
use crate::parallel::limits::{MAX_PASSES, MAX_STRIDE, MAX_SYMBOLS, MAX_WIDER_ADDERS};
use crate::parallel::refusal::Refusal;

const INPUTS: [Tap; 2] = [Tap { wire: 0, offset: 0 }, Tap { wire: 1, offset: 0 }];

/// The proved circuits of a system.
#[derive(Clone, Debug)]
pub(crate) struct Arithmetic {
    /// The inner alphabet, which starts with the system's own.
    pub inner: Vec<Element>,
    pub add: Circuit,
    pub subtract: Circuit,
    pub times: Circuit,
    pub negated_times: Circuit,
    /// The most sums that decide one carry.
    pub window: usize,
}

pub(crate) fn derive(system: &System, span: &Span) -> Result<Arithmetic, Refusal> {
    let search = Search::new(system, span).ok_or(Refusal::AdderBudget)?;
    let own = search.best(
        &search.digits,
        search.candidates(&search.digits, &Work::new()),
    );
    let found = own.and_then(|passes| search.complete(&search.digits, &passes));
    found.or_else(|| search.widen()).ok_or(Refusal::AdderBudget)
}

struct Search<'a> {
    system: &'a System,
    span: &'a Span,
    digits: Vec<Point>,
    /// x·y for each two own digits.
    products: Vec<Point>,
    powers: Vec<Power>,
    zero_words: Vec<ZeroWord>,
}

impl<'a> Search<'a> {
    fn new(system: &'a System, span: &'a Span) -> Option<Self> {
        let field = &system.field;
        let values = || system.digits.iter().map(|digit| &digit.value);
        let digits: Vec<_> = values()
            .map(|value| span.point(value))
            .collect::<Option<_>>()?;
        let mut products = Vec::new();
        for x in values() {
            let times = span.multiplication(x)?;
            products.extend(
                digits
                    .iter()
                    .map(|y| times.apply(y))
                    .collect::<Option<Vec<_>>>()?,
            );
        }
        let (mut powers, mut zero_words) = (Vec::new(), Vec::new());
        for stride in 1..=MAX_STRIDE {
            let power = field.pow(&system.base.value, stride as u32);
            let maps = span
                .multiplication(&power)
                .zip(span.multiplication(&field.inv(&power)?));
            let Some((times, over)) = maps else { break };
            powers.push(Power {
                stride,
                times,
                over,
            });
            zero_words.extend(ZeroWord::new(field, &power, stride));
        }
        Some(Search {
            system,
            span,
            digits,
            products,
            powers,
            zero_words,
        })
    }

    /// Adders on `inner`: of the whole second operand at once, and of one unit at a time.
    fn candidates(&self, inner: &[Point], work: &Work) -> Vec<Vec<Pass>> {
        let whole = self.passes(inner, inner.to_vec(), None, work);
        let by_units = unit_parts(inner).and_then(|parts| {
            let passes = parts.into_iter().map(|(unit, part)| {
                self.passes(inner, part, Some(unit), work)
                    .into_iter()
                    .next()
            });
            Some(passes.collect::<Option<Vec<_>>>()?.concat())
        });
        whole.into_iter().chain(by_units).collect()
    }

    /// Ways to add one part, and come back to `inner`.
    fn passes(
        &self,
        inner: &[Point],
        part: Vec<Point>,
        unit: Option<Point>,
        work: &Work,
    ) -> Vec<Vec<Pass>> {
        let sums = sums(inner, &part);
        if sums.len() > MAX_SYMBOLS {
            return Vec::new();
        }
        let (mut rules, mut memory) = (Vec::new(), usize::MAX);
        for power in &self.powers {
            if power.stride <= memory {
                let found =
                    window::rules(self.span, power, &sums, inner, memory / power.stride, work);
                memory = found
                    .first()
                    .map_or(memory, |rule| rule.window.len() * power.stride);
                rules.splice(..0, found);
            }
        }
        if let (Some(unit), true) = (unit, rules.is_empty()) {
            rules.extend(
                self.zero_words
                    .iter()
                    .take(2)
                    .find_map(|word| two_sided::rule(word, &unit, &sums, inner, work)),
            );
        }
        let add = Pass::Add { part, sums };
        rules
            .into_iter()
            .map(|rule| vec![add.clone(), Pass::Carry(rule)])
            .collect()
    }

    fn best(&self, inner: &[Point], candidates: Vec<Vec<Pass>>) -> Option<Vec<Pass>> {
        let rated = candidates.into_iter().filter_map(|passes| {
            let (circuit, _) = self.wire(inner, &passes)?;
            Some((
                (circuit.memory + circuit.anticipation, table_bits(&circuit)),
                passes,
            ))
        });
        rated
            .min_by_key(|(rating, _)| *rating)
            .map(|(_, passes)| passes)
    }

    /// The arithmetic on the smallest box that has one.
    fn widen(&self) -> Option<Arithmetic> {
        let digits = self.digits.iter().chain(&self.products).cloned().collect();
        let elements: Vec<_> = recipe::distinct(digits)
            .iter()
            .map(|point| self.span.element(point))
            .collect();
        let basis = Span::new(&self.system.field, &elements).basis;
        let boxes = Boxes {
            basis: basis
                .iter()
                .map(|member| self.span.point(member))
                .collect::<Option<_>>()?,
        };
        // The window search is slow to fail, so it gets only the first few boxes.
        let (mut searches, work) = (0..3, Work::new());
        let mut attempts = 0..MAX_WIDER_ADDERS;
        for radius in 1.. {
            boxes.points(2 * radius)?;
            let mut points = boxes.points(radius)?;
            if !self.digits.iter().all(|digit| points.contains(digit)) {
                continue;
            }
            points.retain(|point| !self.digits.contains(point));
            let inner = [&self.digits[..], &points].concat();
            let mut candidates: Vec<_> = self
                .zero_words
                .iter()
                .filter_map(|word| boxes.passes(word, radius, &inner))
                .collect();
            if !points.is_empty() && searches.next().is_some() {
                candidates.extend(self.candidates(&inner, &work));
            }
            if let Some(passes) = self.best(&inner, candidates) {
                attempts.next()?;
                if let found @ Some(_) = self.complete(&inner, &passes) {
                    return found;
                }
            }
        }
        None
    }

    fn wire(&self, inner: &[Point], passes: &[Pass]) -> Option<(Circuit, Vec<Identity>)> {
        let mut builder = Builder::new([inner.len(); 2], self.system.zero);
        builder.add(
            passes,
            Term {
                tap: INPUTS[0],
                values: inner.to_vec(),
            },
            INPUTS[1],
        )?;
        Some(builder.finish())
    }

    fn prover<'b>(&'b self, inner: &'b [Point]) -> Prover<'b> {
        Prover {
            span: self.span,
            base: &self.system.base.value,
            inner,
            zero: self.system.zero,
        }
    }

    /// The four circuits that an adder gives, if they are within the budgets and proved.
    fn complete(&self, inner: &[Point], passes: &[Pass]) -> Option<Arithmetic> {
        let negated = |points: &[Point]| {
            points
                .iter()
                .map(|point| scaled(point, -1))
                .collect::<Vec<_>>()
        };
        let own = [self.digits.len(); 2];
        let times = self.spelt(inner, passes, own, &INPUTS, &self.products)?;
        let negated_times = self.spelt(inner, passes, own, &INPUTS, &negated(&self.products))?;
        let subtract = self.spelt(
            inner,
            passes,
            [inner.len(); 2],
            &INPUTS[1..],
            &negated(inner),
        )?;
        let (add, identities) = self.wire(inner, passes)?;
        let windows = passes.iter().map(|pass| match pass {
            Pass::Add { .. } => 0,
            Pass::Carry(rule) => rule.window.len(),
        });
        self.prover(inner)
            .proves(&add, &identities, &INPUTS)
            .then(|| Arithmetic {
                inner: inner.iter().map(|point| self.span.element(point)).collect(),
                window: windows.max().unwrap_or(0),
                add,
                subtract,
                times,
                negated_times,
            })
    }

    /// A circuit that spells the target of the inputs `read` at each position, and adds up those
    /// words and any other input.
    fn spelt(
        &self,
        inner: &[Point],
        passes: &[Pass],
        inputs: [usize; 2],
        read: &[Tap],
        targets: &[Point],
    ) -> Option<Circuit> {
        const FARTHEST: usize = 6;
        let place = |exponent: isize, value: &dyn Fn(&Point) -> Option<Point>| Place {
            exponent,
            values: inner.iter().map(value).collect(),
        };
        let mut places = vec![place(0, &|digit| Some(digit.clone()))];
        for power in self.powers.iter().take(FARTHEST) {
            places.push(place(power.stride as isize, &|digit| {
                power.times.apply(digit)
            }));
            places.push(place(-(power.stride as isize), &|digit| {
                power.over.apply(digit)
            }));
        }
        let mut builder = Builder::new(inputs, self.system.zero);
        let terms = words::spell(&places, targets)?
            .into_iter()
            .map(|(offset, table)| Tap {
                wire: builder.cell(Role::Term, read, inner.len(), table).wire,
                offset,
            });
        let terms: Vec<_> = terms.collect();
        let operands: Vec<_> = INPUTS
            .iter()
            .filter(|input| !read.contains(input))
            .chain(&terms)
            .copied()
            .collect();
        let first = Term {
            tap: operands[0],
            values: inner.to_vec(),
        };
        operands[1..]
            .iter()
            .try_fold(first, |sum, &term| builder.add(passes, sum, term))?;
        let (circuit, identities) = builder.finish();
        let prover = self.prover(inner);
        (prover.spells(&circuit, &terms, targets)
            && prover.proves(&circuit, &identities, &operands))
        .then_some(circuit)
    }
}

/// For digits that are a few consecutive multiples of one unit: parts that are each 0 or ±1 unit,
/// and add up to the digit, each with its signed unit.
fn unit_parts(digits: &[Point]) -> Option<Vec<(Point, Vec<Point>)>> {
    let most = (MAX_PASSES / 2) as i64;
    let size = |digit: &&Point| digit.iter().map(|c| c.abs()).sum::<i64>();
    let unit = digits
        .iter()
        .filter(|digit| !is_zero(digit))
        .min_by_key(size)?;
    let multiple = |digit: &Point| (-most..=most).find(|&k| scaled(unit, k) == *digit);
    let multiples: Vec<_> = digits.iter().map(multiple).collect::<Option<_>>()?;
    let (least, greatest) = (*multiples.iter().min()?, *multiples.iter().max()?);
    let parts = (least..=greatest)
        .rev()
        .filter(|&level| level != 0)
        .map(|level| {
            let reached = |k: &i64| i64::from(k * level.signum() >= level.abs());
            let unit = scaled(unit, level.signum());
            let part = multiples
                .iter()
                .map(|k| scaled(&unit, reached(k)))
                .collect();
            (unit, part)
        });
    (greatest - least <= most).then(|| parts.collect())
}

/// The size of a circuit's tables as read-only memories.
fn table_bits(circuit: &Circuit) -> usize {
    let size = |cell: &numsys_plan::parallel::Cell| {
        let addresses = cell
            .taps
            .iter()
            .map(|tap| circuit.symbols(tap.wire).next_power_of_two());
        addresses.product::<usize>() * cell.symbols.next_power_of_two().ilog2() as usize
    };
    circuit.cells.iter().map(size).sum()
}
