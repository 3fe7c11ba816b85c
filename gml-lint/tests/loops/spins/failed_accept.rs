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

fn drops_the_errors(listener: TcpListener) {
    for socket in listener.incoming().flatten() { //~ failed-accept
        serve(socket);
    }
}

fn filters_the_errors(listener: TcpListener) {
    for socket in listener.incoming().filter_map(|it| it.ok()) { //~ failed-accept
        serve(socket);
    }
}

struct Door {
    inner: tokio::net::TcpListener,
}

impl Door {
    fn poll_open(&self, cx: &mut Context<'_>) -> Poll<io::Result<TcpStream>> {
        let (socket, _) = ready!(self.inner.poll_accept(cx))?;
        Poll::Ready(Ok(socket))
    }

    async fn run(&self) {
        loop {
            let Ok(socket) = poll_fn(|cx| self.poll_open(cx)).await else { continue }; //~ failed-accept
            serve(socket);
        }
    }
}
