//! The dice and the log of the run that is under way.
//!
//! They belong to the thread, so that a body under a `monad` header, which mutates nothing, can use them too.

use std::cell::RefCell;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

/// A `while` can go round from inside its condition, with no lap, so rolls have a limit too.
const ROLLS_PER_LAP: usize = 10;

struct World {
    dice: Box<dyn FnMut(u64) -> u64>,
    log: Vec<String>,
    laps_left: usize,
    rolls_left: usize,
    values: usize,
}

thread_local!(static WORLD: RefCell<Option<World>> = const { RefCell::new(None) });

fn with_world<T>(act: impl FnOnce(&mut World) -> T) -> T {
    WORLD.with_borrow_mut(|world| act(world.as_mut().expect("a run is under way")))
}

/// What a run unwinds with at its limit. So a poll that would never return is cut short too.
struct LimitReached;

/// Seeded dice: given n, they roll a number below n.
///
/// Fair dice soon leave most loops, so those of an odd run repeat a few rolls for ever.
pub fn dice(run: u64) -> impl FnMut(u64) -> u64 {
    let mut rng = fastrand::Rng::with_seed(run);
    let period = if run % 2 == 1 { rng.u32(1..4) as usize } else { usize::MAX };
    let mut rolls = std::iter::repeat_with(move || rng.u64(..)).take(period).cycle();
    move |sides| rolls.next().expect("a cycle has no end") % sides
}

/// What happens in `program`, up to its end or to lap number `laps`.
pub fn log_of(run: u64, laps: usize, program: impl FnOnce()) -> String {
    WORLD.set(Some(World {
        dice: Box::new(dice(run)),
        log: Vec::new(),
        laps_left: laps,
        rolls_left: laps * ROLLS_PER_LAP,
        values: 0,
    }));
    match catch_unwind(AssertUnwindSafe(program)) {
        Err(panic) if !panic.is::<LimitReached>() => resume_unwind(panic),
        _ => with_world(|world| world.log.join(" ")),
    }
}

pub fn note(event: impl Into<String>) {
    with_world(|world| world.log.push(event.into()));
}

pub fn roll(sides: u64) -> u64 {
    note("Roll");
    spend(|world| &mut world.rolls_left);
    with_world(|world| (world.dice)(sides))
}

pub fn payload(number: u64) {
    note(format!("Payload({number})"));
}

pub fn lap() {
    note("Lap");
    spend(|world| &mut world.laps_left);
}

pub fn plain_lap() {
    note("PlainLap");
    spend(|world| &mut world.laps_left);
}

fn spend(left: fn(&mut World) -> &mut usize) {
    with_world(|world| *left(world) -= 1);
    if with_world(|world| *left(world) == 0) {
        resume_unwind(Box::new(LimitReached));
    }
}

/// A value whose drop is logged, by the order in which the values were made.
pub struct Held(usize);

pub fn hold() -> Held {
    with_world(|world| {
        world.values += 1;
        Held(world.values)
    })
}

impl Held {
    pub fn flip(&self) -> bool {
        roll(2) == 0
    }

    /// An iterator that borrows this value.
    pub fn items(&self, count: usize) -> impl Iterator<Item = Held> {
        std::iter::repeat_with(hold).take(count)
    }
}

impl Drop for Held {
    fn drop(&mut self) {
        note(format!("Drop({})", self.0));
    }
}
