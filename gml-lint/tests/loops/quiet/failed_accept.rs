// Each waits or leaves when the descriptors run out.
async fn tests_the_code(listener: TcpListener) {
    loop {
        match listener.accept().await {
            Ok(connection) => greet(connection),
            Err(why) if why.raw_os_error() == Some(24) => sleep(PAUSE).await,
            Err(_) => {}
        }
    }
}

async fn skips_one_bad_connection(listener: TcpListener) -> io::Result<()> {
    loop {
        match listener.accept().await {
            Ok(connection) => greet(connection),
            Err(why) if why.kind() == ErrorKind::ConnectionReset => {}
            Err(why) => return Err(why),
        }
    }
}

async fn only_the_handshake_fails(listener: TcpListener, tls: TlsAcceptor) -> io::Result<()> {
    loop {
        let (connection, _) = listener.accept().await?;
        let Ok(connection) = tls.accept(connection).await else { continue };
        greet(connection);
    }
}

fn ends_at_the_first_error(listener: TcpListener) {
    for socket in listener.incoming().map_while(Result::ok) {
        serve(socket);
    }
}
