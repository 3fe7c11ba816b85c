use gml::prelude::*;

fn main() {
    let _ = gml! {
        port.put(1).await.await;
    };
}
