//! Calls to the allocator over the whole life of a stream.

use std::alloc::{GlobalAlloc, Layout, System};
use std::sync::atomic::AtomicU32;
use std::sync::atomic::Ordering::Relaxed;

use gml_benches::Case;

use crate::figures::Figures;

static CALLS: AtomicU32 = AtomicU32::new(0);

struct Counting;

#[global_allocator]
static ALLOCATOR: Counting = Counting;

// SAFETY: every call goes on to `System` unchanged.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        CALLS.fetch_add(1, Relaxed);
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        unsafe { System.dealloc(pointer, layout) }
    }
}

pub fn table(cases: &[Case]) -> String {
    let count = |case: &Case| {
        CALLS.store(0, Relaxed);
        case.run(10_000);
        f64::from(CALLS.load(Relaxed))
    };
    Figures { cases, values: cases.iter().map(count).collect() }.counted("allocations")
}
