// A path that passes by the loop's sleep.
fn branch(is_paused: &AtomicBool) {
    loop {
        if !is_paused.load(SeqCst) { //~ skipped-wait
            work();
            thread::sleep(PAUSE);
        }
    }
}

async fn not_yet_time(bar: &Bar, mut last: Instant) {
    loop {
        bar.draw();
        if last.elapsed() < PERIOD {
            continue; //~ skipped-wait
        }
        last = Instant::now();
        sleep(PAUSE).await;
    }
}
