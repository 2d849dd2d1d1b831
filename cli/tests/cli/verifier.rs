//! An outside checker of Select, which reads only the JSON of `check --tables`.

use std::collections::BTreeSet;

use num_complex::Complex64 as C;
use serde_json::Value;

use crate::{integer, list, point, real};

/// A convex set, as the greatest Re(γ·z) over it for each γ.
pub type Reach<'a> = Box<dyn Fn(C) -> f64 + 'a>;

/// A coefficient times a product of 0, 1 or 2 inputs.
#[derive(Clone, Copy)]
pub struct Term {
    pub coefficient: C,
    pub degree: usize,
}

pub struct Plane<'a> {
    report: &'a Value,
    pub base: C,
    tau: C,
    pub digits: Vec<C>,
    pub is_complex: bool,
}

pub fn greatest(values: impl Iterator<Item = f64>) -> f64 {
    values.fold(f64::MIN, f64::max)
}

impl<'a> Plane<'a> {
    pub fn new(report: &'a Value) -> Self {
        Plane {
            report,
            base: point(&report["base"]),
            tau: point(&report["field"]["tau"]),
            digits: list(&report["alphabet"]).iter().map(point).collect(),
            is_complex: report["complex"] == true,
        }
    }

    pub fn digit_reach(&self, direction: C) -> f64 {
        greatest(self.digits.iter().map(|a| (direction * a).re))
    }

    /// That of T.
    pub fn reach(&self, direction: C) -> f64 {
        let weights = (1..)
            .map(|k| self.base.powi(-k))
            .take_while(|weight| weight.norm() > 1e-16);
        weights
            .map(|weight| self.digit_reach(direction * weight))
            .sum()
    }

