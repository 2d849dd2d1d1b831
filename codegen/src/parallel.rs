//! The module `parallel` of a generated module.

use numsys_compiler::Compiled;
use numsys_compiler::parallel::ParallelDerivation;
use numsys_plan::parallel::ParallelPlan;
use numsys_plan::{self as plan, Operator};
use numsys_spec::System;
use proc_macro2::TokenStream;
use quote::{format_ident, quote};

use crate::constant::Constant;
use crate::{digit, operators};

pub(crate) fn module(
    compiled: &Compiled,
    derivation: &ParallelDerivation,
    runtime: &TokenStream,
) -> TokenStream {
    let (system, sequential) = (&compiled.system, &compiled.derivation.plan);
    let (plan, path) = (&derivation.plan, quote!(#runtime::parallel));
    let operators = (system.operators.iter()).filter(|&(id, each)| {
        each.role == plan::Role::BuiltIn && id != plan::OperatorId::SQUARE_ROOT
    });
    let operators = operators.filter_map(|(_, each)| operator(&sequential.name, each, plan, &path));
    let operators = Vec::from_iter(operators);
    let inner_digit = inner_digit(system, derivation, sequential, runtime);
    let window = format!(
        " Each digit depends on the operands from {} places to its left to {} places to its right.",
        plan.add.anticipation, plan.add.memory
    );
    let plan = plan.constant();
    quote! {
        /// Carry-free addition, and on-line operators whose step has constant depth.
        pub mod parallel {
            use super::private::parallel::Vec;
            use super::{Cow, Digit, System, plan, private};

            impl #path::System for System {
                type Digit = Digit;
                type InnerDigit = InnerDigit;
            }

            impl private::parallel::Compiled for System {
                fn parallel_plan(&self) -> &plan::parallel::ParallelPlan {
                    &PARALLEL_PLAN
                }
            }

            #inner_digit
            #(#operators)*

            /// 0.`a` + 0.`b`, as digits z and an exponent e: the sum is exactly β^e × 0.z₁z₂….
            ///
            #[doc = #window]
            #[must_use]
            pub fn add(a: &[InnerDigit], b: &[InnerDigit]) -> (Vec<InnerDigit>, i64) {
                #path::add::<System>(a, b)
            }

            /// 0.`a` − 0.`b`, in the form that [`add`] gives.
            #[must_use]
            pub fn sub(a: &[InnerDigit], b: &[InnerDigit]) -> (Vec<InnerDigit>, i64) {
                #path::sub::<System>(a, b)
            }

            /// 0.`a` × `digit`, in the form that [`add`] gives.
            #[must_use]
            pub fn mul_digit(a: &[Digit], digit: Digit) -> (Vec<InnerDigit>, i64) {
                #path::mul_digit::<System>(a, digit)
            }

            static PARALLEL_PLAN: plan::parallel::ParallelPlan = #plan;
        }
    }
}

/// The type that runs an operator step by step. A sum has none.
fn operator(
    name: &str,
    operator: &Operator,
    plan: &ParallelPlan,
    path: &TokenStream,
) -> Option<TokenStream> {
    let (noun, outcome) = (&operator.noun, plan.operation(&operator.equation));
    let (delay, precision) = match outcome {
        Ok(operation) => {
            let selection = operation.selection()?;
            (selection.delay, selection.head.precision)
        }
        Err(_) => (0, 0),
    };
    let summary = match outcome {
        Ok(_) => Ok(format!(
            "On-line {noun}, with a delay of {delay} and a Select that reads {precision} fractional digits."
        )),
        Err(reason) => Err((format!("in `{name}`, {reason}"), &[][..])),
    };
    let (delay, precision) = (delay.constant(), precision.constant());
    let constants = quote!(const DELAY: usize = #delay; const PRECISION: usize = #precision;);
    Some(operators::operator(
        &operator.type_name,
        &operator.trait_name,
        &constants,
        summary,
        path,
    ))
}

fn inner_digit(
    system: &System,
    derivation: &ParallelDerivation,
    sequential: &plan::Plan,
    runtime: &TokenStream,
) -> TokenStream {
    if derivation.inner.len() == system.digits.len() {
        return quote! {
            /// A member of the adder's alphabet, which is the system's own.
            pub type InnerDigit = Digit;
        };
    }
    // A digit type prints and parses through a plan, of which it reads only the alphabet.
    let alphabet = plan::Plan {
        name: format!("the adder of {}", sequential.name).into(),
        notation: derivation.notation(system),
        digits: derivation.plan.inner_values.clone(),
        operators: [].into_iter().collect(),
        operations: [].into_iter().collect(),
        ..sequential.clone()
    };
    let docs = " A member of the adder's alphabet: the system's own digits at their own indices, and then some more.";
    let definition = digit::named(&format_ident!("InnerDigit"), docs, &alphabet, runtime);
    let alphabet = alphabet.constant();
    quote! {
        #definition

        impl ::core::convert::From<Digit> for InnerDigit {
            fn from(digit: Digit) -> Self {
                Self::ALL[digit.index()]
            }
        }

        const PLAN: &plan::Plan = &#alphabet;
    }
}
