// A closed channel gives `Last` for ever while ballots are pending.
async fn tally(mut votes: Receiver<Vote>, urn: &Urn) {
    loop {
        let vote = votes.recv().await.unwrap_or(Vote::Last);
        match vote {
            Vote::For(name) => urn.count(name),
            Vote::Last => if urn.pending() == 0 { return }, //~ closed-channel
        }
    }
}
