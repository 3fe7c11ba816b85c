pub async fn report(metrics: &Metrics) {
    loop {
        if metrics.is_paused() {
            continue;
        }
        metrics.publish();
        sleep(Duration::from_secs(1)).await;
    }
}
