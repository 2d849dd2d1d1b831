//! Rounded words: plain fixed point, in the coordinates u + vτ. They serve any base and any constant.
//!
//! τ is the generator of an imaginary quadratic field, in which the digits' maps are short, and i in any
//! other. A real system has only u.

use numsys_algebra::{Element, Enclosure, IBig};
use numsys_plan::hardware::{Map, Word};
use numsys_spec::System;

use super::Constant;
use crate::outward::{Ball, bits_above};

/// The bits that are computed beyond those asked for and those of all the factors. A few products and
/// one quotient lose fewer than 8 of them, so the final rounding leaves an error below 1.
const GUARD_BITS: usize = 24;

/// The coordinates of rounded words.
#[derive(Clone, Debug)]
pub(crate) struct Rounded<'a> {
    system: &'a System,
    /// τ, unless it is i or the system is real.
    generator: Option<Element>,
    /// τ, or `None` in a real system.
    pub tau: Option<Ball>,
}

impl<'a> Rounded<'a> {
    pub fn new(system: &'a System) -> Rounded<'a> {
        let field = &system.field;
        let generator = (field.degree() == 2 && !field.is_real()).then(|| field.generator());
        let tau = (generator.as_ref()).map_or(Ball::exact(0.0, 1.0), |tau| Ball::of(field, tau));
        Rounded {
            system,
            generator,
            tau: (!field.is_real()).then_some(tau),
        }
    }

    /// What each coordinate counts, as text.
    pub fn basis(&self) -> Vec<String> {
        let shown = self.generator.as_ref().map(|tau| self.system.show(tau));
        let tau = self.tau.map(|_| shown.unwrap_or("i".to_owned()));
        ["1".to_owned()].into_iter().chain(tau).collect()
    }

    /// For each coordinate, the γ for which it is Re(γ·x).
    pub fn forms(&self) -> Vec<Ball> {
        let Some(tau) = self.tau else {
            return vec![Ball::exact(1.0, 0.0)];
        };
        let form =
            |u: f64, v: f64| Ball::from_parts(u.into(), (tau.real() * u - v) / tau.imaginary());
        vec![form(1.0, 0.0), form(0.0, 1.0)]
    }

    /// An upper bound on the modulus of a word whose coordinates are at most 1.
    pub fn modulus_per_coordinate(&self) -> f64 {
        self.tau.map_or(1.0, |tau| (tau.modulus() + 1.0).high)
    }

    /// The word of `constant`·2^`bits`, within 1 in each coordinate.
    pub fn word(&self, constant: &Constant, bits: usize) -> Word {
        self.columns(constant, bits).swap_remove(0)
    }

    /// The product by `constant`, with each entry of its matrix within 2^−`bits`.
    ///
    /// On a word whose coordinates are at most 2^`bits`, it errs by at most [`Rounded::map_error`].
    pub fn map(&self, constant: &Constant, bits: usize) -> Map {
        map_of(&self.columns(constant, bits), bits)
    }

    /// The same for `constant`·2^`shift`, from the real and imaginary parts of a number to a word. The shift is
    /// at least −`bits`.
    pub fn map_of_parts(&self, constant: &Constant, shift: i64, bits: usize) -> Map {
        let scale = usize::try_from(shift + bits as i64).expect("the shift is not too low");
        map_of(&self.columns_on(constant, scale, None), bits)
    }

    /// In each coordinate: 1 for each row that drops bits, and 1 for each rounded entry.
    pub fn map_error(map: &Map) -> usize {
        map.roundings() + map.rows.len()
    }

    /// The words of `constant`·2^`bits` times each member of the basis.
    fn columns(&self, constant: &Constant, bits: usize) -> Vec<Word> {
        self.columns_on(constant, bits, self.generator.as_ref())
    }

    /// The same for the basis of 1 and `second`, which is τ, or i if it is `None`.
    fn columns_on(&self, constant: &Constant, bits: usize, second: Option<&Element>) -> Vec<Word> {
        let (system, field) = (self.system, &self.system.field);
        let sizes = constant
            .factors(system)
            .into_iter()
            .chain(self.forms())
            .chain(self.tau);
        let size_bits = sizes.map(|size| bits_above(size.modulus().high).max(0) as usize);
        let working = bits + GUARD_BITS + size_bits.sum::<usize>();
        let times = |a: &Enclosure, b: &Enclosure| Enclosure {
            re: (&a.re * &b.re - &a.im * &b.im) >> working,
            im: (&a.re * &b.im + &a.im * &b.re) >> working,
            bits: working,
        };
        let power = system.enclose_base_power(constant.power, working);
        let mut value = times(&power, &field.enclose(&constant.element, working));
        if let Some(foreign) = &constant.foreign {
            value = times(&value, &system.scope.field().enclose(foreign, working));
        }
        let rounded = |fine: IBig| ((fine >> (working - bits - 1)) + IBig::ONE) >> 1;
        if self.tau.is_none() {
            return vec![vec![rounded(value.re)]];
        }
        let enclosed = |member: Option<&Element>| match member {
            Some(generator) => field.enclose(generator, working),
            None => Enclosure {
                re: IBig::ZERO,
                im: IBig::ONE << working,
                bits: working,
            },
        };
        let tau = enclosed(self.generator.as_ref());
        let word = |value: &Enclosure| {
            let v = (&value.im << working) / &tau.im;
            vec![rounded(&value.re - ((&v * &tau.re) >> working)), rounded(v)]
        };
        vec![word(&value), word(&times(&value, &enclosed(second)))]
    }
}

/// The map with these `columns`, over 2^`bits`.
fn map_of(columns: &[Word], bits: usize) -> Map {
    let row = |index: usize| columns.iter().map(|column| column[index].clone()).collect();
    Map::of_matrix(&Vec::from_iter((0..columns.len()).map(row)), bits)
}
