// The plain read-then-decode loop: at the end of input it reads 0 for ever.
async fn chat(mut wire: Wire) -> Result<()> {
    let mut held = BytesMut::new();
    loop {
        wire.read_buf(&mut held).await?; //~ zero-read
        while let Some(line) = cut(&mut held) { show(line).await; }
    }
}
