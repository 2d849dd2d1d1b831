//! The extending-window method on a decision diagram, for windows too many to list.
//!
//! The set of a window lies within that of its own beginning, and serves every carry in that of its
//! own end. Both are read from the diagram for windows one sum shorter, so lengthening walks two
//! places of that diagram in step. The windows that are still undecided suggest periodic words to
//! try. If one of those needs a repair of the [`Policy`], the search starts again. Nothing here is
//! trusted.

use std::collections::{BTreeSet, HashMap};

use super::carries::Carries;
use super::diagram::{Diagrams, NodeId};
use super::policy::{Case, Failure, Policy};
use super::recipe::{CarryRule, Decision};
use crate::parallel::limits::MAX_LONG_WINDOW;

/// The undecided windows of each length whose stretches are tried as periods.
const SAMPLES: usize = 48;
/// Knuth's multiplier for a linear congruential generator of 64 bits.
const MULTIPLIER: u64 = 6_364_136_223_846_793_005;

/// A rule for the carries of `policy`.
pub(super) fn rule(mut policy: Policy) -> Result<CarryRule, Failure> {
    let carries = policy.carries;
    // The periods that are tried before each diagram: the single sums, and all that ever failed.
    let mut periods = BTreeSet::from_iter((0..carries.radix()).map(|sum| vec![sum]));
    let mut sampler = Sampler { state: 1 };
    'restart: loop {
        if !repair(&mut policy, &periods)?.is_empty() {
            continue;
        }
        let mut diagrams = Diagrams::default();
        let mut root = diagrams.leaf(carries.all());
        for length in 1..=MAX_LONG_WINDOW {
            root = Lengthening::run(&mut policy, &mut diagrams, root, length)?;
            if diagrams.is_decided(root) {
                let layers = diagrams.layers(root, carries.radix());
                let rule = carries.rule(
                    layers.len(),
                    diagrams.carries(root),
                    Decision::Layers(layers),
                );
                return rule.ok_or(Failure::Hopeless);
            }
            policy.spend(SAMPLES * length * length)?;
            let suspects = sampler.suspects(carries, &diagrams, root, length);
            let repaired = repair(&mut policy, &suspects)?;
            if !repaired.is_empty() {
                periods.extend(repaired);
                continue 'restart;
            }
        }
        return Err(Failure::GaveUp);
    }
}

/// Settles the words with these periods, and gives those that took a repair.
fn repair(policy: &mut Policy, periods: &BTreeSet<Vec<usize>>) -> Result<Vec<Vec<usize>>, Failure> {
    let mut repaired = Vec::new();
    for period in periods {
        if policy.settle(period)? {
            repaired.push(period.clone());
        }
    }
    Ok(repaired)
}

/// Draws undecided windows, the same ones on every run.
struct Sampler {
    state: u64,
}

impl Sampler {
    fn below(&mut self, bound: usize) -> usize {
        self.state = self.state.wrapping_mul(MULTIPLIER).wrapping_add(1);
        // The high bits are the more random.
        (self.state >> 33) as usize % bound
    }

    /// Stretches of undecided windows of this length, which stay undecided when they are repeated.
    fn suspects(
        &mut self,
        carries: &Carries,
        diagrams: &Diagrams,
        root: NodeId,
        length: usize,
    ) -> BTreeSet<Vec<usize>> {
        let is_undecided = |period: &&[usize]| {
            (0..period.len()).all(|start| {
                let sums = period.iter().cycle().skip(start).take(length);
                !diagrams.is_decided(sums.fold(root, |node, &sum| diagrams.after(node, sum)))
            })
        };
        let mut suspects = BTreeSet::new();
        for _ in 0..SAMPLES {
            let (mut window, mut node) = (Vec::new(), root);
            for _ in 0..length {
                let mut sums = Vec::from_iter(0..carries.radix());
                sums.retain(|&sum| !diagrams.is_decided(diagrams.after(node, sum)));
                let sum = sums[self.below(sums.len())];
                node = diagrams.after(node, sum);
                window.push(sum);
            }
            let stretches = (2..=length).flat_map(|period| window.windows(period));
            suspects.extend(
                stretches
                    .filter(is_undecided)
                    .take(length)
                    .map(<[_]>::to_vec),
            );
        }
        suspects
    }
}

/// The step from the diagram for one length of window to that for the next.
struct Lengthening<'s, 'a> {
    policy: &'s mut Policy<'a>,
    diagrams: &'s mut Diagrams,
    /// The new length.
    length: usize,
    /// The results of [`Self::narrow`].
    known: HashMap<(usize, NodeId, NodeId), NodeId>,
}

impl<'s, 'a> Lengthening<'s, 'a> {
    fn run(
        policy: &'s mut Policy<'a>,
        diagrams: &'s mut Diagrams,
        root: NodeId,
        length: usize,
    ) -> Result<NodeId, Failure> {
        let sums = 0..policy.carries.radix();
        let mut step = Lengthening {
            policy,
            diagrams,
            length,
            known: HashMap::new(),
        };
        let child = |sum| step.narrow(sum, step.diagrams.after(root, sum), root);
        let children = sums.map(child).collect::<Result<_, _>>()?;
        Ok(step.diagrams.branch(children))
    }

    /// For all that may follow `sum`, a part of the set in `allowed` that serves the set in `arriving`.
    fn narrow(&mut self, sum: usize, allowed: NodeId, arriving: NodeId) -> Result<NodeId, Failure> {
        if self.diagrams.is_decided(allowed) {
            return Ok(allowed);
        }
        if let Some(&node) = self.known.get(&(sum, allowed, arriving)) {
            return Ok(node);
        }
        let node = if self.diagrams.is_leaf(allowed) && self.diagrams.is_leaf(arriving) {
            let set = self.policy.choose(Case {
                length: self.length,
                sum,
                allowed: self.diagrams.carries(allowed),
                arriving: self.diagrams.carries(arriving),
            })?;
            self.diagrams.leaf(set)
        } else {
            let sums = 0..self.policy.carries.radix();
            self.policy.spend(sums.len())?;
            let child = |next| {
                let after = |node| self.diagrams.after(node, next);
                self.narrow(sum, after(allowed), after(arriving))
            };
            let children = sums.map(child).collect::<Result<_, _>>()?;
            self.diagrams.branch(children)
        };
        self.known.insert((sum, allowed, arriving), node);
        Ok(node)
    }
}
