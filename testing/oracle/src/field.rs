//! Exact arithmetic in Z[θ, 1/m], where m is the common denominator of the base and the digits.
//!
//! An element is (c₀ + c₁θ + …)/m^k, never reduced, so no step takes a gcd. The polynomial of θ is
//! irreducible, so an element is 0 exactly when its coordinates are. A transcendental θ has no
//! polynomial, and the same holds of it. Its elements have as many coordinates as they need.

use std::borrow::Cow;

use num_bigint::BigInt;
use num_complex::Complex64;
use num_traits::{One, Pow, Zero};

use crate::ball::{Ball, join};
use crate::limits::{LEVELS, MAX_DEGREE, VIEW_BITS};
use crate::root::{Root, precision};
use crate::transcendental::{Transcendental, product_in_words};

#[derive(Clone, Debug)]
pub struct Element {
    coordinates: Vec<BigInt>,
    /// The power of m in the denominator.
    scale: u64,
}

impl Element {
    pub fn is_zero(&self) -> bool {
        self.coordinates.iter().all(Zero::is_zero)
    }
}

#[derive(Debug)]
pub struct Field {
    denominator: BigInt,
    theta: Generator,
}

#[derive(Debug)]
enum Generator {
    Algebraic {
        /// The polynomial of θ without its leading 1.
        tail: Vec<BigInt>,
        root: Box<Root>,
    },
    Transcendental(Box<Transcendental>),
}

impl Field {
    pub fn new(
        polynomial: &[BigInt],
        near: Complex64,
        denominator: BigInt,
    ) -> Result<Self, String> {
        Ok(Self {
            denominator,
            theta: Generator::Algebraic {
                tail: polynomial[..polynomial.len() - 1].to_vec(),
                root: Root::new(polynomial, near)?.into(),
            },
        })
    }

    pub fn transcendental(theta: Transcendental, denominator: BigInt) -> Self {
        let theta = Generator::Transcendental(theta.into());
        Self { denominator, theta }
    }

    /// `coordinates`/`denominator`, for a denominator that divides m.
    pub fn fraction(&self, coordinates: &[BigInt], denominator: &BigInt) -> Element {
        if denominator.is_one() {
            return self.reduced(coordinates.to_vec(), 0);
        }
        let factor = &self.denominator / denominator;
        self.reduced(coordinates.iter().map(|c| c * &factor).collect(), 1)
    }

    pub fn zero(&self) -> Element {
        self.reduced(Vec::new(), 0)
    }

    pub fn one(&self) -> Element {
        self.reduced(vec![BigInt::one()], 0)
    }

    fn reduced(&self, mut coordinates: Vec<BigInt>, scale: u64) -> Element {
        let Generator::Algebraic { tail, .. } = &self.theta else {
            let last = coordinates.iter().rposition(|c| !c.is_zero());
            coordinates.resize(last.map_or(1, |last| last + 1), BigInt::ZERO);
            return Element { coordinates, scale };
        };
        while coordinates.len() > tail.len() {
            let top = coordinates.pop().unwrap_or_default();
            let start = coordinates.len() - tail.len();
            for (sum, c) in coordinates[start..].iter_mut().zip(tail) {
                if !c.is_zero() {
                    *sum -= c * &top;
                }
            }
        }
        coordinates.resize(tail.len(), BigInt::ZERO);
        Element { coordinates, scale }
    }

