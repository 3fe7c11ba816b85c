// A function whose name `paste!` makes.
paste::paste! { async fn [<run_ worker>](mut rx: R) { loop { match rx.recv().await { Some(j) => run(j), None => {} } } } } //~ closed-channel
