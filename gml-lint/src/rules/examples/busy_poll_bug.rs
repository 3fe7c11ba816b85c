pub async fn work(mut jobs: Receiver<u32>) {
    loop {
        match jobs.try_recv() {
            Ok(job) => run(job),
            Err(TryRecvError::Empty) => yield_now().await,
            Err(TryRecvError::Disconnected) => break,
        }
    }
}
