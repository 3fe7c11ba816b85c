//! The macro neither panics nor hangs, whatever its tokens.

use std::panic::{AssertUnwindSafe, catch_unwind};

use fastrand::Rng;
use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};

use super::{expand_tokens, reports};
use gml_syntax::syntax::Flavour;

const SEEDS: &[&str] = &[
    "#![strict] yields u8; returns Vec<u8>; raises [guarded e: (), k]; handle r(a, b): (u8, u8) in { handleit i = 0 in {
        say(\"a\") & tick() & do { y: u8 <- rand(); if y == 42 { raise r(1, 2) } else if z { ret () } else { raise i(1) } }
    } } with { init run f() raises [guarded e, k] }",
    "#![total] 'a: for await x in s { #[guarded_by(wait, yield)] while let Some(y) = x.next().await? && y > 0 {
        select! { biased; a = f(), if b => continue 'a, else => { let z = guard wait(g())?; break } } } }",
    "macro_rules! m { ($($v:expr),*) => { $(yield $v;)* } } fn f<T>(x: T) -> T { x } #[cfg(a)] loop { m!(1, 2);
        let Some(f) = Some(|x: u8| -> u8 { x as u8 }) else { Err(e)? }; match <u8>::f(..) { 0 if a || b => panic!(), _ => put(1) }; tick(); }",
    "monad Outputs<u8>; raises [e]; let mut v = vec![1]; v.push(2); 'l: loop { let Some(x) = run f()? else { break 'l };
        gcase pred(x) of { inl a => case a of { (b, c) => return b && run toss() }, inr () => 'b: { v = x; yield 1; break 'b } } }",
];

fn flatten(tokens: TokenStream, pool: &mut Vec<TokenTree>) {
    for tree in tokens {
        if let TokenTree::Group(group) = &tree {
            flatten(group.stream(), pool);
        }
        pool.push(tree);
    }
}

/// Drops, doubles, replaces, regroups or unwraps about one token in `rarity`.
fn mutate(tokens: TokenStream, pool: &[TokenTree], rarity: u8, rng: &mut Rng) -> TokenStream {
    const DELIMITERS: [Delimiter; 4] =
        [Delimiter::Brace, Delimiter::Bracket, Delimiter::Parenthesis, Delimiter::None];
    let mut out = TokenStream::new();
    for mut tree in tokens {
        let mut inside = TokenStream::from(tree.clone());
        if let TokenTree::Group(group) = &tree {
            inside = mutate(group.stream(), pool, rarity, rng);
            tree = Group::new(group.delimiter(), inside.clone()).into();
        }
        let other = pool[rng.usize(..pool.len())].clone();
        match (rng.u8(..rarity), rng.u8(..7)) {
            (0, 0) => {}
            (0, 1) => out.extend([tree.clone(), tree]),
            (0, 2) => out.extend([other]),
            (0, 3) => out.extend([other, tree]),
            (0, 4) => out.extend([TokenTree::from(Group::new(DELIMITERS[rng.usize(..4)], inside))]),
            (0, 5) => out.extend(inside),
            (0, _) => break,
            _ => out.extend([tree]),
        }
    }
    out
}

#[test]
fn mutated_bodies_always_expand() {
    let bodies: Vec<TokenStream> = SEEDS.iter().map(|seed| seed.parse().unwrap()).collect();
    let mut pool = Vec::new();
    flatten(bodies.iter().cloned().collect(), &mut pool);

    let (mut accepted, mut refused) = (0, 0);
    for seed in gml_reference::seeds(2000) {
        let rng = &mut Rng::with_seed(seed);
        let body = mutate(bodies[rng.usize(..bodies.len())].clone(), &pool, rng.u8(2..80), rng);
        let flavour =
            [Flavour::Gml, Flavour::Gml, Flavour::Stream, Flavour::TryStream][rng.usize(..4)];
        let expansion = catch_unwind(AssertUnwindSafe(|| expand_tokens(flavour, body.clone())));
        let expansion = expansion.unwrap_or_else(|_| panic!("seed {seed} panicked on: {body}"));
        *if reports(expansion).is_empty() { &mut accepted } else { &mut refused } += 1;
    }
    assert!(accepted > 200 && refused > 200, "{accepted} accepted, {refused} refused");
}
