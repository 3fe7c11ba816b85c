//! Every outcome of a retry protocol over a channel that may lose any message or acknowledgement.

use gml::monads::{Denotation, Powerset, toss};
use gml::prelude::*;

#[derive(Debug, Clone, Copy)]
enum Receiver {
    /// Acts on every copy that arrives.
    Naive,
    /// Acts on the first copy, and only acknowledges the others.
    Deduplicating,
}

/// What the sender believes in the end.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Verdict {
    Acknowledged,
    GaveUp,
}

/// Sends once. Gives whether an acknowledgement came, and how often the receiver has now acted.
fn exchange(receiver: Receiver, deliveries: u32) -> Denotation<Powerset, (bool, u32)> {
    gml! {
        monad Powerset;
        message_arrives <- toss();
        if message_arrives {
            let deliveries = match receiver {
                Receiver::Naive => deliveries + 1,
                Receiver::Deduplicating => 1,
            };
            ack_arrives <- toss();
            ret (ack_arrives, deliveries)
        } else {
            ret (false, deliveries)
        }
    }
}

/// Sends until acknowledged, with at most `retries` further tries, or with no bound.
fn send(receiver: Receiver, retries: Option<u32>) -> Denotation<Powerset, (Verdict, u32)> {
    gml! {
        monad Powerset;
        handleit retry(retries, deliveries) = (retries, 0) in {
            (acknowledged, deliveries) <- exchange(receiver, deliveries);
            if acknowledged {
                ret (Verdict::Acknowledged, deliveries)
            } else if retries == Some(0) {
                ret (Verdict::GaveUp, deliveries)
            } else {
                tick() & raise retry(retries.map(|left| left - 1), deliveries)
            }
        }
    }
}

fn report() -> String {
    let mut report = String::new();
    for (retries, policy) in [(Some(1), "one retry"), (None, "endless retries")] {
        for receiver in [Receiver::Naive, Receiver::Deduplicating] {
            report += &format!("{receiver:?} receiver, {policy}\n");
            match send(receiver, retries).with_limit(1000).results() {
                Ok(outcomes) => {
                    for (verdict, deliveries) in outcomes {
                        report += &format!("  {verdict:?}, deliveries: {deliveries}\n");
                    }
                }
                Err(exceeded) => report += &format!("  more than {} states\n", exceeded.limit()),
            }
        }
    }
    report
}

fn main() {
    print!("{}", report());
}

#[cfg(test)]
mod tests {
    #[test]
    fn only_endless_retries_with_deduplication_deliver_exactly_once() {
        assert_eq!(
            super::report(),
            "\
Naive receiver, one retry
  Acknowledged, deliveries: 1
  Acknowledged, deliveries: 2
  GaveUp, deliveries: 0
  GaveUp, deliveries: 1
  GaveUp, deliveries: 2
Deduplicating receiver, one retry
  Acknowledged, deliveries: 1
  GaveUp, deliveries: 0
  GaveUp, deliveries: 1
Naive receiver, endless retries
  more than 1000 states
Deduplicating receiver, endless retries
  Acknowledged, deliveries: 1
"
        );
    }
}
