//! Printing the user's Rust back, with the forms that both emitters read alike.

use proc_macro2::{Delimiter, Group, Span, TokenStream};
use quote::{ToTokens, TokenStreamExt, quote_spanned};

use super::{Runtime, at};
use gml_syntax::check::Verdict;
use gml_syntax::syntax::{
    Arguments, Arm, Attributes, Block, CaseArm, Effect, If, Let, Macro, Node, Statement,
    StatementKind,
};
use gml_syntax::tokens::Token;

pub trait Print<'t> {
    fn runtime(&self) -> &Runtime;

    fn effect(&mut self, effect: &Effect<'t>) -> TokenStream;

    /// Whether another macro will get to see what is being printed.
    fn in_macro(&mut self) -> &mut bool;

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
        for node in code {
            self.node(node, out);
        }
    }

    fn node(&mut self, node: &Node<'t>, out: &mut TokenStream) {
        self.as_written(node, out);
    }

    fn as_written(&mut self, node: &Node<'t>, out: &mut TokenStream) {
        match node {
            Node::Rust(token) => token.to_tokens(out),
            Node::Pattern(tokens) => out.append_all(*tokens),
            Node::Mark(_) => {}
            Node::Plain(code) | Node::Item(code) => self.append(code, out),
            Node::Group(group, code) => {
                // Parentheses round a form are not the user's to remove, whatever it expands to.
                let holds_form = matches!(
                    code[..],
                    [Node::Effect(_)
                        | Node::Ret(..)
                        | Node::Do(_)
                        | Node::Case(_)
                        | Node::Init(..)]
                );
                let delimiter = group.delimiter().unwrap_or(Delimiter::Parenthesis);
                let span = if holds_form && delimiter == Delimiter::Parenthesis {
                    at(group)
                } else {
                    group.span()
                };
                out.append(delimit(delimiter, span, self.code(code)));
            }
            Node::Fragment(token, code) | Node::Ret(token, code) => {
                out.append(delimit(Delimiter::Parenthesis, at(token), self.code(code)));
            }
            Node::Block(block) => out.append(self.block(block)),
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
                let arms = self.arms(&matched.arms, |printer, arm| printer.code(&arm.body));
                out.append(delimit(Delimiter::Brace, matched.braces.span(), arms));
            }
            Node::Macro(call) => self.macro_call(call, out),
            Node::Init(keyword, code) => {
                let value = self.code(code);
                out.extend(absurd(self.runtime(), keyword, &value));
            }
            Node::Case(case) => {
                let scrutinee = self.code(&case.scrutinee);
                let arms = self.case_arms(&case.arms, |printer, arm| printer.code(&arm.body));
                out.extend(quote_spanned!(at(case.keyword)=> match (#scrutinee) { #arms }));
            }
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

    /// A bare `put(x);` is an error only if its type says that `put` is an operation.
    fn bare(&mut self, name: &Token, call: &[Node<'t>], verdict: &Verdict<'t>) -> TokenStream {
        let (span, call) = (at(name), self.code(call));
        let rt = self.runtime().at(span);
        // An unguarded loop's error says it already.
        let check = verdict.faults.iter().all(|fault| !fault.conditions.is_empty());
        let check = check.then(|| quote_spanned!(span=> #rt::ask(&gml_value).must_be_plain();));
        quote_spanned!(span=> (match #call { #[allow(unreachable_code)] gml_value => { #check } }))
    }

    fn block(&mut self, block: &Block<'t>) -> Group {
        delimit(
            block.delimiter,
            block.span,
            self.scoped(|printer| printer.statements(&block.statements)),
        )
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
            [Statement { semicolon: None, .. }] => {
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
            self.append(value, out);
        }
        if let Some((keyword, block)) = &binding.otherwise {
            keyword.to_tokens(out);
            out.append(self.block(block));
        }
        self.bound(binding.pattern);
    }

    fn if_chain(&mut self, chain: &If<'t>, out: &mut TokenStream) {
        for case in &chain.branches {
            out.append_all(case.after_else.into_iter().chain([case.keyword]));
            self.append(&case.condition, out);
            out.append(self.under_condition(&case.condition, |printer| printer.block(&case.block)));
        }
        if let Some((keyword, block)) = &chain.otherwise {
            keyword.to_tokens(out);
            out.append(self.block(block));
        }
    }

    fn arms(
        &mut self,
        arms: &[Arm<'t>],
        mut body: impl FnMut(&mut Self, &Arm<'t>) -> TokenStream,
    ) -> TokenStream {
        let mut out = TokenStream::new();
        for arm in arms {
            append_attributes(&arm.attributes, &mut out);
            self.scoped(|printer| {
                printer.bound(arm.pattern);
                out.append_all(arm.pattern);
                printer.append(&arm.head, &mut out);
                out.append_all(arm.arrow);
                out.extend(body(printer, arm));
            });
            arm.comma.to_tokens(&mut out);
        }
        out
    }

    fn case_arms(
        &mut self,
        arms: &[CaseArm<'t>],
        mut body: impl FnMut(&mut Self, &CaseArm<'t>) -> TokenStream,
    ) -> TokenStream {
        let mut out = TokenStream::new();
        for arm in arms {
            let pattern = case_pattern(self.runtime(), arm);
            let body = self.scoped(|printer| {
                printer.bound(arm.pattern);
                body(printer, arm)
            });
            out.extend(quote_spanned!(at(&arm.pattern[0])=> #pattern => (#body),));
        }
        out
    }

    fn macro_call(&mut self, call: &Macro<'t>, out: &mut TokenStream) {
        let outer = std::mem::replace(self.in_macro(), true);
        let arguments = match &call.arguments {
            Arguments::Expressions(code) | Arguments::Definition(code) => self.code(code),
            Arguments::Unknown { block, .. } => self.statements(&block.statements),
            Arguments::Select(biased, arms) => {
                let mut arguments = gml_syntax::tokens::stream(biased);
                arguments.extend(self.arms(arms, |printer, arm| printer.code(&arm.body)));
                arguments
            }
        };
        *self.in_macro() = outer;
        let delimiter = call.delimiters.delimiter().unwrap_or(Delimiter::Parenthesis);
        out.append_all(call.path);
        out.append(delimit(delimiter, call.delimiters.span(), arguments));
    }
}

pub fn delimit(delimiter: Delimiter, span: Span, inside: TokenStream) -> Group {
    let mut group = Group::new(delimiter, inside);
    group.set_span(span);
    group
}

pub fn append_attributes(attributes: &Attributes<'_>, out: &mut TokenStream) {
    out.append_all(attributes.0.iter().copied().flatten());
}

/// Ends the path at a value of type `Never` or `!`.
pub fn absurd(runtime: &Runtime, keyword: &Token, value: &TokenStream) -> TokenStream {
    let span = at(keyword);
    let runtime = runtime.at(span);
    quote_spanned! {span=> ({
        let gml_never: #runtime::Never = #value;
        #[allow(unreachable_code)]
        match gml_never {}
    })}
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
                let inside = gml_syntax::tokens::stream(inside);
                quote_spanned!(at(group)=> (#inside))
            }
        }
        _ => gml_syntax::tokens::stream(tokens),
    }
}

/// `<-` takes `a | b` as it is, where `let` wants it in parentheses.
pub fn binding_pattern(binding: &Let<'_>) -> TokenStream {
    let pattern = gml_syntax::tokens::stream(binding.pattern);
    match binding.pattern.iter().find(|token| token.is_punct('|')) {
        Some(bar) if binding.keyword.is_none() => quote_spanned!(at(bar)=> (#pattern)),
        _ => pattern,
    }
}

fn case_pattern(runtime: &Runtime, arm: &CaseArm<'_>) -> TokenStream {
    let pattern = pattern(arm.pattern);
    let Some(side) = arm.side else { return pattern };
    let span = at(side);
    let runtime = runtime.at(span);
    if arm.is_right() {
        quote_spanned!(span=> #runtime::Sum::Inr(#pattern))
    } else {
        quote_spanned!(span=> #runtime::Sum::Inl(#pattern))
    }
}
