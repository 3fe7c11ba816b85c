//! A decoder for frames that start with their length, as a big-endian `u16`.
//!
//! It is written once, as a dialogue with no I/O. It then runs over `std::io::Read`, over tokio, and by
//! hand for an event loop that is given its bytes.

use std::io::{self, Read};
use std::pin::{Pin, pin};

use futures::{Stream, StreamExt};
use gml::dialogue::{Dialogue, Driver, ErasedDialogue, Turn, ask};
use gml::prelude::*;
use tokio::io::{AsyncRead, AsyncReadExt};

type Frame = Vec<u8>;

/// Some bytes, or none at the end of the input.
type Chunk = io::Result<Vec<u8>>;

/// Each question is how many bytes it would like.
fn frames() -> impl Dialogue<usize, Chunk, Frame, io::Result<()>> {
    gml! {
        asks usize => Chunk;
        let mut buffer = Vec::new();
        loop {
            if let Some(frame) = take_frame(&mut buffer) {
                yield frame;
                continue;
            }
            // A chunk that completes no frame outputs nothing, so the question itself is the guard.
            let chunk = guard ask(4096)?;
            if chunk.is_empty() {
                break;
            }
            buffer.extend(chunk);
        }
        if !buffer.is_empty() {
            let message = format!("the input ends {} bytes into a frame", buffer.len());
            return Err(io::Error::new(io::ErrorKind::UnexpectedEof, message));
        }
        Ok(())
    }
}

fn take_frame(buffer: &mut Vec<u8>) -> Option<Frame> {
    let (length, rest) = buffer.split_first_chunk()?;
    let frame = rest.get(..usize::from(u16::from_be_bytes(*length)))?.to_vec();
    buffer.drain(..size_of::<u16>() + frame.len());
    Some(frame)
}

fn blocking(mut reader: impl Read) -> impl Iterator<Item = io::Result<Frame>> {
    let read = move |wanted| {
        let mut chunk = vec![0; wanted];
        let length = reader.read(&mut chunk)?;
        chunk.truncate(length);
        Ok(chunk)
    };
    frames().answer(read).try_iter()
}

fn over_tokio(mut reader: impl AsyncRead + Unpin) -> impl Stream<Item = io::Result<Frame>> {
    let read = async move |wanted| {
        let mut chunk = Vec::with_capacity(wanted);
        reader.read_buf(&mut chunk).await?;
        Ok(chunk)
    };
    frames().answer_async(read).try_outputs()
}

/// Keeps the decoder between events.
struct Connection {
    decoder: Driver<ErasedDialogue<'static, usize, Chunk, Frame, io::Result<()>>>,
}

impl Connection {
    fn new() -> Self {
        let mut connection = Connection { decoder: frames().erase().by_hand() };
        // This takes the first question, so that the first event has something to answer.
        connection.decoded();
        connection
    }

    /// The frames that these bytes complete. No bytes are the end of the input.
    fn on_bytes(&mut self, bytes: &[u8]) -> Vec<io::Result<Frame>> {
        match Pin::new(&mut self.decoder).answer(Ok(bytes.to_vec())) {
            Ok(()) => self.decoded(),
            Err(_unwanted) => vec![Err(io::Error::other("the input has ended already"))],
        }
    }

    fn decoded(&mut self) -> Vec<io::Result<Frame>> {
        let mut frames = Vec::new();
        while let Some(turn) = Pin::new(&mut self.decoder).next_turn() {
            match turn {
                Turn::Output(frame) => frames.push(Ok(frame)),
                Turn::Question(_) => {}
                Turn::Done(Outcome::Ret(end)) => frames.extend(end.err().map(Err)),
            }
        }
        frames
    }
}

fn by_hand<'a>(events: impl IntoIterator<Item = &'a [u8]>) -> Vec<io::Result<Frame>> {
    let mut connection = Connection::new();
    events.into_iter().chain([&[][..]]).flat_map(|bytes| connection.on_bytes(bytes)).collect()
}

fn show(frame: io::Result<Frame>) -> String {
    match frame {
        Ok(frame) => format!("{:?}", String::from_utf8_lossy(&frame)),
        Err(error) => format!("error: {error}"),
    }
}

