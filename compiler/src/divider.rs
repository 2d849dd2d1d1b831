//! The choice of a quotient's delay, together with the preprocessing of its divisor.
//!
//! The two depend on each other. The increment shrinks as |β|^δ·D_min grows, and a longer delay allows
//! a longer window, which raises D_min. So each delay is tried with the best automaton that it allows,
//! and by value. The least delay that works wins; for it rules come before value, and a shorter window
//! before a longer. Each attempt costs one search for a Select.
//!
//! Where value wins, the system still gets the automaton that it would otherwise have divided by.

use numsys_plan::{Normalise, OperatorId, Polynomial, Quotient};
use numsys_spec::{Rule, Spanned, System};

use crate::budget::Budget;
use crate::delay;
use crate::derivation::{Normalisation, Proof, Refusal, Verdict};
use crate::geometry::Geometry;
use crate::increment::{Increment, Numerator, Summand};
use crate::layout::Layout;
use crate::limits::MAX_WRITTEN_TRANSITIONS;
use crate::preprocessing::{
    self, Automata, Preprocessing, RulesError, SAME_BOUND, Windows, by_value,
};
use crate::select::{Search, Selector};

/// The digits of a defeating divisor that a message shows.
const SHOWN_DIGITS: usize = 16;
/// A bound on a divisor's modulus that is below this is all rounding error, so a message calls it 0.
const ROUNDING_NOISE: f64 = 1e-14;

/// All that is derived for a quotient.
pub(crate) struct Division {
    pub proof: Proof,
    pub normalisation: Normalisation,
    /// `None` if machine words cannot estimate the residual closely enough.
    pub engine: Option<Quotient>,
}

/// A way to divide at one delay.
struct Choice {
    normalisation: Normalisation,
    /// The lower bound on |Y| = |β^δ·D| that `selector` is proved for.
    least_divisor: f64,
    selector: Selector,
}

/// The searches for a quotient's Select, at one delay after another.
struct Attempts<'a> {
    layout: &'a Layout<'a>,
    search: &'a Search<'a>,
    automata: Automata<'a>,
    numerator: &'a Polynomial,
    /// The bounds on that numerator.
    bounds: Numerator,
    /// The greatest bound on |Y| that had no selector. A smaller one has none either.
    failed_divisor: f64,
}

impl Choice {
    /// `None` if machine words cannot estimate the residual closely enough.
    fn engine(
        &self,
        layout: &Layout<'_>,
        numerator: &Polynomial,
        delay: usize,
    ) -> Option<Quotient> {
        let normalise = match &self.normalisation {
            Normalisation::Derived(rules) | Normalisation::Written(rules) => {
                Normalise::Rules(rules.automaton.clone())
            }
            Normalisation::Value { radius, .. } => {
                Normalise::Value(by_value::stopping_norm(*radius))
            }
        };
        layout.quotient(
            numerator,
            delay,
            self.least_divisor,
            normalise,
            &self.selector,
        )
    }
}

impl Attempts<'_> {
    fn at(&mut self, delay: usize) -> Option<Choice> {
        if self.layout.system.rules.is_some() {
            return self.by_rules(delay);
        }
        // Value mostly has the larger bound on |Y|. So it goes first, and its failure saves a search.
        let by_value = self.by_value(delay);
        if self.automata.first().is_none() {
            return by_value;
        }
        let has_engine =
            |choice: &Choice| choice.engine(self.layout, self.numerator, delay).is_some();
        let by_value = by_value.filter(has_engine);
        self.by_rules(delay).or(by_value)
    }

    fn increment(&self, least_divisor: f64) -> Increment {
        Increment::Quotient {
            least_divisor,
            numerator: self.bounds,
        }
    }

    fn selector(&mut self, least_divisor: f64) -> Option<Selector> {
        if least_divisor <= self.failed_divisor * (1.0 + SAME_BOUND) || least_divisor.is_nan() {
            return None;
        }
        let selector = self.search.selector(&self.increment(least_divisor));
        if selector.is_none() {
            self.failed_divisor = least_divisor;
        }
        selector
    }

    fn by_value(&mut self, delay: usize) -> Option<Choice> {
        let by_value::Bounds {
            radius,
            least_divisor,
            d_min,
        } = by_value::bounds(self.layout.geometry, delay);
        Some(Choice {
            selector: self.selector(least_divisor)?,
            normalisation: Normalisation::Value {
                radius,
                d_min,
                spare_rules: None,
            },
            least_divisor,
        })
    }

    /// With the automaton of the shortest window that works at this delay.
    fn by_rules(&mut self, delay: usize) -> Option<Choice> {
        // No divisor exceeds D_max, so a delay that is plainly too small derives no window.
        let geometry = self.layout.geometry;
        let least_divisor = (geometry.modulus.pow(delay) * geometry.d_max).high;
        if self.search.is_too_large(&self.increment(least_divisor)) {
            return None;
        }
        let bounds: Vec<f64> = (self.automata.within(delay).iter())
            .map(|rules| rules.d_min)
            .collect();
        let greatest = bounds.iter().copied().fold(0.0, f64::max);
        let best = (bounds.iter()).position(|&d_min| d_min >= greatest * (1.0 - SAME_BOUND))?;
        let mut with_automaton = |index: usize| {
            let least_divisor = (geometry.modulus.pow(delay) * bounds[index]).low;
            let selector = self.selector(least_divisor)?;
            let rules = self.automata.within(delay)[index].clone();
            Some(Choice {
                selector,
                normalisation: match self.layout.system.rules {
                    Some(_) => Normalisation::Written(rules),
                    None => Normalisation::Derived(rules),
                },
                least_divisor,
            })
        };
        // If the best D_min fails, so do all the others.
        let with_best = with_automaton(best)?;
        (0..best).find_map(with_automaton).or(Some(with_best))
    }

    /// The automaton that divides at the least delay past `failed`, if the system has any.
    fn rules_after(&mut self, failed: usize) -> Option<Preprocessing> {
        let shortest = self.automata.first()?.clone();
        let found = delay::least(|delay| (delay > failed).then(|| self.by_rules(delay))?);
        let rules = found.and_then(|(_, choice)| choice.normalisation.preprocessing().cloned());
        rules.or(Some(shortest))
    }
}

