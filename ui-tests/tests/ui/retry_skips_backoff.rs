use gml::prelude::*;

fn connect() -> Result<(), u8> {
    Err(1)
}

fn main() {
    let _ = gml! {
        #[guarded_by(wait)]
        loop {
            if let Err(error) = connect() {
                yield error;
                continue;
            }
            guard wait(async {});
        }
    };
}
