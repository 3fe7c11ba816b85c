//! The forms that both back ends write alike.

use std::collections::HashMap;

use gml_syntax::Analysis;
use gml_syntax::check::Verdict;
use gml_syntax::syntax::{Case, CaseArm, Effect, Let, Node};
use gml_syntax::tokens::Token;
use proc_macro2::{Delimiter, Ident, Span, TokenStream};
use quote::quote_spanned;

use super::exceptions::Mentions;
use super::fields::{self, Field};
use super::print::{Print, pattern};
use super::rewrites::Rewrites;
use super::snippets::{Runtime, at, parenthesise, type_or_inferred};
use super::system::OpenSystems;
use super::tails::{self, Unrun};

/// What either back end knows of the body that it writes.
pub struct Shared<'a, 't> {
    pub runtime: Runtime,
    pub verdict: &'a Verdict<'t>,
    pub rewrites: Rewrites,
    pub mentions: Mentions<'t>,
    pub systems: OpenSystems,
    unrun: HashMap<usize, Unrun>,
    fields: HashMap<usize, Field>,
}

impl<'a, 't> Shared<'a, 't> {
    /// `keeps` says which effects the back end prints as they are written.
    pub fn new(
        runtime: Runtime,
        analysis: &'a Analysis<'t>,
        keeps: impl Fn(&Effect<'t>) -> bool,
    ) -> Self {
        let Analysis { body, verdict } = analysis;
        let mut rewrites = Rewrites::of(&body.block, keeps);
        let unrun = tails::unrun_operations(body);
        unrun.keys().for_each(|&position| rewrites.add(position));
        let (mentions, systems) = (Mentions::of(body), OpenSystems::new(rewrites.has_mistake));
        let fields = fields::under_case(&body.block);
        Shared { runtime, verdict, rewrites, mentions, systems, unrun, fields }
    }

    /// Statements that warn at `token` if the type that `ladder` asks about is a computation. The runtime's
    /// `unrun` explains them.
    pub fn warn_if_computation(&self, ladder: &TokenStream, token: &Token) -> TokenStream {
        let span = at(token);
        let answer = self.ask_if_known(ladder, "this_computation_is_never_run", span);
        quote_spanned!(span=> if false { #answer; })
    }

    /// Statements for dead code, whose value answers `question`. A type that is still open counts as `()`.
    fn ask_if_known(&self, ladder: &TokenStream, question: &str, span: Span) -> TokenStream {
        let (any, question) = (self.runtime.any_value(span), Ident::new(question, span));
        quote_spanned! {span=>
            let gml_known = if false { (#ladder).diverge_if_known(); } else { #any };
            (#ladder).paired_with(gml_known).if_known_for_gml().#question()
        }
    }
}

pub trait PrintForms<'a, 't: 'a>: Print<'t> {
    fn shared(&self) -> &Shared<'a, 't>;

    /// `init` and `case`.
    fn value_form(&mut self, node: &Node<'t>) -> TokenStream {
        match node {
            Node::Init(keyword, code) => {
                let value = self.code(code);
                self.shared().runtime.absurd(keyword, &value)
            }
            Node::Case(case) => {
                let scrutinee = self.code(&case.scrutinee);
                self.case(case, &scrutinee, |printer, arm| printer.code(&arm.body))
            }
            _ => TokenStream::new(),
        }
    }

    fn case(
        &mut self,
        case: &Case<'t>,
        scrutinee: &TokenStream,
        body: impl FnMut(&mut Self, &CaseArm<'t>) -> TokenStream,
    ) -> TokenStream {
        let span = at(case.keyword);
        if !is_only_a_choice(case) {
            let arms = self.case_arms(&case.arms, body);
            return quote_spanned!(span=> match (#scrutinee) { #arms });
        }
        // The arms move nothing out of the value, so they can match on a view of it, which a `bool` has too.
        // The view is gone before they run, since a reference across a step would ask for `Sync`.
        let rt = self.shared().runtime.at(span);
        let sides = self.case_arms(&case.arms, |_, arm| {
            let variant = variant(arm, span);
            quote_spanned!(span=> #rt::Sum::#variant(()))
        });
        let arms = self.case_arms(&case.arms, body);
        let view = |value: &TokenStream| {
            quote_spanned! {span=>
                match &(#value) {
                    gml_value => {
                        #rt::ask(gml_value).sum_if_open_for_gml();
                        match #rt::side(gml_value) { #sides }
                    }
                }
            }
        };
        let view = if let Some(field) = self.shared().fields.get(&case.keyword.position) {
            // A method call needs the type, which the dead branch settles if it is open. A closure
            // would take that for a move, and capture the field.
            let settle = (!field.may_be_captured).then(|| {
                quote_spanned! {span=>
                    let gml_gate = #rt::gate();
                    if false { gml_gate.enter(); #rt::ask(&{ (#scrutinee) }).sum_if_open_for_gml(); }
                    gml_gate.shut();
                }
            });
            let view = view(&quote_spanned!(span=> (#scrutinee).field_for_gml()));
            quote_spanned!(span=> { use #rt::{ByCopy as _, ByReference as _}; #settle #view })
        } else {
            view(scrutinee)
        };
        quote_spanned!(span=> match (#view) { #arms })
    }

    fn case_arms(
        &mut self,
        arms: &[CaseArm<'t>],
        mut body: impl FnMut(&mut Self, &CaseArm<'t>) -> TokenStream,
    ) -> TokenStream {
        let mut out = TokenStream::new();
        for arm in arms {
            let mut pattern = pattern(arm.pattern);
            if let Some(side) = arm.side {
                let span = at(side);
                let (rt, variant) = (self.shared().runtime.at(span), variant(arm, span));
                pattern = quote_spanned!(span=> #rt::Sum::#variant(#pattern));
            }
            let body = self.scoped(|printer| {
                printer.bound(arm.pattern);
                body(printer, arm)
            });
            out.extend(quote_spanned!(at(&arm.pattern[0])=> #pattern => (#body),));
        }
        out
    }

    /// Prints the call that `code` starts with, if it is an operation that nothing runs. Its type decides
    /// whether that is an error, since a function of the user's own may have the same name.
    fn unrun_operation(&mut self, code: &[Node<'t>]) -> Option<TokenStream> {
        let name = tails::called_name(code)?;
        let shared = self.shared();
        // An unguarded loop's error says it already.
        let is_explained = shared.verdict.faults.iter().any(|fault| fault.conditions.is_empty());
        let (place, span) = (*shared.unrun.get(&name.position)?, at(name));
        let rt = shared.runtime.at(span);
        let mut call = TokenStream::new();
        code[..2].iter().for_each(|node| self.node(node, &mut call));
        let question = match place {
            Unrun::Statement => "statement_for_gml",
            Unrun::BeforeAnd => "before_and_for_gml",
            Unrun::Tail => "this_computation_is_never_run",
        };
        let answer = self.shared().ask_if_known(
            &quote_spanned!(span=> #rt::ask(&gml_value)),
            question,
            span,
        );
        let value = match place {
            Unrun::Statement if is_explained => quote_spanned!(span=> {}),
            Unrun::Statement => quote_spanned!(span=> { if false { #answer; } }),
            _ => quote_spanned! {span=>
                (if false { #answer } else { #rt::Default::default() }).pass(gml_value)
            },
        };
        Some(parenthesise(span, quote_spanned!(span=> match #call { gml_value => #value })))
    }

    /// The value of a `let` or a `<-`, with the checks that only its type can decide.
    fn checked_value(&self, binding: &Let<'t>, value: TokenStream) -> TokenStream {
        let Some((sign, code)) = &binding.value else { return value };
        let shared = self.shared();
        if let ([Node::Effect(effect)], [_, written @ ..]) = (&code[..], binding.annotation)
            && let Effect::Yield(keyword, _) = **effect
            && !matches!(written, [only] if only.is_word("_"))
        {
            let (rt, written) = (shared.runtime.at(at(keyword)), type_or_inferred(Some(written)));
            return quote_spanned!(at(keyword)=> #rt::reply::<#written>(#value));
        }
        let is_open_bind = binding.keyword.is_none() && binding.annotation.is_empty();
        let Some(token) = tails::doubtful_value(code).filter(|_| is_open_bind) else {
            return value;
        };
        let span = at(sign);
        let rt = shared.runtime.at(span);
        let warning =
            shared.warn_if_computation(&quote_spanned!(span=> #rt::ask(&gml_value)), token);
        quote_spanned!(span=> (match (#value) { gml_value => { #warning gml_value } }))
    }
}

fn variant(arm: &CaseArm<'_>, span: Span) -> Ident {
    Ident::new(if arm.is_right() { "Inr" } else { "Inl" }, span)
}

/// Whether a `case` has an `inl` and an `inr` arm that bind nothing.
fn is_only_a_choice(case: &Case<'_>) -> bool {
    let is_unit =
        |token: &Token| token.is_group(Delimiter::Parenthesis) && token.inside().is_empty();
    let binds_nothing =
        |arm: &CaseArm| matches!(arm.pattern, [only] if only.is_word("_") || is_unit(only));
    matches!(&case.arms[..], [one, other] if one.is_right() != other.is_right())
        && case.arms.iter().all(binds_nothing)
}
