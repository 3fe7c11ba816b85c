use gml::prelude::*;

fn main() {
    let _ = gml! {
        gml_port.0.put(1).await.await;
    };
}
