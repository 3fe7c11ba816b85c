pub async fn receive(mut peer: impl AsyncRead + Unpin) -> io::Result<()> {
    let mut buffer = Vec::new();
    loop {
        if peer.read_buf(&mut buffer).await? == 0 {
            return Ok(());
        }
        while let Some(frame) = cut_frame(&mut buffer) {
            log(frame);
        }
    }
}
