// A poll function goes round on a closed channel.
fn poll_orders(orders: &mut Receiver<u32>, sum: &mut u32, cx: &mut Context<'_>) -> Poll<()> {
    loop {
        match orders.poll_recv(cx) {
            Poll::Ready(Some(n)) => *sum += n,
            Poll::Ready(None) => {} //~ closed-channel
            Poll::Pending => return Poll::Pending,
        }
    }
}
