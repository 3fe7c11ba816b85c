// The helper turns a broken wire into Ok, at once and for ever.
async fn top_up(wire: &mut Wire) -> Result<()> {
    if wire.frame().await.is_err() { return Ok(()); }
    Ok(())
}
async fn serve(wire: &mut Wire) -> Result<()> {
    loop { top_up(wire).await?; } //~ hot-retry
}
