use crate::{Channel, ready, sleep};

#[gml::guarded]
async fn closed_channel(mut größe: Channel) {
    loop {
        match größe.recv().await {
            Some(_) => {}
            /* 🦀 */ None => {} // refused
        }
    }
}

struct Server(Channel);

#[gml::guarded]
impl Server {
    async fn retries_at_once(&mut self) {
        loop {
            match self.0.accept().await {
                Ok(_) => {}
                Err(()) => {} // refused
            }
        }
    }

    async fn backs_off(&mut self) {
        loop {
            if self.0.accept().await.is_err() {
                sleep().await;
            }
        }
    }
}

#[gml::guarded]
mod tasks {
    use super::*;

    fn skips_the_sleep() -> impl Future {
        async {
            'poll: loop {
                if ready() {
                    continue 'poll; // refused
                }
                sleep().await;
            }
        }
    }

    async fn accepted() {
        #[total]
        loop {
            if ready() {
                sleep().await;
            }
        }
    }

    async fn misnamed_guard() {
        #[guarded_by()] // refused
        loop {
            sleep().await;
        }
    }
}
