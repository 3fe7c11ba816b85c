// Each does work, may block, or spins on purpose.
fn game(inputs: Receiver<Input>, screen: &Screen) {
    loop {
        if let Ok(input) = inputs.try_recv() {
            apply(input);
        }
        screen.present();
    }
}

fn worker(is_done: &AtomicBool) {
    while !is_done.load(Relaxed) {
        crunch();
    }
}

fn spin_lock(is_locked: &AtomicBool) {
    while is_locked.load(Relaxed) {
        std::hint::spin_loop();
    }
}

fn stands_for_a_value<T>() -> T {
    loop {}
}

impl Player {
    fn is_playing(&self) -> bool {
        matches!(self.state, State::Playing { .. })
    }

    fn accessor_agrees_with_the_field(&mut self) {
        loop {
            let order = if self.is_playing() { self.orders.try_recv().ok() } else { Some(self.orders.recv().unwrap()) };
            if let State::Playing { decoder } = &mut self.state {
                decoder.play_packet();
            }
        }
    }
}

async fn read_is_no_lock(socket: &mut WebSocket, mut stop: Stop) {
    loop {
        select! {
            _ = &mut stop => return,
            message = socket.read() => if message.is_err() { return },
        }
    }
}

fn pops_what_it_has_seen(expiries: &Mutex<BinaryHeap<Instant>>, now: Instant) {
    let mut expiries = expiries.lock().unwrap();
    while expiries.peek().is_some_and(|expiry| *expiry < now) || !is_locked.load(SeqCst) && expiries.peek().is_some() {
        expiries.pop();
    }
}

fn computes(is_running: &AtomicBool, mut state: u64) {
    while is_running.load(Relaxed) {
        state = state.wrapping_mul(31).wrapping_add(1);
    }
}
