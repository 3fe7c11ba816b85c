//! An endless trace is an ordinary `Stream`: take from it what you need.

use futures::{Stream, StreamExt, executor::block_on, future::ready};
use gml::prelude::*;

fn primes() -> impl Stream<Item = u64> {
    gml! {
        // No check can know that another prime will come. `#[total]` ticks on each lap that finds
        // none, so the consumer can cancel the search.
        #[total]
        for n in 2u64.. {
            if (2..=n.isqrt()).all(|divisor| n % divisor != 0) {
                yield n;
            }
        }
    }
}

fn twin_primes() -> impl Stream<Item = (u64, u64)> {
    primes().zip(primes().skip(1)).filter(|(p, q)| ready(q - p == 2))
}

fn main() {
    block_on(twin_primes().take(5).for_each(async |(p, q)| println!("{p} {q}")));
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_first_twins_come_from_the_endless_stream() {
        let twins: Vec<_> = block_on(twin_primes().take(5).collect());
        assert_eq!(twins, [(3, 5), (5, 7), (11, 13), (17, 19), (29, 31)]);
    }
}
