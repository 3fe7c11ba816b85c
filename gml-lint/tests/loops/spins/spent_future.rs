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
