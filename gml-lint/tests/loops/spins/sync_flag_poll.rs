// A thread polls a flag with no wait.
fn linger(done: &AtomicBool) {
    while !done.load(Ordering::Relaxed) { //~ busy-poll
    }
}
