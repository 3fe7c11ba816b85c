pub async fn work(mut jobs: Receiver<u32>) {
    while let Some(job) = jobs.recv().await {
        run(job);
    }
}
