fn main() {
    let _ = gml::stream! {
        let mut length = 0;
        while length < 10 {
            length += "word".len().await;
        }
        yield length;
    };
}
