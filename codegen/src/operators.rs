//! The operators of a generated module. One that is missing is a compile error where it is used.

use numsys_compiler::{Derivation, Normalisation};
use numsys_plan::{Equation, Operation, OperatorId, Plan, Role};
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use crate::constant::Constant;
use crate::text;

pub(crate) fn operators(derivation: &Derivation, runtime: &TokenStream) -> TokenStream {
    let name = &derivation.plan.name;
    let mut tokens = TokenStream::new();
    let operators = derivation.plan.operators.iter();
    for (id, described) in operators.filter(|(_, each)| each.role == Role::BuiltIn) {
        let outcome = derivation.operation(id);
        let delay = outcome.map_or(0, |proof| proof.delay).constant();
        let summary = match outcome {
            Ok(proof) => Ok(format!(
                "On-line {}, with a delay of {}.",
                described.noun, proof.delay
            )),
            Err(refusal) => Err((
                format!("in `{name}`, {}", refusal.sentence(&described.noun)),
                &refusal.help[..],
            )),
        };
        tokens.extend(operator(
            &described.type_name,
            &described.trait_name,
            &quote!(const DELAY: usize = #delay;),
            summary,
            runtime,
        ));
    }

    let rules = derivation
        .normalisation
        .as_ref()
        .and_then(Normalisation::preprocessing);
    let (d_min, window) = rules.map_or((0.0, 0), |rules| (rules.d_min, rules.automaton.window));
    let summary = match (rules, &derivation.normalisation) {
        (Some(_), _) => {
            Ok("The automaton that bounds a divisor away from 0, on its own.".to_owned())
        }
        (None, Some(_)) => Err("no finite rules were found, and its divider normalises by value"),
        (None, None) => Err("it has no divider"),
    };
    let summary =
        summary.map_err(|cause| (format!("`{name}` has no preprocessor: {cause}"), &[][..]));
    let (d_min, window) = (d_min.constant(), window.constant());
    let constants = quote!(const D_MIN: f64 = #d_min; const WINDOW: usize = #window;);
    tokens.extend(operator(
        "Preprocessor",
        "Preprocesses",
        &constants,
        summary,
        runtime,
    ));
    tokens
}

/// An alias, and the bound that lets it be built. `summary` is its docs, or why it is missing.
pub(crate) fn operator(
    alias: &str,
    bound: &str,
    constants: &TokenStream,
    summary: Result<String, (String, &[String])>,
    runtime: &TokenStream,
) -> TokenStream {
    let (alias, bound) = (format_ident!("{alias}"), format_ident!("{bound}"));
    let (docs, condition, unmet) = match summary {
        Ok(docs) => (docs, None, None),
        Err((cause, help)) => {
            let unmet = unmet_condition(&format_ident!("Available"), &cause, help);
            // A bound with a lifetime is checked where the impl is used, and not here. It is not
            // on `Self`, since rustc would then report the outer bound in place of this message.
            let condition = quote!(where for<'a> &'a (): Available);
            (
                text::markdown(&[format!("Missing: {cause}.")]).concat(),
                Some(condition),
                Some(unmet),
            )
        }
    };
    let docs = format!(" {docs}");
    let implementation = quote!(impl #runtime::#bound for System #condition { #constants });
    let implementation = match unmet {
        Some(unmet) => quote!(const _: () = { #unmet #implementation };),
        None => implementation,
    };
    quote! {
        #[doc = #docs]
        pub type #alias = #runtime::#alias<System>;

        #implementation
    }
}

/// A trait that nothing implements. A bound on it fails with `cause` and `help` as rustc's message.
pub(crate) fn unmet_condition(name: &Ident, cause: &str, help: &[String]) -> TokenStream {
    // rustc reads these as format strings.
    let escaped = |text: &str| text.replace('{', "{{").replace('}', "}}");
    let (message, notes) = (escaped(cause), help.iter().map(|help| escaped(help)));
    quote! {
        #[diagnostic::on_unimplemented(message = #message, label = "not in this system" #(, note = #notes)*)]
        pub trait #name {}
    }
}

/// The type that names an operator at compile time, so that its steps are specialised to it.
pub(crate) fn identity(plan: &Plan, id: OperatorId) -> TokenStream {
    let strings = plan.operation(id).map_or(0, Operation::strings);
    let [id, strings] = [id.0, strings].map(|number| number.constant());
    quote!(private::Known::<#id, #strings>)
}

/// The method that starts the kernel of a stream's polynomial or quotient, specialised in that way.
pub(crate) fn kernel(plan: &Plan) -> TokenStream {
    let arms = plan.operators.iter().filter_map(|(id, operator)| {
        let has_kernel = matches!(
            operator.equation,
            Equation::Polynomial(_) | Equation::Quotient { .. }
        );
        (has_kernel && plan.operation(id).is_ok()).then(|| {
            let (place, inputs) = (
                id.0.constant(),
                operator.equation.inputs().count().constant(),
            );
            let identity = identity(plan, id);
            quote!(#place => private::AnyKernel::unrolled::<#inputs>(System, #identity),)
        })
    });
    quote! {
        #[inline]
        #[allow(clippy::match_single_binding)]
        fn kernel(&self, operator: plan::OperatorId) -> private::AnyKernel {
            match operator.0 {
                #(#arms)*
                _ => ::core::unreachable!(),
            }
        }
    }
}
