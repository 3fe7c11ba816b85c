// Each handles the end of its channel, or cannot meet it.
async fn flag_turns_the_arm_off(mut jobs: Receiver<u8>, mut is_open: bool) {
    loop {
        select! {
            job = jobs.recv(), if is_open => is_open = job.is_some(),
            _ = sleep(PAUSE) => {}
        }
    }
}

async fn receiver_is_dropped(mut jobs: Option<Receiver<u8>>) {
    loop {
        select! {
            job = async { jobs.as_mut().unwrap().recv().await }, if jobs.is_some() => if job.is_none() { jobs = None },
            _ = sleep(PAUSE) => {}
        }
    }
}

async fn asks_the_channel(mut jobs: Receiver<u8>) {
    while !jobs.is_closed() {
        run(jobs.recv().await);
    }
}

async fn tells_itself_to_stop(mut jobs: Receiver<u8>, is_done: Arc<AtomicBool>) {
    while !is_done.load(SeqCst) {
        if jobs.recv().await.is_none() {
            is_done.store(true, SeqCst);
        }
    }
}

async fn unseen_code_decides(mut jobs: Receiver<u8>) {
    loop {
        if is_last(jobs.recv().await) {
            break;
        }
    }
}

async fn a_macro_may_leave(mut jobs: Receiver<u8>) {
    loop {
        run(some_or_leave!(jobs.recv().await));
    }
}

async fn ends_at_shutdown(mut jobs: Receiver<u8>, mut shutdown: Receiver<()>) {
    loop {
        select! {
            job = jobs.recv() => run(job),
            _ = shutdown.recv() => break,
        }
    }
}

async fn sender_inside_a_held_value() {
    let (sender, mut jobs) = channel(1);
    let mailbox = Arc::new(Mailbox::new(sender));
    spawn(async move {
        loop {
            run(jobs.recv().await, &mailbox);
        }
    });
}

struct Actor {
    inbox: Receiver<Order>,
    handle: Handle,
}

struct Handle(Sender<Order>);

impl Actor {
    async fn run(mut self) {
        loop {
            run(self.inbox.recv().await);
        }
    }
}

async fn owner_is_behind_a_lock(store: &RwLock<Store>) {
    let mut changes = store.read().unwrap().new_subscriber();
    while store.read().unwrap().is_empty() {
        changes.changed().await.ok();
    }
}

fn sender_inside_a_callback() -> Result<()> {
    let (sender, events) = mpsc::channel();
    let watcher = notify::recommended_watcher(move |event| sender.send(event).unwrap())?;
    loop {
        show(events.recv());
    }
}

async fn block_is_awaited_beside_the_sender() {
    let (sender, mut events) = channel(1);
    start(sender.clone());
    let all = async move {
        loop {
            show(events.recv().await);
        }
    };
    timeout(PAUSE, all).await;
}

fn flag_is_set_before_the_sender_goes(jobs: Receiver<Job>, is_running: Arc<AtomicBool>) {
    while is_running.load(SeqCst) {
        run(jobs.recv_timeout(PAUSE));
    }
}

async fn last_value_says_to_stop(mut must_stop: watch::Receiver<bool>) {
    while !*must_stop.borrow() {
        must_stop.changed().await.ok();
    }
}

async fn handed_out_by_a_held_value(session: Session) {
    let samples_rx = session.declare(KEY).history().await.unwrap();
    loop {
        show(samples_rx.recv_async().await);
    }
}

async fn the_end_is_passed_on(mut jobs: Receiver<u8>, results: Sender<Option<u8>>) {
    while results.send(jobs.recv().await).await.is_ok() {}
}

async fn struct_of_another_crate(bus: &Bus) {
    let channel = bus.attach();
    spawn(async move {
        loop {
            if let Ok(event) = channel.receiver.recv().await {
                show(event);
            }
        }
    });
}

fn sender_in_a_callback() {
    let (tx, rx) = channel();
    ctrlc::set_handler(move || tx.send(()).unwrap()).unwrap();
    loop {
        if rx.recv().is_ok() {
            reload();
        }
    }
}

fn sender_in_an_endless_thread() {
    let (tx, rx) = channel();
    thread::spawn(move || loop {
        let _ = tx.send(measure());
        thread::sleep(PERIOD);
    });
    loop {
        if let Ok(sample) = rx.recv() {
            show(sample);
        }
    }
}

async fn token_ends_the_channel(shutdown: CancellationToken) {
    let mut acks = ack_channel(Some(shutdown.clone()));
    loop {
        select! {
            () = shutdown.cancelled() => return,
            ack = acks.recv() => if let Some(ack) = ack { keep(ack) },
        }
    }
}

async fn passes_the_end_on(mut requests: Receiver<u8>, events: Sender<Event>) {
    loop {
        let _ = events.send(Event::Request(requests.recv().await)).await;
    }
}

async fn asks_to_be_stopped(mut events: Receiver<u8>, control: Sender<Order>) {
    loop {
        if events.recv().await.is_none() {
            let Ok(()) = control.send(Order::Stop).await else { return };
        }
    }
}
