// The result of future::select is not followed into Either, so an empty set goes round unseen.
async fn juggle(mut tosses: Receiver<Ball>, mut airborne: FuturesUnordered<Flight>) {
    loop {
        match future::select(tosses.next(), airborne.next()).await {
            Either::Left((Some(ball), _)) => airborne.push(ball.fly()),
            Either::Left((None, _)) => return,
            Either::Right(_) => {} //~ ended-stream
        }
    }
}
