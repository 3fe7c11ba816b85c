//! A client that reconnects with backoff, against a server that is killed and started again.
//!
//! Under `#[guarded_by(wait)]` reporting a failure is not enough: every way back to `connect` must
//! wait. Remove either `guard wait(..)`, and the client does not compile.

use std::io;
use std::net::{Ipv4Addr, SocketAddr};
use std::pin::pin;
use std::time::Duration;

use futures::{Stream, StreamExt};
use gml::prelude::*;
use tokio::io::{AsyncBufReadExt, AsyncWriteExt, BufReader};
use tokio::net::{TcpListener, TcpStream};
use tokio::task::JoinHandle;
use tokio::time::sleep;

const FIRST_DELAY: Duration = Duration::from_millis(50);
const LONGEST_DELAY: Duration = Duration::from_secs(5);

#[derive(Debug, PartialEq)]
enum Event {
    Connected,
    Line(String),
    Lost { retry_in: Duration },
    Failed { error: io::ErrorKind, retry_in: Duration },
}

fn client(address: SocketAddr) -> impl Stream<Item = Event> {
    gml! {
        let mut delay = FIRST_DELAY;
        #[guarded_by(wait)]
        loop {
            let socket = match TcpStream::connect(address).await {
                Ok(socket) => socket,
                Err(error) => {
                    yield Event::Failed { error: error.kind(), retry_in: delay };
                    guard wait(sleep(delay));
                    delay = LONGEST_DELAY.min(delay * 2);
                    continue;
                }
            };
            yield Event::Connected;
            delay = FIRST_DELAY;

            let mut lines = BufReader::new(socket).lines();
            while let Ok(Some(line)) = lines.next_line().await {
                yield Event::Line(line);
            }
            yield Event::Lost { retry_in: delay };
            guard wait(sleep(delay));
        }
    }
}

/// Greets one client, and keeps the connection open until the task is killed.
fn serve(listener: TcpListener, greeting: &'static str) -> JoinHandle<io::Result<()>> {
    tokio::spawn(async move {
        let (mut socket, _) = listener.accept().await?;
        socket.write_all(greeting.as_bytes()).await?;
        std::future::pending().await
    })
}

async fn outage(mut report: impl FnMut(Event)) -> io::Result<()> {
    let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, 0)).await?;
    let address = listener.local_addr()?;
    let mut events = pin!(client(address));
    let mut watch = async |count| {
        events.as_mut().take(count).map(&mut report).count().await;
    };

    let server = serve(listener, "hello\n");
    watch(2).await;

    server.abort();
    // The port is closed once the task is gone.
    let _cancelled = server.await;
    watch(4).await;

    let server = serve(TcpListener::bind(address).await?, "hello again\n");
    watch(2).await;
    server.abort();
    Ok(())
}

#[tokio::main(flavor = "current_thread")]
async fn main() -> io::Result<()> {
    outage(|event| println!("{event:?}")).await
}

#[cfg(test)]
mod tests {
    use super::*;

    #[tokio::test(start_paused = true)]
    async fn the_client_backs_off_until_the_server_is_back() {
        let (start, mut events) = (tokio::time::Instant::now(), Vec::new());
        outage(|event| events.push(event)).await.unwrap();

        let failed = |millis| Event::Failed {
            error: io::ErrorKind::ConnectionRefused,
            retry_in: Duration::from_millis(millis),
        };
        let expected = [
            Event::Connected,
            Event::Line("hello".to_owned()),
            Event::Lost { retry_in: FIRST_DELAY },
            failed(50),
            failed(100),
            failed(200),
            Event::Connected,
            Event::Line("hello again".to_owned()),
        ];
        assert_eq!(events, expected);
        assert_eq!(start.elapsed(), Duration::from_millis(50 + 50 + 100 + 200));
    }
}
