//! The numbers and streams of a generated module.

use numsys_plan::Plan;
use proc_macro2::TokenStream;
use quote::quote;

pub(crate) fn library(plan: &Plan, runtime: &TokenStream) -> TokenStream {
    let real = (!plan.frame.complex).then(|| quote!(impl #runtime::Real for System {}));
    quote! {
        /// A finite string of these digits, with an exponent.
        pub type Number = #runtime::Number<System>;

        /// A lazy, endless string of these digits, with an exponent.
        pub type Stream = #runtime::Stream<System>;

        #real

        private::serde_as_text!(Digit);
    }
}
