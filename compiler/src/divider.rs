//! The choice of a divider's delay together with its normalisation.

use numsys_plan::{Normalise, OperatorId, Quotient};
use numsys_spec::{Rule, Spanned, System};

use crate::budget::Budget;
use crate::delay;
use crate::derivation::{Normalisation, Proof, Refusal, Verdict};
use crate::geometry::Geometry;
use crate::increment::Increment;
use crate::layout::Layout;
use crate::limits::MAX_WRITTEN_TRANSITIONS;
use crate::outward::Interval;
use crate::preprocessing::{self, Derived, Preprocessing, RulesError};
use crate::select::{Search, Selector};

/// The digits of a defeating divisor that a message shows.
const SHOWN_DIGITS: usize = 16;

/// The automata that a divider may use, by ascending window.
struct Automata<'a> {
    system: &'a System,
    geometry: &'a Geometry,
    found: Vec<Preprocessing>,
    /// The next window to derive, while one may still fit the limits.
    next: Option<usize>,
}

impl Automata<'_> {
    fn derive_next(&mut self) -> Option<()> {
        let window = self.next?;
        self.next = Some(window + 1);
        match preprocessing::derive(self.system, self.geometry, window) {
            Derived::Found(found) => self.found.push(found),
            Derived::TooShort => {}
            Derived::TooLarge => self.next = None,
        }
        Some(())
    }

    /// Those whose window costs no latency at this delay.
    fn within(&mut self, delay: usize) -> &[Preprocessing] {
        while self.next.is_some_and(|window| window <= delay + 1) {
            self.derive_next();
        }
        &self.found[..self
            .found
            .partition_point(|found| found.automaton.window <= delay + 1)]
    }
}

/// Selectors for a bound on |Y|. A bound below one that failed is not tried.
struct Selectors<'a> {
    search: &'a Search<'a>,
    failed: f64,
}

impl Selectors<'_> {
    fn find(&mut self, least_divisor: f64) -> Option<(f64, Selector)> {
        if least_divisor <= self.failed * (1.0 + 1e-6) || least_divisor.is_nan() {
            return None;
        }
        let selector = self.search.selector(&Increment::Quotient { least_divisor });
        if selector.is_none() {
            self.failed = least_divisor;
        }
        Some((least_divisor, selector?))
    }
}

/// The automaton of the spec's rules, if it has any.
pub(crate) fn written(
    system: &System,
    geometry: &Geometry,
) -> Result<Option<Preprocessing>, Refusal> {
    let compile = |rules: &Spanned<Vec<Rule>>| {
        preprocessing::compile(&rules.value, geometry).map_err(|error| {
            let refusal = Refusal::new(
                Verdict::Mistake,
                describe(system, rules, &error),
                rules.span,
            );
            refusal.with_help("leave the rules out, and the compiler derives them")
        })
    };
    system.rules.as_ref().map(compile).transpose()
}

fn describe(system: &System, rules: &Spanned<Vec<Rule>>, error: &RulesError) -> String {
    let RulesError::Incomplete(divisor) = error else {
        return format!(
            "the automaton of these rules exceeds the limit of {MAX_WRITTEN_TRANSITIONS} transitions"
        );
    };
    let shown = divisor.digits.iter().take(SHOWN_DIGITS);
    let shown: Vec<&str> = shown
        .map(|&digit| &*system.digits[usize::from(digit)].text)
        .collect();
    let more = if divisor.digits.len() > SHOWN_DIGITS {
        " …"
    } else {
        ""
    };
    let problem = if rules.value.is_empty() {
        "a shift alone is not enough"
    } else {
        "the rules are incomplete"
    };
    let size = match divisor.modulus {
        ..1e-14 => "0, or as near as makes no difference".to_owned(),
        modulus => format!("only {modulus:.1e} in modulus"),
    };
    format!(
        "{problem}: the divisor [0 . {}{more}] is left as it is, and is {size}",
        shown.join(" ")
    )
}

/// ρ, and the bound on |Y| that it gives, for normalising by value at this delay.
///
/// The engine stops by a rounded |v|: surely from 0.99·ρ on, and surely by ρ. The step that gets
/// there then keeps |Y| within |β|^δ·D_max.
fn by_value(geometry: &Geometry, delay: usize) -> (f64, f64) {
    let b = geometry.modulus;
    let radius = (((b.pow(delay) - 1.0) * geometry.d_max - geometry.largest_digit) / b).low;
    (
        radius,
        (Interval::exact(radius) * 0.99 - geometry.d_max).low,
    )
}

/// The least delay, and for it the shortest window. Only with no rules does it go by value.
pub(crate) fn derive(
    layout: &Layout<'_>,
    search: &Search<'_>,
    written: Option<Preprocessing>,
    budget: &Budget,
) -> Result<(Proof, Normalisation, Option<Quotient>), Refusal> {
    let Layout {
        system, geometry, ..
    } = *layout;
    let is_written = written.is_some();
    let next = (!is_written && !search.is_hopeless()).then_some(1);
    let mut automata = Automata {
        system,
        geometry,
        found: written.into_iter().collect(),
        next,
    };
    while automata.found.is_empty() && automata.derive_next().is_some() {}
    let mut selectors = Selectors {
        search,
        failed: 0.0,
    };

    let (delay, (normalisation, (least_divisor, selector))) =
        delay::choose(system, OperatorId::DIVIDE, budget, |delay, _| {
            let scale = geometry.modulus.pow(delay);
            if automata.found.is_empty() {
                let (radius, least) = by_value(geometry, delay);
                let d_min = (Interval::exact(least) / scale).low;
                return Some((
                    Normalisation::Value { radius, d_min },
                    selectors.find(least)?,
                ));
            }
            // No divisor exceeds D_max, so a delay that is plainly too small derives no window.
            if search.is_crowded(&Increment::Quotient {
                least_divisor: (scale * geometry.d_max).high,
            }) {
                return None;
            }
            let candidates = automata.within(delay);
            let mut find = |rules: &Preprocessing| selectors.find((scale * rules.d_min).low);
            let best = candidates
                .iter()
                .map(|rules| rules.d_min)
                .fold(0.0, f64::max);
            let best = candidates
                .iter()
                .position(|rules| rules.d_min >= best * (1.0 - 1e-6))?;
            let fallback = find(&candidates[best])?;
            let mut shorter = candidates[..best]
                .iter()
                .filter_map(|rules| Some((rules, find(rules)?)));
            let (rules, found) = shorter.next().unwrap_or((&candidates[best], fallback));
            let kind = if is_written {
                Normalisation::Written
            } else {
                Normalisation::Derived
            };
            Some((kind(rules.clone()), found))
        })?;

    let normalise = match &normalisation {
        Normalisation::Derived(rules) | Normalisation::Written(rules) => {
            Normalise::Rules(rules.automaton.clone())
        }
        Normalisation::Value { radius, .. } => {
            Normalise::Value((0.995 * radius) * (0.995 * radius))
        }
    };
    let engine = layout.quotient(delay, least_divisor, normalise, &selector);
    let increment = Increment::Quotient { least_divisor };
    Ok((
        Proof {
            delay,
            increment,
            selector,
        },
        normalisation,
        engine,
    ))
}
