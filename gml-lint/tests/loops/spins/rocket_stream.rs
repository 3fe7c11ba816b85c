// Rocket's stream macros hold stream bodies too.
fn events(mut rx: Receiver<String>) -> EventStream![] {
    EventStream! { loop { match rx.recv().await { Ok(m) => yield Event::data(m), Err(_) => continue } } } //~ closed-channel
}
