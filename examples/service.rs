//! A tokio service in plain Rust, whose loops `#[gml::guarded]` checks.
//!
//! Take away the `sleep`, the test for zero or the `None` arm's `break`, and it does not compile.

use std::io;
use std::net::{Ipv4Addr, SocketAddr};
use std::time::Duration;

use tokio::io::{AsyncReadExt, AsyncWriteExt};
use tokio::net::{TcpListener, TcpStream};
use tokio::sync::{mpsc, oneshot};
use tokio::time::sleep;

/// Echoes what its clients send, and counts them.
struct Echo {
    listener: TcpListener,
    /// Each request is answered with the count. The service stops once they end.
    requests: mpsc::Receiver<oneshot::Sender<usize>>,
}

#[gml::guarded]
impl Echo {
    async fn serve(mut self) {
        let mut clients = 0;
        loop {
            tokio::select! {
                accepted = self.listener.accept() => match accepted {
                    Ok((socket, _)) => {
                        clients += 1;
                        tokio::spawn(Self::echo(socket));
                    }
                    // Out of file descriptors, `accept` fails again at once.
                    Err(error) => {
                        eprintln!("cannot accept: {error}");
                        sleep(Duration::from_millis(100)).await;
                    }
                },
                request = self.requests.recv() => match request {
                    Some(reply) => _ = reply.send(clients),
                    None => break,
                },
            }
        }
    }

    async fn echo(mut socket: TcpStream) -> io::Result<()> {
        let mut buffer = [0; 1024];
        loop {
            let length = socket.read(&mut buffer).await?;
            if length == 0 {
                return Ok(());
            }
            socket.write_all(&buffer[..length]).await?;
        }
    }
}

async fn ask(address: SocketAddr, text: &str) -> io::Result<String> {
    let mut socket = TcpStream::connect(address).await?;
    socket.write_all(text.as_bytes()).await?;
    socket.shutdown().await?;
    let mut answer = String::new();
    socket.read_to_string(&mut answer).await?;
    Ok(answer)
}

/// Starts the service, talks to it, and waits for it to stop.
async fn session() -> io::Result<String> {
    let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, 0)).await?;
    let address = listener.local_addr()?;
    let (control, requests) = mpsc::channel(1);
    let service = tokio::spawn(Echo { listener, requests }.serve());

    let answers = [ask(address, "hello").await?, ask(address, "again").await?];
    let (reply, count) = oneshot::channel();
    control.send(reply).await.map_err(io::Error::other)?;
    let clients = count.await.map_err(io::Error::other)?;
    drop(control);
    service.await?;
    Ok(format!("{clients} clients heard {answers:?}"))
}

#[tokio::main]
async fn main() -> io::Result<()> {
    println!("{}", session().await?);
    Ok(())
}

#[cfg(test)]
#[tokio::test]
async fn it_echoes_counts_and_stops() {
    assert_eq!(session().await.unwrap(), r#"2 clients heard ["hello", "again"]"#);
}
