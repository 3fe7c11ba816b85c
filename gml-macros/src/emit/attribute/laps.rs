//! Counting the laps of a loop under the attribute, which has no runtime to do it.

use gml_syntax::check::{Defence, Verdict};
use gml_syntax::syntax::{Loop, LoopAttribute, LoopKind, Mode, Node};
use gml_syntax::tokens::Token;
use proc_macro2::{Span, TokenStream};
use quote::quote_spanned;

use super::Attribute;
use crate::emit::pauses::{Lap, Looping, Places, PrintPauses, Timing};
use crate::emit::print::Print;
use crate::emit::snippets::at;

/// The most laps in a row, with no await pending, before the task hands control to the executor.
const LAPS_PER_PAUSE: u32 = 128;

/// Where a loop pauses, if it does. A `for` that may be another macro's syntax keeps its shape.
pub(super) fn timing(looping: &Looping<'_, '_>, verdict: &Verdict<'_>) -> Option<Timing> {
    if matches!(verdict.loops.get(&looping.label)?.defence, Defence::None | Defence::MustEnd) {
        return None;
    }
    Some(match looping.attribute {
        Some(LoopAttribute::Total(_)) => Timing::BetweenLaps,
        None if looping.mode == Mode::Total && !looping.is_driven_by_input => Timing::BetweenLaps,
        _ => Timing::AtAwait,
    })
}

/// Counts a lap, and gives whether it was the last before a pause.
fn count_lap(span: Span) -> TokenStream {
    quote_spanned!(span=> _gml_laps_left -= 1; _gml_laps_left == 0)
}

/// Lets the executor run, and asks to be polled again.
fn pause(span: Span) -> TokenStream {
    quote_spanned! {span=>
        _gml_laps_left = #LAPS_PER_PAUSE;
        let mut gml_has_paused = false;
        ::core::future::poll_fn(move |gml_context| {
            if ::core::mem::replace(&mut gml_has_paused, true) {
                return ::core::task::Poll::Ready(());
            }
            ::core::task::Waker::wake_by_ref(::core::task::Context::waker(gml_context));
            ::core::task::Poll::Pending
        })
        .await;
    }
}

