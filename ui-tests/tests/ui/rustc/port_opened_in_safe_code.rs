use gml::prelude::*;

fn main() {
    let _ = gml::__private::Unchecked.vouch_for_gml_body().open::<u8, Never>();
}
