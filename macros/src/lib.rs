//! The procedural half of `numsys::numsys!`. Use it through the `numsys` crate.

mod inline;
mod input;

use std::path::{Path, PathBuf};

use numsys_compiler::Options;
use numsys_spec::{Diagnostic, Source};
use proc_macro2::{Span, TokenStream};
use quote::{quote, quote_spanned};
use syn::LitStr;

use inline::Transcript;
use input::{Input, Spec};

/// Takes the path of the `numsys` crate in parentheses, and then the input of `numsys!`.
#[proc_macro]
pub fn expand(tokens: proc_macro::TokenStream) -> proc_macro::TokenStream {
    let Input {
        runtime,
        spec,
        options,
    } = match syn::parse(tokens) {
        Ok(input) => input,
        Err(mistake) => return error(&mistake.to_string(), mistake.span()).into(),
    };
    match spec {
        Spec::File(path) => from_file(&path, options, &runtime).into(),
        Spec::Inline(tokens) => {
            let transcript = Transcript::of(&tokens);
            let report = |each: &Diagnostic| error(&summary(each), transcript.place(each));
            modules(&transcript.source(), options, &runtime, report).into()
        }
    }
}

/// The modules of `source`, or else what `report` makes of each of its errors.
fn modules(
    source: &Source,
    options: Options,
    runtime: &TokenStream,
    report: impl Fn(&Diagnostic) -> TokenStream,
) -> TokenStream {
    let compilation = numsys_compiler::compile(numsys_spec::read(source), options);
    if compilation.has_errors() {
        let diagnostics = compilation.diagnostics.iter();
        return diagnostics
            .filter(|each| each.is_error())
            .map(report)
            .collect();
    }
    numsys_codegen::modules(&compilation.systems, runtime)
}

fn from_file(literal: &LitStr, options: Options, runtime: &TokenStream) -> TokenStream {
    let (name, span) = (literal.value(), literal.span());
    let root = std::env::var_os("CARGO_MANIFEST_DIR").map(PathBuf::from);
    let path = root.clone().unwrap_or_default().join(&name);
    let source = match Source::load(&path, &*name) {
        Ok(source) => source,
        Err(refusal) => {
            let refusal =
                refusal.with_help("a path starts at the folder of the crate's `Cargo.toml`");
            return error(&summary(&refusal), span);
        }
    };
    // Including the file makes Cargo rebuild the crate when it changes.
    let watched = match root {
        _ if Path::new(&name).is_absolute() => Some(quote!(#name)),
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
    // A span cannot point into another file, so the message itself shows the place.
    let report = |each: &Diagnostic| error(&each.render(&source), span);
    let modules = modules(&source, options, runtime, report);
    quote!(#watch #modules)
}

/// A diagnostic without its place.
fn summary(diagnostic: &Diagnostic) -> String {
    let help = diagnostic.help.iter().map(|help| format!("\nhelp: {help}"));
    help.fold(diagnostic.message.clone(), |message, help| message + &help)
}

fn error(message: &str, span: Span) -> TokenStream {
    quote_spanned!(span => ::core::compile_error! { #message })
}
