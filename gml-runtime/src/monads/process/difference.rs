//! An experiment in words.

use alloc::{format, string::String, vec, vec::Vec};
use core::fmt::{self, Debug};

use super::experiment::{Experiment, Test};
use super::system::Label;
use crate::Outcome;
use crate::monads::engine::Id;

/// Why two processes are not bisimilar, from [`difference`](crate::monads::Denotation::difference).
///
/// It displays as an experiment that one of them passes and the other fails, such as
/// `only the second process can output Coin so that it cannot output Tea`.
///
/// | Words | A process passes if |
/// |---|---|
/// | `can output a`, `can return r`, `can raise x` | it has that move |
/// | `can output a, then output b` | it has those moves in a row |
/// | `can output a (3 times)` | it has that move three times in a row |
/// | `can … so that it E` | some way to make the moves leaves a process that passes E |
/// | `cannot …` | it fails the same words with `can` |
/// | `(E) and (F)` | it passes both |
/// | `passes #1` | it passes a part that is needed twice, and so has a line of its own |
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Difference {
    text: String,
    depth: usize,
}

impl Difference {
    /// How many moves deep the experiment goes. The processes are bisimilar to any lesser depth.
    pub fn depth(&self) -> usize {
        self.depth
    }

    pub(super) fn new<A: Debug, R: Debug, X: Debug>(
        experiment: &Experiment,
        labels: &[Label<A, Outcome<R, X>>],
        depth: usize,
    ) -> Self {
        let tests = &experiment.tests[..];
        let mut uses = vec![0_usize; tests.len()];
        tests.iter().flat_map(|test| &test.then).for_each(|&test| uses[test] += 1);
        // A test of one move is as short as a name.
        let is_named = |&test: &usize| uses[test] > 1 && !tests[test].then.is_empty();
        let named: Vec<_> = (0..tests.len()).filter(is_named).collect();

        // The process that fails "cannot …" is the one that can.
        let whole = tests.len() - 1;
        let passer = if tests[whole].can { "first" } else { "second" };
        let text = format!("only the {passer} process ");
        let mut writer = Writer { tests, labels, named: &named, text };
        writer.write(&Test { can: true, ..tests[whole].clone() });
        for (number, &test) in (1..).zip(&named) {
            writer.text += &format!("\na process passes #{number} if it ");
            writer.write(&tests[test]);
        }
        Self { text: writer.text, depth }
    }
}

impl fmt::Display for Difference {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.text)
    }
}

struct Writer<'a, L> {
    tests: &'a [Test],
    labels: &'a [L],
    /// The tests that have a line of their own, in order.
    named: &'a [usize],
    text: String,
}

/// What is left to write. Tests nest too deeply for recursion.
enum Piece {
    Words(&'static str),
    Test(usize),
}

impl<'a, A: Debug, R: Debug, X: Debug> Writer<'a, Label<A, Outcome<R, X>>> {
    fn write(&mut self, test: &Test) {
        let mut pieces = Vec::new();
        self.write_start(test, &mut pieces);
        while let Some(piece) = pieces.pop() {
            match piece {
                Piece::Words(words) => self.text += words,
                Piece::Test(test) => match self.named.binary_search(&test) {
                    Ok(position) => self.text += &format!("passes #{}", position + 1),
                    Err(_) => self.write_start(&self.tests[test], &mut pieces),
                },
            }
        }
    }

    /// Writes the moves that `test` asks for in a row, and stacks what must hold after them.
    fn write_start<'t>(&mut self, mut test: &'t Test, pieces: &mut Vec<Piece>)
    where
        'a: 't,
    {
        self.text += if test.can { "can " } else { "cannot " };
        let mut row = vec![test.label];
        while let [next] = test.then[..]
            && self.tests[next].can
            && self.named.binary_search(&next).is_err()
        {
            test = &self.tests[next];
            row.push(test.label);
        }
        let repeats: Vec<_> = row.chunk_by(|a, b| a == b).map(|run| self.repeat(run)).collect();
        self.text += &repeats.join(", then ");
        match test.then[..] {
            [] => {}
            [only] => pieces.extend([Piece::Test(only), Piece::Words(" so that it ")]),
            [first, ref others @ ..] => {
                pieces.push(Piece::Words(")"));
                for &other in others.iter().rev() {
                    pieces.extend([Piece::Test(other), Piece::Words(") and (")]);
                }
                pieces.extend([Piece::Test(first), Piece::Words(" so that it (")]);
            }
        }
    }

    /// The words for a run of equal labels.
    fn repeat(&self, run: &[Id]) -> String {
        let once = match &self.labels[run[0] as usize] {
            Label::Output(output) => format!("output {output:?}"),
            Label::End(Outcome::Ret(result)) => format!("return {result:?}"),
            Label::End(Outcome::Raise(raised)) => format!("raise {raised:?}"),
            Label::Unexplored => unreachable!("an experiment goes no deeper than the exploration"),
        };
        if run.len() == 1 { once } else { format!("{once} ({} times)", run.len()) }
    }
}
