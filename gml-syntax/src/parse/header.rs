//! The mode and the headers at the start of a body.

use proc_macro2::Delimiter;

use super::Parser;
use super::cursor::Cursor;
use super::scope::Entry;
use crate::mistake::Mistake;
use crate::rust;
use crate::syntax::{Asks, Declared, Flavour, Header, Mode};
use crate::tokens::{MAX_DEPTH, Token, trees};

impl<'t> Parser<'_, 't> {
    pub(super) fn header(&mut self, cursor: &mut Cursor<'t>) -> Header<'t> {
        let mut header = Header::default();
        let mut seen = Vec::new();
        loop {
            if let Some((mode, brackets)) = take_mode(cursor) {
                if header.mode.is_some() {
                    header.errors.push(Mistake::at(brackets, "a second mode: keep one"));
                }
                // After that error, the laxer mode adds no more.
                header.mode = header.mode.max(Some(mode));
            } else if let Some(brackets) = inner_attribute(cursor) {
                read_lints(brackets, &mut header);
            } else if let Some(keyword) = header_keyword(*cursor) {
                cursor.next();
                let read = self.read_header(keyword, cursor, &mut header);
                header.errors.extend(read.and(self.admit(keyword, &seen)).err());
                seen.push(keyword.text());
            } else {
                break;
            }
        }
        self.is_dialogue = header.asks.is_some();
        header
    }

    fn admit(&self, keyword: &Token, seen: &[&str]) -> Result<(), Mistake> {
        let name = keyword.text();
        let message = if seen.contains(&name) {
            format!("a second `{name}` header: keep one")
        } else if self.flavour != Flavour::Gml && name != "yields" {
            format!("a stream takes no `{name}` header: use `gml!`")
        } else {
            return Ok(());
        };
        Err(Mistake::at(keyword, message))
    }

    fn read_header(
        &mut self,
        keyword: &'t Token,
        cursor: &mut Cursor<'t>,
        header: &mut Header<'t>,
    ) -> Result<(), Mistake> {
        let name = keyword.text();
        if name == "raises" {
            let Some(brackets) = cursor.take_group(Delimiter::Bracket) else {
                cursor.take_until(|cursor| cursor.at_punct(';'));
                cursor.next();
                return Err(Mistake::at(
                    keyword,
                    "list the exceptions in brackets: `raises [guarded e: E, k];`",
                ));
            };
            self.declare(brackets, header);
        } else if name == "asks" {
            let question = take_question(cursor);
            let answer = question.and_then(|_| take_last_type(cursor));
            header.asks = Some(Asks { keyword, question, answer });
            if answer.is_none() {
                return Err(Mistake::at(keyword, "expected two types: `asks Question => Answer;`"));
            }
        } else {
            let Some(written) = take_last_type(cursor) else {
                return Err(Mistake::at(keyword, format!("expected a type: `{name} T;`")));
            };
            match name {
                "yields" => header.yields = Some(written),
                "returns" => header.returns = Some(written),
                _ => header.monad = Some(written),
            }
        }
        let last = cursor.previous().unwrap_or(keyword);
        match cursor.take_punct(';') {
            Some(_) => Ok(()),
            None => Err(Mistake::at(last, format!("expected `;` after the `{name}` header"))),
        }
    }

    fn declare(&mut self, brackets: &'t Token, header: &mut Header<'t>) {
        let mut cursor = Cursor::new(brackets.inside());
        while let Some(first) = cursor.peek() {
            let guarded = take_guarded(&mut cursor);
            let binder = self.binder(&mut cursor, |cursor| cursor.at_punct(','));
            let is_ended = cursor.take_punct(',').is_some() || cursor.is_empty();
            let binder = match binder {
                Ok(binder) if is_ended && binder.patterns.is_none() => binder,
                _ => {
                    let message =
                        "expected an exception such as `e`, `e: E` or `guarded e: E`, and then `,`";
                    return header.errors.push(Mistake::at(first, message));
                }
            };
            let name = binder.name;
            if self.scope.find_exception(name.text()).is_some() {
                let message = format!("`{}` is declared twice: rename one", name.text());
                header.errors.push(Mistake::at(name, message));
            } else if header.raises.len() == MAX_DEPTH {
                let message = format!("more than {MAX_DEPTH} exceptions: gather some in an enum");
                return header.errors.push(Mistake::at(name, message));
            }
            self.scope.push(Entry::Exception(name.text()), binder.label);
            header.raises.push(Declared { guarded, binder });
        }
    }
}

