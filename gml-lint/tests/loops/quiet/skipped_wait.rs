// The path with no sleep gets work done.
async fn more_to_do(queue: &Queue) {
    loop {
        queue.process_one();
        if queue.has_more() {
            continue;
        }
        sleep(PAUSE).await;
    }
}

async fn works_or_sleeps() {
    loop {
        if has_work() {
            work();
            continue;
        }
        sleep(PAUSE).await;
    }
}

fn frame_took_too_long() {
    loop {
        let start = Instant::now();
        render();
        if start.elapsed() < FRAME {
            thread::sleep(FRAME - start.elapsed());
        }
    }
}

async fn the_condition_is_the_work(pool: &Pool) {
    loop {
        if pool.run_one() {
            continue;
        }
        let evicted = evict(pool, BATCH);
        if evicted > 0 {
            continue;
        }
        sleep(PAUSE).await;
    }
}

async fn counts_in_a_static() {
    loop {
        unsafe { LAPS += 1 };
        if unsafe { LAPS } % 2 == 0 {
            continue;
        }
        sleep(PAUSE).await;
    }
}
