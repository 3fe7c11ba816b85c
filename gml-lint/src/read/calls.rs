//! Calls.

use gml_syntax::known::Form;
use proc_macro2::Span;

use super::body::BodyReader;
use super::{bytes, path};
use crate::tree::*;
use crate::words;

impl BodyReader<'_> {
    pub fn function_call(&mut self, written: &syn::ExprCall) -> Expr {
        let function =
            if let syn::Expr::Paren(it) = &*written.func { &it.expr } else { &written.func };
        let syn::Expr::Path(callee) = &**function else {
            // `(self.callback)(..)`, which is as unknown as a method of the callback.
            let receiver = self.expr(function);
            let name = match self.exprs[receiver.0 as usize] {
                Expr::Field(_, name) => name,
                _ => "call".into(),
            };
            let (arguments, span) = (self.all(&written.args), written.paren_token.span.join());
            return self.call(name, span, Box::new([]), Some(receiver), arguments);
        };
        let path = path(&callee.path);
        let (Some((&name, qualifier)), Some(last)) =
            (path.split_last(), callee.path.segments.last())
        else {
            return Expr::Opaque;
        };
        if words::is_capitalised(&name) && !words::is_foreign_function(&name, qualifier) {
            return self.positional_fields(name, &written.args);
        }
        let arguments = self.all(&written.args);
        self.call(name, last.ident.span(), qualifier.into(), None, arguments)
    }

    pub fn call(
        &mut self,
        name: Name,
        span: Span,
        qualifier: Path,
        receiver: Option<ExprId>,
        arguments: Box<[ExprId]>,
    ) -> Expr {
        let is_bare = receiver.is_none() && qualifier.is_empty();
        let variable = if is_bare { self.variable(name) } else { None };
        if let (Some(result), "is_ok" | "is_err") = (receiver, name.as_str()) {
            self.mark_matched(result);
        }
        let is_polled = arguments.iter().any(|&it| self.is_context(it));
        let form =
            if is_polled && words::has(&name, &["poll"]) { Form::Polled } else { Form::Plain };
        if words::has(&name, &["spawn"]) {
            for argument in &arguments {
                if let Expr::Closure(closure) = &mut self.exprs[argument.0 as usize] {
                    closure.runs_elsewhere = true;
                }
            }
        }
        let (is_in_async, at) = (self.is_in_async, bytes(span));
        let call = Call {
            name,
            qualifier,
            receiver,
            variable,
            arguments,
            form,
            is_in_async,
            is_matched: false,
            at,
        };
        if let Some(future) = words::future_run_by(&call) {
            self.mark_awaited(future);
        }
        Expr::Call(Box::new(call))
    }

    /// Whether this is a task's `Context`, which tells `stream.poll_next(cx)` from `events.poll(timeout)`.
    fn is_context(&self, argument: ExprId) -> bool {
        match &self.exprs[argument.0 as usize] {
            Expr::Borrow { place, .. } => self.is_context(*place),
            Expr::Local(local) => {
                words::has(&self.locals[local.0 as usize].name, &["cx", "ctx", "context"])
            }
            _ => false,
        }
    }
}
