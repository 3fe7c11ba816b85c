//! The names of an expansion that stay in scope all through the user's code.
//!
//! Hygiene hides a macro's variables from the user's, but not from the user's items and macros. So these
//! names are chosen not to occur in the body, and [`no_item_named`] stops an item that is brought in from
//! outside.

use std::hash::{DefaultHasher, Hash, Hasher};

use gml_syntax::tokens::{Token, visit};
use proc_macro2::{Delimiter, Ident, Span, TokenStream};
use quote::{format_ident, quote_spanned};

pub struct Names {
    port: String,
    pub witness: String,
    /// A hash of the body, which sets its step macros apart from those of a body nested in it.
    fingerprint: u64,
}

impl Names {
    pub fn of(body: &[Token]) -> Self {
        let (mut hasher, mut texts) = (DefaultHasher::new(), Vec::new());
        visit(body, &mut |_, rest| {
            let token = &rest[0];
            (token.text(), token.punct(), token.inside().len()).hash(&mut hasher);
            // A format string can name a variable too.
            let literal = token.literal();
            let text = literal.as_deref().unwrap_or(token.text());
            if text.contains("gml_port") || text.contains("unguarded_loop") {
                texts.push(text.to_owned());
            }
        });
        let unused = |base: &str| {
            let mut name = base.to_owned();
            while texts.iter().any(|text| text.contains(&name)) {
                name.push('0');
            }
            name
        };
        Names {
            port: unused("gml_port"),
            witness: unused("unguarded_loop"),
            fingerprint: hasher.finish(),
        }
    }

    /// The variable whose first field is the port. In a dialogue, it has a second.
    pub fn port(&self, span: Span) -> Ident {
        Ident::new(&self.port, span)
    }

    pub fn step_macro(&self, index: usize, span: Span) -> Ident {
        format_ident!("__gml_step_{index}_{:016x}", self.fingerprint, span = span)
    }
}

/// Statements that compile only if no constant, static or struct hides the variable of this name. The
/// other kind of item that could is a function, which has no fields, so such a variable is a tuple.
pub fn no_item_named(name: &str, span: Span) -> TokenStream {
    let name = Ident::new(name, span);
    quote_spanned!(span=> let #name @ () = (); let () = #name;)
}

/// Whether a macro might be handed code that the parser took for no macro's: by an attribute, or as in
/// `name! yield 1`, where the step's own parentheses would become the arguments.
pub fn has_unseen_macro(body: &[Token]) -> bool {
    #[rustfmt::skip]
    const INERT: &[&str] = &[
        "allow", "cfg", "deny", "derive", "doc", "expect", "forbid", "inline", "warn",
        "explicit", "guarded_by", "inferred", "strict", "total",
    ];
    const BEFORE_NOT: &[&str] =
        &["break", "if", "in", "macro_rules", "match", "return", "while", "yield"];
    let mut found = false;
    visit(body, &mut |before, rest| {
        let is_attribute = matches!(before, [.., hash] | [.., hash, _] if hash.is_punct('#'));
        found |= match (before.last(), rest) {
            (_, [brackets, ..]) if is_attribute && brackets.is_group(Delimiter::Bracket) => {
                !matches!(brackets.inside(), [name, more @ ..]
                    if INERT.contains(&name.text()) && !more.first().is_some_and(|next| next.is_punct(':')))
            }
            (Some(name), [bang, next, ..]) if bang.is_punct('!') && !next.is_punct('=') => {
                let is_seen =
                    name.is_name() && next.delimiter().is_some_and(|kind| kind != Delimiter::None);
                let may_be_path = name.word().is_some() || name.is_group(Delimiter::None);
                may_be_path && !is_seen && !BEFORE_NOT.contains(&name.text())
            }
            _ => false,
        };
    });
    found
}
