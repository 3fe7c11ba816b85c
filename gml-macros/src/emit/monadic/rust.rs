//! Rust's blocks and branches as terms.

use gml_syntax::syntax::{
    Block, Code, Effect, If, IfBranch, Let, Match, Node, Statement, StatementKind, is_or,
};
use gml_syntax::tokens::{Token, stream};
use proc_macro2::{Delimiter, Span, TokenStream};
use quote::{TokenStreamExt, quote, quote_spanned};

use super::Monadic;
use super::survey::ends_diverging;
use crate::emit::forms::PrintForms;
use crate::emit::print::{Print, append_attributes, binding_pattern};
use crate::emit::snippets::{at, delimit, type_or_inferred};

fn unit() -> TokenStream {
    quote_spanned!(Span::mixed_site()=> gml_monad.ret(()))
}

impl<'t> Monadic<'_, 't> {
    /// The computation that `code` stands for.
    pub(super) fn term(&mut self, code: &[Node<'t>]) -> TokenStream {
        match code {
            [node] if self.is_computation(node) => self.node_term(node),
            _ => self.ret(code),
        }
    }

    /// Whether a node is more than a value with computations in it.
    pub(super) fn is_computation(&self, node: &Node<'t>) -> bool {
        self.survey.has_effect(node)
            && match node {
                Node::Group(group, code) => {
                    !group.is_group(Delimiter::Bracket)
                        && matches!(&code[..], [node] if self.is_computation(node))
                }
                Node::Logic(operands) => self.survey.short_circuits_effect(operands),
                Node::Effect(effect) => !matches!(**effect, Effect::Ends(..)),
                Node::Macro(_)
                | Node::Plain(_)
                | Node::Inline(_)
                | Node::Await(..)
                | Node::Item(_)
                | Node::Init(..) => false,
                _ => true,
            }
    }

    /// The rules (ret) and (init).
    fn ret(&mut self, code: &[Node<'t>]) -> TokenStream {
        // Only rustc knows whether a call gives `!`.
        self.after_hoisting(code, |emitter, value| {
            let value = emitter.never_diverging(&value);
            quote_spanned!(Span::mixed_site()=> gml_monad.ret(#value))
        })
    }

    pub(super) fn node_term(&mut self, node: &Node<'t>) -> TokenStream {
        match node {
            Node::Group(_, code) | Node::Fragment(_, code) | Node::Ret(_, code) => self.term(code),
            Node::Block(block) | Node::Do(block) => self.block_term(block),
            Node::Logic(operands) => self.logic(operands),
            Node::If(chain) => self.if_term(chain, 0),
            Node::Match(matched) => self.match_term(matched),
            // The rules (case) and (prod).
            Node::Case(case) => self.with_value(&case.scrutinee, |emitter, scrutinee| {
                emitter.case(case, &scrutinee, |emitter, arm| emitter.term(&arm.body))
            }),
            Node::Effect(effect) => self.effect_term(effect),
            _ => self.placeholder(),
        }
    }

    pub(super) fn block_term(&mut self, block: &Block<'t>) -> TokenStream {
        // Items are in scope in the whole block, so they go before its first bind.
        let is_item = |statement: &&Statement| matches!(statement.lone_node(), Some(Node::Item(_)));
        let (items, statements): (Vec<_>, Vec<_>) = block.statements.iter().partition(is_item);
        let mut code: TokenStream =
            items.into_iter().map(|item| self.statements(std::slice::from_ref(item))).collect();
        code.extend(self.scoped(|emitter| emitter.sequence(&statements, true)));
        quote_spanned!(Span::mixed_site()=> { #code })
    }

    /// Statements in turn. If they `end_block`, the last may give the value.
    fn sequence(&mut self, mut statements: &[&Statement<'t>], end_block: bool) -> TokenStream {
        let mut code = TokenStream::new();
        while let Some((&statement, rest)) = statements.split_first() {
            if let Some(term) = self.halves(statements, end_block) {
                code.extend(term);
                return code;
            }
            let has_effect = self.survey.any_effect(statement.nodes());
            if let Some([hash, ..]) =
                statement.attributes.conditions().next().filter(|_| has_effect)
            {
                return self.refuse(hash, "`#[cfg]` on a computation", "branch on `cfg!(..)`");
            }
            let is_last = end_block && rest.is_empty();
            let term = match &statement.kind {
                StatementKind::Code(value) if is_last && gives_value(statement) => self.term(value),
                StatementKind::Code(value) if has_effect => {
                    self.bind_code(Span::mixed_site(), value, &[], |emitter, _| {
                        emitter.sequence(rest, end_block)
                    })
                }
                StatementKind::Let(binding) if has_effect => {
                    self.let_term(binding, rest, end_block)
                }
                _ => {
                    code.extend(self.statements(std::slice::from_ref(statement)));
                    statements = rest;
                    continue;
                }
            };
            append_attributes(&statement.attributes, &mut code);
            code.extend(quote_spanned!(Span::mixed_site()=> { #term }));
            return code;
        }
        let unit = unit();
        if code.is_empty() {
            return unit;
        }
        // The statements may diverge, which must not make the term after them a warning.
        quote_spanned!(Span::mixed_site()=> if true { { #code }; } #unit)
    }

    /// Splits a long run of statements that bind nothing in halves, so that the closures do not nest as deep
    /// as the block is long.
    fn halves(&mut self, statements: &[&Statement<'t>], end_block: bool) -> Option<TokenStream> {
        let span = Span::mixed_site();
        let binds_nothing = |statement: &&&Statement<'t>| match &statement.kind {
            StatementKind::Code(code) => self.survey.any_effect(code),
            StatementKind::Let(_) => false,
        };
        let half = statements.iter().take_while(binds_nothing).count() / 2;
        if half < 2 {
            return None;
        }
        let (first, rest) = statements.split_at(half);
        let first = self.closure(span, |emitter| emitter.sequence(first, false));
        let rest = self.closure(span, |emitter| emitter.sequence(rest, end_block));
        Some(self.bind(span, &first, &quote_spanned!(span=> _), &rest))
    }

    /// `x: T <- code; rest`. If `code` is one operation, the monad laws save a bind.
    fn bind_code(
        &mut self,
        span: Span,
        code: &[Node<'t>],
        annotation: &[Token],
        rest: impl FnOnce(&mut Self, TokenStream) -> TokenStream,
    ) -> TokenStream {
        let variable = quote_spanned!(span=> gml_value);
        if let [Node::Effect(effect)] = code
            && let Effect::Yield(..) | Effect::Guard(_) | Effect::Run(_, None) = **effect
        {
            return self.perform(effect, |emitter, value| {
                let rest = rest(emitter, variable.clone());
                // The dead branch lets a type that nothing constrains fall back.
                quote_spanned!(span=> let #variable = if false { loop {} } else { #value }; #rest)
            });
        }
        let first = self.closure(span, |emitter| emitter.term(code));
        let written = type_or_inferred(annotation.get(1..));
        let first = quote_spanned!(span=> gml_monad.of_type::<#written, _>(#first));
        let rest = self.closure(span, |emitter| rest(emitter, variable.clone()));
        self.bind(span, &first, &variable, &rest)
    }

    fn let_term(
        &mut self,
        binding: &Let<'t>,
        rest: &[&Statement<'t>],
        end_block: bool,
    ) -> TokenStream {
        let Some((equals, value)) = &binding.value else { return self.placeholder() };
        let span = at(equals);
        let (pattern, annotation) = (binding_pattern(binding), stream(binding.annotation));
        let scope = |emitter: &mut Self, value: TokenStream| {
            let value = emitter.checked_value(binding, value);
            let Some((_, otherwise)) = &binding.otherwise else {
                emitter.bound(binding.pattern);
                let rest = emitter.sequence(rest, end_block);
                return quote_spanned!(span=> let #pattern #annotation = #value; #rest);
            };
            let otherwise = emitter.closure(span, |emitter| emitter.block_term(otherwise));
            let never = quote_spanned!(span=> gml_monad.init(gml_never));
            let otherwise =
                emitter.bind(span, &otherwise, &quote_spanned!(span=> gml_never), &never);
            emitter.bound(binding.pattern);
            let rest = emitter.sequence(rest, end_block);
            let value = if annotation.is_empty() {
                value
            } else {
                quote_spanned!(span=> { let gml_value #annotation = #value; gml_value })
            };
            quote_spanned!(span=> match (#value) { #pattern => { #rest } _ => #otherwise })
        };
        if !self.survey.any_effect(value) {
            let value = self.code(value);
            return scope(self, value);
        }
        self.bind_code(span, value, binding.annotation, scope)
    }

    /// The chain from its branch `start` on. A later condition with a computation starts a new one.
    fn if_term(&mut self, chain: &If<'t>, start: usize) -> TokenStream {
        let first = &chain.branches[start];
        if let [Node::Logic(operands)] = &first.condition[..]
            && self.survey.short_circuits_effect(operands)
            && has_let(operands)
        {
            return self.refuse(
                first.keyword,
                "a computation later in a `let` chain",
                "nest the `if`s",
            );
        }
        self.with_value(&first.condition, |emitter, condition| {
            let (keyword, block) = (first.keyword, emitter.branch_term(first));
            let mut code = quote!(#keyword #condition #block);
            for (index, case) in chain.branches.iter().enumerate().skip(start + 1) {
                code.append_all(case.after_else);
                if emitter.survey.any_effect(&case.condition) {
                    let rest = emitter.if_term(chain, index);
                    return quote_spanned!(at(keyword)=> #code { #rest });
                }
                let (keyword, condition) = (case.keyword, emitter.code(&case.condition));
                let block = emitter.branch_term(case);
                code.extend(quote!(#keyword #condition #block));
            }
            let otherwise =
                chain.otherwise.as_ref().map_or_else(unit, |(_, block)| emitter.block_term(block));
            quote_spanned!(at(keyword)=> #code else { #otherwise })
        })
    }

    fn branch_term(&mut self, case: &IfBranch<'t>) -> TokenStream {
        self.under_condition(&case.condition, |emitter| emitter.block_term(&case.block))
    }

    fn match_term(&mut self, matched: &Match<'t>) -> TokenStream {
        if let Some(Node::Rust(keyword)) = matched
            .arms
            .iter()
            .find(|arm| self.survey.any_effect(&arm.head))
            .and_then(|arm| arm.head.first())
        {
            return self.refuse(
                keyword,
                "a computation in a match guard",
                "bind its result before the `match`",
            );
        }
        self.with_value(&matched.scrutinee, |emitter, scrutinee| {
            let arms = emitter.match_arms(matched, |emitter, body| {
                let term = emitter.term(body);
                quote_spanned!(Span::mixed_site()=> { #term })
            });
            let (keyword, arms) =
                (matched.keyword, delimit(Delimiter::Brace, matched.braces.span(), arms));
            quote!(#keyword #scrutinee #arms)
        })
    }

    /// Each body has the variables of its arm's `if let` guard.
    pub(super) fn match_arms(
        &mut self,
        matched: &Match<'t>,
        print: impl Fn(&mut Self, &[Node<'t>]) -> TokenStream,
    ) -> TokenStream {
        self.arms(&matched.arms, |emitter, arm| {
            let guard = arm.head.get(1..).unwrap_or_default();
            emitter.under_condition(guard, |emitter| print(emitter, &arm.body))
        })
    }

    /// `a || b` as `if a { true } else { b }`, and `&&` alike.
    fn logic(&mut self, operands: &[(&'t [Token], Code<'t>)]) -> TokenStream {
        let span = Span::mixed_site();

        let (split, is_or) = match operands {
            [] => return self.placeholder(),
            [(_, only)] => return self.term(only),
            [_, later @ ..] => later
                .iter()
                .position(|(connective, _)| is_or(connective))
                .map_or((1, false), |index| (index + 1, true)),
        };
        let (left, right) = operands.split_at(split);
        let left = self.closure(span, |emitter| emitter.logic(left));
        let right = self.closure(span, |emitter| {
            let right = emitter.logic(right);
            quote_spanned!(span=> if gml_left == #is_or { gml_monad.ret(#is_or) } else { #right })
        });
        self.bind(span, &left, &quote_spanned!(span=> gml_left), &right)
    }
}

/// Whether the last statement of a block decides the block's type.
fn gives_value(statement: &Statement<'_>) -> bool {
    let is_conditional = statement.attributes.conditions().next().is_some();
    (statement.semicolon.is_none() && !is_conditional)
        || ends_diverging(std::slice::from_ref(statement))
}

fn has_let(operands: &[(&[Token], Code<'_>)]) -> bool {
    operands.iter().flat_map(|(_, operand)| operand).any(|node| matches!(node, Node::Pattern(_)))
}
