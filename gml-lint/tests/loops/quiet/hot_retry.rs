// Each counts its attempts, waits between them, or tries something else.
async fn counted(address: &str) {
    let mut attempts = 0;
    while connect(address).await.is_err() {
        attempts += 1;
        if attempts > 5 {
            break;
        }
    }
}

async fn backs_off(mut policy: Policy) {
    while connect().await.is_err() {
        match policy.next_interval() {
            Some(pause) => sleep(pause).await,
            None => break,
        }
    }
}

async fn unseen_code_may_wait(policy: &Policy) {
    while connect().await.is_err() {
        policy.recover().await;
    }
}

async fn next_address(mut addresses: impl Iterator<Item = Address>) {
    while let Some(address) = addresses.next() {
        if connect(address).await.is_ok() {
            break;
        }
    }
}

async fn random_port() {
    while TcpListener::bind((HOST, rand::random())).await.is_err() {}
}

fn next_name(folder: &Path) -> File {
    for number in 0.. {
        if let Ok(file) = File::open(folder.join(format!("part{number}"))) {
            return file;
        }
    }
}

async fn each_lap_reaps_another_child() {
    loop {
        match reap(ANY_CHILD) {
            Ok(Exited(child)) => announce(child).await.unwrap_or_else(|why| error!("{why}")),
            _ => break,
        }
    }
}

async fn the_closure_waits(cell: &OnceCell<Ring>) {
    while cell.get_or_try_init(|| async { sleep(PAUSE).await; launch() }).await.is_err() {}
}

async fn leaves_at_the_end(mut watcher: Watcher) {
    loop {
        if let Err(Disconnected) = watcher.updated().await {
            return;
        }
    }
}

fn failure_uses_up_input(mut rest: &[u8]) {
    while !rest.is_empty() {
        if let Ok(message) = Message::decode(&mut rest) {
            apply(message);
        }
    }
}

fn queue_in_memory(queue: &ArrayQueue<u8>) {
    while queue.push(1).is_err() {
        std::hint::black_box(queue);
    }
}

async fn callback_may_back_off(address: &str, on_error: impl AsyncFn(Error)) -> TcpStream {
    loop {
        match TcpStream::connect(address).await {
            Ok(socket) => return socket,
            Err(why) => (on_error)(why).await,
        }
    }
}
