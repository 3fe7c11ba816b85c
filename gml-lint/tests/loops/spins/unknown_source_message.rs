// `message` is a source: Ok(None) is its end.
async fn follow(mut feed: tonic::Streaming<Score>, board: &Board) -> Result<(), Status> {
    loop {
        let score = feed.message().await?; //~ ended-stream
        board.show(score);
    }
}
