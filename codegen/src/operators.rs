//! The operators of a generated module. One that is missing is a compile error where it is used.

use numsys_compiler::{Derivation, Normalisation};
use proc_macro2::TokenStream;
use quote::{format_ident, quote};

use crate::constant::Constant;
use crate::text;

pub(crate) fn operators(derivation: &Derivation, runtime: &TokenStream) -> TokenStream {
    let name = &derivation.plan.name;
    let mut tokens = TokenStream::new();
    for (id, described) in derivation.plan.operators.iter() {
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
            // rustc reads these as format strings.
            let escaped = |text: &String| text.replace('{', "{{").replace('}', "}}");
            let (message, notes) = (escaped(&cause), help.iter().map(escaped));
            let unmet = quote! {
                #[diagnostic::on_unimplemented(message = #message, label = "not in this system" #(, note = #notes)*)]
                pub trait Available {}
            };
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
