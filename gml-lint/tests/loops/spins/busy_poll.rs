// Polling with no wait.
fn child(mut child: Child) {
    while child.try_wait().unwrap().is_none() {} //~ busy-poll
}

fn queue(jobs: Arc<Mutex<VecDeque<Job>>>) {
    loop { //~ busy-poll
        let job = jobs.lock().unwrap().pop_front();
        if let Some(job) = job {
            run(job);
        }
    }
}

async fn yields(stack: &Stack) -> Config {
    loop { //~ busy-poll
        if let Some(config) = stack.config() {
            return config;
        }
        yield_now().await;
    }
}

async fn empty_batch(mut jobs: Receiver<Job>) {
    loop {
        let mut batch = Vec::new();
        while let Ok(job) = jobs.try_recv() { batch.push(job) } //~ busy-poll
        batch.reverse();
        for job in batch {
            run(job).await;
        }
    }
}

fn main() {
    start();
    loop {} //~ busy-poll
}

fn stores_what_is_there(is_wanted: &AtomicBool, is_running: &AtomicBool) {
    loop { //~ busy-poll
        if is_wanted.load(Relaxed) {
            run();
        } else {
            is_running.store(false, Relaxed);
        }
    }
}

fn takes_from_a_slot(slot: &RwLock<Option<Job>>) -> Job {
    loop { //~ busy-poll
        let mut slot = slot.write().expect("no panic");
        if let Some(job) = slot.take() {
            return job;
        }
    }
}
