//! How digits are written.

use numsys_plan as plan;
use plan::reading::{Formula, Monomial};
use proc_macro2::TokenStream;
use quote::quote;

use super::{Constant, structs};

structs! {
    plan::Notation { digits, values, base, polynomial, generator, names, radicals, roots_of_unity, cosines }
    plan::Coordinates { numerators, denominator }
    plan::NamedValue { name, value }
    plan::Radical { radicand, index, root }
    plan::CirclePart { order, value }
}

impl Constant for Formula<plan::Coordinates> {
    fn constant(&self) -> TokenStream {
        match self {
            Formula::Algebraic(value) => {
                let value = value.constant();
                quote!(plan::reading::Formula::Algebraic(#value))
            }
            Formula::Transcendental(ratio) => {
                let (numerator, denominator) =
                    (ratio.numerator.constant(), ratio.denominator.constant());
                quote!(plan::reading::Formula::Transcendental(plan::reading::Ratio {
                    numerator: #numerator,
                    denominator: #denominator
                }))
            }
        }
    }
}

impl Constant for Monomial<plan::Coordinates> {
    fn constant(&self) -> TokenStream {
        let (coefficient, exponents) = (self.coefficient.constant(), self.exponents.constant());
        quote!(plan::reading::Monomial { coefficient: #coefficient, exponents: #exponents })
    }
}
