//! Blocks and statements.

use proc_macro2::Delimiter;

use super::cursor::Cursor;
use super::header::header_keyword;
use super::lookahead::{Context, skip_call, skip_operation};
use super::{Parser, Place, invalid, rust};
use crate::syntax::{Block, Flavour, Let, Node, Statement, StatementKind};
use crate::tokens::Token;

impl<'t> Parser<'_, 't> {
    pub(super) fn block(&mut self, braces: &'t Token) -> Block<'t> {
        self.audit.read_block(braces);
        Block {
            brackets: Some(braces),
            span: braces.span(),
            statements: self.statements(Cursor::new(braces.inside())),
        }
    }

    pub(super) fn take_block(&mut self, cursor: &mut Cursor<'t>) -> Option<Block<'t>> {
        cursor.take_group(Delimiter::Brace).map(|braces| self.block(braces))
    }

    pub(super) fn statements(&mut self, mut cursor: Cursor<'t>) -> Vec<Statement<'t>> {
        let (mut statements, mut finds_async) = (Vec::new(), self.finds_async);
        let outer_finds_async = finds_async;
        while !cursor.is_empty() {
            let start = cursor.index();
            let (attributes, misplaced) = self.attributes(&mut cursor);
            statements.extend(misplaced.map(|error| Statement::of(vec![error])));
            let skipped =
                attributes.0.iter().find(|attribute| finds_async && self.is_skipped(attribute));
            // An inner attribute, as `#![cfg(test)]`, holds for the rest of the block.
            finds_async &= skipped.is_none_or(|attribute| !attribute[1].is_punct('!'));
            self.finds_async = finds_async && skipped.is_none();
            let mut kind = self.statement(&mut cursor);
            if outer_finds_async && !self.finds_async {
                self.audit.pass_over(cursor.since(start));
            }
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
                statements.extend(mistake.map(|error| Statement::of(vec![error])));
            }
        }
        self.finds_async = outer_finds_async;
        statements
    }

    /// Whether a form follows an unfinished statement. rustc would take it for a call's arguments.
    fn lacks_semicolon(&self, cursor: Cursor<'t>) -> bool {
        let ends_value = |last: &Token| {
            last.punct().is_none_or(|mark| mark == '?')
                && !last.is_group(Delimiter::Brace)
                && !last.is_group(Delimiter::None)
        };
        self.owns_syntax()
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
        if !self.owns_syntax() || self.place != Place::Body || self.form_at(*cursor).is_some() {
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

    fn late_header(&mut self, cursor: &mut Cursor<'t>) -> Option<Node<'t>> {
        let next = cursor.ahead(1);
        let cannot_be_rust = !next.word().is_empty() || matches!(cursor.word(), "asks" | "raises");
        if !self.owns_syntax() || !cannot_be_rust {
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
