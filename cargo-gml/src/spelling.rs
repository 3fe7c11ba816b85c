//! What the user may have meant.

/// The known name that takes the fewest edits to reach. One that holds the word whole comes first.
pub fn nearest<'a>(word: &str, known: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let word = word.to_lowercase();
    let distance = |name: &&str| {
        let edits = strsim::damerau_levenshtein(&word, name);
        (edits > 2 && !name.contains(&word), edits)
    };
    known.into_iter().min_by_key(distance)
}

/// ``there is no rule `x`: did you mean `y`?``
pub fn unknown<'a>(kind: &str, word: &str, known: impl IntoIterator<Item = &'a str>) -> String {
    let guess = nearest(word, known).map(|name| format!(": did you mean `{name}`?"));
    format!("there is no {kind} `{word}`{}", guess.unwrap_or_default())
}
