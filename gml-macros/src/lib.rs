//! The procedural macros behind `gml-lang`. Depend on that crate, not on this one.
#![forbid(unsafe_code)]

mod emit;
#[cfg(test)]
mod tests;

use gml_syntax::attributes::ends_with;
use gml_syntax::file::wrong_item;
use gml_syntax::mistake::Mistake;
use gml_syntax::syntax::Flavour;
use gml_syntax::tokens::{self, MAX_DEPTH, TooDeep};
use gml_syntax::{Options, analyse};
use proc_macro2::{Span, TokenStream, TokenTree};
use quote::ToTokens;

use emit::{Pauses, Runtime};

/// Takes `$crate`, the name of the front's macro, and the body. Not public API.
#[doc(hidden)]
#[proc_macro]
pub fn expand(input: proc_macro::TokenStream) -> proc_macro::TokenStream {
    let mut input = TokenStream::from(input).into_iter();
    let call = match (input.next(), input.next()) {
        (Some(TokenTree::Ident(root)), Some(TokenTree::Ident(name))) => {
            Flavour::named(&name.to_string()).map(|flavour| (Runtime(root), flavour))
        }
        _ => None,
    };
    let Some((runtime, flavour)) = call else {
        return Mistake::new(Span::call_site(), "call `gml!` instead").into_token_stream().into();
    };
    expand_body(runtime, flavour, input.collect()).unwrap_or_else(too_deep).into()
}

/// Checks the loops of the `async` code in an item. `gml-lang` has the documentation.
#[proc_macro_attribute]
pub fn guarded(
    arguments: proc_macro::TokenStream,
    item: proc_macro::TokenStream,
) -> proc_macro::TokenStream {
    guard_item(arguments.into(), item.into()).into()
}

/// Whatever is wrong, the item is given back, so that no errors follow from its absence.
fn guard_item(arguments: TokenStream, item: TokenStream) -> TokenStream {
    let (pauses, wrong_argument) = read_arguments(arguments);
    let checked = || {
        let tokens = tokens::read(item.clone())?;
        // An item with an attribute of its own is left to that one.
        let options = Options { skips: &|attribute| ends_with(attribute, "guarded"), ..OPTIONS };
        let mut expansion = emit::item(&analyse(Flavour::Items, &tokens, &options)?, pauses);
        wrong_item(&tokens).to_tokens(&mut expansion);
        Ok(expansion)
    };
    let mut expansion =
        checked().unwrap_or_else(|error| [item.clone(), too_deep(error)].into_iter().collect());
    wrong_argument.to_tokens(&mut expansion);
    expansion
}

/// Reads the attribute's arguments: `check_only`, or none.
fn read_arguments(arguments: TokenStream) -> (Pauses, Option<Mistake>) {
    let mut rest = arguments.into_iter().peekable();
    // As text, a word is the same in the invisible brackets of a `macro_rules!` fragment.
    let check_only = rest.next_if(|word| word.to_string() == "check_only");
    rest.next_if(|comma| check_only.is_some() && comma.to_string() == ",");
    let message = "`#[gml::guarded]` takes no argument but `check_only`: \
                   put `#[total]` or `#[guarded_by(..)]` on a loop";
    let pauses = if check_only.is_some() { Pauses::LeftOut } else { Pauses::Added };
    (pauses, rest.next().map(|wrong| Mistake::new(wrong.span(), message)))
}

fn expand_body(
    runtime: Runtime,
    flavour: Flavour,
    input: TokenStream,
) -> Result<TokenStream, TooDeep> {
    let tokens = tokens::read(input)?;
    Ok(emit::body(runtime, &tokens, &analyse(flavour, &tokens, &OPTIONS)?))
}

const OPTIONS: Options<'static> =
    Options { line_of: &line_of, comment_accepts: None, skips: &|_| false };

/// Only the compiler knows lines. rust-analyzer says 1 for every token, and names no file.
fn line_of(span: Span) -> Option<usize> {
    let span = proc_macro::is_available().then(|| span.unwrap())?;
    (!span.file().is_empty()).then(|| span.line())
}

fn too_deep(TooDeep(span): TooDeep) -> TokenStream {
    let message = format!(
        "this code nests more than {MAX_DEPTH} levels deep: move part of it into a function"
    );
    Mistake::new(span, message).into_token_stream()
}
