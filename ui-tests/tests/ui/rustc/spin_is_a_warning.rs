// A warning does not stop a build, whatever lints are denied. The one error here is the unused variable.
#![deny(warnings, deprecated_in_future)]
#![forbid(deprecated)]

use std::future::{Future, ready};

struct Token;

impl Token {
    fn cancelled(&self) -> impl Future<Output = ()> {
        ready(())
    }
}

#[gml::guarded]
async fn paused(token: &Token) {
    loop {
        token.cancelled().await;
    }
}

#[gml::guarded(check_only)]
async fn left_out() {
    loop {
        #[cfg(any())]
        std::future::pending::<()>().await;
        ready(()).await;
    }
}

#[gml::guarded]
async fn sound_in_this_build() {
    loop {
        #[cfg(all())]
        std::future::pending::<()>().await;
        ready(()).await;
    }
}

fn main() {
    let unused = 1;
    let _ = (paused(&Token), left_out(), sound_in_this_build());
    let _ = gml::stream! {
        let token = Token;
        yield 1;
        loop {
            token.cancelled().await;
        }
    };
}
