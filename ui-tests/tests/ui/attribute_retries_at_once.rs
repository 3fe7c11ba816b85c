use tokio::net::TcpListener;

#[gml::guarded]
async fn serve(listener: TcpListener) {
    loop {
        match listener.accept().await {
            Ok((socket, _)) => drop(socket),
            Err(error) => eprintln!("{error}"),
        }
    }
}

// The function is still there to be used.
fn main() {
    let _ = serve;
}
