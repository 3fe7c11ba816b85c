//! The `select!` macros of tokio, futures and crossbeam.

use proc_macro2::Span;
use syn::parse::{Parse, ParseStream};
use syn::{Attribute, Ident, Pat, Token};

use super::body::BodyReader;
use super::macros::wildcard;
use super::patterns::{Source, extent};
use super::{bytes, last_name};
use crate::tree::*;

struct Written {
    is_biased: bool,
    arms: Vec<WrittenArm>,
}

struct WrittenArm {
    attributes: Vec<Attribute>,
    event: Event,
    precondition: Option<syn::Expr>,
    arrow: Span,
    body: syn::Expr,
}

enum Event {
    /// `pattern = future`.
    Future(Pat, syn::Expr),
    /// crossbeam's `recv(channel) -> pattern`.
    Receive(Pat, syn::Expr, Span),
    /// crossbeam's `send(..)` and `default(timeout)`.
    Wait,
    AllAreOff(Span),
    NoneIsReady(Span),
}

impl BodyReader<'_> {
    pub fn select(&mut self, call: &syn::Macro) -> Option<Expr> {
        let written: Written = call.parse_body().ok()?;
        let has_biased_name = last_name(&call.path) == "select_biased";
        let mut select = Select {
            arms: Box::new([]),
            when_all_are_off: None,
            when_none_is_ready: None,
            is_fused: has_biased_name || self.items.is_from(&call.path, "futures"),
            is_biased: has_biased_name || written.is_biased,
        };
        let (mut arms, any) = (Vec::new(), wildcard());
        for arm in &written.arms {
            if !self.items.context.setting.enables(&arm.attributes) {
                continue;
            }
            let body = |reader: &mut Self| reader.expr(&arm.body);
            let precondition = arm.precondition.as_ref().map(|it| self.expr(it));
            let (pattern, future) = match &arm.event {
                Event::Future(pattern, future) => {
                    let future = self.expr(future);
                    self.mark_awaited(future);
                    (pattern, self.push(Expr::Await(future)))
                }
                Event::Receive(pattern, channel, word) => {
                    let channel = Some(self.expr(channel));
                    let call = self.call("recv".into(), *word, Box::new([]), channel, Box::new([]));
                    (pattern, self.push(call))
                }
                Event::Wait => (&any, self.push(Expr::Opaque)),
                Event::AllAreOff(word) => {
                    select.when_all_are_off =
                        Some(self.arm(&any, Source::default(), Some(bytes(*word)), body));
                    continue;
                }
                Event::NoneIsReady(word) => {
                    select.when_none_is_ready =
                        Some(self.arm(&any, Source::default(), Some(bytes(*word)), body));
                    continue;
                }
            };
            let arm =
                self.arm(pattern, self.source(future), Some(extent(pattern, arm.arrow)), body);
            arms.push((future, Arm { guard: precondition, ..arm }));
        }
        select.arms = arms.into();
        Some(Expr::Select(Box::new(select)))
    }
}

impl Parse for Written {
    fn parse(input: ParseStream) -> syn::Result<Self> {
        let is_biased = input.peek(Ident) && input.peek2(Token![;]);
        if is_biased {
            input.parse::<Ident>()?;
            input.parse::<Token![;]>()?;
        }
        let mut arms = Vec::new();
        while !input.is_empty() {
            let (attributes, event) = (Attribute::parse_outer(input)?, input.parse()?);
            let mut precondition = None;
            if input.parse::<Option<Token![,]>>()?.is_some() {
                input.parse::<Token![if]>()?;
                precondition = Some(input.parse()?);
            }
            let arrow = input.parse::<Token![=>]>()?.spans[0];
            let body = syn::Expr::parse_with_earlier_boundary_rule(input)?;
            input.parse::<Option<Token![,]>>()?;
            arms.push(WrittenArm { attributes, event, precondition, arrow, body });
        }
        Ok(Written { is_biased, arms })
    }
}

impl Parse for Event {
    fn parse(input: ParseStream) -> syn::Result<Self> {
        if let Some(word) = input.parse::<Option<Token![else]>>()? {
            return Ok(Event::AllAreOff(word.span));
        }
        if input.peek(Ident) && input.peek2(Token![=>]) {
            let word: Ident = input.parse()?;
            let event = if word == "default" { Event::NoneIsReady } else { Event::AllAreOff };
            return Ok(event(word.span()));
        }
        let is_crossbeams = |word: Ident| word == "recv" || word == "send" || word == "default";
        if input.fork().parse().is_ok_and(is_crossbeams) && input.peek2(syn::token::Paren) {
            return crossbeam_event(input);
        }
        let pattern = Pat::parse_multi_with_leading_vert(input)?;
        input.parse::<Token![=]>()?;
        Ok(Event::Future(pattern, input.parse()?))
    }
}

fn crossbeam_event(input: ParseStream) -> syn::Result<Event> {
    let word: Ident = input.parse()?;
    let inside;
    syn::parenthesized!(inside in input);
    let channel = inside.parse_terminated(syn::Expr::parse, Token![,])?.into_iter().next();
    let pattern = match input.parse::<Option<Token![->]>>()? {
        Some(_) => Some(Pat::parse_single(input)?),
        None => None,
    };
    Ok(match (pattern, channel) {
        (Some(pattern), Some(channel)) if word == "recv" => {
            Event::Receive(pattern, channel, word.span())
        }
        (_, None) => Event::NoneIsReady(word.span()),
        _ => Event::Wait,
    })
}
