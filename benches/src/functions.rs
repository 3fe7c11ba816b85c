//! The same `async fn`s, bare and under `#[gml::guarded]`. Each lap takes one item from a ready input.
#![allow(clippy::extra_unused_type_parameters, reason = "`Site` only asks for a copy of the code")]
#![allow(clippy::while_let_loop, reason = "each kind of loop is measured")]

use std::hint::black_box;
use std::iter::successors;

use futures::stream::{LocalBoxStream, Stream, StreamExt};

use crate::consume::mix;
use crate::workload::ready_input;

/// An input that the optimiser cannot see into, as it cannot into a socket or a channel.
pub fn hidden_input(count: u64) -> LocalBoxStream<'static, u64> {
    black_box(ready_input::<()>(count).boxed_local())
}

macro_rules! functions {
    ($(#[$attribute:meta])* mod $name:ident) => {
        $(#[$attribute])*
        pub mod $name {
            use super::*;

            pub async fn with_loop<Site>(mut input: impl Stream<Item = u64> + Unpin) -> u64 {
                let mut checksum = 0;
                loop {
                    let Some(n) = input.next().await else { break };
                    checksum = mix(checksum, n);
                }
                checksum
            }

            pub async fn with_while<Site>(mut input: impl Stream<Item = u64> + Unpin) -> u64 {
                let mut checksum = 0;
                while let Some(n) = input.next().await {
                    checksum = mix(checksum, n);
                }
                checksum
            }

            /// The iterator has no upper bound.
            pub async fn with_for<Site>(mut input: impl Stream<Item = u64> + Unpin) -> u64 {
                let mut checksum = 0;
                for power in successors(Some(1_u64), |power| Some(power.wrapping_mul(3))) {
                    let Some(n) = input.next().await else { break };
                    checksum = mix(checksum, n ^ power);
                }
                checksum
            }
        }
    };
}

functions!(mod bare);
functions!(#[gml::guarded] mod guarded);
