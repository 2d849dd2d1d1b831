//! The macro's input: a path or an inline spec, and then options after commas.

use numsys_codegen::Options;
use proc_macro2::{Delimiter, Span, TokenStream, TokenTree};

const USAGE: &str = "write `numsys!(\"path/to/file.nsys\");` or `numsys! { system Name { … } }`";

pub(crate) struct Input {
    pub options: Options,
    pub spec: Spec,
}

pub(crate) enum Spec {
    File { path: String, span: Span },
    Inline(Vec<TokenTree>),
}

pub(crate) fn parse(tokens: TokenStream) -> Result<Input, (String, Span)> {
    let usage = |span| (USAGE.to_owned(), span);
    let mut tokens = tokens.into_iter();
    let Some(TokenTree::Group(runtime)) = tokens.next() else {
        return Err(usage(Span::call_site()));
    };
    let tokens: Vec<TokenTree> = tokens.flat_map(opened).collect();
    let mut parts =
        tokens.split(|token| matches!(token, TokenTree::Punct(p) if p.as_char() == ','));
    let spec = match parts.next().unwrap_or_default() {
        [] => return Err(usage(Span::call_site())),
        [token @ TokenTree::Literal(_)] => Spec::File {
            path: string(token).ok_or_else(|| usage(token.span()))?,
            span: token.span(),
        },
        [TokenTree::Literal(_), extra, ..]
        | [TokenTree::Ident(_), extra @ TokenTree::Punct(_), ..] => {
            return Err(usage(extra.span()));
        }
        tokens => Spec::Inline(tokens.to_vec()),
    };
    let mut options = Options {
        runtime: runtime.stream(),
        parallel: false,
    };
    for option in parts.flatten() {
        if !matches!(option, TokenTree::Ident(name) if name == "parallel") {
            return Err((
                format!("`{option}` is not an option of `numsys!`, whose one option is `parallel`"),
                option.span(),
            ));
        }
        options.parallel = true;
    }
    Ok(Input { options, spec })
}

/// What another macro passed on as one fragment.
fn opened(token: TokenTree) -> Vec<TokenTree> {
    match token {
        TokenTree::Group(group) if group.delimiter() == Delimiter::None => {
            group.stream().into_iter().flat_map(opened).collect()
        }
        token => vec![token],
    }
}

/// The value of a string literal.
pub(crate) fn string(token: &TokenTree) -> Option<String> {
    Some(
        litrs::StringLit::parse(token.to_string())
            .ok()?
            .value()
            .to_owned(),
    )
}
