//! A function's body: its scopes, its labels and its statements.

use gml_syntax::known::Form;
use syn::{Attribute, FnArg, ReceiverKind, Stmt};

use super::cfg::Setting;
use super::items::ItemReader;
use super::patterns::Source;
use super::types::{is_mutable_reference, named};
use super::{bytes, has_attribute, name};
use crate::tree::*;
use crate::words;

pub struct BodyReader<'r> {
    pub items: &'r mut ItemReader,
    pub exprs: Vec<Expr>,
    pub locals: Vec<Local>,
    /// The variables in scope, innermost last.
    pub visible: Vec<LocalId>,
    /// The loops and labelled blocks around the code that is being read.
    targets: Vec<Target>,
    labels_made: u32,
    pub is_in_async: bool,
    /// Whether a `#![total]` accepts the loops here.
    pub is_total: bool,
}

struct Target {
    written: Option<Name>,
    label: Label,
    is_loop: bool,
}

impl<'r> BodyReader<'r> {
    pub fn new(items: &'r mut ItemReader, is_in_async: bool, is_total: bool) -> Self {
        let (exprs, locals, visible, targets) = Default::default();
        BodyReader { items, exprs, locals, visible, targets, labels_made: 0, is_in_async, is_total }
    }

    /// A function with this body, and no name or signature.
    pub fn finish(self, body: ExprId) -> Function {
        let context = &self.items.context;
        Function {
            name: Name::default(),
            owner: context.owner,
            implements: context.implements,
            module: context.module,
            parameters: Box::new([]),
            has_self: false,
            output: Type::default(),
            is_async: self.is_in_async,
            is_enabled: context.setting == Setting::USUAL,
            body,
            exprs: self.exprs.into(),
            locals: self.locals.into(),
        }
    }

    pub fn function(
        items: &'r mut ItemReader,
        attributes: &[Attribute],
        signature: &syn::Signature,
        body: &syn::Block,
    ) -> Function {
        let (output, is_async) =
            (items.context.bounds.output(signature), signature.asyncness.is_some());
        let mut reader = BodyReader::new(items, is_async, has_attribute(attributes, "total"));
        let (parameters, body) = reader.scoped(|reader| {
            let parameters = signature.inputs.iter().map(|input| reader.parameter(input)).collect();
            (parameters, reader.block(&body.stmts, None))
        });
        if !is_async && output.path.last().is_some_and(|name| words::is_future(name, &output)) {
            reader.mark_awaited(body);
        }
        let has_self = signature.receiver().is_some();
        Function {
            name: name(&signature.ident),
            parameters,
            has_self,
            output,
            ..reader.finish(body)
        }
    }

    fn parameter(&mut self, input: &FnArg) -> Pattern {
        match input {
            FnArg::Typed(typed) => self.typed_pattern(typed, Source::default()),
            FnArg::Receiver(receiver) => {
                let is_mutable_reference = match &receiver.kind {
                    ReceiverKind::Reference(_, _, mutability) => mutability.is_some(),
                    ReceiverKind::Typed(_, written) => is_mutable_reference(written),
                    _ => false,
                };
                let declared = Some(named("Self", []));
                let source = Source { declared, is_mutable_reference, ..Source::default() };
                Pattern::Bind(
                    self.declare("self".into(), receiver.mutability.is_some(), &source),
                    None,
                )
            }
        }
    }

    pub fn push(&mut self, expr: Expr) -> ExprId {
        self.exprs.push(expr);
        ExprId(self.exprs.len() as u32 - 1)
    }

    pub fn next_expr(&self) -> ExprId {
        ExprId(self.exprs.len() as u32)
    }

    pub fn next_local(&self) -> LocalId {
        LocalId(self.locals.len() as u32)
    }

    pub fn variable(&self, name: Name) -> Option<LocalId> {
        self.visible.iter().copied().rfind(|local| self.locals[local.0 as usize].name == name)
    }

    /// The variables that `read` declares go out of scope after it.
    pub fn scoped<T>(&mut self, read: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.visible.len();
        let result = read(self);
        let end = self.next_expr();
        for local in self.visible.drain(outer..) {
            self.locals[local.0 as usize].scope.end = end;
        }
        result
    }

    /// Reads a loop or a labelled block, for the jumps in it to find.
    pub fn as_target<T>(
        &mut self,
        written: Option<&syn::Label>,
        is_loop: bool,
        read: impl FnOnce(&mut Self, Label) -> T,
    ) -> T {
        let label = Label(self.labels_made);
        self.labels_made += 1;
        self.targets.push(Target {
            written: written.map(|it| name(&it.name.ident)),
            label,
            is_loop,
        });
        let result = read(self, label);
        self.targets.pop();
        result
    }

