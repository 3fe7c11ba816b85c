// On unix there is no sleep, and a failure goes round at once.
async fn play(mut pipe: Pipe) {
    loop {
        #[cfg(unix)]
        if let Ok(frame) = pipe.next_frame().await { //~ hot-retry
            emit(frame);
        }
        #[cfg(windows)]
        sleep(PAUSE).await;
    }
}
