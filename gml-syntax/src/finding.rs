//! What the check or the finder has to say about a loop. It stays data until it is printed.

/// A finding whose places are `P`s: tokens for a macro, and bytes of a file for the command.
#[derive(Clone, PartialEq, Eq, Debug)]
pub struct Finding<P> {
    /// One line that says what is wrong.
    pub headline: String,
    /// The branch or the call at fault.
    pub place: P,
    /// The keyword of the loop that can go round, if the finding is about one.
    pub in_loop: Option<P>,
    /// Other places that bear on it, each with a few words. They may be in other files.
    pub labels: Vec<(P, String)>,
    pub notes: Vec<String>,
    /// How to fix it. It may have several lines.
    pub help: Option<String>,
}

impl<P> Finding<P> {
    /// A finding with nothing but a headline.
    pub fn new(place: P, headline: impl Into<String>) -> Self {
        let headline = headline.into();
        Finding { headline, place, in_loop: None, labels: vec![], notes: vec![], help: None }
    }

    /// The same finding, with its places in another form.
    pub fn map_places<Q>(self, mut convert: impl FnMut(P) -> Q) -> Finding<Q> {
        Finding {
            headline: self.headline,
            place: convert(self.place),
            in_loop: self.in_loop.map(&mut convert),
            labels: self.labels.into_iter().map(|(place, text)| (convert(place), text)).collect(),
            notes: self.notes,
            help: self.help,
        }
    }
}
