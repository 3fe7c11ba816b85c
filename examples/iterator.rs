//! A generator as a plain `Iterator`, with no executor.

use gml::prelude::*;

/// Fills lines of at most `width` characters. A longer word gets a line of its own.
fn wrap(text: &str, width: usize) -> impl Iterator<Item = String> {
    gml! {
        let mut line = String::new();
        // Most laps output nothing. That passes because the words of a text come to an end.
        for word in text.split_whitespace() {
            if line.is_empty() {
                line.push_str(word);
            } else if line.chars().count() + 1 + word.chars().count() <= width {
                line.extend([" ", word]);
            } else {
                yield std::mem::replace(&mut line, word.to_owned());
            }
        }
        if !line.is_empty() {
            yield line;
        }
    }
    .iter()
}

fn main() {
    for line in wrap("No loop in a body can go round without taking a step.", 20) {
        println!("{line}");
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lines_fill_up_to_the_width() {
        let lines: Vec<_> = wrap("où  va\nla considération de x", 5).collect();
        assert_eq!(lines, ["où va", "la", "considération", "de x"]);
    }

    #[test]
    fn blank_text_has_no_lines() {
        assert_eq!(wrap(" \n", 5).next(), None);
    }
}
