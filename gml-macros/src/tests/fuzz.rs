//! The macros neither panic nor hang, and leave no loop without a plan, whatever their tokens.

use std::panic::{AssertUnwindSafe, catch_unwind};

use fastrand::Rng;
use gml_syntax::syntax::Flavour;
use gml_syntax::{Options, analyse, tokens};
use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};

use super::{expand_tokens, reports};
use crate::guard_item;

const BODIES: &[&str] = &[
    "#![strict] asks &str => Vec<u8>; yields u8; returns Vec<u8>; raises [guarded e: (), k]; handle r(a, b): (u8, u8) in { handleit i = 0 in {
        say(\"a\") & tick() & do { y: u8 <- rand(); if y == 42 { raise r(1, 2) } else if z { ret () } else { raise i(1) } }
    } } with { init run f() raises [guarded e, k] }",
    "#![total] 'a: for await x in s { #[guarded_by(wait, yield)] while let Some(y) = x.next().await? && y > 0 {
        select! { biased; a = f(), if b => continue 'a, else => { let z = guard wait(g())?; break } } } }",
    "macro_rules! m { ($($v:expr),*) => { $(yield $v;)* } } fn f<T>(x: T) -> T { x } #[cfg(a)] loop { m!(1, 2);
        let Some(f) = Some(|x: u8| -> u8 { x as u8 }) else { Err(e)? }; match <u8>::f(..) { 0 if a || b => panic!(), _ => put(1) }; tick(); }",
    "monad Outputs<u8>; raises [e]; let mut v = vec![1]; v.push(2); 'l: loop { let Some(x) = run f()? else { break 'l };
        gcase pred(x) of { inl a => case a of { (b, c) => return b && run toss() }, inr () => 'b: { v = x; yield 1; break 'b } } }",
    "raises [guarded out]; loop { #[total] handleit a(0) of { a(n: u8) => { if n > 1 { raise b } yield n; raise c(n, 1) },
        b => run f() raises [guarded a, b], c(x, (y, _): (u8, u8)) => handleit d of { d => { tick() & raise out } } } }",
    "monad Outputs<u8>; handleit a of { a => { yield 1; raise b(2) } b(n) => if n > 0 { raise a } else { ret n } }",
    "#![inferred] while n > 0 && !q.is_empty() { let r = timeout(d, s.read(&mut b)).await; match r { Ok(Ok(0)) | Err(_) => break,
        Ok(Err(e)) if e.x() => sleep(d).await, _ => n -= 1 } let Some(x) = q.pop() else { continue };
        if let Ok(Some(y)) = rx.recv().await.map_err(f) { yield y } let _ = m.lock().await.ok(); for i in 0.. { f(i).await?; } }",
    "macro_rules! w { ($c:expr, $b:block) => { yield 0; while $c $b } } w!(a, { m!(type: 1, || loop { yield 1 }) });",
];

const ITEMS: &[&str] = &[
    "#[inline] pub(crate) async fn f<T: A<{ 1 }>>(x: T) -> R<()> where T: B { #![total] 'a: loop { match rx.recv().await {
        Some(m) => g(m).await?, None => continue 'a } } }",
    "impl<T> A for S<T> { const C: u8 = 1; async fn f(&mut self) { #[guarded_by(sleep)] while self.n > 0 { sleep(d).await; self.n -= 1 }
        for (a, b) in v { select! { biased; Ok(n) = s.read(b), if a => {} else => break } } } }",
    "mod m { static S: F = || async { loop { yield_now().await } }; #[gml::guarded] fn g() { spawn(async move {
        #[total] while let Err(_) = c().await {} stream! { for await x in s { yield x } } }); } trait T { async fn h(); } }",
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

/// Mutants of these sources, each with its seed.
fn mutants(sources: &[&str], count: u64) -> impl Iterator<Item = (u64, TokenStream)> {
    let sources: Vec<TokenStream> = sources.iter().map(|source| source.parse().unwrap()).collect();
    let mut pool = Vec::new();
    BODIES.iter().chain(ITEMS).for_each(|source| flatten(source.parse().unwrap(), &mut pool));
    gml_reference::seeds(count).map(move |seed| {
        let rng = &mut Rng::with_seed(seed);
        (seed, mutate(sources[rng.usize(..sources.len())].clone(), &pool, rng.u8(2..80), rng))
    })
}

fn without_panic(
    seed: u64,
    input: &TokenStream,
    expand: impl FnOnce(TokenStream) -> TokenStream,
) -> TokenStream {
    catch_unwind(AssertUnwindSafe(|| expand(input.clone())))
        .unwrap_or_else(|_| panic!("seed {seed} panicked on: {input}"))
}

fn planned_loops(flavour: Flavour, input: &TokenStream) -> usize {
    let tokens = tokens::read(input.clone()).unwrap();
    analyse(flavour, &tokens, &Options::default()).unwrap().verdict.loops.len()
}

/// Whether an expansion has no error. None may be for code that the check has passed over.
fn is_accepted(input: &TokenStream, expansion: TokenStream) -> bool {
    let errors = reports(expansion);
    assert!(!errors.iter().any(|(message, _)| message.contains("a bug in gml")), "{input}");
    errors.is_empty()
}

/// The words and literals of some code, but for the attributes that only gml knows.
fn words(tokens: TokenStream) -> Vec<String> {
    let of_tree = |tree| match tree {
        TokenTree::Punct(_) => Vec::new(),
        TokenTree::Group(group) => {
            let inside = words(group.stream());
            let is_own = group.delimiter() == Delimiter::Bracket
                && inside.first().is_some_and(|name| name == "total" || name == "guarded_by");
            if is_own { Vec::new() } else { inside }
        }
        word => vec![word.to_string()],
    };
    tokens.into_iter().flat_map(of_tree).collect()
}

#[test]
fn mutated_bodies_always_expand() {
    let (mut accepted, mut refused, mut loops) = (0, 0, 0);
    for (seed, body) in mutants(BODIES, 3000) {
        let flavour =
            [Flavour::Gml, Flavour::Gml, Flavour::Stream, Flavour::TryStream][seed as usize % 4];
        if is_accepted(&body, without_panic(seed, &body, |body| expand_tokens(flavour, body))) {
            accepted += 1;
            loops += planned_loops(flavour, &body);
        } else {
            refused += 1;
        }
    }
    assert!(
        accepted > 200 && refused > 200 && loops > 200,
        "{accepted} accepted with {loops} loops, {refused} refused"
    );
}

#[test]
fn the_attribute_always_gives_a_mutated_item_back() {
    // A loop that pauses is written anew.
    const REWRITTEN: [&str; 3] = ["while", "for", "in"];
    let (mut accepted, mut refused, mut loops) = (0, 0, 0);
    for (seed, item) in mutants(ITEMS, 1500) {
        let arguments = if seed % 20 == 0 { item.clone() } else { TokenStream::new() };
        let expansion = without_panic(seed, &item, |item| guard_item(arguments, item));
        let mut kept = words(expansion.clone());
        for word in words(item.clone()).iter().filter(|word| !REWRITTEN.contains(&word.as_str())) {
            let place = kept.iter().position(|other| other == word);
            kept.swap_remove(
                place.unwrap_or_else(|| panic!("seed {seed} lost `{word}` from: {item}")),
            );
        }
        if is_accepted(&item, expansion) {
            accepted += 1;
            loops += planned_loops(Flavour::Items, &item);
        } else {
            refused += 1;
        }
    }
    assert!(
        accepted > 100 && refused > 100 && loops > 100,
        "{accepted} accepted with {loops} loops, {refused} refused"
    );
}