    /// The coordinates of `a`·m^`scale`, for a scale not below its own.
    fn numerator<'a>(&self, a: &'a Element, scale: u64) -> Cow<'a, [BigInt]> {
        if scale == a.scale || a.is_zero() {
            return Cow::Borrowed(&a.coordinates);
        }
        let factor = Pow::pow(&self.denominator, scale - a.scale);
        a.coordinates.iter().map(|c| c * &factor).collect()
    }

    fn zip(&self, a: &Element, b: &Element, op: fn(&BigInt, &BigInt) -> BigInt) -> Element {
        let scale = a.scale.max(b.scale);
        let (a, b) = (self.numerator(a, scale), self.numerator(b, scale));
        let zero = BigInt::ZERO;
        let at = |k: usize| op(a.get(k).unwrap_or(&zero), b.get(k).unwrap_or(&zero));
        self.reduced((0..a.len().max(b.len())).map(at).collect(), scale)
    }

    pub fn add(&self, a: &Element, b: &Element) -> Element {
        self.zip(a, b, |a, b| a + b)
    }

    pub fn sub(&self, a: &Element, b: &Element) -> Element {
        self.zip(a, b, |a, b| a - b)
    }

    pub fn mul(&self, a: &Element, b: &Element) -> Element {
        let scale = a.scale + b.scale;
        let terms = |x: &Element| x.coordinates.iter().filter(|c| !c.is_zero()).count();
        let (a, b) = if terms(a) <= terms(b) { (a, b) } else { (b, a) };
        if b.coordinates.len() > MAX_DEGREE
            && let Some(product) = product_in_words(&a.coordinates, &b.coordinates)
        {
            return self.reduced(product, scale);
        }
        let mut product = vec![BigInt::ZERO; a.coordinates.len() + b.coordinates.len() - 1];
        for (i, a) in a
            .coordinates
            .iter()
            .enumerate()
            .filter(|(_, a)| !a.is_zero())
        {
            for (sum, b) in product[i..].iter_mut().zip(&b.coordinates) {
                if sum.is_zero() {
                    *sum = a * b;
                } else {
                    *sum += a * b;
                }
            }
        }
        self.reduced(product, scale)
    }

    /// a·b + c.
    pub fn mul_add(&self, a: &Element, b: &Element, c: &Element) -> Element {
        self.add(&self.mul(a, b), c)
    }

    pub fn pow(&self, a: &Element, exponent: u64) -> Element {
        (0..u64::BITS - exponent.leading_zeros())
            .rev()
            .fold(self.one(), |power, bit| {
                let square = self.mul(&power, &power);
                if exponent >> bit & 1 == 1 {
                    self.mul(&square, a)
                } else {
                    square
                }
            })
    }

    fn enclose(&self, coordinates: &[BigInt], level: usize) -> Ball {
        match (coordinates, &self.theta) {
            ([integer], _) => Ball::integer(integer, precision(level)),
            (_, Generator::Algebraic { root, .. }) => {
                (root.enclosure(level)).polynomial(coordinates, precision(level))
            }
            (_, Generator::Transcendental(theta)) => theta.enclose(coordinates, level),
        }
    }

    /// The levels of precision to try for a number with these coordinates.
    fn levels(&self, coordinates: &[BigInt]) -> std::ops::Range<usize> {
        match &self.theta {
            Generator::Algebraic { .. } => 0..LEVELS,
            Generator::Transcendental(theta) => theta.likely_level(coordinates.len())..LEVELS,
        }
    }

    /// A non-zero integer of the field as m·2^e, where m has a relative error of a few roundings.
    fn view(&self, coordinates: &[BigInt]) -> (Complex64, i64) {
        for level in self.levels(coordinates) {
            let ball = self.enclose(coordinates, level);
            if ball.is_accurate(VIEW_BITS) && ball.log_lower().is_some() {
                return ball.split();
            }
            // The norm of a non-zero algebraic integer is at least 1.
            if let Generator::Algebraic { root, .. } = &self.theta
                && ball.log_upper() < -log_height(root, coordinates) * coordinates.len() as i64
            {
                break;
            }
        }
        panic!("the polynomial of θ is reducible: a non-zero element has the value 0");
    }

    /// a/b for b ≠ 0, with a relative error of a few roundings unless it leaves the range of `f64`.
    pub fn ratio(&self, a: &Element, b: &Element) -> Complex64 {
        if a.is_zero() {
            return Complex64::ZERO;
        }
        let scale = a.scale.max(b.scale);
        let [(a, a_exponent), (b, b_exponent)] =
            [a, b].map(|x| self.view(&self.numerator(x, scale)));
        join(a / b, a_exponent - b_exponent)
    }

    pub fn to_complex(&self, a: &Element) -> Complex64 {
        self.ratio(a, &self.one())
    }

    /// Whether |w| ≤ |u| + |v|, exactly.
    ///
    /// With W = |w|² and so on, that holds when S = W − U − V ≤ 0 or G = S² − 4UV ≤ 0. Once the
    /// denominators are cleared, G is an algebraic integer, symmetric in θ and its complex
    /// conjugate. Unless G is 0 its norm is at least 1, so a small enough enclosure proves a tie.
    /// With a transcendental θ, which is real, a tie is an identity of polynomials.
    pub fn is_within_sum(&self, w: &Element, u: &Element, v: &Element) -> bool {
        let scale = w.scale.max(u.scale).max(v.scale);
        let integers = [w, u, v].map(|x| self.numerator(x, scale));
        let tie = match &self.theta {
            Generator::Algebraic { tail, root } => {
                let degree = tail.len() as i64;
                let conjugates = if root.is_known_real() {
                    degree
                } else {
                    degree * (degree - 1) / 2
                };
                let height = integers
                    .iter()
                    .map(|x| log_height(root, x))
                    .fold(0, i64::max);
                -(4 * height + 4) * (conjugates - 1).max(0)
            }
            Generator::Transcendental(_) => {
                let is_plus_or_minus_w =
                    |x: &Element| self.add(w, x).is_zero() || self.sub(w, x).is_zero();
                if [self.add(u, v), self.sub(u, v)]
                    .iter()
                    .any(is_plus_or_minus_w)
                {
                    return true;
                }
                i64::MIN
            }
        };
        let decide = |level| {
            let bits = precision(level);
            let [w, u, v] = integers
                .each_ref()
                .map(|x| self.enclose(x, level).modulus_squared(bits));
            let s = w.sub(&u, bits).sub(&v, bits);
            let g = s
                .mul(&s, bits)
                .sub(&u.add(&u, bits).mul(&v.add(&v, bits), bits), bits);
            if s.is_negative() || g.is_negative() || g.log_upper() <= tie {
                Some(true)
            } else {
                (s.is_positive() && g.is_positive()).then_some(false)
            }
        };
        self.levels(&integers[0])
            .find_map(decide)
            .expect("enough bits decide any comparison")
    }
}

/// The integer with these coordinates, one for each degree, is below 2 to this power in every embedding.
fn log_height(theta: &Root, coordinates: &[BigInt]) -> i64 {
    let widest = coordinates.iter().map(BigInt::bits).max().unwrap_or(0) as i64;
    widest + (theta.log_bound() + 1) * (coordinates.len() as i64 - 1)
}
