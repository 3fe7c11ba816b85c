//! A decoder over `AsyncRead` for frames that start with their length, as a big-endian `u16`.

use std::io;
use std::pin::pin;

use futures::{Stream, StreamExt};
use gml::prelude::*;
use tokio::io::{AsyncRead, AsyncReadExt};

fn frames(mut reader: impl AsyncRead + Unpin) -> impl Stream<Item = io::Result<Vec<u8>>> {
    gml::try_stream! {
        let mut buffer = Vec::new();
        loop {
            if let Some(frame) = take_frame(&mut buffer) {
                yield frame;
                continue;
            }
            buffer.reserve(4096);
            // A read that completes no frame outputs nothing, so the read itself is the guard.
            if guard wait(reader.read_buf(&mut buffer))? == 0 {
                break;
            }
        }
        if !buffer.is_empty() {
            let message = format!("the input ends {} bytes into a frame", buffer.len());
            Err(io::Error::new(io::ErrorKind::UnexpectedEof, message))?;
        }
    }
}

fn take_frame(buffer: &mut Vec<u8>) -> Option<Vec<u8>> {
    let (length, rest) = buffer.split_first_chunk()?;
    let frame = rest.get(..usize::from(u16::from_be_bytes(*length)))?.to_vec();
    buffer.drain(..size_of::<u16>() + frame.len());
    Some(frame)
}

#[tokio::main(flavor = "current_thread")]
async fn main() {
    let mut frames = pin!(frames(&b"\0\x05hello\0\0\0\x05world\0\x09cut"[..]));
    while let Some(frame) = frames.next().await {
        match frame {
            Ok(frame) => println!("frame {:?}", String::from_utf8_lossy(&frame)),
            Err(error) => println!("error: {error}"),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    async fn decode(reader: impl AsyncRead + Unpin) -> Vec<String> {
        let show = |frame: io::Result<Vec<u8>>| match frame {
            Ok(frame) => String::from_utf8(frame).unwrap(),
            Err(error) => error.to_string(),
        };
        frames(reader).map(show).collect().await
    }

    #[tokio::test]
    async fn frames_are_whole_wherever_a_read_ends() {
        let input = b"\0\x02hi\0\0\0\x03you";
        for cut in 0..=input.len() {
            let (first, second) = input.split_at(cut);
            assert_eq!(decode(first.chain(second)).await, ["hi", "", "you"]);
        }
    }

    #[tokio::test]
    async fn a_partial_frame_at_the_end_is_an_error() {
        assert_eq!(
            decode(&b"\0\x01a\0\x09cut"[..]).await,
            ["a", "the input ends 5 bytes into a frame"]
        );
    }

    #[tokio::test]
    async fn empty_input_has_no_frames() {
        assert!(decode(tokio::io::empty()).await.is_empty());
    }
}
