pub async fn work(mut jobs: Receiver<u32>) {
    loop {
        match jobs.recv().await {
            Some(job) => run(job),
            None => log("no job"),
        }
    }
}
