// Each moves its timer on, or notices that it is over.
async fn next_deadline(mut deadline: Instant) {
    loop {
        sleep_until(deadline).await;
        deadline += PERIOD;
    }
}

async fn tests_the_token(token: CancellationToken, mut jobs: Receiver<u8>) {
    while !token.is_cancelled() {
        select! {
            _ = token.cancelled() => {}
            Some(job) = jobs.recv() => run(job),
        }
    }
}

async fn fires_once(mut jobs: Receiver<u8>) {
    let mut has_fired = false;
    let mut warning = Box::pin(sleep(PAUSE));
    loop {
        select! {
            _ = &mut warning, if !has_fired => has_fired = true,
            Some(job) = jobs.recv() => run(job),
        }
    }
}

async fn second_tick_waits() {
    loop {
        let mut period = interval(PERIOD);
        period.tick().await;
        period.tick().await;
    }
}

async fn inner_loop_ticks_again() {
    loop {
        let mut period = interval(PERIOD);
        loop {
            period.tick().await;
            if is_stale() {
                break;
            }
        }
    }
}

async fn deadline_moves_on(mut inbox: Receiver<u8>, mut deadline: Instant) {
    loop {
        match timeout_at(deadline, inbox.recv()).await {
            Ok(Some(item)) => keep(item),
            Ok(None) => return,
            Err(_) => deadline += PERIOD,
        }
    }
}
