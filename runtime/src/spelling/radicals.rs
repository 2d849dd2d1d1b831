//! Principal roots. Each is found among those that the spec or the text has taken, or else is
//! adjoined to the ring as a formal one.

use alloc::vec::Vec;

use dashu_int::IBig;
use numsys_plan::Notation;
use numsys_plan::reading::Turn;

use super::SpellingError;
use super::field::Exact;
use super::real_root::RealRoot;
use super::ring::{FormalRoot, Ring, RingElement};
use crate::big::Fraction;

/// Independent square roots of integers in a field of degree up to 16.
const MAX_OWN_ROOTS: usize = 4;

/// A ring, and the roots that are known in it.
pub(super) struct Roots<'a> {
    pub ring: Ring,
    pub notation: &'a Notation,
    has_read_radicals: bool,
    /// Square roots of integers, no product of which is a square.
    of_integers: Vec<IntegerRoot>,
    /// All other roots.
    of_others: Vec<KnownRoot>,
    /// The formal 2·cos(2π/n), each after its n.
    pub formal_cosines: Vec<(u32, RingElement)>,
}

struct IntegerRoot {
    square: IBig,
    root: RingElement,
}

struct KnownRoot {
    radicand: Fraction,
    index: u32,
    root: RingElement,
}

impl<'a> Roots<'a> {
    pub fn new(notation: &'a Notation) -> Self {
        Roots {
            ring: Ring::new(notation),
            notation,
            has_read_radicals: false,
            of_integers: Vec::new(),
            of_others: Vec::new(),
            formal_cosines: Vec::new(),
        }
    }

    pub fn imaginary_unit(&mut self) -> Exact<RingElement> {
        self.principal(&self.ring.integer(-1), 2)
    }

    /// The root whose argument is above −π/`index` and at most π/`index`. For an odd `index`, the
    /// radicand must not be a negative rational.
    pub fn principal(&mut self, radicand: &RingElement, index: u32) -> Exact<RingElement> {
        self.read_radicals()?;
        if let Some(root) = self.root_of_imaginary(radicand, index)? {
            return Ok(root);
        }
        let radicand = radicand.in_field()?;
        // Going through a multiple of a known radicand could bring in a formal root for nothing.
        let mut of_index = self.of_others.iter().filter(|known| known.index == index);
        if let Some(known) = of_index.find(|known| known.radicand.has_coordinates_of(radicand)) {
            return Ok(known.root.clone());
        }
        let root = match (radicand.as_rational(), index) {
            (Some((numerator, denominator)), 2) => {
                return self.rational_square_root(numerator, denominator);
            }
            (None, 2) => self.irrational_square_root(radicand)?,
            _ => self.higher_root(radicand, index)?,
        };
        self.of_others.push(KnownRoot {
            radicand: radicand.clone(),
            index,
            root: root.clone(),
        });
        Ok(root)
    }

    /// The root of a rational multiple of i, unless one like it is known.
    fn root_of_imaginary(
        &mut self,
        radicand: &RingElement,
        index: u32,
    ) -> Exact<Option<RingElement>> {
        if radicand.as_rational().is_some() {
            return Ok(None);
        }
        let square = self.ring.multiply(radicand, radicand)?;
        let is_imaginary = square.as_rational().is_some_and(|(m, _)| *m < IBig::ZERO);
        let known = radicand
            .in_field()
            .map(|radicand| self.multiples(radicand, index));
        if !is_imaginary || known.is_ok_and(|known| known.is_ok_and(|known| !known.is_empty())) {
            return Ok(None);
        }
        let minus_i = self.imaginary_unit()?.negated();
        let height = self.ring.multiply(radicand, &minus_i)?;
        let (modulus, steps) = match height.as_rational() {
            Some((m, _)) if *m < IBig::ZERO => (height.negated(), 4 * index - 1),
            Some(_) => (height, 1),
            None => return Ok(None),
        };
        let (modulus, phase) = (
            self.principal(&modulus, index)?,
            self.root_of_unity(Turn::new(steps, 4 * index))?,
        );
        self.ring.multiply(&modulus, &phase).map(Some)
    }

    /// Each known root whose radicand `radicand` is a positive rational multiple of, after that multiple.
    fn multiples(
        &self,
        radicand: &Fraction,
        index: u32,
    ) -> Exact<Vec<((IBig, IBig), RingElement)>> {
        let mut multiples = Vec::new();
        for known in self.of_others.iter().filter(|known| known.index == index) {
            let ratio = self.ring.field.ratio(radicand, &known.radicand)?;
            let ratio = ratio.filter(|(m, n)| m.sign() == n.sign());
            multiples.extend(
                ratio.map(|(m, n)| ((&m * m.signum(), &n * n.signum()), known.root.clone())),
            );
        }
        Ok(multiples)
    }