    pub fn target(&self, written: Option<&syn::Lifetime>) -> Option<Label> {
        let written = written.map(|it| name(&it.ident));
        let fits =
            |it: &&Target| if written.is_some() { it.written == written } else { it.is_loop };
        self.targets.iter().rfind(fits).map(|target| target.label)
    }

    pub fn block(&mut self, written: &[Stmt], label: Option<Label>) -> ExprId {
        self.scoped(|reader| {
            let (mut statements, mut tail) = (Vec::new(), None);
            for statement in written {
                let Some(id) = reader.statement(statement) else { continue };
                if matches!(reader.exprs[id.0 as usize], Expr::Disabled(_)) {
                    continue;
                }
                statements.extend(tail.take());
                match statement {
                    Stmt::Expr(_, None) | Stmt::Macro(syn::StmtMacro { semi_token: None, .. }) => {
                        tail = Some(id);
                    }
                    _ => statements.push(id),
                }
            }
            reader.push(Expr::Block(Box::new(Block { label, statements: statements.into(), tail })))
        })
    }

    fn statement(&mut self, statement: &Stmt) -> Option<ExprId> {
        match statement {
            Stmt::Item(item) => {
                self.items.item(item);
                None
            }
            Stmt::Local(local) => self.under(&local.attrs, |reader| reader.declaration(local)),
            Stmt::Macro(call) => self.under(&call.attrs, |reader| reader.macro_call(&call.mac)),
            Stmt::Expr(expr, _) => self.under(attributes_of(expr), |reader| reader.expr(expr)),
        }
    }

    /// Reads code that has these attributes. If a `#[cfg]` turns it off, its loops are still kept.
    pub fn under(
        &mut self,
        attributes: &[Attribute],
        read: impl FnOnce(&mut Self) -> ExprId,
    ) -> Option<ExprId> {
        let outer = self.items.context.setting;
        if outer.enables(attributes) {
            return Some(read(self));
        }
        if self.items.leaves_out(attributes) {
            return None;
        }
        let first = self.next_expr();
        self.items.context.setting = outer.adapted_to(attributes);
        self.scoped(read);
        self.items.context.setting = outer;
        Some(self.push(Expr::Disabled(first)))
    }

    fn declaration(&mut self, local: &syn::Local) -> ExprId {
        let Some(init) = &local.init else {
            let first = self.locals.len();
            self.pattern(&local.pat, Source::default());
            self.locals[first..]
                .iter_mut()
                .for_each(|local| (local.is_mutable, local.is_assigned_later) = (true, true));
            return self.push(Expr::Literal(Literal::Unit));
        };
        let value = self.scrutinee(&init.expr, [&local.pat]);
        if init.diverge.is_some() {
            self.mark_matched(value);
        }
        let otherwise =
            init.diverge.as_ref().map(|(word, block)| (self.expr(block), bytes(word.span)));
        let pattern = self.pattern(&local.pat, self.source(value));
        self.push(Expr::Let(Box::new(Let { pattern, value, otherwise })))
    }

    /// Records that this future is awaited, and so are those that it wraps.
    pub fn mark_awaited(&mut self, future: ExprId) {
        let inner = match &mut self.exprs[future.0 as usize] {
            Expr::Call(call) if call.form != Form::Awaited => {
                call.form = Form::Awaited;
                words::wrapped_futures(call)
            }
            Expr::Local(local) => {
                let local = &mut self.locals[local.0 as usize];
                let is_new = local.origin.steps.is_empty() && !local.is_awaited;
                local.is_awaited |= is_new;
                local.origin.value.filter(|_| is_new).into_iter().collect()
            }
            Expr::Closure(closure) => {
                closure.runs_elsewhere = false;
                Vec::new()
            }
            Expr::Borrow { place, .. } | Expr::Deref(place) => vec![*place],
            Expr::Block(block) => block.tail.into_iter().collect(),
            _ => Vec::new(),
        };
        inner.into_iter().for_each(|future| self.mark_awaited(future));
    }
}

/// The attributes of the expressions that can have a `#[cfg]` as statements.
fn attributes_of(expr: &syn::Expr) -> &[Attribute] {
    macro_rules! of {
        ($($variant:ident)*) => {
            match expr {
                $(syn::Expr::$variant(it) => &it.attrs,)*
                _ => &[],
            }
        };
    }
    match expr {
        syn::Expr::Assign(it) if it.attrs.is_empty() => attributes_of(&it.left),
        syn::Expr::Binary(it) if it.attrs.is_empty() => attributes_of(&it.left),
        _ => {
            of!(Assign Async Await Binary Block Break Call Continue Field ForLoop If Loop Macro Match
                 MethodCall Path Return Struct Try Tuple Unary Unsafe While Yield)
        }
    }
}
