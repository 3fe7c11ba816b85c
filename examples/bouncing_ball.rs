//! A monad of hybrid time, in which only the passing of time guards a loop.
//!
//! A computation says where a body is at each moment, until it ends. The bouncing ball is a guarded
//! loop, since every bounce takes time. Yet each takes less than the last, and all of them together
//! take a finite time: the loop is *Zeno*. A guard promises that each lap makes progress, and not
//! that the laps add up to eternity.

use std::rc::Rc;

use gml::monads::{DefinesGuards, Denotation, GuardedMonad, StateOrder, Value};
use gml::prelude::*;

/// What a computation is doing some seconds after its start.
#[derive(Debug, Clone, PartialEq)]
enum Moment<T> {
    /// It is running, at this height.
    At(f64),
    /// It has given a result, after this many seconds.
    Ended(T, f64),
    /// It has made endlessly many laps within this many seconds, and has no later moment.
    Zeno(f64),
}

impl<T> Moment<T> {
    /// The same for a computation that starts `delay` seconds later.
    fn delayed(self, delay: f64) -> Self {
        match self {
            Self::At(height) => Self::At(height),
            Self::Ended(result, duration) => Self::Ended(result, delay + duration),
            Self::Zeno(duration) => Self::Zeno(delay + duration),
        }
    }
}

/// A computation is guarded in an exit if time has passed whenever it takes that exit.
enum Hybrid {}

impl GuardedMonad for Hybrid {
    type Of<T: Value> = Rc<dyn Fn(f64) -> Moment<T>>;

    fn unit<T: Value>(value: T) -> Self::Of<T> {
        Rc::new(move |_| Moment::Ended(value.clone(), 0.0))
    }

    fn bind<T: Value, U: Value>(
        first: Self::Of<T>,
        next: impl Fn(T) -> Self::Of<U> + 'static,
    ) -> Self::Of<U> {
        Rc::new(move |time| match first(time) {
            Moment::At(height) => Moment::At(height),
            Moment::Ended(value, duration) => next(value)(time - duration).delayed(duration),
            Moment::Zeno(duration) => Moment::Zeno(duration),
        })
    }

    fn iterate<S: Value, T: Value>(
        start: S,
        _: StateOrder<S>,
        lap: impl Fn(S) -> Self::Of<Sum<T, S>> + 'static,
    ) -> Self::Of<T> {
        Rc::new(move |time| {
            let (mut state, mut clock) = (start.clone(), 0.0);
            loop {
                match lap(state)(time - clock).delayed(clock) {
                    Moment::At(height) => return Moment::At(height),
                    Moment::Ended(Sum::Inl(result), end) => return Moment::Ended(result, end),
                    Moment::Ended(Sum::Inr(next), end) if end > clock => {
                        (state, clock) = (next, end)
                    }
                    // No program can decide whether a series converges. This lap took time, but too
                    // little to move an `f64`, so the clock is taken to have reached its limit.
                    Moment::Ended(Sum::Inr(_), end) | Moment::Zeno(end) => {
                        return Moment::Zeno(end);
                    }
                }
            }
        })
    }
}

struct Permit;

impl DefinesGuards for Hybrid {
    type Permit = Permit;
}

/// Follows `height` for `duration` seconds. It takes its guarded exit only if that is any time at all.
fn flow(
    duration: f64,
    height: impl Fn(f64) -> f64 + 'static,
) -> Denotation<Hybrid, (), Guarded<()>> {
    let moment = move |time| match duration > 0.0 {
        false => Moment::Ended(Outcome::Ret(()), 0.0),
        true if time < duration => Moment::At(height(time)),
        true => Moment::Ended(Outcome::Raise(Guarded::Here(())), duration),
    };
    Denotation::<Hybrid, _, _>::assume_guarded(Permit, Rc::new(moment))
}

const GRAVITY: f64 = 10.0;

