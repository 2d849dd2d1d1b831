//! The search for the least delay, and the check of a pinned one.

use numsys_plan::OperatorId;
use numsys_spec::{Span, System};

use crate::budget::Budget;
use crate::derivation::{Refusal, Verdict};
use crate::geometry::Geometry;
use crate::limits::{DEFAULT_CELLS, MAX_CELLS, MAX_DELAY};
use crate::lower_bound::LowerBound;
use crate::obstacle;

/// Delays are tried one by one up to this. Beyond it, success is taken to be monotone.
const LINEAR_DELAYS: usize = 16;

/// The budget of cells for one operation, if the spec sets it.
pub(crate) fn cells(system: &System, id: OperatorId) -> Result<Option<usize>, Refusal> {
    match system.settings[id].cells {
        None => Ok(None),
        Some(cells) if (1..=MAX_CELLS).contains(&cells.value) => Ok(Some(cells.value as usize)),
        Some(cells) => Err(mistake(
            format!("`cells` must be from 1 to {MAX_CELLS}"),
            cells.span,
        )),
    }
}

fn mistake(cause: String, span: Span) -> Refusal {
    Refusal::new(Verdict::Mistake, cause, span)
}

/// The least delay at which `attempt` succeeds, with its result.
pub(crate) fn least<T>(mut attempt: impl FnMut(usize) -> Option<T>) -> Option<(usize, T)> {
    let (mut failed, mut delay) = (0, 1);
    let mut found = loop {
        match attempt(delay) {
            Some(found) => break found,
            None if delay == MAX_DELAY => return None,
            None if delay < LINEAR_DELAYS => (failed, delay) = (delay, delay + 1),
            None => (failed, delay) = (delay, (delay + delay / 2).min(MAX_DELAY)),
        }
    };
    while delay - failed > 1 {
        let middle = failed.midpoint(delay);
        match attempt(middle) {
            Some(earlier) => (delay, found) = (middle, earlier),
            None => failed = middle,
        }
    }
    Some((delay, found))
}

/// The pinned delay of an operation, or else its least. `attempt` is told if a delay is pinned.
pub(crate) fn choose<T>(
    system: &System,
    id: OperatorId,
    budget: &Budget,
    mut attempt: impl FnMut(usize, bool) -> Option<T>,
) -> Result<(usize, T), Refusal> {
    let within_budget = |found: Option<(usize, T)>| match found {
        _ if budget.is_spent() => {
            let cause = "the searches for this file have used all the work that they may";
            let refusal = Refusal::new(Verdict::NotFound, cause, system.name.span);
            Err(refusal.with_help(
                "put fewer systems in one file, or raise `cells`, which raises the work too",
            ))
        }
        Some(found) => Ok(found),
        None => Err(not_found(system, id)),
    };
    let Some(pin) = system.settings[id].delay else {
        return within_budget(least(|delay| attempt(delay, false)));
    };
    let pinned = pin.value as usize;
    if pinned > MAX_DELAY {
        return Err(mistake(
            format!("a delay may be at most {MAX_DELAY}"),
            pin.span,
        ));
    }
    if pinned > 0
        && let Some(found) = attempt(pinned, true)
    {
        return within_budget(Some((pinned, found)));
    }
    let (least, _) = within_budget(least(|delay| attempt(delay, true)))?;
    let remedy = format!("write `delay = {least};`, or leave the delay out");
    if let Some(bound) = LowerBound::find(system, &Geometry::new(system), id, least)
        && pinned < bound.delay
    {
        let cause = format!(
            "its delay is pinned to {pinned}, and must be at least {}",
            bound.delay
        );
        let lines = [vec![bound.claim()], bound.witness_lines(system, id)].concat();
        return Err(Refusal::impossible(cause, pin.span)
            .with_help(lines.join("\n      "))
            .with_help(remedy));
    }
    let cause = format!(
        "no {} was found with a delay of {pinned}; the least found is {least}",
        system.operators[id].noun
    );
    Err(mistake(cause, pin.span).with_help(remedy))
}

fn not_found(system: &System, id: OperatorId) -> Refusal {
    let (cause, more) = match cells(system, id) {
        Ok(Some(cells)) => (
            format!("no Select table of at most {cells} cells works at any delay"),
            (cells < MAX_CELLS as usize).then_some(16 * cells),
        ),
        _ => (
            "no Select table was found at any delay".to_owned(),
            Some(MAX_CELLS as usize),
        ),
    };
    let mut refusal = Refusal::new(Verdict::NotFound, cause, system.alphabet_span);
    if let Some(more) = more {
        let more = more.clamp(DEFAULT_CELLS as usize, MAX_CELLS as usize);
        refusal = refusal.with_help(format!(
            "raise the budget with `{} {{ cells = {more}; }}`",
            system.operators[id].keyword
        ));
    }
    refusal.with_help(obstacle::suggestion(system))
}
