//! How each operation runs.

use numsys_plan as plan;
use proc_macro2::TokenStream;
use quote::quote;

use super::{Constant, enums, structs};

structs! {
    plan::Operation { delay, engine }
    plan::Quotient { recurrence, dropped_bits, reciprocal_bits, reciprocal_steps, normalise, spare_rules }
    plan::Recurrence { fraction_bits, block, addends, powers, multiples, lead, operands, select, even_runs, upper_levels }
    plan::DelayLines { lengths, exponent }
    plan::EvenRuns { start, shift }
    plan::Table { shifts, corner, columns, cells }
    plan::Thresholds { weights, offset, fraction_bits, ranked }
    plan::Rounding { offset, denominator, ranked }
    plan::Transducer { sign, table, scaled_digits }
    plan::Convolution { polynomial, is_complex, digit_denominator, base, block_power, lag_power, values, scales }
    plan::FixedPointLevels { guard_bits, growth }
}

enums! {
    Engine { Recurrence, Quotient, ExactProduct, Transducer, Graph }
    Normalise { Rules, Value }
    Select { Table, Thresholds }
    UpperLevels { Convolution, FixedPoint }
}

impl Constant for plan::Operands {
    fn constant(&self) -> TokenStream {
        match self {
            Self::Growing { lag } => {
                let lag = lag.constant();
                quote!(plan::Operands::Growing { lag: #lag })
            }
            Self::Constant { lag, opposite, y } => {
                let (lag, y) = (lag.constant(), y.constant());
                quote!(plan::Operands::Constant { lag: #lag, opposite: #opposite, y: #y })
            }
        }
    }
}
