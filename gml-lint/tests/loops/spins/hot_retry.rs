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
