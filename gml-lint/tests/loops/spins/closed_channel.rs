// A closed channel, in the shapes that threads and tasks receive in.
fn blocking(jobs: Receiver<Job>) {
    loop {
        if let Ok(job) = jobs.recv() { job.run() } //~ closed-channel
    }
}

fn taken_for_a_timeout(jobs: Receiver<Job>) {
    loop {
        match jobs.recv_timeout(PAUSE) {
            Ok(job) => job.run(),
            Err(_) => continue, //~ closed-channel
        }
    }
}

fn only_empty_leaves(jobs: Receiver<Job>) {
    loop {
        match jobs.try_recv() {
            Ok(job) => job.run(),
            Err(TryRecvError::Empty) => break,
            Err(fault) => record(fault), //~ closed-channel
        }
    }
}

fn crossbeam(jobs: Receiver<Job>, pings: Receiver<()>) {
    loop {
        select! {
            recv(jobs) -> job => run(job), //~ closed-channel
            recv(pings) -> _ => break,
            default(PAUSE) => {}
        }
    }
}

async fn waits_for_both(mut left: Receiver<u8>, mut right: Receiver<u8>) {
    let (mut left_done, mut right_done) = (false, false);
    while !(left_done && right_done) {
        select! {
            item = left.recv() => left_done = item.is_none(), //~ closed-channel
            item = right.recv(), if !right_done => right_done = item.is_none(),
        }
    }
}

async fn under_a_timeout(mut jobs: Receiver<u8>) {
    loop {
        match timeout(PAUSE, jobs.recv()).await {
            Ok(Some(job)) => run(job),
            _ => flush().await, //~ closed-channel
        }
    }
}

async fn round_an_inner_loop(mut jobs: Receiver<u8>) {
    loop {
        while let Some(job) = jobs.recv().await { run(job) } //~ closed-channel
    }
}

async fn watch(mut setting: watch::Receiver<u8>) {
    loop {
        select! {
            _ = setting.changed() => apply(*setting.borrow()), //~ closed-channel
            _ = sleep(PAUSE) => work().await,
        }
    }
}

async fn all_arms_off(mut jobs: Receiver<u8>) {
    loop {
        select! {
            Some(job) = jobs.recv() => run(job),
            else => {} //~ closed-channel
        }
    }
}

async fn future_in_a_variable(mut jobs: Receiver<u8>) {
    loop {
        let next = pin!(poll_fn(|cx| jobs.poll_recv(cx)));
        let Some(job) = next.await else { continue }; //~ closed-channel
        run(job);
    }
}

async fn sender_given_away() {
    let (sender, mut jobs) = channel(1);
    spawn(produce(sender));
    loop {
        if let Some(job) = jobs.recv().await { run(job) } //~ closed-channel
    }
}

async fn shutdown_never_wins(mut jobs: Receiver<u8>, token: CancellationToken) {
    loop {
        select! {
            biased;
            job = jobs.recv() => run(job), //~ closed-channel
            _ = token.cancelled() => break,
        }
    }
}

async fn token_does_not_fire_on_drop(mut inbox: Receiver<u8>, token: CancellationToken) {
    loop {
        select! {
            () = token.cancelled() => return,
            item = inbox.recv() => if let Some(item) = item { keep(item) }, //~ closed-channel
        }
    }
}

async fn sibling_field_is_no_sender(handles: Handles) {
    let Handles { mut event_rx, log } = handles;
    loop {
        let Some(event) = event_rx.recv().await else { continue }; //~ closed-channel
        log.record(event);
    }
}
