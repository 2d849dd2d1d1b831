//! The automata that a parallel divider may normalise its divisor with.

use crate::Geometry;
use crate::preprocessing::{self, Derived, Preprocessing};
use numsys_spec::System;

use crate::parallel::limits::ENOUGH_TRANSITIONS;

/// The spec's own, or else derived ones, each with a longer window and a greater D_min.
pub(crate) struct Automata<'a> {
    system: &'a System,
    geometry: &'a Geometry,
    found: Vec<Preprocessing>,
    /// The next window to derive, while one is worth trying.
    next: Option<usize>,
}

impl<'a> Automata<'a> {
    /// `None` if there is none at all.
    pub fn new(system: &'a System, geometry: &'a Geometry) -> Option<Self> {
        let written = system
            .rules
            .as_ref()
            .map(|rules| preprocessing::compile(&rules.value, geometry));
        let next = written.is_none().then_some(1);
        let mut automata = Automata {
            system,
            geometry,
            found: written.into_iter().flatten().collect(),
            next,
        };
        while automata.found.is_empty() {
            automata.derive_next()?;
        }
        Some(automata)
    }

    fn derive_next(&mut self) -> Option<()> {
        let window = self.next.take()?;
        match preprocessing::derive(self.system, self.geometry, window) {
            Derived::Found(found) => {
                self.next = (found.automaton.states * found.automaton.digits < ENOUGH_TRANSITIONS)
                    .then_some(window + 1);
                if self
                    .found
                    .last()
                    .is_none_or(|best| found.d_min > best.d_min * (1.0 + 1e-6))
                {
                    self.found.push(found);
                }
            }
            Derived::TooShort => self.next = Some(window + 1),
            Derived::TooLarge => {}
        }
        Some(())
    }

    /// The one with the shortest window.
    pub fn first(&self) -> &Preprocessing {
        &self.found[0]
    }

    /// Those whose window costs no latency at this delay.
    pub fn within(&mut self, delay: usize) -> &[Preprocessing] {
        while self.next.is_some_and(|window| window <= delay + 1) {
            self.derive_next();
        }
        &self.found[..self
            .found
            .partition_point(|found| found.automaton.window <= delay + 1)]
    }
}
