// Loops outside plain functions.
cfg_if! {
    if #[cfg(unix)] {
        async fn drain(mut rx: Receiver<u8>) { loop { rx.recv().await; } } //~ closed-channel
    }
}

static WORKER: Lazy<Task> = Lazy::new(|| {
    let mut rx = inbox();
    spawn(async move { loop { rx.recv().await; } }) //~ closed-channel
});

fn view(mut rx: Receiver<u8>) -> Html {
    html! { <button onclick={ async move { loop { rx.recv().await; } } } /> } //~ closed-channel
}

#[cfg(windows)]
async fn only_on_windows(mut rx: Receiver<u8>) {
    loop {
        rx.recv().await; //~ closed-channel
        #[cfg(unix)]
        sleep(PAUSE).await;
    }
}

fn generated() -> Tokens {
    quote! { loop { rx.recv().await; } }
}
