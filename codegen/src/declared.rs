//! The type and the function of each operator that a spec declares.
//!
//! Both are thin: the type wraps the runtime's `Machine`, and the function makes a node of a
//! pipeline. If the operator is missing, both have a bound that fails with the reason.

use numsys_compiler::{Compiled, Refusal};
use numsys_plan::{OperatorId, Plan, Role};
use numsys_spec::{Body, Declaration};
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use crate::constant::Constant;
use crate::{operators, text};

/// One declared operator, and how it came out.
struct Declared<'a> {
    id: OperatorId,
    declaration: &'a Declaration,
    plan: &'a Plan,
    /// Its delay, or why it is missing.
    outcome: Result<usize, &'a Refusal>,
    runtime: &'a TokenStream,
}

pub(crate) fn declared(compiled: &Compiled, runtime: &TokenStream) -> TokenStream {
    let (system, derivation) = (&compiled.system, &compiled.derivation);
    let (mut items, mut conditions) = (TokenStream::new(), Vec::new());
    for (id, operator) in system.operators.iter() {
        let (Role::Declared, Some(declaration)) = (operator.role, system.declaration(id)) else {
            continue;
        };
        let declared = Declared {
            id,
            declaration,
            plan: &derivation.plan,
            outcome: derivation.operation(id).map(|proof| proof.delay),
            runtime,
        };
        items.extend([declared.runner(), declared.function()]);
        conditions.extend(declared.unmet_condition());
    }
    if !conditions.is_empty() {
        items.extend(quote!(mod missing { #(#conditions)* }));
    }
    items
}

impl Declared<'_> {
    fn type_name(&self) -> Ident {
        format_ident!("{}", self.declaration.type_name)
    }

    /// Why it is missing, and the remedies.
    fn refusal(&self) -> Option<(String, &[String])> {
        let refusal = self.outcome.err()?;
        let sentence = refusal.sentence(&self.plan.operators[self.id].noun);
        Some((
            format!("in `{}`, {sentence}", self.plan.name),
            &refusal.help,
        ))
    }

    /// The trait of [`Declared::condition`], which nothing implements.
    fn unmet_condition(&self) -> Option<TokenStream> {
        let (cause, help) = self.refusal()?;
        Some(operators::unmet_condition(&self.type_name(), &cause, help))
    }

    /// The `where` clause that makes any use of a missing operator an error.
    fn condition(&self) -> Option<TokenStream> {
        let name = self.type_name();
        (self.outcome.is_err()).then(|| quote!(where for<'a> &'a (): missing::#name))
    }

    /// The spec's own comment, the declaration, and then `contract`.
    fn docs(&self, contract: &[String]) -> TokenStream {
        let Declaration {
            name,
            docs,
            operands,
            text: body,
            ..
        } = self.declaration;
        let declaration = text::code(&format!("{}({}) = {body}", name.value, operands.join(", ")));
        let mut lines = text::markdown(docs);
        lines.extend((!docs.is_empty()).then(String::new));
        lines.extend([
            format!("The on-line operator {declaration}."),
            String::new(),
        ]);
        match self.refusal() {
            Some((cause, _)) => lines.extend(text::markdown(&[format!("Missing: {cause}.")])),
            None => lines.extend_from_slice(contract),
        }
        let lines = lines
            .into_iter()
            .map(|line| format!(" {line}").trim_end().to_owned());
        quote!(#(#[doc = #lines])*)
    }

    /// The type that takes a digit of each operand at a time.
    fn runner(&self) -> TokenStream {
        let (name, condition, function) = (
            self.type_name(),
            self.condition(),
            &self.declaration.function_name,
        );
        let delay = self.outcome.unwrap_or(0);
        let exponent = match self.declaration.body.value {
            Body::Polynomial(_) => "[`DELAY`](Self::DELAY)",
            _ => "[`exponent`](Self::exponent)",
        };
        let docs = self.docs(&[
            format!("It has a delay of {delay}. Each operand is a fraction 0.x₁x₂…, with any digits at all, and"),
            format!("the result is β^{exponent} × 0.r₁r₂…. A digit is final: whatever follows, the result is"),
            "within A/(|β| − 1) units of the last one given, where A is the largest modulus of a digit.".to_owned(),
            format!("For operands of any size, use the function [`{function}()`]."),
        ]);
        let (identity, delay) = (operators::identity(self.plan, self.id), delay.constant());
        let methods = self.methods();
        quote! {
            #docs
            #[derive(Clone, Debug)]
            pub struct #name(private::Machine<System, #identity>);

            impl #name #condition {
                /// δ: the number of places by which the result lags behind the operands.
                pub const DELAY: usize = #delay;
            }

            impl #name {
                /// An operator that has read nothing.
                #[inline(always)]
                #[must_use]
                #[allow(clippy::self_named_constructors)]
                pub fn new() -> Self #condition {
                    Self(private::Machine::start(System, private::Known))
                }

                #methods
            }

            impl ::core::default::Default for #name #condition {
                #[inline]
                fn default() -> Self {
                    Self::new()
                }
            }
        }
    }

    /// `push`, and for an operator that may wait, what tells why.
    fn methods(&self) -> TokenStream {
        let (operands, runtime) = (&self.declaration.operands, self.runtime);
        let order = text::code(&format!("[{}]", operands.join(", ")));
        let reads = format!(
            " Reads the next digit of each operand, as {order}, and gives the next digit of the result."
        );
        let count = operands.len().constant();
        if let Body::Polynomial(_) = self.declaration.body.value {
            return quote! {
                #[doc = #reads]
                #[inline(always)]
                pub fn push(&mut self, digits: [Digit; #count]) -> Digit {
                    self.0.push_polynomial(digits)
                }
            };
        }
        let (status_type, status) = match self.declaration.body.value {
            Body::Root(_) => (quote!(SquareRootStatus), quote!(root_status)),
            _ => (quote!(DividerStatus), quote!(status)),
        };
        quote! {
            #[doc = #reads]
            ///
            /// It gives none until the operands have shown the result's size. After its first digit it
            /// gives one every time; until then [`status`](Self::status) says why not.
            #[inline(always)]
            pub fn push(&mut self, digits: [Digit; #count]) -> Option<Digit> {
                self.0.push_digits(digits)
            }

            /// The e in β^e × 0.r₁r₂…, as soon as it is known. It never changes afterwards.
            #[inline]
            #[must_use]
            pub fn exponent(&self) -> Option<i64> {
                self.0.exponent()
            }

            /// Why [`push`](Self::push) has given no digit so far.
            #[inline]
            #[must_use]
            pub fn status(&self) -> #runtime::#status_type {
                self.0.#status()
            }
        }
    }

    /// The function on streams.
    fn function(&self) -> TokenStream {
        let (runtime, condition) = (self.runtime, self.condition());
        let name = format_ident!("{}", self.declaration.function_name);
        let operands = Vec::from_iter(
            self.declaration
                .operands
                .iter()
                .map(|name| format_ident!("{name}")),
        );
        let docs = self.docs(&[
            "Each operand is a [`Stream`] or a [`Number`] of any size, a reference to one, or a Rust number.".to_owned(),
            "Nothing is computed, and no error shows, until the result is read.".to_owned(),
            format!("To feed it one digit at a time, use [`struct@{}`].", self.declaration.type_name),
        ]);
        let id = self.id.0.constant();
        quote! {
            #docs
            #[inline]
            #[must_use]
            #[allow(non_snake_case, clippy::disallowed_names, clippy::many_single_char_names, clippy::similar_names, clippy::too_many_arguments)]
            pub fn #name(#(#operands: impl #runtime::IntoOperand<System>),*) -> Stream #condition {
                private::apply(plan::OperatorId(#id), &[#(#operands.into_stream(&System)),*])
            }
        }
    }
}
