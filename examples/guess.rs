//! The paper's guessing game: say the number that the program thinks of, from 40 to 44.
//!
//! The prompt is the loop's guard. Remove it, and the game does not compile.

use std::io::{self, BufRead, Write};

use gml::prelude::*;

/// Str → 0[1]
fn print(text: &'static str) -> impl Computation<&'static str, Never, Guarded<()>> {
    gml! { raises [guarded done]; put(text) & raise done }
}

/// Reads lines until one is a number, and raises `end` when there are no more.
fn read(
    input: &mut impl BufRead,
) -> impl Computation<&'static str, u64, Unguarded<io::Result<()>>> {
    gml! {
        raises [end];
        handleit again = () in {
            // Bytes, so that a line of invalid UTF-8 is only one more line that is no number.
            let mut line = Vec::new();
            match input.read_until(b'\n', &mut line) {
                Ok(0) => raise end(Ok(())),
                Err(error) => raise end(Err(error)),
                Ok(_) => match String::from_utf8_lossy(&line).trim().parse() {
                    Ok(number) => ret number,
                    Err(_) => print("that is no number, try again") & raise again,
                },
            }
        }
    }
}

fn game(
    mut rand: impl FnMut() -> u64,
    mut input: impl BufRead,
) -> impl Computation<&'static str, (), Unguarded<io::Result<()>>> {
    gml! {
        raises [end];
        handle r in {
            handleit e = () in {
                print("think of a number") & do {
                    y <- ret rand();
                    z <- run read(&mut input) raises [end];
                    if y == 42 { raise r } else if z == y { ret () } else { raise e }
                }
            }
        } with { print("the answer!") & ret () }
    }
}

fn play(rand: impl FnMut() -> u64, input: impl BufRead, mut output: impl Write) -> io::Result<()> {
    // The game stops at each output, so a prompt is written before the read that follows it.
    let mut lines = game(rand, input).iter();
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
    fn the_prompt_comes_before_the_read() {
        let mut input = &b"40\n"[..];
        assert_eq!(game(|| 40, &mut input).iter().next(), Some(PROMPT));
        assert_eq!(input, b"40\n");
    }
}
