//! The paper's forms, the headers and the modes.

use gml::prelude::*;

fn echo(n: u64) -> impl Computation<u64, Never, Guarded<u64>> {
    gml! { raises [guarded done]; put(n) & raise done(succ(n)) }
}

fn output_if_odd(n: u64) -> impl Computation<u64, u64, Guarded<()>> {
    gml! { raises [guarded odd]; if n & 1 == 0 { ret n } else { put(n) & raise odd } }
}

fn lap(n: u64) -> impl Computation<u64, Never, Guarded<u64, Unguarded<char>>> {
    gml! {
        yields u64;
        returns Never;
        raises [guarded again: u64, stop: char];
        if n == 2 { raise stop('x') }
        put(n) & raise again(n + 1)
    }
}

#[test]
fn binds_and_cases() {
    let all = gml! {
        x <- ret 1;
        (y, z): (u64, u64) <- do { ret (x, 2) };
        less <- pred(z);
        _ <- output_if_odd(y);
        sum <- case (y, z) of { (left, right) => ret left + right };
        case less of { inl () => ret (), inr n => put(n + sum) & ret () }
    };
    assert!(all.iter().eq([1, 4]));
}

#[test]
fn guards() {
    let all = gml! {
        let n = guard echo(zero());
        guard tick();
        guard put(n);
        guard wait(async {});
        gcase output_if_odd(3) of { inl even => put(even) & ret (), inr () => tick() & (ret ()) }
        case run put(4) of { inl never => init never, inr () => ret () }
    };
    assert!(all.iter().eq([0, 1, 3, 4]));
}

#[test]
fn handlers() {
    let all = gml! {
        handle unit in { raise unit } with { yield 1 }
        handle pair(a, b) in { raise pair(1, 2) } with { yield a * b }
        handle typed: u64 in { raise typed(3) } with { yield typed }
        handle unraised: () in { yield 4 } with { yield 0 }
        handleit once = () in { yield 5 }
        handleit state(a, b) = (6, 7) in { if a < 8 { put(a) & raise state(b, b + 1) } }
    };
    assert!(all.iter().eq(1..8));
}

#[test]
fn application() {
    let laps = gml! {
        handle out in { handleit n = 0 in { init run lap(n) raises [guarded n, out] } } with { out }
    };
    let trace = laps.trace(9);
    assert_eq!((trace.outputs, trace.outcome), (vec![0, 1], Some(Outcome::Ret('x'))));
}

#[test]
fn modes() {
    let strict = gml! { #![strict] handleit n = 0 in { put(n) & raise n(n + 1) } };
    assert!(strict.iter().take(2).eq([0, 1]));

    let total = gml! {
        #![total]
        raises [guarded done];
        handleit n = 0 in { if n < 2 { raise n(n + 1) } yield n; }
        raise done
    };
    assert!(total.iter().eq([2]));
}

#[test]
fn systems() {
    let all = gml! {
        handleit count(1, true) of {
            count(n: u64, is_odd) => case is_odd of { inl () => raise odd(n), inr () => raise even(n) },
            odd(n) => put(n) & raise count(n + 1, false),
            even(n: u64) => { if n == 4 { raise done } put(n) & raise count(n + 1, true) },
            done => ret (),
        }
    };
    assert!(all.iter().eq(1..4));
}
