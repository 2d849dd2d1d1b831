//! The module of one system.

use numsys_compiler::Compiled;
use numsys_spec::System;
use proc_macro2::TokenStream;
use quote::quote;

use crate::constant::Constant;
use crate::{declared, digit, library, operators, parallel, step, text};

/// The most digits that a module's docs list.
const LISTED_DIGITS: usize = 16;

pub(crate) fn module(compiled: &Compiled, runtime: &TokenStream) -> TokenStream {
    let Compiled {
        system, derivation, ..
    } = compiled;
    let plan = &derivation.plan;
    let name = text::module_name(&system.snake_name);
    let docs = docs(system);
    let digit = digit::digit(plan, runtime);
    let operators = operators::operators(derivation, runtime);
    let declared = declared::declared(compiled, runtime);
    let kernel = operators::kernel(plan);
    let library = library::library(plan, runtime);
    let parallel = compiled
        .parallel
        .as_ref()
        .map(|engine| parallel::module(compiled, engine, runtime));
    let times_base = step::times_base(&plan.frame);
    let plan = plan.constant();
    quote! {
        #(#[doc = #docs])*
        #[allow(
            dead_code,
            unreachable_pub,
            unused_imports,
            clippy::approx_constant,
            clippy::doc_markdown,
            clippy::excessive_precision,
            clippy::inline_always,
            clippy::unreadable_literal,
            rustdoc::bare_urls
        )]
        pub mod #name {
            use ::core::option::Option::{self, None, Some};
            use ::core::result::Result::{self, Err, Ok};

            use #runtime::__private::{self as private, Cow, plan};

            /// Stands for this system in the generic types of `numsys`.
            #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
            pub struct System;

            impl #runtime::System for System {
                type Digit = Digit;
            }

            impl private::Compiled for System {
                #[inline(always)]
                fn plan(&self) -> &plan::Plan {
                    PLAN
                }

                #[inline(always)]
                fn cache(&self) -> &private::Cache {
                    &CACHE
                }

                #times_base
                #kernel
            }

            #digit
            #operators
            #declared
            #library
            #parallel

            static CACHE: private::Cache = private::Cache::new();
            const PLAN: &plan::Plan = &#plan;
        }
    }
}

/// The spec's own comment, then the base and the digits.
fn docs(system: &System) -> Vec<String> {
    let mut lines = text::markdown(&system.docs);
    if !lines.is_empty() {
        lines.push(String::new());
    }
    let mut digits: Vec<String> = system
        .digits
        .iter()
        .map(|digit| text::code(&digit.text))
        .collect();
    if digits.len() > LISTED_DIGITS {
        digits.splice(3..digits.len() - 1, ["…".to_owned()]);
    }
    lines.push(format!(
        "The base is {}, and the digits are {}.",
        text::code(&system.base_text),
        digits.join(", ")
    ));
    lines
        .into_iter()
        .map(|line| {
            if line.is_empty() {
                line
            } else {
                format!(" {line}")
            }
        })
        .collect()
}
