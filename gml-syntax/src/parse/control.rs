//! Rust's branches and jumps, and the closures and blocks that stand outside the body's flow.

use proc_macro2::Delimiter;

use super::cursor::Cursor;
use super::expression::Shape;
use super::lookahead::Context;
use super::{Parser, Place, effect, invalid, rust};
use crate::syntax::{Arm, Code, Effect, Flavour, If, IfBranch, Jump, Match, Node};
use crate::tokens::Token;

impl<'t> Parser<'_, 't> {
    /// Reads an operand that starts with a keyword, a label or a closure's `|`, if one is next.
    pub(super) fn control(
        &mut self,
        cursor: &mut Cursor<'t>,
        context: Context,
        code: &mut Code<'t>,
    ) -> Option<Shape> {
        let keyword = cursor.peek()?;
        if let Some(closure) = self.closure(cursor, context) {
            code.push(closure);
            return Some(Shape::Other);
        }
        if let Some(read) = self.loop_or_labelled(cursor) {
            code.extend(read);
            return Some(Shape::BlockLike);
        }
        let opens_block = |after| cursor.ahead(after).at_group(Delimiter::Brace);
        let (read, shape) = match keyword.text() {
            "if" => (self.if_chain(cursor), Shape::BlockLike),
            "match" => (self.match_expression(keyword, cursor), Shape::BlockLike),
            "break" | "continue" => (self.jump(keyword, cursor, context), Shape::Other),
            "return" => (self.return_expression(keyword, cursor, context), Shape::Other),
            "unsafe" if opens_block(1) => (self.keyword_block(1, cursor), Shape::BlockLike),
            "const" if opens_block(1) => {
                (self.plain_block("a `const` block", 1, cursor), Shape::BlockLike)
            }
            "async" => {
                let length = 1 + usize::from(cursor.ahead(1).word() == "move");
                opens_block(length).then_some(())?;
                (self.async_expression(length, cursor), Shape::Other)
            }
            _ => return None,
        };
        code.extend(read);
        Some(shape)
    }

    fn keyword_block(&mut self, keywords: usize, cursor: &mut Cursor<'t>) -> Code<'t> {
        let keywords = cursor.take(keywords);
        rust(keywords).chain(self.take_block(cursor).map(Node::Block)).collect()
    }

    fn plain_block(
        &mut self,
        name: &'static str,
        keywords: usize,
        cursor: &mut Cursor<'t>,
    ) -> Code<'t> {
        vec![Node::Plain(
            self.in_place(Place::Plain(name), |parser| parser.keyword_block(keywords, cursor)),
        )]
    }

    fn async_expression(&mut self, keywords: usize, cursor: &mut Cursor<'t>) -> Code<'t> {
        if !self.finds_async {
            return self.plain_block("an `async` block", keywords, cursor);
        }
        let keywords = cursor.take(keywords);
        let block = cursor.next().map(|braces| self.async_block(braces));
        vec![Node::Plain(rust(keywords).chain(block).collect())]
    }

    fn closure(&mut self, cursor: &mut Cursor<'t>, context: Context) -> Option<Node<'t>> {
        let mut ahead = *cursor;
        if ahead.word() == "for" && ahead.ahead(1).at_punct('<') {
            ahead.next();
            ahead.skip_angles();
        }
        for modifier in ["const", "static", "async", "move"] {
            ahead.take_word(modifier);
        }
        let is_async = ahead.since(cursor.index()).iter().any(|token| token.is_word("async"));
        let bar = ahead.take_punct('|')?;
        let mut code: Code = rust(ahead.since(cursor.index())).collect();
        code.push(Node::Pattern(
            ahead.take_until(|ahead| ahead.at_punct('|') || ahead.at_punct(';')),
        ));
        code.push(Node::Rust(ahead.take_punct('|')?));
        *cursor = ahead;

        if cursor.at_pair('-', '>') {
            code.extend(rust(cursor.take_type_until(|cursor| cursor.at_group(Delimiter::Brace))));
        }
        let has_type =
            code.last().is_some_and(|last| !matches!(last, Node::Rust(t) if t.is_punct('|')));
        let body = |parser: &mut Self, cursor: &mut Cursor<'t>| {
            if has_type {
                Vec::from_iter(parser.take_block(cursor).map(Node::Block))
            } else {
                parser.expression(cursor, context.inner())
            }
        };
        if is_async && self.finds_async {
            code.push(self.async_code(None, |parser| body(parser, cursor)));
            return Some(Node::Plain(code));
        }
        if !self.in_unknown_macro || self.flavour == Flavour::Items {
            code.extend(self.in_place(Place::Plain("a closure"), |parser| body(parser, cursor)));
            return Some(Node::Plain(code));
        }

        // A step compiles in a closure only if the macro takes the closure apart and runs its code in
        // place. That code is then the body's, loops and all, so it is read again as such.
        if !self.stepping_closures.contains(&bar.position) {
            let (before, mut ahead) = (self.seen, *cursor);
            let plain = self.in_place(Place::Template, |parser| body(parser, &mut ahead));
            let steps = self.seen.guards > before.guards || self.seen.runs > before.runs;
            if !steps || self.place != Place::Body {
                *cursor = ahead;
                code.extend(plain);
                return Some(Node::Plain(code));
            }
            self.stepping_closures.insert(bar.position);
        }
        code.extend(body(self, cursor));
        Some(Node::Inline(code))
    }

    fn if_chain(&mut self, cursor: &mut Cursor<'t>) -> Code<'t> {
        let mut chain = If { branches: Vec::new(), otherwise: None };
        let mut unfinished = Vec::new();
        loop {
            let start = cursor.index();
            let after_else = cursor.take_word("else");
            let Some(keyword) = cursor.take_word("if") else {
                chain.otherwise = after_else.zip(self.take_block(cursor));
                break;
            };
            let head = cursor.since(start);
            let condition = self.expression(cursor, Context::CONDITION);
            let Some(block) = self.take_block(cursor) else {
                unfinished = self.lacks_block(keyword, head, condition);
                break;
            };
            chain.branches.push(IfBranch { after_else, keyword, condition, block });
            let next = cursor.ahead(1);
            if cursor.word() != "else" || !(next.word() == "if" || next.at_group(Delimiter::Brace))
            {
                break;
            }
        }
        let chain = (!chain.branches.is_empty()).then(|| Node::If(Box::new(chain)));
        match unfinished.first_mut() {
            Some(Node::Invalid(_, pieces)) if self.owns_syntax() => {
                pieces.extend(chain.map(|chain| vec![chain]));
                unfinished
            }
            _ => chain.into_iter().chain(unfinished).collect(),
        }
    }

    fn match_expression(&mut self, keyword: &'t Token, cursor: &mut Cursor<'t>) -> Code<'t> {
        let head = cursor.take(1);
        let scrutinee = self.expression(cursor, Context::CONDITION);
        let Some(braces) = cursor.take_group(Delimiter::Brace) else {
            return self.lacks_block(keyword, head, scrutinee);
        };
        let mut inside = Cursor::new(braces.inside());
        let mut arms = Vec::new();
        while !inside.is_empty() {
            arms.push(self.arm(&mut inside, |cursor| cursor.word() == "if"));
        }
        vec![Node::Match(Box::new(Match { keyword, scrutinee, braces, arms }))]
    }

    /// Reads one arm, whose pattern ends at `=>` or where `starts_head` holds.
    pub(super) fn arm(
        &mut self,
        cursor: &mut Cursor<'t>,
        starts_head: fn(&Cursor) -> bool,
    ) -> Arm<'t> {
        let (attributes, misplaced) = self.attributes(cursor);
        let at_arrow = |cursor: &Cursor| cursor.at_pair('=', '>');
        // In a `macro_rules!`, whole arms may stand in a `$(..)*`.
        let pattern = cursor
            .take_until(|cursor| at_arrow(cursor) || starts_head(cursor) || cursor.at_punct('$'));
        let mut head = Vec::new();
        if cursor.word() == "if" {
            head.extend(rust(cursor.take(1)));
        }
        while !cursor.is_empty() && !at_arrow(cursor) {
            let start = cursor.index();
            head.extend(self.expression(cursor, Context::VALUE));
            if cursor.index() == start || cursor.at_punct(',') {
                head.extend(rust(cursor.take(1)));
                head.extend(cursor.take_word("if").map(Node::Rust));
            }
        }
        let arrow = cursor.take(2);
        let mut body = self.expression(cursor, Context::STATEMENT);
        if let Some(Node::Invalid(error, _)) = misplaced {
            body = vec![Node::Invalid(error, vec![body])];
        }
        Arm { attributes, pattern, head, arrow, body, comma: cursor.take_punct(',') }
    }

    fn return_expression(
        &mut self,
        keyword: &'t Token,
        cursor: &mut Cursor<'t>,
        context: Context,
    ) -> Code<'t> {
        let head = cursor.take(1);
        let value = self.optional_value(cursor, Context { structs: true, ..context });
        if self.place == Place::Body {
            vec![effect(Effect::Return(keyword, value))]
        } else {
            rust(head).chain(value).collect()
        }
    }

    fn jump(&mut self, keyword: &'t Token, cursor: &mut Cursor<'t>, context: Context) -> Code<'t> {
        let start = cursor.index();
        cursor.next();
        let is_break = keyword.is_word("break");
        let has_label = cursor.at_lifetime() && !cursor.ahead(2).at_colon();
        let written_label = cursor.take(if has_label { 2 } else { 0 });
        let head = cursor.since(start);
        let value = if is_break { self.optional_value(cursor, context) } else { Vec::new() };
        if self.place != Place::Body {
            return rust(head).chain(value).collect();
        }

        let target = match written_label {
            [_, name] => self.scope.labelled(name.text(), is_break),
            _ => self.scope.innermost_loop(),
        };
        if target.is_none() && !has_label && self.owns_syntax() && !self.scope.is_in_template() {
            let message = format!(
                "`{}` outside a loop\nhelp: `return` leaves the body; a `handleit` goes round by `raise`, and ends with its value",
                keyword.text()
            );
            return vec![invalid(keyword, message, vec![value])];
        }
        let needs_label = target.is_some() && !has_label && self.scope.is_in_handle();
        vec![effect(Effect::Jump(Jump { keyword, written_label, target, needs_label, value }))]
    }
}
