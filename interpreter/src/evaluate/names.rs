//! The names that a program has defined so far.
//!
//! A name stands for one stream, which all its uses share. Under a root or in an exponent it needs
//! its exact value too. Most programs never ask for one, so those are worked out only on demand.

use std::borrow::Cow;
use std::collections::HashMap;

use numsys_algebra::RBig;
use numsys_plan::reading::{Meaning, is_euler, meaning};
use numsys_spec::{Definition, Diagnostic, Expression, ExpressionKind, Formula, Scope, Value};

use super::mistake::Built;
use crate::System;

pub struct Names<'a> {
    system: &'a System,
    /// A value that the system cannot hold has its mistake here, and may still serve exactly.
    streams: HashMap<&'a str, Built>,
    /// The spec's names and the program's, but for those that are `pending`.
    scope: Scope,
    pending: Vec<&'a Definition>,
}

/// An exact value, with the scope that it belongs to.
pub struct Exact<'a> {
    pub scope: Cow<'a, Scope>,
    pub value: Formula<Value>,
}

impl Exact<'_> {
    pub fn as_rational(&self) -> Option<RBig> {
        self.value.as_algebraic()?.as_rational()
    }
}

impl<'a> Names<'a> {
    pub fn new(system: &'a System) -> Self {
        Names {
            system,
            streams: HashMap::new(),
            scope: system.checked().scope.clone(),
            pending: Vec::new(),
        }
    }

    /// It takes the place of any earlier definition of the name.
    pub fn define(&mut self, definition: &'a Definition, stream: Built) {
        self.streams.insert(&definition.name.value, stream);
        self.pending.push(definition);
    }

    /// The stream that `expression` stands for, if it is one of these names. A Greek letter and
    /// its name are one, unless the spec has the other spelling.
    pub fn stream(&self, expression: &Expression) -> Option<&Built> {
        let ExpressionKind::Name(name) = &expression.kind else {
            return None;
        };
        let spec_names = &self.system.derivation().plan.notation.names;
        let is_in_spec = || spec_names.iter().any(|known| known.name == *name);
        self.streams
            .get(&**name)
            .or_else(|| match self.implied(name) {
                Some(Meaning::Defined(other)) if !is_in_spec() => self.streams.get(other),
                _ => None,
            })
    }

    /// Whether they bear on the value of `expression`.
    pub fn occur_in(&self, expression: &Expression) -> bool {
        expression.any(&|part| match &part.kind {
            ExpressionKind::Name(name) => {
                self.streams.contains_key(&**name)
                    || self.implied(name) != meaning(name, |_| false)
                    || is_euler(name, |other| self.streams.contains_key(other))
                        != is_euler(name, |_| false)
            }
            _ => false,
        })
    }

    /// What `name` means beside these names, for want of a definition of its own.
    fn implied(&self, name: &str) -> Option<Meaning> {
        meaning(name, |other| self.streams.contains_key(other))
    }

    /// An expression that uses none of these names gets a field of its own, so that the roots of
    /// a long program do not add up in degree.
    pub fn exact(&mut self, expression: &Expression) -> Result<Exact<'_>, Diagnostic> {
        if self.occur_in(expression) {
            self.bind_pending();
            let value = self.scope.evaluate_formula(expression)?;
            let scope = Cow::Borrowed(&self.scope);
            return Ok(Exact { scope, value });
        }
        let mut scope = self.system.checked().scope.clone();
        match scope.evaluate_formula(expression) {
            Ok(value) => Ok(Exact {
                scope: Cow::Owned(scope),
                value,
            }),
            Err(mistake) => Err(self.with_better_help(mistake, expression)),
        }
    }

    fn bind_pending(&mut self) {
        for definition in std::mem::take(&mut self.pending) {
            let value = self.scope.evaluate_formula(&definition.value).ok();
            self.scope.bind(&definition.name.value, value);
        }
    }

    /// An unknown name may be a slip for one of the program's, which the spec's scope cannot tell.
    fn with_better_help(&self, mistake: Diagnostic, expression: &Expression) -> Diagnostic {
        if !mistake.message.starts_with("unknown name") {
            return mistake;
        }
        let mut scope = self.system.checked().scope.clone();
        self.streams.keys().for_each(|name| scope.bind(name, None));
        scope.evaluate_formula(expression).err().unwrap_or(mistake)
    }
}
