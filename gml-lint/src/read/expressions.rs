//! Expressions.

use std::hash::BuildHasher;

use gml_syntax::known::Form;
use proc_macro2::Span;
use rustc_hash::FxBuildHasher;
use syn::{Attribute, BinOp, Lit, Pat, UnOp};

use super::body::BodyReader;
use super::patterns::{Source, extent, member};
use super::tokens::FOR_AWAIT;
use super::{bytes, has_attribute, last_name, name, path};
use crate::tree::*;
use crate::words;

impl BodyReader<'_> {
    pub fn expr(&mut self, written: &syn::Expr) -> ExprId {
        use syn::Expr as E;
        let expr = match written {
            E::Paren(it) => return self.expr(&it.expr),
            E::Group(it) => return self.expr(&it.expr),
            E::Cast(it) => return self.expr(&it.expr),
            E::Unsafe(it) => return self.block(&it.block.stmts, None),
            E::Macro(it) => return self.macro_call(&it.mac),
            E::Block(it) => {
                return self.as_target(it.label.as_ref(), false, |reader, label| {
                    reader.block(&it.block.stmts, Some(label))
                });
            }
            E::Lit(it) => Expr::Literal(literal(&it.lit)),
            E::Path(it) => match it.path.get_ident().and_then(|it| self.variable(name(it))) {
                Some(local) => Expr::Local(local),
                None => Expr::Path(path(&it.path)),
            },
            E::Field(it) => Expr::Field(self.expr(&it.base), member(&it.member)),
            E::Index(it) => Expr::Index(self.expr(&it.expr), self.expr(&it.index)),
            E::Reference(it) => {
                Expr::Borrow { place: self.expr(&it.expr), is_mutable: it.mutability.is_some() }
            }
            E::RawAddr(it) => Expr::Borrow { place: self.expr(&it.expr), is_mutable: true },
            E::Unary(it) => match it.op {
                UnOp::Deref(_) => Expr::Deref(self.expr(&it.expr)),
                UnOp::Not(_) => Expr::Not(self.expr(&it.expr)),
                _ => {
                    let zero = self.push(Expr::Literal(Literal::Int(0)));
                    Expr::Binary(Operator::Subtract, zero, self.expr(&it.expr))
                }
            },
            E::Binary(it) => binary(&it.op, self.expr(&it.left), self.expr(&it.right)),
            E::Assign(it) => Expr::Assign(self.expr(&it.left), self.expr(&it.right)),
            E::Range(it) => Expr::Range(self.optional(&it.start), self.optional(&it.end)),
            E::Tuple(it) => self.positional_fields(TUPLE.into(), &it.elems),
            E::Struct(it) => {
                let fields = it.fields.iter().map(|it| (member(&it.member), self.expr(&it.expr)));
                Expr::Build(last_name(&it.path), fields.collect())
            }
            E::Array(it) if it.elems.is_empty() => Expr::Literal(Literal::Empty),
            E::Array(it) => Expr::Combine(self.all(&it.elems)),
            E::Repeat(it) => Expr::Combine(self.all([&*it.expr, &*it.len])),
            E::Const(_) | E::Infer(_) => Expr::Combine(Box::new([])),
            E::Call(it) => self.function_call(it),
            E::MethodCall(it) => {
                let receiver = Some(self.expr(&it.receiver));
                let arguments = self.all(&it.args);
                self.call(name(&it.method), it.method.span(), Box::new([]), receiver, arguments)
            }
            E::Await(it) => {
                let future = self.expr(&it.base);
                self.mark_awaited(future);
                Expr::Await(future)
            }
            E::Try(it) => Expr::Try(self.expr(&it.expr)),
            E::Let(it) => {
                let value = self.scrutinee(&it.expr, [&*it.pat]);
                Expr::Matches(Box::new(self.pattern(&it.pat, self.source(value))), value)
            }
            E::If(it) => self.conditional(it),
            E::Match(it) => self.cases(it),
            E::Loop(it) => {
                self.looped(&it.attrs, &it.label, it.loop_token.span, &it.body, |_| Head::Loop)
            }
            E::While(it) => {
                self.looped(&it.attrs, &it.label, it.while_token.span, &it.body, |reader| {
                    Head::While(reader.expr(&it.cond))
                })
            }
            E::ForLoop(it) => {
                self.looped(&it.attrs, &it.label, it.for_token.span, &it.body, |reader| {
                    let mut items = reader.expr(&it.expr);
                    if has_attribute(&it.attrs, FOR_AWAIT) {
                        items = reader.push(Expr::Opaque);
                    }
                    let mut source = reader.source(items);
                    source.steps.push((words::ITEM.into(), position(0)));
                    Head::For(reader.pattern(&it.pat, source), items)
                })
            }
            E::Break(it) => match (self.optional(&it.expr), self.target(it.label.as_ref())) {
                (value, Some(label)) => Expr::Break(label, value),
                (_, None) => Expr::Opaque,
            },
            E::Continue(it) => match self.target(it.label.as_ref()) {
                Some(label) => Expr::Continue(label, bytes(it.continue_token.span)),
                None => Expr::Opaque,
            },
            E::Return(it) => Expr::Return(self.optional(&it.expr)),
            E::Async(it) => self.closure(&it.attrs, [], true, it.capture.is_some(), |reader| {
                reader.block(&it.block.stmts, None)
            }),
            E::Closure(it) => {
                let (is_async, is_move) = (it.asyncness.is_some(), it.capture.is_some());
                self.closure(&it.attrs, &it.inputs, is_async, is_move, |reader| {
                    reader.expr(&it.body)
                })
            }
            E::TryBlock(it) => {
                self.block(&it.block.stmts, None);
                Expr::Opaque
            }
            _ => Expr::Opaque,
        };
        self.push(expr)
    }

    pub fn all<'e>(&mut self, written: impl IntoIterator<Item = &'e syn::Expr>) -> Box<[ExprId]> {
        written.into_iter().map(|it| self.expr(it)).collect()
    }

    fn optional(&mut self, written: &Option<Box<syn::Expr>>) -> Option<ExprId> {
        written.as_ref().map(|it| self.expr(it))
    }

    fn positional_fields<'e>(
        &mut self,
        name: Name,
        fields: impl IntoIterator<Item = &'e syn::Expr>,
    ) -> Expr {
        let fields = fields.into_iter().enumerate();
        Expr::Build(name, fields.map(|(index, it)| (position(index), self.expr(it))).collect())
    }

    fn function_call(&mut self, written: &syn::ExprCall) -> Expr {
        let syn::Expr::Path(callee) = &*written.func else {
            // `(self.callback)(..)`, which is as unknown as a method of the callback.
            let receiver = Some(self.expr(&written.func));
            let (arguments, span) = (self.all(&written.args), written.paren_token.span.join());
            return self.call("call".into(), span, Box::new([]), receiver, arguments);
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
        let call = Call { name, qualifier, receiver, variable, arguments, form, is_in_async, at };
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

    fn conditional(&mut self, written: &syn::ExprIf) -> Expr {
        let (condition, then) = self.scoped(|reader| {
            (reader.expr(&written.cond), reader.block(&written.then_branch.stmts, None))
        });
        let otherwise =
            written.else_branch.as_ref().map(|(word, it)| (self.expr(it), bytes(word.span)));
        Expr::If(Box::new(If { condition, then, otherwise, at: bytes(written.if_token.span) }))
    }

    fn cases(&mut self, written: &syn::ExprMatch) -> Expr {
        let value = self.scrutinee(&written.expr, written.arms.iter().map(|arm| &arm.pat));
        let mut arms = Vec::new();
        for arm in &written.arms {
            if self.items.context.setting.enables(&arm.attrs) {
                let at = Some(extent(&arm.pat, arm.fat_arrow_token.spans[0]));
                arms.push(
                    self.arm(&arm.pat, self.source(value), at, |reader| reader.expr(&arm.body)),
                );
            } else {
                self.under(&arm.attrs, |reader| reader.expr(&arm.body));
            }
        }
        Expr::Match(value, arms.into())
    }

    pub fn arm(
        &mut self,
        pattern: &Pat,
        source: Source,
        at: Option<Bytes>,
        body: impl FnOnce(&mut Self) -> ExprId,
    ) -> Arm {
        self.scoped(|reader| {
            let (pattern, guard) = match pattern {
                Pat::Guard(guarded) => (&*guarded.pat, Some(&*guarded.guard)),
                plain => (plain, None),
            };
            let (first, pattern) = (reader.next_expr(), reader.pattern(pattern, source));
            let guard = guard.map(|guard| reader.expr(guard));
            Arm { pattern, guard, body: body(reader), first, at }
        })
    }

    fn looped(
        &mut self,
        attributes: &[Attribute],
        written_label: &Option<syn::Label>,
        keyword: Span,
        body: &syn::Block,
        head: impl FnOnce(&mut Self) -> Head,
    ) -> Expr {
        let (first, first_local) = (self.next_expr(), self.next_local());
        let (label, head, body) = self.as_target(written_label.as_ref(), true, |reader, label| {
            reader.scoped(|reader| (label, head(reader), reader.block(&body.stmts, None)))
        });
        Expr::Loop(Box::new(Loop {
            label,
            head,
            body,
            first,
            first_local,
            is_in_async: self.is_in_async,
            is_accepted: self.is_total || has_attribute(attributes, "total"),
            keyword: bytes(keyword),
            start: bytes(written_label.as_ref().map_or(keyword, |it| it.name.apostrophe)).start,
        }))
    }

    pub fn closure<'p>(
        &mut self,
        attributes: &[Attribute],
        parameters: impl IntoIterator<Item = &'p Pat>,
        is_async: bool,
        is_move: bool,
        body: impl FnOnce(&mut Self) -> ExprId,
    ) -> Expr {
        let (first, first_local) = (self.next_expr(), self.next_local());
        let outer = (self.is_in_async, self.is_total);
        self.is_in_async = is_async;
        self.is_total |= has_attribute(attributes, "total");
        let (parameters, body) = self.scoped(|reader| {
            let parameters = parameters.into_iter().map(|it| reader.pattern(it, Source::default()));
            (parameters.collect(), body(reader))
        });
        (self.is_in_async, self.is_total) = outer;
        let runs_elsewhere = is_async;
        Expr::Closure(Box::new(Closure {
            parameters,
            body,
            first,
            first_local,
            is_async,
            is_move,
            runs_elsewhere,
        }))
    }
}

