// Each may be told "not yet", but waits, makes room, or means to spin.
fn may_have_a_timeout(mut socket: TcpStream, buffer: &mut [u8]) -> io::Result<usize> {
    loop {
        match socket.read(buffer) {
            Err(why) if why.kind() == ErrorKind::WouldBlock => {}
            other => return other,
        }
    }
}

fn blocks_again(mut socket: TcpStream, buffer: &mut [u8]) -> io::Result<usize> {
    socket.set_nonblocking(true)?;
    socket.set_nonblocking(false)?;
    loop {
        match socket.read(buffer) {
            Err(why) if why.kind() == ErrorKind::WouldBlock => {}
            other => return other,
        }
    }
}

async fn waits_for_readiness(socket: TcpStream) -> io::Result<usize> {
    loop {
        socket.writable().await?;
        match socket.try_write(b"ping") {
            Err(why) if why.kind() == ErrorKind::WouldBlock => {}
            other => return other,
        }
    }
}

fn drops_the_oldest(outbox: Sender<u8>, oldest: Receiver<u8>) {
    while outbox.try_send(1).is_err() {
        let _ = oldest.try_recv();
    }
}

fn drains(inbox: &mut Receiver<u8>) {
    while !inbox.is_empty() {
        let _ = inbox.try_recv();
    }
}

fn watches_the_clock(start: Instant, length: Duration) {
    while start.elapsed() < length {}
}

async fn sleeps_for_the_time_that_is_left(frame: Duration, mut last: Instant) {
    loop {
        if let Some(left) = frame.checked_sub(last.elapsed()) {
            sleep(left).await;
        }
        if last.elapsed() >= frame {
            last = Instant::now();
        }
    }
}
