//! Recognising operators, paths and calls without reading into them.

use proc_macro2::Delimiter;

use super::cursor::Cursor;
use crate::tokens::Token;

/// Where an expression stands, as far as that decides where it ends.
#[derive(Clone, Copy)]
pub(super) struct Context {
    /// Whether `Path { .. }` is a struct literal, and not a path and the block of an `if`.
    pub structs: bool,
    /// Whether the expression ends with its first operand, if that is block-like.
    pub statement: bool,
}

impl Context {
    pub const VALUE: Self = Context { structs: true, statement: false };
    pub const STATEMENT: Self = Context { structs: true, statement: true };
    pub const CONDITION: Self = Context { structs: false, statement: false };

    /// For an operand inside this expression.
    pub fn inner(self) -> Self {
        Context { statement: false, ..self }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Operator {
    Absent,
    Logic,
    Range,
    Assignment,
    Other,
}

/// The binary operator that comes next, and how many tokens it has.
pub(super) fn binary_operator(cursor: Cursor<'_>) -> (usize, Operator) {
    let Some(first) = cursor.punct() else { return (0, Operator::Absent) };
    let is_doubled = cursor.at_pair(first, first);
    let third_is_equals =
        is_doubled && cursor.ahead(1).at_pair(first, '=') && !cursor.ahead(2).at_pair('=', '>');
    match first {
        '=' if cursor.at_pair('=', '>') => (0, Operator::Absent),
        '&' | '|' if is_doubled => (2, Operator::Logic),
        '.' if is_doubled => (2 + usize::from(third_is_equals), Operator::Range),
        '<' | '>' if third_is_equals => (3, Operator::Assignment),
        '<' | '>' if is_doubled => (2, Operator::Other),
        '<' | '>' | '=' | '!' if cursor.at_pair(first, '=') => (2, Operator::Other),
        '=' => (1, Operator::Assignment),
        '+' | '-' | '*' | '/' | '%' | '^' | '&' | '|' if cursor.at_pair(first, '=') => {
            (2, Operator::Assignment)
        }
        '+' | '-' | '*' | '/' | '%' | '^' | '&' | '|' | '<' | '>' => (1, Operator::Other),
        _ => (0, Operator::Absent),
    }
}

/// Whether a lone `&` comes next.
pub(super) fn at_and(cursor: Cursor<'_>) -> bool {
    cursor.at_punct('&') && binary_operator(cursor).0 == 1
}

pub(super) fn starts_operand(cursor: Cursor<'_>, context: Context) -> bool {
    let Some(token) = cursor.peek() else { return false };
    match token.punct() {
        Some(mark @ ('.' | ':')) => cursor.at_pair(mark, mark),
        Some(mark) => "-*&!|<'#$".contains(mark),
        None if token.is_group(Delimiter::Brace) => context.structs,
        None => !matches!(token.text(), "as" | "else" | "in"),
    }
}

pub(super) fn skip_path(cursor: &mut Cursor<'_>) -> bool {
    if cursor.at_punct('<') {
        let mut ahead = *cursor;
        // An unclosed `<` is taken with the rest of its statement, or each one would scan it anew.
        if ahead.skip_angles() && !ahead.at_pair(':', ':') {
            return false;
        }
        *cursor = ahead;
    } else if cursor.next_if(|token| token.is_name() || token.is_group(Delimiter::None)).is_none()
        && !cursor.at_pair(':', ':')
    {
        return false;
    }
    cursor.skip_path_tail();
    true
}

pub(super) fn at_macro_arguments(cursor: Cursor<'_>) -> bool {
    let delimiter = cursor.ahead(1).peek().and_then(Token::delimiter);
    cursor.at_punct('!') && delimiter.is_some_and(|delimiter| delimiter != Delimiter::None)
}

/// Skips one call, index, field or method name.
pub(super) fn skip_call(cursor: &mut Cursor<'_>) -> bool {
    if cursor.at_group(Delimiter::Parenthesis) || cursor.at_group(Delimiter::Bracket) {
        cursor.next();
        return true;
    }
    if !cursor.at_punct('.') || cursor.at_pair('.', '.') || cursor.ahead(1).word() == "await" {
        return false;
    }
    cursor.next();
    // A keyword here starts the next statement, after a half-typed `x.`.
    if cursor.next_if(|token| token.is_name() || token.is_literal()).is_some() {
        cursor.skip_path_tail();
    }
    true
}

/// Skips a path with its calls, fields and methods, and says whether there was one.
pub(super) fn skip_operation(cursor: &mut Cursor<'_>) -> bool {
    let is_path = skip_path(cursor);
    while is_path && skip_call(cursor) {}
    is_path
}

/// Whether a call has the shape of `exit(code)` or `abort()`, and is no type's own function.
pub(super) fn ends_process(path: &[Token], arguments: &Token) -> bool {
    let is_of_a_type = path.iter().any(|segment| segment.text().starts_with(char::is_uppercase));
    let is_abort = path.last().is_some_and(|name| name.is_word("abort"));
    !is_of_a_type && is_abort == arguments.inside().is_empty()
}
