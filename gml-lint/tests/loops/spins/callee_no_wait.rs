// A helper returns at once, and so always beats the sleep.
async fn nudged() {
}

async fn await_tide(sea: &Sea) {
    while !sea.is_high() { //~ busy-poll
        tokio::select! {
            _ = nudged() => {}
            _ = sleep(MINUTE) => {}
        }
    }
}
