use gml::prelude::*;

fn main() {
    let _ = gml! {
        gml_port.put(1).await.await;
    };
}