/// A ball that leaves the floor at `speed`, and keeps the share `bounce` of its speed at each impact.
///
/// A `raise` in the `inl` arm would not compile, since no time has passed there.
fn ball(speed: f64, bounce: f64) -> Denotation<Hybrid, &'static str> {
    gml! {
        monad Hybrid;
        handleit speed = speed in {
            gcase flow(2.0 * speed / GRAVITY, move |t| speed * t - GRAVITY * t * t / 2.0) of {
                inl () => ret "at rest",
                inr () => raise speed(bounce * speed),
            }
        }
    }
}

/// Plots a computation's first `seconds`, up to the height `top`, and says how it stands by then.
fn draw(body: Denotation<Hybrid, &'static str>, seconds: f64, top: f64) -> String {
    const COLUMNS: u16 = 80;
    const ROWS: u16 = 10;
    let at = body.into_inner();
    let time = |column| seconds * f64::from(column) / f64::from(COLUMNS);
    let moments: Vec<_> = (0..COLUMNS).map(|column| at(time(column))).collect();

    let mut picture = String::new();
    for row in (0..=ROWS).rev() {
        let mark = |moment: &Moment<_>| match moment {
            Moment::At(height) if (height / top * f64::from(ROWS)).round() == f64::from(row) => 'o',
            _ => ' ',
        };
        picture += moments.iter().map(mark).collect::<String>().trim_end();
        picture += "\n";
    }
    let caption = match at(seconds) {
        Moment::At(_) => format!("still moving after {seconds:.3} s"),
        Moment::Ended(Outcome::Ret(result), end) => format!("{result} after {end:.3} s"),
        Moment::Zeno(end) => {
            format!("Zeno: every bounce takes time, and all are over in {end:.3} s")
        }
    };
    format!("{picture}{}\n{caption}\n", "-".repeat(COLUMNS.into()))
}

fn main() {
    print!("{}", draw(ball(10.0, 0.75), 8.5, 5.0));
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_arc_is_lower_by_the_square_of_the_bounce() {
        let at = ball(10.0, 0.5).into_inner();
        assert_eq!([1.0, 2.0, 2.5, 3.25].map(&*at), [5.0, 0.0, 1.25, 0.3125].map(Moment::At));
    }

    #[test]
    fn a_guarded_loop_can_be_zeno() {
        for bounce in [0.1, 0.5, 0.75, 0.99] {
            // The first flight takes 2 s, and the rest are a geometric series.
            let (at, sum) = (ball(10.0, bounce).into_inner(), 2.0 / (1.0 - bounce));
            assert!(matches!(at(sum - 1e-6), Moment::At(_)));
            assert!(matches!(at(sum + 1e-6), Moment::Zeno(end) if (end - sum).abs() < 1e-9));
        }
    }

    #[test]
    fn a_perfect_ball_has_every_moment() {
        assert_eq!(ball(10.0, 1.0).into_inner()(10_001.0), Moment::At(5.0));
    }

    #[test]
    fn a_flow_of_no_time_is_no_guard() {
        assert_eq!(ball(10.0, 0.0).into_inner()(9.0), Moment::Ended(Outcome::Ret("at rest"), 2.0));
    }

    #[test]
    fn what_follows_a_zeno_loop_never_starts() {
        let then_lifted =
            |bounce| gml! { monad Hybrid; run ball(10.0, bounce); run flow(9.0, |_| 1.0); };
        assert_eq!(then_lifted(0.0).into_inner()(5.0), Moment::At(1.0));
        assert!(matches!(then_lifted(0.5).into_inner()(5.0), Moment::Zeno(_)));
    }

    #[test]
    fn the_drawing_ends_where_time_does() {
        let drawing = draw(ball(10.0, 0.5), 12.0, 5.0);
        let (picture, _) = drawing.split_once('-').unwrap();
        assert_eq!(picture.matches('o').count(), 27, "one mark for each 0.15 s, up to 4 s");
        assert!(drawing.ends_with("Zeno: every bounce takes time, and all are over in 4.000 s\n"));
    }
}
