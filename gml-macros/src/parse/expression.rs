//! Operands and the operators between them. Precedence matters only for `&&`, `||` and `?`.

use proc_macro2::Delimiter;

use super::cursor::Cursor;
use super::{MAX_OPERANDS, Parser, Place, effect, rust};
use crate::syntax::{Code, Effect, Flavour, Mark, Node, Operation, Try};
use crate::tokens::Token;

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
pub(super) enum Shape {
    Missing,
    BlockLike,
    Path,
    Other,
}

impl<'t> Parser<'t> {
    pub(super) fn expression(&mut self, cursor: &mut Cursor<'t>, context: Context) -> Code<'t> {
        self.nested(cursor, |parser, cursor| parser.operands(cursor, context))
    }

    /// The value after `yield`, `return` or `break`, if there is one.
    pub(super) fn optional_value(&mut self, cursor: &mut Cursor<'t>, context: Context) -> Code<'t> {
        if starts_operand(*cursor, context) {
            self.expression(cursor, context.inner())
        } else {
            Vec::new()
        }
    }

    /// Reads a group whose expressions are parted by commas, or by anything else.
    pub(super) fn list(&mut self, tokens: &'t [Token]) -> Code<'t> {
        let mut cursor = Cursor::new(tokens);
        let mut code = Vec::new();
        while !cursor.is_empty() {
            let start = cursor.index();
            code.extend(self.expression(&mut cursor, Context::VALUE));
            if cursor.index() == start || cursor.at_punct(',') || cursor.at_colon() {
                code.extend(rust(cursor.take(1)));
            }
        }
        code
    }

    pub(super) fn group(&mut self, group: &'t Token) -> Node<'t> {
        let inside = group.inside();
        let is_repeat = group.is_group(Delimiter::Bracket) && !self.in_unknown_macro;
        let length = inside.iter().position(|token| is_repeat && token.is_punct(';'));
        let (elements, length) = inside.split_at(length.unwrap_or(inside.len()));
        let mut code = self.list(elements);
        // An array's length is a constant, and so plain Rust.
        code.extend(rust(length));
        if code.iter().all(|node| matches!(node, Node::Rust(_))) {
            Node::Rust(group)
        } else {
            Node::Group(group, code)
        }
    }

    fn operands(&mut self, cursor: &mut Cursor<'t>, mut context: Context) -> Code<'t> {
        let start = cursor.index();
        let mut logic = Vec::new();
        let (mut connective, mut code) = (cursor.take(0), Vec::new());
        loop {
            let deepest = std::mem::replace(&mut self.deepest, self.depth);
            let shape = self.operand(cursor, context, &mut code);
            self.deepest = self.deepest.max(deepest);
            if shape == Shape::Missing || (shape == Shape::BlockLike && context.statement) {
                break;
            }
            context = context.inner();
            while cursor.word() == "as" {
                code.extend(rust(cursor.take(1)).chain(rust(cursor.take_type())));
            }

            let place = cursor.since(start);
            let (length, operator) = binary_operator(*cursor);
            let tokens = cursor.take(length);
            match operator {
                Operator::Absent => break,
                Operator::Logic => {
                    logic.push((connective, std::mem::take(&mut code)));
                    connective = tokens;
                    continue;
                }
                Operator::Assignment if self.is_monadic => {
                    code.push(Node::Mark(Mark::Assignment(place)));
                }
                _ => {}
            }
            code.extend(rust(tokens));
            if operator == Operator::Range && !starts_operand(*cursor, context) {
                break;
            }
        }
        if logic.is_empty() {
            return code;
        }
        logic.push((connective, code));
        vec![Node::Logic(logic.into())]
    }

    fn operand(&mut self, cursor: &mut Cursor<'t>, context: Context, code: &mut Code<'t>) -> Shape {
        let before_prefixes = cursor.index();
        if !self.prefixes(cursor, context, code) {
            return Shape::Missing;
        }
        let has_prefix = cursor.index() > before_prefixes;
        let context = if has_prefix { context.inner() } else { context };

        let (start, first_node) = (cursor.index(), code.len());
        let mut shape = self.primary(cursor, context, code);
        let continues = cursor.at_punct('?') || (cursor.at_punct('.') && !cursor.at_pair('.', '.'));
        match shape {
            Shape::Missing => return shape,
            Shape::BlockLike if context.statement && !continues => return shape,
            Shape::Path => {
                self.mark_borrow(*cursor, start, code);
                self.calls(cursor, code);
                shape = self.after_call(cursor, start, context, code, first_node);
            }
            _ => shape = Shape::Other,
        }
        if shape != Shape::BlockLike {
            self.postfixes(cursor, start, code, first_node);
        }
        shape
    }

    /// Reads unary operators, attributes and `let`. Says whether an operand is to follow.
    fn prefixes(&mut self, cursor: &mut Cursor<'t>, context: Context, code: &mut Code<'t>) -> bool {
        loop {
            match cursor.punct() {
                Some('-' | '*' | '!') => code.extend(rust(cursor.take(1))),
                Some('&') => {
                    let next = cursor.ahead(1);
                    let is_raw =
                        next.word() == "raw" && matches!(next.ahead(1).word(), "const" | "mut");
                    let length = if is_raw { 3 } else { 1 + usize::from(next.word() == "mut") };
                    code.extend(rust(cursor.take(length)));
                }
                Some('.') if cursor.at_pair('.', '.') => {
                    code.extend(rust(cursor.take(binary_operator(*cursor).0)));
                    if !starts_operand(*cursor, context) {
                        return false;
                    }
                }
                Some('#') => {
                    let start = cursor.index();
                    let (attributes, misplaced) = self.attributes(cursor);
                    code.extend(attributes.0.into_iter().flat_map(rust));
                    if let Some(mut error) = misplaced {
                        if let Node::Invalid(_, pieces) = &mut error {
                            pieces.push(self.expression(cursor, context.inner()));
                        }
                        code.push(error);
                        return false;
                    }
                    if cursor.index() == start {
                        return false;
                    }
                }
                _ if cursor.word() == "let" => {
                    code.extend(rust(cursor.take(1)));
                    code.push(Node::Pattern(cursor.take_type_until(Cursor::at_equals)));
                    code.extend(cursor.take_punct('=').map(Node::Rust));
                }
                _ => return true,
            }
        }
    }

    fn primary(&mut self, cursor: &mut Cursor<'t>, context: Context, code: &mut Code<'t>) -> Shape {
        let Some(token) = cursor.peek() else { return Shape::Missing };
        if let Some(form) = self.form_at(*cursor) {
            return self.form(form, cursor, context, code);
        }
        if let Some(shape) = self.control(cursor, context, code) {
            return shape;
        }
        match token.delimiter() {
            Some(Delimiter::Brace) => {
                code.extend(self.take_block(cursor).map(Node::Block));
                Shape::BlockLike
            }
            Some(Delimiter::None) => self.fragment(token, cursor, context, code),
            Some(_) => {
                cursor.next();
                code.push(self.group(token));
                Shape::Other
            }
            None if token.is_literal() || matches!(token.text(), "true" | "false") => {
                code.extend(rust(cursor.take(1)));
                Shape::Other
            }
            None if token.is_punct('$') => self.metavariable(cursor, code),
            None => self.path(cursor, context, code),
        }
    }

    fn path(&mut self, cursor: &mut Cursor<'t>, context: Context, code: &mut Code<'t>) -> Shape {
        let start = cursor.index();
        if !skip_path(cursor) {
            return Shape::Missing;
        }
        if at_macro_arguments(*cursor) {
            return self.macro_call(cursor, start, code);
        }
        code.extend(rust(cursor.since(start)));
        if context.structs && cursor.at_group(Delimiter::Brace) {
            // In an unknown macro, braces after a name may as well hold statements.
            code.extend(if self.in_unknown_macro {
                self.take_block(cursor).map(Node::Block)
            } else {
                cursor.next().map(|fields| self.group(fields))
            });
            return Shape::Other;
        }
        Shape::Path
    }

    /// An expression, path or type that a `macro_rules!` has put in invisible delimiters.
    fn fragment(
        &mut self,
        fragment: &'t Token,
        cursor: &mut Cursor<'t>,
        context: Context,
        code: &mut Code<'t>,
    ) -> Shape {
        let is_operator = |token: &Token| token.punct().is_some_and(|mark| !",;:=#".contains(mark));
        let follows_operator = cursor.previous().is_some_and(is_operator) && !context.statement;
        let mut inside = Cursor::new(fragment.inside());
        let is_path = skip_path(&mut inside) && inside.is_empty();
        if is_path || cursor.ahead(1).at_pair(':', ':') {
            return self.path(cursor, context, code);
        }

        cursor.next();
        let inside = self.list(fragment.inside());
        let is_block_like = matches!(fragment.inside(), [first, .., last] if !first.is_name() && last.is_group(Delimiter::Brace));
        let ends_statement = is_block_like && context.statement;
        let precedes_operator = cursor.word() == "as"
            || binary_operator(*cursor).1 != Operator::Absent
            || matches!(cursor.punct(), Some('.' | '?'))
            || cursor.at_group(Delimiter::Parenthesis)
            || cursor.at_group(Delimiter::Bracket);
        // rustc ignores invisible delimiters in a procedural macro's output.
        let is_operand = follows_operator || precedes_operator || !context.structs;
        if is_operand && !ends_statement && !self.in_unknown_macro {
            code.push(Node::Fragment(fragment, inside));
        } else {
            code.push(Node::Group(fragment, inside));
        }
        if ends_statement { Shape::BlockLike } else { Shape::Other }
    }

    /// `$name` or `$(..),*` in a `macro_rules!`.
    fn metavariable(&mut self, cursor: &mut Cursor<'t>, code: &mut Code<'t>) -> Shape {
        let start = cursor.index();
        cursor.next();
        let Some(repeated) = cursor.take_group(Delimiter::Parenthesis) else {
            cursor.next_if(|token| token.word().is_some());
            cursor.skip_path_tail();
            code.extend(rust(cursor.since(start)));
            return Shape::Path;
        };
        code.extend(rust(&cursor.since(start)[..1]));
        code.push(self.group(repeated));
        let is_count = |cursor: Cursor| matches!(cursor.punct(), Some('*' | '+' | '?'));
        let length = if is_count(*cursor) { 1 } else { 2 * usize::from(is_count(cursor.ahead(1))) };
        code.extend(rust(cursor.take(length)));
        Shape::Other
    }

    fn mark_borrow(&self, cursor: Cursor<'t>, start: usize, code: &mut Code<'t>) {
        // Only for a better message: rustc finds the changes that these do not.
        const CHANGES: &[&str] = &["push", "pop", "insert", "remove", "extend", "clear", "sort"];

        let (true, (before, [variable])) = (self.is_monadic, cursor.since(0).split_at(start))
        else {
            return;
        };
        let method = if cursor.at_punct('.') { cursor.ahead(1).word() } else { "" };
        let is_called = cursor.ahead(2).at_group(Delimiter::Parenthesis);
        let looks_mutable = before.last().is_some_and(|last| last.is_word("mut"))
            || (is_called && method.split('_').next().is_some_and(|verb| CHANGES.contains(&verb)));
        if looks_mutable || cursor.at_punct('.') || cursor.at_group(Delimiter::Bracket) {
            code.push(Node::Mark(Mark::Borrow { variable, looks_mutable }));
        }
    }

    /// Reads calls, indices, fields and methods.
    fn calls(&mut self, cursor: &mut Cursor<'t>, code: &mut Code<'t>) {
        loop {
            let start = cursor.index();
            if !skip_call(cursor) {
                return;
            }
            match cursor.since(start) {
                [arguments] if arguments.delimiter().is_some() => code.push(self.group(arguments)),
                member => code.extend(rust(member)),
            }
        }
    }

    /// The operand of `run` or `guard`.
    pub(super) fn operation(
        &mut self,
        keyword: &'t Token,
        cursor: &mut Cursor<'t>,
    ) -> Operation<'t> {
        let start = cursor.index();
        let code = self.nested(cursor, |parser, cursor| {
            let mut code = Vec::new();
            parser.primary(cursor, Context::CONDITION, &mut code);
            parser.calls(cursor, &mut code);
            code
        });
        Operation { name: last_name(cursor.since(start)).unwrap_or(keyword), code }
    }

    /// A call may be the left of gml's `&`, or end its path.
    fn after_call(
        &mut self,
        cursor: &mut Cursor<'t>,
        start: usize,
        context: Context,
        code: &mut Code<'t>,
        first_node: usize,
    ) -> Shape {
        let call @ [path @ .., arguments] = cursor.since(start) else { return Shape::Other };
        let name = last_name(call).filter(|_| arguments.is_group(Delimiter::Parenthesis));
        let Some(name) = name else { return Shape::Other };

        if self.at_then(cursor) {
            let first = Operation { name, code: code.split_off(first_node) };
            code.push(self.then(first, cursor, context));
            return Shape::BlockLike;
        }
        let is_plain_path = path.iter().all(|token| token.is_name() || token.is_punct(':'));
        match name.text() {
            "exit" | "abort"
                if is_plain_path && self.checks_flow() && ends_process(path, arguments) =>
            {
                let call = code.split_off(first_node);
                code.push(effect(Effect::Ends(name, call)));
            }
            "put" | "tick" | "wait" if cursor.at_punct('&') => code.push(Node::Mark(Mark::RustAnd)),
            _ => {}
        }
        Shape::Other
    }

    pub(super) fn checks_flow(&self) -> bool {
        self.place == Place::Body && !self.in_unknown_macro
    }

    fn postfixes(
        &mut self,
        cursor: &mut Cursor<'t>,
        start: usize,
        code: &mut Code<'t>,
        first_node: usize,
    ) {
        loop {
            self.calls(cursor, code);
            if cursor.at_punct('.') && cursor.ahead(1).word() == "await" {
                let tokens = cursor.take(2);
                code.extend(rust(tokens));
                code.push(Node::Mark(Mark::Await(&tokens[1])));
                continue;
            }
            let always_fails = is_err(cursor.since(start));
            let Some(question_mark) = cursor.take_punct('?') else { break };
            let is_rusts_own = self.flavour == Flavour::Gml && !self.is_monadic && !always_fails;
            if is_rusts_own || self.in_unknown_macro || matches!(self.place, Place::Plain(_)) {
                code.push(Node::Rust(question_mark));
                continue;
            }
            self.deepest += 1;
            if self.deepest > MAX_OPERANDS {
                return self.give_up(cursor);
            }
            let operand = code.split_off(first_node);
            code.push(effect(Effect::Try(Try { operand, question_mark, always_fails })));
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Operator {
    Absent,
    Logic,
    Range,
    Assignment,
    Other,
}

/// The binary operator that comes next, and how many tokens it has.
fn binary_operator(cursor: Cursor<'_>) -> (usize, Operator) {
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

fn starts_operand(cursor: Cursor<'_>, context: Context) -> bool {
    let Some(token) = cursor.peek() else { return false };
    match token.punct() {
        Some(mark @ ('.' | ':')) => cursor.at_pair(mark, mark),
        Some(mark) => "-*&!|<'#$".contains(mark),
        None if token.is_group(Delimiter::Brace) => context.structs,
        None => !matches!(token.text(), "as" | "else" | "in"),
    }
}

fn skip_path(cursor: &mut Cursor<'_>) -> bool {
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

fn at_macro_arguments(cursor: Cursor<'_>) -> bool {
    let delimiter = cursor.ahead(1).peek().and_then(Token::delimiter);
    cursor.at_punct('!') && delimiter.is_some_and(|delimiter| delimiter != Delimiter::None)
}

/// Skips one call, index, field or method name.
fn skip_call(cursor: &mut Cursor<'_>) -> bool {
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

/// The last name outside any brackets.
pub(super) fn last_name(tokens: &[Token]) -> Option<&Token> {
    let mut cursor = Cursor::new(tokens);
    let mut name = None;
    while let Some(token) = cursor.peek() {
        if token.is_punct('<') && cursor.skip_angles() {
            continue;
        }
        if token.is_name() {
            name = Some(token);
        } else if token.is_group(Delimiter::None) {
            name = last_name(token.inside()).or(name);
        }
        cursor.next();
    }
    name
}

/// Whether a call has the shape of `exit(code)` or `abort()`, and is no type's own function.
fn ends_process(path: &[Token], arguments: &Token) -> bool {
    let is_of_a_type = path.iter().any(|segment| segment.text().starts_with(char::is_uppercase));
    let is_abort = path.last().is_some_and(|name| name.is_word("abort"));
    !is_of_a_type && is_abort == arguments.inside().is_empty()
}

/// Whether these tokens are `Err(e)`, also as `Result::Err(e)` or with a turbofish.
fn is_err(operand: &[Token]) -> bool {
    let mut cursor = Cursor::new(operand);
    skip_path(&mut cursor)
        && matches!(cursor.rest(), [arguments] if arguments.is_group(Delimiter::Parenthesis))
        && last_name(operand).is_some_and(|name| name.is_word("Err"))
}