    fn irrational_square_root(&mut self, square: &Fraction) -> Exact<RingElement> {
        let Some(((m, n), root)) = self.multiples(square, 2)?.into_iter().next() else {
            return self.ring.adjoin(FormalRoot::Square(square.clone()));
        };
        let factor = self.rational_square_root(&m, &n)?;
        self.ring.multiply(&factor, &root)
    }

    fn higher_root(&mut self, radicand: &Fraction, index: u32) -> Exact<RingElement> {
        if let Some((m, n)) = radicand.as_rational()
            && let Some(root) = self
                .ring
                .field
                .integer_root(&self.cleared(m, n, index)?, index)?
        {
            return self.ring.rational(root, n);
        }
        for ((m, n), known) in self.multiples(radicand, index)? {
            if let Some(factor) = self
                .ring
                .field
                .integer_root(&self.cleared(&m, &n, index)?, index)?
            {
                return self.ring.scale(&known, &factor, &n);
            }
        }
        let (m, n) = radicand.as_rational().ok_or(SpellingError::OutsideField)?;
        if *m < IBig::ZERO {
            let modulus = self.principal(&radicand.opposite().into(), index)?;
            let phase = self.root_of_unity(Turn::new(1, 2 * index))?;
            return self.ring.multiply(&modulus, &phase);
        }
        let radicand = self.cleared(m, n, index)?;
        let root = self
            .ring
            .adjoin(FormalRoot::Real(RealRoot::Radical { radicand, index }))?;
        self.ring.scale(&root, &IBig::ONE, n)
    }

    /// The integer whose root is n times that of m/n.
    fn cleared(&self, m: &IBig, n: &IBig, index: u32) -> Exact<IBig> {
        (1..index).try_fold(m.clone(), |product, _| self.ring.field.times(&product, n))
    }

    /// √(m/n) is √(mn)/n, for a positive n.
    fn rational_square_root(&mut self, m: &IBig, n: &IBig) -> Exact<RingElement> {
        let square = self.cleared(m, n, 2)?;
        let root = match self.known_square_root(&square)? {
            Some(root) => root,
            None => {
                let root = self
                    .ring
                    .adjoin(FormalRoot::Square(self.ring.field.integer(square.clone())))?;
                self.of_integers.push(IntegerRoot {
                    square,
                    root: root.clone(),
                });
                root
            }
        };
        self.ring.scale(&root, &IBig::ONE, n)
    }

    /// The root of `square` as a rational multiple of a product of the roots met so far.
    fn known_square_root(&self, square: &IBig) -> Exact<Option<RingElement>> {
        let (ring, field) = (&self.ring, &self.ring.field);
        for subset in 0..1_usize << self.of_integers.len() {
            let factors = || {
                let all = self.of_integers.iter().enumerate();
                all.filter_map(|(bit, known)| (subset >> bit & 1 == 1).then_some(known))
            };
            let product = factors().try_fold(IBig::ONE, |product, known| {
                field.times(&product, &known.square)
            })?;
            let Some(multiple) = field.integer_root(&field.times(square, &product)?, 2)? else {
                continue;
            };
            let root = factors().try_fold(ring.integer(multiple), |root, known| {
                ring.multiply(&root, &known.root)
            })?;
            // Each two imaginary factors make a factor −1.
            let imaginary = factors().filter(|known| known.square < IBig::ZERO).count();
            let root = if (imaginary / 2) % 2 == 0 {
                root
            } else {
                root.negated()
            };
            return ring.scale(&root, &product.signum(), &product).map(Some);
        }
        Ok(None)
    }

    /// Takes in the notation's radicals, when they are first needed.
    fn read_radicals(&mut self) -> Exact<()> {
        if core::mem::replace(&mut self.has_read_radicals, true) {
            return Ok(());
        }
        for radical in self.notation.radicals.iter() {
            let (radicand, index) = (Fraction::read(&radical.radicand), radical.index);
            let root = RingElement::from(Fraction::read(&radical.root));
            let (Some((m, n)), 2) = (radicand.as_rational(), index) else {
                self.of_others.push(KnownRoot {
                    radicand,
                    index,
                    root,
                });
                continue;
            };
            let square = self.cleared(m, n, 2)?;
            if self.of_integers.len() < MAX_OWN_ROOTS && self.known_square_root(&square)?.is_none()
            {
                let root = self.ring.scale(&root, n, &IBig::ONE)?;
                self.of_integers.push(IntegerRoot { square, root });
            }
        }
        Ok(())
    }
}
