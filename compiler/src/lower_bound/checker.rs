//! The proof that no algorithm of delay δ gets all of some inputs right. It trusts nothing from the
//! search, and rounds outward.
//!
//! Inputs that agree in their first k digits get the same first k digits of the result. Read those as
//! an integer N in base β, the *prefix*. The digits still to come are a fraction, so β^(k−δ)·F − N
//! must lie in T for each of those inputs. The checker follows every prefix that passes this test,
//! along the tree in which the inputs part. Wherever it is in doubt, it lets the prefix live.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use super::directions::directions;
use super::limits::{MAX_PREFIXES, MAX_WITNESS_DIGITS, WORK_OF_WITNESS_CHECK};
use super::{Function, Input};
use crate::budget::Budget;
use crate::geometry::Geometry;
use crate::outward::{Ball, Interval};

/// Prefixes within about this part of D_max are followed as one enclosure. Many have equal values.
const MERGED: f64 = 1e-7;

/// Whether it is proved that every algorithm of this delay gets one of `inputs` wrong.
pub fn refutes(geometry: &Geometry, function: &Function, delay: usize, inputs: &[Input]) -> bool {
    let is_word = |word: &Vec<u8>| {
        let is_digit = |&digit| usize::from(digit) < geometry.digits.len();
        word.len() <= MAX_WITNESS_DIGITS && word.iter().all(is_digit)
    };
    let is_input =
        |input: &Input| input.words.len() == function.operands && input.words.iter().all(is_word);
    if inputs.is_empty() || !inputs.iter().all(is_input) {
        return false;
    }
    let cases = inputs
        .iter()
        .map(|input| Case::new(geometry, function, input));
    let cases: Vec<Case> = cases.collect();
    let cases: Vec<&Case> = cases.iter().collect();
    let checker = Checker::new(geometry, delay);
    checker.lie_too_far_apart(&cases) || !checker.survivors(0, &cases, &[Ball::exact(0.0, 0.0)])[0]
}

/// An input, and its result F.
struct Case<'a> {
    words: &'a [Vec<u8>],
    result: Ball,
}

impl<'a> Case<'a> {
    fn new(geometry: &Geometry, function: &Function, input: &'a Input) -> Self {
        let fraction = |word: &Vec<u8>| {
            let digits = word
                .iter()
                .map(|&digit| geometry.digits[usize::from(digit)]);
            digits.rfold(Ball::exact(0.0, 0.0), |tail, digit| {
                (tail + digit) * geometry.inverse
            })
        };
        let operands: Vec<Ball> = input.words.iter().map(fraction).collect();
        Case {
            words: &input.words,
            result: function.at(&operands),
        }
    }
}

/// A half-plane that holds T: Re(`normal`·t) ≤ `reach`.
struct Side {
    normal: Ball,
    reach: f64,
}

struct Checker<'a> {
    geometry: &'a Geometry,
    delay: usize,
    /// The second half are opposite to the first, in the same order.
    sides: Vec<Side>,
    budget: Budget,
}

impl<'a> Checker<'a> {
    fn new(geometry: &'a Geometry, delay: usize) -> Self {
        let sides = directions(geometry.complex).into_iter().map(|direction| {
            let normal = Ball::exact(direction.re, direction.im);
            let reach = geometry.reach(normal);
            Side { normal, reach }
        });
        Checker {
            geometry,
            delay,
            sides: sides.collect(),
            budget: Budget::of_steps(WORK_OF_WITNESS_CHECK),
        }
    }

    /// For each side, an upper bound on −Re(normal·N) over the prefixes N of `read` digits that leave
    /// a fraction for all of `cases`.
    fn rooms(&self, read: usize, cases: &[&Case]) -> Vec<f64> {
        let scale = match read.checked_sub(self.delay) {
            Some(places) => self.geometry.base.pow(places),
            None => self.geometry.inverse.pow(self.delay - read),
        };
        let room = |side: &Side| {
            let normal = side.normal * scale;
            let left = |case: &&Case| Interval::exact(side.reach) - (normal * case.result).real();
            cases
                .iter()
                .map(|case| left(case).high)
                .fold(f64::INFINITY, f64::min)
        };
        self.sides.iter().map(room).collect()
    }

