//! Blocks and statements.

use proc_macro2::Delimiter;

use super::cursor::Cursor;
use super::expression::Context;
use super::header::header_keyword;
use super::lookahead::{skip_call, skip_operation};
use super::{Parser, Place, effect, invalid, rust};
use crate::syntax::{Block, Code, Effect, Flavour, Let, Node, Statement, StatementKind};
use crate::tokens::{Token, starts_item};

impl<'t> Parser<'t> {
    pub(super) fn block(&mut self, braces: &'t Token) -> Block<'t> {
        Block {
            delimiter: braces.delimiter().unwrap_or(Delimiter::Brace),
            span: braces.span(),
            statements: self.statements(Cursor::new(braces.inside())),
        }
    }

    pub(super) fn take_block(&mut self, cursor: &mut Cursor<'t>) -> Option<Block<'t>> {
        cursor.take_group(Delimiter::Brace).map(|braces| self.block(braces))
    }

    pub(super) fn statements(&mut self, mut cursor: Cursor<'t>) -> Vec<Statement<'t>> {
        let mut statements = Vec::new();
        while !cursor.is_empty() {
            let start = cursor.index();
            let (attributes, misplaced) = self.attributes(&mut cursor);
            statements.extend(misplaced.map(Statement::of));
            let mut kind = self.statement(&mut cursor);
            let semicolon = cursor.take_punct(';');
            if cursor.index() == start {
                // No statement starts with this token. Whether that is wrong is rustc's to say.
                kind = StatementKind::Code(rust(cursor.take(1)).collect());
            }
            statements.push(Statement { attributes, kind, semicolon });
            if semicolon.is_none() && self.lacks_semicolon(cursor) {
                let mistake = cursor
                    .previous()
                    .map(|last| invalid(last, "expected `;` after this", Vec::new()));
                statements.extend(mistake.map(Statement::of));
            }
        }
        statements
    }

    /// Whether a form follows an unfinished statement. rustc would take it for a call's arguments.
    fn lacks_semicolon(&self, cursor: Cursor<'t>) -> bool {
        let ends_value = |last: &Token| {
            last.punct().is_none_or(|mark| mark == '?')
                && !last.is_group(Delimiter::Brace)
                && !last.is_group(Delimiter::None)
        };
        !self.in_unknown_macro
            && self.form_at(cursor).is_some()
            && cursor.previous().is_some_and(ends_value)
    }

    fn statement(&mut self, cursor: &mut Cursor<'t>) -> StatementKind<'t> {
        if let Some(keyword) = cursor.take_word("let") {
            return StatementKind::Let(Box::new(self.let_statement(keyword, cursor)));
        }
        if let Some(bind) = self.bind(cursor) {
            return StatementKind::Let(Box::new(bind));
        }
        let code = self
            .macro_definition(cursor)
            .or_else(|| self.item(cursor))
            .or_else(|| self.late_header(cursor))
            .or_else(|| self.bare_operation(cursor))
            .map_or_else(|| self.expression(cursor, Context::STATEMENT), |node| vec![node]);
        StatementKind::Code(code)
    }

    fn let_statement(&mut self, keyword: &'t Token, cursor: &mut Cursor<'t>) -> Let<'t> {
        let pattern = cursor.take_type_until(|cursor| cursor.at_colon() || cursor.at_equals());
        let annotation = cursor.take_type_until(Cursor::at_equals);
        let value =
            cursor.take_punct('=').map(|equals| (equals, self.expression(cursor, Context::VALUE)));
        let mut otherwise = None;
        if cursor.word() == "else" && cursor.ahead(1).at_group(Delimiter::Brace) {
            otherwise = cursor.next().zip(self.take_block(cursor));
        }
        Let { keyword: Some(keyword), pattern, annotation, value, otherwise }
    }

    /// `x <- p;`. Rust has no `<-`, not even for `x < -p`.
    fn bind(&mut self, cursor: &mut Cursor<'t>) -> Option<Let<'t>> {
        if self.in_unknown_macro || self.place != Place::Body || self.form_at(*cursor).is_some() {
            return None;
        }
        let mut ahead = *cursor;
        let pattern = take_bind_pattern(&mut ahead)?;
        let is_annotated = ahead.at_colon();
        let annotation = ahead.take_type_until(|ahead| !is_annotated || ahead.at_pair('<', '-'));
        if !ahead.at_pair('<', '-') {
            return None;
        }
        let arrow = &ahead.take(2)[0];
        *cursor = ahead;

        let value = if self.is_only_a_call(ahead) {
            vec![self.run(arrow, cursor)]
        } else {
            self.expression(cursor, Context::VALUE)
        };
        Some(Let {
            keyword: None,
            pattern,
            annotation,
            value: Some((arrow, value)),
            otherwise: None,
        })
    }

    /// Whether the right of `<-` is a path or a call, in parentheses or not, or a `gml!` body.
    fn is_only_a_call(&self, mut cursor: Cursor<'t>) -> bool {
        let is_call = match cursor.take_group(Delimiter::Parenthesis) {
            Some(parentheses) => self.is_only_a_call(Cursor::new(parentheses.inside())),
            None => self.form_at(cursor).is_none() && skip_operation(&mut cursor),
        };
        if cursor.at_punct('!') && cursor.previous().is_some_and(|name| name.is_word("gml")) {
            cursor.take(2);
            while skip_call(&mut cursor) {}
        }
        is_call && (cursor.is_empty() || cursor.at_punct(';') || cursor.word() == "raises")
    }

    fn item(&mut self, cursor: &mut Cursor<'t>) -> Option<Node<'t>> {
        let next = cursor.ahead(1);
        let is_item = match cursor.word() {
            "const" | "static" => !matches!(next.word(), "" | "move"),
            "unsafe" | "async" => starts_item(next.word()) || next.word() == "unsafe",
            "union" => next.at_name(),
            // A macro may use a keyword as a key: `type = "text"`.
            word => starts_item(word) && !matches!(next.punct(), Some('=' | ',')),
        };
        if !is_item {
            return None;
        }

        let mut kind = *cursor;
        kind.take_word("pub").and_then(|_| kind.take_group(Delimiter::Parenthesis));
        let has_no_body = matches!(kind.word(), "use" | "type" | "static")
            || (kind.word() == "const" && kind.ahead(1).at_name());
        let head = if has_no_body {
            cursor.take_until(|cursor| cursor.at_punct(';'))
        } else {
            cursor.take_type_until(|cursor| cursor.at_group(Delimiter::Brace))
        };
        let mut code: Code = rust(head).collect();
        if let Some(braces) = cursor.take_group(Delimiter::Brace) {
            // A function's body is read only to report the steps in it.
            code.push(if head.iter().any(|token| token.is_word("fn")) {
                self.in_place(Place::Plain("a nested function"), |parser| {
                    let block = |parser: &mut Self, _: &mut Cursor| Some(parser.block(braces));
                    parser.nested(cursor, block).map_or(Node::Rust(braces), Node::Block)
                })
            } else {
                Node::Rust(braces)
            });
        }
        Some(Node::Item(code))
    }

    fn late_header(&mut self, cursor: &mut Cursor<'t>) -> Option<Node<'t>> {
        let next = cursor.ahead(1);
        let cannot_be_rust = !next.word().is_empty() || cursor.word() == "raises";
        if self.in_unknown_macro || !cannot_be_rust {
            return None;
        }
        let keyword = header_keyword(*cursor)?;
        let is_index = matches!(next.rest(), [brackets, ..] if brackets.inside().len() == 1);
        if is_index && self.flavour != Flavour::Gml {
            return None;
        }
        cursor.take_type_until(|_| false);
        let message = format!(
            "`{}` is a header: move it before the first statement of the body",
            keyword.text()
        );
        Some(invalid(keyword, message, Vec::new()))
    }

    /// `put(x);`, `tick();` or `wait(f);`, also by a longer path.
    fn bare_operation(&mut self, cursor: &mut Cursor<'t>) -> Option<Node<'t>> {
        if self.place != Place::Body || self.in_unknown_macro {
            return None;
        }
        let mut ahead = *cursor;
        ahead.next_if(Token::is_name)?;
        ahead.skip_path_tail();
        let name =
            ahead.previous().filter(|name| matches!(name.text(), "put" | "tick" | "wait"))?;
        ahead.take_group(Delimiter::Parenthesis)?;
        ahead.take_punct(';')?;
        Some(effect(Effect::Bare(name, self.expression(cursor, Context::VALUE))))
    }
}

/// Takes what could be a pattern. It stops early at anything else, so a long statement is cheap.
fn take_bind_pattern<'t>(cursor: &mut Cursor<'t>) -> Option<&'t [Token]> {
    let start = cursor.index();
    loop {
        while matches!(cursor.word(), "mut" | "ref") || cursor.at_punct('&') {
            cursor.next();
        }
        if cursor.next_if(Token::is_name).is_some() || cursor.at_pair(':', ':') {
            cursor.skip_path_tail();
            cursor.next_if(|token| {
                matches!(token.delimiter(), Some(Delimiter::Parenthesis | Delimiter::Brace))
            });
        } else {
            cursor.next_if(|token| token.delimiter().is_some_and(|d| d != Delimiter::Brace))?;
        }
        if cursor.next_if(|token| token.is_punct('@') || token.is_punct('|')).is_none() {
            return Some(cursor.since(start));
        }
    }
}