/// The quotient `operator` at its pinned or least delay. `written` is the automaton of the spec's rules.
pub(crate) fn derive(
    layout: &Layout<'_>,
    operator: OperatorId,
    search: &Search<'_>,
    written: Option<Preprocessing>,
    budget: &Budget,
) -> Result<Division, Refusal> {
    let Layout {
        system, geometry, ..
    } = *layout;
    let windows = match search.fails_at_every_delay() {
        true => Windows::None,
        false => Windows::All,
    };
    let numerator = system.operators[operator].equation.polynomial();
    let mut attempts = Attempts {
        layout,
        search,
        automata: Automata::new(system, geometry, written, windows),
        numerator,
        bounds: Numerator::sum(geometry, &Summand::all(system, numerator)),
        failed_divisor: 0.0,
    };
    let (delay, mut choice) =
        delay::choose(system, operator, budget, |delay, _| attempts.at(delay))?;

    let mut engine = choice.engine(layout, numerator, delay);
    if let Normalisation::Value { spare_rules, .. } = &mut choice.normalisation
        && let Some(engine) = &mut engine
    {
        *spare_rules = attempts.rules_after(delay);
        engine.spare_rules = spare_rules.as_ref().map(|rules| rules.automaton.clone());
    }
    let least_divisor = choice.least_divisor;
    Ok(Division {
        engine,
        proof: Proof {
            delay,
            increment: attempts.increment(least_divisor),
            selector: choice.selector,
        },
        normalisation: choice.normalisation,
    })
}

/// The automaton of the spec's rules, if it has any.
pub(crate) fn written(
    system: &System,
    geometry: &Geometry,
) -> Result<Option<Preprocessing>, Refusal> {
    let compile = |rules: &Spanned<Vec<Rule>>| {
        preprocessing::compile(&rules.value, geometry).map_err(|error| {
            let cause = describe(system, &rules.value, &error);
            Refusal::new(Verdict::Mistake, cause, rules.span)
                .with_help("leave the rules out, and the compiler derives them")
        })
    };
    system.rules.as_ref().map(compile).transpose()
}

fn describe(system: &System, rules: &[Rule], error: &RulesError) -> String {
    let RulesError::Incomplete(divisor) = error else {
        return format!(
            "the automaton of these rules exceeds the limit of {MAX_WRITTEN_TRANSITIONS} transitions"
        );
    };
    let text = |&digit: &u8| &*system.digits[usize::from(digit)].text;
    let shown: Vec<&str> = divisor.digits.iter().take(SHOWN_DIGITS).map(text).collect();
    let more = if divisor.digits.len() > SHOWN_DIGITS {
        " …"
    } else {
        ""
    };
    let problem = match rules {
        [] => "a shift alone is not enough",
        _ => "the rules are incomplete",
    };
    let size = match divisor.modulus {
        ..ROUNDING_NOISE => "0, or as near as makes no difference".to_owned(),
        modulus => format!("only {modulus:.1e} in modulus"),
    };
    format!(
        "{problem}: the divisor [0 . {}{more}] is left as it is, and is {size}",
        shown.join(" ")
    )
}
