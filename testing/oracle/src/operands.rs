//! Makers of operands. They search in floating point: an operand needs no proof.

use num_complex::Complex64;

use crate::field::Element;
use crate::limits::{DIVISOR_BEAM, DIVISOR_ESCAPE};
use crate::system::{Data, modulus, pair};
use crate::{Rng, System};

impl System {
    /// A word of uniformly random digits.
    pub fn random_word(&self, rng: &mut Rng, length: usize) -> Vec<u8> {
        (0..length)
            .map(|_| rng.below(self.digit_count()) as u8)
            .collect()
    }

    /// Every word of this length, in lexicographic order.
    pub fn all_words(&self, length: usize) -> impl Iterator<Item = Vec<u8>> + use<> {
        let last = (self.digit_count() - 1) as u8;
        std::iter::successors(Some(vec![0; length]), move |word| {
            let place = word.iter().rposition(|&digit| digit < last)?;
            let mut next = word.clone();
            next[place] += 1;
            next[place + 1..].fill(0);
            Some(next)
        })
    }

    /// The word whose value goes furthest in a direction, given as real and imaginary parts.
    pub fn extreme_word(&self, direction: (f64, f64), length: usize) -> Vec<u8> {
        let turn = self.0.base_view.conj() / modulus(self.0.base_view);
        let mut weight = Complex64::new(direction.0, -direction.1);
        let furthest = |_| {
            weight *= turn;
            let reach = |digit| (weight * self.digit_view(digit)).re;
            let further = |best, digit| {
                if reach(digit) > reach(best) {
                    digit
                } else {
                    best
                }
            };
            self.indices().fold(self.zero(), further)
        };
        (0..length).map(furthest).collect()
    }

    /// `prefix`, continued to `length` digits so that the value is small, but is 0 at no length
    /// beyond the prefix. That is a long disguised zero where the system has one with this prefix,
    /// and otherwise a smallest divisor. Panics as [`System::value`] does.
    pub fn small_divisor(&self, prefix: &[u8], length: usize) -> Vec<u8> {
        self.pull_inward(prefix, length, false)
    }

    /// As [`System::small_divisor`], but the value may become exactly 0, and then stays so.
    pub fn toward_zero(&self, prefix: &[u8], length: usize) -> Vec<u8> {
        self.pull_inward(prefix, length, true)
    }

    /// A beam search on v ← βv + d. The v are exact, since β would magnify any rounding.
    fn pull_inward(&self, prefix: &[u8], length: usize, allow_zero: bool) -> Vec<u8> {
        let Data { field, base, .. } = &*self.0;
        let start = prefix.iter().fold(field.zero(), |v, &digit| {
            field.mul_add(
                base,
                &v,
                self.digit(digit).unwrap_or_else(|error| panic!("{error}")),
            )
        });
        let mut beam = vec![(field.to_complex(&start), start)];
        let mut history = Vec::new();
        let escape = DIVISOR_ESCAPE * self.bound();
        while prefix.len() + history.len() < length && modulus(beam[0].0) < escape {
            let links;
            (beam, links) = self.smallest_children(&beam, allow_zero);
            history.push(links);
        }
        let mut entry = 0;
        let mut word = Vec::new();
        for links in history.iter().rev() {
            let (parent, digit) = links[entry];
            word.push(digit);
            entry = parent;
        }
        word.extend(prefix.iter().rev());
        word.reverse();
        word.extend(self.extreme_word(pair(-beam[0].0), length.saturating_sub(word.len())));
        word
    }

    /// The next beam, smallest first, and for each entry its parent and digit.
    fn smallest_children(&self, beam: &Beam, allow_zero: bool) -> (Beam, Vec<(usize, u8)>) {
        let Data {
            field,
            base,
            digits,
            base_view,
            ..
        } = &*self.0;
        let mut moves = Vec::new();
        for (parent, (view, _)) in beam.iter().enumerate() {
            let child = |digit| (base_view * view + self.digit_view(digit)).norm_sqr();
            moves.extend(self.indices().map(|digit| (child(digit), parent, digit)));
        }
        moves.sort_by(|a, b| a.0.total_cmp(&b.0));
        let (mut children, mut links) = (Beam::new(), Vec::new());
        for (_, parent, digit) in moves {
            let v = field.mul_add(base, &beam[parent].1, &digits[usize::from(digit)]);
            let view = field.to_complex(&v);
            if (allow_zero || !v.is_zero()) && children.iter().all(|(seen, _)| *seen != view) {
                children.push((view, v));
                links.push((parent, digit));
            }
            if children.len() == DIVISOR_BEAM {
                break;
            }
        }
        (children, links)
    }
}

type Beam = Vec<(Complex64, Element)>;
