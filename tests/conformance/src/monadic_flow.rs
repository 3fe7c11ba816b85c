//! Runs the programs of [`flow`](crate::flow) in the monad `Outputs`.

use gml::monads::Denotation;
pub use gml::monads::Outputs;
pub use gml::prelude::*;

use crate::flow::world::{log_of, note};
use crate::flow::{Ending, Raises, note_outcome};
pub use crate::flow::{Failed, lap, payload, plain_lap, roll};

type Meaning<R, X> = Denotation<Outputs<u64>, R, X>;

/// As [`flow::fork`](crate::flow::fork).
pub fn fork<P, Q>(output: u64, p: P, q: Q) -> Meaning<(), Guarded<P, Unguarded<Q>>>
where
    P: Clone + 'static,
    Q: Clone + 'static,
{
    gml! {
        monad Outputs<u64>;
        raises [guarded after_output, at_once];
        match roll(3) {
            0 => put(output) & raise after_output(p),
            1 => raise at_once(q),
            _ => {}
        }
    }
}

/// The log of a run up to output number `outputs`. A trace is read whole, so its steps come last.
pub fn traced(run: u64, outputs: usize, program: fn() -> Meaning<Ending, Raises>) -> String {
    log_of(run, 1000, || {
        let trace = program().trace(outputs);
        trace.outputs.iter().for_each(|output| note(format!("Output({output})")));
        trace.outcome.into_iter().for_each(note_outcome);
    })
}
