pub async fn open_when_there(path: &Path) -> File {
    loop {
        match File::open(path).await {
            Ok(file) => return file,
            Err(error) => log(error),
        }
        sleep(Duration::from_millis(100)).await;
    }
}
