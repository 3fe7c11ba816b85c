// The helper ignores the end of the stream.
fn show(key: Option<char>) {
    match key {
        Some(key) => print!("{key}"),
        None => {}
    }
}

async fn echo(mut keys: Keys) {
    loop {
        let key = keys.next().await; //~ ended-stream
        show(key);
    }
}
