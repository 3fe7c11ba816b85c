// The pinned timer is never reset, so after it fires it is always ready.
async fn boil(mut done: Receiver<()>) {
    let alarm = sleep(PAUSE);
    tokio::pin!(alarm);
    loop {
        tokio::select! {
            _ = &mut alarm => whistle(), //~ spent-future
            _ = done.recv() => break,
        }
    }
}
