//! The paper's guessing game: say the number that the program thinks of, from 40 to 44.
//!
//! The game does no I/O. It outputs its lines, and asks for the paper's `rand()` and `read()`.
//! The prompt is the loop's guard. Remove it, and the game does not compile.

use std::io::{self, BufRead, Write};

use gml::dialogue::{Dialogue, ask};
use gml::prelude::*;

#[derive(Debug, Clone, Copy, PartialEq)]
enum Question {
    Rand,
    Read,
}

#[derive(Debug)]
enum Answer {
    Number(u64),
    NoNumber,
    /// There is no more input.
    End(io::Result<()>),
}

type End = Unguarded<io::Result<()>>;

/// Str → 0[1]
fn print(text: &'static str) -> impl Computation<&'static str, Never, Guarded<()>> {
    gml! { raises [guarded done]; put(text) & raise done }
}

/// Asks until the answer is a number, and raises `end` when there are no more.
fn number(question: Question) -> impl Dialogue<Question, Answer, &'static str, u64, End> {
    gml! {
        asks Question => Answer;
        raises [end];
        handleit again = () in {
            match guard ask(question) {
                Answer::Number(number) => ret number,
                Answer::NoNumber => print("that is no number, try again") & raise again,
                Answer::End(end) => raise end(end),
            }
        }
    }
}

fn game() -> impl Dialogue<Question, Answer, &'static str, (), End> {
    gml! {
        asks Question => Answer;
        raises [end];
        handle r in {
            handleit e = () in {
                print("think of a number") & do {
                    y <- run number(Question::Rand) raises [end];
                    z <- run number(Question::Read) raises [end];
                    if y == 42 { raise r } else if z == y { ret () } else { raise e }
                }
            }
        } with { print("the answer!") & ret () }
    }
}

fn read(input: &mut impl BufRead) -> Answer {
    // Bytes, so that a line of invalid UTF-8 is only one more line that is no number.
    let mut line = Vec::new();
    match input.read_until(b'\n', &mut line) {
        Ok(0) => Answer::End(Ok(())),
        Err(error) => Answer::End(Err(error)),
        Ok(_) => {
            String::from_utf8_lossy(&line).trim().parse().map_or(Answer::NoNumber, Answer::Number)
        }
    }
}

fn play(
    mut rand: impl FnMut() -> u64,
    mut input: impl BufRead,
    mut output: impl Write,
) -> io::Result<()> {
    let answered = game().answer(|question| match question {
        Question::Rand => Answer::Number(rand()),
        Question::Read => read(&mut input),
    });
    // The game stops at each output, so a prompt is written before the read that follows it.
    let mut lines = answered.iter();
    for line in &mut lines {
        writeln!(output, "{line}")?;
    }
    match lines.outcome() {
        Some(Outcome::Raise(Unguarded::Here(end))) => end,
        _ => writeln!(output, "you win"),
    }
}

fn main() -> io::Result<()> {
    play(|| fastrand::u64(40..=44), io::stdin().lock(), io::stdout())
}

#[cfg(test)]
mod tests {
    use std::pin::pin;

    use gml::dialogue::Turn;

    use super::*;

    const PROMPT: &str = "think of a number";

    fn transcript(secrets: &[u64], input: &[u8]) -> Vec<String> {
        let (mut secrets, mut output) = (secrets.iter(), Vec::new());
        play(|| *secrets.next().unwrap(), input, &mut output).unwrap();
        output.lines().map(Result::unwrap).collect()
    }

    #[test]
    fn a_wrong_guess_goes_round_and_a_right_one_wins() {
        assert_eq!(transcript(&[40, 41], b"44\n41\n"), [PROMPT, PROMPT, "you win"]);
    }

    #[test]
    fn forty_two_is_the_answer_whatever_the_guess() {
        assert_eq!(transcript(&[42], b"7\n"), [PROMPT, "the answer!", "you win"]);
    }

    #[test]
    fn a_line_that_is_no_number_asks_again() {
        let again = "that is no number, try again";
        let lines = transcript(&[40], b"forty\n\n\xff\xfe\n  40 \r\n");
        assert_eq!(lines, [PROMPT, again, again, again, "you win"]);
    }

    #[test]
    fn the_end_of_input_ends_the_game() {
        assert_eq!(transcript(&[40, 41], b"1"), [PROMPT, PROMPT]);
    }

    #[test]
    fn a_round_prompts_and_then_asks_for_the_number_and_the_input() {
        let (mut game, mut turns) = (pin!(game().by_hand()), Vec::new());
        while let Some(turn) = game.as_mut().next_turn() {
            if game.needs_answer() {
                game.as_mut().answer(Answer::Number(40)).unwrap();
            }
            turns.push(turn);
        }
        assert!(matches!(
            turns[..],
            [
                Turn::Output(PROMPT),
                Turn::Question(Question::Rand),
                Turn::Question(Question::Read),
                Turn::Done(Outcome::Ret(()))
            ]
        ));
    }
}