    /// `cases`, grouped by the digits that follow their first `read`. The largest group strikes most,
    /// so it comes first. There is no group once all their words have ended.
    fn branches<'c>(&self, read: usize, cases: &[&'c Case<'c>]) -> Vec<Vec<&'c Case<'c>>> {
        let mut words = cases.iter().flat_map(|case| case.words);
        if words.all(|word| word.len() <= read) {
            return Vec::new();
        }
        let mut branches: BTreeMap<Vec<u8>, Vec<&Case>> = BTreeMap::new();
        for &case in cases {
            let next = |word: &Vec<u8>| word.get(read).copied().unwrap_or(self.geometry.zero);
            let digits = case.words.iter().map(next).collect();
            branches.entry(digits).or_default().push(case);
        }
        let mut branches: Vec<_> = branches.into_values().collect();
        branches.sort_by_key(|branch| Reverse(branch.len()));
        branches
    }

    /// Whether, where the inputs first part, no N at all leaves a fraction for each. This needs no list
    /// of prefixes, of which a base near 1 has too many.
    fn lie_too_far_apart(&self, cases: &[&Case]) -> bool {
        let parting = (0..).find(|&read| self.branches(read, cases).len() != 1);
        let rooms = self.rooms(parting.expect("the words end"), cases);
        let (forward, backward) = rooms.split_at(rooms.len() / 2);
        let mut opposite = forward.iter().zip(backward);
        opposite.any(|(&one, &other)| (Interval::exact(one) + other).high < 0.0)
    }

    /// For each of `prefixes`, false if no algorithm can go on from it and get all of `cases` right.
    /// The cases agree in their first `read` digits, and each prefix has as many.
    fn survivors(&self, read: usize, cases: &[&Case], prefixes: &[Ball]) -> Vec<bool> {
        let work = self.sides.len() * (cases.len() + prefixes.len());
        if self.budget.spend(work).is_none() {
            return vec![true; prefixes.len()];
        }
        let rooms = self.rooms(read, cases);
        let is_struck = |prefix: Ball| {
            let mut sides = self.sides.iter().zip(&rooms);
            sides.any(|(side, &room)| (-prefix * side.normal).real().low > room)
        };
        let mut survives: Vec<bool> = prefixes.iter().map(|&prefix| !is_struck(prefix)).collect();

        for branch in self.branches(read, cases) {
            let living: Vec<usize> = (0..prefixes.len())
                .filter(|&place| survives[place])
                .collect();
            let work = living.len() * self.geometry.digits.len();
            if !(1..=MAX_PREFIXES).contains(&living.len()) || self.budget.spend(work).is_none() {
                break;
            }
            let mut longer = Prefixes::new(self.geometry);
            let extend = |&place: &usize| longer.add_extensions(prefixes[place]);
            let extensions: Vec<Vec<usize>> = living.iter().map(extend).collect();
            let longer_survives = self.survivors(read + 1, &branch, &longer.enclosures);
            for (place, extensions) in living.into_iter().zip(extensions) {
                survives[place] = extensions.iter().any(|&next| longer_survives[next]);
            }
        }
        survives
    }
}

/// Enclosures of prefixes, in which those that nearly coincide are one.
struct Prefixes<'a> {
    geometry: &'a Geometry,
    enclosures: Vec<Ball>,
    /// The place of the enclosure for each small square of the plane.
    places: BTreeMap<[i64; 2], usize>,
}

impl<'a> Prefixes<'a> {
    fn new(geometry: &'a Geometry) -> Self {
        Prefixes {
            geometry,
            enclosures: Vec::new(),
            places: BTreeMap::new(),
        }
    }

    /// Adds β·`prefix` + p for every digit p, and gives the places of their enclosures.
    fn add_extensions(&mut self, prefix: Ball) -> Vec<usize> {
        let (shifted, digits) = (prefix * self.geometry.base, &self.geometry.digits);
        digits
            .iter()
            .map(|&digit| self.add(shifted + digit))
            .collect()
    }

    fn add(&mut self, prefix: Ball) -> usize {
        let side = MERGED * self.geometry.d_max;
        let square = [prefix.re, prefix.im].map(|part| (part / side).round() as i64);
        let place = *self.places.entry(square).or_insert(self.enclosures.len());
        match self.enclosures.get_mut(place) {
            None => self.enclosures.push(prefix),
            Some(known) => {
                let distance = (prefix - Ball::exact(known.re, known.im)).modulus().high;
                known.radius = match distance.is_nan() {
                    true => f64::INFINITY,
                    false => known.radius.max(distance),
                };
            }
        }
        place
    }
}
