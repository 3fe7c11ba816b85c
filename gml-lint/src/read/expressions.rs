//! Expressions.

use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;
use syn::{BinOp, Lit, UnOp};

use super::body::BodyReader;
use super::patterns::member;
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
                self.mark_matched(value);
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

    pub fn positional_fields<'e>(
        &mut self,
        name: Name,
        fields: impl IntoIterator<Item = &'e syn::Expr>,
    ) -> Expr {
        let fields = fields.into_iter().enumerate();
        Expr::Build(name, fields.map(|(index, it)| (position(index), self.expr(it))).collect())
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
