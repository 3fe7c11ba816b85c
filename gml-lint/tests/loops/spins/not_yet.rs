// Each is told "not yet", and asks again at once.
fn non_blocking_accept(listener: TcpListener) {
    listener.set_nonblocking(true).unwrap();
    loop {
        match listener.accept() {
            Ok((socket, _)) => serve(socket),
            Err(why) if why.kind() == ErrorKind::WouldBlock => continue, //~ busy-poll
            Err(why) => panic!("{why}"),
        }
    }
}

async fn read_with_no_readiness(socket: TcpStream, buffer: &mut [u8]) -> io::Result<usize> {
    loop {
        match socket.try_read(buffer) {
            Err(why) if why.kind() == ErrorKind::WouldBlock => yield_now().await, //~ busy-poll
            other => return other,
        }
    }
}

fn full_channel(outbox: SyncSender<u8>) {
    while outbox.try_send(1).is_err() {} //~ busy-poll
}

async fn no_permit(slots: Arc<Semaphore>) -> OwnedSemaphorePermit {
    loop {
        if let Ok(permit) = slots.clone().try_acquire_owned() { //~ busy-poll
            return permit;
        }
    }
}

fn empty_queue(jobs: Receiver<Job>) {
    loop { //~ busy-poll
        for job in jobs.try_iter() {
            run(job);
        }
    }
}

fn asks_a_queue(queue: &SegQueue<Job>) {
    while !queue.is_empty() {} //~ busy-poll
}

fn asks_a_closure(is_running: impl Fn() -> bool) {
    while is_running() {} //~ busy-poll
}

fn asks_the_disk(path: &Path) {
    while !path.exists() {} //~ busy-poll
}

fn sleeps_for_no_time(is_done: &AtomicBool) {
    while !is_done.load(Relaxed) { //~ busy-poll
        thread::sleep(Duration::from_millis(0));
    }
}

impl Future for Pump {
    fn poll(mut self: Pin<&mut Self>, cx: &mut Context<'_>) -> Poll<io::Result<()>> {
        loop { //~ busy-poll
            ready!(self.sink.poll_ready(cx))?;
            match self.inbox.poll_recv(cx) {
                Poll::Ready(Some(item)) => self.sink.start_send(item)?,
                Poll::Ready(None) => return Poll::Ready(Ok(())),
                Poll::Pending => {}
            }
        }
    }
}

impl Retry {
    fn poll(&mut self, cx: &mut Context<'_>) -> Poll<()> {
        loop { //~ busy-poll
            match &mut self.timer {
                None => self.timer = Some(Box::pin(sleep(PAUSE))),
                Some(timer) if timer.as_mut().poll(cx).is_ready() => return Poll::Ready(()),
                Some(_) => {}
            }
        }
    }
}
