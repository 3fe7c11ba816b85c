use gml::prelude::*;

fn main() {
    let _ = gml::__private::Checked::new().open::<u8, Never>();
}