/// The inner parentheses keep `unused_parens` off the user's, as in `(&mut future).await`.
fn into_future(operand: &TokenStream, span: Span) -> TokenStream {
    quote_spanned!(span=> ::core::future::IntoFuture::into_future((#operand)))
}

/// The flag that says that a `select!` or `join!` has waited, and the wrapper that sets it.
///
/// One future that is pending says nothing, as another may be ready. But if it is polled again, all were.
/// They share the flag, and a `Cell` would cost `Send`. The wrapper is a function, since an `async` block
/// would let an output of `!` fall back to `()`.
fn watcher(span: Span) -> TokenStream {
    quote_spanned! {span=>
        async fn gml_watched<GmlOutput>(
            gml_future: impl ::core::future::Future<Output = GmlOutput>,
            gml_has_waited: &::core::sync::atomic::AtomicBool,
        ) -> GmlOutput {
            let (mut gml_future, mut gml_was_polled) = (::core::pin::pin!(gml_future), false);
            ::core::future::poll_fn(move |gml_context| {
                if ::core::mem::replace(&mut gml_was_polled, true) {
                    gml_has_waited.store(true, ::core::sync::atomic::Ordering::Relaxed);
                }
                ::core::future::Future::poll(gml_future.as_mut(), gml_context)
            })
            .await
        }
        let gml_has_waited = &::core::sync::atomic::AtomicBool::new(false);
    }
}

/// The variables that a nest of loops shares.
fn declare(lap: Lap, span: Span) -> TokenStream {
    let watched = lap.has_watched_futures.then(|| watcher(span));
    // If the optimiser knows the first count, it loads, subtracts and stores on each lap. With that hidden,
    // it subtracts in place.
    quote_spanned! {span=>
        let mut _gml_laps_left = #LAPS_PER_PAUSE;
        let mut _gml_lap_is_uncounted = false;
        #watched
        ::core::hint::black_box(());
    }
}

/// What starts each lap. A lap that pauses at an await is counted there, and so not at all if it has none.
fn head(lap: Lap, unless_finite: bool, span: Span) -> TokenStream {
    let relaxed = quote_spanned!(span=> ::core::sync::atomic::Ordering::Relaxed);
    let refill = lap.has_watched_futures.then(|| {
        quote_spanned! {span=>
            if gml_has_waited.load(#relaxed) {
                gml_has_waited.store(false, #relaxed);
                _gml_laps_left = #LAPS_PER_PAUSE;
            }
        }
    });
    let counts =
        if unless_finite { quote_spanned!(span=> !gml_ends) } else { quote_spanned!(span=> true) };
    match lap.timing {
        // Assigned on every path, the flag need not be kept in memory.
        Timing::AtAwait if lap.opens_nest => {
            quote_spanned!(span=> #refill _gml_lap_is_uncounted = #counts;)
        }
        Timing::AtAwait => quote_spanned!(span=> #refill _gml_lap_is_uncounted |= #counts;),
        Timing::BetweenLaps => {
            let (is_last, pause) = (count_lap(span), pause(span));
            quote_spanned!(span=> #refill if #counts && { #is_last } { #pause })
        }
    }
}

impl<'t> Attribute<'_, 't> {
    /// The head comes before the condition and the next item, so that an await in those is the lap's first.
    pub(super) fn counting_loop(&mut self, looped: &Loop<'t>, lap: Lap) -> TokenStream {
        let Loop { keyword, written_label: label, .. } = looped;
        let span = at(keyword);
        let is_for = matches!(looped.kind, LoopKind::For(..));
        let is_lone_for = is_for && lap.is_alone && lap.timing == Timing::AtAwait;
        let head = head(lap, is_for && !is_lone_for, span);
        let operand = self.code(looped.kind.operand());
        let outer = std::mem::replace(&mut self.in_lone_for, is_lone_for);
        let body = self.form_block(&looped.body);
        self.in_lone_for = outer;
        let laps = match &looped.kind {
            LoopKind::Loop => quote_spanned!(span=> #(#label)* #keyword { #head #body }),
            LoopKind::While(_) => {
                // With the user's span, `if let` keeps the rules of the user's edition.
                let test = quote_spanned!(keyword.span()=> if #operand #body);
                quote_spanned!(span=> #(#label)* loop { #head #test else { break; } })
            }
            // Only another macro can give this a meaning, and its await cannot be reached.
            LoopKind::ForAwait(pattern, _) => {
                let pause = self.pause_if_due(span);
                quote_spanned!(span=> #(#label)* #keyword await #(#pattern)* in #operand { #head #body #pause })
            }
            LoopKind::For(pattern, _) => {
                let is_excused = lap.timing == Timing::AtAwait
                    || self.verdict.loops[&looped.label].unless_finite;
                quote_spanned! {span=>
                    match ::core::iter::IntoIterator::into_iter(#operand) {
                        mut gml_iterator => {
                            let gml_ends =
                                #is_excused && ::core::iter::Iterator::size_hint(&gml_iterator).1.is_some();
                            #(#label)* loop {
                                #head
                                match ::core::iter::Iterator::next(&mut gml_iterator) {
                                    ::core::option::Option::Some(#(#pattern)*) => #body,
                                    ::core::option::Option::None => break,
                                }
                            }
                        }
                    };
                }
            }
        };
        let variables = lap.opens_nest.then(|| declare(lap, span));
        quote_spanned!(span=> { #variables #laps })
    }

    /// An await in a loop that counts its laps. The count starts anew whenever the future is pending.
    ///
    /// As in `.await`, the operand's temporaries outlast the `match`, and the future does not. The closure's
    /// `&mut`s would cost `UnwindSafe`, which is still asked of the future that they point to.
    pub(super) fn counting_await(&mut self, future: &[Node<'t>], tokens: &[Token]) -> TokenStream {
        let (span, future) = (at(&tokens[1]), self.code(future));
        let future = self.after_pause(&into_future(&future, span), span);
        quote_spanned! {span=>
            (match #future { gml_future => {
                let mut gml_future = ::core::pin::pin!(gml_future);
                let gml_laps_left = &mut _gml_laps_left;
                ::core::panic::AssertUnwindSafe(::core::future::poll_fn(move |gml_context| {
                    let gml_poll = ::core::future::Future::poll(gml_future.as_mut(), gml_context);
                    if gml_poll.is_pending() {
                        *gml_laps_left = #LAPS_PER_PAUSE;
                    }
                    gml_poll
                }))
                #(#tokens)*
            }})
        }
    }
}

impl<'t> PrintPauses<'t> for Attribute<'_, 't> {
    fn places(&self) -> &Places {
        &self.places
    }

    fn is_due(&self, span: Span) -> TokenStream {
        let is_last = count_lap(span);
        let is_endless = self
            .in_lone_for
            .then(|| quote_spanned!(span=> && { _gml_laps_left = #LAPS_PER_PAUSE; !gml_ends }));
        quote_spanned! {span=>
            _gml_lap_is_uncounted && { _gml_lap_is_uncounted = false; #is_last } #is_endless
        }
    }

    fn pause(&self, span: Span) -> TokenStream {
        pause(span)
    }

    fn watched(&self, future: TokenStream, span: Span) -> TokenStream {
        let future = into_future(&future, span);
        quote_spanned!(span=> gml_watched(#future, gml_has_waited))
    }
}
