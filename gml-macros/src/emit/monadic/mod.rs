//! The generic back end: each computation is a term of the runtime's `semantics`, which follows
//! the paper's denotational semantics rule for rule.

mod changes;
mod forms;
mod rust;
mod survey;
mod variables;

use gml_syntax::Analysis;
use gml_syntax::mistake::Mistake;
use gml_syntax::syntax::{Arguments, Effect, Label, Let, Node};
use gml_syntax::tokens::Token;
use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, format_ident, quote_spanned};

use super::exceptions::{context_type, inject_declared};
use super::forms::{PrintForms, Shared};
use super::print::Print;
use super::rewrites::Rewrites;
use super::snippets::{Runtime, errors, header_type, lints, whole_span};
use super::tails;
use survey::Survey;
use variables::Variables;

/// rustc stops instantiating a function inside itself at a depth of 128.
const MAX_BINDS: usize = 100;

pub fn emit<'t>(runtime: Runtime, monad: &[Token], analysis: &Analysis<'t>) -> TokenStream {
    let body = &analysis.body;
    let (span, header) = (whole_span(body), &body.header);
    let rt = runtime.at(span);
    let declared = header.raises.iter().rev();
    let mut emitter = Monadic {
        shared: Shared::new(runtime, analysis, |_| false),
        survey: Survey::of(&body.block),
        context: declared
            .map(|declared| (Exception::Named(declared.binder.label), declared.guarded))
            .collect(),
        variables: Variables::default(),
        hoisted: Vec::new(),
        binds: 0,
        in_plain_rust: false,
        in_macro: false,
        awaits: false,
        outputs: header_type(header.yields),
        too_many_binds: None,
        mistakes: Vec::new(),
    };
    let mut term = emitter.closure(span, |emitter| emitter.whole(&body.block));
    emitter.mistakes.extend(emitter.too_many_binds.map(|span| {
        Mistake::new(
            span,
            format!(
                "more than {MAX_BINDS} binds are open here: move part of the body into a function"
            ),
        )
    }));
    if emitter.awaits {
        // rustc would report each `.await` again.
        term = emitter.placeholder();
    }

    let (monad, result) = (header_type(Some(monad)), header_type(header.returns));
    let (exceptions, lints, errors) = (context_type(&rt, header), lints(header), errors(analysis));
    let Monadic { shared, mistakes, .. } = emitter;
    let (any, mentions) = (shared.runtime.any_value(span), shared.mentions.as_macros());
    let unraised =
        (0..header.raises.len()).map(|index| inject_declared(&shared.runtime, header, index, &any));
    let of_result = quote_spanned!(span=> #rt::ask_denoted(&gml_whole));
    let lost = tails::doubtful_result(&body.block)
        .map(|token| shared.warn_if_computation(&of_result, token));
    quote_spanned! {span=> {
        // The body has passed the check, which is all that a denotation's type claims.
        let gml_body = #rt::Unchecked;
        let (gml_monad, gml_seal) = unsafe { gml_body.vouch_for_gml_body() }.open_in::<#monad>();
        let gml_whole = gml_seal.close::<#result, #exceptions, _>(#lints move || {
            #errors
            #(#mistakes)*
            #mentions
            // These let the types that nothing constrains fall back.
            if false { return gml_monad.ret(#any); }
            #(if false { return gml_monad.raise(#unraised); })*
            #term
        });
        #lost
        gml_whole
    }}
}

/// An entry of Δ. Rust's jumps are exceptions too.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Exception {
    /// The user's own, or a loop's `continue`.
    Named(Label),
    Break(Label),
    Return,
}

struct Monadic<'a, 't> {
    shared: Shared<'a, 't>,
    survey: Survey,
    /// Δ, innermost last, with whether each is guarded.
    context: Vec<(Exception, bool)>,
    variables: Variables<'t>,
    /// The computations taken out of the value being printed, each with its stand-in.
    hoisted: Vec<(Ident, TokenStream)>,
    /// How many closures are around the code being printed.
    binds: usize,
    in_plain_rust: bool,
    in_macro: bool,
    awaits: bool,
    /// The type of the `yields` header.
    outputs: TokenStream,
    /// Where [`MAX_BINDS`] was first passed.
    too_many_binds: Option<Span>,
    mistakes: Vec<Mistake>,
}

