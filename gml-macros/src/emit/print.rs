//! Printing the user's Rust back, round what an emitter changes.

use gml_syntax::attributes::Attributes;
use gml_syntax::syntax::{
    Arguments, Arm, Block, Effect, If, Jump, Let, Loop, LoopKind, Macro, Node, Statement,
    StatementKind,
};
use gml_syntax::tokens::{Token, stream};
use proc_macro2::{Delimiter, Group, Span, TokenStream};
use quote::{ToTokens, TokenStreamExt, quote, quote_spanned};

use super::rewrites::Rewrites;
use super::snippets::{at, delimit};

pub trait Print<'t> {
    fn rewrites(&self) -> &Rewrites;

    fn effect(&mut self, effect: &Effect<'t>) -> TokenStream;

    /// Prints an `init` or a `case`. Plain Rust has neither.
    fn form(&mut self, _node: &Node<'t>) -> TokenStream {
        TokenStream::new()
    }

    /// Prints the call that `code` starts with, which is its first two nodes, if that needs a check.
    fn leading_call(&mut self, _code: &[Node<'t>]) -> Option<TokenStream> {
        None
    }

    /// May wrap the value of a `let`.
    fn bound_value(&mut self, _binding: &Let<'t>, value: TokenStream) -> TokenStream {
        value
    }

    /// Prints the body of a `select!` arm.
    fn select_arm(&mut self, arm: &Arm<'t>) -> TokenStream {
        self.code(&arm.body)
    }

    /// Prints the `= future, if precondition` of the arm at `index` in a `select!`.
    fn select_head(&mut self, _call: &Macro<'t>, _index: usize, arm: &Arm<'t>) -> TokenStream {
        self.code(&arm.head)
    }

    /// Gives statements to stand before this one.
    fn before(&self, _statement: &Statement<'t>) -> TokenStream {
        TokenStream::new()
    }

    /// Prints code that another macro will get to see.
    fn in_macro<T>(&mut self, print: impl FnOnce(&mut Self) -> T) -> T {
        print(self)
    }

    /// Hears of code that is handed back as it came, and so need not be printed.
    fn unchanged(&mut self, _print: impl FnOnce(&mut Self) -> TokenStream) {}

    /// Hears that the node at `index` comes next.
    fn reaches(&mut self, _code: &[Node<'t>], _index: usize) {}

    /// Hears of each pattern, once its variables are in scope.
    fn bound(&mut self, _pattern: &'t [Token]) {}

    /// Prints code whose variables end with it.
    fn scoped<T>(&mut self, print: impl FnOnce(&mut Self) -> T) -> T {
        print(self)
    }

    /// Prints a branch of an `if`, with the variables of its condition's `let`s in scope.
    fn under_condition<T>(
        &mut self,
        condition: &[Node<'t>],
        print: impl FnOnce(&mut Self) -> T,
    ) -> T {
        self.scoped(|printer| {
            let operands = match condition {
                [logic @ Node::Logic(_)] => logic.children(),
                _ => condition.iter().collect(),
            };
            for node in operands {
                if let Node::Pattern(pattern) = node {
                    printer.bound(pattern);
                }
            }
            print(printer)
        })
    }

    fn code(&mut self, code: &[Node<'t>]) -> TokenStream {
        let mut out = TokenStream::new();
        self.append(code, &mut out);
        out
    }

    /// A value that stands for `()` when left out.
    fn value(&mut self, code: &[Node<'t>], span: Span) -> TokenStream {
        if code.is_empty() { quote_spanned!(span=> ()) } else { self.code(code) }
    }

    fn append(&mut self, code: &[Node<'t>], out: &mut TokenStream) {
        let call = self.leading_call(code);
        let start = if call.is_some() { 2 } else { 0 };
        out.extend(call);
        for index in start..code.len() {
            self.reaches(code, index);
            self.node(&code[index], out);
        }
    }

    /// The user's brackets, round what `print` makes of the code in them.
    fn bracketed(
        &mut self,
        brackets: &Token,
        print: impl FnOnce(&mut Self) -> TokenStream,
    ) -> TokenStream {
        if self.rewrites().are_inside(brackets) {
            return brackets.around(print(self)).into_token_stream();
        }
        self.unchanged(print);
        brackets.to_token_stream()
    }

    fn node(&mut self, node: &Node<'t>, out: &mut TokenStream) {
        self.as_written(node, out);
    }

    fn as_written(&mut self, node: &Node<'t>, out: &mut TokenStream) {
        match node {
            Node::Rust(token) => token.to_tokens(out),
            Node::Path(tokens)
            | Node::Member(tokens)
            | Node::Operator(tokens)
            | Node::Assign { operator: tokens, .. }
            | Node::Pattern(tokens) => out.append_all(*tokens),
            Node::Await(future, tokens) => {
                self.append(future, out);
                out.append_all(*tokens);
            }
            Node::Plain(code) | Node::Inline(code) | Node::Item(code) | Node::Async(_, code) => {
                self.append(code, out);
            }
            // Parentheses round a form are not the user's to remove, whatever it expands to.
            Node::Group(group, code) if node.is_parenthesised() && is_form(code) => {
                out.append(delimit(Delimiter::Parenthesis, at(group), self.code(code)));
            }
            Node::Group(group, code) => {
                out.extend(self.bracketed(group, |printer| printer.code(code)))
            }
            Node::Fragment(token, code) | Node::Ret(token, code) => {
                out.append(delimit(Delimiter::Parenthesis, at(token), self.code(code)));
            }
            Node::Block(block) => out.extend(self.block(block)),
            Node::Do(block) => out.append(self.form_block(block)),
            Node::Logic(operands) => {
                for (connective, operand) in operands {
                    out.append_all(*connective);
                    self.append(operand, out);
                }
            }
            Node::If(chain) => self.if_chain(chain, out),
            Node::Match(matched) => {
                matched.keyword.to_tokens(out);
                self.append(&matched.scrutinee, out);
                out.extend(self.bracketed(matched.braces, |printer| {
                    printer.arms(&matched.arms, |printer, arm| printer.code(&arm.body))
                }));
            }
            Node::Macro(call) => self.macro_call(call, out),
            Node::Init(..) | Node::Case(_) => out.extend(self.form(node)),
            Node::Effect(effect) => out.extend(self.effect(effect)),
            Node::Invalid(error, pieces) => {
                let pieces: Vec<_> =
                    pieces.iter().map(|piece| self.value(piece, Span::mixed_site())).collect();
                out.extend(quote_spanned! {Span::mixed_site()=>
                    { #(if false { let _ = #pieces; })* #error }
                });
            }
        }
    }

    /// Prints an effect that is plain Rust, and nothing for the paper's forms.
    fn effect_as_written(&mut self, effect: &Effect<'t>) -> TokenStream {
        let (before, code) = match effect {
            Effect::Yield(keyword, value) | Effect::Return(keyword, value) => {
                (quote!(#keyword), value)
            }
            Effect::Jump(Jump { keyword, written_label, value, .. }) => {
                (quote!(#keyword #(#written_label)*), value)
            }
            Effect::Ends(_, call) => return self.code(call),
            Effect::Try(tried) => {
                let (operand, question_mark) = (self.code(&tried.operand), tried.question_mark);
                return quote!(#operand #question_mark);
            }
            Effect::Labelled(_, label, block) => {
                let block = self.block(block);
                return quote!(#(#label)* #block);
            }
            Effect::Loop(looped) => {
                let (label, rest) = (looped.written_label, self.loop_as_written(looped));
                return quote!(#(#label)* #rest);
            }
            _ => return TokenStream::new(),
        };
        let code = self.code(code);
        quote!(#before #code)
    }

    /// A loop from its keyword on.
    fn loop_as_written(&mut self, looped: &Loop<'t>) -> TokenStream {
        let keyword = looped.keyword;
        let (operand, body) = (self.code(looped.kind.operand()), self.block(&looped.body));
        match looped.kind {
            LoopKind::Loop | LoopKind::While(_) => quote!(#keyword #operand #body),
            LoopKind::For(pattern, _) => {
                quote_spanned!(keyword.span()=> #keyword #(#pattern)* in #operand #body)
            }
            LoopKind::ForAwait(pattern, _) => {
                quote_spanned!(keyword.span()=> #keyword await #(#pattern)* in #operand #body)
            }
        }
    }

    fn block(&mut self, block: &Block<'t>) -> TokenStream {
        let print =
            |printer: &mut Self| printer.scoped(|printer| printer.statements(&block.statements));
        match block.brackets {
            Some(brackets) => self.bracketed(brackets, print),
            None => delimit(Delimiter::Brace, block.span, print(self)).into_token_stream(),
        }
    }

    /// A block whose braces the form asks for. An empty statement keeps `unused_braces` off them.
    fn form_block(&mut self, block: &Block<'t>) -> Group {
        let mut inside = self.scoped(|printer| printer.statements(&block.statements));
        match &block.statements[..] {
            // Rust takes an inner attribute in a block that ends another, but not in every block.
            [first, ..]
                if first.attributes.0.first().is_some_and(|attribute| attribute.len() == 3) =>
            {
                inside = quote_spanned!(Span::mixed_site()=> let () = (); { #inside });
            }
            // A `#[cfg]` may leave the last statement alone.
            [.., Statement { semicolon: None, .. }] => {
                inside = quote_spanned!(Span::mixed_site()=> let () = (); #inside)
            }
            _ => {}
        }
        delimit(Delimiter::Brace, block.span, inside)
    }

    fn statements(&mut self, statements: &[Statement<'t>]) -> TokenStream {
        let mut out = TokenStream::new();
        for statement in statements {
            // The mistake may be that the statement before it has no `;`.
            if let Some(Node::Invalid(..)) = statement.lone_node() {
                out.extend(quote_spanned!(Span::mixed_site()=> ;));
            }
            out.extend(self.before(statement));
            append_attributes(&statement.attributes, &mut out);
            match &statement.kind {
                StatementKind::Code(code) => self.append(code, &mut out),
                StatementKind::Let(binding) => self.binding(binding, &mut out),
            }
            statement.semicolon.to_tokens(&mut out);
        }
        out
    }

    fn binding(&mut self, binding: &Let<'t>, out: &mut TokenStream) {
        match (binding.keyword, &binding.value) {
            (None, Some((arrow, _))) => out.extend(quote_spanned!(at(arrow)=> let)),
            (keyword, _) => keyword.to_tokens(out),
        }
        out.extend(binding_pattern(binding));
        out.append_all(binding.annotation);
        if let Some((equals, value)) = &binding.value {
            match binding.keyword {
                Some(_) => equals.to_tokens(out),
                None => out.extend(quote_spanned!(at(equals)=> =)),
            }
            let value = self.code(value);
            out.extend(self.bound_value(binding, value));
        }
        if let Some((keyword, block)) = &binding.otherwise {
            keyword.to_tokens(out);
            out.extend(self.block(block));
        }
        self.bound(binding.pattern);
    }

    fn if_chain(&mut self, chain: &If<'t>, out: &mut TokenStream) {
        for case in &chain.branches {
            out.append_all(case.after_else.into_iter().chain([case.keyword]));
            self.append(&case.condition, out);
            out.extend(self.under_condition(&case.condition, |printer| printer.block(&case.block)));
        }
        if let Some((keyword, block)) = &chain.otherwise {
            keyword.to_tokens(out);
            out.extend(self.block(block));
        }
    }

    fn arms(
        &mut self,
        arms: &[Arm<'t>],
        body: impl FnMut(&mut Self, &Arm<'t>) -> TokenStream,
    ) -> TokenStream {
        self.arms_with_heads(arms, |printer, _, arm| printer.code(&arm.head), body)
    }

    fn arms_with_heads(
        &mut self,
        arms: &[Arm<'t>],
        mut head: impl FnMut(&mut Self, usize, &Arm<'t>) -> TokenStream,
        mut body: impl FnMut(&mut Self, &Arm<'t>) -> TokenStream,
    ) -> TokenStream {
        let mut out = TokenStream::new();
        for (index, arm) in arms.iter().enumerate() {
            append_attributes(&arm.attributes, &mut out);
            self.scoped(|printer| {
                printer.bound(arm.pattern);
                out.append_all(arm.pattern);
                out.extend(head(printer, index, arm));
                out.append_all(arm.arrow);
                out.extend(body(printer, arm));
            });
            arm.comma.to_tokens(&mut out);
        }
        out
    }

    fn macro_call(&mut self, call: &Macro<'t>, out: &mut TokenStream) {
        let arguments = |printer: &mut Self| match &call.arguments {
            Arguments::Expressions(code) | Arguments::Definition(code) => printer.code(code),
            Arguments::Unknown(block, _) => printer.statements(&block.statements),
            Arguments::Select(biased, arms) => {
                let mut arguments = stream(biased);
                let head =
                    |printer: &mut Self, index, arm: &_| printer.select_head(call, index, arm);
                arguments.extend(printer.arms_with_heads(arms, head, Self::select_arm));
                arguments
            }
        };
        out.append_all(call.path);
        out.extend(self.in_macro(|printer| printer.bracketed(call.delimiters, arguments)));
    }
}

fn is_form(code: &[Node<'_>]) -> bool {
    match code {
        [Node::Effect(effect)] => !matches!(**effect, Effect::Try(_)),
        _ => matches!(code, [Node::Ret(..) | Node::Do(_) | Node::Case(_) | Node::Init(..)]),
    }
}

pub fn append_attributes(attributes: &Attributes<'_>, out: &mut TokenStream) {
    out.append_all(attributes.0.iter().copied().flatten());
}

/// A pattern that the form's own syntax may have put in parentheses, where they draw no lint.
pub fn pattern(tokens: &[Token]) -> TokenStream {
    match tokens {
        [group] if group.is_group(Delimiter::Parenthesis) => {
            let inside = group.inside();
            if inside.is_empty()
                || inside.iter().any(|token| token.is_punct(','))
                || matches!(inside, [dot, _] if dot.is_punct('.'))
            {
                group.to_token_stream()
            } else {
                let inside = stream(inside);
                quote_spanned!(at(group)=> (#inside))
            }
        }
        _ => stream(tokens),
    }
}

/// `<-` takes `a | b` as it is, where `let` wants it in parentheses.
pub fn binding_pattern(binding: &Let<'_>) -> TokenStream {
    let pattern = stream(binding.pattern);
    match binding.pattern.iter().find(|token| token.is_punct('|')) {
        Some(bar) if binding.keyword.is_none() => quote_spanned!(at(bar)=> (#pattern)),
        _ => pattern,
    }
}
