// Out of descriptors, the stream gives errors for ever.
async fn porter(mut callers: TcpListenerStream) {
    loop {
        match callers.next().await {
            Some(Ok(caller)) => greet(caller),
            Some(Err(fault)) => log::error!("{fault}"), //~ failed-accept
            None => break,
        }
    }
}
