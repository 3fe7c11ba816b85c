use gml::prelude::*;

#[allow(non_snake_case)]
fn Err(n: u8) -> Result<u8, ()> {
    Ok(n)
}

fn main() {
    let _ = gml! {
        yields u8;
        returns Result<(), ()>;
        loop {
            Err(1)?;
        }
    };
}