impl<'t> Monadic<'_, 't> {
    /// Reports what this back end cannot take, and gives code of any type in its place.
    fn refuse(&mut self, token: &Token, what: &str, fix: &str) -> TokenStream {
        let message = format!("{what} has no meaning under a `monad` header\nhelp: {fix}");
        self.mistakes.push(Mistake::at(token, message));
        self.placeholder()
    }

    fn placeholder(&self) -> TokenStream {
        let rt = self.shared.runtime.at(Span::mixed_site());
        quote_spanned!(Span::mixed_site()=> #rt::after_error())
    }

    /// Prints the code of a closure, which runs later and perhaps many times.
    fn closure(&mut self, span: Span, print: impl FnOnce(&mut Self) -> TokenStream) -> TokenStream {
        if self.binds >= MAX_BINDS || self.too_many_binds.is_some() {
            self.too_many_binds.get_or_insert(span);
            return self.placeholder();
        }
        let outer = self.variables.enter_closure();
        self.binds += 1;
        let code = print(self);
        self.binds -= 1;
        let freeze = self.variables.leave_closure(outer);
        // The term may diverge, which must not make the call around it a warning.
        quote_spanned!(span=> if false { gml_monad.any() } else { #freeze #code })
    }

    /// The rule (do).
    fn bind(
        &self,
        span: Span,
        first: &TokenStream,
        value: &TokenStream,
        rest: &TokenStream,
    ) -> TokenStream {
        let rt = self.shared.runtime.at(span);
        let any = self.shared.runtime.any_value(span);
        let valueless = quote_spanned!(span=> #rt::Sum::Inl(gml_monad.ret(#any)));
        let stages = self.stages(span, &valueless, first, value, rest);
        quote_spanned!(span=> gml_monad.bind(#stages))
    }

    /// Two terms as one closure, which is cloned for each run of either. So they can share
    /// variables, and the macro need not know what those are. `fallback` settles open types.
    fn stages(
        &self,
        span: Span,
        fallback: &TokenStream,
        first: &TokenStream,
        value: &TokenStream,
        second: &TokenStream,
    ) -> TokenStream {
        let rt = self.shared.runtime.at(span);
        quote_spanned! {span=>
            move |gml_stage| {
                if false { return #fallback; }
                match gml_stage {
                    #rt::None => #rt::Sum::Inl(#first),
                    #rt::Some(#value) => #rt::Sum::Inr(#second),
                }
            }
        }
    }

    /// Builds a term from the value of `code`, after binding the computations that stand in it.
    fn with_value(
        &mut self,
        code: &[Node<'t>],
        build: impl FnOnce(&mut Self, TokenStream) -> TokenStream,
    ) -> TokenStream {
        let span = Span::mixed_site();
        let print = |emitter: &mut Self| {
            let value = emitter.code(code);
            build(emitter, value)
        };
        if !self.survey.any_effect(code) {
            return print(self);
        }
        let (outer, binds) = (std::mem::take(&mut self.hoisted), self.binds);
        let rest = self.closure(span, print);
        self.binds = binds;
        let hoisted = std::mem::replace(&mut self.hoisted, outer);
        if self.too_many_binds.is_some() {
            return self.placeholder();
        }
        hoisted.iter().rev().fold(rest, |rest, (value, first)| {
            self.bind(span, first, &value.to_token_stream(), &rest)
        })
    }

    fn hoist(&mut self, node: &Node<'t>) -> TokenStream {
        let span = Span::mixed_site();
        let value = format_ident!("gml_value_{}_{}", self.binds, self.hoisted.len(), span = span);
        let term = self.closure(span, |emitter| emitter.node_term(node));
        self.binds += usize::from(!self.hoisted.is_empty());
        self.hoisted.push((value.clone(), term));
        match node {
            Node::Block(_) => quote_spanned!(span=> { #value }),
            _ => value.into_token_stream(),
        }
    }
}

impl<'a, 't> PrintForms<'a, 't> for Monadic<'a, 't> {
    fn shared(&self) -> &Shared<'a, 't> {
        &self.shared
    }
}

/// Prints values. A computation inside one is hoisted, and a variable printed in its place.
impl<'t> Print<'t> for Monadic<'_, 't> {
    fn rewrites(&self) -> &Rewrites {
        &self.shared.rewrites
    }

    fn form(&mut self, node: &Node<'t>) -> TokenStream {
        self.value_form(node)
    }

    fn leading_call(&mut self, code: &[Node<'t>]) -> Option<TokenStream> {
        self.unrun_operation(code)
    }

    fn reaches(&mut self, code: &[Node<'t>], index: usize) {
        self.check_change(code, index);
    }

    fn bound_value(&mut self, binding: &Let<'t>, value: TokenStream) -> TokenStream {
        self.checked_value(binding, value)
    }

    /// Its variables and its mistakes count all the same.
    fn unchanged(&mut self, print: impl FnOnce(&mut Self) -> TokenStream) {
        print(self);
    }

    fn bound(&mut self, pattern: &'t [Token]) {
        self.variables.bind(pattern);
    }

    fn scoped<T>(&mut self, print: impl FnOnce(&mut Self) -> T) -> T {
        let depth = self.variables.depth();
        let printed = print(self);
        self.variables.leave_scope(depth);
        printed
    }

    fn in_macro<T>(&mut self, print: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.in_macro, true);
        let printed = print(self);
        self.in_macro = outer;
        printed
    }

    fn effect(&mut self, effect: &Effect<'t>) -> TokenStream {
        match effect {
            Effect::Ends(name, _) if name.is_word("bail") => {
                self.refuse(name, "`bail!`", "write `return Err(..)`")
            }
            // There is no second check here, so the call's type has to prove that it ends.
            Effect::Ends(name, call) => {
                let call = self.code(call);
                self.shared.runtime.absurd(name, &call)
            }
            _ => self.placeholder(),
        }
    }

    fn node(&mut self, node: &Node<'t>, out: &mut TokenStream) {
        match node {
            Node::Rust(token) => {
                self.variables.mention(token);
                token.to_tokens(out);
            }
            Node::Path(path) => {
                path.iter().for_each(|segment| self.variables.mention(segment));
                self.as_written(node, out);
            }
            // A closure's parameters, or the pattern of a plain `for` or `while let`.
            Node::Pattern(pattern) if self.in_plain_rust => {
                self.bound(pattern);
                self.as_written(node, out);
            }
            Node::Await(_, [_, keyword]) if !self.in_plain_rust => {
                self.awaits = true;
                self.as_written(node, out);
                self.refuse(
                    keyword,
                    "`.await`",
                    "remove the header to get a coroutine, which can await",
                );
            }
            Node::Invalid(mistake, _) => {
                self.mistakes.push(mistake.clone());
                out.extend(self.placeholder());
            }
            Node::Item(_) => {
                // An item sees none of the body's variables.
                let outer = std::mem::replace(&mut self.variables, Variables::of_item());
                self.plain(node, out);
                self.variables = outer;
            }
            Node::Plain(_) | Node::Inline(_) => self.plain(node, out),
            Node::Macro(call) => match &call.arguments {
                Arguments::Expressions(_) => self.as_written(node, out),
                Arguments::Select(..) if !self.in_plain_rust => {
                    out.extend(self.refuse(
                        &call.path[0],
                        "`select!`",
                        "choose with `toss()` or `choose(..)`",
                    ));
                }
                _ if self.survey.has_effect(node) => {
                    let fix = "bind the result first, as `x <- p;`, and give `x` to the macro";
                    let placeholder = self.refuse(
                        &call.path[0],
                        "a step, jump or loop inside another macro",
                        fix,
                    );
                    out.extend(quote_spanned!(Span::mixed_site()=> { #placeholder }));
                }
                _ => {
                    self.variables.give_to_macro(call.delimiters.inside());
                    self.as_written(node, out);
                }
            },
            Node::Group(..) | Node::Fragment(..) => self.as_written(node, out),
            _ if self.is_computation(node) => out.extend(self.hoist(node)),
            _ => self.as_written(node, out),
        }
    }
}

impl<'t> Monadic<'_, 't> {
    fn plain(&mut self, node: &Node<'t>, out: &mut TokenStream) {
        let outer = std::mem::replace(&mut self.in_plain_rust, true);
        self.scoped(|emitter| emitter.as_written(node, out));
        self.in_plain_rust = outer;
    }
}
