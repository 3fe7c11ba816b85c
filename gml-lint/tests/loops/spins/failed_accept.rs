// Accept loops that only log.
fn threads(listener: TcpListener) {
    for connection in listener.incoming() {
        match connection {
            Ok(connection) => greet(connection),
            Err(why) => eprintln!("{why}"), //~ failed-accept
        }
    }
}

fn is_fatal(why: &io::Error) -> bool {
    matches!(why.kind(), ErrorKind::NotConnected | ErrorKind::ConnectionAborted)
}

async fn other_errors_leave(listener: TcpListener, limit: Arc<Semaphore>) {
    loop {
        let permit = limit.clone().acquire_owned().await;
        match listener.accept().await {
            Ok(connection) => greet(connection, permit),
            Err(why) => { //~ failed-accept
                if is_fatal(&why) {
                    break;
                }
            }
        }
    }
}

async fn wrapped_stream(listener: UnixListener, shutdown: Shutdown) {
    let mut connections = UnixListenerStream::new(listener).take_until(shutdown);
    while let Some(connection) = connections.next().await {
        let Ok(connection) = connection else { continue }; //~ failed-accept
        greet(connection);
    }
}
