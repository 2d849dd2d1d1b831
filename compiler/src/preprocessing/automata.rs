//! The automata that a divider may choose from.
//!
//! A longer window earns a larger D_min, and so perhaps a lower delay, but the number of states grows
//! exponentially with it. So each window is derived only once a delay could use it.

use numsys_spec::System;

use super::{Derived, Preprocessing};
use crate::geometry::Geometry;

/// Bounds on a divisor that differ by less than this part count as equal. It is far above the
/// accuracy of D_min, so that rounding alone never makes a longer window look better.
pub(crate) const SAME_BOUND: f64 = 1e-6;

/// Which windows are derived, if the spec has no rules.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Windows {
    /// None.
    None,
    /// All that fit the limits.
    All,
    /// Those that raise D_min, up to the first that serves with at least this many transitions.
    Improving { enough_transitions: usize },
}

/// The automaton of the spec's rules, or else derived ones by ascending window.
pub(crate) struct Automata<'a> {
    system: &'a System,
    geometry: &'a Geometry,
    windows: Windows,
    found: Vec<Preprocessing>,
    /// The next window to derive, while one is worth trying.
    next_window: Option<usize>,
}

impl<'a> Automata<'a> {
    /// Unless the spec's automaton is given as `written`, derives windows until one serves.
    pub fn new(
        system: &'a System,
        geometry: &'a Geometry,
        written: Option<Preprocessing>,
        windows: Windows,
    ) -> Self {
        let derives = system.rules.is_none() && !matches!(windows, Windows::None);
        let mut automata = Automata {
            system,
            geometry,
            windows,
            found: written.into_iter().collect(),
            next_window: derives.then_some(1),
        };
        while automata.found.is_empty()
            && let Some(window) = automata.next_window
        {
            automata.derive(window);
        }
        automata
    }

    /// The one with the shortest window. If there is none, no delay has one.
    pub fn first(&self) -> Option<&Preprocessing> {
        self.found.first()
    }

    /// Those that do not hold a divider up. It reads δ + 1 digits before its first step anyway.
    pub fn within(&mut self, delay: usize) -> &[Preprocessing] {
        let longest = delay + 1;
        while let Some(window) = self.next_window.filter(|&window| window <= longest) {
            self.derive(window);
        }
        let count = self
            .found
            .partition_point(|found| found.automaton.window <= longest);
        &self.found[..count]
    }

    fn derive(&mut self, window: usize) {
        self.next_window = Some(window + 1);
        match super::derive(self.system, self.geometry, window) {
            Derived::Found(found) => self.offer(found),
            Derived::TooShort => {}
            Derived::TooLarge => self.next_window = None,
        }
    }

    fn offer(&mut self, found: Preprocessing) {
        if let Windows::Improving { enough_transitions } = self.windows {
            if found.graph.digraph().edge_count() >= enough_transitions {
                self.next_window = None;
            }
            let is_as_good = |best: &Preprocessing| found.d_min <= best.d_min * (1.0 + SAME_BOUND);
            if self.found.last().is_some_and(is_as_good) {
                return;
            }
        }
        self.found.push(found);
    }
}
