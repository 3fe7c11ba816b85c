//! Code for both rustc and the command. Each line where an error starts is marked.
#![allow(warnings)]

mod attribute;
mod bodies;
mod windows;

struct Channel;

impl Channel {
    async fn recv(&mut self) -> Option<u8> {
        None
    }

    async fn accept(&mut self) -> Result<u8, ()> {
        Err(())
    }
}

async fn sleep() {}

fn ready() -> bool {
    true
}