/// Takes the type that ends a header. If there is none, it skips the rest of the header.
fn take_last_type<'t>(cursor: &mut Cursor<'t>) -> Option<&'t [Token]> {
    let mut whole = *cursor;
    let written = whole.take_type_until(|_| false);
    if is_type(written) {
        *cursor = whole;
        return Some(written);
    }
    // Most often the `;` is missing, and the body starts right after the type.
    let written = cursor.take_type();
    if !is_type(written) {
        *cursor = whole.ahead(1);
        return None;
    }
    Some(written)
}

/// Takes `Question =>`. If that does not come next, it skips the rest of the header.
fn take_question<'t>(cursor: &mut Cursor<'t>) -> Option<&'t [Token]> {
    let written = cursor.take_type_until(|cursor| cursor.at_pair('=', '>'));
    if cursor.at_pair('=', '>') && is_type(written) {
        cursor.take(2);
        return Some(written);
    }
    cursor.take_type_until(|_| false);
    cursor.next();
    None
}

/// Takes the tag of `guarded e`. An exception may itself be called `guarded`.
pub(super) fn take_guarded(cursor: &mut Cursor<'_>) -> bool {
    cursor.ahead(1).at_name() && cursor.take_word("guarded").is_some()
}

/// The first word of a header, if one comes next and cannot be a variable of that name.
pub(super) fn header_keyword(mut cursor: Cursor<'_>) -> Option<&Token> {
    let keyword = cursor.next()?;
    let is_header = match keyword.text() {
        "asks" | "yields" | "returns" | "monad" | "raises"
            if !matches!(cursor.word(), "" | "as") =>
        {
            true
        }
        // No statement of Rust's goes on as a type and an arrow. A `->` is meant as a header too.
        "asks" => ['=', '-'].into_iter().any(|shaft| {
            let mut cursor = cursor;
            let written = cursor.take_type_until(|cursor| cursor.at_pair(shaft, '>'));
            cursor.at_pair(shaft, '>') && is_type(written)
        }),
        "raises" if cursor.at_group(Delimiter::Bracket) => {
            let after = cursor.ahead(1);
            after.at_punct(';') || !matches!(after.word(), "" | "as")
        }
        "yields" | "returns" | "monad" => {
            // `returns::path()` is Rust, though `::path()` parses as a type.
            let written = cursor.take_type_until(|_| false);
            let is_call = written.first().is_some_and(|first| first.is_punct(':'))
                && written.last().is_some_and(|last| last.is_group(Delimiter::Parenthesis));
            // No comparison has the shape `< .. >::`, so that is meant as a type even if it is none.
            let is_qualified = matches!(written, [open, .., close, colon, _, _]
                if open.is_punct('<') && close.is_punct('>') && colon.is_punct(':'));
            cursor.at_punct(';') && !is_call && (is_qualified || is_type(written))
        }
        _ => false,
    };
    is_header.then_some(keyword)
}

fn is_type(tokens: &[Token]) -> bool {
    rust::is_type(trees(tokens))
}

fn inner_attribute<'t>(cursor: &mut Cursor<'t>) -> Option<&'t Token> {
    match cursor.rest() {
        [hash, bang, brackets, ..]
            if hash.is_punct('#')
                && bang.is_punct('!')
                && brackets.is_group(Delimiter::Bracket) =>
        {
            cursor.take(3).last()
        }
        _ => None,
    }
}

/// Takes a mode such as `#![total]`, and gives it with its brackets.
pub(super) fn take_mode<'t>(cursor: &mut Cursor<'t>) -> Option<(Mode, &'t Token)> {
    let mut ahead = *cursor;
    let brackets = inner_attribute(&mut ahead)?;
    let [word] = brackets.inside() else { return None };
    let mode = match word.text() {
        "strict" => Mode::Strict,
        "explicit" => Mode::Explicit,
        "inferred" => Mode::Inferred,
        "total" => Mode::Total,
        _ => return None,
    };
    *cursor = ahead;
    Some((mode, brackets))
}

fn read_lints<'t>(brackets: &'t Token, header: &mut Header<'t>) {
    // Followed by `::`, the word would start the path of an attribute macro.
    if let [level, list] = brackets.inside()
        && matches!(level.text(), "allow" | "expect" | "warn" | "deny" | "forbid")
        && list.delimiter().is_some()
    {
        return header.lints.push(brackets);
    }
    let message =
        "unknown mode: a body takes `#![strict]`, `#![explicit]`, `#![inferred]` or `#![total]`";
    header.errors.push(Mistake::at(brackets, message));
}
