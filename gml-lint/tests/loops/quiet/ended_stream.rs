// Each replaces its stream, refills its set, or knows that it has more to come.
async fn precondition(mut tasks: JoinSet<()>, mut jobs: Receiver<u8>) {
    loop {
        select! {
            done = tasks.join_next(), if !tasks.is_empty() => log(done),
            Some(job) = jobs.recv() => { tasks.spawn(run(job)); }
        }
    }
}

async fn refilled(mut tasks: JoinSet<()>) {
    loop {
        if tasks.join_next().await.is_none() {
            tasks.spawn(run());
        }
    }
}

impl Feed {
    fn reopen(&mut self) {
        self.events = open();
    }

    async fn follow(&mut self) {
        loop {
            if self.events.next().await.is_none() {
                self.reopen();
            }
        }
    }
}

async fn counted(mut results: Results, mut pending: usize) {
    while pending > 0 {
        if let Some(result) = results.next().await {
            pending -= 1;
        }
    }
}

async fn timer() {
    let mut beats = IntervalStream::new(interval(PAUSE)).map(drop);
    loop {
        beats.next().await;
    }
}

async fn terminal() {
    let mut keys = crossterm::event::EventStream::new();
    loop {
        if let Some(key) = keys.next().await {
            press(key);
        }
    }
}

async fn another_collection_knows_the_size(mut expiries: DelayQueue<Key>, keys: HashSet<Key>) {
    loop {
        if keys.is_empty() {
            sleep(PAUSE).await;
        } else {
            forget(expiries.next().await);
        }
    }
}

async fn chained_to_no_end(items: impl Stream<Item = u8>) {
    let mut items = items.chain(stream::pending());
    loop {
        if let Some(item) = items.next().await {
            keep(item);
        }
    }
}

async fn set_with_a_pending_member() {
    let mut jobs = FuturesUnordered::new();
    jobs.push(pending().boxed());
    loop {
        jobs.next().await;
    }
}

async fn close_comes_before_the_end(mut socket: WebSocket) {
    loop {
        match socket.next().await {
            Some(Ok(Message::Close(_)) | Err(_)) => return,
            _ => {}
        }
    }
}

async fn notes_its_own_end(mut items: Fused) {
    while !items.is_done {
        if let Some(item) = items.next().await {
            keep(item);
        }
    }
}

async fn empty_value_stands_for_the_end(mut chunks: Chunks) {
    loop {
        let chunk = match chunks.next().await {
            Some(chunk) => chunk,
            None => Bytes::new(),
        };
        if chunk.len() == 0 {
            return;
        }
    }
}
