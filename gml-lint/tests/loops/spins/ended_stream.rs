// Streams and sets at their end.
async fn one_pipe_closes_first(out: ChildStdout, err: ChildStderr) {
    let (mut out, mut err) = (BufReader::new(out).lines(), BufReader::new(err).lines());
    loop {
        select! {
            line = out.next_line() => match line { Ok(Some(line)) => show(line), _ => break },
            line = err.next_line() => if let Ok(Some(line)) = line { show(line) }, //~ ended-stream
        }
    }
}

async fn wildcard(mut socket: WebSocketStream<Tcp>) {
    loop {
        match socket.next().await {
            Some(Ok(message)) => show(message),
            Some(Err(_)) => break,
            _ => {} //~ ended-stream
        }
    }
}

fn reap(tasks: &mut JoinSet<()>) {
    while tasks.join_next().now_or_never().is_some() {} //~ ended-stream
}

async fn only_the_future_is_fused(mut events: Events) {
    loop {
        futures::select! {
            event = events.next().fuse() => show(event), //~ ended-stream
            _ = sleep(PAUSE).fuse() => {}
        }
    }
}

async fn half_of_a_socket(socket: WebSocket) {
    let (mut tx, mut rx) = socket.split();
    loop {
        let Some(message) = rx.next().await else { continue }; //~ ended-stream
        tx.send(message).await.unwrap();
    }
}
