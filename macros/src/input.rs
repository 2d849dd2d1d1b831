//! The macro's input: a path or an inline spec, and then options after commas.
//!
//! ```text
//! input = "(" path of the numsys crate ")" ( string | tokens of a spec ) { "," [ option ] }
//! ```

use numsys_compiler::Options;
use proc_macro2::{Delimiter, Span, TokenStream, TokenTree};
use syn::parse::{Parse, ParseStream};
use syn::{Error, Ident, Lit, LitStr, Token, parenthesized};

const USAGE: &str = "write `numsys!(\"path/to/file.nsys\");` or `numsys! { system Name { … } }`";

mod keyword {
    syn::custom_keyword!(parallel);
}

pub(crate) struct Input {
    /// The path by which generated code reaches the `numsys` crate.
    pub runtime: TokenStream,
    pub spec: Spec,
    pub options: Options,
}

pub(crate) enum Spec {
    File(LitStr),
    /// The reader of `.nsys` files parses these, so that a spec has one grammar.
    Inline(Vec<TokenTree>),
}

impl Parse for Input {
    fn parse(input: ParseStream<'_>) -> syn::Result<Input> {
        let runtime;
        parenthesized!(runtime in input);
        let runtime = runtime.parse()?;
        let rest = without_fragments(input.parse()?);
        let (spec, options) = syn::parse::Parser::parse2(spec_and_options, rest)?;
        Ok(Input {
            runtime,
            spec,
            options,
        })
    }
}

fn spec_and_options(input: ParseStream<'_>) -> syn::Result<(Spec, Options)> {
    let spec = input.parse()?;
    let mut options = Options {
        conventional: true,
        ..Options::default()
    };
    while !input.is_empty() {
        if input.parse::<Option<Token![,]>>()?.is_some() {
            continue;
        }
        if input.parse::<Option<keyword::parallel>>()?.is_none() {
            let unknown: TokenTree = input.parse()?;
            let message = format!(
                "`{unknown}` is not an option of `numsys!`, whose one option is `parallel`"
            );
            return Err(Error::new(unknown.span(), message));
        }
        options.parallel = true;
    }
    Ok((spec, options))
}

impl Parse for Spec {
    fn parse(input: ParseStream<'_>) -> syn::Result<Spec> {
        let is_at_end = || input.is_empty() || input.peek(Token![,]);
        if is_at_end() {
            return Err(Error::new(Span::call_site(), USAGE));
        }
        if input.peek(Lit) {
            return match input.parse()? {
                _ if !is_at_end() => Err(input.error(USAGE)),
                Lit::Str(path) => Ok(Spec::File(path)),
                other => Err(Error::new(other.span(), USAGE)),
            };
        }
        let starts_with_name = input.peek(<Ident as syn::ext::IdentExt>::peek_any);
        let mut tokens = Vec::new();
        while !is_at_end() {
            tokens.push(input.parse()?);
        }
        match tokens.get(1) {
            // A path without its quotes, or a call of another macro.
            Some(TokenTree::Punct(punct)) if starts_with_name => {
                Err(Error::new(punct.span(), USAGE))
            }
            _ => Ok(Spec::Inline(tokens)),
        }
    }
}

/// Opens each invisible group, in which another macro has passed on a fragment.
fn without_fragments(tokens: TokenStream) -> TokenStream {
    let open = |token| match token {
        TokenTree::Group(group) if group.delimiter() == Delimiter::None => {
            without_fragments(group.stream())
        }
        token => token.into(),
    };
    tokens.into_iter().flat_map(open).collect()
}
