//! Where a loop that ticks may pause, in a body and under the attribute.
//!
//! The problem: a pause is a suspension. At the head of a lap, the author's code may hold a message, a lock,
//! or a condition that it has tested and is about to wait on, and be correct only because it cannot suspend there.
//!
//! The trick: a lap only counts. The pause is taken at the next place where the code could be pending anyway,
//! once its future has been made and before that is first polled.

mod combinators;
mod places;

use gml_syntax::lower::calls::is_comma;
use gml_syntax::syntax::{Arguments, Arm, Macro, Node, Statement};
use proc_macro2::{Delimiter, Span, TokenStream};
use quote::{quote, quote_spanned};

use super::print::Print;
use super::snippets::{at, parenthesise};
use combinators::Combinator;
use places::Place;
pub use places::{Lap, Looping, Places, Timing};

pub trait PrintPauses<'t>: Print<'t> {
    fn places(&self) -> &Places;

    /// Statements that give whether a pause is due, and take it as made.
    fn is_due(&self, span: Span) -> TokenStream;

    /// Statements that hand control to the executor.
    fn pause(&self, span: Span) -> TokenStream;

    fn pause_if_due(&self, span: Span) -> TokenStream {
        let (is_due, pause) = (self.is_due(span), self.pause(span));
        quote_spanned!(span=> if { #is_due } { #pause })
    }

    /// Wraps one future of a `select!` or `join!`, so that the loop hears if it has been waited for.
    fn watched(&self, future: TokenStream, _span: Span) -> TokenStream {
        future
    }

    /// The value of `operand`, after a pause if one is due. As a `match`, it keeps the operand's temporaries.
    /// With a second variable, the value is stored in the `async` block only if there is a pause.
    fn after_pause(&self, operand: &TokenStream, span: Span) -> TokenStream {
        let (is_due, pause) = (self.is_due(span), self.pause(span));
        quote_spanned! {span=>
            (match #operand {
                gml_operand => if { #is_due } { let gml_held = gml_operand; #pause gml_held } else { gml_operand }
            })
        }
    }

    /// Prints a macro call, with its pause if it awaits.
    fn pausing_macro(&mut self, call: &Macro<'t>, out: &mut TokenStream) {
        let (span, place) = (at(call.name), self.places().at(call.name));
        if self.places().changes_assertion(call) {
            return out.extend(self.assertion(call));
        }
        if !matches!(place, Some(Place::Expression | Place::Futures)) {
            return self.macro_call(call, out);
        }
        let mut printed = TokenStream::new();
        match Combinator::of(call).filter(|combinator| combinator.is_join) {
            Some(join) => {
                let futures: Vec<_> = (0..join.futures.len())
                    .map(|index| self.in_macro(|printer| printer.one_future(&join, index)))
                    .collect();
                let (path, biased) = (call.path, join.is_biased.then(|| quote!(biased;)));
                let arguments = call.delimiters.around(quote!(#biased #(#futures),*));
                printed.extend(quote!(#(#path)* #arguments));
            }
            None => self.macro_call(call, &mut printed),
        }
        if place == Some(Place::Expression) {
            let pause = self.pause_if_due(span);
            printed = quote_spanned!(span=> { #pause #printed });
            // Like a block, a call with braces can end a statement, and any other cannot.
            if !call.delimiters.is_group(Delimiter::Brace) {
                printed = parenthesise(span, printed);
            }
        }
        out.extend(printed);
    }

    /// Prints an `assert!` with the message that it would have made of its condition as written.
    fn assertion(&mut self, call: &Macro<'t>) -> TokenStream {
        let Arguments::Expressions(code) = &call.arguments else { return TokenStream::new() };
        let comma = usize::from(code.last().is_some_and(is_comma));
        let (path, written) = (call.path, call.delimiters.inside());
        let written = &written[..written.len() - comma];
        let condition = self.in_macro(|printer| printer.code(&code[..code.len() - comma]));
        let arguments = call.delimiters.around(quote_spanned! {at(call.name)=>
            #condition, "assertion failed: {}", ::core::stringify!(#(#written)*)
        });
        quote!(#(#path)* #arguments)
    }

    /// The pause before a macro that stands as a statement, and so may declare variables.
    fn pause_before(&self, statement: &Statement<'t>) -> TokenStream {
        match statement.lone_node() {
            Some(Node::Macro(call)) if self.places().at(call.name) == Some(Place::Statement) => {
                let span = at(call.name);
                let (pause, conditions) =
                    (self.pause_if_due(span), statement.attributes.conditions().flatten());
                quote_spanned!(span=> #(#conditions)* { #pause })
            }
            _ => TokenStream::new(),
        }
    }

    /// Prints the `= future, if precondition` of a `select!` arm.
    fn pausing_head(&mut self, call: &Macro<'t>, index: usize, arm: &Arm<'t>) -> TokenStream {
        let select = self.places().at(call.name).and_then(|_| Combinator::of(call));
        let (Some(select), Some((equals, _, precondition))) = (select, combinators::parts(arm))
        else {
            return self.code(&arm.head);
        };
        let (equals, future) = (self.code(equals), self.one_future(&select, index));
        let precondition = self.code(precondition);
        quote!(#equals #future #precondition)
    }

    /// Prints one of the futures of a macro. The pause follows the last that is made.
    fn one_future(&mut self, combinator: &Combinator<'_, 't>, index: usize) -> TokenStream {
        let (future, span) = (&combinator.futures[index], at(combinator.name));
        let pause = (combinator.last_made() == Some(index)).then(|| self.pause_if_due(span));
        // No future leaves a temporary, such as a lock's guard, alive in the pause: each has a `let` of its own.
        if let (borrow @ [_, ..], call) = future.split_at(combinators::borrow_of_call(future)) {
            let (borrow, call) = (self.nodes(borrow), self.nodes(call));
            return quote_spanned!(span=> #borrow { let gml_future = (#call); #pause gml_future });
        }
        let watched =
            combinator.watched_part(index).filter(|_| self.places().watches(combinator.name));
        let (inner, fuse) = future.split_at(watched.unwrap_or_default());
        let mut code = self.nodes(inner);
        if !inner.is_empty() {
            code = self.watched(code, span);
        }
        code.extend(self.nodes(fuse));
        if !combinators::is_made_here(future) {
            return code;
        }
        quote_spanned!(span=> ({ let gml_future = (#code); #pause gml_future }))
    }

    fn nodes(&mut self, nodes: &[&Node<'t>]) -> TokenStream {
        let mut code = TokenStream::new();
        nodes.iter().for_each(|node| self.node(node, &mut code));
        code
    }
}
