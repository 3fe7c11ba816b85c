// Futures that stay ready.
async fn cancelled(token: CancellationToken, mut jobs: Receiver<u8>) {
    loop {
        select! {
            _ = token.cancelled() => info!("stopping"), //~ spent-future
            Some(job) = jobs.recv() => run(job),
        }
    }
}

async fn same_deadline(deadline: Instant) {
    loop {
        sleep_until(deadline).await; //~ spent-future
        work();
    }
}

async fn new_interval_each_lap() {
    loop {
        let mut period = tokio::time::interval(PERIOD);
        period.tick().await; //~ spent-future
        report();
    }
}

async fn fixed_deadline(mut inbox: Receiver<u8>, deadline: Instant) {
    loop {
        match timeout_at(deadline, inbox.recv()).await {
            Ok(Some(item)) => keep(item),
            Ok(None) => return,
            Err(_) => flush(), //~ spent-future
        }
    }
}
