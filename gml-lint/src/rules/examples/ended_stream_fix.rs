pub async fn supervise(mut jobs: Receiver<u32>, mut tasks: JoinSet<()>) {
    loop {
        select! {
            Some(job) = jobs.recv() => run(job),
            Some(finished) = tasks.join_next() => log(finished),
            else => break,
        }
    }
}
