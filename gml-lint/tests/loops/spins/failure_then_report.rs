// A failed read is excused by the await that reports it.
async fn listen(mut wire: Wire, diary: Diary) {
    let mut word = [0; 8];
    loop {
        match wire.read(&mut word).await {
            Ok(0) => break,
            Ok(n) => diary.note(&word[..n]).await,
            Err(e) => { //~ hot-retry
                diary.complain(e).await;
            }
        }
    }
}
