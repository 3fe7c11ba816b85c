//! Printing values. A computation inside one is hoisted, and a variable printed in its place.

use gml_syntax::syntax::{Arguments, Effect, Let, Match, Node, Operands};
use gml_syntax::tokens::Token;
use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, TokenStreamExt, quote_spanned};

use super::Monadic;
use super::variables::Variables;
use crate::emit::forms::{PrintForms, Shared};
use crate::emit::print::Print;
use crate::emit::rewrites::Rewrites;

impl<'a, 't> PrintForms<'a, 't> for Monadic<'a, 't> {
    fn shared(&self) -> &Shared<'a, 't> {
        &self.shared
    }
}

impl<'t> Print<'t> for Monadic<'_, 't> {
    fn rewrites(&self) -> &Rewrites {
        &self.shared.rewrites
    }

    fn form(&mut self, node: &Node<'t>) -> TokenStream {
        self.value_form(node)
    }

    fn leading_call(&mut self, code: &[Node<'t>]) -> Option<TokenStream> {
        let call = self.unrun_operation(code)?;
        self.reaches(code, 0);
        Some(call)
    }

    fn reaches(&mut self, code: &[Node<'t>], index: usize) {
        if let [Node::Rust(keyword), block @ Node::Block(_), ..] = &code[index..]
            && keyword.is_word("unsafe")
            && self.is_computation(block)
        {
            self.moved_unsafe = Some(keyword);
        }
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
            Node::Rust(_) if self.moved_unsafe.is_some() => {}
            Node::Rust(token) => {
                self.variables.mention(token);
                token.to_tokens(out);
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
            Node::Logic(operands) if !self.in_plain_rust => self.plain_logic(operands, out),
            Node::Match(matched) => self.plain_match(matched, out),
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

    /// In `let Some(x) = a && x.is_empty()`, each operand has the variables of those before it.
    fn plain_logic(&mut self, operands: &Operands<'t>, out: &mut TokenStream) {
        self.scoped(|emitter| {
            for (connective, operand) in operands {
                out.append_all(*connective);
                emitter.append(operand, out);
                for node in operand {
                    if let Node::Pattern(pattern) = node {
                        emitter.bound(pattern);
                    }
                }
            }
        });
    }

    fn plain_match(&mut self, matched: &Match<'t>, out: &mut TokenStream) {
        matched.keyword.to_tokens(out);
        self.append(&matched.scrutinee, out);
        out.extend(
            self.bracketed(matched.braces, |emitter| emitter.match_arms(matched, Self::code)),
        );
    }
}