    /// H, for the sum of `terms`, over a divisor if the operation has one.
    pub fn increment(&self, operation: &Value, terms: &[Term]) -> Reach<'_> {
        let scale = self.base.powi(-integer(&operation["delay"]) as i32);
        if let Some(least) = operation["radicand"]["least_root"].as_f64() {
            let largest = greatest(self.digits.iter().map(|a| a.norm()));
            return Box::new(move |g| match self.has_positive_base() {
                true => self.digit_reach(g) / (2.0 * least),
                false => largest * g.norm() / (2.0 * least),
            });
        }
        if let Some(least) = operation["least_divisor"].as_f64() {
            assert!(least <= real(&operation["d_min"]) / scale.norm() * (1.0 + 1e-12));
            let (largest, d_max) = (
                greatest(self.digits.iter().map(|a| a.norm())),
                real(&self.report["d_max"]),
            );
            let sum = |by_degree: [f64; 3]| -> f64 {
                terms
                    .iter()
                    .map(|term| term.coefficient.norm() * by_degree[term.degree])
                    .sum()
            };
            let value = sum([1.0, d_max, d_max * d_max]);
            let step = sum([self.base.norm(), largest, 2.0 * largest * d_max]);
            let radius = (step + largest * value / least) / least;
            return Box::new(move |g| radius * g.norm());
        }
        let terms = terms.to_vec();
        Box::new(move |g| {
            let reach = |&Term {
                             coefficient,
                             degree,
                         }| {
                let g = g * scale * coefficient;
                match degree {
                    0 => (g * self.base).re.max(0.0),
                    1 => self.digit_reach(g),
                    _ => 2.0 * greatest(self.digits.iter().map(|a| self.reach(g * a))),
                }
            };
            terms.iter().map(reach).sum()
        })
    }

    /// Where the first residual of a root lies. It also holds the radicand's bounds against each other.
    pub fn start_of_root(&self, operation: &Value) -> Option<Reach<'_>> {
        let bound = |name: &str| operation["radicand"][name].as_f64();
        let (radius, first, b) = (bound("radius")?, bound("largest_first")?, self.base.norm());
        let scale = b.powi(integer(&operation["delay"]) as i32 - 1);
        let largest = greatest(self.digits.iter().map(|a| a.norm()));
        let leading = [
            0.99 * radius - real(&self.report["d_max"]),
            b * b * radius + (b + 1.0) * largest,
        ];
        assert!(bound("least_root")?.powi(2) <= scale * leading[0] * (1.0 + 1e-12));
        assert!(leading[1] <= scale * first * first * (1.0 + 1e-12));
        Some(Box::new(move |g| match self.has_positive_base() {
            true => first * g.re.max(0.0),
            false => first * g.norm(),
        }))
    }

    pub fn has_positive_base(&self) -> bool {
        !self.is_complex && self.base.re > 0.0
    }

    pub fn is_unsigned(&self) -> bool {
        self.has_positive_base() && self.digits.iter().all(|a| a.re >= 0.0)
    }

    /// Whether the first estimate, and the next from any cell, can fall only where there is a digit.
    pub fn table_holds(&self, table: &Value, increment: &Reach<'_>, start: &Reach<'_>) -> bool {
        let [width, height] = [0, 1].map(|k| 2f64.powi(integer(&table["exponents"][k]) as i32));
        let (error, corner) = (
            real(&table["tolerance"]),
            [0, 1].map(|k| integer(&table["corner"][k])),
        );
        let edges = [
            C::from(width),
            self.tau * height * f64::from(self.is_complex),
        ];
        // A cell is clear of a convex set if a line with one of these normals parts them.
        let span = if self.is_complex { -5..=5 } else { 0..=0 };
        let normals = span.flat_map(|y| (-5..=5).map(move |x| (f64::from(x), f64::from(y))));
        let sides = normals
            .filter(|&normal| normal != (0.0, 0.0))
            .map(|(x, y)| {
                let g = C::new(
                    x / width,
                    (x / width * self.tau.re - y / height) / self.tau.im,
                );
                let first = increment(g) + error * g.norm();
                let cell: f64 = edges
                    .iter()
                    .map(|edge| (g * self.base * edge).re.max(0.0))
                    .sum();
                (
                    (x, y),
                    g,
                    [
                        start(g) + error * g.norm(),
                        first + cell + error * (g * self.base).norm(),
                    ],
                )
            });
        let sides: Vec<_> = sides.collect();

        let rows = list(&table["rows"]);
        let cell = |i: i64, j: i64| {
            let row = rows.get(usize::try_from(j - corner[1]).ok()?)?;
            row.get(usize::try_from(i - corner[0]).ok()?)
        };
        let is_safe = |shift: C, which: usize, is_opening: bool| {
            let bounds: Vec<((f64, f64), f64)> = sides
                .iter()
                .map(|&(n, g, reach)| (n, reach[which] + (g * shift).re))
                .collect();
            let bound = |normal: (f64, f64)| {
                bounds
                    .iter()
                    .find(|side| side.0 == normal)
                    .map_or(0.0, |side| side.1)
            };
            let range =
                |x: f64, y: f64| (-bound((-x, -y))).floor() as i64..=bound((x, y)).floor() as i64;
            let mut places = range(0.0, 1.0).flat_map(|j| range(1.0, 0.0).map(move |i| (i, j)));
            places.all(|(i, j)| {
                cell(i, j).is_some_and(|cell| cell.is_number() || (is_opening && cell == "opening"))
                    || (is_opening && (i + 1) as f64 * width <= -error)
                    || bounds.iter().any(|&((x, y), bound)| {
                        x * i as f64 + y * j as f64 + x.min(0.0) + y.min(0.0) > bound
                    })
            })
        };
        let mut cells = (0..)
            .zip(rows)
            .flat_map(|(j, row)| (0..).zip(list(row)).map(move |(i, cell)| (i, j, cell)));
        is_safe(C::ZERO, 0, self.is_unsigned())
            && cells.all(|(i, j, cell)| {
                let start = edges[0] * (i + corner[0]) as f64 + edges[1] * (j + corner[1]) as f64;
                match cell {
                    Value::Null => true,
                    Value::String(_) => self.is_unsigned() && is_safe(self.base * start, 1, true),
                    digit => is_safe(
                        self.base * (start - self.digits[integer(digit) as usize]),
                        1,
                        false,
                    ),
                }
            })
    }

    /// Whether ℓ(W) less its digit stays within `invariant`.
    pub fn rounding_holds(
        &self,
        form: C,
        rounded: [f64; 2],
        [low, high]: [f64; 2],
        increment: &Reach<'_>,
    ) -> bool {
        let (first, last) = (-self.digit_reach(-C::ONE), self.digit_reach(C::ONE));
        let [least, most] = match self.is_complex {
            true => {
                let second = C::new(0.0, self.base.norm_sqr() / self.base.im);
                let growth = self.base.norm_sqr() + 2.0 * self.base.re.abs();
                let either = |g: C| increment(g).max(increment(-g));
                let most = growth * high.max(-low) + either(form) + either(second);
                [-most, most]
            }
            false => {
                let ends = [low, high].map(|end| end * self.base.re);
                [
                    ends[0].min(ends[1]) - increment(-form),
                    ends[0].max(ends[1]) + increment(form),
                ]
            }
        };
        let starts = (low <= 0.0 || self.is_unsigned()) && 0.0 <= high;
        let is_within = |[from, to]: [f64; 2]| low <= from + 1e-12 && to <= high + 1e-12;
        starts && is_within(rounded) && is_within([least - first, most - last])
    }

    /// Whether some digit takes each first residual into `invariant`.
    pub fn rounding_covers(&self, form: C, [low, high]: [f64; 2], start: &Reach<'_>) -> bool {
        let second = C::new(0.0, self.base.norm_sqr() / self.base.im);
        start(form) <= self.digit_reach(C::ONE) + high
            && (self.is_unsigned() || start(-form) <= self.digit_reach(-C::ONE) - low)
            && (!self.is_complex || start(second) <= self.base.norm_sqr() * high)
    }

    /// Whether every input keeps the lattice point β^δ·W within the table.
    pub fn transducer_holds(&self, transducer: &Value, delay: i64, terms: &[Term]) -> bool {
        let power = self.base.powi(delay as i32);
        let place = |z: C| {
            let v = z.im / self.tau.im;
            ((z.re - v * self.tau.re).round() as i64, v.round() as i64)
        };
        let [first, second] = terms else {
            panic!("a transducer has two terms");
        };
        let sums = self.digits.iter().flat_map(|x| {
            self.digits
                .iter()
                .map(move |y| place(first.coefficient * x + second.coefficient * y))
        });
        let sums: BTreeSet<_> = sums.collect();
        let (mut seen, mut waiting) = (BTreeSet::new(), vec![(0, 0)]);
        while let Some((u, v)) = waiting.pop() {
            for (i, j) in sums
                .iter()
                .map(|sum| (u + sum.0, v + sum.1))
                .filter(|&w| seen.insert(w))
            {
                let index = |k: usize, at: i64| {
                    usize::try_from(at - integer(&transducer["corner"][k])).unwrap_or(usize::MAX)
                };
                let Some(digit) = transducer["rows"][index(1, j)][index(0, i)].as_u64() else {
                    return false;
                };
                let rest = self.tau * j as f64 + i as f64 - self.digits[digit as usize] * power;
                waiting.push(place(self.base * rest));
            }
        }
        true
    }

    pub fn operation_holds(&self, key: &str) -> bool {
        let term = |coefficient: f64, degree| Term {
            coefficient: coefficient.into(),
            degree,
        };
        let terms = match key {
            "multiply" => vec![term(1.0, 2)],
            "add" => vec![term(1.0, 1); 2],
            "subtract" => vec![term(1.0, 1), term(-1.0, 1)],
            _ => vec![term(1.0, 1)],
        };
        self.select_holds(&self.report[key], &terms)
    }

    /// `operation` is a built-in one or a stage, and `terms` are those of its polynomial.
    pub fn select_holds(&self, operation: &Value, terms: &[Term]) -> bool {
        let (select, increment) = (&operation["select"], self.increment(operation, terms));
        let kind = select["kind"].as_str().unwrap();
        let (data, of_root) = (&select[kind], self.start_of_root(operation));
        let start = of_root.as_ref().unwrap_or(&increment);
        match kind {
            "table" => self.table_holds(data, &increment, start),
            "transducer" => self.transducer_holds(data, integer(&operation["delay"]), terms),
            "thresholds" => {
                let (offset, error) = (real(&data["offset"]), real(&data["tolerance"]));
                let invariant = [0, 1].map(|k| real(&data["invariant"][k]));
                let covers = |start| self.rounding_covers(point(&data["form"]), invariant, start);
                of_root.as_ref().is_none_or(covers)
                    && self.rounding_holds(
                        point(&data["form"]),
                        [offset - error, offset + 1.0 + error],
                        invariant,
                        &increment,
                    )
            }
            _ => {
                let part = |name: &str| data[name].as_str().unwrap().parse::<f64>().unwrap();
                let kept = [0.0, 1.0].map(|end| part("numerator") / part("denominator") + end);
                self.rounding_holds(C::ONE, kept, kept, &increment)
            }
        }
    }

    /// Whether 0.`word` and any digits after it stay `bound` or more from 0.
    pub fn stays_beyond(&self, value: C, weight: C, bound: f64) -> bool {
        let next = weight / self.base;
        value.norm() - weight.norm() * real(&self.report["d_max"]) >= bound
            || (value.norm() >= bound
                && self
                    .digits
                    .iter()
                    .all(|a| self.stays_beyond(value + a * next, next, bound)))
    }
}
