use gml::prelude::*;
use tokio::io::AsyncReadExt;

fn main() {
    let _ = gml! {
        let mut buffer = [0; 64];
        loop {
            match tokio::io::empty().read(&mut buffer).await {
                Ok(0) => {}
                Ok(length) => yield buffer[..length].to_vec(),
                Err(_) => break,
            }
        }
    };
}
