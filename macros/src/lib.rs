//! The procedural half of `numsys::numsys!`. Use it through the `numsys` crate.

mod inline;
mod input;

use std::path::{Path, PathBuf};

use numsys_codegen::Options;
use numsys_spec::{Diagnostic, Source};
use proc_macro2::{Span, TokenStream};
use quote::{quote, quote_spanned};

use input::{Input, Spec};

/// Takes the path of the `numsys` crate in parentheses, and then the input of `numsys!`.
#[proc_macro]
pub fn expand(tokens: proc_macro::TokenStream) -> proc_macro::TokenStream {
    let expansion = match input::parse(tokens.into()) {
        Ok(Input {
            options,
            spec: Spec::File { path, span },
        }) => file(&path, span, &options),
        Ok(Input {
            options,
            spec: Spec::Inline(tokens),
        }) => inline::expand(tokens, &options),
        Err((message, span)) => error(&message, span),
    };
    expansion.into()
}

fn file(name: &str, span: Span, options: &Options) -> TokenStream {
    let root = std::env::var_os("CARGO_MANIFEST_DIR").map(PathBuf::from);
    let path = root.clone().unwrap_or_default().join(name);
    let source = match Source::load(&path, name) {
        Ok(source) => source,
        Err(refusal) => {
            let refusal =
                refusal.with_help("a path starts at the folder of the crate's `Cargo.toml`");
            return error(&summary(&refusal), span);
        }
    };
    // Including the file makes Cargo rebuild the crate when it changes.
    let watched = match root {
        _ if Path::new(name).is_absolute() => Some(quote!(#name)),
        Some(_) => Some(quote!(
            ::core::concat!(::core::env!("CARGO_MANIFEST_DIR"), "/", #name)
        )),
        None => None,
    };
    let watch = watched.map(|path| {
        quote!(
            const _: &[::core::primitive::u8] = ::core::include_bytes!(#path);
        )
    });
    let expansion = numsys_codegen::expand(&source, options).unwrap_or_else(|errors| {
        errors
            .iter()
            .map(|each| error(&each.render(&source), span))
            .collect()
    });
    quote!(#watch #expansion)
}

/// A diagnostic without its place.
fn summary(diagnostic: &Diagnostic) -> String {
    let help = diagnostic.help.iter().map(|help| format!("\nhelp: {help}"));
    help.fold(diagnostic.message.clone(), |message, help| message + &help)
}

fn error(message: &str, span: Span) -> TokenStream {
    quote_spanned!(span => ::core::compile_error! { #message })
}
