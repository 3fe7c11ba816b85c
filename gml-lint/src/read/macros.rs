//! Macro calls. The common ones become the code that they stand for.

use proc_macro2::{Span, TokenStream};
use syn::parse::{ParseStream, Parser};
use syn::punctuated::Punctuated;
use syn::{Attribute, Pat, PatGuard, Stmt, Token};

use super::body::BodyReader;
use super::{bytes, last_name, tokens};
use crate::tree::*;
use crate::words;

/// The macros whose arguments are the body of a stream: async-stream's, gml's and Rocket's.
const STREAM_MACROS: &[&str] =
    &["stream", "try_stream", "gml", "EventStream", "TextStream", "ByteStream", "ReaderStream"];

impl BodyReader<'_> {
    pub fn macro_call(&mut self, call: &syn::Macro) -> ExprId {
        let name = last_name(&call.path);
        let known = match name.as_str() {
            "panic" | "unreachable" | "todo" | "unimplemented" => Some(Expr::Panic),
            "bail" => Some(self.error_return()),
            "select" | "select_biased" => self.select(call),
            "matches" => self.matches(call),
            "cfg" => call
                .parse_body()
                .ok()
                .map(|it| Expr::Literal(Literal::Bool(self.items.context.setting.holds(&it)))),
            "pin" | "pin_mut" => return self.pinned(call),
            "assert" | "assert_eq" | "assert_ne" | "ensure" => self.assertion(name, call),
            "ready" => self.only_argument(call).map(Expr::Ready),
            "try" => self.only_argument(call).map(Expr::Try),
            "vec" if call.tokens.is_empty() => Some(Expr::Literal(Literal::Empty)),
            name if STREAM_MACROS.contains(&name) => self.stream(call),
            name if words::logs(name) && !tokens::affect_control(&call.tokens) => {
                Some(Expr::Literal(Literal::Unit))
            }
            _ => None,
        };
        let expr = known.unwrap_or_else(|| self.other_macro(name, call));
        self.push(expr)
    }

    fn other_macro(&mut self, name: Name, call: &syn::Macro) -> Expr {
        if is_a_template(name) {
            return Expr::Combine(Box::new([]));
        }
        let is_plain = words::logs(&name) || words::FORMATTING_MACROS.contains(&name.as_str());
        if let Some(arguments) = expressions(call) {
            let arguments = self.all(&arguments);
            return match name.as_str() {
                "join" | "try_join" | "select" | "select_biased" => Expr::Opaque,
                _ if is_plain => Expr::Combine(arguments),
                _ => Expr::Macro(name, arguments),
            };
        }
        // What the macro does with its code is not known, but the loops in that can be examined.
        for code in tokens::code_in(call) {
            self.block(&code, None);
        }
        let may_jump = tokens::mention(&call.tokens, &["await", "break", "continue", "return"]);
        if is_plain && !may_jump { Expr::Combine(Box::new([])) } else { Expr::Opaque }
    }

    fn only_argument(&mut self, call: &syn::Macro) -> Option<ExprId> {
        Some(self.expr(expressions(call)?.first()?))
    }

    /// `pin!(future)` is its future.
    fn pinned(&mut self, call: &syn::Macro) -> ExprId {
        if let Some(arguments) = expressions(call) {
            for argument in &arguments {
                let id = self.expr(argument);
                if let Expr::Local(local) = self.exprs[id.0 as usize] {
                    self.locals[local.0 as usize].is_mutable = true;
                }
                if arguments.len() == 1 {
                    return id;
                }
            }
            return self.push(Expr::Literal(Literal::Unit));
        }
        self.push(Expr::Opaque)
    }

    fn error_return(&mut self) -> Expr {
        let error = self.push(Expr::Combine(Box::new([])));
        let failure = self.push(Expr::Build("Err".into(), Box::new([(position(0), error)])));
        Expr::Return(Some(failure))
    }

    fn assertion(&mut self, name: Name, call: &syn::Macro) -> Option<Expr> {
        let arguments = expressions(call)?;
        let mut holds = self.expr(arguments.first()?);
        if let Some(relation) = name.strip_prefix("assert_") {
            let operator = if relation == "eq" { Operator::Equal } else { Operator::NotEqual };
            let right = self.expr(arguments.get(1)?);
            holds = self.push(Expr::Binary(operator, holds, right));
        }
        let condition = self.push(Expr::Not(holds));
        let failure = if name == "ensure" { self.error_return() } else { Expr::Panic };
        let (then, at) = (self.push(failure), bytes(call.path.segments.last()?.ident.span()));
        Some(Expr::If(Box::new(If { condition, then, otherwise: None, at })))
    }

    fn matches(&mut self, call: &syn::Macro) -> Option<Expr> {
        let parts = |input: ParseStream| {
            let value: syn::Expr = input.parse()?;
            input.parse::<Token![,]>()?;
            let mut pattern = Pat::parse_multi_with_leading_vert(input)?;
            if let Some(if_token) = input.parse()? {
                let (pat, guard) = (Box::new(pattern), input.parse()?);
                pattern = Pat::Guard(PatGuard { attrs: Vec::new(), pat, if_token, guard });
            }
            input.parse::<Option<Token![,]>>()?;
            Ok((value, pattern))
        };
        let (value, pattern) = call.parse_body_with(parts).ok()?;
        let value = self.expr(&value);
        let arms = [(pattern, true), (wildcard(), false)].map(|(pattern, answer)| {
            self.arm(&pattern, self.source(value), None, |it| {
                it.push(Expr::Literal(Literal::Bool(answer)))
            })
        });
        Some(Expr::Match(value, arms.into()))
    }

    fn stream(&mut self, call: &syn::Macro) -> Option<Expr> {
        let (attributes, body) = statements(tokens::without_for_await(call.tokens.clone()))?;
        Some(self.closure(&attributes, [], true, true, |reader| reader.block(&body, None)))
    }
}

/// Whether a macro's arguments are tokens for other code to use, and so do not run here.
pub fn is_a_template(name: Name) -> bool {
    words::has(&name, &["quote", "mock", "stringify", "rules"])
}

pub fn wildcard() -> Pat {
    Pat::Wild(syn::PatWild { attrs: Vec::new(), underscore_token: Token![_](Span::call_site()) })
}

fn expressions(call: &syn::Macro) -> Option<Punctuated<syn::Expr, Token![,]>> {
    call.parse_body_with(Punctuated::parse_terminated).ok()
}

fn statements(body: TokenStream) -> Option<(Vec<Attribute>, Vec<Stmt>)> {
    let parts =
        |input: ParseStream| Ok((Attribute::parse_inner(input)?, syn::Block::parse_within(input)?));
    parts.parse2(body).ok()
}