#[tokio::main(flavor = "current_thread")]
async fn main() {
    let input = &b"\0\x05hello\0\0\0\x05world\0\x09cut"[..];
    for frame in blocking(input) {
        println!("blocking: {}", show(frame));
    }
    let mut frames = pin!(over_tokio(input));
    while let Some(frame) = frames.next().await {
        println!("tokio:    {}", show(frame));
    }
    for frame in by_hand(input.chunks(3)) {
        println!("by hand:  {}", show(frame));
    }
}

#[cfg(test)]
mod tests {
    use std::collections::VecDeque;
    use std::task::{Context, Poll};

    use tokio::io::ReadBuf;

    use super::*;

    /// Gives one piece for each read. As an `AsyncRead`, it is pending before each.
    struct Pieces {
        pieces: VecDeque<io::Result<Vec<u8>>>,
        is_ready: bool,
    }

    impl Pieces {
        fn new(pieces: impl IntoIterator<Item = io::Result<Vec<u8>>>) -> Self {
            Pieces { pieces: pieces.into_iter().collect(), is_ready: false }
        }
    }

    impl Read for Pieces {
        fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
            let piece = self.pieces.pop_front().unwrap_or(Ok(Vec::new()))?;
            buffer[..piece.len()].copy_from_slice(&piece);
            Ok(piece.len())
        }
    }

    impl AsyncRead for Pieces {
        fn poll_read(
            mut self: Pin<&mut Self>,
            context: &mut Context<'_>,
            buffer: &mut ReadBuf<'_>,
        ) -> Poll<io::Result<()>> {
            self.is_ready = !self.is_ready;
            if self.is_ready {
                context.waker().wake_by_ref();
                return Poll::Pending;
            }
            let length = Read::read(&mut *self, buffer.initialize_unfilled())?;
            buffer.advance(length);
            Poll::Ready(Ok(()))
        }
    }

    /// Cuts the input in each of the 2ⁿ⁻¹ ways, and runs each in all three.
    async fn assert_decodes(input: &[u8], expected: &[&str]) {
        for cuts in 0..1_u32 << input.len().saturating_sub(1) {
            let mut gaps = 0..;
            let pieces: Vec<_> =
                input.chunk_by(|_, _| cuts >> gaps.next().unwrap() & 1 == 0).collect();
            let reader = || Pieces::new(pieces.iter().map(|piece| Ok(piece.to_vec())));
            let runs = [
                blocking(reader()).collect(),
                over_tokio(reader()).collect().await,
                by_hand(pieces.iter().copied()),
            ];
            for frames in runs {
                assert_eq!(
                    frames.into_iter().map(show).collect::<Vec<_>>(),
                    expected,
                    "{pieces:?}"
                );
            }
        }
    }

    #[tokio::test]
    async fn frames_are_whole_at_every_split() {
        assert_decodes(b"\0\x02hi\0\0\0\x03you", &[r#""hi""#, r#""""#, r#""you""#]).await;
    }

    #[tokio::test]
    async fn a_partial_frame_at_the_end_is_an_error() {
        let expected = [r#""a""#, "error: the input ends 5 bytes into a frame"];
        assert_decodes(b"\0\x01a\0\x09cut", &expected).await;
    }

    #[tokio::test]
    async fn empty_input_has_no_frames() {
        assert_decodes(b"", &[]).await;
    }

    #[tokio::test]
    async fn an_error_of_the_reader_comes_last() {
        let reader = || Pieces::new([Ok(b"\0\x01a\0".to_vec()), Err(io::Error::other("reset"))]);
        let expected = [r#""a""#, "error: reset"];
        assert!(blocking(reader()).map(show).eq(expected));
        // `spawn` also shows that the stream is `Send`.
        let spawned = tokio::spawn(over_tokio(reader()).map(show).collect::<Vec<_>>());
        assert_eq!(spawned.await.unwrap(), expected);
    }

    #[test]
    fn bytes_after_the_end_are_refused() {
        let mut connection = Connection::new();
        assert!(connection.on_bytes(b"").is_empty());
        let late = connection.on_bytes(b"\0\0");
        assert!(late.into_iter().map(show).eq(["error: the input has ended already"]));
    }
}
