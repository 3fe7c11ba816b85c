fn main() {
    let (_, mut jobs) = tokio::sync::mpsc::channel::<u8>(1);
    let _ = gml::stream! {
        loop {
            match jobs.recv().await {
                Some(job) => yield job,
                None => eprintln!("no job"),
            }
        }
    };
}
