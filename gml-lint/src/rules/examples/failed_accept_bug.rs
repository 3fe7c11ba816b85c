pub async fn serve(listener: TcpListener) {
    loop {
        match listener.accept().await {
            Ok((stream, _)) => greet(stream),
            Err(error) => log(error),
        }
    }
}
