//! How each operation runs.

use numsys_plan as plan;

use super::{enums, structs};

structs! {
    plan::Operation { delay, engine }
    plan::Quotient { recurrence, dropped_bits, reciprocal_bits, reciprocal_steps, normalise, spare_rules }
    plan::Recurrence { fraction_bits, block, addends, powers, multiples, lead, lag, products, linear, select, even_runs, upper_levels }
    plan::DelayLines { lengths, exponent }
    plan::ProductTerm { factor, shift, coefficient }
    plan::LinearTerm { weight, coefficient, is_constant }
    plan::Extraction { quotient, stopping_norm, signed_beyond, tail_norm, direct_steps, renews_registers, scale, direction, tau }
    plan::EvenRuns { start, shift }
    plan::Table { shifts, corner, columns, cells }
    plan::Thresholds { weights, offset, fraction_bits, ranked }
    plan::Rounding { offset, denominator, ranked }
    plan::Transducer { sign, table, scaled_digits }
    plan::Convolution { polynomial, is_complex, digit_denominator, coefficient_denominator, coefficients, base, block_power, lag_power, values, scales }
    plan::FixedPointLevels { guard_bits, growth }
}

enums! {
    Engine { Recurrence, Quotient, Root, ExactProduct, Transducer, Graph }
    ExactCoefficient { Whole, Cartesian, Oblique }
    Normalise { Rules, Value }
    Select { Table, Thresholds }
    UpperLevels { Convolution, FixedPoint }
}
