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
