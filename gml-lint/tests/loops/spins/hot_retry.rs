// Retries with no delay.
async fn reconnect(url: String) {
    loop {
        match connect_async(&url).await {
            Ok(socket) => serve(socket).await,
            Err(why) => error!("{why}"), //~ hot-retry
        }
    }
}

fn blocking(address: &str) -> TcpStream {
    loop {
        if let Ok(socket) = TcpStream::connect(address) { return socket } //~ hot-retry
    }
}

async fn same_request(client: &Client, errors: Sender<Error>) {
    loop {
        if let Err(why) = client.get(URL).header("a", "b").send().await { //~ hot-retry
            errors.send(why).await.ok();
            continue;
        }
        sleep(PAUSE).await;
    }
}

fn missing_file(path: &Path) {
    loop {
        let Ok(text) = fs::read_to_string(path) else { continue }; //~ hot-retry
        apply(text);
        thread::sleep(PERIOD);
    }
}

fn file_lock(file: RawFd) {
    while fcntl(file, F_SETLK).is_err() {} //~ hot-retry
}

async fn any_operation(attempt: impl AsyncFn() -> Result<u8>) -> u8 {
    loop {
        if let Ok(value) = attempt().await { //~ hot-retry
            return value;
        }
    }
}

fn unplugged(mut port: Box<dyn SerialPort>, buffer: &mut [u8]) -> usize {
    loop {
        if let Ok(length) = port.read(buffer) { //~ hot-retry
            return length;
        }
    }
}
