pub async fn work(mut jobs: Receiver<u32>) {
    let mut reminder = pin!(sleep(Duration::from_millis(10)));
    loop {
        select! {
            Some(job) = jobs.recv() => run(job),
            () = &mut reminder => log("still here"),
        }
    }
}
