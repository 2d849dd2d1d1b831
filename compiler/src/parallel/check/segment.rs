//! Closed intervals with exact ends, in a real field. Nothing here rounds.

use std::ops::Add;

use numsys_algebra::{Element, Field, RBig};

/// The numbers from `low` to `high`.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Segment {
    pub low: Element,
    pub high: Element,
}

impl Segment {
    pub fn point(value: &Element) -> Segment {
        Segment {
            low: value.clone(),
            high: value.clone(),
        }
    }
}

impl Add for &Segment {
    type Output = Segment;

    fn add(self, other: &Segment) -> Segment {
        Segment {
            low: &self.low + &other.low,
            high: &self.high + &other.high,
        }
    }
}

/// The operations on segments that need the field's order or its product.
#[derive(Clone, Copy)]
pub(super) struct RealField<'a> {
    pub field: &'a Field,
}

impl RealField<'_> {
    /// `None` unless `value` is finite.
    pub fn exactly(self, value: f64) -> Option<Element> {
        Some(self.field.rational(&RBig::try_from(value).ok()?))
    }

    pub fn less(self, a: &Element, b: &Element) -> bool {
        self.field.re_sign(&(a - b)).is_lt()
    }

    pub fn min<'e>(self, a: &'e Element, b: &'e Element) -> &'e Element {
        if self.less(b, a) { b } else { a }
    }

    pub fn max<'e>(self, a: &'e Element, b: &'e Element) -> &'e Element {
        if self.less(a, b) { b } else { a }
    }

    /// The least segment that holds both.
    pub fn hull(self, a: &Segment, b: &Segment) -> Segment {
        Segment {
            low: self.min(&a.low, &b.low).clone(),
            high: self.max(&a.high, &b.high).clone(),
        }
    }

    pub fn times(self, Segment { low, high }: &Segment, factor: &Element) -> Segment {
        let [low, high] = match self.field.re_sign(factor).is_lt() {
            true => [high, low],
            false => [low, high],
        };
        Segment {
            low: self.field.mul(low, factor),
            high: self.field.mul(high, factor),
        }
    }

    /// The hull of an alphabet, which holds 0.
    pub fn alphabet<'e>(self, digits: impl Iterator<Item = &'e Element>) -> Segment {
        digits.fold(Segment::point(&self.field.zero()), |hull, digit| {
            self.hull(&hull, &Segment::point(digit))
        })
    }

    /// The hull of all 0.a₁a₂… with digits in a segment. Two places at a time, so that the ratio is
    /// positive for either sign of β, it is (digits·β + digits)/(β² − 1).
    pub fn fractions(self, digits: &Segment, base: &Element) -> Option<Segment> {
        let field = self.field;
        let scale = field.inv(&(&field.mul(base, base) - &field.one()))?;
        Some(self.times(&(&self.times(digits, base) + digits), &scale))
    }
}