pub fn literal(written: &Lit) -> Literal {
    let text = match written {
        Lit::Bool(it) => return Literal::Bool(it.value),
        Lit::Int(it) => return Literal::Int(it.base10_parse().unwrap_or(i64::MAX)),
        Lit::Byte(it) => return Literal::Int(it.value().into()),
        Lit::Str(it) => it.value().into_bytes(),
        Lit::ByteStr(it) => it.value(),
        Lit::Char(it) => it.value().to_string().into_bytes(),
        Lit::Float(it) => it.base10_digits().into(),
        _ => vec![0],
    };
    if text.is_empty() { Literal::Empty } else { Literal::Other(FxBuildHasher.hash_one(text)) }
}

fn binary(operator: &BinOp, left: ExprId, right: ExprId) -> Expr {
    use BinOp::*;
    let kind = match operator {
        And(_) => Operator::And,
        Or(_) => Operator::Or,
        Eq(_) => Operator::Equal,
        Ne(_) => Operator::NotEqual,
        Lt(_) => Operator::Less,
        Le(_) => Operator::LessOrEqual,
        Gt(_) => Operator::Greater,
        Ge(_) => Operator::GreaterOrEqual,
        Add(_) | AddAssign(_) => Operator::Add,
        Sub(_) | SubAssign(_) => Operator::Subtract,
        Mul(_) | MulAssign(_) => Operator::Multiply,
        BitOr(_) | BitOrAssign(_) => Operator::BitOr,
        _ => Operator::Other,
    };
    match operator {
        AddAssign(_) | SubAssign(_) | MulAssign(_) | DivAssign(_) | RemAssign(_)
        | BitXorAssign(_) | BitAndAssign(_) | BitOrAssign(_) | ShlAssign(_) | ShrAssign(_) => {
            Expr::Update(kind, left, right)
        }
        _ => Expr::Binary(kind, left, right),
    }
}
