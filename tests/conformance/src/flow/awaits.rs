//! Futures whose names lie: each is always ready, with a result that a roll decides.

use std::future::{Ready, ready};

use super::world::{Held, hold, roll};

#[derive(Debug, Clone)]
pub struct Failed;

type Attempt = Ready<Result<Held, Failed>>;

pub fn fetch() -> Attempt {
    ready(look_up().into_inner().ok_or(Failed))
}

pub fn look_up() -> Ready<Option<Held>> {
    ready((roll(2) == 0).then(hold))
}

pub use {fetch as retry_delay, fetch as sleep, fetch as yield_now};

pub struct Timer;

impl Timer {
    pub fn after(_seconds: u64) -> Attempt {
        fetch()
    }
}

pub struct Input;

pub fn input() -> Input {
    Input
}

macro_rules! methods {
    ($($name:ident),* => $function:ident -> $future:ty) => {
        $(pub fn $name(&self) -> $future { $function() })*
    };
}

impl Input {
    methods!(tick, changed, accept, lock, acquire, flush => fetch -> Attempt);
    methods!(next, recv => look_up -> Ready<Option<Held>>);

    pub fn read(&self, buffer: &mut [u8]) -> Ready<Result<usize, Failed>> {
        ready(match roll(3) {
            0 => Ok(buffer.len()),
            1 => Err(Failed),
            _ => Ok(0),
        })
    }
}
