pub async fn report(metrics: &Metrics) {
    loop {
        sleep(Duration::from_secs(1)).await;
        if metrics.is_paused() {
            continue;
        }
        metrics.publish();
    }
}
